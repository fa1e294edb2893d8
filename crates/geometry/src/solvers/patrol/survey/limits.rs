//! What all rounds of a survey keep to.

use super::rule::{Referee, SiteRules, Tether};
use crate::error::{Error, Result};
use crate::metric::Metric;
use crate::shore::sites::ShoreIndex;
use crate::survey::Areas;
use crate::{Coord, Length, LimitedBy, Plot, SurveyOptions};

/// A turn is found to the lesser of these shares of the sight and of the range.
const PRECISION: [f64; 2] = [0.02, 0.002];

pub(super) struct RoundLimits<'a> {
    pub options: &'a SurveyOptions,
    /// As [`SurveyOptions::round_sizes`] gives them.
    pub sizes: Vec<(usize, f64)>,
    pub response_air: Option<f64>,
    pub sight: f64,
    /// On a spheroid: are the edges of a link's areas arcs?
    pub has_arcs: bool,
}

impl RoundLimits<'_> {
    /// Less shore than this is not worth a sortie.
    pub fn precision(&self) -> f64 {
        (PRECISION[0] * self.sight).min(PRECISION[1] * self.options.patrol.range.get())
    }

    /// The size of round, with at least this many sorties, that can spend the most air.
    pub fn fullest_round(&self, least: usize) -> (usize, f64) {
        let spent = |&(count, air): &(usize, f64)| air.min(count as f64 * self.options.patrol.range.get());
        let sizes = self.sizes.iter().copied().filter(|size| size.0 >= least);
        sizes.rev().max_by(|a, b| spent(a).total_cmp(&spent(b))).unwrap_or_default()
    }

    /// What keeps a round of this many sorties from one more.
    pub fn cause_when_full(&self, sorties: usize) -> LimitedBy {
        let is_count_given = self.options.tender.revisit.is_none() || self.options.sorties == Some(sorties as i64);
        if is_count_given { LimitedBy::Sorties } else { LimitedBy::Revisit }
    }

    /// The rules of the `site` of a plot. `index` needs no shores.
    pub fn referee<'a, M: Metric>(
        &self,
        index: &'a ShoreIndex<'a, M>,
        plot: &Plot,
        site: Coord,
        rules: Option<&'a dyn SiteRules>,
    ) -> Result<Referee<'a, M>> {
        if plot.link.as_ref().is_some_and(|link| !link.is_empty() && link.polygons().next().is_none()) {
            return Err(Error::invalid(
                format!("`links`[{}] must be an area, but has only points or lines", plot.subscript),
                "Give the area in which that site's drone has its link, or use `radio` for a radius.",
            ));
        }
        let areas = plot.link.as_ref().map(|link| Areas::new(index, link, self.has_arcs)).transpose()?;
        let tether = Tether { metric: index.metric, site, radius: self.options.radio.map(Length::get), areas };
        Ok(Referee::new(tether, plot.subscript, rules))
    }
}

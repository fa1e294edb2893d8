//! What a survey is asked with.

use crate::error::{Error, Number, Result};
use crate::{Coord, Figure, Length, PatrolOptions, Price, Site, Tender};
use std::time::Duration;

/// The most sorties in a round.
const MOST_SORTIES: usize = 64;
/// A round has this many sorties, unless the call or a `revisit` says otherwise.
const USUAL_SORTIES: usize = 2;

/// What a survey takes besides the coast, the sites and `snap`. None is the default.
#[derive(Clone, Debug)]
pub struct SurveyOptions {
    /// It must have a sight. Its `min_stretch` is not used.
    pub patrol: PatrolOptions,
    /// Its `revisit` is the time for a whole round, however many sorties that has.
    pub tender: Tender,
    /// Without a list of sites, there is one on the shore this often. The default is a fortieth of the range.
    pub spacing: Option<Length>,
    /// The most sorties in a round.
    pub sorties: Option<i64>,
    /// No sortie gets farther than this from its site.
    pub radio: Option<Length>,
    /// Shore counts only if a drone can get to it in this time.
    pub respond_within: Option<Duration>,
}

/// One entry of a list of sites.
#[derive(Clone, Debug)]
pub struct Plot {
    /// Its name in the list. Each is one more than the one before.
    pub subscript: i32,
    /// None if the entry is missing or empty. Its price is not used.
    pub site: Option<Site>,
    /// The areas that its sorties must stay in.
    pub link: Option<Figure>,
}

impl Plot {
    pub fn at(subscript: i32, srid: i32, coord: Coord) -> Self {
        Self { subscript, site: Some(Site { subscript, srid, coord, height: None, price: Price::ONE }), link: None }
    }
}

impl SurveyOptions {
    pub fn new(range: Length, sight: Length) -> Self {
        let patrol = PatrolOptions { sight: Some(sight), ..PatrolOptions::new(range) };
        Self { patrol, tender: Tender::default(), spacing: None, sorties: None, radio: None, respond_within: None }
    }

    /// For each size of round that is worth a try, from the least: its sorties, and the air that they may take together.
    pub(crate) fn round_sizes(&self) -> Result<Vec<(usize, f64)>> {
        let most = self.sorties.map(checked_sorties).transpose()?;
        let Some(revisit) = self.tender.revisit else {
            return Ok(vec![(most.unwrap_or(USUAL_SORTIES), f64::INFINITY)]);
        };
        let turnaround = self.tender.turnaround.unwrap_or_default().as_secs_f64();
        let airspeed = self.tender.airspeed_for("revisit")?;
        if revisit.as_secs_f64() <= turnaround {
            return Err(Error::invalid(
                format!(
                    "a `revisit` of {} s leaves no time to fly, after a `turnaround` of {} s",
                    Number(revisit.as_secs_f64()),
                    Number(turnaround)
                ),
                "Raise `revisit` to more than `turnaround`.",
            ));
        }
        let time_for = |sorties: usize| (sorties, revisit.as_secs_f64() - sorties as f64 * turnaround);
        let sizes = (1..=most.unwrap_or(MOST_SORTIES)).map(time_for).take_while(|&(_, time)| time > 0.0);
        Ok(sizes.map(|(sorties, time)| (sorties, airspeed * time)).collect())
    }

    /// The air that a drone flies in `respond_within`.
    pub(crate) fn response_air(&self) -> Result<Option<f64>> {
        let air = |time: Duration| Ok(self.tender.airspeed_for("respond_within")? * time.as_secs_f64());
        self.respond_within.map(air).transpose()
    }
}

fn checked_sorties(sorties: i64) -> Result<usize> {
    usize::try_from(sorties).ok().filter(|sorties| (1..=MOST_SORTIES).contains(sorties)).ok_or_else(|| {
        Error::invalid(
            format!("`sorties` must be from 1 to {MOST_SORTIES}, but is {sorties}"),
            "Give the most sorties that a dock flies in one round.",
        )
    })
}

//! Answers that fall short of a proved patrol: a refusal, or a plan without a proof. Each needs a cause.

use super::setting::Setting;
use super::zones::Truth;
use super::{Case, search};
use crate::refusal::{has_lines, has_points, is_true_of_figures};
use crate::{Verdict, ensure};
use minstation_geometry::{Docks, Error, ErrorKind, Length, Limits, PatrolOptions, Request};

/// A range is critical if this share more and this share less give other answers.
const CRITICAL: f64 = 1e-6;
/// The order of more required stations than this may go unproved.
const MOST_REQUIRED: usize = 12;

impl Case {
    /// What the error says of the case must be so. False if that cannot be told.
    pub fn confirm_refusal(&self, error: &Error) -> Result<bool, String> {
        let is_true = match error.kind {
            ErrorKind::NoPlan if self.required().is_empty() => false,
            ErrorKind::NoPlan if !self.can_lay_flat() => return Ok(false),
            ErrorKind::NoPlan => {
                return search::confirm_refusal(&Setting::new(self)?).map_err(|fault| format!("{fault}: {error}"));
            }
            ErrorKind::Invalid => self.is_invalid(error)?,
            ErrorKind::Limit => return self.confirm_limit(error),
            ErrorKind::Bug => false,
        };
        ensure!(is_true, "the case gives no cause for this: {error}");
        Ok(true)
    }

    fn is_invalid(&self, error: &Error) -> Result<bool, String> {
        let options = &self.options;
        let standoff = options.standoff.unwrap_or(0.0);
        let says = |words: &str| error.message.contains(words);
        if says("`snap` is") {
            let setting = Setting::new(self)?;
            let is_far =
                |point| (0..setting.islands.len()).all(|island| setting.is_within_snap(island, point) < Truth::Yes);
            return Ok(self.required().iter().chain(self.via()).any(|&coord| is_far(setting.sheet.flat(coord))));
        }
        let claims = [
            ("`land` takes areas and lines", has_points(&options.land)),
            ("`sight` is", options.sight.is_some_and(|sight| sight.get() <= 1.1 * standoff)),
            ("`range` is", options.range.get() <= 2.04 * standoff),
            ("needs a `sight`", options.sight.is_none()),
            ("an open line encloses nothing", has_lines(&self.request.coast)),
            ("encloses no area", !self.surely_encloses_water()),
            ("leaves no time to fly", self.sortie_range() <= 0.0),
        ];
        let own = claims.into_iter().find_map(|(words, is_true)| says(words).then_some(is_true));
        let is_mended = (says("`obstacles` takes") && options.margin > Some(0.0))
            || (says("`water` must be given") && options.water.is_some())
            || says("touches no island");
        Ok(!is_mended && own.or(is_true_of_figures(&self.request, error)) == Some(true))
    }

    /// With room to spare, the answer must show that the limit was too low.
    fn confirm_limit(&self, error: &Error) -> Result<bool, String> {
        let Limits { max_vertices, max_stations } = self.request.limits;
        let limits = Limits { max_vertices, max_stations: 100 * max_stations };
        let Ok(answer) = Self { request: Request { limits, ..self.request.clone() }, ..self.clone() }.solve() else {
            return Ok(false);
        };
        let count = answer.patrol.plan.station_count();
        ensure!(
            count > max_stations || !error.message.contains("more stations"),
            "{count} stations serve, and yet {error}"
        );
        Ok(count > max_stations)
    }

    /// A plan must be proved, but for the cases that the manual lists.
    pub fn judge_proof(&self, answer: &Docks) -> Verdict {
        // The shore that is left changes a little with any range, so only its spots are counted.
        let outcome = |share: f64| {
            let range = Length::new("range", share * self.options.range.get()).ok()?;
            let answer =
                Self { options: PatrolOptions { range, ..self.options.clone() }, ..self.clone() }.solve().ok()?;
            Some((answer.cost, answer.patrol.plan.parts, answer.patrol.blind_spots.len()))
        };
        let is_critical = || outcome(1.0 - CRITICAL) != outcome(1.0 + CRITICAL);
        let is_excused = || self.required().len() > MOST_REQUIRED || is_critical();
        ensure!(answer.patrol.plan.optimal || is_excused(), "the plan is not proved");
        Ok(())
    }
}

//! Checks patrols and docks: [`Case::judge`] that the answer can be flown and tells the truth about
//! what it watches, and [`Case::confirm`] that a slow search finds nothing better. [`Inquiry`] checks a survey.
//!
//! A patrol's proof is for the flight lines and margins as it draws them. So they are taken from
//! [`Request::drawing`] as part of the answer, and are first held against the input. So are its lookouts.
//!
//! ```
//! use minstation_geometry::{Figure, Ground, Length, PatrolOptions, Request, Role, Stroke};
//! use minstation_judge::patrol::Case;
//!
//! let square = [(0.0, 0.0), (0.0, 10.0), (10.0, 10.0), (10.0, 0.0), (0.0, 0.0)];
//! let ring = Stroke { role: Role::Shell, coords: square.map(Into::into).to_vec() };
//! let request = Request::new(Figure { strokes: vec![ring], ..Figure::default() }, Ground::Plane);
//! let options = PatrolOptions { standoff: Some(1.0), ..PatrolOptions::new(Length::new("range", 15.0)?) };
//! let case = Case { request, options, offer: None };
//! let mut answer = case.solve()?;
//! assert_eq!(case.judge(&answer).and(case.confirm(&answer)), Ok(true));
//!
//! answer.patrol.watched = Some(0.9);
//! assert!(case.judge(&answer).unwrap_err().contains("watched"));
//! # Ok::<(), minstation_geometry::Error>(())
//! ```

mod blind;
mod bytes;
mod flown;
mod inquiry;
mod joined;
mod lakes;
mod lookouts;
mod offer;
mod ring;
mod round;
mod search;
mod setting;
mod sheet;
mod shortfall;
mod stations;
mod text;
mod zones;

use crate::{Verdict, ensure};
use flown::Flown;
pub use inquiry::Inquiry;
use minstation_geometry::{BlindSpot, Coord, Docks, PatrolOptions, Request, Result};
pub use offer::Offer;
use setting::Setting;

/// A call for a patrol, or with an `offer` for docks.
#[derive(Clone, Debug)]
pub struct Case {
    pub request: Request,
    pub options: PatrolOptions,
    pub offer: Option<Offer>,
}

impl Case {
    /// The engine's answer. That for a patrol has no cost, and nothing chosen.
    pub fn solve(&self) -> Result<Docks> {
        let (request, notices) = (self.request.clone(), &mut Vec::new());
        match &self.offer {
            Some(offer) => request.docks(&self.options, &offer.sites()?, &offer.tender()?, notices),
            None => Ok(Docks { patrol: request.patrol(&self.options, notices)?, ..Docks::default() }),
        }
    }

    /// Does all of the case fit on the judge's chart? If not, [`Self::judge`] judges only what needs no map.
    pub fn can_lay_flat(&self) -> bool {
        sheet::Sheet::new(self).is_some()
    }

    pub fn judge(&self, answer: &Docks) -> Verdict {
        let Docks { patrol, .. } = answer;
        round::judge(self, &patrol.plan)?;
        self.offer.iter().try_for_each(|offer| offer.judge(self, answer))?;
        if self.request.coast.is_empty() {
            ensure!(patrol.plan.legs.is_empty() && patrol.watched.is_none(), "an empty coast has a patrol");
        }
        if self.request.coast.is_empty() || !self.can_lay_flat() {
            return Ok(());
        }
        let setting = Setting::new(self)?;
        let parts = Flown::all(&setting, &patrol.plan)?;
        lookouts::judge(&setting, &patrol.lookouts, &parts)?;
        blind::judge(&setting, patrol, &parts)
    }

    /// For an answer that [`Self::judge`] passes: no walk over sampled sites is better, or reaches farther.
    /// False if the search cannot tell.
    pub fn confirm(&self, answer: &Docks) -> std::result::Result<bool, String> {
        let setting = Setting::new(self)?;
        search::confirm(&setting, answer, &Flown::all(&setting, &answer.patrol.plan)?)
    }

    /// `blind_spots` are those of another call on the same shore. None may hold shore that `answer` watches,
    /// or with a sight, shore that its lookouts promise.
    pub fn judge_kept(&self, answer: &Docks, blind_spots: &[BlindSpot]) -> Verdict {
        let setting = Setting::new(self)?;
        blind::judge_kept(&setting, &answer.patrol, &Flown::all(&setting, &answer.patrol.plan)?, blind_spots)
    }

    fn required(&self) -> &[Coord] {
        self.request.rules.required.as_ref().filter(|_| self.offer.is_none()).map_or(&[], |figure| &figure.points)
    }

    /// The pads that may be used, each with its price.
    fn offered(&self) -> Vec<(Coord, f64)> {
        let allowed = self.request.rules.allowed.iter().flat_map(|figure| &figure.points);
        self.offer.as_ref().map_or_else(|| allowed.map(|&pad| (pad, 0.0)).collect(), |offer| offer.plots.clone())
    }

    /// The least price of the pads at a point. Any other station is free.
    fn price(&self, coord: Coord) -> f64 {
        self.offered().iter().filter(|pad| pad.0 == coord).map(|pad| pad.1).reduce(f64::min).unwrap_or(0.0)
    }

    /// The range, or less if a `revisit` leaves no time to fly it.
    fn sortie_range(&self) -> f64 {
        let range = self.options.range.get();
        self.offer.as_ref().map_or(range, |offer| offer.allowance(range))
    }

    fn via(&self) -> &[Coord] {
        self.request.layers.via.as_ref().map_or(&[], |figure| &figure.points)
    }
}

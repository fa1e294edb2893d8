//! A patrol's options, checked and with their defaults filled in.

use super::lookouts::LONGEST_HOP;
use crate::error::{Error, Number, Result};
use crate::line::WIDEST;
use crate::network::at_least_zero;
use crate::{PatrolOptions, Side};
use crate::{Term, wording};

/// The sight must be this many times the standoff, or lookouts would have no room at all.
const LEAST_SIGHT: f64 = 1.1;
/// The default `min_stretch`, as a share of the range.
const MIN_STRETCH: f64 = 0.1;

#[derive(Clone, Copy)]
pub(crate) struct Settings {
    pub range: f64,
    pub sight: Option<f64>,
    pub standoff: f64,
    pub margin: f64,
    pub min_stretch: f64,
}

impl Settings {
    pub fn new(options: &PatrolOptions) -> Result<Self> {
        let range = options.range.get();
        let length = |name: &str, value: Option<f64>, default: f64| {
            let hint = wording![format!("Give `{name}` "), Term::LengthUnit, ", or leave it out."];
            at_least_zero(format_args!("`{name}`"), value.or(Some(default)), hint)
        };
        let settings = Self {
            range,
            sight: options.sight.map(|sight| sight.get()),
            standoff: length("standoff", options.standoff, 0.0)?,
            margin: length("margin", options.margin, 0.0)?,
            min_stretch: length("min_stretch", options.min_stretch, MIN_STRETCH * range)?,
        };
        if options.water == Some(Side::Inside) && settings.sight.is_none() {
            return Err(Error::invalid(
                "`water` is inside, which needs a `sight`",
                "Give `sight`: how far from its route a drone can watch the shore. Only that holds a lap out to a lake's shore.",
            ));
        }
        let standoff = Number(settings.standoff);
        if let Some(sight) = settings.sight.filter(|&sight| sight <= LEAST_SIGHT * settings.standoff) {
            return Err(Error::invalid(
                format!(
                    "`sight` is {}, but must be over {LEAST_SIGHT} times `standoff`, which is {standoff}",
                    Number(sight)
                ),
                "Raise `sight`, or lower `standoff`: from that far out the drone would see no shore.",
            ));
        }
        if range <= 2.0 * settings.usual_approach() {
            return Err(Error::invalid(
                format!(
                    "`range` is {}, but must be over {} times `standoff`, which is {standoff}",
                    Number(range),
                    2.0 * WIDEST
                ),
                "Raise `range`, or lower `standoff`: every leg flies out to the flight line and back in.",
            ));
        }
        Ok(settings)
    }

    /// The water is charted for flights of this length: the legs, and those that lookouts are chosen by.
    pub fn longest_flight(&self) -> f64 {
        self.sight.map_or(self.range, |sight| self.range.max((LONGEST_HOP * sight).min(f64::MAX)))
    }

    /// What the approach of a station that is no pad takes from the range.
    pub fn usual_approach(&self) -> f64 {
        WIDEST * self.standoff
    }
}

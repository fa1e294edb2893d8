//! What a plan or a survey was asked with, besides its range and its sight, so that a report can say so.

use crate::{Length, PatrolOptions, SurveyOptions, Tender, Wind};
use std::f64::consts::PI;

/// [`Wind::from_any_side`] gives at least this many winds.
const FEWEST_CORNERS: usize = 64;

/// Lengths are in the unit of the range, times in seconds, and speeds in that unit a second. None was not given.
/// Nothing is planned from these.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Assumptions {
    pub standoff: Option<f64>,
    pub margin: Option<f64>,
    pub airspeed: Option<f64>,
    /// Each speed, with the degrees from north that it comes from. None is any side.
    pub winds: Vec<(f64, Option<f64>)>,
    pub turnaround: Option<f64>,
    pub revisit: Option<f64>,
    pub respond_within: Option<f64>,
    pub radio: Option<f64>,
    /// The most in a round.
    pub sorties: Option<f64>,
    /// Over terrain, in metres: the flight's height above the ground, and the antenna's.
    pub altitude: Option<f64>,
    pub mast: Option<f64>,
    /// The range that a unit of ascent takes.
    pub climb: Option<f64>,
}

impl Assumptions {
    pub fn of_patrol(patrol: &PatrolOptions, tender: &Tender) -> Self {
        let airspeed = tender.airspeed.map(|airspeed| airspeed.0);
        Self {
            standoff: patrol.standoff,
            margin: patrol.margin,
            airspeed,
            winds: as_given(&tender.winds, airspeed.unwrap_or(0.0)),
            turnaround: tender.turnaround.map(|time| time.as_secs_f64()),
            revisit: tender.revisit.map(|time| time.as_secs_f64()),
            ..Self::default()
        }
    }

    pub fn of_survey(options: &SurveyOptions) -> Self {
        Self {
            respond_within: options.respond_within.map(|time| time.as_secs_f64()),
            radio: options.radio.map(Length::get),
            sorties: options.sorties.map(|count| count as f64),
            ..Self::of_patrol(&options.patrol, &options.tender)
        }
    }
}

/// The corners that stand for a wind from any side become that one wind again.
fn as_given(mut winds: &[Wind], airspeed: f64) -> Vec<(f64, Option<f64>)> {
    let mut given = Vec::new();
    while let Some(wind) = winds.first() {
        let corners = corners_at_start(winds);
        given.push(match corners {
            Some(corners) => (wind.strength * airspeed * (PI / corners as f64).cos(), None),
            None => (wind.strength * airspeed, Some((bearing(wind).to_degrees() + 180.0) % 360.0)),
        });
        winds = &winds[corners.unwrap_or(1)..];
    }
    given
}

/// In radians from north, toward where it blows.
fn bearing(wind: &Wind) -> f64 {
    wind.toward.x.atan2(wind.toward.y)
}

/// How many of the first winds are equally strong, and go once round from north in equal steps.
fn corners_at_start(winds: &[Wind]) -> Option<usize> {
    let first = winds.first().filter(|first| first.toward.x == 0.0 && first.toward.y == 1.0)?;
    let step = bearing(winds.get(1)?);
    let corners = (2.0 * PI / step).round() as usize;
    let is_corner = |(index, wind): (usize, &Wind)| {
        wind.strength == first.strength && (bearing(wind) - step * index as f64).cos() > 1.0 - 1e-12
    };
    (corners >= FEWEST_CORNERS && winds.get(..corners)?.iter().enumerate().all(is_corner)).then_some(corners)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::Airspeed;

    #[test]
    fn winds_come_back_as_they_were_given() {
        let airspeed = Airspeed::new(15.0).unwrap();
        let given = [(8.0, Some(180.0)), (8.0, None), (6.0, Some(270.0)), (14.99, None), (3.0, Some(0.0))];
        let winds = given.map(|(speed, from)| match from {
            Some(_) => vec![Wind::new(airspeed, Some(speed), from, [""; 2]).unwrap()],
            None => Wind::from_any_side(airspeed, Some(speed), "").unwrap(),
        });
        let rounded = |number: f64| (number * 1e6).round() / 1e6;
        let found =
            as_given(&winds.concat(), 15.0).into_iter().map(|(speed, from)| (rounded(speed), from.map(rounded)));
        assert_eq!(found.collect::<Vec<_>>(), given);
    }
}

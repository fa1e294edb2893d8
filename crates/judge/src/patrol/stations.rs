//! Where a station may stand: as a pad that has not moved, or on the shore behind its place on the flight line.

use super::setting::Setting;
use super::zones::{Truth, WIDEST, clearance};
use crate::plane::distance;
use minstation_geometry::Coord;

/// A station, and where its approach meets the flight line.
#[derive(Clone, Copy, Debug)]
pub struct Station {
    pub coord: Coord,
    pub foot: Coord,
    /// What its approach takes from the range.
    pub charge: f64,
}

impl Setting<'_> {
    /// The station that `path` leaves, and the rest of the path on the sheet. `island` is its place in the list.
    pub fn departure(&self, island: usize, path: &[Coord]) -> Result<(Station, Vec<Coord>), String> {
        let (sheet, coord, line) = (&self.sheet, path[0], &self.islands[island].line);
        let (point, mut flight) = (sheet.flat(coord), sheet.flat_line(path));
        // A pad that lies on a tie has an approach too.
        if line.distance(point) > sheet.near {
            flight.remove(0);
        }
        let foot = flight[0];
        if line.places(foot, sheet.near).is_empty() {
            return Err(format!("the approach from {coord:?} does not meet the flight line"));
        }
        let is_nearest = |from: Coord, ring| distance(point, foot) <= self.at_most(ring, from);
        let is_offered = self.case.offered().iter().any(|(pad, _)| *pad == coord) && self.may_use(point) > Truth::No;
        let is_pad = (is_offered || self.case.required().contains(&coord)) && self.owns(island, point) > Truth::No;
        let as_pad = (is_pad && is_nearest(point, line)).then(|| sheet.length(&[point, foot]));
        let shore = &self.islands[island].shore;
        let is_on_shore = shore.distance(point) <= sheet.near && is_nearest(foot, shore);
        let on_shore = (is_on_shore && self.allows(point) > Truth::No).then_some(WIDEST * self.standoff);
        match as_pad.into_iter().chain(on_shore).reduce(f64::min) {
            Some(charge) => Ok((Station { coord, foot, charge }, flight)),
            None if is_pad => Err(format!("the approach of the pad {coord:?} is not to the nearest point")),
            None if is_on_shore => Err(format!("the station {coord:?} breaks the rules")),
            None => Err(format!("the station {coord:?} is neither a pad nor on the shore behind its approach")),
        }
    }

    /// More than the distance from `point` to `ring` can be on the ground.
    fn at_most(&self, ring: &super::ring::Ring, point: Coord) -> f64 {
        ring.distance(point) * (1.0 + 2.0 * self.sheet.warp) + 2.0 * self.sheet.near
    }

    /// Is an offered pad outside the forbidden areas?
    pub fn may_use(&self, point: Coord) -> Truth {
        if self.case.offer.is_some() {
            Truth::Yes
        } else {
            self.forbidden.holds(point, self.sheet.tolerance.apart).not()
        }
    }

    /// May a station that is no pad stand at this point of the shore?
    pub fn allows(&self, point: Coord) -> Truth {
        let snap = self.sheet.bounds(self.snap());
        let allowed = match &self.allowed {
            _ if self.case.offer.is_some() => Truth::No,
            None => Truth::Yes,
            Some(layer) => {
                let by_line = Truth::under(clearance((point, point), &layer.lines), snap);
                layer.holds(point, self.sheet.tolerance.apart).or(by_line)
            }
        };
        allowed.not().or(self.may_use(point).not()).not()
    }
}

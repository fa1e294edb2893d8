//! From a solution that a user has stored back to a [`Plan`] with its parts.
//!
//! A stored solution has its legs and its stations, but does not say which parts are laps,
//! stretches, sections or sorties. That is worked out here. The user may also have edited it, so
//! there are two ways to the plan. [`Solution::on`] takes any legs, which is enough to draw them.
//! [`Solution::checked`] takes only what hangs together, for work that relies on the parts.
//!
//! ```
//! use minstation_geometry::{Figure, Ground, PartKind, Role, Stroke};
//! use minstation_operations::{Proof, Solution, StoredLeg};
//!
//! let figure = |points, strokes| Figure { srid: 0, points, strokes };
//! let leg = |seq, from: (f64, f64), to: (f64, f64)| StoredLeg {
//!     part: Some(1),
//!     seq: Some(seq),
//!     station: Some(figure(vec![from.into()], vec![])),
//!     path: Some(figure(vec![], vec![Stroke { role: Role::Line, coords: vec![from.into(), to.into()] }])),
//!     length: Some(900.0),
//! };
//! let (west, east) = ((0.0, 0.0), (900.0, 0.0));
//! let legs = [leg(1, west, east), leg(2, east, west)].map(Ok);
//! let solution = Solution::new(&figure(vec![west.into(), east.into()], vec![]), legs, Proof::default())?;
//! assert_eq!(solution.checked(Ground::Plane)?.parts[0].kind, PartKind::Stretch);
//! # Ok::<(), minstation_geometry::Error>(())
//! ```

mod check;
mod parts;
#[cfg(test)]
mod tests;

use crate::Globe;
use minstation_geometry::metric::Plane;
use minstation_geometry::{Error, Figure, Ground, Leg, Plan, Result, Term, interrupt};

/// The fields of a stored leg. None is a field without a value.
#[derive(Clone, Debug)]
pub struct StoredLeg {
    pub part: Option<i32>,
    pub seq: Option<i32>,
    pub station: Option<Figure>,
    pub path: Option<Figure>,
    pub length: Option<f64>,
}

/// The fields of a stored solution that say what is proved.
#[derive(Clone, Copy, Debug, Default)]
pub struct Proof {
    pub lower_bound: Option<i32>,
    pub optimal: Option<bool>,
    pub range: Option<f64>,
    pub epsilon: Option<f64>,
}

/// A plan with the coordinate systems that it is in.
#[derive(Clone, Debug)]
pub struct Solution {
    /// That of the stations.
    pub srid: i32,
    /// Its parts cover its legs, but are a guess if it does not hang together.
    pub plan: Plan,
    /// The SRIDs of each leg's station and path.
    leg_srids: Vec<[i32; 2]>,
    /// Are the listed stations just those of the parts, in their order?
    stations_agree: bool,
}

impl Solution {
    /// Refuses only a leg that lacks its station, its numbers or its SRID. `legs` may be read lazily.
    pub fn new(stations: &Figure, legs: impl IntoIterator<Item = Result<StoredLeg>>, proof: Proof) -> Result<Self> {
        let (srid, mut leg_srids) = (stations.srid, Vec::new());
        let read = |stored: Result<StoredLeg>| {
            interrupt::check();
            let (leg, srids) = stored?.read()?;
            if srid != 0 && srids.contains(&0) {
                let Leg { seq, part, .. } = leg;
                return Err(malformed(format!(
                    "leg {seq} of part {part} has no SRID, but the stations have SRID {srid}"
                )));
            }
            leg_srids.push(srids);
            Ok(leg)
        };
        let legs = legs.into_iter().map(read).collect::<Result<Vec<_>>>()?;
        let (parts, stations_agree) = parts::recognise(&legs, &stations.points);
        let plan = Plan {
            legs,
            parts,
            lower_bound: proof.lower_bound.and_then(|bound| bound.try_into().ok()).unwrap_or(0),
            optimal: proof.optimal == Some(true),
            range: proof.range.unwrap_or(0.0),
            epsilon: proof.epsilon.unwrap_or(0.0),
        };
        Ok(Self { srid, plan, leg_srids, stations_agree })
    }

    /// A plan that was never stored, and is all in one system.
    pub fn of(plan: Plan, srid: i32) -> Self {
        Self { srid, leg_srids: vec![[srid; 2]; plan.legs.len()], plan, stations_agree: true }
    }

    /// The plan, if it hangs together: its legs are numbered in order, each starts at its station,
    /// ends at the next and is as long as it says, and the stations are those of the parts.
    /// `ground` is that of [`Self::srid`].
    pub fn checked(self, ground: Ground) -> Result<Plan> {
        if let Some(other) = self.leg_srids.iter().flatten().find(|&&srid| srid != self.srid) {
            return Err(malformed(format!(
                "mixed SRIDs: a leg has SRID {other}, but the stations have SRID {}",
                self.srid
            )));
        }
        match ground {
            Ground::Plane => check::legs(&Plane, &self.plan),
            Ground::Spheroid(spheroid) => check::legs(&spheroid, &self.plan),
        }?;
        if !self.stations_agree {
            return Err(check::falls_apart("its stations are not those that its legs start from, in flight order"));
        }
        Ok(self.plan)
    }

    /// The plan in the coordinates of `globe`, whether or not it hangs together.
    pub fn on(mut self, globe: &Globe) -> Result<Plan> {
        let mut rest = &mut self.plan.legs[..];
        for run in self.leg_srids.chunk_by(|a, b| a == b) {
            let (legs, [of_stations, of_paths]) = (rest.split_off_mut(..run.len()).unwrap_or_default(), run[0]);
            globe.points(of_stations, legs.iter_mut().map(|leg| &mut leg.station))?;
            globe.lines(of_paths, legs.iter_mut().map(|leg| &mut leg.path))?;
        }
        Ok(self.plan)
    }

    /// Each SRID that occurs in the legs, at least once.
    pub fn srids(&self) -> impl Iterator<Item = i32> {
        self.leg_srids.chunk_by(|a, b| a == b).flat_map(|run| run[0])
    }
}

impl StoredLeg {
    /// The leg, and the SRIDs of its station and its path.
    fn read(self) -> Result<(Leg, [i32; 2])> {
        let station = self.station.and_then(|figure| Some((*figure.points.first()?, figure.srid)));
        let (station, srid) = station.ok_or_else(|| malformed("a leg of the solution has no station".into()))?;
        let number = |name: &str, number: Option<i32>| {
            let number = number.and_then(|number| usize::try_from(number).ok());
            number.ok_or_else(|| malformed(format!("the {name} of a leg of the solution is missing or negative")))
        };
        let (part, seq) = (number("part", self.part)?, number("seq", self.seq)?);
        // An empty path is nowhere, so it needs no SRID.
        let path = self.path.filter(|path| !path.is_empty());
        let srids = [srid, path.as_ref().map_or(srid, |path| path.srid)];
        let path = path.map_or(Vec::new(), |path| path.coords().collect());
        Ok((Leg { part, seq, station, path, length: self.length.unwrap_or(0.0) }, srids))
    }
}

fn malformed(message: String) -> Error {
    Error::invalid(message, Term::PassSolution)
}

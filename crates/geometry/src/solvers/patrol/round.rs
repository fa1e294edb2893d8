//! From a walk to its *round*: the legs that, flown in order, bring the drone back.

use super::basin::Basin;
use super::course::{Course, Walk};
use crate::error::{Error, ErrorKind, Place, Result};
use crate::metric::Metric;
use crate::{Coord, Leg, Part, PartKind, Plan};

/// One lap or stretch, before it has a number.
pub(super) struct Round {
    kind: PartKind,
    /// For each station, the place of its pad in the list that it was offered in.
    pub ranks: Vec<Option<usize>>,
    /// Each with its length.
    pub legs: Vec<(Vec<Coord>, f64)>,
    lower_bound: usize,
    is_best: bool,
}

impl Round {
    pub fn new<M: Metric>(basin: &Basin<M>, course: &Course, walk: Walk) -> Result<Self> {
        let (line, mut stations) = (basin.line(), walk.stations(course).to_vec());
        stations.iter().try_for_each(|&station| check_approach(basin, station))?;
        let Walk { mut paths, stops, lower_bound, is_best } = walk;
        let reversed = |path: &Vec<Coord>| path.iter().rev().copied().collect::<Vec<_>>();
        if course.is_lap {
            let first = (0..stations.len()).min_by_key(|&index| line.wrap(stations[index])).unwrap_or(0);
            stations.rotate_left(first);
            paths.rotate_left(first);
        } else {
            let (last, first) = (paths.pop().unwrap_or_default(), reversed(&paths.remove(0)));
            let end_flight = |out: Vec<Coord>, tip: usize, station: usize| {
                let has_length = !crate::shore::sites::is_near(line, stops[tip], stops[station]);
                has_length.then(|| out.iter().chain(out.iter().rev().skip(1)).copied().collect())
            };
            let back: Vec<Vec<Coord>> = paths.iter().rev().map(reversed).collect();
            paths.extend(end_flight(last, stops.len() - 1, stops.len() - 2));
            paths.extend(back.into_iter().chain(end_flight(first, 0, 1)));
        }
        let measured = |path: Vec<Coord>| {
            let length = line.metric.length(&path);
            (path, length)
        };
        Ok(Self {
            kind: if course.is_lap { PartKind::Lap } else { PartKind::Stretch },
            ranks: stations.iter().map(|&station| basin.pad_at(station).map(|pad| pad.rank)).collect(),
            legs: paths.into_iter().map(measured).collect(),
            lower_bound,
            is_best,
        })
    }

    /// Withdraws the proof, for a walk that was found at less than the full range.
    pub fn unproved(self) -> Self {
        Self { lower_bound: 1, is_best: false, ..self }
    }

    /// Appends it as the next part.
    pub fn add_to(self, plan: &mut Plan) {
        let part = plan.parts.len() + 1;
        plan.parts.push(Part { number: part, kind: self.kind, stations: self.ranks.len() });
        let leg = |(seq, (path, length)): (usize, (Vec<Coord>, f64))| Leg { part, seq, station: path[0], path, length };
        plan.legs.extend((1..).zip(self.legs).map(leg));
        plan.lower_bound += self.lower_bound;
        plan.optimal &= self.is_best;
    }
}

/// The sites on a flight line are found by sampling it, so each one that is used is checked by itself.
fn check_approach<M: Metric>(basin: &Basin<M>, site: crate::shore::position::Position) -> Result<()> {
    if !basin.scene.has_standoff() || basin.pad_at(site).is_some() {
        return Ok(());
    }
    let approach = basin.approach(site);
    if basin.scene.walls.free_sides(approach.map(|coord| basin.scene.metric().point(coord))) > 0 {
        return Ok(());
    }
    Err(Error {
        kind: ErrorKind::Bug,
        message: format!("the approach of the station at {} would cross an obstacle", Place(approach[0])),
        hint: "Please report this with the input. Meanwhile, put that place in `forbidden`.".into(),
    })
}

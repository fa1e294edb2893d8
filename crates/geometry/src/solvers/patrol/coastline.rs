//! The [`Coastline`] of a request, and where its water is if only a finished patrol can tell.

use crate::error::Result;
use crate::islands::{Landmass, Ring, lakes, landmasses};
use crate::line::{LineIndex, corners};
use crate::metric::Metric;
use crate::shore::Shore;
use crate::shore::position::Span;
use crate::solvers::Solver;
use crate::{BlindSpot, Coastline, Coord, Figure, Mainland, Outlines, PartKind, Plan, Side, interrupt};

/// About this many edges of the legs, and as many of the blind spots, are asked where the water is.
const WITNESSES: usize = 256;
/// The water is on one side if this many times as many of them say so as say the other. A flight may round the end of a
/// line, or cross another island.
const MAJORITY: usize = 3;
/// A point lies on a shore if it is within this share of the edge's length, or this many touch tolerances.
const ON_SHORE: [f64; 2] = [1e-7, 1e3];

impl<M: Metric> Solver<'_, M> {
    pub fn outlines(self, coast: Figure) -> Result<Outlines> {
        Ok(outlines_of(landmasses(self.metric, coast, self.joining(None), self.limits, self.notices)?))
    }

    pub fn coastline(mut self, coast: Figure, water: Option<Side>) -> Result<Coastline> {
        if water == Some(Side::Inside) && !coast.is_empty() {
            let lakes = lakes(self.metric, coast, self.joining(None), self.limits, self.notices)?;
            return Ok(Coastline { outlines: outlines_of(lakes), mainland: Mainland::RoundLakes });
        }
        let lines = water.map_or(Ok(Vec::new()), |water| self.water_sides(&coast, water))?;
        Ok(Coastline { outlines: self.outlines(coast)?, mainland: Mainland::right_of(lines) })
    }

    /// Each open line, with the water on its left.
    fn water_sides(&mut self, coast: &Figure, water: Side) -> Result<Vec<Vec<Coord>>> {
        if coast.lines().next().is_none() {
            return Ok(Vec::new());
        }
        Ok(water_sides_of(&self.coasts(coast.clone(), Some(water), None)?))
    }

    /// With the water where the patrol shows it to be. A coast that it does not fit is drawn as islands and bare lines.
    pub fn patrolled_coastline(mut self, coast: Figure, plan: &Plan, spots: &[BlindSpot]) -> Result<Coastline> {
        let found = landmasses(self.metric, coast.clone(), self.joining(None), self.limits, self.notices)?;
        let outlines = outlines_of(found);
        let lines = self.water_sides(&coast, Side::Left).unwrap_or_default();
        let water = match lines.is_empty() {
            true => {
                self.has_water_on_left(&outlines.shores, plan, spots).filter(|&is_left| !is_left).map(|_| Side::Inside)
            }
            false => self
                .has_water_on_left(&lines, plan, spots)
                .map(|is_left| if is_left { Side::Left } else { Side::Right }),
        };
        let sided = water.and_then(|water| self.coastline(coast, Some(water)).ok());
        Ok(sided.unwrap_or(Coastline { outlines, mainland: Mainland::None }))
    }

    /// Legs fly over the water. A blind spot has it on its left, and so has the first leg of a stretch, which settles
    /// a straight shore that is flown without a standoff.
    fn has_water_on_left(&self, shores: &[Vec<Coord>], plan: &Plan, spots: &[BlindSpot]) -> Option<bool> {
        let metric = self.metric;
        let given = plan.legs.iter().flat_map(|leg| &leg.path).chain(spots.iter().flat_map(|spot| &spot.shore));
        let is_place = |&coord: &Coord| coord.x.is_finite() && coord.y.is_finite() && metric.check(coord).is_ok();
        if given.clone().next().is_none() || !given.into_iter().all(is_place) {
            return None;
        }
        let points = |shore: &Vec<Coord>| interrupt::collect(shore.iter().map(|&coord| metric.point(coord)));
        let index = LineIndex::new(metric, shores.iter().map(points).collect());
        let says_left = |edge: &[Coord], has_direction: bool| {
            let [from, to] = [edge[0], edge[1]].map(|coord| metric.point(coord));
            let middle = metric.between(from, to, 0.5);
            let foot =
                index.nearest(middle, f64::INFINITY).filter(|foot| 0.0 < foot.fraction && foot.fraction < 1.0)?;
            let [start, end] = [0, 1].map(|end| index.lines[foot.line][foot.edge + end]);
            let tolerance = ON_SHORE[0] * (end - start).norm() + ON_SHORE[1] * metric.touch(middle.norm());
            match foot.distance > tolerance {
                true => Some(metric.side(start, end, middle) > 0.0),
                false => (has_direction && from != to).then(|| (to - from).dot(end - start) > 0.0),
            }
        };
        let count = |edges: Vec<&[Coord]>, has_direction: bool| {
            let witnesses = edges.iter().step_by(edges.len().div_ceil(WITNESSES).max(1));
            witnesses.filter_map(|edge| says_left(edge, has_direction)).collect::<Vec<bool>>()
        };
        // The first and the last edge of a leg may be the approach from a pad on land.
        let flown = plan.legs.iter().flat_map(|leg| leg.path.windows(2).skip(1).take(leg.path.len().saturating_sub(3)));
        let mut votes = count(flown.collect(), false);
        votes.extend(count(spots.iter().flat_map(|spot| spot.shore.windows(2)).collect(), true));
        if votes.is_empty() {
            let ahead = plan.each_part().filter(|(part, _)| matches!(part.kind, PartKind::Stretch | PartKind::Lap));
            let first_edges = ahead.filter_map(|(_, legs)| legs.first()?.path.get(..2));
            votes = count(first_edges.collect(), true);
        }
        let left = votes.iter().filter(|&&is_left| is_left).count();
        let right = votes.len() - left;
        (left.max(right) > MAJORITY * left.min(right)).then_some(left > right)
    }
}

fn outlines_of(landmasses: Vec<Landmass>) -> Outlines {
    let ties = landmasses.iter().flat_map(|landmass| ties_of(&landmass.ring)).collect();
    Outlines::new(landmasses.into_iter().map(|landmass| landmass.ring.coords).collect(), ties)
}

pub(super) fn outlines_of_shores<'a, M: 'a>(shores: impl Iterator<Item = &'a Shore<M>> + Clone) -> Outlines {
    let ties = shores.clone().flat_map(|shore| ties_of(&shore.ring)).collect();
    Outlines::new(shores.map(|shore| shore.ring.coords.clone()).collect(), ties)
}

fn ties_of(ring: &Ring) -> impl Iterator<Item = [Coord; 2]> {
    ring.ties.iter().map(|&tie| [0, 1].map(|end| ring.coords[tie as usize + end]))
}

pub(super) fn water_sides_of<M: Metric>(coasts: &[(Shore<M>, Option<Span>)]) -> Vec<Vec<Coord>> {
    coasts.iter().filter_map(|(shore, side)| Some(corners((*side)?).map(|at| shore.coord(at)).collect())).collect()
}

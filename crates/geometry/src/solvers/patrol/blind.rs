//! The shore that is not watched, and why.

use super::scene::{Scene, coord_of};
use crate::line::{LineIndex, corners};
use crate::metric::{Metric, Point};
use crate::shore::position::Span;
use crate::{BlindSpot, Coord, Reason, interrupt};

/// Shore is blind from this share of the sight on. That is more than lookouts aim for, and leaves room for [`STRIDE`].
const BLIND: f64 = 0.995;
/// The shortest step along the shore, as a share of the sight.
const STRIDE: f64 = 0.004;
/// Blind spots shorter than this many touch tolerances are rounding noise, and are dropped.
const SLIVER: f64 = 16.0;

/// The legs of some parts, indexed to find what they see.
pub(super) struct View<M> {
    route: LineIndex<M>,
    sight: f64,
}

impl<M: Metric> View<M> {
    pub fn new<'a>(metric: M, paths: impl Iterator<Item = &'a Vec<Coord>>, sight: f64) -> Self {
        let points = |path: &Vec<Coord>| interrupt::collect(path.iter().map(|&coord| metric.point(coord)));
        Self { route: LineIndex::new(metric, paths.map(points).collect()), sight }
    }

    /// The parts of a line that are out of sight.
    fn unseen(&self, line: &[Coord]) -> Vec<Vec<Coord>> {
        let beyond = |point: Point| {
            let nearest = self.route.nearest(point, 2.0 * self.sight);
            nearest.map_or(2.0 * self.sight, |nearest| nearest.distance) - BLIND * self.sight
        };
        let parts = split(&self.route.metric, line, STRIDE * self.sight, beyond);
        parts.into_iter().filter_map(|(part, is_beyond)| is_beyond.then_some(part)).collect()
    }

    /// What is left of the spots.
    pub fn narrow(&self, spots: Vec<BlindSpot>) -> Vec<BlindSpot> {
        let metric = &self.route.metric;
        let rest =
            |old: BlindSpot| self.unseen(&old.shore).into_iter().filter_map(move |part| spot(metric, part, old.reason));
        spots.into_iter().flat_map(rest).collect()
    }
}

/// One island's blind spots, in order. Each span of `shore` has the reason why no leg passes it, or none.
pub(super) fn blind_spots<M: Metric>(
    scene: &Scene<M>,
    shore: impl Iterator<Item = (Span, Option<Reason>)>,
    view: Option<&View<M>>,
) -> Vec<BlindSpot> {
    let (metric, mut lines): (_, Vec<(Vec<Coord>, Reason)>) = (scene.metric(), Vec::new());
    let mut add = |line: Vec<Coord>, reason: Reason| match lines.last_mut() {
        Some((last, same)) if *same == reason && last.last() == line.first() => last.extend(&line[1..]),
        _ => lines.push((line, reason)),
    };
    for (span, reason) in shore.filter(|(_, reason)| reason.is_some() || view.is_some()) {
        let mut line = interrupt::collect(corners(span).map(|corner| coord_of(scene.shore, corner)));
        line.dedup();
        let parts = match view {
            Some(view) => view.unseen(&line),
            None => vec![line],
        };
        // Lookouts bring all shore into sight that is passed, unless it lies too far from the line.
        let unseen = if scene.has_standoff() { Reason::Standoff } else { Reason::Range };
        parts.into_iter().for_each(|part| add(part, reason.unwrap_or(unseen)));
    }
    if let [first, .., last] = &mut lines[..]
        && scene.shore.side.is_none()
        && first.1 == last.1
        && first.0.first() == last.0.last()
    {
        last.0.extend(&first.0[1..]);
        lines.remove(0);
    }
    lines.into_iter().filter_map(|(line, reason)| spot(metric, line, reason)).collect()
}

fn spot(metric: &impl Metric, shore: Vec<Coord>, reason: Reason) -> Option<BlindSpot> {
    let length = metric.length(&shore);
    let is_real = length > SLIVER * metric.touch(metric.point(shore[0]).norm());
    is_real.then_some(BlindSpot { shore, length, reason })
}

/// Cuts a line where `excess` changes its sign, and says of each part whether it is positive. As a distance
/// does, it must change no faster than one walks. So each step can be as long as it is far from zero.
fn split(metric: &impl Metric, line: &[Coord], stride: f64, excess: impl Fn(Point) -> f64) -> Vec<(Vec<Coord>, bool)> {
    let mut from = metric.point(line[0]);
    let first = excess(from);
    let mut parts = vec![(vec![line[0]], first > 0.0)];
    // How far along the edge at hand the next sample lies.
    let mut ahead = first.abs().max(stride);
    for &coord in &line[1..] {
        let to = metric.point(coord);
        let length = metric.distance(from, to);
        while ahead < length {
            interrupt::check();
            let point = metric.between(from, to, ahead / length);
            let (value, count) = (excess(point), parts.len());
            if (value > 0.0) != parts[count - 1].1 {
                parts[count - 1].0.push(metric.coord(point));
                parts.push((vec![metric.coord(point)], value > 0.0));
            }
            ahead += value.abs().max(stride);
        }
        let count = parts.len();
        parts[count - 1].0.push(coord);
        (from, ahead) = (to, ahead - length);
    }
    parts
}

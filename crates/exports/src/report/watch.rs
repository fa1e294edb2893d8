//! Which dock watches which shore, measured from its flights.
//!
//! The plan's blind spots say what is not watched. All other shore is sampled. A sample is *drawn* in the colour of
//! the nearest flight's dock, and *counted* for every dock that flies within sight of it. Where the nearest dock
//! changes, the place is found by bisection.
//!
//! ```text
//! flights    1 ───────────────┐  ┌─────────────── 2
//! shore      ━━━━━━━━━━━━━━━━━━━━━━━━━━━━━━━━━━━━━━━ ╍╍╍╍╍╍
//! drawn      |        1        |          2        | blind
//! counted    |   1 alone   | 1 and 2 |   2 alone   |
//! ```

use minstation_geometry::metric::{Metric, Plane, Point};
use minstation_geometry::{BlindSpot, Coord, Ground, interrupt};
use rstar::RTree;
use rstar::primitives::{GeomWithData, Line};

/// Samples are a tenth of the sight apart, but the whole shore has between these many.
const SAMPLES: (f64, f64) = (2_000.0, 100_000.0);
const BISECTIONS: usize = 8;
/// Shore within this share of a step of a blind spot is in it.
const ON_SPOT: f64 = 1.0 / 256.0;
/// Flights are indexed in pieces of this many steps, which are short enough to be straight.
const PIECE: f64 = 8.0;
/// An edge of no length gets this share of a piece.
const HAIR: f64 = 1e-3;

#[derive(Clone, Default)]
pub(super) struct Watched {
    /// The shore to which no other dock flies nearer.
    pub nearest: Vec<Vec<Coord>>,
    /// All the shore that it sees, and that which no other dock does.
    pub length: f64,
    pub alone: f64,
}

pub(super) struct Scene<'a> {
    pub shore: &'a [Vec<Coord>],
    pub blind_spots: &'a [BlindSpot],
    /// Of each dock.
    pub flights: Vec<Vec<&'a [Coord]>>,
    /// Without it, shore counts for the nearest dock only.
    pub sight: Option<f64>,
}

/// Pieces of lines in space, each with the number of its owner.
type Index = RTree<GeomWithData<Line<[f64; 3]>, usize>>;

impl Scene<'_> {
    /// The length of the whole shore, and what each dock watches.
    pub fn measure(&self, ground: Ground) -> (f64, Vec<Watched>) {
        match ground {
            Ground::Plane => self.measure_on(Plane),
            Ground::Spheroid(spheroid) => self.measure_on(spheroid),
        }
    }

    fn measure_on<M: Metric>(&self, metric: M) -> (f64, Vec<Watched>) {
        let traces: Vec<_> = self.shore.iter().map(|line| Trace::new(metric, line)).collect();
        let total: f64 = traces.iter().map(Trace::length).sum();
        let mut docks = vec![Watched::default(); self.flights.len()];
        if total <= 0.0 || docks.is_empty() {
            return (total, docks);
        }
        let step = (0.1 * self.sight.unwrap_or(total)).clamp(total / SAMPLES.1, total / SAMPLES.0);
        let flights = self.flights.iter().enumerate().flat_map(|(dock, own)| own.iter().map(move |&path| (dock, path)));
        let flown: f64 = flights.clone().map(|(_, path)| metric.length(path)).sum();
        let flights = index(metric, flights, (PIECE * step).max(flown / SAMPLES.1));
        let blind = index(metric, self.blind_spots.iter().map(|spot| (0, &spot.shore[..])), step);
        let nearest = |at: [f64; 3]| {
            let is_blind = blind.locate_within_distance(at, (ON_SPOT * step).powi(2)).next().is_some();
            if is_blind { None } else { flights.nearest_neighbor(at).map(|piece| piece.data) }
        };

        let mut seeing = Vec::new();
        for trace in traces.iter().filter(|trace| trace.length() > 0.0) {
            let count = (trace.length() / step).ceil() as usize;
            let sample = |index: usize| (index as f64 + 0.5) / count as f64 * trace.length();
            let owner_at = |along: f64| nearest(in_space(trace.point(along)));
            let mut owner = owner_at(sample(0));
            let mut run_start = 0.0;
            let mut counted_to = 0.0;
            for index in 0..count {
                interrupt::poll(index);
                let is_last = index + 1 == count;
                let next = if is_last { None } else { owner_at(sample(index + 1)) };
                let end = match (is_last, next == owner) {
                    (true, _) => trace.length(),
                    (false, true) => 0.5 * (sample(index) + sample(index + 1)),
                    (false, false) => bisect([sample(index), sample(index + 1)], |along| owner_at(along) == owner),
                };
                if let Some(dock) = owner {
                    let at = in_space(trace.point(sample(index)));
                    let in_sight = self.sight.map(|sight| flights.locate_within_distance(at, sight * sight));
                    seeing.clear();
                    seeing.extend(in_sight.into_iter().flatten().map(|piece| piece.data).chain([dock]));
                    seeing.sort_unstable();
                    seeing.dedup();
                    seeing.iter().for_each(|&dock| docks[dock].length += end - counted_to);
                    docks[dock].alone += if seeing.len() == 1 { end - counted_to } else { 0.0 };
                    docks[dock].nearest.extend((next != owner).then(|| trace.part(run_start, end)));
                }
                if next != owner {
                    run_start = end;
                }
                owner = next;
                counted_to = end;
            }
        }
        (total, docks)
    }
}

/// Where `holds` stops holding, between a place where it does and one where it does not.
fn bisect([mut inside, mut outside]: [f64; 2], holds: impl Fn(f64) -> bool) -> f64 {
    for _ in 0..BISECTIONS {
        let middle = 0.5 * (inside + outside);
        *(if holds(middle) { &mut inside } else { &mut outside }) = middle;
    }
    0.5 * (inside + outside)
}

fn in_space(point: Point) -> [f64; 3] {
    [point.x, point.y, point.z]
}

fn index<'a, M: Metric>(metric: M, lines: impl Iterator<Item = (usize, &'a [Coord])>, longest: f64) -> Index {
    let mut pieces = Vec::new();
    for (owner, edge) in lines.flat_map(|(owner, line)| line.windows(2).map(move |edge| (owner, edge))) {
        interrupt::poll(pieces.len());
        let [from, mut to] = [edge[0], edge[1]].map(|end| metric.point(end));
        // A drone that only hovers sees shore too, but the distance to a piece of no length would be no number.
        if metric.squared_chord(from, to) == 0.0 {
            to = from + Point::new(1.0, 1.0, 0.0) * (HAIR * longest);
        }
        let count = (metric.squared_chord(from, to).sqrt() / longest).ceil();
        let at = |piece: usize| in_space(metric.between(from, to, piece as f64 / count));
        pieces.extend((0..count as usize).map(|piece| GeomWithData::new(Line::new(at(piece), at(piece + 1)), owner)));
    }
    RTree::bulk_load(pieces)
}

/// A line with the length up to each of its vertices.
struct Trace<'a, M> {
    metric: M,
    coords: &'a [Coord],
    points: Vec<Point>,
    alongs: Vec<f64>,
}

impl<'a, M: Metric> Trace<'a, M> {
    fn new(metric: M, coords: &'a [Coord]) -> Self {
        let points: Vec<Point> = coords.iter().map(|&coord| metric.point(coord)).collect();
        let mut alongs = vec![0.0];
        for (index, edge) in points.windows(2).enumerate() {
            interrupt::poll(index);
            alongs.push(alongs[index] + metric.distance(edge[0], edge[1]));
        }
        Self { metric, coords, points, alongs }
    }

    fn length(&self) -> f64 {
        self.alongs[self.alongs.len() - 1]
    }

    /// The vertex that ends the edge at `along`.
    fn vertex_after(&self, along: f64) -> usize {
        self.alongs.partition_point(|&own| own <= along).clamp(1, self.alongs.len() - 1)
    }

    fn point(&self, along: f64) -> Point {
        let end = self.vertex_after(along);
        let length = (self.alongs[end] - self.alongs[end - 1]).max(f64::MIN_POSITIVE);
        self.metric.between(self.points[end - 1], self.points[end], ((along - self.alongs[end - 1]) / length).min(1.0))
    }

    fn part(&self, from: f64, to: f64) -> Vec<Coord> {
        let [first, last] = [from, to].map(|along| self.metric.coord(self.point(along)));
        [&[first], &self.coords[self.vertex_after(from)..self.vertex_after(to)], &[last]].concat()
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use minstation_geometry::Reason;

    #[test]
    fn shore_is_drawn_for_the_nearest_dock_and_counted_for_all_that_see_it() {
        let line = |from: f64, to: f64, y: f64| vec![Coord { x: from, y }, Coord { x: to, y }];
        // From 60 off the shore, a sight of 100 reaches 80 past the end of a flight.
        let flights = [line(0.0, 400.0, 60.0), line(500.0, 800.0, 60.0)];
        let scene = Scene {
            shore: &[line(0.0, 1000.0, 0.0)],
            blind_spots: &[BlindSpot { shore: line(880.0, 1000.0, 0.0), length: 120.0, reason: Reason::Range }],
            flights: flights.iter().map(|path| vec![&path[..]]).collect(),
            sight: Some(100.0),
        };
        let (total, docks) = scene.measure(Ground::Plane);
        let found = docks.iter().map(|dock| {
            let [drawn] = &dock.nearest[..] else { panic!("one piece of shore is nearest") };
            [drawn[0].x, drawn[drawn.len() - 1].x, dock.length, dock.alone].map(f64::round)
        });
        assert_eq!(found.collect::<Vec<_>>(), [[0.0, 450.0, 480.0, 420.0], [450.0, 880.0, 460.0, 400.0]]);
        assert_eq!(total, 1000.0);
    }
}

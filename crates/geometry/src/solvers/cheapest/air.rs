//! Air distance: the airspeed times the time that it takes to hold a track in a wind.
//!
//! Along a straight piece the ground speed is w∥ + √(v² − w⊥²). On a spheroid north turns along
//! an edge, so the edge is cut until it turns little, and each piece is sampled by Gauss's rule.

use crate::error::{Error, Place, Result};
use crate::metric::{Metric, Point, Spheroid};
use crate::{Coord, Wind, interrupt};

/// The most that north turns along a piece, in radians. The air distance is then good to a part in 10⁸.
const MOST_TURN: f64 = 0.004;
/// At a pole north turns without end. A piece that was halved this often is too short to matter.
const MOST_HALVINGS: u32 = 32;
/// Where Gauss's rule of two points samples a piece.
const SAMPLES: [f64; 2] = [0.211_324_865_405_187_1, 0.788_675_134_594_812_9];
/// The most running totals that a meter remembers.
const MEMORY: usize = 1 << 18;

/// Air distances along a path: flown forward, and flown backward.
pub(crate) type BothWays = [f64; 2];

/// Measures paths in calm air and in some winds. Flights from one source mostly start alike, so it
/// remembers the last path, and measures only what is new.
pub(crate) struct AirMeter<'a, M> {
    metric: M,
    winds: &'a [Wind],
    /// In each wind, and last in calm air.
    totals: Vec<BothWays>,
    /// The start of the last path, and the totals up to each of its points.
    trail: Vec<Point>,
    trail_totals: Vec<BothWays>,
}

impl<'a, M: Metric> AirMeter<'a, M> {
    pub fn new(metric: M, winds: &'a [Wind]) -> Self {
        Self { metric, winds, totals: vec![[0.0; 2]; winds.len() + 1], trail: Vec::new(), trail_totals: Vec::new() }
    }

    /// The longest air distance each way, in calm air or in any of the winds.
    pub fn longest(&mut self, path: impl Iterator<Item = Point>) -> BothWays {
        self.measure(path).iter().fold([0.0; 2], |most, next| [most[0].max(next[0]), most[1].max(next[1])])
    }

    /// The longest air distance of a flight along the path and back.
    pub fn there_and_back(&mut self, path: impl Iterator<Item = Point>) -> f64 {
        self.measure(path).iter().fold(0.0, |most, [out, back]| most.max(out + back))
    }

    fn measure(&mut self, path: impl Iterator<Item = Point>) -> &[BothWays] {
        let (mut path, width) = (path.peekable(), self.totals.len());
        let shared = self.trail.iter().take_while(|point| path.next_if_eq(point).is_some()).count();
        self.trail.truncate(shared);
        self.trail_totals.truncate(shared * width);
        match shared {
            0 => self.totals.fill([0.0; 2]),
            _ => self.totals.copy_from_slice(&self.trail_totals[(shared - 1) * width..]),
        }
        let mut last = self.trail.last().copied();
        for point in path {
            interrupt::check();
            if let Some(last) = last.replace(point).filter(|&last| last != point) {
                self.add_edge(last, point);
            }
            if self.trail_totals.len() < MEMORY {
                self.trail.push(point);
                self.trail_totals.extend(&self.totals);
            }
        }
        &self.totals
    }

    fn add_edge(&mut self, a: Point, b: Point) {
        let (length, calm) = (self.metric.distance(a, b), &mut self.totals[self.winds.len()]);
        *calm = calm.map(|total| total + length);
        match self.metric.as_spheroid().copied() {
            _ if self.winds.is_empty() => {}
            None => self.add_straight(Coord { x: b.x - a.x, y: b.y - a.y } / length, length),
            Some(spheroid) => self.add_arc(&spheroid, [a, b], length, MOST_HALVINGS),
        }
    }

    fn add_arc(&mut self, spheroid: &Spheroid, [a, b]: [Point; 2], length: f64, halvings: u32) {
        let (chord, centre) = (b - a, (a + b) * 0.5);
        let squared_axis_distance = centre.x * centre.x + centre.y * centre.y;
        if halvings == 0 || chord.dot(chord) <= MOST_TURN * MOST_TURN * squared_axis_distance {
            for fraction in SAMPLES {
                self.add_straight(heading(spheroid, a + chord * fraction, chord), 0.5 * length);
            }
            return;
        }
        interrupt::check();
        let middle = spheroid.ground(centre);
        let [before, after] = [a, b].map(|end| (middle - end).norm());
        for (ends, share) in [([a, middle], before), ([middle, b], after)] {
            self.add_arc(spheroid, ends, length * share / (before + after), halvings - 1);
        }
    }

    fn add_straight(&mut self, heading: Coord, length: f64) {
        for (wind, total) in self.winds.iter().zip(&mut self.totals) {
            // As shares of the airspeed. The ground speeds out and back multiply to `product`,
            // which gives the slower one without cancellation.
            let tailwind = wind.strength * (wind.toward.x * heading.x + wind.toward.y * heading.y);
            let product = (1.0 - wind.strength) * (1.0 + wind.strength);
            let faster = tailwind.abs() + (product + tailwind * tailwind).sqrt();
            let downwind = usize::from(tailwind < 0.0);
            total[downwind] += length / faster;
            total[1 - downwind] += length * faster / product;
        }
    }
}

/// The speed of the strongest wind, as a share of the airspeed.
pub(crate) fn strongest(winds: &[Wind]) -> f64 {
    winds.iter().map(|wind| wind.strength).fold(0.0, f64::max)
}

/// The unit direction, east and north, of the arc over `chord`, above one of the chord's points.
fn heading(spheroid: &Spheroid, point: Point, chord: Point) -> Coord {
    let up = spheroid.normal(point);
    let tangent = chord * up.dot(point) - point * up.dot(chord);
    // Both parts carry the cosine of the latitude.
    let direction = Coord { x: up.x * tangent.y - up.y * tangent.x, y: tangent.z };
    let size = (direction.x * direction.x + direction.y * direction.y).sqrt();
    if size > 0.0 { direction / size } else { Coord { x: 0.0, y: 1.0 } }
}

pub(crate) fn line_air_distance<M: Metric>(metric: M, line: &[Coord], wind: Wind) -> Result<f64> {
    line.iter().try_for_each(|&coord| metric.check(coord))?;
    let points = interrupt::collect(line.iter().map(|&coord| metric.point(coord)));
    let is_antipodal =
        |edge: &[Point]| metric.as_spheroid().is_some() && (edge[0] + edge[1]).norm() <= metric.touch(0.0);
    if let Some(index) = points.windows(2).position(is_antipodal) {
        return Err(Error::invalid(
            format!(
                "the edge from {} to {} joins antipodes, so it has no one track",
                Place(line[index]),
                Place(line[index + 1])
            ),
            "Add a vertex between the two.",
        ));
    }
    Ok(AirMeter::new(metric, &[wind]).measure(points.into_iter())[0][0])
}

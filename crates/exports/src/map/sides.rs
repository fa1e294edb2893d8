//! Land and water on their own sides of a shore that is no island's: round a lake, and behind an open line.
//!
//! An open line does not say how its land goes on. Each end is led straight to the frame, by the shortest way that
//! crosses no line, and the land is closed along the frame from there to the next line's start:
//!
//! ```text
//!    ┌──────────────────────┐
//!    │        water         │
//!    ├╌╌╌●───╮   ╭──▶──●╌╌╌╌┤
//!    │███████╰───╯██████████│
//!    └──────────────────────┘
//! ```

use super::layers::View;
use super::palette::ISLAND;
use super::thinning::path_data;
use crate::clip::clip;
use geo::{Coord, Intersects, Line, LineString, Rect, Vector2DOps};
use minstation_geometry::metric::{Metric, Spheroid};
use minstation_geometry::{Figure, Mainland, Result, interrupt};
use minstation_operations::Globe;

const BYTES: usize = 150_000;
/// The land ends this many pixels outside the frame, where no stroke along its edge shows.
const BLEED: f64 = 2.0;
/// An end is led out in one of this many directions.
const DIRECTIONS: u8 = 16;
/// At most about this many edges of the lines are tried for crossings, and for at most this many lines.
const MOST_EDGES: usize = 4000;
const MOST_LINES: usize = 200;
/// The layer of land is asked at this many places of the lines whether it lies behind them, so many pixels back.
const PROBES: usize = 32;
const PROBE_PIXELS: f64 = 1.5;

impl View<'_> {
    /// The rings that are to be filled as `mainland`, in pixels, by the even-odd rule.
    ///
    /// For lakes that is the frame, and their outlines belong in the same path. For open lines there are none if `land`
    /// shows what lies behind them, as it does for a region of that layer.
    pub(crate) fn mainland(&self, mainland: &Mainland, land: Option<&Figure>) -> Vec<Vec<Coord>> {
        let bleed = Coord { x: BLEED, y: BLEED };
        let within = Rect::new(self.page.frame.min() - bleed, self.page.frame.max() + bleed);
        let placed = |line: &Vec<Coord>| clip(self.line(line), false, within);
        let lines: Vec<Vec<Coord>> = match mainland {
            Mainland::None => return Vec::new(),
            Mainland::RoundLakes => return vec![within.to_polygon().exterior().0.clone()],
            Mainland::RightOf(lines) => lines.iter().map(placed).filter(|line| line.len() > 1).collect(),
        };
        if land.is_some_and(|land| lies_behind(&self.areas(land), &lines)) {
            return Vec::new();
        }
        let rings = closed_along_frame(&lines, within).into_iter();
        rings.map(|ring| clip(ring, true, within)).filter(|ring| !ring.is_empty()).collect()
    }
}

/// Brings the open lines of `mainland` from the projection `srid` onto the globe. A projection whose axes are a mirror
/// image of the ground has left and right the other way round.
pub fn mainland_onto(globe: &Globe, srid: i32, mainland: &mut Mainland) -> Result<()> {
    let lines = mainland.lines_mut();
    let Some(corner) = lines.first().map(|line| line[0]) else { return Ok(()) };
    let mut axes = [corner, corner + Coord { x: 1.0, y: 0.0 }, corner + Coord { x: 0.0, y: 1.0 }];
    globe.points(srid, axes.iter_mut())?;
    let [origin, x, y] = axes.map(|coord| Spheroid::WGS84.point(coord));
    if (x - origin).cross(y - origin).dot(origin) < 0.0 {
        lines.iter_mut().for_each(|line| line.reverse());
    }
    globe.lines(srid, lines.iter_mut())
}

/// The land behind open lines. It has no stroke, since not all of its edge is shore.
pub(super) fn draw(rings: &[Vec<Coord>], frame: Rect) -> String {
    if rings.is_empty() {
        return String::new();
    }
    format!(r#"<path class="mainland" fill="{ISLAND}" fill-rule="evenodd" d="{}"/>"#, path_data(rings, frame, BYTES))
}

/// Do the `areas` lie on the right of most of the `lines`? On the page, y runs down.
fn lies_behind(areas: &[Vec<Vec<Coord>>], lines: &[Vec<Coord>]) -> bool {
    let edges: Vec<&[Coord]> = lines.iter().flat_map(|line| line.windows(2)).collect();
    let probe =
        |edge: &&[Coord]| Some((edge[0] + edge[1]) / 2.0 + (edge[1] - edge[0]).try_normalize()?.left() * PROBE_PIXELS);
    let probes: Vec<Coord> = edges.iter().step_by(edges.len().div_ceil(PROBES).max(1)).filter_map(probe).collect();
    let holds = |rings: &Vec<Vec<Coord>>, at: Coord| {
        interrupt::check();
        let crosses = |edge: &&[Coord]| {
            (edge[0].y > at.y) != (edge[1].y > at.y)
                && ((edge[1] - edge[0]).wedge_product(at - edge[0]) > 0.0) == (edge[1].y > edge[0].y)
        };
        rings.iter().flat_map(|ring| ring.windows(2)).filter(crosses).count() % 2 == 1
    };
    2 * probes.iter().filter(|&&at| areas.iter().any(|rings| holds(rings, at))).count() > probes.len()
}

/// The rings round the land on the right of `lines`, which lie within `frame`.
fn closed_along_frame(lines: &[Vec<Coord>], frame: Rect) -> Vec<Vec<Coord>> {
    let stride = lines.iter().map(Vec::len).sum::<usize>().div_ceil(MOST_EDGES).max(1);
    let mut walls: Vec<Line> = Vec::new();
    for line in lines.iter().take(MOST_LINES) {
        let kept: Vec<Coord> = line[..line.len() - 1].iter().step_by(stride).chain(line.last()).copied().collect();
        walls.extend(LineString(kept).lines());
    }
    let mut whole: Vec<Vec<Coord>> = Vec::new();
    for (index, line) in lines.iter().enumerate() {
        let [start, end] = [line[0], line[line.len() - 1]].map(|tip| {
            let exit = way_out(tip, frame, if index < MOST_LINES { &walls } else { &[] });
            walls.extend((index < MOST_LINES).then(|| Line::new(tip, exit)));
            exit
        });
        whole.push([&[start], &line[..], &[end]].concat());
    }
    // Walking clockwise along the frame keeps its inside on the right.
    let mut starts: Vec<(f64, usize)> = whole.iter().map(|line| round_frame(line[0], frame)).zip(0..).collect();
    starts.sort_by(|a, b| a.0.total_cmp(&b.0));
    let mut rings = Vec::new();
    while let Some(&(_, first)) = starts.first() {
        let mut ring = whole[first].clone();
        loop {
            interrupt::check();
            let from = round_frame(ring[ring.len() - 1], frame);
            let (to, next) = starts.remove(starts.partition_point(|start| start.0 < from) % starts.len());
            let to = if to < from { to + 4.0 } else { to };
            ring.extend((from.floor() as usize + 1..=to.floor() as usize).map(|index| corner(index, frame)));
            if next == first {
                break;
            }
            ring.extend(&whole[next]);
        }
        ring.push(ring[0]);
        rings.push(ring);
    }
    rings
}

/// The nearest point of the frame that a straight way from `tip` gets to across the fewest `walls`.
fn way_out(tip: Coord, frame: Rect, walls: &[Line]) -> Coord {
    interrupt::check();
    let exit = |direction: u8| {
        let (y, x) = (f64::from(direction) * std::f64::consts::TAU / f64::from(DIRECTIONS)).sin_cos();
        let room = |at: f64, min: f64, max: f64, step: f64| match step.abs() < 1e-9 {
            true => f64::INFINITY,
            false => ((if step > 0.0 { max } else { min }) - at) / step,
        };
        let length = room(tip.x, frame.min().x, frame.max().x, x).min(room(tip.y, frame.min().y, frame.max().y, y));
        // The way starts just off the tip, which lies on a wall itself.
        let way = Line::new(tip + Coord { x, y } * length.min(1e-3), tip + Coord { x, y } * length);
        (walls.iter().filter(|wall| length > 1e-3 && way.intersects(*wall)).count(), length, way.end)
    };
    (0..DIRECTIONS).map(exit).min_by(|a, b| a.0.cmp(&b.0).then(a.1.total_cmp(&b.1))).map_or(tip, |best| best.2)
}

/// How many sides a point of the frame lies from its top left corner, clockwise.
fn round_frame(point: Coord, frame: Rect) -> f64 {
    let [x, y] = [(point.x - frame.min().x) / frame.width(), (point.y - frame.min().y) / frame.height()];
    let sides = [(y, x), (1.0 - x, 1.0 + y), (1.0 - y, 3.0 - x), (x, 4.0 - y)];
    sides.into_iter().min_by(|a, b| a.0.total_cmp(&b.0)).map_or(0.0, |nearest| nearest.1.max(0.0))
}

fn corner(index: usize, frame: Rect) -> Coord {
    let (min, max) = (frame.min(), frame.max());
    [min, Coord { x: max.x, y: min.y }, max, Coord { x: min.x, y: max.y }][index % 4]
}

#[cfg(test)]
mod tests {
    use super::*;
    use geo::{Area, Polygon};

    /// The share of a square of 100 that is land.
    fn land(lines: &[&[(f64, f64)]]) -> f64 {
        let lines: Vec<Vec<Coord>> = lines.iter().map(|line| line.iter().map(|&at| at.into()).collect()).collect();
        let rings = closed_along_frame(&lines, Rect::new((0.0, 0.0), (100.0, 100.0)));
        rings.into_iter().map(|ring| Polygon::new(LineString(ring), Vec::new()).signed_area()).sum::<f64>().round()
            / 1e4
    }

    #[test]
    fn a_line_has_its_land_on_the_right() {
        assert_eq!(land(&[&[(5.0, 30.0), (95.0, 30.0)]]), 0.7);
        assert_eq!(land(&[&[(95.0, 30.0), (5.0, 30.0)]]), 0.3);
    }

    #[test]
    fn two_lines_bound_a_strait_or_an_isthmus() {
        assert_eq!(land(&[&[(95.0, 30.0), (5.0, 30.0)], &[(5.0, 50.0), (95.0, 50.0)]]), 0.8);
        assert_eq!(land(&[&[(5.0, 30.0), (95.0, 30.0)], &[(95.0, 50.0), (5.0, 50.0)]]), 0.2);
    }

    #[test]
    fn an_end_is_not_led_across_its_own_line() {
        let hook = [(100.0, 10.0), (10.0, 10.0), (10.0, 90.0), (60.0, 90.0), (60.0, 50.0), (20.0, 50.0)];
        let ring = &closed_along_frame(&[hook.map(Coord::from).to_vec()], Rect::new((0.0, 0.0), (100.0, 100.0)))[0];
        assert!(ring[7].x > 99.0 && ring[7].y < 50.0, "{ring:?}");
    }
}

//! Lines whose edges are straight in degrees: where they pass the antimeridian, and how finely they are cut.

use super::{Fault, Result, Vertices};
use geo::{BoundingRect, Coord, LineString};
use minstation_geometry::{Number, interrupt};

/// The greatest radius of the Earth's curvature, in metres.
pub(super) const EARTH: f64 = 6_399_594.0;
/// How many metres an edge may move when it is read as an arc.
const DRIFT: f64 = 0.9;
/// The most degrees in an edge, so that even along the equator there is no doubt which way its arc runs.
const LONGEST: f64 = 10.0;
/// An edge that spans more longitude than this surely crosses the antimeridian, unless its line is [`TALL`].
const SURE_JUMP: f64 = 330.0;
/// The degrees of latitude from which a line may be a box round most of the world.
const TALL: f64 = 90.0;

/// Refuses what is no place on Earth. Longitudes may run from 0 to 360.
pub(crate) fn position(x: f64, y: f64) -> Result<Coord> {
    if (-180.0 - 1e-6..=360.0).contains(&x) && y.abs() <= 90.0 {
        return Ok(Coord { x, y });
    }
    Err(Fault::Unreadable(format!("longitude {} and latitude {} are no place on Earth", Number(x), Number(y))))
}

/// With no jump and no long edge. The vertices that it has are already taken.
pub(super) fn line(mut line: Vec<Coord>, vertices: &mut Vertices) -> Result<LineString> {
    line.dedup();
    unwrap(&mut line);
    cut(line, vertices)
}

/// Likewise, and closed. A ring that goes round the globe is closed over the nearer pole.
pub(super) fn ring(mut ring: Vec<Coord>, vertices: &mut Vertices) -> Result<LineString> {
    ring.push(ring[0]);
    ring.dedup();
    unwrap(&mut ring);
    let (first, last) = (ring[0], ring[ring.len() - 1]);
    if first != last {
        let northing: f64 = ring.windows(2).map(|edge| (edge[0].y + edge[1].y) * (edge[1].x - edge[0].x)).sum();
        let pole = 90_f64.copysign(northing / (last.x - first.x));
        ring.extend([Coord { y: pole, ..last }, Coord { y: pole, ..first }, first]);
        ring.dedup();
    }
    cut(ring, vertices)
}

/// A hole, moved by whole turns to where its shell is.
pub(super) fn beside(mut hole: LineString, shell: &LineString) -> LineString {
    let turns = ((shell[0].x - hole[0].x) / 360.0).round();
    if turns != 0.0 && shell.bounding_rect().is_some_and(|rect| !(rect.min().x..=rect.max().x).contains(&hole[0].x)) {
        hole.coords_mut().for_each(|coord| coord.x += 360.0 * turns);
    }
    hole
}

/// Does the edge from this vertex span over 180 degrees, and not as the side of a band round the world? Such a side
/// runs from -180 to 180, next to an edge along that meridian.
fn jumps(line: &[Coord], index: usize) -> bool {
    let (from, to) = (line[index], line[index + 1]);
    let is_upright = |end: Coord, beyond: usize| line.get(beyond).is_some_and(|beyond| beyond.x == end.x);
    let span = (to.x - from.x).abs();
    span > 180.0 && !(span == 360.0 && (is_upright(from, index.wrapping_sub(1)) || is_upright(to, index + 2)))
}

/// May an edge that is read the short way, across the antimeridian, be meant the long way?
pub(super) fn is_ambiguous(line: &[Coord]) -> bool {
    let spans = (1..line.len()).filter(|&end| jumps(line, end - 1)).map(|end| (line[end].x - line[end - 1].x).abs());
    spans.reduce(f64::min).is_some_and(|least| {
        let (south, north) =
            line.iter().fold((90_f64, -90_f64), |(south, north), at| (south.min(at.y), north.max(at.y)));
        least < SURE_JUMP || north - south > TALL
    })
}

/// Adds whole turns to longitudes, so that an edge across the antimeridian runs the short way.
fn unwrap(line: &mut [Coord]) {
    if !(1..line.len()).any(|end| jumps(line, end - 1)) {
        return;
    }
    let (drawn, mut shift) = (line.to_vec(), 0.0);
    for (index, edge) in drawn.windows(2).enumerate() {
        if jumps(&drawn, index) {
            shift -= 360_f64.copysign(edge[1].x - edge[0].x);
        }
        line[index + 1].x += shift;
    }
}

/// Adds vertices along each edge that would move too far when it is read as an arc.
pub(super) fn cut(line: Vec<Coord>, vertices: &mut Vertices) -> Result<LineString> {
    let more: usize = line.windows(2).map(|edge| pieces(edge[0], edge[1]) - 1).sum();
    if more == 0 {
        return Ok(LineString(line));
    }
    vertices.take(more)?;
    if vertices.only_counts {
        return Ok(LineString(line));
    }
    let mut finer = Vec::with_capacity(line.len() + more);
    for (index, edge) in line.windows(2).enumerate() {
        interrupt::poll(index);
        let count = pieces(edge[0], edge[1]);
        finer.extend((0..count).map(|piece| edge[0] + (edge[1] - edge[0]) * (piece as f64 / count as f64)));
    }
    finer.extend(line.last());
    Ok(LineString(finer))
}

/// A curve strays from its chord by at most an eighth of its acceleration, which falls with the square of the cuts.
fn pieces(from: Coord, to: Coord) -> usize {
    const ALWAYS_SHORT: f64 = 0.02;
    let (across, up) = ((to.x - from.x).abs(), (to.y - from.y).abs());
    if across.max(up) < ALWAYS_SHORT {
        return 1;
    }
    let farthest = from.y.abs().max(to.y.abs()).to_radians();
    let nearest = if from.y * to.y < 0.0 { 0.0 } else { from.y.abs().min(to.y.abs()).to_radians() };
    let (east, north) = (across.to_radians(), up.to_radians());
    let acceleration = EARTH * farthest.sin() * east * (nearest.cos() * east).hypot(2.0 * north);
    (acceleration / (8.0 * DRIFT)).sqrt().max(across.max(up) / LONGEST).ceil() as usize
}

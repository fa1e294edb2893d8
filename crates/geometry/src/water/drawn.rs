//! Keeps together what touches as drawn, straight in degrees, once its edges are read as arcs.
//!
//! A vertex on the drawn edge of another stroke lies beside that edge's arc, and a flight would
//! slip through the sliver between two tiles of a zone. Edges that merely cross stay as they are.

use crate::error::Result;
use crate::io::limits::VERTICES_PER_CROSSING;
use crate::metric::{Bounds, Metric, Piece, Plane, Spheroid};
use crate::primitives::edge_tree::{EdgeTree, Pairing, Run};
use crate::primitives::orient::{precedes, sweep_order};
use crate::primitives::segment::is_near;
use crate::{Limits, Role, Stroke, interrupt};
use geo::Coord;
use std::cell::LazyCell;
use std::ops::ControlFlow;

/// A seam is drawn in pieces of this much longitude, whose arcs stray by half a metre at most.
pub(super) const SEAM_DEGREES: f64 = 0.05;
/// Past this many pairs of runs for each edge, strokes lie so deep on each other that a search by vertex is faster.
const PAIRS_PER_EDGE: usize = 1;
/// That search looks this far from an edge, so that its own rounding loses no touch.
const SEARCH_TOLERANCES: f64 = 2.0;

/// A vertex that lies inside the drawn edge of another line. Both are a line and an index.
struct Touch {
    vertex: (usize, usize),
    edge: (usize, usize),
    fraction: f64,
}

/// A new vertex for a stroke: its index, its edge, the fraction of that, and the coordinates.
type Insertion = (usize, usize, f64, Coord);

/// Bends the strokes through the vertices that they touch. A shore cannot bend, so edges that
/// run along one follow its arc, and the result is a wall from each vertex on a shore to the arc.
pub(super) fn join(
    spheroid: &Spheroid,
    strokes: &mut [Stroke],
    shores: &[&[Coord]],
    limits: &Limits,
) -> Result<Vec<[Coord; 2]>> {
    let count = strokes.len();
    let lines: Vec<&[Coord]> = strokes.iter().map(|stroke| &stroke.coords[..]).chain(shores.iter().copied()).collect();
    let (mut insertions, mut walls) = (Vec::new(), Vec::new());
    for Touch { vertex: (line, index), edge, fraction } in touches(spheroid, &lines, count, limits)? {
        let (vertex, ends) = (lines[line][index], [lines[edge.0][edge.1], lines[edge.0][edge.1 + 1]]);
        if edge.0 < count {
            insertions.push((edge.0, edge.1, fraction, vertex));
            continue;
        }
        let arc = Piece::whole(ends.map(|end| spheroid.point(end)));
        let foot = spheroid.coord(arc.nearest(spheroid, spheroid.point(vertex)).1);
        walls.push([vertex, foot]);
        let runs_along = |other: usize| {
            lines[line].get(other).is_some_and(|&other| {
                fraction_on(spheroid, ends, other).is_some()
                    || ends.iter().any(|&end| fraction_on(spheroid, [vertex, other], end).is_some())
            })
        };
        if runs_along(index.wrapping_sub(1)) {
            insertions.push((line, index - 1, 1.0, foot));
        }
        if runs_along(index + 1) {
            insertions.push((line, index, 0.0, foot));
        }
    }
    insert(strokes, insertions);
    let seams = seams(spheroid, strokes, limits)?;
    insert(strokes, seams);
    Ok(walls)
}

/// Vertices that keep a long edge between two tiles where it was drawn. Its arc could swing out
/// past the tiles' outline.
fn seams(spheroid: &Spheroid, strokes: &[Stroke], limits: &Limits) -> Result<Vec<Insertion>> {
    let step = |a: Coord, b: Coord| near(spheroid, a, b) - a;
    let pieces = |a: Coord, b: Coord| (spheroid.to_degrees(step(a, b)).x.abs() / SEAM_DEGREES).ceil();
    // The long edges: their ends in sweep order, whether the area is on their left, their stroke and index.
    let mut edges = Vec::new();
    for (line, Stroke { role, coords }) in strokes.iter().enumerate().filter(|(_, stroke)| stroke.role != Role::Line) {
        interrupt::check();
        let area = LazyCell::new(|| {
            coords.windows(2).map(|edge| -step(edge[0], edge[1]).x * (edge[0].y + edge[1].y)).sum::<f64>()
        });
        for (index, edge) in coords.windows(2).enumerate().filter(|(_, edge)| pieces(edge[0], edge[1]) > 1.0) {
            let is_reversed = precedes(edge[1], edge[0]);
            let ends = if is_reversed { [edge[1], edge[0]] } else { [edge[0], edge[1]] };
            edges.push((ends, (*area > 0.0) ^ (*role == Role::Hole) ^ is_reversed, line, index, is_reversed));
        }
    }
    interrupt::sort_by(&mut edges, |a, b| sweep_order(a.0[0], b.0[0]).then(sweep_order(a.0[1], b.0[1])));
    let mut insertions = Vec::new();
    for copies in edges.chunk_by(|a, b| a.0 == b.0).filter(|copies| copies.iter().any(|copy| copy.1 != copies[0].1)) {
        for &([a, b], _, line, index, is_reversed) in copies {
            let count = pieces(a, b);
            limits.admit_vertices(insertions.len() + count as usize, "vertices on the seams of the layers")?;
            let shares = (1..count as usize).map(|piece| piece as f64 / count);
            insertions.extend(
                shares.map(|share| (line, index, if is_reversed { -share } else { share }, a + step(a, b) * share)),
            );
        }
    }
    Ok(insertions)
}

/// The gap at which things touch, as an angle.
fn tolerance(spheroid: &Spheroid) -> f64 {
    spheroid.touch(0.0) / spheroid.radius() * spheroid.turn() / std::f64::consts::TAU
}

/// `coord` in the turn of longitude that is nearest to `origin`.
fn near(spheroid: &Spheroid, origin: Coord, coord: Coord) -> Coord {
    Coord { x: coord.x - spheroid.turn() * ((coord.x - origin.x) / spheroid.turn()).round(), ..coord }
}

/// All touches but those between two shores, which are the lines from `strokes` on.
fn touches(spheroid: &Spheroid, lines: &[&[Coord]], strokes: usize, limits: &Limits) -> Result<Vec<Touch>> {
    let mut found = Vec::new();
    if strokes == 0 {
        return Ok(found);
    }
    let (origin, half_turn) = (lines[lines.len() - 1][0], 0.5 * spheroid.turn());
    let cover = |run: &Run| {
        let coords =
            lines[run.line][run.vertices()].iter().map(|&coord| (near(spheroid, origin, coord) - origin).into());
        let mut bounds = Bounds::around(coords).grown(tolerance(spheroid));
        // A run that reaches the far side of the globe may go on at the other end of the map.
        if bounds.min.x < -half_turn || bounds.max.x > half_turn || bounds.size().x > half_turn {
            (bounds.min.x, bounds.max.x) = (-half_turn, half_turn);
        }
        bounds
    };
    let tree = EdgeTree::new(lines.iter().map(|line| line.len() - 1), cover);
    let mut pairs_left = PAIRS_PER_EDGE * tree.edge_count();
    let outcome = tree.pairs(Pairing::DifferentLines, |a, b| {
        for (own, other) in [(a, b), (b, a)].into_iter().filter(|_| a.line.min(b.line) < strokes) {
            for (index, edge) in own.vertices().flat_map(|index| other.edges.clone().map(move |edge| (index, edge))) {
                found.extend(Touch::of(spheroid, lines, (own.line, index), (other.line, edge)));
            }
        }
        pairs_left -= 1;
        match admit(&found, limits) {
            Ok(()) if pairs_left > 0 => ControlFlow::Continue(()),
            outcome => ControlFlow::Break(outcome),
        }
    });
    match outcome {
        ControlFlow::Continue(()) => Ok(found),
        ControlFlow::Break(outcome) => outcome.and_then(|()| touches_in_crowd(spheroid, lines, strokes, limits)),
    }
}

/// The same touches, where the boxes of most edges meet: each edge looks only at the vertices near its own line.
fn touches_in_crowd(spheroid: &Spheroid, lines: &[&[Coord]], strokes: usize, limits: &Limits) -> Result<Vec<Touch>> {
    let (origin, reach) = (lines[lines.len() - 1][0], SEARCH_TOLERANCES * tolerance(spheroid));
    let vertices =
        interrupt::collect((0..lines.len()).flat_map(|line| (0..lines[line].len()).map(move |at| (line, at))));
    let place = |(line, index): (usize, usize)| near(spheroid, origin, lines[line][index]);
    let tree = EdgeTree::new(vertices.iter().map(|_| 1), |run| Bounds::of(&[place(vertices[run.line])]).grown(reach));
    let mut found = Vec::new();
    for &edge in vertices.iter().filter(|&&(line, index)| index + 1 < lines[line].len()) {
        interrupt::check();
        let step = near(spheroid, place(edge), lines[edge.0][edge.1 + 1]) - place(edge);
        // An edge may run off one end of the map, and on at the other.
        for turns in [-1.0, 0.0, 1.0] {
            let from = place(edge) + Coord { x: turns * spheroid.turn(), y: 0.0 };
            let window = Bounds::of(&[from, from + step]);
            let is_on_line = |bounds: &Bounds| {
                let (centre, half) = (bounds.centre(), bounds.size() * 0.5);
                let offset = step.x * (centre.y - from.y) - step.y * (centre.x - from.x);
                bounds.meets(&window) && offset.abs() <= step.x.abs() * half.y + step.y.abs() * half.x
            };
            tree.passing(is_on_line, |run| {
                let vertex = vertices[run.line];
                let counts = vertex.0 != edge.0 && vertex.0.min(edge.0) < strokes;
                found.extend(counts.then(|| Touch::of(spheroid, lines, vertex, edge)).flatten());
            });
        }
        admit(&found, limits)?;
    }
    Ok(found)
}

fn admit(found: &[Touch], limits: &Limits) -> Result<()> {
    limits.admit_vertices(VERTICES_PER_CROSSING * found.len(), "touches in the layers")
}

impl Touch {
    fn of(spheroid: &Spheroid, lines: &[&[Coord]], vertex: (usize, usize), edge: (usize, usize)) -> Option<Self> {
        let ends = [lines[edge.0][edge.1], lines[edge.0][edge.1 + 1]];
        let fraction = fraction_on(spheroid, ends, lines[vertex.0][vertex.1])?;
        (0.0 < fraction && fraction < 1.0).then_some(Self { vertex, edge, fraction })
    }
}

/// Where `point` lies on the edge as drawn, the short way round, if it does.
fn fraction_on(spheroid: &Spheroid, [a, b]: [Coord; 2], point: Coord) -> Option<f64> {
    let tolerance = tolerance(spheroid);
    if point.y < a.y.min(b.y) - tolerance || point.y > a.y.max(b.y) + tolerance {
        return None;
    }
    let [b, point] = [b, point].map(|coord| near(spheroid, a, coord));
    is_near([a, b], point, tolerance).then(|| Plane.foot(a.into(), b.into(), point.into()))
}

fn insert(strokes: &mut [Stroke], mut insertions: Vec<Insertion>) {
    interrupt::sort_by(&mut insertions, |a, b| (a.0, a.1).cmp(&(b.0, b.1)).then(a.2.total_cmp(&b.2)));
    for own in insertions.chunk_by(|a, b| a.0 == b.0) {
        let (coords, mut pending) = (&mut strokes[own[0].0].coords, own.iter().peekable());
        let mut rebuilt = Vec::with_capacity(coords.len() + own.len());
        for (index, &coord) in coords.iter().enumerate() {
            rebuilt.push(coord);
            rebuilt.extend(
                std::iter::from_fn(|| pending.next_if(|insertion| insertion.1 == index)).map(|insertion| insertion.3),
            );
        }
        rebuilt.dedup();
        *coords = rebuilt;
    }
}

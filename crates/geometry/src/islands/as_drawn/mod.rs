//! Joins parts in longitude and latitude as they are drawn: straight in degrees, the short way round.
//!
//! Tiles are cut that way. Read as arcs, their edges would part from the corners that lie on them,
//! and an inner edge could swing out past the shore. A stroke that meets no other is left as it is.

mod nesting;
mod network;
mod strip;

use super::piles::Ranked;
use super::trace::{chart_of, note_crossing};
use crate::error::Result;
use crate::metric::{Bounds, Metric, Point, Spheroid};
use crate::notice::Notice;
use crate::primitives::edge_tree::{EdgeTree, Pairing, Run};
use crate::primitives::partition::Partition;
use crate::primitives::segment::meet;
use crate::{Limits, Role, Stroke, interrupt};
use geo::Coord;
use network::Network;
use std::ops::ControlFlow;
use strip::Strip;

/// The lines that bound the union of the strokes as drawn, in the order of their first strokes.
pub(super) fn dissolve(
    spheroid: &Spheroid,
    given: Vec<Ranked>,
    limits: &Limits,
    notices: &mut Vec<Notice>,
) -> Result<Vec<Ranked>> {
    if given.len() < 2 {
        return Ok(given);
    }
    // Shells, holes and lines all end the sea alike.
    let (ranks, mut strokes): (Vec<usize>, Vec<Stroke>) =
        given.into_iter().map(|(rank, coords)| (rank, Stroke { role: Role::Line, coords })).unzip();
    let strip = Strip::new(spheroid, &strokes)?;
    let mut lines = vec![Vec::new(); strokes.len()];
    for group in groups(&strip, &strokes) {
        if is_one_stroke(&strokes, &group) {
            lines[group[0]] = std::mem::take(&mut strokes[group[0]].coords);
            continue;
        }
        let coords = group.iter().flat_map(|&member| &strokes[member].coords);
        let points = interrupt::collect(coords.map(|&coord| spheroid.point(coord)));
        let chart = chart_of(spheroid, points.iter().copied(), strokes[group[0]].coords[0])?;
        let is_northern = chart.depth(Point::new(0.0, 0.0, 1.0)) > 0.0;

        let mut network = Network::new(&strip, &strokes, &group, limits)?;
        network.turn_to_pole(is_northern);
        let (rotations, walks) = (network.rotations(), &network.graph.walks);
        let is_closed = |walk: usize| strip.is_closed(&strokes[group[walk]].coords);
        note_crossing(&rotations, walks, is_closed, |node| network.coord(node), notices);
        for face in rotations.outer_faces() {
            if face.has_cycle || face.walks.iter().any(|&walk| is_closed(walk)) {
                lines[group[face.walks[0]]] = network.coords(&face.ring);
            } else {
                face.walks.iter().for_each(|&walk| lines[group[walk]] = network.coords(&walks[walk]));
            }
        }
    }
    Ok(nesting::outermost(&strip, ranks.into_iter().zip(lines).filter(|line| !line.1.is_empty()).collect()))
}

/// Gives strokes a common vertex wherever they meet as drawn, so that they meet there as arcs too.
pub(super) fn cut_where_they_meet(spheroid: &Spheroid, strokes: &mut [Stroke], limits: &Limits) -> Result<()> {
    if strokes.len() < 2 {
        return Ok(());
    }
    let strip = Strip::new(spheroid, strokes)?;
    for group in groups(&strip, strokes) {
        if !is_one_stroke(strokes, &group) {
            let network = Network::new(&strip, strokes, &group, limits)?;
            for (&member, walk) in group.iter().zip(&network.graph.walks) {
                strokes[member].coords = network.coords(walk);
            }
        }
    }
    Ok(())
}

/// A stroke that is only repeated has met no other.
fn is_one_stroke(strokes: &[Stroke], group: &[usize]) -> bool {
    group[1..].iter().all(|&member| strokes[member].coords == strokes[group[0]].coords)
}

/// The indices of the strokes, in groups that touch as drawn.
fn groups(strip: &Strip, strokes: &[Stroke]) -> Vec<Vec<usize>> {
    let mut flat = Vec::with_capacity(strokes.iter().map(|stroke| stroke.coords.len()).sum());
    let (mut starts, mut owners) = (Vec::new(), Vec::new());
    for (owner, stroke) in (0..).zip(strokes) {
        strip.draw(&stroke.coords, |vertex, starts_piece| {
            if starts_piece {
                starts.push(flat.len());
                owners.push(owner);
            }
            interrupt::poll(flat.len());
            flat.push(vertex.flat);
        });
    }
    starts.push(flat.len());
    let vertices = |run: &Run| &flat[starts[run.line]..][run.vertices()];
    let bounds = |line: &[Coord]| Bounds::of(line).grown(strip.tolerance);
    let tree = EdgeTree::new(starts.windows(2).map(|piece| piece[1] - piece[0] - 1), |run| bounds(vertices(run)));
    let touch = |a: &[Coord], b: &[Coord]| {
        let all_of_b = bounds(b);
        let mut near = a.windows(2).filter(|edge| bounds(edge).meets(&all_of_b));
        near.any(|a| b.windows(2).any(|b| meet([a[0], a[1]], [b[0], b[1]], strip.tolerance)))
    };
    let mut partition = Partition::new(strokes.len());
    let _: ControlFlow<()> = tree.pairs(Pairing::DifferentLines, |a, b| {
        let (one, other) = (owners[a.line], owners[b.line]);
        if partition.leader(one) != partition.leader(other) && touch(vertices(a), vertices(b)) {
            partition.join(one, other, |a, b| a < b);
        }
        ControlFlow::Continue(())
    });
    super::touching::gather(0..strokes.len(), &mut partition)
}

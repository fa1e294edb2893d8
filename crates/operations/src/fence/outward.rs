//! Takes vertices from a simple polygon, so that it stays simple and loses none of its area.
//!
//! Each move adds a triangle: it fills the notch at a vertex that points inward, or drops an edge and
//! lengthens its two neighbours until they meet. The smallest triangle that touches no other edge goes first,
//! as in Visvalingam and Whyatt's "Line generalisation by repeated elimination of points" (1993).

use geo::{Coord, Intersects, Line, Triangle, Vector2DOps, Winding};
use minstation_geometry::interrupt;

/// A move that takes one vertex away.
#[derive(Clone, Copy)]
struct Move {
    added: Triangle,
    area: f64,
    /// Where the vertex before goes, if the edge from it is dropped.
    meeting: Option<Coord>,
}

/// A clockwise ring of at most `most` vertices, not closed, that holds the closed `ring`. `most` is over 4.
pub fn simplify(ring: &[Coord], most: usize) -> Vec<Coord> {
    let mut ring = geo::LineString(ring.to_vec());
    ring.make_cw_winding();
    let mut ring = ring.0;
    ring.pop();
    // A convex ring can always drop an edge, and any other has a notch that nothing reaches into.
    while ring.len() > most {
        let mut moves: Vec<Option<Move>> = (0..ring.len()).map(|vertex| move_at(&ring, vertex)).collect();
        let before = ring.len();
        while ring.len() > most {
            interrupt::check();
            let candidates = moves.iter().enumerate().filter_map(|(vertex, found)| Some((vertex, found.as_ref()?)));
            let Some((vertex, &best)) = candidates.min_by(|a, b| a.1.area.total_cmp(&b.1.area)) else { break };
            if is_blocked(&ring, vertex, best) {
                moves[vertex] = None;
                continue;
            }
            let previous = (vertex + ring.len() - 1) % ring.len();
            ring[previous] = best.meeting.unwrap_or(ring[previous]);
            ring.remove(vertex);
            moves.remove(vertex);
            for near in (0..5).map(|step| (vertex + ring.len() - 2 + step) % ring.len()) {
                moves[near] = move_at(&ring, near);
            }
        }
        if ring.len() == before {
            // Only a ring that touches itself can have every move blocked.
            ring = geo::ConvexHull::convex_hull(&geo::LineString(ring)).into_inner().0.0;
            ring.pop();
            ring.reverse();
        }
    }
    ring
}

fn move_at(ring: &[Coord], vertex: usize) -> Option<Move> {
    let [before, from, at, after] =
        [2, 1, 0, ring.len() - 1].map(|back| ring[(vertex + ring.len() - back) % ring.len()]);
    let (arriving, edge, leaving) = (from - before, at - from, after - at);
    let left_turn = edge.wedge_product(leaving);
    if left_turn >= 0.0 {
        return Some(Move { added: Triangle::new(from, at, after), area: left_turn / 2.0, meeting: None });
    }
    // The neighbours meet outside if both turns are to the right, and less than a half turn together.
    let (first_turn, both_turns) = (arriving.wedge_product(edge), arriving.wedge_product(leaving));
    (first_turn < 0.0 && both_turns < 0.0).then(|| {
        let meeting = from + arriving * (left_turn / both_turns);
        Move {
            added: Triangle::new(from, meeting, at),
            area: edge.wedge_product(meeting - from) / 2.0,
            meeting: Some(meeting),
        }
    })
}

/// Does the added triangle touch an edge that shares no vertex with it?
fn is_blocked(ring: &[Coord], vertex: usize, Move { added, area, meeting }: Move) -> bool {
    let (first, bounds) = (if meeting.is_some() { 1 } else { 2 }, geo::BoundingRect::bounding_rect(&added));
    let edge = |ahead: usize| Line::new(ring[(vertex + ahead) % ring.len()], ring[(vertex + ahead + 1) % ring.len()]);
    let touches = |edge: Line| bounds.intersects(&geo::Rect::new(edge.start, edge.end)) && added.intersects(&edge);
    area > 0.0 && (first..ring.len() - 2).map(edge).any(touches)
}

//! The parts of a shore that lie in the region, whose edge belongs to it.
//!
//! An edge is cut wherever it may cross a ring of the region, and each piece is tested at its middle. So areas that
//! overlap, or share a side, need no union.

use super::outline::Vertex;
use super::window::Window;
use crate::metric::Bounds;
use crate::primitives::edge_tree::EdgeTree;
use crate::primitives::orient::{opposite, orient};
use crate::primitives::region::Region;
use crate::primitives::segment::is_near;
use crate::{Coord, Role, Stroke, interrupt};
use foldhash::HashMap;

pub(super) struct Cutter {
    /// The rings of all areas, and an index of their edges.
    rings: Vec<Vec<Coord>>,
    edges: EdgeTree,
    /// The areas, and an index of their boxes.
    areas: Vec<Region>,
    boxes: EdgeTree,
    tolerance: f64,
}

impl Cutter {
    pub fn new(areas: Vec<Vec<Vec<Coord>>>, tolerance: f64) -> Self {
        let rings = areas.concat();
        let counts = rings.iter().map(|ring| ring.len() - 1);
        let edges = EdgeTree::new(counts, |run| Bounds::of(&rings[run.line][run.vertices()]));
        let areas: Vec<Region> = areas.into_iter().map(Region::new).collect();
        let boxes = EdgeTree::new(areas.iter().map(|_| 1), |run| areas[run.line].bounds());
        Self { rings, edges, areas, boxes, tolerance }
    }

    /// A polygon for each part in the region that closes on itself, and a line for each other part.
    pub fn strokes(&self, shore: &[Vertex], window: &Window) -> Vec<Stroke> {
        let mut parts = self.parts(shore);
        if parts.len() > 1 && parts[0].first() == parts[parts.len() - 1].last() {
            let first = parts.remove(0);
            parts.last_mut().into_iter().for_each(|last| last.extend(&first[1..]));
        }
        let mut strokes = Vec::new();
        for part in parts {
            if part.first() != part.last() {
                strokes.push(Stroke { role: Role::Line, coords: window.spelled(&part) });
                continue;
            }
            for ring in simple_rings(&part) {
                let mut coords = window.spelled(&ring);
                coords[ring.len() - 1] = coords[0];
                strokes.push(Stroke { role: Role::Shell, coords });
            }
        }
        strokes
    }

    fn parts(&self, shore: &[Vertex]) -> Vec<Vec<Vertex>> {
        let mut parts: Vec<Vec<Vertex>> = Vec::new();
        // Whether the last piece was inside, and whether its edge kept clear of the region's.
        let mut was_inside = false;
        let mut was_clear = false;
        for (index, edge) in shore.windows(2).enumerate().filter(|(_, edge)| edge[0].flat != edge[1].flat) {
            interrupt::poll(index);
            let cuts = self.cuts([edge[0].flat, edge[1].flat]);
            let is_clear = cuts.is_none();
            let mut from = edge[0];
            for to in cuts.into_iter().flatten().map(|flat| Vertex { flat, given: None }).chain([edge[1]]) {
                let is_inside =
                    if is_clear && was_clear { was_inside } else { self.holds((from.flat + to.flat) * 0.5) };
                match parts.last_mut().filter(|_| was_inside) {
                    Some(part) if is_inside => {
                        // A cut with the region on both sides of it is no vertex of the shore.
                        part.pop_if(|_| from != edge[0]);
                        part.push(to);
                    }
                    None if is_inside => parts.push(vec![from, to]),
                    _ => {}
                }
                was_inside = is_inside;
                from = to;
            }
            was_clear = is_clear;
        }
        parts
    }

    fn holds(&self, point: Coord) -> bool {
        let spot = Bounds::at(point.into()).grown(self.tolerance);
        self.boxes.any(&spot, |run| self.areas[run.line].holds(point, self.tolerance))
    }

    /// Where an edge meets the region's, in order and apart from each other and from its ends.
    /// None if it comes near none of them.
    fn cuts(&self, edge @ [from, to]: [Coord; 2]) -> Option<Vec<Coord>> {
        let bounds = Bounds::of(&edge).grown(self.tolerance);
        let mut cuts: Option<Vec<Coord>> = None;
        self.edges.meeting(&bounds, |run| {
            for side in self.rings[run.line][run.vertices()].windows(2).filter(|side| Bounds::of(side).meets(&bounds)) {
                let touches = side.iter().copied().filter(|&corner| is_near(edge, corner, self.tolerance));
                cuts.get_or_insert_default().extend(touches.chain(crossing(edge, [side[0], side[1]])));
            }
        });
        let mut cuts = cuts?;
        let distance = |a: Coord, b: Coord| (a.x - b.x).hypot(a.y - b.y);
        cuts.retain(|&cut| distance(cut, from).min(distance(cut, to)) > self.tolerance);
        cuts.sort_by(|&a, &b| distance(from, a).total_cmp(&distance(from, b)));
        cuts.dedup_by(|a, b| distance(*a, *b) <= self.tolerance);
        Some(cuts)
    }
}

/// Where an edge crosses a side of the region. It lies exactly on a side that follows an axis.
fn crossing([from, to]: [Coord; 2], [a, b]: [Coord; 2]) -> Option<Coord> {
    let [before, after] = [from, to].map(|end| orient(a, b, end));
    let point = from + (to - from) * (before / (before - after));
    let exact = Coord { x: if a.x == b.x { a.x } else { point.x }, y: if a.y == b.y { a.y } else { point.y } };
    (opposite(before, after) && opposite(orient(from, to, a), orient(from, to, b))).then_some(exact)
}

/// Parts a ring where land touches other land at a point, since no valid polygon touches itself. Jetties stay on.
fn simple_rings(ring: &[Vertex]) -> Vec<Vec<Vertex>> {
    let key = |vertex: &Vertex| [vertex.flat.x, vertex.flat.y].map(f64::to_bits);
    let mut rings = Vec::new();
    let mut open: Vec<Vertex> = Vec::new();
    // The vertices of `open` that lie on no finished jetty, and where each is in that list and in `open`.
    let mut trunk: Vec<Vertex> = Vec::new();
    let mut places: HashMap<[u64; 2], (usize, usize)> = HashMap::default();
    for (index, vertex) in ring.iter().enumerate() {
        interrupt::poll(index);
        open.push(*vertex);
        let Some(&(in_trunk, in_open)) = places.get(&key(vertex)) else {
            places.insert(key(vertex), (trunk.len(), open.len() - 1));
            trunk.push(*vertex);
            continue;
        };
        let encloses = trunk.len() - in_trunk > 2;
        trunk.drain(in_trunk + 1..).for_each(|passed| _ = places.remove(&key(&passed)));
        if encloses {
            rings.push(open.split_off(in_open));
            open.push(*vertex);
        }
    }
    // What is left is jetties alone, which start and end at the ring's first vertex.
    rings.extend(Some(open).filter(|jetties| jetties.len() > 1));
    rings
}

//! Is a point inside a polygon? Rings count by winding number, as they do for `ST_Intersects`.

use super::point::{Bounds, Point};
use super::segment::{is_near, passing};
use crate::primitives::edge_tree::EdgeTree;
use crate::primitives::orient::orient;
use geo::Coord;
use std::collections::BTreeMap;

pub(crate) struct Region {
    /// Closed rings, the shell first.
    rings: Vec<Vec<Coord>>,
    tree: EdgeTree,
    keeps_stray_holes: bool,
}

impl Region {
    pub fn new(rings: Vec<Vec<Coord>>) -> Self {
        let tree =
            EdgeTree::new(rings.iter().map(|ring| ring.len() - 1), |run| Bounds::of(&rings[run.line][run.vertices()]));
        Self { rings, tree, keeps_stray_holes: false }
    }

    /// The same, but what a hole encloses outside the shell is inside too, as after `ST_MakeValid`.
    pub fn with_stray_holes(self) -> Self {
        Self { keeps_stray_holes: true, ..self }
    }

    /// True inside the shell and outside every hole, and within `tolerance` of any ring.
    pub fn holds(&self, point: Coord, tolerance: f64) -> bool {
        self.locate(point, tolerance).unwrap_or(true)
    }

    /// True inside the shell and outside every hole, but not within `tolerance` of a ring.
    pub fn surrounds(&self, point: Coord, tolerance: f64) -> bool {
        self.locate(point, tolerance).unwrap_or(false)
    }

    pub fn bounds(&self) -> Bounds {
        self.tree.bounds()
    }

    /// Parts of a segment that lie inside, and farther than `depth` from every ring: their fractions, in order.
    /// Parts no longer than `depth` are left out, unless they are the whole.
    pub fn deep_inside(&self, [from, to]: [Coord; 2], depth: f64) -> Vec<[f64; 2]> {
        let (window, mut shallow) = (Bounds::of(&[from, to]).grown(depth), Vec::new());
        if !window.meets(&self.bounds()) {
            return shallow;
        }
        self.tree.meeting(&window, |run| {
            let edges = self.rings[run.line][run.vertices()].windows(2).filter(|edge| Bounds::of(edge).meets(&window));
            shallow.extend(edges.filter_map(|edge| passing([from, to], [edge[0], edge[1]], depth)));
        });
        shallow.sort_unstable_by(|a, b| a[0].total_cmp(&b[0]));
        let (length, mut reached, mut deep) = ((to - from).x.hypot((to - from).y), 0.0, Vec::new());
        for [first, last] in shallow.into_iter().chain([[1.0; 2]]) {
            let is_long = (first - reached) * length > depth || first - reached == 1.0;
            if is_long && self.surrounds(from + (to - from) * (0.5 * (reached + first)), 0.0) {
                deep.push([reached, first]);
            }
            reached = last.max(reached);
        }
        deep
    }

    /// Is the point inside? None within `tolerance` of a ring.
    fn locate(&self, point: Coord, tolerance: f64) -> Option<bool> {
        let spot = Bounds::at(point.into()).grown(tolerance);
        let ray = Bounds { min: spot.min, max: Point { x: f64::INFINITY, ..spot.max } };
        let (mut shell, mut holes, mut on_ring) = (0, BTreeMap::new(), false);
        self.tree.meeting(&ray, |run| {
            let winding = if run.line == 0 { &mut shell } else { holes.entry(run.line).or_insert(0) };
            for edge in self.rings[run.line][run.vertices()].windows(2) {
                let (a, b) = (edge[0], edge[1]);
                if (a.y <= point.y) != (b.y <= point.y) && (orient(a, b, point) > 0.0) == (a.y < b.y) {
                    *winding += if a.y < b.y { 1 } else { -1 };
                }
                let is_on = || orient(a, b, point) == 0.0 || (tolerance > 0.0 && is_near([a, b], point, tolerance));
                on_ring |= Bounds::around([a.into(), b.into()]).meets(&spot) && is_on();
            }
        });
        let is_in_hole = holes.values().any(|&winding| winding != 0);
        (!on_ring).then_some(if shell != 0 { !is_in_hole } else { is_in_hole && self.keeps_stray_holes })
    }
}

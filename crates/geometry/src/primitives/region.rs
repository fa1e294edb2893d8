//! Is a point inside a polygon? Rings count by winding number, as they do for `ST_Intersects`.

use super::point::{Bounds, Point};
use super::segment::is_near;
use crate::primitives::edge_tree::EdgeTree;
use crate::primitives::orient::orient;
use geo::Coord;
use std::collections::BTreeMap;

pub(crate) struct Region {
    /// Closed rings, the shell first.
    rings: Vec<Vec<Coord>>,
    tree: EdgeTree,
}

impl Region {
    pub fn new(rings: Vec<Vec<Coord>>) -> Self {
        let tree =
            EdgeTree::new(rings.iter().map(|ring| ring.len() - 1), |run| Bounds::of(&rings[run.line][run.vertices()]));
        Self { rings, tree }
    }

    /// True inside the shell and outside every hole, and within `tolerance` of any ring.
    pub fn holds(&self, point: Coord, tolerance: f64) -> bool {
        self.locate(point, tolerance).unwrap_or(true)
    }

    /// True inside the shell and outside every hole, but not within `tolerance` of a ring.
    pub fn surrounds(&self, point: Coord, tolerance: f64) -> bool {
        self.locate(point, tolerance).unwrap_or(false)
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
        (!on_ring).then(|| shell != 0 && holes.values().all(|&winding| winding == 0))
    }
}

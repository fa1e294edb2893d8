//! Checks all pockets of a shore. Every build with debug assertions does so for each, as the tests and the fuzzer do.

use super::{Diagonal, NONE, Pockets, Seaward};
use crate::primitives::orient::orient;
use geo::Coord;

impl Pockets {
    /// Panics unless the triangles tile the water between the ring `flat` and its convex hull, linked both ways.
    pub fn sanity_check(&self, flat: &[Coord]) {
        assert_eq!(self.triangles.len(), flat.len());
        assert_eq!([self.corners[0], self.corners[self.corners.len() - 1]], [0, flat.len() as u32 - 1]);
        let turn =
            |corners: [u32; 3]| orient(flat[corners[0] as usize], flat[corners[1] as usize], flat[corners[2] as usize]);
        for three in self.corners.windows(3) {
            assert!(turn([three[0], three[1], three[2]]) <= 0.0, "the hull is not convex at vertex {}", three[1]);
        }
        let (mut reached, mut pending) = (0, Vec::new());
        for (rank, ends) in self.corners.windows(2).enumerate() {
            let lid = self.lid(rank);
            assert_eq!([lid.lo, lid.hi], ends);
            assert!(matches!(self.seaward(lid.lo, lid.hi), Seaward::Open { corner } if corner == rank + 1));
            pending.push(lid);
        }
        while let Some(diagonal @ Diagonal { lo, hi, middle }) = pending.pop() {
            assert_eq!(diagonal.is_shore(), middle == NONE, "{diagonal:?} has a triangle unless it is shore");
            if diagonal.is_shore() {
                continue;
            }
            let triangle = self.triangles[middle as usize];
            assert!(lo < middle && middle < hi && [triangle.lo, triangle.hi] == [lo, hi], "{diagonal:?} is mislinked");
            assert!(turn([lo, middle, hi]) >= 0.0, "the triangle behind {diagonal:?} lies over land");
            assert!(matches!(self.seaward(lo, middle), Seaward::Ahead(bay) if bay.hi == hi));
            assert!(matches!(self.seaward(middle, hi), Seaward::Behind(corner) if corner == lo));
            reached += 1;
            pending.extend(self.landward(diagonal));
        }
        assert_eq!(reached + self.corners.len(), flat.len(), "a vertex names no triangle");
    }
}

//! Checks a whole mesh. Every build with debug assertions does so for each that it makes, as the tests and the fuzzer do.

use super::{Mesh, NONE, next, previous};
use crate::primitives::orient::orient;

impl Mesh {
    /// Panics unless the triangles tile one piece of water, whose walls and shore are linked as they lie.
    pub fn sanity_check(&self) {
        self.check_triangles();
        self.check_walls();
        let twins = &self.triangles.twins;
        let (mut is_reached, mut pending) = (vec![false; twins.len() / 3], vec![0]);
        while let Some(triangle) = pending.pop() {
            if !std::mem::replace(&mut is_reached[triangle], true) {
                let neighbours = twins[3 * triangle..][..3].iter().filter(|&&twin| twin != NONE);
                pending.extend(neighbours.map(|&twin| twin as usize / 3));
            }
        }
        assert!(is_reached.iter().all(|&is_reached| is_reached), "the mesh is in several pieces");
    }

    fn check_triangles(&self) {
        let super::Triangles { corners, twins, lap_steps } = &self.triangles;
        assert!(corners.len() % 3 == 0 && [twins.len(), lap_steps.len()] == [corners.len(); 2]);
        for (triangle, steps) in corners.chunks(3).zip(lap_steps.chunks(3)) {
            let [a, b, c] = [0, 1, 2].map(|corner| self.flat[triangle[corner] as usize]);
            assert!(orient(a, b, c) >= 0.0, "the triangle {a:?} {b:?} {c:?} is clockwise");
            assert_eq!(steps.iter().sum::<i8>(), 0, "a lap is gained round the triangle {a:?} {b:?} {c:?}");
        }
        for (edge, &twin) in (0..).zip(twins).filter(|(_, twin)| **twin != NONE) {
            assert_eq!(twins[twin as usize], edge, "twins do not match");
            assert_eq!(corners[twin as usize], corners[next(edge) as usize], "twins have different ends");
            assert_eq!(lap_steps[twin as usize], -lap_steps[edge as usize], "twins gain different laps");
        }
    }

    fn check_walls(&self) {
        let super::Triangles { corners, twins, .. } = &self.triangles;
        assert_eq!([self.points.len(), self.walls.len()], [self.flat.len(); 2]);
        for wall in (0..).zip(twins).filter(|(_, twin)| **twin == NONE).map(|(wall, _)| wall) {
            let [from, to] = [wall, next(wall)].map(|edge| corners[edge as usize] as usize);
            assert_eq!(
                [self.walls[from].leaving, self.walls[to].arriving],
                [wall; 2],
                "a vertex has two wedges of water"
            );
        }
        let mut spokes = 0;
        for (vertex, walls) in (0..).zip(&self.walls) {
            let onward =
                |&spoke: &u32| Some(twins[previous(spoke) as usize]).filter(|&to| to != NONE && to != walls.leaving);
            for spoke in std::iter::successors(Some(walls.leaving), onward) {
                assert_eq!(corners[spoke as usize], vertex, "a spoke leaves another vertex");
                spokes += 1;
            }
        }
        assert_eq!(spokes, corners.len(), "a corner is in the wedge of no vertex");
        for (index, wall) in (0..).zip(&self.shore) {
            assert!(
                self.is_on_wall(wall.vertex) && self.walls[wall.vertex as usize].shore == index,
                "shore is no wall"
            );
            assert!(wall.span.first <= wall.span.last, "a wall runs against the shore");
        }
        assert!(self.shore.is_sorted_by(|a, b| a.span.last <= b.span.first), "the shore is out of order");
    }
}

//! Fills the faces of an arrangement, and tells whether one goes round the island.

use super::arrangement::Arrangement;
use super::obstruction::Edge;
use super::triangles::{NONE, next};
use crate::interrupt;

/// Triangles with no wall between them.
pub(super) struct Face {
    pub triangles: Vec<u32>,
    pub goes_round: bool,
}

pub(super) struct Floods {
    /// For each triangle: the flood that reached it, counted from 0, and its place among that face's triangles.
    pub labels: Vec<u32>,
    pub ranks: Vec<u32>,
    /// The lap of each triangle's first corner, in its face.
    laps: Vec<i32>,
    count: u32,
}

impl Floods {
    pub fn new(arrangement: &Arrangement) -> Self {
        let triangles = arrangement.kinds.len() / 3;
        Self { labels: vec![NONE; triangles], ranks: vec![0; triangles], laps: vec![0; triangles], count: 0 }
    }

    /// The lap at the start of a half-edge.
    pub fn lap_at(&self, arrangement: &Arrangement, edge: u32) -> i32 {
        let before = &arrangement.triangles.lap_steps[(edge - edge % 3) as usize..edge as usize];
        self.laps[edge as usize / 3] + i32::from(before.iter().sum::<i8>())
    }

    /// The face round a triangle, unless an earlier flood has reached that.
    pub fn flood(&mut self, arrangement: &Arrangement, start: u32) -> Option<Face> {
        if self.labels[start as usize] != NONE {
            return None;
        }
        let (mut face, mut done) = (Face { triangles: vec![start], goes_round: false }, 0);
        self.labels[start as usize] = self.count;
        while let Some(&triangle) = face.triangles.get(done) {
            interrupt::poll(done);
            done += 1;
            for edge in (3 * triangle..3 * triangle + 3).filter(|&edge| arrangement.kinds[edge as usize] == Edge::Inner)
            {
                let twin = arrangement.triangles.twins[edge as usize];
                let mismatch = self.lap_at(arrangement, next(edge)) - self.lap_at(arrangement, twin);
                if self.labels[twin as usize / 3] == NONE {
                    (self.labels[twin as usize / 3], self.laps[twin as usize / 3]) = (self.count, mismatch);
                    self.ranks[twin as usize / 3] = face.triangles.len() as u32;
                    face.triangles.push(twin / 3);
                } else {
                    face.goes_round |= mismatch != 0;
                }
            }
        }
        self.count += 1;
        Some(face)
    }
}

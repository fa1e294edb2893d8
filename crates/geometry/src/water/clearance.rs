//! Lines on a chart, and whether a triangle is clear of them.

use crate::metric::Bounds;
use crate::primitives::edge_tree::EdgeTree;
use crate::primitives::segment::is_near;
use geo::Coord;
use std::ops::RangeInclusive;

/// What is clear lies this many tolerances away, so that no repair bends a line into it.
const CLEARANCE: f64 = 16.0;

pub(super) struct Lines<'a> {
    lines: Vec<&'a [Coord]>,
    tree: EdgeTree,
    clearance: f64,
}

impl<'a> Lines<'a> {
    pub fn new(lines: Vec<&'a [Coord]>, tolerance: f64) -> Self {
        let clearance = CLEARANCE * tolerance;
        let tree = EdgeTree::new(lines.iter().map(|line| line.len() - 1), |run| {
            Bounds::of(&lines[run.line][run.vertices()]).grown(clearance)
        });
        Self { lines, tree, clearance }
    }

    /// True only if no line comes near the box round `coords`.
    pub fn spare_box(&self, coords: &[Coord]) -> bool {
        !self.tree.any(&Bounds::of(coords), |_| true)
    }

    /// True only if no line comes near this anticlockwise triangle. If it is an ear of one simple
    /// line, `ear` is that line and the vertices that the ear spans.
    pub fn spare(&self, triangle: [Coord; 3], ear: Option<(usize, RangeInclusive<usize>)>) -> bool {
        let ([a, b, c], window) = (triangle, Bounds::of(&triangle));
        let is_right_of = |from: Coord, to: Coord, points: &[Coord]| {
            let along = to - from;
            let room = self.clearance * (along.x.abs() + along.y.abs());
            points.iter().all(|&point| along.x * (point.y - from.y) - along.y * (point.x - from.x) < -room)
        };
        let may_meet = |edge @ [from, to]: [Coord; 2]| {
            Bounds::of(&edge).grown(self.clearance).meets(&window)
                && ![(a, b), (b, c), (c, a)].into_iter().any(|side| is_right_of(side.0, side.1, &edge))
                && !is_right_of(from, to, &triangle)
                && !is_right_of(to, from, &triangle)
        };
        !self.tree.any(&window, |run| match (self.lines[run.line], &ear) {
            (line, Some((own, spanned))) if *own == run.line => run.edges.clone().any(|edge| {
                // An edge that goes on from the ear shares a corner with it, and must keep clear of the other two.
                let goes_on = |shared: Coord, far: Coord| {
                    let grazes = |&corner: &Coord| corner != shared && is_near([shared, far], corner, self.clearance);
                    may_meet([far; 2]) || triangle.iter().any(grazes)
                };
                match [edge, edge + 1].map(|vertex| spanned.contains(&vertex)) {
                    [true, true] => false,
                    [true, false] => goes_on(line[edge], line[edge + 1]),
                    [false, true] => goes_on(line[edge + 1], line[edge]),
                    [false, false] => may_meet([line[edge], line[edge + 1]]),
                }
            }),
            (line, _) => run.edges.clone().any(|edge| may_meet([line[edge], line[edge + 1]])),
        })
    }
}

//! The shore of a tile as *marks*: points that each stand for a short piece of it. They steer the sorties.
//! What a sortie watches is then measured from its path.
//!
//! ```text
//!   shore    ═══m═══╪═══m═══╪═m═╪═m═══     m  marks, each with its cell up to halfway to its neighbours
//! ```

use super::seaboard::{AIM, Seaboard};
use super::spacing::squared_gap;
use crate::error::Result;
use crate::metric::{Bounds, Metric, Point};
use crate::primitives::edge_tree::{self, EdgeTree};
use crate::water::mesh::NONE;
use crate::{Limits, Run, Runs};

pub(super) struct Mark {
    pub point: Point,
    /// The shore that it stands for.
    pub cell: Run,
    /// The length of that which a reach may hold.
    pub worth: f64,
    /// Along the shore, or NONE.
    pub neighbours: [u32; 2],
}

pub(super) struct Marks {
    /// In the order of the shores.
    pub all: Vec<Mark>,
    /// The first mark of each of the tree's lines.
    starts: Vec<usize>,
    tree: EdgeTree,
    /// A mark is seen from this far.
    pub aim: f64,
}

impl Marks {
    /// `promised` is the shore that a reach may hold.
    pub fn new<M: Metric>(seaboard: &Seaboard<M>, window: &Bounds, promised: &Runs, limits: &Limits) -> Result<Self> {
        let mut all: Vec<Mark> = Vec::new();
        let mut starts = Vec::new();
        for run in seaboard.shores.runs_in(window) {
            let trace = &seaboard.shores.traces[run.line];
            let places = seaboard.shores.places(run.line, limits)?;
            let [from, to] = [run.edges.start, run.edges.end].map(|end| trace.along(end, 0.0));
            let first = places.partition_point(|&along| along <= from) - 1;
            let last = places.partition_point(|&along| along < to).min(places.len() - 1);
            starts.push(all.len());
            for index in first..=last {
                let beside = [index.saturating_sub(1), (index + 1).min(places.len() - 1)];
                let cell = Run::on(run.line, beside.map(|other| places[index].midpoint(places[other])));
                let point = trace.point(places[index]);
                let is_known =
                    all.last().is_some_and(|known| (known.cell.shore, known.cell.to) >= (cell.shore, cell.to));
                if !is_known && Bounds::at(point).meets(&window.grown(seaboard.stride)) {
                    let worth = Runs::from_iter([cell]).intersection(promised).length();
                    all.push(Mark { point, cell, worth, neighbours: [NONE; 2] });
                }
            }
            limits.admit_vertices(all.len(), "places along the shores that sorties cross to")?;
        }
        link_neighbours(&mut all);
        let ends = starts.iter().skip(1).copied().chain([all.len()]);
        let bounds = |run: &edge_tree::Run| {
            Bounds::around(all[starts[run.line]..][run.edges.clone()].iter().map(|mark| mark.point))
        };
        let tree = EdgeTree::new(starts.iter().zip(ends).map(|(start, end)| end - start), bounds);
        Ok(Self { all, starts, tree, aim: AIM * seaboard.sight })
    }

    /// Visits each mark within `radius` of a straight piece.
    pub fn near(&self, piece: [Point; 2], radius: f64, mut visit: impl FnMut(u32)) {
        let window = Bounds::around(piece).grown(radius);
        let is_long = (piece[1] - piece[0]).norm() > 4.0 * radius;
        let may_hold = |bounds: &Bounds| {
            bounds.meets(&window)
                && (!is_long || squared_gap(piece, bounds.centre()) <= (radius + 0.5 * bounds.size().norm()).powi(2))
        };
        self.tree.passing(may_hold, |run| {
            let marks = run.edges.clone().map(|index| self.starts[run.line] + index);
            let near = marks.filter(|&mark| squared_gap(piece, self.all[mark].point) <= radius * radius);
            near.for_each(|mark| visit(mark as u32));
        });
    }

    /// In order.
    pub fn around(&self, point: Point, radius: f64) -> Vec<u32> {
        let mut marks = Vec::new();
        self.near([point; 2], radius, |mark| marks.push(mark));
        marks.sort_unstable();
        marks
    }

    pub fn cells(&self, marks: impl IntoIterator<Item = u32>) -> Runs {
        marks.into_iter().map(|mark| self.all[mark as usize].cell).collect()
    }
}

#[cfg(test)]
impl Marks {
    /// Marks that each stand for 10 m of one straight shore. None is found by its place.
    pub fn in_a_row(count: u32) -> Self {
        let mark = |index: u32| {
            let from = 10.0 * f64::from(index);
            let cell = Run::on(0, [from, from + 10.0]);
            Mark { point: Point::new(from + 5.0, 0.0, 0.0), cell, worth: 10.0, neighbours: [NONE; 2] }
        };
        let mut all: Vec<Mark> = (0..count).map(mark).collect();
        link_neighbours(&mut all);
        let tree = EdgeTree::new([0_usize; 0].into_iter(), |_: &edge_tree::Run| Bounds::at(all[0].point));
        Self { all, starts: Vec::new(), tree, aim: 0.0 }
    }
}

impl std::ops::Index<u32> for Marks {
    type Output = Mark;

    #[inline]
    fn index(&self, mark: u32) -> &Mark {
        &self.all[mark as usize]
    }
}

fn link_neighbours(all: &mut [Mark]) {
    let mut first = 0;
    for shore in all.chunk_by_mut(|a, b| a.cell.shore == b.cell.shore) {
        for later in 0..shore.len() {
            let earlier = later.checked_sub(1).unwrap_or(shore.len() - 1);
            // A ring has a mark at its start and another at its end.
            if shore[earlier].cell.to == shore[later].cell.from || shore[earlier].point == shore[later].point {
                shore[earlier].neighbours[1] = (first + later) as u32;
                shore[later].neighbours[0] = (first + earlier) as u32;
            }
        }
        first += shore.len();
    }
}

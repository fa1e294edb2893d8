//! The edges of the obstacles and the airspace inside a frame, on the island's chart.

use super::frame::Frame;
use super::hazards::Hazards;
use super::layer::Layer;
use super::obstruction::Edge;
use super::overlaps;
use crate::error::Result;
use crate::metric::{Metric, Point};
use crate::primitives::edge_tree::Run;
use crate::shore::Shore;
use crate::shore::sites::whole_lap;
use crate::{Limits, interrupt};
use geo::Coord;

#[derive(Clone, Default)]
pub(super) struct Linework {
    /// The vertices of all lines in turn.
    pub flat: Vec<Coord>,
    /// Each vertex as the user gave it. The end of a line that was cut short has none.
    pub given: Vec<Option<(Coord, Point)>>,
    /// The kind of each line, and its number of vertices.
    pub lines: Vec<(Edge, usize)>,
    /// True if nothing of the layers was left out.
    pub is_whole: bool,
}

impl Linework {
    pub fn gather<M: Metric>(shore: &Shore<M>, hazards: &Hazards, frame: &Frame, limits: &Limits) -> Result<Self> {
        let metric = &shore.metric;
        // An obstacle's edges are all walls, so those that no flight gets to can go. Which edges
        // of the airspace are walls depends on the faces between them, which must stay closed.
        let is_needed = |kind: Edge, points: &[Point]| {
            let bounds = metric.bounds(points);
            let (centre, radius) = (metric.ground(bounds.centre()), 0.5 * bounds.size().norm());
            let radius = radius + (centre - bounds.centre()).norm() + frame.stray;
            kind == Edge::Airspace || shore.cut_to_near(whole_lap(shore), centre, radius).is_some()
        };
        Self::in_frame(metric, hazards, frame, shore.ring.flat.len(), is_needed, limits)
    }

    /// Those runs of edges that are needed. The coast has this many `vertices` of its own.
    pub fn in_frame(
        metric: &impl Metric,
        hazards: &Hazards,
        frame: &Frame,
        vertices: usize,
        is_needed: impl Fn(Edge, &[Point]) -> bool,
        limits: &Limits,
    ) -> Result<Self> {
        let mut linework = Self { is_whole: true, ..Self::default() };
        let window = frame.window(metric);
        for (kind, layer) in hazards.layers() {
            let is_needed = |run: &Run| is_needed(kind, &layer.lines[run.line].points[run.vertices()]);
            let mut runs = Vec::new();
            layer.edges.meeting(&window, |run| runs.extend(is_needed(run).then(|| run.clone())));
            interrupt::sort_by(&mut runs, |a, b| (a.line, a.edges.start).cmp(&(b.line, b.edges.start)));
            let edges: usize = runs.iter().map(|run| run.edges.len()).sum();
            limits.admit_vertices(vertices + linework.flat.len() + edges, "vertices in the coast and its layers")?;
            linework.is_whole &= layer.is_whole && edges == layer.edges.edge_count();
            let first_line = linework.lines.len();
            linework.add(metric, frame, kind, layer, &runs);
            if layer.exposure(metric).has_crowd() {
                linework.chain_overlaps(first_line, kind, frame.tolerance);
            }
        }
        Ok(linework)
    }

    pub fn each_line(&self) -> impl Iterator<Item = &[Coord]> {
        let mut rest = &self.flat[..];
        self.lines.iter().filter_map(move |line| rest.split_off(..line.1))
    }

    /// Draws the lines from `first_line` on, which are all of one `kind`, with a chain for edges that overlap.
    fn chain_overlaps(&mut self, first_line: usize, kind: Edge, tolerance: f64) {
        let ranges = self.lines.iter().scan(0, |end, line| {
            *end += line.1;
            Some(*end - line.1..*end)
        });
        let ranges: Vec<_> = ranges.skip(first_line).collect();
        let Some(lines) = overlaps::chained(&self.flat, &ranges, tolerance) else { return };
        let first_vertex = ranges[0].start;
        let flat = self.flat.split_off(first_vertex);
        let given = self.given.split_off(first_vertex);
        self.lines.truncate(first_line);
        for line in lines {
            self.flat.extend(line.iter().map(|vertex| flat[vertex - first_vertex]));
            self.given.extend(line.iter().map(|vertex| given[vertex - first_vertex]));
            self.lines.push((kind, line.len()));
        }
    }

    fn add(&mut self, metric: &impl Metric, frame: &Frame, kind: Edge, layer: &Layer, runs: &[Run]) {
        // The vertex of the layer at which the last line ends.
        let (mut end, exposure) = (None, layer.exposure(metric));
        for run in runs {
            interrupt::check();
            let line = &layer.lines[run.line];
            for (edge, fractions) in exposure.of(run) {
                let ends = fractions.map(|at| metric.between(line.points[edge], line.points[edge + 1], at));
                let cuts = frame.clip(ends);
                self.is_whole &= cuts == Some([None; 2]);
                let Some(cuts) = cuts else { continue };
                let is_given = [0, 1].map(|side| cuts[side].is_none() && fractions[side] == side as f64);
                let goes_on = is_given[0] && end == Some((run.line, edge));
                if !goes_on {
                    self.lines.push((kind, 0));
                }
                let last = self.lines.len() - 1;
                for side in usize::from(goes_on)..2 {
                    self.flat.push(cuts[side].unwrap_or_else(|| frame.chart.flatten(ends[side])));
                    self.given.push(is_given[side].then(|| (line.coords[edge + side], ends[side])));
                    self.lines[last].1 += 1;
                }
                end = is_given[1].then_some((run.line, edge + 1));
            }
        }
    }
}

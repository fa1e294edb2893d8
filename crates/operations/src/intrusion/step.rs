//! A flight as steps that are short enough to be measured on a flat chart.

use super::spans::Span;
use super::surface::{Chart, Surface, Window};
use minstation_geometry::metric::Point;
use minstation_geometry::{Coord, Ground, interrupt};

/// On the spheroid a step is at most this share of the radius: 3 km on Earth.
const LONGEST: f64 = 1.0 / 2048.0;

pub struct Step {
    pub surface: Surface,
    /// The positions of its ends.
    pub span: Span,
    pub window: Window,
    pub chart: Chart,
    /// On the chart. They are one place if the step is vertical.
    pub ends: [Coord; 2],
}

impl Step {
    pub fn along(surface: Surface, path: &[Coord]) -> impl Iterator<Item = Self> {
        path.windows(2).enumerate().flat_map(move |(index, edge)| {
            let [from, to] = [edge[0], edge[1]].map(|end| surface.point(end));
            let count = match surface.0 {
                Ground::Plane => 1.0,
                Ground::Spheroid(spheroid) => ((to - from).norm() / (LONGEST * spheroid.radius())).ceil().max(1.0),
            };
            (0..count as usize).map(move |piece| {
                interrupt::poll(index + piece);
                let shares = [piece, piece + 1].map(|end| end as f64 / count);
                let ends = shares.map(|share| surface.between(from, to, share));
                Self::new(surface, shares.map(|share| index as f64 + share), ends)
            })
        })
    }

    fn new(surface: Surface, span: Span, ends: [Point; 2]) -> Self {
        let chart = surface.chart(surface.between(ends[0], ends[1], 0.5));
        let window = surface.round_edge(ends.map(|end| surface.key(surface.coord(end))));
        Self { surface, span, window, chart, ends: chart.flat_edge(ends).unwrap_or_default() }
    }

    /// On the chart.
    pub fn at(&self, share: f64) -> Coord {
        self.ends[0] + (self.ends[1] - self.ends[0]) * share
    }

    pub fn lifted(&self, at: Coord) -> Point {
        self.surface.lifted(&self.chart, at)
    }

    /// From shares of the step to positions of the flight. The ends are exact, so that spans of two steps touch.
    pub fn positions(&self, spans: impl IntoIterator<Item = Span>) -> impl Iterator<Item = Span> {
        let [from, to] = self.span;
        spans.into_iter().map(move |span| span.map(|share| if share == 1.0 { to } else { from + (to - from) * share }))
    }

    /// From positions of the flight to shares of the step.
    pub fn shares(&self, spans: Vec<Span>) -> Vec<Span> {
        let [from, to] = self.span;
        spans.into_iter().map(|span| span.map(|position| (position - from) / (to - from))).collect()
    }
}

//! Lines as path data, at one level of detail for the whole drawing.

use crate::map::layers::Shape;
use crate::map::thinning::{thin, write_line};
use crate::report::markup::Markup;
use geo::{Coord, Rect};
use minstation_geometry::interrupt;
use std::cell::Cell;

/// Outside the frame, the gap is at least this share of the distance from it.
const FADING: f64 = 0.004;
/// A browser draws a path whole if any of it shows, so a path is closed after this many bytes.
const PATH_BYTES: usize = 6000;

pub(super) struct Pen {
    frame: Rect,
    /// Vertices nearer than this are drawn as one.
    gap: f64,
    spent: Cell<usize>,
}

impl Pen {
    pub fn new(frame: Rect, gap: f64) -> Self {
        Self { frame, gap, spent: Cell::new(0) }
    }

    /// The bytes of all the path data so far.
    pub fn spent(&self) -> usize {
        self.spent.get()
    }

    fn write(&self, data: &mut String, line: &[Coord], coarseness: f64) {
        interrupt::check();
        let before = data.len();
        write_line(data, &thin(line, self.frame, coarseness * self.gap, FADING), 1.0);
        self.spent.set(self.spent() + data.len() - before);
    }

    /// Path elements for lines, or for rings that have no holes. Specks are left out.
    pub fn paths(&self, lines: impl IntoIterator<Item = Vec<Coord>>, coarseness: f64) -> Markup {
        let mut paths = vec![String::new()];
        for line in lines {
            let last = paths.len() - 1;
            self.write(&mut paths[last], &line, coarseness);
            paths.extend((paths[last].len() > PATH_BYTES).then(String::new));
        }
        paths.iter().filter(|data| !data.is_empty()).map(|data| markup!(r#"<path d="{}"/>"#, data)).collect()
    }

    /// The data of one path. A speck is a dot, so that it can still be found.
    pub fn data(&self, lines: &[Vec<Coord>]) -> String {
        let mut data = String::new();
        lines.iter().for_each(|line| self.write(&mut data, line, 1.0));
        match lines.iter().flatten().next() {
            Some(at) if data.is_empty() => dot(*at),
            _ => data,
        }
    }

    /// Path elements for polygons. Those that overlap show as their union.
    pub fn areas(&self, shapes: &[Shape]) -> Markup {
        let area = |rings: &Shape| {
            let mut data = String::new();
            rings.iter().for_each(|ring| self.write(&mut data, ring, 1.0));
            let rule = (rings.len() > 1).then(|| markup!(r#" fill-rule="evenodd""#));
            (!data.is_empty()).then(|| markup!(r#"<path{} d="{}"/>"#, rule, data))
        };
        shapes.iter().filter_map(area).collect()
    }
}

pub(super) fn dot(at: Coord) -> String {
    format!("M{:.0} {:.0}h.1", at.x, at.y)
}

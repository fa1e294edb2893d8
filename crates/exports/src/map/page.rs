//! The frame of a map, and where things fall in it.

use geo::{Coord, Rect};
use minstation_geometry::metric::Bounds;
use minstation_geometry::{PartKind, Plan};

/// The least and greatest height of the drawing, as shares of its width.
const HEIGHTS: (f64, f64) = (0.3, 1.25);
const MARGIN: f64 = 36.0;

/// A section may be a speck on its continent, so there the route alone sets the frame.
pub(super) fn is_section(plan: &Plan) -> bool {
    !plan.parts.is_empty() && plan.parts.iter().all(|part| part.kind == PartKind::Section)
}

pub(super) fn framed<'a>(plan: &Plan, shores: &'a [Vec<Coord>]) -> &'a [Vec<Coord>] {
    if is_section(plan) { &[] } else { shores }
}

/// The box of some lines, or a point if there are none.
pub(crate) fn bounds<'a>(lines: impl Iterator<Item = &'a Vec<Coord>>) -> Bounds {
    let bounds = Bounds::around(lines.flatten().map(|&point| point.into()));
    if bounds.size().x < 0.0 { Bounds::at(Coord::zero().into()) } else { bounds }
}

/// A box in a projected plan's own coordinates that holds all that its map shows, wherever north is.
pub fn surroundings(plan: &Plan, shores: &[Vec<Coord>]) -> Rect {
    let subject = bounds(plan.hulls().iter().chain(framed(plan, shores)));
    let extent = subject.size().x.max(subject.size().y);
    let Bounds { min, max } = subject.grown(if extent > 0.0 { extent } else { 1e4 });
    Rect::new((min.x, min.y), (max.x, max.y))
}

/// Where the projected plane lies on the page.
pub(crate) struct Page {
    pub frame: Rect,
    centre: Coord,
    pub pixels_per_unit: f64,
}

impl Page {
    pub fn fitting(subject: Bounds, width: f64) -> Self {
        let (size, inner) = (subject.size(), width - 2.0 * MARGIN);
        let extent = size.x.max(size.y / HEIGHTS.1);
        let pixels_per_unit = if extent > 1e-100 { inner / extent } else { 1.0 };
        let height = (size.y * pixels_per_unit).max(HEIGHTS.0 * inner).round() + 2.0 * MARGIN;
        Self {
            frame: Rect::new((0.0, 0.0), (width, height)),
            centre: Coord { x: subject.centre().x, y: subject.centre().y },
            pixels_per_unit,
        }
    }

    /// A round length on the ground for a scale bar.
    pub fn scale_length(&self) -> f64 {
        let most = 0.2 * self.frame.width() / self.pixels_per_unit;
        let power = 10_f64.powf(most.log10().floor());
        [5.0, 2.0].map(|digit| digit * power).into_iter().find(|&length| length <= most).unwrap_or(power)
    }

    /// The same picture in pixels that are `factor` times as fine, with `bleed` of those more round it.
    pub fn finer(&self, factor: f64, bleed: f64) -> Self {
        let bleed = Coord { x: bleed, y: bleed };
        Self {
            frame: Rect::new(self.frame.min() * factor - bleed, self.frame.max() * factor + bleed),
            centre: self.centre,
            pixels_per_unit: self.pixels_per_unit * factor,
        }
    }

    pub fn place(&self, point: Coord) -> Coord {
        let offset = (point - self.centre) * self.pixels_per_unit;
        self.frame.center() + Coord { x: offset.x, y: -offset.y }
    }

    /// The point that has this place.
    pub fn point_at(&self, place: Coord) -> Coord {
        let offset = (place - self.frame.center()) / self.pixels_per_unit;
        self.centre + Coord { x: offset.x, y: -offset.y }
    }
}

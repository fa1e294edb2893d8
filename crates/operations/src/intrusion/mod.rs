//! Where a flight is inside a zone or its margin, from the zone's bottom up, or outside the airspace.
//!
//! Whole edges are held against whole edges, so a zone between two waypoints is found however thin it is.
//! On the spheroid all edges are arcs, as they are in a plan.
//!
//! A legal flight skirts zones, and its waypoints stray from it a little. So a flight only *grazes* a zone, and is not
//! reported, if moving it by the slack would set it free. That never holds for one that passes through.
//!
//! ```text
//!        ______                  |  |                  _____ _____
//!       / zone \                 |  |                 |  A  |  B  |
//!      /        \          ------|--|----->           |     ^     |
//!   ---\--------/--->            |  |                 |_____|_____|
//!       '------'                 |  |                       |
//!     grazes, by under     passes through, though     passes through,
//!        the slack          it is never deep in        along a seam
//! ```
//!
//! ```
//! use minstation_geometry::{Coord, Figure, Ground, Role, Stroke};
//! use minstation_operations::{Bottom, Elevations, Volumes};
//!
//! let ring = [(40.0, 0.0), (60.0, 0.0), (60.0, 20.0), (40.0, 20.0), (40.0, 0.0)].map(Coord::from);
//! let zone = Figure { strokes: vec![Stroke { role: Role::Shell, coords: ring.into() }], ..Figure::default() };
//! let volumes = Volumes::new(Ground::Plane, [(&zone, Bottom::Surface)], None, 0.0, 1.0);
//! let east_at = |y| volumes.intrusions(&[(0.0, y).into(), (100.0, y).into()], &Elevations::default());
//! assert!(east_at(0.5).is_empty());
//! assert_eq!(east_at(1.5)[&0][0].map(|position| (100.0 * position).round()), [40.0, 60.0]);
//! ```

mod airspace;
mod boundary;
mod corridor;
mod elevations;
mod part;
mod spans;
mod step;
mod surface;
#[cfg(test)]
mod tests;

pub use elevations::{Bottom, Elevation, Elevations};
pub use part::intrusion;
pub use spans::Span;
pub(crate) use surface::Surface;

use boundary::Boundary;
use corridor::{Corridor, Obstacle};
use minstation_geometry::{Coord, Figure, Ground, interrupt};
use rstar::RTree;
use spans::{append, merged, overlapping};
use std::cell::OnceCell;
use std::collections::BTreeMap;
use step::Step;
use surface::{Boxed, Window, boxed};

/// The metres by which a mission may graze a zone: the usual tolerance of its waypoints, and their rounding.
pub const SLACK: f64 = 1.02;
/// An edge is this share of the slack thick, so that a line can be met, and a seam is closed.
const HAIR: f64 = 1.0 / 1024.0;

/// For each zone, by its place in the list, the spans of a flight that are in it.
pub type Intrusions = BTreeMap<usize, Vec<Span>>;

struct Volume<'a> {
    figure: &'a Figure,
    bottom: Bottom,
    is_airspace: bool,
    /// Most zones are far from every flight, and never need theirs.
    boundary: OnceCell<Boundary>,
}

/// Zones that flights are held against.
pub struct Volumes<'a> {
    surface: Surface,
    volumes: Vec<Volume<'a>>,
    boxes: RTree<Boxed>,
    margin: f64,
    slack: f64,
}

impl<'a> Volumes<'a> {
    /// What is outside `airspace` counts as one more zone, after the last. `margin` and `slack` are lengths to the
    /// side, and `slack` is positive. All coordinates name places on `ground`.
    pub fn new(
        ground: Ground,
        zones: impl IntoIterator<Item = (&'a Figure, Bottom)>,
        airspace: Option<&'a Figure>,
        margin: f64,
        slack: f64,
    ) -> Self {
        let surface = Surface(ground);
        let volume = |figure, bottom, is_airspace| Volume { figure, bottom, is_airspace, boundary: OnceCell::new() };
        let zones = zones.into_iter().map(|(figure, bottom)| volume(figure, bottom, false));
        let volumes: Vec<_> = zones.chain(airspace.map(|figure| volume(figure, Bottom::Surface, true))).collect();
        let bounds = |(number, volume): (usize, &Volume)| {
            interrupt::poll(number);
            let window = if volume.is_airspace { surface.everywhere() } else { surface.round_figure(volume.figure)? };
            Some(boxed(window, number))
        };
        let boxes = RTree::bulk_load(volumes.iter().enumerate().filter_map(bounds).collect());
        Self { surface, volumes, boxes, margin, slack }
    }

    /// Each span that is reported is whole: it has the parts that only graze, too.
    pub fn intrusions(&self, path: &[Coord], elevations: &Elevations) -> Intrusions {
        let hair = HAIR * self.slack;
        let thickness = self.margin.max(hair);
        let steps = || Step::along(self.surface, path);
        let mut inside = Intrusions::new();
        let mut deep = Intrusions::new();
        // A margin is a wide band, which nothing passes through without going deep.
        let core = Some(self.margin - self.slack).filter(|&core| core >= hair);
        for step in steps() {
            for obstacle in self.obstacles(&step, elevations, thickness) {
                let add = |found: &mut Intrusions, radius| {
                    let spans = obstacle.covered(&step, radius);
                    if !spans.is_empty() {
                        append(found.entry(obstacle.number).or_default(), step.positions(spans));
                    }
                };
                add(&mut inside, thickness);
                if let Some(core) = core {
                    add(&mut deep, core);
                }
            }
        }
        if core.is_some() || inside.is_empty() {
            for (number, spans) in &mut inside {
                let deep = deep.remove(number).unwrap_or_default();
                spans.retain(|&span| !overlapping(&deep, span).is_empty());
            }
        } else {
            let mut corridor = Corridor::new(thickness, self.slack);
            steps().for_each(|step| corridor.follow(&step, &self.obstacles(&step, elevations, thickness + self.slack)));
            let barred = corridor.barred(&merged(inside.values().flatten().copied().collect()));
            inside.values_mut().for_each(|spans| spans.retain(|&span| !overlapping(&barred, span).is_empty()));
        }
        inside.retain(|_, spans| !spans.is_empty());
        inside
    }

    /// The zones that `step` is high enough for and may be in, each with its edges within `reach`.
    fn obstacles(&self, step: &Step, elevations: &Elevations, reach: f64) -> Vec<Obstacle<'_>> {
        let window = self.surface.widened(step.window, reach);
        let obstacle = |number: usize| {
            let volume = &self.volumes[number];
            let reached = step.shares(elevations.spans_above(volume.bottom, step.span));
            (!reached.is_empty()).then(|| Obstacle::new(number, self.boundary(volume), reached, step, window, reach))
        };
        self.surface.meeting(&self.boxes, window).into_iter().filter_map(obstacle).collect()
    }

    fn boundary<'v>(&self, volume: &'v Volume) -> &'v Boundary {
        volume.boundary.get_or_init(|| Boundary::new(self.surface, volume.figure, volume.is_airspace, self.slack))
    }

    /// How many of the two kinds there are: zones, and an airspace.
    pub(crate) fn kinds(&self) -> usize {
        let ends = [self.volumes.first(), self.volumes.last()].map(|end| end.map(|volume| volume.is_airspace));
        usize::from(ends[0] == Some(false)) + usize::from(ends[1] == Some(true))
    }

    /// Places such that a line through each crosses every ring, line and point in the box round `path`, of the
    /// zones whose bottom `is_reached`.
    /// None if no such zone is near.
    pub(crate) fn landmarks(&self, path: &[Coord], is_reached: impl Fn(Bottom) -> bool) -> Option<Vec<Coord>> {
        let window: Window = self.surface.widened(self.surface.round_line(path)?, self.margin);
        let near = self.surface.meeting(&self.boxes, window).into_iter().map(|number| &self.volumes[number]);
        let near: Vec<_> = near.filter(|volume| is_reached(volume.bottom)).collect();
        let marks = near.iter().flat_map(|volume| self.boundary(volume).landmarks(window));
        (!near.is_empty()).then(|| marks.collect())
    }
}

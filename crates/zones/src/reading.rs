//! What the readers of all formats share: the zones so far, the doubts about them, and the limits.

use crate::doubt::{Doubt, Doubts, Excerpt};
use crate::outline::{self, Fault, Shape, Vertices};
use crate::{Height, MAX_BYTES, Period, Zone, heights, times};
use geo::BoundingRect;
use minstation_geometry::metric::Bounds;
use minstation_geometry::{Error, Limits, Result, Term, interrupt, wording};
use std::fmt;

/// What a zone says of all its volumes, and where it stands in the file.
#[derive(Default)]
pub(crate) struct Heading {
    pub id: Option<String>,
    pub name: Option<String>,
    pub restriction: String,
    /// None at all is a permanent zone.
    pub during: Vec<Period>,
    /// From 1.
    pub line: usize,
    /// Its place among the zones, from 1, in a format that may have them all on one line.
    pub number: Option<usize>,
}

impl fmt::Display for Heading {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match (&self.name, &self.id) {
            (Some(name), Some(id)) if name != id => write!(f, "zone {} (id {}, ", Excerpt(name), Excerpt(id))?,
            (Some(name), _) | (None, Some(name)) => write!(f, "zone {} (", Excerpt(name))?,
            (None, None) => f.write_str("a zone with no name (")?,
        }
        if let Some(number) = self.number {
            write!(f, "number {number}, ")?;
        }
        write!(f, "line {})", self.line)
    }
}

/// A name or an id. No host can hold a NUL in its text.
pub(crate) fn label(text: &str) -> Option<String> {
    Some(text.trim().replace('\0', "\u{fffd}")).filter(|text| !text.is_empty())
}

/// An outline between two heights.
pub(crate) struct Volume {
    pub shape: Shape,
    pub bottom: Height,
    pub top: Height,
}

pub(crate) struct Reading<'a> {
    pub zones: Vec<Zone>,
    pub vertices: Vertices,
    limits: &'a Limits,
    is_far: &'a dyn Fn(Bounds) -> bool,
    /// The bytes that the zones take beside their vertices. Each volume repeats its zone's name and times.
    bytes: usize,
    pub doubts: Vec<Doubt>,
    doubts_met: usize,
}

impl<'a> Reading<'a> {
    pub fn new(limits: &'a Limits, vertices: Vertices, is_far: &'a dyn Fn(Bounds) -> bool) -> Self {
        Self { zones: Vec::new(), vertices, limits, is_far, bytes: 0, doubts: Vec::new(), doubts_met: 0 }
    }

    /// Adds a zone, or makes an error of the fault that kept its volumes from being read.
    pub fn add(
        &mut self,
        mut heading: Heading,
        volumes: outline::Result<Vec<Volume>>,
        mut doubts: Doubts,
    ) -> Result<()> {
        heading.during = times::merged(std::mem::take(&mut heading.during));
        let volumes = volumes.map_err(|fault| self.refusal(&heading, fault))?;
        if self.vertices.only_counts {
            return Ok(());
        }
        if volumes.is_empty() {
            return Err(self.refusal(&heading, Fault::missing()));
        }
        for Volume { shape, bottom, top } in volumes {
            interrupt::check();
            self.admit_copy(&heading)?;
            let (bottom, top) = heights::in_order(bottom, top, &mut doubts);
            let area = shape.area(&mut self.vertices, &mut doubts).map_err(|fault| self.refusal(&heading, fault))?;
            let far = area.bounding_rect().filter(|own| (self.is_far)(Bounds::of(&[own.min(), own.max()])));
            let area = far.map_or(area, |own| own.to_polygon().into());
            let (id, name, restriction) = (heading.id.clone(), heading.name.clone(), heading.restriction.clone());
            self.zones.push(Zone { id, name, restriction, bottom, top, during: heading.during.clone(), area });
        }
        for clause in doubts.0 {
            self.doubts_met += 1;
            if self.doubts_met <= Doubt::MAX {
                self.doubts.push(Doubt { message: format!("{heading}: {clause}") });
            } else if self.doubts_met == Doubt::MAX + 1 {
                self.doubts.push(Doubt { message: format!("from {heading} on, more is in doubt than is listed") });
            }
        }
        Ok(())
    }

    fn admit_copy(&mut self, heading: &Heading) -> Result<()> {
        let labels: usize = [&heading.id, &heading.name].into_iter().flatten().map(String::len).sum();
        self.bytes += size_of::<Zone>() + labels + heading.restriction.len() + size_of_val(&heading.during[..]);
        if self.bytes <= MAX_BYTES {
            return Ok(());
        }
        Err(Error::limit(
            format!("at {heading}, the names and times of the volumes pass the limit of {} MiB", MAX_BYTES >> 20),
            "Split the document into smaller files.",
        ))
    }

    fn refusal(&self, heading: &Heading, fault: Fault) -> Error {
        match fault {
            Fault::Unreadable(cause) => Error::invalid(
                format!("the outline of {heading} cannot be read: {cause}"),
                "Mend that zone in the file, or ask its publisher. No zone is left out, since a flight could then cross it.",
            ),
            Fault::TooManyVertices => Error::limit(
                wording![
                    format!("at {heading}, the zones have more vertices than "),
                    Term::MaxVertices,
                    format!(" ({})", self.limits.max_vertices)
                ],
                wording!["Split the document into smaller files, or ", Term::RaiseMaxVertices, "."],
            ),
        }
    }
}

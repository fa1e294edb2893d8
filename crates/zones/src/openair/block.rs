//! The records of one zone.

use super::{Record, values};
use crate::doubt::{Doubts, Excerpt};
use crate::heights::{self, Limit};
use crate::outline::{self, Arc, Border, Centre, Fault, Shape, Vertices};
use crate::reading::{Heading, Reading, Volume, label};
use crate::{Height, Period};
use geo::Coord;
use minstation_geometry::Result;

/// What `V` records set.
#[derive(Clone, Copy, Default)]
struct Variables {
    centre: Option<Coord>,
    /// Of an airway, in metres.
    width: Option<f64>,
    is_anticlockwise: bool,
}

#[derive(Default)]
pub(super) struct Block<'a> {
    heading: Heading,
    class: Option<&'a str>,
    kind: Option<&'a str>,
    bottom: Option<Height>,
    top: Option<Height>,
    /// A `TO` or `TC` record draws a lake or a road for a background map, which is no zone.
    is_terrain: bool,
    variables: Variables,
    /// Those of the zones before, which some files rely on.
    inherited: Variables,
    has_drawn: bool,
    shape: Shape,
    border: Border,
    airway: Vec<Coord>,
    /// The first one. It is reported at the end of the block, when the name is known.
    fault: Option<Fault>,
    doubts: Doubts,
}

impl<'a> Block<'a> {
    /// The next block, if `record` starts one. `AC` should, but a file may put the name first, or leave `AC` out.
    pub fn successor(&self, record: Record) -> Option<Self> {
        let is_over = self.has_drawn || self.is_terrain;
        let starts = match &record.keyword {
            b"AC" => is_over || self.class.is_some(),
            b"TO" | b"TC" => record.text.starts_with('T') && record.text[1..].starts_with(['O', 'C']),
            b"AN" => self.is_terrain || (is_over && self.heading.name.is_some()),
            b"AL" => self.is_terrain || (is_over && self.bottom.is_some()),
            b"AH" => self.is_terrain || (is_over && self.top.is_some()),
            _ => false,
        };
        let Variables { centre, width, .. } = self.variables;
        let (centre, width) = (centre.or(self.inherited.centre), width.or(self.inherited.width));
        let inherited = Variables { centre, width, is_anticlockwise: false };
        starts.then(|| Self { inherited, is_terrain: record.keyword[0] == b'T', ..Self::default() })
    }

    pub fn take(&mut self, record: Record<'a>, vertices: &mut Vertices) {
        if self.is_terrain {
            return;
        }
        if self.heading.line == 0 && matches!(record.keyword[0], b'A' | b'D' | b'V') {
            self.heading.line = record.line;
        }
        match &record.keyword {
            b"AC" => self.class = Some(record.value),
            b"AY" => self.kind = Some(record.value),
            b"AN" => self.heading.name = label(record.value),
            b"AI" => self.heading.id = label(record.value),
            b"AL" => self.bottom = Some(self.limit(Limit::Bottom, self.bottom, record.value)),
            b"AH" => self.top = Some(self.limit(Limit::Top, self.top, record.value)),
            b"AA" => {
                let (start, end) = record.value.split_once('/').unwrap_or((record.value, ""));
                self.heading.during.push(Period::between(start, end, &mut self.doubts));
            }
            // Labels, frequencies, pens and brushes.
            [b'A', _] | b"SP" | b"SB" => {}
            _ if self.fault.is_some() => {}
            _ => {
                self.fault = self.draw(record, vertices).err().map(|fault| match fault {
                    Fault::Unreadable(cause) => {
                        Fault::Unreadable(format!("line {}, {}, {cause}", record.line, Excerpt(record.text)))
                    }
                    fault => fault,
                });
                self.has_drawn |= self.fault.is_some();
            }
        }
    }

    fn limit(&mut self, limit: Limit, earlier: Option<Height>, text: &str) -> Height {
        let height = limit.or_widest(heights::in_words(text), text, &mut self.doubts);
        if earlier.is_none_or(|earlier| earlier == height) {
            return height;
        }
        self.doubts.add(format!("it gives its {} twice, so neither is used", limit.name()));
        limit.widest()
    }

    fn draw(&mut self, record: Record, vertices: &mut Vertices) -> outline::Result<()> {
        let (value, is_clockwise) = (record.value, !self.variables.is_anticlockwise);
        match &record.keyword {
            b"V " => return self.assign(value),
            b"DP" => self.border.add_point(point(value)?, vertices)?,
            b"DC" => {
                let radius = values::distance(value).ok_or_else(|| unreadable("is no radius"))?;
                let centre = self.centre()?;
                self.shape.add_corridor(vec![centre], radius, vertices)?;
            }
            b"DA" => {
                let (radius, bearings) =
                    values::arc(value).ok_or_else(|| unreadable("is not a radius and two bearings"))?;
                let arc = Arc::between_bearings(Centre::new(self.centre()?), radius, bearings, is_clockwise)?;
                self.border.add_arc(arc, vertices)?;
            }
            b"DB" => {
                let ends = values::points(value).ok_or_else(|| unreadable("is not two positions"))?;
                let arc = Arc::between_points(Centre::new(self.centre()?), ends, is_clockwise)?;
                // Rounding to whole seconds moves a point by up to 40 m, which is no cause for doubt.
                let (lesser, greater) = arc.radii();
                if greater - lesser > 100.0 + 0.05 * greater {
                    self.doubts.add(format!(
                        "an arc's ends are {lesser:.0} and {greater:.0} m from its centre, so it has the radius that covers more"
                    ));
                }
                self.border.add_arc(arc, vertices)?;
            }
            b"DY" => {
                vertices.take(1)?;
                self.airway.push(point(value)?);
            }
            [b'D', _] if value.contains(|c: char| c.is_ascii_digit()) => return Err(unreadable("is no known record")),
            _ if values::holds_position(record.text) && self.heading.line > 0 => {
                return Err(unreadable("is no known record"));
            }
            _ => return Ok(()),
        }
        self.has_drawn = true;
        Ok(())
    }

    fn assign(&mut self, assignment: &str) -> outline::Result<()> {
        let (name, value) = assignment.split_at_checked(1).unwrap_or_default();
        let value = value.trim_start_matches(|c: char| c == '=' || c.is_whitespace());
        match (name, value) {
            ("X" | "x", _) => self.variables.centre = Some(point(value)?),
            ("D" | "d", "+" | "-") => self.variables.is_anticlockwise = value == "-",
            ("D" | "d", _) => return Err(unreadable("is no direction")),
            ("W" | "w", _) => {
                let width = values::distance(value).ok_or_else(|| unreadable("is no width"))?;
                // The points so far have one width, which must be the greatest that any of them was given.
                let earlier = self.variables.width.filter(|_| !self.airway.is_empty());
                self.variables.width = Some(earlier.map_or(width, |earlier| earlier.max(width)));
            }
            _ if values::holds_position(assignment) => return Err(unreadable("sets no known variable")),
            _ => {}
        }
        Ok(())
    }

    fn centre(&mut self) -> outline::Result<Coord> {
        if self.variables.centre.is_none() {
            self.doubts.add("it gives no centre, so it has that of the zone before it");
        }
        self.variables.centre.or(self.inherited.centre).ok_or_else(|| unreadable("has no centre in a V X= before it"))
    }

    pub fn finish(mut self, reading: &mut Reading) -> Result<()> {
        // A class alone only sets a style.
        if !self.has_drawn && self.heading.name.is_none() && self.bottom.or(self.top).is_none() {
            return Ok(());
        }
        let stated = [self.kind, self.class].into_iter().flatten().filter_map(label);
        let restriction = stated.map(|word| word.to_uppercase()).find(|word| word != "NONE");
        self.heading.restriction = restriction.unwrap_or("UNC".into());
        let (bottom, top) = (self.bottom.unwrap_or(Height::GROUND), self.top.unwrap_or(Height::UNLIMITED));
        let volumes = self.outline(&mut reading.vertices).map(|shape| vec![Volume { shape, bottom, top }]);
        reading.add(self.heading, volumes, self.doubts)
    }

    fn outline(&mut self, vertices: &mut Vertices) -> outline::Result<Shape> {
        self.fault.take().map_or(Ok(()), Err)?;
        let mut shape = std::mem::take(&mut self.shape);
        std::mem::take(&mut self.border).add_to(&mut shape, vertices)?;
        if !self.airway.is_empty() {
            let width = self.variables.width.or(self.inherited.width);
            let width = width.ok_or_else(|| unreadable("an airway has no width in a V W="))?;
            shape.add_corridor(std::mem::take(&mut self.airway), width / 2.0, vertices)?;
        }
        Ok(shape)
    }
}

fn point(text: &str) -> outline::Result<Coord> {
    values::point(text).ok_or_else(|| unreadable("is no position"))
}

fn unreadable(cause: &str) -> Fault {
    Fault::Unreadable(cause.into())
}

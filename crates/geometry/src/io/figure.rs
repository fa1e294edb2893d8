//! Any geometry, flattened into points and strokes, and its reader from EWKB.

use crate::error::{Error, Place, Result};
use crate::wording::Term;
use crate::{Limits, interrupt};
use foldhash::HashMap;
use geo::Coord;
use geozero::error::{GeozeroError, Result as Step};
use geozero::{GeomProcessor, wkb};

/// The depth that PostGIS's own WKB reader allows. The reader recurses, so there must be one.
const MAX_NESTING: usize = 200;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Role {
    Line,
    /// The first ring of a polygon.
    Shell,
    /// A further ring of the polygon whose shell came last.
    Hole,
}

/// A line or a ring, with at least one coordinate. A ring ends where it starts.
#[derive(Clone, Debug, PartialEq)]
pub struct Stroke {
    pub role: Role,
    pub coords: Vec<Coord>,
}

#[derive(Clone, Debug, Default, PartialEq)]
pub struct Figure {
    pub srid: i32,
    pub points: Vec<Coord>,
    pub strokes: Vec<Stroke>,
}

impl Figure {
    /// Reads linear EWKB. Z and M are dropped. Any bytes give a figure or an error.
    pub fn from_ewkb(bytes: &[u8], limits: &Limits) -> Result<Self> {
        let mut reader = Reader {
            figure: Self::default(),
            limits,
            bytes: bytes.len(),
            vertices: 0,
            depth: 0,
            next_role: Role::Line,
            stroke: Vec::new(),
            refusal: None,
        };
        match wkb::process_ewkb_geom(&mut &bytes[..], &mut reader) {
            Ok(()) => Ok(reader.figure),
            Err(cause) => Err(reader.refusal.unwrap_or_else(|| {
                Error::invalid(format!("the geometry is not linear EWKB: {cause}"), Term::PassLinear)
            })),
        }
    }

    pub fn is_empty(&self) -> bool {
        self.points.is_empty() && self.strokes.is_empty()
    }

    pub fn coords(&self) -> impl Iterator<Item = Coord> + '_ {
        self.points.iter().chain(self.strokes.iter().flat_map(|stroke| &stroke.coords)).copied()
    }

    /// The rings of each polygon, shell first.
    pub(crate) fn polygons(&self) -> impl Iterator<Item = &[Stroke]> {
        self.members().filter(|rings| rings[0].role == Role::Shell)
    }

    /// Each line, and each polygon with its holes.
    fn members(&self) -> impl Iterator<Item = &[Stroke]> {
        self.strokes.chunk_by(|_, next| next.role == Role::Hole)
    }

    /// The members, without those that repeat an earlier one: a join often gives an area many times.
    pub(crate) fn distinct_members(&self) -> impl Iterator<Item = &[Stroke]> {
        let mut is_new = first_sightings();
        self.members().filter(move |member| is_new(member))
    }

    /// Drops the polygons that repeat an earlier one.
    pub(crate) fn drop_repeated_polygons(&mut self) {
        if self.polygons().nth(1).is_some() {
            let (mut is_new, mut is_kept) = (first_sightings(), Vec::new());
            for member in self.members() {
                is_kept.extend(std::iter::repeat_n(member[0].role != Role::Shell || is_new(member), member.len()));
            }
            drop(is_new);
            let mut is_kept = is_kept.into_iter();
            self.strokes.retain(|_| is_kept.next() == Some(true));
        }
    }

    pub(crate) fn lines(&self) -> impl Iterator<Item = &Stroke> {
        self.strokes.iter().filter(|stroke| stroke.role == Role::Line)
    }
}

/// A test that is false for a member which it was shown before. It may miss a few such.
fn first_sightings<'a>() -> impl FnMut(&'a [Stroke]) -> bool {
    let mut firsts: HashMap<_, &[Stroke]> = HashMap::default();
    move |member| {
        // Two vertices tell nearly all members apart, so few are compared in full.
        let coords = &member[0].coords;
        let sample = [0, coords.len() / 2].map(|vertex| [coords[vertex].x, coords[vertex].y].map(f64::to_bits));
        let first = *firsts.entry((sample, coords.len())).or_insert(member);
        std::ptr::eq(first, member) || first != member
    }
}

struct Reader<'a> {
    figure: Figure,
    limits: &'a Limits,
    bytes: usize,
    vertices: usize,
    depth: usize,
    next_role: Role,
    /// The stroke that is being read, which has room for all of its coordinates.
    stroke: Vec<Coord>,
    refusal: Option<Error>,
}

impl Reader<'_> {
    /// Keeps our own error, which the library's error type cannot carry.
    fn refuse(&mut self, error: Error) -> GeozeroError {
        self.refusal = Some(error);
        GeozeroError::GeometryFormat
    }

    fn admit(&mut self, vertices: usize) -> Step<()> {
        self.vertices += vertices;
        if self.vertices > self.bytes / size_of::<Coord>() {
            return Err(GeozeroError::GeometryFormat);
        }
        self.limits.admit_vertices(self.vertices, "vertices in the input").map_err(|error| self.refuse(error))
    }

    /// A coordinate that no stroke takes: a point, an empty point, or one that is not finite.
    #[cold]
    fn point(&mut self, coord: Coord) -> Step<()> {
        if coord.x.is_finite() && coord.y.is_finite() {
            self.admit(1)?;
            interrupt::poll(self.vertices);
            self.figure.points.push(coord);
        } else if self.stroke.capacity() > 0 || !(coord.x.is_nan() && coord.y.is_nan()) {
            let message = format!("the coordinate {} is not finite", Place(coord));
            return Err(self.refuse(Error::invalid(message, "Remove or mend that vertex.")));
        }
        Ok(())
    }

    fn begin_rings(&mut self) -> Step<()> {
        self.next_role = Role::Shell;
        Ok(())
    }

    fn end_rings(&mut self) -> Step<()> {
        self.next_role = Role::Line;
        Ok(())
    }
}

impl GeomProcessor for Reader<'_> {
    fn srid(&mut self, srid: Option<i32>) -> Step<()> {
        self.figure.srid = srid.unwrap_or(0);
        Ok(())
    }

    #[inline(always)]
    fn xy(&mut self, x: f64, y: f64, index: usize) -> Step<()> {
        interrupt::poll(index);
        let coord = Coord { x, y };
        if self.stroke.len() < self.stroke.capacity() && x.is_finite() && y.is_finite() {
            self.stroke.push(coord);
            return Ok(());
        }
        self.point(coord)
    }

    fn empty_point(&mut self, _: usize) -> Step<()> {
        Ok(())
    }

    fn linestring_begin(&mut self, _: bool, size: usize, _: usize) -> Step<()> {
        interrupt::check();
        self.admit(size)?;
        self.stroke = Vec::with_capacity(size);
        Ok(())
    }

    fn linestring_end(&mut self, _: bool, _: usize) -> Step<()> {
        let (role, mut coords) = (self.next_role, std::mem::take(&mut self.stroke));
        if role != Role::Line && coords.first() != coords.last() {
            coords.push(coords[0]);
        }
        if !coords.is_empty() {
            self.figure.strokes.push(Stroke { role, coords });
            if role == Role::Shell {
                self.next_role = Role::Hole;
            }
        }
        Ok(())
    }

    fn polygon_begin(&mut self, _: bool, _: usize, _: usize) -> Step<()> {
        self.begin_rings()
    }

    fn polygon_end(&mut self, _: bool, _: usize) -> Step<()> {
        self.end_rings()
    }

    fn triangle_begin(&mut self, _: bool, _: usize, _: usize) -> Step<()> {
        self.begin_rings()
    }

    fn triangle_end(&mut self, _: bool, _: usize) -> Step<()> {
        self.end_rings()
    }

    fn circularstring_begin(&mut self, _: usize, _: usize) -> Step<()> {
        Err(GeozeroError::Geometry("it has a curve".into()))
    }

    fn geometrycollection_begin(&mut self, _: usize, _: usize) -> Step<()> {
        self.depth += 1;
        if self.depth > MAX_NESTING {
            let message = format!("collections are nested more than {MAX_NESTING} deep");
            return Err(self.refuse(Error::limit(message, Term::Flatten)));
        }
        Ok(())
    }

    fn geometrycollection_end(&mut self, _: usize) -> Step<()> {
        self.depth -= 1;
        Ok(())
    }
}

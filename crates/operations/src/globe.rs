//! From any coordinate system to longitude and latitude, with each line keeping its track.
//!
//! Only a host knows what an SRID means, so it passes in a [`Transform`].
//!
//! ```
//! use minstation_geometry::Coord;
//! use minstation_operations::{Globe, OnlyWgs84, WGS84};
//!
//! let mut line = vec![Coord { x: 23.4, y: 37.9 }, Coord { x: 23.5, y: 37.9 }];
//! Globe::flown(&OnlyWgs84).lines(WGS84, [&mut line].into_iter())?;
//! assert_eq!(line.len(), 2);
//! # Ok::<(), minstation_geometry::Error>(())
//! ```

use minstation_geometry::metric::{Metric, Plane, Spheroid};
use minstation_geometry::{Coord, Crs, Error, Figure, Ground, Result, Role, Term, interrupt};
use std::ops::{Add, Mul, Sub};

/// The SRID of longitude and latitude on WGS 84.
pub const WGS84: i32 = 4326;

/// Coordinates go to the host this many at a time: its calls are dear, and cannot be cancelled.
pub(crate) const BLOCK: usize = 1 << 15;
/// [`densify`] adds no more than this to all of its lines.
const MOST_ADDED: f64 = 4e6;

/// The coordinate systems that a host knows, each by its SRID.
pub trait Transform {
    fn crs(&self, srid: i32) -> Result<Crs>;

    /// Moves each of `coords` from the system `srid` to longitude and latitude on WGS 84.
    fn to_wgs84(&self, srid: i32, coords: &mut [Coord]) -> Result<()>;
}

impl<T: Transform> Transform for &T {
    fn crs(&self, srid: i32) -> Result<Crs> {
        T::crs(self, srid)
    }

    fn to_wgs84(&self, srid: i32, coords: &mut [Coord]) -> Result<()> {
        T::to_wgs84(self, srid, coords)
    }
}

/// For a host whose coordinates are all longitude and latitude on WGS 84 already.
pub struct OnlyWgs84;

impl Transform for OnlyWgs84 {
    fn crs(&self, srid: i32) -> Result<Crs> {
        if srid != WGS84 {
            return Err(Error::invalid(format!("SRID {srid} is not {WGS84}"), "Bring the coordinates into WGS 84."));
        }
        Ok(Crs { ground: Ground::Spheroid(Spheroid::WGS84), unit: Some(1.0), ..Crs::BARE })
    }

    fn to_wgs84(&self, srid: i32, _: &mut [Coord]) -> Result<()> {
        self.crs(srid).map(drop)
    }
}

/// What the coordinates of a system are.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Coordinates {
    Degrees,
    Projection,
    /// On no globe, so it stays as it is.
    Grid,
}

impl Coordinates {
    pub fn of(crs: &Crs) -> Self {
        match crs {
            Crs { ground: Ground::Spheroid(_), .. } => Self::Degrees,
            Crs { is_projected: true, .. } => Self::Projection,
            _ => Self::Grid,
        }
    }
}

/// Brings points and lines into longitude and latitude, in place.
#[derive(Clone, Copy)]
pub struct Globe<'a> {
    pub transform: &'a dyn Transform,
    /// Do longitude and latitude stay on their own datum?
    pub keeps_degrees: bool,
    /// A projection's straight edges bend on the globe, so they are first cut into pieces of these metres.
    pub piece: f64,
}

impl<'a> Globe<'a> {
    /// For a drawing. A line in a national grid strays from its track by a few decimetres.
    pub fn drawn(transform: &'a dyn Transform) -> Self {
        Self { transform, keeps_degrees: false, piece: 10_000.0 }
    }

    /// For a flight. A line in a national grid strays from its track by well under a millimetre.
    pub fn flown(transform: &'a dyn Transform) -> Self {
        Self { transform, keeps_degrees: false, piece: 100.0 }
    }

    pub fn lines<'l>(&self, srid: i32, lines: impl Iterator<Item = &'l mut Vec<Coord>>) -> Result<()> {
        let (crs, mut lines) = (self.transform.crs(srid)?, lines.collect::<Vec<_>>());
        if Coordinates::of(&crs) == Coordinates::Projection {
            densify(&mut lines, self.piece / crs.unit.unwrap_or(1.0));
        }
        self.points(srid, lines.into_iter().flatten())
    }

    /// A line to fly, which the user knows as `name`. It must be on the globe. `values` is empty, or has a
    /// number for each vertex, such as its height. A vertex that is added gets one between those of its edge.
    pub fn flight(&self, name: &str, srid: i32, line: &mut Vec<Coord>, values: &mut Vec<f64>) -> Result<()> {
        let crs = self.transform.crs(srid)?;
        match (Coordinates::of(&crs), crs.ground) {
            (Coordinates::Grid, _) => {
                let message = format!("`{name}` has SRID {srid}, so it has no place on the globe");
                return Err(Error::invalid(message, Term::LabelLine));
            }
            (_, Ground::Spheroid(spheroid)) => line.iter().try_for_each(|&coord| spheroid.check(coord))?,
            (_, Ground::Plane) => {
                let piece = (self.piece / crs.unit.unwrap_or(1.0)).max(Plane.length(line) / MOST_ADDED);
                (*values, *line) = (cut(values, line, piece), cut(line, line, piece));
            }
        }
        self.points(srid, line.iter_mut())?;
        line.iter().try_for_each(|&coord| Spheroid::WGS84.check(coord))
    }

    pub fn points<'p>(&self, srid: i32, mut points: impl Iterator<Item = &'p mut Coord>) -> Result<()> {
        match Coordinates::of(&self.transform.crs(srid)?) {
            Coordinates::Grid => return Ok(()),
            Coordinates::Degrees if self.keeps_degrees || srid == WGS84 => return Ok(()),
            _ => {}
        }
        loop {
            interrupt::check();
            let block: Vec<&mut Coord> = points.by_ref().take(BLOCK).collect();
            if block.is_empty() {
                return Ok(());
            }
            let mut moved: Vec<Coord> = block.iter().map(|point| **point).collect();
            self.transform.to_wgs84(srid, &mut moved)?;
            block.into_iter().zip(moved).for_each(|(point, moved)| *point = moved);
        }
    }
}

/// Cuts the straight edges of `lines` into equal pieces no longer than `piece`, or into longer
/// ones if that would take millions.
pub fn densify(lines: &mut [&mut Vec<Coord>], piece: f64) {
    let piece = piece.max(lines.iter().map(|line| Plane.length(line)).sum::<f64>() / MOST_ADDED);
    for line in lines {
        interrupt::check();
        if line.windows(2).any(|edge| Plane.length(edge) > piece) {
            **line = cut(line, line, piece);
        }
    }
}

/// `values` of the vertices of `line`, with more between them for edges that are cut into pieces of at most `piece`.
fn cut<T>(values: &[T], line: &[Coord], piece: f64) -> Vec<T>
where
    T: Copy + Add<Output = T> + Sub<Output = T> + Mul<f64, Output = T>,
{
    let onward = values.windows(2).zip(line.windows(2)).flat_map(|(ends, edge)| {
        interrupt::check();
        let count = (Plane.length(edge) / piece).ceil() as usize;
        (1..count).map(move |step| ends[0] + (ends[1] - ends[0]) * (step as f64 / count as f64)).chain([ends[1]])
    });
    values.first().copied().into_iter().chain(onward).collect()
}

/// The vertices of the one line that `figure` must be, or none if it is empty. The user knows it as `name`.
pub fn only_line(name: &str, mut figure: Figure) -> Result<Vec<Coord>> {
    let found = match &figure.strokes[..] {
        _ if !figure.points.is_empty() => "has a point".into(),
        strokes if strokes.iter().any(|stroke| stroke.role != Role::Line) => "has an area".into(),
        [] | [_] => return Ok(figure.strokes.pop().map_or(Vec::new(), |stroke| stroke.coords)),
        lines => format!("has {} lines", lines.len()),
    };
    Err(Error::invalid(format!("`{name}` must be one line, but {found}"), "Pass the path of one leg at a time."))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn densify_cuts_only_the_long_edges() {
        let line = |points: &[(f64, f64)]| points.iter().map(|&point| point.into()).collect::<Vec<Coord>>();
        let mut bent = line(&[(0.0, 0.0), (0.0, 8.0), (3.0, 8.0)]);
        densify(&mut [&mut bent, &mut Vec::new()], 5.0);
        assert_eq!(bent, line(&[(0.0, 0.0), (0.0, 4.0), (0.0, 8.0), (3.0, 8.0)]));
        let mut endless = line(&[(-1e308, 0.0), (1e308, 0.0)]);
        densify(&mut [&mut endless], 5.0);
        assert_eq!(endless.len(), 2);
    }
}

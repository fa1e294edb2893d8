//! The stretches of a flight that have no link to its start.
//!
//! An edge that is not clear as a whole is halved, so the ends of a stretch are found to a metre, on the safe side.
//!
//! ```
//! use minstation_geometry::{Coord, Result};
//! use minstation_operations::{OnlyWgs84, Radio, Terrain, Tile, WGS84, lost_link};
//! use std::ops::Range;
//!
//! struct Sea([Tile; 1]);
//!
//! impl Terrain for Sea {
//!     fn tiles(&self) -> &[Tile] {
//!         &self.0
//!     }
//!
//!     fn project(&self, _: i32, _: &mut [Coord]) -> Result<()> {
//!         unreachable!("its one tile is in WGS 84")
//!     }
//!
//!     fn read(&mut self, _: usize, columns: Range<usize>, rows: Range<usize>) -> Result<Vec<f64>> {
//!         Ok(vec![0.0; columns.len() * rows.len()])
//!     }
//! }
//!
//! let [corner, column_step, row_step] = [(-0.01, 0.01), (0.001, 0.0), (0.0, -0.001)].map(Coord::from);
//! let mut sea = Sea([Tile { srid: WGS84, columns: 320, rows: 20, corner, column_step, row_step }]);
//! // At 60 m, a flight of 33 km sinks behind the horizon of a 5 m mast.
//! let path = [(0.0, 0.0), (0.3, 0.0)].map(Coord::from);
//! let lost = lost_link(&path, &[60.0, 60.0], WGS84, &OnlyWgs84, &mut sea, Radio::default(), 0.0)?;
//! assert_eq!((lost.lines.len(), (lost.length / 1000.0).round()), (1, 16.0));
//! # Ok::<(), minstation_geometry::Error>(())
//! ```

use super::{Antenna, Radio, Reception};
use crate::heights::{HIGHEST, coord_at};
use crate::terrain::EARTH;
use crate::terrain::windows::Index;
use crate::{Gap, Globe, Terrain, Transform};
use minstation_geometry::metric::{Metric, Point};
use minstation_geometry::{Coord, Error, Ground, Number, Place, Result, interrupt};

/// A piece of these metres is lost as a whole if any of it is.
const FINEST: f64 = 1.0;
/// So is a piece of these, if both of its ends are lost.
const BRIEFEST_LINK: f64 = 16.0;
/// The metres of the longest path, as for a profile.
const MAX_LENGTH: f64 = 6e6;

#[derive(Clone, Debug, Default, PartialEq)]
pub struct LostLink {
    /// In flight order.
    pub lines: Vec<LostLine>,
    /// Their metres over the ground.
    pub length: f64,
    /// Unknown ground that may be land, behind which the link counts as lost. A void goes before an edge.
    pub gap: Option<Gap>,
}

#[derive(Clone, Debug, PartialEq)]
pub struct LostLine {
    /// In the flight's own coordinates.
    pub path: Vec<Coord>,
    /// Metres above mean sea level, for each vertex of `path`.
    pub heights: Vec<f64>,
}

/// Where the flight along `path`, which is in the system `srid`, has no link to an antenna over its first vertex.
/// `heights` are metres above mean sea level, one for each vertex, and no ground is below `sea`. Edges that go straight
/// up or down are not judged.
pub fn lost_link(
    path: &[Coord],
    heights: &[f64],
    srid: i32,
    transform: &dyn Transform,
    terrain: &mut dyn Terrain,
    radio: Radio,
    sea: f64,
) -> Result<LostLink> {
    radio.check()?;
    if path.is_empty() {
        return Ok(LostLink::default());
    }
    check_heights(path, heights)?;
    // A position is the index of a vertex of `path`, plus the fraction of the edge from there.
    let mut positions: Vec<f64> = (0..path.len()).map(|index| index as f64).collect();
    let mut line = path.to_vec();
    Globe::flown(transform).flight("path", srid, &mut line, &mut positions)?;
    let length = EARTH.length(&line);
    if length > MAX_LENGTH {
        let message = format!("`path` is {} m long, and the limit is {MAX_LENGTH} m", Number(length.round()));
        return Err(Error::limit(message, "Pass one flight at a time."));
    }
    let points: Vec<Point> = line.iter().map(|&coord| EARTH.point(coord)).collect();
    let farthest = points.iter().map(|&point| EARTH.distance(points[0], point)).fold(0.0, f64::max);
    let index = Index::new(terrain, transform)?;
    let antenna = Antenna::new((points[0], farthest), radio, sea, (&index, transform), terrain)?;
    if !antenna.has_tiles() {
        return Err(Error::invalid(
            format!("the link from {} lies wholly outside the raster of `terrain`", Place(path[0])),
            "Pass terrain that covers the flight, and check the coordinate systems of both.",
        ));
    }

    let mut search =
        Search { antenna, terrain, heights, spans: Vec::new(), is_in_span: false, found: LostLink::default() };
    for (ends, positions) in points.windows(2).zip(positions.windows(2)) {
        if ends[0] != ends[1] {
            search.between([(ends[0], positions[0]), (ends[1], positions[1])])?;
        }
    }
    let ground = transform.crs(srid)?.ground;
    let lines = search.spans.iter().map(|&span| line_of(span, path, heights, ground)).collect();
    Ok(LostLink { lines, ..search.found })
}

fn check_heights(path: &[Coord], heights: &[f64]) -> Result<()> {
    if heights.len() != path.len() {
        return Err(Error::invalid("`path` has no heights", "Pass the path that minstation_profile gives."));
    }
    match heights.iter().find(|height| !(-HIGHEST..=HIGHEST).contains(*height)) {
        Some(&height) => Err(Error::invalid(
            format!("a height of `path` must be from -{HIGHEST} to {HIGHEST}, but is {}", Number(height)),
            "Give Z in metres above mean sea level, as minstation_profile does.",
        )),
        None => Ok(()),
    }
}

fn height_at(heights: &[f64], position: f64) -> f64 {
    let from = heights[position as usize];
    from + (heights[position.ceil() as usize] - from) * position.fract()
}

/// The flight between two positions.
fn line_of([first, last]: [f64; 2], path: &[Coord], heights: &[f64], ground: Ground) -> LostLine {
    let vertices = (first as usize + 1..last.ceil() as usize).map(|vertex| vertex as f64);
    let positions = [first].into_iter().chain(vertices).chain([last]);
    let (path, heights) = positions.map(|at| (coord_at(path, ground, at), height_at(heights, at))).unzip();
    LostLine { path, heights }
}

struct Search<'a> {
    antenna: Antenna<'a>,
    terrain: &'a mut dyn Terrain,
    heights: &'a [f64],
    /// The first and the last position of each stretch without a link.
    spans: Vec<[f64; 2]>,
    /// Was the last piece lost?
    is_in_span: bool,
    /// Without its lines.
    found: LostLink,
}

impl Search<'_> {
    /// Judges the piece between two points, each with its position. Pieces come in flight order.
    fn between(&mut self, [from, to]: [(Point, f64); 2]) -> Result<()> {
        interrupt::check();
        if self.is_clear([from, to])? {
            self.is_in_span = false;
            return Ok(());
        }
        let length = EARTH.distance(from.0, to.0);
        let is_out_of_reach = self.antenna.beyond_radius(from.0) + self.antenna.beyond_radius(to.0) > length;
        let is_lost = is_out_of_reach
            || length <= FINEST
            || (length <= BRIEFEST_LINK && !self.is_clear([from; 2])? && !self.is_clear([to; 2])?);
        if !is_lost {
            let middle = (EARTH.between(from.0, to.0, 0.5), (from.1 + to.1) / 2.0);
            self.between([from, middle])?;
            return self.between([middle, to]);
        }
        self.found.length += length;
        match self.spans.last_mut().filter(|_| self.is_in_span) {
            Some(span) => span[1] = to.1,
            None => self.spans.push([from.1, to.1]),
        }
        self.is_in_span = true;
        Ok(())
    }

    fn is_clear(&mut self, ends: [(Point, f64); 2]) -> Result<bool> {
        let ends = ends.map(|(point, position)| (point, height_at(self.heights, position)));
        let reception = self.antenna.reception(ends, self.terrain)?;
        if let Reception::Unknown(gap) = reception {
            self.found.gap = Some(gap.or_worse(self.found.gap));
        }
        Ok(reception == Reception::Clear)
    }
}

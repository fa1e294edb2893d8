//! Heights for a track, which clear the ground and keep under a ceiling above it.
//!
//! The track is sampled every few metres. The cells of the [`Terrain`] near each sample give it a
//! floor and a roof, and a string is pulled taut between all of those. Every step errs toward a
//! narrower band, so the bounds hold between the samples too.
//!
//! ```
//! use minstation_geometry::{Coord, Result};
//! use minstation_operations::{Clearance, OnlyWgs84, Terrain, Tile, WGS84, profile};
//! use std::ops::Range;
//!
//! /// Three cells in a row, of which the middle one is 40 m high.
//! struct Ridge([Tile; 1]);
//!
//! impl Terrain for Ridge {
//!     fn tiles(&self) -> &[Tile] {
//!         &self.0
//!     }
//!
//!     fn project(&self, _: i32, _: &mut [Coord]) -> Result<()> {
//!         unreachable!("its one tile is in WGS 84")
//!     }
//!
//!     fn read(&mut self, _: usize, columns: Range<usize>, _: Range<usize>) -> Result<Vec<f64>> {
//!         Ok([0.0, 40.0, 0.0][columns].to_vec())
//!     }
//! }
//!
//! let [corner, column_step, row_step] = [(0.0, 0.01), (0.01, 0.0), (0.0, -0.01)].map(Coord::from);
//! let mut ridge = Ridge([Tile { srid: WGS84, columns: 3, rows: 1, corner, column_step, row_step }]);
//! let track = [(0.001, 0.005), (0.029, 0.005)].map(Coord::from);
//! let found = profile(&track, WGS84, &OnlyWgs84, &mut ridge, Clearance::default())?;
//! assert_eq!(found.heights, [0.0, 60.0, 100.0, 100.0, 60.0, 0.0]);
//! assert_eq!((found.climb, found.unknown), (100.0, 0.0));
//! # Ok::<(), minstation_geometry::Error>(())
//! ```

mod band;
mod bounds;
mod samples;
mod sketch;
mod taut;
#[cfg(test)]
mod tests;

use crate::terrain::voids;
use crate::terrain::windows::Index;
use crate::{Caution, Gap, Terrain, Transform};
use minstation_geometry::metric::Point;
use minstation_geometry::{Coord, Error, Number, Place, Result};
use samples::Samples;
pub(crate) use samples::coord_at;
pub(crate) use sketch::Sketcher;

/// No water or flight is this many metres from sea level.
pub(crate) const HIGHEST: f64 = 30_000.0;
/// The ground round a place is taken for a plane, which is too far off beyond these metres.
const WIDEST: f64 = 10_000.0;
/// The most metres between samples. Ground up to this much beyond the width may be cleared too.
const STEP: f64 = 3.0;

/// How a flight keeps to the ground, in metres.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Clearance {
    /// The least height above all ground within `width` of the track.
    pub altitude: f64,
    pub width: f64,
    /// The greatest distance from the nearest point of the ground or the sea.
    pub ceiling: f64,
    /// The height of the water. No ground is lower, and unknown ground is this high.
    pub sea: f64,
}

impl Default for Clearance {
    fn default() -> Self {
        Self { altitude: 60.0, width: 30.0, ceiling: 120.0, sea: 0.0 }
    }
}

/// A track with heights. It starts and ends on the ground, straight below its second and its last but one vertex.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Profile {
    /// In the track's own coordinates.
    pub path: Vec<Coord>,
    /// Metres above mean sea level, for each vertex of `path`.
    pub heights: Vec<f64>,
    /// All that it ascends, the take-off included.
    pub climb: f64,
    /// The metres of track under which the terrain has no height.
    pub unknown: f64,
    /// Unknown ground near the track that may be land. The heights take it for sea, and so are not safe to fly.
    pub gap: Option<Gap>,
    /// The flight every few metres, from above its start to above its end.
    pub trace: Vec<Fix>,
}

/// One place of a flight. Heights are metres above mean sea level.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Fix {
    /// On WGS 84.
    pub point: Point,
    pub height: f64,
    /// Of the ground or the water straight below.
    pub ground: f64,
}

impl Profile {
    pub fn caution(&self) -> Option<Caution> {
        (self.unknown > 0.0).then_some(Caution::UnknownGround(self.unknown))
    }
}

impl Clearance {
    pub fn check(&self) -> Result<()> {
        let Self { altitude, width, ceiling, sea } = *self;
        for (name, value, holds, rule) in [
            ("altitude", altitude, altitude > 0.0, "finite and positive"),
            ("altitude", altitude, altitude <= HIGHEST, &format!("at most {HIGHEST}")),
            ("width", width, width >= 0.0, "finite and not negative"),
            ("ceiling", ceiling, ceiling > 0.0, "finite and positive"),
            ("sea", sea, sea.abs() <= HIGHEST, &format!("from -{HIGHEST} to {HIGHEST}")),
        ] {
            if !(value.is_finite() && holds) {
                let message = format!("`{name}` must be {rule}, but is {}", Number(value));
                return Err(Error::invalid(message, format!("Give `{name}` in metres.")));
            }
        }
        let needed = altitude.hypot(width);
        if needed >= ceiling {
            let [altitude, width, ceiling, needed] =
                [altitude, width, ceiling, (needed * 100.0).floor() / 100.0].map(Number);
            return Err(Error::invalid(
                format!(
                    "`ceiling` is {ceiling}, but a flight {altitude} m above a cliff and {width} m beside it is {needed} m from it"
                ),
                "Lower `altitude` or `width`, or raise `ceiling` if the rules allow it.",
            ));
        }
        if width > WIDEST {
            let message = format!("`width` is {}, but the limit is {WIDEST} m", Number(width));
            return Err(Error::limit(message, "Give `width` as the metres by which the aircraft may leave its track."));
        }
        Ok(())
    }

    /// A ceiling above any flight binds nothing, and its square must not overflow.
    fn capped(self) -> Self {
        Self { ceiling: self.ceiling.min(4.0 * HIGHEST), ..self }
    }

    /// The metres between samples. A cell that sets a sample's floor may lie two steps beyond the width
    /// from the next sample, and the roof that it gives there must still reach that floor. A third step
    /// is left for samples that come out unevenly spaced.
    fn step(&self) -> f64 {
        let room = (self.ceiling.powi(2) - self.altitude.powi(2)).sqrt() - self.width;
        STEP.min(room.max(0.0) / 3.0)
    }
}

/// The flight along `track`, which is in the system `srid`, that climbs least within `clearance`.
pub fn profile(
    track: &[Coord],
    srid: i32,
    transform: &dyn Transform,
    terrain: &mut dyn Terrain,
    clearance: Clearance,
) -> Result<Profile> {
    clearance.check()?;
    if track.is_empty() {
        return Ok(Profile::default());
    }
    let clearance = clearance.capped();
    let samples = Samples::along(track, srid, transform, clearance.step())?;
    let index = Index::new(terrain, transform)?;
    let mut gaps = voids::Search::new(&index, clearance.width, clearance.sea);
    let band = band::survey(&samples, &index, &mut gaps, terrain, clearance)?;
    if !band.is_on_tile {
        return Err(Error::invalid(
            format!("the track from {} lies wholly outside the raster of `terrain`", Place(track[0])),
            "Pass terrain that covers the track, and check the coordinate systems of both.",
        ));
    }

    let mut path = vec![track[0]];
    let mut heights = vec![band.ground[0]];
    let mut trace = Vec::with_capacity(band.gates.len());
    for (index, (height, is_bend)) in taut::heights(&band.gates).enumerate() {
        trace.push(Fix { point: samples.points[index], height, ground: band.ground[index] });
        if is_bend || samples.is_vertex(index) {
            path.push(samples.coord(index));
            heights.push(height);
        }
    }
    path.push(track[track.len() - 1]);
    heights.push(band.ground[band.ground.len() - 1]);
    let climb = heights.windows(2).map(|pair| (pair[1] - pair[0]).max(0.0)).sum();
    Ok(Profile { path, heights, climb, unknown: band.unknown, gap: band.gap, trace })
}

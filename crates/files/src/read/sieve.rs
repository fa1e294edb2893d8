//! Lets go of the shapes that lie far from a region, while a file is read, so that a world file fits in memory.
//!
//! It works in the layer's own coordinates, on boxes. Wherever it is in doubt, it keeps the shape.

use super::{Feature, Flaw, System};
use crate::ogr;
use gdal::spatial_ref::{AxisMappingStrategy, CoordTransform, SpatialRef};
use minstation_geometry::metric::Bounds;
use minstation_geometry::{Coord, Figure, Role, Stroke};
use minstation_operations::WGS84;
use std::iter::repeat_n;

/// Each side of the box is followed through a projection in this many steps.
const STEPS: usize = 64;

#[derive(Clone)]
pub struct Sieve {
    /// In degrees. Its longitudes may run past 180.
    pub near: Bounds,
    /// The system of a file that names none.
    pub fallback: Option<SpatialRef>,
    /// Lines may join into a ring round the region, unless their water side is known.
    pub keeps_lines: bool,
}

/// A sieve in the coordinates of one layer.
pub struct LayerSieve {
    near: Bounds,
    is_in_degrees: bool,
    keeps_lines: bool,
}

impl Sieve {
    /// None if the box has no place in that system.
    pub fn of(&self, system: &System) -> Option<LayerSieve> {
        let keeps_lines = self.keeps_lines;
        let system = match (system, &self.fallback) {
            (System::Named(system), _) | (System::Unnamed, Some(system)) => system,
            (_, None) => return Some(LayerSieve { near: self.near, is_in_degrees: true, keeps_lines }),
            // Only all of its coordinates tell which of the two systems such a layer is in.
            (System::Wgs84ByCustom, Some(_)) => return None,
        };
        let near = self.projected(system);
        ogr::complaints();
        Some(LayerSieve { near: near?, is_in_degrees: system.is_geographic(), keeps_lines })
    }

    fn projected(&self, system: &SpatialRef) -> Option<Bounds> {
        let mut systems = [SpatialRef::from_epsg(WGS84 as u32).ok()?, ogr::horizontal(system)];
        systems
            .iter_mut()
            .for_each(|system| system.set_axis_mapping_strategy(AxisMappingStrategy::TraditionalGisOrder));
        let Bounds { min, max } = self.near;
        let corners = [(min.x, min.y), (max.x, min.y), (max.x, max.y), (min.x, max.y), (min.x, min.y)].map(Coord::from);
        let side = |ends: &[Coord]| {
            let [from, to] = [ends[0], ends[1]];
            (0..=STEPS).map(move |step| (from + (to - from) * (step as f64 / STEPS as f64)).x_y())
        };
        let (mut xs, mut ys): (Vec<f64>, Vec<f64>) = corners.windows(2).flat_map(side).unzip();
        CoordTransform::new(&systems[0], &systems[1]).ok()?.transform_coords(&mut xs, &mut ys, &mut []).ok()?;
        let outline: Vec<Coord> = xs.into_iter().zip(ys).map(Coord::from).collect();
        // The true outline strays from these points by less than a step. Where the projection tears it, a step is huge.
        let steps = outline.windows(2).map(|step| (step[1].x - step[0].x).hypot(step[1].y - step[0].y));
        let longest = steps.fold(0.0, f64::max);
        outline
            .iter()
            .all(|coord| coord.x.is_finite() && coord.y.is_finite())
            .then(|| Bounds::of(&outline).grown(longest))
    }
}

impl LayerSieve {
    /// Drops each line, and each polygon with its holes, that lies far away. A feature that loses all stays, empty.
    pub fn sift(&self, feature: &mut Feature) {
        let Ok(shape) = &mut feature.shape else { return };
        let members = shape.strokes.chunk_by(|_, next| next.role == Role::Hole);
        let verdicts = members.flat_map(|rings| repeat_n(rings.iter().any(|ring| self.keeps(ring)), rings.len()));
        let mut is_kept = verdicts.collect::<Vec<bool>>().into_iter();
        shape.strokes.retain(|_| is_kept.next() == Some(true));
        if shape.is_empty() {
            *feature =
                Feature { shape: Ok(Figure::default()), ..Feature::new(String::new(), Err(Flaw::Missing), Vec::new()) };
        }
    }

    fn keeps(&self, stroke: &Stroke) -> bool {
        let own = Bounds::of(&stroke.coords);
        if self.keeps_lines && stroke.coords.first() != stroke.coords.last() {
            return true;
        }
        if !self.is_in_degrees {
            return own.meets(&self.near);
        }
        // A shape that is no longitudes and latitudes is kept for its error. A wide one may jump at the antimeridian,
        // or hold a pole.
        let is_in_doubt = own.min.x < -180.001 || own.max.x > 360.001 || own.min.y < -90.001 || own.max.y > 90.001;
        let jumps = || stroke.coords.windows(2).any(|edge| (edge[1].x - edge[0].x).abs() > 180.0);
        let meets = |turns: f64| {
            let shift = Coord { x: 360.0 * turns, y: 0.0 }.into();
            Bounds { min: own.min + shift, max: own.max + shift }.meets(&self.near)
        };
        is_in_doubt || [-1.0, 0.0, 1.0].into_iter().any(meets) || (own.size().x > 180.0 && jumps())
    }
}

//! `--region`: the part of a land layer whose shore is watched.

use super::{Coast, Purpose, Reader, joined};
use crate::failure::{Failure, Result};
use crate::options::{Options, RegionSource};
use crate::read::Sieve;
use minstation_geometry::metric::{Bounds, Spheroid};
use minstation_geometry::{Coord, Figure, Ground, Request, Role, Side, Stroke};

/// No degree of latitude is shorter than this many metres, and a degree of longitude is at least its cosine of that.
const DEGREE: f64 = 110_000.0;
/// A projected file comes in short edges, so one that is this many degrees long has jumped at the antimeridian.
const JUMP: std::ops::Range<f64> = 359.0..360.0;

/// The areas of `--region`, in degrees that run on past the antimeridian. None if it is not given.
pub fn read(reader: &Reader, options: &Options) -> Result<Option<Figure>> {
    let mut parts = Vec::new();
    for source in &options.route.region {
        parts.extend(match source {
            RegionSource::Box([west, south, east, north]) => {
                let east = if east < west { east + 360.0 } else { *east };
                let corners = [(*west, *south), (east, *south), (east, *north), (*west, *north), (*west, *south)];
                let ring = Stroke { role: Role::Shell, coords: corners.map(Coord::from).to_vec() };
                Some(Figure { strokes: vec![ring], ..Figure::default() })
            }
            RegionSource::File(file) => reader.figure(std::slice::from_ref(file), Purpose::Region)?.map(without_jumps),
        });
    }
    Ok((!parts.is_empty()).then(|| joined(parts.into_iter())))
}

fn without_jumps(mut region: Figure) -> Figure {
    let edges = || region.strokes.iter().flat_map(|ring| ring.coords.windows(2));
    if edges().any(|edge| JUMP.contains(&(edge[1].x - edge[0].x).abs())) {
        let coords = region.strokes.iter_mut().flat_map(|ring| &mut ring.coords);
        coords.filter(|coord| coord.x < 0.0).for_each(|coord| coord.x += 360.0);
    }
    region
}

/// Keeps all land that a flight from the region's shore could meet.
pub fn sieve(region: &Figure, reader: &Reader, options: &Options) -> Sieve {
    let Bounds { min, max } = Bounds::around(region.coords().map(Into::into));
    let reach = (options.range + options.route.standoff.unwrap_or(0.0)) / DEGREE;
    let south = (min.y - reach).max(-90.0);
    let north = (max.y + reach).min(90.0);
    let sideways = (reach / north.max(-south).to_radians().cos()).min(180.0);
    Sieve {
        near: Bounds::of(&[Coord { x: min.x - sideways, y: south }, Coord { x: max.x + sideways, y: north }]),
        fallback: reader.fallback.clone(),
        keeps_lines: options.route.water.is_none(),
    }
}

/// The shore of `land` in the region, and that land to fly round.
pub fn cut(mut land: Figure, region: &Figure, options: &Options) -> Result<Coast> {
    land.points.clear();
    let request = Request { limits: options.limits(), ..Request::new(land, Ground::Spheroid(Spheroid::WGS84)) };
    let shore = request.shore_in(region, options.route.water)?;
    if shore.is_empty() {
        return Err(Failure::new(
            "--region holds no shore of the coast: it is all sea, or all land",
            "Give it as W,S,E,N in degrees, with longitude first. A lake in the land is no shore: \
             give the lake itself as the coast, with --water inside.",
        ));
    }
    let water = shore.strokes.iter().any(|stroke| stroke.role == Role::Line).then_some(Side::Left);
    Ok(Coast { shore, water, land: Some(request.coast) })
}

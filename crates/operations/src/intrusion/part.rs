//! The part of one flight that is in one zone, as lines.

use super::boundary::Boundary;
use super::surface::{FARTHEST, Surface};
use super::{Bottom, Elevation, Elevations, SLACK, Span, Volumes};
use minstation_geometry::metric::Metric;
use minstation_geometry::{
    Coord, Crs, Error, Figure, Ground, Limits, Number, Place, Result, Role, Term, at_least_zero,
};

/// Where the coordinates have no known unit, a flight grazes by this share of the largest of them, which is rounding.
const ROUNDING: f64 = 1e-9;

/// A line, and a height for each vertex if it has any.
type Line = (Vec<Coord>, Vec<f64>);

/// `heights` is empty, or has the metres above the sea of each vertex of `path`. `ground` is the lowest under it.
/// `margin` is in the unit of the system's lengths.
pub fn intrusion(
    (path, heights): (&Figure, &[f64]),
    (zone, bottom): (&Figure, Bottom),
    crs: &Crs,
    margin: f64,
    ground: f64,
    limits: &Limits,
) -> Result<Vec<Line>> {
    let margin = at_least_zero(format_args!("`margin`"), Some(margin), "Give the distance to keep from the zone.")?;
    if !path.points.is_empty() || path.strokes.iter().any(|stroke| stroke.role != Role::Line) {
        return Err(Error::invalid(
            "`path` takes lines, but has a point or an area",
            "Pass the flight first, and the zone second.",
        ));
    }
    if path.is_empty() || zone.is_empty() {
        return Ok(Vec::new());
    }
    if path.srid != zone.srid {
        let message = format!("mixed SRIDs: `zone` has SRID {}, but `path` has SRID {}", zone.srid, path.srid);
        return Err(Error::invalid(message, Term::UseOneSrid));
    }
    let mut largest: f64 = f64::MIN_POSITIVE;
    for coord in path.coords().chain(zone.coords()) {
        largest = largest.max(coord.x.abs()).max(coord.y.abs());
        if let Ground::Spheroid(spheroid) = crs.ground {
            spheroid.check(coord)?;
        } else if largest > FARTHEST {
            let message = format!("the coordinates of {} are over {}", Place(coord), Number(FARTHEST));
            return Err(Error::invalid(message, "Remove or mend that vertex."));
        }
    }
    let surface = Surface(crs.ground);
    limits.admit_vertices(Boundary::size_of(surface, zone), "vertices on the edges of `zone`")?;
    let slack = if surface.is_round() { SLACK } else { crs.unit.map_or(ROUNDING * largest, |metres| SLACK / metres) };
    let volumes = Volumes::new(crs.ground, [(zone, bottom)], None, margin.min(FARTHEST), slack);

    let mut parts = Vec::new();
    let mut rest = heights;
    for stroke in &path.strokes {
        let (own, later) = rest.split_at(stroke.coords.len().min(rest.len()));
        rest = later;
        let elevation = |(vertex, &height): (usize, &f64)| Elevation::new(vertex as f64, height - ground, height);
        let elevations = Elevations(own.iter().enumerate().map(elevation).collect());
        let spans = volumes.intrusions(&stroke.coords, &elevations).into_values().flatten();
        parts.extend(spans.map(|span| part(surface, &stroke.coords, own, span)));
        limits.admit_vertices(parts.len().saturating_mul(2), "vertices in the answer")?;
    }
    Ok(parts)
}

fn part(surface: Surface, path: &[Coord], heights: &[f64], [from, to]: Span) -> Line {
    let vertices = (from as usize + 1..to.ceil() as usize).map(|vertex| vertex as f64);
    let positions: Vec<f64> = [from].into_iter().chain(vertices).chain([to]).collect();
    let height = |&position: &f64| {
        let before = *heights.get(position as usize)?;
        Some(before + (heights[position.ceil() as usize] - before) * position.fract())
    };
    let coords = positions.iter().map(|&position| surface.place(path, position));
    (coords.collect(), positions.iter().filter_map(height).collect())
}

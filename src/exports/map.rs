//! From a coast and its solution to the map.

use crate::arguments::{Coast, optional_figure};
use crate::call::Call;
use crate::{crs, report, settings};
use minstation_exports::Map;
use minstation_geometry::metric::Spheroid;
use minstation_geometry::{Error, Ground, Layers, Request, Result};
use minstation_operations::{Coordinates, Globe, Solution};

/// `former_srid` is that of a coast that came already transformed.
pub fn draw(call: &Call, coast: Coast, former_srid: Option<i32>, solution: Solution, width: i32) -> Result<String> {
    let island = coast.geom.figure()?;
    let (srid, place, crs) = (island.srid, island.coords().next(), crs::lookup(island.srid)?);
    same_srid("geom", former_srid.unwrap_or(srid), &solution)?;
    let [obstacles, airspace, via] = coast.layers.map(optional_figure);
    let mut figures = [("obstacles", obstacles?), ("airspace", airspace?), ("via", via?)];
    for (name, figure) in &figures {
        // An empty figure is nowhere, so it needs no SRID.
        figure
            .iter()
            .filter(|figure| !figure.is_empty())
            .try_for_each(|figure| same_srid(name, figure.srid, &solution))?;
    }

    report::catching_bugs(place, || {
        // In the coast's own coordinates, so that the ties are those of the plan.
        let layers = Layers { gap: coast.gap, ..Layers::default() };
        let request = Request { layers, limits: settings::limits(), ..Request::new(island, crs.ground) };
        let mut outlines = request.outlines(&mut Vec::new())?;
        let globe = Globe { keeps_degrees: true, ..Globe::drawn(call.postgis) };
        let mut ground = crs.ground;
        if Coordinates::of(&crs) == Coordinates::Projection {
            // Far from its home, a projection may name no place at all.
            let near = minstation_exports::surroundings(&solution.plan, &outlines.shores);
            for figure in figures.iter_mut().filter_map(|(_, figure)| figure.as_mut()) {
                minstation_exports::cut(figure, near);
                globe.points(srid, figure.points.iter_mut())?;
                globe.lines(srid, figure.strokes.iter_mut().map(|stroke| &mut stroke.coords))?;
            }
            globe.lines(srid, outlines.shores.iter_mut())?;
            globe.points(srid, outlines.ties.iter_mut().flatten())?;
            ground = Ground::Spheroid(Spheroid::WGS84);
        }
        let (range_unit, [obstacles, airspace, via]) =
            (crs::lookup(solution.srid)?.unit, figures.map(|(_, figure)| figure));
        let layers = Layers { obstacles, airspace, via, gap: coast.gap };
        Map { outlines: &outlines, layers: &layers, plan: &solution.on(&globe)?, ground, range_unit }.svg(width)
    })
}

fn same_srid(name: &str, srid: i32, solution: &Solution) -> Result<()> {
    if srid == solution.srid {
        return Ok(());
    }
    Err(Error::invalid(
        format!("mixed SRIDs: the solution has SRID {}, but {name} has SRID {srid}", solution.srid),
        "Pass the geometry that the solution was planned on.",
    ))
}

//! From a coast, its solution and its blind spots to the map.

use crate::arguments::{Coast, optional_figure};
use crate::call::{Call, elements, fields};
use crate::memory::Scratch;
use crate::postgis::Spatial;
use crate::report::or_raise;
use crate::{crs, memory, report, settings};
use minstation_exports::{PatrolMap, mainland_onto};
use minstation_geometry::metric::Spheroid;
use minstation_geometry::{BlindSpot, Coastline, Error, Figure, Ground, Layers, Plan, Quoted, Reason, Request, Result};
use minstation_operations::{Coordinates, Globe, Solution};
use pgrx::pg_sys::FunctionCallInfo;
use pgrx::prelude::*;

#[pg_extern(sql = false)]
fn minstation_map(fcinfo: FunctionCallInfo) -> Option<String> {
    let mut call = Call::new(fcinfo);
    memory::returning(|| {
        let (coast, solution) = (call.coast()?, call.solution(|_| Ok(())).map(or_raise));
        let (blind_spots, land, width) = (or_raise(call.blind_spots()), call.spatial(), call.value()?);
        Some(or_raise(Subject { coast, solution, blind_spots, land }.draw(&call, None, width)))
    })
}

/// What a map shows, as it was passed.
pub struct Subject<'a> {
    coast: Coast<'a>,
    solution: Option<Solution>,
    /// Each with its SRID.
    blind_spots: Vec<(BlindSpot, i32)>,
    land: Option<Spatial<'a>>,
}

impl<'a> Subject<'a> {
    pub fn plan(coast: Coast<'a>, solution: Solution) -> Self {
        Self { coast, solution: Some(solution), blind_spots: Vec::new(), land: None }
    }

    /// `former_srid` is that of a coast that came already transformed.
    pub fn draw(self, call: &Call, former_srid: Option<i32>, width: i32) -> Result<String> {
        let Self { coast, solution, blind_spots, land } = self;
        let island = coast.geom.figure()?;
        let (srid, place, crs) = (island.srid, island.coords().next(), crs::lookup(island.srid)?);
        let [obstacles, airspace, via] = coast.layers.map(optional_figure);
        let mut figures = [obstacles?, airspace?, via?, optional_figure(land)?];

        // An empty figure is nowhere, so it needs no SRID.
        let srid_of =
            |figure: &Option<Figure>| figure.as_ref().filter(|figure| !figure.is_empty()).map(|figure| figure.srid);
        let layers = ["obstacles", "airspace", "via", "land"].into_iter().zip(&figures);
        let srids = [("geom", former_srid.unwrap_or(srid))]
            .into_iter()
            .chain(layers.filter_map(|(name, figure)| Some((name, srid_of(figure)?))))
            .chain(blind_spots.iter().map(|(_, srid)| ("a blind spot", *srid)));
        let standard = solution.as_ref().map_or(("geom", srid), |solution| ("the solution", solution.srid));
        same_srids(standard, srids)?;
        let mut blind_spots: Vec<BlindSpot> = blind_spots.into_iter().map(|(spot, _)| spot).collect();

        report::catching_bugs(place, || {
            // In the coast's own coordinates, so that the ties are those of the plan.
            let layers = Layers { gap: coast.gap, ..Layers::default() };
            let request = Request { layers, limits: settings::limits(), ..Request::new(island, crs.ground) };
            let no_plan = Plan::default();
            let plan = solution.as_ref().map_or(&no_plan, |solution| &solution.plan);
            let Coastline { mut outlines, mut mainland } = match former_srid {
                None => request.patrolled_coastline(plan, &blind_spots)?,
                Some(_) => request.coastline(None)?,
            };
            let globe = Globe { keeps_degrees: true, ..Globe::drawn(call.postgis) };
            let mut ground = crs.ground;
            if Coordinates::of(&crs) == Coordinates::Projection {
                // Far from its home, a projection may name no place at all.
                let near = minstation_exports::surroundings(plan, &outlines.shores);
                for figure in figures.iter_mut().flatten() {
                    minstation_exports::cut(figure, near);
                    globe.points(srid, figure.points.iter_mut())?;
                    globe.lines(srid, figure.strokes.iter_mut().map(|stroke| &mut stroke.coords))?;
                }
                globe.lines(
                    srid,
                    outlines.shores.iter_mut().chain(blind_spots.iter_mut().map(|spot| &mut spot.shore)),
                )?;
                mainland_onto(&globe, srid, &mut mainland)?;
                globe.points(srid, outlines.ties.iter_mut().flatten())?;
                ground = Ground::Spheroid(Spheroid::WGS84);
            }
            let (range_unit, [obstacles, airspace, via, land]) = (crs::lookup(standard.1)?.unit, figures);
            let layers = &Layers { obstacles, airspace, via, gap: coast.gap };
            let plan = solution.map(|solution| solution.on(&globe)).transpose()?;
            let (outlines, land, plan, blind_spots) = (&outlines, land.as_ref(), plan.as_ref(), &blind_spots);
            PatrolMap { outlines, layers, land, plan, blind_spots, ground, range_unit }.svg_with(&mainland, width)
        })
    }
}

fn same_srids<'a>((standard, wanted): (&str, i32), mut others: impl Iterator<Item = (&'a str, i32)>) -> Result<()> {
    let Some((name, srid)) = others.find(|(_, srid)| *srid != wanted) else { return Ok(()) };
    Err(Error::invalid(
        format!("mixed SRIDs: {standard} has SRID {wanted}, but {name} has SRID {srid}"),
        "Pass the geometry that the solution was planned on.",
    ))
}

impl Call<'_> {
    /// A `minstation_blind_spot[]`, as a spot for each line or point of each shore. NULLs are skipped.
    fn blind_spots(&mut self) -> Result<Vec<(BlindSpot, i32)>> {
        let Some((array, _)) = self.argument() else { return Ok(Vec::new()) };
        let (mut spots, mut scratch, postgis) = (Vec::new(), Scratch::new(), self.postgis);
        // SAFETY: the argument is declared as that array, and each field is read as the type that `sql/` gives it.
        for row in unsafe { elements(array) }.flatten() {
            let read = || unsafe {
                let [shore, length, reason] = fields(row);
                let Some(shore) = shore else { return Ok(None) };
                let reason = reason_named(reason.and_then(|reason| <&[u8]>::from_datum(reason, false)))?;
                let length = length.and_then(|length| f64::from_datum(length, false)).unwrap_or(f64::NAN);
                Ok(Some((postgis.spatial(shore, postgis.geometry.type_oid).figure()?, length, reason)))
            };
            // SAFETY: a figure is all in Rust's own memory.
            let Some((Figure { srid, points, strokes }, mut length, reason)) = unsafe { scratch.run(read) }? else {
                continue;
            };
            let shores =
                strokes.into_iter().map(|stroke| stroke.coords).chain(points.into_iter().map(|point| vec![point]));
            spots.extend(shores.map(|shore| (BlindSpot { shore, length: std::mem::take(&mut length), reason }, srid)));
        }
        Ok(spots)
    }
}

fn reason_named(name: Option<&[u8]>) -> Result<Reason> {
    Reason::ALL.into_iter().find(|reason| name == Some(reason.name().as_bytes())).ok_or_else(|| {
        let name = name
            .map_or("NULL".into(), |name| Quoted(&String::from_utf8_lossy(&name[..name.len().min(100)])).to_string());
        Error::invalid(
            format!("a blind spot has the reason {name}, which is not known"),
            format!("The reasons are {}.", Reason::ALL.map(Reason::name).join(", ")),
        )
    })
}

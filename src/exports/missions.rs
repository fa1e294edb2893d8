//! The entry points of the missions.

use super::datum;
use crate::answer::count;
use crate::call::Call;
use crate::postgis::Spatial;
use crate::report::{self, or_raise};
use crate::rows::Answer;
use crate::{memory, settings};
use minstation_exports::{Extras, Mission, Missions, Options, Scenery, Shoreline, in_wgs84, read_mission};
use minstation_geometry::{Coord, Error, Figure, Result, Side, Term, ewkb};
use minstation_operations::{Globe, Solution, WGS84, only_line};
use pgrx::pg_sys::FunctionCallInfo;
use pgrx::prelude::*;

#[pg_extern(sql = false)]
fn minstation_missions(fcinfo: FunctionCallInfo) -> Answer {
    let mut call = Call::new(fcinfo);
    memory::returning(|| {
        let arguments = call.solution(|_| Ok(())).and_then(|solution| Some((solution, options(&mut call)?)));
        let files =
            arguments.map(|(solution, missions)| or_raise(files(&call, or_raise(missions), or_raise(solution))));
        call.return_set(files.into_iter().flatten().map(or_raise).map(|Mission { part, seq, name, content }| {
            [count(part), count(seq), name.into_datum(), content.into_datum()]
        }))
    })
}

fn files(call: &Call, missions: Missions, solution: Solution) -> Result<impl Iterator<Item = Result<Mission>> + use<>> {
    datum::check_solution(call.postgis, &solution);
    let legs = in_wgs84(solution, &Globe::flown(call.postgis), "missions are")?.legs;
    if legs.iter().any(|leg| !leg.path.is_empty()) {
        missions.cautions().into_iter().for_each(report::caution);
    }
    Ok(missions.of(legs))
}

#[pg_extern(sql = false)]
fn minstation_mission(fcinfo: FunctionCallInfo) -> Option<Vec<u8>> {
    let mut call = Call::new(fcinfo);
    memory::returning(|| {
        let (path, missions) = (call.spatial()?, options(&mut call)?);
        let [fence, photo_every, camera_pitch, camera_yaw] = [(); 4].map(|()| call.value());
        let missions = or_raise(or_raise(missions).with(Extras { fence, photo_every, camera_pitch, camera_yaw }));
        Some(or_raise(file(missions, path, None)))
    })
}

#[pg_extern(sql = false)]
fn minstation_shore_mission(fcinfo: FunctionCallInfo) -> Option<Vec<u8>> {
    let mut call = Call::new(fcinfo);
    memory::returning(|| {
        let (path, shore, missions) = (call.spatial()?, call.spatial()?, options(&mut call)?);
        let [fence, photo_every, camera_pitch] = [(); 3].map(|()| call.value());
        let missions = or_raise(or_raise(missions).with(Extras { fence, photo_every, camera_pitch, camera_yaw: None }));
        Some(or_raise(file(missions, path, Some(shore))))
    })
}

/// What the camera sees from `line`, which is in WGS 84 and came from the system `srid`.
fn shoreline(shore: Spatial, srid: i32, line: &[Coord]) -> Result<Shoreline> {
    let globe = Globe::flown(shore.postgis);
    let mut figure = shore.figure()?;
    if figure.srid != srid {
        let message = format!("mixed SRIDs: `shore` has SRID {}, but `path` has SRID {srid}", figure.srid);
        return Err(Error::invalid(message, Term::UseOneSrid));
    }
    globe.points(srid, figure.points.iter_mut())?;
    globe.lines(srid, figure.strokes.iter_mut().map(|stroke| &mut stroke.coords))?;
    Shoreline::new(&figure, Side::Left, line)
}

fn file(missions: Missions, path: Spatial, shore: Option<Spatial>) -> Result<Vec<u8>> {
    let (figure, mut heights) =
        path.with_linear_ewkb(|bytes| Ok((Figure::from_ewkb(bytes, &settings::limits())?, ewkb::heights(bytes))))?;
    let (srid, mut line) = (figure.srid, only_line("path", figure)?);
    if line.is_empty() {
        return Ok(Vec::new());
    }
    datum::check(path.postgis, srid, line.iter().copied());
    Globe::flown(path.postgis).flight("path", srid, &mut line, &mut heights)?;
    let (heights, mut cautions) = (Some(&heights[..]).filter(|heights| !heights.is_empty()), Vec::new());
    let shore = shore.map(|shore| shoreline(shore, srid, &line)).transpose()?;
    let scenery = Scenery { shore: shore.as_ref(), ways_home: &[] };
    let file = report::catching_bugs(Some(line[0]), || missions.file_in(scenery, &line, heights, &mut cautions))?;
    cautions.into_iter().for_each(report::caution);
    Ok(file)
}

#[pg_extern(sql = false)]
fn minstation_read_mission(fcinfo: FunctionCallInfo) -> Answer {
    let mut call = Call::new(fcinfo);
    memory::returning(|| {
        let content: &[u8] = call.value().expect("the function is strict");
        let read = || read_mission(content).and_then(|track| Ok((track.route()?, track.cautions)));
        let (route, cautions) = or_raise(report::catching_bugs(None, read));
        cautions.into_iter().for_each(report::caution);
        let path = call.postgis.geometry.value(&ewkb::line_with_heights(&route.path, &route.heights, WGS84));
        call.return_row([Some(path), route.frame.name().into_datum()])
    })
}

/// The arguments `format`, `altitude`, `speed`, `tolerance` and `aircraft`. None if one that needs a value is NULL.
fn options(call: &mut Call) -> Option<Result<Missions>> {
    let format = String::from_utf8_lossy(call.text()?);
    let (altitude, speed, tolerance) = (call.value()?, call.value(), call.value()?);
    let aircraft = call.text().map(String::from_utf8_lossy);
    Some(Missions::new(Options { format: &format, altitude, speed, tolerance, aircraft: aircraft.as_deref() }))
}

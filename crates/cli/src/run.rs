//! One run, from the options to the files and the summary.

use crate::answer::Answer;
use crate::failure::Result;
use crate::flights::{Attempt, Flights, Flown};
use crate::grounded::blind_lost_shore;
use crate::input::{Rasters, Reader, Zones};
use crate::options::Options;
use crate::output::{self, Folder, GEOPACKAGE, MAP, MISSIONS, OVERVIEW, REPORT, TIMETABLE};
use crate::question::{GROUND, Question};
use crate::report::Findings;
use crate::summary::{Summary, Tender};
use crate::unused::{PlotContext, Unused, unused};
use crate::{console, parallel, reserve};
use minstation_exports::PatrolMap;
use minstation_geometry::{Coastline, Patrol, Tracing};
use minstation_operations::blame::{Blame, Coverings};
use minstation_operations::{FaultKind, Weather, timetable_in};

/// In pixels.
const MAP_WIDTH: i32 = 800;

pub fn run(options: &Options) -> Result<(Summary, Patrol)> {
    let (mut question, flights, mut reader) = (Question::new(options)?, Flights::new(options)?, Reader::new(options)?);
    let folder = Folder::new(&options.out)?;
    question.read(&mut reader, options)?;
    if !(options.bounds.zones.is_empty() && options.bounds.obstacles.is_empty()) {
        reader.vicinity = question.vicinity(options);
    }
    let coast = &question.request.coast;
    let mut terrain = Rasters::open(&options.flight.terrain, reader.fallback.as_ref(), coast, options.range)?;
    let highest_ground = || terrain.as_mut().map(|terrain| terrain.highest(coast)).transpose();
    let mut zones = Zones::read(&reader, options, highest_ground)?;
    question.request.layers.obstacles = zones.obstacles();

    let mut answer = question.answer(terrain.as_mut()).map_err(|failure| reader.locate(failure))?;
    // Each round heeds one more zone at least, so the rounds end.
    let flown = loop {
        match flights.fly(&question, &answer, terrain.as_mut(), &zones, &folder)? {
            Attempt::Flown(flown) => break flown,
            Attempt::Entered(entered) => zones.heed(&entered),
        }
        question.request.layers.obstacles = zones.obstacles();
        answer = question.answer(terrain.as_mut()).map_err(|failure| reader.locate(failure))?;
    };
    if flown.iter().flat_map(Flown::faults).any(|fault| fault.kind == FaultKind::Range) {
        reserve::advise(&mut question, terrain.as_mut(), options, &answer.patrol.plan);
    }

    console::stage("Writing", 1);
    let coastline = &question.tracing().coastline;
    let outlines = &coastline.outlines;
    let is_grounded: Vec<bool> = flown.iter().map(Flown::is_grounded).collect();
    blind_lost_shore(&mut answer.patrol, &is_grounded, outlines, options.route.sight);
    let patrol = &answer.patrol;
    let (blame, unused) = explain(&question, &answer, &zones);
    let mut summary = Summary::new(patrol, &zones, &blame, &flown);
    if let Some((docks, plots)) = answer.docks.as_ref().zip(question.plots.as_ref()) {
        summary.tender = Tender::new(docks, plots, unused.clone(), options);
        if let Some(prices) = summary.tender.prices().filter(|_| options.json) {
            console::note(format!("the prices are {prices}."));
        }
    }
    let mut files = vec![MAP, GEOPACKAGE];
    files.extend(flown.iter().any(|flown| flown.mission.is_some()).then_some(MISSIONS));
    if let Some(pace) = &question.pace {
        let weather = Weather { winds: &question.tender.winds, ground: GROUND };
        let timetable = timetable_in(weather, &patrol.plan, pace, &options.limits())?;
        console::remarks(timetable.clashes.iter().map(|clash| (clash.message(), clash.hint())));
        let schedule = output::Schedule::new(&timetable, &answer, &flown);
        folder.write(TIMETABLE, schedule.csv())?;
        summary.drones = Some(schedule.drones());
        files.push(TIMETABLE);
    }
    let layers = output::Layers { answer: &answer, flown: &flown, zones: &zones, blame: &blame };
    summary.tell_of_sight(question.patrol.sight, outlines, patrol);
    let named = answer.docks.iter().filter(|_| options.stations.name_column.is_some());
    let names: Vec<&str> = named.flat_map(|docks| &docks.chosen).map(|plot| plot.name.as_str()).collect();
    // The map is drawn on this thread, whose allocator still has the memory that planning has freed.
    let (map, written) = parallel::both(|| map(&question, coastline, patrol, &names), || layers.write(&folder));
    written?;
    folder.write(MAP, map?)?;
    if options.report {
        let (question, answer) = (&question, &answer);
        Findings {
            question,
            answer,
            coastline,
            zones: &zones,
            blame: &blame,
            unused: &unused,
            flown: &flown,
            drones: summary.drones,
        }
        .write(options, terrain.as_mut(), &folder)?;
        files.extend([REPORT, OVERVIEW]);
    }
    folder.publish()?;
    summary.files = files.iter().map(|name| options.out.join(name).display().to_string()).collect();
    Ok((summary, answer.patrol))
}

/// Which zones blind the shore, and which plots can do nothing.
fn explain(question: &Question, answer: &Answer, zones: &Zones) -> (Blame, Vec<Unused>) {
    let Tracing { coastline: Coastline { outlines, .. }, flight_lines } = question.tracing();
    let zones = &zones.binding;
    let spots = &answer.patrol.blind_spots;
    let airspace = question.request.layers.airspace.as_ref();
    let margin = question.patrol.margin.unwrap_or(0.0);
    let tender = question.plots.as_ref().filter(|plots| !plots.list.is_empty()).zip(answer.docks.as_ref());
    let may_bar_plots = tender.is_some() && (!zones.is_empty() || airspace.is_some());
    let has_standoff = question.patrol.standoff.is_some_and(|standoff| standoff > 0.0);
    let flown = if has_standoff { flight_lines } else { &outlines.shores };
    let index = may_bar_plots.then(|| Coverings::new(zones, airspace, flown, margin));
    let context = PlotContext { outlines, snap: question.snap(), zones, index: index.as_ref() };
    let unused = tender.map(|(plots, docks)| unused(plots, docks, &context)).unwrap_or_default();
    (Blame::of(spots, zones, airspace, flight_lines, margin), unused)
}

fn map(question: &Question, coastline: &Coastline, patrol: &Patrol, names: &[&str]) -> Result<String> {
    let map = PatrolMap {
        outlines: &coastline.outlines,
        layers: &question.request.layers,
        land: question.patrol.land.as_ref(),
        plan: Some(&patrol.plan),
        blind_spots: &patrol.blind_spots,
        ground: GROUND,
        range_unit: Some(1.0),
    };
    Ok(map.named_svg(&coastline.mainland, names, MAP_WIDTH)?)
}

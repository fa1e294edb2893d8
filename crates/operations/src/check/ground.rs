//! Holds a flight against the terrain every two metres.
//!
//! It must keep half of the altitude from the water, and from all ground within the width. That lapses for as many
//! metres from either end as the altitude has, where it need only stay out of the ground.

use super::findings::{Metres, Near};
use super::soundings::{Aloft, Search, Sounder, Sounding};
use super::{Fault, FaultKind, Findings};
use crate::intrusion::{Elevation, Elevations, SLACK};
use crate::terrain::EARTH;
use crate::{Clearance, Gap, Route, Track};
use minstation_geometry::metric::Metric;
use minstation_geometry::{Coord, Error, Result, interrupt};

/// The most metres between samples.
const STEP: f64 = 2.0;
/// The metres of the longest flight that is held against terrain. Each sample takes about 150 bytes.
const LONGEST: f64 = 2e6;
/// Ground is sought no farther than these metres to the side.
pub const WIDEST: f64 = 200.0;

struct Sample {
    position: f64,
    /// The metres flown so far.
    along: f64,
}

/// Refuses a flight that would take too many samples.
pub fn admit(track: &Track) -> Result<()> {
    let places: Vec<Coord> = [track.home].into_iter().chain(track.steps.iter().map(|step| step.place)).collect();
    let length = EARTH.length(&places);
    if length <= LONGEST {
        return Ok(());
    }
    Err(Error::limit(
        format!("it flies {:.0} km, and no more than {} km are held against `terrain`", length / 1e3, LONGEST / 1e3),
        "Look for a waypoint that has strayed.",
    ))
}

/// Adds the faults of a route above the sea, and gives its heights at each sample.
pub fn check(
    route: &Route,
    sounder: &mut Sounder,
    clearance: Clearance,
    findings: &mut Findings,
) -> Result<Elevations> {
    let (samples, places) = samples(route);
    let least = clearance.altitude / 2.0;
    let reach = (clearance.width - SLACK).clamp(0.0, least.min(WIDEST));
    let (soundings, void) = sounder.sound(&places, Search { reach, limit: least, finds_voids: true })?;

    let length = samples[samples.len() - 1].along;
    let is_too_low = |&index: &usize| match samples[index].along.min(length - samples[index].along) {
        from_end if from_end > clearance.altitude => soundings[index].clearance < least,
        from_end => from_end > SLACK && soundings[index].clearance < 0.0,
    };
    let by_clearance = |a: &usize, b: &usize| soundings[*a].clearance.total_cmp(&soundings[*b].clearance);
    if let Some(lowest) = (0..samples.len()).filter(is_too_low).min_by(by_clearance) {
        let at = EARTH.coord(places[lowest].0);
        let message = match soundings[lowest].clearance {
            own if own < 0.0 => format!("is {} under the ground at {}", Metres(-own), Near(at)),
            own => {
                format!("comes within {} of the ground at {}, and must keep {}", Metres(own), Near(at), Metres(least))
            }
        };
        findings.faults.push(Fault::at(FaultKind::Ground, at, message));
    }
    findings.faults.extend(unknown_ground(&places, &soundings, void, clearance));

    let elevation = |((sample, place), sounding): ((&Sample, &Aloft), &Sounding)| {
        Elevation::new(sample.position, place.1 - sounding.ground, place.1)
    };
    Ok(Elevations(samples.iter().zip(&places).zip(&soundings).map(elevation).collect()))
}

fn unknown_ground(places: &[Aloft], soundings: &[Sounding], void: Option<Gap>, clearance: Clearance) -> Option<Fault> {
    // Beyond its edge the land may go on.
    let leaves_on_land = |pair: &[Sounding]| {
        let is_high = pair[0].ground.max(pair[1].ground) > clearance.sea + clearance.altitude / 2.0;
        is_high && pair[0].is_on_tile != pair[1].is_on_tile
    };
    let edge = || soundings.windows(2).position(leaves_on_land).map(|index| Gap::Edge(EARTH.coord(places[index].0)));
    if soundings.iter().any(|sounding| sounding.is_on_tile) {
        return void.or_else(edge).map(Fault::over);
    }
    let at = EARTH.coord(places[0].0);
    let message = format!("lies wholly outside the terrain, from {}", Near(at));
    Some(Fault { is_gap: true, ..Fault::at(FaultKind::Ground, at, message) })
}

impl Fault {
    /// For a flight over unknown ground that may be land.
    pub fn over(gap: Gap) -> Self {
        let message = match gap {
            Gap::Void(at) => format!("passes where the terrain has a void, with land round it, at {}", Near(at)),
            Gap::Edge(at) => format!("passes where the terrain ends on high ground, at {}", Near(at)),
        };
        Self { is_gap: true, ..Self::at(FaultKind::Ground, gap.place(), message) }
    }
}

/// Each vertex, and enough places between them.
fn samples(route: &Route) -> (Vec<Sample>, Vec<Aloft>) {
    let mut samples = vec![Sample { position: 0.0, along: 0.0 }];
    let mut places = vec![(EARTH.point(route.path[0]), route.heights[0])];
    for (edge, (&end, heights)) in route.path[1..].iter().zip(route.heights.windows(2)).enumerate() {
        interrupt::check();
        let from = places[places.len() - 1].0;
        let to = EARTH.point(end);
        let before = samples[samples.len() - 1].along;
        let length = EARTH.distance(from, to);
        let count = (length / STEP).ceil().max(1.0);
        for share in (1..=count as usize).map(|sample| sample as f64 / count) {
            samples.push(Sample { position: edge as f64 + share, along: before + share * length });
            places.push((EARTH.between(from, to, share), heights[0] + share * (heights[1] - heights[0])));
        }
    }
    (samples, places)
}

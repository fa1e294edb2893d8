//! Holds the flight of a mission file against the zones, the airspace, the ground, the battery and the link.
//!
//! It takes the [`Track`] that was read from the file's bytes, so it guards the writer too, and it shares no search with
//! the solvers. It tests whole edges, at their heights. A flight may miss a limit by [`SLACK`], which is how far a
//! mission's waypoints usually stray from its leg.
//!
//! | what is known | a height above the ground is | a height above the sea is |
//! |---|---|---|
//! | the terrain | measured | measured |
//! | heights above home or the ground | that height | up to [`UNKNOWN_GROUND`] more |
//! | heights above the sea or the ellipsoid | up to that above the water | that height |
//!
//! ```
//! use minstation_operations::{Checker, FaultKind, Frame, Height, Level, Standards, Step, Track};
//!
//! let [home, cape] = [(10.0, 50.0), (10.0, 50.01)].map(Into::into);
//! let level = Level::At(Height { metres: 60.0, frame: Frame::Home });
//! let track = Track { home, steps: [home, cape, home].map(|place| Step { place, level }).into(), ..Track::default() };
//! let findings = Checker::new(Standards { range: 2000.0, ..Standards::default() }, &[], None).check(&track, None)?;
//! assert_eq!(findings.faults[0].kind, FaultKind::Range);
//! assert_eq!(findings.faults[0].message, "needs 2225 m, which is over the range of 2000 m");
//! # Ok::<(), minstation_geometry::Error>(())
//! ```

mod battery;
mod findings;
mod ground;
mod returns;
mod soundings;

pub use findings::{Fault, FaultKind, Findings, Warning, WarningKind};

use crate::intrusion::{Bottom, Elevation, Elevations, SLACK, Surface, Volumes};
use crate::terrain::EARTH;
use crate::{Clearance, Frame, Radio, Route, SeaLevel, Span, Terrain, Track, Transform, WGS84, lost_link};
use findings::{Metres, Near};
use minstation_geometry::metric::Metric;
use minstation_geometry::{Coord, Figure, Ground, Result, Wind};
use soundings::Sounder;

/// The most metres that the ground is taken to be above the sea, where no terrain tells.
pub const UNKNOWN_GROUND: f64 = 1000.0;
const GLOBE: Ground = Ground::Spheroid(EARTH);

/// What a flight must keep to. Lengths are metres.
#[derive(Clone, Debug)]
pub struct Standards {
    /// From zones, and from the edge of the airspace.
    pub margin: f64,
    pub clearance: Clearance,
    pub range: f64,
    /// The speed that the range holds for, in metres a second.
    pub airspeed: Option<f64>,
    pub winds: Vec<Wind>,
    /// The range spent for a metre of ascent.
    pub climb: f64,
    pub radio: Option<Radio>,
}

impl Default for Standards {
    fn default() -> Self {
        let clearance = Clearance::default();
        Self {
            margin: 0.0,
            clearance,
            range: f64::INFINITY,
            airspeed: None,
            winds: Vec::new(),
            climb: 0.0,
            radio: None,
        }
    }
}

/// A zone that is in force, in WGS 84.
#[derive(Clone, Copy)]
pub struct NamedVolume<'a> {
    pub name: &'a str,
    pub figure: &'a Figure,
    pub bottom: Bottom,
}

/// The terrain, and what brings its tiles to WGS 84.
pub type Land<'a> = (&'a mut dyn Terrain, &'a dyn Transform);

/// Checks one flight after another. The zones are indexed once.
pub struct Checker<'a> {
    standards: Standards,
    names: Vec<&'a str>,
    volumes: Volumes<'a>,
    /// Is some bottom counted from the ellipsoid?
    needs_geoid: bool,
}

impl<'a> Checker<'a> {
    pub fn new(standards: Standards, zones: &[NamedVolume<'a>], airspace: Option<&'a Figure>) -> Self {
        let figures = zones.iter().map(|zone| (zone.figure, zone.bottom));
        Self {
            names: zones.iter().map(|zone| zone.name).collect(),
            volumes: Volumes::new(GLOBE, figures, airspace, standards.margin, SLACK),
            needs_geoid: zones.iter().any(|zone| matches!(zone.bottom, Bottom::AboveEllipsoid(_))),
            standards,
        }
    }

    /// An error means that the flight could not be checked, and so has not passed.
    pub fn check(&self, track: &Track, land: Option<Land>) -> Result<Findings> {
        let doubts =
            track.cautions.iter().map(|caution| Warning { kind: WarningKind::Path, message: caution.message() });
        let mut findings = Findings { faults: Vec::new(), warnings: doubts.collect() };
        let mut sounder = land.map(|land| Sounder::new(land, self.standards.clearance.sea)).transpose()?;
        let route = match &mut sounder {
            Some(sounder) => {
                ground::admit(track)?;
                track.route_over(&mut |places| sounder.heights_under(places))?
            }
            None => track.route()?.above_sea(),
        };
        let mut elevations = match &mut sounder {
            Some(sounder) => ground::check(&route, sounder, self.standards.clearance, &mut findings)?,
            None => self.without_terrain(track, &route),
        };
        if self.needs_geoid {
            fit_ellipsoid(&mut elevations, &route.path);
        }
        let entered = self.volumes.intrusions(&route.path, &elevations);
        findings.faults.extend(entered.iter().map(|(&zone, spans)| self.intrusion(zone, spans, &route.path)));
        battery::check(track, &route, &self.standards, &mut findings)?;
        if let Some(radio) = self.standards.radio {
            findings.faults.extend(self.link(&route, radio, sounder.as_mut())?);
        }
        findings.faults.sort_by_key(|fault| fault.kind);
        // What would happen on the way home matters only to a flight that takes off.
        if findings.faults.is_empty() {
            let warnings = returns::warnings(self, track, &route, sounder.as_mut()).unwrap_or_else(|error| {
                let message = format!("its straight returns cannot be checked: {}", error.message.replace('`', ""));
                vec![Warning { kind: WarningKind::Ground, message }]
            });
            findings.warnings.extend(warnings);
        }
        Ok(findings)
    }

    fn without_terrain(&self, track: &Track, route: &Route) -> Elevations {
        let each = route.heights.iter().enumerate();
        Elevations(each.map(|(vertex, &height)| self.at_most(track, route.frame, vertex as f64, height)).collect())
    }

    /// How high a flight may be, where nothing is known of the ground.
    fn at_most(&self, track: &Track, frame: Frame, position: f64, height: f64) -> Elevation {
        let sea = self.standards.clearance.sea;
        if frame == Frame::Sea {
            return Elevation::new(position, height - sea, height);
        }
        // Many files say that home is at 0, and so what one says can only raise it.
        let ground = UNKNOWN_GROUND.max(sea).max(track.home_height.unwrap_or(sea));
        Elevation::new(position, height, ground + height)
    }

    fn intrusion(&self, zone: usize, spans: &[Span], path: &[Coord]) -> Fault {
        let place = |position| Surface(GLOBE).place(path, position);
        let line = |&[from, to]: &Span| {
            let vertices = path.get(from as usize + 1..to.ceil() as usize).unwrap_or_default();
            [&[place(from)], vertices, &[place(to)]].concat()
        };
        let length = Metres(spans.iter().map(|span| EARTH.length(&line(span))).sum::<f64>().max(1.0));
        let at = place(spans[0][0]);
        let has_margin = self.standards.margin > 0.0;
        let (kind, deed) = match (self.names.get(zone), has_margin) {
            (Some(name), false) => (FaultKind::Zone, format!("is in '{name}'")),
            (Some(name), true) => (FaultKind::Zone, format!("is in '{name}' or its margin")),
            (None, false) => (FaultKind::Airspace, "is outside the airspace".into()),
            (None, true) => (FaultKind::Airspace, "is outside the airspace, or in its margin,".into()),
        };
        let zone = (kind == FaultKind::Zone).then_some(zone);
        Fault { zone, ..Fault::at(kind, at, format!("{deed} for {length}, from {}", Near(at))) }
    }

    fn link(&self, route: &Route, radio: Radio, sounder: Option<&mut Sounder>) -> Result<Option<Fault>> {
        // The farthest point of an edge is one of its ends.
        let away = route.path.iter().map(|&place| (EARTH.length(&[route.path[0], place]), place));
        let (farthest, at) = away.fold((0.0, route.path[0]), |most, own| if own.0 > most.0 { own } else { most });
        if let Some(radius) = radio.radius.filter(|radius| farthest > radius + SLACK) {
            let [farthest, radius] = [farthest, radius].map(Metres);
            let message = format!("gets {farthest} from its start, at {}, and the link reaches {radius}", Near(at));
            return Ok(Some(Fault::at(FaultKind::Link, at, message)));
        }
        let Some(Sounder { terrain, transform, sea, .. }) = sounder else { return Ok(None) };
        let radio = Radio { radius: None, ..radio };
        let lost = lost_link(&route.path, &route.heights, WGS84, *transform, *terrain, radio, *sea)?;
        Ok(lost.lines.first().map(|line| {
            let length = Metres(lost.length.max(1.0));
            let message = format!("loses the link to its start for {length}, from {}", Near(line.path[0]));
            Fault::at(FaultKind::Link, line.path[0], message)
        }))
    }
}

fn fit_ellipsoid(elevations: &mut Elevations, path: &[Coord]) {
    let mut sea_level = SeaLevel::default();
    for elevation in &mut elevations.0 {
        elevation.above_ellipsoid = elevation.above_sea + sea_level.at(Surface(GLOBE).place(path, elevation.position));
    }
}

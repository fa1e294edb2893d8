//! The range that a flight takes: its air distance in the worst wind, its hovering, and its climb.

use super::findings::Metres;
use super::{Fault, FaultKind, Findings, GLOBE, Standards, Warning, WarningKind};
use crate::intrusion::SLACK;
use crate::terrain::EARTH;
use crate::{Route, Track, WGS84};
use minstation_geometry::metric::{Metric, Spheroid};
use minstation_geometry::{Figure, Number, Result, Role, Stroke, air_distance};

/// Hovering spends the range at this many metres a second, if neither the user nor the file gives a speed.
const USUAL_SPEED: f64 = 10.0;
/// A file's speed is the airspeed if it is at least this share of it.
const SAME_SPEED: f64 = 0.99;

pub fn check(track: &Track, route: &Route, standards: &Standards, findings: &mut Findings) -> Result<()> {
    let &Standards { range, airspeed, climb, .. } = standards;
    if let Some(item) = &track.endless {
        findings.faults.push(Fault::new(FaultKind::Range, format!("never ends, because of {item}")));
        return Ok(());
    }
    let calm = EARTH.length(&route.path);
    let line = Stroke { role: Role::Line, coords: route.path.clone() };
    let path = Figure { srid: WGS84, points: Vec::new(), strokes: vec![line] };
    let mut air = calm;
    for &wind in &standards.winds {
        air = air.max(air_distance(&path, GLOBE, wind)?);
    }
    let hovering = track.waits * airspeed.or(track.speed).unwrap_or(USUAL_SPEED);
    let ascent: f64 = route.heights.windows(2).map(|pair| (pair[1] - pair[0]).max(0.0)).sum();
    let needs = air + hovering + climb * ascent;
    if needs > range * (1.0 + Spheroid::ROUNDING) + SLACK * (1.0 + climb) {
        let causes = [
            (air > calm, " in the wind"),
            (climb * ascent > 0.0, " with its climb"),
            (hovering > 0.0, " with its waits"),
        ];
        let causes: Vec<_> = causes.into_iter().filter(|cause| cause.0).map(|cause| cause.1).collect();
        let message =
            format!("needs {}{}, which is over the range of {}", Metres(needs), causes.join(" and"), Metres(range));
        findings.faults.push(Fault { needs: Some(needs), ..Fault::new(FaultKind::Range, message) });
    }
    if let Some((own, airspeed)) = track.speed.zip(airspeed).filter(|(own, airspeed)| *own < SAME_SPEED * airspeed) {
        let [own, airspeed] = [own, airspeed].map(|speed| Number((100.0 * speed).round() / 100.0));
        let message = format!("it is flown at {own} m/s, but the range was reckoned at {airspeed} m/s");
        findings.warnings.push(Warning { kind: WarningKind::Speed, message });
    }
    Ok(())
}

//! What a straight return home would meet, as when the link is lost or the battery runs low.
//!
//! The aircraft climbs to the file's return height, if it is lower, and flies straight home or to a rally point.
//! The ways from one edge fill a triangle. A zone that meets it either crosses the way from one of the edge's ends,
//! or has a ring or a line wholly within it. So it is enough to try those ways, and those through each ring or line.

use super::findings::{Metres, Near};
use super::ground::WIDEST;
use super::soundings::{Aloft, Search, Sounder};
use super::{Checker, GLOBE, Warning, WarningKind, fit_ellipsoid};
use crate::intrusion::{Elevation, Elevations, SLACK, Surface};
use crate::terrain::EARTH;
use crate::{Clearance, Route, Track, ways_home};
use minstation_geometry::metric::Metric;
use minstation_geometry::{Coord, Result, interrupt};

/// The ground is sounded under the ways from this many places, and at these shares of each.
const SOUNDED_WAYS: usize = 16;
const SOUNDED_SHARES: [f64; 5] = [0.0, 0.25, 0.5, 0.75, 1.0];

/// A rally point within these metres of home is home.
const AT_HOME: f64 = 10.0;
/// Returns to any more are not tried, since each costs as much as those to home.
const MOST_RALLY_POINTS: usize = 16;

/// A straight and level return. Its height is in the route's frame.
#[derive(Clone, Copy)]
struct Way {
    from: Coord,
    height: f64,
}

struct Returns<'a> {
    checker: &'a Checker<'a>,
    track: &'a Track,
    route: &'a Route,
    /// Home, or a rally point.
    goal: Coord,
    /// No return is lower, in the route's frame.
    lowest: f64,
}

pub fn warnings(
    checker: &Checker,
    track: &Track,
    route: &Route,
    mut sounder: Option<&mut Sounder>,
) -> Result<Vec<Warning>> {
    let clearance = checker.standards.clearance;
    let lowest = route.heights[0] + track.return_height.unwrap_or(0.0);
    let rally_points = track.rally_points.iter().filter(|&&point| EARTH.length(&[track.home, point]) > AT_HOME);
    let mut warnings = Vec::new();
    for &goal in [&track.home].into_iter().chain(rally_points.take(MOST_RALLY_POINTS)) {
        let returns = Returns { checker, track, route, goal, lowest };
        warnings.extend(returns.zones(sounder.as_deref_mut())?);
        if let Some(sounder) = sounder.as_deref_mut() {
            warnings.extend(returns.ground(sounder, clearance)?);
            warnings.extend(returns.ceiling(sounder, clearance)?);
        }
    }
    if let Some(height) = track.return_height.filter(|&height| sounder.is_none() && height > clearance.ceiling) {
        let message = format!("a return climbs to {} above home, which is over the ceiling", Metres(height));
        warnings.push(Warning { kind: WarningKind::Ceiling, message });
    }
    warnings.sort_by_key(|warning| warning.kind);
    warnings.dedup_by_key(|warning| warning.kind);
    Ok(warnings)
}

impl Returns<'_> {
    /// Some autopilots always go home, and others to a rally point if that is nearer.
    fn is_taken(&self, way: &Way) -> bool {
        self.goal == self.track.home
            || EARTH.length(&[way.from, self.goal]) < EARTH.length(&[way.from, self.track.home])
    }

    fn warning(&self, way: Way, kind: WarningKind, deed: &str) -> Warning {
        let goal = if self.goal == self.track.home { "" } else { " to a rally point" };
        Warning { kind, message: format!("a straight return from {}{goal} would {deed}", Near(way.from)) }
    }

    fn way_at(&self, position: f64) -> Way {
        let [before, after] = [position.floor(), position.ceil()].map(|vertex| self.route.heights[vertex as usize]);
        let height = (before + (after - before) * position.fract()).max(self.lowest);
        Way { from: Surface(GLOBE).place(&self.route.path, position), height }
    }

    /// A warning for the first zone that a way crosses, and for the airspace.
    fn zones(&self, mut sounder: Option<&mut Sounder>) -> Result<Vec<Warning>> {
        let Self { checker, track, route, .. } = *self;
        let highest = route.heights.iter().copied().fold(self.lowest, f64::max);
        let at_most = checker.at_most(track, route.frame, 0.0, highest);
        let fan = [&route.path[..], &[self.goal]].concat();
        let Some(landmarks) = checker.volumes.landmarks(&fan, |bottom| at_most.excess(bottom) > 0.0) else {
            return Ok(Vec::new());
        };
        let vertices = (0..route.path.len()).map(|vertex| vertex as f64);
        let mut warnings: Vec<Warning> = Vec::new();
        let ways = vertices.chain(self.positions_behind(&landmarks)).map(|position| self.way_at(position));
        for way in ways.filter(|way| self.is_taken(way)) {
            let path = [way.from, self.goal];
            let at_most = [0.0, 1.0].map(|position| checker.at_most(track, route.frame, position, way.height));
            let mut elevations = Elevations(at_most.into());
            if checker.needs_geoid {
                fit_ellipsoid(&mut elevations, &path);
            }
            let mut entered = checker.volumes.intrusions(&path, &elevations);
            // Only now is it worth reading how far above the ground this way is.
            if let Some(sounder) = sounder.as_deref_mut().filter(|_| !entered.is_empty()) {
                entered = checker.volumes.intrusions(&path, &self.over_terrain(way, sounder)?);
            }
            for zone in entered.into_keys() {
                let warning = match checker.names.get(zone) {
                    Some(name) if checker.standards.margin > 0.0 => {
                        self.warning(way, WarningKind::Zone, &format!("cross '{name}' or its margin"))
                    }
                    Some(name) => self.warning(way, WarningKind::Zone, &format!("cross '{name}'")),
                    None => self.warning(way, WarningKind::Airspace, "leave the airspace"),
                };
                if warnings.iter().all(|known| known.kind != warning.kind) {
                    warnings.push(warning);
                }
            }
            if warnings.len() == checker.volumes.kinds() {
                break;
            }
        }
        Ok(warnings)
    }

    /// For each landmark, a position of the route whose way leads through it, if there is one.
    fn positions_behind(&self, landmarks: &[Coord]) -> Vec<f64> {
        let goal = EARTH.point(self.goal);
        let points: Vec<_> = self.route.path.iter().map(|&place| EARTH.point(place)).collect();
        let behind = |&landmark: &Coord| {
            interrupt::check();
            let mark = EARTH.point(landmark);
            points.windows(2).enumerate().find_map(|(edge, ends)| {
                let [before, after] = [ends[0], ends[1]].map(|end| EARTH.side(goal, mark, end));
                let share = Some(before / (before - after)).filter(|share| (0.0..=1.0).contains(share))?;
                let is_behind = (EARTH.between(ends[0], ends[1], share) - mark).dot(mark - goal) > 0.0;
                is_behind.then_some(edge as f64 + share)
            })
        };
        landmarks.iter().filter_map(behind).collect()
    }

    fn over_terrain(&self, way: Way, sounder: &mut Sounder) -> Result<Elevations> {
        /// The metres between the places at which the ground is read.
        const STEP: f64 = 10.0;
        let path = [way.from, self.goal];
        let count = (EARTH.length(&path) / STEP).ceil().max(1.0);
        let positions = (0..=count as usize).map(|index| index as f64 / count);
        let places: Vec<Coord> = positions.clone().map(|position| Surface(GLOBE).place(&path, position)).collect();
        let grounds = sounder.heights_under(&places)?;
        let elevation = |(position, ground)| Elevation::new(position, way.height - ground, way.height);
        let mut elevations = Elevations(positions.zip(grounds).map(elevation).collect());
        if self.checker.needs_geoid {
            fit_ellipsoid(&mut elevations, &path);
        }
        Ok(elevations)
    }

    /// For a way that runs into the ground. The sweep of all ways errs high, so its worst ones are then walked.
    fn ground(&self, sounder: &mut Sounder, clearance: Clearance) -> Result<Option<Warning>> {
        let Route { path, heights, .. } = self.route;
        let straight_below = Clearance { width: 0.0, ..clearance };
        let ways = ways_home(path, heights, self.goal, sounder.transform, sounder.terrain, straight_below)?;
        let depths = ways.iter().map(|own| (own.ground, Way { from: own.from, height: own.height.max(self.lowest) }));
        let mut suspects: Vec<_> = depths.filter(|(ground, way)| *ground > way.height && self.is_taken(way)).collect();
        suspects.sort_by(|a, b| (b.0 - b.1.height).total_cmp(&(a.0 - a.1.height)));
        // The aircraft is on the ground at its pads, and does not return from there.
        let pads = [path[0], path[path.len() - 1]];
        suspects.retain(|(_, way)| pads.iter().all(|&pad| EARTH.length(&[pad, way.from]) > clearance.altitude));
        for &(_, way) in suspects.iter().step_by(suspects.len() / SOUNDED_WAYS + 1) {
            if let Some(hit) = self.over_terrain(way, sounder)?.0.iter().find(|own| own.above_ground < 0.0) {
                let at = Surface(GLOBE).place(&[way.from, self.goal], hit.position);
                let deed = format!("meet the ground at {}, at a height of {}", Near(at), Metres(way.height));
                return Ok(Some(self.warning(way, WarningKind::Ground, &deed)));
            }
        }
        Ok(ways.iter().find_map(|own| {
            let deed = format!("pass ground whose height is not known, at {}", Near(own.gap?.place()));
            let way = Way { from: own.from, height: own.height };
            self.is_taken(&way).then(|| self.warning(way, WarningKind::Ground, &deed))
        }))
    }

    /// For a way that gets farther than the ceiling from all ground and water.
    fn ceiling(&self, sounder: &mut Sounder, Clearance { ceiling, sea, .. }: Clearance) -> Result<Option<Warning>> {
        let vertices = (0..self.route.path.len()).map(|vertex| self.way_at(vertex as f64));
        let mut ways: Vec<Way> =
            vertices.filter(|way| way.height > sea + ceiling + SLACK && self.is_taken(way)).collect();
        // So near its goal, an aircraft lands without climbing.
        ways.retain(|way| EARTH.length(&[way.from, self.goal]) > AT_HOME);
        ways.sort_by(|a, b| b.height.total_cmp(&a.height));
        let goal = EARTH.point(self.goal);
        let search = Search { reach: ceiling.min(WIDEST), limit: ceiling + SLACK, finds_voids: false };
        for &way in ways.iter().step_by(ways.len() / SOUNDED_WAYS + 1) {
            let aloft = |share| (EARTH.between(EARTH.point(way.from), goal, share), way.height);
            let places: [Aloft; 5] = SOUNDED_SHARES.map(aloft);
            let (soundings, _) = sounder.sound(&places, search)?;
            if let Some(high) = soundings.iter().find(|sounding| sounding.clearance > search.limit) {
                let deed = format!("pass the ceiling, at {} above the ground", Metres(way.height - high.ground));
                return Ok(Some(self.warning(way, WarningKind::Ceiling, &deed)));
            }
        }
        Ok(None)
    }
}

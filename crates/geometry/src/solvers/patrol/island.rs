//! The patrol of one island or open line, which needs nothing of the others.

use super::basin::Basin;
use super::blind::{View, blind_spots};
use super::course::{Course, Planner, Search, settled};
use super::drawing::along_drawing;
use super::lookouts::LookoutPicker;
use super::owners::{Owner, owners};
use super::pads::Points;
use super::round::Rounds;
use super::scene::{Scene, coord_of};
use crate::error::Result;
use crate::line::{by_edge, moved_left, sites_on_line, within};
use crate::metric::Metric;
use crate::shore::position::Span;
use crate::shore::sites::Sites;
use crate::water::{Hazards, Obstruction, Waters};
use crate::{BlindSpot, Lookout, Notice, Reason};

/// The most edges at which the obstacles are asked whether they hold the island.
const PROBES: usize = 16;
/// A probe lies this share of its edge's length from the shore.
const PROBE_DISTANCE: f64 = 0.01;

/// What an [`IslandJob`](crate::IslandJob) finds.
pub struct IslandPatrol {
    pub(super) rounds: Rounds,
    pub(super) lookouts: Vec<Lookout>,
    pub(super) blind_spots: Vec<BlindSpot>,
    pub(super) shore_length: f64,
    pub(super) notices: Vec<Notice>,
}

/// The rounds of an island, and for each span of its shore the reason why none passes it, if so.
type Flown = (Rounds, Vec<(Span, Option<Reason>)>);

/// `allowed` is the shore on which a station may stand that is no pad.
pub(super) fn patrol<M: Metric>(
    planner: impl Planner,
    scene: &Scene<M>,
    hazards: Option<&Hazards>,
    allowed: Sites,
    points: &Points,
) -> Result<IslandPatrol> {
    let (line, settings, mut notices) = (scene.line.ring, scene.settings, Vec::new());
    let (pieces, covered) = match hazards {
        Some(hazards) => {
            let waters = Waters::new(line, hazards, settings.longest_flight(), &mut scene.limits.clone())?;
            (waters.pieces.into_iter().map(Some).collect(), waters.covered)
        }
        None => (vec![None], Vec::new()),
    };
    let sites = if scene.has_standoff() && !allowed.is_empty() && !pieces.is_empty() {
        let (feet, allowed) = ([&scene.on_shore(), &scene.on_line()], allowed.without_ties(scene.shore.ring));
        Sites::repeating(sites_on_line(feet, settings.standoff, &allowed, scene.walls, &scene.limits)?, line.lap())
    } else {
        allowed
    };
    let (mut basins, has_blocked_pad) = Basin::all(scene, pieces, &sites, points, &mut notices)?;
    if (has_blocked_pad || settings.margin > 0.0) && is_among_obstacles(scene)? {
        notices.push(Notice::IslandInObstacles(scene.shore.ring.ring.coords[0]));
    }

    let lookouts = post_lookouts(scene, &mut basins)?;
    let (rounds, shore) = fly(&planner, scene, &basins, &covered)?;
    let paths = rounds.rounds.iter().flat_map(|round| &round.legs).map(|leg| &leg.0);
    let view = settings.sight.map(|sight| View::new(line.metric, paths, sight));
    let shore_length = shore.iter().map(|&(span, _)| scene.shore.ring.length_of(span)).sum();
    let blind_spots = blind_spots(scene, shore.into_iter(), view.as_ref());
    Ok(IslandPatrol { rounds, lookouts, blind_spots, shore_length, notices })
}

/// Adds lookouts to the via points of each basin that has sites, and lists them.
fn post_lookouts<M: Metric>(scene: &Scene<M>, basins: &mut [Basin<M>]) -> Result<Vec<Lookout>> {
    let Some(sight) = scene.settings.sight.filter(|_| basins.iter().any(Basin::has_sites)) else {
        return Ok(Vec::new());
    };
    let picker = LookoutPicker::new(scene, sight);
    let mut all = Vec::new();
    for basin in basins.iter_mut().filter(|basin| basin.has_sites()) {
        let positions = picker.pick(basin)?;
        let open = &basin.surroundings.open;
        all.extend(positions.iter().map(|&position| Lookout {
            island: 0,
            coord: coord_of(scene.line, position),
            along: along_drawing(scene.line, position),
            is_open_behind: open.holds(position.previous()),
            is_open_ahead: open.holds(position.next()),
        }));
        basin.add_via(positions);
    }
    Ok(all)
}

fn fly<M: Metric>(
    planner: &impl Planner,
    scene: &Scene<M>,
    basins: &[Basin<M>],
    covered: &[(Span, Obstruction)],
) -> Result<Flown> {
    let mut courses: Vec<(usize, Course)> = Vec::new();
    let mut searches = Vec::new();
    for (index, basin) in basins.iter().enumerate().filter(|(_, basin)| basin.has_sites()) {
        let (found, search) = planner.courses(basin)?;
        let first = courses.len();
        courses.extend(settled(basin, found)?.into_iter().map(|course| (index, course)));
        searches.push((search, first..courses.len()));
    }
    let shore = owners(scene, basins, &courses, covered);
    let mut watched = vec![0.0; courses.len()];
    for &(span, owner) in &shore {
        if let Owner::Course(index) = owner {
            watched[index] += scene.shore.ring.length_of(span);
        }
    }
    // A stretch that is just as long as the least, but for rounding, is flown.
    let least = scene.settings.min_stretch * (1.0 - M::ROUNDING) - 2.0 * scene.shore.ring.noise;
    let is_flown = |index: usize| {
        let course = &courses[index].1;
        course.is_lap || !course.required.is_empty() || watched[index] >= least
    };

    let mut all = Rounds::NONE;
    let mut stations = 0;
    for (search, own) in searches {
        let flown: Vec<Course> = own.filter(|&index| is_flown(index)).map(|index| courses[index].1.clone()).collect();
        let rounds = if flown.is_empty() { Rounds::NONE } else { search.rounds(&flown)? };
        stations += rounds.stations();
        if stations > scene.limits.max_stations {
            return Err(scene.limits.too_many_stations());
        }
        all.append(rounds);
    }
    let reason = |owner: Owner| match owner {
        Owner::Course(index) => (!is_flown(index)).then_some(Reason::Short),
        Owner::Nobody(reason) => Some(reason),
    };
    Ok((all, shore.into_iter().map(|(span, owner)| (span, reason(owner))).collect()))
}

/// Do the obstacles hold the island itself? Then they mostly lie just inside its shore, and not just outside.
fn is_among_obstacles<M: Metric>(scene: &Scene<M>) -> Result<bool> {
    let (shore, span) = (scene.shore.ring, scene.shore.span());
    let (mut asked, mut held) = (0, 0);
    for edge in by_edge(span).step_by(((span.last.edge() - span.first.edge()) as usize).div_ceil(PROBES).max(1)) {
        let (middle, distance) = (shore.point(within(edge, 0.5)), PROBE_DISTANCE * shore.length_of(edge));
        let holds = |side: f64| {
            scene.walls.is_in_obstacle(moved_left(
                &shore.metric,
                shore.edge(edge.first.edge()),
                middle,
                side * distance,
            ))
        };
        if distance > 0.0 {
            (asked, held) = (asked + 1, held + usize::from(holds(-1.0)? && !holds(1.0)?));
        }
    }
    Ok(2 * held > asked)
}

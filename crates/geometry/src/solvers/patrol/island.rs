//! The patrol of one island or open line, which needs nothing of the others.

use super::basin::Basin;
use super::blind::{View, blind_spots};
use super::course::{Attempt, Course, Planner, Setback, settled};
use super::owners::{Owner, owners};
use super::pads::Points;
use super::refusals;
use super::round::Round;
use super::scene::Scene;
use super::sighted::Watch;
use crate::error::{Error, Number, Place, Result};
use crate::line::{by_edge, moved_left, sites_on_line, within};
use crate::metric::Metric;
use crate::shore::position::Span;
use crate::shore::sites::Sites;
use crate::water::{Hazards, Obstruction, Waters};
use crate::{BlindSpot, Notice, Reason};

/// The most edges at which the obstacles are asked whether they hold the island.
const PROBES: usize = 16;
/// A probe lies this share of its edge's length from the shore.
const PROBE_DISTANCE: f64 = 0.01;

/// What an [`IslandJob`](crate::IslandJob) finds.
pub struct IslandPatrol {
    pub(super) rounds: Vec<Round>,
    pub(super) blind_spots: Vec<BlindSpot>,
    pub(super) shore_length: f64,
    pub(super) notices: Vec<Notice>,
}

/// The rounds of an island, and for each span of its shore the reason why none passes it, if so.
type Flown = (Vec<Round>, Vec<(Span, Option<Reason>)>);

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
            let waters = Waters::new(line, hazards, settings.range, &mut scene.limits.clone())?;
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
    let (basins, has_blocked_pad) = Basin::all(scene, pieces, &sites, points, &mut notices)?;
    if (has_blocked_pad || settings.margin > 0.0) && is_among_obstacles(scene)? {
        notices.push(Notice::IslandInObstacles(scene.shore.ring.ring.coords[0]));
    }

    // A leg that fits the range only to within rounding may join two groups in the proof, and then fail to fly.
    let (rounds, shore) = match fly(&planner, scene, &basins, &covered) {
        Ok(flown) => flown,
        Err(Setback::Refused(error)) => return Err(error),
        Err(Setback::Stuck(_)) => match fly(&planner.cautious(), scene, &basins, &covered) {
            Ok((rounds, shore)) => (rounds.into_iter().map(Round::unproved).collect(), shore),
            Err(Setback::Refused(error)) => return Err(error),
            Err(Setback::Stuck(station)) => {
                let pad = station.and_then(|station| basins.iter().find_map(|basin| basin.pad_at(station)));
                return Err(pad.map_or_else(|| too_fine(scene), refusals::not_joined));
            }
        },
    };
    let paths = rounds.iter().flat_map(|round| &round.legs).map(|leg| &leg.0);
    let view = settings.sight.map(|sight| View::new(line.metric, paths, sight));
    let shore_length = shore.iter().map(|&(span, _)| scene.shore.ring.length_of(span)).sum();
    Ok(IslandPatrol {
        blind_spots: blind_spots(scene, shore.into_iter(), view.as_ref()),
        rounds,
        shore_length,
        notices,
    })
}

fn fly<M: Metric>(
    planner: &impl Planner,
    scene: &Scene<M>,
    basins: &[Basin<M>],
    covered: &[(Span, Obstruction)],
) -> Attempt<Flown> {
    let mut courses: Vec<(usize, Course)> = Vec::new();
    for (index, basin) in basins.iter().enumerate().filter(|(_, basin)| basin.has_sites()) {
        courses.extend(settled(basin, planner.courses(basin)?)?.into_iter().map(|course| (index, course)));
    }
    courses.sort_by_key(|(_, course)| course.span.first);
    let (shore, mut watched) = (owners(scene, basins, &courses, covered), vec![0.0; courses.len()]);
    for &(span, owner) in &shore {
        if let Owner::Course(index) = owner {
            watched[index] += scene.shore.ring.length_of(span);
        }
    }
    // A stretch that is just as long as the least, but for rounding, is flown.
    let least = scene.settings.min_stretch * (1.0 - M::ROUNDING) - 2.0 * scene.shore.ring.noise;
    let is_flown = |((_, course), watched): (&(usize, Course), f64)| {
        course.is_lap || !course.required.is_empty() || watched >= least
    };
    let is_flown: Vec<bool> = courses.iter().zip(watched).map(is_flown).collect();

    let watch = scene.settings.sight.filter(|_| is_flown.contains(&true)).map(|sight| Watch::new(scene, sight));
    let (mut rounds, mut stations) = (Vec::new(), 0);
    for ((basin, mut course), _) in courses.into_iter().zip(&is_flown).filter(|(_, is_flown)| **is_flown) {
        let basin = &basins[basin];
        let mut walk = course.walk.take().map_or_else(|| planner.walk(basin, &course, &[]), Ok)?;
        if let Some(watch) = &watch {
            walk = watch.walk(planner, basin, &course, walk)?;
        }
        stations += walk.stations(&course).len();
        if stations > scene.limits.max_stations {
            return Err(scene.limits.too_many_stations().into());
        }
        rounds.push(Round::new(basin, &course, walk)?);
    }
    let reason = |owner: Owner| match owner {
        Owner::Course(index) => (!is_flown[index]).then_some(Reason::Short),
        Owner::Nobody(reason) => Some(reason),
    };
    Ok((rounds, shore.into_iter().map(|(span, owner)| (span, reason(owner))).collect()))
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

fn too_fine<M: Metric>(scene: &Scene<M>) -> Error {
    Error::invalid(
        format!(
            "the range {} leaves too little for the precision of coordinates such as {}",
            Number(scene.settings.range),
            Place(scene.shore.ring.ring.coords[0])
        ),
        "Raise `range`, or move the geometry nearer the origin.",
    )
}

//! The patrol of one island or open line, which needs nothing of the others.

use super::basin::Basin;
use super::blind::blind_spots;
use super::course::{Course, Planner, Search, settled};
use super::owners::{Owner, owners};
use super::round::Rounds;
use super::scene::Scene;
use super::setup::Ready;
use super::view::View;
use crate::error::Result;
use crate::line::LineIndex;
use crate::metric::Metric;
use crate::shore::position::Span;
use crate::shore::sites::Sites;
use crate::water::Obstruction;
use crate::{BlindSpot, Lookout, Notice, Reason};
use std::cell::LazyCell;

/// What an [`IslandJob`](crate::IslandJob) finds.
pub struct IslandPatrol {
    pub(super) rounds: Rounds,
    pub(super) lookouts: Vec<Lookout>,
    pub(super) blind_spots: Vec<BlindSpot>,
    pub(super) shore_length: f64,
    pub(super) notices: Vec<Notice>,
}

/// The rounds of an island, and for each span of its shore the reason why none passes it, if so.
type RoundsAndShore = (Rounds, Vec<(Span, Option<Reason>)>);

pub(super) fn patrol<M: Metric>(planner: impl Planner, island: Ready<M>) -> Result<IslandPatrol> {
    let Ready { scene, basins, covered, lookouts, notices, .. } = island;
    let (rounds, shore) = fly(&planner, scene, &basins, &covered)?;
    let paths = rounds.rounds.iter().flat_map(|round| &round.legs).map(|leg| &leg.0[..]);
    let view = scene.settings.sight.map(|sight| View::new(*scene.metric(), paths, sight));
    let shore_length = shore.iter().map(|&(span, _)| scene.shore.ring.length_of(span)).sum();
    let blind_spots = blind_spots(scene, shore.into_iter(), view.as_ref());
    Ok(IslandPatrol { rounds, lookouts, blind_spots, shore_length, notices })
}

fn fly<M: Metric>(
    planner: &impl Planner,
    scene: &Scene<M>,
    basins: &[Basin<M>],
    covered: &[(Span, Obstruction)],
) -> Result<RoundsAndShore> {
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

    let open_in = |index: usize| basins[courses[index].0].watchable.runs_in(courses[index].1.span);
    let passed =
        Sites::from_any_lap((0..courses.len()).filter(|&index| is_flown(index)).flat_map(open_in), scene.line.ring);
    let mut plans = Vec::new();
    let mut stations = 0;
    for (search, own) in &mut searches {
        let flown: Vec<Course> =
            own.clone().filter(|&index| is_flown(index)).map(|index| courses[index].1.clone()).collect();
        let rounds = if flown.is_empty() { Rounds::NONE } else { search.rounds(&flown, &passed)? };
        stations += rounds.stations();
        if stations > scene.limits.max_stations {
            return Err(scene.limits.too_many_stations());
        }
        plans.push(rounds);
    }
    // Shore that no course passes may be seen from any basin.
    loop {
        let tracks = LazyCell::new(|| tracks_of(scene, &plans));
        let revised = searches.iter_mut().map(|(search, _)| search.rounds_for_unseen(&tracks));
        let revised: Vec<Option<Rounds>> = revised.collect::<Result<_>>()?;
        drop(tracks);
        if revised.iter().all(Option::is_none) {
            break;
        }
        plans = revised.into_iter().zip(plans).map(|(revised, plan)| revised.unwrap_or(plan)).collect();
    }
    let mut all = Rounds::NONE;
    plans.into_iter().for_each(|rounds| all.append(rounds));
    let reason = |owner: Owner| match owner {
        Owner::Course(index) => (!is_flown(index)).then_some(Reason::Short),
        Owner::Nobody(reason) => Some(reason),
    };
    Ok((all, shore.into_iter().map(|(span, owner)| (span, reason(owner))).collect()))
}

fn tracks_of<M: Metric>(scene: &Scene<M>, plans: &[Rounds]) -> LineIndex<M> {
    let metric = *scene.metric();
    let legs = plans.iter().flat_map(|plan| &plan.rounds).flat_map(|round| &round.legs);
    LineIndex::new(metric, legs.map(|leg| leg.0.iter().map(|&coord| metric.point(coord)).collect()).collect())
}

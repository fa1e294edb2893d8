//! A patrol: all that can be flown round each island, and the shore that is left.
//!
//! | step | gives |
//! |---|---|
//! | [`lines`] | each shore and its flight line |
//! | [`pads`] | each given point's place on the flight line |
//! | [`basin`] | each piece of open water, with its sites |
//! | [`lookouts`] | with a sight, the via points that keep each basin's shore in view |
//! | [`course`] | its lap or its stretches, by a [`Planner`]: [`fewest`] stations, or the cheapest [`docks`] |
//! | [`owners`] | the shore that each course watches, which settles `min_stretch` |
//! | [`round`], [`blind`] | the legs, and the blind spots |
//!
//! No leg gets round this long zone, so the island is flown as one stretch:
//!
//! ```
//! use minstation_geometry::{Figure, Ground, Length, PartKind, PatrolOptions, Reason, Request, Role, Stroke};
//!
//! let rectangle = |west: f64, south: f64, east: f64, north: f64| {
//!     let corners = [(west, south), (west, north), (east, north), (east, south), (west, south)];
//!     let ring = Stroke { role: Role::Shell, coords: corners.map(Into::into).to_vec() };
//!     Figure { strokes: vec![ring], ..Figure::default() }
//! };
//! let mut request = Request::new(rectangle(0.0, 0.0, 1000.0, 1000.0), Ground::Plane);
//! request.layers.obstacles = Some(rectangle(400.0, 900.0, 600.0, 3000.0));
//! let patrol = request.patrol(&PatrolOptions::new(Length::new("range", 1300.0)?), &mut Vec::new())?;
//! assert_eq!((patrol.plan.parts[0].kind, patrol.plan.station_count()), (PartKind::Stretch, 3));
//! assert_eq!((patrol.blind_spots[0].reason, patrol.blind_spots[0].length.round()), (Reason::Obstacle, 200.0));
//! # Ok::<(), minstation_geometry::Error>(())
//! ```

mod basin;
mod blind;
mod course;
mod docks;
mod drawing;
mod fewest;
mod groups;
mod island;
mod lines;
mod lookouts;
mod owners;
mod pads;
mod refusals;
mod round;
mod scene;
mod settings;
mod sightline;
mod strips;
mod way;

pub(crate) use docks::easiest_cut;
pub use drawing::{Drawing, DrawnRing};
pub use island::IslandPatrol;
pub(crate) use settings::Settings;

use super::Solver;
use crate::error::Result;
use crate::line::{Curve, Surrounds, corners, hazards_and_walls};
use crate::metric::Metric;
use crate::shore::sites::Sites;
use crate::{Coord, Figure, IslandJob, Lookout, Patrol, PatrolOptions, Plan, Rules};
use blind::View;
use course::Planner;
use fewest::Fewest;
use lines::Rings;
use pads::{Offer, Placer};
use scene::Scene;

/// Runs the jobs, and gives their outcomes in the same order. It may stop at the first error.
pub(crate) trait Runner: FnOnce(Vec<IslandJob<'_>>) -> Vec<Result<IslandPatrol>> {}

impl<F: FnOnce(Vec<IslandJob<'_>>) -> Vec<Result<IslandPatrol>>> Runner for F {}

/// The [`Runner`] that keeps to the caller's thread.
pub(crate) fn in_turn(jobs: Vec<IslandJob<'_>>) -> Vec<Result<IslandPatrol>> {
    let mut has_failed = false;
    jobs.into_iter().map_while(|job| (!has_failed).then(job).inspect(|outcome| has_failed = outcome.is_err())).collect()
}

/// All that [`Solver::plan_islands`] is asked, besides the coast.
struct Order<'a, P> {
    options: &'a PatrolOptions,
    settings: Settings,
    planner: P,
    offer: Offer<'a>,
    /// Without the offered pads.
    rules: Rules,
}

impl<M: Metric + Send + Sync> Solver<'_, M> {
    pub fn patrol(
        mut self,
        coast: Figure,
        options: &PatrolOptions,
        settings: Settings,
        run: impl Runner,
    ) -> Result<Patrol> {
        let mut rules = self.rules.clone();
        let points = rules.allowed.as_mut().map(|allowed| std::mem::take(&mut allowed.points)).unwrap_or_default();
        let (planner, offer) = (Fewest, Offer { name: "allowed", points: &points });
        Ok(self.plan_islands(coast, Order { options, settings, planner, offer, rules }, run)?.0)
    }

    /// The patrol, and for each of its stations that is an offered pad, its place in the offer.
    fn plan_islands(
        &mut self,
        coast: Figure,
        Order { options, settings, planner, offer, mut rules }: Order<impl Planner>,
        run: impl Runner,
    ) -> Result<(Patrol, Vec<Option<usize>>)> {
        let (metric, limits) = (self.metric, *self.limits);
        let lines = self.lines(coast, options.water, &settings)?;
        let (shores, on_line) = (&lines.shores.rings, &lines.flown().curves().collect::<Vec<_>>());

        let (via, count) = (self.layers.via.as_ref(), shores.len());
        let (mut points, mut allowed): (Vec<_>, Vec<_>) = (0..count).map(|_| (Default::default(), Sites::All)).unzip();
        if rules.figures().next().is_some() || via.is_some() {
            let index = self.index(shores, None);
            points = Placer::new(&index, on_line, settings.standoff > 0.0).place(&rules, &offer, via, self.notices)?;
            rules.required = None;
            allowed = rules.apply(&index, self.notices)?.0.into_iter().map(|rules| rules.sites).collect();
        }
        let approaches = points.iter().flat_map(|points| &points.pads).map(|pad| pad.approach.min(settings.range));
        let surrounds = Surrounds {
            obstacles: self.layers.obstacles.as_ref(),
            airspace: self.layers.airspace.as_ref(),
            land: options.land.as_ref(),
            margin: settings.margin,
            range: settings.longest_flight(),
            approach: Some(approaches.fold(settings.usual_approach(), f64::max)).filter(|&longest| longest > 0.0),
        };
        let (hazards, walls) = hazards_and_walls(metric, surrounds, [shores, &lines.flown().rings], &limits)?;

        let (hazards, walls, mut grown) = (hazards.as_ref(), &walls, lines.grown.map(Rings::into_each));
        let islands = lines.shores.into_each().zip(allowed.into_iter().zip(points));
        let jobs = islands.map(|((shore, side), (allowed, points))| {
            let line = grown.as_mut().and_then(Iterator::next);
            Box::new(move || {
                let shore = Curve { ring: &shore, side };
                let line = line.as_ref().map_or(shore, |(ring, side)| Curve { ring, side: *side });
                island::patrol(planner, &Scene::new(settings, limits, [shore, line], walls), hazards, allowed, &points)
            }) as IslandJob
        });
        self.gather(run(jobs.collect()), &settings)
    }

    pub fn flight_lines(
        mut self,
        coast: Figure,
        options: &PatrolOptions,
        settings: &Settings,
    ) -> Result<Vec<Vec<Coord>>> {
        let coords = |line: Curve<M>| corners(line.span()).map(|position| line.ring.coord(position)).collect();
        Ok(self.lines(coast, options.water, settings)?.flown().curves().map(coords).collect())
    }

    fn gather(
        &mut self,
        islands: Vec<Result<IslandPatrol>>,
        settings: &Settings,
    ) -> Result<(Patrol, Vec<Option<usize>>)> {
        let mut plan = Plan { range: settings.range, optimal: true, ..Plan::default() };
        let (mut blind_spots, mut ranks, mut length, count) = (Vec::new(), Vec::new(), 0.0, islands.len());
        let mut lookouts = Vec::new();
        for (index, island) in islands.into_iter().enumerate() {
            let island = island?;
            ranks.extend(island.rounds.add_to(&mut plan));
            lookouts.extend(island.lookouts.into_iter().map(|lookout| Lookout { island: index, ..lookout }));
            if ranks.len() > self.limits.max_stations {
                return Err(self.limits.too_many_stations());
            }
            blind_spots.extend(island.blind_spots);
            self.notices.extend(island.notices);
            length += island.shore_length;
        }
        // The route round one island may see the shore of another.
        if let Some(sight) = settings.sight.filter(|_| count > 1 && !blind_spots.is_empty()) {
            blind_spots = View::new(self.metric, plan.legs.iter().map(|leg| &leg.path), sight).narrow(blind_spots);
        }
        let blind = blind_spots.iter().fold(0.0, |sum, spot| sum + spot.length);
        // An island may be a single point, whose shore has no length.
        let blind = if blind > 0.0 { (blind / length).min(1.0) } else { 0.0 };
        let watched = if plan.legs.is_empty() { 0.0 } else { 1.0 - blind };
        Ok((Patrol { plan, blind_spots, watched: Some(watched), lookouts }, ranks))
    }
}

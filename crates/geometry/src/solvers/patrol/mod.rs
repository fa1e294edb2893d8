//! A patrol: all that can be flown round each island, and the shore that is left.
//!
//! | step | gives |
//! |---|---|
//! | [`lines`] | each shore and its flight line |
//! | [`doors`] | in a lake, where its line is opened |
//! | [`pads`] | each given point's place on the flight line |
//! | [`basin`] | each piece of open water, with its sites |
//! | [`lookouts`] | with a sight, the via points that keep each basin's shore in view |
//! | [`course`] | its lap or its stretches, by a [`Planner`]: [`fewest`] stations, or the cheapest [`docks`] |
//! | [`owners`] | the shore that each course watches, which settles `min_stretch` |
//! | [`round`], [`blind`] | the legs, and the blind spots |
//!
//! [`setup`] runs the steps up to the lookouts. A [`survey`] shares those, and then asks what each site could fly by itself.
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
mod coastline;
mod course;
mod docks;
mod doors;
mod doubts;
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
mod setup;
mod sightline;
mod strips;
mod survey;
mod view;
mod way;

pub(crate) use docks::easiest_cut;
pub use drawing::{Drawing, DrawnRing};
pub use island::IslandPatrol;
pub(crate) use settings::Settings;
pub(crate) use survey::Help;
pub use survey::{SiteRules, SortieRule, SurveyJob, SurveyedSites, Verdict};

pub(crate) use blind::{blind_spot, watched_share};
pub(crate) use view::View;

use super::Solver;
use crate::error::Result;
use crate::metric::Metric;
use crate::{Coord, Figure, IslandJob, Lookout, Patrol, PatrolOptions, Plan};
use blind::narrowed;
use course::Planner;
use fewest::Fewest;
use pads::Offer;
use setup::Places;

/// Runs the jobs, and gives their outcomes in the same order. It may stop at the first error.
pub(crate) trait Runner: FnOnce(Vec<IslandJob<'_>>) -> Vec<Result<IslandPatrol>> {}

impl<F: FnOnce(Vec<IslandJob<'_>>) -> Vec<Result<IslandPatrol>>> Runner for F {}

/// The [`Runner`] that keeps to the caller's thread.
pub(crate) fn in_turn(jobs: Vec<IslandJob<'_>>) -> Vec<Result<IslandPatrol>> {
    let mut has_failed = false;
    jobs.into_iter().map_while(|job| (!has_failed).then(job).inspect(|outcome| has_failed = outcome.is_err())).collect()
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
        let places = Places { offer: Offer { name: "allowed", points: &points }, rules };
        Ok(self.plan_islands(coast, (options, settings), (Fewest, places), run)?.0)
    }

    /// The patrol, and for each of its stations that is an offered pad, its place in the offer.
    fn plan_islands(
        &mut self,
        coast: Figure,
        (options, settings): (&PatrolOptions, Settings),
        (planner, places): (impl Planner, Places),
        run: impl Runner,
    ) -> Result<(Patrol, Vec<Option<usize>>)> {
        let lines = self.lines(coast, options, &settings)?;
        let (setup, islands) = self.set_up(lines, settings, places, options.land.as_ref())?;
        let setup = &setup;
        let job = |island| Box::new(move || setup.ask(island, |ready| island::patrol(planner, ready))) as IslandJob;
        self.gather(run(islands.into_iter().map(job).collect()), &settings)
    }

    pub fn flight_lines(
        mut self,
        coast: Figure,
        options: &PatrolOptions,
        settings: &Settings,
    ) -> Result<Vec<Vec<Coord>>> {
        Ok(self.lines(coast, options, settings)?.flown().coords())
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
            blind_spots =
                narrowed(blind_spots, &View::new(self.metric, plan.legs.iter().map(|leg| &leg.path[..]), sight));
        }
        let watched = if plan.legs.is_empty() { 0.0 } else { watched_share(&blind_spots, length) };
        Ok((Patrol { plan, blind_spots, watched: Some(watched), lookouts }, ranks))
    }
}

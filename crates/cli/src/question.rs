//! The options and the files as the crates take them, and the call that answers them.

use crate::answer::{Answer, Docks};
use crate::failure::Result;
use crate::input::{Coast, Plots, Purpose, Rasters, Reader};
use crate::options::Options;
use crate::read::Vicinity;
use crate::siting::Siting;
use crate::{console, parallel};
use minstation_geometry::metric::Spheroid;
use minstation_geometry::{
    Airspeed, Figure, Ground, Layers, Length, Notice, PatrolOptions, Request, Rules, Side, Tender, Tracing, Wind,
};
use minstation_operations::{Pace, SLACK, Weighted, docks, sorties};
use std::sync::{Arc, LazyLock};

pub const GROUND: Ground = Ground::Spheroid(Spheroid::WGS84);
/// The solvers' own defaults: metres, and a share of the range.
const SNAP_OF_DOCKS: f64 = 100.0;
const SNAP_OF_SURVEY: f64 = 0.1;
/// The farthest corner of each drawing, in radii of a disc that holds the coast and the flights.
const VIEW_OF_MAP: f64 = 3.0;
const VIEW_OF_REPORT: f64 = 6.0;

pub struct Question {
    pub request: Request,
    pub patrol: PatrolOptions,
    pub tender: Tender,
    /// None if no docks are asked for.
    pub plots: Option<Plots>,
    siting: Option<Siting>,
    /// None if no timetable is wanted.
    pub pace: Option<Pace>,
    wants_sorties: bool,
}

impl Question {
    /// Without its files, so that a wrong number shows before they are read.
    pub fn new(options: &Options) -> Result<Self> {
        let Options { route, stations, schedule, .. } = options;
        let length = |name, metres: Option<f64>| metres.map(|metres| Length::new(name, metres)).transpose();
        let patrol = PatrolOptions {
            sight: length("sight", route.sight)?,
            standoff: route.standoff,
            margin: options.bounds.margin,
            min_stretch: route.min_stretch,
            water: route.water,
            ..PatrolOptions::new(Length::new("range", options.planned_range())?)
        };
        let request = Request {
            layers: Layers { gap: route.gap, ..Layers::default() },
            rules: Rules { snap: length("snap", stations.snap)?, ..Rules::default() },
            limits: options.limits(),
            tracing: Some(Arc::default()),
            ..Request::new(Figure::default(), GROUND)
        };
        let airspeed = schedule.speed.map(Airspeed::new).transpose()?;
        let winds = airspeed.map(|airspeed| winds(airspeed, &stations.wind)).transpose()?.unwrap_or_default();
        let (turnaround, revisit) = (schedule.turnaround, schedule.revisit);
        let tender = Tender { airspeed, winds, turnaround, revisit };

        let has_other_use = options.flight.missions.is_some() || options.asks_for_docks();
        let speed = schedule.speed.filter(|_| turnaround.or(revisit).is_some() || !has_other_use);
        let pace = speed.map(|speed| Pace { speed, turnaround: turnaround.unwrap_or_default(), revisit });
        pace.as_ref().map(Pace::check).transpose()?;
        if pace.is_some() && turnaround.is_none() {
            console::note("without --turnaround, the timetable leaves no time to climb, land and charge.");
        }
        let siting = Siting::new(options)?;
        Ok(Self { request, patrol, tender, plots: None, siting, pace, wants_sorties: schedule.sorties })
    }

    /// Reads all files but those of obstacles and zones, which need the coast and the terrain first.
    pub fn read(&mut self, reader: &mut Reader, options: &Options) -> Result<()> {
        let (Request { coast, layers, rules, .. }, stations) = (&mut self.request, &options.stations);
        Coast { shore: *coast, water: self.patrol.water, land: self.patrol.land } = reader.coast(options)?;
        layers.airspace = reader.figure(&options.bounds.airspace, Purpose::Airspace)?;
        layers.via = reader.figure(&options.route.via, Purpose::Points)?;
        if let Some(siting) = &mut self.siting {
            siting.read(reader, options)?;
        }
        if options.asks_for_docks() {
            self.plots = Some(Plots::read(reader, stations)?);
            return Ok(());
        }
        rules.required = reader.figure(&stations.required, Purpose::Points)?;
        rules.allowed = reader.figure(&stations.allowed, Purpose::Offers)?;
        rules.forbidden = reader.figure(&stations.forbidden, Purpose::Forbidden)?;
        Ok(())
    }

    /// Each with its name.
    pub fn priorities(&self) -> impl Iterator<Item = (&String, &Weighted)> {
        self.siting.iter().flat_map(Siting::priorities)
    }

    /// How far from the shore a plot may lie.
    pub fn snap(&self) -> f64 {
        let usual = if self.siting.is_some() { SNAP_OF_SURVEY * self.patrol.range.get() } else { SNAP_OF_DOCKS };
        self.request.rules.snap.map_or(usual, Length::get)
    }

    /// The coast as the first answer traced it.
    pub fn tracing(&self) -> &Tracing {
        static NO_COAST: LazyLock<Tracing> = LazyLock::new(Tracing::default);
        self.request.tracing.as_ref().and_then(|tracing| tracing.get()).unwrap_or(&NO_COAST)
    }

    /// All that a flight could come near, and that a map could show. None if that is most of the globe.
    pub fn vicinity(&self, options: &Options) -> Option<Vicinity> {
        // A station lies within the snap of the flight line, and no flight or return gets a range away from its station.
        let flown = self.patrol.standoff.unwrap_or(0.0) + self.snap() + options.range;
        let kept_clear = 2.0 * self.patrol.margin.unwrap_or(0.0) + options.flight.tolerance + SLACK;
        let view = if options.report { VIEW_OF_REPORT } else { VIEW_OF_MAP };
        Vicinity::round(self.request.coast.coords(), flown + kept_clear).map(|vicinity| vicinity.widened(view))
    }

    pub fn answer(&self, terrain: Option<&mut Rasters>) -> Result<Answer> {
        let mut notices = Vec::new();
        console::stage("Planning", 1);
        let answer = match (&self.plots, &self.siting) {
            (None, _) => self.fewest_stations(&mut notices),
            (Some(plots), None) => self.cheapest_docks(plots, &mut notices),
            (Some(plots), Some(siting)) => {
                let options = siting.survey_options(&self.patrol, &self.tender);
                siting.answer(&self.request, &options, plots, terrain, &mut notices)
            }
        };
        // The summary names those plots, where this gives one coordinate.
        notices.retain(|notice| !matches!(notice, Notice::BeyondSnap { name: "sites", .. }));
        console::notices(&notices);
        answer
    }

    fn fewest_stations(&self, notices: &mut Vec<Notice>) -> Result<Answer> {
        let mut patrol = self.request.clone().patrol_each(&self.patrol, notices, |islands| {
            if islands.len() > 1 && self.patrol.land.is_none() && self.patrol.water != Some(Side::Inside) {
                console::note("each island is planned as if the others were not there. To fly round them, give the coast as --land too.");
            }
            parallel::run("Planning islands", islands)
        })?;
        if self.wants_sorties {
            patrol.plan = sorties(&patrol.plan, GROUND);
        }
        Ok(Answer { patrol, docks: None })
    }

    fn cheapest_docks(&self, plots: &Plots, notices: &mut Vec<Notice>) -> Result<Answer> {
        let sites: Vec<_> = plots.list.iter().filter_map(|plot| plot.site().transpose()).collect::<Result<_>>()?;
        let found = docks(self.request.clone(), &self.patrol, &sites, &self.tender, notices)?;
        let chosen = found.chosen.iter().map(|&subscript| plots.get(subscript).clone()).collect();
        Ok(Answer { patrol: found.patrol, docks: Some(Docks { cost: found.cost, chosen, choice: None }) })
    }
}

pub fn winds(airspeed: Airspeed, given: &[(f64, Option<f64>)]) -> Result<Vec<Wind>> {
    const SPEED: &str = "the speed of `winds`";
    let mut winds = Vec::new();
    for &(speed, from) in given {
        match from {
            Some(_) => winds.push(Wind::new(airspeed, Some(speed), from, [SPEED, "its direction"])?),
            None => winds.extend(Wind::from_any_side(airspeed, Some(speed), SPEED)?),
        }
    }
    Ok(winds)
}

//! The options and the files as the crates take them, and the call that answers them.

use crate::answer::{Answer, Docks};
use crate::failure::Result;
use crate::input::{Plots, Purpose, Reader};
use crate::options::Options;
use crate::{console, parallel};
use minstation_geometry::metric::Spheroid;
use minstation_geometry::{
    Airspeed, Figure, Ground, Layers, Length, Notice, PatrolOptions, Request, Rules, Tender, Wind,
};
use minstation_operations::{Pace, docks, sorties};

pub const GROUND: Ground = Ground::Spheroid(Spheroid::WGS84);

pub struct Question {
    pub request: Request,
    pub patrol: PatrolOptions,
    pub tender: Tender,
    pub plots: Option<Plots>,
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
            ..PatrolOptions::new(Length::new("range", options.range)?)
        };
        let request = Request {
            layers: Layers { gap: route.gap, ..Layers::default() },
            rules: Rules { snap: length("snap", stations.snap)?, ..Rules::default() },
            limits: options.limits(),
            ..Request::new(Figure::default(), GROUND)
        };
        let airspeed = schedule.speed.map(Airspeed::new).transpose()?;
        let wind = |airspeed, &(speed, from)| {
            Wind::new(airspeed, Some(speed), Some(from), ["the speed of `winds`", "its direction"])
        };
        let winds = airspeed.iter().flat_map(|&airspeed| stations.wind.iter().map(move |own| wind(airspeed, own)));
        let (turnaround, revisit) = (schedule.turnaround, schedule.revisit);
        let tender = Tender { airspeed, winds: winds.collect::<std::result::Result<_, _>>()?, turnaround, revisit };

        let has_other_use = options.flight.missions.is_some() || !stations.plots.is_empty();
        let speed = schedule.speed.filter(|_| turnaround.or(revisit).is_some() || !has_other_use);
        let pace = speed.map(|speed| Pace { speed, turnaround: turnaround.unwrap_or_default(), revisit });
        pace.as_ref().map(Pace::check).transpose()?;
        if pace.is_some() && turnaround.is_none() {
            console::note("without --turnaround, the timetable leaves no time to climb, land and charge.");
        }
        Ok(Self { request, patrol, tender, plots: None, pace, wants_sorties: schedule.sorties })
    }

    /// Reads all files but those of obstacles and zones, which need the coast and the terrain first.
    pub fn read(&mut self, reader: &mut Reader, options: &Options) -> Result<()> {
        let (Request { coast, layers, rules, .. }, stations) = (&mut self.request, &options.stations);
        *coast = reader.coast(options)?;
        self.patrol.land = reader.figure(&options.bounds.land, Purpose::Land)?;
        layers.airspace = reader.figure(&options.bounds.airspace, Purpose::Airspace)?;
        layers.via = reader.figure(&options.route.via, Purpose::Points)?;
        rules.required = reader.figure(&stations.required, Purpose::Points)?;
        rules.allowed = reader.figure(&stations.allowed, Purpose::Offers)?;
        rules.forbidden = reader.figure(&stations.forbidden, Purpose::Forbidden)?;
        self.plots = (!stations.plots.is_empty()).then(|| Plots::read(reader, stations)).transpose()?;
        Ok(())
    }

    pub fn answer(&self) -> Result<Answer> {
        let mut notices = Vec::new();
        console::stage("Planning", 1);
        let answer = match &self.plots {
            Some(plots) => self.cheapest_docks(plots, &mut notices),
            None => self.fewest_stations(&mut notices),
        };
        console::notices(&notices);
        answer
    }

    fn fewest_stations(&self, notices: &mut Vec<Notice>) -> Result<Answer> {
        let mut patrol = self.request.clone().patrol_each(&self.patrol, notices, |islands| {
            if islands.len() > 1 && self.patrol.land.is_none() {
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
        let found = docks(self.request.clone(), &self.patrol, &plots.sites, &self.tender, notices)?;
        let chosen = found.chosen.iter().map(|&subscript| plots.get(subscript).clone()).collect();
        Ok(Answer { patrol: found.patrol, docks: Some(Docks { cost: found.cost, chosen }) })
    }
}

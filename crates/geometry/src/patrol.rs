//! A patrol: what it is asked with, and the answer, which says what is flown and what is left.

use crate::error::{Error, Number, Result};
use crate::metric::Plane;
use crate::solvers::easiest_cut;
use crate::{Airspeed, Coord, Figure, Ground, IslandPatrol, Length, Plan, Side, Wind};
use std::time::Duration;

/// What a patrol takes besides the coast and the rules. None is the default.
#[derive(Clone, Debug)]
pub struct PatrolOptions {
    pub range: Length,
    /// How far from the route the shore still counts as watched. Without it, shore that a leg passes does.
    pub sight: Option<Length>,
    /// How far the flight line lies from the shore. Zero is none.
    pub standoff: Option<f64>,
    /// How far flights keep from obstacles and from the edge of the airspace. Zero is none.
    pub margin: Option<f64>,
    /// A stretch that would watch less shore is left out. The default is a tenth of the range.
    pub min_stretch: Option<f64>,
    /// The side of each open line that is water, or that the coast is lakes. Those need a `sight`.
    pub water: Option<Side>,
    /// An obstacle that gets no margin, and that an approach may cross.
    pub land: Option<Figure>,
}

impl PatrolOptions {
    pub fn new(range: Length) -> Self {
        Self { range, sight: None, standoff: None, margin: None, min_stretch: None, water: None, land: None }
    }

    pub(crate) fn figures(&self) -> impl Iterator<Item = (&'static str, &Figure)> {
        self.land.iter().map(|land| ("land", land))
    }
}

/// Why shore is not watched. It speaks of the shore's nearest point on the flight line.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Reason {
    /// An obstacle covers it, or the margin of one, or other land.
    Obstacle,
    /// It is outside the airspace, or within the margin of its edge.
    Airspace,
    /// It is open, but no flight from a site reaches it.
    Range,
    /// It belongs to a stretch that was left out.
    Short,
    /// It is flown past, but too far out to see this shore.
    Standoff,
    /// In a choice: a site that was not chosen reaches it.
    Budget,
    /// In a choice: a site would reach it, but for its link.
    Radio,
    /// In a choice: a site would reach it, but not in the time to respond.
    Response,
    /// In the command: only a leg that failed its check would watch it.
    Fault,
}

impl Reason {
    pub const ALL: [Self; 9] = [
        Self::Obstacle,
        Self::Airspace,
        Self::Range,
        Self::Short,
        Self::Standoff,
        Self::Budget,
        Self::Radio,
        Self::Response,
        Self::Fault,
    ];

    /// The word that results hold.
    pub fn name(self) -> &'static str {
        match self {
            Self::Obstacle => "obstacle",
            Self::Airspace => "airspace",
            Self::Range => "range",
            Self::Short => "short",
            Self::Standoff => "standoff",
            Self::Budget => "budget",
            Self::Radio => "radio",
            Self::Response => "response",
            Self::Fault => "fault",
        }
    }
}

/// Shore that is not watched, for as long as one reason holds.
#[derive(Clone, Debug, PartialEq)]
pub struct BlindSpot {
    pub shore: Vec<Coord>,
    pub length: f64,
    pub reason: Reason,
}

/// A point of the flight line that every flight past it touches, so that the shore stays in sight.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Lookout {
    /// Its place among the [`Drawing`](crate::Drawing)'s coasts.
    pub island: usize,
    pub coord: Coord,
    /// The index of its edge in the drawn flight line, plus the fraction of that edge.
    pub along: f64,
    /// These two tell the sides of a wall's foot apart.
    pub is_open_behind: bool,
    pub is_open_ahead: bool,
}

#[derive(Clone, Debug, Default, PartialEq)]
pub struct Patrol {
    pub plan: Plan,
    /// By island, and then along the shore.
    pub blind_spots: Vec<BlindSpot>,
    /// The share of the shore that is in no blind spot. None for an empty coast.
    pub watched: Option<f64>,
    /// With a sight, the proof is for the plans through these. Only water that has sites gets any.
    pub lookouts: Vec<Lookout>,
}

impl Patrol {
    pub(crate) fn empty(options: &PatrolOptions) -> Self {
        Self { plan: Plan { range: options.range.get(), optimal: true, ..Plan::default() }, ..Self::default() }
    }
}

/// The work on one island or open line, which any thread may do.
pub type IslandJob<'a> = Box<dyn FnOnce() -> Result<IslandPatrol> + Send + 'a>;

/// What the sorties of docks must keep to, besides the range.
#[derive(Clone, Debug, Default)]
pub struct Tender {
    /// In the range's unit a second, if there is a `revisit`.
    pub airspeed: Option<Airspeed>,
    pub winds: Vec<Wind>,
    /// All that a sortie takes besides its cruise.
    pub turnaround: Option<Duration>,
    /// A dock must fly both of its sorties in this time.
    pub revisit: Option<Duration>,
}

impl Tender {
    /// `argument` is the time that needs it.
    pub(crate) fn airspeed_for(&self, argument: &str) -> Result<f64> {
        self.airspeed.map(|airspeed| airspeed.0).ok_or_else(|| {
            Error::invalid(
                format!("`{argument}` needs `airspeed`"),
                "Give `airspeed`, in the unit of the range a second.",
            )
        })
    }

    /// The air distance that one sortie may take. Time in the air is air distance over airspeed, in any wind.
    pub(crate) fn sortie_range(&self, range: f64) -> Result<f64> {
        let Some(revisit) = self.revisit.map(|revisit| revisit.as_secs_f64()) else { return Ok(range) };
        let airspeed = self.airspeed_for("revisit")?;
        let turnaround = self.turnaround.unwrap_or_default().as_secs_f64();
        if revisit <= 2.0 * turnaround {
            return Err(Error::invalid(
                format!(
                    "a `revisit` of {} s leaves no time to fly, after a `turnaround` of {} s for each of a dock's two sorties",
                    Number(revisit),
                    Number(turnaround)
                ),
                "Raise `revisit` to more than twice `turnaround`.",
            ));
        }
        Ok(range.min(airspeed * (0.5 * revisit - turnaround)))
    }

    /// How far along a leg to cut it, so that the harder of its two sorties is easiest.
    pub fn easiest_cut(&self, path: &[Coord], ground: Ground) -> f64 {
        match ground {
            Ground::Plane => easiest_cut(Plane, &self.winds, path),
            Ground::Spheroid(spheroid) => easiest_cut(spheroid, &self.winds, path),
        }
    }
}

/// The cheapest docks that watch all that can be watched.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Docks {
    pub cost: f64,
    /// The subscript of each station's site, in the order of the plan's stations.
    pub chosen: Vec<i32>,
    /// Its `optimal` speaks of the cost. Its `lower_bound` is the fewest docks on these sites, at any cost.
    pub patrol: Patrol,
}

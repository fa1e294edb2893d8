//! The fewest stations for a drone that patrols a coast, proved.
//!
//! In goes a [`Request`], which is a coast with its rules, and a [`Question`] about it. Out comes a
//! [`Plan`], or an [`Error`] that says what to change. Each leg of a plan keeps to the open water and
//! is within range, and [`Plan::optimal`] is true only with a proof. Long work calls the hook of
//! [`interrupt`], and keeps to the request's [`Limits`].
//!
//! Data flows one way: EWKB → [`Figure`] → islands → shore → water → flights → engine → [`Plan`] →
//! [`ewkb`]. Each of those modules opens with its own contract.
//!
//! ```
//! use minstation_geometry::{Figure, Ground, Length, Question, Request, Role, Stroke};
//!
//! let square = [(0.0, 0.0), (0.0, 1000.0), (1000.0, 1000.0), (1000.0, 0.0), (0.0, 0.0)];
//! let ring = Stroke { role: Role::Shell, coords: square.map(Into::into).to_vec() };
//! let coast = Figure { strokes: vec![ring], ..Figure::default() };
//! let question = Question::Fewest { range: Length::new("range", 900.0)? };
//! let plan = Request::new(coast, Ground::Plane).plan(&question, &mut Vec::new())?;
//! assert_eq!((plan.legs.len(), plan.optimal), (5, true));
//! # Ok::<(), minstation_geometry::Error>(())
//! ```

#![forbid(unsafe_code)]

mod coastline;
mod engine;
mod error;
mod flights;
#[cfg(feature = "figures")]
pub mod inspect;
mod io;
mod islands;
mod line;
pub mod metric;
mod network;
mod notice;
mod patrol;
mod plan;
mod primitives;
mod question;
mod region;
mod request;
mod shore;
mod solvers;
mod survey;
mod water;
mod wording;

pub use coastline::{Coastline, Mainland, Tracing};
pub use error::{Error, ErrorKind, Number, Place, Quoted, Result};
pub use geo::Coord;
pub use io::crs::Crs;
pub use io::ewkb;
pub use io::figure::{Figure, Role, Stroke};
pub use io::limits::Limits;
pub use metric::Ground;
pub use network::{Airspeed, Climb, Conditions, Network, Price, Site, Wind, air_distance, at_least_zero};
pub use notice::Notice;
pub use patrol::{BlindSpot, Docks, IslandJob, Lookout, Patrol, PatrolOptions, Reason, Tender};
pub use plan::{Detail, Leg, LegKind, LegRole, Part, PartKind, Plan};
pub use primitives::interrupt;
pub use question::{Budget, Length, Question, Side, Water};
pub use request::{Layers, Outlines, Request};
pub use shore::sites::Rules;
pub use solvers::{Drawing, DrawnRing, IslandPatrol, SiteRules, SortieRule, SurveyJob, SurveyedSites, Verdict};
pub use survey::{
    Assumptions, EarlyTurn, LimitedBy, Plot, Priority, Reach, Run, Runs, Sortie, Survey, SurveyOptions, SurveyedShore,
    SurveyedShores,
};
pub use wording::{Host, Term, Wording};

//! The fewest stations for a drone that patrols a coast, proved.
//!
//! Data flows one way: EWKB → [`Figure`] → islands → shores and their pockets → frontier → cover →
//! [`Plan`] → [`ewkb`].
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

mod crs;
mod edge_tree;
mod engine;
mod error;
pub mod ewkb;
mod figure;
pub mod interrupt;
mod islands;
mod limits;
pub mod metric;
mod orient;
mod plan;
mod pockets;
mod position;
mod question;
mod region;
mod request;
mod root;
mod shore;
mod sites;
mod solvers;

pub use crs::Crs;
pub use error::{Error, ErrorKind, Notice, Number, Place, Result};
pub use figure::{Figure, Role, Stroke};
pub use geo::Coord;
pub use limits::Limits;
pub use metric::Ground;
pub use plan::{Detail, Leg, Plan};
pub use question::{Budget, Length, Question, Water};
pub use request::Request;
pub use sites::Rules;

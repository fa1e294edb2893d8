//! The one engine: the fewest hops that cover some shore, and the stations that they give.
//!
//! In go the [`Flights`] round one island, its sites, a range and a [`Task`]. The task is a series of
//! questions to the [`Frontier`], which finds how far the drone gets from a whole span of shore.
//! Out comes a [`Cover`], or a [`Failure`] that says why there is none. A cover has a count of legs,
//! a proved lower bound that is the same or one less, and what it takes to place the stations.
//!
//! The hull of this island is 28 long, which would allow seven legs of 4.02. The bay makes it eight:
//!
//! ```
//! use minstation_geometry::{Figure, Ground, Length, Question, Request, Role, Stroke};
//!
//! let bay = [(0.0, 0.0), (0.0, 8.0), (3.0, 4.0), (6.0, 8.0), (6.0, 0.0), (0.0, 0.0)];
//! let ring = Stroke { role: Role::Shell, coords: bay.map(Into::into).to_vec() };
//! let request = Request::new(Figure { strokes: vec![ring], ..Figure::default() }, Ground::Plane);
//! let plan = request.plan(&Question::Fewest { range: Length::new("range", 4.02)? }, &mut Vec::new())?;
//! assert_eq!((plan.legs.len(), plan.lower_bound), (8, 8));
//! assert!(plan.longest_leg() <= 4.02);
//! # Ok::<(), minstation_geometry::Error>(())
//! ```

mod approaches;
mod chain;
mod cover;
mod frontier;
mod growth;
mod leaps;
mod ranges;
mod strides;
mod task;
mod trim;

pub(crate) use approaches::Approaches;
pub(crate) use cover::Effort;
pub(crate) use frontier::Frontier;
pub(crate) use ranges::{Ranges, STORED};
pub(crate) use task::{Cover, Failure, Task};

use crate::flights::{Flights, Hop};

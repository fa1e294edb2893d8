//! The best sites for a budget, or the cheapest for a target. This crate knows no geometry: there are pieces of
//! shore with a worth, and sites that have a cost and hold runs of pieces.
//!
//! ```text
//! piece     0   1   2   3
//! worth     2   3   3   2
//! site 0   ███████           The best single site is 1, but the best pair is 0 and 2.
//! site 1       ███████       A greedy search would miss that.
//! site 2           ███████
//! ```
//!
//! ```
//! use minstation_siting::{Goal, Problem, Shore, Site};
//!
//! let problem = Problem {
//!     worth: vec![2.0, 3.0, 3.0, 2.0],
//!     shores: vec![Shore { pieces: 0..4, is_ring: false }],
//!     sites: [0..2, 1..3, 2..4].map(|run| Site { cost: Some(1.0), runs: vec![run] }).into(),
//! };
//! let one = problem.choose(Goal::Budget(1.0), &|| {});
//! assert_eq!((one.chosen, one.score), (vec![1], 0.6));
//! let two = problem.choose(Goal::Budget(2.0), &|| {});
//! assert_eq!((two.chosen, two.score, two.is_optimal), (vec![0, 2], 1.0, true));
//! ```
//!
//! This is budgeted maximum coverage, which is NP-hard. The steps are:
//!
//! | module | step |
//! |---|---|
//! | `model`, `scale` | turn prices and worth into whole numbers, and set the built docks aside |
//! | `cover`, `dominance` | merge pieces that the same sites hold, and drop sites that a cheaper one contains |
//! | `greedy` | finds a first choice |
//! | `relaxation`, `prices` | solve the problem with fractions of sites, for a bound and a price on each piece |
//! | `interior`, `equations`, `cholesky` | do the arithmetic of that |
//! | `order`, `sweep`, `layer` | go through the sites, and keep the partial choices that the prices do not rule out |
//! | `search` | widens the sweep until the best choice is proved, or the work is spent |
//!
//! Work is counted and never timed, and the arithmetic is that of IEEE 754 in a fixed order. So the same input
//! gives the same answer on any machine.

#![forbid(unsafe_code)]

mod aim;
mod cholesky;
mod cover;
mod curve;
mod dominance;
mod effort;
mod equations;
mod greedy;
mod interior;
mod layer;
mod model;
mod order;
mod pace;
mod prices;
mod problem;
mod relaxation;
mod scale;
mod search;
mod sweep;
mod trails;

pub use curve::CurvePoint;
pub use problem::{Choice, Goal, MOST_WORK, Problem, Shore, Site, TIE};

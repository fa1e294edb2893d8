//! The one engine. A *flight* finds how far the drone gets from a piece of one edge. The
//! *frontier* finds how far it gets from a whole stretch of shore. Each [`Task`] is a series of
//! questions to the frontier, whose answer is a [`Cover`]: a count, its proof, and the witness of
//! stations.

mod cover;
mod frontier;
mod growth;
mod margin;
mod task;
mod trim;

pub(crate) use cover::Effort;
pub(crate) use frontier::Frontier;
pub(crate) use margin::Margins;
pub(crate) use task::{Cover, Failure, Task};

use crate::flights::{Flights, Hop};

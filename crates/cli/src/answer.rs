//! What a question gets: a patrol, and with plots the docks that fly it.

use crate::input::Plot;
use minstation_geometry::Patrol;

pub struct Answer {
    pub patrol: Patrol,
    /// None if the stations are no docks.
    pub docks: Option<Docks>,
}

pub struct Docks {
    pub cost: f64,
    /// In the order of the plan's stations.
    pub chosen: Vec<Plot>,
}

//! What a question gets: a patrol, and for a tender the docks that fly it.

use crate::input::Plot;
use crate::report::Surveyed;
use minstation_geometry::{LimitedBy, Patrol};
use serde::Serialize;
use std::collections::BTreeMap;

pub struct Answer {
    pub patrol: Patrol,
    /// None if the stations are no docks.
    pub docks: Option<Docks>,
}

pub struct Docks {
    pub cost: f64,
    /// In the order of the plan's stations.
    pub chosen: Vec<Plot>,
    /// None unless they were chosen from a survey.
    pub choice: Option<Choice>,
}

pub struct Choice {
    pub score: f64,
    pub bound: f64,
    /// For each dock, the score that is lost if it fails.
    pub alone: Vec<f64>,
    pub curve: Vec<CurvePoint>,
    /// The sites that can do nothing, by their subscripts.
    pub idle: BTreeMap<i32, Vec<LimitedBy>>,
    pub surveyed: Surveyed,
}

#[derive(Clone, Copy, Serialize)]
pub struct CurvePoint {
    pub cost: f64,
    pub docks: usize,
    pub score: f64,
}

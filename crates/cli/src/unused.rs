//! The plots that can do nothing, and why.
//!
//! A survey says so of each site. The search for the cheapest docks does not, so there each plot is held against
//! `snap` and its approach against the zones.

use crate::answer::Docks;
use crate::console;
use crate::failure::{Distance, Quoted, counted, first_few};
use crate::input::{Plot, Plots, Zone};
use minstation_geometry::metric::Metric;
use minstation_geometry::{LimitedBy, Outlines};
use minstation_operations::blame::Coverings;
use minstation_operations::chords::{EARTH, Lines};
use serde::Serialize;
use std::collections::HashSet;

/// Beside the words of [`LimitedBy`].
pub const FORBIDDEN: &str = "forbidden";

#[derive(Clone, Serialize)]
pub struct Unused {
    #[serde(skip)]
    pub subscript: i32,
    pub name: String,
    pub limited_by: Vec<&'static str>,
    /// Those that bar its approach.
    pub zones: Vec<String>,
}

/// What plots are held against.
pub struct PlotContext<'a> {
    pub outlines: &'a Outlines,
    pub snap: f64,
    pub zones: &'a [Zone],
    /// None if there are neither zones nor an airspace.
    pub index: Option<&'a Coverings>,
}

/// In the order of the plots.
pub fn unused(plots: &Plots, docks: &Docks, context: &PlotContext) -> Vec<Unused> {
    let shore = Lines::new(context.outlines.shores.iter().map(Vec::as_slice));
    let inland = |plot: &Plot| shore.distance(EARTH.point(plot.coord));
    let chosen: HashSet<i32> = docks.chosen.iter().map(|plot| plot.subscript).collect();
    let mut all = Vec::new();
    let mut beyond_snap = Vec::new();
    let mut grounded = Vec::new();
    let mut spare = Vec::new();
    for plot in plots.list.iter().filter(|plot| !chosen.contains(&plot.subscript)) {
        let name = plot.name.clone();
        if plot.is_forbidden {
            all.push(Unused { subscript: plot.subscript, name, limited_by: vec![FORBIDDEN], zones: Vec::new() });
            continue;
        }
        let barring = || context.index?.barring(plot.coord);
        let limits = match &docks.choice {
            Some(choice) => choice.idle.get(&plot.subscript).cloned(),
            None if inland(plot) > context.snap => Some(vec![LimitedBy::Snap]),
            None => barring().map(|_| vec![LimitedBy::Obstacle]),
        };
        if plot.is_built() {
            if limits.is_some() { &mut grounded } else { &mut spare }.push(Quoted(&plot.name));
        }
        let Some(limits) = limits else { continue };
        beyond_snap.extend(limits.contains(&LimitedBy::Snap).then(|| inland(plot)));
        let zones = limits.contains(&LimitedBy::Obstacle).then(barring).flatten().unwrap_or_default();
        all.push(Unused {
            subscript: plot.subscript,
            name,
            limited_by: limits.into_iter().map(LimitedBy::name).collect(),
            zones: zones.into_iter().map(|zone| context.zones[zone].name.clone()).collect(),
        });
    }
    if !grounded.is_empty() {
        console::warn(format!("built, but can fly nothing: {}.", first_few(grounded.iter())));
    }
    if !spare.is_empty() {
        console::note(format!("built, but not needed for the cheapest docks: {}.", first_few(spare.iter())));
    }
    if let Some(farthest) = beyond_snap.iter().copied().reduce(f64::max) {
        console::note(format!(
            "left out {} of {} for lying farther from the shore than the --snap of {}, by up to {}. Raise --snap to use them.",
            beyond_snap.len(),
            counted(plots.list.len(), "plot"),
            Distance(context.snap),
            Distance((farthest - context.snap).ceil()),
        ));
    }
    all
}

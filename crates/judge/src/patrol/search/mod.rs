//! The slow search: all flights between sampled places of the flight line, on none of the engine's lemmas.
//!
//! The answer's own stations and tips are among the samples, and its lookouts are via points. So the search must
//! find walks as good as the answer, and no better ones. And whatever any sampled sites reach, it must not give up.

mod basin;
mod docks;
mod graph;
mod reach;
mod refusal;
mod samples;
mod stations;

use super::blind::{Sample, samples};
use super::flown::Flown;
use super::setting::Setting;
use crate::ensure;
use graph::{Graph, Site};
use minstation_geometry::{Coord, Docks, Ground};
pub use refusal::confirm_refusal;
use samples::Samples;

/// One basin twice: with the flights that are surely allowed, and with all that may be.
struct Graphs<'a> {
    sure: Graph<'a>,
    possible: Graph<'a>,
}

/// What the search makes of the parts round one island.
struct Finding {
    /// So many stations surely serve.
    fewest: usize,
    /// For each basin, whether a part may fly in it.
    is_flown: Vec<bool>,
}

impl<'a> Graphs<'a> {
    fn all(setting: &Setting, sampled: &'a Samples) -> Vec<Self> {
        let error = 1e-7 + 4.0 * setting.sheet.warp;
        let sure_share = if setting.case.request.ground == Ground::Plane { 1.0 + 1e-12 } else { 1.0 - error };
        let of_basin = |(basin, sites): &'a (_, Vec<Site>)| {
            let sure_sites = sites.iter().copied().filter(|site| site.is_sure).collect();
            Self {
                sure: Graph::new(setting, basin, sure_sites, [sure_share, 1.0 + error]),
                possible: Graph::new(setting, basin, sites.clone(), [1.0 + error; 2]),
            }
        };
        sampled.basins.iter().map(of_basin).collect()
    }
}

pub fn confirm(setting: &Setting, answer: &Docks, parts: &[Flown]) -> Result<bool, String> {
    let patrol = &answer.patrol;
    let marks = docks::farthest_tips(setting);
    let mut fewest = 0;
    for island in 0..setting.islands.len() {
        let parts: Vec<&Flown> = parts.iter().filter(|part| part.island == island).collect();
        let sampled = Samples::new(setting, island, &parts, &patrol.lookouts, &marks);
        if sampled.is_in_doubt {
            return Ok(false);
        }
        let graphs = Graphs::all(setting, &sampled);
        let confirm = if setting.case.offer.is_some() { docks::confirm } else { stations::confirm };
        let finding = confirm(setting, &graphs, &parts, &patrol.plan)?;
        fewest += finding.fewest;
        let samples = samples(setting, island, &patrol.blind_spots)?;
        for (Graphs { sure, .. }, is_flown) in graphs.iter().zip(finding.is_flown) {
            reach::confirm_reach(setting, sure, &samples, is_flown)?;
            reach::confirm_own_flights(setting, sure, &samples)?;
        }
    }
    let bound = patrol.plan.lower_bound;
    ensure!(bound <= fewest, "the lower bound is {bound}, but {fewest} serve");
    Ok(true)
}

/// Each pad of the first island that meets the line at one place, with the samples that its own flights pass and see.
pub fn own_shores<'a>(setting: &Setting, samples: &'a [Sample]) -> Vec<(Coord, Vec<&'a Sample>)> {
    let sampled = Samples::new(setting, 0, &[], &[], &[]);
    let all = || sampled.basins.iter().flat_map(|(basin, sites)| sites.iter().map(move |site| (basin, *site)));
    let is_lone = |site: &Site| all().filter(|(_, other)| other.coord == site.coord).count() == 1;
    let own_shore = |(basin, site): (_, Site)| {
        let is_own = |sample: &&Sample| reach::own_flight(setting, basin, &[site], sample).is_some();
        (site.coord, samples.iter().filter(is_own).collect())
    };
    all().filter(|(_, site)| !sampled.is_in_doubt && site.is_sure && is_lone(site)).map(own_shore).collect()
}

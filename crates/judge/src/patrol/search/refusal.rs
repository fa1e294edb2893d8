//! A refusal stands unless the search finds each required station a group that flies, and that no other passes.

use super::basin::SAMPLES;
use super::graph::Graph;
use super::samples::Samples;
use crate::ensure;
use crate::patrol::Case;
use crate::patrol::setting::Setting;
use minstation_geometry::Lookout;

pub fn confirm_refusal(setting: &Setting) -> Result<bool, String> {
    let (required, range) = (setting.case.required(), setting.case.options.range.get());
    let mut is_served = vec![false; required.len()];
    let lookouts = lookouts(setting.case);
    for island in 0..setting.islands.len() {
        let sampled = Samples::new(setting, island, &[], &lookouts, &[]);
        if sampled.is_in_doubt {
            return Ok(false);
        }
        // Sites between the samples may get this much farther.
        let step = 1.0 + 4.0 * setting.islands[island].line.length * setting.sheet.unit / SAMPLES / range;
        for (basin, sites) in &sampled.basins {
            let [sure, wide] =
                [[1.0 - 1e-4; 2], [step; 2]].map(|shares| Graph::new(setting, basin, sites.clone(), shares));
            for (index, site) in sites.iter().enumerate().filter(|(_, site)| site.required.is_some()) {
                let group = sure.group(index);
                let flies = sure.reach(&group).is_some_and(|[first, last]| first < last);
                let passes = |other: usize| {
                    let copies = (-3..=3).map(|laps| site.stop + laps * basin.count());
                    let reach = wide.reach_alone(other);
                    copies.into_iter().any(|stop| reach[0] <= stop && stop <= reach[1])
                };
                let is_passed = (0..sites.len()).any(|other| group.iter().all(|node| node.0 != other) && passes(other));
                let twins = required.iter().zip(&mut is_served).filter(|(pad, _)| **pad == site.coord);
                twins.for_each(|(_, is_served)| *is_served |= flies && !is_passed);
            }
        }
    }
    ensure!(is_served.contains(&false), "the search finds a place in a part for each required station");
    Ok(true)
}

/// A refusal has no lookouts. They depend on no site, so the case without its rules has the same.
fn lookouts(case: &Case) -> Vec<Lookout> {
    let mut free = case.clone();
    let rules = &mut free.request.rules;
    [rules.required, rules.allowed, rules.forbidden] = [None, None, None];
    case.options.sight.and_then(|_| free.solve().ok()).map_or(Vec::new(), |answer| answer.patrol.lookouts)
}

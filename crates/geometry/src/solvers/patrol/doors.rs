//! Gives each lake's flight line its [door](crate::shore::lake), on open line.
//!
//! The piece of water that has the most shore gets it, and is the one that a lap goes round. Any other is like a bay
//! that a zone cuts off from the sea. As with all lookouts, the choice depends on the coast and the sight alone.
//!
//! ```text
//!   ╭────────────█───╮
//!   │   larger   █   │       █  a zone across the lake
//!   ╰────o═o─────█───╯       ═  the door, on the line of the larger piece
//! ```

use super::Settings;
use super::lines::Lines;
use super::lookouts::LONGEST_HOP;
use crate::Figure;
use crate::error::Result;
use crate::flights::Surroundings;
use crate::line::{PatrolLayers, hazards_and_walls};
use crate::metric::Metric;
use crate::shore::Shore;
use crate::shore::position::Span;
use crate::solvers::Solver;
use crate::water::Waters;

/// A door is at most this share of the sight long, so that its two lookouts cost no more than one.
const WIDEST_DOOR: f64 = 0.01;

impl<M: Metric> Solver<'_, M> {
    pub(super) fn fit_doors(&self, lines: &mut Lines<M>, settings: &Settings, land: Option<&Figure>) -> Result<()> {
        let sight = settings.sight.unwrap_or(settings.range);
        let range = (LONGEST_HOP * sight).min(f64::MAX);
        let layers = PatrolLayers {
            obstacles: self.layers.obstacles.as_ref(),
            airspace: self.layers.airspace.as_ref(),
            land,
            margin: settings.margin,
            range,
            approach: None,
        };
        let rings = [&lines.shores.rings[..], &lines.flown().rings];
        let (hazards, _) = hazards_and_walls(self.metric, layers, rings, self.limits)?;
        let flown = lines.grown.as_mut().unwrap_or(&mut lines.shores);
        for line in flown.rings.iter_mut().filter(|line| line.is_lake() && !line.is_dry()) {
            let pieces = match &hazards {
                Some(hazards) => {
                    Waters::new(line, hazards, range, &mut self.limits.clone())?.pieces.into_iter().map(Some).collect()
                }
                None => vec![None],
            };
            let open = pieces.into_iter().map(|water| Surroundings::new(line, water).open.runs(line).collect());
            let longest = open.max_by(|a: &Vec<Span>, b| length(line, a).total_cmp(&length(line, b)));
            if let Some(opened) = line.with_door(longest.into_iter().flatten(), WIDEST_DOOR * sight) {
                *line = opened;
            }
        }
        Ok(())
    }
}

fn length<M: Metric>(line: &Shore<M>, runs: &[Span]) -> f64 {
    runs.iter().map(|&run| line.length_of(run)).sum()
}

//! Docks: the patrol's question, put to the graph of listed sites.
//!
//! Each leg is flown as two sorties, there and back from its two docks, so wind decides which are allowed.
//! Every drone comes home, so two docks need no leg between them where their end flights cover as much.
//!
//! | step | gives |
//! |---|---|
//! | [`legs`], [`sortie`] | the graph of allowed legs, whose groups are the courses |
//! | [`tips`] | how far end flights get |
//! | [`duty`] | the line that must be covered, and the end flights that may stand in for legs |
//! | [`relay`] | both as one graph, for the search of [`cheapest`](crate::solvers::cheapest) |
//! | [`search`] | the rounds |

mod duty;
mod legs;
mod relay;
mod search;
mod sortie;
mod tips;

pub(crate) use sortie::easiest_cut;

use super::setup::Places;
use super::{Settings, in_turn};
use crate::error::Result;
use crate::metric::Metric;
use crate::solvers::Solver;
use crate::solvers::cheapest::PriceList;
use crate::{Coord, Docks, Figure, PatrolOptions, Site, Tender, Wind};

impl<M: Metric + Send + Sync> Solver<'_, M> {
    pub fn docks(
        mut self,
        coast: Figure,
        (options, settings): (&PatrolOptions, Settings),
        sites: &[Site],
        tender: &Tender,
    ) -> Result<Docks> {
        // Of pads at one place the first one offered is kept, and in this list that is the cheapest.
        let list = PriceList::new(&self.metric, coast.srid, sites, false, self.limits)?;
        let points: Vec<Coord> = list.sites.iter().map(|site| site.coord).collect();
        let planner = Cheapest { range: tender.sortie_range(settings.range)?, winds: &tender.winds, list: &list };
        let places = Places::only_sites(&points, self.rules.snap);
        let (patrol, ranks) = self.plan_islands(coast, (options, settings), (planner, places), in_turn)?;
        let ranks: Vec<usize> = ranks.into_iter().flatten().collect();
        let (cost, chosen) = list.bill(&ranks)?;
        Ok(Docks { cost, chosen, patrol })
    }
}

#[derive(Clone, Copy)]
struct Cheapest<'a> {
    /// The air distance of one sortie.
    range: f64,
    winds: &'a [Wind],
    /// A pad's rank is that of its site in this list.
    list: &'a PriceList,
}

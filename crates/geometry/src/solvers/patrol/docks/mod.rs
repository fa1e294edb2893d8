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

use super::pads::Offer;
use super::setup::Places;
use super::{Settings, in_turn};
use crate::error::Result;
use crate::metric::Metric;
use crate::solvers::Solver;
use crate::solvers::cheapest::{Scale, Total, check_sites};
use crate::{Coord, Docks, Figure, PatrolOptions, Rules, Site, Tender, Wind, interrupt};

impl<M: Metric + Send + Sync> Solver<'_, M> {
    pub fn docks(
        mut self,
        coast: Figure,
        (options, settings): (&PatrolOptions, Settings),
        sites: &[Site],
        tender: &Tender,
    ) -> Result<Docks> {
        self.limits.admit_vertices(sites.len(), "sites")?;
        check_sites(&self.metric, coast.srid, sites, false)?;
        // Of pads at one place the first one offered is kept, which must be the cheapest.
        let mut sites = sites.to_vec();
        interrupt::sort_by(&mut sites, |a, b| {
            a.price.get().total_cmp(&b.price.get()).then(a.subscript.cmp(&b.subscript))
        });
        let scale = Scale::of(sites.iter().map(|site| site.price.get()));
        let (points, prices): (Vec<Coord>, Vec<f64>) =
            sites.iter().map(|site| (site.coord, scale.apply(site.price.get()))).unzip();
        let planner = Cheapest { range: tender.sortie_range(settings.range)?, winds: &tender.winds, prices: &prices };
        let rules = Rules { allowed: Some(Figure::default()), snap: self.rules.snap, ..Rules::default() };
        let places = Places { offer: Offer { name: "sites", points: &points }, rules };
        let (patrol, ranks) = self.plan_islands(coast, (options, settings), (planner, places), in_turn)?;
        let chosen = || ranks.iter().flatten().copied();
        let cost = scale.undo(chosen().fold(Total::default(), |total, rank| total.plus(prices[rank])))?;
        Ok(Docks { cost, chosen: chosen().map(|rank| sites[rank].subscript).collect(), patrol })
    }
}

#[derive(Clone, Copy)]
struct Cheapest<'a> {
    /// The air distance of one sortie.
    range: f64,
    winds: &'a [Wind],
    /// By the rank of the pad.
    prices: &'a [f64],
}

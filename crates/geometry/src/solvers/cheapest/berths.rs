//! The caller's sites, brought down to *berths*: a site at one position on one shore.

use super::price_list::PriceList;
use crate::flights::Surroundings;
use crate::metric::{Metric, Point};
use crate::shore::position::Position;
use crate::shore::sites::{ShoreIndex, Sites};
use crate::{Coord, interrupt};

/// A site that the shore passes twice, as on a jetty, is two berths.
#[derive(Clone, Copy)]
pub(crate) struct Berth {
    pub position: Position,
    pub coord: Coord,
    /// Of `coord`, so that a leg is judged as it is stored.
    pub point: Point,
    /// Zero if climbing is free.
    pub height: f64,
    /// As the [`PriceList`] gives it.
    pub price: f64,
    /// Its site's place in that list.
    pub rank: usize,
    pub subscript: i32,
}

pub(super) struct Berths {
    /// Each island's, in shore order.
    pub by_island: Vec<Vec<Berth>>,
    /// How many sites lie farther out than `snap`.
    pub beyond_snap: usize,
}

impl Berths {
    /// Sites on shore that no flight reaches are left out.
    pub fn new<M: Metric>(
        index: &ShoreIndex<M>,
        surroundings: &[Surroundings],
        list: &PriceList,
        snap: f64,
        has_heights: bool,
    ) -> Self {
        let mut berths = Self { by_island: vec![Vec::new(); index.shores.len()], beyond_snap: 0 };
        for (rank, site) in list.sites.iter().enumerate() {
            interrupt::check();
            let Some(snapped) = index.snap(site.coord, snap) else {
                berths.beyond_snap += 1;
                continue;
            };
            let shore = &index.shores[snapped.island];
            let positions = match &surroundings[snapped.island].open {
                Sites::All => snapped.positions,
                open => open.at_or_beside(shore, snapped.positions),
            };
            berths.by_island[snapped.island].extend(positions.into_iter().map(|position| {
                let coord = snapped.given.filter(|_| !position.is_vertex()).unwrap_or_else(|| shore.coord(position));
                Berth {
                    position,
                    coord,
                    point: index.metric.point(coord),
                    // Adding zero turns -0 into 0, so that equal heights also sort as equal.
                    height: site.height.filter(|_| has_heights).unwrap_or(0.0) + 0.0,
                    price: list.price(rank),
                    rank,
                    subscript: site.subscript,
                }
            }));
        }
        for island in &mut berths.by_island {
            interrupt::sort_by(island, |a, b| {
                let by_place = a.position.cmp(&b.position).then(a.height.total_cmp(&b.height));
                by_place.then(a.price.total_cmp(&b.price)).then(a.subscript.cmp(&b.subscript))
            });
            // Of berths that differ only in price, the cheapest serves.
            island.dedup_by_key(|berth| (berth.position, berth.height));
        }
        berths
    }
}

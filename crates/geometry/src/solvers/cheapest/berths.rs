//! The caller's sites, brought down to *berths*: a site at one position on one shore.

use super::cost::Scale;
use crate::error::{Error, Number, Place, Result};
use crate::flights::Surroundings;
use crate::metric::{Metric, Point};
use crate::shore::position::Position;
use crate::shore::sites::{ShoreIndex, Sites};
use crate::wording::Term;
use crate::{Coord, Site, interrupt};

/// A site that the shore passes twice, as on a jetty, is two berths.
#[derive(Clone, Copy)]
pub(crate) struct Berth {
    pub position: Position,
    pub coord: Coord,
    /// Of `coord`, so that a leg is judged as it is stored.
    pub point: Point,
    /// Zero if climbing is free.
    pub height: f64,
    /// In the unit of the [`Scale`].
    pub price: f64,
    pub subscript: i32,
}

pub(super) struct Berths {
    /// Each island's, in shore order.
    pub by_island: Vec<Vec<Berth>>,
    pub scale: Scale,
    /// How many sites lie farther out than `snap`.
    pub beyond_snap: usize,
}

impl Berths {
    /// Sites on shore that no flight reaches are left out.
    pub fn new<M: Metric>(
        index: &ShoreIndex<M>,
        surroundings: &[Surroundings],
        sites: &[Site],
        snap: f64,
        has_heights: bool,
    ) -> Self {
        let scale = Scale::of(sites.iter().map(|site| site.price.get()));
        let mut berths = Self { by_island: vec![Vec::new(); index.shores.len()], scale, beyond_snap: 0 };
        for site in sites {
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
                    price: scale.apply(site.price.get()),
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

pub(crate) fn check_sites(metric: &impl Metric, srid: i32, sites: &[Site], needs_heights: bool) -> Result<()> {
    for (step, site) in sites.iter().enumerate() {
        interrupt::poll(step);
        let Site { subscript, coord, height, .. } = *site;
        if site.srid != srid {
            return Err(Error::mixed_srids(&format!("`sites`[{subscript}]"), site.srid, srid));
        }
        metric.check(coord).map_err(|error| Site::blame(subscript, error))?;
        if needs_heights && !height.is_some_and(f64::is_finite) {
            let found = height.map_or("has no Z".into(), |height| format!("has the Z {}", Number(height)));
            return Err(Error::invalid(
                format!("`climb` needs the height of every site, but `sites`[{subscript}], {}, {found}", Place(coord)),
                Term::GiveHeights,
            ));
        }
    }
    Ok(())
}

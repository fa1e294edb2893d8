//! The caller's sites, checked and priced, for both solvers that buy sites: `cheapest` and `docks`.
//!
//! A site is known by its *rank* in the list, which is sorted by price. So of several sites at one place, the first is
//! the one to buy.

use super::cost::{Scale, Total};
use crate::error::{Error, Number, Place, Result};
use crate::metric::Metric;
use crate::{Limits, Site, Term, interrupt};

pub(crate) struct PriceList {
    /// By price, and then by subscript.
    pub sites: Vec<Site>,
    scale: Scale,
}

impl PriceList {
    pub fn new(metric: &impl Metric, srid: i32, sites: &[Site], needs_heights: bool, limits: &Limits) -> Result<Self> {
        limits.admit_vertices(sites.len(), "sites")?;
        check_sites(metric, srid, sites, needs_heights)?;
        let mut sites = sites.to_vec();
        interrupt::sort_by(&mut sites, |a, b| {
            a.price.get().total_cmp(&b.price.get()).then(a.subscript.cmp(&b.subscript))
        });
        let scale = Scale::of(sites.iter().map(|site| site.price.get()));
        Ok(Self { sites, scale })
    }

    /// In a unit in which sums of prices compare as they do on paper.
    pub fn price(&self, rank: usize) -> f64 {
        self.scale.apply(self.sites[rank].price.get())
    }

    /// What a landing at each of `ranks` costs in the caller's unit, and the subscripts of those sites.
    pub fn bill(&self, ranks: &[usize]) -> Result<(f64, Vec<i32>)> {
        let total = ranks.iter().fold(Total::default(), |total, &rank| total.plus(self.price(rank)));
        Ok((self.scale.undo(total)?, ranks.iter().map(|&rank| self.sites[rank].subscript).collect()))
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

#[cfg(test)]
mod tests {
    use super::*;
    use crate::metric::Plane;
    use crate::{Coord, Price};

    #[test]
    fn sites_are_ranked_by_price_and_billed_as_on_paper() {
        let site = |(subscript, price)| {
            let price = Price::new(subscript, Some(price)).unwrap();
            Site { subscript, srid: 0, coord: Coord::zero(), height: None, price }
        };
        let sites = [(7, 0.2), (9, 0.1), (8, 0.1)].map(site);
        let list = PriceList::new(&Plane, 0, &sites, false, &Limits::DEFAULT).unwrap();
        assert_eq!(list.bill(&[0, 1, 2]).unwrap(), (0.4, vec![8, 9, 7]));
        assert_eq!(list.bill(&[2, 0]).unwrap(), (0.3, vec![7, 8]));
    }
}

//! Areas anywhere on the ground, each on a chart of its own, and which of them lie round a point.

use crate::error::Result;
use crate::interrupt;
use crate::islands::trace::chart_of;
use crate::metric::{Bounds, Chart, Metric, Point};
use crate::primitives::edge_tree::EdgeTree;
use crate::primitives::region::Region;

pub(crate) struct Enclosures {
    areas: Vec<(Chart, Region, Bounds)>,
    covers: EdgeTree,
}

impl Enclosures {
    /// Each area is its closed rings, the outer one first.
    pub fn new<'a, Rings: IntoIterator<Item = &'a [Point]>>(
        metric: &impl Metric,
        areas: impl Iterator<Item = Rings>,
    ) -> Result<Self> {
        let area = |rings: Rings| {
            let rings: Vec<&[Point]> = rings.into_iter().collect();
            let points = rings.iter().flat_map(|ring| ring.iter().copied());
            let chart = chart_of(metric, points, metric.coord(rings[0][0]))?;
            let flat = |ring: &&[Point]| interrupt::collect(ring.iter().map(|&point| chart.flatten(point)));
            Ok((chart, Region::new(rings.iter().map(flat).collect()), chart.cover(metric, rings[0].iter().copied())))
        };
        let areas: Vec<_> = areas.map(area).collect::<Result<_>>()?;
        Ok(Self { covers: EdgeTree::new(areas.iter().map(|_| 1), |run| areas[run.line].2), areas })
    }

    /// The areas that hold `point` in their inside.
    pub fn around(&self, point: Point) -> Vec<usize> {
        interrupt::check();
        let mut found = Vec::new();
        self.covers.meeting(&Bounds::at(point), |run| {
            let (chart, region, _) = &self.areas[run.line];
            if chart.depth(point) > 0.0 && region.surrounds(chart.flatten(point), 0.0) {
                found.push(run.line);
            }
        });
        found
    }

    /// For areas whose edges do not cross: the one round `point` that lies inside all others.
    pub fn innermost(&self, point: Point) -> Option<usize> {
        let size = |area: usize| self.areas[area].2.size().norm();
        self.around(point).into_iter().min_by(|&a, &b| size(a).total_cmp(&size(b)))
    }
}

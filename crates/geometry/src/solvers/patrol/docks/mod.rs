//! Docks: the patrol's question, put to the graph of listed sites.
//!
//! Each leg is flown as two sorties, there and back from its two docks, so wind decides which are
//! allowed. The search for the cheapest is that of [`cheapest`](crate::solvers::cheapest).

mod net;
mod sortie;
mod tips;

pub(crate) use sortie::easiest_cut;

use super::basin::Basin;
use super::course::{Attempt, CAUTION, Course, Planner, Setback, Walk};
use super::pads::Offer;
use super::{Order, Settings, in_turn};
use crate::error::Result;
use crate::metric::{Metric, Point};
use crate::shore::position::{Position, Span};
use crate::shore::sites::whole_lap;
use crate::solvers::Solver;
use crate::solvers::cheapest::{Fit, Scale, Total, check_sites};
use crate::{Coord, Docks, Figure, PatrolOptions, Rules, Site, Tender, Wind, interrupt};
use net::{Net, berths, leg_fit};
use sortie::SortieMeter;
use tips::Way;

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
        let order = Order { options, settings, planner, offer: Offer { name: "sites", points: &points }, rules };
        let (patrol, ranks) = self.plan_islands(coast, order, in_turn)?;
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

impl Cheapest<'_> {
    fn with_net<M: Metric, T>(
        &self,
        basin: &Basin<M>,
        course: &Course,
        lookouts: &[Position],
        work: impl FnOnce(&mut Net<M>) -> T,
    ) -> Result<T> {
        let berths = berths(self, basin, course);
        let mut net = Net::new(self, basin, course, &berths, lookouts)?;
        if !course.is_lap {
            net.join_tips();
        }
        Ok(work(&mut net))
    }
}

impl Planner for Cheapest<'_> {
    fn cautious(self) -> Self {
        Self { range: (1.0 - CAUTION) * self.range, ..self }
    }

    fn courses<M: Metric>(&self, basin: &Basin<M>) -> Attempt<Vec<Course>> {
        let (line, window) = (basin.line(), basin.window());
        let all = Course::new(window.unwrap_or(whole_lap(line)), window.is_none());
        let berths = berths(self, basin, &all);
        let mut net = Net::new(self, basin, &all, &berths, &[])?;
        if let Some(walk) = all.is_lap.then(|| net.walk()).flatten() {
            return Ok(vec![Course { walk: Some(walk), ..Course::new(all.span, true) }]);
        }
        let groups = net.graph.groups(Fit::Rounded);
        let stretch = |group: Vec<(usize, i64)>| {
            let docks = group.into_iter().map(|(stop, laps)| net.stops[stop] + laps * line.lap());
            let docks: Vec<Position> = docks.filter(|&stop| !all.is_tip(stop)).collect();
            let (&first, &last) = (docks.iter().min()?, docks.iter().max()?);
            let limits = window.unwrap_or(Span::new(last - line.lap(), first + line.lap()));
            let tips = [(limits.first, Way::Backward), (limits.last, Way::Forward)]
                .map(|(limit, way)| net.tip(&docks, limit, way));
            basin.stretch(Span::new(tips[0]?, tips[1]?))
        };
        Ok(groups.into_iter().filter_map(stretch).collect())
    }

    fn walk<M: Metric>(&self, basin: &Basin<M>, course: &Course, lookouts: &[Position]) -> Attempt<Walk> {
        self.with_net(basin, course, lookouts, |net| net.walk())?.ok_or(Setback::Stuck(None))
    }

    fn gaps<M: Metric>(&self, basin: &Basin<M>, course: &Course, lookouts: &[Position]) -> Result<Vec<Span>> {
        self.with_net(basin, course, lookouts, |net| {
            let before = |stop: usize| match stop.checked_sub(1) {
                Some(before) => net.stops[before],
                None => net.stops[net.stops.len() - 1] - basin.line().lap(),
            };
            net.graph.open_cuts().map(|stop| Span::new(before(stop), net.stops[stop])).collect()
        })
    }

    fn allows<M: Metric>(&self, basin: &Basin<M>, course: &Course, leg: Span, turns: &[Coord]) -> bool {
        let (metric, range) = (basin.scene.metric(), self.cautious().range);
        let path: Vec<Point> =
            course.path(basin, leg, turns.iter().copied()).into_iter().map(|at| metric.point(at)).collect();
        let (mut meter, fit) = (SortieMeter::new(*metric, self.winds), |air: f64| (air <= range).then_some(Fit::Safe));
        match course.is_tip(leg.first) || course.is_tip(leg.last) {
            true => meter.there_and_back(&path) <= range,
            false => leg_fit(&mut meter, metric, &path, &fit).is_some(),
        }
    }
}

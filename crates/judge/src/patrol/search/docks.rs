//! The docks of a piece of water are the cheapest that pass its open line.
//!
//! Where that line breaks, one end flight may end and another begin, in place of a leg. With a sight, docks may also
//! leave out what they see. The search does not know how, so there it finds only a network that they must not exceed,
//! unless they see more than it does.

use super::graph::{Cost, Graph, Site, least};
use super::{Finding, Graphs};
use crate::ensure;
use crate::patrol::flown::Flown;
use crate::patrol::ring::Side;
use crate::patrol::setting::Setting;
use crate::patrol::zones::{Truth, clearance};
use crate::patrol::{Case, Offer};
use crate::plane::{Edge, at, edges};
use minstation_geometry::{Coord, Docks, PatrolOptions, Plan};

/// Subsets are tried of at most this many docks.
const MOST_IN_SUBSETS: usize = 12;
/// Points are tried at this many places of each edge of a blind spot.
const PROBES: u8 = 32;

pub fn confirm(setting: &Setting, graphs: &[Graphs], parts: &[&Flown], plan: &Plan) -> Result<Finding, String> {
    let has_sight = setting.case.options.sight.is_some();
    let stations = || parts.iter().flat_map(|part| &part.stations);
    let found: Cost = (stations().map(|station| setting.case.price(station.coord)).sum(), stations().count());
    let own = |graph: &Graph| -> Vec<&Flown> {
        parts.iter().copied().filter(|part| graph.basin.has_stations_of(part, 5.0 * setting.sheet.near)).collect()
    };
    if !has_sight {
        let each = graphs.iter().map(|Graphs { possible, .. }| {
            cheapest(possible.clone(), &passed(setting, possible, &own(possible)), true)
        });
        let best = total(each);
        ensure!(best.is_some_and(|best| best <= found), "the search finds only {best:?}, not {found:?}");
    }
    let wanted: Vec<_> =
        graphs.iter().map(|graphs| reached(setting, &graphs.possible, &own(&graphs.possible))).collect();
    // The best docks at these prices, if they are better than `found` and see as much.
    let better = |price: fn(&Site) -> f64, found: Cost| {
        let best_without = |dropped: &[Coord]| {
            let price = |site: &Site| if dropped.contains(&site.coord) { f64::INFINITY } else { price(site) };
            total(graphs.iter().zip(&wanted).map(|(graphs, wanted)| cheapest(graphs.sure.priced(price), wanted, false)))
        };
        let best = best_without(&[]).filter(|&best| best < found)?;
        let mut dropped = Vec::new();
        for site in graphs.iter().flat_map(|graphs| &graphs.possible.sites).filter(|_| has_sight) {
            dropped.push(site.coord);
            if best_without(&dropped) != Some(best) {
                dropped.pop();
            }
        }
        (!has_sight || !sees_more_than_without(setting, plan, &dropped)).then_some(best)
    };
    let cheaper = better(|site| site.price, found).filter(|_| plan.optimal);
    ensure!(cheaper.is_none(), "the search finds {cheaper:?}, not {found:?}");
    Ok(Finding {
        fewest: better(|_| 0.0, (0.0, found.1)).unwrap_or(found).1,
        is_flown: graphs.iter().map(|graphs| !own(&graphs.sure).is_empty()).collect(),
    })
}

fn total(mut costs: impl Iterator<Item = Option<Cost>>) -> Option<Cost> {
    costs.try_fold((0.0, 0), |sum, cost| cost.map(|cost| (sum.0 + cost.0, sum.1 + cost.1)))
}

/// Does `plan` see shore that is blind without some plots? A dock may see past a wall that no flight gets beyond.
fn sees_more_than_without(setting: &Setting, plan: &Plan, dropped: &[Coord]) -> bool {
    let (sheet, mut case) = (&setting.sheet, setting.case.clone());
    case.offer.iter_mut().for_each(|offer| offer.plots.retain(|plot| !dropped.contains(&plot.0)));
    let (Ok(Docks { patrol: other, .. }), Some(sight)) = (case.solve(), case.options.sight) else { return false };
    let [own, others] = [plan, &other.plan].map(|plan| -> Vec<Edge> {
        plan.legs.iter().flat_map(|leg| edges(&sheet.flat_line(&leg.path)).collect::<Vec<_>>()).collect()
    });
    let is_gained = |point: Coord| {
        let gap = clearance((point, point), &own);
        gap <= sheet.bounds(sight.get())[1] && gap < clearance((point, point), &others) - sheet.near
    };
    let has_gain = |edge: Edge| (0..=PROBES).any(|probe| is_gained(at(edge, f64::from(probe) / f64::from(PROBES))));
    other.blind_spots.iter().any(|spot| edges(&sheet.flat_line(&spot.shore)).any(has_gain))
}

/// With a sight, the farthest tip of a stretch need not be flown. So each plot is asked alone where its own are.
pub fn farthest_tips(setting: &Setting) -> Vec<Coord> {
    let case = setting.case;
    let Some(offer) = case.offer.as_ref().filter(|_| case.options.sight.is_some()) else { return Vec::new() };
    let alone = |&plot| Case {
        request: case.request.clone(),
        options: PatrolOptions { min_stretch: Some(0.0), ..case.options.clone() },
        offer: Some(Offer { plots: vec![plot], ..offer.clone() }),
    };
    let legs = offer.plots.iter().flat_map(|plot| alone(plot).solve()).flat_map(|answer| answer.patrol.plan.legs);
    legs.map(|leg| setting.sheet.flat(leg.path[leg.path.len() / 2])).collect()
}

/// For each stop of the first lap: may the line from it to the next have to be passed?
fn reached(setting: &Setting, graph: &Graph, parts: &[&Flown]) -> Vec<bool> {
    let basin = graph.basin;
    let has_sight = setting.case.options.sight.is_some();
    let mut is_wanted = vec![false; basin.places.len()];
    let is_chosen = |coord| parts.iter().flat_map(|part| &part.stations).any(|station| station.coord == coord);
    // A group without a dock was left out as short. Or with a sight, other docks may have been bought to see its shore.
    for site in (0..graph.sites.len()).filter(|&site| has_sight || is_chosen(graph.sites[site].coord)) {
        let Some([first, last]) = graph.reach(&graph.group(site)) else { continue };
        let stops = if first == isize::MIN { 0..basin.count() } else { first..last };
        for index in stops.map(|stop| basin.index(stop)) {
            is_wanted[index] = has_sight || basin.places[index].goes_on;
        }
    }
    is_wanted
}

/// For each stop of the first lap: is the line from it to the next surely passed?
fn passed(setting: &Setting, graph: &Graph, parts: &[&Flown]) -> Vec<bool> {
    let places = &graph.basin.places;
    let is_passed = |index: usize| {
        let edge = (places[index].point, places[(index + 1) % places.len()].point);
        let spot = Side { edge, start: places[index].along, is_tie: false }.spot(0.5);
        parts.iter().any(|part| part.passes(setting, spot, 0.0) == Truth::Yes)
    };
    (0..places.len()).map(|index| places[index].goes_on && is_passed(index)).collect()
}

/// The best docks that pass the wanted line. With `may_overshoot`, an end flight need not turn just where that breaks.
fn cheapest(mut graph: Graph, is_wanted: &[bool], may_overshoot: bool) -> Option<Cost> {
    let basin = graph.basin;
    let wanted: Vec<isize> = (0..basin.count()).filter(|&stop| is_wanted[stop as usize]).collect();
    let (Some(&first), Some(&last)) = (wanted.first(), wanted.last()) else { return Some((0.0, 0)) };
    let round = (!basin.is_open_line).then_some([last, first + basin.count()]);
    for [before, after] in wanted.windows(2).map(|pair| [pair[0], pair[1]]).chain(round) {
        if before + 1 < after {
            graph.bridge([before + 1, after], may_overshoot);
        }
    }
    let tips = basin.is_open_line.then_some([first, last + 1]);
    let walk = tips.map_or_else(|| graph.lap(&[]), |tips| graph.stretch(tips, &[]));
    least(walk, (graph.sites.len() <= MOST_IN_SUBSETS).then(|| graph.best_subset(tips)).flatten())
}

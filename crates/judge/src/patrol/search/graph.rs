//! Every leg and every end flight between the sites of one basin, and plain searches over them.

use super::basin::Basin;
use crate::patrol::setting::Setting;
use minstation_geometry::Coord;
use std::cmp::Reverse;
use std::collections::{BTreeMap, BTreeSet, BinaryHeap};

/// No walk strays more than this many laps from the first.
const LAPS: isize = 3;

#[derive(Clone, Copy, Debug)]
pub struct Site {
    /// In the first lap.
    pub stop: isize,
    pub coord: Coord,
    pub charge: f64,
    pub price: f64,
    /// Its place among the required pads.
    pub required: Option<usize>,
    /// False for a station of the answer at a point with several sides, if an obstacle or rounding may part it from this one.
    pub is_sure: bool,
}

/// A site in some lap.
pub type Node = (usize, isize);
/// The price of a walk, and then its stations.
pub type Cost = (f64, usize);

#[derive(Clone)]
pub struct Graph<'a> {
    pub basin: &'a Basin,
    pub sites: Vec<Site>,
    /// From each site of the first lap.
    legs: Vec<Vec<Node>>,
    /// The stops that an end flight from each site gets to.
    ends: Vec<Vec<isize>>,
}

impl<'a> Graph<'a> {
    /// Legs may take the first of `shares` of the range, and end flights the second.
    pub fn new(setting: &Setting, basin: &'a Basin, sites: Vec<Site>, shares: [f64; 2]) -> Self {
        let (case, ground) = (setting.case, setting.case.request.ground);
        let range = case.sortie_range();
        let ([for_legs, for_ends], mut legs, mut ends) = (shares.map(|share| share * range), Vec::new(), Vec::new());
        let mut sites_at = vec![Vec::new(); basin.places.len()];
        sites.iter().enumerate().for_each(|(index, site)| sites_at[site.stop as usize].push((index, site)));
        let wind = case.offer.as_ref().filter(|offer| !offer.winds.is_empty());
        for site in &sites {
            let (mut own_legs, mut own_ends) = (Vec::new(), Vec::new());
            for &(to, length, ref path) in basin.flights(site.stop, wind.is_some()).iter() {
                let path = |end: Option<Coord>| -> Vec<Coord> {
                    [site.coord]
                        .into_iter()
                        .chain(path.iter().map(|&point| setting.sheet.coord(point)))
                        .chain(end)
                        .collect()
                };
                let is_end = 2.0 * (site.charge + length) <= for_ends
                    && wind.is_none_or(|offer| offer.sortie(ground, &path(None)) <= for_ends);
                own_ends.extend(is_end.then_some(to));
                for &(index, other) in &sites_at[basin.index(to)] {
                    let is_leg = site.charge + length + other.charge <= for_legs
                        && wind.is_none_or(|offer| {
                            offer.leg(ground, &path(Some(other.coord)), Some(for_legs)) <= for_legs
                        });
                    own_legs.extend(is_leg.then_some((index, to.div_euclid(basin.count()))));
                }
            }
            legs.push(own_legs);
            ends.push(own_ends);
        }
        Self { basin, sites, legs, ends }
    }

    pub fn priced(&self, price: impl Fn(&Site) -> f64) -> Self {
        Self { sites: self.sites.iter().map(|site| Site { price: price(site), ..*site }).collect(), ..self.clone() }
    }

    /// Joins each site whose end flight gets to the first of two stops to each whose end flight gets to the second.
    pub fn bridge(&mut self, [start, end]: [isize; 2], may_overshoot: bool) {
        let reaching = |stop: isize, way: isize| -> Vec<Node> {
            let serves = |node: Node, tip: isize| match may_overshoot {
                true => way * (tip - stop) >= 0 && way * (self.stop(node) - stop) <= self.basin.count(),
                false => tip == stop && way * (self.stop(node) - stop) <= 0,
            };
            self.nodes().filter(|&node| self.tips(node).any(|tip| serves(node, tip))).collect()
        };
        let [before, after] = [reaching(start, 1), reaching(end, -1)];
        for (site, lap) in before {
            self.legs[site].extend(after.iter().map(|&(next, its_lap)| (next, its_lap - lap)));
        }
    }

    pub fn stop(&self, (site, lap): Node) -> isize {
        self.sites[site].stop + lap * self.basin.count()
    }

    fn nodes(&self) -> impl Iterator<Item = Node> + use<> {
        let (count, laps) = (self.sites.len(), if self.basin.is_open_line { 0 } else { LAPS });
        (-laps..=laps).flat_map(move |lap| (0..count).map(move |site| (site, lap)))
    }

    fn onward(&self, (site, lap): Node) -> impl Iterator<Item = Node> {
        self.legs[site].iter().map(move |&(next, laps)| (next, lap + laps)).filter(|next| next.1.abs() <= LAPS)
    }

    fn tips(&self, (site, lap): Node) -> impl Iterator<Item = isize> {
        self.ends[site].iter().map(move |tip| tip + lap * self.basin.count())
    }

    /// All that legs join to a site.
    pub fn group(&self, site: usize) -> BTreeSet<Node> {
        let (mut group, mut stack) = (BTreeSet::from([(site, 0)]), vec![(site, 0)]);
        while let Some(node) = stack.pop() {
            stack.extend(self.onward(node).filter(|&next| group.insert(next)));
        }
        group
    }

    /// The reach of each group.
    pub fn reaches(&self) -> Vec<[isize; 2]> {
        let (mut is_seen, mut reaches) = (vec![false; self.sites.len()], Vec::new());
        while let Some(site) = is_seen.iter().position(|is_seen| !is_seen) {
            let group = self.group(site);
            group.iter().for_each(|node| is_seen[node.0] = true);
            reaches.extend(self.reach(&group));
        }
        reaches
    }

    /// The first and the last stop that the end flights of a group get to. All of them, if its legs go round.
    pub fn reach(&self, group: &BTreeSet<Node>) -> Option<[isize; 2]> {
        if group.iter().any(|&(site, lap)| group.contains(&(site, lap + 1))) {
            return Some([isize::MIN, isize::MAX]);
        }
        let tips = || group.iter().flat_map(|&node| self.tips(node));
        Some([tips().min()?, tips().max()?])
    }

    /// The first and the last stop that one site's own legs and end flights get to.
    pub fn reach_alone(&self, site: usize) -> [isize; 2] {
        let stops = self.onward((site, 0)).map(|node| self.stop(node)).chain(self.tips((site, 0)));
        stops.fold([self.sites[site].stop; 2], |[first, last], stop| [first.min(stop), last.max(stop)])
    }

    /// Dijkstra's search for the best walk from one of `starts` to a goal that meets the `required` nodes in order.
    /// Each stop is paid for.
    fn walk(&self, starts: Vec<Node>, required: &[Node], is_goal: impl Fn(Node) -> bool) -> Option<Cost> {
        let mut queue = BinaryHeap::new();
        let mut is_queued = vec![false; (required.len() + 1) * (2 * LAPS as usize + 1) * self.sites.len()];
        // All ways to a node pay the same for it, so the first is the best.
        let mut arrive = |queue: &mut BinaryHeap<_>, (price, count): Cost, node: Node, met: usize| {
            let met = met + usize::from(required.get(met) == Some(&node));
            let layer = met * (2 * LAPS as usize + 1) + (node.1 + LAPS) as usize;
            if !std::mem::replace(&mut is_queued[layer * self.sites.len() + node.0], true) {
                queue.push((Reverse(((price + self.sites[node.0].price).to_bits(), count + 1)), node, met));
            }
        };
        starts.into_iter().for_each(|node| arrive(&mut queue, (0.0, 0), node, 0));
        while let Some((Reverse((price, count)), node, met)) = queue.pop() {
            if met == required.len() && is_goal(node) {
                return Some((f64::from_bits(price), count));
            }
            self.onward(node).for_each(|next| arrive(&mut queue, (f64::from_bits(price), count), next, met));
        }
        None
    }

    /// Each way to meet the required pads between two stops, in the order of the shore. A pad on a jetty may be met
    /// on either side, and pads that share a place in any order.
    fn orders(&self, [first, last]: [isize; 2], pads: &[usize]) -> Vec<Vec<Node>> {
        let mut orders: Vec<Vec<Node>> = vec![Vec::new()];
        for &pad in pads {
            let is_choice =
                |&node: &Node| self.sites[node.0].required == Some(pad) && (first..=last).contains(&self.stop(node));
            let choices: Vec<Node> = self.nodes().filter(is_choice).collect();
            let insertions = |order: &Vec<Node>, node: Node| -> Vec<Vec<Node>> {
                (0..=order.len()).map(|at| [&order[..at], &[node], &order[at..]].concat()).collect()
            };
            orders = orders.iter().flat_map(|order| choices.iter().flat_map(|&node| insertions(order, node))).collect();
            orders.retain(|order| order.is_sorted_by_key(|&node| self.stop(node)));
        }
        orders
    }

    /// The best lap through the required `pads`.
    pub fn lap(&self, pads: &[usize]) -> Option<Cost> {
        let mut best = None;
        for order in self.orders([0, self.basin.count() - 1], pads) {
            // Some leg of a lap leaves the first lap, so one that must meet no pad may start where that leg does.
            let leaves = |&site: &usize| self.legs[site].iter().any(|next| next.1 > 0);
            let starts =
                order.first().map_or_else(|| (0..self.sites.len()).filter(leaves).collect(), |first| vec![first.0]);
            for site in starts {
                let found = self.walk(vec![(site, 0)], &order, |node| node == (site, 1));
                let found = found.filter(|cost| cost.0.is_finite());
                best = least(best, found.map(|(price, count)| (price - self.sites[site].price, count - 1)));
            }
        }
        best
    }

    /// The best walk whose end flights get to both `tips`, through the required `pads`.
    pub fn stretch(&self, tips: [isize; 2], pads: &[usize]) -> Option<Cost> {
        let starts: Vec<Node> = self.nodes().filter(|&node| self.tips(node).any(|tip| tip <= tips[0])).collect();
        let walk =
            |order: &Vec<Node>| self.walk(starts.clone(), order, |node| self.tips(node).any(|tip| tip >= tips[1]));
        self.orders(tips, pads).iter().map(walk).fold(None, least)
    }

    /// The best of all subsets of the sites, each flown in the order of the shore: a lap, or a stretch between `tips`.
    pub fn best_subset(&self, tips: Option<[isize; 2]>) -> Option<Cost> {
        let [first, last] = tips.unwrap_or([0, self.basin.count() - 1]);
        let inside = self.nodes().filter(|&node| (first..=last).contains(&self.stop(node)));
        let nodes: Vec<Node> =
            inside.map(|node| ((self.stop(node), node), node)).collect::<BTreeMap<_, _>>().into_values().collect();
        let cost = |subset: u32| {
            let mut walk: Vec<Node> =
                (0..nodes.len()).filter(|bit| subset >> bit & 1 == 1).map(|bit| nodes[bit]).collect();
            let cost = (walk.iter().map(|node| self.sites[node.0].price).sum(), walk.len());
            let has_ends =
                self.tips(walk[0]).any(|tip| tip <= first) && self.tips(walk[cost.1 - 1]).any(|tip| tip >= last);
            walk.extend(tips.is_none().then_some((walk[0].0, 1)));
            let is_joined = walk.windows(2).all(|leg| self.onward(leg[0]).any(|next| next == leg[1]));
            (is_joined && (has_ends || tips.is_none())).then_some(cost)
        };
        (1..1 << nodes.len()).map(cost).fold(None, least)
    }
}

pub fn least(one: Option<Cost>, other: Option<Cost>) -> Option<Cost> {
    if one.is_none() || (other.is_some() && other < one) { other } else { one }
}

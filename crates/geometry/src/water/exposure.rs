//! Where areas lie many deep, cuts away the parts of their edges that are buried inside others.
//!
//! The edges of n areas can cross n² times, but nearly all of those crossings lie inside their union. So the
//! areas are merged two by two, in a tree, and each merge keeps only what the other half leaves exposed.
//!
//! No union is ever computed. A part is cut away only if it lies well inside one area as that was given, so
//! the outline of the union is always kept. Which areas are tried for that is a guess, and a bad one costs only time.

use crate::interrupt;
use crate::metric::{Bounds, Chart, Metric, Point};
use crate::primitives::edge_tree::{EdgeTree, Run};
use crate::primitives::region::Region;
use std::collections::HashSet;

/// An edge is kept this share of an area's size into that area, and `STUB_TOUCHES` more. It then still
/// clearly crosses the area's outline, and the two are cut there as if nothing had been left out.
const STUB_SHARE: f64 = 1e-6;
const STUB_TOUCHES: f64 = 1e3;
/// A merge gives up after this many tries for each edge, or when it has this many fragments for each. Thin
/// areas that cross bury little, and their crossings must be counted against the limit before they take memory.
const TRIES_PER_EDGE: usize = 16;
const FRAGMENTS_PER_EDGE: usize = 2;
/// No edge is cut on an area's chart where it lies lower than this cosine.
const LEAST_HEIGHT: f64 = 0.1;

pub(super) struct Area<'a> {
    /// Its rings, each with its index among the layer's lines.
    pub rings: Vec<(usize, &'a [Point])>,
    pub chart: &'a Chart,
    pub region: &'a Region,
    pub centre: Point,
}

/// The part of an edge between two fractions of it.
#[derive(Clone, Copy)]
struct Fragment {
    line: usize,
    edge: usize,
    ends: [Point; 2],
    fractions: [f64; 2],
    area: usize,
}

#[derive(Default)]
pub(super) struct Exposure {
    /// The lines that were looked at, sorted.
    lines: Vec<usize>,
    /// What is left of them: the line, the edge and the two fractions, sorted.
    parts: Vec<(usize, usize, [f64; 2])>,
}

impl Exposure {
    pub fn new(metric: &impl Metric, areas: &[Area]) -> Self {
        let (mut order, mut seen) = ((0..areas.len()).collect::<Vec<_>>(), HashSet::new());
        let fragments = if areas.is_empty() { Vec::new() } else { exposed(metric, areas, &mut order, &mut seen).0 };
        let mut parts: Vec<_> = fragments.into_iter().map(|part| (part.line, part.edge, part.fractions)).collect();
        interrupt::sort_by(&mut parts, |a, b| (a.0, a.1).cmp(&(b.0, b.1)).then(a.2[0].total_cmp(&b.2[0])));
        Self { lines: areas.iter().flat_map(|area| &area.rings).map(|ring| ring.0).collect(), parts }
    }

    /// Do any areas lie many deep?
    pub fn has_crowd(&self) -> bool {
        !self.lines.is_empty()
    }

    /// The edges of `run` that are kept, in order, each with the fractions between which it is.
    pub fn of(&self, run: &Run) -> impl Iterator<Item = (usize, [f64; 2])> {
        let is_whole = self.lines.binary_search(&run.line).is_err();
        let [first, end] = [run.edges.start, run.edges.end]
            .map(|edge| self.parts.partition_point(|part| (part.0, part.1) < (run.line, edge)));
        let whole = if is_whole { run.edges.clone() } else { 0..0 };
        whole.map(|edge| (edge, [0.0, 1.0])).chain(self.parts[first..end].iter().map(|part| (part.1, part.2)))
    }
}

/// The fragments that the areas in `order` leave exposed, and their number of edges. Of an edge that is
/// drawn many times, one copy is kept: `seen` has those so far.
fn exposed(
    metric: &impl Metric,
    areas: &[Area],
    order: &mut [usize],
    seen: &mut HashSet<[[u64; 3]; 2]>,
) -> (Vec<Fragment>, usize) {
    interrupt::check();
    if let [area] = *order {
        let edges = areas[area].rings.iter().flat_map(|&(line, points)| {
            let whole = move |edge| Fragment {
                line,
                edge,
                ends: [points[edge], points[edge + 1]],
                fractions: [0.0, 1.0],
                area,
            };
            (0..points.len() - 1).map(whole)
        });
        let fragments = interrupt::collect(edges.filter(|fragment| {
            let [a, b] = fragment.ends.map(|end| end.to_array().map(f64::to_bits));
            seen.insert([a.min(b), a.max(b)])
        }));
        let count = fragments.len();
        return (fragments, count);
    }
    let size = Bounds::around(order.iter().map(|&area| areas[area].centre)).size().to_array();
    let axis = (0..3).max_by(|&a, &b| size[a].total_cmp(&size[b])).unwrap_or(0);
    let (place, half) = (|area: usize| areas[area].centre.to_array()[axis], order.len() / 2);
    order.select_nth_unstable_by(half, |&a, &b| place(a).total_cmp(&place(b)));
    let (low, high) = order.split_at_mut(half);
    let [(low, low_edges), (high, high_edges)] = [low, high].map(|half| exposed(metric, areas, half, seen));
    let mut kept = outside(metric, areas, &low, low_edges, &high);
    kept.extend(outside(metric, areas, &high, high_edges, &low));
    (kept, low_edges + high_edges)
}

/// What is left of `own`, which were cut from this many `edges`, by the areas that `others` belong to.
fn outside(metric: &impl Metric, areas: &[Area], own: &[Fragment], edges: usize, others: &[Fragment]) -> Vec<Fragment> {
    let tree = EdgeTree::new(others.iter().map(|_| 1), |run| others[run.line].bounds(metric));
    let (mut kept, mut pending, mut tries) = (Vec::new(), own.to_vec(), TRIES_PER_EDGE * edges);
    while tries > 0
        && kept.len() + pending.len() <= FRAGMENTS_PER_EDGE * edges
        && let Some(fragment) = pending.pop()
    {
        let (bounds, mut tried) = (fragment.bounds(metric), usize::MAX);
        let mut try_area_of = |run: &Run| {
            let area = others[run.line].area;
            tries = tries.saturating_sub(1);
            let is_new = std::mem::replace(&mut tried, area) != area;
            let rest = is_new.then(|| fragment.without(metric, &areas[area])).flatten();
            rest.or_else(|| (tries == 0).then(|| vec![fragment])).map(|rest| pending.extend(rest)).is_some()
        };
        // What is wholly buried crosses nothing, but most often lies in the area whose outline is nearest.
        if !(tree.near(bounds.centre()).is_some_and(&mut try_area_of) || tree.any(&bounds, &mut try_area_of)) {
            kept.push(fragment);
        }
    }
    kept.append(&mut pending);
    kept
}

impl Fragment {
    fn points(&self, metric: &impl Metric) -> [Point; 2] {
        self.fractions.map(|fraction| metric.between(self.ends[0], self.ends[1], fraction))
    }

    fn bounds(&self, metric: &impl Metric) -> Bounds {
        metric.bounds(&self.points(metric))
    }

    /// The parts that are not buried in `area`. None if nothing is.
    fn without(&self, metric: &impl Metric, Area { chart, region, .. }: &Area) -> Option<Vec<Self>> {
        // On the chord, so that a share of this fragment is linear in the fractions of its edge.
        let points = self.fractions.map(|fraction| self.ends[0] + (self.ends[1] - self.ends[0]) * fraction);
        if metric.as_spheroid().is_some() && points.iter().any(|&end| chart.depth(end) < LEAST_HEIGHT * end.norm()) {
            return None;
        }
        let (segment, [near, far]) = (points.map(|end| chart.flatten(end)), points.map(|end| chart.depth(end)));
        let magnitude = region.bounds().union(Bounds::of(&segment)).magnitude();
        let stub = STUB_SHARE * region.bounds().size().norm()
            + chart.scale(metric, STUB_TOUCHES * metric.touch(magnitude), magnitude);
        let buried = region.deep_inside(segment, stub);
        if buried.is_empty() {
            return None;
        }
        let [first, last] = self.fractions;
        let fraction = |on_chart: f64| match on_chart * near / ((1.0 - on_chart) * far + on_chart * near) {
            1.0 => last,
            share => first + (last - first) * share,
        };
        let cuts: Vec<f64> =
            [first].into_iter().chain(buried.into_iter().flatten().map(fraction)).chain([last]).collect();
        let rest = cuts.chunks(2).filter(|part| part[0] < part[1]);
        Some(rest.map(|part| Self { fractions: [part[0], part[1]], ..*self }).collect())
    }
}

//! Made-up coasts with many sites, cut into pieces at every end of a reach as a survey's are.

use fastrand::Rng;
use minstation_siting::{Problem, Shore, Site};
use std::ops::Range;

pub type Pricing = fn(&mut Rng) -> f64;

pub const EQUAL: Pricing = |_| 1.0;
pub const WHOLE: Pricing = |rng| rng.u32(20..=100).into();
pub const CENTS: Pricing = |rng| f64::from(rng.u32(2_000_000..=10_000_000)) / 100.0;

/// Stretches of shore, by their distances from the start of the first shore.
type Reach = Vec<Range<f64>>;

/// `shores` follow each other, and each is given by its end and whether it is a ring.
fn problem(shores: &[(f64, bool)], reaches: &[Reach], pricing: Pricing, rng: &mut Rng) -> Problem {
    let mut cuts: Vec<f64> = reaches.iter().flatten().flat_map(|stretch| [stretch.start, stretch.end]).collect();
    cuts.extend(shores.iter().map(|shore| shore.0).chain([0.0]));
    cuts.sort_by(f64::total_cmp);
    cuts.dedup();
    let piece_at = |position: f64| cuts.partition_point(|&cut| cut < position);
    let site = |reach: &Reach| {
        let mut stretches: Vec<_> = reach.iter().map(|part| piece_at(part.start)..piece_at(part.end)).collect();
        stretches.sort_by_key(|run| run.start);
        let mut runs: Vec<Range<usize>> = Vec::new();
        for run in stretches.into_iter().filter(|run| !run.is_empty()) {
            match runs.last_mut() {
                Some(last) if last.end >= run.start => last.end = last.end.max(run.end),
                _ => runs.push(run),
            }
        }
        Site { cost: Some(pricing(rng)), runs }
    };
    let starts = [0.0].into_iter().chain(shores.iter().map(|shore| shore.0));
    let shore = |(start, &(end, is_ring))| Shore { pieces: piece_at(start)..piece_at(end), is_ring };
    Problem {
        worth: cuts.windows(2).map(|pair| pair[1] - pair[0]).collect(),
        shores: starts.zip(shores).map(shore).collect(),
        sites: reaches.iter().map(site).collect(),
    }
}

/// The stretch from `start` on a ring of length `lap`.
fn around(lap: f64, start: f64, length: f64) -> Reach {
    let start = start.rem_euclid(lap);
    vec![start..(start + length).min(lap), 0.0..(start + length - lap).max(0.0)]
}

/// Reaches of about `depth` units, one to a unit of the ring, the longest twice as long as the shortest.
fn ring_reaches(sites: usize, depth: f64, rng: &mut Rng) -> Vec<Reach> {
    let reach = |site: usize| {
        let length = depth * (1.0 + rng.f64()) / 1.5;
        around(sites as f64, site as f64 + rng.f64() - length / 2.0, length)
    };
    (0..sites).map(reach).collect()
}

/// A bare ring, each place of which about `depth` sites hold.
pub fn ring(sites: usize, depth: f64, pricing: Pricing, rng: &mut Rng) -> Problem {
    problem(&[(sites as f64, true)], &ring_reaches(sites, depth, rng), pricing, rng)
}

/// A ring whose reaches are all `depth` long and evenly spaced, so that ties abound.
pub fn even_ring(sites: usize, depth: f64, pricing: Pricing, rng: &mut Rng) -> Problem {
    let reaches: Vec<Reach> = (0..sites).map(|site| around(sites as f64, site as f64, depth)).collect();
    problem(&[(sites as f64, true)], &reaches, pricing, rng)
}

/// A ring whose reaches grow and shrink slowly, so that none lies within another.
pub fn smooth_ring(sites: usize, depth: f64, pricing: Pricing, rng: &mut Rng) -> Problem {
    let mut length = depth;
    let reach = |site: usize| {
        length = (length + rng.f64() - 0.5).clamp(depth / 1.5, depth * 2.0 / 1.5);
        around(sites as f64, site as f64, length)
    };
    let reaches: Vec<Reach> = (0..sites).map(reach).collect();
    problem(&[(sites as f64, true)], &reaches, pricing, rng)
}

/// Nine islets for each site, in a row. A site holds a random third of those that about `depth` sites can reach.
/// That is harder than any real coast.
pub fn scattered(sites: usize, depth: f64, pricing: Pricing, rng: &mut Rng) -> Problem {
    let islets = 9 * sites;
    let reach = |site: usize| {
        let near = (9 * site..9 * (site + depth as usize)).filter(|_| rng.u32(..3) == 0);
        near.map(|islet| (islet % islets) as f64).map(|start| start..start + 1.0).collect()
    };
    let reaches: Vec<Reach> = (0..sites).map(reach).collect();
    let shores: Vec<_> = (1..=islets).map(|end| (end as f64, true)).collect();
    let mut problem = problem(&shores, &reaches, pricing, rng);
    problem.worth.iter_mut().for_each(|worth| *worth = 1.0 / (0.1 + rng.f64()));
    problem
}

/// A ring with holes, some of which some sites hold in part. One site in ten also holds shore farther on, or on
/// a second shore.
pub fn ring_with_holes(sites: usize, depth: f64, pricing: Pricing, rng: &mut Rng) -> Problem {
    let lap = sites as f64;
    let mut reaches = ring_reaches(sites, depth, rng);
    for _ in 0..sites / 4 {
        let start = rng.f64() * (lap - 1.0);
        let end = start + rng.f64();
        let is_held_in_part = rng.u32(..3) == 0;
        for reach in &mut reaches {
            let Some(index) = reach.iter().position(|part| part.start < start && end < part.end) else { continue };
            let seen = if is_held_in_part && rng.bool() { rng.f64() * (end - start) } else { 0.0 };
            reach.push(end..reach[index].end);
            reach[index].end = start + seen;
        }
    }
    for reach in &mut reaches {
        for _ in 0..if rng.u32(..10) == 0 { rng.u32(1..=2) } else { 0 } {
            let length = rng.f64() * depth / 2.0;
            if rng.bool() {
                reach.extend(around(lap, reach[0].start + rng.f64() * 8.0 * depth, length));
            } else {
                let start = lap + reach[0].start / 4.0;
                reach.push(start..(start + length).min(1.25 * lap));
            }
        }
    }
    problem(&[(lap, true), (1.25 * lap, false)], &reaches, pricing, rng)
}

/// A mainland with nine islets for each site, `spacing` kilometres apart. A site that is near the mainland follows it, and
/// four times flies from islet to nearest islet for as long as its range lasts.
pub fn archipelago(sites: usize, spacing: f64, pricing: Pricing, rng: &mut Rng) -> Problem {
    const RANGE: f64 = 22.0;
    const WINDING: f64 = 4.0;
    let width = spacing * sites as f64;
    let mainland = WINDING * width;
    let mut shores = vec![(mainland, false)];
    let mut islets = Vec::new();
    for _ in 0..9 * sites {
        let start = shores[shores.len() - 1].0;
        let girth = 0.2 / (0.02 + rng.f64());
        islets.push(((rng.f64() * width, rng.f64() * rng.f64() * 20.0), start..start + girth));
        shores.push((start + girth, true));
    }
    let apart = |a: (f64, f64), b: (f64, f64)| ((a.0 - b.0) * (a.0 - b.0) + (a.1 - b.1) * (a.1 - b.1)).sqrt();
    let reach = |_| {
        let home = (rng.f64() * width, rng.f64() * rng.f64() * 15.0);
        let back = (WINDING * home.0 - 10.0 - 8.0 * rng.f64()).max(0.0);
        let forth = (WINDING * home.0 + 10.0 + 8.0 * rng.f64()).min(mainland);
        let mut reach = Vec::from_iter((home.1 < 3.0).then_some(back..forth));
        let mut unseen: Vec<_> = islets.iter().filter(|islet| apart(islet.0, home) < RANGE / 2.0).collect();
        for _ in 0..4 {
            let mut place = home;
            let mut range_left = RANGE;
            while !unseen.is_empty() {
                unseen.sort_by(|a, b| apart(b.0, place).total_cmp(&apart(a.0, place)));
                let (next, shore) = unseen[unseen.len() - 1];
                range_left -= apart(*next, place);
                let to_follow = (shore.end - shore.start - 1.0).max(0.0);
                let spare = range_left - apart(*next, home);
                if spare < 0.0 {
                    break;
                }
                reach.push(shore.start..shore.end - (to_follow - spare).max(0.0));
                range_left -= to_follow.min(spare);
                place = *next;
                unseen.pop();
            }
        }
        reach
    };
    let reaches: Vec<Reach> = (0..sites).map(reach).collect();
    problem(&shores, &reaches, pricing, rng)
}

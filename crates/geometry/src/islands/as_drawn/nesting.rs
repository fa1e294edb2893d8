//! Drops the lines that lie inside a ring as drawn, as a union would.

use super::strip::Strip;
use crate::interrupt;
use crate::islands::piles::Ranked;
use crate::metric::{Bounds, Point};
use crate::primitives::edge_tree::EdgeTree;
use crate::primitives::region::Region;
use geo::Coord;
use std::cell::LazyCell;

/// No ring touches another line, so one vertex tells where all of a line lies. Only a pole does not.
/// A ring takes the place of an earlier line inside it that it touches there, as it would if they touched elsewhere.
pub(super) fn outermost(strip: &Strip, lines: Vec<Ranked>) -> Vec<Ranked> {
    if lines.len() < 2 {
        return lines;
    }
    let (mut ranks, lines): (Vec<usize>, Vec<Vec<Coord>>) = lines.into_iter().unzip();
    let sample = |line: &Vec<Coord>| line.iter().find(|coord| !strip.is_pole(coord.y)).map(|&c| strip.flatten(c));
    let samples: Vec<(usize, Coord)> =
        lines.iter().enumerate().filter_map(|(index, line)| Some((index, sample(line)?))).collect();
    let tree = EdgeTree::new(samples.iter().map(|_| 1), |run| Bounds::at(samples[run.line].1.into()));
    let mut is_inland = vec![false; lines.len()];
    for (index, line) in lines.iter().enumerate() {
        if is_inland[index] || line.len() < 4 || !strip.is_closed(line) {
            continue;
        }
        let Some(ring) = unrolled(strip, line) else { continue };
        let bounds = Bounds::of(&ring);
        let land = LazyCell::new(|| Region::new(vec![ring]));
        let own_pole = LazyCell::new(|| pole_of(strip, line));
        let [first, last] = [bounds.min.x, bounds.max.x].map(|x| ((x - strip.east) / strip.turn).ceil() as i64);
        for shift in (first..=last).map(|turns| Coord { x: turns as f64 * strip.turn, y: 0.0 }) {
            let window = Bounds { min: bounds.min - Point::from(shift), max: bounds.max - Point::from(shift) };
            tree.meeting(&window, |run| {
                let (other, flat) = samples[run.line];
                if other != index && !is_inland[other] {
                    is_inland[other] = land.holds(flat + shift, 0.0);
                    if is_inland[other] && pole_of(strip, &lines[other]).is_some_and(|pole| *own_pole == Some(pole)) {
                        ranks[index] = ranks[index].min(ranks[other]);
                    }
                }
            });
        }
    }
    let ranked = ranks.into_iter().zip(lines).zip(is_inland);
    let mut kept: Vec<_> = ranked.filter_map(|(line, is_inland)| (!is_inland).then_some(line)).collect();
    kept.sort_by_key(|(rank, _)| *rank);
    kept
}

/// The sign of the pole at which a line has a vertex, if any.
fn pole_of(strip: &Strip, line: &[Coord]) -> Option<f64> {
    line.iter().find(|vertex| strip.is_pole(vertex.y)).map(|pole| pole.y.signum())
}

/// A ring without jumps in longitude, closed along the pole that it holds, if any.
/// None if an edge could go either way round.
fn unrolled(strip: &Strip, ring: &[Coord]) -> Option<Vec<Coord>> {
    let (mut net, mut area) = (0.0, 0.0);
    for edge in ring.windows(2).filter(|edge| !edge.iter().any(|end| strip.is_pole(end.y))) {
        let span = strip.short_way(edge[1].x - edge[0].x);
        if strip.is_ambiguous(span) {
            return None;
        }
        (net, area) = (net + span, area + span * (edge[0].y + edge[1].y));
    }
    let pole = pole_of(strip, ring).or((net.abs() > 0.5 * strip.turn).then_some(area * net)).map(f64::signum);
    // From the vertex nearest the pole, the way there is all over land.
    let nearest = |sign: f64| (0..ring.len()).max_by(|&a, &b| (sign * ring[a].y).total_cmp(&(sign * ring[b].y)));
    let start = pole.and_then(nearest).unwrap_or(0);

    let mut unrolled: Vec<Coord> = Vec::with_capacity(ring.len() + 3);
    let mut last = ring[start];
    for &Coord { mut x, y } in ring[start..].iter().chain(&ring[..=start]) {
        interrupt::poll(unrolled.len());
        if strip.is_pole(y) {
            x = last.x;
        } else if (x - last.x).abs() > 0.5 * strip.turn {
            x -= strip.turn * ((x - last.x) / strip.turn).round();
        }
        if strip.is_pole(last.y) {
            unrolled.push(Coord { x, y: last.y });
        }
        last = Coord { x, y };
        unrolled.push(last);
    }
    let first = unrolled[0];
    if let Some(sign) = pole {
        unrolled.extend([last.x, first.x].map(|x| Coord { x, y: sign * 0.25 * strip.turn }));
    }
    unrolled.push(first);
    Some(unrolled)
}

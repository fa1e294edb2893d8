//! Strokes that touch as drawn, as one graph on the globe: noded on the strip, which is then closed
//! along its cut and at the poles.

use super::strip::Strip;
use crate::error::Result;
use crate::islands::noding::{Graph, NODING_TOUCHES};
use crate::islands::outline::RotationSystem;
use crate::metric::Metric;
use crate::primitives::orient::{clockwise_order, sweep_order};
use crate::{Limits, Stroke, interrupt};
use geo::Coord;

pub(super) struct Network<'a> {
    strip: &'a Strip<'a>,
    /// One walk for each stroke.
    pub graph: Graph,
    /// Each node's coordinates. None for a point that only the drawing needs.
    coords: Vec<Option<Coord>>,
}

impl<'a> Network<'a> {
    pub fn new(strip: &'a Strip, strokes: &[Stroke], group: &[usize], limits: &Limits) -> Result<Self> {
        let (mut flat, mut coords, mut starts, mut piece_counts) = (Vec::new(), Vec::new(), Vec::new(), Vec::new());
        for &member in group {
            let before = starts.len();
            strip.draw(&strokes[member].coords, |vertex, starts_piece| {
                interrupt::poll(flat.len());
                starts.extend(starts_piece.then_some(flat.len()));
                flat.push(vertex.flat);
                coords.push(vertex.given);
            });
            piece_counts.push(starts.len() - before);
        }
        starts.push(flat.len());
        let lengths = starts.windows(2).map(|piece| piece[1] - piece[0]);
        let mut graph =
            Graph::new(flat, lengths, NODING_TOUCHES * strip.tolerance, limits, |node| *coords.get(node)?)?;
        let crossings = &graph.flat[coords.len()..];
        coords.extend(interrupt::collect(crossings.iter().map(|&flat| Some(spelled(strip, flat)))));

        let flat = &graph.flat;
        let pole = |sign: f64| {
            let copies = (0..flat.len()).filter(|&node| strip.is_pole(flat[node].y) && flat[node].y * sign > 0.0);
            copies.filter_map(|node| Some((coords[node]?, node as u32))).max_by(|a, b| sweep_order(a.0, b.0))
        };
        let poles = [-1.0, 1.0].map(pole);
        let closed_up = |node: u32| {
            interrupt::poll(node as usize);
            let flat = flat[node as usize];
            match poles[usize::from(flat.y > 0.0)] {
                Some((_, pole)) if strip.is_pole(flat.y) => Some(pole),
                _ => (coords[node as usize].is_some() || !strip.is_on_cut(flat)).then_some(node),
            }
        };
        let mut pieces = std::mem::take(&mut graph.walks).into_iter();
        for count in piece_counts {
            let mut walk: Vec<u32> = pieces.by_ref().take(count).flatten().filter_map(closed_up).collect();
            walk.dedup();
            if let [only] = walk[..] {
                walk.push(only);
            }
            graph.walks.push(walk);
        }
        Ok(Self { strip, graph, coords })
    }

    /// Makes x the latitude toward the nearer pole, and y the longitude. The least node then faces
    /// the other pole, which lies in the open sea.
    pub fn turn_to_pole(&mut self, is_northern: bool) {
        for flat in &mut self.graph.flat {
            *flat = Coord { x: if is_northern { flat.y } else { -flat.y } + 0.0, y: flat.x };
        }
    }

    /// The rotations as drawn, after [`Self::turn_to_pole`].
    pub fn rotations(&self) -> RotationSystem<'_> {
        let (strip, flat) = (self.strip, &self.graph.flat);
        RotationSystem::ordered_by(&self.graph, move |node, a, b| {
            let [centre, a, b] = [node, a, b].map(|node| flat[node as usize]);
            if strip.is_pole(centre.x) {
                return a.y.total_cmp(&b.y);
            }
            let nearby = |Coord { x, y }: Coord| Coord {
                x,
                y: if strip.is_pole(x) { centre.y } else { y - strip.turn * ((y - centre.y) / strip.turn).round() },
            };
            clockwise_order(centre, nearby(a), nearby(b))
        })
    }

    pub fn coord(&self, node: u32) -> Option<Coord> {
        self.coords[node as usize]
    }

    pub fn coords(&self, walk: &[u32]) -> Vec<Coord> {
        let mut coords = interrupt::collect(walk.iter().filter_map(|&node| self.coord(node)));
        if self.coord(walk[0]).is_none() {
            coords.extend(coords.first().copied());
        }
        coords
    }
}

/// A point of the strip, with its longitude in the convention of the input.
fn spelled(Strip { spheroid, turn, .. }: &Strip, flat: Coord) -> Coord {
    let usual = spheroid.coord(spheroid.point(flat));
    Coord { x: flat.x + turn * ((usual.x - flat.x) / turn).round(), y: flat.y }
}

//! Reads a block of a layer, and gives a height to each node that has none.
//!
//! | the node | its height |
//! |---|---|
//! | has no data, at sea or under another tile | that of the sea |
//! | is in a void | infinite |
//! | is just off the layer's tiles | that of their edge |
//! | is just off all tiles, where they end on high ground | infinite |

use super::block::{Block, NODES, SIDE};
use super::layer::Layer;
use crate::terrain::voids::{self, is_gap};
use crate::terrain::windows::{Index, ON_CELL, Run};
use crate::terrain::{EARTH, read_ground};
use crate::{Gap, Globe, Terrain, Transform};
use minstation_geometry::metric::{Metric, Point};
use minstation_geometry::{Result, interrupt};
use rstar::AABB;

/// Where the tiles end on ground that is more metres than this above the sea, the land may go on.
const HIGH_GROUND: f64 = 30.0;
/// What is read for a block has one more node all round.
const FRAMED: usize = NODES + 2;
/// Stand-ins that lose to any height where tiles overlap.
const OFF_TILES: f64 = f64::NEG_INFINITY;
const NO_DATA: f64 = f64::MIN;

pub struct Reader<'a> {
    pub index: &'a Index,
    pub transform: &'a dyn Transform,
    pub gaps: voids::Search<'a>,
    pub sea: f64,
}

impl Reader<'_> {
    /// The block whose first node is `first`.
    pub fn block(&mut self, layer: &Layer, first: [i64; 2], terrain: &mut dyn Terrain) -> Result<Block> {
        let framed = cells(layer, first.map(|at| at - 1), terrain)?;
        let mut nodes = Vec::with_capacity(NODES * NODES);
        let mut without_data = Vec::new();
        let mut beyond_high_ground = Vec::new();
        for node in 0..NODES * NODES {
            let at = (node / NODES + 1) * FRAMED + node % NODES + 1;
            let mut height = framed[at];
            if height == NO_DATA {
                without_data.push(node);
            } else if height == OFF_TILES {
                // Else the ground would dip to the sea along a seam with another layer.
                let round = [at - FRAMED, at, at + FRAMED].into_iter().flat_map(|at| &framed[at - 1..=at + 1]);
                height = round.copied().fold(height, f64::max);
                beyond_high_ground.extend((height > self.sea + HIGH_GROUND).then_some(node));
            }
            nodes.push(height.max(self.sea) as f32);
        }
        if without_data.is_empty() && beyond_high_ground.is_empty() {
            return Ok(Block::new(nodes, None));
        }

        let point = points_from(layer, first, self.transform)?;
        let mut gap = None;
        let runs: Vec<Run> = beyond_high_ground.iter().map(|&node| Run::new(&[point(node)])).collect();
        for ((&node, run), placings) in beyond_high_ground.iter().zip(&runs).zip(self.index.place(terrain, &runs)?) {
            if self.index.windows(run, &placings, ON_CELL)?.is_empty() {
                nodes[node] = f32::INFINITY;
                gap = Some(Gap::Edge(EARTH.coord(point(node))));
            }
        }
        for node in without_data {
            if self.gaps.is_void(terrain, point(node), layer.cell_size)? {
                nodes[node] = f32::INFINITY;
                gap = Some(Gap::Void(EARTH.coord(point(node))));
            }
        }
        Ok(Block::new(nodes, gap))
    }
}

/// The square of [`FRAMED`] nodes a side that starts at `first`.
fn cells(layer: &Layer, first: [i64; 2], terrain: &mut dyn Terrain) -> Result<Vec<f64>> {
    interrupt::check();
    let last = first.map(|at| at + FRAMED as i64 - 1);
    let mut framed = vec![OFF_TILES; FRAMED * FRAMED];
    let wanted = AABB::from_corners(first.map(|at| at as f64), last.map(|at| at as f64));
    for tile in layer.tiles.locate_in_envelope_intersecting(wanted) {
        let [start, end] = [tile.geom().lower(), tile.geom().upper()].map(|node| node.map(|at| at as i64));
        let from = [0, 1].map(|axis| first[axis].max(start[axis]));
        let [columns, rows] = [0, 1]
            .map(|axis| (from[axis] - start[axis]) as usize..(last[axis].min(end[axis]) - start[axis] + 1) as usize);
        let [left, top] = [0, 1].map(|axis| (from[axis] - first[axis]) as usize);
        let heights = read_ground(terrain, tile.data, columns.clone(), rows)?;
        for (row, heights) in heights.chunks(columns.len()).enumerate() {
            for (node, &height) in framed[(top + row) * FRAMED + left..].iter_mut().zip(heights) {
                *node = node.max(if is_gap(height) { NO_DATA } else { height });
            }
        }
    }
    Ok(framed)
}

/// Where on the globe each node of a block lies, to a small share of a cell.
fn points_from(layer: &Layer, first: [i64; 2], transform: &dyn Transform) -> Result<impl Fn(usize) -> Point + use<>> {
    let side = SIDE as f64;
    let [column, row] = first.map(|at| at as f64 + 0.5);
    let mut corners = [(0.0, 0.0), (side, 0.0), (0.0, side)].map(|(x, y)| layer.grid.place(column + x, row + y));
    Globe::flown(transform).points(layer.grid.srid, corners.iter_mut())?;
    let [corner, right, below] = corners.map(|coord| EARTH.point(coord));
    Ok(move |node: usize| {
        let [across, down] = [node % NODES, node / NODES].map(|count| count as f64 / side);
        EARTH.ground(corner + (right - corner) * across + (below - corner) * down)
    })
}

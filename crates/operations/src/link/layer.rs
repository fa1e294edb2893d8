//! The tiles within an antenna's radius. Those that share a grid are one *layer*, so the ground is interpolated across
//! their seams as if they were one raster. A layer is read block by block, when a ray first passes there.

use super::block::{Block, SIDE};
use super::plane::length;
use super::reader::Reader;
use crate::terrain::LARGEST_CELL;
use crate::terrain::windows::{Index, Linear, ON_CELL, Placing};
use crate::{Gap, Terrain, Tile};
use minstation_geometry::{Coord, Error, Number, Result, interrupt};
use rstar::RTree;
use rstar::primitives::{GeomWithData, Rectangle};
use std::collections::HashMap;

/// The most cells within the square round a radius. Each that is read takes 10 bytes.
const MAX_CELLS: f64 = 64e6;
/// A tile of fewer cells counts for this many, as it takes a block.
const TILE_COST: f64 = 256.0;
const MAX_LAYERS: usize = 4096;
/// Tiles share a grid if their cells are in line to this share of a cell, and of one size to that share.
const IN_LINE: f64 = 0.01;
const ONE_SIZE: f64 = 1e-7;
/// The ground at a place depends on nodes up to this many cells away.
const CELLS_ROUND: f64 = 2.0;

/// A tile's first and last node, with its index.
pub type TileBox = GeomWithData<Rectangle<[f64; 2]>, usize>;

/// Its nodes are counted from the first cell of `grid`, which is one of its tiles.
pub struct Layer {
    pub grid: Tile,
    /// Where the antenna lies in the layer's system, and among its nodes.
    pub placing: Placing,
    pub antenna: Coord,
    pub is_under_antenna: bool,
    /// From the units of its system.
    pub to_nodes: Linear,
    /// The metres along the shorter side of a cell.
    pub cell_size: f64,
    pub tiles: RTree<TileBox>,
    /// The box outside which it has no ground.
    bounds: [Coord; 2],
    blocks: Vec<Block>,
    /// The place of each block in `blocks`, by its column and row.
    numbers: HashMap<[i64; 2], usize>,
    last_block: Option<([i64; 2], usize)>,
}

/// The layers within `radius` metres of the antenna. Too many cells are refused, and none is read.
/// `placings` has the antenna in each system, with the metres that take in the radius there.
pub fn layers_within(index: &Index, tiles: &[Tile], placings: &[(Placing, f64)], radius: f64) -> Result<Vec<Layer>> {
    let mut layers: Vec<Layer> = Vec::new();
    let mut cells = 0.0;
    for &(placing, reach) in placings {
        for (number, centre, to_cells) in index.tiles_round(placing, reach + CELLS_ROUND * LARGEST_CELL) {
            interrupt::check();
            let tile = tiles[number];
            let from_metres = to_cells.after(placing.to_system);
            let Some(to_metres) = from_metres.inverse() else { continue };
            let size = Coord { x: tile.columns as f64, y: tile.rows as f64 };
            if distance_to_box(centre, size, to_metres) > reach + CELLS_ROUND * longer_side(to_metres) {
                continue;
            }
            let spread = from_metres.spread(reach);
            let overlap = |at: f64, spread: f64, size: f64| ((at + spread).min(size) - (at - spread).max(0.0)).max(0.0);
            cells += (overlap(centre.x, spread.x, size.x) * overlap(centre.y, spread.y, size.y)).max(TILE_COST);
            if cells > MAX_CELLS || layers.len() > MAX_LAYERS {
                return Err(too_much(radius, cells > MAX_CELLS));
            }
            let antenna = centre - Coord { x: 0.5, y: 0.5 };
            let own = layers.iter().position(|layer| layer.fits(&tile, antenna)).unwrap_or_else(|| {
                let cell_size = length(to_metres.0[0]).min(length(to_metres.0[1]));
                layers.push(Layer::new(tile, (placing, antenna), to_cells, cell_size));
                layers.len() - 1
            });
            layers[own].add(number, size, antenna);
            layers[own].is_under_antenna |= distance_to_box(centre, size, to_metres) <= ON_CELL;
        }
    }
    Ok(layers)
}

fn longer_side(to_metres: Linear) -> f64 {
    length(to_metres.0[0]).max(length(to_metres.0[1]))
}

/// The metres from `place` to a tile of `size`, both in columns and rows.
fn distance_to_box(place: Coord, size: Coord, to_metres: Linear) -> f64 {
    if (0.0..=size.x).contains(&place.x) && (0.0..=size.y).contains(&place.y) {
        return 0.0;
    }
    let corners = [(0.0, 0.0), (size.x, 0.0), (size.x, size.y), (0.0, size.y), (0.0, 0.0)];
    let outline = corners.map(|corner| to_metres.of(Coord::from(corner) - place));
    geo::Distance::distance(&geo::Euclidean, &geo::Point::new(0.0, 0.0), &geo::LineString::new(outline.to_vec()))
}

fn too_much(radius: f64, is_cells: bool) -> Error {
    let what = if is_cells { format!("{MAX_CELLS} cells") } else { format!("{MAX_LAYERS} different grids") };
    Error::limit(
        format!("a link over {} m would need over {what} of `terrain`", Number(radius.round())),
        "Give a shorter `radio`, or terrain with coarser cells on one grid.",
    )
}

impl Layer {
    fn new(grid: Tile, (placing, antenna): (Placing, Coord), to_nodes: Linear, cell_size: f64) -> Self {
        Self {
            grid,
            placing,
            antenna,
            is_under_antenna: false,
            to_nodes,
            cell_size,
            tiles: RTree::new(),
            bounds: [f64::MAX, f64::MIN].map(|at| Coord { x: at, y: at }),
            blocks: Vec::new(),
            numbers: HashMap::new(),
            last_block: None,
        }
    }

    /// `antenna` is among the tile's own nodes.
    fn fits(&self, tile: &Tile, antenna: Coord) -> bool {
        let is_same = |own: Coord, other: Coord| length(own - other) <= ONE_SIZE * length(own);
        let shift = self.antenna - antenna;
        tile.srid == self.grid.srid
            && is_same(self.grid.column_step, tile.column_step)
            && is_same(self.grid.row_step, tile.row_step)
            && [shift.x, shift.y].iter().all(|nodes| (nodes - nodes.round()).abs() <= IN_LINE)
    }

    fn add(&mut self, tile: usize, size: Coord, antenna: Coord) {
        let first = <[f64; 2]>::from(self.antenna - antenna).map(f64::round);
        let last = [first[0] + size.x - 1.0, first[1] + size.y - 1.0];
        self.tiles.insert(GeomWithData::new(Rectangle::from_corners(first, last), tile));
        let [low, high] = &mut self.bounds;
        *low = Coord { x: low.x.min(first[0] - CELLS_ROUND), y: low.y.min(first[1] - CELLS_ROUND) };
        *high = Coord { x: high.x.max(last[0] + CELLS_ROUND), y: high.y.max(last[1] + CELLS_ROUND) };
    }

    /// The part of a box of nodes in which it may have ground.
    pub fn clip(&self, low: Coord, high: Coord) -> Option<[Coord; 2]> {
        let low = Coord { x: low.x.max(self.bounds[0].x), y: low.y.max(self.bounds[0].y) };
        let high = Coord { x: high.x.min(self.bounds[1].x), y: high.y.min(self.bounds[1].y) };
        (low.x <= high.x && low.y <= high.y).then_some([low, high])
    }

    /// No ground is higher in a box of nodes. Where that is unknown ground, it is infinite and comes with its gap.
    pub fn highest(
        &mut self,
        [low, high]: [Coord; 2],
        reader: &mut Reader,
        terrain: &mut dyn Terrain,
    ) -> Result<(f64, Option<Gap>)> {
        let side = SIDE as f64;
        let [left, right, top, bottom] = [low.x, high.x, low.y, high.y].map(|at| (at / side).floor() as i64);
        let mut highest = reader.sea;
        for row in top..=bottom {
            for column in left..=right {
                let within = |at: Coord| Coord {
                    x: (at.x - column as f64 * side).clamp(0.0, side),
                    y: (at.y - row as f64 * side).clamp(0.0, side),
                };
                let block = self.block([column, row], reader, terrain)?;
                highest = highest.max(block.highest(within(low), within(high)));
                if highest.is_infinite() {
                    return Ok((highest, block.gap));
                }
            }
        }
        Ok((highest, None))
    }

    fn block(&mut self, key: [i64; 2], reader: &mut Reader, terrain: &mut dyn Terrain) -> Result<&Block> {
        let recent = self.last_block.filter(|&(last, _)| last == key).map(|(_, number)| number);
        let number = match recent.or_else(|| self.numbers.get(&key).copied()) {
            Some(number) => number,
            None => {
                self.blocks.push(reader.block(self, key.map(|at| at * SIDE as i64), terrain)?);
                self.numbers.insert(key, self.blocks.len() - 1);
                self.blocks.len() - 1
            }
        };
        self.last_block = Some((key, number));
        Ok(&self.blocks[number])
    }
}

//! The ground's relief, as a picture of light and shade that lies over the land. Flat water stays clear.
//!
//! The picture is cut into blocks. Only their corners go through the projection and the host's transform, and each
//! block reads one small window of each tile that it meets. So memory does not grow with the rasters.

use super::Drawing;
use crate::report::markup::Markup;
use base64::Engine;
use base64::engine::general_purpose::STANDARD;
use geo::Coord;
use minstation_geometry::metric::Bounds;
use minstation_geometry::{Result, interrupt};
use minstation_operations::{Terrain, Tile, WGS84};
use std::collections::BTreeMap;
use std::collections::btree_map::Entry;

/// Along each side of the picture.
const BLOCKS: usize = 24;
/// The least and the most pixels along a block's side. Between them, a pixel is about as large as a cell.
const BLOCK_PIXELS: (f64, f64) = (4.0, 36.0);
/// The picture is a square, this many times as wide as the frame's longer side.
const COVER: f64 = 1.15;
/// A block that spans this many times the cells of the least one has a jump of the coordinates in it.
const JUMP: f64 = 8.0;
/// Slopes are steepened, by at most six times, until their mean is this.
const MEAN_SLOPE: f64 = 0.3;
/// The steps from clear to the brightest light, and to the darkest shade.
const LIGHTS: usize = 7;
const SHADES: usize = 24;

/// A tile, and the blocks that it meets: each with its number, and its corners in the tile's columns and rows.
struct Cover {
    tile: usize,
    blocks: Vec<(usize, [Coord; 4])>,
    cells_a_block: f64,
}

impl Drawing<'_> {
    /// None if no ground in view rises above the `sea`.
    pub(super) fn relief(&self, terrain: &mut dyn Terrain, sea: f64) -> Result<Option<Markup>> {
        let side = (COVER * self.frame.width().max(self.frame.height())).round();
        let corner = self.frame.center() - Coord { x: side, y: side } * 0.5;
        let node = |node: usize| {
            let steps = Coord { x: (node % (BLOCKS + 1)) as f64, y: (node / (BLOCKS + 1)) as f64 };
            self.projection.coord_at(self.page.point_at(corner + steps * (side / BLOCKS as f64)))
        };
        let covers = covers(terrain, &(0..(BLOCKS + 1).pow(2)).map(node).collect::<Vec<_>>())?;
        let finest = covers.iter().map(|cover| cover.cells_a_block).fold(0.0, f64::max);
        let block_pixels = finest.clamp(BLOCK_PIXELS.0, BLOCK_PIXELS.1) as usize;
        let width = BLOCKS * block_pixels;
        let mut heights = vec![f64::NAN; width * width];
        for cover in &covers {
            for &(block, corners) in &cover.blocks {
                let stride = (cover.cells_a_block / block_pixels as f64).max(1.0) as usize;
                let window = Window::read(terrain, cover.tile, corners, stride)?;
                for pixel in 0..block_pixels * block_pixels {
                    let [across, down] = [pixel % block_pixels, pixel / block_pixels];
                    let [u, v] = [across, down].map(|step| (step as f64 + 0.5) / block_pixels as f64);
                    let at = (corners[0] * (1.0 - u) + corners[1] * u) * (1.0 - v)
                        + (corners[2] * (1.0 - u) + corners[3] * u) * v;
                    let height = &mut heights
                        [(block / BLOCKS * block_pixels + down) * width + block % BLOCKS * block_pixels + across];
                    *height = height.max(window.height(at, sea));
                }
            }
        }
        let metres_a_pixel = side / width as f64 / self.page.pixels_per_unit;
        Ok(shaded(&heights, width, metres_a_pixel, sea).map(|shades| {
            markup!(
                r#"<image x="{0}" y="{1}" width="{2}" height="{2}" href="data:image/png;base64,{3}"/>"#,
                corner.x,
                corner.y,
                side,
                STANDARD.encode(png(&shades, width))
            )
        }))
    }
}

/// `nodes` are the corners of all blocks, row by row, in WGS 84.
fn covers(terrain: &dyn Terrain, nodes: &[Coord]) -> Result<Vec<Cover>> {
    let mut by_system: BTreeMap<i32, Vec<Coord>> = BTreeMap::from([(WGS84, nodes.to_vec())]);
    let mut covers = Vec::new();
    for (number, tile) in terrain.tiles().iter().enumerate().filter(|(_, tile)| tile.columns > 0 && tile.rows > 0) {
        interrupt::check();
        if let Entry::Vacant(place) = by_system.entry(tile.srid) {
            let mut own = nodes.to_vec();
            terrain.project(tile.srid, &mut own)?;
            place.insert(own);
        }
        let cells: Vec<Coord> = by_system[&tile.srid].iter().map(|&at| in_cells(tile, at)).collect();
        let corners = |block: usize| {
            let first = block + block / BLOCKS;
            [0, 1, BLOCKS + 1, BLOCKS + 2].map(|step| cells[first + step])
        };
        let is_placed = |(_, corners): &(usize, [Coord; 4])| corners.iter().all(|at| (at.x + at.y).is_finite());
        let mut blocks: Vec<_> = (0..BLOCKS * BLOCKS).map(|block| (block, corners(block))).filter(is_placed).collect();
        let span = |corners: &[Coord; 4]| Bounds::of(corners).size().norm() / 2_f64.sqrt();
        let cells_a_block = blocks.iter().map(|(_, corners)| span(corners)).fold(f64::INFINITY, f64::min);
        let whole = Bounds::of(&[Coord::zero(), Coord { x: tile.columns as f64, y: tile.rows as f64 }]);
        blocks.retain(|(_, corners)| span(corners) <= JUMP * cells_a_block && Bounds::of(corners).meets(&whole));
        covers.extend((!blocks.is_empty()).then_some(Cover { tile: number, blocks, cells_a_block }));
    }
    Ok(covers)
}

/// In columns and rows from the tile's corner.
fn in_cells(tile: &Tile, mut at: Coord) -> Coord {
    if tile.srid == WGS84 {
        at.x -= 360.0 * ((at.x - tile.centre().x) / 360.0).round();
    }
    let (across, down, at) = (tile.column_step, tile.row_step, at - tile.corner);
    Coord { x: at.x * down.y - at.y * down.x, y: across.x * at.y - across.y * at.x }
        / (across.x * down.y - across.y * down.x)
}

/// Every so many cells of a part of a tile.
struct Window {
    /// The tile's columns and rows.
    size: Coord,
    /// The middle of its first cell.
    first: Coord,
    stride: f64,
    columns: usize,
    heights: Vec<f64>,
}

impl Window {
    fn read(terrain: &mut dyn Terrain, tile: usize, corners: [Coord; 4], stride: usize) -> Result<Self> {
        interrupt::check();
        let Tile { columns, rows, .. } = terrain.tiles()[tile];
        let Bounds { min, max } = Bounds::of(&corners).grown(2.0 * stride as f64);
        // All windows of a tile keep the same cells, so that no seam shows between them.
        let span = |least: f64, most: f64, count: usize| {
            let first = (least as usize).min(count - 1) / stride * stride;
            first..(most as usize).clamp(first + 1, count)
        };
        let size = Coord { x: columns as f64, y: rows as f64 };
        let (columns, rows) = (span(min.x, max.x, columns), span(min.y, max.y, rows));
        let first = Coord { x: columns.start as f64 + 0.5, y: rows.start as f64 + 0.5 };
        let mut heights = Vec::new();
        if stride == 1 {
            heights = terrain.read(tile, columns.clone(), rows)?;
        } else {
            for row in rows.step_by(stride) {
                heights.extend(terrain.read(tile, columns.clone(), row..row + 1)?.into_iter().step_by(stride));
            }
        }
        Ok(Self { size, first, stride: stride as f64, columns: columns.len().div_ceil(stride), heights })
    }

    /// Between the four nearest cells. NaN off the tile.
    fn height(&self, at: Coord, sea: f64) -> f64 {
        if !((0.0..=self.size.x).contains(&at.x) && (0.0..=self.size.y).contains(&at.y)) {
            return f64::NAN;
        }
        let at = (at - self.first) / self.stride;
        let around = |at: f64, count: usize| {
            let first = (at as usize).min(count - 1);
            (first, (first + 1).min(count - 1), (at - first as f64).clamp(0.0, 1.0))
        };
        let (left, right, u) = around(at.x, self.columns);
        let (top, bottom, v) = around(at.y, self.heights.len() / self.columns);
        // No data is taken for water.
        let cell = |column: usize, row: usize| self.heights[row * self.columns + column].max(sea);
        let along = |row: usize| cell(left, row) * (1.0 - u) + cell(right, row) * u;
        along(top) * (1.0 - v) + along(bottom) * v
    }
}

/// Each pixel's place in the palette. The light comes from the north-west, and high ground is a little darker.
fn shaded(heights: &[f64], width: usize, metres_a_pixel: f64, sea: f64) -> Option<Vec<u8>> {
    let slope = |pixel: usize| {
        interrupt::poll(pixel);
        let beside = |step: isize, is_inside: bool| {
            let height = heights.get(pixel.wrapping_add_signed(step)).filter(|height| is_inside && !height.is_nan());
            *height.unwrap_or(&heights[pixel])
        };
        let x = beside(1, pixel % width + 1 < width) - beside(-1, !pixel.is_multiple_of(width));
        let y = beside(width as isize, true) - beside(-(width as isize), true);
        Coord { x, y } / (2.0 * metres_a_pixel)
    };
    let is_land = |pixel: &usize| heights[*pixel] > sea + 0.01;
    let steepness = |slope: Coord| (slope.x * slope.x + slope.y * slope.y).sqrt();
    let land = (0..heights.len()).filter(is_land);
    let highest = land.clone().map(|pixel| heights[pixel]).reduce(f64::max)?;
    let mean = land.clone().map(|pixel| steepness(slope(pixel))).sum::<f64>() / land.clone().count() as f64;
    let steepening = (MEAN_SLOPE / mean).clamp(1.0, 6.0);
    let mut shades = vec![LIGHTS as u8; heights.len()];
    for pixel in land {
        let slope = slope(pixel) * steepening;
        let facing = (slope.x + slope.y) / (2.0 + 2.0 * steepness(slope).powi(2)).sqrt();
        let darkness = 0.3 * (heights[pixel] - sea) / (highest - sea) + 0.15 * steepness(slope).min(1.0) - 0.9 * facing;
        let steps = if darkness < 0.0 { LIGHTS } else { SHADES } as f64;
        shades[pixel] = (LIGHTS as f64 + (darkness.clamp(-1.0, 1.0) * steps).round()) as u8;
    }
    Some(shades)
}

fn png(shades: &[u8], width: usize) -> Vec<u8> {
    let light = (1..=LIGHTS).rev().map(|step| ([255, 255, 255], 220 * step / LIGHTS));
    let shade = (0..=SHADES).map(|step| ([84, 72, 44], 140 * step / SHADES));
    let (colours, opacities): (Vec<[u8; 3]>, Vec<u8>) =
        light.chain(shade).map(|(colour, opacity)| (colour, opacity as u8)).unzip();
    let mut bytes = Vec::new();
    let mut encoder = png::Encoder::new(&mut bytes, width as u32, width as u32);
    encoder.set_color(png::ColorType::Indexed);
    encoder.set_palette(colours.concat());
    encoder.set_filter(png::Filter::NoFilter);
    encoder.set_trns(opacities);
    encoder.set_deflate_compression(png::DeflateCompression::Level(3));
    let written =
        encoder.write_header().and_then(|mut writer| writer.write_image_data(shades).and_then(|()| writer.finish()));
    written.expect("the pixels fill the picture, and memory takes them");
    bytes
}

//! The link's slow twin, for tests: a plain walk along one ray, over one tile in longitude and latitude.

use super::Radio;
use crate::terrain::EARTH;
use crate::terrain::grids::Grids;
use minstation_geometry::metric::{Metric, Point};

/// The ground under a point of the first tile of `ground`, between the centres of its cells.
pub fn ground_at(ground: &Grids, point: Point) -> f64 {
    let tile = ground.tiles[0];
    let mut offset = EARTH.coord(point) - tile.corner;
    offset.x -= 360.0 * (offset.x / 360.0).round();
    let [across, down] = [tile.column_step, tile.row_step];
    let determinant = across.x * down.y - across.y * down.x;
    let x = (offset.x * down.y - offset.y * down.x) / determinant - 0.5;
    let y = (across.x * offset.y - across.y * offset.x) / determinant - 0.5;
    assert!(x >= 0.0 && y >= 0.0 && x < (tile.columns - 1) as f64, "the ray keeps to the tile");
    let cell = |right: usize, below: usize| {
        ground.heights[0][(y as usize + below) * tile.columns + x as usize + right].max(0.0)
    };
    let in_row = |below: usize| cell(0, below) * (1.0 - x.fract()) + cell(1, below) * x.fract();
    in_row(0) * (1.0 - y.fract()) + in_row(1) * y.fract()
}

/// The least metres that the ray from `site` to a drone has to spare, at places `step` metres apart.
pub fn clearance(ground: &Grids, site: Point, (drone, height): (Point, f64), radio: Radio, step: f64) -> f64 {
    let antenna = ground_at(ground, site) + radio.mast;
    let length = EARTH.distance(site, drone);
    let count = (length / step).ceil().max(1.0);
    let spare = |share: f64| {
        let product = share * length * (1.0 - share) * length;
        let bulge = product / (2.0 * 8_495_000.0);
        let fresnel = (0.2998 / radio.frequency * product / length.max(1e-9)).sqrt();
        antenna + (height - antenna) * share
            - ground_at(ground, EARTH.between(site, drone, share))
            - bulge
            - 0.6 * fresnel
    };
    (0..=count as usize).map(|index| spare(index as f64 / count)).fold(f64::MAX, f64::min)
}

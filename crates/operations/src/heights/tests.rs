//! Profiles over random ground, held against bounds that are measured cell by cell on the spheroid.

use super::taut::{Gate, string};
use super::*;
use crate::terrain::EARTH;
use crate::terrain::grids::{Grids, upright};
use crate::{OnlyWgs84, Tile, WGS84, random};
use geo::{Distance, Euclidean, LineString, Polygon};
use minstation_geometry::ErrorKind;
use minstation_geometry::metric::{Metric, Point};

impl Grids {
    fn profile(&mut self, track: &[Coord], clearance: Clearance) -> Result<Profile> {
        profile(track, WGS84, &OnlyWgs84, self, clearance)
    }

    /// Each cell's corners, and its height.
    fn cells(&self) -> Vec<([Point; 4], f64)> {
        let cell = |tile: &Tile, index: usize| {
            [(0, 0), (1, 0), (1, 1), (0, 1)].map(|(right, down)| {
                let (column, row) = (index % tile.columns + right, index / tile.columns + down);
                EARTH.point(tile.corner + tile.column_step * column as f64 + tile.row_step * row as f64)
            })
        };
        let tiles = self.tiles.iter().zip(&self.heights);
        tiles
            .flat_map(|(tile, heights)| {
                heights.iter().enumerate().map(move |(index, &height)| (cell(tile, index), height))
            })
            .collect()
    }
}

/// The floor and the roof at one place.
fn bounds(
    cells: &[([Point; 4], f64)],
    place: Point,
    Clearance { altitude, width, ceiling, sea }: Clearance,
) -> (f64, f64) {
    let east = Point::new(-place.y, place.x, 0.0).unit();
    let north = EARTH.normal(place).cross(east);
    let (mut floor, mut roof) = (sea + altitude, sea + ceiling);
    for (corners, height) in cells {
        let ring = corners.map(|corner| ((corner - place).dot(east), (corner - place).dot(north)));
        let away =
            Euclidean.distance(&geo::Point::new(0.0, 0.0), &Polygon::new(LineString::from(ring.to_vec()), vec![]));
        floor = if away <= width { floor.max(height + altitude) } else { floor };
        roof = roof.max(height + (ceiling * ceiling - away * away).sqrt());
    }
    (floor, roof)
}

fn least_climb(start: f64, bounds: impl Iterator<Item = (f64, f64)>) -> f64 {
    let onward = |(height, climb): (f64, f64), (floor, roof): (f64, f64)| {
        (height.max(floor).min(roof), climb + (floor - height).max(0.0))
    };
    bounds.fold((start, 0.0), onward).1
}

#[test]
fn a_profile_keeps_to_its_band_and_climbs_least() {
    for seed in 0..24 {
        let mut next = random(seed);
        let corner = [(10.0, 0.002), (179.998, 62.0), (359.998, -45.0), (-180.002, 78.0)][seed as usize % 4];
        let mut tile = upright(corner, 8, 0.0005);
        (tile.column_step.y, tile.row_step.x) = (0.0004 * (next() - 0.5), 0.0004 * (next() - 0.5));
        let mut ground = Grids::default();
        ground.add(tile, || if next() < 0.2 { f64::NAN } else { 400.0 * next().powi(3) - 20.0 });
        let mut inside = || tile.corner + tile.column_step * (8.0 * next()) + tile.row_step * (8.0 * next());
        let track = [inside(), inside(), inside()];
        let (altitude, width) = (10.0 + 80.0 * next(), 70.0 * next());
        let ceiling = altitude.hypot(width) + if seed % 3 == 0 { 0.5 } else { 60.0 * next() + 0.5 };
        let clearance = Clearance { altitude, width, ceiling, sea: 5.0 };

        let Profile { path, heights, climb, .. } = ground.profile(&track, clearance).unwrap();
        assert!(track.iter().all(|vertex| path.contains(vertex)), "seed {seed}");
        assert!(path.iter().all(|vertex| (vertex.x - corner.0).abs() < 0.01 || vertex.x.abs() <= 180.0), "seed {seed}");
        assert!((EARTH.length(&path) - EARTH.length(&track)).abs() < 1e-6, "seed {seed}");
        let (cells, mut places) = (ground.cells(), Vec::new());
        for edge in 1..path.len() - 2 {
            let count = EARTH.length(&path[edge..edge + 2]).ceil();
            for share in (0..=count as usize).map(|step| step as f64 / count) {
                let place = EARTH.between(EARTH.point(path[edge]), EARTH.point(path[edge + 1]), share);
                let height = heights[edge] + (heights[edge + 1] - heights[edge]) * share;
                let (floor, roof) = bounds(&cells, place, Clearance { ceiling: ceiling + 0.05, ..clearance });
                assert!(floor - 1e-9 <= height && height <= roof, "seed {seed}: {height} is not in {floor}..{roof}");
                places.push(place);
            }
        }
        let pads = [heights[0], heights[heights.len() - 1]];
        for (pad, end) in pads.into_iter().zip([track[0], track[2]]) {
            // On the edge between cells it takes the higher, and an edge is a few centimetres wide.
            let ground = |width| bounds(&cells, EARTH.point(end), Clearance { altitude: 0.0, width, ..clearance }).0;
            assert!([ground(0.0), ground(0.03)].contains(&pad), "seed {seed}");
        }
        // The samples may cost a step of width and one of ceiling, and the places here are a metre apart.
        let narrower = Clearance { width: width + STEP + 1.0, ceiling: ceiling - STEP - 1.0, ..clearance };
        if narrower.check().is_ok() {
            let least = least_climb(pads[0], places.iter().map(|&place| bounds(&cells, place, narrower)));
            assert!(climb <= least + 1e-9, "seed {seed}: it climbs {climb}, where {least} would do");
        }
    }
}

#[test]
fn a_string_passes_every_gate_and_bends_only_where_one_forces_it() {
    for seed in 0..3000 {
        let mut next = random(seed);
        let mut small = || (next() * 4.0).floor();
        let gate = |along: u64| {
            let floor = small();
            Gate { along: along as f64, floor, roof: floor + small() }
        };
        let gates: Vec<Gate> = (0..2 + seed % 9).map(gate).collect();
        let bends = string(&gates);
        let slope = |ends: &[taut::Bend]| (ends[1].height - ends[0].height) / (ends[1].along - ends[0].along);
        assert_eq!((bends[0].gate, bends[bends.len() - 1].gate), (0, gates.len() - 1));
        for ends in bends.windows(2) {
            for gate in &gates[ends[0].gate..=ends[1].gate] {
                let height = ends[0].height + slope(ends) * (gate.along - ends[0].along);
                assert!(gate.floor - 1e-9 <= height && height <= gate.roof + 1e-9, "seed {seed}");
            }
        }
        for three in bends.windows(3) {
            let (turn, gate) = (slope(&three[1..]) - slope(three), gates[three[1].gate]);
            assert!(turn != 0.0 && three[1].height == if turn < 0.0 { gate.floor } else { gate.roof }, "seed {seed}");
        }
    }
}

#[test]
fn only_the_tiles_near_the_track_are_read_and_a_gap_is_unknown() {
    let mut ground = Grids::default();
    for corner in [(0.0, 0.01), (0.02, 0.01), (0.04, 0.01), (0.0, 0.02)] {
        ground.add(upright(corner, 10, 0.001), || 7.0);
    }
    let found = ground.profile(&[(0.005, 0.005).into(), (0.025, 0.005).into()], Clearance::default()).unwrap();
    ground.tiles_read.dedup();
    assert_eq!((ground.tiles_read, found.heights), (vec![0, 1], vec![7.0, 67.0, 67.0, 7.0]));
    assert!((found.unknown - 1113.2).abs() <= STEP, "{}", found.unknown);
}

#[test]
fn a_track_of_no_length_goes_up_and_down() {
    let mut ground = Grids::default();
    ground.add(upright((0.0, 0.01), 10, 0.001), || 7.0);
    let found = ground.profile(&[Coord { x: 0.0, y: 0.01 }; 3], Clearance::default()).unwrap();
    assert_eq!((found.heights, found.unknown), (vec![7.0, 67.0, 67.0, 7.0], 0.0));
}

#[test]
fn too_many_cells_are_refused_before_any_is_read() {
    let mut ground = Grids { tiles: vec![upright((0.0, 0.01), 60_000, 1e-7)], ..Grids::default() };
    let error = ground.profile(&[(0.001, 0.007).into(), (0.005, 0.007).into()], Clearance::default()).unwrap_err();
    assert_eq!((error.kind, ground.tiles_read.len()), (ErrorKind::Limit, 0));
}

#[test]
fn longitude_and_latitude_are_refused_at_a_pole() {
    let mut ground = Grids::default();
    ground.add(upright((-180.0, -89.0), 360, 1.0), || 2800.0);
    let error = ground.profile(&[(0.0, -89.99).into(), (90.0, -89.99).into()], Clearance::default()).unwrap_err();
    assert!(error.hint.contains("polar projection"), "{error}");
}

#[test]
fn a_sketch_has_the_heights_of_the_profile() {
    for seed in 0..6 {
        let mut next = random(seed);
        let tile = upright((10.0, 50.0), 40, 0.0005);
        let mut ground = Grids::default();
        ground.add(tile, || 500.0 * next().powi(6) - 20.0);
        let index = Index::new(&ground, &OnlyWgs84).unwrap();
        let mut sketcher = Sketcher::new(&index, &OnlyWgs84, WGS84, Clearance::default()).unwrap();
        // Sorties along one way, with edges of all lengths, that turn at different places and come home straight.
        let mut way = vec![tile.place(20.0, 20.0)];
        for _ in 0..24 {
            let step = Coord { x: next() - 0.5, y: next() - 0.5 } * (0.01 * next().powi(3));
            way.push(way[way.len() - 1] + step);
        }
        for turn in [24, 12, 18, 1, 19] {
            let track = [&way[..=turn], &way[..1]].concat();
            let sketch = sketcher.sketch(&track, &mut ground).unwrap();
            let found = ground.profile(&track, Clearance::default()).unwrap();
            assert!((sketch.climb - found.climb).abs() < 1e-7, "seed {seed}: {} and {}", sketch.climb, found.climb);
            assert!((sketch.unknown - found.unknown).abs() < 1e-6, "seed {seed}");
            assert_eq!(sketch.gap, found.gap, "seed {seed}");
            let flown = found.path.iter().zip(&found.heights).skip(1);
            assert_eq!(sketch.corners.len(), found.path.len() - 2, "seed {seed}");
            for ((point, height), (&coord, own)) in sketch.corners.into_iter().zip(flown) {
                assert!(EARTH.distance(point, EARTH.point(coord)) < 1e-3 && (height - own).abs() < 1e-7, "seed {seed}");
            }
        }
    }
}

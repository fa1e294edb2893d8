//! Links over random ground, held against a plain walk along each ray.

use super::block::{Block, NODES, SIDE};
use super::walk::{clearance, ground_at};
use super::*;
use crate::terrain::EARTH;
use crate::terrain::grids::{Grids, upright};
use crate::{Gap, OnlyWgs84, Tile, WGS84, random};
use minstation_geometry::metric::Metric;
use minstation_geometry::{Coord, ErrorKind};

fn lost(ground: &mut Grids, path: &[Coord], heights: &[f64], radio: Radio) -> Result<LostLink> {
    lost_link(path, heights, WGS84, &OnlyWgs84, ground, radio, 0.0)
}

/// Hills and bays with rough slopes, on skewed cells.
fn hills(seed: u64, next: &mut impl FnMut() -> f64) -> Grids {
    let corner = [(10.0, 0.02), (179.98, 62.0), (-70.0, -45.0), (15.0, 78.0)][seed as usize % 4];
    let mut tile = upright(corner, 80, 0.0004);
    tile.column_step.x /= corner.1.to_radians().cos();
    tile.column_step.y = 0.0002 * (next() - 0.5);
    tile.row_step.x = 0.0002 * (next() - 0.5);
    let [across, down, phase] = [0.3 * next(), 0.3 * next(), 6.0 * next()];
    let mut ground = Grids::default();
    ground.add_by_cell(tile, |x, y| 60.0 * (across * x as f64 + phase).sin() * (down * y as f64).cos() + 12.0 * next());
    ground
}

#[test]
fn the_link_is_lost_wherever_a_walk_loses_it_and_hardly_anywhere_else() {
    let mut counts = [0, 0];
    for seed in 0..24 {
        let mut next = random(seed);
        let ground = hills(seed, &mut next);
        let path: Vec<Coord> =
            (0..3).map(|_| ground.tiles[0].place(3.0 + 74.0 * next(), 3.0 + 74.0 * next())).collect();
        let heights: Vec<f64> = path.iter().map(|_| 50.0 + 90.0 * next()).collect();
        let radio = Radio { radius: None, mast: 3.0 + 20.0 * next(), frequency: [0.433, 2.4, 5.8][seed as usize % 3] };
        let mut tiles = ground.tiled([80, 33, 7][seed as usize / 4 % 3]);
        let found = lost(&mut tiles, &path, &heights, radio).unwrap();
        assert_eq!(found.gap, None, "seed {seed}");
        let lines: Vec<Vec<_>> =
            found.lines.iter().map(|line| line.path.iter().map(|&coord| EARTH.point(coord)).collect()).collect();
        let length: f64 = found.lines.iter().map(|line| EARTH.length(&line.path)).sum();
        assert!((length - found.length).abs() < 1e-3, "seed {seed}");

        let site = EARTH.point(path[0]);
        for sample in 0..60 {
            let edge = sample % 2;
            let [from, to] = [path[edge], path[edge + 1]].map(|coord| EARTH.point(coord));
            let spare = |share: f64| {
                let drone =
                    (EARTH.between(from, to, share), heights[edge] + (heights[edge + 1] - heights[edge]) * share);
                clearance(&ground, site, drone, radio, 1.0)
            };
            let share = next();
            let point = EARTH.between(from, to, share);
            let detour = |ends: &[_]| {
                EARTH.distance(ends[0], point) + EARTH.distance(point, ends[1]) - EARTH.distance(ends[0], ends[1])
            };
            let is_lost = lines.iter().flat_map(|line| line.windows(2)).any(|ends| detour(ends) < 1e-6);
            counts[usize::from(is_lost)] += 1;
            if is_lost {
                // Up to 8 m away, the doubt and what a walk steps over leave under a metre and a half.
                let metre = 1.0 / EARTH.distance(from, to);
                let mut near = [0, -1, 1, -4, 4, -8, 8].into_iter().map(|metres| share + f64::from(metres) * metre);
                assert!(
                    near.any(|share| spare(share.clamp(0.0, 1.0)) < 1.5),
                    "seed {seed}: {} m to spare",
                    spare(share)
                );
            } else {
                assert!(spare(share) >= 0.0, "seed {seed}: the ray is {} m short", -spare(share));
            }
        }
    }
    assert!(counts.iter().all(|&count| count > 200), "{counts:?}");
}

#[test]
fn a_block_is_nowhere_higher_than_it_says_and_exact_in_a_small_box() {
    for seed in 0..200 {
        let mut next = random(seed);
        let mut ground = Grids::default();
        ground.add(upright((0.0, 0.0), NODES, 0.001), || (4.0 * next()).floor() * (next() * 1.1).floor());
        let block = Block::new(ground.heights[0].iter().map(|&height| height as f32).collect(), None);
        let size = [0.0, 0.7, 3.0, 20.0][seed as usize % 4];
        let low = Coord { x: next(), y: next() } * (SIDE as f64 - size);
        let high = low + Coord { x: next(), y: next() } * size;
        let lines = |low: f64, high: f64| (0..=SIDE).map(move |line| (line as f64).clamp(low, high));
        let places = lines(low.y, high.y).flat_map(|y| lines(low.x, high.x).map(move |x| (x, y)));
        let at = |(x, y): (f64, f64)| ground_at(&ground, EARTH.point(ground.tiles[0].place(x + 0.5, y + 0.5)));
        let highest = places.map(at).fold(0.0, f64::max);
        let said = block.highest(low, high);
        assert!(said > highest - 1e-6 && (size > 1.0 || said < highest + 1e-6), "seed {seed}: {said} for {highest}");
    }
}

/// A plateau of 100 m on cells of 0.001 degrees, with this in its middle, and a flight across it.
fn plateau(middle: f64) -> (Grids, [Coord; 2]) {
    let mut ground = Grids::default();
    let tile = upright((0.0, 0.03), 30, 0.001);
    ground.add_by_cell(tile, |x, y| if (14..16).contains(&x) && (14..16).contains(&y) { middle } else { 100.0 });
    (ground, [tile.place(3.0, 15.0), tile.place(27.0, 15.0)])
}

#[test]
fn a_void_hides_what_is_behind_it_until_another_tile_fills_it() {
    let (mut ground, path) = plateau(f64::NAN);
    let found = lost(&mut ground, &path, &[200.0; 2], Radio::default()).unwrap();
    assert!(matches!(found.gap, Some(Gap::Void(_))) && (found.length - 1503.0).abs() < 3.0, "{found:?}");
    ground.add(upright((0.0103, 0.0203), 13, 0.0007), || 100.0);
    assert_eq!(lost(&mut ground, &path, &[200.0; 2], Radio::default()), Ok(LostLink::default()));
}

#[test]
fn a_missing_tile_hides_what_is_behind_it_but_a_seam_between_grids_does_not() {
    let (whole, path) = plateau(100.0);
    let mut ground = whole.tiled(10);
    ground.tiles[4].rows = 0;
    let found = lost(&mut ground, &path, &[200.0; 2], Radio::default()).unwrap();
    assert!(matches!(found.gap, Some(Gap::Edge(_))) && found.length > 17.0 * 111.0, "{found:?}");
    ground.add(upright((0.01, 0.02), 16, 0.000_625), || 100.0);
    assert_eq!(lost(&mut ground, &path, &[200.0; 2], Radio::default()), Ok(LostLink::default()));
}

#[test]
fn a_ridge_has_no_notch_where_two_grids_meet() {
    let mut ground = Grids::default();
    ground.add_by_cell(upright((0.0, 0.02), 20, 0.001), |x, _| if x == 10 { 25.0 } else { 0.0 });
    ground.add_by_cell(upright((0.000_1, 0.0), 20, 0.001), |x, _| if x == 10 { 25.0 } else { 0.0 });
    let along_the_seam = [(0.005, 0.0), (0.016, 0.0)].map(Coord::from);
    assert!(lost(&mut ground, &along_the_seam, &[40.0; 2], Radio::default()).unwrap().length > 0.0);
}

#[test]
fn the_take_off_and_the_landing_are_not_judged_and_the_radius_is() {
    let (mut ground, [start, end]) = plateau(100.0);
    let path = [start, start, end, end];
    let heights = [100.0, 200.0, 200.0, 100.0];
    assert_eq!(lost(&mut ground, &path, &heights, Radio::default()), Ok(LostLink::default()));
    let found = lost(&mut ground, &path, &heights, Radio { radius: Some(1000.0), ..Radio::default() }).unwrap();
    let beyond = EARTH.length(&path) - 1000.0;
    assert!((beyond..beyond + 1.0).contains(&found.length) && found.lines[0].heights == [200.0; 2], "{found:?}");
}

#[test]
fn only_the_tiles_within_the_radius_are_read() {
    let mut whole = Grids::default();
    whole.add_by_cell(upright((0.0, 0.09), 90, 0.001), |x, y| ((x * y) % 7) as f64);
    let mut ground = whole.tiled(5);
    let site = whole.tiles[0].centre();
    let round = [(0.0, 0.0), (0.012, 0.012), (-0.012, 0.012), (-0.012, -0.012), (0.04, 0.0)];
    let radio = Radio { radius: Some(2000.0), ..Radio::default() };
    lost(&mut ground, &round.map(|offset| site + offset.into()), &[90.0; 5], radio).unwrap();
    let farthest = ground.tiles_read.iter().map(|&tile| EARTH.length(&[site, ground.tiles[tile].centre()]));
    // A tile's corner is 400 m from its centre, and the ground at the radius depends on two more cells.
    assert!((2000.0..2000.0 + 400.0 + 230.0).contains(&farthest.fold(0.0, f64::max)));
}

#[test]
fn too_many_cells_and_too_long_a_link_are_refused_before_any_is_read() {
    let fine = upright((0.0, 0.1), 20_000, 1e-5);
    for (tile, end) in [(fine, 0.19), (Tile { columns: 9, rows: 9, ..fine }, 3.0)] {
        let mut ground = Grids { tiles: vec![tile], ..Grids::default() };
        let error = lost(&mut ground, &[(0.1, 0.0).into(), (end, 0.0).into()], &[60.0; 2], Radio::default());
        assert_eq!((error.unwrap_err().kind, ground.tiles_read.len()), (ErrorKind::Limit, 0));
    }
}

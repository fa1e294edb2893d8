//! The shore of a region, against a flood over the cells of a grid.

use crate::spheroid::EARTH;
use crate::{coords, figure, for_seeds, open, shell, xy};
use minstation_geometry::{Coord, ErrorKind, Figure, Ground, Request, Role, Side, Stroke};

type Cell = (i32, i32);
/// West, south, east and north.
type Block = [i32; 4];

fn ring([west, south, east, north]: Block) -> Vec<Coord> {
    coords(&[(west, south), (east, south), (east, north), (west, north)])
}

fn shore(land: Vec<Stroke>, region: &[Block]) -> Figure {
    let region = figure(region.iter().map(|&block| shell(&ring(block))).collect());
    Request::new(figure(land), Ground::Plane).shore_in(&region, None).unwrap()
}

/// The unit edges in the region that have the open sea on their left and land on their right, sorted.
fn flooded(land: &[Block], region: &[Block]) -> Vec<[Cell; 2]> {
    let is_land = |(x, y): Cell| land.iter().any(|b| (b[0]..b[2]).contains(&x) && (b[1]..b[3]).contains(&y));
    let holds = |b: &Block, (x, y): Cell| (b[0]..=b[2]).contains(&x) && (b[1]..=b[3]).contains(&y);
    let mut sea = vec![(-1, -1)];
    let mut edges = Vec::new();
    let mut next = 0;
    while let Some(&(x, y)) = sea.get(next) {
        let corners = [(x, y), (x + 1, y), (x + 1, y + 1), (x, y + 1), (x, y)];
        for (side, beyond) in corners.windows(2).zip([(x, y - 1), (x + 1, y), (x, y + 1), (x - 1, y)]) {
            if is_land(beyond) {
                edges.extend(
                    region.iter().any(|b| holds(b, side[0]) && holds(b, side[1])).then_some([side[0], side[1]]),
                );
            } else if holds(&[-1, -1, 9, 9], beyond) && !sea.contains(&beyond) {
                sea.push(beyond);
            }
        }
        next += 1;
    }
    edges.sort_unstable();
    edges
}

fn unit_edges(shore: &Figure, cell: impl Fn(Coord) -> Cell) -> Vec<[Cell; 2]> {
    let mut edges = Vec::new();
    for edge in shore.strokes.iter().flat_map(|stroke| stroke.coords.windows(2)) {
        let (mut from, to) = (cell(edge[0]), cell(edge[1]));
        assert!(from != to && (from.0 == to.0 || from.1 == to.1), "{shore:?}");
        while from != to {
            let next = (from.0 + (to.0 - from.0).signum(), from.1 + (to.1 - from.1).signum());
            edges.push([std::mem::replace(&mut from, next), next]);
        }
    }
    edges.sort_unstable();
    edges
}

fn check(land: &[Block], region: &[Block], is_reversed: impl Fn(usize) -> bool) {
    let tile = |(index, &block): (usize, &Block)| {
        let mut tile = shell(&ring(block));
        if is_reversed(index) {
            tile.coords.reverse();
        }
        tile
    };
    let found = shore(land.iter().enumerate().map(tile).collect(), region);
    let cell = |coord: Coord| {
        assert_eq!(coord, xy(coord.x.round(), coord.y.round()));
        (coord.x as i32, coord.y as i32)
    };
    assert_eq!(unit_edges(&found, cell), flooded(land, region), "{land:?} in {region:?}");
    for stroke in &found.strokes {
        let inner = &stroke.coords[1..];
        let is_simple = inner.iter().enumerate().all(|(index, vertex)| !inner[..index].contains(vertex));
        assert!(
            stroke.role == Role::Line || (is_simple && stroke.coords.first() == stroke.coords.last()),
            "{stroke:?}"
        );
    }
    if flooded(land, region) == flooded(land, &[[0, 0, 9, 9]]) {
        assert!(found.strokes.iter().all(|stroke| stroke.role == Role::Shell), "{land:?} in {region:?}");
    }
}

#[test]
fn every_pattern_of_nine_tiles_has_the_shore_of_a_flood() {
    for pattern in 0..512 {
        let tiles = (0..9).filter(|bit| pattern >> bit & 1 == 1).map(|bit| (2 * (bit % 3), 2 * (bit / 3)));
        let land: Vec<Block> = tiles.map(|(x, y)| [x, y, x + 2, y + 2]).collect();
        for region in [[-1, -1, 7, 7], [0, 0, 6, 6], [1, 1, 5, 5], [2, 2, 4, 4], [3, -1, 7, 4]] {
            check(&land, &[region], |index| index % 2 == 0);
        }
    }
}

fn blocks(rng: &mut fastrand::Rng, most: usize, widest: i32) -> Vec<Block> {
    let count = rng.usize(1..=most);
    let block = |_| {
        let (x, y) = (rng.i32(0..7), rng.i32(0..7));
        [x, y, (x + rng.i32(1..=widest)).min(8), (y + rng.i32(1..=widest)).min(8)]
    };
    (0..count).map(block).collect()
}

#[test]
fn tiles_that_overlap_in_regions_that_overlap_have_the_shore_of_a_flood() {
    for_seeds(2000, |rng| {
        let flips = rng.u32(..);
        check(&blocks(rng, 14, 3), &blocks(rng, 3, 8), |index| flips >> index & 1 == 1);
    });
}

#[test]
fn the_shore_is_the_same_across_the_antimeridian() {
    for_seeds(500, |rng| {
        let (land, region) = (blocks(rng, 14, 3), blocks(rng, 2, 8));
        let step = [0.1, 0.125, 1.0][rng.usize(..3)];
        let drawn = |blocks: &[Block], longitude: &dyn Fn(f64) -> f64| {
            let place = |coord: Coord| xy(longitude(180.0 + step * (coord.x - 4.0)), 60.0 + step * coord.y);
            figure(blocks.iter().map(|&block| shell(&ring(block).into_iter().map(place).collect::<Vec<_>>())).collect())
        };
        let turn = [0.0, -360.0][rng.usize(..2)];
        let request = Request::new(drawn(&land, &|x| if x > 180.0 { x - 360.0 } else { x }), EARTH);
        let found = request.shore_in(&drawn(&region, &|x| x + turn), None).unwrap();
        let cell = |Coord { x, y }: Coord| {
            (((x.rem_euclid(360.0) - 180.0) / step).round() as i32 + 4, ((y - 60.0) / step).round() as i32)
        };
        assert_eq!(unit_edges(&found, cell), flooded(&land, &region), "{land:?} in {region:?}");
    });
}

#[test]
fn land_round_a_pole_has_no_shore_along_a_meridian() {
    // The meridian of the first vertex crosses a bay on its way to the pole.
    let round =
        [(10, -60), (30, -62), (30, -70), (-10, -70), (-10, -75), (120, -75), (-120, -70), (-20, -60), (10, -60)];
    let cut_open = [(-180, -70), (-60, -70), (60, -70), (180, -70), (180, -90), (-180, -90), (-180, -70)];
    for (land, edges) in [(&round[..], 9), (&cut_open[..], 3)] {
        let request = Request::new(figure(vec![Stroke { role: Role::Shell, coords: coords(land) }]), EARTH);
        let found = request.shore_in(&figure(vec![shell(&ring([-180, -90, 180, 0]))]), None).unwrap();
        assert_eq!(found.strokes.len(), 1, "{found:?}");
        assert_eq!(found.strokes[0].coords.len(), edges + 1, "{found:?}");
    }
}

#[test]
fn a_lake_and_its_island_are_no_shore_and_a_jetty_is() {
    let hole = Stroke { role: Role::Hole, ..shell(&ring([1, 1, 5, 5])) };
    let with_jetty = coords(&[(0, 0), (6, 0), (6, 6), (3, 6), (3, 8), (3, 6), (0, 6)]);
    let found = shore(vec![shell(&with_jetty), hole, shell(&ring([2, 2, 3, 3]))], &[[2, 2, 4, 9]]);
    assert_eq!(found.strokes, [open(&coords(&[(2, 6), (3, 6), (3, 8), (3, 6), (4, 6)]))]);
}

#[test]
fn open_lines_join_into_land_or_need_their_side() {
    let halves = [[(0, 0), (4, 0), (4, 4)], [(0, 0), (0, 4), (4, 4)]].map(|half| open(&coords(&half)));
    assert_eq!(shore(halves.to_vec(), &[[1, 3, 2, 5]]).strokes, [open(&coords(&[(1, 4), (2, 4)]))]);

    let request = Request::new(figure(halves[..1].to_vec()), Ground::Plane);
    let region = figure(vec![shell(&ring([1, -1, 2, 1]))]);
    assert_eq!(request.shore_in(&region, None).unwrap_err().kind, ErrorKind::Invalid);
    assert_eq!(request.shore_in(&region, Some(Side::Right)).unwrap().strokes, [open(&coords(&[(2, 0), (1, 0)]))]);
}

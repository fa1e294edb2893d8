use super::*;
use crate::{OnlyWgs84, Tile, WGS84};
use std::ops::Range;

const CLEARANCE: Clearance = Clearance { altitude: 60.0, width: 30.0, ceiling: 120.0, sea: 0.0 };

struct Grid {
    tile: [Tile; 1],
    heights: Vec<f64>,
}

impl Grid {
    /// `side` degrees wide and tall, round `centre`. Its rows are askew by `shear`.
    fn new(centre: Coord, side: f64, cells: usize, shear: f64, height: impl FnMut(usize) -> f64) -> Self {
        let step = side / cells as f64;
        let column_step = Coord { x: step, y: shear * step };
        let row_step = Coord { x: 0.0, y: -step };
        let corner = centre - (column_step + row_step) * (cells as f64 / 2.0);
        let tile = Tile { srid: WGS84, columns: cells, rows: cells, corner, column_step, row_step };
        Self { tile: [tile], heights: (0..cells * cells).map(height).collect() }
    }

    fn ways(&mut self, path: &[Coord]) -> Vec<WayHome> {
        ways_home(path, &vec![100.0; path.len()], path[0], &OnlyWgs84, self, CLEARANCE).unwrap()
    }

    /// The highest cell that has a point within `reach` of the way, among a lattice of each cell's points.
    fn highest_by_trying_all(&self, way: [Coord; 2], reach: f64) -> f64 {
        let [a, b] = way.map(|end| EARTH.point(end));
        let is_near = |cell: usize| {
            let tile = self.tile[0];
            let share = |step: usize| step as f64 / 8.0;
            (0..81).any(|step| {
                let column = (cell % tile.columns) as f64 + share(step % 9);
                let point = EARTH.point(tile.place(column, (cell / tile.columns) as f64 + share(step / 9)));
                EARTH.distance(point, EARTH.between(a, b, EARTH.foot(a, b, point).clamp(0.0, 1.0))) <= reach
            })
        };
        let land = self.heights.iter().enumerate().filter(|&(cell, &height)| height > 0.0 && is_near(cell));
        land.map(|(_, &height)| height).fold(0.0, f64::max)
    }
}

impl Terrain for Grid {
    fn tiles(&self) -> &[Tile] {
        &self.tile
    }

    fn project(&self, _: i32, _: &mut [Coord]) -> Result<()> {
        unreachable!("its one tile is in WGS 84")
    }

    fn read(&mut self, _: usize, columns: Range<usize>, rows: Range<usize>) -> Result<Vec<f64>> {
        Ok(rows.flat_map(|row| self.heights[row * self.tile[0].columns..][columns.clone()].to_vec()).collect())
    }
}

#[test]
fn every_straight_way_is_covered_and_little_more() {
    let mut random = crate::random(38);
    let mut hills = 0;
    for (longitude, latitude, cells, shear) in [(10.0, 50.0, 60, 0.0), (180.0, -70.0, 400, 0.0), (0.0, 0.0, 25, 0.3)] {
        let centre = Coord { x: longitude, y: latitude };
        let peaks = 40.0 / (cells * cells) as f64;
        let mut grid = Grid::new(centre, 0.02, cells, shear, |_| if random() < peaks { 500.0 * random() } else { 0.0 });
        let path: Vec<Coord> =
            (0..4).map(|_| centre + Coord { x: random() - 0.5, y: random() - 0.5 } * 0.016).collect();
        let ways = grid.ways(&path);
        for way in ways.iter().step_by(7) {
            // The rectangle's corner, a patch, and what the lattice misses of a cell.
            let most = grid.highest_by_trying_all([path[0], way.from], 40.0 * 2_f64.sqrt() + 15.0 + 10.0);
            assert!(way.ground <= most, "{way:?} is over {most}");
        }
        for _ in 0..30 {
            let edge = (3.0 * random()) as usize;
            let from = EARTH.between(EARTH.point(path[edge]), EARTH.point(path[edge + 1]), random());
            let near = ways.iter().filter(|way| EARTH.distance(EARTH.point(way.from), from) <= SPACING / 2.0 + 1e-3);
            let found = near.map(|way| way.ground).fold(f64::NAN, f64::min);
            let least = grid.highest_by_trying_all([path[0], EARTH.coord(from)], CLEARANCE.width);
            assert!(found >= least, "{found} is under {least}");
            hills += usize::from(least > 0.0);
        }
    }
    assert!(hills > 30, "only {hills} ways pass a hill");
}

#[test]
fn unknown_ground_is_told_unless_it_is_sea() {
    let gaps = |height: fn(usize, usize) -> f64, far: f64| {
        let mut grid = Grid::new(Coord::zero(), 0.02, 40, 0.0, |cell| height(cell % 40, cell / 40));
        let path = [(-0.008, 0.0), (0.0, 0.008), (far, 0.0)].map(Coord::from);
        grid.ways(&path).iter().filter_map(|way| way.gap).collect::<Vec<_>>()
    };
    let with_void = |column, row| if (18..22).contains(&column) && (16..19).contains(&row) { f64::NAN } else { 200.0 };
    assert!(matches!(gaps(with_void, 0.008)[..], [Gap::Void(_)]));
    assert!(matches!(gaps(|_, _| 200.0, 0.02)[..], [Gap::Edge(_)]));
    assert_eq!(gaps(|_, _| 200.0, 0.008), []);
    assert_eq!(gaps(|column, _| if column < 10 { 2.0 } else { f64::NAN }, 0.02), []);
}

#[test]
fn a_flight_that_goes_nowhere_has_no_way_and_one_that_goes_too_far_is_refused() {
    let mut grid = Grid::new(Coord::zero(), 0.02, 4, 0.0, |_| 1.0);
    assert_eq!(grid.ways(&[Coord::zero(); 3]), []);
    let far = [(0.0, 0.0), (3.0, 0.0)].map(Coord::from);
    assert!(ways_home(&far, &[0.0; 2], far[0], &OnlyWgs84, &mut grid, CLEARANCE).is_err());
}

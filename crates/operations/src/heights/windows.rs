//! Which cells lie near a run of samples, and how far each is from each sample.
//!
//! Over a few hundred metres any coordinate system is linear. So only one place of each run goes
//! through the host's transform, with four probes round it that measure the system's scale and skew.

use super::samples::EARTH;
use super::{Terrain, Tile};
use crate::{Coordinates, Transform, WGS84};
use minstation_geometry::metric::{Metric, Point};
use minstation_geometry::{Coord, Error, Ground, Result, Term, interrupt};
use rstar::primitives::{GeomWithData, Rectangle};
use rstar::{AABB, RTree};
use std::collections::BTreeMap;
use std::ops::Range;

/// A sample this many metres from a cell is on it. That covers the rounding of tiles' corners and of transforms.
pub const ON_CELL: f64 = 0.02;
/// The metres from a run's centre to its probes: far more than a transform's rounding, and too few for it to bend.
const PROBE: f64 = 10.0;
/// Longitude and latitude are linear to 1% over a distance only this many times as far from a pole.
const FROM_POLE: f64 = 50.0;

/// A linear map of the plane, as the images of its two axes.
#[derive(Clone, Copy)]
struct Linear([Coord; 2]);

impl Linear {
    #[inline]
    fn of(self, vector: Coord) -> Coord {
        self.0[0] * vector.x + self.0[1] * vector.y
    }

    fn inverse(self) -> Option<Self> {
        let [a, b] = self.0;
        let determinant = a.x * b.y - a.y * b.x;
        let inverse = [(b.y, -a.y), (-b.x, a.x)].map(|axis| Coord::from(axis) / determinant);
        (determinant.is_finite() && inverse.into_iter().all(is_finite)).then_some(Self(inverse))
    }

    /// Half the width and height of the box round the image of a circle.
    fn spread(self, radius: f64) -> Coord {
        let [a, b] = self.0;
        Coord { x: a.x.hypot(b.x), y: a.y.hypot(b.y) } * radius
    }
}

fn is_finite(coord: Coord) -> bool {
    coord.x.is_finite() && coord.y.is_finite()
}

/// Samples that follow each other, on the plane that touches the ground at the middle one.
pub struct Run {
    centre: Coord,
    /// The centre, and then east, west, north and south of it.
    probes: [Coord; 5],
    /// Metres east and north of the centre.
    pub offsets: Vec<Coord>,
    /// The metres from the centre to the farthest sample.
    radius: f64,
}

impl Run {
    pub fn new(points: &[Point]) -> Self {
        let middle = points[points.len() / 2];
        let centre = EARTH.coord(middle);
        let (sin, cos) = centre.x.to_radians().sin_cos();
        let east = Point::new(-sin, cos, 0.0);
        let north = EARTH.normal(middle).cross(east);
        let offsets: Vec<Coord> = points
            .iter()
            .map(|&point| Coord { x: (point - middle).dot(east), y: (point - middle).dot(north) })
            .collect();
        let radius = offsets.iter().map(|offset| offset.x.powi(2) + offset.y.powi(2)).fold(0.0, f64::max).sqrt();
        let probe = |axis: Point, sign: f64| EARTH.coord(EARTH.ground(middle + axis * (sign * PROBE)));
        let probes = [centre, probe(east, 1.0), probe(east, -1.0), probe(north, 1.0), probe(north, -1.0)];
        Self { centre, probes, offsets, radius }
    }
}

/// The cells of one tile that may lie within reach of a run.
pub struct Window {
    pub tile: usize,
    pub columns: Range<usize>,
    pub rows: Range<usize>,
    /// The run's centre, in columns and rows.
    centre: Coord,
    to_cells: Linear,
    to_metres: Linear,
    /// How far the nearest point of a cell's edge slides along it, for each column and each row away from it.
    slides: Coord,
}

impl Window {
    pub fn cell_count(&self) -> usize {
        self.columns.len().saturating_mul(self.rows.len())
    }

    /// The place so many metres east and north of the run's centre, in columns and rows.
    pub fn place(&self, offset: Coord) -> Coord {
        self.centre + self.to_cells.of(offset)
    }

    /// The most columns and rows that so many metres can be.
    pub fn spread(&self, metres: f64) -> Coord {
        self.to_cells.spread(metres)
    }

    /// The metres from a place to the nearest point of the cell whose first corner is `cell`. On the ground
    /// that is a parallelogram, so the point is on one of the two edges that face the place.
    #[inline]
    pub fn distance(&self, place: Coord, cell: Coord) -> f64 {
        let at = place - cell;
        let beyond = |share: f64| share - share.clamp(0.0, 1.0);
        let squared = |x: f64, y: f64| {
            let metres = self.to_metres.of(Coord { x, y });
            metres.x * metres.x + metres.y * metres.y
        };
        let (columns, rows) = (beyond(at.x), beyond(at.y));
        let slide = Coord { x: rows * self.slides.x, y: columns * self.slides.y };
        squared(columns, beyond(at.y + slide.y) - slide.y).min(squared(beyond(at.x + slide.x) - slide.x, rows)).sqrt()
    }
}

/// A tile's box, with its index and the map from its system's units to its columns and rows.
type TileBox = GeomWithData<Rectangle<[f64; 2]>, (usize, Linear)>;

/// The tiles of one coordinate system.
struct System {
    boxes: RTree<TileBox>,
    /// What may be added to a longitude, if the system has longitudes.
    turn: Option<f64>,
    /// The probes of every run, in the system.
    probes: Vec<Coord>,
}

pub struct Index {
    tiles: Vec<Tile>,
    systems: Vec<System>,
}

impl Index {
    pub fn new(terrain: &dyn Terrain, transform: &dyn Transform, runs: &[Run]) -> Result<Self> {
        let tiles = terrain.tiles().to_vec();
        let mut by_srid: BTreeMap<i32, Vec<_>> = BTreeMap::new();
        for (index, tile) in tiles.iter().enumerate().filter(|(_, tile)| tile.columns > 0 && tile.rows > 0) {
            interrupt::poll(index);
            let (steps, columns, rows) =
                (Linear([tile.column_step, tile.row_step]), tile.columns as f64, tile.rows as f64);
            let corners =
                [(0.0, 0.0), (columns, 0.0), (0.0, rows), (columns, rows)].map(|at| tile.corner + steps.of(at.into()));
            // The squares of its coordinates must be finite too, as the tree multiplies them.
            let is_placed = corners.into_iter().all(|corner| (corner.x * corner.x + corner.y * corner.y).is_finite());
            let to_cells = steps.inverse().filter(|_| is_placed).ok_or_else(|| {
                Error::invalid(
                    "a tile of `terrain` has cells of no size, or no finite place",
                    "Mend its corner and its scale.",
                )
            })?;
            let bounds = AABB::from_points(&corners.map(<[f64; 2]>::from));
            by_srid
                .entry(tile.srid)
                .or_default()
                .push(GeomWithData::new(Rectangle::from_aabb(bounds), (index, to_cells)));
        }
        let system = |(srid, boxes)| {
            let crs = transform.crs(srid)?;
            if Coordinates::of(&crs) == Coordinates::Grid {
                let message = format!("`terrain` has SRID {srid}, so it has no place on the globe");
                return Err(Error::invalid(message, Term::LabelTerrain));
            }
            let mut probes: Vec<Coord> = runs.iter().flat_map(|run| run.probes).collect();
            if srid != WGS84 {
                for block in probes.chunks_mut(crate::globe::BLOCK) {
                    interrupt::check();
                    terrain.project(srid, block)?;
                }
            }
            let turn = if let Ground::Spheroid(spheroid) = crs.ground { Some(spheroid.turn()) } else { None };
            Ok(System { boxes: RTree::bulk_load(boxes), turn, probes })
        };
        Ok(Self { systems: by_srid.into_iter().map(system).collect::<Result<_>>()?, tiles })
    }

    /// Windows that hold every cell within `reach` metres of a sample of `run`, which is the run of that `number`.
    pub fn windows(&self, number: usize, run: &Run, reach: f64) -> Result<Vec<Window>> {
        let mut windows = Vec::new();
        for system in &self.systems {
            let [centre, east, west, north, south] = system.probes.as_chunks().0[number];
            // A system may jump between the centre and one probe, as longitudes do, but not between both.
            let shorter = |a: Coord, b: Coord| if b.x.hypot(b.y) < a.x.hypot(a.y) || !is_finite(a) { b } else { a };
            let to_system = Linear(
                [shorter(east - centre, centre - west), shorter(north - centre, centre - south)]
                    .map(|axis| axis / PROBE),
            );
            if !(is_finite(centre) && to_system.0.into_iter().all(is_finite)) {
                continue;
            }
            let spread = to_system.spread(reach + run.radius);
            let from_pole = (90.0 - run.centre.y.abs()).to_radians() * EARTH.radius();
            for x in [0.0].into_iter().chain(system.turn.into_iter().flat_map(|turn| [-turn, turn])) {
                let centre = centre + Coord { x, y: 0.0 };
                let near = AABB::from_corners((centre - spread).into(), (centre + spread).into());
                for found in system.boxes.locate_in_envelope_intersecting(near) {
                    if system.turn.is_some() && from_pole < FROM_POLE * (reach + run.radius) {
                        return Err(Error::invalid(
                            "`track` comes too near a pole for `terrain` in longitude and latitude",
                            "Bring the raster into a polar projection, such as SRID 3031 or 3413.",
                        ));
                    }
                    let (tile, to_cells) = found.data;
                    let centre = to_cells.of(centre - self.tiles[tile].corner);
                    windows.extend(self.window(
                        tile,
                        centre,
                        Linear(to_system.0.map(|axis| to_cells.of(axis))),
                        run,
                        reach,
                    ));
                }
            }
        }
        Ok(windows)
    }

    fn window(&self, tile: usize, centre: Coord, to_cells: Linear, run: &Run, reach: f64) -> Option<Window> {
        let spread = to_cells.spread(reach);
        let span = |axis: fn(Coord) -> f64, count: usize| {
            let places = run.offsets.iter().map(|&offset| axis(centre + to_cells.of(offset)));
            let (least, most) = places.fold((f64::MAX, f64::MIN), |(least, most), at| (least.min(at), most.max(at)));
            (least - axis(spread)).floor() as usize..count.min((most + axis(spread)).ceil() as usize)
        };
        let (columns, rows) = (span(|at| at.x, self.tiles[tile].columns), span(|at| at.y, self.tiles[tile].rows));
        let to_metres = to_cells.inverse().filter(|_| !columns.is_empty() && !rows.is_empty())?;
        let ([across, down], dot) = (to_metres.0, |a: Coord, b: Coord| a.x * b.x + a.y * b.y);
        let slides = Coord { x: dot(across, down) / dot(across, across), y: dot(across, down) / dot(down, down) };
        Some(Window { tile, columns, rows, centre, to_cells, to_metres, slides })
    }
}

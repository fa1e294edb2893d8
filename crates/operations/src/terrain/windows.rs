//! Which cells lie near a run of samples, and how far each is from each sample.
//!
//! Over a few hundred metres any coordinate system is linear. So only one place of each run goes
//! through the host's transform, with probes round it that measure the system's scale and skew,
//! and whether it repeats round the globe.

use super::{EARTH, Terrain, Tile};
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
/// The degrees from a run's centre to its two probes on the same parallel.
const ALONG_PARALLEL: f64 = 0.01;
/// A parallel is straight in a system if it rises by less than this share of its length.
const STRAIGHT: f64 = 1e-7;
const PROBES: usize = 7;
/// Longitude and latitude are linear to 1% over a distance only this many times as far from a pole.
const FROM_POLE: f64 = 50.0;

/// A linear map of the plane, as the images of its two axes.
#[derive(Clone, Copy)]
pub struct Linear(pub [Coord; 2]);

impl Linear {
    #[inline]
    pub fn of(self, vector: Coord) -> Coord {
        self.0[0] * vector.x + self.0[1] * vector.y
    }

    /// This map, applied to what `first` gives.
    pub fn after(self, first: Self) -> Self {
        Self(first.0.map(|axis| self.of(axis)))
    }

    pub fn inverse(self) -> Option<Self> {
        let [a, b] = self.0;
        let determinant = a.x * b.y - a.y * b.x;
        let inverse = [(b.y, -a.y), (-b.x, a.x)].map(|axis| Coord::from(axis) / determinant);
        (determinant.is_finite() && inverse.into_iter().all(is_finite)).then_some(Self(inverse))
    }

    /// Half the width and height of the box round the image of a circle.
    pub fn spread(self, radius: f64) -> Coord {
        let [a, b] = self.0;
        Coord { x: a.x.hypot(b.x), y: a.y.hypot(b.y) } * radius
    }
}

fn is_finite(coord: Coord) -> bool {
    coord.x.is_finite() && coord.y.is_finite()
}

/// Samples that follow each other, on the plane that touches the ground at the middle one.
pub struct Run {
    /// In longitude and latitude.
    pub centre: Coord,
    /// The centre; east, west, north and south of it; and farther east and west, on its parallel.
    probes: [Coord; PROBES],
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
        let beside = |degrees: f64| Coord { x: (centre.x + degrees + 180.0).rem_euclid(360.0) - 180.0, y: centre.y };
        let probes = [
            centre,
            probe(east, 1.0),
            probe(east, -1.0),
            probe(north, 1.0),
            probe(north, -1.0),
            beside(ALONG_PARALLEL),
            beside(-ALONG_PARALLEL),
        ];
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

    /// The metres along the shorter side of a cell.
    pub fn cell_size(&self) -> f64 {
        let [across, down] = self.to_metres.0;
        across.x.hypot(across.y).min(down.x.hypot(down.y))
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
    srid: i32,
    boxes: RTree<TileBox>,
    /// What may be added to a longitude, if the system has longitudes.
    turn: Option<f64>,
}

/// Where a run lies in one system.
#[derive(Clone, Copy)]
pub struct Placing {
    pub system: usize,
    pub centre: Coord,
    /// From metres east and north.
    pub to_system: Linear,
    /// What once round the globe adds to x, where that means anything. A tile may run on past the system's edge.
    pub turn: Option<f64>,
}

impl Placing {
    /// None if the system has no place for the run.
    fn new(system: usize, turn: Option<f64>, probes: [Coord; PROBES]) -> Option<Self> {
        let [centre, east, west, north, south, far_east, far_west] = probes;
        // A system may jump between the centre and one probe, as longitudes do, but not between both.
        let step = |ahead: Coord, behind: Coord| {
            let (a, b) = (ahead - centre, centre - behind);
            if b.x.hypot(b.y) < a.x.hypot(a.y) || !is_finite(a) { b } else { a }
        };
        let to_system = Linear([step(east, west), step(north, south)].map(|axis| axis / PROBE));
        let parallel = step(far_east, far_west);
        let is_cylindrical = parallel.y.abs() < STRAIGHT * parallel.x.abs();
        let turn = turn.or(is_cylindrical.then(|| parallel.x * 360.0 / ALONG_PARALLEL));
        (is_finite(centre) && to_system.0.into_iter().all(is_finite)).then_some(Self {
            system,
            centre,
            to_system,
            turn,
        })
    }
}

pub struct Index {
    tiles: Vec<Tile>,
    systems: Vec<System>,
}

impl Index {
    pub fn new(terrain: &dyn Terrain, transform: &dyn Transform) -> Result<Self> {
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
            let turn = if let Ground::Spheroid(spheroid) = crs.ground { Some(spheroid.turn()) } else { None };
            Ok(System { srid, boxes: RTree::bulk_load(boxes), turn })
        };
        Ok(Self { systems: by_srid.into_iter().map(system).collect::<Result<_>>()?, tiles })
    }

    /// For each of `runs`, where it lies in the systems that have a place for it.
    pub fn place(&self, terrain: &dyn Terrain, runs: &[Run]) -> Result<Vec<Vec<Placing>>> {
        let mut placings = vec![Vec::new(); runs.len()];
        for (number, system) in self.systems.iter().enumerate() {
            let mut probes: Vec<Coord> = runs.iter().flat_map(|run| run.probes).collect();
            if system.srid != WGS84 {
                for block in probes.chunks_mut(crate::globe::BLOCK) {
                    interrupt::check();
                    terrain.project(system.srid, block)?;
                }
            }
            for (own, &probes) in placings.iter_mut().zip(probes.as_chunks().0) {
                own.extend(Placing::new(number, system.turn, probes));
            }
        }
        Ok(placings)
    }

    /// The tiles whose boxes come within about `reach` metres of a run's centre, each with that centre as it counts it.
    fn near(&self, placing: Placing, reach: f64) -> impl Iterator<Item = (&TileBox, Coord)> {
        let spread = placing.to_system.spread(reach);
        [0.0].into_iter().chain(placing.turn.into_iter().flat_map(|turn| [-turn, turn])).flat_map(move |x| {
            let centre = placing.centre + Coord { x, y: 0.0 };
            let near = AABB::from_corners((centre - spread).into(), (centre + spread).into());
            self.systems[placing.system].boxes.locate_in_envelope_intersecting(near).map(move |found| (found, centre))
        })
    }

    /// The tiles whose boxes come within about `reach` metres of a run's centre. Each has that centre in its columns and
    /// rows, and the map to those from the units of its system.
    pub fn tiles_round(&self, placing: Placing, reach: f64) -> impl Iterator<Item = (usize, Coord, Linear)> {
        self.near(placing, reach).map(|(found, centre)| {
            let (tile, to_cells) = found.data;
            (tile, to_cells.of(centre - self.tiles[tile].corner), to_cells)
        })
    }

    /// Windows that hold every cell within `reach` metres of a sample of `run`.
    pub fn windows(&self, run: &Run, placings: &[Placing], reach: f64) -> Result<Vec<Window>> {
        let from_pole = (90.0 - run.centre.y.abs()).to_radians() * EARTH.radius();
        let mut windows = Vec::new();
        for &placing in placings {
            for (tile, centre, to_cells) in self.tiles_round(placing, reach + run.radius) {
                if self.systems[placing.system].turn.is_some() && from_pole < FROM_POLE * (reach + run.radius) {
                    return Err(too_near_a_pole("`track`"));
                }
                let from_metres = to_cells.after(placing.to_system);
                windows.extend(self.window(tile, centre, from_metres, run, reach));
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

pub fn too_near_a_pole(what: &str) -> Error {
    Error::invalid(
        format!("{what} comes too near a pole for `terrain` in longitude and latitude"),
        "Bring the raster into a polar projection, such as SRID 3031 or 3413.",
    )
}

/// For each of `places`, which are in WGS 84, the tiles whose boxes come within about `reach` metres of it. No cell is read.
pub fn tiles_near(
    terrain: &dyn Terrain,
    transform: &dyn Transform,
    places: &[Coord],
    reach: f64,
) -> Result<Vec<Vec<usize>>> {
    let index = Index::new(terrain, transform)?;
    let runs: Vec<Run> = places.iter().map(|&place| Run::new(&[EARTH.point(place)])).collect();
    let tiles = |placings: Vec<Placing>| {
        placings.into_iter().flat_map(|placing| index.near(placing, reach)).map(|(found, _)| found.data.0).collect()
    };
    Ok(index.place(terrain, &runs)?.into_iter().map(tiles).collect())
}

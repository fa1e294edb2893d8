//! Tells a gap in the terrain that is sea from one that may hide land.
//!
//! Many rasters have no data at sea, and many have voids on steep ground. A gap near the track is filled outward on
//! a lattice that is laid over all tiles, and judged by its rim. The sea reaches the edge of the tiles, and
//! the land comes down to it. A void is closed in by ground that stands above the water.

use super::windows::{Index, Run};
use super::{EARTH, Terrain};
use minstation_geometry::metric::{Metric, Point};
use minstation_geometry::{Coord, Error, Place, Result, interrupt};
use std::collections::{HashMap, VecDeque};

/// No dry land is this many metres below the sea. A lower value is deep water, or stands for no data.
const LOWEST_LAND: f64 = -500.0;
/// Ground up to these metres above the water is the water itself, its shore, and low land.
const WATER: f64 = 0.5;
const SHORE: f64 = 3.0;
const LOW: f64 = 15.0;
/// The least metres between the lattice's points. A smaller gap hides no hill.
const FINEST: f64 = 5.0;
/// A gap is filled no further than this many points, and is then judged by the rim so far.
const MOST_POINTS: usize = 1 << 18;
/// The lattice is read in square blocks, with this many points to a side.
const BLOCK: i64 = 32;
/// Where a block spans more cells than this, only those under its points are read.
const MOST_CELLS: usize = 1 << 16;
/// A lattice is a plane, which serves up to these metres from its origin.
const FARTHEST: f64 = 50_000.0;

/// Unknown ground that may be land, and where, in longitude and latitude.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Gap {
    /// Cells without data that have land round them.
    Void(Coord),
    /// The tiles end on high ground, and the track goes on.
    Edge(Coord),
}

impl Gap {
    pub fn place(self) -> Coord {
        let (Self::Void(place) | Self::Edge(place)) = self;
        place
    }

    /// The one to tell of: `earlier`, unless only this one is a void.
    pub(crate) fn or_worse(self, earlier: Option<Self>) -> Self {
        match (earlier, self) {
            (None, _) | (Some(Self::Edge(_)), Self::Void(_)) => self,
            (Some(earlier), _) => earlier,
        }
    }

    pub fn error(self) -> Error {
        let place = Place(Coord::from(<[f64; 2]>::from(self.place()).map(|degrees| (degrees * 1e5).round() / 1e5)));
        match self {
            Self::Void(_) => Error::invalid(
                format!("`terrain` has a void at {place}: no data, with land round it"),
                "Add terrain that covers the void, such as the Copernicus DEM. If it is a lake, give its level as `sea`.",
            ),
            Self::Edge(_) => Error::invalid(
                format!("`terrain` ends on high ground at {place}, and has no height for what lies beyond"),
                "Add the terrain beyond that edge.",
            ),
        }
    }
}

pub fn is_gap(height: f64) -> bool {
    height.is_nan() || height < LOWEST_LAND
}

/// What lies at a point of the lattice. Where tiles overlap, the later kind counts.
#[derive(Clone, Copy, PartialEq, PartialOrd)]
enum Kind {
    OffTiles,
    Gap,
    /// Of the gap that is being filled.
    Filling,
    /// Of a gap that was found to be water.
    Sea,
    /// Of a gap that was found to be none.
    Void,
    Water,
    Shore,
    Low,
    High,
}

impl Kind {
    fn of(height: f64, sea: f64) -> Self {
        match height - sea {
            _ if is_gap(height) => Self::Gap,
            ..=WATER => Self::Water,
            ..=SHORE => Self::Shore,
            ..=LOW => Self::Low,
            _ => Self::High,
        }
    }
}

/// How often each kind borders on a gap.
#[derive(Default)]
struct Rim {
    /// The edge of the tiles, or where the fill stopped.
    open: usize,
    water: usize,
    shore: usize,
    low: usize,
    high: usize,
}

impl Rim {
    /// No more of the rim can change that.
    fn is_open_sea(&self) -> bool {
        self.open > 0 && self.water + self.shore + self.low > 0
    }

    fn is_water(&self, sea: f64) -> bool {
        let ground = self.water + self.shore + self.low + self.high;
        if self.open > 0 {
            // A void that the tiles' edge cuts has more rim than edge, and the sea under a line of cliffs has less.
            return self.is_open_sea() || self.open >= ground;
        }
        // The banks of a lake may be steep. But where water has cells of its own, a gap beside high ground is a cliff's.
        let is_lake = sea != 0.0 && 2 * self.water < ground && 4 * self.high < 3 * ground;
        self.water + self.shore > 0 && (is_lake || 10 * self.high < ground)
    }
}

type Node = (i64, i64);

/// Judges the gaps round one track or one site, each once.
pub struct Search<'a> {
    index: &'a Index,
    width: f64,
    /// The points of a lattice that are tried beyond the width.
    beyond: f64,
    sea: f64,
    /// One for each spacing that was needed.
    lattices: Vec<Lattice>,
}

impl<'a> Search<'a> {
    pub fn new(index: &'a Index, width: f64, sea: f64) -> Self {
        Self { index, width, beyond: 1.5, sea, lattices: Vec::new() }
    }

    /// It then finds every void that a plain search would, wherever that one's lattice lies. A cell's diagonal is
    /// under three points long.
    pub fn with_a_cell_to_spare(self) -> Self {
        Self { beyond: self.beyond + 3.0, ..self }
    }

    fn fill<'f>(&'f mut self, terrain: &'f mut dyn Terrain, near: Point, cell_size: f64) -> Fill<'f> {
        // Every cell then holds a point of the lattice, however it is turned.
        let spacing = (cell_size / 2.0).max(FINEST);
        self.lattices.retain(|lattice| EARTH.distance(lattice.origin, near) < FARTHEST);
        let known = self.lattices.iter().position(|lattice| lattice.spacing < 1.2 * spacing);
        let known = known.unwrap_or_else(|| {
            self.lattices.push(Lattice::new(near, spacing));
            self.lattices.len() - 1
        });
        Fill { lattice: &mut self.lattices[known], terrain, index: self.index, sea: self.sea }
    }

    /// Is `centre`, which is that of a cell of `cell_size` metres, in a void?
    pub fn is_void(&mut self, terrain: &mut dyn Terrain, centre: Point, cell_size: f64) -> Result<bool> {
        let mut fill = self.fill(terrain, centre, cell_size);
        let place = fill.lattice.place(centre);
        fill.is_void((place.x.round() as i64, place.y.round() as i64))
    }

    /// A void within the width of `points`, or up to a cell farther. They are a short run of the track, and pass a tile
    /// that has gaps and cells of `cell_size` metres.
    pub fn void_near(&mut self, terrain: &mut dyn Terrain, points: &[Point], cell_size: f64) -> Result<Option<Gap>> {
        let Self { width, beyond, .. } = *self;
        let mut fill = self.fill(terrain, points[0], cell_size);
        let places: Vec<Coord> = points.iter().map(|&point| fill.lattice.place(point)).collect();
        let reach = width / fill.lattice.spacing + beyond;
        let span = |axis: fn(&Coord) -> f64| {
            let least = places.iter().map(axis).fold(f64::MAX, f64::min);
            let most = places.iter().map(axis).fold(f64::MIN, f64::max);
            (least - reach).ceil() as i64..=(most + reach).floor() as i64
        };
        for y in span(|place| place.y) {
            interrupt::check();
            for x in span(|place| place.x) {
                let is_near = |place: &Coord| (place.x - x as f64).hypot(place.y - y as f64) <= reach;
                let may_be_void = matches!(*fill.kind((x, y))?, Kind::Gap | Kind::Void);
                if may_be_void && places.iter().any(is_near) && fill.is_void((x, y))? {
                    return Ok(Some(Gap::Void(EARTH.coord(fill.lattice.point(x as f64, y as f64)))));
                }
            }
        }
        Ok(None)
    }
}

/// Points `spacing` metres apart, on the plane that touches the ground at `origin`.
struct Lattice {
    origin: Point,
    east: Point,
    north: Point,
    spacing: f64,
    /// The number of each block that was read, which gives its place in `kinds`.
    blocks: HashMap<Node, usize>,
    last_block: Option<(Node, usize)>,
    kinds: Vec<Kind>,
}

impl Lattice {
    fn new(origin: Point, spacing: f64) -> Self {
        let (sin, cos) = EARTH.coord(origin).x.to_radians().sin_cos();
        let east = Point::new(-sin, cos, 0.0);
        let north = EARTH.normal(origin).cross(east);
        Self { origin, east, north, spacing, blocks: HashMap::new(), last_block: None, kinds: Vec::new() }
    }

    fn place(&self, point: Point) -> Coord {
        Coord { x: (point - self.origin).dot(self.east), y: (point - self.origin).dot(self.north) } / self.spacing
    }

    fn point(&self, x: f64, y: f64) -> Point {
        EARTH.ground(self.origin + (self.east * x + self.north * y) * self.spacing)
    }
}

struct Fill<'a> {
    lattice: &'a mut Lattice,
    terrain: &'a mut dyn Terrain,
    index: &'a Index,
    sea: f64,
}

impl Fill<'_> {
    fn is_void(&mut self, node: Node) -> Result<bool> {
        let kind = *self.kind(node)?;
        Ok(kind == Kind::Void || (kind == Kind::Gap && !self.is_water(node)?))
    }

    /// Fills the gap at `seed` as far as it takes to judge it.
    fn is_water(&mut self, seed: Node) -> Result<bool> {
        let mut rim = Rim::default();
        let mut filled = Vec::new();
        let mut queue = VecDeque::from([seed]);
        // Is the gap that it joins water? None until it meets one that was judged.
        let mut joins_water = None;
        *self.kind(seed)? = Kind::Filling;
        while joins_water.is_none()
            && !rim.is_open_sea()
            && filled.len() < MOST_POINTS
            && let Some((x, y)) = queue.pop_front()
        {
            interrupt::poll(filled.len());
            filled.push((x, y));
            for (right, up) in [(1, 0), (0, 1), (-1, 0), (0, -1), (1, 1), (-1, 1), (-1, -1), (1, -1)] {
                let kind = self.kind((x + right, y + up))?;
                match *kind {
                    Kind::Gap => {
                        *kind = Kind::Filling;
                        queue.push_back((x + right, y + up));
                    }
                    Kind::Filling => {}
                    Kind::Sea => joins_water = joins_water.or(Some(true)),
                    Kind::Void => joins_water = Some(false),
                    Kind::OffTiles => rim.open += 1,
                    Kind::Water => rim.water += 1,
                    Kind::Shore => rim.shore += 1,
                    Kind::Low => rim.low += 1,
                    Kind::High => rim.high += 1,
                }
            }
        }
        // A point on a straight border has three neighbours across it.
        rim.open += 3 * queue.len();
        let is_water = joins_water.unwrap_or_else(|| rim.is_water(self.sea));
        for node in filled.into_iter().chain(queue) {
            *self.kind(node)? = if is_water { Kind::Sea } else { Kind::Void };
        }
        Ok(is_water)
    }

    fn kind(&mut self, (x, y): Node) -> Result<&mut Kind> {
        let block = (x.div_euclid(BLOCK), y.div_euclid(BLOCK));
        let recent = self.lattice.last_block.filter(|&(last, _)| last == block).map(|(_, number)| number);
        let number = match recent.or_else(|| self.lattice.blocks.get(&block).copied()) {
            Some(number) => number,
            None => {
                let kinds = self.read(block)?;
                let number = self.lattice.blocks.len();
                self.lattice.kinds.extend(kinds);
                self.lattice.blocks.insert(block, number);
                number
            }
        };
        self.lattice.last_block = Some((block, number));
        let within = y.rem_euclid(BLOCK) * BLOCK + x.rem_euclid(BLOCK);
        Ok(&mut self.lattice.kinds[number * (BLOCK * BLOCK) as usize + within as usize])
    }

    fn read(&mut self, (x, y): Node) -> Result<Vec<Kind>> {
        interrupt::check();
        let side = BLOCK as f64;
        let at = |(right, up): (f64, f64)| self.lattice.point((x as f64 + right) * side, (y as f64 + up) * side);
        let run = Run::new(&[(0.0, 0.0), (1.0, 0.0), (0.5, 0.5), (0.0, 1.0), (1.0, 1.0)].map(at));
        let corner = run.offsets[0];
        let [right, up] = [1, 3].map(|other| (run.offsets[other] - corner) / side);
        let placings = self.index.place(self.terrain, std::slice::from_ref(&run))?;
        let mut kinds = vec![Kind::OffTiles; (BLOCK * BLOCK) as usize];
        for window in self.index.windows(&run, &placings[0], FINEST)? {
            let (columns, rows) = (&window.columns, &window.rows);
            let is_small = window.cell_count() <= MOST_CELLS;
            let all = is_small.then(|| self.terrain.read(window.tile, columns.clone(), rows.clone())).transpose()?;
            for (node, kind) in (0..).zip(&mut kinds) {
                let place = window.place(corner + right * (node % BLOCK) as f64 + up * (node / BLOCK) as f64);
                let (column, row) = (place.x as usize, place.y as usize);
                if place.x < 0.0 || place.y < 0.0 || !columns.contains(&column) || !rows.contains(&row) {
                    continue;
                }
                let height = match &all {
                    Some(all) => all[(row - rows.start) * columns.len() + column - columns.start],
                    None => self.terrain.read(window.tile, column..column + 1, row..row + 1)?[0],
                };
                let own = Kind::of(height, self.sea);
                *kind = if own > *kind { own } else { *kind };
            }
        }
        Ok(kinds)
    }
}

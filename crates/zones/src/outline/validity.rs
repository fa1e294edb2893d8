//! Whether polygons can be returned as they are. The test is stricter than the OGC's, since it lets no rings touch.
//! `geo` has the OGC's own, but that takes quadratic time and cannot be cancelled.

use geo::line_intersection::line_intersection;
use geo::{BoundingRect, Coord, Intersects, Kernel, Line, LineString, Orientation, Polygon, kernels::RobustKernel};
use minstation_geometry::interrupt;
use rstar::primitives::{GeomWithData, Rectangle};
use rstar::{AABB, Envelope, RTree, RTreeObject};

/// Up to this many edges, looking at all of them is faster than an index.
const FEW: usize = 100;
/// A search gives up after this many pairs of edges, beside a few for each edge. That takes about a second.
const PAIRS: usize = 30_000_000;

type Boxed = GeomWithData<Rectangle<[f64; 2]>, Place>;

/// An edge, by its ring and its place in it.
#[derive(Clone, Copy, PartialEq, PartialOrd)]
struct Place {
    ring: u32,
    edge: u32,
}

enum Index {
    List(Vec<Boxed>),
    Tree(RTree<Boxed>),
}

struct Edges<'a> {
    rings: Vec<&'a LineString>,
    index: Index,
    /// How many more pairs may be looked at.
    patience: usize,
}

impl<'a> Edges<'a> {
    fn new(rings: Vec<&'a LineString>, patience: impl FnOnce(usize) -> usize) -> Self {
        let boxed = |(ring, line): (u32, &&'a LineString)| {
            (0..).zip(line.lines()).map(move |(edge, line)| {
                Boxed::new(Rectangle::from_corners(line.start.into(), line.end.into()), Place { ring, edge })
            })
        };
        let boxes: Vec<Boxed> = (0..).zip(&rings).flat_map(boxed).collect();
        let patience = patience(boxes.len());
        let index = if boxes.len() <= FEW { Index::List(boxes) } else { Index::Tree(RTree::bulk_load(boxes)) };
        Self { rings, index, patience }
    }

    /// Does `test` hold for every edge whose box meets that of two corners? False too when patience runs out.
    fn all_near(&mut self, from: Coord, to: Coord, mut test: impl FnMut(Place, Line) -> bool) -> bool {
        let (within, Self { rings, index, patience }) = (AABB::from_corners(from.into(), to.into()), self);
        let passes = |boxed: &Boxed| {
            let (ring, edge) = (rings[boxed.data.ring as usize], boxed.data.edge as usize);
            *patience = patience.saturating_sub(1);
            interrupt::poll(*patience);
            *patience > 0 && test(boxed.data, Line::new(ring[edge], ring[edge + 1]))
        };
        match index {
            Index::List(boxes) => boxes.iter().filter(|boxed| boxed.envelope().intersects(&within)).all(passes),
            Index::Tree(tree) => tree.locate_in_envelope_intersecting(within).all(passes),
        }
    }

    /// Does the ring meet no later one, and itself only where one edge follows another?
    fn is_clear(&mut self, ring: u32) -> bool {
        let last = self.rings[ring as usize].0.len() as u32 - 2;
        (0..).zip(self.rings[ring as usize].lines()).all(|(edge, line)| {
            self.all_near(line.start, line.end, |place, other| {
                if place <= (Place { ring, edge }) {
                    true
                } else if place.ring == ring && (place.edge == edge + 1 || place.edge - edge == last) {
                    !turns_back(line, other)
                } else {
                    !line.intersects(&other)
                }
            })
        })
    }

    /// Does a ray from `from` to the east cross an odd number of edges? None when patience runs out.
    fn encloses(&mut self, from: Coord) -> Option<bool> {
        let mut is_odd = false;
        let is_complete = self.all_near(from, Coord { x: f64::MAX, ..from }, |_, line| {
            let (low, high) = if line.start.y < line.end.y { (line.start, line.end) } else { (line.end, line.start) };
            let is_east = RobustKernel::orient2d(low, high, from) == Orientation::CounterClockwise;
            is_odd ^= (low.y..high.y).contains(&from.y) && is_east;
            true
        });
        is_complete.then_some(is_odd)
    }
}

/// Rings that do not meet. Each has its own index, so that a ray from one hole need not pass all the others.
struct Nesting<'a> {
    rings: Vec<&'a LineString>,
    boxes: RTree<GeomWithData<Rectangle<[f64; 2]>, u32>>,
    edges: Vec<Option<Edges<'a>>>,
    patience: usize,
}

impl<'a> Nesting<'a> {
    fn new(Edges { rings, patience, .. }: Edges<'a>) -> Self {
        let boxed = |(ring, line): (u32, &&LineString)| {
            let rect = line.bounding_rect()?;
            Some(GeomWithData::new(Rectangle::from_corners(rect.min().into(), rect.max().into()), ring))
        };
        let boxes = RTree::bulk_load((0..).zip(&rings).filter_map(boxed).collect());
        Self { edges: rings.iter().map(|_| None).collect(), rings, boxes, patience }
    }

    /// The other rings that a ring lies in, in order. None when patience runs out.
    fn around(&mut self, ring: u32) -> Option<Vec<u32>> {
        let (from, mut around) = (self.rings[ring as usize][0], Vec::new());
        let near = self.boxes.locate_in_envelope_intersecting(AABB::from_point(from.into()));
        for other in near.map(|boxed| boxed.data).filter(|&other| other != ring) {
            let line = self.rings[other as usize];
            let edges = self.edges[other as usize].get_or_insert_with(|| Edges::new(vec![line], |_| 0));
            edges.patience = self.patience;
            around.extend(edges.encloses(from)?.then_some(other));
            self.patience = edges.patience;
        }
        around.sort_unstable();
        Some(around)
    }
}

/// Do two edges with a common end lie along each other?
fn turns_back(a: Line, b: Line) -> bool {
    let is_sharp = a.dx() * b.dx() + a.dy() * b.dy() < 0.0;
    is_sharp && matches!(line_intersection(a, b), Some(geo::LineIntersection::Collinear { .. }))
}

pub(super) fn rings(polygon: &Polygon) -> impl Iterator<Item = &LineString> {
    [polygon.exterior()].into_iter().chain(polygon.interiors())
}

/// Is each ring simple and apart from the others, each hole in its shell, and each polygon outside the others?
pub(super) fn is_valid(polygons: &[Polygon]) -> bool {
    let mut shell_of: Vec<u32> = Vec::new();
    for polygon in polygons {
        shell_of.extend(std::iter::repeat_n(shell_of.len() as u32, 1 + polygon.interiors().len()));
    }
    let mut edges = Edges::new(polygons.iter().flat_map(rings).collect(), |edges| PAIRS + 16 * edges);
    let count = edges.rings.len() as u32;
    if edges.rings.iter().any(|ring| ring.0.len() < 4) || !(0..count).all(|ring| edges.is_clear(ring)) {
        return false;
    }
    if count == 1 {
        return true;
    }
    let mut nesting = Nesting::new(edges);
    (0..count).all(|ring| {
        nesting.around(ring).is_some_and(|around| {
            // Inside a polygon is inside an odd number of its rings.
            let shells: Vec<u32> = around.into_iter().map(|other| shell_of[other as usize]).collect();
            let inside = shells.chunk_by(u32::eq).filter(|run| run.len() % 2 == 1).map(|run| run[0]);
            inside.eq(Some(shell_of[ring as usize]).filter(|&shell| shell != ring))
        })
    })
}

/// Do so many edges come within `distance` of each other that an overlay of them would take too long?
pub(super) fn is_tangled(lines: Vec<&LineString>, distance: f64) -> bool {
    const CROSSINGS: usize = 400_000;
    let mut edges = Edges::new(lines.clone(), |edges| CROSSINGS + 16 * edges);
    let reach = Coord { x: distance, y: distance };
    !lines.into_iter().flat_map(LineString::lines).all(|line| {
        let rect = geo::Rect::new(line.start, line.end);
        edges.all_near(rect.min() - reach, rect.max() + reach, |_, _| true)
    })
}

//! A valid area that covers rings and lines, whatever their faults.
//!
//! `geo`'s overlay rounds to a grid, which could shave a zone. So what it makes is grown by a hair, which also
//! joins rings that only touch. Its work cannot be cancelled, so it gets no more than it does in a few seconds.

use super::degrees::cut;
use super::validity::{is_tangled, is_valid, rings};
use super::{Fault, Result, Vertices};
use crate::NEARLY_CLOSED;
use crate::doubt::Doubts;
use geo::buffer::{BufferStyle, LineCap, LineJoin};
use geo::orient::Direction;
use geo::{
    Area, BooleanOps, BoundingRect, Buffer, ConvexHull, Coord, CoordsIter, LineString, MapCoords, MultiPolygon, Orient,
    Polygon, Rect, unary_union,
};
use minstation_geometry::interrupt;
use rstar::RTree;

/// The most degrees of latitude in a metre, and 5% for drawing a circle with straight edges.
const METRE: f64 = 1.05 / 110_574.0;
/// A ring that is narrower than this is a line. It is two centimetres, in degrees.
const SLIVER: f64 = 2e-7;
/// The least that an area is grown by. It is a millimetre, in degrees.
const HAIR: f64 = 1e-8;
/// Sixteen cells of the overlay's grid, as a share of the extent of its input.
const GRID: f64 = 16.0 / (1 << 29) as f64;
/// The most radians in an edge of a rounded corner.
const ROUND: f64 = 0.5;
const MAX_VERTICES: usize = 500_000;

/// Is the ring a line or a point, to within a [`SLIVER`]?
pub(super) fn is_collapsed(ring: &LineString) -> bool {
    let from_start = |line: geo::Line| geo::Line::new(line.start - ring[0], line.end - ring[0]);
    let twice_area: f64 = ring.lines().map(|line| from_start(line).determinant()).sum();
    twice_area.abs() <= SLIVER * ring.lines().map(|line| line.dx().abs() + line.dy().abs()).sum::<f64>()
}

pub(super) fn cover(
    polygons: &[Polygon],
    lines: &[LineString],
    vertices: &mut Vertices,
    doubts: &mut Doubts,
) -> Result<MultiPolygon> {
    let all: Vec<&LineString> = polygons.iter().flat_map(rings).chain(lines).collect();
    let coords: LineString = all.iter().flat_map(|line| line.coords()).copied().collect();
    let extent = coords.bounding_rect().ok_or_else(Fault::missing)?;
    if extent.width() > 3.0 * 360.0 {
        return Err(Fault::Unreadable("it goes round the globe more than once".into()));
    }
    let mender = Mender { hair: HAIR.max(GRID * extent.width().max(extent.height())) };
    if coords.0.len() <= MAX_VERTICES
        && !is_tangled(all, mender.hair)
        && let Some(union) = mender.union(polygons, lines)
        && let Some(area) = mender.finished(&union, vertices)?
    {
        return Ok(area);
    }
    doubts.add("its outline is too large or too tangled to mend, so it covers its convex hull");
    let hull = mender.hull(&coords);
    mender.finished(&hull.into(), vertices)?.ok_or_else(|| Fault::Unreadable("it cannot be made valid".into()))
}

struct Mender {
    /// In degrees.
    hair: f64,
}

impl Mender {
    /// None if that is too much work.
    fn union(&self, polygons: &[Polygon], lines: &[LineString]) -> Option<MultiPolygon> {
        let mut parts = Vec::new();
        for polygon in polygons {
            interrupt::check();
            let shell = self.enclosed(polygon.exterior())?;
            let (mut holes, size) = (Vec::new(), shell.unsigned_area());
            for ring in polygon.interiors() {
                let hole = Polygon::new(ring.clone(), Vec::new());
                let is_simple = !is_collapsed(ring) && is_valid(std::slice::from_ref(&hole));
                // A ring that cannot be a hole, or that would leave next to nothing, is one more shell.
                if is_simple && hole.unsigned_area() < size * (1.0 - 1e-3) {
                    holes.push(hole);
                } else {
                    parts.push(self.enclosed(ring)?);
                }
            }
            // What a hole has outside its shell is covered, as is an island in a hole.
            if holes.is_empty() { parts.push(shell) } else { parts.extend(shell.xor(&MultiPolygon(holes))) }
        }
        for line in lines {
            interrupt::check();
            parts.push(self.widened(line)?);
        }
        let gaps = gaps(lines);
        if lines.len() > 1 || !gaps.is_empty() {
            // Lines that close a ring between them draw an area.
            let drawn = parts[parts.len() - lines.len()..].iter().cloned().map(Some);
            let joined = united(drawn.chain(gaps.iter().map(|gap| self.widened(gap))).collect::<Option<_>>()?);
            let rings = joined.into_iter().filter(|polygon| !polygon.interiors().is_empty());
            parts.extend(rings.map(|polygon| Polygon::new(polygon.into_inner().0, Vec::new())));
        }
        Some(united(parts))
    }

    /// All that a ring encloses, whichever way it winds. The hair round it keeps a spike through the overlay.
    fn enclosed(&self, ring: &LineString) -> Option<Polygon> {
        let length = |area: &Polygon| area.exterior().lines().map(|line| line.dx().hypot(line.dy())).sum::<f64>();
        let is_wide = |area: &Polygon| area.unsigned_area() > (SLIVER + 2.0 * self.hair) * length(area);
        outer(ring, self.hair).filter(is_wide).or_else(|| self.widened(ring))
    }

    /// All within a metre of a line, and what it encloses.
    fn widened(&self, line: &LineString) -> Option<Polygon> {
        let (squeeze, distance) = (squeeze(line), METRE.max(self.hair));
        let flat = line.map_coords(|coord| Coord { x: coord.x * squeeze, ..coord });
        if flat.bounding_rect().is_some_and(|rect| rect.width().max(rect.height()) < distance) {
            return Some(self.hull(line));
        }
        if is_tangled(vec![&flat], 2.0 * distance) {
            return None;
        }
        Some(outer(&flat, distance)?.map_coords(|coord| Coord { x: coord.x / squeeze, ..coord }))
    }

    /// The convex hull of all within a metre of some points.
    fn hull(&self, points: &LineString) -> Polygon {
        const CORNERS: u8 = 16;
        let (squeeze, distance) = (squeeze(points), METRE.max(self.hair));
        let around = |point: Coord| {
            let turns =
                (0..CORNERS).map(|corner| (std::f64::consts::TAU * f64::from(corner) / f64::from(CORNERS)).sin_cos());
            turns.map(move |(sin, cos)| point + Coord { x: cos / squeeze, y: sin } * distance)
        };
        let corners = if points.0.len() > 3 { points.convex_hull().into_inner().0 } else { points.clone() };
        // The box round a hull of very many corners serves as well, and takes no more memory.
        let corners = match corners.bounding_rect().filter(|_| corners.0.len() > MAX_VERTICES / 16) {
            Some(rect) => rect.to_polygon().into_inner().0,
            None => corners,
        };
        corners.into_iter().flat_map(around).collect::<LineString>().convex_hull()
    }

    /// Grown by a hair, split at the antimeridian, and cut. None if rounding leaves it invalid at each try.
    fn finished(&self, area: &MultiPolygon, vertices: &mut Vertices) -> Result<Option<MultiPolygon>> {
        for hairs in [1.0, 1.7, 2.9] {
            interrupt::check();
            let grown = area.buffer_with_style(style(hairs * self.hair));
            interrupt::check();
            let mapped = self.on_the_map(grown.into_iter().map(|polygon| self.thinned(polygon)).collect());
            vertices.take(mapped.coords_count().saturating_sub(area.coords_count()))?;
            let mut finer = |polygon: Polygon| {
                let (shell, holes) = polygon.into_inner();
                let holes = holes.into_iter().map(|hole| cut(hole.0, vertices)).collect::<Result<_>>()?;
                Ok(Polygon::new(cut(shell.0, vertices)?, holes))
            };
            let polygons = mapped.into_iter().map(&mut finer).collect::<Result<Vec<_>>>()?;
            if !polygons.is_empty() && is_valid(&polygons) {
                return Ok(Some(MultiPolygon(polygons)));
            }
        }
        Ok(None)
    }

    /// Growing makes several vertices of each corner. Those within half a hair of the one before add nothing.
    fn thinned(&self, polygon: Polygon) -> Polygon {
        let thin = |mut ring: LineString| {
            ring.0.pop();
            ring.0.dedup_by(|next, kept| (next.x - kept.x).hypot(next.y - kept.y) < 0.5 * self.hair);
            ring
        };
        let (shell, holes) = polygon.into_inner();
        Polygon::new(thin(shell), holes.into_iter().map(thin).filter(|hole| hole.0.len() >= 3).collect())
    }

    /// What lies past the antimeridian moves to the other side, and what lies past a pole is left off.
    fn on_the_map(&self, area: MultiPolygon) -> MultiPolygon {
        let world = Rect::new((-180.0, -90.0), (180.0, 90.0));
        let Some(extent) = area.bounding_rect().filter(|extent| !geo::Contains::contains(&world, extent)) else {
            return area;
        };
        let turn = |x: f64| ((x + 180.0) / 360.0).floor() as i32;
        let turns = turn(extent.min().x)..=turn(extent.max().x);
        let moved =
            |area: &MultiPolygon, turn: i32| area.map_coords(|at| Coord { x: at.x - 360.0 * f64::from(turn), ..at });
        let (inside, hair): (MultiPolygon, _) = if extent.width() < 180.0 {
            // Each side is cut out by itself, which keeps the overlay's grid fine.
            let side = |turn| {
                let copy = moved(&area, turn);
                let (min, max) = copy.bounding_rect().map(|rect| (rect.min(), rect.max())).unwrap_or_default();
                let west_south = ((min.x - self.hair).max(-180.0), (min.y - self.hair).max(-90.0));
                let east_north = ((max.x + self.hair).min(180.0), (max.y + self.hair).min(90.0));
                copy.intersection(&Rect::new(west_south, east_north).to_polygon())
            };
            (turns.flat_map(side).collect(), self.hair)
        } else {
            // The copies may overlap. They span the world, so the grid is coarser now, and they grow by as much.
            let hair = self.hair.max(GRID * (extent.width() + 360.0) / 4.0);
            let grown = turns.flat_map(|turn| moved(&area, turn)).flat_map(|copy| copy.buffer_with_style(style(hair)));
            (united(grown.collect()).intersection(&world.to_polygon()), hair)
        };
        let polygon = |polygon: &Polygon| {
            let holes = polygon.interiors().iter().filter_map(|hole| snapped(hole, hair / 2.0)).collect();
            Some(Polygon::new(snapped(polygon.exterior(), hair / 2.0)?, holes))
        };
        inside.iter().filter_map(polygon).collect()
    }
}

/// With the vertices that lie within `rounding` of the map's edge moved onto it. None if that leaves no ring.
fn snapped(ring: &LineString, rounding: f64) -> Option<LineString> {
    let snap = |value: f64, edge: f64| if value.abs() > edge - rounding { edge.copysign(value) } else { value };
    let mut open: Vec<Coord> = ring.coords().map(|at| Coord { x: snap(at.x, 180.0), y: snap(at.y, 90.0) }).collect();
    open.dedup();
    open.pop();
    // Along the edge the ring may now run to and fro, so only the ends of each such run are kept.
    let is_corner = |&index: &usize| {
        let [before, at, after] = [open.len() - 1, 0, 1].map(|step| open[(index + step) % open.len()]);
        let is_along_meridian = at.x.abs() == 180.0 && before.x == at.x && after.x == at.x;
        !(is_along_meridian || (at.y.abs() == 90.0 && before.y == at.y && after.y == at.y))
    };
    let corners: LineString = (0..open.len()).filter(is_corner).map(|index| open[index]).collect();
    (corners.0.len() >= 3).then_some(corners)
}

/// How much shorter a degree of longitude is than one of latitude, where the line is nearest to a pole.
fn squeeze(line: &LineString) -> f64 {
    line.coords().map(|coord| coord.y.abs()).fold(0.0, f64::max).to_radians().cos().max(1e-3)
}

/// A line from each end of a line to the nearest other end, where those are [nearly closed](NEARLY_CLOSED).
fn gaps(lines: &[LineString]) -> Vec<LineString> {
    let length: f64 = lines.iter().flat_map(LineString::lines).map(|edge| edge.dx().hypot(edge.dy())).sum();
    let open = lines.iter().filter(|line| !line.is_closed());
    let ends: Vec<[f64; 2]> = open.flat_map(|line| [line[0].into(), line[line.0.len() - 1].into()]).collect();
    let index = RTree::bulk_load(ends.clone());
    let gap = |end: [f64; 2]| {
        interrupt::check();
        // The nearest is the end itself.
        let (&other, squared) = index.nearest_neighbor_iter_with_distance_2(end).nth(1)?;
        (squared > 0.0 && squared.sqrt() <= NEARLY_CLOSED * length).then(|| LineString::from(vec![end, other]))
    };
    ends.into_iter().filter_map(gap).collect()
}

fn style(distance: f64) -> BufferStyle<f64> {
    BufferStyle::new(distance).line_join(LineJoin::Round(ROUND)).line_cap(LineCap::Round(ROUND))
}

/// The outer ring of all within `distance` of a line.
fn outer(line: &LineString, distance: f64) -> Option<Polygon> {
    let [polygon] = <[Polygon; 1]>::try_from(line.buffer_with_style(style(distance)).0).ok()?;
    Some(Polygon::new(polygon.into_inner().0, Vec::new()))
}

fn united(parts: Vec<Polygon>) -> MultiPolygon {
    let parts = MultiPolygon(parts).orient(Direction::Default);
    if parts.0.len() == 1 { parts } else { unary_union(&parts) }
}

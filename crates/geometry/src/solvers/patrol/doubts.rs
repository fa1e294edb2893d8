//! Notices about a coast that can be planned, but is probably not the one that was meant.

use super::Settings;
use super::lines::Rings;
use crate::error::Result;
use crate::line::{Curve, moved_left};
use crate::metric::{Bounds, Metric, Point};
use crate::shore::Shore;
use crate::shore::position::Position;
use crate::shore::sites::ShoreIndex;
use crate::solvers::Solver;
use crate::water::{Hazards, Layer};
use crate::{Coord, Figure, Notice, interrupt};

/// A clip runs along at least this share of one side of the box,
const CLIP_SHARE: f64 = 0.1;
/// and is this many times as long as the usual edge of the real shore,
const CLIP_IN_EDGES: f64 = 20.0;
/// which has at least this many slanting edges. A harbour wall, or a shape that was typed in, has fewer.
const LEAST_REAL_EDGES: usize = 30;
/// Things lie mostly in the water if more than this share of them does. Plots that were placed by another coastline
/// fall on both sides alike.
const MOSTLY: f64 = 2.0 / 3.0;
/// So many plots in the water may be on piers or platforms: beside an open line, and round islands, whose side is seldom wrong.
const MOST_PIERS: [usize; 2] = [1, 3];
/// The land is asked at this many places of the shore, from this share of the range out in the water.
const PROBES: usize = 64;
const PROBE_DISTANCE: f64 = 0.002;

/// The notice for a ring that a box has cut out of more land. `shores` are all of the coast.
pub(super) fn clipped<'a, M: Metric + 'a>(shores: impl Iterator<Item = Curve<'a, M>> + Clone) -> Option<Notice> {
    let whole = shores.clone().map(|shore| Bounds::of(&shore.ring.ring.coords)).reduce(Bounds::union)?;
    let rings = shores.filter(|shore| shore.side.is_none());
    rings.filter_map(|shore| clip_of(shore.ring, &whole)).next().map(Notice::LooksClipped)
}

/// The ends of the longest run of edges along one side of the box `whole`, if that looks like a clip.
fn clip_of<M: Metric>(shore: &Shore<M>, whole: &Bounds) -> Option<[Coord; 2]> {
    let (coords, size) = (&shore.ring.coords, whole.size());
    // A map of the world ends at the antimeridian and the poles, but its land does not.
    let turn = shore.metric.as_spheroid().map_or(f64::INFINITY, |spheroid| spheroid.turn());
    let is_near = |value: f64, side: f64| (value - side).abs() <= 1e-9 * (size.x + size.y);
    let side_of = |edge: &[Coord]| {
        let on_x = |x: f64| !is_near(x.abs(), 0.5 * turn) && edge.iter().all(|end| is_near(end.x, x));
        let on_y = |y: f64| !is_near(y.abs(), 0.25 * turn) && edge.iter().all(|end| is_near(end.y, y));
        [on_x(whole.min.x), on_x(whole.max.x), on_y(whole.min.y), on_y(whole.max.y)].iter().position(|&is_on| is_on)
    };
    let length = |[from, to]: [Coord; 2]| (to.x - from.x).hypot(to.y - from.y);
    let mut longest: Option<[Coord; 2]> = None;
    let mut run: Option<(usize, Coord)> = None;
    for (index, edge) in coords.windows(2).enumerate() {
        interrupt::poll(index);
        run = side_of(edge).map(|side| run.filter(|run| run.0 == side).unwrap_or((side, edge[0])));
        if let Some((side, start)) = run {
            let least = longest.map_or(0.0, length).max(CLIP_SHARE * if side < 2 { size.y } else { size.x });
            longest = Some([start, edge[1]]).filter(|&ends| length(ends) > least).or(longest);
        }
    }
    let longest = longest?;
    let slanting = coords.windows(2).filter(|edge| edge[0].x != edge[1].x && edge[0].y != edge[1].y);
    let mut real = interrupt::collect(slanting.map(|edge| length([edge[0], edge[1]])));
    let middle = Some(real.len() / 2).filter(|_| real.len() >= LEAST_REAL_EDGES)?;
    let usual = *real.select_nth_unstable_by(middle, f64::total_cmp).1;
    (length(longest) >= CLIP_IN_EDGES * usual).then_some(longest)
}

/// The notice for `plots` that lie mostly in the water. Only those within `reach` of the shore count.
/// The docks of a fenced site do stand inside it, so a lake gets none.
pub(super) fn plots_in_water<M: Metric>(
    shores: &Rings<M>,
    index: &ShoreIndex<M>,
    plots: impl Iterator<Item = Coord>,
    reach: f64,
) -> Option<Notice> {
    let curves: Vec<Curve<M>> = shores.curves().collect();
    if curves.iter().any(|curve| curve.ring.is_lake()) {
        return None;
    }
    // Round islands, which have no side to get wrong once there is an open line, plots say nothing about that line.
    let has_line = curves.iter().any(|curve| curve.side.is_some());
    let (mut wet, mut total) = (0, 0);
    for plot in plots {
        interrupt::check();
        let Some(foot) = index.snap(plot, reach) else { continue };
        let curve = curves[foot.island];
        let is_abeam = |at: &Position| curve.side.is_none_or(|side| side.first < *at && *at < side.last);
        let mut positions = foot.positions.iter().filter_map(|&at| curve.place(at)).filter(is_abeam).peekable();
        if positions.peek().is_some() && curve.side.is_some() == has_line {
            let point = index.metric.point(plot);
            total += 1;
            wet += usize::from(foot.distance > curve.ring.noise && positions.any(|at| faces(curve.ring, at, point)));
        }
    }
    let is_doubtful = wet > MOST_PIERS[usize::from(!has_line)] && wet as f64 > MOSTLY * total as f64;
    is_doubtful.then_some(Notice::PlotsInWater { wet, total })
}

/// Is `point` on the water side of its nearest position of a shore?
fn faces<M: Metric>(shore: &Shore<M>, position: Position, point: Point) -> bool {
    let [before, after] = [position.previous(), position].map(|side| shore.edge(side.edge()));
    let is_left = |[from, to]: [Point; 2], point: Point| shore.metric.side(from, to, point) > 0.0;
    match position.is_vertex() && is_left(before, after[1]) {
        true => is_left(before, point) && is_left(after, point),
        false => is_left(before, point) || is_left(after, point),
    }
}

impl<M: Metric> Solver<'_, M> {
    /// Gives notice if `land` lies in front of most of the shore. The `hazards` hold it, among other things.
    pub(super) fn note_land_in_water(
        &mut self,
        shores: &Rings<M>,
        (land, hazards): (&Figure, &Hazards),
        settings: &Settings,
    ) -> Result<()> {
        // A wrong side is that of the open lines, however much shore the islands beside them have.
        let has_line = shores.curves().any(|curve| curve.side.is_some());
        let curves = shores.curves().filter(|curve| curve.side.is_some() == has_line);
        let probes = probes(&curves.collect::<Vec<_>>(), PROBE_DISTANCE * settings.range);
        let is_mostly = |holds: &dyn Fn(Point) -> bool| {
            probes.iter().filter(|&&probe| holds(probe)).count() as f64 > MOSTLY * probes.len() as f64
        };
        // A layer of land is slow to index, so that is done again only once something is known to be in the way.
        if is_mostly(&|probe| hazards.at(&self.metric, probe).is_ok_and(|cover| cover.obstacle)) {
            let land = Layer::near(&self.metric, land, &shores.rings, PROBE_DISTANCE * settings.range, self.limits)?;
            let is_doubtful = is_mostly(&|probe| land.holds(&self.metric, probe).unwrap_or(false));
            self.notices.extend(is_doubtful.then_some(Notice::LandInWater));
        }
        Ok(())
    }
}

/// Points in front of the shore, evenly spaced along all of it, and at most `distance` from it.
fn probes<M: Metric>(curves: &[Curve<M>], distance: f64) -> Vec<Point> {
    let length = |curve: &Curve<M>| curve.ring.length_of(curve.span());
    let step = curves.iter().map(length).sum::<f64>() / PROBES as f64;
    let mut probes = Vec::new();
    let mut along = 0.5 * step;
    for curve in curves.iter().filter(|_| step > 0.0) {
        let ring = curve.ring;
        while along < length(curve) {
            let position = ring.position_at(ring.length_to(curve.span().first) + along);
            let edge = ring.edge(position.edge());
            let probe = moved_left(&ring.metric, edge, ring.point(position), distance.min(0.1 * step));
            probes.extend((!ring.is_tie(position.edge())).then_some(probe));
            along += step;
        }
        along -= length(curve);
    }
    probes
}

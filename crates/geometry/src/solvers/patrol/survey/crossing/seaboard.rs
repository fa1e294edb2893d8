//! All shores and flight lines of a survey as one scene, which its tiles share.

use super::spacing::{anchored_places, places};
use crate::error::Result;
use crate::islands::Enclosures;
use crate::line::{Curve, PatrolLayers, Trace, Walls, hazards_and_walls};
use crate::metric::{Bounds, Metric, Piece, Point};
use crate::primitives::edge_tree::{EdgeTree, Run};
use crate::shore::position::Position;
use crate::solvers::patrol::Settings;
use crate::solvers::patrol::drawing::{DrawnRing, along_drawing};
use crate::solvers::patrol::lines::Lines;
use crate::solvers::patrol::scene::coord_of;
use crate::water::{Buoy, Hazards, Strand};
use crate::{Coord, Figure, Layers, Limits, SurveyedShore, interrupt};
use std::collections::BTreeMap;
use std::sync::OnceLock;

/// A flight is meant to bring the shore within this share of the sight. Marks stand for shore within the rest.
pub(super) const AIM: f64 = 0.96;
const MARK_TOLERANCE: f64 = 0.03;
/// Posts are a sight apart, doubled until the range, or twice the width of the coast, holds no more than this many.
const MOST_STRIDES: f64 = 256.0;
/// The wall that goes on past each tip of an open line is this share of the sight long.
const STUB: f64 = 1e-3;

/// What must be taken from the [`Lines`] before the islands go their own ways.
pub(in super::super) struct Drawn<M> {
    lines: Vec<DrawnRing>,
    pub hazards: Option<Hazards>,
    walls: Walls<M>,
    behind: Enclosures,
}

/// Some lines, indexed, each with the places that stand for it once they are asked for.
pub(super) struct Spaced<'a, M> {
    pub traces: Vec<Trace<'a, M>>,
    edges: EdgeTree,
    places: Vec<OnceLock<Vec<f64>>>,
    tolerance: f64,
    spacing: f64,
    /// Does a ring start at a place of its own choice? Where a flight line starts may depend on rounding.
    is_anchored: bool,
}

pub(in super::super) struct Seaboard<'a, M> {
    pub(super) metric: M,
    pub(super) settings: Settings,
    pub(super) sight: f64,
    /// The most length of flight line between two posts.
    pub(super) stride: f64,
    /// Their places are the marks.
    pub(super) shores: Spaced<'a, M>,
    /// The water side of each flight line. Their places are the posts.
    pub(super) lines: Spaced<'a, M>,
    /// The back of each open line.
    backs: Spaced<'a, M>,
    drawn: &'a Drawn<M>,
}

impl<M: Metric> Drawn<M> {
    pub fn new(
        metric: M,
        lines: &Lines<M>,
        (layers, land): (&Layers, Option<&Figure>),
        settings: &Settings,
        limits: &Limits,
    ) -> Result<Self> {
        let rings = &lines.flown().rings;
        let patrol_layers = PatrolLayers {
            obstacles: layers.obstacles.as_ref(),
            airspace: layers.airspace.as_ref(),
            land,
            margin: settings.margin,
            range: settings.longest_flight(),
            approach: Some(settings.usual_approach()).filter(|&length| length > 0.0),
        };
        let (hazards, walls) = hazards_and_walls(metric, patrol_layers, [&lines.shores.rings, rings], limits)?;
        // Among lakes, the hazards already tell the water from the land.
        let islands = if rings.iter().any(|line| line.is_lake()) { &[] } else { &rings[..] };
        let behind = Enclosures::new(&metric, islands.iter().map(|line| [&line.ring.points[..]]))?;
        Ok(Self { lines: lines.flown().curves().map(DrawnRing::of).collect(), hazards, walls, behind })
    }
}

impl<'a, M: Metric> Spaced<'a, M> {
    fn new(metric: M, lines: impl Iterator<Item = &'a [Coord]>, tolerance: f64, spacing: f64) -> Self {
        let traces: Vec<Trace<M>> = lines.map(|coords| Trace::new(metric, coords)).collect();
        let bounds = |run: &Run| metric.bounds(&traces[run.line].points[run.vertices()]);
        let edges = EdgeTree::new(traces.iter().map(|trace| trace.points.len() - 1), bounds);
        Self {
            places: traces.iter().map(|_| OnceLock::new()).collect(),
            traces,
            edges,
            tolerance,
            spacing,
            is_anchored: false,
        }
    }

    /// Lengths along a line, in order.
    pub fn places(&self, line: usize, limits: &Limits) -> Result<&[f64]> {
        let trace = &self.traces[line];
        limits
            .admit_vertices((trace.length() / self.spacing) as usize, "places along a shore that sorties cross to")?;
        let find = if self.is_anchored { anchored_places } else { places };
        Ok(self.places[line].get_or_init(|| find(trace, self.tolerance, self.spacing)))
    }

    /// The runs of edges that may meet `window`, in order and as long as can be.
    pub fn runs_in(&self, window: &Bounds) -> Vec<Run> {
        let mut runs = Vec::new();
        self.edges.meeting(window, |run| runs.push(run.clone()));
        interrupt::sort_by(&mut runs, |a, b| (a.line, a.edges.start).cmp(&(b.line, b.edges.start)));
        runs.dedup_by(|later, kept| {
            let joins = (later.line, later.edges.start) == (kept.line, kept.edges.end);
            kept.edges.end = if joins { later.edges.end } else { kept.edges.end };
            joins
        });
        runs
    }

    /// Does any edge near `window` pass `test`, which also gets its line and its number?
    pub fn any_edge(&self, window: &Bounds, mut test: impl FnMut(usize, usize, [Point; 2]) -> bool) -> bool {
        self.edges.any(window, |run| {
            let points = &self.traces[run.line].points;
            run.edges.clone().any(|edge| test(run.line, edge, [points[edge], points[edge + 1]]))
        })
    }
}

/// A point of a flight line that must be a vertex of the mesh.
#[derive(Clone, Copy)]
pub(in super::super) struct Pin {
    pub line: usize,
    /// The index of its edge in the [`DrawnRing`], plus the fraction of that edge.
    pub at: f64,
    pub coord: Coord,
}

impl Pin {
    /// `index` is that of the `line`.
    pub fn on<M: Metric>(line: Curve<M>, index: usize, position: Position) -> Self {
        Self { line: index, at: along_drawing(line, position), coord: coord_of(line, position) }
    }
}

impl<'a, M: Metric> Seaboard<'a, M> {
    pub fn new(metric: M, drawn: &'a Drawn<M>, shores: &'a [SurveyedShore], settings: Settings, sight: f64) -> Self {
        let corners = drawn.lines.iter().flat_map(|line| &line.coords).map(|&coord| metric.point(coord));
        let useful_range = settings.range.min(2.0 * Bounds::around(corners).size().norm());
        let stride = sight * (useful_range / (MOST_STRIDES * sight)).log2().ceil().max(0.0).exp2();
        let wet = drawn.lines.iter().map(|line| &line.coords[..=line.water_side.unwrap_or(line.coords.len() - 1)]);
        let backs = drawn.lines.iter().filter_map(|line| Some(&line.coords[line.water_side?..]));
        let spare_sight = AIM * sight - settings.usual_approach();
        Self {
            shores: Spaced::new(
                metric,
                shores.iter().map(|shore| &shore.coords[..]),
                MARK_TOLERANCE * sight,
                0.5 * stride,
            ),
            lines: Spaced { is_anchored: true, ..Spaced::new(metric, wet, 0.5 * spare_sight, stride) },
            backs: Spaced::new(metric, backs.filter(|back| back.len() > 1), 0.0, stride),
            metric,
            settings,
            sight,
            stride,
            drawn,
        }
    }

    /// Might a sortie from `site` see or meet any island or line but its `own`?
    pub fn has_company(&self, site: Point, own: usize) -> bool {
        let reach = 0.5 * self.settings.range + self.sight;
        self.lines.traces.len() > 1
            && self.lines.any_edge(&Bounds::at(site).grown(reach), |line, _, ends| {
                line != own && Piece::whole(ends).distance(&self.metric, site) <= reach
            })
    }

    pub(super) fn hazards(&self) -> Option<&Hazards> {
        self.drawn.hazards.as_ref()
    }

    pub(super) fn is_behind_a_line(&self, point: Point) -> bool {
        !self.drawn.behind.around(point).is_empty()
    }

    /// May a drone fly straight between its site and the flight line? It may cross only its `own` island.
    pub(super) fn lets_pass(&self, approach: [Point; 2], own: usize) -> Result<bool> {
        let metric = &self.metric;
        let crosses = self.shores.any_edge(&metric.bounds(&approach), |shore, _, ends| {
            shore != own
                && Piece::whole(approach).closest(metric, ends, [0.0, 1.0]).1 <= metric.touch(approach[0].norm())
        });
        Ok(!crosses && self.drawn.walls.lets_pass(approach)?)
    }

    /// About the width of all the coast.
    pub(super) fn size(&self) -> f64 {
        self.lines.edges.bounds().size().norm() + self.drawn.lines.len() as f64 * self.sight
    }

    /// The flight lines in `window`, with `pins` and the posts among their vertices, and how many tags they have.
    /// Each pin's tag is its index. The later tags are posts.
    pub(super) fn strands(&self, window: &Bounds, pins: &[Pin], limits: &Limits) -> Result<(Vec<Strand>, usize)> {
        let mut pinned: BTreeMap<(usize, usize), Vec<(f64, Buoy)>> = BTreeMap::new();
        for (tag, pin) in (0..).zip(pins) {
            let edge = (pin.at as usize).min(self.lines.traces[pin.line].points.len() - 2);
            let buoy = Buoy { coord: pin.coord, point: self.metric.point(pin.coord), tag: Some(tag) };
            pinned.entry((pin.line, edge)).or_default().push((pin.at - edge as f64, buoy));
        }
        let mut tags = pins.len();
        let mut strands = Vec::new();
        for run in self.lines.runs_in(window) {
            let trace = &self.lines.traces[run.line];
            let coords = &self.drawn.lines[run.line].coords;
            let posts = self.lines.places(run.line, limits)?;
            let mut posts = &posts[posts.partition_point(|&along| along < trace.along(run.edges.start, 0.0))..];
            let vertex = |index: usize| Buoy { coord: coords[index], point: trace.points[index], tag: None };
            let mut buoys = vec![vertex(run.edges.start)];
            for edge in run.edges {
                interrupt::poll(edge);
                let [from, to] = [edge, edge + 1].map(|end| trace.along(end, 0.0));
                let mut inner = pinned.remove(&(run.line, edge)).unwrap_or_default();
                for &along in posts.split_off(..posts.partition_point(|&along| along <= to)).unwrap_or_default() {
                    let buoy = if along == from || along == to {
                        vertex(edge + usize::from(along == to))
                    } else {
                        Buoy { coord: self.metric.coord(trace.point(along)), point: trace.point(along), tag: None }
                    };
                    inner.push((
                        if along == to { 1.0 } else { (along - from) / (to - from) },
                        Buoy { tag: Some(tags as u32), ..buoy },
                    ));
                    tags += 1;
                }
                inner.sort_by(|a, b| a.0.total_cmp(&b.0));
                buoys.extend(inner.into_iter().map(|(_, buoy)| buoy).chain([vertex(edge + 1)]));
            }
            strands.push(Strand { buoys, is_wet: true });
        }
        for run in self.backs.runs_in(window) {
            let points = &self.backs.traces[run.line].points;
            strands.push(self.dry(&points[run.vertices()]));
        }
        Ok((strands.into_iter().chain(self.stubs(window)).collect(), tags))
    }

    fn dry(&self, points: &[Point]) -> Strand {
        let buoy = |&point: &Point| Buoy { coord: self.metric.coord(point), point, tag: None };
        Strand { buoys: points.iter().map(buoy).collect(), is_wet: false }
    }

    /// Without a standoff, the tip of an open line would see the land behind it. A short dry wall straight on hides that.
    fn stubs(&self, window: &Bounds) -> Vec<Strand> {
        let length = STUB * self.sight;
        let mut stubs = Vec::new();
        for Trace { points, .. } in self.backs.traces.iter().filter(|_| self.settings.standoff == 0.0) {
            let last = points.len() - 1;
            for [inner, tip] in [[points[1], points[0]], [points[last - 1], points[last]]] {
                if inner != tip && Bounds::at(tip).meets(window) && (points[0] - points[last]).norm() > 2.0 * length {
                    stubs.push(self.dry(&[tip, self.metric.ground(tip + (tip - inner).unit() * length), tip]));
                }
            }
        }
        stubs
    }
}

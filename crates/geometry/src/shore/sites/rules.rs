//! The user's rules, brought down to sites and required positions on each shore.

use super::areas::{Area, Rim};
use super::{ShoreIndex, Sites, Snapped, difference, whole_lap};
use crate::error::{Error, Number, Place, Result};
use crate::islands::Polyline;
use crate::metric::{Bounds, Metric};
use crate::notice::Notice;
use crate::primitives::edge_tree::EdgeTree;
use crate::shore::Shore;
use crate::shore::position::{Position, Span};
use crate::wording::Term;
use crate::{Figure, Length, interrupt};
use geo::Coord;

/// How far from the shore a point may lie, unless the call says otherwise.
const DEFAULT_SNAP: f64 = 100.0;

/// None is no rule.
#[derive(Clone, Debug, Default)]
pub struct Rules {
    /// Points that are stations, whatever the other rules say.
    pub required: Option<Figure>,
    /// Stations stand only in these areas, within `snap` of these lines, or at these points.
    pub allowed: Option<Figure>,
    /// No station stands in these areas.
    pub forbidden: Option<Figure>,
    pub snap: Option<Length>,
    /// On a spheroid: are the areas' edges arcs, or straight in longitude and latitude?
    pub has_arcs: bool,
}

/// The rules on one island.
pub(crate) struct ShoreRules {
    pub sites: Sites,
    /// Each required station's positions, of which the plan must use one.
    pub required: Vec<Vec<Position>>,
    /// Positions whose coordinates the user gave, sorted.
    pub given: Vec<(Position, Coord)>,
}

impl ShoreRules {
    /// No rules. A station at one of `points` keeps its coordinates.
    pub fn anywhere(points: &[Snapped]) -> Self {
        let mut rules = Self { sites: Sites::All, required: Vec::new(), given: Vec::new() };
        rules.keep_coords_of(points);
        rules
    }

    /// Sites in `spans`, or anywhere if None, and at every one of the `required` stations.
    pub fn new<M: Metric>(
        shore: &Shore<M>,
        spans: Option<Vec<Span>>,
        required: Vec<Snapped>,
        given: Vec<(Position, Coord)>,
    ) -> Self {
        let mut rules = Self { given, ..Self::anywhere(&[]) };
        rules.keep_coords_of(&required);
        rules.required = required.into_iter().map(|station| station.positions).collect();
        interrupt::sort_by(&mut rules.required, Ord::cmp);
        // Points that snap to one place are one station, even if rounding parts them.
        rules.required.dedup_by(|a, b| shore.is_same_point(shore.point(a[0]), shore.point(b[0])));
        if let Some(mut spans) = spans {
            spans.extend(rules.required.iter().flatten().map(|&position| Span::at(position)));
            rules.sites = Sites::every_lap(spans, shore.lap());
        }
        rules
    }

    pub fn keep_coords_of(&mut self, points: &[Snapped]) {
        self.given.extend(points.iter().flat_map(Snapped::given_positions));
        interrupt::sort_by(&mut self.given, |a, b| a.0.cmp(&b.0));
        self.given.dedup_by_key(|entry| entry.0);
    }
}

impl Snapped {
    pub fn given_positions(&self) -> impl Iterator<Item = (Position, Coord)> {
        self.positions
            .iter()
            .filter(|position| !position.is_vertex())
            .filter_map(|&position| Some((position, self.given?)))
    }
}

impl Rules {
    pub(crate) fn figures(&self) -> impl Iterator<Item = (&'static str, &Figure)> {
        let named = [("required", &self.required), ("allowed", &self.allowed), ("forbidden", &self.forbidden)];
        named.into_iter().filter_map(|(name, figure)| Some((name, figure.as_ref()?)))
    }

    pub(crate) fn snap_distance(&self) -> f64 {
        self.snap.map_or(DEFAULT_SNAP, Length::get)
    }

    /// The rules on each island of the index, and the number of allowed points that lie beyond `snap`.
    pub(crate) fn apply<M: Metric>(
        &self,
        index: &ShoreIndex<M>,
        notices: &mut Vec<Notice>,
    ) -> Result<(Vec<ShoreRules>, usize)> {
        let mut required = match &self.required {
            Some(points) => snap_stations(index, points, "required", self.snap_distance())?,
            None => per_island(index),
        };
        let (mut given, mut skipped) = (per_island(index), 0);
        notices.extend(self.jumping_edge(&index.metric).map(Notice::JumpingEdge));
        let mut spans = self
            .allowed
            .as_ref()
            .map(|allowed| self.allowed_spans(index, allowed, &mut given, &mut skipped))
            .transpose()?;
        if let Some(forbidden) = &self.forbidden {
            let holes = self.forbidden_spans(index, forbidden, notices)?;
            let whole = || index.shores.iter().map(|shore| vec![whole_lap(shore)]).collect();
            spans = Some(
                spans
                    .unwrap_or_else(whole)
                    .into_iter()
                    .zip(holes)
                    .map(|(spans, holes)| difference(spans, holes))
                    .collect(),
            );
        }
        let rules = |island: usize| {
            let spans = spans.as_mut().map(|spans| std::mem::take(&mut spans[island]));
            ShoreRules::new(
                &index.shores[island],
                spans,
                std::mem::take(&mut required[island]),
                std::mem::take(&mut given[island]),
            )
        };
        Ok(((0..index.shores.len()).map(rules).collect(), skipped))
    }

    /// For each of `points`, whether it lies in a forbidden area.
    pub(crate) fn forbids<M: Metric>(&self, index: &ShoreIndex<M>, points: &[Coord]) -> Result<Vec<bool>> {
        let mut is_forbidden = vec![false; points.len()];
        if let Some(forbidden) = self.forbidden.as_ref().filter(|_| !points.is_empty()) {
            let tree = EdgeTree::new(points.iter().map(|_| 1), |run| Bounds::at(index.metric.point(points[run.line])));
            for rings in forbidden.polygons() {
                interrupt::check();
                let area = Area::new(index, rings, self.has_arcs)?;
                tree.meeting(&area.cover, |run| is_forbidden[run.line] |= area.holds_coord(points[run.line]));
            }
        }
        Ok(is_forbidden)
    }

    /// The start of an area's edge that was probably meant to cross the antimeridian, but as a
    /// `geometry` runs the long way round.
    fn jumping_edge(&self, metric: &impl Metric) -> Option<Coord> {
        let turn = metric.as_spheroid().filter(|_| !self.has_arcs)?.turn();
        let rings = [&self.allowed, &self.forbidden].into_iter().flatten().flat_map(Figure::polygons).flatten();
        let jumps = |edge: &&[Coord]| {
            let span = (edge[1].x - edge[0].x).abs() / turn;
            span > 0.5 && (span - 1.0).abs() > 1e-12
        };
        rings.flat_map(|ring| ring.coords.windows(2)).find(jumps).map(|edge| edge[0])
    }

    fn allowed_spans<M: Metric>(
        &self,
        index: &ShoreIndex<M>,
        allowed: &Figure,
        given: &mut [Vec<(Position, Coord)>],
        skipped: &mut usize,
    ) -> Result<Vec<Vec<Span>>> {
        let mut spans = self.area_spans(index, allowed, Rim::Inside)?;
        for &point in &allowed.points {
            let Some(point) = index.snap(point, self.snap_distance()) else {
                *skipped += 1;
                continue;
            };
            spans[point.island].extend(point.positions.iter().map(|&position| Span::at(position)));
            given[point.island].extend(point.given_positions());
        }
        let mut count = spans.iter().map(Vec::len).sum();
        for line in allowed.lines() {
            for edge in Polyline::new(&index.metric, line.coords.clone(), 0)?.points.windows(2) {
                index.spans_near([edge[0], edge[1]], self.snap_distance(), |island, span| {
                    push_counted(&mut spans[island], span, &mut count)
                });
                admit_spans(&index.limits, count)?;
            }
        }
        Ok(spans)
    }

    fn forbidden_spans<M: Metric>(
        &self,
        index: &ShoreIndex<M>,
        forbidden: &Figure,
        notices: &mut Vec<Notice>,
    ) -> Result<Vec<Vec<Span>>> {
        if let Some(&stray) = forbidden.points.first().or(forbidden.lines().next().map(|line| &line.coords[0])) {
            if forbidden.polygons().next().is_none() {
                return Err(Error::invalid(
                    format!("`forbidden` takes areas, but has only points or lines, as at {}", Place(stray)),
                    Term::WidenThem,
                ));
            }
            notices.push(Notice::ForbiddenNotArea);
        }
        self.area_spans(index, forbidden, Rim::Outside)
    }

    fn area_spans<M: Metric>(&self, index: &ShoreIndex<M>, figure: &Figure, rim: Rim) -> Result<Vec<Vec<Span>>> {
        let (mut spans, mut count) = (per_island(index), 0);
        for rings in figure.polygons() {
            Area::new(index, rings, self.has_arcs)?
                .spans(rim, |island, span| push_counted(&mut spans[island], span, &mut count));
            admit_spans(&index.limits, count)?;
        }
        Ok(spans)
    }
}

fn push_counted(spans: &mut Vec<Span>, span: Span, count: &mut usize) {
    let before = spans.len();
    super::push_span(spans, span);
    // The list shrinks when its spans are merged.
    *count = *count + spans.len() - before;
}

/// Each of many thin areas or lines may cross a ragged shore many times. A span has two ends.
fn admit_spans(limits: &crate::Limits, count: usize) -> Result<()> {
    limits.admit_vertices(2 * count, "crossings of the shore by the rules")
}

fn per_island<M, T>(index: &ShoreIndex<M>) -> Vec<Vec<T>> {
    index.shores.iter().map(|_| Vec::new()).collect()
}

/// Moves points that must be stations to the nearest shore, and sorts them by island.
pub(crate) fn snap_stations<M: Metric>(
    index: &ShoreIndex<M>,
    points: &Figure,
    name: &str,
    snap: f64,
) -> Result<Vec<Vec<Snapped>>> {
    let mut stations = per_island(index);
    snap_all(index, points, name, snap)?.into_iter().for_each(|(_, station)| stations[station.island].push(station));
    Ok(stations)
}

/// Each point with its nearest shore, which must be within `snap`.
pub(crate) fn snap_all<M: Metric>(
    index: &ShoreIndex<M>,
    points: &Figure,
    name: &str,
    snap: f64,
) -> Result<Vec<(Coord, Snapped)>> {
    if let Some(stroke) = points.strokes.first() {
        return Err(Error::invalid(
            format!("`{name}` takes points, but has a line or an area at {}", Place(stroke.coords[0])),
            Term::ReduceToPoints,
        ));
    }
    let mut stations = Vec::with_capacity(points.points.len());
    for &point in &points.points {
        let Some(station) = index.snap(point, f64::INFINITY) else { continue };
        if station.distance > snap {
            return Err(Error::invalid(
                format!(
                    "{} in `{name}` is {} from the shore, and `snap` is {}",
                    Place(point),
                    Number(station.distance),
                    Number(snap)
                ),
                Term::MoveToShore,
            ));
        }
        stations.push((point, station));
    }
    Ok(stations)
}

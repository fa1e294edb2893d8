//! Flights among obstacles: Dijkstra's search over the vertices of the open water.
//!
//! A *root* is where a straight flight starts: a piece of source edge, or a vertex. It looks
//! through the triangles, and offers a label to each vertex and a landing to each piece of shore
//! that it sees. A settled vertex becomes a root toward the shadow that its own wall casts.
//! Labels are kept apart by lap, or a flight round the back of the island would look like progress.

mod chain;
mod dead_ends;
mod guide;
mod labels;
mod look;
mod ripple;
mod sources;
mod targets;
mod window;

pub(crate) use ripple::Ripple;

use super::landing::farthest_site;
use super::{Flight, Goal, Hop, Query};
use crate::interrupt;
use crate::metric::{Metric, Piece, Point};
use crate::shore::Shore;
use crate::shore::position::{Position, Span};
use crate::shore::sites::Sites;
use crate::water::mesh::{Mesh, NONE};
use dead_ends::{DeadEnds, Wanted};
use geo::Coord;
use guide::{Course, Guide};
use labels::{Label, Labels};
use targets::Ball;
use window::Window;

/// Flights whose lengths differ by less than this share of them are equally short.
const EQUAL: f64 = 1e-11;

#[derive(Clone, Copy)]
struct Root {
    piece: Piece,
    /// The length of the flight up to here.
    distance: f64,
    /// The label of a vertex, or NONE for a source.
    label: u32,
    /// On the chart: the ends of the wall that a source is on, or the vertex twice.
    ends: [Coord; 2],
    /// For a source: that wall's shore, and the part of it that the piece is.
    wall: Span,
    sources: Span,
}

/// A flight that was found, and the label of its last turn.
#[derive(Clone, Copy)]
pub(super) struct Arrival {
    pub flight: Flight,
    label: u32,
}

/// Part of an edge that flights reach in a straight line from their last turn.
#[derive(Clone, Copy)]
pub(super) struct Sighting {
    pub edge: i64,
    pub seen: Span,
    pub last_turn: Point,
    /// The length of the flight up to that turn.
    pub flown: f64,
}

pub(super) struct Wave<'a, M> {
    metric: &'a M,
    /// None for a [`Ripple`].
    shore: Option<&'a Shore<M>>,
    pub mesh: &'a Mesh,
    labels: Labels,
    /// Made for the first wave that goes far round the island.
    guide: Option<Guide>,
    /// Made once the waves have done as much work as that takes.
    dead_ends: Option<DeadEnds>,
    /// While this is Some, a wave fills it in place of landing, and stops at this count of steps.
    sightings: Option<(Vec<Sighting>, usize)>,
    windows: Vec<Window>,
    arrivals: Vec<Arrival>,
    /// Triangles visited so far.
    pub steps: usize,
}

/// One search. Its query narrows as flights are found, unless all of them are wanted.
struct Search<'w, 'a, 's, M> {
    wave: &'w mut Wave<'a, M>,
    query: Query<'s>,
    wants_all: bool,
    ball: Ball,
    /// Some if the guide is followed.
    course: Option<Course>,
    /// The sources and the targets.
    wanted: [Wanted; 2],
}

impl<'a, M: Metric> Wave<'a, M> {
    pub fn new(shore: &'a Shore<M>, mesh: &'a Mesh) -> Self {
        Self::over(&shore.metric, Some(shore), mesh)
    }

    fn over(metric: &'a M, shore: Option<&'a Shore<M>>, mesh: &'a Mesh) -> Self {
        let (labels, windows, arrivals) = (Labels::new(mesh.flat.len()), Vec::new(), Vec::new());
        Self { metric, shore, mesh, labels, guide: None, dead_ends: None, sightings: None, windows, arrivals, steps: 0 }
    }

    #[inline]
    fn shore(&self) -> &'a Shore<M> {
        self.shore.expect("only a wave with a shore starts or lands on one")
    }

    pub fn best(&mut self, query: Query) -> Option<Arrival> {
        self.spread(query, false);
        match query.goal {
            Goal::Farthest => self.arrivals.last().copied(),
            Goal::Shortest => self.arrivals.iter().copied().min_by(|a, b| a.flight.length.total_cmp(&b.flight.length)),
        }
    }

    /// The shortest flight to each target that is in range.
    pub fn each(&mut self, query: Query) -> Vec<Arrival> {
        // A single target needs no more than the best flight, and that search ends when it gets there.
        if query.targets.first == query.targets.last {
            return self.best(Query { goal: Goal::Shortest, ..query }).into_iter().collect();
        }
        self.spread(query, true);
        let mut arrivals = std::mem::take(&mut self.arrivals);
        interrupt::sort_by(&mut arrivals, |a, b| {
            a.flight.hop.target.cmp(&b.flight.hop.target).then(a.flight.length.total_cmp(&b.flight.length))
        });
        arrivals.dedup_by_key(|arrival| arrival.flight.hop.target);
        arrivals
    }

    /// All of `shore`, ahead or behind, that flights from `source` may reach within `range`.
    /// None if that takes more than `most_steps`.
    pub fn sightings(&mut self, source: Position, shore: Span, range: f64, most_steps: usize) -> Option<Vec<Sighting>> {
        self.sightings = Some((Vec::new(), self.steps + most_steps));
        self.spread(Query { targets: shore, ..Query::between(Span::at(source), range) }, true);
        self.sightings.take().filter(|(_, deadline)| self.steps <= *deadline).map(|(sightings, _)| sightings)
    }

    /// The vertices at which a flight of the last search turns, from the last one back.
    pub fn turns(&self, arrival: &Arrival) -> impl Iterator<Item = u32> {
        self.labels.chain(arrival.label).map(|label| label.vertex)
    }

    /// The positions, in their laps, of those turns that open shore goes on from.
    pub fn touches(&self, arrival: &Arrival) -> impl Iterator<Item = Position> {
        self.labels.chain(arrival.label).filter_map(|label| {
            let wall = self.mesh.shore.get(self.mesh.walls[label.vertex as usize].shore as usize)?;
            Some(wall.span.first + i64::from(label.lap - i32::from(wall.lap)) * self.shore().lap())
        })
    }

    /// Did the last search for the shortest flight find one as short as `best`, by another way?
    pub fn has_rival(&self, best: &Arrival) -> bool {
        let Hop { source, target, .. } = best.flight.hop;
        let heading = |arrival: &Arrival| {
            let origin = self
                .turns(arrival)
                .next()
                .map_or(self.shore().point(source), |vertex| self.mesh.points[vertex as usize]);
            let [from, to] = [origin, self.shore().point(target)].map(|point| self.shore().chart.flatten(point));
            to - from
        };
        let mut rivals = self.arrivals.iter().filter(|rival| rival.flight.length <= (1.0 + EQUAL) * best.flight.length);
        rivals.any(|rival| {
            labels::diverge(heading(rival), heading(best))
                || self.labels.chain(rival.label).any(|label| label.has_rival)
        })
    }

    fn spread(&mut self, query: Query, wants_all: bool) {
        self.labels.clear();
        self.arrivals.clear();
        let ball = if self.sightings.is_some() { Ball::EVERYWHERE } else { Ball::round(self.shore(), query.targets) };
        let is_guided =
            !wants_all && Guide::would_pay(self.shore(), Span::new(query.sources.first, query.targets.first));
        let course = is_guided.then(|| {
            let shore = self.shore();
            self.guide.get_or_insert_with(|| Guide::new(shore, self.mesh));
            Course::new(shore, query.targets, &ball)
        });
        if is_guided || self.steps > self.mesh.flat.len() {
            self.dead_ends.get_or_insert_with(|| DeadEnds::new(self.mesh));
        }
        let wanted = [query.sources, query.targets].map(|span| Wanted::new(span, self.shore().lap()));
        let deadline = self.sightings.as_ref().map_or(usize::MAX, |sightings| sightings.1);
        let mut search = Search { wave: self, query, wants_all, ball, course, wanted };
        search.leave_sources();
        while !search.query.targets.is_empty()
            && search.wave.steps <= deadline
            && let Some(label) = search.wave.labels.settle(search.query.range)
        {
            search.leave_vertex(label);
        }
    }
}

impl<M: Metric> Search<'_, '_, '_, M> {
    fn leave_vertex(&mut self, id: u32) {
        let (root, label) = (self.root_at(id), self.wave.labels[id]);
        self.look_into_shadows(&root, &label);
    }

    #[inline]
    fn count_step(&mut self) {
        self.wave.steps += 1;
        interrupt::poll(self.wave.steps);
    }

    /// Makes a root of a label, and lands on the shore beside its vertex.
    fn root_at(&mut self, id: u32) -> Root {
        interrupt::check();
        let (mesh, label) = (self.wave.mesh, self.wave.labels[id]);
        let (vertex, source) = (label.vertex as usize, Span::at(label.source));
        let piece = Piece::at(mesh.points[vertex]);
        let root = Root {
            piece,
            distance: label.distance,
            label: id,
            ends: [mesh.flat[vertex]; 2],
            wall: source,
            sources: source,
        };
        let arriving = mesh.walls[vertex].arriving;
        let before = label.lap - i32::from(mesh.triangles.lap_steps[arriving as usize]);
        for (wall, lap) in [(mesh.walls[vertex].leaving, label.lap), (arriving, before)] {
            if let Some(span) = self.targets_on(wall, lap) {
                self.land(&root, span.first.edge(), span);
            }
        }
        root
    }

    /// The unrolled shore along a wall that starts in `lap`, if any of it is wanted.
    #[inline]
    fn targets_on(&self, wall: u32, lap: i32) -> Option<Span> {
        let mesh = self.wave.mesh;
        let wall = mesh.shore.get(mesh.walls[mesh.triangles.corners[wall as usize] as usize].shore as usize)?;
        let shift = i64::from(lap - i32::from(wall.lap)) * self.wave.shore().lap();
        let (span, targets) = (Span::new(wall.span.first + shift, wall.span.last + shift), self.query.targets);
        (span.first <= targets.last && targets.first <= span.last).then_some(span)
    }

    /// Lands on a part of `edge` that the root sees.
    fn land(&mut self, root: &Root, edge: i64, seen: Span) {
        let (shore, Query { targets, to, range, .. }) = (self.wave.shore(), self.query);
        let mut rest = Span::new(seen.first.max(targets.first), seen.last.min(targets.last));
        if let Some((sightings, _)) = &mut self.wave.sightings {
            let sighting = Sighting { edge, seen: rest, last_turn: root.piece.end(0), flown: root.distance };
            return sightings.extend((!rest.is_empty()).then_some(sighting));
        }
        while let Some(target) = landing(shore, root, range, edge, to, rest) {
            let point = shore.point(target);
            let (fraction, origin) = root.piece.nearest(&shore.metric, point);
            let length = root.distance + shore.metric.distance(origin, point);
            let flight = Flight { hop: Hop::new(root.source(fraction), target), length };
            self.wave.arrivals.push(Arrival { flight, label: root.label });
            rest.last = target.previous();
            match self.query.goal {
                _ if self.wants_all => continue,
                Goal::Farthest => self.query.targets.first = target.next(),
                Goal::Shortest => self.query.range = range.min((1.0 + EQUAL) * length),
            }
            break;
        }
    }

    /// Offers a label to a vertex that the root sees. Gives the share of the way along the root's
    /// wall, on the chart, at which the flight there starts.
    #[inline]
    fn reach(&mut self, root: &Root, vertex: u32, lap: i32, behind: u32) -> f64 {
        let (lean, label) = self.label(root, vertex, lap, behind);
        if let Some((label, ahead)) = label {
            self.wave.labels.offer(label, ahead);
        }
        lean
    }

    /// The share that [`Self::reach`] gives. If a flight through the vertex can be of use, also its
    /// label and the least that remains to be flown from there.
    #[inline]
    fn label(&self, root: &Root, vertex: u32, lap: i32, behind: u32) -> (f64, Option<(Label, f64)>) {
        let (metric, mesh) = (self.wave.metric, self.wave.mesh);
        let point = mesh.points[vertex as usize];
        let (fraction, origin) = root.piece.nearest(metric, point);
        let lean = if root.label == NONE { root.lean(self.wave.shore(), fraction) } else { 0.0 };
        if !mesh.is_waypoint(vertex) || self.wave.dead_ends.as_ref().is_some_and(|ends| ends.hides(vertex, self.wanted))
        {
            return (lean, None);
        }
        let guide = self.wave.guide.as_ref().zip(self.course);
        let round_hull = guide.map_or(0.0, |(guide, course)| guide.distance(self.wave.shore(), course, vertex, lap));
        let (left, ahead) = (self.query.range - root.distance, self.ball.distance(point).max(round_hull));
        let step = metric.distance_up_to(origin, point, left - ahead);
        let ([a, b], tip) = (root.ends, mesh.flat[vertex as usize]);
        let label = || Label {
            vertex,
            lap,
            distance: root.distance + step,
            parent: root.label,
            source: root.source(fraction),
            heading: (tip - a) - (b - a) * lean,
            doubt: look::doubt(tip - a, (b - a) * lean),
            behind,
            has_rival: false,
        };
        (lean, (step + ahead <= left).then(|| (label(), ahead)))
    }
}

fn landing<M: Metric>(
    shore: &Shore<M>,
    root: &Root,
    range: f64,
    edge: i64,
    sites: &Sites,
    span: Span,
) -> Option<Position> {
    if span.is_empty() || range < root.distance {
        return None;
    }
    farthest_site(shore, &root.piece, range - root.distance, edge, sites, span)
}

impl Root {
    /// Where the whole flight starts, if this root is left at `fraction` of its edge.
    #[inline]
    fn source(&self, fraction: f64) -> Position {
        if self.label != NONE {
            return self.sources.first;
        }
        Position::on(self.wall.first.edge(), fraction).clamp(self.sources.first, self.sources.last)
    }

    /// A fraction of a source's edge, as a share of its wall on the chart.
    fn lean<M: Metric>(&self, shore: &Shore<M>, fraction: f64) -> f64 {
        let edge = self.wall.first.edge();
        let [near, far] = shore.edge(edge).map(|end| shore.chart.depth(end));
        let on_chart = |fraction: f64| fraction * far / ((1.0 - fraction) * near + fraction * far);
        let [first, last] = [self.wall.first, self.wall.last].map(|end| on_chart(end.fraction_of(edge)));
        if first < last { ((on_chart(fraction) - first) / (last - first)).clamp(0.0, 1.0) } else { 0.0 }
    }
}

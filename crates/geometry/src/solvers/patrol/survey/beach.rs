//! One island's shore as a survey stores it: what a sortie watches of it, and why the rest is blind.
//!
//! Places are lengths along the shore. A sortie watches what it sees of the shore behind the line that it follows, and
//! on from each end for as long as all is in sight. Shore that it sees beyond a gap in its view is not counted here.
//!
//! ```text
//!   line           a ────────────▶ b
//!   shore    ···═══╪═══════════════╪════····══····
//!               ╰────── watched ───────╯     seen, but beyond a gap
//! ```

use crate::line::{Trace, parts_within};
use crate::metric::Metric;
use crate::shore::position::{Position, Span};
use crate::solvers::patrol::drawing::along_drawing;
use crate::solvers::patrol::owners::{Owner, owners};
use crate::solvers::patrol::scene::Scene;
use crate::solvers::patrol::setup::Ready;
use crate::solvers::patrol::strips::PROMISED;
use crate::solvers::patrol::view::{STRIDE, View};
use crate::{Coord, Reason, Run, Runs};
use std::collections::BTreeMap;

pub(super) struct Beach<'a, M> {
    scene: &'a Scene<'a, M>,
    trace: Trace<'a, M>,
    /// Its index among the survey's shores.
    pub index: usize,
    sight: f64,
    /// Why each run is blind if no site comes near it.
    uncovered: Vec<(Reason, Runs)>,
    /// The shore that a reach may hold. That in a deep bay which the standoff closes is seen only by chance.
    promised: Runs,
}

/// The shore that sorties pass, and that which they would get to but for some limit.
#[derive(Default)]
pub(super) struct Missed {
    pub passed: Vec<Run>,
    pub radio: Vec<Run>,
    pub response: Vec<Run>,
    /// Other islands' standoffs, or land, keep every flight out of sight of it.
    pub closed: Vec<Run>,
}

/// What the beaches of all islands say of their shore.
#[derive(Default)]
pub(super) struct Promises {
    /// The shore that a reach may hold.
    pub promised: Runs,
    /// The shore whose flight line no zone covers.
    pub open: Runs,
    /// The rest, by what covers it.
    covered: Vec<(Reason, Runs)>,
}

/// One beach's part of the [`Promises`].
pub(super) struct Promise {
    promised: Runs,
    uncovered: Vec<(Reason, Runs)>,
}

impl Missed {
    pub fn add(&mut self, other: Self) {
        self.passed.extend(other.passed);
        self.radio.extend(other.radio);
        self.response.extend(other.response);
        self.closed.extend(other.closed);
    }
}

impl Promises {
    pub fn new(all: &[Promise]) -> Self {
        let runs_of = |reason: Reason| -> Runs {
            let own = all.iter().flat_map(|promise| &promise.uncovered).filter(|entry| entry.0 == reason);
            own.flat_map(|entry| entry.1.iter()).collect()
        };
        Self {
            promised: all.iter().flat_map(|promise| promise.promised.iter()).collect(),
            open: runs_of(Reason::Range),
            covered: [Reason::Obstacle, Reason::Airspace].map(|reason| (reason, runs_of(reason))).into(),
        }
    }

    /// For all of the shore, why it is blind if no site reaches it, in the order of the reasons.
    pub fn causes(self, missed: Missed, has_standoff: bool) -> Vec<(Reason, Runs)> {
        let Missed { passed, radio, response, closed } = missed;
        let mut causes: BTreeMap<Reason, Runs> = self.covered.into_iter().collect();
        let mut open = self.open;
        for (reason, runs) in [
            (Reason::Standoff, Runs::from_iter(passed).without(&self.promised)),
            (if has_standoff { Reason::Standoff } else { Reason::Obstacle }, Runs::from_iter(closed)),
            (Reason::Response, Runs::from_iter(response)),
            (Reason::Radio, Runs::from_iter(radio)),
        ] {
            let known = causes.entry(reason).or_default();
            *known = known.union(&open.intersection(&runs));
            open = open.without(&runs);
        }
        causes.insert(Reason::Range, open);
        causes.into_iter().collect()
    }
}

impl<'a, M: Metric> Beach<'a, M> {
    /// `coords` are those of the shore's span.
    pub fn new(island: &Ready<'a, M>, coords: &'a [Coord], index: usize, sight: f64) -> Self {
        let scene = island.scene;
        let trace = Trace::new(*scene.metric(), coords);
        let mut beach = Self { scene, trace, index, sight, uncovered: Vec::new(), promised: Runs::default() };
        let spans = owners(scene, &island.basins, &[], &island.covered);
        let run = |span: Span| Run::on(index, [span.first, span.last].map(|end| beach.along(end)));
        let runs_of =
            |reason| spans.iter().filter(|span| span.1 == Owner::Nobody(reason)).map(|span| run(span.0)).collect();
        let uncovered = [Reason::Obstacle, Reason::Airspace, Reason::Range].map(|reason| (reason, runs_of(reason)));
        let mut promised: Runs = spans.iter().map(|span| run(span.0)).collect();
        if scene.has_standoff() {
            let on_line = scene.on_line();
            let usual = scene.settings.usual_approach();
            let too_far = |along: f64| {
                on_line.nearest_from(beach.trace.point(along), usual).distance - (PROMISED - STRIDE) * sight
            };
            let near = parts_within([0.0, beach.trace.length()], STRIDE * sight, too_far);
            promised = promised.intersection(&near.into_iter().map(|part| Run::on(index, part)).collect());
        }
        (beach.uncovered, beach.promised) = (uncovered.into(), promised);
        beach
    }

    /// The length up to a position of the shore's span.
    fn along(&self, position: Position) -> f64 {
        if position == self.scene.shore.span().last {
            return self.trace.length();
        }
        let along = along_drawing(self.scene.shore, position);
        self.trace.along(along as usize, along.fract())
    }

    fn is_ring(&self) -> bool {
        self.scene.shore.side.is_none()
    }

    /// The shore behind a span of the flight line. On a ring, its end may lie up to a lap beyond the ring's own.
    fn behind(&self, span: Span) -> [f64; 2] {
        let scene = self.scene;
        let line = scene.line.ring;
        let foot = |position: Position| match scene.has_standoff() {
            true => scene.on_shore().nearest_from(line.point(position), scene.settings.usual_approach()).position,
            false => position,
        };
        let [from, to] = [span.first, span.last].map(|end| self.along(foot(end)));
        let length = self.trace.length();
        // Ends that all but meet leave open whether all or nothing lies between them. The line tells.
        let is_long = line.length_of(span) > 0.5 * line.length();
        let is_close = (to - from).abs() <= scene.settings.usual_approach() + line.noise;
        let goes_round = self.is_ring() && if is_close { is_long } else { to < from };
        [from, if goes_round { to + length } else { to.max(from) }]
    }

    /// A window that may pass the ends of a ring, as runs.
    fn runs(&self, [from, to]: [f64; 2]) -> Runs {
        let length = self.trace.length();
        let laps = if self.is_ring() { -2..=1 } else { 0..=0 };
        let copy = |laps: i32| [from, to].map(|end| (end + f64::from(laps) * length).clamp(0.0, length));
        laps.map(|laps| Run::on(self.index, copy(laps))).collect()
    }

    /// The shore behind the line between two positions, in either order.
    pub fn between(&self, a: Position, b: Position) -> Runs {
        self.runs(self.behind(Span::new(a.min(b), a.max(b))))
    }

    /// What `path` watches as it follows the line between two positions, and beyond them for as long as all is in sight.
    pub fn watched(&self, path: &[Coord], a: Position, b: Position) -> Runs {
        let view = View::new(self.trace.metric, [path].into_iter(), self.sight);
        let length = self.trace.length();
        let [from, to] = self.behind(Span::new(a.min(b), a.max(b)));
        let point = |along: f64| {
            self.trace.point(if self.is_ring() && length > 0.0 { along.rem_euclid(length) } else { along })
        };
        let room = if self.is_ring() { [(length - (to - from)).max(0.0); 2] } else { [from, length - to] };
        let before = view.seen_for(room[0], |back| point(from - back));
        let after = view.seen_for(room[1], |on| point(to + on));
        let passed = self.runs([from, to]);
        let seen = passed.iter().flat_map(|run| view.seen(&self.trace, [run.from, run.to]));
        let seen: Runs = seen.map(|part| Run::on(self.index, part)).collect();
        seen.union(&self.runs([from - before, from])).union(&self.runs([to, to + after])).intersection(&self.promised)
    }

    /// Do these runs hold all that a reach may?
    pub fn is_all(&self, runs: &Runs) -> bool {
        self.promised.iter().all(|promised| runs.iter().any(|run| run.from <= promised.from && promised.to <= run.to))
    }

    pub fn into_promise(self) -> Promise {
        Promise { promised: self.promised, uncovered: self.uncovered }
    }
}

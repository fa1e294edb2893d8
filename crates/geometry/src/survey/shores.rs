//! What a choice asks of a survey's shores, long after the coast is gone: where runs and priorities lie, and what flights see.

use super::{Areas, Run, Runs, Survey};
use crate::error::{Error, Place, Result};
use crate::line::{LineIndex, Trace};
use crate::metric::{Metric, Plane};
use crate::shore::sites::ShoreIndex;
use crate::solvers::{View, blind_spot, watched_share};
use crate::{BlindSpot, Coord, Figure, Ground, Limits, Reason, Role, interrupt};
use std::cell::OnceCell;

/// Where on the shore one priority lies.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Priority {
    /// The shore in its areas.
    pub runs: Runs,
    /// The nearest shore to each of its points, as runs of no length.
    pub points: Vec<Run>,
    /// Its points that lie farther than the sight from the shore.
    pub skipped: Vec<Coord>,
}

/// What [`Survey::measure`] gives.
pub trait SurveyedShores {
    /// Each run as a line. Two that meet at the start of a ring are one.
    fn lines(&self, runs: &Runs) -> Vec<Vec<Coord>>;

    fn length_of(&self, path: &[Coord]) -> f64;

    /// The part of `runs` that lies within sight of `path`.
    fn seen(&self, path: &[Coord], runs: &Runs) -> Runs;

    /// `name` is that of the figure, for errors.
    fn locate(&self, figure: &Figure, name: &str, limits: &Limits) -> Result<Priority>;

    /// The shore that `paths` do not see, and the share that they do. `held` is known to be seen, and `on_offer` is
    /// what any site reaches.
    fn blind_spots(&self, paths: &[Vec<Coord>], held: &Runs, on_offer: &Runs) -> (Vec<BlindSpot>, Option<f64>);
}

struct Shores<'a, M> {
    survey: &'a Survey,
    metric: M,
    traces: Vec<Trace<'a, M>>,
    /// The shore without its ties: its runs, and a line for each.
    index: OnceCell<(Vec<Run>, LineIndex<M>)>,
}

impl Survey {
    /// Readies its shores for questions.
    pub fn measure(&self) -> Box<dyn SurveyedShores + '_> {
        fn boxed<'a, M: Metric + 'a>(survey: &'a Survey, metric: M) -> Box<dyn SurveyedShores + 'a> {
            let traces = survey.shores.iter().map(|shore| Trace::new(metric, &shore.coords)).collect();
            Box::new(Shores { survey, metric, traces, index: OnceCell::new() })
        }
        match self.ground {
            Ground::Plane => boxed(self, Plane),
            Ground::Spheroid(spheroid) => {
                boxed(self, spheroid.facing(self.shores.iter().flat_map(|shore| shore.coords.iter().copied())))
            }
        }
    }
}

impl<M: Metric> Shores<'_, M> {
    /// As [`SurveyedShores::lines`], each with the run that it starts with.
    fn placed_lines(&self, runs: &Runs) -> Vec<(Run, Vec<Coord>)> {
        let runs: Vec<Run> = runs.iter().collect();
        let mut lines = Vec::new();
        for runs in runs.chunk_by(|a, b| a.shore == b.shore) {
            interrupt::check();
            let trace = &self.traces[runs[0].shore];
            let mut own: Vec<_> = runs.iter().map(|&run| (run, trace.part([run.from, run.to]))).collect();
            if let [(first, start), .., (last, end)] = &mut own[..]
                && self.survey.shores[first.shore].is_ring
                && first.from == 0.0
                && last.to >= trace.length()
            {
                end.extend(&start[1..]);
                own.remove(0);
            }
            lines.extend(own);
        }
        lines
    }

    fn nearest_shore(&self, coord: Coord) -> Option<Run> {
        let (runs, index) = self.index.get_or_init(|| {
            let runs: Vec<Run> = self.survey.shore().iter().collect();
            let line = |run: &Run| self.traces[run.shore].part([run.from, run.to]);
            let points = |run: &Run| line(run).into_iter().map(|coord| self.metric.point(coord)).collect();
            let index = LineIndex::new(self.metric, runs.iter().map(points).collect());
            (runs, index)
        });
        let sight = self.survey.sight;
        let nearest = index.nearest(self.metric.point(coord), sight).filter(|nearest| nearest.distance <= sight)?;
        let run = runs[nearest.line];
        let trace = &self.traces[run.shore];
        let start = index.lines[nearest.line][nearest.edge];
        let before =
            if nearest.edge == 0 { run.from } else { trace.along(trace.edge_at(run.from) + nearest.edge, 0.0) };
        Some(Run::on(run.shore, [(before + self.metric.distance(start, nearest.point)).min(run.to); 2]))
    }
}

impl<M: Metric> SurveyedShores for Shores<'_, M> {
    fn lines(&self, runs: &Runs) -> Vec<Vec<Coord>> {
        self.placed_lines(runs).into_iter().map(|(_, line)| line).collect()
    }

    fn length_of(&self, path: &[Coord]) -> f64 {
        self.metric.length(path)
    }

    fn seen(&self, path: &[Coord], runs: &Runs) -> Runs {
        let view = View::new(self.metric, [path].into_iter(), self.survey.sight).finer();
        let parts = |run: Run| {
            view.seen(&self.traces[run.shore], [run.from, run.to]).into_iter().map(move |part| Run::on(run.shore, part))
        };
        runs.iter().flat_map(parts).collect()
    }

    fn locate(&self, figure: &Figure, name: &str, limits: &Limits) -> Result<Priority> {
        if figure.is_empty() {
            return Ok(Priority::default());
        }
        if figure.srid != self.survey.srid {
            return Err(Error::mixed_srids(name, figure.srid, self.survey.srid));
        }
        figure.coords().try_for_each(|coord| self.metric.check(coord))?;
        if let Some(line) = figure.strokes.iter().find(|stroke| stroke.role == Role::Line) {
            return Err(Error::invalid(
                format!("{name} must be areas or points, but has a line at {}", Place(line.coords[0])),
                "Buffer the line, so that it holds the shore that it stands for.",
            ));
        }
        let mut priority = Priority::default();
        for &coord in &figure.points {
            interrupt::check();
            match self.nearest_shore(coord) {
                Some(point) => priority.points.push(point),
                None => priority.skipped.push(coord),
            }
        }
        if !figure.strokes.is_empty() {
            let index = ShoreIndex::new(self.metric, *limits, &[], None);
            let areas = Areas::new(&index, figure, self.survey.has_arcs)?;
            let inside = |(shore, trace)| areas.parts_of(trace).into_iter().map(move |part| Run::on(shore, part));
            priority.runs = self.traces.iter().enumerate().flat_map(inside).collect();
        }
        Ok(priority)
    }

    fn blind_spots(&self, paths: &[Vec<Coord>], held: &Runs, on_offer: &Runs) -> (Vec<BlindSpot>, Option<f64>) {
        let view = View::new(self.metric, paths.iter().map(|path| &path[..]), self.survey.sight);
        let shore = self.survey.shore();
        let in_doubt = shore.without(held);
        let parts = |run: Run| {
            view.seen(&self.traces[run.shore], [run.from, run.to]).into_iter().map(move |part| Run::on(run.shore, part))
        };
        let blind = in_doubt.without(&in_doubt.iter().flat_map(parts).collect());
        let beyond_reach = blind.without(on_offer);
        let by_cause = self.survey.causes.iter().map(|(reason, runs)| (*reason, beyond_reach.intersection(runs)));
        let mut spots = Vec::new();
        for (reason, runs) in by_cause.chain([(Reason::Budget, blind.intersection(on_offer))]) {
            let lines = self.placed_lines(&runs).into_iter();
            spots.extend(lines.filter_map(|(run, line)| Some((run, blind_spot(&self.metric, line, reason)?))));
        }
        interrupt::sort_by(&mut spots, |a, b| a.0.shore.cmp(&b.0.shore).then(a.0.from.total_cmp(&b.0.from)));
        let spots: Vec<BlindSpot> = spots.into_iter().map(|(_, spot)| spot).collect();
        let watched = if paths.is_empty() { 0.0 } else { watched_share(&spots, shore.length()) };
        (spots, Some(watched).filter(|_| !self.traces.is_empty()))
    }
}

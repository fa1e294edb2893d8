//! From a survey to a plan: the best docks for a budget or a target, and the sorties that they fly.
//!
//! | step | gives |
//! |---|---|
//! | [`pieces`] | the shore cut wherever a reach or a priority ends |
//! | [`minstation_siting`] | the best sites, from the pieces' worth alone |
//! | [`overlaps`] | their sorties, cut short where another dock watches the same shore |
//!
//! Two docks watch 6 km of a line, and the one that would be best alone is not among them:
//!
//! ```
//! use minstation_geometry::*;
//! use minstation_operations::{ChoiceOptions, Chooser, Goal};
//!
//! let line = Stroke { role: Role::Line, coords: vec![(0.0, 0.0).into(), (6000.0, 0.0).into()] };
//! let request = Request::new(Figure { strokes: vec![line], ..Figure::default() }, Ground::Plane);
//! let mut options = SurveyOptions::new(Length::new("range", 3000.0)?, Length::new("sight", 100.0)?);
//! options.patrol.water = Some(Side::Left);
//! let plots = [(1, 3000.0), (2, 1500.0), (3, 4500.0)].map(|(subscript, x)| Plot::at(subscript, 0, (x, 0.0).into()));
//! let survey = request.survey(&options, Some(&plots), &mut Vec::new())?;
//!
//! let chooser = Chooser::new(&survey, &ChoiceOptions::default(), &Limits::DEFAULT, &mut Vec::new())?;
//! let choice = chooser.choose(Goal::Budget(2.0), &mut Vec::new())?;
//! assert_eq!((choice.docks.chosen, choice.score, choice.docks.patrol.plan.optimal), (vec![2, 3], 1.0, true));
//! # Ok::<(), Error>(())
//! ```

mod options;
mod overlaps;
mod pieces;

pub use minstation_siting::{CurvePoint, Goal};
pub use options::{ChoiceOptions, Weighted, goal};

use minstation_geometry::{
    Docks, Error, Leg, Limits, Notice, Part, PartKind, Patrol, Plan, Priority, Result, Runs, Survey, SurveyedShores,
    interrupt,
};
use minstation_siting::{Problem, Shore, Site};
use overlaps::without_overlaps;
use pieces::Pieces;

/// The best docks of a survey.
#[derive(Clone, Debug, PartialEq)]
pub struct Choice {
    /// Its plan has a part for each dock, with its sorties. `optimal` speaks of the choice among these reaches.
    pub docks: Docks,
    /// The share of the shore's worth that the chosen reaches hold.
    pub score: f64,
    /// Proved: no choice for this money scores more.
    pub bound: f64,
    /// For each dock, the score that is lost if it fails.
    pub alone: Vec<f64>,
}

/// A survey with its prices and priorities, which can be asked for one budget after another.
pub struct Chooser<'a> {
    survey: &'a Survey,
    shores: Box<dyn SurveyedShores + 'a>,
    problem: Problem,
    /// What any site reaches.
    on_offer: Runs,
}

impl<'a> Chooser<'a> {
    pub fn new(
        survey: &'a Survey,
        options: &ChoiceOptions,
        limits: &Limits,
        notices: &mut Vec<Notice>,
    ) -> Result<Self> {
        let costs = options.checked_costs(survey)?;
        let shores = survey.measure();
        let mut priorities: Vec<(Priority, f64)> = Vec::new();
        let mut ends = 0;
        for weighted in &options.priorities {
            let name = format!("`priorities`[{}]", weighted.subscript);
            let priority = shores.locate(&weighted.figure, &name, limits)?;
            ends += 2 * priority.runs.iter().count() + priority.points.len();
            limits.admit_vertices(ends, "places where a priority meets the shore")?;
            priorities.push((priority, weighted.checked_weight()?));
        }
        let mut skipped = priorities.iter().flat_map(|(priority, _)| &priority.skipped);
        notices.extend(skipped.next().map(|&first| Notice::PrioritiesSkipped { count: 1 + skipped.count(), first }));

        let reaches: Vec<Runs> = survey.reaches.iter().map(|reach| reach.runs()).collect();
        let areas = priorities.iter().flat_map(|(priority, _)| priority.runs.iter());
        let points = priorities.iter().flat_map(|(priority, _)| priority.points.iter().copied());
        let pieces = Pieces::new(&survey.shore(), reaches.iter().flat_map(Runs::iter).chain(areas), points);
        let worth = pieces.worth(options.checked_shore_weight()?, &priorities);
        if !worth.iter().sum::<f64>().is_finite() {
            return Err(Error::invalid(
                "the worth of the shore adds up to more than a number holds",
                "Scale the weights down.",
            ));
        }
        let shore = |(index, shore): (usize, &minstation_geometry::SurveyedShore)| Shore {
            pieces: pieces.on_shore(index),
            is_ring: shore.is_ring,
        };
        let problem = Problem {
            worth,
            shores: survey.shores.iter().enumerate().map(shore).collect(),
            sites: reaches.iter().zip(costs).map(|(runs, cost)| Site { cost, runs: pieces.held_by(runs) }).collect(),
        };
        Ok(Self { survey, shores, problem, on_offer: reaches.iter().flat_map(Runs::iter).collect() })
    }

    pub fn choose(&self, goal: Goal, notices: &mut Vec<Notice>) -> Result<Choice> {
        let choice = self.problem.choose(goal, &interrupt::check);
        if let (Goal::Target(target), true) = (goal, choice.misses_target) {
            notices.push(Notice::TargetMissed { target, best: choice.score });
        }
        if !choice.cost.is_finite() {
            return Err(Error::invalid(
                "the costs of the choice add up to more than a number holds",
                "Scale the costs down.",
            ));
        }
        let mut docks: Vec<(usize, f64)> = choice.chosen.iter().copied().zip(choice.alone).collect();
        docks.sort_by_key(|&(site, _)| site);
        let (sites, alone): (Vec<usize>, Vec<f64>) = docks.into_iter().unzip();
        let mut patrol = self.patrol_of(&sites);
        patrol.plan.optimal = choice.is_optimal;
        let chosen = sites.iter().map(|&site| self.survey.reaches[site].subscript).collect();
        Ok(Choice {
            docks: Docks { cost: choice.cost, chosen, patrol },
            score: choice.score,
            bound: choice.bound,
            alone,
        })
    }

    /// The best choices from one dock up to all that can be watched. Their sites index the survey's reaches.
    pub fn curve(&self, most_points: usize) -> Vec<CurvePoint> {
        self.problem.curve(most_points, &interrupt::check)
    }

    /// The sorties of these sites, and the shore that they leave.
    fn patrol_of(&self, sites: &[usize]) -> Patrol {
        let reaches: Vec<_> = sites.iter().map(|&site| &self.survey.reaches[site]).collect();
        let held: Runs =
            reaches.iter().flat_map(|reach| &reach.sorties).flat_map(|sortie| sortie.runs.iter()).collect();
        let rounds = without_overlaps(&reaches, &held, &*self.shores);
        let (blind_spots, watched) = self.shores.blind_spots(&rounds.concat(), &held, &self.on_offer);
        let mut plan = Plan { range: self.survey.range, lower_bound: sites.len().min(1), ..Plan::default() };
        for (part, paths) in (1..).zip(rounds) {
            plan.parts.push(Part { number: part, kind: PartKind::Sorties, stations: 1, has_far_flight: false });
            for (seq, path) in (1..).zip(paths) {
                plan.legs.push(Leg { part, seq, station: path[0], length: self.shores.length_of(&path), path });
            }
        }
        Patrol { plan, blind_spots, watched, lookouts: Vec::new() }
    }
}

//! Seeded property tests, which hold the solvers against a slow search that shares no code with
//! them. `MINSTATION_SEEDS=50` runs fifty times as many cases, and `MINSTATION_SEED=7` only that one.

mod cheapest;
mod crowds;
mod fewest;
mod gap;
mod input;
mod layers;
mod lookouts;
mod notices;
mod patrols;
mod pieces;
mod refusals;
mod regions;
mod rows;
mod rules;
mod scenes;
mod shapes;
mod solvers;
mod spheroid;
mod ties;
mod tiles;
mod zones;

use minstation_geometry::{Coord, ErrorKind, Figure, Ground, Length, Plan, Question, Request, Role, Stroke};
use minstation_judge::oracle::Scene;
use std::cell::Cell;
use std::io::Write;
use std::panic::{AssertUnwindSafe, catch_unwind};

/// A test may skip this share of its cases.
const MOST_SKIPPED: f64 = 0.2;
/// A test stops after this many seeds have failed.
const MOST_FAILURES: usize = 20;

thread_local!(static IS_SKIPPED: Cell<bool> = const { Cell::new(false) });

/// Counts the running case as one that was not checked in full.
fn skip() {
    IS_SKIPPED.set(true);
}

/// Runs `case` with each seed, and names the first few that fail. It prints how many called [`skip`], and fails if many did.
fn for_seeds(count: u64, mut case: impl FnMut(&mut fastrand::Rng)) {
    let setting = |name: &str| std::env::var(name).ok().map(|value| value.parse::<u64>().unwrap());
    let all = 0..count * setting("MINSTATION_SEEDS").unwrap_or(1);
    let seeds = setting("MINSTATION_SEED").map_or(all, |seed| seed..seed + 1);
    let (total, mut skipped) = (seeds.end - seeds.start, 0);
    let fails = |&seed: &u64| {
        let outcome = catch_unwind(AssertUnwindSafe(|| case(&mut fastrand::Rng::with_seed(seed))));
        skipped += u32::from(IS_SKIPPED.take());
        outcome.is_err()
    };
    let failures: Vec<u64> = seeds.filter(fails).take(MOST_FAILURES).collect();
    // Unlike `eprintln!`, this shows for a test that passes.
    let test = std::thread::current();
    let tally = format!("{}: skipped {skipped} of {total} cases\n", test.name().unwrap_or_default());
    std::io::stderr().write_all(tally.as_bytes()).unwrap();
    assert!(failures.is_empty(), "failed with seeds {failures:?}");
    assert!(total == 1 || f64::from(skipped) <= MOST_SKIPPED * total as f64, "{skipped} of {total} cases were skipped");
}

fn xy(x: f64, y: f64) -> Coord {
    Coord { x, y }
}

fn coords(pairs: &[(i32, i32)]) -> Vec<Coord> {
    pairs.iter().map(|&(x, y)| xy(x.into(), y.into())).collect()
}

fn shell(ring: &[Coord]) -> Stroke {
    Stroke { role: Role::Shell, coords: [ring, &ring[..1]].concat() }
}

fn open(line: &[Coord]) -> Stroke {
    Stroke { role: Role::Line, coords: line.to_vec() }
}

fn figure(strokes: Vec<Stroke>) -> Figure {
    Figure { strokes, ..Figure::default() }
}

fn points(points: &[Coord]) -> Figure {
    Figure { points: points.to_vec(), ..Figure::default() }
}

fn length(value: f64) -> Length {
    Length::new("length", value).unwrap()
}

fn island(ring: &[Coord]) -> Request {
    Request::new(figure(vec![shell(ring)]), Ground::Plane)
}

/// Every plan that a test asks for is judged, and so is every refusal.
fn ask(request: &Request, question: Question) -> minstation_geometry::Result<Plan> {
    let answer = request.clone().plan(&question, &mut Vec::new());
    let verdict = match &answer {
        Ok(plan) if minstation_judge::can_lay_flat(request) => minstation_judge::judge(request, &question, plan),
        Ok(plan) => {
            skip();
            minstation_judge::judge_lengths(request, &question, plan)
        }
        Err(error) => minstation_judge::judge_refusal(request, &question, error),
    };
    if let Err(fault) = verdict {
        panic!("{fault}\n{question:?}\n{request:?}");
    }
    answer
}

fn fewest(request: &Request, range: f64) -> minstation_geometry::Result<Plan> {
    ask(request, Question::Fewest { range: length(range) })
}

/// The proved count, or None if there is no plan. Any other error fails the test.
fn count(plan: minstation_geometry::Result<Plan>, scene: &Scene) -> Option<usize> {
    match plan {
        Ok(plan) => {
            assert!(plan.optimal, "not proved at {}: {scene}", plan.range);
            Some(plan.legs.len())
        }
        Err(error) => {
            assert_eq!(error.kind, ErrorKind::NoPlan, "{error}: {scene}");
            None
        }
    }
}

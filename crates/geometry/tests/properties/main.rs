//! Seeded property tests, which hold the solvers against a slow search that shares no code with
//! them. `MINSTATION_SEEDS=50` runs fifty times as many cases.

mod fewest;
mod gap;
mod input;
mod judge;
mod oracle;
mod rules;
mod shapes;
mod solvers;
mod spheroid;
mod tiles;

use minstation_geometry::{Coord, Figure, Ground, Length, Plan, Question, Request, Role, Stroke};

/// Runs `case` with each seed, and names the seed that fails.
fn for_seeds(count: u64, case: impl Fn(&mut fastrand::Rng) + std::panic::RefUnwindSafe) {
    let factor = std::env::var("MINSTATION_SEEDS").map_or(1, |factor| factor.parse().unwrap());
    for seed in 0..count * factor {
        let outcome = std::panic::catch_unwind(|| case(&mut fastrand::Rng::with_seed(seed)));
        assert!(outcome.is_ok(), "failed with seed {seed}");
    }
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

fn ask(request: &Request, question: Question) -> minstation_geometry::Result<Plan> {
    request.clone().plan(&question, &mut Vec::new())
}

fn fewest(request: &Request, range: f64) -> minstation_geometry::Result<Plan> {
    ask(request, Question::Fewest { range: length(range) })
}

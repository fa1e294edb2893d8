//! From bytes to a plan, for every question, with every rule and layer. Nothing may panic or hang,
//! and the judge must pass every plan and refusal. With debug assertions on, every mesh and all pockets get their `sanity_check`.
//!
//! Three bytes choose the call. The rest is figures, parted by `|`: raw EWKB, or bytes that stand
//! for points of a small grid, where degenerate shapes are common. The first figure is the coast,
//! and the first byte of each other one says which argument it is.

#![no_main]

use minstation_geometry::metric::Spheroid;
use minstation_geometry::{
    Budget, Conditions, Coord, Figure, Ground, Length, Limits, Plan, Price, Question, Request, Result, Role, Side,
    Site, Stroke,
};
use minstation_judge::{Verdict, can_lay_flat, judge, judge_laps, judge_lengths, judge_refusal};

const LIMITS: Limits = Limits { max_vertices: 5000, max_stations: 80 };

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    if let [call, size, gap, figures @ ..] = bytes {
        let _ = run(*call, *size, *gap, figures);
    }
});

fn figure(bytes: &[u8], origin: Coord, step: f64) -> Result<Figure> {
    if bytes.first().is_some_and(|&byte_order| byte_order <= 1) {
        return Figure::from_ewkb(bytes, &LIMITS);
    }
    let mut figure = Figure::default();
    for part in bytes.split(|&byte| byte == b';') {
        let Some((kind, cells)) = part.split_first().filter(|(_, cells)| !cells.is_empty()) else { continue };
        let place =
            |cell: &u8| Coord { x: f64::from(cell / 16) * 2.0 - 15.0, y: f64::from(cell % 16) - 15.0 } * step + origin;
        let mut coords: Vec<Coord> = cells.iter().map(place).collect();
        let is_in_polygon = figure.strokes.last().is_some_and(|stroke| stroke.role != Role::Line);
        let inner = if is_in_polygon { Role::Hole } else { Role::Shell };
        match [None, Some(Role::Line), Some(Role::Shell), Some(inner)][usize::from(kind % 4)] {
            None => figure.points.extend(coords),
            Some(role) => {
                coords.extend((role != Role::Line).then_some(coords[0]));
                figure.strokes.push(Stroke { role, coords });
            }
        }
    }
    Ok(figure)
}

fn run(call: u8, size: u8, gap: u8, bytes: &[u8]) -> Result<()> {
    let (ground, step, metres) = match call >> 6 {
        0 => (Ground::Plane, 1.0, 1.0),
        1 => (Ground::Plane, 0.1, 0.1),
        2 => (Ground::Spheroid(Spheroid::WGS84), 0.001, 100.0),
        _ => (Ground::Spheroid(Spheroid::WGS84), 0.125, 1e4),
    };
    // The last grid straddles the antimeridian and touches the pole.
    let origin = if call >> 6 == 3 { Coord { x: 179.875, y: 90.0 } } else { Coord::zero() };
    let mut figures = bytes.split(|&byte| byte == b'|');
    let coast = figure(figures.next().unwrap_or_default(), origin, step)?;
    let mut arguments: [Option<Figure>; 8] = Default::default();
    for (name, bytes) in figures.filter_map(<[u8]>::split_first) {
        arguments[usize::from(name % 8)] = Some(figure(bytes, origin, step)?);
    }
    let mut request = Request { limits: LIMITS, ..Request::new(coast, ground) };
    let Request { rules, layers, .. } = &mut request;
    let (start, finish);
    [start, finish, rules.required, rules.forbidden, rules.allowed, layers.obstacles, layers.airspace, layers.via] =
        arguments;
    (rules.snap, rules.has_arcs) = (Some(Length::new("snap", 2.0 * metres)?), call & 32 != 0);
    layers.gap = gap.is_multiple_of(4).then(|| f64::from(gap / 4) * 0.25 * metres);

    let range = Length::new("range", f64::from(size) * 0.25 * metres)?;
    let water = [None, Some(Side::Left), Some(Side::Right), None][usize::from(call >> 3 & 3)];
    let question = match call % 8 {
        0 => Question::LeastRange { budget: Budget::new("stations", i64::from(size % 16))?, epsilon: None },
        1 => Question::Approx { range, epsilon: Some(range), start },
        2 => Question::Section { range, start, finish, water },
        3 => Question::Route { stations: start.unwrap_or_default() },
        4 => Question::Path { start: start.unwrap_or_default(), finish: finish.unwrap_or_default() },
        5 => return cheapest(request, &start.unwrap_or_default(), range),
        6 => {
            let sight = Length::new("sight", f64::from(gap / 4) * 0.25 * metres)?;
            let points = request.clone().lookouts(sight, water, &mut Vec::new())?;
            request.layers.via = Some(Figure { points, srid: request.coast.srid, ..Figure::default() });
            Question::Fewest { range }
        }
        _ => Question::Fewest { range },
    };
    let answer = request.clone().plan(&question, &mut Vec::new());
    let plan = answer.inspect_err(|error| accept(judge_refusal(&request, &question, error), &request, &question))?;
    let judge = if can_lay_flat(&request) { judge } else { judge_lengths };
    accept(judge(&request, &question, &plan), &request, &question);
    if size.is_multiple_of(8) { draw(request, &plan) } else { Ok(()) }
}

fn cheapest(request: Request, points: &Figure, range: Length) -> Result<()> {
    let site = |(subscript, &coord)| {
        let price = Price::new(subscript, Some(f64::from(subscript % 3)))?;
        Ok(Site { subscript, srid: points.srid, coord, height: None, price })
    };
    let sites: Vec<Site> = (1..).zip(&points.points).map(site).collect::<Result<_>>()?;
    let conditions = Conditions { range, climb: None, winds: Vec::new() };
    let network = request.clone().cheapest(&sites, &conditions, &mut Vec::new())?;
    let verdict = if can_lay_flat(&request) {
        judge_laps(&request, &network.plan)
    } else {
        judge_lengths(&request, &Question::Fewest { range }, &network.plan)
    };
    accept(verdict, &request, &(range, sites));
    Ok(())
}

fn accept(verdict: Verdict, request: &Request, question: &impl std::fmt::Debug) {
    if let Err(fault) = verdict {
        panic!("{fault}\n{question:?}\n{request:?}");
    }
}

fn draw(request: Request, plan: &Plan) -> Result<()> {
    let (outlines, layers) = (&request.clone().outlines(&mut Vec::new())?, &request.layers);
    minstation_exports::Map { outlines, layers, plan, ground: request.ground, range_unit: None }.svg(800).map(drop)
}

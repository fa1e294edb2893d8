//! From bytes to a plan, for every question and with every rule. Nothing may panic or hang, and
//! no leg may be longer than the range.
//!
//! Two bytes choose the call. The rest is up to four figures, parted by `|`: raw EWKB, or bytes
//! that stand for points of a small grid, where degenerate shapes are common.

#![no_main]

use minstation_geometry::metric::Spheroid;
use minstation_geometry::{
    Budget, Coord, Figure, Ground, Length, Limits, Question, Request, Result, Role, Stroke, Water,
};

const LIMITS: Limits = Limits { max_vertices: 5000, max_stations: 300 };

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    if let [call, size, figures @ ..] = bytes {
        let _ = run(*call, *size, figures);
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
        match [None, Some(Role::Line), Some(Role::Shell), Some(Role::Hole)][usize::from(kind % 4)] {
            None => figure.points.extend(coords),
            Some(role) => {
                coords.extend((role != Role::Line).then_some(coords[0]));
                figure.strokes.push(Stroke { role, coords });
            }
        }
    }
    Ok(figure)
}

fn run(call: u8, size: u8, bytes: &[u8]) -> Result<()> {
    let (ground, step, metres) = match call >> 6 {
        0 => (Ground::Plane, 1.0, 1.0),
        1 => (Ground::Plane, 0.1, 0.1),
        2 => (Ground::Spheroid(Spheroid::WGS84), 0.001, 100.0),
        _ => (Ground::Spheroid(Spheroid::WGS84), 0.125, 1e4),
    };
    // The last grid straddles the antimeridian and touches the pole.
    let origin = if call >> 6 == 3 { Coord { x: 179.875, y: 90.0 } } else { Coord::zero() };
    let mut figures = bytes.split(|&byte| byte == b'|').map(|bytes| figure(bytes, origin, step));
    let mut next = || figures.next().transpose();
    let mut request = Request { limits: LIMITS, ..Request::new(next()?.unwrap_or_default(), ground) };
    let range = Length::new("range", f64::from(size) * 0.25 * metres)?;
    let water = [None, Some(Water::Left), Some(Water::Right), None][usize::from(call >> 3 & 3)];
    let question = match call % 8 {
        0 => Question::LeastRange { budget: Budget::new("stations", i64::from(size % 16))?, epsilon: None },
        1 => Question::Approx { range, epsilon: Some(range), start: next()? },
        2 => Question::Section { range, start: next()?, finish: next()?, water },
        3 => Question::Route { stations: next()?.unwrap_or_default() },
        4 => Question::Path { start: next()?.unwrap_or_default(), finish: next()?.unwrap_or_default() },
        _ => Question::Fewest { range },
    };
    let rules = &mut request.rules;
    (rules.required, rules.forbidden, rules.allowed) = (next()?, next()?, next()?);
    (rules.snap, rules.has_arcs) = (Some(Length::new("snap", 2.0 * metres)?), call & 32 != 0);

    let plan = request.clone().plan(&question, &mut Vec::new())?;
    if !matches!(question, Question::Path { .. }) {
        let rounding = if ground == Ground::Plane { 1e-9 } else { 1e-6 };
        assert!(plan.longest_leg() <= plan.range * (1.0 + rounding), "a leg is too long: {plan:?}");
        assert!(plan.lower_bound <= plan.legs.len(), "the bound is above the count: {plan:?}");
    }
    if size.is_multiple_of(8) {
        let shores = request.shores(&mut Vec::new())?;
        minstation_exports::Map { shores: &shores, plan: &plan, ground, range_unit: None }.svg(800)?;
    }
    Ok(())
}

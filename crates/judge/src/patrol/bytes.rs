//! Any bytes as a case, for the fuzzer and for seeded runs.
//!
//! Five bytes choose the call. The rest is figures, parted by `|`, whose bytes stand for points of a
//! small grid, where degenerate shapes are common. The first figure is the coast, and the first byte of
//! each other one says which argument it is. Within a figure, `;` starts the next member.

use super::{Case, Offer};
use minstation_geometry::metric::Spheroid;
use minstation_geometry::{Coord, Figure, Ground, Length, Limits, PatrolOptions, Request, Role, Side, Stroke};

const LIMITS: Limits = Limits { max_vertices: 20_000, max_stations: 80 };

impl Case {
    pub fn from_bytes(bytes: &[u8]) -> Option<Self> {
        let (&[call, range, widths, sight, weather], figures) = bytes.split_first_chunk()?;
        let earth = Ground::Spheroid(Spheroid::WGS84);
        // The last grid straddles the antimeridian.
        let (ground, origin, step, unit) = match call >> 6 {
            0 => (Ground::Plane, (0.0, 0.0), 1.0, 1.0),
            1 => (Ground::Plane, (4e5, 6e6), 100.1, 100.1),
            2 => (earth, (0.0, 0.0), 0.001, 100.0),
            _ => (earth, (179.99, -60.0), 0.002, 200.0),
        };
        let mut figures = figures.split(|&byte| byte == b'|');
        let coast = figure(figures.next()?, origin.into(), step);
        let mut arguments: [Option<Figure>; 8] = Default::default();
        for (name, bytes) in figures.filter_map(<[u8]>::split_first) {
            arguments[usize::from(name % 8)] = Some(figure(bytes, origin.into(), step));
        }
        let quarters = |count: u8| f64::from(count) * 0.25 * unit;
        let length = |count: u8| Length::new("length", quarters(count)).ok();
        let mut request = Request { limits: LIMITS, ..Request::new(coast, ground) };
        let mut options = PatrolOptions::new(length(range)?);
        let Request { rules, layers, .. } = &mut request;
        let plots;
        [
            layers.obstacles,
            layers.airspace,
            options.land,
            rules.forbidden,
            rules.allowed,
            layers.via,
            rules.required,
            plots,
        ] = arguments;
        (rules.snap, rules.has_arcs) = (length(if call & 1 == 0 { 12 } else { 200 }), call & 2 != 0);
        layers.gap = (call & 12 == 12).then(|| quarters(weather % 32));
        [options.standoff, options.margin] =
            [widths / 16, widths % 16].map(|count| Some(quarters(count.saturating_sub(7))));
        options.sight = length((sight % 64).saturating_sub(40));
        let last_side = if options.sight.is_some() { Side::Inside } else { Side::Left };
        options.water = [None, Some(Side::Left), Some(Side::Right), Some(last_side)][usize::from(call >> 4 & 3)];
        options.min_stretch = [None, Some(0.0), Some(0.0), Some(quarters(20))][usize::from(sight / 64)];
        let offer = plots.map(|plots| Offer {
            plots: (0..).zip(plots.coords()).map(|(index, plot)| (plot, f64::from(index % 3))).collect(),
            airspeed: 10.0,
            winds: (0..weather % 3)
                .map(|index| (f64::from(weather % 10), 45.0 * f64::from(weather / 32 + index)))
                .collect(),
            turnaround: 1.0,
            revisit: weather.is_multiple_of(5).then(|| 2.0 + 0.1 * quarters(range)),
        });
        Some(Self { request, options, offer })
    }

    /// Solves the case, and panics unless the judge passes the answer, or finds the cause of the error.
    /// Says whether there was an answer, or None if the cause could not be told.
    pub fn assert_sound(&self) -> Option<bool> {
        let verdict = match self.solve() {
            Ok(answer) => self.judge(&answer).and_then(|()| self.judge_proof(&answer)).map(|()| Some(true)),
            Err(error) => self.confirm_refusal(&error).map(|is_sure| is_sure.then_some(false)),
        };
        verdict.unwrap_or_else(|fault| panic!("{fault}\n{self}"))
    }
}

fn figure(bytes: &[u8], origin: Coord, step: f64) -> Figure {
    let mut figure = Figure::default();
    for (kind, cells) in bytes.split(|&byte| byte == b';').filter_map(<[u8]>::split_first) {
        let place = |cell: &u8| Coord { x: f64::from(cell / 16), y: f64::from(cell % 16) } * step + origin;
        let mut coords: Vec<Coord> = cells.iter().map(place).collect();
        let is_in_polygon = figure.strokes.last().is_some_and(|stroke| stroke.role != Role::Line);
        let inner = if is_in_polygon { Role::Hole } else { Role::Shell };
        match [None, Some(Role::Line), Some(Role::Shell), Some(inner)][usize::from(kind % 4)] {
            Some(role) if !coords.is_empty() => {
                coords.extend((role != Role::Line).then_some(coords[0]));
                figure.strokes.push(Stroke { role, coords });
            }
            _ => figure.points.extend(coords),
        }
    }
    figure
}

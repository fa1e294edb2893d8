//! The cheapest network: the sites on offer, the conditions that a leg must pass in, and the answer.

use crate::error::{Error, Number, Place, Result};
use crate::io::height::heights;
use crate::metric::{Ground, Plane};
use crate::solvers::line_air_distance;
use crate::{Coord, Figure, Length, Limits, Plan, Role};
use crate::{Term, Wording, wording};
use std::f64::consts::PI;

/// A place on offer for a station.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Site {
    /// Its name in the caller's list, which the answer and the errors use.
    pub subscript: i32,
    pub srid: i32,
    pub coord: Coord,
    pub height: Option<f64>,
    pub price: Price,
}

impl Site {
    /// Reads one point, with its Z. An empty geometry is no site.
    pub fn from_ewkb(subscript: i32, bytes: &[u8], price: Price, limits: &Limits) -> Result<Option<Self>> {
        let figure = Figure::from_ewkb(bytes, limits).map_err(|error| Self::blame(subscript, error))?;
        let Some(coord) = figure.coords().next() else { return Ok(None) };
        if figure.points.len() > 1 || !figure.strokes.is_empty() {
            let vertices = figure.coords().count();
            return Err(Error::invalid(
                format!("`sites`[{subscript}] must be one point, but has {vertices} vertices, from {}", Place(coord)),
                Term::ReduceSites,
            ));
        }
        Ok(Some(Self { subscript, srid: figure.srid, coord, height: heights(bytes).pop(), price }))
    }

    pub(crate) fn blame(subscript: i32, error: Error) -> Error {
        Error { message: wording![format!("`sites`[{subscript}]: "), error.message], ..error }
    }
}

/// What one landing costs: finite, and not negative.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Price(f64);

impl Price {
    pub const ONE: Self = Self(1.0);

    pub fn new(subscript: i32, value: Option<f64>) -> Result<Self> {
        at_least_zero(format_args!("`costs`[{subscript}]"), value, Term::PriceEverySite).map(Self)
    }

    pub fn get(self) -> f64 {
        self.0
    }
}

/// A steady wind that the drone can fly against.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Wind {
    /// Its speed as a share of the airspeed, under 1.
    pub(crate) strength: f64,
    /// The unit vector that it blows along: east and north.
    pub(crate) toward: Coord,
}

impl Wind {
    /// `from` is in degrees clockwise from north. `names` are those of the speed and the direction, for errors.
    pub fn new(airspeed: Airspeed, speed: Option<f64>, from: Option<f64>, names: [&str; 2]) -> Result<Self> {
        let hint =
            "Give a wind as its speed, in the unit of `airspeed`, and the degrees from north that it comes from.";
        let speed = at_least_zero(format_args!("{}", names[0]), speed, hint)?;
        if speed >= airspeed.0 {
            return Err(Error::invalid(
                format!("{} is {}, which is not below the airspeed of {}", names[0], Number(speed), Number(airspeed.0)),
                "The drone makes no headway against that wind. Give both speeds in one unit, and the speed of a wind \
                 before its direction.",
            ));
        }
        let Some(from) = from.filter(|from| from.is_finite()) else {
            return Err(Error::invalid(wording![names[1], " must be finite, but is ", shown(from)], hint));
        };
        let (east, north) = (from % 360.0).to_radians().sin_cos();
        Ok(Self { strength: speed / airspeed.0, toward: Coord { x: -east, y: -north } })
    }

    /// Winds that are together at least as hard as this speed from any side.
    ///
    /// Air distance is convex in the wind's vector. So the corners of a polygon round the circle of all those
    /// winds bound every one of them. They are stronger by 0.12% at most.
    pub fn from_any_side(airspeed: Airspeed, speed: Option<f64>, name: &str) -> Result<Vec<Self>> {
        const CORNERS: [u32; 2] = [64, 4096];
        let wind = Self::new(airspeed, speed, Some(0.0), [name; 2])?;
        let widened = |corners: u32| (corners, wind.strength / (PI / f64::from(corners)).cos());
        let (corners, strength) =
            CORNERS.map(widened).into_iter().find(|polygon| polygon.1 < 1.0).ok_or_else(|| {
                Error::invalid(
                    format!("{name} is all but the airspeed"),
                    "The drone makes no headway against that wind.",
                )
            })?;
        let corner = |corner: u32| {
            let (x, y) = (2.0 * PI * f64::from(corner) / f64::from(corners)).sin_cos();
            Self { strength, toward: Coord { x, y } }
        };
        Ok((0..if strength > 0.0 { corners } else { 1 }).map(corner).collect())
    }
}

/// The drone's speed through the air, in any unit.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Airspeed(pub(crate) f64);

impl Airspeed {
    pub fn new(value: f64) -> Result<Self> {
        let hint = "Give the drone's cruising speed through the air, in the unit of the wind's speed.".into();
        Length::new("airspeed", value).map(|speed| Self(speed.get())).map_err(|error| Error { hint, ..error })
    }
}

/// The range spent for a unit of height gained.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Climb(pub(crate) f64);

impl Climb {
    pub fn new(value: f64) -> Result<Self> {
        let hint = "Give the range that the drone spends for each unit of height that it gains.";
        at_least_zero(format_args!("`climb`"), Some(value), hint).map(Self)
    }
}

/// A leg is allowed if its air distance and its climb fit in the range, in calm air and in each wind.
#[derive(Clone, Debug)]
pub struct Conditions {
    pub range: Length,
    pub climb: Option<Climb>,
    pub winds: Vec<Wind>,
}

#[derive(Clone, Debug, Default, PartialEq)]
pub struct Network {
    pub cost: f64,
    /// The subscript of each station's site, in flight order.
    pub chosen: Vec<i32>,
    /// Its `optimal` speaks of the cost. Its `lower_bound` is the fewest stations on these sites, at any cost.
    pub plan: Plan,
}

impl Network {
    pub(crate) fn empty(conditions: &Conditions) -> Self {
        Self { plan: Plan { range: conditions.range.get(), optimal: true, ..Plan::default() }, ..Self::default() }
    }
}

/// The airspeed times the time that it takes to fly the lines of `path` in `wind`.
pub fn air_distance(path: &Figure, ground: Ground, wind: Wind) -> Result<f64> {
    let area = path.strokes.iter().find(|stroke| stroke.role != Role::Line);
    if let Some(area) = area {
        return Err(Error::invalid(
            format!("`path` takes lines, but has an area at {}", Place(area.coords[0])),
            Term::PassPath,
        ));
    }
    path.lines().try_fold(0.0, |sum, line| {
        Ok(sum
            + match ground {
                Ground::Plane => line_air_distance(Plane, &line.coords, wind)?,
                Ground::Spheroid(spheroid) => line_air_distance(spheroid, &line.coords, wind)?,
            })
    })
}

/// The value of the argument `name`, which must be finite and not negative.
pub fn at_least_zero(name: std::fmt::Arguments, value: Option<f64>, hint: impl Into<Wording>) -> Result<f64> {
    // Adding zero turns -0 into 0.
    value.filter(|value| value.is_finite() && *value >= 0.0).map(|value| value + 0.0).ok_or_else(|| {
        Error::invalid(wording![format!("{name} must be finite and not negative, but is "), shown(value)], hint)
    })
}

fn shown(value: Option<f64>) -> Wording {
    value.map_or(Term::Null.into(), |value| Number(value).to_string().into())
}

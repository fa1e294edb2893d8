//! One volume of a published zone.

use crate::{Height, Period, Timestamp};
use geo::MultiPolygon;
use minstation_geometry::{Role, Stroke};

/// A zone with several layers is several of these, with the same `id` and `name`.
#[derive(Clone, Debug, PartialEq)]
pub struct Zone {
    /// The publisher's own text, as `name` is. It holds no NUL, but may hold anything else.
    pub id: Option<String>,
    pub name: Option<String>,
    /// In ED-318's spelling: `PROHIBITED`, `REQ_AUTHORIZATION`, `CONDITIONAL`, `NO_RESTRICTION` or `USPACE`.
    /// For OpenAir it is the type, or else the class.
    pub restriction: String,
    pub bottom: Height,
    pub top: Height,
    /// When it is in force: at least one period, in order, and none overlaps another.
    pub during: Vec<Period>,
    /// Valid and not empty, in longitude and latitude on WGS 84, and split at the antimeridian. An edge is
    /// straight in degrees, and moves by under a metre when it is read as an arc.
    pub area: MultiPolygon,
}

impl Zone {
    pub const SRID: i32 = 4326;

    /// False for a zone that is published only to inform.
    pub fn restricts(&self) -> bool {
        self.restriction != "NO_RESTRICTION"
    }

    pub fn is_in_force_at(&self, time: Timestamp) -> bool {
        self.during.iter().any(|period| period.start.is_none_or(|start| start <= time) && period.lasts_until(time))
    }

    /// Is it in force at `time`, or at any time after that?
    pub fn is_in_force_from(&self, time: Timestamp) -> bool {
        self.during.iter().any(|period| period.lasts_until(time))
    }

    /// Is it in force at any time from `first` to `last`? The very moment at which a period ends still counts.
    pub fn is_in_force_between(&self, first: Timestamp, last: Timestamp) -> bool {
        let overlaps = |period: &Period| {
            period.start.is_none_or(|start| start <= last) && period.end.is_none_or(|end| first <= end)
        };
        self.during.iter().any(overlaps)
    }

    /// The rings of `area`, as a [`Figure`](minstation_geometry::Figure) of obstacles holds them.
    pub fn strokes(&self) -> impl Iterator<Item = Stroke> {
        self.area.iter().flat_map(|polygon| {
            let holes = polygon.interiors().iter().map(|hole| (Role::Hole, hole));
            let rings = [(Role::Shell, polygon.exterior())].into_iter().chain(holes);
            rings.map(|(role, ring)| Stroke { role, coords: ring.0.clone() })
        })
    }
}

//! Whether an antenna reaches every point of a straight piece of flight.
//!
//! The rays to such a piece fill a triangle. A *patch* of it is clear if its lowest point clears the highest ground
//! under it by the most that any of its rays needs. A patch that is not is halved, until its halves are clear or the
//! middle of one is hidden. That is branch and bound, so the work goes to where the rays graze the ground, and a ray
//! over open water takes a few steps whatever the size of the cells.
//!
//! ```text
//!                    ___..--+ ends[0]
//!          ___..+--+'       |
//! antenna o__   |##|        |      ## is the patch between two shares of the way
//!            ''-+--+.__     |
//!                      ''--.+ ends[1]
//! ```

use super::Radio;
use super::plane::{TangentPlane, length};
use super::relief::Relief;
use crate::terrain::EARTH;
use crate::terrain::windows::Index;
use crate::{Gap, Terrain, Transform};
use minstation_geometry::metric::{Metric, Point};
use minstation_geometry::{Coord, Error, Number, Result, interrupt};

/// The radius of the Earth as radio waves meet it: they bend down, as if it were 4/3 as large.
const EFFECTIVE_RADIUS: f64 = 8_495_000.0;
/// The share of the first Fresnel zone that must be free for a link to lose nothing.
const FRESNEL_SHARE: f64 = 0.6;
/// The wavelength at 1 GHz, in metres.
const METRES_A_GIGAHERTZ: f64 = 0.299_792_458;
/// A ray must clear by these metres, for what the maps between systems leave out.
const LEAST_CLEARANCE: f64 = 0.1;
/// A ray that clears by less than these metres more may count as hidden. That ends the halving.
const DOUBT: f64 = 0.25;
/// So does a patch of fewer metres than this, which is left only at the rim of unknown ground.
const SMALLEST_PATCH: f64 = 0.01;
/// Metres. A drone at 5,000 m is below the horizon there.
const MAX_RADIUS: f64 = 300_000.0;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Reception {
    Clear,
    /// Some point is beyond the radius, or behind the ground.
    Lost,
    /// Some ray passes unknown ground that may be land.
    Unknown(Gap),
}

/// A place on the plane, and the metres that it is above the antenna.
#[derive(Clone, Copy)]
struct Spot {
    place: Coord,
    rise: f64,
}

/// Of the rays to the flight between `ends`, the part between two `shares` of their length.
#[derive(Clone, Copy)]
struct Patch {
    ends: [Spot; 2],
    shares: [f64; 2],
}

impl Patch {
    fn middle_end(&self) -> Spot {
        let [a, b] = self.ends;
        Spot { place: (a.place + b.place) / 2.0, rise: (a.rise + b.rise) / 2.0 }
    }

    fn middle_share(&self) -> f64 {
        (self.shares[0] + self.shares[1]) / 2.0
    }

    fn middle(&self) -> Self {
        Self { ends: [self.middle_end(); 2], shares: [self.middle_share(); 2] }
    }

    /// Cut across its longer side. None if it is too small.
    fn halves(&self) -> Option<[Self; 2]> {
        let Self { ends: [a, b], shares: [near, far] } = *self;
        let end = self.middle_end();
        let along = (far - near) * (length(end.place) + end.rise.abs());
        let across = far * (length(a.place - b.place) + (a.rise - b.rise).abs());
        (along.max(across) >= SMALLEST_PATCH).then(|| {
            if along >= across {
                [[self.middle_share(), far], [near, self.middle_share()]].map(|shares| Self { shares, ..*self })
            } else {
                [[a, end], [end, b]].map(|ends| Self { ends, ..*self })
            }
        })
    }
}

pub struct Antenna<'a> {
    relief: Relief<'a>,
    radius: f64,
    /// Above the sea, unless the ground under it is unknown.
    height: std::result::Result<f64, Gap>,
    wavelength: f64,
    /// The metres by which a flight may stray, in any direction.
    stray: f64,
    least_clearance: f64,
    /// The patches that are still to be judged.
    open: Vec<Patch>,
}

impl<'a> Antenna<'a> {
    /// Over `site`, for flights that get no more than `farthest` metres from it. `radio` has been checked.
    pub fn new(
        (site, farthest): (Point, f64),
        radio: Radio,
        sea: f64,
        systems: (&'a Index, &'a dyn Transform),
        terrain: &mut dyn Terrain,
    ) -> Result<Self> {
        let radius = radio.radius.unwrap_or(f64::INFINITY);
        let needed = radius.min(farthest);
        if needed > MAX_RADIUS {
            return Err(Error::limit(
                format!("a link over {} m is longer than the limit of {MAX_RADIUS} m", Number(needed.round())),
                "Give a shorter `radio`.",
            ));
        }
        let mut relief = Relief::new(TangentPlane::at(site), needed, sea, systems, terrain)?;
        let (ground, gap) = relief.under_antenna(terrain)?;
        Ok(Self {
            relief,
            radius,
            height: gap.map_or(Ok(ground + radio.mast), Err),
            wavelength: (METRES_A_GIGAHERTZ / radio.frequency).min(f64::MAX),
            stray: 0.0,
            least_clearance: LEAST_CLEARANCE,
            open: Vec::new(),
        })
    }

    /// What is clear to this antenna is clear to a plain one beyond its doubt, and stays so if the flight strays by
    /// `stray` metres. A flight's vertices do not stray, but for rounding, so the radius needs less room.
    pub fn with_room_for(self, stray: f64) -> Self {
        Self { stray, least_clearance: 2.0 * LEAST_CLEARANCE + DOUBT, radius: self.radius - LEAST_CLEARANCE, ..self }
    }

    pub fn has_tiles(&self) -> bool {
        self.relief.has_tiles()
    }

    /// The metres by which `point` is beyond the radius.
    pub fn beyond_radius(&self, point: Point) -> f64 {
        EARTH.distance(self.relief.plane.origin, point) - self.radius
    }

    /// Of the straight flight between two points, each with its metres above the sea.
    pub fn reception(&mut self, ends: [(Point, f64); 2], terrain: &mut dyn Terrain) -> Result<Reception> {
        // A disc is convex, so a piece is inside it if its ends are.
        if ends.iter().any(|end| self.beyond_radius(end.0) > 0.0) {
            return Ok(Reception::Lost);
        }
        let height = match self.height {
            Ok(height) => height,
            Err(gap) => return Ok(Reception::Unknown(gap)),
        };
        let spot = |(point, own): (Point, f64)| Spot { place: self.relief.plane.place(point), rise: own - height };
        let whole = Patch { ends: ends.map(spot), shares: [0.0, 1.0] };
        let lost = |gap: Option<Gap>| Ok(gap.map_or(Reception::Lost, Reception::Unknown));
        self.open.clear();
        self.open.push(whole);
        for step in 0.. {
            interrupt::poll(step);
            let Some(patch) = self.open.pop() else { break };
            let (least, gap_under_patch) = self.clearance(&patch, height, terrain)?;
            if least >= self.least_clearance {
                continue;
            }
            let (in_middle, gap) = self.clearance(&patch.middle(), height, terrain)?;
            if in_middle < self.least_clearance + DOUBT {
                return lost(gap);
            }
            let Some(halves) = patch.halves() else { return lost(gap_under_patch) };
            self.open.extend(halves);
        }
        Ok(Reception::Clear)
    }

    /// No point of `patch` has fewer metres to spare, with the antenna at `height`.
    fn clearance(&mut self, patch: &Patch, height: f64, terrain: &mut dyn Terrain) -> Result<(f64, Option<Gap>)> {
        let Patch { ends: [a, b], shares: [near, far] } = *patch;
        let corners = [a.place * near, a.place * far, b.place * near, b.place * far];
        let (ground, gap) = self.relief.highest(corners, far * self.stray, terrain)?;
        let rise = a.rise.min(b.rise) - self.stray;
        let lowest = height + (rise * near).min(rise * far);

        // Both needs grow with the ray's length, and toward its middle.
        let longest = length(a.place).max(length(b.place));
        let share = 0.5_f64.clamp(near, far);
        let product = share * (1.0 - share) * longest;
        let bulge = product * longest / (2.0 * EFFECTIVE_RADIUS);
        let fresnel = FRESNEL_SHARE * (self.wavelength * product).sqrt();
        Ok((lowest - ground - bulge - fresnel, gap))
    }
}

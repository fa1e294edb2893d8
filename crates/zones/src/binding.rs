//! Whether a zone is low enough to matter to a flight, before that flight has heights.
//!
//! ```
//! use minstation_zones::{Envelope, Height, Reference};
//!
//! let from_150_m = |reference| Height { metres: 150.0, reference };
//! let hills = Envelope { ceiling: 120.0, highest_ground: 400.0 };
//! assert!(!hills.reaches(from_150_m(Reference::Agl)));
//! assert!(hills.reaches(from_150_m(Reference::Amsl)));
//! ```

use crate::{Height, Reference};

/// How high a flight may get, in metres.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Envelope {
    /// Above the ground.
    pub ceiling: f64,
    /// Above mean sea level. Water counts as ground.
    pub highest_ground: f64,
}

impl Envelope {
    /// The highest ground where no terrain tells.
    pub const UNKNOWN_GROUND: f64 = 1000.0;

    /// Does a zone with this `bottom` bind the flight? It does if any of the numbers is NaN.
    pub fn reaches(self, bottom: Height) -> bool {
        let top = self.ceiling + bottom.reference.lowest_zero().map_or(0.0, |zero| self.highest_ground - zero);
        let is_above = bottom.metres >= top;
        !is_above
    }
}

impl Reference {
    /// The lowest that its zero may lie, in metres above mean sea level. None for the ground, which has no one height.
    pub fn lowest_zero(self) -> Option<f64> {
        /// The ellipsoid lies within this of mean sea level. A flight level gets as much for the weather.
        const ALLOWANCE: f64 = 110.0;
        match self {
            Self::Agl => None,
            Self::Amsl => Some(0.0),
            Self::Wgs84 | Self::Std => Some(-ALLOWANCE),
        }
    }
}

/// [`Envelope::reaches`] for a row of a user's table. A reference that is not known binds.
pub fn binds(bottom: f64, reference: &str, envelope: Envelope) -> bool {
    let reference = Reference::named(&reference.trim().to_ascii_uppercase());
    reference.is_none_or(|reference| envelope.reaches(Height { metres: bottom, reference }))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_zone_binds_up_to_the_highest_that_the_flight_may_be_by_its_reference() {
        let envelope = Envelope { ceiling: 120.0, highest_ground: 400.0 };
        for (reference, limit) in [("AGL", 120.0), (" amsl", 520.0), ("WGS84", 630.0), ("STD", 630.0)] {
            assert!(binds(limit - 0.01, reference, envelope) && !binds(limit, reference, envelope), "{reference}");
        }
    }

    #[test]
    fn what_is_unknown_binds() {
        let envelope = Envelope { ceiling: 120.0, highest_ground: f64::NAN };
        assert!(binds(f64::NAN, "AGL", envelope) && binds(9000.0, "AMSL", envelope) && binds(9000.0, "QFE", envelope));
        assert!(!binds(120.0, "AGL", envelope));
    }
}

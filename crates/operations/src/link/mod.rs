//! The radio link between an antenna and a drone, over the [`Terrain`](crate::Terrain).
//!
//! The link holds if the straight line between the two clears the ground by the Earth's bulge, at 4/3 of its radius,
//! and by 0.6 of the first Fresnel zone. The ground is interpolated between the centres of cells, and is never below
//! the sea. Every point of a flight is judged, not only samples. A doubt of up to half a metre counts as a lost link,
//! and so does unknown ground that may be land.
//!
//! ```text
//!                                   _ . - x drone
//!                     _ . - ' ' ' '     /
//!         _ . - ' ' '   0.6 Fresnel  _ '
//! antenna o ' - . _ _ _ _ _ _ . - '
//!         |          /\    bulge
//! ~~~~~~~~+~~~~~~~~~/  \~~~~~~~~~~~~~~~~~~~~~
//! ```
//!
//! | step | gives |
//! |---|---|
//! | [`plane`] | metres east and north of the antenna |
//! | [`layer`] | the tiles within the radius, joined where they share a grid |
//! | [`reader`] | their cells, with a height for those that have none |
//! | [`block`] | the highest ground in a box of cells |
//! | [`relief`] | the highest ground under a patch of the plane |
//! | [`antenna`] | whether all rays to a straight piece of flight are clear |
//! | [`lost`] | the stretches of a path that have no link |

mod antenna;
mod block;
mod layer;
mod lost;
mod plane;
mod reader;
mod relief;
#[cfg(test)]
mod tests;
#[cfg(test)]
pub(crate) mod walk;

pub(crate) use antenna::{Antenna, Reception};
pub use lost::{LostLine, LostLink, lost_link};

use minstation_geometry::{Error, Number, Result};

/// No mast is this many metres high.
const TALLEST_MAST: f64 = 10_000.0;
/// No radio link has more gigahertz.
const HIGHEST_FREQUENCY: f64 = 300.0;
const GIVE_GIGAHERTZ: &str = "Give `frequency` in GHz, such as 2.4, or 0.868 for 868 MHz.";

/// The radio at the start of a flight.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Radio {
    /// The metres that it reaches over the ground, if that is limited.
    pub radius: Option<f64>,
    /// The metres from the ground up to its antenna.
    pub mast: f64,
    /// In gigahertz.
    pub frequency: f64,
}

impl Default for Radio {
    fn default() -> Self {
        Self { radius: None, mast: 5.0, frequency: 2.4 }
    }
}

impl Radio {
    pub fn check(&self) -> Result<()> {
        let refuse = |name: &str, rule: &str, value: f64, hint: &str| {
            Err(Error::invalid(format!("`{name}` must be {rule}, but is {}", Number(value)), hint))
        };
        if let Some(radius) = self.radius.filter(|radius| !(radius.is_finite() && *radius > 0.0)) {
            refuse("radio", "finite and positive", radius, "Give `radio` as the metres that the link reaches.")
        } else if !(0.0..=TALLEST_MAST).contains(&self.mast) {
            let hint = "Give `mast` as the metres from the ground up to the antenna.";
            refuse("mast", &format!("from 0 to {TALLEST_MAST}"), self.mast, hint)
        } else if !(self.frequency.is_finite() && self.frequency > 0.0) {
            refuse("frequency", "finite and positive", self.frequency, GIVE_GIGAHERTZ)
        } else {
            Ok(())
        }
    }

    /// A frequency above any radio's turns the Fresnel zone off. That may be meant, but is more often megahertz.
    pub fn warning(&self) -> Option<Error> {
        let message = format!("a `frequency` of {} GHz leaves next to no Fresnel zone", Number(self.frequency));
        (self.frequency > HIGHEST_FREQUENCY).then(|| Error::invalid(message, GIVE_GIGAHERTZ))
    }
}

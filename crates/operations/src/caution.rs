//! What a pilot should know about a profile or a file that was still made. A host shows the words
//! through [`Host::word`](minstation_geometry::Host::word).

use minstation_geometry::Number;

/// Lengths are metres, and speeds are metres a second.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Caution {
    /// The terrain has no height under this length of the track.
    UnknownGround(f64),
    /// The coordinates of this SRID were taken for WGS 84, though they are on another datum.
    DatumNotShifted(i32),
    /// The format must name a speed and none was given, so the file has this one.
    DefaultSpeed(f64),
    /// The format's least speed is written in place of a lower one.
    SpeedRaised { asked: f64, written: f64 },
    /// The format's least height for a return is written in place of the flight's own.
    ReturnRaised { flown: f64, written: f64 },
    /// The ground under a straight way home needs a return this high above the take-off point, and the autopilot
    /// may go by a setting of its own.
    ReturnNeedsSetting(f64),
    /// The ground under a straight way home needs a higher return than the format holds.
    ReturnTooLow { needed: f64, written: f64 },
    /// A file that was read has curves whose shape is not published.
    CurvesEstimated,
}

impl Caution {
    pub fn message(&self) -> String {
        let tenths = |metres: f64| Number((metres * 10.0).ceil() / 10.0);
        match *self {
            Self::UnknownGround(length) => format!(
                "`terrain` has no height for {} m of the track, so the unknown ground is taken to be at sea level",
                tenths(length)
            ),
            Self::DatumNotShifted(srid) => format!(
                "PROJ has no shift from the datum of SRID {srid} to WGS 84 here, so the positions may be hundreds of metres off"
            ),
            Self::DefaultSpeed(speed) => {
                format!("a DJI file must name a speed, and with no `speed` it says {} m/s", Number(speed))
            }
            Self::SpeedRaised { asked, written } => {
                format!(
                    "DJI takes no speed under {0} m/s, so the file says {0} and not {1}",
                    Number(written),
                    Number(asked)
                )
            }
            Self::ReturnRaised { flown, written } => format!(
                "a DJI dock takes no return height under {0} m, so a return climbs to {0} m from the flight's {1} m",
                Number(written),
                Number(flown)
            ),
            Self::ReturnNeedsSetting(height) => format!(
                "a straight return clears the ground only at {} m above the take-off point, and the autopilot may return lower",
                tenths(height)
            ),
            Self::ReturnTooLow { needed, written } => format!(
                "a straight return clears the ground only at {} m above the take-off point, but DJI takes at most {}",
                tenths(needed),
                Number(written)
            ),
            Self::CurvesEstimated => "the mission flies curves between its waypoints, and DJI does not publish their \
                shape, so its path is an estimate"
                .into(),
        }
    }

    /// Each kind has one of its own, so a host can tell by it what it has already said.
    pub fn hint(&self) -> &'static str {
        match self {
            Self::UnknownGround(_) => "That is right over open water. Over land, pass terrain that covers it.",
            Self::DatumNotShifted(_) => {
                "Do not fly this. Install PROJ's grid for that datum, or shift the input to WGS 84 yourself and plan again."
            }
            Self::DefaultSpeed(_) => {
                "Give the `speed` that the range was reckoned for. At another, a leg may outlast the battery."
            }
            Self::SpeedRaised { .. } => "Give a `speed` that DJI takes.",
            Self::ReturnRaised { .. } => "Check that the air above the leg is free up to that height, or fly higher.",
            Self::ReturnNeedsSetting(_) => "Raise RTL_ALT on ArduPilot, or RTL_RETURN_ALT on PX4, to that height.",
            Self::ReturnTooLow { .. } => "Let no failsafe start a return on this flight, or fly it from another place.",
            Self::CurvesEstimated => "Leave a wide margin, or set its waypoints to fly straight.",
        }
    }

    /// Does the result differ from what was asked for? The other kinds only inform.
    pub fn is_warning(&self) -> bool {
        !matches!(self, Self::UnknownGround(_) | Self::DefaultSpeed(_))
    }
}

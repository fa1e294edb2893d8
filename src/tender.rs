//! The arguments that say how a dock's drone flies: its airspeed, the winds, and its times.

use crate::arrays::{Array, Numbers, describe};
use crate::call::Call;
use minstation_geometry::{Airspeed, Error, Result, Tender, Wind};
use std::time::Duration;

/// Each flight is measured in every wind. This is one for each hour of eleven years.
const MOST_WINDS: usize = 100_000;

/// The arguments from `airspeed` to `revisit`, as they were given.
pub struct Flying<'a> {
    airspeed: Option<f64>,
    winds: Option<Numbers<'a>>,
    turnaround: Option<Result<Duration>>,
    revisit: Option<Result<Duration>>,
}

impl<'a> Flying<'a> {
    pub fn read(call: &mut Call<'a>) -> Self {
        Self {
            airspeed: call.value(),
            winds: call.numbers(),
            turnaround: call.interval("turnaround"),
            revisit: call.interval("revisit"),
        }
    }

    pub fn tender(self) -> Result<Tender> {
        let airspeed = self.airspeed.map(Airspeed::new).transpose()?;
        let (turnaround, revisit) = (self.turnaround.transpose()?, self.revisit.transpose()?);
        Ok(Tender { airspeed, winds: read_winds(airspeed, self.winds)?, turnaround, revisit })
    }
}

/// A wind whose direction is NULL may come from any side.
pub fn read_winds(airspeed: Option<Airspeed>, winds: Option<Numbers>) -> Result<Vec<Wind>> {
    let Some(Array { bounds, mut elements }) = winds.filter(|winds| !winds.bounds.is_empty()) else {
        return Ok(Vec::new());
    };
    let (rows, pair) = match &bounds[..] {
        [pair] if pair.clone().count() == 2 => (None, pair),
        [rows, pair] if pair.clone().count() == 2 => (Some(rows), pair),
        _ => {
            return Err(Error::invalid(
                format!("winds must be pairs of speed and direction, but has {}", describe(&bounds)),
                "Write ARRAY[[8, 270], [6, 45]], or ARRAY[8, 270] for one wind.",
            ));
        }
    };
    let Some(airspeed) = airspeed else {
        return Err(Error::invalid(
            "winds needs an airspeed, but airspeed is NULL",
            "Give the drone's speed through the air, in the unit of the winds.",
        ));
    };
    if rows.is_some_and(|rows| rows.clone().count() > MOST_WINDS) {
        return Err(Error::limit(
            format!("winds has {}, which is more than {MOST_WINDS} winds", describe(&bounds)),
            "Keep the strongest wind from each direction.",
        ));
    }
    let mut winds = Vec::new();
    // Of the winds from any side, the strongest is at least as hard as all the others.
    let mut from_any_side: Option<(Option<f64>, String)> = None;
    for row in rows.cloned().unwrap_or(1..=1) {
        let name = rows.map_or("winds".into(), |_| format!("winds[{row}]"));
        let [speed_name, from_name] = [pair.start(), pair.end()].map(|column| format!("{name}[{column}]"));
        let [speed, from] = std::array::from_fn(|_| elements.next().flatten());
        let wind = Wind::new(airspeed, speed, from.or(Some(0.0)), [&speed_name, &from_name])?;
        if from.is_some() {
            winds.push(wind);
        } else if from_any_side.as_ref().is_none_or(|strongest| speed > strongest.0) {
            from_any_side = Some((speed, speed_name));
        }
    }
    if let Some((speed, name)) = from_any_side {
        winds.extend(Wind::from_any_side(airspeed, speed, &name)?);
    }
    Ok(winds)
}

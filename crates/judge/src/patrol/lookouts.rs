//! The lookouts of an answer lie on open line, and the part that passes one touches it.

use super::flown::Flown;
use super::ring::Spot;
use super::setting::Setting;
use super::zones::Truth;
use crate::plane::{distance, distance_to_line, foot};
use crate::{Verdict, ensure};
use minstation_geometry::Lookout;

pub fn judge(setting: &Setting, lookouts: &[Lookout], parts: &[Flown]) -> Verdict {
    let near = setting.sheet.near;
    ensure!(setting.case.options.sight.is_some() || lookouts.is_empty(), "there are lookouts, but no sight");
    for lookout in lookouts {
        let spot = spot_of(setting, lookout).ok_or_else(|| format!("{lookout:?} is not on the flight line"))?;
        let cover = setting.cover(spot, 8.0 * near);
        ensure!(!cover.contains(&Truth::Yes), "{lookout:?} is covered");
        let is_missed = |part: &Flown| {
            part.island == lookout.island
                && distance_to_line(spot.point, &part.route) > near
                && part.passes(setting, spot, 0.0) == Truth::Yes
        };
        ensure!(cover != [Truth::No; 2] || !parts.iter().any(is_missed), "the route does not touch {lookout:?}");
    }
    Ok(())
}

/// None unless its point lies on the edge that it names.
pub fn spot_of(setting: &Setting, lookout: &Lookout) -> Option<Spot> {
    let sides = &setting.islands.get(lookout.island)?.line.sides;
    let side = sides.get((lookout.along as usize).min(sides.len().checked_sub(1)?))?;
    let point = setting.sheet.flat(lookout.coord);
    Some(side.spot(foot(point, side.edge))).filter(|spot| distance(spot.point, point) <= setting.sheet.near)
}

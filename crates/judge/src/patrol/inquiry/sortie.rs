//! One flight from a site and back to it.

use super::Inquiry;
use crate::legs::length;
use crate::patrol::Offer;
use crate::patrol::setting::Setting;
use crate::patrol::zones::{Layer, Truth};
use crate::plane::{crossing, distance, edges};
use crate::waters::Waters;
use crate::{Verdict, ensure};
use minstation_geometry::{Coord, Reach};

/// Among other islands, an approach may be longer than that to the site's own flight line by this many standoffs.
const LONGER_APPROACH: f64 = 6.0;

/// Gives the air that it takes in the worst wind.
pub fn judge(inquiry: &Inquiry, setting: &Setting, reach: &Reach, path: &[Coord]) -> Result<f64, String> {
    let (case, sheet) = (setting.case, &setting.sheet);
    let ground = case.request.ground;
    let slack = 1.0 + Offer::slack(ground);
    let ends = [path.first().copied(), path.last().copied()];
    ensure!(path.len() >= 2 && ends == [reach.station; 2], "a sortie does not start and end at its site: {path:?}");
    let air = inquiry.offer().flight(ground, path);
    ensure!(air <= case.options.range.get() * slack, "a sortie takes {air} of air: {path:?}");
    let farthest = path.iter().map(|&turn| length(ground, &[path[0], turn])).fold(0.0, f64::max);
    ensure!(
        inquiry.radio.is_none_or(|radio| farthest <= radio.get() * slack),
        "a sortie gets {farthest} from its radio"
    );
    if inquiry.link.is_some() {
        // Unlike an airspace, a link holds through a point where two of its areas touch.
        let link = Layer::new(sheet, &inquiry.link);
        let rims = Waters { walls: link.edges.clone(), land: Vec::new(), airspace: None, tolerance: sheet.tolerance };
        let flat = sheet.flat_line(path);
        let mut points = edges(&flat).flat_map(|edge| rims.stops(edge));
        let lost = points.find(|&point| link.holds(point, sheet.tolerance.apart) == Truth::No);
        ensure!(lost.is_none(), "a sortie leaves its link at {lost:?}: {path:?}");
    }
    setting.judge_zones(path).map_err(|fault| format!("{fault}: {path:?}"))?;
    let verdicts = (0..setting.islands.len()).map(|island| judge_from(setting, island, path));
    verdicts.reduce(Result::or).unwrap_or(Ok(())).map_err(|fault| format!("{fault}: {path:?}"))?;
    Ok(air)
}

/// As a sortie from this island: between its approaches, it stays outside the flight line of every island.
fn judge_from(setting: &Setting, island: usize, path: &[Coord]) -> Verdict {
    let mut flight = departure(setting, island, path)?;
    let back: Vec<Coord> = path.iter().rev().copied().collect();
    let rest = departure(setting, island, &back)?;
    flight.truncate((flight.len() + rest.len() - back.len()).max(1));
    flight.dedup();
    let blocked = setting.islands.iter().find_map(|island| island.waters.obstruction(&flight, false));
    ensure!(blocked.is_none(), "a sortie leaves the open water at {blocked:?}");
    Ok(())
}

/// The path on the sheet, from the end of its approach on. Where the standoffs of several islands run together, the
/// approach may go on to any of their lines, but may not cross another island.
fn departure(setting: &Setting, island: usize, path: &[Coord]) -> Result<Vec<Coord>, String> {
    setting.departure(island, path).map(|(_, flight)| flight).or_else(|fault| {
        let sheet = &setting.sheet;
        let mut flight = sheet.flat_line(path);
        let approach = (flight.remove(0), flight[0]);
        let own = setting.islands[island].line.distance(approach.0) * (1.0 + 2.0 * sheet.warp);
        let others = || setting.islands.iter().enumerate().filter(|other| other.0 != island).map(|other| other.1);
        let is_allowed = setting.standoff > 0.0
            && others().next().is_some()
            && setting.owns(island, approach.0) > Truth::No
            && distance(approach.0, approach.1) <= own + sheet.bounds(LONGER_APPROACH * setting.standoff)[1]
            && setting.islands.iter().any(|any| !any.line.places(approach.1, sheet.near).is_empty())
            && others()
                .flat_map(|other| edges(&other.shore.points))
                .all(|edge| crossing(approach, edge, 0.0).is_none());
        if is_allowed { Ok(flight) } else { Err(fault) }
    })
}

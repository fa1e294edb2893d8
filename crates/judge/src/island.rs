//! The legs of one island: on its shore, in its water, and once clockwise round it.

use crate::flat_coast::FlatCoast;
use crate::plane::{at, distance, distance_to_edge, distance_to_line, dot, edges, winding_beside};
use crate::{Shape, Verdict, ensure};
use minstation_geometry::{Coord, Leg};

/// Where along each edge the lap is tested: at no simple fraction, where it might turn.
const PROBE: f64 = 0.381_966_011;

/// Gives the route, laid flat.
pub(crate) fn judge(coast: &FlatCoast, shape: Shape, legs: &[Leg]) -> Result<Vec<Coord>, String> {
    let part = legs[0].part;
    let shore = coast.shores.get(part.wrapping_sub(1)).ok_or_else(|| format!("there is no island {part}"))?;
    let onward = legs.iter().flat_map(|leg| leg.path.iter().skip(1).copied());
    let route = coast.chart.flatten_line(&[legs[0].station].into_iter().chain(onward).collect::<Vec<_>>());
    for station in legs.iter().map(|leg| leg.station).chain(legs[legs.len() - 1].path.last().copied()) {
        let flat = coast.chart.flatten(station);
        ensure!(distance_to_line(flat, shore) <= coast.apart, "the station {station:?} is off the shore");
        ensure!(coast.is_on_input(flat), "the station {station:?} stands on a tie");
    }
    if let Some(point) = coast.waters(shore).obstruction(&route, shape == Shape::Laps) {
        let passes = |leg: &&Leg| distance_to_line(point, &coast.chart.flatten_line(&leg.path)) <= coast.apart;
        return Err(format!("the route leaves the open water at {point:?}: {:?}", legs.iter().find(passes)));
    }
    if shape == Shape::Laps {
        judge_lap(coast, shore, &route)?;
    }
    Ok(route)
}

/// The route does not cross the shore, so it winds alike round all of it. But on shore that it
/// runs along, only the land side tells, and a jetty has none.
fn judge_lap(coast: &FlatCoast, shore: &[Coord], route: &[Coord]) -> Verdict {
    let touch = coast.tolerance(shore).touch;
    for (a, b) in edges(shore).filter(|&(a, b)| distance(a, b) > 4.0 * coast.apart) {
        let (probe, inland) = (at((a, b), PROBE), Coord { x: (b - a).y, y: (a - b).x });
        let near = |line| edges(line).filter(|&edge| distance_to_edge(probe, edge) <= coast.apart).collect::<Vec<_>>();
        let passes = near(route);
        if passes.iter().any(|&pass| distance_to_edge(probe, pass) > touch) {
            continue;
        }
        let turns = winding_beside(route, probe, inland, touch);
        // On a jetty, each pass may be on the far side, where it changes the winding by one.
        let is_jetty = near(shore).len() > 1;
        let backward = passes.iter().filter(|&&(from, to)| dot(to - from, b - a) < 0.0).count() as i32;
        let forward = passes.len() as i32 - backward;
        let expected = if is_jetty { -1 - forward..=-1 + backward } else { -1..=-1 };
        ensure!(expected.contains(&turns), "the route does not go once clockwise round {probe:?}");
    }
    Ok(())
}

//! A request laid flat, with the outlines that the crate found, once they are held against the input.

use crate::chart::{Chart, Tolerance};
use crate::plane::{
    Edge, at, crossing, distance, distance_to_edge, distance_to_line, edges, foot, is_in_or_near, winding,
};
use crate::waters::{Area, Waters};
use crate::{Verdict, ensure, legs};
use minstation_geometry::{Coord, Figure, Request, Role, Stroke};

pub struct FlatCoast {
    pub chart: Chart,
    /// The input's rings and lines.
    pub strokes: Vec<Vec<Coord>>,
    pub shores: Vec<Vec<Coord>>,
    pub ties: Vec<Edge>,
    obstacles: Vec<(Role, Area)>,
    airspace: Option<Vec<Area>>,
    /// Things farther from each other than this do not touch.
    pub apart: f64,
    distortion: f64,
}

impl FlatCoast {
    pub fn new(request: &Request) -> Result<Self, String> {
        let Request { coast, layers, ground, .. } = request;
        let chart = chart_of(request).ok_or("the coast is too wide to be laid flat and judged")?;
        let outlines = request.clone().outlines(&mut Vec::new()).map_err(|error| format!("no outlines: {error}"))?;
        let is_shown = |member: &&[Stroke]| member.iter().flat_map(|stroke| &stroke.coords).all(|&c| chart.shows(c));
        let obstacles: Vec<&[Stroke]> = layers.obstacles.iter().flat_map(members).filter(is_shown).collect();
        let airspace = layers.airspace.as_ref().map(|airspace| members(airspace).collect::<Vec<_>>());
        let airspace = airspace.filter(|areas| areas.iter().all(is_shown));

        let zones = obstacles.iter().chain(airspace.iter().flatten()).copied().flatten();
        let all: Vec<&[Coord]> = coast.strokes.iter().chain(zones).map(|stroke| &stroke.coords[..]).collect();
        let extent = all.iter().map(|line| magnitude(&chart.flatten_line(line))).fold(0.0, f64::max);
        // Strokes that meet are joined as drawn, which is not quite where their arcs lie.
        let sag = if all.len() > 1 { all.iter().map(|line| chart.sag(line)).fold(0.0, f64::max) } else { 0.0 };
        let flatten = |member: &[Stroke]| member.iter().map(|stroke| chart.flatten_line(&stroke.coords)).collect();
        let flat = Self {
            strokes: flatten(&coast.strokes),
            shores: outlines.shores.iter().map(|shore| chart.flatten_line(shore)).collect(),
            ties: outlines.ties.iter().map(|&[a, b]| (chart.flatten(a), chart.flatten(b))).collect(),
            obstacles: obstacles.iter().map(|member| (member[0].role, flatten(member))).collect(),
            airspace: airspace.map(|areas| areas.into_iter().map(flatten).collect()),
            apart: chart.tolerance(extent).apart + 2.0 * sag,
            distortion: chart.distortion(extent),
            chart,
        };
        for tie in &outlines.ties {
            let longest = layers.gap.unwrap_or(0.0) * (1.0 + legs::rounding(*ground).0) + flat.apart;
            ensure!(legs::length(*ground, tie) <= longest, "the tie {tie:?} is longer than the gap");
        }
        flat.judge_shores()?;
        Ok(flat)
    }

    /// Shores are made of the input and ties, hold all of the input, and do not meet each other.
    fn judge_shores(&self) -> Verdict {
        for &vertex in self.strokes.iter().flatten() {
            ensure!(self.shores.iter().any(|shore| self.may_hold(shore, vertex)), "no shore holds {vertex:?}");
        }
        for (index, shore) in self.shores.iter().enumerate() {
            for edge in edges(shore) {
                let is_drawn = self.is_tie(edge) || self.is_on_input(at(edge, 0.5));
                ensure!(is_drawn, "the shore {edge:?} is not in the input");
            }
            for (_, other) in self.shores.iter().enumerate().filter(|&(other, _)| other != index) {
                let touch = self.tolerance(shore).touch.min(self.tolerance(other).touch);
                let meets = |edge: Edge| {
                    distance_to_line(edge.0, other) <= touch
                        || edges(other).any(|other| crossing(edge, other, self.apart).is_some())
                };
                ensure!(!edges(shore).any(meets), "the shores from {:?} and {:?} meet", shore[0], other[0]);
                let is_inside = winding(other, shore[0]) != 0 && distance_to_line(shore[0], other) > self.apart;
                ensure!(!is_inside, "the shore from {:?} lies inside another", shore[0]);
            }
        }
        Ok(())
    }

    pub fn tolerance(&self, shore: &[Coord]) -> Tolerance {
        Tolerance { apart: self.apart, ..self.chart.tolerance(magnitude(shore)) }
    }

    pub fn may_hold(&self, ring: &[Coord], point: Coord) -> bool {
        is_in_or_near(ring, point, self.apart)
    }

    pub fn is_on_input(&self, point: Coord) -> bool {
        self.strokes.iter().any(|stroke| distance_to_line(point, stroke) <= self.apart)
    }

    fn is_tie(&self, (a, b): Edge) -> bool {
        self.ties.contains(&(a, b)) || self.ties.contains(&(b, a))
    }

    /// The water round one shore. The other islands are not in its way.
    pub fn waters(&self, shore: &[Coord]) -> Waters {
        let tolerance = self.tolerance(shore);
        let is_own = |&vertex: &Coord| {
            let gap = distance_to_line(vertex, shore);
            gap <= tolerance.touch || (gap > self.apart && winding(shore, vertex) != 0)
        };
        let own = self.strokes.iter().filter(|stroke| stroke.iter().any(is_own)).map(Vec::as_slice).chain([shore]);
        let obstacles = self.obstacles.iter().flat_map(|(_, member)| member).map(Vec::as_slice);
        let areas = self.obstacles.iter().filter(|(role, _)| *role == Role::Shell).map(|(_, area)| area.clone());
        Waters {
            walls: own.chain(obstacles).flat_map(edges).collect(),
            land: areas.chain([vec![shore.to_vec()]]).collect(),
            airspace: self.airspace.clone(),
            tolerance,
        }
    }

    /// Does one of the flat `lines` pass through a shore point that is nearest to `point`?
    pub fn is_visited(&self, point: Coord, lines: &[Vec<Coord>]) -> bool {
        if !self.chart.shows(point) {
            return true;
        }
        let point = self.chart.flatten(point);
        let all = || self.shores.iter().flat_map(|shore| edges(shore));
        // A shore of ties alone still has their ends.
        let edges = || all().flat_map(|e| if self.is_tie(e) { [(e.0, e.0), (e.1, e.1)] } else { [e; 2] });
        let nearest = edges().map(|edge| distance_to_edge(point, edge)).fold(f64::INFINITY, f64::min);
        let slack = self.apart + nearest * self.distortion;
        let mut feet = edges().map(|edge| at(edge, foot(point, edge)));
        feet.any(|foot| {
            distance(point, foot) <= nearest + slack && lines.iter().any(|line| distance_to_line(foot, line) <= slack)
        })
    }
}

/// None if the coast does not fit on it.
pub fn chart_of(request: &Request) -> Option<Chart> {
    let coords = || request.coast.strokes.iter().flat_map(|stroke| stroke.coords.iter().copied());
    Some(Chart::centred_on(request.ground, coords())).filter(|chart| coords().all(|coord| chart.shows(coord)))
}

/// Each line, and each polygon with its holes.
fn members(figure: &Figure) -> impl Iterator<Item = &[Stroke]> {
    figure.strokes.chunk_by(|_, next| next.role == Role::Hole)
}

fn magnitude(line: &[Coord]) -> f64 {
    line.iter().map(|vertex| vertex.x.abs().max(vertex.y.abs())).fold(0.0, f64::max)
}

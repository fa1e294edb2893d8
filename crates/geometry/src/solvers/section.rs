//! A stretch of coast: part of an island's shore, or an open line. A line is an island of no
//! width, with sites on its water side only.

use super::patrol::{Patrol, Reach};
use super::route::{clockwise_spans, snap_ends};
use super::{Scope, Solver, snap_one};
use crate::error::{Error, Place, Result};
use crate::flights::Surroundings;
use crate::islands::{Landmass, landmasses};
use crate::metric::Metric;
use crate::shore::Shore;
use crate::shore::position::{Position, Span};
use crate::shore::sites::{ShoreIndex, ShoreRules, Snapped};
use crate::{Figure, Length, Plan, Role, Water};
use geo::Coord;

type Ends<'a> = [Option<&'a Figure>; 2];

impl<M: Metric> Solver<'_, M> {
    pub(super) fn section(&mut self, coast: Figure, range: Length, ends: Ends, water: Option<Water>) -> Result<Plan> {
        let has_rings = coast.strokes.iter().any(|stroke| stroke.role != Role::Line);
        let pieces: Vec<[Coord; 2]> =
            coast.lines().map(|line| [line.coords[0], line.coords[line.coords.len() - 1]]).collect();
        let mut landmasses =
            landmasses(self.metric, coast, self.joining(Some(range.get())), self.limits, self.notices)?;
        match water {
            Some(water) if !has_rings => {
                if let [_, other, ..] = &landmasses[..] {
                    return Err(Error::invalid(
                        format!(
                            "the pieces do not join into one line: the part at {} stands apart",
                            Place(other.ring.coords[0])
                        ),
                        "Close the gap, or plan each part by itself after ST_Dump(ST_LineMerge(geom)).",
                    ));
                }
                self.line_section(landmasses.remove(0), &pieces, range, ends, water)
            }
            Some(_) => Err(not_a_line()),
            None => {
                if let Some(line) = landmasses.iter().find(|landmass| !landmass.is_island) {
                    return Err(Error::invalid(
                        format!("water must be given for an open line: {}", line.describe_loose_ends()),
                        Water::HINT,
                    ));
                }
                self.island_section(&self.shores(landmasses), range, ends)
            }
        }
    }

    fn island_section(&mut self, shores: &[Shore<M>], range: Length, ends: Ends) -> Result<Plan> {
        let [Some(start), Some(finish)] = ends else {
            return Err(Error::invalid(
                "a section of an island needs both start and finish",
                "Give both. For a whole lap use minstation_plan, and for an open line give water.",
            ));
        };
        let index = self.index(shores, None);
        let ends = snap_ends(&index, start, finish)?;
        let (island, shore) = (ends[0].island, &shores[ends[0].island]);
        let shortest = clockwise_spans(shore, &ends).min_by(|&a, &b| shore.length_of(a).total_cmp(&shore.length_of(b)));
        let span = shortest
            .filter(|span| span.first < span.last)
            .ok_or_else(|| same_point(shore.coord(ends[0].positions[0])))?;

        let surroundings = self.surroundings(shores, range.get(), Scope::Stretch { island, span, side: None })?;
        let mut shore_rules = self.shore_rules(shores, &surroundings, None)?;
        if let Some((other, rules)) =
            shore_rules.iter().enumerate().find(|(other, rules)| *other != island && !rules.required.is_empty())
        {
            return Err(Error::invalid(
                format!(
                    "the required station at {} is on another island than the section",
                    Place(shores[other].coord(rules.required[0][0]))
                ),
                "Leave it out of required.",
            ));
        }
        let mut rules = shore_rules.swap_remove(island);
        for positions in &mut rules.required {
            *positions = positions.iter().flat_map(|&position| unrolled_near(shore, span, position)).collect();
        }
        let mut plan = self.span(shore, &surroundings[island], rules, span, &ends, range)?;
        plan.legs.iter_mut().for_each(|leg| leg.part = island + 1);
        Ok(plan)
    }

    fn line_section(
        &mut self,
        line: Landmass,
        pieces: &[[Coord; 2]],
        range: Length,
        ends: Ends,
        water: Water,
    ) -> Result<Plan> {
        let tips = tips(&line, pieces)?;
        let shore = Shore::new(self.metric, line);
        let shores = std::slice::from_ref(&shore);
        let side = water_side(self, &shore, tips, pieces, water)?;
        let index = self.index(shores, Some(side));
        let on_side = |positions: &[Position]| {
            positions.iter().filter_map(|&position| within(&shore, side, position)).collect::<Vec<_>>()
        };

        let (mut snapped, mut span) = (Vec::new(), [side.first, side.last]);
        // The water side runs clockwise, which is against the line if the water is on its right.
        let order = if water == Water::Left { [0, 1] } else { [1, 0] };
        for ((figure, name), end) in ends.into_iter().zip(["start", "finish"]).zip(order) {
            if let Some(point) = figure.map(|figure| snap_one(&index, figure, name)).transpose()? {
                span[end] = on_side(&point.positions).first().copied().unwrap_or(span[end]);
                snapped.push(point);
            }
        }
        if span[0] == span[1] {
            return Err(same_point(shore.coord(span[0])));
        }
        let is_against_line = (water == Water::Right) != (span[0] > span[1]);
        span.sort_unstable();

        let span = Span::new(span[0], span[1]);
        let surroundings =
            self.surroundings(shores, range.get(), Scope::Stretch { island: 0, span, side: Some(side) })?;
        let mut rules = self.shore_rules(shores, &surroundings, Some(side))?.remove(0);
        rules.sites = rules.sites.only_within(side);
        rules.required = rules
            .required
            .iter()
            .map(|positions| on_side(positions))
            .filter(|positions| !positions.is_empty())
            .collect();
        let plan = self.span(&shore, &surroundings[0], rules, span, &snapped, range)?;
        Ok(if is_against_line { reversed(plan) } else { plan })
    }

    fn span(
        &self,
        shore: &Shore<M>,
        surroundings: &Surroundings,
        mut rules: ShoreRules,
        span: Span,
        ends: &[Snapped],
        range: Length,
    ) -> Result<Plan> {
        rules.keep_coords_of(ends);
        self.fewest(
            std::slice::from_ref(shore),
            &mut [Patrol::new(shore, surroundings, &rules, Some(span))?],
            Reach::Fixed(range.get()),
        )
    }
}

fn not_a_line() -> Error {
    Error::invalid(
        "water is for an open line, but the input is closed",
        "On an island the sea is outside: leave water out, and give start and finish.",
    )
}

fn same_point(point: Coord) -> Error {
    Error::invalid(
        format!("start and finish are the same shore point, {}", Place(point)),
        "Choose two different points. For a whole lap use minstation_plan.",
    )
}

/// The copy of a position of the first lap that lies in `span`, which starts in the first lap.
fn within<M: Metric>(shore: &Shore<M>, span: Span, position: Position) -> Option<Position> {
    [position, position + shore.lap()].into_iter().find(|copy| (span.first..=span.last).contains(copy))
}

/// A required station outside a section is flown after it or before it. The nearer comes first.
fn unrolled_near<M: Metric>(shore: &Shore<M>, span: Span, position: Position) -> Vec<Position> {
    if let Some(inside) = within(shore, span, position) {
        return vec![inside];
    }
    let after = if position > span.last { position } else { position + shore.lap() };
    let before = after - shore.lap();
    if shore.length_of(Span::new(span.last, after)) <= shore.length_of(Span::new(before, span.first)) {
        vec![after, before]
    } else {
        vec![before, after]
    }
}

/// The two ends of a line that may come in pieces.
fn tips(line: &Landmass, pieces: &[[Coord; 2]]) -> Result<[Coord; 2]> {
    match (pieces, &line.loose_ends[..]) {
        (&[ends], [_, ..]) => Ok(ends),
        (_, &[one, other]) => Ok([one, other]),
        (_, []) => Err(not_a_line()),
        _ => Err(Error::invalid(
            format!("the pieces do not join end to end into one line: {}", line.describe_loose_ends()),
            "Remove the branches, or plan each part by itself after ST_Dump(ST_LineMerge(geom)).",
        )),
    }
}

/// The shore from one tip of a line to the other, on the side of the water.
fn water_side<M: Metric>(
    solver: &Solver<M>,
    shore: &Shore<M>,
    tips: [Coord; 2],
    pieces: &[[Coord; 2]],
    water: Water,
) -> Result<Span> {
    let snap = |index: &ShoreIndex<M>, point: Coord| {
        index.snap(point, f64::INFINITY).map_or(Vec::new(), |snapped| snapped.positions)
    };
    let whole = solver.index(std::slice::from_ref(shore), None);
    let [first, last] = tips.map(|tip| snap(&whole, tip).first().copied().unwrap_or_default());
    if first == last {
        return Err(not_a_line());
    }
    let left = shore.clockwise(first, last);

    // Pieces may point either way. The line runs the way that most of its length does.
    let index = solver.index(std::slice::from_ref(shore), Some(left));
    let along = |point: Coord| {
        let position = snap(&index, point).into_iter().find_map(|position| within(shore, left, position));
        position.map_or(0.0, |position| shore.length_of(Span::new(left.first, position)))
    };
    let gains: Vec<f64> = pieces.iter().map(|&[from, to]| along(to) - along(from)).collect();
    let total: f64 = gains.iter().sum();
    let is_tied = total.abs() <= M::ROUNDING * shore.length();
    let runs_forward = if is_tied { gains[0] >= 0.0 } else { total > 0.0 };
    Ok(if runs_forward == (water == Water::Left) { left } else { shore.clockwise(last, first) })
}

/// The same section, flown from its other end.
fn reversed(mut plan: Plan) -> Plan {
    plan.legs.reverse();
    for index in 0..plan.legs.len() {
        let (mut path, length) = plan
            .legs
            .get_mut(index + 1)
            .map_or((Vec::new(), 0.0), |next| (std::mem::take(&mut next.path), next.length));
        path.reverse();
        let leg = &mut plan.legs[index];
        (leg.seq, leg.path, leg.length) = (index + 1, path, length);
    }
    plan
}

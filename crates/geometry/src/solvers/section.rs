//! A section: part of an island's shore, or of an open line.

use super::open_line::Shores;
use super::route::{clockwise_spans, snap_ends};
use super::tour::{Reach, Tour};
use super::{Scope, Solver, snap_one};
use crate::error::{Error, Place, Result};
use crate::flights::Surroundings;
use crate::metric::Metric;
use crate::shore::Shore;
use crate::shore::position::{Position, Span};
use crate::shore::sites::{ShoreRules, Snapped};
use crate::{Figure, Length, Notice, Plan, Side};
use crate::{Term, wording};
use geo::Coord;

/// A section over more than this share of its island was probably meant to run the other way.
const NEARLY_ALL: f64 = 0.9;

type Ends<'a> = [Option<&'a Figure>; 2];

impl<M: Metric> Solver<'_, M> {
    pub(super) fn section(&mut self, coast: Figure, range: Length, ends: Ends, water: Option<Side>) -> Result<Plan> {
        match self.islands_or_line(coast, water, Some(range.get()))? {
            Shores::Islands(shores) => self.island_section(&shores, range, ends),
            Shores::Line { shore, side, water } => self.line_section(&shore, side, range, ends, water),
        }
    }

    fn island_section(&mut self, shores: &[Shore<M>], range: Length, ends: Ends) -> Result<Plan> {
        let [Some(start), Some(finish)] = ends else {
            return Err(Error::invalid(
                "a section of an island needs both `start` and `finish`",
                wording!["Give both. ", Term::PlanWholeLap, ", and for an open line give `water`."],
            ));
        };
        let index = self.index(shores, None);
        let ends = snap_ends(&index, start, finish)?;
        let (island, shore) = (ends[0].island, &shores[ends[0].island]);
        let shortest = clockwise_spans(shore, &ends).min_by(|&a, &b| shore.length_of(a).total_cmp(&shore.length_of(b)));
        let span = shortest
            .filter(|span| span.first < span.last)
            .ok_or_else(|| same_point(shore.coord(ends[0].positions[0])))?;
        let share = shore.length_of(span) / shore.length();
        self.notices.extend((share > NEARLY_ALL).then_some(Notice::LongWayRound(share)));

        let surroundings = self.surroundings(shores, range.get(), Scope::Section { island, span, side: None })?;
        let mut shore_rules = self.shore_rules(shores, &surroundings, None)?;
        if let Some((other, rules)) =
            shore_rules.iter().enumerate().find(|(other, rules)| *other != island && !rules.required.is_empty())
        {
            return Err(Error::invalid(
                format!(
                    "the required station at {} is on another island than the section",
                    Place(shores[other].coord(rules.required[0][0]))
                ),
                "Leave it out of `required`.",
            ));
        }
        let mut rules = shore_rules.swap_remove(island);
        for positions in &mut rules.required {
            *positions = positions.iter().flat_map(|&position| unrolled_near(shore, span, position)).collect();
        }
        let mut plan = self.span(shore, &surroundings[island], rules, span, &ends, range)?;
        plan.legs.iter_mut().for_each(|leg| leg.part = island + 1);
        plan.parts[0].number = island + 1;
        Ok(plan)
    }

    fn line_section(&mut self, shore: &Shore<M>, side: Span, range: Length, ends: Ends, water: Side) -> Result<Plan> {
        let shores = std::slice::from_ref(shore);
        let index = self.index(shores, Some(side));
        let on_side = |positions: &[Position]| {
            positions.iter().filter_map(|&position| shore.copies_in(side, position).next()).collect::<Vec<_>>()
        };

        let (mut snapped, mut span) = (Vec::new(), [side.first, side.last]);
        // The water side runs clockwise, which is against the line if the water is on its right.
        let order = if water == Side::Left { [0, 1] } else { [1, 0] };
        for ((figure, name), end) in ends.into_iter().zip(["start", "finish"]).zip(order) {
            if let Some(point) = figure.map(|figure| snap_one(&index, figure, name)).transpose()? {
                span[end] = on_side(&point.positions).first().copied().unwrap_or(span[end]);
                snapped.push(point);
            }
        }
        if span[0] == span[1] {
            return Err(same_point(shore.coord(span[0])));
        }
        let is_against_line = (water == Side::Right) != (span[0] > span[1]);
        span.sort_unstable();

        let span = Span::new(span[0], span[1]);
        let surroundings =
            self.surroundings(shores, range.get(), Scope::Section { island: 0, span, side: Some(side) })?;
        let mut rules = self.shore_rules(shores, &surroundings, Some(side))?.remove(0);
        rules.sites = rules.sites.only_within(side);
        rules.required = rules
            .required
            .iter()
            .map(|positions| on_side(positions))
            .filter(|positions| !positions.is_empty())
            .collect();
        let plan = self.span(shore, &surroundings[0], rules, span, &snapped, range)?;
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
        let span = if surroundings.water.is_some() { surroundings.open.fitted(shore, span) } else { span };
        self.fewest(
            std::slice::from_ref(shore),
            &mut [Tour::new(shore, surroundings, &rules, Some(span))?],
            Reach::Fixed(range.get()),
        )
    }
}

fn same_point(point: Coord) -> Error {
    Error::invalid(
        format!("`start` and `finish` are the same shore point, {}", Place(point)),
        wording!["Choose two different points. ", Term::PlanWholeLap, "."],
    )
}

/// A required station outside a section is flown after it or before it. The nearer comes first.
fn unrolled_near<M: Metric>(shore: &Shore<M>, span: Span, position: Position) -> Vec<Position> {
    if let Some(inside) = shore.copies_in(span, position).next() {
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

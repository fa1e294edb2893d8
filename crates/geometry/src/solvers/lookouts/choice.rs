//! Where the lookouts go: Douglas and Peucker's splitting, measured over water. Then each point is
//! dropped, merged with the next, or slid to shorten the route, while the shore stays in sight.

use super::sight::Sight;
use crate::Limits;
use crate::error::Result;
use crate::metric::Metric;
use crate::shore::position::{Position, Span};

/// The steps by which a lookout slides along the shore, in sights.
const STEPS: [f64; 4] = [1.0, 0.5, 0.25, 0.125];
const ROUNDS: usize = 2;

#[derive(Clone, Copy, PartialEq)]
pub(in crate::solvers) enum Kind {
    /// Every plan passes it anyway.
    Passed,
    /// A via point that must stay where it is.
    End,
    Lookout,
}

#[derive(Clone, Copy)]
pub(in crate::solvers) struct Mark {
    pub position: Position,
    pub kind: Kind,
}

fn lookout(position: Position) -> Mark {
    Mark { position, kind: Kind::Lookout }
}

/// `marks` in shore order, with lookouts between them.
pub(in crate::solvers) fn choose<M: Metric>(
    view: &mut Sight<M>,
    mut marks: Vec<Mark>,
    limits: &Limits,
) -> Result<Vec<Mark>> {
    let mut pending: Vec<Span> = marks.windows(2).map(|pair| Span::new(pair[0].position, pair[1].position)).collect();
    while let Some(span) = pending.pop() {
        for pocket in view.pockets(span)? {
            if let Some(unseen) = view.least_seen(&pocket)? {
                let position = view.shallowest_lookout(pocket.span, unseen)?;
                marks.push(lookout(position));
                pending.extend([Span::new(pocket.span.first, position), Span::new(position, pocket.span.last)]);
            }
        }
        if marks.len() > limits.max_stations {
            return Err(limits.too_many_lookouts());
        }
    }
    crate::interrupt::sort_by(&mut marks, |a, b| a.position.cmp(&b.position));
    for _ in 0..ROUNDS {
        marks = improve(view, &marks, true)?;
    }
    improve(view, &marks, false)
}

/// One pass over the lookouts, each between its neighbours.
fn improve<M: Metric>(view: &mut Sight<M>, marks: &[Mark], slides: bool) -> Result<Vec<Mark>> {
    let (mut kept, mut index) = (vec![marks[0]], 1);
    while let Some(&mark) = marks.get(index) {
        index += 1;
        if mark.kind != Kind::Lookout {
            kept.push(mark);
            continue;
        }
        let (before, next) = (kept[kept.len() - 1].position, marks[index]);
        let span = Span::new(before, next.position);
        let pockets = view.pockets(span)?;
        if view.sees_all_of(&pockets)? {
            continue;
        }
        // The flight touches the ends of its pocket with or without the lookout.
        let around = pockets.iter().map(|pocket| pocket.span).find(|span| mark.position < span.last).unwrap_or(span);
        if next.kind == Kind::Lookout
            && around.last == next.position
            && let Some(one) = merged(
                view,
                Span::new(around.first, marks[index + 1].position),
                Span::new(mark.position, next.position),
            )?
        {
            kept.push(lookout(one));
            index += 1;
        } else {
            kept.push(if slides { lookout(slid(view, around, mark.position)?) } else { mark });
        }
    }
    Ok(kept)
}

fn serves<M: Metric>(view: &mut Sight<M>, span: Span, position: Position) -> Result<bool> {
    for part in [Span::new(span.first, position), Span::new(position, span.last)] {
        let pockets = view.pockets(part)?;
        if !view.sees_all_of(&pockets)? {
            return Ok(false);
        }
    }
    Ok(true)
}

/// One lookout that does for the two at the ends of `pair`, on no longer a route.
fn merged<M: Metric>(view: &mut Sight<M>, span: Span, pair: Span) -> Result<Option<Position>> {
    let (length, now) = (view.shore().length_of(pair), view.length(&[span.first, pair.first, pair.last, span.last])?);
    for share in [0.5, 0.25, 0.75] {
        if let Some(position) = view.moved(pair.first, share * length, pair)
            && view.length(&[span.first, position, span.last])? <= now
            && serves(view, span, position)?
        {
            return Ok(Some(position));
        }
    }
    Ok(None)
}

/// A place for the one lookout of `span` that makes for a shorter route, or `position` itself.
fn slid<M: Metric>(view: &mut Sight<M>, span: Span, mut position: Position) -> Result<Position> {
    let mut length = view.length(&[span.first, position, span.last])?;
    for step in STEPS.into_iter().flat_map(|step| [step, -step]) {
        let Some(other) = view.moved(position, step * view.distance, span) else { continue };
        let other_length = view.length(&[span.first, other, span.last])?;
        if other_length < length && serves(view, span, other)? {
            (position, length) = (other, other_length);
        }
    }
    Ok(position)
}

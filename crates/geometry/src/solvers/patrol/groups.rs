//! Where no lap exists: the groups of sites that legs join, and how far each group's end flights get.
//!
//! Hopping on greedily from a site sticks at the last site of its group, and the next group starts at
//! the next site. Sites that a leg passes without joining them stay in that group's span, and do no harm.

use crate::Limits;
use crate::engine::{Approaches, Frontier};
use crate::error::Result;
use crate::metric::Metric;
use crate::shore::position::{Position, Span};
use crate::shore::sites::Sites;

/// From the first to the last site of each group, in order. The last one may lie a lap after the first.
/// Without a `window` the line is a ring, and None says that legs go round it.
pub(super) fn groups<M: Metric>(
    frontier: &mut Frontier<M>,
    window: Option<Span>,
    range: f64,
    limits: &Limits,
) -> Result<Option<Vec<Span>>> {
    let (line, origin) = (frontier.shore(), Position::vertex(0));
    let mut hops = 0;
    let mut count_hop = || {
        hops += 1;
        crate::interrupt::poll(hops);
        // The search for a first gap may pass all of the line once more.
        if hops / 2 > limits.max_stations { Err(limits.too_many_stations()) } else { Ok(()) }
    };
    let mut hop_on = |frontier: &mut Frontier<M>, mut sources: Span, goal: Position, limit: Position| {
        count_hop()?;
        while sources.last < goal
            && let Some(hop) = frontier.reach(sources, Span::new(sources.last.next(), limit), range)
        {
            count_hop()?;
            sources = Span::new(sources.last.next(), hop.target);
        }
        Ok(sources.last)
    };
    let window = match window {
        Some(window) => window,
        None => {
            let (sources, goal) = (frontier.sources_up_to(origin, range), origin + line.lap());
            let stuck: Result<Position> = hop_on(frontier, sources, goal, goal + line.lap());
            match stuck? {
                stuck if stuck < goal => Span::new(stuck.next(), stuck + line.lap()),
                _ => return Ok(None),
            }
        }
    };
    let chord = |run: Span| line.metric.squared_chord(line.point(run.first), line.point(run.last)).sqrt();
    let fewest_legs = frontier.sites.runs_in(window).map(|run| (chord(run) / frontier.longest_flight(range)).floor());
    if fewest_legs.sum::<f64>() > limits.max_stations as f64 {
        return Err(limits.too_many_stations());
    }
    let (mut groups, mut rest) = (Vec::new(), window);
    while let Some(Span { first, .. }) = frontier.sites.shrink(rest) {
        let last = hop_on(frontier, Span::at(first), window.last, window.last)?;
        groups.push(Span::new(first, last));
        rest.first = last.next();
    }
    Ok(Some(groups))
}

/// The tip of the end flight that gets farthest forward from `group`, on `open` line up to `limit`.
/// None if no end flight gets as far as the group's last site.
pub(super) fn tip<M: Metric>(
    frontier: &mut Frontier<M>,
    (approaches, open): (&Approaches, &Sites),
    group: Span,
    limit: Position,
    range: f64,
) -> Option<Position> {
    let ranges = frontier.ranges(range);
    let sources = Span::new(frontier.sources_up_to(group.last, range).first.max(group.first), group.last);
    let mut reach = |half: f64| {
        let beyond = (Span::new(group.last.next(), limit), open);
        let at_last = (approaches.at(group.last) <= half).then_some(group.last);
        approaches.farthest_end(&mut frontier.flights, sources, beyond, half).or(at_last)
    };
    // The end of the open line is worth a fit to within rounding. Any other tip is drawn in a little, so that it is sure.
    let farthest = reach(0.5 * ranges.wide)?;
    let is_end = farthest == limit || !open.holds(farthest.next());
    if is_end { Some(farthest) } else { reach(0.5 * ranges.safe - 4.0 * (ranges.wide - ranges.safe)) }
}

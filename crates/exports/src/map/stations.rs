//! The stations, as dots with their numbers, and the points where a drone turns back.

use super::labels::{self, FONT_SIZE, Station};
use super::palette::INK;
use super::routes;
use crate::report::markup::Escaped;
use geo::{Coord, Rect};
use minstation_geometry::{Leg, PartKind, Plan, interrupt};

pub(super) const TURN_WIDTH: f64 = 2.2;
/// More turns than this would hide the route.
const MAX_TURNS: usize = 600;
/// More stations than this get only their numbers.
const MOST_NAMED: usize = 40;
/// In characters, with its number.
const LONGEST_NAME: usize = 24;

fn shortened(name: &str) -> String {
    if name.chars().count() <= LONGEST_NAME {
        name.into()
    } else {
        name.chars().take(LONGEST_NAME - 1).chain(['…']).collect()
    }
}

fn unit(step: Coord) -> Coord {
    step / step.x.hypot(step.y).max(f64::MIN_POSITIVE)
}

pub(super) fn placed(plan: &Plan, names: &[&str], place: impl Fn(Coord) -> Coord) -> Vec<Station> {
    let is_of_docks = routes::is_of_docks(plan);
    let mut stations = Vec::with_capacity(plan.station_count());
    for (part, legs) in plan.each_part() {
        for (index, leg) in legs.iter().enumerate().take(part.stations) {
            interrupt::poll(stations.len());
            let (at, arriving) = (place(leg.station), &legs[(index + legs.len() - 1) % legs.len()].path);
            let [from, to] =
                [arriving.iter().nth_back(1), leg.path.get(1)].map(|turn| turn.map_or(at, |&turn| place(turn)));
            let (inward, outward) = (unit(at - from), unit(to - at));
            let heading = unit(inward + outward);
            let free_side = if (inward + outward).x.hypot((inward + outward).y) > 0.1 {
                // The water is on the left of the flight, and the page's y runs down.
                Coord { x: heading.y, y: -heading.x }
            } else if inward != Coord::zero() {
                // The drone leaves as it came, as on an approach.
                inward
            } else {
                Coord { x: 0.0, y: -1.0 }
            };
            let number = match plan.parts.len() {
                1 => leg.seq.to_string(),
                _ if is_of_docks => leg.part.to_string(),
                _ => format!("{}.{}", leg.part, leg.seq),
            };
            let name = match names.get(stations.len()).filter(|_| names.len() <= MOST_NAMED) {
                Some(name) => shortened(&format!("{number}: {name}")),
                None => number,
            };
            stations.push(Station { at, free_side, name });
        }
    }
    stations
}

/// A bar across the far end of each end flight and each sortie, in the colour of its part.
pub(super) fn turns(plan: &Plan, colours: &[&'static str], place: impl Fn(Coord) -> Coord) -> String {
    let bar = |leg: &Leg| {
        interrupt::check();
        let middle = leg.path.len() / 2;
        let &[before, at, after] = leg.path.get(middle.checked_sub(1)?..)?.first_chunk()?;
        let [before, at, after] = [before, at, after].map(&place);
        let is_turn = leg.path.first() == leg.path.last() && (before.x - after.x).hypot(before.y - after.y) < 0.01;
        let along = unit(at - before) * 4.0;
        let data =
            || format!("M{:.1} {:.1}l{:.1} {:.1}", at.x - along.y, at.y + along.x, 2.0 * along.y, -2.0 * along.x);
        is_turn.then(data)
    };
    let parts = plan.each_part().zip(colours);
    let parts = parts.filter(|((part, _), _)| matches!(part.kind, PartKind::Stretch | PartKind::Sorties));
    let legs = parts.flat_map(|((_, legs), &colour)| legs.iter().map(move |leg| (leg, colour)));
    let bars: Vec<_> = legs.filter_map(|(leg, colour)| Some((bar(leg)?, colour))).take(MAX_TURNS + 1).collect();
    if bars.len() > MAX_TURNS {
        return String::new();
    }
    let path = |colour: &str| {
        let data: String = bars.iter().filter(|(_, own)| *own == colour).map(|(bar, _)| bar.as_str()).collect();
        (!data.is_empty()).then(|| {
            format!(r#"<path class="turns" fill="none" stroke="{colour}" stroke-width="{TURN_WIDTH}" d="{data}"/>"#)
        })
    };
    routes::distinct(colours).into_iter().filter_map(path).collect()
}

pub(super) fn draw(stations: &[Station], frame: Rect) -> String {
    let (radius, dots) = labels::dots(stations);
    let labels = labels::labels(stations, frame);
    let dot = |at: Coord, radius: f64| format!(r#"<circle cx="{:.1}" cy="{:.1}" r="{radius}"/>"#, at.x, at.y);
    // Among small dots, the numbered ones stand out.
    let numbered = labels.iter().filter(|_| radius < 3.0).map(|label| dot(label.station.at, 3.2));
    let dots: String = dots.into_iter().map(|at| dot(at, radius)).chain(numbered).collect();
    let text = |label: &labels::Label| {
        format!(
            r#"<text x="{:.1}" y="{:.1}">{}</text>"#,
            label.centre.x,
            label.centre.y + 0.36 * FONT_SIZE,
            Escaped(&label.station.name)
        )
    };
    let numbers: String = labels.iter().map(text).collect();
    let font = format!(r#"font-size="{FONT_SIZE}" text-anchor="middle""#);
    // SVG 1.1 paints a stroke over its fill, so each number's halo is a text of its own.
    format!(
        r#"<g class="stations" fill="{INK}" stroke="white" stroke-width="{:.1}">{dots}</g>
<g class="halos" fill="white" stroke="white" stroke-width="2.5" {font}>{numbers}</g>
<g class="labels" fill="{INK}" {font}>{numbers}</g>"#,
        0.3 * radius
    )
}

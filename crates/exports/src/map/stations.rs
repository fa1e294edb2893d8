//! The stations, as dots with their numbers.

use super::INK;
use super::labels::{self, FONT_SIZE, Station};
use geo::Coord;
use minstation_geometry::Leg;

pub(super) fn placed(legs: &[Leg], place: impl Fn(Coord) -> Coord) -> Vec<Station> {
    let has_parts = legs.iter().any(|leg| leg.part != legs[0].part);
    let unit = |step: Coord| step / step.x.hypot(step.y).max(f64::MIN_POSITIVE);
    let mut stations = Vec::with_capacity(legs.len());
    for lap in legs.chunk_by(|a, b| a.part == b.part) {
        for (index, leg) in lap.iter().enumerate() {
            minstation_geometry::interrupt::poll(stations.len());
            let (at, arriving) = (place(leg.station), &lap[(index + lap.len() - 1) % lap.len()].path);
            let [from, to] =
                [arriving.iter().nth_back(1), leg.path.get(1)].map(|turn| turn.map_or(at, |&turn| place(turn)));
            // The water is on the left of the flight, and the page's y runs down.
            let heading = unit(unit(at - from) + unit(to - at));
            let seaward = if heading == Coord::zero() {
                Coord { x: 0.0, y: -1.0 }
            } else {
                Coord { x: heading.y, y: -heading.x }
            };
            let name = if has_parts { format!("{}.{}", leg.part, leg.seq) } else { leg.seq.to_string() };
            stations.push(Station { at, seaward, name });
        }
    }
    stations
}

pub(super) fn draw(stations: &[Station]) -> String {
    let (radius, dots) = labels::dots(stations);
    let labels = labels::labels(stations);
    let dot = |at: Coord, radius: f64| format!(r#"<circle cx="{:.1}" cy="{:.1}" r="{radius}"/>"#, at.x, at.y);
    // Among small dots, the numbered ones stand out.
    let numbered = labels.iter().filter(|_| radius < 3.0).map(|label| dot(label.station.at, 3.2));
    let dots: String = dots.into_iter().map(|at| dot(at, radius)).chain(numbered).collect();
    let text = |label: &labels::Label| {
        format!(
            r#"<text x="{:.1}" y="{:.1}">{}</text>"#,
            label.centre.x,
            label.centre.y + 0.36 * FONT_SIZE,
            label.station.name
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

//! Leaves out the detail that a picture cannot show, and as much more as its size demands.

use geo::{Coord, Rect};
use minstation_geometry::interrupt;
use std::collections::HashSet;
use std::fmt::Write;

/// The gap in pixels under which two vertices are drawn as one.
const FINEST: f64 = 0.7;
/// Outside the frame, the gap is this share of the distance from it.
const FADING: f64 = 0.3;

/// SVG path data for `lines`, which are in pixels, of at most `bytes`.
pub(super) fn path_data(lines: &[Vec<Coord>], frame: Rect, bytes: usize) -> String {
    finest(|gap| at_gap(lines, frame, gap, bytes))
}

/// A path element for each polygon's rings, of at most `bytes` together. Those that look the same
/// are drawn once.
pub(super) fn paths(polygons: &[Vec<Vec<Coord>>], frame: Rect, bytes: usize) -> String {
    finest(|gap| {
        let (mut elements, mut drawn) = (String::new(), HashSet::from([String::new()]));
        for lines in polygons {
            let data = at_gap(lines, frame, gap, bytes.checked_sub(elements.len())?)?;
            if !drawn.contains(&data) {
                // A ring alone holds all that it winds round, as in the plan. Holes may run either way.
                let rule = if lines.len() > 1 { r#" fill-rule="evenodd""# } else { "" };
                let _ = write!(elements, r#"<path{rule} d="{data}"/>"#);
                drawn.insert(data);
            }
        }
        Some(elements)
    })
}

/// The drawing at the first gap that gives one.
fn finest(draw: impl Fn(f64) -> Option<String>) -> String {
    let gaps = std::iter::successors(Some(FINEST), |gap| Some(gap * 1.5));
    gaps.take_while(|gap| gap.is_finite()).find_map(draw).unwrap_or_default()
}

fn at_gap(lines: &[Vec<Coord>], frame: Rect, gap: f64, bytes: usize) -> Option<String> {
    let mut data = String::new();
    let fits = lines.iter().all(|line| {
        interrupt::check();
        write_line(&mut data, &thin(line, frame, gap, FADING), 10.0);
        data.len() <= bytes
    });
    fits.then_some(data)
}

/// Empty if the whole line is a speck. Outside the frame, the gap grows to `fading` times the distance.
pub(crate) fn thin(line: &[Coord], frame: Rect, gap: f64, fading: f64) -> Vec<Coord> {
    let mut kept: Vec<Coord> = line.first().copied().into_iter().collect();
    for (index, &point) in line.iter().enumerate() {
        let (last, below, above) = (kept[kept.len() - 1], frame.min() - point, point - frame.max());
        let outside = below.x.max(below.y).max(above.x).max(above.y);
        let is_apart = (point.x - last.x).abs().max((point.y - last.y).abs()) >= gap.max(fading * outside);
        if is_apart || (index + 1 == line.len() && kept.len() > 1) {
            kept.push(point);
        }
    }
    if kept.len() < 2 { Vec::new() } else { kept }
}

/// Relative steps are short, and whole `parts` of a pixel add up without drift.
pub(crate) fn write_line(data: &mut String, line: &[Coord], parts: f64) {
    let mut last = Coord::zero();
    for (index, point) in line.iter().enumerate() {
        let whole =
            Coord { x: (point.x * parts).clamp(-1e8, 1e8).round(), y: (point.y * parts).clamp(-1e8, 1e8).round() };
        let (command, step) = (["M", "l", " "][index.min(2)], (whole - last) / parts);
        let _ = write!(data, "{command}{} {}", step.x, step.y);
        last = whole;
    }
}

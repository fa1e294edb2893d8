//! The route. Where docks fly sorties, each dock gets a colour that those near it do not have.

use super::palette::{DOCKS, ROUTE};
use super::thinning::path_data;
use geo::{Coord, Rect};
use minstation_geometry::{PartKind, Plan, interrupt};
use std::collections::{HashMap, HashSet};

/// Two docks are neighbours if their sorties pass squares of this many pixels that touch.
const CELL: f64 = 10.0;
/// No edge on a page spans more squares.
const MOST_STEPS: f64 = 1000.0;

/// Is the plan of several docks, each of which is a part?
pub(super) fn is_of_docks(plan: &Plan) -> bool {
    plan.parts.len() > 1
        && plan.parts.iter().all(|part| part.stations == 1)
        && plan.parts.iter().any(|part| part.kind == PartKind::Sorties)
}

/// The colour of each part, whose `lines` are in pixels.
pub(super) fn colours(plan: &Plan, lines: &[Vec<Coord>]) -> Vec<&'static str> {
    if !is_of_docks(plan) {
        return vec![ROUTE; lines.len()];
    }
    told_apart(lines.iter().map(|line| (&line[..], 1))).into_iter().map(|colour| DOCKS[colour]).collect()
}

/// Each line in turn takes the colour that is rarest beside it, and of those the one that is rarest on its maps.
/// With a line come the maps that it is on, a bit for each. Colours are places in [`DOCKS`].
pub(crate) fn told_apart<'a>(lines: impl Iterator<Item = (&'a [Coord], u64)>) -> Vec<usize> {
    let mut drawn: HashMap<[i64; 2], [u64; DOCKS.len()]> = HashMap::new();
    let mut uses = [[0_usize; u64::BITS as usize]; DOCKS.len()];
    let colour = |(line, maps): (&[Coord], u64)| {
        interrupt::check();
        let cells = cells_of(line);
        let around = cells.iter().flat_map(|&[x, y]| (0..9).map(move |turn| [x + turn % 3 - 1, y + turn / 3 - 1]));
        let mut beside = [0; DOCKS.len()];
        for colours in around.filter_map(|cell| drawn.get(&cell)) {
            beside.iter_mut().zip(colours).for_each(|(sum, theirs)| *sum += (theirs & maps).count_ones());
        }
        let own_maps = (0..u64::BITS as usize).filter(|map| maps >> map & 1 == 1);
        let used = |colour: usize| own_maps.clone().map(|map| uses[colour][map]).sum::<usize>();
        let rarest = (0..DOCKS.len()).min_by_key(|&colour| (beside[colour], used(colour))).unwrap_or(0);
        own_maps.for_each(|map| uses[rarest][map] += 1);
        cells.into_iter().for_each(|cell| drawn.entry(cell).or_default()[rarest] |= maps);
        rarest
    };
    lines.map(colour).collect()
}

fn cells_of(line: &[Coord]) -> HashSet<[i64; 2]> {
    let along = |edge: &[Coord]| {
        let start = edge[0];
        let span = edge[1] - start;
        let steps = (span.x.hypot(span.y) / CELL).ceil().clamp(1.0, MOST_STEPS);
        (1..=steps as usize).map(move |step| start + span * (step as f64 / steps))
    };
    let points = line.first().copied().into_iter().chain(line.windows(2).flat_map(along));
    points.map(|point| [point.x, point.y].map(|pixels| i64::from((pixels / CELL).floor() as i32))).collect()
}

/// The colours in use, each once. A map without a route still has its element.
pub(super) fn distinct(colours: &[&'static str]) -> Vec<&'static str> {
    let of_docks: Vec<_> = DOCKS.into_iter().filter(|colour| colours.contains(colour)).collect();
    if of_docks.is_empty() { vec![ROUTE] } else { of_docks }
}

/// A path element for each colour, of at most `bytes` together.
pub(super) fn draw(lines: Vec<Vec<Coord>>, colours: &[&'static str], width: f64, frame: Rect, bytes: usize) -> String {
    let mut by_colour: HashMap<&str, Vec<Vec<Coord>>> = HashMap::new();
    lines.into_iter().zip(colours).for_each(|(line, colour)| by_colour.entry(colour).or_default().push(line));
    let in_use = distinct(colours);
    let path = |colour: &&str| {
        let data = path_data(by_colour.get(colour).map_or(&[], Vec::as_slice), frame, bytes / in_use.len());
        format!(r#"<path class="route" fill="none" stroke="{colour}" stroke-width="{width}" d="{data}"/>"#)
    };
    in_use.iter().map(path).collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn neighbours_differ_in_whatever_order_they_come() {
        // With colours dealt in turn, the docks that stand side by side here would get the same.
        let places: Vec<usize> = (0..40).map(|dock| dock % DOCKS.len() * 8 + dock / DOCKS.len()).collect();
        let line = |&place: &usize| [0.0, 100.0].map(|x| Coord { x: 100.0 * place as f64 + x, y: 0.0 }).to_vec();
        let lines: Vec<_> = places.iter().map(line).collect();
        let colours: Vec<_> =
            told_apart(lines.iter().map(|line| (&line[..], 1))).into_iter().map(|c| DOCKS[c]).collect();
        let mut in_a_row: Vec<_> = places.iter().zip(&colours).collect();
        in_a_row.sort();
        assert!(in_a_row.windows(2).all(|pair| pair[0].1 != pair[1].1));
        assert_eq!(distinct(&colours), DOCKS);
    }
}

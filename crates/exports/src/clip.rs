//! Cuts rings and lines to a box, whatever their faults.

use geo::{Coord, Intersects, Rect};
use minstation_geometry::{Figure, Role, interrupt};

/// Sutherland and Hodgman's clipping, one side of the box at a time. What leaves the box is
/// replaced by a walk along its border, so a ring winds round each point inside as it did before,
/// and a line shows the same within any smaller box. Empty if nothing is left.
pub(crate) fn clip(mut line: Vec<Coord>, is_ring: bool, within: Rect) -> Vec<Coord> {
    let (min, max) = (within.min(), within.max());
    for (is_x, limit, inward) in [(true, min.x, 1.0), (true, max.x, -1.0), (false, min.y, 1.0), (false, max.y, -1.0)] {
        interrupt::check();
        let depth = |point: Coord| (if is_x { point.x } else { point.y } - limit) * inward;
        if line.iter().all(|&point| depth(point) >= 0.0) {
            continue;
        }
        let mut kept: Vec<Coord> = line.first().copied().filter(|&first| depth(first) >= 0.0).into_iter().collect();
        for (index, edge) in line.windows(2).enumerate() {
            interrupt::poll(index);
            let (from, to) = (depth(edge[0]), depth(edge[1]));
            if (from >= 0.0) != (to >= 0.0) {
                // Halves, since the difference of two finite numbers may overflow.
                let share = 0.5 * from / (0.5 * from - 0.5 * to);
                let crossing = edge[0] * (1.0 - share) + edge[1] * share;
                kept.push(if is_x { Coord { x: limit, ..crossing } } else { Coord { y: limit, ..crossing } });
            }
            if to >= 0.0 {
                kept.push(edge[1]);
            }
        }
        if is_ring && kept.first() != kept.last() {
            kept.push(kept[0]);
        }
        line = kept;
    }
    line
}

/// Leaves what `figure` shows inside the box. A stroke that shows nothing stays, without
/// coordinates, so that each hole still follows its own shell.
pub fn cut(figure: &mut Figure, within: Rect) {
    figure.points.retain(|point| within.intersects(point));
    for stroke in &mut figure.strokes {
        stroke.coords = clip(std::mem::take(&mut stroke.coords), stroke.role != Role::Line, within);
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use geo::{Area, LineString, Polygon};

    fn area_in_unit_box(ring: &[(f64, f64)]) -> f64 {
        let ring = clip(ring.iter().map(|&pair| pair.into()).collect(), true, Rect::new((0.0, 0.0), (1.0, 1.0)));
        assert_eq!(ring.first(), ring.last());
        Polygon::new(LineString(ring), Vec::new()).signed_area()
    }

    #[test]
    fn a_ring_keeps_what_it_covers_of_the_box() {
        assert_eq!(area_in_unit_box(&[(-9.0, -9.0), (9.0, -9.0), (9.0, 9.0), (-9.0, 9.0), (-9.0, -9.0)]), 1.0);
        assert_eq!(area_in_unit_box(&[(-2.0, -1.0), (2.0, -1.0), (-2.0, 3.0), (-2.0, -1.0)]), 0.5);
        assert_eq!(area_in_unit_box(&[(-1e308, -1e308), (1e308, -1e308), (0.0, 1e308), (-1e308, -1e308)]), 1.0);
        let round_three_sides =
            [(-2.0, -2.0), (3.0, -2.0), (3.0, -1.0), (-1.0, -1.0), (-1.0, 2.0), (3.0, 2.0), (-2.0, 3.0), (-2.0, -2.0)];
        assert_eq!(area_in_unit_box(&round_three_sides), 0.0);
    }
}

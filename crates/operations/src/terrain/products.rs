//! Tells by its values a raster that was made from heights: a hillshade, a slope, an aspect or a mask.
//!
//! All of those lie from -1 to 360, so one value outside that clears a raster. Within it, each has a mark that
//! ground lacks. The thresholds lie between SRTM's Azores, in tiles of 30 m and 90 m, and their products.

use super::Flaw;
use std::ops::RangeInclusive;

pub const HILLSHADE: &str = "a hillshade";
pub const SLOPE: &str = "a map of slopes";
pub const ASPECT: &str = "a map of aspects";
pub const MASK: &str = "a mask";

/// Fewer cells than this show nothing.
const FEWEST_CELLS: usize = 200;
/// The shade of flat ground under the usual sun, 45 degrees high, however it is rounded.
const FLAT_SHADE: RangeInclusive<f64> = 180.0..=181.5;
/// Ground is mostly under this in [`Relief::bend`], and what is made from its gradient is over it.
const ROUGH: f64 = 0.45;

/// A rectangle of stored values, row by row. No data is NaN.
pub struct Patch {
    pub columns: usize,
    pub values: Vec<f64>,
}

pub fn rules_out_products(value: f64) -> bool {
    !value.is_nan() && !(-1.0..=360.0).contains(&value)
}

/// `patches` are spread over one raster.
pub fn recognise(patches: &[Patch]) -> Option<Flaw> {
    let values = Values::of(patches);
    let most = values.0.iter().copied().fold(f64::MIN, f64::max);
    if values.0.len() < FEWEST_CELLS || values.count(rules_out_products) > 0 {
        return None;
    }
    if is_aspect(patches, &values) {
        return Some(Flaw::Shown(ASPECT));
    }
    if most > 255.0 || values.count(|value| value < 0.0) > 0 {
        return None;
    }
    if is_mask(&values, most, patches) {
        return Some(Flaw::Shown(MASK));
    }
    hillshade(patches, &values, most).or_else(|| slopes(patches, &values, most))
}

/// Those that are known.
struct Values(Vec<f64>);

impl Values {
    fn of(patches: &[Patch]) -> Self {
        Self(patches.iter().flat_map(|patch| &patch.values).copied().filter(|value| !value.is_nan()).collect())
    }

    fn count(&self, holds: impl Fn(f64) -> bool) -> usize {
        self.0.iter().filter(|&&value| holds(value)).count()
    }

    fn share(&self, holds: impl Fn(f64) -> bool) -> f64 {
        self.count(holds) as f64 / self.0.len() as f64
    }
}

/// Each three cells that follow each other in a row or a column.
fn triples(patches: &[Patch]) -> impl Iterator<Item = [f64; 3]> {
    patches.iter().flat_map(|Patch { columns, values }| {
        let across = values.chunks(*columns).flat_map(|row| row.windows(3)).map(|three| [three[0], three[1], three[2]]);
        let down = values.windows(2 * columns + 1).map(move |span| [span[0], span[*columns], span[2 * columns]]);
        across.chain(down)
    })
}

/// Of the cells that are above 0 and not flat.
struct Relief {
    mean: f64,
    deviation: f64,
    /// The root mean square of the difference between neighbours.
    step: f64,
    /// The mean square of the second difference, over that of the first: 0 for a plane, and 3 for noise.
    bend: f64,
}

impl Relief {
    fn of(patches: &[Patch]) -> Option<Self> {
        let mut sums = [0.0; 5];
        for [a, b, c] in triples(patches).filter(|&[a, b, c]| a > 0.0 && b > 0.0 && c > 0.0 && (a != b || b != c)) {
            let terms = [1.0, b, b * b, (b - a).powi(2), (a - 2.0 * b + c).powi(2)];
            sums.iter_mut().zip(terms).for_each(|(sum, term)| *sum += term);
        }
        let [_, mean, square, step, bend] = sums.map(|sum| sum / sums[0]);
        let deviation = (square - mean * mean).max(0.0).sqrt();
        (sums[0] >= 2.0 * FEWEST_CELLS as f64).then(|| Self { mean, deviation, step: step.sqrt(), bend: bend / step })
    }
}

/// A bearing takes every value, and jumps where it passes north.
fn is_aspect(patches: &[Patch], values: &Values) -> bool {
    let passes_north = |&[a, b, _]: &[f64; 3]| a > 0.0 && b > 0.0 && (a - b).abs() > 330.0;
    let bearings = values.count(|value| value > 0.0);
    let is_taken = |quarter: u8| 50 * values.count(|value| value > 0.0 && (value / 90.0) as u8 == quarter) > bearings;
    (0..4).all(is_taken) && triples(patches).filter(passes_north).nth(4).is_some()
}

/// Land and water are 0 and 1 or 255, or one of them is no data.
fn is_mask(values: &Values, most: f64, patches: &[Patch]) -> bool {
    let set = values.count(|value| value == most);
    let all: usize = patches.iter().map(|patch| patch.values.len()).sum();
    let is_two_valued = set + values.count(|value| value == 0.0) == values.0.len();
    (most == 1.0 || most == 255.0) && is_two_valued && set >= FEWEST_CELLS && set < all
}

fn hillshade(patches: &[Patch], values: &Values, most: f64) -> Option<Flaw> {
    // Without a sea at 0, flat water or plain at just this level has slopes that face the sun and slopes that do not.
    let flat = triples(patches).filter(|&[a, b, c]| a == b && b == c && FLAT_SHADE.contains(&b)).count();
    let sloping = values.count(|value| !FLAT_SHADE.contains(&value));
    let is_darker = 5 * values.count(|value| value < 170.0) > sloping;
    let is_lighter = 10 * values.count(|value| value > 190.0) > sloping;
    let has_flats = flat >= FEWEST_CELLS && 10 * flat >= values.0.len();
    let has_sea = values.share(|value| value == 0.0) > values.share(|value| FLAT_SHADE.contains(&value));
    let relief = Relief::of(patches).filter(|relief| relief.bend > ROUGH);
    if has_flats && !has_sea && is_darker && (is_lighter || relief.is_some()) {
        return Some(Flaw::Shown(HILLSHADE));
    }
    // Most hills whose values spread this widely change far less from one cell to the next.
    let is_alike = relief.is_some_and(|Relief { mean, deviation, step, .. }| {
        (150.0..190.0).contains(&mean) && most > 235.0 && deviation > 18.0 && step > deviation / 4.0
    });
    is_alike.then_some(Flaw::Like(HILLSHADE))
}

fn slopes(patches: &[Patch], values: &Values, most: f64) -> Option<Flaw> {
    let sloping = values.count(|value| value > 0.0);
    if sloping < FEWEST_CELLS {
        return None;
    }
    let is_fractional = 2 * values.count(|value| value.fract() != 0.0) > sloping;
    // Metres of rise over degrees of longitude make every slope all but vertical.
    let is_unscaled = most <= 90.0 && is_fractional && 2 * values.count(|value| value > 89.0) > sloping;
    let has_summit = most > 10.0 && (most <= 90.0 || is_fractional) && patches.iter().any(|own| has_funnel(own, most));
    if is_unscaled || has_summit {
        return Some(Flaw::Shown(SLOPE));
    }
    let is_rough =
        || Relief::of(patches).is_some_and(|own| own.bend > ROUGH && own.step > 1.2 && own.mean < most / 3.0);
    (is_fractional && (40.0..=90.0).contains(&most) && is_rough()).then_some(Flaw::Like(SLOPE))
}

/// Is there a pit that is next to 0 at one point, and from which the values rise every way to a third of `most`?
/// A round summit has such slopes. A crater or a lagoon that reaches down to the sea has a flat floor.
fn has_funnel(Patch { columns, values }: &Patch, most: f64) -> bool {
    /// A clearing in a forest, or noise, rises for fewer cells.
    const FEWEST_STEPS: isize = 4;
    const WAYS: [(isize, isize); 8] = [(1, 0), (1, 1), (0, 1), (-1, 1), (-1, 0), (-1, -1), (0, -1), (1, -1)];
    let at = |column: isize, row: isize| {
        let is_inside = (0..*columns as isize).contains(&column) && row >= 0;
        is_inside.then(|| values.get(row as usize * columns + column as usize).copied()).flatten().unwrap_or(f64::NAN)
    };
    let rises = |index: usize, (right, down): (isize, isize)| {
        let (column, row) = ((index % columns) as isize, (index / columns) as isize);
        let value = |steps: isize| at(column + steps * right, row + steps * down);
        // The summit may lie between two cells, so the first step may be level.
        let goes_on = |&steps: &isize| value(steps) > value(steps - 1) || (steps == 1 && value(1) == value(0));
        (1..).take_while(goes_on).any(|steps| steps >= FEWEST_STEPS && value(steps) > most / 3.0)
    };
    (0..values.len()).any(|index| values[index] < most / 10.0 && WAYS.into_iter().all(|way| rises(index, way)))
}

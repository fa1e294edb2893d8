//! The shortest line through a row of upright gates, which is also one that climbs least.
//!
//! It is the funnel algorithm of Lee and Preparata, "Euclidean shortest paths in the presence of
//! rectilinear barriers" (1984), and takes linear time.

use minstation_geometry::interrupt;
use std::collections::VecDeque;

#[derive(Clone, Copy, Debug)]
pub struct Gate {
    /// Greater than that of the gate before.
    pub along: f64,
    pub floor: f64,
    pub roof: f64,
}

impl Gate {
    /// Keeps it within these bounds too. A profile's step is chosen so that the roof stays the higher, but for rounding.
    pub fn narrow(&mut self, floor: f64, roof: f64) {
        self.floor = self.floor.max(floor);
        self.roof = self.roof.min(roof).max(self.floor);
    }
}

#[derive(Clone, Copy, Debug)]
pub struct Bend {
    pub gate: usize,
    pub along: f64,
    pub height: f64,
}

/// The bends of a string from the floor of the first gate to that of the last, with those two.
pub fn string(gates: &[Gate]) -> Vec<Bend> {
    let mut settled = vec![Bend { gate: 0, along: gates[0].along, height: gates[0].floor }];
    // The taut ways from the last settled bend to the floor and to the roof, as far as the gates are read.
    let (mut to_floor, mut to_roof) = (VecDeque::new(), VecDeque::new());
    for (gate, three) in (1..).zip(gates.windows(3)) {
        interrupt::poll(gate);
        let Gate { along, floor, roof } = three[1];
        let [floor_juts, roof_juts] = juts(three);
        if floor_juts {
            extend(&mut settled, &mut to_floor, &mut to_roof, Bend { gate, along, height: floor }, 1.0);
        }
        if roof_juts {
            extend(&mut settled, &mut to_roof, &mut to_floor, Bend { gate, along, height: roof }, -1.0);
        }
    }
    let (gate, Gate { along, floor, .. }) = (gates.len() - 1, gates[gates.len() - 1]);
    extend(&mut settled, &mut to_floor, &mut to_roof, Bend { gate, along, height: floor }, 1.0);
    settled.extend(to_floor);
    settled
}

/// Do the floor and the roof of the middle one of three gates jut into the band? The string can touch a bound only
/// where it does, which at most gates it does not.
pub fn juts(three: &[Gate]) -> [bool; 2] {
    let [before, own, after] = [three[0], three[1], three[2]];
    let peak = |left: f64, middle: f64, right: f64| {
        (middle - left) * (after.along - own.along) - (right - middle) * (own.along - before.along)
    };
    [peak(before.floor, own.floor, after.floor) > 0.0, peak(before.roof, own.roof, after.roof) < 0.0]
}

/// The height of the [`string`] at each gate, and whether it bends there.
pub fn heights(gates: &[Gate]) -> impl Iterator<Item = (f64, bool)> {
    let bends = string(gates);
    let mut next = 0;
    gates.iter().enumerate().map(move |(index, gate)| {
        interrupt::poll(index);
        let ahead = bends[next];
        if ahead.gate == index {
            next += 1;
            return (ahead.height, true);
        }
        let behind = bends[next - 1];
        let rise = (ahead.height - behind.height) * (gate.along - behind.along) / (ahead.along - behind.along);
        (behind.height + rise, false)
    })
}

/// Leads the way `own` on to `end`. `inward` is 1 for the way over the floor, and -1 for that under the roof.
fn extend(settled: &mut Vec<Bend>, own: &mut VecDeque<Bend>, other: &mut VecDeque<Bend>, end: Bend, inward: f64) {
    // Positive if the straight line from `from` to `end` passes `bend` on the inward side.
    let passes = |from: Bend, bend: Bend| {
        inward
            * ((end.height - from.height) * (bend.along - from.along)
                - (bend.height - from.height) * (end.along - from.along))
    };
    let apex = |settled: &[Bend]| settled[settled.len() - 1];
    while let Some(&last) = own.back()
        && passes(own.iter().nth_back(1).copied().unwrap_or(apex(settled)), last) >= 0.0
    {
        own.pop_back();
    }
    // Where the straight line would cross the other way, the string must bend there whatever follows.
    while own.is_empty()
        && let Some(&first) = other.front()
        && passes(apex(settled), first) > 0.0
    {
        settled.extend(other.pop_front());
    }
    own.push_back(end);
}

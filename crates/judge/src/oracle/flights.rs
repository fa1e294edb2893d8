//! Breadth-first search over all flights between samples.

use super::{HOME, LAPS};
use std::collections::VecDeque;

pub struct Flights {
    /// For each sample, how many samples on each flight from it lands.
    pub(super) steps: Vec<Vec<isize>>,
}

impl Flights {
    /// Drops the flights that land in another lap: an open line is not flown round.
    pub fn in_one_lap(mut self) -> Self {
        let n = self.steps.len() as isize;
        for (sample, steps) in (0..).zip(&mut self.steps) {
            steps.retain(|step| (0..n).contains(&(sample + step)));
        }
        self
    }

    /// Breadth-first, in both directions. Samples are counted on from the home lap.
    pub fn legs(&self, from: impl IntoIterator<Item = isize>, is_goal: impl Fn(isize) -> bool) -> Option<usize> {
        let n = self.steps.len() as isize;
        let mut seen = vec![false; LAPS * n as usize];
        let mut queue: VecDeque<(isize, usize)> = from.into_iter().map(|sample| (sample, 0)).collect();
        while let Some((sample, legs)) = queue.pop_front() {
            if is_goal(sample) {
                return Some(legs);
            }
            for next in self.steps[sample.rem_euclid(n) as usize].iter().map(|step| sample + step) {
                if seen.get_mut((next + HOME as isize * n) as usize).is_some_and(|seen| !std::mem::replace(seen, true))
                {
                    queue.push_back((next, legs + 1));
                }
            }
        }
        None
    }

    /// The fewest stations for a lap through the sorted samples `required`.
    pub fn lap(&self, required: &[usize]) -> Option<usize> {
        let n = self.steps.len();
        let link = |from: usize, to: usize| self.legs([from as isize], |sample| sample == to as isize);
        match required {
            [] => (0..n).filter_map(|start| link(start, start + n)).min(),
            [first, ..] => {
                required.iter().zip(required[1..].iter().chain([&(first + n)])).map(|(&from, &to)| link(from, to)).sum()
            }
        }
    }

    /// The fewest stations for a lap through one sample of each of `choices`.
    pub fn lap_through_any(&self, choices: &[Vec<usize>]) -> Option<usize> {
        let extend = |picks: Vec<Vec<usize>>, choice: &Vec<usize>| {
            picks.iter().flat_map(|pick| choice.iter().map(move |&sample| [&pick[..], &[sample]].concat())).collect()
        };
        let lap = |mut pick: Vec<usize>| {
            pick.sort_unstable();
            self.lap(&pick)
        };
        choices.iter().fold(vec![Vec::new()], extend).into_iter().filter_map(lap).min()
    }
}

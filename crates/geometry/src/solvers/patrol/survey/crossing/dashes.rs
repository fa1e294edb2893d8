//! The short flights from a vertex to the posts round it, each with the marks that it sees. The sites of a tile share them.

use super::spacing::squared_gap;
use super::tile::Tile;
use crate::flights::Ripple;
use crate::metric::Metric;
use crate::water::mesh::NONE;
use foldhash::HashMap;
use std::rc::Rc;

/// A dash is at most this many strides long, and shorter where more than `CROWD` marks would be in its reach.
const LONGEST_DASH: f64 = 2.5;
const CROWD: usize = 512;
/// The kept dashes are dropped once they take this many words.
const MEMORY: usize = 1 << 23;

/// A set of the marks of some [`Dashes`], by their places in its list.
pub(super) type Mask = Vec<u64>;

pub(super) struct Dash {
    pub post: u32,
    pub length: f64,
    /// Without its start.
    pub way: Vec<u32>,
    pub sees: Mask,
}

pub(super) struct Dashes {
    /// All that any of them may see.
    pub marks: Vec<u32>,
    /// In the order of their posts.
    pub all: Vec<Dash>,
}

pub(super) struct Pilot<'a, M> {
    tile: &'a Tile<'a, M>,
    /// It may be spread by anyone.
    pub ripple: Ripple<'a, M>,
    known: HashMap<u32, Rc<Dashes>>,
    words: usize,
}

/// The set of those `marks` that pass a test.
pub(super) fn mask_of(marks: &[u32], mut passes: impl FnMut(u32) -> bool) -> Mask {
    let word = |marks: &[u32]| marks.iter().rev().fold(0, |word, &mark| word << 1 | u64::from(passes(mark)));
    marks.chunks(64).map(word).collect()
}

impl Dashes {
    /// The marks that are in both sets.
    pub fn common(&self, [one, other]: [&Mask; 2], into: &mut Vec<u32>) {
        into.clear();
        for (marks, mut word) in self.marks.chunks(64).zip(one.iter().zip(other).map(|(a, b)| a & b)) {
            while word != 0 {
                into.push(marks[word.trailing_zeros() as usize]);
                word &= word - 1;
            }
        }
    }
}

impl<'a, M: Metric> Pilot<'a, M> {
    pub fn new(tile: &'a Tile<'a, M>) -> Self {
        Self { tile, ripple: Ripple::new(&tile.seaboard.metric, &tile.sea.mesh), known: HashMap::default(), words: 0 }
    }

    pub fn dashes_from(&mut self, vertex: u32) -> Rc<Dashes> {
        if let Some(dashes) = self.known.get(&vertex) {
            return dashes.clone();
        }
        let dashes = Rc::new(self.find_dashes(vertex));
        self.words +=
            dashes.marks.len() + dashes.all.iter().map(|dash| 8 + dash.way.len() + dash.sees.len()).sum::<usize>();
        if self.words > MEMORY {
            self.known.clear();
            self.words = 0;
        }
        self.known.insert(vertex, dashes.clone());
        dashes
    }

    fn find_dashes(&mut self, from: u32) -> Dashes {
        let tile = self.tile;
        let aim = tile.marks.aim;
        let mut radius = LONGEST_DASH * tile.seaboard.stride * 1.001;
        let mut marks = tile.marks.around(tile.point(from), radius + aim);
        while marks.len() > CROWD && radius > 2.0 * aim {
            radius *= 0.7;
            marks.retain(|&mark| (tile.marks[mark].point - tile.point(from)).norm() <= radius + aim);
        }
        self.ripple.spread(&[from], radius, None);
        let reached = self.ripple.reached().filter(|&vertex| vertex != from);
        let mut posts: Vec<u32> =
            reached.map(|vertex| tile.post_at[vertex as usize]).filter(|&post| post != NONE).collect();
        posts.sort_unstable();

        // Flights from one vertex mostly start alike, so each straight piece is looked from once.
        let mut seen_by: HashMap<u32, Mask> = HashMap::default();
        seen_by.insert(from, mask_of(&marks, |_| false));
        let mut dash = |post: u32| {
            let to = tile.posts[post as usize].vertex;
            let mut way = self.ripple.way_to(to);
            for ends in way.windows(2) {
                if !seen_by.contains_key(&ends[1]) {
                    let piece = [ends[0], ends[1]].map(|end| tile.point(end));
                    let mut sees = mask_of(&marks, |mark| squared_gap(piece, tile.marks[mark].point) <= aim * aim);
                    sees.iter_mut().zip(&seen_by[&ends[0]]).for_each(|(word, before)| *word |= before);
                    seen_by.insert(ends[1], sees);
                }
            }
            way.remove(0);
            Dash { post, length: self.ripple.distance(to), way, sees: seen_by[&to].clone() }
        };
        let all = posts.into_iter().map(&mut dash).collect();
        Dashes { marks, all }
    }

    /// The shortest flight to any of `goals`, which are at one point, without its start. None if that is over `limit`.
    pub fn flight(&mut self, from: u32, goals: &[u32], limit: f64) -> Option<Vec<u32>> {
        let tile = self.tile;
        let mesh = &tile.sea.mesh;
        if goals.contains(&from) {
            return Some(Vec::new());
        }
        if let Some(next) = [mesh.after(from), mesh.before(from)].into_iter().find(|next| goals.contains(next)) {
            return Some(vec![next]);
        }
        let goal = tile.point(*goals.first()?);
        let straight = tile.seaboard.metric.distance(tile.point(from), goal);
        // The less range a wave has to spare, the less water it floods.
        let mut slack = 0.02 * (straight + tile.seaboard.stride);
        loop {
            self.ripple.spread(&[from], limit.min(straight + slack), Some(goal));
            let distance = |goal: &u32| self.ripple.distance(*goal);
            if let Some(nearest) = goals
                .iter()
                .filter(|goal| distance(goal).is_finite())
                .min_by(|a, b| distance(a).total_cmp(&distance(b)))
            {
                return Some(self.ripple.way_to(*nearest).split_off(1));
            }
            if straight + slack >= limit {
                return None;
            }
            slack *= 5.0;
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn two_masks_share_the_marks_that_pass_both_tests() {
        let dashes = Dashes { marks: (100..300).collect(), all: Vec::new() };
        let [even, thirds] = [2, 3].map(|step| mask_of(&dashes.marks, |mark| mark.is_multiple_of(step)));
        let mut common = vec![7];
        dashes.common([&even, &thirds], &mut common);
        assert_eq!(common, (102..300).step_by(6).collect::<Vec<_>>());
    }
}

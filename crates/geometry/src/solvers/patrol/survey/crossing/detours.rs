//! Ways to the posts that lie behind a bend in a link's area, where the shortest flight from the site leaves it.
//!
//! A detour takes the shortest flight to a post that keeps the link, and goes on from there by dashes that keep it too.
//!
//! ```text
//!                    ┆  H ◀╮
//!        no link     ┆     H        H  a hidden post
//!   ┄┄┄┄┄┄┄┄┄┄┄┄┄┄┄┄┄╯     │
//!    site ───────────────▶ p
//! ```

use super::dashes::Pilot;
use super::track::Home;
use crate::interrupt;
use crate::metric::Metric;
use std::cmp::Reverse;
use std::collections::{BTreeMap, BinaryHeap};

/// A dash to a hidden post.
struct Step {
    from: u32,
    to: u32,
    length: f64,
    /// Its vertices, with both ends.
    way: Vec<u32>,
}

#[derive(Default)]
pub(super) struct Detours {
    /// The hidden posts that have a detour, each with its length. The nearest is last.
    pub untried: Vec<(u32, f64)>,
    last_steps: BTreeMap<u32, Step>,
}

impl Detours {
    /// By Dijkstra's search over the dashes. `unlinked` are the posts, sorted, whose shortest flights leave the link.
    pub fn new<M: Metric>(home: &Home<M>, pilot: &mut Pilot<M>, unlinked: &[u32]) -> Self {
        let vertex = |post: u32| home.tile.posts[post as usize].vertex;
        let mut steps_from: BTreeMap<u32, Vec<Step>> = BTreeMap::new();
        for &to in unlinked.iter().filter(|&&post| home.keeps_link(&[vertex(post)])) {
            interrupt::check();
            for dash in &pilot.dashes_from(vertex(to)).all {
                let way: Vec<u32> = dash.way.iter().rev().copied().chain([vertex(to)]).collect();
                if home.keeps_link(&way) {
                    steps_from.entry(dash.post).or_default().push(Step {
                        from: dash.post,
                        to,
                        length: dash.length,
                        way,
                    });
                }
            }
        }
        // Lengths sort as their bits do. An entry is a post, and the index of the step that leads there.
        let linked = steps_from.keys().filter(|post| unlinked.binary_search(post).is_err());
        let starts = linked.map(|&post| Reverse((home.ripple.distance(vertex(post)).to_bits(), post, None::<usize>)));
        let mut queue: BinaryHeap<_> = starts.collect();
        let mut taken: Vec<Option<Step>> = Vec::new();
        let mut detours = Self::default();
        while let Some(Reverse((bits, post, step))) = queue.pop() {
            let length = f64::from_bits(bits);
            if length == f64::INFINITY || detours.last_steps.contains_key(&post) {
                continue;
            }
            if let Some(step) = step.and_then(|index| taken[index].take()) {
                detours.last_steps.insert(post, step);
                detours.untried.push((post, length));
            }
            for step in steps_from.remove(&post).unwrap_or_default() {
                queue.push(Reverse(((length + step.length).to_bits(), step.to, Some(taken.len()))));
                taken.push(Some(step));
            }
        }
        detours.untried.reverse();
        detours
    }

    /// The vertices of the detour to a hidden post, from the site's foot.
    pub fn way_to<M: Metric>(&self, home: &Home<M>, mut post: u32) -> Vec<u32> {
        let mut backward: Vec<u32> = Vec::new();
        while let Some(step) = self.last_steps.get(&post) {
            backward.extend(step.way[1..].iter().rev());
            post = step.from;
        }
        let mut way = home.ripple.way_to(home.tile.posts[post as usize].vertex);
        way.extend(backward.iter().rev());
        way
    }
}

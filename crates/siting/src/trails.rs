//! The sites of many partial choices, as a tree in which choices share what they began with.

/// A list of sites, as the index of its last link.
#[derive(Clone, Copy)]
pub(crate) struct Trail(u32);

impl Trail {
    pub const EMPTY: Self = Self(0);
}

/// Below this many links, it is not worth looking for those that are no longer used.
const FEW_LINKS: usize = 1 << 16;

pub(crate) struct Trails {
    /// A site, and the trail before it, which is earlier in the list. The first link stands for the empty trail.
    links: Vec<(u32, Trail)>,
    used_at_last_tidying: usize,
}

impl Trails {
    pub fn new() -> Self {
        Self { links: vec![(0, Trail::EMPTY)], used_at_last_tidying: 0 }
    }

    pub fn len(&self) -> usize {
        self.links.len()
    }

    pub fn extended(&mut self, trail: Trail, site: usize) -> Trail {
        self.links.push((site as u32, trail));
        Trail(self.links.len() as u32 - 1)
    }

    pub fn sites(&self, mut trail: Trail) -> Vec<usize> {
        let mut sites = Vec::new();
        while trail.0 != 0 {
            let (site, before) = self.links[trail.0 as usize];
            sites.push(site as usize);
            trail = before;
        }
        sites
    }

    /// Once the links have doubled, forgets all trails but those `in_use`, and renumbers these.
    pub fn tidy<'a>(&mut self, in_use: impl Iterator<Item = &'a mut Trail>) {
        if self.links.len() < FEW_LINKS + 2 * self.used_at_last_tidying {
            return;
        }
        let in_use: Vec<&mut Trail> = in_use.collect();
        let mut is_used = vec![false; self.links.len()];
        in_use.iter().for_each(|trail| is_used[trail.0 as usize] = true);
        for (link, (_, before)) in self.links.iter().enumerate().rev() {
            is_used[before.0 as usize] |= is_used[link];
        }
        let mut moved = vec![Trail::EMPTY; self.links.len()];
        let mut kept = 1;
        for link in (1..self.links.len()).filter(|&link| is_used[link]) {
            let (site, before) = self.links[link];
            self.links[kept] = (site, moved[before.0 as usize]);
            moved[link] = Trail(kept as u32);
            kept += 1;
        }
        self.links.truncate(kept);
        self.used_at_last_tidying = kept;
        in_use.into_iter().for_each(|trail| *trail = moved[trail.0 as usize]);
    }
}

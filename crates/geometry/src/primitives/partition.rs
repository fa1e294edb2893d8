//! Disjoint sets of indices.

pub(crate) struct Partition {
    parent: Vec<u32>,
}

impl Partition {
    pub fn new(size: usize) -> Self {
        Self { parent: (0..size as u32).collect() }
    }

    pub fn leader(&mut self, mut member: u32) -> u32 {
        while self.parent[member as usize] != member {
            let grandparent = self.parent[self.parent[member as usize] as usize];
            self.parent[member as usize] = grandparent;
            member = grandparent;
        }
        member
    }

    /// Joins two sets, under the one of their leaders that `leads` the other.
    pub fn join(&mut self, a: u32, b: u32, leads: impl Fn(u32, u32) -> bool) {
        let (a, b) = (self.leader(a), self.leader(b));
        let (leader, follower) = if leads(a, b) { (a, b) } else { (b, a) };
        self.parent[follower as usize] = leader;
    }
}

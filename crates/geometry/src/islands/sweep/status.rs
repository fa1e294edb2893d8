//! The chains that the sweep line meets, from bottom to top.
//!
//! A real coast has a few hundred at most, for which one array is fastest. A comb has hundreds of
//! thousands, so the array is cut into blocks.

const BLOCK: usize = 512;

pub(super) struct Status {
    blocks: Vec<Vec<u32>>,
    /// The blocks in use, from bottom to top. None is empty.
    order: Vec<u32>,
    block_of: Vec<u32>,
}

/// A chain's place: the rank of its block, and its index there.
#[derive(Clone, Copy)]
pub(super) struct Slot(usize, usize);

impl Status {
    /// `floor` stands below every chain, and is never removed.
    pub fn new(floor: u32) -> Self {
        let mut first = Vec::with_capacity(32);
        first.push(floor);
        Self { blocks: vec![first], order: vec![0], block_of: vec![0; floor as usize + 1] }
    }

    /// The highest chain that `is_below` accepts. It is not asked about the floor.
    #[inline]
    pub fn find(&self, mut is_below: impl FnMut(u32) -> bool) -> (Slot, u32) {
        let rank = self.order[1..].partition_point(|&block| is_below(self.blocks[block as usize][0]));
        let block = &self.blocks[self.order[rank] as usize];
        let index = block[1..].partition_point(|&chain| is_below(chain));
        (Slot(rank, index), block[index])
    }

    pub fn insert_above(&mut self, Slot(rank, index): Slot, chains: [u32; 2]) {
        let id = self.order[rank];
        let block = &mut self.blocks[id as usize];
        let old_len = block.len();
        block.extend(chains);
        block.copy_within(index + 1..old_len, index + 3);
        block[index + 1..index + 3].copy_from_slice(&chains);
        for chain in chains {
            self.block_of[chain as usize] = id;
        }
        if block.len() > BLOCK {
            let upper = block.split_off(BLOCK / 2);
            let upper_id = self.blocks.len() as u32;
            for &chain in &upper {
                self.block_of[chain as usize] = upper_id;
            }
            self.blocks.push(upper);
            self.order.insert(rank + 1, upper_id);
        }
    }

    pub fn remove(&mut self, chain: u32) {
        let id = self.block_of[chain as usize];
        let block = &mut self.blocks[id as usize];
        if let Some(index) = block.iter().position(|&other| other == chain) {
            block.remove(index);
        }
        if block.is_empty() {
            self.order.retain(|&other| other != id);
        }
    }
}

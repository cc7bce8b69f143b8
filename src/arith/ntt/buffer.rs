//! Scratch memory that each thread reuses. A transform is so short that allocating and clearing
//! its memory would take a third of its time.

use crate::arith::simd::Block;
use std::cell::RefCell;
use std::ops::{Deref, DerefMut};

/// Longer buffers go back to the allocator.
const KEPT_BLOCKS: usize = 1 << 15;
const KEPT_BUFFERS: usize = 16;

thread_local! {
    static SPARE: RefCell<Vec<Vec<Block>>> = const { RefCell::new(Vec::new()) };
}

/// Blocks that hold whatever their last user left in them.
pub struct Buffer {
    blocks: Vec<Block>,
    length: usize,
}

impl Buffer {
    pub fn new(length: usize) -> Self {
        // Once nothing fits, the spare buffers are freed, so that their memory serves the longer ones.
        let fitting = |spare: &mut Vec<Vec<Block>>| {
            let places = (0..spare.len()).rev().filter(|&i| spare[i].len() >= length);
            let found = places.min_by_key(|&i| spare[i].len()).map(|i| spare.remove(i));
            spare.truncate(if found.is_some() { KEPT_BUFFERS } else { 0 });
            found
        };
        Self { blocks: SPARE.with_borrow_mut(fitting).unwrap_or_else(|| vec![Block::default(); length]), length }
    }
}

impl Drop for Buffer {
    fn drop(&mut self) {
        if self.blocks.len() <= KEPT_BLOCKS {
            SPARE.with_borrow_mut(|spare| spare.push(std::mem::take(&mut self.blocks)));
        }
    }
}

impl Deref for Buffer {
    type Target = [Block];
    fn deref(&self) -> &[Block] {
        &self.blocks[..self.length]
    }
}

impl DerefMut for Buffer {
    fn deref_mut(&mut self) -> &mut [Block] {
        &mut self.blocks[..self.length]
    }
}

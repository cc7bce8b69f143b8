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
        let fitting = |spare: &mut Vec<Vec<Block>>| {
            let place = spare.iter().rposition(|blocks| (length..=4 * length).contains(&blocks.len()))?;
            Some(spare.remove(place))
        };
        Self { blocks: SPARE.with_borrow_mut(fitting).unwrap_or_else(|| vec![Block::default(); length]), length }
    }
}

impl Drop for Buffer {
    fn drop(&mut self) {
        if self.blocks.len() <= KEPT_BLOCKS {
            SPARE.with_borrow_mut(|spare| {
                if spare.len() == KEPT_BUFFERS {
                    spare.remove(0);
                }
                spare.push(std::mem::take(&mut self.blocks));
            });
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

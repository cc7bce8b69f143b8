//! Lanes in plain Rust, for every processor.

use super::{Block, LANES, Lanes};
use std::array::from_fn;

#[inline(always)]
fn each(lane: impl Fn(usize) -> f64) -> Block {
    Block(from_fn(lane))
}

impl Lanes for Block {
    #[inline(always)]
    fn load(from: &Block) -> Self {
        *from
    }
    #[inline(always)]
    fn store(self) -> Block {
        self
    }
    #[inline(always)]
    fn splat(value: f64) -> Self {
        Block([value; LANES])
    }
    #[inline(always)]
    fn add(self, other: Self) -> Self {
        each(|i| self.0[i] + other.0[i])
    }
    #[inline(always)]
    fn sub(self, other: Self) -> Self {
        each(|i| self.0[i] - other.0[i])
    }
    #[inline(always)]
    fn mul(self, other: Self) -> Self {
        each(|i| self.0[i] * other.0[i])
    }
    #[inline(always)]
    fn mul_add(self, b: Self, c: Self) -> Self {
        each(|i| self.0[i].mul_add(b.0[i], c.0[i]))
    }
    #[inline(always)]
    fn mul_sub(self, b: Self, c: Self) -> Self {
        each(|i| self.0[i].mul_add(b.0[i], -c.0[i]))
    }
    #[inline(always)]
    fn neg_mul_add(self, b: Self, c: Self) -> Self {
        each(|i| (-self.0[i]).mul_add(b.0[i], c.0[i]))
    }
    #[inline(always)]
    fn if_positive(self, yes: Self, no: Self) -> Self {
        each(|i| if self.0[i] > 0.0 { yes.0[i] } else { no.0[i] })
    }
    #[inline(always)]
    fn transpose(rows: [Self; LANES]) -> [Self; LANES] {
        from_fn(|column| each(|row| rows[row].0[column]))
    }
}

//! A seeded generator (SplitMix64). Seeds are fixed, so every run takes the same steps.

use super::numbers::*;

pub struct Random(u64);

impl Random {
    pub fn new(seed: u64) -> Self {
        Self(seed)
    }

    pub fn word(&mut self) -> u64 {
        self.0 = self.0.wrapping_add(0x9e37_79b9_7f4a_7c15);
        let z = (self.0 ^ (self.0 >> 30)).wrapping_mul(0xbf58_476d_1ce4_e5b9);
        let z = (z ^ (z >> 27)).wrapping_mul(0x94d0_49bb_1331_11eb);
        z ^ (z >> 31)
    }

    pub fn below(&mut self, bound: u64) -> u64 {
        self.word() % bound
    }

    pub fn natural_below(&mut self, bound: &Natural) -> Natural {
        Natural::from_owned_limbs_asc((0..=bound.limb_count()).map(|_| self.word()).collect()) % bound
    }
}

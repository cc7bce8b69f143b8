//! Eight lanes of doubles, on the widest instructions that the processor has.
//!
//! A [`Kernel`] is written once over [`Lanes`]. Every level makes the same IEEE operations in the
//! same order, so results agree bit for bit. The doubles always hold integers exactly.

mod portable;
#[cfg(target_arch = "x86_64")]
mod x86;

use std::sync::LazyLock;

pub const LANES: usize = 8;

/// Eight doubles in memory, on one cache line.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
#[repr(C, align(64))]
pub struct Block(pub [f64; LANES]);

impl Block {
    /// The integer in a lane, from 0 to 2^51, to which [`ROUNDER`] has been added.
    #[inline(always)]
    pub fn word(&self, lane: usize) -> u64 {
        self.0[lane % LANES].to_bits() & ((1 << 51) - 1)
    }
}

/// Eight doubles in registers. The products with a sum are fused: they round once.
pub trait Lanes: Copy {
    fn load(from: &Block) -> Self;
    fn store(self) -> Block;
    fn splat(value: f64) -> Self;
    fn add(self, other: Self) -> Self;
    fn sub(self, other: Self) -> Self;
    fn mul(self, other: Self) -> Self;
    /// self·b + c
    fn mul_add(self, b: Self, c: Self) -> Self;
    /// self·b − c
    fn mul_sub(self, b: Self, c: Self) -> Self;
    /// c − self·b
    fn neg_mul_add(self, b: Self, c: Self) -> Self;
    /// `yes` in the lanes where self > 0, `no` in the others.
    fn if_positive(self, yes: Self, no: Self) -> Self;
    fn transpose(rows: [Self; LANES]) -> [Self; LANES];

    /// For words below 2^51.
    #[inline(always)]
    fn from_words(words: &[u64; LANES]) -> Self {
        let mut block = Block::default();
        for (lane, word) in block.0.iter_mut().zip(words) {
            *lane = f64::from_bits(ROUNDER.to_bits() | word);
        }
        Self::load(&block).sub(Self::splat(ROUNDER))
    }
}

/// A loop over lanes. `run` and all that it calls must be `#[inline(always)]`, so that they are
/// compiled with the instructions of the level that calls them.
pub trait Kernel {
    type Output;
    fn run<V: Lanes>(self) -> Self::Output;
}

/// A set of instructions that this processor has.
#[derive(Clone, Copy, Debug)]
pub struct Level(Instructions);

#[derive(Clone, Copy, Debug)]
enum Instructions {
    Portable,
    #[cfg(target_arch = "x86_64")]
    X86(x86::Detected),
}

impl Level {
    /// Every level of this processor, the portable one first and the widest last.
    pub fn available() -> Vec<Self> {
        let levels = std::iter::once(Instructions::Portable);
        #[cfg(target_arch = "x86_64")]
        let levels = levels.chain(x86::Detected::all().map(Instructions::X86));
        levels.map(Self).collect()
    }

    pub fn best() -> Self {
        static BEST: LazyLock<Level> =
            LazyLock::new(|| Level::available().pop().unwrap_or(Level(Instructions::Portable)));
        *BEST
    }

    pub fn run<K: Kernel>(self, kernel: K) -> K::Output {
        match self.0 {
            Instructions::Portable => kernel.run::<Block>(),
            #[cfg(target_arch = "x86_64")]
            Instructions::X86(level) => level.run(kernel),
        }
    }
}

/// Arithmetic modulo an integer p < 2^49 in each lane, on signed representatives.
#[derive(Clone, Copy)]
pub struct LaneModulus<V> {
    pub p: V,
    pub reciprocal: V,
    rounder: V,
}

/// Adding and subtracting 1.5·2^52 rounds a double below 2^51 to the nearest integer.
pub const ROUNDER: f64 = (3u64 << 51) as f64;

impl<V: Lanes> LaneModulus<V> {
    #[inline(always)]
    pub fn new(p: V, reciprocal: V) -> Self {
        Self { p, reciprocal, rounder: V::splat(ROUNDER) }
    }

    #[inline(always)]
    pub fn splat(p: u64) -> Self {
        Self::new(V::splat(p as f64), V::splat(1.0 / p as f64))
    }

    #[inline(always)]
    fn quotient(self, a: V) -> V {
        a.mul_add(self.reciprocal, self.rounder).sub(self.rounder)
    }

    /// A representative of size at most p/2 + 1, for |a| < 2^53 and |a|/p < 2^51.
    #[inline(always)]
    pub fn reduce(self, a: V) -> V {
        self.quotient(a).neg_mul_add(self.p, a)
    }

    /// The least non-negative representatives, as [`Block::word`] reads them.
    #[inline(always)]
    pub fn words(self, a: V) -> Block {
        let a = self.reduce(a);
        V::splat(0.0).sub(a).if_positive(a.add(self.p), a).add(self.rounder).store()
    }

    /// The exact product mod p. For |a| ≤ c·p with c < 8 and |b| ≤ p/2 + 1, its size is at most
    /// (1/2 + c/16)·p: the fused `low` recovers what rounding took from `high`.
    #[inline(always)]
    pub fn mul(self, a: V, b: V) -> V {
        let high = a.mul(b);
        let low = a.mul_sub(b, high);
        self.quotient(high).neg_mul_add(self.p, high).add(low)
    }
}

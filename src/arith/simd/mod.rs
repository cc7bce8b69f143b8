//! Eight lanes of doubles, on the widest instructions that the processor has.
//!
//! A [`Kernel`] is written once over [`Lanes`]. The doubles always hold integers exactly. Levels may
//! choose different representatives of a residue, within the bounds that [`LaneModulus`] states.

pub mod dot;
mod fused;
pub mod lazy_sum;
mod portable;
#[cfg(target_arch = "x86_64")]
mod x86;

use portable::{Portable, TARGET_FUSES};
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

/// Eight doubles in registers.
pub trait Lanes: Copy {
    /// Whether [`mul_add`](Self::mul_add) rounds only once.
    const FUSES: bool = true;

    fn load(from: &Block) -> Self;
    fn store(self) -> Block;
    fn splat(value: f64) -> Self;
    fn add(self, other: Self) -> Self;
    fn sub(self, other: Self) -> Self;
    fn mul(self, other: Self) -> Self;
    /// self·b + c. It may round twice, so it is exact only if the product and the sum are below 2^53.
    fn mul_add(self, b: Self, c: Self) -> Self;
    /// As [`LaneModulus::reduce`].
    fn remainder(self, m: LaneModulus<Self>) -> Self;
    /// As [`LaneModulus::mul`].
    fn product(self, b: Self, m: LaneModulus<Self>) -> Self;
    /// `yes` in the lanes where self > 0, `no` in the others.
    fn if_positive(self, yes: Self, no: Self) -> Self;
    /// The last lane of `below`, and then all of these but the last.
    fn moved_up(self, below: Self) -> Self;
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
    Integers,
    /// Only where [`TARGET_FUSES`].
    Fused,
    #[cfg(target_arch = "x86_64")]
    X86(x86::Detected),
}

impl Level {
    /// Every level of this processor, the one in integers first and the widest last.
    pub fn available() -> Vec<Self> {
        let levels = std::iter::once(Instructions::Integers).chain(TARGET_FUSES.then_some(Instructions::Fused));
        #[cfg(target_arch = "x86_64")]
        let levels = levels.chain(x86::Detected::all().map(Instructions::X86));
        levels.map(Self).collect()
    }

    pub fn best() -> Self {
        static BEST: LazyLock<Level> =
            LazyLock::new(|| Level::available().pop().unwrap_or(Level(Instructions::Integers)));
        *BEST
    }

    pub fn run<K: Kernel>(self, kernel: K) -> K::Output {
        match self.0 {
            Instructions::Integers => kernel.run::<Portable<false>>(),
            Instructions::Fused => kernel.run::<Portable<TARGET_FUSES>>(),
            #[cfg(target_arch = "x86_64")]
            Instructions::X86(level) => level.run(kernel),
        }
    }
}

/// A level whose [`Lanes::mul_add`] rounds only once.
#[derive(Clone, Copy, Debug)]
pub struct FusedLevel(Level);

impl FusedLevel {
    fn of(level: Level) -> Option<Self> {
        (!matches!(level.0, Instructions::Integers)).then_some(Self(level))
    }

    #[cfg(test)]
    pub fn available() -> Vec<Self> {
        Level::available().into_iter().filter_map(Self::of).collect()
    }

    pub fn best() -> Option<Self> {
        Self::of(Level::best())
    }

    pub fn run<K: Kernel>(self, kernel: K) -> K::Output {
        match self.0.0 {
            #[cfg(target_arch = "x86_64")]
            Instructions::X86(level) => level.run(kernel),
            _ if TARGET_FUSES => kernel.run::<Portable<true>>(),
            _ => unreachable!("the portable lanes are a fused level only where the target fuses"),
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

    /// A representative of size at most p/2 + 1, for |a| < 2^53 and |a|/p < 2^51.
    #[inline(always)]
    pub fn reduce(self, a: V) -> V {
        a.remainder(self)
    }

    /// The quotient, and what [`Self::reduce`] gives. Only a [`FusedLevel`] has it exact.
    #[inline(always)]
    pub fn div_rem(self, a: V) -> (V, V) {
        let quotient = a.mul_add(self.reciprocal, self.rounder).sub(self.rounder);
        (quotient, quotient.mul_add(V::splat(0.0).sub(self.p), a))
    }

    /// The least non-negative representatives, as [`Block::word`] reads them.
    #[inline(always)]
    pub fn words(self, a: V) -> Block {
        let a = self.reduce(a);
        V::splat(0.0).sub(a).if_positive(a.add(self.p), a).add(self.rounder).store()
    }

    /// The exact product mod p. For |a| ≤ c·p < 2^52 and |b| ≤ p/2 + 1, its size is at most
    /// (1/2 + c/16)·p.
    #[inline(always)]
    pub fn mul(self, a: V, b: V) -> V {
        a.product(b, self)
    }

    /// The same, for a b that a loop keeps. The quotient then comes from b/p, and does not wait for the product.
    #[inline(always)]
    pub fn mul_by_constant(self, a: V, b: V) -> V {
        if !V::FUSES {
            return self.mul(a, b);
        }
        let (high, minus_zero) = (a.mul(b), V::splat(-0.0));
        let quotient = a.mul_add(b.mul(self.reciprocal), self.rounder).sub(self.rounder);
        quotient.mul_add(minus_zero.sub(self.p), high).add(a.mul_add(b, minus_zero.sub(high)))
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::arith::random::Random;

    #[derive(Clone, Copy)]
    struct Case {
        p: i64,
        a: [i64; LANES],
        b: [i64; LANES],
    }

    impl Kernel for Case {
        type Output = [Block; 3];
        #[inline(always)]
        fn run<V: Lanes>(self) -> [Block; 3] {
            let (a, b) = (Block(self.a.map(|a| a as f64)), Block(self.b.map(|b| b as f64)));
            let m = LaneModulus::<V>::splat(self.p as u64);
            let (a, b) = (V::load(&a), V::load(&b));
            [m.mul(a, b).store(), m.mul_by_constant(a, b).store(), m.reduce(a).store()]
        }
    }

    #[test]
    fn every_level_keeps_the_stated_bounds() {
        let mut random = Random::new(3);
        for p in [2, 3, 65_537, 1 << 30, (1 << 44) - 17, (1 << 49) - 81].repeat(200) {
            let mut within = |bound: i64| {
                std::array::from_fn(|lane| match lane {
                    0 => bound,
                    1 => -bound,
                    _ => random.below(2 * bound as u64) as i64 - bound,
                })
            };
            let case = Case { p, a: within(7 * p), b: within(p / 2) };
            let mut results: Vec<[Block; 3]> = Level::available().into_iter().map(|level| level.run(case)).collect();
            // The C libraries of Linux round a fused product correctly even without the instruction.
            results.extend(cfg!(target_os = "linux").then(|| case.run::<Portable<true>>()));
            for ([products, others, remainders], lane) in
                results.iter().flat_map(|result| (0..LANES).map(move |i| (result, i)))
            {
                let [a, b, p] = [case.a[lane], case.b[lane], p].map(i128::from);
                for product in [products, others].map(|block| block.0[lane] as i128) {
                    assert!((a * b - product) % p == 0 && 16 * product.abs() <= 15 * p, "{a}·{b} mod {p}");
                }
                let remainder = remainders.0[lane] as i128;
                assert!((a - remainder) % p == 0 && remainder.abs() <= p / 2 + 1, "{a} mod {p}");
            }
        }
    }
}

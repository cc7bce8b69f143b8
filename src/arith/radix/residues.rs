//! The Taylor coefficients at many residues mod p, to a few digits, by Horner's rule with a centre to each lane.

use super::value;
use crate::arith::numbers::*;
use crate::arith::simd::{Block, FusedLevel, Kernel, LANES, LaneModulus, Lanes};
use crate::work;
use malachite_base::num::conversion::traits::Digits;
use std::ops::Range;

/// A product of two digits is exact. A digit is at most p/2 + 1 in size, and so is less than p.
const PRIMES: Range<u64> = 5..1 << 26;
/// A remainder tree takes as long as so many steps of a lane for each coefficient of f, and for each one that it gives.
const TREE_STEPS_IN: u64 = 3000;
const TREE_STEPS_OUT: u64 = 10_000;
/// Words multiply faster than so many digits.
const MOST_PRECISION: u64 = 16;
/// Above this many digits of f times centres, the centres are shared among threads.
const PARALLEL_WORK: usize = 100_000;

fn is_fast(centres: usize, coefficients: usize, precision: u64) -> bool {
    if centres < LANES / 2 || !(1..=MOST_PRECISION).contains(&precision) {
        return false;
    }
    let (centres, coefficients) = (centres as u64, coefficients as u64);
    let steps = coefficients * centres * precision * (precision + 1) / 2;
    steps <= coefficients * TREE_STEPS_IN + centres * precision * TREE_STEPS_OUT
}

/// For each centre a, the coefficients c_j of f(a + y) modulo p^(precision − j), if this is the fastest way to them.
/// Those of f ascend, each as its size and whether it is negative.
pub fn heads<'a>(
    f: impl ExactSizeIterator<Item = (&'a Natural, bool)>,
    centres: &[&Natural],
    p: &Natural,
    precision: u64,
    level: FusedLevel,
) -> Option<Vec<Vec<Natural>>> {
    let p = u64::try_from(p).ok().filter(|p| PRIMES.contains(p) && is_fast(centres.len(), f.len(), precision))?;
    let centres: Vec<u64> = centres.iter().map(|&a| u64::try_from(a).ok().filter(|&a| a < p)).collect::<Option<_>>()?;
    let (modulus, precision) = (Natural::from(p).pow(precision), precision as usize);
    let (length, mut digits) = (precision.min(f.len()), vec![0.0; f.len() * precision]);
    for ((size, is_negative), digits) in f.zip(digits.chunks_exact_mut(precision)) {
        for (digit, plain) in digits.iter_mut().zip((size % &modulus).to_digits_asc(&p)) {
            *digit = if is_negative { -(plain as f64) } else { plain as f64 };
        }
    }
    let heads = work::map(digits.len() * centres.len() > PARALLEL_WORK, centres.chunks(LANES), |centres| {
        let rows = level.run(Horner { p, centres, digits: &digits, precision, length });
        let coefficient = |lane: usize, row: &[Block]| {
            let mut borrow = 0;
            value(row.iter().map(|block| super::plain_digit(block.0[lane], p, &mut borrow)).collect(), p)
        };
        (0..centres.len()).map(|lane| rows.iter().map(|row| coefficient(lane, row)).collect()).collect::<Vec<_>>()
    });
    Some(heads.into_iter().flatten().collect())
}

struct Horner<'a> {
    p: u64,
    centres: &'a [u64],
    /// Those of each coefficient of f.
    digits: &'a [f64],
    precision: usize,
    length: usize,
}

impl Kernel for Horner<'_> {
    /// The digits of each c_j.
    type Output = Vec<Vec<Block>>;
    #[inline(always)]
    fn run<V: Lanes>(self) -> Vec<Vec<Block>> {
        let (base, mut centres) = (LaneModulus::<V>::splat(self.p), [0; LANES]);
        centres[..self.centres.len()].copy_from_slice(self.centres);
        let centres = V::from_words(&centres);
        let mut rows: Vec<Vec<Block>> = (0..self.length).map(|j| vec![Block::default(); self.precision - j]).collect();
        let mut carries = vec![V::splat(0.0); self.length];
        for entering in self.digits.rchunks_exact(self.precision) {
            carries.fill(V::splat(0.0));
            // Each carry waits for the last, so the rows take turns.
            for (place, &digit) in entering.iter().enumerate() {
                let mut below = V::splat(digit);
                for (row, carry) in rows.iter_mut().zip(&mut carries).take(self.precision - place) {
                    let old = V::load(&row[place]);
                    let (quotient, rest) = base.div_rem(centres.mul_add(old, below).add(*carry));
                    (row[place], *carry, below) = (rest.store(), quotient, old);
                }
            }
        }
        rows
    }
}

//! Long numbers as rows of digits: changes of base, and Taylor shifts modulo powers of a prime.
//!
//! In SIMD lanes the digits are signed, and carries are not run to their end: a digit is only kept below 3/4 of the base in size.

mod conversion;
mod residues;
mod shift;
#[cfg(test)]
mod tests;
pub mod two_adic;

pub use conversion::Conversion;

use super::numbers::Natural;
use super::simd::{Block, FusedLevel, LANES, LaneModulus, Lanes, ROUNDER};
use std::ops::RangeInclusive;

const BASES: RangeInclusive<u64> = 1 << 20..=1 << 48;
/// A binary number enters the lanes in pieces of this many bits, so that five words fill a block.
pub const PIECE_BITS: u64 = 40;
/// Above this many steps on rows of words, the centres are shared among threads.
const PARALLEL_STEPS: usize = 20_000;

/// For each centre a, the coefficients c_j of f(a + y) modulo p^(precision − j·slope), if digits are the fastest way to
/// them. Those of f ascend, each as its size and whether it is negative.
pub fn taylor_heads<'a, F>(
    f: F,
    centres: &[&Natural],
    p: &Natural,
    [precision, slope]: [u64; 2],
) -> Option<Vec<Vec<Natural>>>
where
    F: ExactSizeIterator<Item = (&'a Natural, bool)> + DoubleEndedIterator + Clone + Sync,
{
    if slope == 0 {
        return None;
    }
    let (length, level) = (head_length(f.len(), [precision, slope]), FusedLevel::best());
    let shift = level.and_then(|level| shift::Shift::new(p, centres, length, [precision, slope], level));
    if let Some(shift) = shift.filter(|shift| shift.is_fast(f.len())) {
        return Some(shift.heads(f));
    }
    if *p == 2u32 && two_adic::is_fast(centres, length, f.len()) {
        let head = |a: &&Natural| two_adic::head(f.clone(), a, length, [precision, slope]);
        return Some(crate::work::map(centres.len() * length * f.len() > PARALLEL_STEPS, centres, head));
    }
    residues::heads(f, centres, p, precision, level.filter(|_| slope == 1)?)
}

/// The number of c_j that have a digit left, for an f with so many `coefficients` and a positive slope.
fn head_length(coefficients: usize, [precision, slope]: [u64; 2]) -> usize {
    coefficients.min(precision.div_ceil(slope) as usize)
}

/// The pieces of a binary number, ascending, in whole blocks.
#[inline(always)]
pub fn pieces(limbs: &[u64]) -> impl Iterator<Item = [f64; LANES]> {
    let (whole, rest) = limbs.as_chunks::<5>();
    let padded = (!rest.is_empty()).then(|| std::array::from_fn(|i| rest.get(i).copied().unwrap_or(0)));
    whole.iter().copied().chain(padded).map(|[a, b, c, d, e]| {
        let pieces =
            [a, a >> 40 | b << 24, b >> 16, b >> 56 | c << 8, c >> 32 | d << 32, d >> 8, d >> 48 | e << 16, e >> 24];
        pieces.map(|piece| (piece & ((1 << PIECE_BITS) - 1)) as i64 as f64)
    })
}

/// One round of carries, from block to block.
struct Carries<V> {
    base: LaneModulus<V>,
    /// What the last block carried.
    waiting: V,
}

impl<V: Lanes> Carries<V> {
    #[inline(always)]
    fn new(base: LaneModulus<V>) -> Self {
        Self { base, waiting: V::splat(0.0) }
    }

    /// The next digits, given as their quotients and remainders by the base.
    #[inline(always)]
    fn join(&mut self, (quotients, rests): (V, V)) -> V {
        rests.add(quotients.moved_up(std::mem::replace(&mut self.waiting, quotients)))
    }

    #[inline(always)]
    fn carry(&mut self, digits: V) -> V {
        self.join(self.base.div_rem(digits))
    }
}

/// The next least non-negative digit. The `borrow`, 0 or −1, passes from one digit to the next.
#[inline(always)]
fn plain_digit(digit: f64, base: u64, borrow: &mut i64) -> u64 {
    let digit = (digit + ROUNDER).to_bits().wrapping_sub(ROUNDER.to_bits()) as i64 + *borrow;
    *borrow = digit >> 63;
    (digit + (*borrow & base as i64)) as u64
}

/// The same for a block.
#[inline(always)]
pub fn plain_digits(block: &Block, base: u64, borrow: &mut i64) -> [u64; LANES] {
    let mut digits = [0; LANES];
    digits.iter_mut().zip(block.0).for_each(|(plain, digit)| *plain = plain_digit(digit, base, borrow));
    digits
}

/// The number with these ascending digits, by Horner's rule. Its words take the place of the digits that are used up.
pub fn value(mut digits: Vec<u64>, base: u64) -> Natural {
    let mut end = digits.iter().rposition(|&digit| digit != 0).map_or(0, |top| top + 1);
    for place in (1..end).rev() {
        let mut carry = digits[place - 1];
        for i in place..end {
            let total = u128::from(digits[i]) * u128::from(base) + u128::from(carry);
            (digits[i - 1], carry) = (total as u64, (total >> 64) as u64);
        }
        digits[end - 1] = carry;
        end -= usize::from(carry == 0);
    }
    Natural::from_owned_limbs_asc(digits)
}

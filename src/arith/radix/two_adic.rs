//! The Taylor coefficients at one centre modulo powers of 2, by Horner's rule on rows of words that wrap around.

use crate::arith::numbers::*;
use crate::work;

/// Past these, fast multiplication of numbers or of polynomials wins.
const MOST_CENTRE_WORDS: u64 = 16;
const MOST_LENGTH: usize = 256;

/// Whether this beats the arithmetic of a ring, for an f with so many `coefficients`.
pub fn is_fast(centres: &[&Natural], length: usize, coefficients: usize) -> bool {
    centres.iter().all(|centre| centre.limb_count() <= MOST_CENTRE_WORDS)
        && centres.iter().any(|centre| **centre != 0u32)
        && length <= MOST_LENGTH
        && coefficients.min(centres.len() * length) <= 4 * MOST_LENGTH
}

/// The first `length` coefficients c_j of f(centre + y), each modulo 2^(precision − j·slope), which is more than 1.
/// Those of f ascend, each as its size and whether it is negative.
pub fn head<'a>(
    f: impl DoubleEndedIterator<Item = (&'a Natural, bool)>,
    centre: &Natural,
    length: usize,
    [precision, slope]: [u64; 2],
) -> Vec<Natural> {
    let bits = |j: usize| precision - j as u64 * slope;
    let width = precision.div_ceil(64) as usize;
    // Row 0 holds the next coefficient of f.
    let (mut rows, mut spare) = (vec![0; (length + 1) * width], vec![0; width]);
    for (done, (size, is_negative)) in f.rev().enumerate() {
        if done % 256 == 255 {
            work::checkpoint();
        }
        let (mut limbs, flip) = (size.as_limbs_asc().iter(), u64::from(is_negative).wrapping_neg());
        let mut carry = is_negative;
        for word in &mut rows[..width] {
            (*word, carry) = (limbs.next().unwrap_or(&0) ^ flip).overflowing_add(carry.into());
        }
        for j in (0..length.min(done + 1)).rev() {
            let (used, (below, row)) = (bits(j).div_ceil(64) as usize, rows[j * width..].split_at_mut(width));
            multiply_add(&mut row[..used], centre.as_limbs_asc(), &below[..used], &mut spare[..used]);
        }
    }
    let rows = rows.chunks_exact(width).skip(1).enumerate();
    rows.map(|(j, row)| Natural::from_limbs_asc(row).mod_power_of_2(bits(j))).collect()
}

/// row ← row·a + addend, cut off at the length of the row.
#[inline(always)]
pub fn multiply_add(row: &mut [u64], a: &[u64], addend: &[u64], spare: &mut [u64]) {
    let step = |x: u64, word: u64, addend: u64, carry: &mut u64| {
        let total = u128::from(x) * u128::from(word) + u128::from(addend) + u128::from(*carry);
        *carry = (total >> 64) as u64;
        total as u64
    };
    if a.len() > 1 {
        spare.copy_from_slice(row);
    }
    let (mut carry, first) = (0, a.first().copied().unwrap_or(0));
    row.iter_mut().zip(addend).for_each(|(x, &addend)| *x = step(*x, first, addend, &mut carry));
    for (place, &word) in a.iter().enumerate().take(row.len()).skip(1) {
        let mut carry = 0;
        row[place..].iter_mut().zip(&*spare).for_each(|(sum, &x)| *sum = step(x, word, *sum, &mut carry));
    }
}

//! Whether a product of powers equals a given polynomial, from their values at a few powers of 2.
//!
//! If the difference D is not zero and vanishes at the distinct integers a_j, then Π|a_j| is at most its Mahler measure,
//! and so at most the sum of the sizes of its coefficients. Points that pass a bound on that sum therefore prove D = 0.
//! One point would be Kronecker's substitution. Several take as many bits in all, but each fits the cache.

use super::ZPoly;
use crate::arith::convolution::is_slow;
use crate::arith::integer::{fold_balanced, norm};
use crate::arith::numbers::*;
use crate::work;

/// The bits that a value should have, and the most points that are taken to come near it.
const VALUE_BITS: u64 = 1 << 20;
const MOST_POINTS: u64 = 16;

pub fn is_product(f: &[Integer], powers: &[(&ZPoly, u64)]) -> bool {
    let product_bits: u64 = powers.iter().map(|(g, e)| norm(g.iter()).significant_bits() * e).sum();
    let bound_bits = product_bits.max(norm(f.iter()).significant_bits()) + 1;
    let points = (bound_bits * f.len() as u64).div_ceil(VALUE_BITS).min(MOST_POINTS);
    let agree = |point: u64| {
        let bits = bound_bits.div_ceil(points) + point;
        let factors: Vec<(Integer, u64)> = powers.iter().map(|(g, e)| (at_power_of_two(g, bits), *e)).collect();
        at_power_of_two(f, bits) == work::uninterruptible(is_slow(f.len(), bits), || product(factors))
    };
    work::map(points > 1, 0..points, agree).into_iter().all(|agrees| agrees)
}

/// f(2^bits), by halves.
fn at_power_of_two(f: &[Integer], bits: u64) -> Integer {
    match f {
        [] => Integer::ZERO,
        [c] => c.clone(),
        [low, high] => (high << bits) + low,
        _ => {
            let (low, high) = f.split_at(f.len() / 2);
            (at_power_of_two(high, bits) << (bits * low.len() as u64)) + at_power_of_two(low, bits)
        }
    }
}

/// All the powers share their squarings.
fn product(powers: Vec<(Integer, u64)>) -> Integer {
    let bits = powers.iter().map(|(_, e)| e.significant_bits()).max().unwrap_or(0);
    (0..bits).rev().fold(Integer::ONE, |product, bit| {
        let factors = powers.iter().filter(|(_, e)| e.get_bit(bit)).map(|(base, _)| base.clone()).collect();
        product.square() * fold_balanced(factors, |a, b| a * b).unwrap_or(Integer::ONE)
    })
}

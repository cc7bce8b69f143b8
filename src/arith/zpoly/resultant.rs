//! The discriminant, from resultants modulo enough word primes to pass Hadamard's bound.

use super::{Chinese, FIELD_BITS, derivative, height, word_fields};
use crate::arith::numbers::*;
use crate::arith::poly;
use crate::arith::ring::{Residues, Ring, Word};
use crate::error::{Error, Result};
use crate::work;

/// Word operations that a discriminant may cost.
const MOST_WORK: f64 = 1e10;
/// Above this degree, the primes are shared among threads.
const PARALLEL_DEGREE: usize = 50;

/// The absolute value of the discriminant of a polynomial of positive degree.
pub fn discriminant(f: &[Integer]) -> Result<Natural> {
    let (slope, degree) = (derivative(f), f.len() - 1);
    let bits = 2 * degree as u64 * (height(&slope).max(height(f)) + u64::from(f.len().ilog2()) / 2 + 1);
    let count = bits / FIELD_BITS + 2;
    if count as f64 * ((degree * degree) as f64 + count as f64) > MOST_WORK {
        return Err(Error::limit(format!(
            "the discriminant of a part of degree {degree} may have {bits} bits, and would pass the limit of {MOST_WORK:e} word operations; use `series` with a range of primes"
        )));
    }
    let fields = word_fields().filter(|field| field.reduce_signed(&f[degree]) != 0).take(count as usize);
    let image = |field: Word| {
        (field, word_resultant(&field, poly::reduce_signed(&field, f), poly::reduce_signed(&field, &slope)))
    };
    let mut known = Chinese::new(1);
    for (field, value) in work::map(degree > PARALLEL_DEGREE, fields, image) {
        known.absorb(&field, &[value]);
    }
    Ok(known.values[0].unsigned_abs_ref().div_exact(f[degree].unsigned_abs_ref()))
}

/// The resultant modulo a word prime, by Euclid's algorithm on pseudo-remainders, so that one inversion suffices.
pub fn word_resultant(field: &Word, mut a: Vec<u64>, mut b: Vec<u64>) -> u64 {
    let power =
        |base: u64, exponent: usize| if exponent == 0 { field.one() } else { field.power(base, exponent as u32) };
    let (mut above, mut below) = (field.one(), field.one());
    while let Some((&lead, lower)) = b.split_last() {
        work::checkpoint();
        let length = a.len();
        if lower.is_empty() {
            return field.mul(&field.mul(&above, &power(lead, length - 1)), &field.inverse(&below));
        }
        let mut scalings = 0;
        while a.len() > lower.len()
            && let Some(top) = a.pop()
        {
            if !field.is_zero(&top) {
                a.iter_mut().for_each(|c| *c = field.mul(c, &lead));
                a.iter_mut().rev().zip(lower.iter().rev()).for_each(|(c, d)| *c = field.sub(c, &field.mul(&top, d)));
                scalings += 1;
            }
        }
        a = poly::trimmed(field, a);
        above = field.mul(&above, &power(lead, length - a.len()));
        below = field.mul(&below, &power(lead, scalings * lower.len()));
        if length.is_multiple_of(2) && b.len().is_multiple_of(2) {
            above = field.neg(&above);
        }
        std::mem::swap(&mut a, &mut b);
    }
    field.zero()
}

//! The discriminant, from resultants modulo enough word primes to pass Hadamard's bound.

use super::{Chinese, derivative, height, word_fields};
use crate::arith::numbers::*;
use crate::arith::poly;
use crate::arith::ring::{Residues, Ring, Word};
use crate::error::{Error, Result};
use crate::work;

/// Word operations that a discriminant may cost.
const MOST_WORK: f64 = 1e10;

/// The absolute value of the discriminant of a polynomial of positive degree.
pub fn discriminant(f: &[Integer]) -> Result<Natural> {
    let (slope, degree) = (derivative(f), f.len() - 1);
    let bits = 2 * degree as u64 * (height(&slope).max(height(f)) + u64::from(f.len().ilog2()) / 2 + 1);
    let count = bits / 60 + 2;
    if count as f64 * ((degree * degree) as f64 + count as f64) > MOST_WORK {
        return Err(Error::limit(format!(
            "the discriminant of a part of degree {degree} may have {bits} bits, which is too long to compute; use `series` with a range of primes"
        )));
    }
    let fields = word_fields().filter(|field| field.reduce_signed(&f[degree]) != 0).take(count as usize);
    let image =
        |field: Word| (field, resultant(&field, poly::reduce_signed(&field, f), poly::reduce_signed(&field, &slope)));
    let mut known = Chinese::new(1);
    for (field, value) in work::map(degree > 50, fields, image) {
        known.absorb(&field, &[value]);
    }
    Ok(known.values[0].unsigned_abs_ref().div_exact(f[degree].unsigned_abs_ref()))
}

fn resultant(field: &Word, mut a: Vec<u64>, mut b: Vec<u64>) -> u64 {
    let mut value = field.one();
    while let Some(lead) = b.last().copied() {
        if b.len() == 1 {
            return field.mul(&value, &field.pow(&lead, &(a.len() - 1).into()));
        }
        let rest = poly::div_rem(field, &a, &b).1;
        value = field.mul(&value, &field.pow(&lead, &(a.len() - rest.len()).into()));
        if a.len().is_multiple_of(2) && b.len().is_multiple_of(2) {
            value = field.neg(&value);
        }
        (a, b) = (b, rest);
    }
    0
}

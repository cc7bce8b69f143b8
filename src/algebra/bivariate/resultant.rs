//! The resultant in y, by evaluation and interpolation modulo word primes.
//!
//! Its degree is at most the product of the total degrees, and its coefficients are at most
//! ‖a‖₁^deg(b)·‖b‖₁^deg(a). With d points and k primes the cost is O(k·d·(d + deg(a)·deg(b))).

use super::rows::Rows;
use crate::arith::integer::{log2, norm};
use crate::arith::numbers::*;
use crate::arith::poly;
use crate::arith::ring::{Residues, Ring, Word};
use crate::arith::zpoly::{self, Chinese, ZPoly, word_fields, word_resultant};
use crate::error::{Error, Result};
use crate::limits::RESULTANT_WORK;
use crate::work;

/// The resultant in y of two non-zero polynomials, a polynomial in x.
pub fn resultant(a: &Rows, b: &Rows) -> Result<ZPoly> {
    let negated = |f: &[Integer]| zpoly::scale(f, &Integer::from(-1));
    match (&a.0[..], &b.0[..]) {
        ([constant], _) => Ok(zpoly::pow(constant, b.degree() as u64)),
        (_, [constant]) => Ok(zpoly::pow(constant, a.degree() as u64)),
        ([constant, lead], _) => Ok(homogeneous_value(b, &negated(constant), lead)),
        (_, [constant, lead]) => Ok(homogeneous_value(a, constant, &negated(lead))),
        _ => interpolated(a, b),
    }
}

/// below^degree·f(above/below).
fn homogeneous_value(f: &Rows, above: &[Integer], below: &[Integer]) -> ZPoly {
    let (mut sum, mut power) = (f.lead().to_vec(), vec![Integer::ONE]);
    for row in f.0.iter().rev().skip(1) {
        power = zpoly::mul(&power, below);
        sum = zpoly::add(zpoly::mul(&sum, above), &zpoly::mul(row, &power));
    }
    sum
}

fn interpolated(a: &Rows, b: &Rows) -> Result<ZPoly> {
    let (m, n) = (a.degree(), b.degree());
    let points = 1 + (a.total_degree() * b.total_degree()).min(a.degree_in_x() * n + b.degree_in_x() * m);
    let size = |f: &Rows| log2(&norm(f.0.iter().flatten()));
    let bits = size(a) * n as f64 + size(b) * m as f64 + 3.0;
    let slots: usize = a.0.iter().chain(&b.0).map(Vec::len).sum();
    let primes = bits / zpoly::FIELD_BITS as f64;
    if primes * points as f64 * ((points + m * n + slots) as f64 + primes) > RESULTANT_WORK as f64 {
        return Err(Error::limit(format!(
            "a resultant of degree up to {} with coefficients of up to {bits:.0} bits would pass the limit of {RESULTANT_WORK:e} word operations",
            points - 1
        )));
    }
    let mut known = Chinese::new(points);
    for field in word_fields() {
        if let Some(image) = image(&field, a, b, points) {
            known.absorb(&field, &image);
        }
        if known.modulus.significant_bits() as f64 > bits {
            break;
        }
    }
    Ok(zpoly::trimmed(known.values))
}

/// The resultant modulo one prime, unless a leading coefficient vanishes at one of the points.
fn image(field: &Word, a: &Rows, b: &Rows, points: usize) -> Option<Vec<u64>> {
    // The first point differs with the prime, so that no integer root of a leading coefficient spoils them all.
    let first = field.size().isqrt() + field.size() % (1 << 30);
    let reduced = [a, b].map(|f| f.0.iter().map(|row| poly::reduce_signed(field, row)).collect::<Vec<_>>());
    let mut values = Vec::with_capacity(points);
    for point in (first..).take(points).map(|point| field.small(point)) {
        work::checkpoint();
        let [a, b] = reduced
            .each_ref()
            .map(|rows| -> Vec<u64> { rows.iter().map(|row| poly::evaluate(field, row, &point)).collect() });
        if field.is_zero(a.last()?) || field.is_zero(b.last()?) {
            return None;
        }
        values.push(word_resultant(field, a, b));
    }
    Some(interpolate(field, first, values))
}

/// The coefficients of the polynomial with these values at first, first + 1, …, by Newton's differences.
fn interpolate(field: &Word, first: u64, mut values: Vec<u64>) -> Vec<u64> {
    let length = values.len();
    let mut factorial = field.one();
    for order in 1..length {
        work::checkpoint();
        (order..length).rev().for_each(|i| values[i] = field.sub(&values[i], &values[i - 1]));
        factorial = field.mul(&factorial, &field.small(order as u64));
    }
    let mut reciprocal = field.inverse(&factorial);
    for order in (0..length).rev() {
        work::checkpoint();
        values[order] = field.mul(&values[order], &reciprocal);
        reciprocal = field.mul(&reciprocal, &field.small(order as u64));
        // One step of Horner's rule: what lies above `order` is multiplied by x − point.
        let point = field.small(first + order as u64);
        (order..length - 1).for_each(|i| values[i] = field.sub(&values[i], &field.mul(&point, &values[i + 1])));
    }
    values
}

//! Products of integer sequences, on which both Z[x] and the polynomials over long residues rest.

use super::numbers::*;
use crate::work;
use malachite_base::polynomial::Polynomial;
use malachite_nz::integer_polynomial::IntegerPolynomial;

pub fn trimmed(mut f: Vec<Integer>) -> Vec<Integer> {
    while f.last().is_some_and(|c| *c == 0) {
        f.pop();
    }
    f
}

/// The bits of the longest coefficient.
pub fn height(f: &[Integer]) -> u64 {
    f.iter().map(|c| c.significant_bits()).max().unwrap_or(0)
}

pub fn nonzero(f: &[Integer]) -> impl Iterator<Item = (usize, &Integer)> {
    f.iter().enumerate().filter(|(_, c)| **c != 0)
}

/// Whether a product with so many coefficients of so many bits takes a good part of a second.
pub fn is_slow(length: usize, bits: u64) -> bool {
    const SLOW_BITS: u64 = 1 << 27;
    bits.saturating_mul(length as u64) > SLOW_BITS
}

pub fn mul(a: &[Integer], b: &[Integer]) -> Vec<Integer> {
    work::checkpoint();
    let (terms_a, terms_b) = (nonzero(a).count(), nonzero(b).count());
    if terms_a.min(terms_b) > 8 && terms_a * terms_b > 4 * (a.len() + b.len()) {
        let heavy = is_slow(a.len() + b.len(), height(a) + height(b));
        let [a, b] = [a, b].map(|f| IntegerPolynomial::from_coefficients_asc(f.to_vec()));
        return work::uninterruptible(heavy, || (a * b).into_coefficients_asc());
    }
    let mut product = vec![Integer::ZERO; a.len() + b.len()];
    let terms: Vec<(usize, &Integer)> = nonzero(b).collect();
    for (i, c) in nonzero(a) {
        terms.iter().for_each(|&(j, d)| product[i + j].add_mul_assign(c, d));
    }
    trimmed(product)
}

pub fn pow(f: &[Integer], exponent: u64) -> Vec<Integer> {
    work::checkpoint();
    let heavy = is_slow(f.len().saturating_mul(exponent as usize), height(f).saturating_mul(exponent));
    let f = IntegerPolynomial::from_coefficients_asc(f.to_vec());
    work::uninterruptible(heavy, move || f.pow(exponent).into_coefficients_asc())
}

//! The gcd over Z, from its images modulo word primes. Every result is confirmed by multiplication.

use super::{ZPoly, mul, primitive, scale};
use crate::arith::integer::{balanced, content};
use crate::arith::numbers::*;
use crate::arith::poly;
use crate::arith::prime::is_word_prime;
use crate::arith::ring::{Residues, Ring, Word};
use std::sync::LazyLock;

/// Each of the [`word_fields`] adds at least so many bits to a modulus.
pub const FIELD_BITS: u64 = 60;
/// A value that is shorter than its modulus by this much is rarely a chance residue.
const SETTLED_BITS: u64 = 16;

/// Whether all values are so much shorter than their modulus that they are likely to be final.
pub(super) fn look_settled(values: &[Integer], modulus: &Natural) -> bool {
    super::height(values) + SETTLED_BITS < modulus.significant_bits()
}

/// A fixed sequence of prime fields, from just below 2^61 down.
pub fn word_fields() -> impl Iterator<Item = Word> {
    fn below(start: u64) -> impl Iterator<Item = Word> {
        (1..start / 2).map(move |i| start - 2 * i).filter(|&q| is_word_prime(q)).map(Word::new)
    }
    static FIRST: LazyLock<Vec<Word>> = LazyLock::new(|| below((1 << 61) - 1).take(4).collect());
    FIRST.iter().copied().chain(below(FIRST[3].size()))
}

/// Integers known modulo a growing product of word primes, by their representatives of least size.
pub struct Chinese {
    pub values: Vec<Integer>,
    pub modulus: Natural,
}

impl Chinese {
    pub fn new(length: usize) -> Self {
        Self { values: vec![Integer::ZERO; length], modulus: Natural::ONE }
    }

    pub fn absorb(&mut self, field: &Word, images: &[u64]) {
        let (inverse, modulus) = (field.inverse(&field.reduce(&self.modulus)), Integer::from(&self.modulus));
        for (value, image) in self.values.iter_mut().zip(images) {
            let digit = field.mul(&field.sub(image, &field.reduce_signed(value)), &inverse);
            value.add_mul_assign(&modulus, balanced(field.lift(&digit), &field.modulus()));
        }
        self.modulus *= field.modulus();
    }

    pub fn looks_settled(&self) -> bool {
        look_settled(&self.values, &self.modulus)
    }
}

pub struct CommonFactor {
    /// Primitive, with a positive leading coefficient.
    pub common: ZPoly,
    /// The two arguments, each divided by `common`.
    pub cofactors: [ZPoly; 2],
}

/// The gcd of two non-zero polynomials.
pub fn gcd(a: &[Integer], b: &[Integer]) -> CommonFactor {
    let coprime = || CommonFactor { common: vec![Integer::ONE], cofactors: [a.to_vec(), b.to_vec()] };
    if a.len() == 1 || b.len() == 1 {
        return coprime();
    }
    // The leading coefficient of the gcd divides `lead`, so these images are of integer polynomials.
    let lead = Integer::from(content([a, b].into_iter().flat_map(<[Integer]>::last)));
    let (mut length, mut known) = (usize::MAX, Chinese::new(0));
    for field in word_fields() {
        let (image_a, image_b) = (poly::reduce_signed(&field, a), poly::reduce_signed(&field, b));
        if image_a.len() < a.len() || image_b.len() < b.len() {
            continue;
        }
        let common = poly::gcd(&field, &image_a, &image_b);
        if common.len() == 1 {
            break;
        }
        // An unlucky prime can only raise the degree.
        if common.len() < length {
            (length, known) = (common.len(), Chinese::new(a.len() + b.len() + 2 - common.len()));
        } else if common.len() > length {
            continue;
        }
        let cofactor = |image: &[u64]| poly::div_rem_monic(&field, image, &common).0;
        known.absorb(
            &field,
            &[poly::scale(&field, &common, &field.reduce_signed(&lead)), cofactor(&image_a), cofactor(&image_b)]
                .concat(),
        );
        if known.looks_settled() {
            let (scaled, rest) = known.values.split_at(length);
            let (left, right) = rest.split_at(a.len() + 1 - length);
            let common = primitive(scaled.to_vec());
            let excess = &common[length - 1];
            if mul(&common, left) == scale(a, excess) && mul(&common, right) == scale(b, excess) {
                let cofactors = [left, right].map(|f| f.iter().map(|c| c.div_exact(excess)).collect());
                return CommonFactor { common, cofactors };
            }
        }
    }
    coprime()
}

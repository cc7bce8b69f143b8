//! The part of multiplicity 1 as a quotient, where the repeated parts are so short that a few primes show them.
//!
//! Suppose that f is exactly a product of powers whose bases have the degrees of the parts modulo some prime. It has at
//! least as many distinct roots as its image there, so the bases are squarefree and coprime, however they were found.

use super::gcd::look_settled;
use super::squarefree::Part;
use super::{ZPoly, divide, height, pow, primitive, product};
use crate::arith::integer::{clear_denominators, reconstruct, residue};
use crate::arith::numbers::*;

/// Dividing beats going on with more primes while the divisor is at most so many times as large as one coefficient of f.
const DIVISOR_SHARE: u64 = 8;
/// Fractions take long to recognise, so they are sought only modulo a number that is this much shorter than f's coefficients.
const FRACTION_SHARE: u64 = 8;

/// The attempts on one primitive polynomial.
pub struct Division<'a> {
    f: &'a [Integer],
    height: u64,
    /// The bits of the modulus at the last attempt. The next waits for twice as many, so failures cost little in all.
    tried: u64,
}

impl<'a> Division<'a> {
    pub fn new(f: &'a [Integer]) -> Self {
        Self { f, height: height(f), tried: 0 }
    }

    /// The parts of f, given multiples of them modulo a number that is prime to their leading coefficients.
    pub fn attempt(&mut self, images: &[(&[Integer], u64)], modulus: &Natural) -> Option<Vec<Part>> {
        let [(_, 1), repeated @ ..] = images else { return None };
        let bits = modulus.significant_bits();
        let is_settled = |image: &[Integer]| look_settled(image, modulus);
        // The multiples are as long as f's leading coefficient, which may hide a short part.
        let lead_is_long = self.f.last().is_some_and(|lead| lead.significant_bits() > bits);
        let seeks_fractions = lead_is_long && FRACTION_SHARE * bits <= self.height;
        if bits < 2 * self.tried || !(seeks_fractions || repeated.iter().all(|(image, _)| is_settled(image))) {
            return None;
        }
        self.tried = bits;
        let candidate = |&(image, multiplicity): &(&[Integer], u64)| {
            let polynomial = if is_settled(image) { image.to_vec() } else { from_fractions(image, modulus)? };
            Some(Part { polynomial: primitive(polynomial), multiplicity })
        };
        let mut parts: Vec<Part> = repeated.iter().map(candidate).collect::<Option<_>>()?;
        if size_of_product(&parts) > DIVISOR_SHARE * self.height {
            return None;
        }
        let divisor = product(parts.iter().map(|part| pow(&part.polynomial, part.multiplicity)).collect());
        parts.insert(0, Part { polynomial: divide(self.f, &divisor)?, multiplicity: 1 });
        Some(parts)
    }
}

/// The polynomial whose monic form has short fractions for coefficients, and is that of the image.
fn from_fractions(image: &[Integer], modulus: &Natural) -> Option<ZPoly> {
    let scale = Integer::from(residue(image.last()?, modulus).mod_inverse(modulus)?);
    let fraction = |c: &Integer| reconstruct(&residue(&(c * &scale), modulus), modulus);
    let monic: Vec<Rational> = image.iter().map(fraction).collect::<Option<_>>()?;
    Some(clear_denominators(monic.iter()).0)
}

/// About the bits of all the coefficients of the product, each of which takes a word at least.
fn size_of_product(parts: &[Part]) -> u64 {
    let total = |size: fn(&[Integer]) -> u64| parts.iter().map(|part| part.multiplicity * size(&part.polynomial)).sum();
    let (degree, bits): (u64, u64) = (total(|g| g.len() as u64 - 1), total(height));
    degree.saturating_mul(bits.max(u64::BITS.into()))
}

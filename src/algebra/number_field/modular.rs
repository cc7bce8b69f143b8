//! The gcd over a number field, from its images modulo word primes (Encarnación's algorithm).
//!
//! Euclid's algorithm runs in F_q[θ]/(m), at primes q where m stays squarefree and every leading
//! coefficient is a unit. There the image has at least the degree of the true gcd, so a reconstructed
//! polynomial of that degree which divides both arguments is the gcd. The number of primes follows the
//! size of the result, and not the far greater size of the remainders over the field.

use super::{Algebraic, NumberField};
use crate::arith::integer::{balanced, numerator, reconstruct, residue};
use crate::arith::numbers::*;
use crate::arith::poly::{self, Modulus};
use crate::arith::ring::{Residues, Ring, Word};
use crate::arith::zpoly::{self, Chinese, ZPoly, word_fields};
use crate::work;

impl NumberField {
    /// The monic gcd of two polynomials that are not both zero.
    pub fn gcd(&self, a: &[Algebraic], b: &[Algebraic]) -> Vec<Algebraic> {
        if a.len() == 1 || b.len() == 1 {
            return vec![self.one()];
        }
        let (mut length, mut known, mut next_attempt) = (usize::MAX, Chinese::new(0), 0);
        for quotient in word_fields().filter_map(|field| Quotient::new(field, self.minimal_polynomial())) {
            let Some(image) = quotient.gcd(a, b) else { continue };
            if image.len() == 1 {
                break;
            } else if image.len() < length {
                (length, known, next_attempt) = (image.len(), Chinese::new((image.len() - 1) * self.degree()), 0);
            } else if image.len() > length {
                continue;
            }
            let padded = |c: &Vec<u64>| [c.clone(), vec![quotient.field.zero(); self.degree() - c.len()]].concat();
            known.absorb(&quotient.field, &image[..length - 1].iter().flat_map(padded).collect::<Vec<u64>>());
            // Attempts are spaced geometrically, so that together they cost about as much as the last.
            if known.modulus.limb_count() >= next_attempt {
                next_attempt = known.modulus.limb_count() * 5 / 4 + 1;
                if let Some(common) = self.reconstruct_monic(&known)
                    && [a, b].iter().all(|f| poly::div_rem_monic(self, f, &common).1.is_empty())
                {
                    return common;
                }
            }
        }
        vec![self.one()]
    }

    /// The monic polynomial whose lower coefficients have these coordinates, if they are short fractions.
    fn reconstruct_monic(&self, known: &Chinese) -> Option<Vec<Algebraic>> {
        let lower = known.values.chunks(self.degree()).map(|values| reconstruct_element(values, &known.modulus));
        lower.chain([Some(self.one())]).collect()
    }
}

/// The coordinates mostly share their denominator, so most of them need only a multiplication.
fn reconstruct_element(values: &[Integer], modulus: &Natural) -> Option<Algebraic> {
    /// A fraction must be shorter than the modulus by this much, which a random residue rarely is.
    const MARGIN_BITS: u64 = 16;
    let (mut numerators, mut denominator) = (ZPoly::new(), Integer::ONE);
    for value in values {
        let scaled = residue(&(value * &denominator), modulus);
        let whole = balanced(scaled.clone(), modulus);
        if whole.significant_bits() + denominator.significant_bits() + MARGIN_BITS < modulus.significant_bits() {
            numerators.push(whole);
            continue;
        }
        let fraction = reconstruct(&scaled, modulus)?;
        let extra = Integer::from(fraction.denominator_ref());
        numerators.iter_mut().for_each(|c| *c *= &extra);
        denominator *= extra;
        let bits = fraction.numerator_ref().significant_bits() + denominator.significant_bits();
        if bits + MARGIN_BITS >= modulus.significant_bits() {
            return None;
        }
        numerators.push(numerator(&fraction));
    }
    Some(Algebraic::in_lowest_terms(zpoly::trimmed(numerators), denominator.unsigned_abs()))
}

/// F_q[θ]/(m), a product of fields.
struct Quotient {
    field: Word,
    modulus: Modulus<Word>,
}

/// A polynomial over a [`Quotient`], with no zero at the top.
type Image = Vec<Vec<u64>>;

impl Quotient {
    fn new(field: Word, m: &[Integer]) -> Option<Self> {
        let image = poly::monic(&field, &poly::reduce_signed(&field, m));
        let separable = image.len() == m.len() && poly::is_separable(&field, &image);
        separable.then(|| Self { field, modulus: Modulus::new(&field, image) })
    }

    /// The image of f, if its denominators are units and it keeps its degree.
    fn reduce(&self, f: &[Algebraic]) -> Option<Image> {
        let field = &self.field;
        let element = |c: &Algebraic| {
            let denominator = Some(field.reduce(&c.denominator)).filter(|d| !field.is_zero(d))?;
            Some(poly::scale(field, &poly::reduce_signed(field, &c.numerator), &field.inverse(&denominator)))
        };
        let image: Image = f.iter().map(element).collect::<Option<_>>()?;
        image.last().is_none_or(|lead| !lead.is_empty()).then_some(image)
    }

    fn monic(&self, f: Image) -> Option<Image> {
        let Some(lead) = f.last() else { return Some(f) };
        let inverse = poly::inverse_mod(&self.field, lead, self.modulus.polynomial()).ok()?;
        Some(f.iter().map(|c| self.modulus.mul(&self.field, c, &inverse)).collect())
    }

    /// The monic gcd, unless a zero divisor turns up.
    fn gcd(&self, a: &[Algebraic], b: &[Algebraic]) -> Option<Image> {
        let (mut a, mut b) = (self.monic(self.reduce(a)?)?, self.monic(self.reduce(b)?)?);
        while let Some((_, lower)) = b.split_last() {
            while a.len() > lower.len()
                && let Some(top) = a.pop()
            {
                work::checkpoint();
                for (c, d) in
                    a.iter_mut().rev().zip(lower.iter().rev()).filter(|(_, d)| !top.is_empty() && !d.is_empty())
                {
                    *c = poly::sub(&self.field, c, &self.modulus.mul(&self.field, &top, d));
                }
            }
            a.truncate(a.iter().rposition(|c| !c.is_empty()).map_or(0, |last| last + 1));
            (a, b) = (b, self.monic(a)?);
        }
        Some(a)
    }
}

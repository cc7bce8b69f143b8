//! Division by a monic polynomial: schoolbook, or Newton's iteration in O(M(n)).

use super::mul::{coefficient, mul_range};
use super::{Poly, mul, trimmed};
use crate::arith::ring::Ring;

/// Quotient and remainder by a monic b.
pub fn div_rem_monic<R: Ring>(ring: &R, a: &[R::Elem], b: &[R::Elem]) -> (Poly<R>, Poly<R>) {
    if a.len() < b.len() {
        return (Vec::new(), a.to_vec());
    }
    let (degree, length) = (b.len() - 1, a.len() - b.len() + 1);
    let quotient = if degree.min(length) < 4 * R::SCHOOLBOOK {
        schoolbook_quotient(ring, a, b)
    } else {
        quotient_from(ring, &a[degree..], &reciprocal(ring, b, length))
    };
    let rest = remainder(ring, a, b, &quotient);
    (quotient, rest)
}

pub(super) fn schoolbook_quotient<R: Ring>(ring: &R, a: &[R::Elem], b: &[R::Elem]) -> Poly<R> {
    let degree = b.len() - 1;
    let mut quotient = a[degree..].to_vec();
    for i in (0..quotient.len()).rev() {
        quotient[i] = ring.sub(&quotient[i], &coefficient(ring, &quotient, &b[..degree], i + degree));
    }
    quotient
}

/// The quotient, from the dividend's coefficients at and above the divisor's degree.
fn quotient_from<R: Ring>(ring: &R, top: &[R::Elem], reciprocal: &[R::Elem]) -> Poly<R> {
    mul_range(ring, top, &reciprocal[reciprocal.len() - top.len()..], top.len() - 1..2 * top.len() - 1)
}

fn remainder<R: Ring>(ring: &R, a: &[R::Elem], b: &[R::Elem], quotient: &[R::Elem]) -> Poly<R> {
    let taken = mul_range(ring, quotient, b, 0..b.len() - 1);
    trimmed(ring, a.iter().zip(&taken).map(|(a, c)| ring.sub(a, c)).collect())
}

/// The quotient of x^(deg b + length − 1) by b, which has `length` coefficients.
pub(super) fn reciprocal<R: Ring>(ring: &R, b: &[R::Elem], length: usize) -> Poly<R> {
    let reversed: Poly<R> = b.iter().rev().take(length).cloned().collect();
    let mut inverse = vec![ring.one()];
    for halvings in (0..length.next_power_of_two().ilog2()).rev() {
        let (known, wanted) = (inverse.len(), length.div_ceil(1 << halvings));
        let error = mul_range(ring, &reversed, &inverse, known..wanted);
        let correction = mul_range(ring, &error, &inverse, 0..wanted - known);
        inverse.extend(correction.iter().map(|c| ring.neg(c)));
    }
    inverse.reverse();
    inverse
}

/// A monic polynomial of positive degree, prepared for many reductions.
pub struct Modulus<R: Ring> {
    f: Poly<R>,
    /// Empty where schoolbook division is faster.
    reciprocal: Poly<R>,
}

impl<R: Ring> Modulus<R> {
    pub fn new(ring: &R, f: Poly<R>) -> Self {
        let degree = f.len() - 1;
        Self { reciprocal: if degree < R::SCHOOLBOOK { Vec::new() } else { reciprocal(ring, &f, degree) }, f }
    }

    pub fn polynomial(&self) -> &[R::Elem] {
        &self.f
    }

    pub fn degree(&self) -> usize {
        self.f.len() - 1
    }

    pub fn reduce(&self, ring: &R, a: &[R::Elem]) -> Poly<R> {
        match a.get(self.degree()..) {
            Some(top) if (1..=self.reciprocal.len()).contains(&top.len()) => {
                remainder(ring, a, &self.f, &quotient_from(ring, top, &self.reciprocal))
            }
            _ => trimmed(ring, div_rem_monic(ring, a, &self.f).1),
        }
    }

    /// The product of two reduced polynomials.
    pub fn mul(&self, ring: &R, a: &[R::Elem], b: &[R::Elem]) -> Poly<R> {
        self.reduce(ring, &mul(ring, a, b))
    }
}

//! Number fields Q[θ]/(m), and polynomials over them.
//!
//! A field is a [`Ring`], so the functions of `arith::poly` that need no inverse serve it too.

mod modular;
mod roots;
#[cfg(test)]
mod tests;

pub use roots::Root;

use crate::arith::integer::{content, numerator};
use crate::arith::numbers::*;
use crate::arith::poly;
use crate::arith::ring::{LongProducts, Multiplier, Ring};
use crate::arith::zpoly::{self, ZPoly};
use crate::work;
use std::ops::Range;
use std::sync::Arc;

/// Q[θ]/(m), for m primitive and irreducible over Z. It need not be monic.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct NumberField(Arc<ZPoly>);

/// An integer polynomial in θ of lower degree than m, over a positive integer, in lowest terms.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Algebraic {
    numerator: ZPoly,
    denominator: Natural,
}

impl Algebraic {
    fn in_lowest_terms(mut numerator: ZPoly, denominator: Natural) -> Self {
        if denominator == 1u32 {
            return Self { numerator, denominator };
        }
        let denominator = Integer::from(denominator);
        let common = Integer::from(content(numerator.iter().chain([&denominator])));
        if common != 1 {
            numerator.iter_mut().for_each(|c| c.div_exact_assign(&common));
        }
        Self { numerator, denominator: denominator.div_exact(common).unsigned_abs() }
    }

    pub fn numerator(&self) -> &[Integer] {
        &self.numerator
    }

    pub fn denominator(&self) -> &Natural {
        &self.denominator
    }

    /// The numerator over a multiple of the denominator.
    fn numerator_over(&self, multiple: &Natural) -> ZPoly {
        zpoly::scale(&self.numerator, &multiple.div_exact(&self.denominator).into())
    }
}

impl NumberField {
    /// Q, with θ = 0.
    pub fn rationals() -> Self {
        Self(Arc::new(zpoly::monomial(Integer::ONE, 1)))
    }

    /// The field of a root of a primitive irreducible polynomial, and that root.
    pub fn with_root(m: ZPoly) -> (Self, Algebraic) {
        if let [constant, lead] = &m[..] {
            let root = Rational::from_integers(-constant, lead.clone());
            let field = Self::rationals();
            let root = field.element(vec![numerator(&root)], root.into_denominator());
            return (field, root);
        }
        let field = Self(Arc::new(m));
        let root = field.generator();
        (field, root)
    }

    pub fn minimal_polynomial(&self) -> &[Integer] {
        &self.0
    }

    pub fn degree(&self) -> usize {
        self.0.len() - 1
    }

    pub fn generator(&self) -> Algebraic {
        self.element(zpoly::monomial(Integer::ONE, 1), Natural::ONE)
    }

    pub fn integer(&self, n: Integer) -> Algebraic {
        Algebraic { numerator: zpoly::trimmed(vec![n]), denominator: Natural::ONE }
    }

    /// The value at θ of any integer polynomial, over a positive integer.
    pub fn element(&self, mut numerator: ZPoly, mut denominator: Natural) -> Algebraic {
        let (lower, lead) = (&self.0[..self.degree()], &self.0[self.degree()]);
        if numerator.len() > lower.len() && *lead != 1 {
            // After this scaling every division below is exact.
            let scale = lead.pow((numerator.len() - lower.len()) as u64);
            numerator = zpoly::scale(&numerator, &scale);
            denominator *= scale.unsigned_abs();
        }
        while numerator.len() > lower.len()
            && let Some(top) = numerator.pop()
        {
            if top != 0 {
                let digit = top.div_exact(lead);
                numerator.iter_mut().rev().zip(lower.iter().rev()).for_each(|(c, d)| c.sub_mul_assign(&digit, d));
            }
        }
        Algebraic::in_lowest_terms(zpoly::trimmed(numerator), denominator)
    }

    /// The value of an integer polynomial.
    pub fn evaluate(&self, f: &[Integer], at: &Algebraic) -> Algebraic {
        if *at == self.generator() {
            return self.element(f.to_vec(), Natural::ONE);
        }
        f.iter().rev().fold(self.zero(), |value, c| self.add(&self.mul(&value, at), &self.integer(c.clone())))
    }

    /// The image of an element of a subfield, whose generator is `generator` here.
    pub fn substitute(&self, a: &Algebraic, generator: &Algebraic) -> Algebraic {
        let value = self.evaluate(&a.numerator, generator);
        Algebraic::in_lowest_terms(value.numerator, value.denominator * &a.denominator)
    }

    /// The monic product of the distinct factors of a monic f.
    pub fn radical(&self, f: &[Algebraic]) -> Vec<Algebraic> {
        poly::div_rem_monic(self, f, &self.gcd(f, &poly::derivative(self, f))).0
    }
}

impl Ring for NumberField {
    type Elem = Algebraic;
    /// No transform is at hand, so every product is a schoolbook one.
    const SCHOOLBOOK: usize = 1 << 28;

    fn zero(&self) -> Algebraic {
        self.small(0)
    }

    fn one(&self) -> Algebraic {
        self.small(1)
    }

    fn small(&self, n: u64) -> Algebraic {
        self.integer(n.into())
    }

    fn is_zero(&self, a: &Algebraic) -> bool {
        a.numerator.is_empty()
    }

    fn neg(&self, a: &Algebraic) -> Algebraic {
        Algebraic { numerator: a.numerator.iter().map(|c| -c).collect(), denominator: a.denominator.clone() }
    }

    fn add(&self, a: &Algebraic, b: &Algebraic) -> Algebraic {
        if self.is_zero(a) || self.is_zero(b) {
            return if self.is_zero(a) { b } else { a }.clone();
        }
        if a.denominator == b.denominator {
            return Algebraic::in_lowest_terms(zpoly::add(a.numerator.clone(), &b.numerator), a.denominator.clone());
        }
        let common = (&a.denominator).lcm(&b.denominator);
        Algebraic::in_lowest_terms(zpoly::add(a.numerator_over(&common), &b.numerator_over(&common)), common)
    }

    fn sub(&self, a: &Algebraic, b: &Algebraic) -> Algebraic {
        self.add(a, &self.neg(b))
    }

    fn mul(&self, a: &Algebraic, b: &Algebraic) -> Algebraic {
        if self.is_zero(a) || self.is_zero(b) {
            return self.zero();
        }
        self.element(zpoly::mul(&a.numerator, &b.numerator), &a.denominator * &b.denominator)
    }

    fn long_products(&self) -> LongProducts<'_, Algebraic> {
        LongProducts::Direct(self)
    }
}

impl Multiplier<Algebraic> for NumberField {
    fn product(&self, a: &[Algebraic], b: &[Algebraic], range: Range<usize>) -> Vec<Algebraic> {
        let coefficient = |k: usize| {
            work::checkpoint();
            self.dot(a.iter().enumerate().filter_map(|(i, c)| Some((c, b.get(k.checked_sub(i)?)?))))
        };
        range.map(coefficient).collect()
    }
}

//! Rational functions of one variable over Q.

use super::integer::content;
use super::numbers::*;
use super::zpoly::{self, ZPoly};

/// A quotient of integer polynomials in lowest terms, with no common integer factor and a
/// denominator whose lowest coefficient is positive. Equal functions are equal values.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Fraction {
    numerator: ZPoly,
    denominator: ZPoly,
}

impl Fraction {
    pub fn new(numerator: ZPoly, denominator: ZPoly) -> Self {
        if numerator.is_empty() {
            return Self::coprime(numerator, denominator);
        }
        let [numerator, denominator] = zpoly::gcd(&numerator, &denominator).cofactors;
        Self::coprime(numerator, denominator)
    }

    /// For polynomials that are known to share no root.
    pub fn coprime(mut numerator: ZPoly, mut denominator: ZPoly) -> Self {
        if numerator.is_empty() {
            return Self { numerator, denominator: vec![Integer::ONE] };
        }
        let positive = denominator.iter().find(|c| **c != 0).is_none_or(|c| *c > 0);
        let divisor = Integer::from_sign_and_abs(positive, content(denominator.iter().chain(&numerator)));
        if divisor != 1 {
            numerator.iter_mut().chain(&mut denominator).for_each(|c| c.div_exact_assign(&divisor));
        }
        Self { numerator, denominator }
    }

    /// (above/below)·x^degree.
    pub fn term(above: Integer, below: Natural, degree: usize) -> Self {
        Self::coprime(zpoly::monomial(above, degree), vec![below.into()])
    }

    pub fn integer(n: impl Into<Integer>) -> Self {
        Self::term(n.into(), Natural::ONE, 0)
    }

    pub fn numerator(&self) -> &[Integer] {
        &self.numerator
    }

    pub fn denominator(&self) -> &[Integer] {
        &self.denominator
    }

    pub fn is_zero(&self) -> bool {
        self.numerator.is_empty()
    }

    pub fn add(&self, other: &Self) -> Self {
        let shared = zpoly::gcd(&self.denominator, &other.denominator);
        let [own, others] = &shared.cofactors;
        let numerator = zpoly::add(zpoly::mul(&self.numerator, others), &zpoly::mul(&other.numerator, own));
        // Only the factor that both denominators had can cancel.
        let reduced = Self::new(numerator, shared.common.clone());
        Self::coprime(reduced.numerator, zpoly::mul(&reduced.denominator, &zpoly::mul(own, others)))
    }

    pub fn sub(&self, other: &Self) -> Self {
        self.add(&other.neg())
    }

    pub fn neg(&self) -> Self {
        Self { numerator: self.numerator.iter().map(|c| -c).collect(), denominator: self.denominator.clone() }
    }

    pub fn mul(&self, other: &Self) -> Self {
        let left = Self::new(self.numerator.clone(), other.denominator.clone());
        let right = Self::new(other.numerator.clone(), self.denominator.clone());
        Self::coprime(zpoly::mul(&left.numerator, &right.numerator), zpoly::mul(&left.denominator, &right.denominator))
    }

    /// The reciprocal of a non-zero function.
    pub fn inverse(&self) -> Self {
        Self::coprime(self.denominator.clone(), self.numerator.clone())
    }

    pub fn pow(&self, exponent: u64) -> Self {
        Self::coprime(zpoly::pow(&self.numerator, exponent), zpoly::pow(&self.denominator, exponent))
    }

    /// The function at x·above/below.
    pub fn scale_variable(&self, above: &Natural, below: &Natural) -> Self {
        let top = self.numerator.len().max(self.denominator.len()) as u64 - 1;
        let term = |(i, c): (u64, &Integer)| {
            if *c == 0 { Integer::ZERO } else { c * Integer::from(above.pow(i) * below.pow(top - i)) }
        };
        let scaled = |f: &[Integer]| (0..).zip(f).map(term).collect();
        Self::coprime(scaled(&self.numerator), scaled(&self.denominator))
    }

    /// The first Taylor coefficients; `None` if there is a pole at 0.
    pub fn expand(&self, length: usize) -> Option<Vec<Rational>> {
        let constant = Rational::from(self.denominator.first().filter(|c| **c != 0)?);
        let mut terms: Vec<Rational> = Vec::with_capacity(length);
        for t in 0..length {
            let earlier = self.denominator[1..].iter().zip(terms.iter().rev()).filter(|(c, _)| **c != 0);
            let known: Rational = earlier.map(|(c, term)| Rational::from(c) * term).sum();
            terms.push((self.numerator.get(t).map_or(Rational::ZERO, Rational::from) - known) / &constant);
        }
        Some(terms)
    }
}

//! The factors as polynomials in z, over one point of a region and to finitely many digits.
//!
//! Nothing is concluded from a digit that is not known: that is [`Stop::Imprecise`].

use super::region::{Derivative, Step};
use crate::algebra::bivariate::Rows;
use crate::arith::numbers::*;
use crate::arith::poly;
use crate::arith::prime::Prime;
use crate::arith::ring::{Big, Residues, Ring};
use crate::multivariate::curves::{Chart, Stop, value_of_rows};
use crate::multivariate::state::Weight;
use malachite_base::num::arithmetic::traits::BinomialCoefficient;
use std::collections::BTreeMap;

/// A factor of the integrand, by its coefficients as a polynomial in z.
pub struct Factor {
    pub coefficients: Vec<Rows>,
    pub weight: Weight,
}

/// p^valuation·unit, where the unit is known to the digits that were asked for.
#[derive(Clone, Copy)]
pub struct Leading {
    pub valuation: u64,
    pub unit: u64,
}

/// A polynomial in z, up to multiples of p^digits.
#[derive(Clone)]
pub struct Sample<'a> {
    coefficients: Vec<Natural>,
    digits: u64,
    p: &'a Prime,
}

/// Samples by the numbers of their factors.
pub type Samples<'a> = BTreeMap<usize, Sample<'a>>;

/// Some factors at the end of a path, over the point `at` of its patch. Those that found a centre come too. At each
/// step in z a factor is divided by the power of p in its content. The unit that stays has the same first digit at
/// (1, 1), (p, 1) and (1, p), the points that give the terms.
pub fn take<'a>(
    (chart, path): (&Chart, &[Step]),
    (factors, wanted): (&[Factor], &[usize]),
    mut at: [Natural; 2],
    digits: u64,
    p: &'a Prime,
) -> Result<Samples<'a>, Stop> {
    let (ring, mut radii, mut wanted) = (Big::new(p.power(digits)), Vec::new(), wanted.to_vec());
    for step in path.iter().rev() {
        match step {
            Step::Base(change) => change.undo(&ring, &mut at, p),
            Step::Scale(radius) => radii.push(radius.value(&ring, &at, p)),
            Step::Centre(derivative, _) if !wanted.contains(&derivative.factor) => wanted.push(derivative.factor),
            _ => {}
        }
    }
    let point = chart.image(&at, digits, p)?;
    let value = |g: &Rows| value_of_rows(&ring, g.0.iter().map(|row| poly::reduce_signed(&ring, row)), &point);
    let sample =
        |i: usize| (i, Sample { coefficients: factors[i].coefficients.iter().map(value).collect(), digits, p });
    let mut samples: Samples = wanted.into_iter().map(sample).collect();
    for step in path {
        let (shift, radius, known) = match *step {
            Step::Base(_) => continue,
            Step::Scale(_) => (Natural::ZERO, radii.pop().unwrap_or_default(), digits),
            Step::Class(digit) => (digit.into(), p.value().clone(), digits),
            Step::Centre(Derivative { factor, order }, digit) => {
                let (root, known) = samples[&factor].derivative(order).root(digit)?;
                (root, Natural::ONE, known)
            }
        };
        for sample in samples.values_mut() {
            *sample = sample.moved(&shift, &radius, known).primitive()?.1;
        }
    }
    Ok(samples)
}

impl Sample<'_> {
    fn ring(&self) -> Big {
        Big::new(self.p.power(self.digits))
    }

    /// f(shift + radius·z), for a shift and a radius that are known to so many digits.
    fn moved(&self, shift: &Natural, radius: &Natural, known: u64) -> Self {
        let digits = self.digits.min(known);
        let ring = Big::new(self.p.power(digits));
        let (mut coefficients, shift) = (ring.reduce_all(self.coefficients.iter()), ring.reduce(shift));
        if shift != 0u32 {
            coefficients = ring.taylor(&coefficients, &shift, coefficients.len());
        }
        let mut power = Natural::ONE;
        for c in coefficients.iter_mut().skip(1) {
            power = ring.mul(&power, radius);
            *c = ring.mul(c, &power);
        }
        Self { coefficients, digits, p: self.p }
    }

    /// f(digit + p·z).
    pub fn on_class(&self, digit: u64) -> Self {
        self.moved(&digit.into(), self.p.value(), self.digits)
    }

    /// The exponent of p in the content, and the quotient.
    pub fn primitive(mut self) -> Result<(u64, Self), Stop> {
        let content = self.p.least_valuation(&self.coefficients).ok_or(Stop::Imprecise)?;
        if content > 0 {
            let power = self.p.power(content);
            self.coefficients.iter_mut().for_each(|c| c.div_exact_assign(&power));
            self.digits -= content;
        }
        Ok((content, self))
    }

    /// The derivative over the factorial of its order.
    pub fn derivative(&self, order: usize) -> Self {
        let ring = self.ring();
        let lowered =
            |(i, c): (usize, &Natural)| ring.mul(c, &Natural::binomial_coefficient(Natural::from(i), order.into()));
        Self { coefficients: self.coefficients.iter().enumerate().skip(order).map(lowered).collect(), ..*self }
    }

    /// The coefficients mod p.
    pub fn reduction(&self) -> Vec<u64> {
        self.coefficients.iter().map(|c| u64::exact_from(&(c % self.p.value()))).collect()
    }

    /// Whether it has the degree 1 mod p.
    pub fn is_linear_mod_p(&self) -> bool {
        self.reduction().iter().rposition(|&c| c != 0) == Some(1)
    }

    /// The root with a given first digit, and the digits to which it is known. On that class, the primitive part
    /// must be linear mod p.
    fn root(&self, digit: u64) -> Result<(Natural, u64), Stop> {
        let (p, (_, line)) = (self.p, self.on_class(digit).primitive()?);
        let (field, reduction) = (Big::new(p.value().clone()), line.reduction());
        let (&[constant, slope, ..], true) = (&reduction[..], line.is_linear_mod_p()) else {
            return Err(super::contradiction().into());
        };
        let first = field.neg(&field.mul(&constant.into(), &field.inverse(&slope.into())));
        let rest = poly::lift_root(&line.coefficients, first, p, line.digits);
        Ok((rest * p.value() + Natural::from(digit), line.digits + 1))
    }

    /// The valuation and the first `digits` digits of a coefficient that is not zero.
    pub fn leading(&self, power: usize, digits: u64) -> Result<Leading, Stop> {
        let (p, c) = (self.p, &self.coefficients[power]);
        let valuation = p.valuation(c).filter(|v| v + digits <= self.digits).ok_or(Stop::Imprecise)?;
        Ok(Leading { valuation, unit: u64::exact_from(&(c.div_exact(p.power(valuation)) % p.power(digits))) })
    }

    /// The discriminant of the monic quadratic factor that is (z − root)² mod p, as a constant. The root must be
    /// exactly double mod p. This is Bairstow's iteration.
    pub fn discriminant(&self, root: u64) -> Result<Self, Stop> {
        let (_, f) = self.moved(&root.into(), &Natural::ONE, self.digits).primitive()?;
        if f.reduction().iter().position(|&c| c != 0) != Some(2) {
            return Err(super::contradiction().into());
        }
        let (ring, mut factor) = (f.ring(), [Natural::ZERO, Natural::ZERO, Natural::ONE]);
        let dividend = poly::trimmed(&ring, f.coefficients.clone());
        let pair = |g: Vec<Natural>| [0, 1].map(|i| g.get(i).cloned().unwrap_or_default());
        // Each step doubles the digits that are right.
        for _ in 0..f.digits.next_power_of_two().ilog2() {
            let (cofactor, error) = poly::div_rem_monic(&ring, &dividend, &factor);
            if error.is_empty() {
                break;
            }
            // The correction is error/cofactor modulo the factor.
            let ([r, s], [a, b]) = (pair(error), pair(poly::div_rem_monic(&ring, &cofactor, &factor).1));
            let (conjugate, product) = (ring.sub(&a, &ring.mul(&b, &factor[1])), ring.mul(&b, &factor[0]));
            let inverse = ring.inverse(&ring.dot([(&a, &conjugate), (&b, &product)]));
            let correction =
                [ring.dot([(&r, &conjugate), (&s, &product)]), ring.sub(&ring.mul(&s, &a), &ring.mul(&r, &b))];
            (0..2).for_each(|i| factor[i] = ring.add(&factor[i], &ring.mul(&correction[i], &inverse)));
        }
        let value = ring.sub(&ring.mul(&factor[1], &factor[1]), &ring.mul(&ring.small(4), &factor[0]));
        Ok(Self { coefficients: vec![value], ..f })
    }
}

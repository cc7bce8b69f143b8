//! The local density of one polynomial: the limit of N_t/p^((n−1)t).
//!
//! With u = T/p, these ratios are the coefficients of P(T/p^n) as a series in u. They converge just when no pole
//! lies to the right of Re s = −1, and none lies on that line but a simple one at u = 1. The limit is then
//! (1 − u)·P at u = 1, which is p/(p − 1) times (1 − u)·Z there, whatever the mass of the domain.

use super::quotient::divisors;
use super::{Binomial, Laurent, Pole, Zeta};
use crate::arith::numbers::*;
use crate::arith::prime::Prime;
use crate::limits;
use std::collections::BTreeMap;

/// u = T/p.
const U: Binomial = Binomial { degree: 1, power: 1 };

impl Zeta {
    /// The density, given this function's poles, if the limit exists and is not too long to write.
    pub fn density(&self, poles: &[Pole]) -> Option<Rational> {
        if self.quotient.numerator.is_empty() {
            // Either f = 0, and every point is a solution, or the domain is empty.
            return (self.count(1).ok()? == 0u32).then_some(Rational::ZERO);
        }
        let Some(Pole { order, .. }) = poles.first().filter(|rightmost| rightmost.real_part >= -1) else {
            return Some(Rational::ZERO);
        };
        if poles[0].real_part > -1 || *order > 1 || self.oscillates() {
            return None;
        }
        let p = Rational::from(self.domain.prime.value());
        Some(self.residue()? * &p / (p - Rational::ONE))
    }

    /// Each factor (1 − u^b)^e of the denominator, as (b, e).
    fn critical_binomials(&self) -> impl Iterator<Item = (u64, u64)> {
        let critical = self.quotient.denominator.iter().filter(|(binomial, _)| binomial.degree == binomial.power);
        critical.map(|(binomial, &exponent)| (binomial.degree, exponent))
    }

    /// Whether there is a pole at a root of unity u ≠ 1.
    fn oscillates(&self) -> bool {
        let is_pole = |order: u64| {
            let below = self.critical_binomials().filter(|(b, _)| b % order == 0).map(|(_, e)| e).sum();
            self.quotient.numerator.multiplicity(U, order, below, Some(&self.domain.prime)) < below
        };
        self.critical_binomials().flat_map(|(b, _)| divisors(b)).any(|order| order > 1 && is_pole(order))
    }

    /// (1 − u)·Z at u = 1, where the pole is simple. If the denominator vanishes there to the order m + 1, the
    /// numerator does to the order m, and l'Hôpital's rule applies.
    fn residue(&self) -> Option<Rational> {
        let (p, m) = (&self.domain.prime, self.critical_binomials().map(|(_, e)| e).sum::<u64>() - 1);
        let mut value = derivative_at_p(&self.quotient.numerator, m, p)?;
        for k in 1..=m {
            value /= -Rational::from(k);
        }
        for (binomial, &exponent) in &self.quotient.denominator {
            let factor = match binomial.degree as i64 - binomial.power as i64 {
                0 => Rational::from(binomial.degree),
                excess => Rational::ONE - bounded_power(p, excess)?,
            };
            value /= factor.pow(exponent);
        }
        Some(value)
    }
}

fn bounded_power(p: &Prime, exponent: i64) -> Option<Rational> {
    (exponent.unsigned_abs() <= p.digits_in(limits::MODULUS_BITS)).then(|| Rational::from(p.value()).pow(exponent))
}

/// (T·d/dT)^order of a polynomial at T = p, by Horner's rule in p.
fn derivative_at_p(f: &Laurent, order: u64, p: &Prime) -> Option<Rational> {
    let mut by_exponent: BTreeMap<i64, Integer> = BTreeMap::new();
    for (m, c) in f.terms() {
        *by_exponent.entry(m.degree as i64 - m.power).or_default() += c * Integer::from(m.degree).pow(order);
    }
    by_exponent.retain(|_, c| *c != 0);
    let (mut sum, mut reached) = (Integer::ZERO, by_exponent.last_key_value().map_or(0, |(top, _)| *top));
    if reached.unsigned_abs() > p.digits_in(limits::MODULUS_BITS) {
        return None;
    }
    let scale = bounded_power(p, by_exponent.first_key_value().map_or(0, |(lowest, _)| *lowest))?;
    for (exponent, c) in by_exponent.into_iter().rev() {
        sum = sum * Integer::from(p.power(reached.abs_diff(exponent))) + c;
        reached = exponent;
    }
    Some(Rational::from(sum) * scale)
}

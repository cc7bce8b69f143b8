//! A record's functions read back from their decimals, so that a stored result is typeset like a fresh one.
//!
//! A record may have been damaged in storage, so every step may give up.

use super::record::{Function, Record, TermForm};
use crate::arith::decimal::{integer, natural, rational};
use crate::arith::numbers::*;
use crate::arith::prime::Prime;
use crate::limits;
use crate::series::{Binomial, Coefficients, Power, Quotient};

/// No pole of a function in that many variables has a greater order.
const HIGHEST_ORDER: u64 = 4 * limits::VARIABLES as u64;

fn rationals(texts: &[String]) -> Option<Vec<Rational>> {
    texts.iter().map(|text| rational(text)).collect()
}

impl Record {
    pub(super) fn exact_prime(&self) -> Option<Prime> {
        self.tested_prime.clone().or_else(|| Prime::new(natural(&self.prime)?).ok())
    }

    pub(super) fn dimension(&self) -> u64 {
        self.variables.len() as u64
    }

    /// Z(T).
    pub(super) fn exact_zeta(&self, p: &Prime) -> Option<Quotient> {
        match &self.zeta_terms {
            Some(terms) => terms.quotient(0, p),
            None => self.over_binomials(self.zeta.as_ref()?, 0, p),
        }
    }

    /// P(T/p^n).
    pub(super) fn exact_poincare(&self, p: &Prime) -> Option<Quotient> {
        let shift = Some(self.dimension()).filter(|n| (1..=limits::VARIABLES as u64).contains(n))?;
        match &self.poincare {
            Some(function) => self.over_binomials(function, shift, p),
            None => self.poincare_terms.as_ref()?.quotient(shift, p),
        }
    }

    /// A function of T/p^shift. P and Z have the same denominator, unless Z is 0.
    fn over_binomials(&self, function: &Function, shift: u64, p: &Prime) -> Option<Quotient> {
        let mut factors = Vec::new();
        for factor in &self.denominator_factors {
            factors.push((rationals(&factor.zeta)?, 0, Some(factor.exponent).filter(|&e| e <= HIGHEST_ORDER)?));
        }
        if factors.is_empty() && function.denominator.len() > 1 {
            factors.push((rationals(&function.denominator)?, shift, 1));
        }
        let below: Vec<_> =
            factors.iter().map(|(values, shift, e)| (Coefficients { values, shift: *shift }, *e)).collect();
        Quotient::from_coefficients(Coefficients { values: &rationals(&function.numerator)?, shift }, &below, p)
    }
}

impl TermForm {
    /// The inverse of [`TermForm::new`].
    fn quotient(&self, shift: u64, p: &Prime) -> Option<Quotient> {
        let below = |power: i64, degree: u64| {
            (degree.max(power.unsigned_abs()) <= limits::TERM_EXPONENT).then(|| (degree * shift) as i64 - power)
        };
        let mut quotient = Quotient::default();
        for term in &self.numerator {
            quotient
                .numerator
                .push(Power::new(term.degree, below(term.power, term.degree)?), integer(&term.coefficient)?);
        }
        for factor in &self.denominator {
            let binomial =
                Binomial { degree: factor.degree, power: below(factor.power, factor.degree)?.try_into().ok()? };
            quotient.denominator.insert(binomial, Some(factor.exponent).filter(|&e| e <= HIGHEST_ORDER)?);
        }
        Some(Quotient { numerator: quotient.numerator.settled(Some(p)), ..quotient })
    }
}

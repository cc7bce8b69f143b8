//! The zeta function Z(T), its Poincaré series P(x), and their poles.
//!
//! With T = p^-s, n variables and a domain of mass m, P(T/p^n) = 1 − m + (m − T·Z)/(1 − T).

mod closed_counts;
mod count;
mod dense;
mod density;
mod expansion;
mod factored;
mod formula;
mod laurent;
mod monodromy;
mod quotient;
mod spelled;
mod terms;
#[cfg(test)]
mod tests;
mod topological;

pub use closed_counts::{Case, ClosedCounts, CountTerm};
pub use count::{Count, Symbol, Variety};
pub use dense::{Dense, Factor};
pub use factored::{Coefficients, Factored};
pub use formula::{Formula, Summand};
pub use laurent::{Laurent, Power};
pub use monodromy::Monodromy;
pub use quotient::{Pole, Quotient};
pub use spelled::{Scaled, Spelled, SpelledFraction, Spelling};
pub use terms::{Binomial, Term, Terms};
pub use topological::Topological;

use crate::arith::fraction::Fraction;
use crate::arith::numbers::*;
use crate::arith::prime::Prime;
use crate::error::{Error, Result};
use crate::limits;

/// In a fitted denominator, roots of unity are recognised up to this order.
const FITTED_ORDER: u64 = 12;

/// The set that is integrated over: Z_p^n, or (pZ_p)^n if it is `local`, or some residue classes of that.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Domain {
    pub prime: Prime,
    pub variables: u64,
    pub local: bool,
    /// The number of residue classes, where a condition leaves some out.
    pub classes: Option<Natural>,
    /// Whether the measure is |G|·dx for a form G.
    pub has_form: bool,
}

impl Domain {
    pub fn new(prime: Prime, variables: u64, local: bool) -> Self {
        Self { prime, variables, local, classes: None, has_form: false }
    }

    /// Whether Z stands for counts and a Poincaré series.
    pub fn has_counts(&self) -> bool {
        !self.has_form
    }

    pub fn check_counts(&self) -> Result<()> {
        match self.has_counts() {
            true => Ok(()),
            false => Err(Error::input("an integral with a form has Z, and no counts or Poincaré series; use `series`")),
        }
    }

    /// Its measure.
    pub fn mass(&self) -> Term {
        let power = if self.local || self.classes.is_some() { self.variables } else { 0 };
        Term { coefficient: self.classes.clone().unwrap_or(Natural::ONE), degree: 0, power }
    }

    /// The number of its points mod p^t, for t > 0.
    pub fn points(&self, t: u64) -> Natural {
        let mass = self.mass();
        mass.coefficient * self.prime.power(self.variables * t - mass.power)
    }

    /// The number of points mod p.
    pub fn residues(&self) -> Natural {
        self.prime.power(self.variables)
    }
}

/// ∫ |f|^s over a domain, as a function of T in which the powers of p are not multiplied out.
#[derive(Clone, Debug)]
pub struct Zeta {
    pub domain: Domain,
    pub quotient: Quotient,
}

impl Zeta {
    pub fn new(domain: &Domain, terms: &Terms) -> Result<Self> {
        Ok(Self { domain: domain.clone(), quotient: terms.quotient(Some(&domain.prime))? })
    }

    /// The zeta function that has a given Poincaré series, if it has the shape that Igusa's theorem requires.
    pub fn from_poincare(domain: &Domain, poincare: &Fraction) -> Option<Self> {
        let quotient = Quotient::from_fraction(&domain.zeta_of(poincare)?, &domain.prime, FITTED_ORDER)?;
        Some(Self { domain: domain.clone(), quotient })
    }

    /// The poles after cancellation, from the right.
    pub fn poles(&self) -> Vec<Pole> {
        self.quotient.poles(Some(&self.domain.prime))
    }

    /// P(T/p^n) = (1 − T + m·T − T·Z)/(1 − T).
    pub fn poincare(&self) -> Result<Quotient> {
        self.domain.check_counts()?;
        let (variable, mass) = (Binomial { degree: 1, power: 0 }, Terms::from(self.domain.mass()));
        let lowered = Terms::one().sub(&mass).add(&self.quotient.clone().into()).scaled(variable);
        Terms::one().sub(&lowered).over([variable]).quotient(Some(&self.domain.prime))
    }

    /// Z and P multiplied out, unless they would be past the limit.
    pub fn dense(&self) -> Result<Dense> {
        let zeta = self.quotient.fraction(&self.domain.prime)?;
        Ok(Dense { poincare: self.domain.has_counts().then(|| self.domain.poincare(&zeta)).transpose()?, zeta })
    }

    /// The least t at which their counts differ.
    pub fn first_difference(&self, other: &Self) -> Result<Option<u64>> {
        let gap = Terms::from(self.quotient.clone()).sub(&other.quotient.clone().into());
        Ok(gap.quotient(Some(&self.domain.prime))?.numerator.terms().next().map(|(power, _)| power.degree + 1))
    }
}

const REMEDY: &str = "use smaller exponents, or `count` for single values of t";

/// Refuses a closed form of more than the limit of terms.
pub fn check_terms(terms: u64) -> Result<()> {
    if terms > limits::TERMS {
        return Err(Error::limit(format!("the series would have more than {} terms; {REMEDY}", limits::TERMS)));
    }
    Ok(())
}

/// Refuses a closed form of more than the limit of bits.
pub fn check_size(bits: f64) -> Result<()> {
    limits::check_bits(bits, limits::RESULT_BITS, "the series", REMEDY)
}

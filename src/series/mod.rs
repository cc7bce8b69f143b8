//! The zeta function Z(T), its Poincaré series P(x), and their poles.
//!
//! With T = p^-s, n variables and a domain of mass m, P(T/p^n) = 1 − m + (m − T·Z)/(1 − T).

mod count;
mod laurent;
mod poles;
mod quotient;
mod terms;

pub use count::{Count, Symbol, Variety};
pub use laurent::{Laurent, Power};
pub use poles::{Factor, Pole};
pub use quotient::Quotient;
pub use terms::{Binomial, Term, Terms};

use crate::arith::fraction::Fraction;
use crate::arith::numbers::*;
use crate::arith::prime::Prime;
use crate::arith::zpoly::{self, ZPoly};
use crate::error::Result;
use crate::limits;

/// The set that is integrated over: Z_p^n, or (pZ_p)^n if it is `local`.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Domain {
    pub prime: Prime,
    pub variables: u64,
    pub local: bool,
}

impl Domain {
    /// The reciprocal of its measure.
    pub fn index(&self) -> Natural {
        self.prime.power(if self.local { self.variables } else { 0 })
    }

    /// The number of points mod p.
    pub fn residues(&self) -> Natural {
        self.prime.power(self.variables)
    }
}

/// ∫ |f|^s over a domain, as a function of T.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Zeta {
    pub domain: Domain,
    pub function: Fraction,
}

impl Zeta {
    /// The zeta function that has a given Poincaré series.
    pub fn from_poincare(domain: Domain, poincare: &Fraction) -> Option<Self> {
        let mass = Fraction::term(Integer::ONE, domain.index(), 0);
        let tail = poincare.scale_variable(&Natural::ONE, &domain.residues()).add(&mass).sub(&Fraction::integer(1));
        let shifted = mass.sub(&tail.mul(&Fraction::coprime(vec![1.into(), (-1).into()], vec![1.into()])));
        if shifted.numerator().first().is_some_and(|c| *c != 0) {
            return None;
        }
        let numerator = shifted.numerator().get(1..).unwrap_or_default().to_vec();
        Some(Self { domain, function: Fraction::coprime(numerator, shifted.denominator().to_vec()) })
    }

    /// The P(x) that belongs to any rational function, whether or not it is a zeta function.
    pub fn formal_poincare(domain: &Domain, function: &Fraction) -> Fraction {
        let (mass, one) = (Fraction::term(Integer::ONE, domain.index(), 0), Fraction::integer(1));
        let variable = Fraction::term(Integer::ONE, Natural::ONE, 1);
        let tail = mass.sub(&variable.mul(function)).mul(&one.sub(&variable).inverse());
        one.sub(&mass).add(&tail).scale_variable(&domain.residues(), &Natural::ONE)
    }

    /// P(x). Its coefficients are integers and its denominator starts with 1 (Fatou's lemma).
    pub fn poincare(&self) -> Result<Fraction> {
        let (above, below) = (self.function.numerator(), self.function.denominator());
        let index = Integer::from(self.domain.index());
        let step = |f: &[Integer]| zpoly::mul(f, &[Integer::ONE, -Integer::ONE]);
        let mut numerator = zpoly::add(zpoly::mul(above, &[Integer::ZERO, -&index]), below);
        numerator = zpoly::add(numerator, &step(&zpoly::scale(below, &(&index - Integer::ONE))));
        let mut denominator = zpoly::scale(below, &index);
        if self.function.is_zero() {
            denominator = step(&denominator);
        } else {
            // Z(1) is the mass, so 1 − T divides, and the quotient is the sequence of partial sums.
            for i in 1..numerator.len() {
                let (done, rest) = numerator.split_at_mut(i);
                rest[0] += &done[i - 1];
            }
            numerator = zpoly::trimmed(numerator);
        }
        let growth = self.domain.variables as f64 * self.domain.prime.log2();
        let constant = denominator[0].significant_bits() as f64;
        let nonzero = numerator.iter().enumerate().chain(denominator.iter().enumerate()).filter(|(_, c)| **c != 0);
        check_size(nonzero.map(|(j, c)| c.significant_bits() as f64 + j as f64 * growth - constant).sum())?;
        let lowest = self.domain.prime.valuation(denominator[0].unsigned_abs_ref()).unwrap_or(0);
        Ok(Fraction::coprime(self.stretched(numerator, lowest), self.stretched(denominator, lowest)))
    }

    /// A factor of Z's denominator as the matching factor of P's, which starts with 1.
    pub fn in_x(&self, factor: ZPoly) -> ZPoly {
        let lowest = self.domain.prime.valuation(factor[0].unsigned_abs_ref()).unwrap_or(0);
        let sign = Integer::from(if factor[0] < 0 { -1 } else { 1 });
        zpoly::scale(&self.stretched(factor, lowest), &sign)
    }

    /// f(p^n·x)/p^lowest.
    fn stretched(&self, mut f: ZPoly, lowest: u64) -> ZPoly {
        let (p, mut power, mut reached) = (&self.domain.prime, Integer::ONE, 0);
        for (j, c) in (0u64..).zip(&mut f).filter(|(_, c)| **c != 0) {
            match (j * self.domain.variables).checked_sub(lowest) {
                Some(exponent) => {
                    power *= Integer::from(p.power(exponent - reached));
                    reached = exponent;
                    *c *= &power;
                }
                None => c.div_exact_assign(Integer::from(p.power(lowest - j * self.domain.variables))),
            }
        }
        f
    }
}

/// Refuses a closed form of more than the limit of bits.
pub fn check_size(bits: f64) -> Result<()> {
    limits::check_bits(bits, limits::RESULT_BITS, "the series", "use `count` for single values of t")
}

/// N_0, …, N_last from P(x).
pub fn counts(poincare: &Fraction, last: u64) -> Result<Vec<Natural>> {
    let (above, below) = (poincare.numerator(), poincare.denominator());
    let lags: Vec<(usize, &Integer)> = below.iter().enumerate().skip(1).filter(|(_, c)| **c != 0).collect();
    let (mut terms, mut bits) = (Vec::<Integer>::new(), 0);
    for t in 0..=last as usize {
        let mut term = above.get(t).cloned().unwrap_or_default();
        lags.iter().take_while(|(lag, _)| *lag <= t).for_each(|&(lag, c)| term.sub_mul_assign(c, &terms[t - lag]));
        bits += term.significant_bits();
        limits::check_bits(bits as f64, limits::RESULT_BITS, "the counts", "ask for fewer terms")?;
        terms.push(term);
    }
    Ok(terms.into_iter().map(UnsignedAbs::unsigned_abs).collect())
}

/// N_t alone from P(x), by halving t (Bostan and Mori).
pub fn count(poincare: &Fraction, mut t: u64) -> Natural {
    let (mut above, mut below) = (poincare.numerator().to_vec(), poincare.denominator().to_vec());
    while t > 0 {
        let mirrored: ZPoly = below.iter().enumerate().map(|(i, c)| if i % 2 == 0 { c.clone() } else { -c }).collect();
        let half = |f: &[Integer], parity: u64| {
            let coefficients = zpoly::mul(f, &mirrored).into_iter().skip(parity as usize).step_by(2);
            zpoly::trimmed(coefficients.take((t / 2) as usize + 1).collect())
        };
        (above, below) = (half(&above, t % 2), half(&below, 0));
        t /= 2;
    }
    above.into_iter().next().unwrap_or_default().unsigned_abs()
}

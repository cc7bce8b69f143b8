//! Z and P multiplied out and in lowest terms, which is how JSON gives them where they fit.

use super::{Binomial, Domain, check_size};
use crate::arith::fraction::Fraction;
use crate::arith::hull::lower_hull;
use crate::arith::numbers::*;
use crate::arith::prime::Prime;
use crate::arith::zpoly::{self, ZPoly};
use crate::error::Result;

/// Z as a function of T, and P as one of x.
#[derive(Clone, Debug)]
pub struct Dense {
    pub zeta: Fraction,
    /// Its coefficients are integers and its denominator starts with 1 (Fatou's lemma). With a form there is none.
    pub poincare: Option<Fraction>,
}

/// A factor of Z's denominator, up to a constant.
#[derive(Clone, Debug)]
pub struct Factor {
    pub polynomial: ZPoly,
    pub exponent: u64,
}

impl Domain {
    fn mass_as_function(&self) -> Fraction {
        let mass = self.mass();
        Fraction::term(mass.coefficient.into(), self.prime.power(mass.power), 0)
    }

    /// The Z that belongs to a Poincaré series.
    pub fn zeta_of(&self, poincare: &Fraction) -> Option<Fraction> {
        let mass = self.mass_as_function();
        let tail = poincare.scale_variable(&Natural::ONE, &self.residues()).add(&mass).sub(&Fraction::integer(1));
        let shifted = mass.sub(&tail.mul(&Fraction::coprime(vec![1.into(), (-1).into()], vec![1.into()])));
        if shifted.numerator().first().is_some_and(|c| *c != 0) {
            return None;
        }
        let numerator = shifted.numerator().get(1..).unwrap_or_default().to_vec();
        Some(Fraction::coprime(numerator, shifted.denominator().to_vec()))
    }

    /// The P(x) that belongs to any rational function, whether or not it is a zeta function.
    pub fn formal_poincare(&self, function: &Fraction) -> Fraction {
        let (mass, one) = (self.mass_as_function(), Fraction::integer(1));
        let variable = Fraction::term(Integer::ONE, Natural::ONE, 1);
        let tail = mass.sub(&variable.mul(function)).mul(&one.sub(&variable).inverse());
        one.sub(&mass).add(&tail).scale_variable(&self.residues(), &Natural::ONE)
    }

    /// The P(x) of a zeta function, which needs no gcd.
    pub(super) fn poincare(&self, zeta: &Fraction) -> Result<Fraction> {
        if self.mass().coefficient == 0u32 {
            return Ok(Fraction::integer(1));
        }
        let (above, below) = (zeta.numerator(), zeta.denominator());
        let mass = self.mass();
        let (classes, index) = (Integer::from(mass.coefficient), Integer::from(self.prime.power(mass.power)));
        let step = |f: &[Integer]| zpoly::mul(f, &[Integer::ONE, -Integer::ONE]);
        let mut numerator = zpoly::add(zpoly::mul(above, &[Integer::ZERO, -&index]), &zpoly::scale(below, &classes));
        numerator = zpoly::add(numerator, &step(&zpoly::scale(below, &(&index - classes))));
        let mut denominator = zpoly::scale(below, &index);
        if zeta.is_zero() {
            denominator = step(&denominator);
        } else {
            // Z(1) is the mass, so 1 − T divides, and the quotient is the sequence of partial sums.
            for i in 1..numerator.len() {
                let (done, rest) = numerator.split_at_mut(i);
                rest[0] += &done[i - 1];
            }
            numerator = zpoly::trimmed(numerator);
        }
        let growth = self.variables as f64 * self.prime.log2();
        let constant = denominator[0].significant_bits() as f64;
        let nonzero = numerator.iter().enumerate().chain(denominator.iter().enumerate()).filter(|(_, c)| **c != 0);
        check_size(nonzero.map(|(j, c)| c.significant_bits() as f64 + j as f64 * growth - constant).sum())?;
        let lowest = self.prime.valuation(denominator[0].unsigned_abs_ref()).unwrap_or(0);
        Ok(Fraction::coprime(self.stretched(numerator, lowest), self.stretched(denominator, lowest)))
    }

    /// A factor of Z's denominator as the matching factor of P's, which starts with 1.
    pub fn in_x(&self, factor: ZPoly) -> ZPoly {
        let lowest = self.prime.valuation(factor[0].unsigned_abs_ref()).unwrap_or(0);
        let sign = Integer::from(if factor[0] < 0 { -1 } else { 1 });
        zpoly::scale(&self.stretched(factor, lowest), &sign)
    }

    /// f(p^n·x)/p^lowest.
    fn stretched(&self, mut f: ZPoly, lowest: u64) -> ZPoly {
        let (p, mut power, mut reached) = (&self.prime, Integer::ONE, 0);
        for (j, c) in (0u64..).zip(&mut f).filter(|(_, c)| **c != 0) {
            match (j * self.variables).checked_sub(lowest) {
                Some(exponent) => {
                    power *= Integer::from(p.power(exponent - reached));
                    reached = exponent;
                    *c *= &power;
                }
                None => c.div_exact_assign(Integer::from(p.power(lowest - j * self.variables))),
            }
        }
        f
    }
}

impl Dense {
    /// The denominator as binomials p^a − T^b, by degree, and whatever cancellation has left of others.
    pub fn denominator_factors(&self, p: &Prime) -> Vec<Factor> {
        let mut rest = self.zeta.denominator().to_vec();
        let mut factors = Vec::new();
        for (slope, length) in slopes(&rest, p) {
            let (Ok(a), Ok(b)) = (u64::try_from(slope.numerator_ref()), u64::try_from(slope.denominator_ref())) else {
                continue;
            };
            let mut left = length;
            for multiple in (1..=length / b).rev() {
                let binomial = || Binomial { degree: b * multiple, power: a * multiple }.dense(p);
                let mut exponent = 0;
                while let Some(quotient) = (b * multiple <= left).then(|| zpoly::divide(&rest, &binomial())).flatten() {
                    (rest, left, exponent) = (quotient, left - b * multiple, exponent + 1);
                }
                if exponent > 0 {
                    factors.push(Factor { polynomial: binomial(), exponent });
                }
            }
        }
        factors.sort_by_key(|factor| (factor.polynomial.len(), factor.polynomial[0].clone()));
        let others = zpoly::squarefree(&rest).into_iter();
        factors.extend(others.map(|part| Factor { polynomial: part.polynomial, exponent: part.multiplicity }));
        factors
    }
}

/// The valuations of the non-zero roots, each with the number of roots that have it. By Igusa's theorem a
/// root of Z's denominator is p^(a/b) times a root of unity, and its valuation a/b tells its binomial.
pub(super) fn slopes(f: &[Integer], p: &Prime) -> Vec<(Rational, u64)> {
    let points = (0i128..).zip(f).filter_map(|(i, c)| Some((i, i128::from(p.valuation(c.unsigned_abs_ref())?))));
    let edge = |ends: &[(i128, i128)]| {
        let width = ends[1].0 - ends[0].0;
        (Rational::from_signeds(ends[0].1 - ends[1].1, width), width as u64)
    };
    lower_hull(points).windows(2).map(edge).collect()
}

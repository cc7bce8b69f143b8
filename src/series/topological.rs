//! The topological zeta function, as the limit p → 1 of the terms of a formula in p.
//!
//! Put p = e^h and T = p^−s, and let each count become its Euler characteristic. Then T^b/p^a is e^(−h·(b·s + a)),
//! and a binomial is h·(b·s + a) to first order. A numerator over k binomials vanishes to the order k, and its
//! coefficient of h^k is Σ c·(−b·s − a)^k/k!. The cost is k products for each term.

use super::count::Symbol;
use super::laurent::Laurent;
use super::{Binomial, Pole, Terms};
use crate::arith::fraction::Fraction;
use crate::arith::integer::fold_balanced;
use crate::arith::numbers::*;
use crate::arith::zpoly::{self, ZPoly};
use crate::error::Result;
use crate::work;
use malachite_base::num::arithmetic::traits::{BinomialCoefficient, Factorial};
use std::collections::{BTreeMap, BTreeSet};

/// A rational function of s, in lowest terms, and its poles from the right.
#[derive(Clone, Debug)]
pub struct Topological {
    pub function: Fraction,
    pub poles: Vec<Pole>,
}

impl Binomial {
    /// degree·s + power.
    fn linear_form(self) -> ZPoly {
        zpoly::trimmed(vec![self.power.into(), self.degree.into()])
    }
}

impl Terms {
    /// The limit, unless it needs an Euler characteristic that is not known.
    pub fn topological(&self) -> Result<Option<Topological>> {
        let function = match self.parts().map(|(over, numerator)| limit(over, numerator)).collect::<Option<Vec<_>>>() {
            Some(limits) => Some(fold_balanced(limits, |a, b| a.add(&b)).unwrap_or_else(|| Fraction::integer(0))),
            // The parts may have poles at p = 1 that their sum has not.
            None => Self::from(self.quotient(None)?)
                .parts()
                .try_fold(Fraction::integer(0), |_, (over, all)| limit(over, all)),
        };
        let binomials = self.parts().flat_map(|(over, _)| over).filter(|binomial| binomial.degree > 0);
        let candidates: BTreeSet<Rational> = binomials.map(|b| Rational::from_unsigneds(b.power, b.degree)).collect();
        Ok(function.map(|function| Topological { poles: poles(function.denominator().to_vec(), candidates), function }))
    }
}

/// The roots −candidate of a denominator.
fn poles(mut denominator: ZPoly, candidates: BTreeSet<Rational>) -> Vec<Pole> {
    let pole = |candidate: Rational| {
        let (form, mut order) = ([candidate.numerator_ref().into(), candidate.denominator_ref().into()], 0);
        while let Some(quotient) = zpoly::divide(&denominator, &form) {
            (denominator, order) = (quotient, order + 1);
        }
        (order > 0).then(|| Pole { real_part: -candidate, order })
    };
    candidates.into_iter().filter_map(pole).collect()
}

/// The limit of one part. A number of points is its Euler characteristic only to first order, so the coefficient of
/// each must have a limit of its own.
fn limit(over: &[Binomial], numerator: &Laurent) -> Option<Fraction> {
    let k = over.len();
    // For each product of numbers of points and each b, the sums Σ c·a^i for i ≤ k.
    let mut moments: BTreeMap<Vec<&Symbol>, BTreeMap<u64, Vec<Integer>>> = BTreeMap::new();
    for (m, c) in numerator.terms() {
        let (points, periodic): (Vec<&Symbol>, Vec<&Symbol>) =
            m.symbols.iter().partition(|s| matches!(s, Symbol::Points(_)));
        let (mut term, a) = (c * euler_characteristic(&periodic)?, Integer::from(m.power));
        for sum in moments.entry(points).or_default().entry(m.degree).or_insert_with(|| vec![Integer::ZERO; k + 1]) {
            *sum += &term;
            term *= &a;
        }
    }
    let mut above = Vec::new();
    for (points, by_degree) in moments {
        let leading = leading_coefficient(by_degree, k)?;
        if !leading.is_empty() {
            above = zpoly::add(above, &zpoly::scale(&leading, &euler_characteristic(&points)?));
        }
    }
    let scale = Integer::from_sign_and_abs(k.is_multiple_of(2), Natural::factorial(k as u64));
    Some(Fraction::new(above, zpoly::scale(&zpoly::product(over.iter().map(|b| b.linear_form()).collect()), &scale)))
}

fn euler_characteristic(symbols: &[&Symbol]) -> Option<Integer> {
    symbols.iter().map(|symbol| symbol.euler_characteristic()).product()
}

/// Σ c·(b·s + a)^k, if the same sum vanishes for every lower exponent.
fn leading_coefficient(mut by_degree: BTreeMap<u64, Vec<Integer>>, k: usize) -> Option<ZPoly> {
    let mut coefficients = Vec::new();
    for j in 0..=k {
        work::checkpoint();
        // The moments now hold b^j as well.
        let total = |i: usize| by_degree.values().map(|moments| &moments[i]).sum::<Integer>();
        if (0..k - j).any(|i| total(i) != 0) {
            return None;
        }
        coefficients.push(total(k - j) * Integer::binomial_coefficient(Integer::from(k), Integer::from(j)));
        by_degree
            .iter_mut()
            .for_each(|(&b, moments)| moments[..k - j].iter_mut().for_each(|sum| *sum *= Integer::from(b)));
    }
    Some(zpoly::trimmed(coefficients))
}

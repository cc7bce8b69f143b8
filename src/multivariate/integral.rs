//! The integral that every method in several variables is asked for.

use super::base::Base;
use super::factors::factorise;
use super::state::{Factors, Scaled, State, UNIT, Weight, compressed, separated, variables_of};
use crate::algebra::product::Product;
use crate::algebra::sparse::Sparse;
use crate::arith::integer::content;
use crate::arith::numbers::*;
use crate::arith::prime::Prime;
use crate::error::Result;
use crate::series::Terms;

/// ∫ Π |g|^(degree·s + power) over Z_p^n, or over (pZ_p)^n if it is `local`. A form is a factor of weight
/// (0, 1). No factor is zero. They need not be primitive, irreducible or coprime.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Integral {
    pub factors: Factors,
    pub variables: usize,
    pub local: bool,
}

impl From<&State> for Integral {
    fn from(state: &State) -> Self {
        Self { factors: state.factors.clone(), variables: state.variables, local: false }
    }
}

impl Integral {
    /// ∫ |f|^s, for an f that is not zero.
    pub fn of(f: &Product, variables: usize, local: bool) -> Self {
        let constant = (*f.constant.unsigned_abs_ref() != 1u32).then(|| (Sparse::constant(f.constant.clone()), 1));
        let factors = f.factors.iter().cloned().chain(constant);
        Self { factors: factors.map(|(g, degree)| (g, Weight { degree, power: 0 })).collect(), variables, local }
    }

    /// The same integral with its factors split as far as is quick: repeated and linear factors come apart.
    pub fn factored(&self) -> Self {
        let split = |(g, weight): &(Sparse, Weight)| {
            let weight = *weight;
            factorise(g).into_iter().map(move |(h, multiplicity)| (h, UNIT.times(weight, multiplicity)))
        };
        Self { factors: self.factors.iter().flat_map(split).collect(), ..*self }
    }

    /// The integral as a monomial times integrals in disjoint variables. In each of those every variable
    /// occurs, and every factor is primitive and not constant.
    pub fn separated(&self, base: &Base) -> (Terms, Vec<Self>) {
        let (mut scale, mut factors) = (UNIT, Vec::new());
        for (g, weight) in &self.factors {
            let content = content(g.coefficients());
            scale = scale.times(*weight, base.valuation(&content.into()).unwrap_or(0));
            let (monomial, rest) = g.primitive().split_monomial();
            let axis = |i: usize| (Sparse::variable(i), UNIT.times(*weight, monomial[i].into()));
            factors.extend(monomial.variables().map(axis).chain((!rest.is_constant()).then_some((rest, *weight))));
        }
        let part = |group: Factors| {
            let used = variables_of(group.iter().map(|(g, _)| g));
            let factors = group.iter().map(|(g, weight)| (compressed(g, &used), *weight)).collect();
            Self { factors, variables: used.len(), local: self.local }
        };
        let parts: Vec<Self> = separated(factors, |(g, _)| g.variables()).into_iter().map(part).collect();
        if self.local {
            scale.power += (self.variables - parts.iter().map(|part| part.variables).sum::<usize>()) as u64;
        }
        (Terms::monomial(scale), parts)
    }

    /// The integral in the normal form of the search, at a given prime.
    pub fn state(&self, p: &Prime) -> Result<Scaled> {
        let centres: Vec<_> = (0..self.variables).filter(|_| self.local).map(|i| (i, Rational::ZERO)).collect();
        State::restricted(&self.factors, &centres, p)
    }
}

//! The integral that every method in several variables is asked for.

use super::base::Base;
use super::factors::factorise;
use super::ideal::{Ideal, is_unit};
use super::state::{Factors, Scaled, State, UNIT, Weight, compressed, over_p, separated, variables_of};
use crate::algebra::product::Product;
use crate::algebra::sparse::Sparse;
use crate::arith::integer::content;
use crate::arith::numbers::*;
use crate::arith::prime::Prime;
use crate::error::Result;
use crate::series::Terms;
use std::collections::BTreeMap;

/// ∫ Π |g|^(degree·s + power), over the points of Z_p^n whose `small` coordinates are multiples of p.
///
/// A form is a factor of weight (0, 1), and a condition that g be a unit is one of weight [`Weight::ZERO`]. No factor
/// is zero. They need not be primitive, irreducible or coprime. The ideal of a system is one more factor.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Integral {
    pub factors: Factors,
    pub ideal: Ideal,
    pub variables: usize,
    /// In ascending order.
    pub small: Vec<usize>,
}

impl From<&State> for Integral {
    fn from(state: &State) -> Self {
        Self { ideal: state.ideal.clone(), ..Self::new(state.factors.clone(), state.variables, false) }
    }
}

/// The factors of a non-zero f, each with a multiple of one weight.
fn weighted(f: &Product, weight: Weight) -> Factors {
    let constant = (*f.constant.unsigned_abs_ref() != 1u32).then(|| (Sparse::constant(f.constant.clone()), 1));
    f.factors.iter().cloned().chain(constant).map(|(g, times)| (g, UNIT.times(weight, times))).collect()
}

impl Integral {
    /// Over Z_p^n, or over (pZ_p)^n if it is `local`.
    pub fn new(factors: Factors, variables: usize, local: bool) -> Self {
        Self { factors, ideal: Ideal::default(), variables, small: (0..variables).filter(|_| local).collect() }
    }

    /// ∫ |f|^s.
    pub fn of(f: &Product, variables: usize, local: bool) -> Self {
        Self::new(Vec::new(), variables, local).times(f, Weight { degree: 1, power: 0 })
    }

    /// The integral with one more factor, which may be zero.
    pub fn times(mut self, g: &Product, weight: Weight) -> Self {
        match g.is_zero() {
            true => self.ideal = Ideal { generators: vec![Sparse::default()], weight: Weight::ZERO },
            false => self.factors.extend(weighted(g, weight)),
        }
        self
    }

    pub fn is_local(&self) -> bool {
        self.small.len() == self.variables
    }

    /// Whether it is over Z_p^n or over (pZ_p)^n.
    pub fn is_global_or_local(&self) -> bool {
        self.small.is_empty() || self.is_local()
    }

    /// Whether it is that, and has no ideal.
    pub fn is_plain(&self) -> bool {
        self.is_global_or_local() && self.ideal.is_absent()
    }

    pub fn polynomials(&self) -> impl Iterator<Item = &Sparse> + Clone {
        self.factors.iter().map(|(g, _)| g).chain(&self.ideal.generators)
    }

    pub fn map(&self, change: impl Fn(&Sparse) -> Sparse) -> Self {
        let factors = self.factors.iter().map(|(g, weight)| (change(g), *weight)).collect();
        Self { factors, ideal: self.ideal.map(change), variables: self.variables, small: self.small.clone() }
    }

    pub fn with_ideal(&self, ideal: Ideal) -> Self {
        Self { ideal, factors: self.factors.clone(), variables: self.variables, small: self.small.clone() }
    }

    /// The variables that a factor of weight 0 confines to the units.
    pub fn unit_variables(&self) -> Vec<usize> {
        let conditions = self.factors.iter().filter(|(g, weight)| weight.is_zero() && g.terms().len() == 1);
        variables_of(conditions.map(|(g, _)| g))
    }

    /// The part on which a coordinate is a unit, and the part on which it is small.
    pub fn split_at(&self, variable: usize) -> [Self; 2] {
        let (mut unit, mut small) = (self.clone(), self.clone());
        unit.factors.push((Sparse::variable(variable), Weight::ZERO));
        small.small.push(variable);
        small.small.sort_unstable();
        [unit, small]
    }

    /// The same integral with its factors split as far as is quick: repeated and linear factors come apart, and so do
    /// the common ones of the ideal.
    pub fn factored(&self) -> Self {
        let (mut whole, mut ideal) = (self.factors.clone(), self.ideal.clone());
        let shortest = ideal.generators.iter().filter(|g| !g.is_zero()).min_by_key(|g| g.terms().len());
        for (h, _) in shortest.map(factorise).unwrap_or_default().into_iter().filter(|(h, _)| h.terms().len() > 1) {
            while let Some(generators) = ideal.generators.iter().map(|g| g.divide(&h)).collect() {
                ideal.generators = generators;
                whole.push((h.clone(), ideal.weight));
            }
        }
        let split = |(g, weight): (Sparse, Weight)| {
            factorise(&g).into_iter().map(move |(h, multiplicity)| (h, UNIT.times(weight, multiplicity)))
        };
        Self {
            factors: whole.into_iter().flat_map(split).collect(),
            ideal,
            variables: self.variables,
            small: self.small.clone(),
        }
    }

    /// The integral as a monomial times integrals in disjoint variables. In each of those every variable occurs, the
    /// factors are distinct, primitive and not plainly units, and the ideal is tidy.
    pub fn separated(&self, base: &Base) -> (Terms, Vec<Self>) {
        let tidy = self.ideal.tidied(&self.small, base);
        let (mut scale, mut merged) = (tidy.scale, BTreeMap::<Sparse, Weight>::new());
        for (g, weight) in self.factors.iter().chain(&tidy.factor).filter(|(_, weight)| *weight != UNIT) {
            scale = scale.times(*weight, base.valuation(&content(g.coefficients()).into()).unwrap_or(0));
            let (monomial, rest) = g.primitive().split_monomial();
            let axes = monomial.variables().map(|i| (Sparse::variable(i), monomial[i].into()));
            for (h, times) in axes.chain((!is_unit(&rest, &self.small, base)).then_some((rest, 1))) {
                let total = merged.entry(h).or_insert(UNIT);
                *total = total.times(*weight, times);
            }
        }
        if scale.is_zero() {
            return (Terms::zero(), Vec::new());
        }
        // `None` stands for the ideal.
        let members = merged.into_iter().map(Some).chain((!tidy.ideal.is_absent()).then_some(None));
        let variables = |member: &Option<(Sparse, Weight)>| match member {
            Some((g, _)) => g.variables(),
            None => variables_of(&tidy.ideal.generators),
        };
        let part = |group: Vec<Option<(Sparse, Weight)>>| {
            let ideal = if group.contains(&None) { tidy.ideal.clone() } else { Ideal::default() };
            let whole = Self { ideal, ..Self::new(group.into_iter().flatten().collect(), 0, false) };
            let used = variables_of(whole.polynomials());
            let small = (0..used.len()).filter(|&k| self.small.contains(&used[k])).collect();
            Self { variables: used.len(), small, ..whole.map(|g| compressed(g, &used)) }
        };
        let parts: Vec<Self> = separated(members, variables).into_iter().map(part).collect();
        let unused_small = self.small.len() - parts.iter().map(|part| part.small.len()).sum::<usize>();
        (Terms::monomial(scale.times(over_p(unused_small), 1)), parts)
    }

    /// The integral in the normal form of the search, at a given prime.
    pub fn state(&self, p: &Prime) -> Result<Scaled> {
        let centres: Vec<_> = self.small.iter().map(|&i| (i, Rational::ZERO)).collect();
        State { factors: self.factors.clone(), ideal: self.ideal.clone(), variables: self.variables }
            .restricted(&centres, p)
    }
}

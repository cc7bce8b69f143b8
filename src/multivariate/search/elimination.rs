//! Solving the search's linear system, by eliminating its unknowns from the last.
//!
//! No pivot vanishes, because a state returns to itself with only part of its mass. A pivot is nearly
//! always a binomial, and the solution stays a sum of terms. Otherwise it is found in dense fractions.

use crate::arith::fraction::Fraction;
use crate::arith::prime::Prime;
use crate::error::{Error, Result};
use crate::series::{Binomial, Quotient, Terms};
use crate::work;
use std::collections::BTreeMap;

/// A root of unity of order m brings more than m/12 roots into a denominator, for any m that fits in memory.
const ORDER_PER_ROOT: u64 = 12;
/// The binomials 1 − p^−a that a form can leave in a denominator are sought up to this a, at least.
const LEAST_ORDER: u64 = 1000;

/// A rational function of T.
pub trait Value: Clone {
    fn sum(self, other: &Self, p: &Prime) -> Self;
    fn product(&self, other: &Self) -> Self;
    /// 1/(1 − self), if that is of this type.
    fn geometric_series(&self, p: &Prime) -> Option<Self>;
}

impl Value for Terms {
    fn sum(self, other: &Self, p: &Prime) -> Self {
        self.add(other).settled(Some(p))
    }

    fn product(&self, other: &Self) -> Self {
        self.mul(other)
    }

    fn geometric_series(&self, p: &Prime) -> Option<Self> {
        let ([], numerator) = self.parts().next().filter(|_| self.size() == 1)? else { return None };
        let (monomial, c) = numerator.terms().next()?;
        let valuation = p.valuation(c.unsigned_abs_ref()).filter(|&v| *c == p.power(v))?;
        let power = u64::try_from(monomial.power - valuation as i64).ok()?;
        Some(Self::one().over([Binomial { degree: monomial.degree, power }]))
    }
}

impl Value for Fraction {
    fn sum(self, other: &Self, _: &Prime) -> Self {
        self.add(other)
    }

    fn product(&self, other: &Self) -> Self {
        self.mul(other)
    }

    fn geometric_series(&self, _: &Prime) -> Option<Self> {
        Some(Self::integer(1).sub(self).inverse())
    }
}

/// An unknown as a constant plus multiples of unknowns, which go by their numbers.
#[derive(Clone)]
pub struct Equation<V> {
    constant: V,
    multiples: BTreeMap<usize, V>,
}

impl<V: Value> Equation<V> {
    pub fn new(constant: V) -> Self {
        Self { constant, multiples: BTreeMap::new() }
    }

    pub fn add_multiple(&mut self, unknown: usize, coefficient: V, p: &Prime) {
        let sum = match self.multiples.remove(&unknown) {
            Some(earlier) => earlier.sum(&coefficient, p),
            None => coefficient,
        };
        self.multiples.insert(unknown, sum);
    }
}

/// The value of unknown 0, where equation i gives unknown i.
pub fn first_unknown(equations: Vec<Equation<Terms>>, p: &Prime) -> Result<Terms> {
    if let Some(value) = eliminate(equations.clone(), p)? {
        return Ok(value);
    }
    let dense = |equation: &Equation<Terms>| {
        let multiples = equation.multiples.iter().map(|(&i, c)| Ok((i, c.fraction(p)?))).collect::<Result<_>>()?;
        Ok(Equation { constant: equation.constant.fraction(p)?, multiples })
    };
    let value: Option<Fraction> = eliminate(equations.iter().map(dense).collect::<Result<_>>()?, p)?;
    let as_terms = |value: Fraction| {
        Quotient::from_fraction(&value, p, LEAST_ORDER.max(ORDER_PER_ROOT * value.denominator().len() as u64))
    };
    value.and_then(as_terms).map(Terms::from).ok_or_else(|| {
        Error::failure("a closed form contradicts Igusa's theorem; this is a fault in igusa, so please report it")
    })
}

fn eliminate<V: Value>(mut equations: Vec<Equation<V>>, p: &Prime) -> Result<Option<V>> {
    while let Some(Equation { mut constant, mut multiples }) = equations.pop() {
        let unknown = equations.len();
        work::report(|| format!("solving: {} unknowns left", unknown + 1));
        if let Some(own) = multiples.remove(&unknown) {
            let Some(scale) = own.geometric_series(p) else { return Ok(None) };
            constant = constant.product(&scale);
            multiples.values_mut().for_each(|c| *c = c.product(&scale));
        }
        if unknown == 0 {
            return Ok(Some(constant));
        }
        for other in &mut equations {
            if let Some(weight) = other.multiples.remove(&unknown) {
                work::check()?;
                other.constant = constant.product(&weight).sum(&other.constant, p);
                multiples.iter().for_each(|(&j, c)| other.add_multiple(j, c.product(&weight), p));
            }
        }
    }
    Ok(None)
}

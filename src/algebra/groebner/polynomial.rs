//! Polynomials whose terms descend in the graded reverse lexicographic order.

use crate::algebra::sparse::{Monomial, Sparse, monomial_product, total_degree};
use crate::arith::integer::residue;
use crate::arith::numbers::*;
use std::cmp::Ordering;

/// A monomial with its total degree.
#[derive(Clone, PartialEq, Eq)]
pub struct Graded(u64, Monomial);

impl Graded {
    pub fn new(monomial: Monomial) -> Self {
        Self(total_degree(&monomial), monomial)
    }

    pub fn monomial(&self) -> &Monomial {
        &self.1
    }
}

impl Ord for Graded {
    fn cmp(&self, other: &Self) -> Ordering {
        let (own, others) = (self.1.iter(), other.1.iter());
        self.0.cmp(&other.0).then(others.len().cmp(&own.len())).then_with(|| others.rev().cmp(own.rev()))
    }
}

impl PartialOrd for Graded {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

#[derive(Clone)]
pub struct Polynomial {
    pub terms: Vec<(Graded, Integer)>,
}

impl Polynomial {
    pub fn new(g: &Sparse, modulus: Option<&Natural>) -> Self {
        let mut terms: Vec<_> = g.terms().iter().map(|(m, c)| (Graded::new(m.clone()), c.clone())).collect();
        terms.sort_unstable_by(|a, b| b.0.cmp(&a.0));
        Self { terms }.scaled(&Integer::ONE, modulus)
    }

    /// The leading monomial of a non-zero polynomial.
    pub fn lead(&self) -> &Monomial {
        self.terms[0].0.monomial()
    }

    pub fn times(&self, by: &Monomial) -> Self {
        let degree = total_degree(by);
        let raised = |(m, c): &(Graded, Integer)| (Graded(m.0 + degree, monomial_product(&m.1, by)), c.clone());
        Self { terms: self.terms.iter().map(raised).collect() }
    }

    pub fn scaled(mut self, by: &Integer, modulus: Option<&Natural>) -> Self {
        self.terms.retain_mut(|(_, c)| {
            *c *= by;
            reduce(c, modulus)
        });
        self
    }

    /// a·self + b·other.
    pub fn combined(self, a: &Integer, other: Self, b: &Integer, modulus: Option<&Natural>) -> Self {
        let mut terms = Vec::with_capacity(self.terms.len() + other.terms.len());
        let mut own = if *a == 1 { self } else { self.scaled(a, modulus) }.terms.into_iter().peekable();
        for (m, mut c) in other.terms {
            terms.extend(std::iter::from_fn(|| own.next_if(|(n, _)| *n > m)));
            c *= b;
            if let Some((_, d)) = own.next_if(|(n, _)| *n == m) {
                c += d;
            }
            if reduce(&mut c, modulus) {
                terms.push((m, c));
            }
        }
        terms.extend(own);
        Self { terms }
    }

    /// The quotient by the greatest monomial in the units that divides, unless that is 1.
    pub fn without_units(&self, units: &[bool]) -> Option<Self> {
        let least = |i: usize| self.terms.iter().map(|(m, _)| m.1[i]).min().filter(|_| units[i]).unwrap_or(0);
        let common: Monomial = (0..units.len()).map(least).collect();
        let lowered = |(m, c): &(Graded, Integer)| (Graded::new(m.1.zip_with(&common, |a, b| a - b)), c.clone());
        (!common.is_constant()).then(|| Self { terms: self.terms.iter().map(lowered).collect() })
    }
}

/// Reduces c, and tells whether anything is left.
fn reduce(c: &mut Integer, modulus: Option<&Natural>) -> bool {
    if let Some(modulus) = modulus {
        *c = residue(c, modulus).into();
    }
    *c != 0
}

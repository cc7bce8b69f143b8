//! Whether some polynomials have independent gradients at all their common zeros mod p.
//!
//! At a given prime only the rational points matter. For a symbolic one the test is over Q̄, and the primes at which
//! it fails are excluded.

use super::{Counter, Locus, torus};
use crate::algebra::groebner::{self, Budget};
use crate::algebra::sparse::{Monomial, Sparse};
use crate::arith::integer::content;
use crate::arith::numbers::*;
use crate::error::Result;
use crate::multivariate::base::Base;

/// Operations on terms for one Gröbner basis: about a second. At a given prime there is another way.
const SYMBOLIC_BUDGET: u64 = 20_000_000;
const GIVEN_BUDGET: u64 = 1_000_000;
/// Up to this many points, counting is quicker than a Gröbner basis.
const FEW_POINTS: f64 = 5000.0;

/// Whether the equations have no zero over Q̄. If so, the primes at which they have one are excluded.
pub fn has_no_complex_point(locus: &Locus, base: &Base) -> bool {
    let Some(locus) = locus.tidied(base) else { return true };
    let primes = groebner::solvable_primes(&locus.equations, &locus.units, &mut Budget(SYMBOLIC_BUDGET));
    primes.map(|numbers| numbers.iter().for_each(|n| base.exclude(n))).is_some()
}

impl Counter<'_> {
    /// For a symbolic prime, `false` may also mean that it is not known.
    fn is_empty(&mut self, locus: &Locus) -> Result<bool> {
        let Some(p) = self.base.prime() else { return Ok(has_no_complex_point(locus, self.base)) };
        let Some(locus) = locus.tidied(self.base) else { return Ok(true) };
        let n = locus.variables();
        if p.log2() * n as f64 > FEW_POINTS.log2()
            && let Some(points) =
                groebner::rational_zeros(&locus.equations, &locus.units, n, p, &mut Budget(GIVEN_BUDGET))
        {
            return Ok(points.is_empty());
        }
        Ok(self.base.is_zero(&self.count(&locus)?))
    }

    /// Whether the Jacobian of the polynomials has full rank at each of their common zeros in a locus.
    pub fn is_smooth(&mut self, polynomials: &[Sparse], within: &Locus) -> Result<bool> {
        let n = within.variables();
        // A relation among the gradients, whose first coefficient that is not 0 is 1.
        for first in (0..polynomials.len()).rev() {
            let relation = cayley(&polynomials[first..], n);
            let gradient = (0..n).map(|i| relation.derivative(i));
            let equations = within.equations.iter().chain(polynomials).cloned().chain(gradient).collect();
            let singular = Locus::affine(equations, n + polynomials.len() - first - 1);
            if !self.is_empty(&(0..n).filter(|&i| within.units[i]).fold(singular, Locus::with_unit))? {
                return Ok(false);
            }
        }
        Ok(true)
    }

    /// Whether, at each zero of the `equations` in the torus, their gradients and those of the `others` that vanish
    /// there are independent.
    pub fn are_regular_on_torus(&mut self, equations: &[Sparse], others: &[Sparse], n: usize) -> Result<bool> {
        let all = [equations, others].concat();
        // A relation among the gradients of a subset, with no coefficient 0, is a singular zero of Cayley's polynomial.
        for subset in 1..1usize << all.len() {
            let chosen = |i: &usize| subset >> i & 1 == 1;
            let members: Vec<Sparse> = (0..all.len()).filter(chosen).map(|i| all[i].clone()).collect();
            let mut singular = self.singular_on_torus(&cayley(&members, n));
            singular.extend((0..equations.len()).filter(|i| !chosen(i)).map(|i| all[i].clone()));
            let n = n + members.len() - 1;
            let (singular, n) = torus::essential(&singular, n).filter(|(_, rank)| *rank < n).unwrap_or((singular, n));
            if !self.is_empty(&Locus::in_torus(singular, n))? {
                return Ok(false);
            }
        }
        Ok(true)
    }

    /// At a singular zero of Σ c_j·x^a_j, the terms are a solution of Σ u_j·(1, a_j) = 0. Row reduction leaves
    /// short equations, and often one with a single term, which has no zero in the torus.
    fn singular_on_torus(&self, f: &Sparse) -> Vec<Sparse> {
        let base = self.base;
        let f = base.image(f);
        let weighted = |i: usize| f.map(|m, c| (m.clone(), c * Integer::from(m[i])));
        let (mut waiting, mut reduced): (Vec<Sparse>, Vec<Sparse>) =
            (f.variables().into_iter().map(weighted).collect(), Vec::new());
        waiting.push(f.clone());
        while let Some(row) = waiting.pop() {
            let row = base.image(&row);
            if base.divides(&content(row.coefficients()).into()) {
                continue;
            }
            let row = row.primitive();
            if row.terms().len() == 1 {
                return vec![row];
            }
            let Some((pivot, scale)) = row.terms().iter().min_by_key(|(_, c)| c.unsigned_abs_ref()) else { continue };
            base.exclude(scale.unsigned_abs_ref());
            for other in waiting.iter_mut().chain(&mut reduced) {
                if let Some(c) = coefficient(other, pivot) {
                    *other = base.image(&other.scale(scale).sub(&row.scale(c)));
                }
            }
            reduced.push(row);
        }
        reduced
    }
}

fn coefficient<'a>(g: &'a Sparse, monomial: &Monomial) -> Option<&'a Integer> {
    g.terms().iter().find(|(m, _)| m == monomial).map(|(_, c)| c)
}

/// g_0 + y_1·g_1 + …, where the y_i are the variables from n on.
pub fn cayley(polynomials: &[Sparse], n: usize) -> Sparse {
    let term = |(i, g): (usize, &Sparse)| if i == 0 { g.clone() } else { g.mul(&Sparse::variable(n + i - 1)) };
    polynomials.iter().enumerate().map(term).fold(Sparse::default(), |sum, g| sum.add(&g))
}

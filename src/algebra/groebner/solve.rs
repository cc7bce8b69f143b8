//! The zeros of a system, one coordinate after another, each from its minimal polynomial.

use super::polynomial::Polynomial;
use super::{Basis, Budget};
use crate::algebra::sparse::{Sparse, monomial};
use crate::arith::integer::{clear_denominators, reconstruct, residue};
use crate::arith::numbers::*;
use crate::arith::poly;
use crate::arith::prime::Prime;
use crate::arith::ring::with_ring;
use crate::arith::zpoly::{self, ZPoly};

/// Eliminants are found modulo the prime 2^k − 1 for this k, which shows fractions of half as many bits.
const MERSENNE_EXPONENT: u64 = 521;

/// For each of n variables, its minimal polynomial over Q modulo the equations, unless the one prime that it is taken
/// from misleads. `None` if the zeros are none or infinitely many, or if the budget runs out.
pub fn likely_eliminants(equations: &[Sparse], n: usize, budget: &mut Budget) -> Option<Vec<ZPoly>> {
    let (modulus, units) = ((Natural::ONE << MERSENNE_EXPONENT) - Natural::ONE, vec![false; n]);
    let mut basis = Basis::new(equations, &units, Some(&modulus), budget).ok()?;
    (0..n).all(|i| basis.bounds(i)).then_some(())?;
    let eliminant = |i: usize| {
        let monic = minimal_polynomial(&mut basis, i, &modulus)?;
        let fractions: Option<Vec<Rational>> =
            monic.iter().map(|c| reconstruct(&residue(c, &modulus), &modulus)).collect();
        Some(clear_denominators(fractions?.iter()).0)
    };
    (0..n).map(eliminant).collect()
}

impl Basis<'_> {
    /// Whether a leading monomial is a power of this variable.
    fn bounds(&self, variable: usize) -> bool {
        self.members.iter().any(|g| g.lead().variables().eq([variable]))
    }
}

/// The values in F_p of the first `wanted` variables at which the others have a zero over the algebraic closure.
/// `None` if the values over the closure are infinitely many, or if the budget runs out.
pub fn rational_zeros(
    equations: &[Sparse],
    units: &[bool],
    wanted: usize,
    p: &Prime,
    budget: &mut Budget,
) -> Option<Vec<Vec<Natural>>> {
    let (mut pending, mut zeros) = (vec![(equations.to_vec(), Vec::new())], Vec::new());
    while let Some((equations, point)) = pending.pop() {
        let mut basis = Basis::new(&equations, units, Some(p.value()), budget).ok()?;
        let next = point.len();
        if basis.is_trivial() {
            continue;
        }
        if next == wanted {
            zeros.push(point);
            continue;
        }
        (next..wanted).all(|i| basis.bounds(i)).then_some(())?;
        let minimal = minimal_polynomial(&mut basis, next, p.value())?;
        let roots = with_ring!(p.value(), |field| poly::distinct_roots(field, &poly::reduce_signed(field, &minimal)));
        for root in roots {
            let value = Sparse::variable(next).add(&Sparse::constant(-Integer::from(&root)));
            pending.push(([&[value], &equations[..]].concat(), [&point[..], &[root]].concat()));
        }
    }
    zeros.sort_unstable();
    Some(zeros)
}

/// The first linear relation among the normal forms of the powers of a variable.
fn minimal_polynomial(basis: &mut Basis, variable: usize, p: &Natural) -> Option<ZPoly> {
    // Monic normal forms with distinct leading monomials, and the polynomials that have them.
    let mut echelon: Vec<(Polynomial, ZPoly)> = Vec::new();
    let mut power = Polynomial::new(&Sparse::constant(1), Some(p));
    let reduced = |f: ZPoly| f.iter().map(|c| Integer::from(residue(c, p))).collect::<ZPoly>();
    loop {
        let (mut form, mut relation) = (power.clone(), zpoly::monomial(Integer::ONE, echelon.len()));
        loop {
            let Some((lead, c)) = form.terms.first().cloned() else { return Some(relation) };
            basis.budget.spend((form.terms.len() + relation.len()) as u64).ok()?;
            let Some((known, source)) = echelon.iter().find(|(known, _)| known.terms[0].0 == lead) else {
                let inverse = Integer::from(c.unsigned_abs().mod_inverse(p)?);
                echelon.push((form.scaled(&inverse, Some(p)), reduced(zpoly::scale(&relation, &inverse))));
                break;
            };
            form = form.combined(&Integer::ONE, known.clone(), &-&c, Some(p));
            relation = reduced(zpoly::add(relation, &zpoly::scale(source, &-c)));
        }
        power = basis.reduced(power.times(&monomial(variable, 1))).ok()?;
    }
}

//! The zeros in F_p of a system, one coordinate after another, each from its minimal polynomial.

use super::polynomial::Polynomial;
use super::{Basis, Budget};
use crate::algebra::sparse::{Sparse, monomial};
use crate::arith::integer::residue;
use crate::arith::numbers::*;
use crate::arith::poly;
use crate::arith::prime::Prime;
use crate::arith::ring::with_ring;
use crate::arith::zpoly::{self, ZPoly};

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
        let is_bounded = |i: usize| basis.members.iter().any(|g| g.lead().variables().eq([i]));
        (next..wanted).all(is_bounded).then_some(())?;
        let minimal = minimal_polynomial(&mut basis, next, p.value())?;
        let roots = with_ring!(p.value(), |field| {
            poly::roots_of_split(field, &poly::split_part(field, &poly::reduce_signed(field, &minimal)))
        });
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

//! Completing a square or a product, where its coefficient is a unit but need not be a constant.
//!
//! With u a unit, 4u·(u·x² + b·x + c) = X² + 4uc − b² and u·(u·xy + b·x + c·y + d) = XY + ud − bc, in new
//! coordinates X and Y of Z_p. This takes determinants and Pfaffians down a size at a time.

use crate::algebra::sparse::Sparse;
use crate::arith::numbers::*;
use crate::arith::prime::Prime;
use crate::multivariate::factors::factorise;
use crate::multivariate::state::{Scaled, State, UNIT, summands};

/// A longer polynomial is not tried, since each pair of its variables may take a product of its parts.
const MOST_TERMS: usize = 400;

/// The state with one more term that is a square, or a product of two variables, which occur nowhere else.
pub fn completed(state: &State, p: &Prime) -> Option<Scaled> {
    let (mut factors, others): (Vec<_>, Vec<_>) =
        state.factors.iter().cloned().partition(|(g, _)| g.terms().len() == 1);
    let [(g, weight)] = &others[..] else { return None };
    let is_free = |i: &usize| factors.iter().all(|(axis, _)| axis.degree_in(*i) == 0);
    // Such a term absorbs any factor that is 1 mod p. For a square that takes a square root, so p is odd.
    let is_done = |h: &Sparse| {
        let variables = h.variables();
        (h.terms().len(), h.total_degree()) == (1, 2)
            && variables.iter().all(is_free)
            && (variables.len() == 2 || p.value().odd())
    };
    let (done, rest): (Vec<Sparse>, Vec<Sparse>) = summands(g).into_iter().partition(is_done);
    let [done, rest] = [done, rest].map(|parts| parts.into_iter().flat_map(Sparse::into_terms).collect::<Sparse>());
    let free: Vec<usize> =
        rest.variables().into_iter().filter(|i| is_free(i) && rest.terms().len() <= MOST_TERMS).collect();
    let pairs = free.iter().flat_map(|&i| free.iter().filter(move |&&j| j >= i).map(move |&j| (i, j)));
    let (unit, quadratic, left) =
        pairs.filter_map(|(i, j)| pivot(&rest, i, j, p)).min_by_key(|(.., left)| left.terms().len())?;
    factors.push((done.scale(&unit).add(&quadratic).add(&without_units(&left, p)), *weight));
    Some(Scaled::new(factors, UNIT, p))
}

/// The constant term of g, if g is that mod p and it is a unit.
fn as_unit(g: &Sparse, p: &Prime) -> Option<Integer> {
    let ((_, c), others) = g.terms().split_first().filter(|((m, _), _)| m.is_constant())?;
    let is_small = |c: &Integer| c.unsigned_abs_ref().divisible_by(p.value());
    (!is_small(c) && others.iter().all(|(_, c)| is_small(c))).then(|| c.clone())
}

/// u·g = p^k·X_i·X_j + a polynomial in the other variables. This gives u mod p and the two summands.
fn pivot(g: &Sparse, i: usize, j: usize, p: &Prime) -> Option<(Integer, Sparse, Sparse)> {
    let at = |e: u32, f: u32| g.coefficient(i, e).coefficient(j, f);
    let (lead, b, c) = match (i == j, g.degree_in(i), g.degree_in(j)) {
        (true, 2, _) if p.value().odd() => (at(2, 0).scale(&4.into()), at(1, 0), at(1, 0)),
        (false, 1, 1) => (at(1, 1), at(1, 0), at(0, 1)),
        _ => return None,
    };
    let power = Sparse::constant(p.power(p.least_valuation(lead.coefficients().map(Integer::unsigned_abs_ref))?));
    let u = lead.divide(&power)?;
    let unit = as_unit(&u, p)?;
    let over_power = |h: Sparse| if h.is_zero() { Some(h) } else { h.divide(&power) };
    let left = u.mul(&at(0, 0)).add(&over_power(b)?.mul(&over_power(c)?).mul(&power).scale(&(-1).into()));
    Some((unit, power.mul(&Sparse::variable(i)).mul(&Sparse::variable(j)), left))
}

/// g with each factor that is a unit replaced by its constant term.
fn without_units(g: &Sparse, p: &Prime) -> Sparse {
    if g.is_zero() {
        return g.clone();
    }
    let power = |(h, e): (Sparse, u64)| as_unit(&h, p).map_or(h, Sparse::constant).pow(e);
    factorise(g).into_iter().map(power).fold(Sparse::constant(1), |product, h| product.mul(&h))
}

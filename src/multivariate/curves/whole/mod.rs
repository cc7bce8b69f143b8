//! The tube around a whole component g = 0 of the reduction, at a prime too large to visit its points.
//!
//! At all but finitely many points of the component, x and g are coordinates on the residue class. On the part where
//! g = p^k·w, each factor is a power of p times a polynomial in w whose coefficients are functions on the component.
//! So one tree of digits of w serves all those points at once. A simple root closes as in one variable, and the simple
//! roots together are the points of a curve that covers the component. A multiple root A(x, y)/N(x) is a child, in
//! which N·g − p^k·A takes the place of g. For squarefree and coprime factors the tree is finite.
//!
//! Each function that is taken for a unit marks the abscissas of its zeros. The points above those are left to the
//! caller. A zero divisor splits the component instead. The cost is polynomial in the degree, the depth and log p,
//! apart from counting the points of the curves.

#[cfg(test)]
mod tests;
mod tree;

use super::residues::Point;
use crate::algebra::plane::{self, Functions, Plane, with_field};
use crate::algebra::sparse::Sparse;
use crate::arith::numbers::*;
use crate::arith::poly::Poly;
use crate::arith::prime::Prime;
use crate::arith::ring::Residues;
use crate::error::Result;
use crate::geometry::curve_points::{self, root_count, roots};
use crate::multivariate::state::{State, Weight, reduced};
use crate::series::Terms;
use tree::{Stop, Tree};

/// The factors of an integral, and how much of it is wanted.
#[derive(Clone, Copy)]
pub struct Integrand<'a> {
    /// They are not zero mod p.
    pub factors: &'a [(Sparse, Weight)],
    /// They are known modulo p^digits.
    pub digits: u64,
    /// Multiples of T^reach may be left out.
    pub reach: u64,
}

pub enum Outcome {
    /// The integral over the residue classes of all the points but those that are omitted or left. Every point that
    /// is singular on the component, or lies on another, is one of those.
    Whole {
        terms: Terms,
        left: Vec<Point>,
    },
    NeedsMoreDigits,
    /// The prime is below the degree, or the multiple roots at one digit are more than one non-zero function.
    Declined,
}

/// For a component that is squarefree mod p and not constant, and some of its points.
pub fn integral(integrand: Integrand, component: &Sparse, omitted: &[Point], p: &Prime) -> Result<Outcome> {
    let degree = integrand.factors.iter().map(|(f, _)| f.total_degree()).sum::<u64>().max(component.total_degree());
    // A shear x → x + c·y makes the component monic in y. Its form of highest degree has too few roots to stop that.
    let shear = |c: u64| Sparse::variable(0).add(&Sparse::variable(1).scale(&c.into()));
    let sheared = |c: u64| reduced(&component.substitute(0, &shear(c), &Integer::ONE), p.value());
    let is_monic = |g: &Sparse| g.coefficient(1, g.degree_in(1)).is_constant();
    let Some(c) = (0..=degree).filter(|_| *p.value() > degree).find(|&c| is_monic(&sheared(c))) else {
        return Ok(Outcome::Declined);
    };
    let factors = State::substituted(integrand.factors, 0, &shear(c), &Integer::ONE);
    let (integrand, slope) = (Integrand { factors: &factors, ..integrand }, Natural::from(c));
    let abscissas: Vec<Natural> = omitted.iter().map(|[x, y]| (x + (p.value() - &slope) * y) % p.value()).collect();
    let mut outcome = with_field!(p, |field| monic_integral(field, integrand, &sheared(c), &abscissas, p))?;
    if let Outcome::Whole { left, .. } = &mut outcome {
        left.iter_mut().for_each(|[x, y]| *x = (&*x + &slope * &*y) % p.value());
        left.retain(|point| !omitted.contains(point));
    }
    Ok(outcome)
}

/// The same for a monic g. The points above the omitted abscissas are left.
fn monic_integral<R: Residues>(
    field: &R,
    integrand: Integrand,
    g: &Sparse,
    omitted: &[Natural],
    p: &Prime,
) -> Result<Outcome> {
    let component = plane::normalised(field, &plane::reduce(field, g)?);
    let mut marked = vec![plane::resultant(field, &component, &plane::derivative_in_y(field, &component))];
    let (mut pieces, mut done) = (vec![component.clone()], Vec::new());
    while let Some(curve) = pieces.pop() {
        let mut tree = Tree::new(Functions { field, curve }, integrand, p);
        match tree.grow() {
            Ok(()) => done.push(tree),
            Err(Stop::Split(part)) => pieces.extend([plane::quotient(field, &tree.ring.curve, &part), part]),
            Err(Stop::With(outcome)) => return outcome,
        }
    }
    done.iter_mut().for_each(|tree| marked.append(&mut tree.marked));
    let mut abscissas: Poly<R> =
        marked.iter().flat_map(|f| roots(field, f)).chain(field.reduce_all(omitted.iter())).collect();
    abscissas.sort_by_cached_key(|x| field.lift(x));
    abscissas.dedup();

    let unmarked_points = |curve: &Plane<R>| -> Result<Natural> {
        let on_line = |x| match plane::fibre(field, curve, x) {
            fibre if fibre.is_empty() => p.value().clone(),
            fibre => root_count(field, &fibre).into(),
        };
        Ok(curve_points::count(&plane::lift(field, curve), p)? - abscissas.iter().map(on_line).sum::<Natural>())
    };
    let mut sum = Terms::zero();
    for tree in done {
        sum.add_assign(&tree.at_each_point.times(&unmarked_points(&tree.ring.curve)?.into()));
        for (cover, terms) in &tree.covers {
            sum.add_assign(&terms.times(&unmarked_points(cover)?.into()));
        }
    }
    let above =
        |x| roots(field, &plane::fibre(field, &component, x)).into_iter().map(|y| [field.lift(x), field.lift(&y)]);
    Ok(Outcome::Whole { terms: sum.settled(Some(p)), left: abscissas.iter().flat_map(above).collect() })
}

//! Plane curves mod p: their repeated components, their singular points and their number of points.
//!
//! Every polynomial here is in the variables 0 and 1, and is read mod p.

mod closure;
mod count;
mod elliptic;
mod fibres;
mod graphs;
mod model;
mod singular;
#[cfg(test)]
mod tests;
mod width;

pub use count::{count, count_in_torus};
pub use graphs::Graph;
pub use singular::{root_count, roots};
pub use width::narrowest;

use crate::algebra::plane::{self, with_field};
use crate::algebra::sparse::Sparse;
use crate::arith::numbers::*;
use crate::arith::prime::Prime;
use crate::arith::ring::Residues;
use crate::error::{Error, Result};

/// Coprime, squarefree and non-constant g with ascending e, such that f = constant·Π g^e mod p. The coefficients
/// lie in [0, p), and the last term of highest degree in y has the coefficient 1.
pub fn squarefree_parts(f: &Sparse, p: &Prime) -> Result<Vec<(Sparse, u64)>> {
    with_field!(p, |field| {
        let parts = plane::squarefree_parts(field, &plane::reduce(field, f)?);
        Ok(parts.iter().map(|(g, e)| (plane::lift(field, g), *e)).collect())
    })
}

/// The gcd mod p, scaled in the same way.
pub fn gcd(f: &Sparse, g: &Sparse, p: &Prime) -> Result<Sparse> {
    with_field!(p, |field| {
        Ok(plane::lift(field, &plane::gcd(field, &plane::reduce(field, f)?, &plane::reduce(field, g)?)))
    })
}

/// f/g mod p, for a non-zero g that divides f mod p.
pub fn quotient(f: &Sparse, g: &Sparse, p: &Prime) -> Result<Sparse> {
    with_field!(p, |field| {
        Ok(plane::lift(field, &plane::quotient(field, &plane::reduce(field, f)?, &plane::reduce(field, g)?)))
    })
}

/// The common zeros in F_p², ascending, of polynomials that have no common factor mod p.
pub fn common_zeros(polynomials: &[Sparse], p: &Prime) -> Result<Vec<[Natural; 2]>> {
    with_field!(p, |field| {
        let images = polynomials.iter().map(|f| plane::reduce(field, f)).collect::<Result<Vec<_>>>()?;
        let zeros = singular::common_zeros(field, &images)
            .ok_or_else(|| Error::failure("curves that should meet in points share a component mod p"))?;
        Ok(zeros.into_iter().map(|point| point.map(|c| field.lift(&c))).collect())
    })
}

/// The singular points in F_p², ascending, of a curve that is reduced mod p.
pub fn singular_points(f: &Sparse, p: &Prime) -> Result<Vec<[Natural; 2]>> {
    common_zeros(&[f.clone(), f.derivative(1), f.derivative(0)], p)
}

/// The components of a reduced curve that are graphs of polynomials, and the product of the others.
pub fn graphs(f: &Sparse, p: &Prime) -> Result<(Vec<Graph>, Sparse)> {
    with_field!(p, |field| {
        let (graphs, rest) = graphs::split(field, plane::reduce(field, f)?);
        Ok((graphs, plane::lift(field, &rest)))
    })
}

/// The y of the zeros with a given x; `None` if f vanishes on that whole line.
pub fn ordinates(f: &Sparse, x: &Natural, p: &Prime) -> Result<Option<Vec<Natural>>> {
    with_field!(p, |field| {
        let fibre = plane::fibre(field, &plane::reduce(field, f)?, &field.reduce(x));
        Ok((!fibre.is_empty()).then(|| singular::roots(field, &fibre).iter().map(|y| field.lift(y)).collect()))
    })
}

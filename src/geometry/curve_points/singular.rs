//! The rational points where plane curves meet or are singular, at a prime of any size.
//!
//! The abscissa of a common zero of two coprime polynomials is a root of their resultant, and its ordinate is a
//! root of the gcd of the fibres there. The cost is polynomial in the degree and in log p.

use crate::algebra::plane::{self, Plane};
use crate::arith::poly::{self, Poly};
use crate::arith::ring::{Residues, Ring};
use crate::work;

pub type Point<R> = [<R as Ring>::Elem; 2];

/// The distinct roots in F_p of a non-zero polynomial.
pub fn roots<R: Residues>(field: &R, f: &[R::Elem]) -> Poly<R> {
    poly::distinct_roots(field, f).iter().map(|root| field.reduce(root)).collect()
}

/// The number of those roots.
pub fn root_count<R: Residues>(field: &R, f: &[R::Elem]) -> u64 {
    poly::split_part(field, f).len() as u64 - 1
}

/// The singular points of a reduced curve; `None` if it is not reduced.
pub fn singular_points<R: Residues>(field: &R, f: &[Poly<R>]) -> Option<Vec<Point<R>>> {
    common_zeros(field, &[f.to_vec(), plane::derivative_in_y(field, f), plane::derivative_in_x(field, f)])
}

/// The common zeros; `None` if the polynomials have a common factor.
pub fn common_zeros<R: Residues>(field: &R, polynomials: &[Plane<R>]) -> Option<Vec<Point<R>>> {
    let mut common: Plane<R> = Vec::new();
    let mut abscissas = Vec::new();
    // A zero of `common` and of f lies on their gcd, or on both of the coprime cofactors.
    for f in polynomials.iter().filter(|f| !f.is_empty()) {
        let gcd = plane::gcd(field, &common, f);
        if !common.is_empty() {
            let (a, b) = (plane::quotient(field, &common, &gcd), plane::quotient(field, f, &gcd));
            abscissas.extend(roots(field, &plane::resultant(field, &a, &b)));
        }
        common = gcd;
    }
    if common.is_empty() || !plane::is_constant(&common) {
        return None;
    }
    abscissas.sort_by_cached_key(|x| field.lift(x));
    abscissas.dedup();
    let above = |x: R::Elem| {
        work::checkpoint();
        let gcd = polynomials.iter().fold(Vec::new(), |gcd, f| poly::gcd(field, &gcd, &plane::fibre(field, f, &x)));
        roots(field, &gcd).into_iter().map(move |y| [x.clone(), y])
    };
    Some(abscissas.into_iter().flat_map(above).collect())
}

/// The number of rational points of the smooth model of a reduced curve above its points with x = 0.
pub fn branches_on_axis<R: Residues>(field: &R, f: &[Poly<R>]) -> u64 {
    let ordinates = roots(field, &plane::fibre(field, f, &field.zero()));
    ordinates.iter().map(|y| branches_at_origin(field, &plane::shifted_in_y(field, f, y))).sum()
}

/// The same above the origin. Each lies in a rational tangent direction, so blow-ups over F_p find them all.
pub fn branches_at_origin<R: Residues>(field: &R, f: &[Poly<R>]) -> u64 {
    work::checkpoint();
    let order = |(j, row): (usize, &Poly<R>)| Some(j + row.iter().position(|c| !field.is_zero(c))?);
    let multiplicity = f.iter().enumerate().filter_map(order).min().unwrap_or(0);
    if multiplicity <= 1 {
        return multiplicity as u64;
    }
    // The strict transform f(x, x·y)/x^multiplicity.
    let blow_up = |f: &[Poly<R>]| -> Plane<R> {
        let row = |(j, row): (usize, &Poly<R>)| {
            let raised = std::iter::repeat_n(field.zero(), j).chain(row.iter().cloned());
            poly::trimmed(field, raised.skip(multiplicity).collect())
        };
        f.iter().enumerate().map(row).collect()
    };
    branches_on_axis(field, &blow_up(f)) + branches_at_origin(field, &blow_up(&plane::transposed(field, f)))
}

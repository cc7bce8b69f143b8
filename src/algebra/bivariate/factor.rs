//! Factoring in Z[x, y], from the factors in Z[y] at one large integer x.
//!
//! Each irreducible factor of the value is written in base x. If the result divides f, it is an
//! irreducible factor of f, because it has no factor in x alone and its value is irreducible. By
//! Hilbert's irreducibility theorem almost every large x yields all the factors.
//!
//! Sparse polynomials of high degree are first read from their Newton polygon.

use super::gcd::{evaluation_points, squarefree};
use super::rows::{Rows, common_factor, from_terms, terms};
use crate::algebra::sparse::Sparse;
use crate::arith::hull::lower_hull;
use crate::arith::numbers::*;
use crate::arith::zpoly;

/// The primitive irreducible factors over Q of a non-zero f with their multiplicities, by ascending degree.
pub fn factor(f: &Sparse) -> Vec<(Sparse, u64)> {
    let (common, rest) = f.split_monomial();
    let axes = (0..2).filter(|&i| common[i] > 0);
    let mut factors: Vec<(Sparse, u64)> = axes.map(|i| (Sparse::variable(i), common[i].into())).collect();
    for (part, multiplicity) in squarefree(&rest) {
        factors.extend(irreducible_factors(&part).into_iter().map(|g| (g.primitive(), multiplicity)));
    }
    factors
        .sort_by(|(a, _), (b, _)| (a.total_degree(), a.terms().len(), b).cmp(&(b.total_degree(), b.terms().len(), a)));
    factors
}

/// The factors of a squarefree f that neither x nor y divides.
fn irreducible_factors(f: &Sparse) -> Vec<Sparse> {
    match &vertices(f)[..] {
        [_] => return Vec::new(),
        &[first, last] => return quasi_homogeneous_factors(f, first, last),
        // A summand of a triangle is a smaller copy of it, which needs a common divisor of its edges.
        &[a, b, c] if lattice_length(a, b).gcd(lattice_length(a, c)) == 1 => return vec![f.clone()],
        _ => {}
    }
    let (in_x, rest) = Rows::new(f).split_content();
    let mut factors: Vec<Sparse> = zpoly::factor(&in_x).into_iter().map(|(g, _)| Sparse::from_dense(g, 0)).collect();
    if rest.degree() == 1 || is_eisenstein(&rest) {
        factors.push(rest.sparse());
    } else {
        factors.extend(factors_from_values(rest.sparse()));
    }
    factors
}

/// The vertices of the convex hull of the exponents, in dictionary order.
fn vertices(f: &Sparse) -> Vec<[u32; 2]> {
    let mut points: Vec<[u32; 2]> = terms(f).map(|(point, _)| point).collect();
    points.sort_unstable();
    let columns = || points.chunk_by(|a, b| a[0] == b[0]);
    let lower = lower_hull(columns().map(|column| (column[0][0].into(), column[0][1].into())));
    let upper = lower_hull(columns().map(|column| (column[0][0].into(), -i128::from(column[column.len() - 1][1]))));
    let mut vertices: Vec<[u32; 2]> =
        lower.iter().chain(&upper).map(|&(i, j)| [i as u32, j.unsigned_abs() as u32]).collect();
    vertices.sort_unstable();
    vertices.dedup();
    vertices
}

fn lattice_length(a: [u32; 2], b: [u32; 2]) -> u32 {
    a[0].abs_diff(b[0]).gcd(a[1].abs_diff(b[1]))
}

/// For exponents on one segment, f is a polynomial in one monomial, which is a coordinate on the torus.
fn quasi_homogeneous_factors(f: &Sparse, first: [u32; 2], last: [u32; 2]) -> Vec<Sparse> {
    let length = lattice_length(first, last);
    let mut along = vec![Integer::ZERO; length as usize + 1];
    let step = [0, 1].map(|i| first[i].abs_diff(last[i]) / length);
    terms(f).for_each(|(point, c)| along[lattice_length(first, point) as usize] = c.clone());
    let spread = |g: Vec<Integer>| {
        let degree = g.len() as u32 - 1;
        let place = |k: u32| [k * step[0], if last[1] > first[1] { k } else { degree - k } * step[1]];
        from_terms((0..).zip(g).map(|(k, c)| (place(k), c)))
    };
    zpoly::factor(&along).into_iter().map(|(g, _)| spread(g)).collect()
}

/// Whether an irreducible polynomial in x divides every row but the top one, and the lowest only once.
fn is_eisenstein(f: &Rows) -> bool {
    let common = common_factor(&f.0[..f.degree()]);
    let lowest = zpoly::squarefree(&f.0[0]);
    lowest.iter().any(|part| part.multiplicity == 1 && zpoly::gcd(&part.polynomial, &common).common.len() > 1)
}

/// The factors of a squarefree f without a factor in x alone.
fn factors_from_values(mut f: Sparse) -> Vec<Sparse> {
    let mut factors = Vec::new();
    // A short point comes first, since it suffices to show that f is irreducible.
    for point in evaluation_points(0).take(1).chain(evaluation_points(f.height())) {
        let rows = Rows::new(&f);
        let value = rows.at(&point);
        if value.len() < rows.0.len() {
            continue;
        }
        let images = zpoly::factor(&value);
        let mut left: u64 = images.iter().map(|(_, multiplicity)| multiplicity).sum();
        for (image, _) in &images {
            if left > 1
                && let Some(g) = Rows::from_image(image, rows.lead(), &point).map(|g| g.sparse())
                && let Some(quotient) = f.divide(&g)
            {
                factors.push(g);
                (f, left) = (quotient, left - 1);
            }
        }
        if left == 1 {
            break;
        }
    }
    factors.push(f);
    factors
}

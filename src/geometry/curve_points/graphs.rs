//! The components of a curve mod p that are graphs of polynomials, by the root search of Roth and Ruckenstein.

use super::singular::roots;
use crate::algebra::bivariate;
use crate::algebra::plane::{self, Plane};
use crate::algebra::sparse::Sparse;
use crate::arith::numbers::*;
use crate::arith::poly::{self, Poly};
use crate::arith::prime::Prime;
use crate::arith::ring::Residues;
use crate::work;

/// The curve y = φ(x), or x = φ(y) if it is transposed.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Graph {
    /// Those of φ, in [0, p).
    pub coefficients: Vec<Natural>,
    pub is_transposed: bool,
}

impl Graph {
    /// Its equation, with coefficients in [0, p).
    pub fn equation(&self, p: &Prime) -> Sparse {
        let negated = (0..).zip(&self.coefficients).map(|(i, c)| ([i, 0], Integer::from((p.value() - c) % p.value())));
        let oriented = |([i, j], c): ([u32; 2], Integer)| (if self.is_transposed { [j, i] } else { [i, j] }, c);
        bivariate::from_terms(negated.chain([([0, 1], Integer::ONE)]).map(oriented))
    }
}

/// The graphs in a reduced curve, and the rest of it.
pub fn split<R: Residues>(field: &R, mut f: Plane<R>) -> (Vec<Graph>, Plane<R>) {
    let mut graphs = Vec::new();
    for is_transposed in [false, true] {
        for root in polynomial_roots(field, &f) {
            f = plane::quotient(field, &f, &[poly::sub(field, &[], &root), vec![field.one()]]);
            graphs.push(Graph { coefficients: poly::lift(field, &root), is_transposed });
        }
        f = plane::transposed(field, &f);
    }
    (graphs, f)
}

/// The polynomials φ with f(x, φ(x)) = 0. The first coefficient c of one is a root of f(0, y), and the
/// others are those of a root of f(x, c + x·y). None has a higher degree than f has in x.
fn polynomial_roots<R: Residues>(field: &R, f: &[Poly<R>]) -> Vec<Poly<R>> {
    let (degree, mut found, mut pending) = (plane::degree_in_x(f), Vec::new(), vec![(Vec::new(), f.to_vec())]);
    while let Some((start, mut g)) = pending.pop() {
        work::checkpoint();
        if g[0].is_empty() {
            found.push(poly::trimmed(field, start.clone()));
            g.remove(0);
        }
        if start.len() > degree || g.len() == 1 {
            continue;
        }
        let order = g.iter().filter_map(|row| row.iter().position(|c| !field.is_zero(c))).min().unwrap_or(0);
        g.iter_mut().for_each(|row| drop(row.drain(..order.min(row.len()))));
        for c in roots(field, &plane::fibre(field, &g, &field.zero())) {
            let raised = |(j, row): (usize, Poly<R>)| poly::trimmed(field, [vec![field.zero(); j], row].concat());
            let next = plane::shifted_in_y(field, &g, &c).into_iter().enumerate().map(raised).collect();
            pending.push(([&start[..], &[c]].concat(), next));
        }
    }
    found
}

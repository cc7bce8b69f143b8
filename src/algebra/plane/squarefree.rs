//! Squarefree decomposition in F_p[x, y], by Musser's algorithm.
//!
//! An irreducible factor of multiplicity e divides gcd(f, f_x, f_y) exactly e − 1 times, or e times if p
//! divides e. Repeated gcds peel off the factors of the first kind, and what remains is a p-th power.

use super::{Plane, derivative_in_x, derivative_in_y, gcd, is_constant, mul, normalised, quotient};
use crate::arith::poly::Poly;
use crate::arith::ring::Residues;

/// Coprime, squarefree, normalised and non-constant g with ascending e, such that f = constant·Π g^e.
pub fn squarefree_parts<R: Residues>(field: &R, f: &[Poly<R>]) -> Vec<(Plane<R>, u64)> {
    if is_constant(f) {
        return Vec::new();
    }
    let mut excess = gcd(field, &gcd(field, f, &derivative_in_y(field, f)), &derivative_in_x(field, f));
    let (mut present, mut parts, mut multiplicity) = (quotient(field, f, &excess), Vec::new(), 1);
    while !is_constant(&present) {
        let deeper = gcd(field, &present, &excess);
        let part = quotient(field, &present, &deeper);
        if !is_constant(&part) {
            parts.push((normalised(field, &part), multiplicity));
        }
        (excess, present, multiplicity) = (quotient(field, &excess, &deeper), deeper, multiplicity + 1);
    }
    if let Ok(p) = usize::try_from(&field.modulus()) {
        let root: Plane<R> = excess.iter().step_by(p).map(|row| row.iter().step_by(p).cloned().collect()).collect();
        parts.extend(squarefree_parts(field, &root).into_iter().map(|(g, e)| (g, e * p as u64)));
    }
    parts.sort_by_key(|(_, e)| *e);
    parts
}

/// The product of the distinct irreducible factors of a non-zero f.
pub fn radical<R: Residues>(field: &R, f: &[Poly<R>]) -> Plane<R> {
    squarefree_parts(field, f).iter().fold(vec![vec![field.one()]], |product, (g, _)| mul(field, &product, g))
}

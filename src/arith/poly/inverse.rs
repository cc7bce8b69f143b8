//! Inverses modulo a polynomial over F_p, by the extended Euclidean algorithm in O(n²).

use super::{Poly, div_rem, monic, mul, scale, sub};
use crate::arith::ring::Residues;
use crate::work;

/// The inverse of a modulo f, which has positive degree; or else their monic gcd.
pub fn inverse_mod<R: Residues>(field: &R, a: &[R::Elem], f: &[R::Elem]) -> Result<Poly<R>, Poly<R>> {
    // Each remainder is its cofactor times a, modulo f.
    let (mut above, mut rest) = (f.to_vec(), div_rem(field, a, f).1);
    let (mut previous, mut cofactor) = (Vec::new(), vec![field.one()]);
    while rest.len() > 1 {
        work::checkpoint();
        let (quotient, next) = div_rem(field, &above, &rest);
        let next_cofactor = sub(field, &previous, &mul(field, &quotient, &cofactor));
        (above, rest, previous, cofactor) = (rest, next, cofactor, next_cofactor);
    }
    rest.first().map(|unit| scale(field, &cofactor, &field.inverse(unit))).ok_or_else(|| monic(field, &above))
}

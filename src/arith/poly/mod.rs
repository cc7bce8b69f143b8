//! Dense polynomials over a ring: slices of coefficients, ascending, with no zero at the top.

mod divide;
mod factor;
mod gcd;
mod inverse;
mod mul;
mod power;
mod roots;
mod taylor;
#[cfg(test)]
mod tests;

pub use divide::{Modulus, div_rem_monic};
pub use factor::{distinct_degrees, equal_degree, squarefree_parts};
pub use gcd::gcd;
pub use inverse::inverse_mod;
pub use mul::{mul, product};
pub use power::{x_power, x_power_over_any_ring};
pub use roots::{distinct_roots, lift_root, roots_of_split, split_part};
pub use taylor::taylor_heads;

use super::numbers::*;
use super::ring::{Residues, Ring};

pub type Poly<R> = Vec<<R as Ring>::Elem>;

pub fn trimmed<R: Ring>(ring: &R, mut f: Poly<R>) -> Poly<R> {
    while f.last().is_some_and(|c| ring.is_zero(c)) {
        f.pop();
    }
    f
}

pub fn reduce<R: Residues>(ring: &R, f: &[Natural]) -> Poly<R> {
    trimmed(ring, ring.reduce_all(f.iter()))
}

pub fn reduce_signed<R: Residues>(ring: &R, f: &[Integer]) -> Poly<R> {
    let mut image = ring.reduce_all(f.iter().map(Integer::unsigned_abs_ref));
    image.iter_mut().zip(f).filter(|(_, c)| **c < 0).for_each(|(size, _)| *size = ring.neg(size));
    trimmed(ring, image)
}

pub fn lift<R: Residues>(ring: &R, f: &[R::Elem]) -> Vec<Natural> {
    f.iter().map(|c| ring.lift(c)).collect()
}

fn termwise<R: Ring>(
    ring: &R,
    a: &[R::Elem],
    b: &[R::Elem],
    combine: impl Fn(&R::Elem, &R::Elem) -> R::Elem,
) -> Poly<R> {
    let zero = ring.zero();
    trimmed(
        ring,
        (0..a.len().max(b.len())).map(|i| combine(a.get(i).unwrap_or(&zero), b.get(i).unwrap_or(&zero))).collect(),
    )
}

pub fn add<R: Ring>(ring: &R, a: &[R::Elem], b: &[R::Elem]) -> Poly<R> {
    termwise(ring, a, b, |a, b| ring.add(a, b))
}

pub fn sub<R: Ring>(ring: &R, a: &[R::Elem], b: &[R::Elem]) -> Poly<R> {
    termwise(ring, a, b, |a, b| ring.sub(a, b))
}

pub fn scale<R: Ring>(ring: &R, f: &[R::Elem], factor: &R::Elem) -> Poly<R> {
    trimmed(ring, f.iter().map(|c| ring.mul(c, factor)).collect())
}

/// f over its leading coefficient, which must be a unit.
pub fn monic<R: Residues>(ring: &R, f: &[R::Elem]) -> Poly<R> {
    match f.last() {
        Some(lead) if *lead != ring.one() => scale(ring, f, &ring.inverse(lead)),
        _ => f.to_vec(),
    }
}

pub fn derivative<R: Ring>(ring: &R, f: &[R::Elem]) -> Poly<R> {
    trimmed(ring, (0..).zip(f).skip(1).map(|(i, c)| ring.mul(c, &ring.small(i))).collect())
}

/// Whether a non-zero f over a field has no repeated factor.
pub fn is_separable<R: Residues>(field: &R, f: &[R::Elem]) -> bool {
    gcd(field, f, &derivative(field, f)).len() == 1
}

pub fn evaluate<R: Ring>(ring: &R, f: &[R::Elem], at: &R::Elem) -> R::Elem {
    f.iter().rev().fold(ring.zero(), |value, c| ring.add(&ring.mul(&value, at), c))
}

/// Quotient and remainder, for a divisor whose leading coefficient is a unit.
pub fn div_rem<R: Residues>(ring: &R, a: &[R::Elem], b: &[R::Elem]) -> (Poly<R>, Poly<R>) {
    match b.last() {
        Some(lead) if *lead != ring.one() => {
            let inverse = ring.inverse(lead);
            let (quotient, rest) = div_rem_monic(ring, a, &scale(ring, b, &inverse));
            (scale(ring, &quotient, &inverse), rest)
        }
        _ => div_rem_monic(ring, a, b),
    }
}

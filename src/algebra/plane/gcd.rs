//! Gcds and resultants in F_p[x][y], from the subresultant sequence of Collins and Brown.
//!
//! The sequence needs no evaluation points, so it serves every p. For degrees m in x and n in y it takes
//! O(n²) products of polynomials of degree O(mn).

use super::{Plane, fibre, normalised, scale, split_content, subtract_multiple, trimmed, unscale};
use crate::arith::poly::{self, Poly};
use crate::arith::random::Random;
use crate::arith::ring::{Residues, Ring};
use crate::work;

/// Fibres tried as a proof that two polynomials are coprime, before the sequence is computed.
const TRIAL_FIBRES: usize = 3;

/// The normalised gcd; empty if both are zero.
pub fn gcd<R: Residues>(field: &R, a: &[Poly<R>], b: &[Poly<R>]) -> Plane<R> {
    if a.is_empty() || b.is_empty() {
        return normalised(field, if a.is_empty() { b } else { a });
    }
    let ((content_a, a), (content_b, b)) = (split_content(field, a), split_content(field, b));
    let content = poly::gcd(field, &content_a, &content_b);
    if has_coprime_fibres(field, &a, &b) {
        return vec![content];
    }
    let (_, common) = split_content(field, &last_subresultant(field, a, b));
    normalised(field, &scale(field, &common, &content))
}

/// A common factor that involves y keeps its degree in every fibre where `a` does.
fn has_coprime_fibres<R: Residues>(field: &R, a: &[Poly<R>], b: &[Poly<R>]) -> bool {
    let mut random = Random::new(0);
    (0..TRIAL_FIBRES).any(|_| {
        let x = field.small(random.word());
        let first = fibre(field, a, &x);
        first.len() == a.len() && poly::gcd(field, &first, &fibre(field, b, &x)).len() == 1
    })
}

/// The resultant in y of two non-zero polynomials, up to its sign. It is 1 if neither involves y.
pub fn resultant<R: Residues>(field: &R, a: &[Poly<R>], b: &[Poly<R>]) -> Poly<R> {
    let mut last = last_subresultant(field, a.to_vec(), b.to_vec());
    if last.len() == 1 { last.swap_remove(0) } else { Vec::new() }
}

/// The resultant if that is not zero, and otherwise a multiple of the gcd by a rational function of x.
fn last_subresultant<R: Residues>(field: &R, a: Plane<R>, b: Plane<R>) -> Plane<R> {
    let (mut a, mut b) = if a.len() >= b.len() { (a, b) } else { (b, a) };
    // The leading coefficient of a, and the principal subresultant of its degree; both are 1 at first.
    let (mut lead, mut principal) = (vec![field.one()], vec![field.one()]);
    loop {
        let (gap, next_lead) = (a.len() - b.len(), b[b.len() - 1].clone());
        let next_principal = match gap {
            0 => principal.clone(),
            _ => poly::div_rem(field, &power(field, &next_lead, gap), &power(field, &principal, gap - 1)).0,
        };
        if b.len() == 1 {
            return vec![next_principal];
        }
        let rest = pseudo_remainder(field, a, &b);
        if rest.is_empty() {
            return b;
        }
        (a, b) = (b, unscale(field, &rest, &poly::mul(field, &lead, &power(field, &principal, gap))));
        (lead, principal) = (next_lead, next_principal);
    }
}

/// The remainder of lead(b)^(deg a − deg b + 1)·a by b.
fn pseudo_remainder<R: Ring>(ring: &R, mut a: Plane<R>, b: &[Poly<R>]) -> Plane<R> {
    let (lower, lead) = (&b[..b.len() - 1], &b[b.len() - 1]);
    while a.len() >= b.len() {
        work::checkpoint();
        let top = a.pop().unwrap_or_default();
        a.iter_mut().filter(|row| !row.is_empty()).for_each(|row| *row = poly::mul(ring, row, lead));
        let shift = a.len() - lower.len();
        subtract_multiple(ring, &mut a, lower, &top, shift);
    }
    trimmed(a)
}

fn power<R: Ring>(ring: &R, f: &[R::Elem], exponent: usize) -> Poly<R> {
    poly::product(ring, vec![f.to_vec(); exponent])
}

//! Crossing an unbranched chain in one jump, in time quasi-linear in its length.
//!
//! A cluster of m roots has its centre near a root of the (m − 1)-th Hasse derivative, which Newton's
//! iteration finds. That centre is only a proposal: the Newton polygon at it proves how far to go.

use super::local::{Local, shifts_in_ring};
use crate::arith::numbers::*;
use crate::arith::poly::{self, Poly};
use crate::arith::prime::Prime;
use crate::arith::ring::{Big, Residues};

/// The a for which each polynomial is a constant times a power of y − a, if their product has degree 2 or more.
pub fn common_root<R: Residues>(field: &R, reductions: &[Poly<R>]) -> Option<Natural> {
    if reductions.iter().map(|g| g.len() - 1).sum::<usize>() < 2 {
        return None;
    }
    // With m = q·p^v and p ∤ q, (y − a)^m = y^m − q·a·y^(m − p^v) + … over F_p.
    let (first, mut stride) = (&reductions[0], 1);
    let degree = first.len() - 1;
    while field.is_zero(&field.small((degree / stride) as u64)) {
        stride *= usize::try_from(&field.modulus()).ok()?;
    }
    let weight = field.mul(&first[degree], &field.small((degree / stride) as u64));
    let root = field.neg(&field.mul(&first[degree - stride], &field.inverse(&weight)));
    let vanishes =
        |g: &Poly<R>, order: usize| poly::taylor_heads(field, g, std::slice::from_ref(&root), order)[0].is_empty();
    reductions.iter().all(|g| vanishes(g, (g.len() - 1).min(2)) && vanishes(g, g.len() - 1)).then(|| field.lift(&root))
}

/// A point, and the number of levels through which the parts keep their `degrees` around it.
pub fn jump(parts: &[Local], degrees: &[u64], root: &Natural, p: &Prime) -> (Natural, u64) {
    let visible = parts.iter().zip(degrees).map(|(local, degree)| local.precision / degree).min().unwrap_or(0);
    let mut best = (root.clone(), radius(parts, degrees, root, visible.min(1), p));
    let mut wanted = 1;
    while best.1 == wanted && wanted < visible {
        wanted = (wanted * 8).min(visible);
        let Some(centre) = centre(&parts[0].g, degrees[0], wanted, p) else { break };
        let levels = radius(parts, degrees, &centre, wanted, p);
        if levels > best.1 {
            best = (centre, levels);
        }
    }
    best
}

/// The greatest j up to `most` for which p^(mj) divides each g(centre + p^j·y) of degree m mod p.
fn radius(parts: &[Local], degrees: &[u64], centre: &Natural, mut most: u64, p: &Prime) -> u64 {
    for (local, &m) in parts.iter().zip(degrees) {
        if most == 0 {
            break;
        }
        let head = shifts_in_ring(&local.g, &[centre], m, m * most, p).swap_remove(0);
        most = (0..).zip(&head).fold(most, |most, (i, c)| p.valuation_up_to(c, most * (m - i)) / (m - i));
    }
    most
}

/// The root mod p^precision of g's (m − 1)-th Hasse derivative, if that is linear mod p once divided by m.
fn centre(g: &[Natural], m: u64, precision: u64, p: &Prime) -> Option<Natural> {
    let divisor = p.power(p.valuation(&m.into())?);
    let (ring, mut binomial) = (Big::new(p.power(precision)), Natural::ONE);
    let mut derivative = Vec::new();
    for (i, c) in (0u64..).zip(&g[m as usize - 1..]) {
        let term = c * &binomial;
        let quotient =
            if divisor == 1u32 { term } else { (&term).divisible_by(&divisor).then(|| term.div_exact(&divisor))? };
        derivative.push(ring.reduce(&quotient));
        binomial = (binomial * Natural::from(m + i)).div_exact(Natural::from(i + 1));
    }
    let q = p.value();
    if derivative.iter().skip(2).any(|c| !c.divisible_by(q)) {
        return None;
    }
    let root = (q - &derivative[0] % q) * (&derivative[1] % q).mod_inverse(q)? % q;
    Some(poly::lift_root(&derivative, root, p, precision))
}

//! Hensel's lemma for a factorisation into coprime monic polynomials mod p.
//!
//! The factors are split in two halves, and f = g·h is lifted together with s·g + t·h = 1, doubling
//! the precision at each step. Each half is then split in turn.

use crate::arith::numbers::*;
use crate::arith::poly::{self, Poly};
use crate::arith::prime::Prime;
use crate::arith::ring::{Residues, with_ring};
use crate::work;

type Lifted = Vec<Natural>;

/// The monic factors mod p^precision of the monic f that reduce to `factors`.
pub fn lift_factors(f: Lifted, factors: &[Lifted], p: &Prime, precision: u64) -> Vec<Lifted> {
    if factors.len() == 1 {
        return vec![f];
    }
    let (left, right) = factors.split_at(factors.len() / 2);
    let mut state = with_ring!(p.value(), |field| start(field, left, right));
    for halvings in (0..precision.next_power_of_two().ilog2()).rev() {
        work::checkpoint();
        state = with_ring!(&p.power(precision.div_ceil(1 << halvings)), |ring| step(ring, &f, &state, halvings == 0));
    }
    let [g, h, _, _] = state;
    [lift_factors(g, left, p, precision), lift_factors(h, right, p, precision)].concat()
}

/// g, h, s and t mod p.
fn start<R: Residues>(field: &R, left: &[Lifted], right: &[Lifted]) -> [Lifted; 4] {
    let [g, h] = [left, right].map(|half| poly::product(field, half.iter().map(|f| poly::reduce(field, f)).collect()));
    let s = poly::inverse_mod(field, &g, &h).expect("the factors are coprime");
    let t = poly::div_rem_monic(field, &poly::sub(field, &[field.one()], &poly::mul(field, &s, &g)), &h).0;
    [g, h, s, t].map(|f| poly::lift(field, &f))
}

/// g, h, s and t at up to twice their precision. The last step has no need of s and t.
fn step<R: Residues>(ring: &R, f: &[Natural], state: &[Lifted; 4], last: bool) -> [Lifted; 4] {
    let [g, h, mut s, mut t] = state.each_ref().map(|f| poly::reduce(ring, f));
    let product_mod = |a: &Poly<R>, b: &Poly<R>, m: &Poly<R>| poly::div_rem_monic(ring, &poly::mul(ring, a, b), m).1;
    let error = poly::sub(ring, &poly::reduce(ring, f), &poly::mul(ring, &g, &h));
    let (g, h) = (poly::add(ring, &g, &product_mod(&t, &error, &g)), poly::add(ring, &h, &product_mod(&s, &error, &h)));
    if !last {
        let sum = poly::add(ring, &poly::mul(ring, &s, &g), &poly::mul(ring, &t, &h));
        let error = poly::sub(ring, &[ring.one()], &sum);
        s = poly::add(ring, &s, &product_mod(&s, &error, &h));
        t = poly::add(ring, &t, &product_mod(&t, &error, &g));
    }
    [g, h, s, t].map(|f| poly::lift(ring, &f))
}

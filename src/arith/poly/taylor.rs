//! The first Taylor coefficients of one polynomial at many centres.
//!
//! With degree d, c centres and n coefficients, Horner's rule costs O(cnd). Large cases go down a
//! remainder tree and shift by halves, in O(M(d + cn) log(cn)).

use super::mul::mul_range;
use super::{Poly, add, div_rem_monic, mul, trimmed};
use crate::arith::ring::Ring;
use crate::work;

/// Up to about this many coefficients, Horner's rule beats the trees.
const CUTOFF: usize = 256;
/// A shift by halves starts from pieces of this many coefficients.
const PIECE: usize = 32;
/// Above this many steps of Horner's rule, the centres are shared among threads.
const PARALLEL_STEPS: usize = 20_000;

/// f(a + x) mod x^length for each centre a.
pub fn taylor_heads<R: Ring>(ring: &R, f: &[R::Elem], centres: &[R::Elem], length: usize) -> Vec<Poly<R>> {
    heads_with_cutoff(ring, f, centres, length, CUTOFF)
}

pub(super) fn heads_with_cutoff<R: Ring>(
    ring: &R,
    f: &[R::Elem],
    centres: &[R::Elem],
    length: usize,
    cutoff: usize,
) -> Vec<Poly<R>> {
    let wanted = centres.len() * length;
    if f.len() <= cutoff.max(2 * length) || wanted <= cutoff / 2 || centres.len() == 1 {
        return work::map(wanted * f.len() > PARALLEL_STEPS, centres, |a| shift(ring, f, a, length, cutoff));
    }
    ProductTree::new(ring, centres, length, cutoff).heads(ring, f, length, cutoff)
}

fn shift<R: Ring>(ring: &R, f: &[R::Elem], a: &R::Elem, length: usize, cutoff: usize) -> Poly<R> {
    if ring.is_zero(a) {
        return trimmed(ring, f[..length.min(f.len())].to_vec());
    }
    if length.min(f.len()) <= cutoff {
        return trimmed(ring, ring.taylor(f, a, length));
    }
    let truncated =
        |a: &[R::Elem], b: &[R::Elem]| trimmed(ring, mul_range(ring, a, b, 0..length.min(a.len() + b.len())));
    // Pieces of `width` coefficients are joined pairwise: low(a + x) + (a + x)^width·high(a + x).
    let mut pieces: Vec<Poly<R>> = f.chunks(PIECE).map(|piece| trimmed(ring, ring.taylor(piece, a, length))).collect();
    let mut power = linear_power(ring, a, PIECE);
    while pieces.len() > 1 {
        let join = |pair: &[Poly<R>]| {
            pair.get(1).map_or_else(|| pair[0].clone(), |high| add(ring, &pair[0], &truncated(&power, high)))
        };
        pieces = work::map(true, pieces.chunks(2), join);
        if pieces.len() > 1 {
            power = truncated(&power, &power);
        }
    }
    pieces.pop().unwrap_or_default()
}

/// (x + a)^exponent.
fn linear_power<R: Ring>(ring: &R, a: &R::Elem, exponent: usize) -> Poly<R> {
    let linear = [a.clone(), ring.one()];
    (0..=exponent.ilog2()).rev().fold(vec![ring.one()], |power, bit| {
        let square = mul(ring, &power, &power);
        if exponent >> bit & 1 == 1 { mul(ring, &square, &linear) } else { square }
    })
}

/// The product of (x − a)^length over some centres, with the products of their two halves.
struct ProductTree<'a, R: Ring> {
    centres: &'a [R::Elem],
    product: Poly<R>,
    halves: Option<Box<(Self, Self)>>,
}

impl<'a, R: Ring> ProductTree<'a, R> {
    fn new(ring: &R, centres: &'a [R::Elem], length: usize, cutoff: usize) -> Self {
        if centres.len() == 1 || centres.len() * length <= cutoff / 4 {
            let factors = centres.iter().map(|a| linear_power(ring, &ring.neg(a), length)).collect();
            return Self { centres, product: super::product(ring, factors), halves: None };
        }
        let (left, right) = centres.split_at(centres.len() / 2);
        let halves =
            work::join(true, || Self::new(ring, left, length, cutoff), || Self::new(ring, right, length, cutoff));
        Self { centres, product: mul(ring, &halves.0.product, &halves.1.product), halves: Some(Box::new(halves)) }
    }

    fn heads(&self, ring: &R, f: &[R::Elem], length: usize, cutoff: usize) -> Vec<Poly<R>> {
        let f = div_rem_monic(ring, f, &self.product).1;
        let Some((left, right)) = self.halves.as_deref() else {
            return self.centres.iter().map(|a| shift(ring, &f, a, length, cutoff)).collect();
        };
        let (mut heads, more) =
            work::join(true, || left.heads(ring, &f, length, cutoff), || right.heads(ring, &f, length, cutoff));
        heads.extend(more);
        heads
    }
}

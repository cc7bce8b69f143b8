//! Taylor coefficients of an integer polynomial at an element of an algebra.

use super::algebra::{Algebra, Element, ONE, ZERO};
use crate::arith::numbers::*;
use crate::arith::poly;
use crate::arith::ring::{Residues, Ring};
use crate::work;
use std::ops::Range;

/// Threads repay their start on a polynomial with more coefficients than this.
const SHARED_LENGTH: usize = 30;

/// The coefficients of y^j in f(centre + y), for j in `orders`.
///
/// Each is a Hasse derivative at the centre. Baby steps and giant steps evaluate n of them with
/// O(√(n·deg f)) products in the algebra; all other products are by scalars.
pub fn coefficients(ring: &Algebra, f: &[Integer], centre: &Element, orders: Range<usize>) -> Vec<Element> {
    let centre = ring.import(centre);
    let f = if centre == ZERO { &f[..orders.end.min(f.len())] } else { f };
    let f: Vec<Element> = f.iter().map(|c| Element::Scalar(ring.scalars.reduce_signed(c))).collect();
    if centre.scalar().is_some() {
        let mut head =
            poly::taylor_heads(&Algebra::new(ring.scalars.modulus()), &f, &[centre], orders.end).swap_remove(0);
        head.resize(orders.end, ZERO);
        return head.split_off(orders.start);
    }
    let step = (f.len() * orders.len()).isqrt().clamp(1, f.len());
    let mut powers = vec![ONE, centre];
    while powers.len() <= step {
        let next = powers.len()..(2 * powers.len() - 1).min(step + 1);
        powers.extend(work::map(f.len() > SHARED_LENGTH, next, |e| ring.mul(&powers[e / 2], &powers[e.div_ceil(2)])));
    }
    let evaluate = |order: usize| {
        let mut binomial = Natural::ONE;
        let mut weigh = |(i, c): (usize, &Element)| {
            let term = c.map(&|n| ring.scalars.mul(n, &binomial));
            binomial = (&binomial * Natural::from(order + i + 1)).div_exact(Natural::from(i + 1));
            term
        };
        let derivative: Vec<Element> = f.iter().skip(order).enumerate().map(&mut weigh).collect();
        let blocks = derivative.chunks(step).rev().map(|block| ring.dot(block.iter().zip(&powers)));
        blocks.fold(ZERO, |value, block| ring.add(&ring.mul(&value, &powers[step]), &block))
    };
    work::map(f.len() > SHARED_LENGTH, orders, evaluate)
}

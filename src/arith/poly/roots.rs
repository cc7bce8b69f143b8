//! Roots over F_p, and their lifts to Z/p^k.

use super::{Poly, derivative, div_rem_monic, evaluate, gcd, monic, reduce, sub, taylor_heads, trimmed, x_power};
use crate::arith::numbers::*;
use crate::arith::prime::Prime;
use crate::arith::random::Random;
use crate::arith::ring::{Residues, Ring, with_ring};
use crate::work;

/// Up to this p, trying every residue is faster than splitting.
const SEARCHED_PRIME: u64 = 64;
/// Above this many bits in a polynomial, its two factors are split on two threads.
const PARALLEL_BITS: u64 = 1000;

/// gcd(f, x^p − x): the monic product of the distinct linear factors of a non-zero f.
/// Deterministic, in O(M(n) log(np)).
pub fn split_part<R: Residues>(field: &R, f: &[R::Elem]) -> Poly<R> {
    let (p, one, zero) = (field.modulus(), field.one(), field.zero());
    if let Some(p) = usize::try_from(&p).ok().filter(|&p| p < f.len()) {
        let mut field_polynomial = vec![zero; p + 1];
        (field_polynomial[1], field_polynomial[p]) = (field.neg(&one), one);
        let mut wrapped = f[..p].to_vec();
        for (i, c) in (1..p).cycle().zip(&f[p..]) {
            wrapped[i] = field.add(&wrapped[i], c);
        }
        return gcd(field, &field_polynomial, &trimmed(field, wrapped));
    }
    let f = monic(field, f);
    match &f[..] {
        [] | [_] | [_, _] => f,
        [c, b, _] => match field.lift(&field.sub(&field.mul(b, b), &field.mul(&field.small(4), c))).jacobi_symbol(p) {
            1 => f,
            0 => monic(field, &derivative(field, &f)),
            _ => vec![one],
        },
        _ => {
            let frobenius = x_power(field, &f, &p);
            gcd(field, &f, &sub(field, &frobenius, &[zero, one]))
        }
    }
}

/// The distinct roots, ascending, of a non-zero f.
pub fn distinct_roots<R: Residues>(field: &R, f: &[R::Elem]) -> Vec<Natural> {
    roots_of_split(field, &split_part(field, f))
}

/// The roots, ascending, of a monic product of distinct linear factors (Cantor–Zassenhaus).
pub fn roots_of_split<R: Residues>(field: &R, f: &[R::Elem]) -> Vec<Natural> {
    let mut roots = match u64::try_from(&field.modulus()) {
        Ok(p) if f.len() > 2 && p <= SEARCHED_PRIME => {
            (0..p).filter(|&r| field.is_zero(&evaluate(field, f, &field.small(r)))).map(Natural::from).collect()
        }
        _ => split(field, f.to_vec(), field.zero(), 0),
    };
    roots.sort_unstable();
    roots
}

/// The roots of f, each plus `offset`.
fn split<R: Residues>(field: &R, mut f: Poly<R>, mut offset: R::Elem, seed: u64) -> Vec<Natural> {
    if f.len() <= 2 {
        return f[..f.len() - 1].iter().map(|c| field.lift(&field.sub(&offset, c))).collect();
    }
    let (p, mut random) = (field.modulus(), Random::new(seed));
    loop {
        // After a random shift, about half of the roots are squares, and so roots of x^((p−1)/2) − 1.
        let shift = field.reduce(&random.natural_below(&p));
        offset = field.add(&offset, &shift);
        f = taylor_heads(field, &f, &[shift], f.len()).swap_remove(0);
        let squares = gcd(field, &f, &sub(field, &x_power(field, &f, &(&p >> 1u32)), &[field.one()]));
        if squares.len() > 1 && squares.len() < f.len() {
            let (others, seeds) = (div_rem_monic(field, &f, &squares).0, (random.word(), random.word()));
            let heavy = f.len() as u64 * p.significant_bits() > PARALLEL_BITS;
            let half = |g, seed| split(field, g, offset.clone(), seed);
            let (mut roots, more) = work::join(heavy, || half(squares, seeds.0), || half(others, seeds.1));
            roots.extend(more);
            return roots;
        }
    }
}

/// The root of f mod p^precision above a simple root mod p, by Newton's iteration.
pub fn lift_root(f: &[Natural], mut root: Natural, p: &Prime, precision: u64) -> Natural {
    let mut inverse: Option<Natural> = None;
    for halvings in (0..precision.next_power_of_two().ilog2()).rev() {
        work::checkpoint();
        with_ring!(&p.power(precision.div_ceil(1 << halvings)), |ring| {
            let at = ring.reduce(&root);
            let mut head = ring.taylor(&reduce(ring, f), &at, 2);
            head.resize(2, ring.zero());
            let reciprocal = match &inverse {
                None => ring.inverse(&head[1]),
                Some(old) => {
                    let old = ring.reduce(old);
                    ring.mul(&old, &ring.sub(&ring.small(2), &ring.mul(&old, &head[1])))
                }
            };
            root = ring.lift(&ring.sub(&at, &ring.mul(&head[0], &reciprocal)));
            inverse = Some(ring.lift(&reciprocal));
        });
    }
    root
}

//! The number-theoretic transform modulo one prime, in O(n log n).
//!
//! The forward transform splits x^n − 1 level by level, two levels to a pass. The last three
//! levels lie inside a block, so eight blocks are transposed and done together; the values stay in
//! that order. The backward transform is the transpose of the forward one and shares its tables:
//! it gives n times the coefficients, with coefficient i at place −i mod n.
//!
//! For n = 3m, with ω a cube root of 1, the sequence a(x) first becomes the three a(ω^s·x) mod x^m − 1.
//!
//! Sizes, in units of p: the forward passes keep values below 2 and the tiles below 3; the backward
//! transform takes values below 1.5 and gives values below 3. `LaneModulus::mul` allows 8.

use super::tables::TransformPrime;
use crate::arith::simd::{Block, LANES, LaneModulus, Lanes};

/// Blocks that are finished together while they sit in the first-level cache.
pub const CACHED: usize = 256;

#[inline(always)]
fn split<V: Lanes>(m: LaneModulus<V>, a: V, b: V, w: V) -> (V, V) {
    let turned = m.mul_by_constant(b, w);
    (a.add(turned), a.sub(turned))
}

#[inline(always)]
fn merge<V: Lanes>(m: LaneModulus<V>, a: V, b: V, w: V) -> (V, V) {
    (a.add(b), m.mul_by_constant(a.sub(b), w))
}

/// Two levels on four values.
#[inline(always)]
fn butterfly<V: Lanes, const FORWARD: bool>(
    m: LaneModulus<V>,
    [a, b, c, d]: [V; 4],
    [w, left, right]: [V; 3],
) -> [V; 4] {
    if FORWARD {
        let ((a, c), (b, d)) = (split(m, m.reduce(a), c, w), split(m, b, d, w));
        let ((a, b), (c, d)) = (split(m, a, b, left), split(m, c, d, right));
        [a, b, c, d]
    } else {
        let ((a, b), (c, d)) = (merge(m, a, b, left), merge(m, c, d, right));
        let ((a, c), (b, d)) = (merge(m, a, c, w), merge(m, b, d, w));
        [m.reduce(a), b, c, d]
    }
}

/// Two levels on one run of blocks, with the root of the run and those of its halves.
#[inline(always)]
pub fn two_levels<V: Lanes, const FORWARD: bool>(m: LaneModulus<V>, run: &mut [Block], roots: [V; 3]) {
    let span = run.len();
    let (low, high) = run.split_at_mut(span / 2);
    let ((a, b), (c, d)) = (low.split_at_mut(span / 4), high.split_at_mut(span / 4));
    for (((a, b), c), d) in a.iter_mut().zip(b).zip(c).zip(d) {
        let x = butterfly::<V, FORWARD>(m, [V::load(a), V::load(b), V::load(c), V::load(d)], roots);
        (*a, *b, *c, *d) = (x[0].store(), x[1].store(), x[2].store(), x[3].store());
    }
}

/// Two levels on each run of `span` blocks; the first run is block `first` of its level.
#[inline(always)]
fn pass<V: Lanes, const FORWARD: bool>(m: LaneModulus<V>, data: &mut [Block], span: usize, first: usize, w: &[f64]) {
    for (j, run) in (first..).zip(data.chunks_exact_mut(span)) {
        two_levels::<V, FORWARD>(m, run, [V::splat(w[j]), V::splat(w[2 * j]), V::splat(w[2 * j + 1])]);
    }
}

/// The top level, whose root is 1 in both directions.
#[inline(always)]
pub fn top_level<V: Lanes>(m: LaneModulus<V>, data: &mut [Block]) {
    let (low, high) = data.split_at_mut(data.len() / 2);
    for (a, b) in low.iter_mut().zip(high) {
        let (x, y) = (V::load(a), V::load(b));
        (*a, *b) = (m.reduce(x.add(y)).store(), m.reduce(x.sub(y)).store());
    }
}

/// The three levels inside the blocks.
#[inline(always)]
fn tiles<V: Lanes, const FORWARD: bool>(m: LaneModulus<V>, data: &mut [Block], first: usize, prime: &TransformPrime) {
    for (number, tile) in (first..).zip(data.as_chunks_mut::<LANES>().0) {
        let w = prime.tile(number);
        let mut x = [V::splat(0.0); LANES];
        for i in 0..LANES {
            x[i] = V::load(&tile[i]);
        }
        if FORWARD {
            x = V::transpose(x);
            for i in 0..4 {
                (x[i], x[i + 4]) = split(m, x[i], x[i + 4], V::load(&w[0]));
            }
        }
        [x[0], x[1], x[2], x[3]] =
            butterfly::<V, FORWARD>(m, [x[0], x[1], x[2], x[3]], [V::load(&w[1]), V::load(&w[3]), V::load(&w[4])]);
        [x[4], x[5], x[6], x[7]] =
            butterfly::<V, FORWARD>(m, [x[4], x[5], x[6], x[7]], [V::load(&w[2]), V::load(&w[5]), V::load(&w[6])]);
        if !FORWARD {
            for i in 0..4 {
                (x[i], x[i + 4]) = merge(m, x[i], x[i + 4], V::load(&w[0]));
                x[i] = m.reduce(x[i]);
            }
            x = V::transpose(x);
        }
        for i in 0..LANES {
            tile[i] = x[i].store();
        }
    }
}

/// The widest span that passes of two levels can start from.
pub fn widest_span(blocks: usize) -> usize {
    1 << (blocks.ilog2() & !1)
}

#[inline(always)]
fn forward_halves<V: Lanes>(m: LaneModulus<V>, data: &mut [Block], prime: &TransformPrime) {
    let w = prime.twiddles(data.len());
    let (widest, chunk) = (widest_span(data.len()), data.len().min(CACHED));
    if widest < data.len() {
        top_level(m, data);
    }
    for start in (0..data.len()).step_by(chunk) {
        let mut span = widest;
        while span >= 4 {
            if start & (span - 1) == 0 {
                pass::<V, true>(m, &mut data[start..start + span.max(chunk)], span, start >> span.ilog2(), w);
            }
            span /= 4;
        }
        tiles::<V, true>(m, &mut data[start..start + chunk], start / LANES, prime);
    }
}

#[inline(always)]
fn backward_halves<V: Lanes>(m: LaneModulus<V>, data: &mut [Block], prime: &TransformPrime) {
    let w = prime.twiddles(data.len());
    let (widest, chunk) = (widest_span(data.len()), data.len().min(CACHED));
    for end in (chunk..=data.len()).step_by(chunk) {
        tiles::<V, false>(m, &mut data[end - chunk..end], (end - chunk) / LANES, prime);
        let mut span = 4;
        while span <= widest && end & (span - 1) == 0 {
            let start = end - span.max(chunk);
            pass::<V, false>(m, &mut data[start..end], span, start >> span.ilog2(), w);
            span *= 4;
        }
    }
    if widest < data.len() {
        top_level(m, data);
    }
}

/// The level that splits a length of 3·2^k into thirds.
#[inline(always)]
fn thirds<V: Lanes, const FORWARD: bool>(m: LaneModulus<V>, data: &mut [Block], prime: &TransformPrime) {
    let length = data.len() / 3;
    let (a, rest) = data.split_at_mut(length);
    let (b, c) = rest.split_at_mut(length);
    let turn = V::splat(prime.cube_roots[length * LANES % 3]);
    for (((a, b), c), [once, twice]) in a.iter_mut().zip(b).zip(c).zip(prime.twists.iter().cycle()) {
        let (x, mut y, mut z) = (V::load(a), V::load(b), V::load(c));
        if !FORWARD {
            (y, z) = (m.mul(y, V::load(once)), m.mul(z, V::load(twice)));
        }
        // With μ = ω^m, and so μ² = −1 − μ, these are x + y + z, x + μy + μ²z and x + μ²y + μz.
        let turned = m.mul(y.sub(z), turn);
        let (sum, first, second) = (x.add(y).add(z), x.sub(z).add(turned), x.sub(y).sub(turned));
        (*a, *b, *c) = match FORWARD {
            true => (m.reduce(sum).store(), m.mul(first, V::load(once)).store(), m.mul(second, V::load(twice)).store()),
            false => (sum.store(), first.store(), second.store()),
        };
    }
}

#[inline(always)]
pub fn forward<V: Lanes>(m: LaneModulus<V>, data: &mut [Block], prime: &TransformPrime) {
    let part = 1 << data.len().trailing_zeros();
    if part < data.len() {
        thirds::<V, true>(m, data, prime);
    }
    for data in data.chunks_exact_mut(part) {
        forward_halves(m, data, prime);
    }
}

#[inline(always)]
pub fn backward<V: Lanes>(m: LaneModulus<V>, data: &mut [Block], prime: &TransformPrime) {
    let part = 1 << data.len().trailing_zeros();
    for data in data.chunks_exact_mut(part) {
        backward_halves(m, data, prime);
    }
    if part < data.len() {
        thirds::<V, false>(m, data, prime);
    }
}

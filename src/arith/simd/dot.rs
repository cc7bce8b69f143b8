//! Exact sums of products that are too long for a double, in four operations to a term.
//!
//! A running sum starts from an offset so large that it is rounded to a multiple of 2^46. What each product loses
//! to that rounding is a short integer, which a second fused operation recovers.

use super::{Block, LANES, Lanes};

/// A sum is given as high·2^LOW_BITS + low.
pub const LOW_BITS: u32 = 46;
pub const UNIT: f64 = (1u64 << LOW_BITS) as f64;
/// Doubles from 2^98 to 2^99 are the multiples of [`UNIT`].
const OFFSET: f64 = (5u128 << 96) as f64;

/// Σ values·weights as [high, low], with |low| at most 2^45 for each term. There are at most 256 terms, and the sum of any
/// of them lies between −2^95 and 2.8·2^96.
#[inline(always)]
pub fn exact<V: Lanes>(values: &[Block], weights: &[f64]) -> [V; 2] {
    if !V::FUSES {
        let [high, low] = in_integers(values, weights);
        return [V::load(&high), V::load(&low)];
    }
    // Each addition waits for the last, so the terms take turns between two sums.
    let start = [V::splat(OFFSET), V::splat(0.0)];
    let (mut even, mut odd) = (start, start);
    let ((values, last), (weights, last_weight)) = (values.as_chunks::<2>(), weights[..values.len()].as_chunks::<2>());
    for ([a, b], [u, v]) in values.iter().zip(weights) {
        (even, odd) = (plus(even, a, *u), plus(odd, b, *v));
    }
    if let ([a], [u]) = (last, last_weight) {
        even = plus(even, a, *u);
    }
    [even[0].sub(start[0]).add(odd[0].sub(start[0])).mul(V::splat(1.0 / UNIT)), even[1].add(odd[1])]
}

#[inline(always)]
fn plus<V: Lanes>([high, low]: [V; 2], value: &Block, weight: f64) -> [V; 2] {
    let (value, weight) = (V::load(value), V::splat(weight));
    let rounded = value.mul_add(weight, high);
    [rounded, low.add(value.mul_add(weight, high.sub(rounded)))]
}

fn in_integers(values: &[Block], weights: &[f64]) -> [Block; 2] {
    let [mut high, mut low] = [Block::default(); 2];
    for lane in 0..LANES {
        let product = |(value, &weight): (&Block, &f64)| i128::from(value.0[lane] as i64) * i128::from(weight as i64);
        let sum: i128 = values.iter().zip(weights).map(product).sum();
        let rounded = (sum + (1 << (LOW_BITS - 1))) >> LOW_BITS;
        (high.0[lane], low.0[lane]) = (rounded as i64 as f64, (sum - (rounded << LOW_BITS)) as i64 as f64);
    }
    [high, low]
}

//! The same count for a high degree and short primes, where the polynomials do not fit the registers.
//!
//! Products are summed in runs, and the levels of x^p mod f are cut to the terms that matter. Only one gcd is taken
//! in the lanes. It has a low degree, so each prime then checks on its own that those roots are simple.

use super::{are_short, bit_of_each, images, short_coefficients};
use crate::arith::numbers::*;
use crate::arith::poly;
use crate::arith::ring::Word;
use crate::arith::simd::{Block, Kernel, LANES, LaneModulus, Lanes, Level};
use crate::work;
use std::borrow::Cow;
use std::ops::RangeInclusive;

/// Below these the unrolled code wins, and above them the transforms.
const DEGREES: RangeInclusive<usize> = 16..=1000;
/// So many coefficients of a product are summed at once, in registers.
const RUN: usize = 4;

pub fn applies(degree: usize, primes: &[u64]) -> bool {
    DEGREES.contains(&degree) && are_short(primes, degree + RUN)
}

/// For each odd prime, the number of roots of f. It is `None` where f loses degree or has a multiple root.
pub fn count_simple_roots(f: &[Integer], primes: &[u64], level: Level) -> Vec<Option<u64>> {
    let short = short_coefficients(f);
    let count = |group: &[u64]| {
        work::checkpoint();
        let primes: [u64; LANES] = std::array::from_fn(|lane| group[lane.min(group.len() - 1)]);
        let image = short.as_deref().map_or_else(|| Cow::Owned(images(f, primes)), Cow::Borrowed);
        let Split { lead, gcd, degrees, slope } = level.run(Splitting { f: &image, primes });
        let in_lane = |lane: usize| {
            let roots = degrees.0[lane] as usize;
            let are_simple = || {
                let field = Word::new(primes[lane]);
                let ascending = |blocks: &[Block]| blocks.iter().rev().map(|c| field.of_lane(c.0[lane])).collect();
                let (gcd, slope): (Vec<u64>, _) = (ascending(&gcd[..=roots]), poly::trimmed(&field, ascending(&slope)));
                poly::gcd(&field, &gcd, &slope).len() == 1
            };
            (lead.0[lane] != 0.0 && (roots == 0 || are_simple())).then_some(roots as u64)
        };
        (0..group.len()).map(in_lane).collect::<Vec<_>>()
    };
    primes.chunks(LANES).flat_map(count).collect()
}

struct Splitting<'a> {
    f: &'a [Block],
    primes: [u64; LANES],
}

/// What the lanes find of the monic lead^(d−1)·f(x/lead). Polynomials run from the leading coefficient down.
struct Split {
    lead: Block,
    /// Its gcd with x^p − x, and then zeros.
    gcd: Vec<Block>,
    degrees: Block,
    /// Its derivative modulo that gcd, up to a unit.
    slope: Vec<Block>,
}

impl Kernel for Splitting<'_> {
    type Output = Split;

    #[inline(always)]
    fn run<V: Lanes>(self) -> Split {
        let d = self.f.len() - 1;
        let m = LaneModulus::new(V::from_words(&self.primes), V::load(&Block(self.primes.map(|p| (p as f64).recip()))));
        let (mut monic, mut scale) = (vec![V::splat(1.0)], V::splat(1.0));
        let lead = m.reduce(V::load(&self.f[d]));
        for c in self.f[..d].iter().rev() {
            monic.push(m.reduce(m.reduce(V::load(c)).mul(scale)));
            scale = m.reduce(scale.mul(lead));
        }
        let mut power = frobenius(m, &monic, self.primes);
        power[1] = m.reduce(power[1].sub(V::splat(1.0)));
        power.reverse();
        let (gcd, degrees) = gcd_by_division_steps(m, monic.clone(), power);
        Split { lead: lead.store(), gcd: stored(&gcd), degrees, slope: stored(&slope_modulo(m, &monic, &gcd)) }
    }
}

/// A unit times f′ mod g, where g leads with a unit. All three descend.
#[inline(always)]
fn slope_modulo<V: Lanes>(m: LaneModulus<V>, f: &[V], g: &[V]) -> Vec<V> {
    let (d, zero) = (f.len() - 1, V::splat(0.0));
    let (mut rest, mut scale) = (vec![zero; g.len()], V::splat(1.0));
    for (i, c) in f[..d].iter().enumerate() {
        rest[g.len() - 1] = m.reduce(m.reduce(c.mul(V::splat((d - i) as f64))).mul(scale));
        let minus_top = zero.sub(rest[0]);
        for j in 1..g.len() {
            rest[j - 1] = m.reduce(g[0].mul_add(rest[j], minus_top.mul(g[j])));
        }
        scale = m.reduce(scale.mul(g[0]));
    }
    rest.pop();
    rest
}

#[inline(always)]
fn stored<V: Lanes>(f: &[V]) -> Vec<Block> {
    let mut blocks = Vec::with_capacity(f.len());
    for c in f {
        blocks.push(c.store());
    }
    blocks
}

/// The first sums Σ_i a_i·b_(i+j), as far as b reaches for all of them. The a_i run backwards if they are `REVERSED`.
#[inline(always)]
fn run_of_sums<V: Lanes, const REVERSED: bool>(a: &[V], b: &[V]) -> [V; RUN] {
    let (length, mut sums) = (a.len().min(b.len().saturating_sub(RUN - 1)), [V::splat(0.0); RUN]);
    let place = |i: usize| if REVERSED { a.len() - 1 - i } else { i };
    // Two terms to a turn share what they load of b.
    for i in (0..length / 2).map(|pair| 2 * pair) {
        let (first, second, b) = (a[place(i)], a[place(i + 1)], &b[i..=i + RUN]);
        for j in 0..RUN {
            sums[j] = second.mul_add(b[j + 1], first.mul_add(b[j], sums[j]));
        }
    }
    if length % 2 == 1 {
        for j in 0..RUN {
            sums[j] = a[place(length - 1)].mul_add(b[length - 1 + j], sums[j]);
        }
    }
    sums
}

/// Sets `sums` to Σ_i a_i·b_(i+j) for each j below `count`, or a few more. b ends in enough zeros.
#[inline(always)]
fn correlation<V: Lanes>(m: LaneModulus<V>, a: &[V], b: &[V], count: usize, sums: &mut Vec<V>) {
    sums.resize(count.next_multiple_of(RUN), V::splat(0.0));
    for (run, sums) in sums.as_chunks_mut::<RUN>().0.iter_mut().enumerate() {
        let [s0, s1, s2, s3] = run_of_sums::<V, false>(a, &b[(run * RUN).min(b.len())..]);
        *sums = [m.reduce(s0), m.reduce(s1), m.reduce(s2), m.reduce(s3)];
    }
}

/// Sets `sums` to the first `count` coefficients of a², or a few more, not reduced. Each product of two different
/// ones is taken once.
#[inline(always)]
fn square<V: Lanes>(a: &[V], count: usize, padded: &mut Vec<V>, sums: &mut Vec<V>) {
    sums.resize(count.next_multiple_of(RUN), V::splat(0.0));
    padded.clear();
    padded.extend_from_slice(a);
    padded.resize(a.len().max(count / 2) + 2 * RUN, V::splat(0.0));
    for (run, sums) in sums.as_chunks_mut::<RUN>().0.iter_mut().enumerate() {
        let middle = run * RUN / 2;
        let [s0, s1, s2, s3] = run_of_sums::<V, true>(&padded[..middle], &padded[middle + 1..]);
        let [a0, a1, a2, a3] = [padded[middle], padded[middle + 1], padded[middle + 2], padded[middle + 3]];
        let (s1, s2, s3) = (a0.mul_add(a1, s1), a0.mul_add(a2, s2), a0.mul_add(a3, a1.mul_add(a2, s3)));
        *sums = [a0.mul_add(a0, s0.add(s0)), s1.add(s1), a1.mul_add(a1, s2.add(s2)), s3.add(s3)];
    }
}

/// x^p mod f, from the constant term up, where q is f from its leading coefficient down.
#[inline(always)]
fn frobenius<V: Lanes>(m: LaneModulus<V>, q: &[V], primes: [u64; LANES]) -> Vec<V> {
    let (d, zero, largest) = (q.len() - 1, V::splat(0.0), primes.into_iter().max().unwrap_or(0));
    // The coefficient of x^e in 1/Q needs no later one of Q.
    let needed = |bit: u32, most: usize| most.min((largest >> bit) as usize + 1);
    // Aligned memory is slow to allocate, so all levels share these. `halves` holds the even and odd parts of each.
    let bits = largest.ilog2() + 1;
    let [mut level, mut padded, mut evens, mut odds, mut window] = [0; 5].map(|_| Vec::with_capacity(d + 3 * RUN));
    let (mut levels, mut halves) = (Vec::new(), Vec::with_capacity(q.len() * bits as usize));
    level.extend_from_slice(q);
    for bit in 0..bits {
        let [even, odd] = [0, 1].map(|first| {
            let start = halves.len();
            halves.extend(level.iter().skip(first).step_by(2).copied());
            start..halves.len()
        });
        let count = needed(bit + 1, d + 1);
        square(&halves[even.clone()], count, &mut padded, &mut evens);
        square(&halves[odd.clone()], count, &mut padded, &mut odds);
        level.truncate(1);
        for k in 1..count {
            level.push(m.reduce(evens[k].sub(odds[k - 1])));
        }
        levels.push((bit, even, odd));
    }
    // The coefficients of the level's 1/Q, from that of x^(p >> bit) down.
    window.resize(2 * RUN, zero);
    window[0] = V::splat(1.0);
    for (bit, even, odd) in levels.into_iter().rev() {
        let (count, is_set) = (needed(bit, d), V::from_words(&bit_of_each(primes, bit)));
        correlation(m, &halves[even], &window, count / 2 + 1, &mut evens);
        correlation(m, &halves[odd], &window, count / 2 + 2, &mut odds);
        window.clear();
        for s in 0..count.div_ceil(2) {
            window.extend([
                is_set.if_positive(zero.sub(odds[s]), evens[s]),
                is_set.if_positive(evens[s], zero.sub(odds[s + 1])),
            ]);
        }
        window.truncate(count);
        window.extend([zero; RUN]);
    }
    let mut power = level;
    correlation(m, q, &window, d, &mut power);
    power.truncate(d);
    power
}

/// The gcd and its degree, by the steps of [`Fields::gcd_degrees_by_division_steps`](super::Fields). Both polynomials
/// descend, and g has one coefficient less than f. A step passes over only those within the formal degrees.
#[inline(always)]
fn gcd_by_division_steps<V: Lanes>(m: LaneModulus<V>, mut f: Vec<V>, mut g: Vec<V>) -> (Vec<V>, Block) {
    let (d, zero, one) = (g.len(), V::splat(0.0), V::splat(1.0));
    let (mut delta, mut steps_left) = (one, 2 * d - 1);
    f.push(zero);
    g.extend([zero; 2]);
    while steps_left > 0 {
        let deltas = delta.store();
        let spread = deltas.0.into_iter().map(|delta| (delta as i32).unsigned_abs()).max().unwrap_or(0);
        let length = d.min((steps_left + spread as usize) / 2 + 1);
        if steps_left > 1 && deltas == one.store() && !g[0].store().0.contains(&0.0) {
            usual_two_steps(m, &mut f[..length + 2], &g[..length + 2]);
            std::mem::swap(&mut f, &mut g);
            steps_left -= 2;
            continue;
        }
        let (f_lead, g_lead, minus_g_lead) = (f[0], g[0], zero.sub(g[0]));
        let swap = g_lead.mul(g_lead).mul(delta);
        (delta, f[0]) = (one.add(swap.if_positive(zero.sub(delta), delta)), swap.if_positive(g_lead, f_lead));
        let (f, g) = (&mut f[..=length], &mut g[..=length]);
        for i in 1..length + 1 {
            let (f_next, g_next) = (f[i], g[i]);
            g[i - 1] = m.reduce(f_lead.mul_add(g_next, minus_g_lead.mul(f_next)));
            f[i] = swap.if_positive(g_next, f_next);
        }
        steps_left -= 1;
    }
    let degrees = delta.mul(V::splat(0.5)).store();
    f.truncate(degrees.0.into_iter().fold(0.0, f64::max) as usize + 1);
    (f, degrees)
}

/// Where δ = 1 and g leads with a unit in every lane, two steps are one of Euclid's. This puts the remainder into f.
#[inline(always)]
fn usual_two_steps<V: Lanes>(m: LaneModulus<V>, f: &mut [V], g: &[V]) {
    let (zero, length) = (V::splat(0.0), f.len() - 2);
    let (scale, linear) = (m.reduce(g[0].mul(g[0])), m.reduce(zero.sub(f[0].mul(g[0]))));
    let constant = m.reduce(f[0].mul(g[1]).sub(f[1].mul(g[0])));
    for i in 0..length {
        f[i] = m.reduce(scale.mul_add(f[i + 2], linear.mul_add(g[i + 2], constant.mul(g[i + 1]))));
    }
    (f[length], f[length + 1]) = (zero, zero);
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::arith::prime::is_word_prime;
    use crate::arith::random::Random;
    use crate::arith::zpoly;

    #[test]
    fn lanes_agree_with_the_general_code_at_every_level() {
        let mut random = Random::new(9);
        for degree in [16, 17, 18, 19, 33, 64, 203] {
            let last = (1.9 * 2f64.powi(53) / (degree + RUN) as f64).sqrt() as u64 - 1000;
            let primes: Vec<u64> = [3, 1000, 4090, last]
                .into_iter()
                .flat_map(|start| (start..).filter(|&p| is_word_prime(p)).take(19))
                .collect();
            let mut some = |length: usize| {
                (0..length)
                    .map(|_| Integer::from(random.below(99) as i64 - 50) * Integer::from(2) + Integer::ONE)
                    .collect::<Vec<_>>()
            };
            let mut sparse = vec![Integer::ZERO; degree + 1];
            (sparse[0], sparse[degree]) = (Integer::NEGATIVE_ONE, Integer::ONE);
            let (quadratic, rest) = (some(3), some(degree - 3));
            for f in [some(degree + 1), sparse, zpoly::mul(&zpoly::mul(&quadratic, &quadratic), &rest)] {
                let plain = |&p: &u64| {
                    let field = Word::new(p);
                    let image = Some(poly::reduce_signed(&field, &f)).filter(|image| image.len() == f.len())?;
                    let roots = poly::split_part(&field, &image);
                    (poly::gcd(&field, &roots, &poly::derivative(&field, &image)).len() == 1)
                        .then(|| roots.len() as u64 - 1)
                };
                let expected: Vec<Option<u64>> = primes.iter().map(plain).collect();
                assert!(applies(degree, &primes));
                for level in Level::available() {
                    assert_eq!(count_simple_roots(&f, &primes, level), expected, "degree {degree} at {level:?}");
                }
            }
        }
    }
}

//! The number of roots of one polynomial modulo eight primes at once, a prime to a SIMD lane.
//!
//! Each lane computes x^p mod f and deg gcd(f, x^p − x) in O(d² log p), with no branch and no
//! allocation. The gcd's degree comes from Bernstein and Yang's division steps, which need no inverse.

use super::numbers::*;
use super::ring::{Residues, Word};
use super::simd::{Block, Kernel, LANES, LaneModulus, Lanes, Level};

/// Above this degree the transforms of the general code win.
pub const MOST_DEGREE: usize = 64;
/// Lanes take the odd primes below this.
pub const PRIME_BOUND: u64 = 1 << 48;

/// For each odd prime below [`PRIME_BOUND`], the number of roots of f, whose degree is from 2 to
/// [`MOST_DEGREE`]. It is `None` where f loses degree or has a repeated factor.
pub fn count_simple_roots(f: &[Integer], primes: &[u64], level: Level) -> Vec<Option<u64>> {
    let degree = f.len() - 1;
    let short: Option<Vec<f64>> =
        f.iter().map(|c| i64::try_from(c).ok().filter(|c| c.unsigned_abs() < 1 << 50).map(|c| c as f64)).collect();
    let (mut coefficients, mut scratch) =
        (vec![Block::default(); degree + 1], vec![Block::default(); 6 * (degree + 1)]);
    let mut counts = Vec::with_capacity(primes.len());
    for group in primes.chunks(LANES) {
        let primes: [u64; LANES] = std::array::from_fn(|lane| group[lane.min(group.len() - 1)]);
        if let Some(short) = &short {
            coefficients.iter_mut().zip(short).for_each(|(block, &c)| *block = Block::splat(c));
        } else {
            let fields = primes.map(Word::new);
            coefficients
                .iter_mut()
                .zip(f)
                .for_each(|(block, c)| *block = Block(fields.map(|field| field.word(field.reduce_signed(c)) as f64)));
        }
        let largest = primes.into_iter().max().unwrap_or(0) as f64 + 2.0;
        let (f, scratch) = (&coefficients[..], &mut scratch[..]);
        // Sums of 2d products of half-size residues are exact below 2^53 without reducing each product.
        let [lead, repeated, roots] = match (largest * largest * (degree + 1) as f64) < 2f64.powi(52) {
            true => level.run(Survey::<true> { primes, f, scratch }),
            false => level.run(Survey::<false> { primes, f, scratch }),
        };
        counts.extend(
            (0..group.len())
                .map(|lane| (lead.0[lane] != 0.0 && repeated.0[lane] == 0.0).then_some(roots.0[lane] as u64)),
        );
    }
    counts
}

/// Gives the leading coefficient, deg gcd(f, f') and deg gcd(f, x^p − x).
struct Survey<'a, const SHORT: bool> {
    primes: [u64; LANES],
    f: &'a [Block],
    scratch: &'a mut [Block],
}

/// Sums of products in each lane's field. Unless the primes are `SHORT`, each step is reduced.
#[derive(Clone, Copy)]
struct Fields<V, const SHORT: bool>(LaneModulus<V>);

impl<V: Lanes, const SHORT: bool> Fields<V, SHORT> {
    #[inline(always)]
    fn accumulate(self, sum: V, a: V, b: V) -> V {
        if SHORT { a.mul_add(b, sum) } else { self.0.reduce(sum.add(self.0.mul(a, b))) }
    }

    #[inline(always)]
    fn mul(self, a: V, b: V) -> V {
        self.0.reduce(self.accumulate(V::splat(0.0), a, b))
    }

    /// deg gcd(f, g), for deg g < deg f, from their coefficients in descending order. Both are used up.
    #[inline(always)]
    fn gcd_degree(self, f: &mut [Block], g: &mut [Block]) -> Block {
        let (degree, zero, one) = (f.len() - 1, V::splat(0.0), V::splat(1.0));
        let mut delta = one;
        for left in (1..2 * degree).rev() {
            let (f0, g0) = (V::load(&f[0]), V::load(&g[0]));
            let (swap, minus_g0) = (g0.mul(g0).mul(delta), zero.sub(g0));
            delta = one.add(swap.if_positive(zero.sub(delta), delta));
            f[0] = swap.if_positive(g0, f0).store();
            // With `left` steps to go, no later coefficient can reach the front.
            for i in 1..left.min(degree + 1) {
                let (a, b) = (V::load(&f[i]), V::load(&g[i]));
                g[i - 1] = self.0.reduce(self.accumulate(self.accumulate(zero, f0, b), minus_g0, a)).store();
                f[i] = swap.if_positive(b, a).store();
            }
        }
        delta.mul(V::splat(0.5)).store()
    }
}

impl<const SHORT: bool> Kernel for Survey<'_, SHORT> {
    type Output = [Block; 3];

    #[inline(always)]
    fn run<V: Lanes>(self) -> [Block; 3] {
        let (d, zero, one) = (self.f.len() - 1, V::splat(0.0), V::splat(1.0));
        let p = Block(self.primes.map(|p| p as f64));
        let m = LaneModulus::new(V::load(&p), V::load(&Block(p.0.map(f64::recip))));
        let fields = Fields::<V, SHORT>(m);
        let (tail, rest) = self.scratch.split_at_mut(d);
        let (power, rest) = rest.split_at_mut(d);
        let (square, rest) = rest.split_at_mut(2 * d + 1);
        let (left, right) = rest[..2 * d + 2].split_at_mut(d + 1);

        // The monic lead^(d−1)·f(x/lead) has as many roots as f. It is x^d − tail.
        let lead = m.reduce(V::load(&self.f[d]));
        let mut scale = zero.sub(one);
        for i in (0..d).rev() {
            tail[i] = fields.mul(m.reduce(V::load(&self.f[i])), scale).store();
            scale = fields.mul(scale, lead);
        }

        // The leading bits, which give a power below x^d, cost nothing.
        let largest = self.primes.into_iter().max().unwrap_or(0);
        let bits = (0..64).find(|&bits| largest >> bits < d as u64).unwrap_or(0);
        power.fill(Block::default());
        for (lane, p) in self.primes.into_iter().enumerate() {
            power[(p >> bits) as usize].0[lane] = 1.0;
        }
        for bit in (0..bits).rev() {
            let odd = V::load(&Block(self.primes.map(|p| f64::from((p >> bit & 1) as u32))));
            let mut below = zero;
            for k in 0..2 * d {
                let mut sum = zero;
                for i in (k + 1).saturating_sub(d)..k.div_ceil(2) {
                    sum = fields.accumulate(sum, V::load(&power[i]), V::load(&power[k - i]));
                }
                sum = sum.add(sum);
                if k % 2 == 0 {
                    sum = fields.accumulate(sum, V::load(&power[k / 2]), V::load(&power[k / 2]));
                }
                square[k] = odd.if_positive(below, sum).store();
                below = sum;
            }
            for k in (0..d).rev() {
                let top = m.reduce(V::load(&square[k + d]));
                for (sum, c) in square[k..k + d].iter_mut().zip(&*tail).rev() {
                    *sum = fields.accumulate(V::load(sum), top, V::load(c)).store();
                }
            }
            for (c, sum) in power.iter_mut().zip(&*square) {
                *c = m.reduce(V::load(sum)).store();
            }
        }
        power[1] = m.reduce(V::load(&power[1]).sub(one)).store();

        let mut degrees = [Block::default(); 2];
        for (which, degree) in degrees.iter_mut().enumerate() {
            (left[0], right[d]) = (one.store(), zero.store());
            for i in 0..d {
                left[i + 1] = zero.sub(V::load(&tail[d - 1 - i])).store();
                right[i] = if which == 0 {
                    fields.mul(V::load(&left[i]), m.reduce(V::splat((d - i) as f64))).store()
                } else {
                    power[d - 1 - i]
                };
            }
            *degree = fields.gcd_degree(left, right);
        }
        [lead.store(), degrees[0], degrees[1]]
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::arith::poly;
    use crate::arith::prime::is_word_prime;
    use crate::arith::random::Random;

    #[test]
    fn lanes_agree_with_the_general_code_at_every_level() {
        let mut random = Random::new(8);
        let starts = [3, 1 << 23, 22_369_000, 1 << 26, 1 << 32, PRIME_BOUND - 2000];
        let primes: Vec<u64> =
            starts.into_iter().flat_map(|start| (start..).filter(|&p| is_word_prime(p)).take(21)).collect();
        for (degree, bits) in [(2, 3u32), (3, 2), (4, 49), (5, 3), (8, 51), (8, 4), (13, 200), (MOST_DEGREE, 5)] {
            let bound = Natural::ONE << bits;
            let f: Vec<Integer> = (0..=degree)
                .map(|_| Integer::from_sign_and_abs(random.below(2) == 0, random.natural_below(&bound) + Natural::ONE))
                .collect();
            let plain = |&p: &u64| {
                let field = Word::new(p);
                let image = poly::reduce_signed(&field, &f);
                let separable =
                    image.len() == f.len() && poly::gcd(&field, &image, &poly::derivative(&field, &image)).len() == 1;
                separable.then(|| poly::split_part(&field, &image).len() as u64 - 1)
            };
            let expected: Vec<Option<u64>> = primes.iter().map(plain).collect();
            for level in Level::available() {
                assert_eq!(count_simple_roots(&f, &primes, level), expected, "degree {degree} at {level:?}");
            }
        }
    }
}

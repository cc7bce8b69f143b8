//! The number of roots of one polynomial modulo eight primes at once, a prime to a SIMD lane.
//!
//! Each lane computes x^p mod f and deg gcd(f, x^p − x) in O(d² log p), with no branch on its data. The power comes
//! from Graeffe's root squaring, as in [`poly::x_power`], and the gcd's degree from Bernstein and Yang's division steps, which need no inverse.

pub mod high_degree;

use super::numbers::*;
use super::poly;
use super::ring::Word;
use super::simd::{Block, Kernel, LANES, LaneModulus, Lanes, Level};

/// Above this degree the levels outgrow the cache.
pub const MOST_DEGREE: usize = 64;
/// Lanes take the odd primes below this, so that a sum of 2d reduced products is exact.
pub const PRIME_BOUND: u64 = 1 << 44;

/// For each odd prime below [`PRIME_BOUND`], the number of roots of f, whose degree is from 2 to
/// [`MOST_DEGREE`]. It is `None` where f loses degree or has a repeated factor.
pub fn count_simple_roots(f: &[Integer], primes: &[u64], level: Level) -> Vec<Option<u64>> {
    survey(Source::One(f), f.len() - 1, primes, level)
}

/// The number of distinct roots of many polynomials of one degree, modulo one prime, within the same bounds. Each
/// run of degree + 1 blocks holds the coefficients of eight of them. It is `None` where one loses degree.
pub fn count_roots_of_each(blocks: &[Block], degree: usize, p: u64, level: Level) -> Vec<Option<u64>> {
    survey(Source::Many(blocks), degree, &vec![p; blocks.len() / (degree + 1) * LANES], level)
}

/// What the lanes hold: one polynomial over Z, or a polynomial of residues each.
#[derive(Clone, Copy)]
enum Source<'a> {
    One(&'a [Integer]),
    Many(&'a [Block]),
}

/// Whether sums of 2d products of half-size residues are exact below 2^53 without reducing each product.
/// Such a sum is about d·p²/2, so the factor 1.9 is 2 less a margin.
fn are_short(primes: &[u64], degree: usize) -> bool {
    let largest = primes.iter().copied().max().unwrap_or(0) as f64 + 2.0;
    largest * largest * (degree as f64) < 1.9 * 2f64.powi(53)
}

fn survey(f: Source, degree: usize, primes: &[u64], level: Level) -> Vec<Option<u64>> {
    if !are_short(primes, degree) {
        return level.run(Survey::<false, MOST_DEGREE> { f, degree, primes });
    }
    // A degree that the compiler knows lets it unroll the loops and keep the polynomials in registers.
    match degree {
        2 => level.run(Survey::<true, 2> { f, degree, primes }),
        3 => level.run(Survey::<true, 3> { f, degree, primes }),
        4 => level.run(Survey::<true, 4> { f, degree, primes }),
        5 => level.run(Survey::<true, 5> { f, degree, primes }),
        6 => level.run(Survey::<true, 6> { f, degree, primes }),
        7 => level.run(Survey::<true, 7> { f, degree, primes }),
        8 => level.run(Survey::<true, 8> { f, degree, primes }),
        9 => level.run(Survey::<true, 9> { f, degree, primes }),
        10 => level.run(Survey::<true, 10> { f, degree, primes }),
        _ => level.run(Survey::<true, MOST_DEGREE> { f, degree, primes }),
    }
}

/// For the degree D, or for any degree if D is [`MOST_DEGREE`].
struct Survey<'a, const SHORT: bool, const D: usize> {
    f: Source<'a>,
    degree: usize,
    primes: &'a [u64],
}

/// Sums of products in each lane's field. Unless the primes are `SHORT`, each product is reduced.
#[derive(Clone, Copy)]
struct Fields<V, const SHORT: bool>(LaneModulus<V>);

impl<V: Lanes, const SHORT: bool> Fields<V, SHORT> {
    #[inline(always)]
    fn accumulate(self, sum: V, a: V, b: V) -> V {
        if SHORT { a.mul_add(b, sum) } else { sum.add(self.0.mul(a, b)) }
    }

    #[inline(always)]
    fn mul(self, a: V, b: V) -> V {
        self.0.reduce(self.accumulate(V::splat(0.0), a, b))
    }

    /// Graeffe's step from Q = 1 + q[0]·x + … + q[d − 1]·x^d to V, where V(x²) = Q(x)·Q(−x).
    #[inline(always)]
    fn square_roots<const D: usize>(self, d: usize, q: &[V; D], v: &mut [V; D]) {
        let zero = V::splat(0.0);
        for k in 1..d + 1 {
            let mut half = if 2 * k <= d { q[2 * k - 1] } else { zero };
            for i in 1..d {
                if i < k && 2 * k - i <= d {
                    half = self.accumulate(half, Self::signed(i, q[i - 1]), q[2 * k - i - 1]);
                }
            }
            v[k - 1] = self.0.reduce(self.accumulate(half.add(half), Self::signed(k, q[k - 1]), q[k - 1]));
        }
    }

    /// (−1)^i·a.
    #[inline(always)]
    fn signed(i: usize, a: V) -> V {
        if i.is_multiple_of(2) { a } else { V::splat(-0.0).sub(a) }
    }

    /// From the coefficients of 1/V from x^e down, those of 1/Q = Q(−x)/V(x²) from x^2e down, or from x^(2e + 1) where
    /// `odd` is positive.
    #[inline(always)]
    fn double_window<const D: usize>(self, d: usize, q: &[V; D], odd: V, window: &[V; D], next: &mut [V; D]) {
        let mut above = V::splat(0.0);
        for s in 0..d + 1 {
            // The coefficient of x^(2e + 1 − s).
            let mut sum = if s % 2 == 1 { window[s / 2] } else { V::splat(0.0) };
            for i in 1..d + 1 {
                if (s + i) % 2 == 1 {
                    sum = self.accumulate(sum, Self::signed(i, q[i - 1]), window[(s + i) / 2]);
                }
            }
            if s > 0 {
                next[s - 1] = self.0.reduce(odd.if_positive(above, sum));
            }
            above = sum;
        }
    }

    /// deg gcd(x^d + q[0]·x^(d−1) + …, g) for two g of lower degree, by Bernstein and Yang's division steps.
    ///
    /// This is Euclid's algorithm, one leading coefficient at a time. Polynomials are held with descending
    /// coefficients, f as one of formal degree m with a leading coefficient that is not 0, and g as one of
    /// formal degree n. They start at m = d and n = d − 1, and only δ = m − n is kept. A step cancels the
    /// two leading coefficients, and the result replaces g; if g led with a unit and n < m, the old g
    /// replaces f. So the gcd stays the same up to a unit, and m + n falls by 1. After 2d − 1 steps
    /// m + n = 0: either n < 0, so that g is 0 and f is the gcd, or f is a unit. Its degree is m = δ/2.
    ///
    /// Coefficients stay below p/2 + 1 in size, so the sum of a step's two products is exact, and |δ| ≤ 2d.
    /// `g` is used up, and `f` is room for all of f but its leading coefficient.
    /// The two runs are interleaved, since each step of one has to wait for the last.
    #[inline(always)]
    fn gcd_degrees_by_division_steps<const D: usize>(
        self,
        d: usize,
        q: &[V; D],
        g: &mut [[V; D]; 2],
        f: &mut [[V; D]; 2],
    ) -> [Block; 2] {
        let (zero, one) = (V::splat(0.0), V::splat(1.0));
        let (mut deltas, mut f_leads) = ([one; 2], [one; 2]);
        for i in 0..d {
            (f[0][i], f[1][i]) = (q[i], q[i]);
        }
        for steps_left in (1..2 * d).rev() {
            for run in 0..2 {
                let (f, g, delta) = (&mut f[run], &mut g[run], deltas[run]);
                let (f_lead, g_lead) = (f_leads[run], g[0]);
                // Positive in the lanes where δ > 0 and g leads with a unit.
                let swap = g_lead.mul(g_lead).mul(delta);
                deltas[run] = one.add(swap.if_positive(zero.sub(delta), delta));
                f_leads[run] = swap.if_positive(g_lead, f_lead);
                let minus_g_lead = zero.sub(g_lead);
                for i in 0..d {
                    // A later coefficient cannot reach the front in the steps that are left.
                    if i + 1 < steps_left {
                        let (f_next, g_next) = (f[i], if i + 1 < d { g[i + 1] } else { zero });
                        let cancelled = self.accumulate(self.accumulate(zero, f_lead, g_next), minus_g_lead, f_next);
                        g[i] = self.0.reduce(cancelled);
                        f[i] = swap.if_positive(g_next, f_next);
                    }
                }
            }
        }
        [deltas[0].mul(V::splat(0.5)).store(), deltas[1].mul(V::splat(0.5)).store()]
    }
}

/// The coefficients of f in all lanes, if each is short enough to be reduced there.
fn short_coefficients(f: &[Integer]) -> Option<Vec<Block>> {
    let short = |c: &Integer| i64::try_from(c).ok().filter(|c| c.unsigned_abs() < 1 << 50);
    f.iter().map(|c| Some(Block([short(c)? as f64; LANES]))).collect()
}

/// The coefficients of f in each lane, to within a multiple of its prime.
fn images(f: &[Integer], primes: [u64; LANES]) -> Vec<Block> {
    let residues = primes.map(Word::new).map(|field| (field, poly::reduce_signed(&field, f)));
    let lane = |(field, image): &(Word, Vec<u64>), i: usize| image.get(i).map_or(0.0, |&c| field.lane(c));
    (0..f.len()).map(|i| Block(residues.each_ref().map(|residue| lane(residue, i)))).collect()
}

impl<const SHORT: bool, const D: usize> Kernel for Survey<'_, SHORT, D> {
    type Output = Vec<Option<u64>>;

    #[inline(always)]
    fn run<V: Lanes>(self) -> Vec<Option<u64>> {
        let (d, zero, one) = (if D < MOST_DEGREE { D } else { self.degree }, V::splat(0.0), V::splat(1.0));
        let fixed: Option<Vec<Block>> = match self.f {
            Source::One(f) => short_coefficients(f),
            Source::Many(_) => None,
        };
        let mut levels = vec![[zero; D]; PRIME_BOUND.ilog2() as usize];
        let (mut first, mut second, mut counts) =
            ([[zero; D]; 2], [[zero; D]; 2], Vec::with_capacity(self.primes.len()));
        for (index, group) in self.primes.chunks(LANES).enumerate() {
            let mut primes = [group[0]; LANES];
            primes[..group.len()].copy_from_slice(group);
            let (p, mut reciprocals) = (V::from_words(&primes), Block::default());
            for (reciprocal, p) in reciprocals.0.iter_mut().zip(p.store().0) {
                *reciprocal = p.recip();
            }
            let m = LaneModulus::new(p, V::load(&reciprocals));
            let fields = Fields::<V, SHORT>(m);
            let f = match (self.f, &fixed) {
                (_, Some(fixed)) => &fixed[..],
                (Source::One(f), None) => &images(f, primes)[..],
                (Source::Many(blocks), None) => &blocks[index * (d + 1)..],
            };

            // The monic lead^(d−1)·f(x/lead) has as many roots as f. Its reverse is the first level.
            let (lead, mut scale) = (m.reduce(V::load(&f[d])), one);
            for i in 0..d {
                levels[0][i] = fields.mul(m.reduce(V::load(&f[d - 1 - i])), scale);
                scale = fields.mul(scale, lead);
            }
            let top = primes.into_iter().max().unwrap_or(0).ilog2();
            for bit in 0..top as usize {
                let (done, rest) = levels.split_at_mut(bit + 1);
                fields.square_roots(d, &done[bit], &mut rest[0]);
            }
            let mut window = [zero; D];
            window[0] = one;
            for bit in (0..=top).rev() {
                let odd = V::from_words(&bit_of_each(primes, bit));
                fields.double_window(d, &levels[bit as usize], odd, &window, &mut second[0]);
                window[..d].copy_from_slice(&second[0][..d]);
            }
            // The derivative, and x^p − x. The coefficient of x^k in x^p mod f is that of x^(p − k) in R/Q,
            // where R is Q up to x^(d − 1 − k).
            let q = &levels[0];
            for i in 0..d {
                let (k, c) = (d - 1 - i, if i == 0 { one } else { q[i - 1] });
                let mut power = if k == 1 { window[k].sub(one) } else { window[k] };
                for j in 0..d {
                    if j < i {
                        power = fields.accumulate(power, q[j], window[k + j + 1]);
                    }
                }
                (first[0][i], first[1][i]) = (fields.mul(c, m.reduce(V::splat((d - i) as f64))), m.reduce(power));
            }
            let ([repeated, roots], lead) =
                (fields.gcd_degrees_by_division_steps(d, q, &mut first, &mut second), lead.store());
            for lane in 0..group.len() {
                let is_wanted = repeated.0[lane] == 0.0 || matches!(self.f, Source::Many(_));
                counts.push((lead.0[lane] != 0.0 && is_wanted).then_some(roots.0[lane] as u64));
            }
        }
        counts
    }
}

/// One bit of each word, as 0 or 1.
#[inline(always)]
fn bit_of_each(mut words: [u64; LANES], bit: u32) -> [u64; LANES] {
    for word in &mut words {
        *word = *word >> bit & 1;
    }
    words
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::arith::prime::is_word_prime;
    use crate::arith::random::Random;

    #[test]
    fn lanes_agree_with_the_general_code_at_every_level() {
        let mut random = Random::new(8);
        let starts = [3, 1 << 23, 16_351_000, 41_366_000, 46_248_000, 92_502_000, 1 << 26, 1 << 32, PRIME_BOUND - 2000];
        let primes: Vec<u64> =
            starts.into_iter().flat_map(|start| (start..).filter(|&p| is_word_prime(p)).take(21)).collect();
        for (degree, bits) in [
            (2, 3u32),
            (3, 2),
            (4, 49),
            (5, 3),
            (8, 51),
            (8, 4),
            (6, 2),
            (7, 9),
            (9, 9),
            (10, 9),
            (11, 2),
            (13, 200),
            (MOST_DEGREE, 5),
        ] {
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
                let found: Vec<_> = primes.chunks(21).flat_map(|run| count_simple_roots(&f, run, level)).collect();
                assert_eq!(found, expected, "degree {degree} at {level:?}");
            }
        }
    }
}

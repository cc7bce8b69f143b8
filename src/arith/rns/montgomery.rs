//! Montgomery's reduction in a residue number system (Kawamura, Koike, Sano and Shimbo, Eurocrypt 2000).
//!
//! An integer is held by its residues modulo two sets of primes, whose products are A and B. To reduce X modulo m:
//!
//! 1. Modulo each a_i find the digit y_i = −X/(m·A/a_i). Then A divides X + m·Σ y_i·A/a_i.
//! 2. Modulo each b_j find the quotient r = X/A + m·Σ y_i/a_i, which is X/A mod m. It is kept as z_j = r/(B/b_j).
//! 3. Since r is much shorter than B, r = Σ z_j·B/b_j − q·B with q the integer nearest to Σ z_j/b_j. That gives r mod a_i.
//!
//! Steps 2 and 3 are products with fixed matrices, of k² terms for k primes to a set. A digit is below 0.65·a_i in size, so
//! |r| ≤ k·m whenever |X| ≤ 0.35·k·m·A. A residue u is held as an integer of that size that is u·A mod m.

use crate::arith::lane_primes::{MOST_BLOCKS, PRIME_BITS, field, primes};
use crate::arith::numbers::*;
use crate::arith::ring::{Residues, Ring, Word};
use crate::arith::simd::lazy_sum::LazySum;
use crate::arith::simd::{Block, FusedLevel, Kernel, LANES, LaneModulus, Lanes, ROUNDER};
use crate::work;
use std::ops::Range;

/// A product of a digit and a weight is below 2^92.4, so that a [`LazySum`] holds this many.
const RUN: usize = 40;
/// So many numbers are reduced together, while a row of a matrix sits in the cache.
const BATCH: usize = 32;

/// The first primes are the a_i, and the last ones the b_j. A block may hold some of both, or primes of neither.
pub struct Montgomery {
    modulus: Natural,
    a: Range<usize>,
    b: Range<usize>,
    /// What gives the digits y_i, and the term X/A of the z_j. Each is 0 in the other lanes.
    to_digit: Vec<Block>,
    to_quotient: Vec<Block>,
    /// For each block of the b_j, the weight of each y_i.
    outward: Vec<Block>,
    /// For each block of the a_i, the weight of each z_j and of q.
    homeward: Vec<Block>,
    /// 1/(B/b_j) modulo b_j, and 1 modulo any other prime: the factor that a residue carries in that lane.
    lane_factors: Vec<u64>,
    level: FusedLevel,
}

fn blocks_of(lanes: &Range<usize>) -> Range<usize> {
    lanes.start / LANES..lanes.end.div_ceil(LANES)
}

fn product_of(lanes: &Range<usize>) -> Natural {
    lanes.clone().map(|lane| Natural::from(field(lane).size())).product()
}

/// In a field, the product of the primes of `lanes` without each in turn, and then of them all.
fn cofactors(ring: &Word, lanes: &Range<usize>) -> Vec<u64> {
    let factors: Vec<u64> = lanes.clone().map(|lane| ring.small(field(lane).size())).collect();
    let mut products = vec![ring.one()];
    factors.iter().enumerate().for_each(|(i, factor)| products.push(ring.mul(&products[i], factor)));
    let mut later = ring.one();
    for (product, factor) in products.iter_mut().zip(&factors).rev() {
        (*product, later) = (ring.mul(product, &later), ring.mul(&later, factor));
    }
    products
}

impl Montgomery {
    /// For sums of up to `terms` products of two residues, which arrive multiplied by `excess` in each lane.
    /// It is `None` if the modulus is too long, or shares a factor with an a_i.
    pub fn new(modulus: &Natural, terms: usize, excess: u64, level: FusedLevel) -> Option<Self> {
        let bits = modulus.significant_bits();
        let most_primes = bits / PRIME_BITS + 3;
        // A > 3·terms·k·m and B > 4·k·m, with a bit to spare for primes below 2^PRIME_BITS.
        let count = |margin: u64| (bits + (margin * most_primes).significant_bits() + 1).div_ceil(PRIME_BITS) as usize;
        let (in_a, in_b) = (count(3 * terms as u64), count(4));
        let blocks = Some((in_a + in_b).div_ceil(LANES)).filter(|&blocks| blocks <= MOST_BLOCKS)?;
        let (a, b) = (0..in_a, blocks * LANES - in_b..blocks * LANES);
        let zeros = |length: usize| vec![Block::default(); length];
        let (mut to_digit, mut to_quotient, mut lane_factors) = (zeros(blocks), zeros(blocks), Vec::new());
        let (mut outward, mut homeward) = (zeros(blocks_of(&b).len() * in_a), zeros(blocks_of(&a).len() * (in_b + 1)));
        for lane in 0..blocks * LANES {
            let (ring, block, place) = (field(lane), lane / LANES, lane % LANES);
            let (without_a, without_b) = (cofactors(&ring, &a), cofactors(&ring, &b));
            let (m, excess, mut factor) = (ring.reduce(modulus), ring.small(excess), ring.one());
            if a.contains(&lane) {
                let divisor = Some(ring.mul(&ring.mul(&m, &excess), &without_a[lane])).filter(|&unit| unit != 0)?;
                to_digit[block].0[place] = -ring.lane(ring.inverse(&divisor));
                for (j, (weight, cofactor)) in homeward[block * (in_b + 1)..].iter_mut().zip(without_b).enumerate() {
                    weight.0[place] = ring.lane(if j < in_b { cofactor } else { ring.neg(&cofactor) });
                }
            } else if b.contains(&lane) {
                let (over_a, own) = (ring.inverse(&without_a[in_a]), without_b[lane - b.start]);
                factor = ring.inverse(&own);
                // A product carries the lane's factor twice.
                to_quotient[block].0[place] = ring.lane(ring.mul(&ring.mul(&over_a, &own), &ring.inverse(&excess)));
                let scale = ring.mul(&ring.mul(&m, &over_a), &factor);
                for (weight, cofactor) in outward[(block - b.start / LANES) * in_a..][..in_a].iter_mut().zip(without_a)
                {
                    weight.0[place] = ring.lane(ring.mul(&scale, &cofactor));
                }
            }
            lane_factors.push(factor);
        }
        Some(Self { modulus: modulus.clone(), a, b, to_digit, to_quotient, outward, homeward, lane_factors, level })
    }

    /// The blocks in a number.
    pub fn blocks(&self) -> usize {
        self.to_digit.len()
    }

    /// The blocks of each residue in turn.
    pub fn encode(&self, residues: &[Natural]) -> Vec<Block> {
        let radix = product_of(&self.a) % &self.modulus;
        let held: Vec<Natural> = residues.iter().map(|u| u * &radix % &self.modulus).collect();
        let mut numbers = vec![Block::default(); residues.len() * self.blocks()];
        for (lane, factor) in self.lane_factors.iter().enumerate() {
            let ring = field(lane);
            for (number, image) in numbers.chunks_exact_mut(self.blocks()).zip(ring.reduce_all(held.iter())) {
                number[lane / LANES].0[lane % LANES] = ring.lane(ring.mul(&image, factor));
            }
        }
        numbers
    }

    /// The least non-negative residues that such blocks hold.
    pub fn decode(&self, numbers: &[Block]) -> Vec<Natural> {
        let (m, whole) = (&self.modulus, product_of(&self.b));
        let over_a = (product_of(&self.a) % m).mod_inverse(m).expect("no a_i divides the modulus");
        let weight = |n: Natural| Integer::from(n * &over_a % m);
        let weights: Vec<Integer> = self.b.clone().map(|j| weight(&whole / Natural::from(field(j).size()))).collect();
        let (whole, m) = (weight(whole), Integer::from(m));
        let residue = |number: &[Block]| {
            let (mut sum, mut quotient) = (Integer::ZERO, 0.0);
            for (j, weight) in self.b.clone().zip(&weights) {
                let digit = number[j / LANES].0[j % LANES];
                sum.add_mul_assign(weight, Integer::from(digit as i64));
                quotient += digit / field(j).size() as f64;
            }
            (sum - &whole * Integer::from(quotient.round() as i64)).mod_op(&m).unsigned_abs()
        };
        numbers.chunks_exact(self.blocks()).map(residue).collect()
    }

    /// Fills `numbers` with the reductions of the sums from place `first` on. Each block has a row of sums, which are at
    /// most 9 times their primes in size.
    pub fn reduce(&self, rows: &[Block], first: usize, numbers: &mut [Block], heavy: bool) {
        let share = if heavy { 4 * BATCH * self.blocks() } else { numbers.len() };
        work::map(heavy, numbers.chunks_mut(share).enumerate(), |(i, numbers)| {
            self.level.run(Reduction { system: self, rows, first: first + i * share / self.blocks(), numbers });
        });
    }
}

struct Reduction<'a> {
    system: &'a Montgomery,
    rows: &'a [Block],
    first: usize,
    numbers: &'a mut [Block],
}

#[inline(always)]
fn plus<V: Lanes>(sums: [LazySum<V>; 2], digits: [f64; 2], weight: &Block) -> [LazySum<V>; 2] {
    let weight = V::load(weight);
    [sums[0].plus(V::splat(digits[0]), weight), sums[1].plus(V::splat(digits[1]), weight)]
}

/// start + Σ digit·weight, for two numbers at once, since each term of a sum waits for the last.
#[inline(always)]
fn weigh<V: Lanes>(m: LaneModulus<V>, mut totals: [V; 2], digits: [&[f64]; 2], weights: &[Block]) -> [V; 2] {
    for ((weights, left), right) in weights.chunks(RUN).zip(digits[0].chunks(RUN)).zip(digits[1].chunks(RUN)) {
        let mut sums = [LazySum::new(totals[0]), LazySum::new(totals[1])];
        // Two terms to a turn spare the copies between registers.
        let (twos, last) = weights.as_chunks::<2>();
        for (([first, second], left), right) in twos.iter().zip(left.as_chunks::<2>().0).zip(right.as_chunks::<2>().0) {
            sums = plus(plus(sums, [left[0], right[0]], first), [left[1], right[1]], second);
        }
        if let [weight] = last {
            sums = plus(sums, [left[weights.len() - 1], right[weights.len() - 1]], weight);
        }
        totals = [sums[0].total(m), sums[1].total(m)];
    }
    totals
}

impl Kernel for Reduction<'_> {
    type Output = ();
    #[inline(always)]
    fn run<V: Lanes>(self) {
        let Montgomery { a, b, to_digit, to_quotient, outward, homeward, .. } = self.system;
        let (blocks, zero) = (to_digit.len(), V::splat(0.0));
        let length = self.rows.len() / blocks;
        // A number's digits lie in their own lanes, and q follows the last z_j.
        let (width, most) = ((blocks + 1) * LANES, BATCH.min(self.numbers.len() / blocks));
        let mut digits = vec![0.0; 2 * most * width];
        let (y, z) = digits.split_at_mut(most * width);
        for (batch, numbers) in self.numbers.chunks_mut(BATCH * blocks).enumerate() {
            let count = numbers.len() / blocks;
            let row = |block: usize| &self.rows[block * length + self.first + batch * BATCH..][..count];
            let pairs = || (0..count).step_by(2).map(|i| [i, (i + 1).min(count - 1)]);
            for block in blocks_of(a) {
                let (m, scale) = (primes(block).modulus::<V>(), V::load(&to_digit[block]));
                for (y, sum) in y.chunks_exact_mut(width).zip(row(block)) {
                    y[block * LANES..][..LANES].copy_from_slice(&m.mul(V::load(sum), scale).store().0);
                }
            }
            for (block, weights) in blocks_of(b).zip(outward.chunks_exact(a.len())) {
                let (m, scale, row) = (primes(block).modulus::<V>(), V::load(&to_quotient[block]), row(block));
                for [i, j] in pairs() {
                    let starts = [m.mul(V::load(&row[i]), scale), m.mul(V::load(&row[j]), scale)];
                    let totals = weigh(m, starts, [&y[i * width..], &y[j * width..]], weights);
                    (numbers[i * blocks + block], numbers[j * blocks + block]) = (totals[0].store(), totals[1].store());
                }
            }
            for (z, number) in z.chunks_exact_mut(width).zip(numbers.chunks_exact(blocks)) {
                let mut shares = zero;
                for block in blocks_of(b) {
                    z[block * LANES..][..LANES].copy_from_slice(&number[block].0);
                    shares = V::load(&number[block]).mul_add(primes(block).modulus::<V>().reciprocal, shares);
                }
                let s = shares.store().0;
                z[b.end] = (((s[0] + s[4]) + (s[1] + s[5])) + ((s[2] + s[6]) + (s[3] + s[7])) + ROUNDER) - ROUNDER;
            }
            for (block, weights) in blocks_of(a).zip(homeward.chunks_exact(b.len() + 1)) {
                let (m, is_shared) = (primes(block).modulus::<V>(), blocks_of(b).contains(&block));
                for [i, j] in pairs() {
                    let (left, right) = (i * blocks + block, j * blocks + block);
                    let starts =
                        if is_shared { [V::load(&numbers[left]), V::load(&numbers[right])] } else { [zero; 2] };
                    let totals = weigh(m, starts, [&z[i * width + b.start..], &z[j * width + b.start..]], weights);
                    (numbers[left], numbers[right]) = (totals[0].store(), totals[1].store());
                }
            }
        }
    }
}

//! Yun's algorithm modulo eight primes at once, by schoolbook arithmetic in O(d²).
//!
//! All lanes take the same steps. They give up if a leading coefficient is zero modulo some of the primes and not all.

use super::squarefree::Image;
use crate::arith::lane_primes::Primes;
use crate::arith::numbers::*;
use crate::arith::radix::{PIECE_BITS, pieces};
use crate::arith::ring::Residues;
use crate::arith::simd::lazy_sum::{self, LazySum};
use crate::arith::simd::{Block, FusedLevel, Kernel, LANES, LaneModulus, Lanes};
use crate::work;

/// Past this degree the half-gcd is faster, a prime at a time.
pub const MOST_DEGREE: usize = 3000;
/// A product of two residues is at most 2^92, so each of two sums holds half this many.
const RUN: usize = 96;

/// The coefficients of a polynomial over Z, each as its sign and the pieces of its size.
pub struct Cut(Vec<(f64, Vec<[f64; LANES]>)>);

impl Cut {
    pub fn new(f: &[Integer]) -> Self {
        let cut =
            |c: &Integer| (if *c < 0 { -1.0 } else { 1.0 }, pieces(c.unsigned_abs_ref().as_limbs_asc()).collect());
        Self(f.iter().map(cut).collect())
    }

    /// For each prime, the monic parts with their multiplicities.
    pub fn parts(&self, primes: &Primes, level: FusedLevel) -> Option<[Image; LANES]> {
        let parts = level.run(Yun { f: self, primes })?;
        let in_lane = |part: &[Block], lane: usize| part.iter().map(|c| primes.element(c, lane)).collect();
        Some(std::array::from_fn(|lane| parts.iter().map(|(part, e)| (in_lane(part, lane), *e)).collect()))
    }
}

struct Yun<'a> {
    f: &'a Cut,
    primes: &'a Primes,
}

impl Kernel for Yun<'_> {
    type Output = Option<Vec<(Vec<Block>, u64)>>;
    #[inline(always)]
    fn run<V: Lanes>(self) -> Self::Output {
        let fields = Fields::<V> { m: self.primes.modulus(), primes: self.primes };
        let mut rest = fields.reduce(self.f).filter(|f| f.len() == self.f.0.len())?;
        let (mut excess, mut parts) = (fields.derivative(&rest), Vec::new());
        // The first gcd, of f and f′, is no part.
        for multiplicity in 0.. {
            let common = fields.gcd(rest.clone(), fields.trimmed(excess.clone())?)?;
            (rest, excess) = (fields.quotient(&rest, &common), fields.quotient(&excess, &common));
            if multiplicity > 0 && common.len() > 1 {
                parts.push((common, multiplicity));
            }
            if rest.len() == 1 {
                break;
            }
            // Both have one coefficient less than the rest.
            for (c, slope) in excess.iter_mut().zip(fields.derivative(&rest)) {
                *c = fields.m.reduce(V::load(c).sub(V::load(&slope))).store();
            }
        }
        Some(parts)
    }
}

/// Polynomials ascend, and their coefficients are at most p/2 + 1 in size. Within a gcd that holds only for the leading
/// one of a divisor, and the others are below 2.2p.
struct Fields<'a, V> {
    m: LaneModulus<V>,
    primes: &'a Primes,
}

impl<V: Lanes> Fields<'_, V> {
    #[inline(always)]
    fn mul(&self, a: V, b: V) -> V {
        self.m.reduce(self.m.mul(a, b))
    }

    #[inline(always)]
    fn trimmed(&self, mut f: Vec<Block>) -> Option<Vec<Block>> {
        while let Some(lead) = f.last_mut() {
            *lead = self.m.reduce(V::load(lead)).store();
            if *lead != Block::default() {
                return (!lead.0.contains(&0.0)).then_some(f);
            }
            f.pop();
        }
        Some(f)
    }

    #[inline(always)]
    fn reduce(&self, f: &Cut) -> Option<Vec<Block>> {
        let (mut powers, mut image) = (vec![V::splat(1.0).store()], Vec::with_capacity(f.0.len()));
        for (sign, pieces) in &f.0 {
            while powers.len() < pieces.len() * LANES {
                powers
                    .push(self.mul(V::load(&powers[powers.len() - 1]), V::splat((1u64 << PIECE_BITS) as f64)).store());
            }
            let mut sum = V::splat(0.0);
            for (pieces, powers) in pieces.as_flattened().chunks(RUN).zip(powers.chunks(RUN)) {
                let [even, odd] = lazy_sum::interleaved::<V>(pieces, powers);
                sum = self.m.reduce(sum.add(even.total(self.m)).add(odd.total(self.m)));
            }
            image.push(sum.mul(V::splat(*sign)).store());
        }
        self.trimmed(image)
    }

    #[inline(always)]
    fn derivative(&self, f: &[Block]) -> Vec<Block> {
        let mut slope = f[1..].to_vec();
        for (i, c) in slope.iter_mut().enumerate() {
            *c = self.mul(V::load(c), V::splat((i + 1) as f64)).store();
        }
        slope
    }

    /// a/b, for a monic b that divides it. Only the top of a is read.
    #[inline(always)]
    fn quotient(&self, a: &[Block], b: &[Block]) -> Vec<Block> {
        let (lower, zero) = (&b[..b.len() - 1], V::splat(0.0));
        let mut quotient = a[lower.len()..].to_vec();
        for i in (0..quotient.len()).rev() {
            let mut value = V::load(&quotient[i]);
            for (known, lower) in quotient[i + 1..].chunks(RUN).zip(lower.rchunks(RUN)) {
                let (mut sum, mut other) = (LazySum::new(zero), LazySum::new(zero));
                for (q, b) in known.iter().zip(lower.iter().rev()) {
                    (sum, other) = (other, sum.plus(V::load(q), V::load(b)));
                }
                value = self.m.reduce(value.sub(sum.total(self.m)).sub(other.total(self.m)));
            }
            quotient[i] = value.store();
        }
        quotient
    }

    /// The monic gcd, for deg a > deg b. Remainders are kept only up to a scalar.
    #[inline(always)]
    fn gcd(&self, mut a: Vec<Block>, mut b: Vec<Block>) -> Option<Vec<Block>> {
        while let Some(lead) = b.last() {
            work::checkpoint();
            while a.len() >= b.len() {
                self.cancel(&mut a, &b, V::load(lead));
            }
            (a, b) = (b, self.trimmed(a)?);
        }
        let (lead, fields) = (a[a.len() - 1], &self.primes.fields);
        let inverse = |lane: usize| fields[lane].lane(fields[lane].inverse(&self.primes.element(&lead, lane)));
        let inverse = V::load(&Block(std::array::from_fn(inverse)));
        for c in &mut a {
            *c = self.mul(V::load(c), inverse).store();
        }
        Some(a)
    }

    /// Takes the top two coefficients from a, or the top one if b is as long, by a ← b1²·a + (constant + linear·x)·x^k·b.
    #[inline(always)]
    fn cancel(&self, a: &mut Vec<Block>, b: &[Block], b1: V) {
        let (zero, degree) = (V::splat(0.0), b.len() - 1);
        if a.len() == b.len() {
            a.push(Block::default());
        }
        let length = a.len() - 2;
        let (a1, a0, b0) =
            (V::load(&a[length + 1]), V::load(&a[length]), if degree > 0 { V::load(&b[degree - 1]) } else { zero });
        let (scale, linear) = (self.mul(b1, b1), zero.sub(self.mul(a1, b1)));
        let constant = self.m.reduce(self.m.mul(a1, self.m.reduce(b0)).sub(self.m.mul(a0, b1)));
        a.truncate(length);
        let (untouched, overlap) = a.split_at_mut(length - degree);
        for c in untouched {
            *c = self.mul(V::load(c), scale).store();
        }
        let mut below = zero;
        for (c, b) in overlap.iter_mut().zip(b) {
            let (b, sum) = (V::load(b), LazySum::new(zero).plus(V::load(c), scale));
            *c = sum.plus(b, constant).plus(std::mem::replace(&mut below, b), linear).rough_total(self.m).store();
        }
    }
}

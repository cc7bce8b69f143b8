//! x^e mod f by Graeffe's root squaring (Bostan and Mori), in O(M(d) log e).
//!
//! With Q the reverse of f, x^e mod f follows from the d coefficients of 1/Q that end at x^e. Since
//! 1/Q(x) = Q(−x)/V(x²), those follow from the d coefficients of 1/V that end at x^(e/2). A bit of e
//! takes eight transforms of length d, where a square and a remainder take the worth of ten.
//! Over a long modulus the way into and out of a transform costs more than that, and [`rns`] takes over.

use super::divide::reciprocal;
use super::mul::{Cyclic, coefficient, mul_range};
use super::{Poly, lift, reduce, trimmed};
use crate::arith::ntt::{Products, Spectrum};
use crate::arith::numbers::*;
use crate::arith::ring::{Residues, Ring};
use crate::arith::rns;
use crate::arith::simd::FusedLevel;
use crate::work;

/// Past about this many bits in all the levels, only some are kept and the others are computed twice.
const KEPT_BITS: u64 = 1 << 30;

/// Up to about this many words in f, allocating the levels costs more than they save.
const SHORT_WORDS: u64 = 12;

/// From this degree on, a level takes long enough to be reported.
const REPORTED_DEGREE: usize = 2000;

/// Above this many bytes in a level, its two halves go to two threads.
const PARALLEL_BYTES: usize = 4000;

/// A [residue number system](rns) is faster from so many words in the modulus, and in f,
const SYSTEM_WORDS: u64 = 5;
const SYSTEM_AREA: u64 = 36;
/// and it repays its tables from so many bits in the exponent.
const SYSTEM_STEPS: u64 = 48;

/// x^exponent mod a monic f of positive degree.
pub fn x_power<R: Residues>(ring: &R, f: &[R::Elem], exponent: &Natural) -> Poly<R> {
    let words = ring.modulus().limb_count();
    let suits_system =
        words >= SYSTEM_WORDS && words * f.len() as u64 >= SYSTEM_AREA && exponent.significant_bits() >= SYSTEM_STEPS;
    let level = FusedLevel::best().filter(|_| suits_system);
    level
        .and_then(|level| in_residue_system(ring, f, exponent, level))
        .unwrap_or_else(|| x_power_over_any_ring(ring, f, exponent))
}

/// The same, for a ring that is no Z/m.
pub fn x_power_over_any_ring<R: Ring>(ring: &R, f: &[R::Elem], exponent: &Natural) -> Poly<R> {
    // Exponents are about as long as the ring's elements.
    let bits = exponent.significant_bits();
    if (f.len() as u64 - 1) * bits.div_ceil(64) <= SHORT_WORDS {
        return by_squaring(ring, f, exponent);
    }
    let stride = if f.len() as u64 * bits * bits.max(64) <= KEPT_BITS { 1 } else { bits.isqrt() };
    power_with_stride(ring, f, exponent, stride)
}

pub(super) fn in_residue_system<R: Residues>(
    ring: &R,
    f: &[R::Elem],
    exponent: &Natural,
    level: FusedLevel,
) -> Option<Poly<R>> {
    let reciprocal = lift(ring, &reciprocal(ring, f, f.len() - 1));
    Some(reduce(ring, &rns::x_power(&ring.modulus(), &lift(ring, f), &reciprocal, exponent, level)?))
}

/// Squares and reduces in place, in O(d² log e).
fn by_squaring<R: Ring>(ring: &R, f: &[R::Elem], exponent: &Natural) -> Poly<R> {
    let (degree, one) = (f.len() - 1, ring.one());
    // Row i holds the coefficient of x^i in x^d, …, x^(2d − 1) mod f.
    let mut rows = vec![ring.zero(); degree * degree];
    for k in 0..degree {
        let top = if k == 0 { ring.neg(&one) } else { ring.neg(&rows[(degree - 1) * degree + k - 1]) };
        for i in 0..degree {
            let taken = ring.mul(&top, &f[i]);
            rows[i * degree + k] =
                if i > 0 && k > 0 { ring.add(&taken, &rows[(i - 1) * degree + k - 1]) } else { taken };
        }
    }
    let (mut power, mut square) = (vec![ring.zero(); degree], vec![ring.zero(); 2 * degree]);
    power[0] = one;
    for bit in (0..exponent.significant_bits()).rev() {
        let shift = usize::from(exponent.get_bit(bit));
        for (k, c) in square.iter_mut().enumerate() {
            *c = k.checked_sub(shift).map_or_else(|| ring.zero(), |k| coefficient(ring, &power, &power, k));
        }
        let (low, high) = square.split_at(degree);
        for ((c, low), row) in power.iter_mut().zip(low).zip(rows.chunks_exact(degree)) {
            *c = ring.add(low, &ring.dot(high.iter().zip(row)));
        }
    }
    trimmed(ring, power)
}

/// Keeps every `stride`-th level on the way down.
pub(super) fn power_with_stride<R: Ring>(ring: &R, f: &[R::Elem], exponent: &Natural, stride: u64) -> Poly<R> {
    let (degree, reversed) = (f.len() - 1, f.iter().rev().cloned().collect::<Poly<R>>());
    let cyclic = Cyclic::new(ring, f.len()).filter(|_| degree >= R::SCHOOLBOOK);
    let x = cyclic.as_ref().map(|cyclic| cyclic.forward_x());
    let halving = Halving { ring, degree, transforms: cyclic.zip(x) };
    let levels = exponent.significant_bits().saturating_sub(degree.ilog2().into());
    let (mut kept, mut q) = (Vec::new(), reversed.clone());
    let report = |done: u64| {
        if degree >= REPORTED_DEGREE {
            work::report(|| format!("finding roots mod p in degree {degree}: step {done} of {}", 2 * levels));
        }
    };
    for level in 0..levels {
        report(level);
        let below = halving.down(&q);
        kept.extend((level % stride == 0).then_some((level, q)));
        q = below;
    }
    let length = usize::try_from(&(exponent >> levels)).unwrap_or(0) + 1;
    q.reverse();
    let mut window = vec![ring.zero(); degree - length];
    window.extend(reciprocal(ring, &q, length).into_iter().rev());
    while let Some((first, q)) = kept.pop() {
        let mut run = vec![q];
        (first + 1..levels.min(first + stride)).for_each(|_| run.push(halving.down(&run[run.len() - 1])));
        for (i, q) in run.iter().enumerate().rev() {
            report(2 * levels - first - i as u64);
            window = halving.up(q, &window, exponent.get_bit(first + i as u64));
        }
    }
    let mut power = mul_range(ring, &window, &reversed, 0..degree);
    power.reverse();
    trimmed(ring, power)
}

/// The two steps between Q(x) = even(x²) + x·odd(x²) and V = even² − x·odd². Both have d + 1 coefficients.
struct Halving<'a, R: Ring> {
    ring: &'a R,
    degree: usize,
    /// With the spectrum of x.
    transforms: Option<(Cyclic<'a, R>, Spectrum)>,
}

impl<R: Ring> Halving<'_, R> {
    fn halves(q: &[R::Elem]) -> [Poly<R>; 2] {
        let (pairs, last) = q.as_chunks::<2>();
        [pairs.iter().map(|[c, _]| c).chain(last).cloned().collect(), pairs.iter().map(|[_, c]| c.clone()).collect()]
    }

    fn is_heavy(&self) -> bool {
        self.degree * size_of::<R::Elem>() > PARALLEL_BYTES
    }

    /// V.
    fn down(&self, q: &[R::Elem]) -> Poly<R> {
        work::checkpoint();
        let (ring, [even, odd]) = (self.ring, Self::halves(q));
        if let Some((cyclic, x)) = &self.transforms {
            let (even, odd) = work::join(self.is_heavy(), || cyclic.forward(&even), || cyclic.forward(&odd));
            return cyclic.backward(Products::Norm([&even, &odd, x]), 0..q.len());
        }
        let square = |half: &[R::Elem], length| mul_range(ring, half, half, 0..length);
        let (mut norm, less) = work::join(self.is_heavy(), || square(&even, q.len()), || square(&odd, self.degree));
        norm[1..].iter_mut().zip(&less).for_each(|(c, less)| *c = ring.sub(c, less));
        norm
    }

    /// From the coefficients of 1/V that end at x^e, those of 1/Q that end at x^(2e + bit).
    fn up(&self, q: &[R::Elem], window: &[R::Elem], bit: bool) -> Poly<R> {
        work::checkpoint();
        let (ring, [even, odd]) = (self.ring, Self::halves(q));
        let first = self.degree - 1 + usize::from(bit);
        let (evens, odds) = (first.div_ceil(2)..self.degree, first / 2..(first + self.degree) / 2);
        let spectrum = self.transforms.as_ref().map(|(cyclic, _)| (cyclic, cyclic.forward(window)));
        // What wraps around lands below the range.
        let middle = |half: &[R::Elem], range| match &spectrum {
            Some((cyclic, window)) => cyclic.backward(Products::One([window, &cyclic.forward(half)]), range),
            None => mul_range(ring, window, half, range),
        };
        let (evens, mut odds) = work::join(self.is_heavy(), || middle(&even, evens), || middle(&odd, odds));
        odds.iter_mut().for_each(|c| *c = ring.neg(c));
        let (leading, following) = if first.is_multiple_of(2) { (evens, odds) } else { (odds, evens) };
        let mut woven = vec![ring.zero(); self.degree];
        woven.iter_mut().step_by(2).zip(leading).for_each(|(place, c)| *place = c);
        woven.iter_mut().skip(1).step_by(2).zip(following).for_each(|(place, c)| *place = c);
        woven
    }
}

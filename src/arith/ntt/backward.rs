//! From products of spectra to the digits of a convolution.

use super::tables::{FEW_PRIMES, prime};
use super::{Products, Reader, Spectrum, butterflies};
use crate::arith::simd::{Block, Kernel, LANES, LaneModulus, Lanes, ROUNDER};
use smallvec::{SmallVec, smallvec};
use std::ops::Range;

/// Multiplies and transforms back, modulo one prime.
pub struct Backward<'a> {
    pub index: usize,
    pub factors: Factors<'a>,
    pub row: &'a mut [Block],
}

pub enum Factors<'a> {
    Spectra(Products<'a>),
    /// The row itself times another, or else its square.
    RowTimes(Option<&'a [Block]>),
}

#[inline(always)]
fn product<V: Lanes>(m: LaneModulus<V>, a: &Block, b: &Block) -> V {
    m.mul(V::load(a), m.reduce(V::load(b)))
}

impl<'a> Kernel for Backward<'a> {
    type Output = ();
    #[inline(always)]
    fn run<V: Lanes>(self) {
        let (prime, length) = (prime(self.index), self.row.len());
        let m = LaneModulus::<V>::splat(prime.value);
        let row = |spectrum: &'a Spectrum| &spectrum.0[self.index * length..][..length];
        match self.factors {
            Factors::RowTimes(other) => {
                for (i, out) in self.row.iter_mut().enumerate() {
                    *out = product(m, out, other.map_or(out, |other| &other[i])).store();
                }
            }
            Factors::Spectra(Products::One([a, b])) => {
                for ((out, a), b) in self.row.iter_mut().zip(row(a)).zip(row(b)) {
                    *out = product(m, a, b).store();
                }
            }
            Factors::Spectra(Products::Sum([a, b, c, d])) => {
                for ((((out, a), b), c), d) in self.row.iter_mut().zip(row(a)).zip(row(b)).zip(row(c)).zip(row(d)) {
                    *out = product(m, a, b).add(product(m, c, d)).store();
                }
            }
            Factors::Spectra(Products::Norm([a, b, x])) => {
                for (((out, a), b), x) in self.row.iter_mut().zip(row(a)).zip(row(b)).zip(row(x)) {
                    let b = m.reduce(V::load(b));
                    *out = product(m, a, a).sub(m.mul(m.mul(V::load(x), b), b)).store();
                }
            }
        }
        butterflies::backward(m, self.row, prime);
    }
}

/// Scales the rows into digits, finds q as the integer nearest to Σ y_i/p_i, and hands them on.
pub struct Read<'a, R> {
    pub rows: &'a [Block],
    pub primes: usize,
    pub range: Range<usize>,
    pub reader: &'a mut R,
}

impl<R: Reader> Kernel for Read<'_, R> {
    type Output = ();
    #[inline(always)]
    fn run<V: Lanes>(self) {
        let length = self.rows.len() / self.primes;
        let (size, mut constants): (_, SmallVec<[_; FEW_PRIMES]>) = (length * LANES, smallvec![[0.0; 3]; self.primes]);
        let constants = &mut constants[..];
        for (i, constant) in constants.iter_mut().enumerate() {
            let p = prime(i).value as f64;
            *constant = [p, p.recip(), prime(i).scale(self.primes, size)];
        }
        let mut digits: SmallVec<[Block; FEW_PRIMES + 1]> = smallvec![Block::default(); self.primes + 1];
        let (digits, mut next) = (&mut digits[..], self.range.start);
        while next < self.range.end {
            let place = if next == 0 { 0 } else { size - next };
            let (block, end) = (place / LANES, place % LANES + 1);
            let mut quotient = V::splat(0.0);
            for (i, (digit, &[p, reciprocal, scale])) in digits.iter_mut().zip(&*constants).enumerate() {
                let m = LaneModulus::new(V::splat(p), V::splat(reciprocal));
                // Adding p makes a digit positive.
                let y = m.mul(V::load(&self.rows[i * length + block]), V::splat(scale)).add(m.p);
                (*digit, quotient) = (y.add(V::splat(ROUNDER)).store(), y.mul_add(m.reciprocal, quotient));
            }
            digits[self.primes] = quotient.add(V::splat(ROUNDER)).store();
            self.reader.read::<V>(digits, end.saturating_sub(self.range.end - next)..end);
            next += end;
        }
    }
}

//! Multiplication: schoolbook in O(mn), then transforms or the ring's own method in O(n log n).

use super::{Poly, trimmed};
use crate::arith::integer::fold_balanced;
use crate::arith::ntt::{Products, Spectrum, Transform};
use crate::arith::ring::{LongProducts, Packing, Ring};
use crate::work;
use std::ops::Range;

pub fn mul<R: Ring>(ring: &R, a: &[R::Elem], b: &[R::Elem]) -> Poly<R> {
    trimmed(ring, mul_range(ring, a, b, 0..(a.len() + b.len()).saturating_sub(1)))
}

pub fn product<R: Ring>(ring: &R, factors: Vec<Poly<R>>) -> Poly<R> {
    fold_balanced(factors, |a, b| mul(ring, &a, &b)).unwrap_or_else(|| vec![ring.one()])
}

/// The coefficients of a·b in `range`, untrimmed.
pub(super) fn mul_range<R: Ring>(ring: &R, a: &[R::Elem], b: &[R::Elem], range: Range<usize>) -> Poly<R> {
    let (a, b) = (&a[..a.len().min(range.end)], &b[..b.len().min(range.end)]);
    if a.len().min(b.len()) < R::SCHOOLBOOK {
        return schoolbook(ring, a, b, range);
    }
    work::checkpoint();
    // Coefficients that wrap around may land below the range without harm.
    let length = (a.len() + b.len() - 1).saturating_sub(range.start).max(range.end);
    match ring.long_products() {
        LongProducts::Transformed(packing) => {
            let cyclic = Cyclic { ring, packing, transform: packing.transform(length) };
            let left = cyclic.forward(a);
            let right = (!std::ptr::eq(a, b)).then(|| cyclic.forward(b));
            cyclic.backward(Products::One([&left, right.as_ref().unwrap_or(&left)]), range)
        }
        LongProducts::Direct(multiplier) => multiplier.product(a, b, range),
    }
}

pub(super) fn schoolbook<R: Ring>(ring: &R, a: &[R::Elem], b: &[R::Elem], range: Range<usize>) -> Poly<R> {
    range.map(|k| coefficient(ring, a, b, k)).collect()
}

/// The coefficient of x^k in a·b.
#[inline]
pub(super) fn coefficient<R: Ring>(ring: &R, a: &[R::Elem], b: &[R::Elem], k: usize) -> R::Elem {
    let (first, end) = ((k + 1).saturating_sub(b.len()), a.len().min(k + 1));
    if first >= end {
        return ring.zero();
    }
    ring.dot(a[first..end].iter().zip(b[k + 1 - end..k + 1 - first].iter().rev()))
}

/// Products modulo x^n − 1, with the transforms in the caller's hands.
pub(super) struct Cyclic<'a, R: Ring> {
    ring: &'a R,
    packing: &'a dyn Packing<R::Elem>,
    transform: Transform,
}

impl<'a, R: Ring> Cyclic<'a, R> {
    /// With n at least `length`, if the ring has transforms.
    pub fn new(ring: &'a R, length: usize) -> Option<Self> {
        let LongProducts::Transformed(packing) = ring.long_products() else { return None };
        Some(Self { ring, packing, transform: packing.transform(length) })
    }

    pub fn forward(&self, f: &[R::Elem]) -> Spectrum {
        let size = self.transform.size();
        if f.len() <= size {
            return self.packing.pack(&self.transform, f);
        }
        let mut wrapped = f[..size].to_vec();
        for turn in f[size..].chunks(size) {
            wrapped.iter_mut().zip(turn).for_each(|(sum, c)| *sum = self.ring.add(sum, c));
        }
        self.packing.pack(&self.transform, &wrapped)
    }

    /// The spectrum of x as a sequence of integers, whatever form the ring gives its elements.
    pub fn forward_x(&self) -> Spectrum {
        self.transform.forward_x()
    }

    pub fn backward(&self, products: Products<'_>, range: Range<usize>) -> Poly<R> {
        self.packing.unpack(&self.transform, products, range)
    }
}

//! The ring F_p[x, y]/(g) of the functions on a reduced curve that is monic in y.

use super::{Plane, mul, resultant, subtract_multiple, trimmed};
use crate::arith::poly::{self, Poly};
use crate::arith::ring::{LongProducts, Multiplier, Residues, Ring};
use crate::work;
use std::ops::Range;

/// Its elements have a lower degree in y than the curve. It has zero divisors if the curve is reducible.
pub struct Functions<'a, R: Residues> {
    pub field: &'a R,
    pub curve: Plane<R>,
}

impl<R: Residues> Functions<'_, R> {
    /// The class of any polynomial.
    pub fn element(&self, mut f: Plane<R>) -> Plane<R> {
        let lower = &self.curve[..self.curve.len() - 1];
        while f.len() > lower.len()
            && let Some(top) = f.pop()
        {
            let shift = f.len() - lower.len();
            subtract_multiple(self.field, &mut f, lower, &top, shift);
        }
        trimmed(f)
    }

    /// The norm to F_p[x] of a non-zero element, up to its sign.
    pub fn norm(&self, a: &[Poly<R>]) -> Poly<R> {
        resultant(self.field, &self.curve, a)
    }

    /// The norm of a non-zero polynomial in w, up to its sign, as a curve in x and w.
    pub fn norm_of_polynomial(&self, f: &[Plane<R>]) -> Plane<R> {
        let width = f.iter().map(|c| super::degree_in_x(c)).max().unwrap_or(0);
        // Kronecker's substitution w = x^stride, with a stride above the degree in x of the norm.
        let stride = self.curve.len() * (width + super::degree_in_x(&self.curve)) + 1;
        let packed = f.iter().enumerate().fold(self.zero(), |sum, (k, c)| {
            let power = [vec![self.field.zero(); k * stride], vec![self.field.one()]].concat();
            self.add(&sum, &super::scale(self.field, c, &power))
        });
        self.norm(&packed).chunks(stride).map(|row| poly::trimmed(self.field, row.to_vec())).collect()
    }

    /// above/below as an element over a polynomial in x, in lowest terms. `below` is no zero divisor.
    pub fn rationalised(&self, above: &Plane<R>, below: &Plane<R>) -> (Plane<R>, Poly<R>) {
        // By Cayley and Hamilton, below·(c_1 + c_2·below + …) = −c_0 for its characteristic polynomial Σ c_k·w^k.
        let characteristic = self.norm_of_polynomial(&[self.neg(below), self.one()]);
        let higher: Vec<Plane<R>> = characteristic[1..].iter().map(|c| trimmed(vec![c.clone()])).collect();
        let mut rows = self.neg(&self.mul(above, &poly::evaluate(self, &higher, below)));
        rows.push(characteristic[0].clone());
        let mut rows = super::normalised(self.field, &super::split_content(self.field, &rows).1);
        let denominator = rows.pop().unwrap_or_default();
        (rows, denominator)
    }
}

impl<R: Residues> Ring for Functions<'_, R> {
    type Elem = Plane<R>;
    /// No transform is at hand, so every product is a schoolbook one.
    const SCHOOLBOOK: usize = 1 << 28;

    fn zero(&self) -> Plane<R> {
        Vec::new()
    }

    fn one(&self) -> Plane<R> {
        self.small(1)
    }

    fn small(&self, n: u64) -> Plane<R> {
        trimmed(vec![poly::trimmed(self.field, vec![self.field.small(n)])])
    }

    fn add(&self, a: &Plane<R>, b: &Plane<R>) -> Plane<R> {
        self.sub(a, &self.neg(b))
    }

    fn sub(&self, a: &Plane<R>, b: &Plane<R>) -> Plane<R> {
        let mut difference = a.clone();
        difference.resize(a.len().max(b.len()), Vec::new());
        difference.iter_mut().zip(b).for_each(|(row, other)| *row = poly::sub(self.field, row, other));
        trimmed(difference)
    }

    fn mul(&self, a: &Plane<R>, b: &Plane<R>) -> Plane<R> {
        work::checkpoint();
        if a.is_empty() || b.is_empty() { Vec::new() } else { self.element(mul(self.field, a, b)) }
    }

    fn long_products(&self) -> LongProducts<'_, Plane<R>> {
        LongProducts::Direct(self)
    }
}

impl<R: Residues> Multiplier<Plane<R>> for Functions<'_, R> {
    fn product(&self, a: &[Plane<R>], b: &[Plane<R>], range: Range<usize>) -> Vec<Plane<R>> {
        range
            .map(|k| self.dot(a.iter().enumerate().filter_map(|(i, c)| Some((c, b.get(k.checked_sub(i)?)?)))))
            .collect()
    }
}

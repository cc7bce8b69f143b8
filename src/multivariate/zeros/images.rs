//! Polynomials in several variables modulo a prime of one word: their values, and their gradients.

use crate::algebra::sparse::{Monomial, Sparse};
use crate::arith::poly;
use crate::arith::ring::{Residues, Ring, Word};

/// The terms of a polynomial over a word field.
pub type Image = Vec<(Monomial, u64)>;

pub fn image(field: &Word, g: &Sparse) -> Image {
    g.terms().iter().map(|(m, c)| (m.clone(), field.reduce_signed(c))).filter(|(_, c)| *c != 0).collect()
}

pub fn evaluate(field: &Word, g: &[(Monomial, u64)], point: &[u64]) -> u64 {
    let term = |(m, c): &(Monomial, u64)| {
        m.iter().zip(point).filter(|(e, _)| **e > 0).fold(*c, |value, (&e, x)| field.mul(&value, &field.power(*x, e)))
    };
    g.iter().map(term).fold(0, |sum, value| field.add(&sum, &value))
}

/// g as a polynomial in one coordinate, at the others of a point. That coordinate must be 1, or past the point's end.
pub fn restricted(field: &Word, g: &[(Monomial, u64)], along: usize, point: &[u64]) -> Vec<u64> {
    let mut dense = vec![0; g.iter().map(|(m, _)| m[along] as usize + 1).max().unwrap_or(0)];
    for term in g {
        let sum = &mut dense[term.0[along] as usize];
        *sum = field.add(sum, &evaluate(field, std::slice::from_ref(term), point));
    }
    poly::trimmed(field, dense)
}

/// A polynomial and its partial derivatives.
pub struct Jet {
    pub value: Image,
    pub gradient: Vec<Image>,
}

impl Jet {
    pub fn new(field: &Word, g: &Sparse, variables: usize) -> Self {
        Self { value: image(field, g), gradient: (0..variables).map(|i| image(field, &g.derivative(i))).collect() }
    }

    pub fn gradient_at(&self, field: &Word, point: &[u64]) -> Vec<u64> {
        self.gradient.iter().map(|h| evaluate(field, h, point)).collect()
    }
}

pub fn are_independent(field: &Word, mut rows: Vec<Vec<u64>>) -> bool {
    while let Some(row) = rows.pop() {
        let Some(pivot) = row.iter().position(|c| *c != 0) else { return false };
        for other in &mut rows {
            let weight = field.neg(&other[pivot]);
            other.iter_mut().zip(&row).for_each(|(c, d)| *c = field.dot([(&*c, &row[pivot]), (d, &weight)]));
        }
    }
    true
}

//! Polynomials in y over Z[x], densely.

use crate::algebra::sparse::{Sparse, monomial, monomial_product};
use crate::arith::integer::{balanced_digits, content};
use crate::arith::numbers::*;
use crate::arith::zpoly::{self, ZPoly};
use crate::work;

/// The coefficient of each power of y, ascending, with no zero at the top.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Rows(pub Vec<ZPoly>);

/// The polynomial with these terms, each c·x^i·y^j given as ([i, j], c).
pub fn from_terms(terms: impl IntoIterator<Item = ([u32; 2], Integer)>) -> Sparse {
    terms.into_iter().map(|([i, j], c)| (monomial_product(&monomial(0, i), &monomial(1, j)), c)).collect()
}

/// The terms of f, each c·x^i·y^j given as ([i, j], c).
pub fn terms(f: &Sparse) -> impl Iterator<Item = ([u32; 2], &Integer)> + Clone {
    f.terms().iter().map(|(m, c)| ([m[0], m[1]], c))
}

impl Rows {
    pub fn new(f: &Sparse) -> Self {
        let mut rows = vec![ZPoly::new(); if f.is_zero() { 0 } else { f.degree_in(1) as usize + 1 }];
        for ([i, j], c) in terms(f) {
            let row = &mut rows[j as usize];
            row.resize(row.len().max(i as usize + 1), Integer::ZERO);
            row[i as usize] = c.clone();
        }
        Self(rows)
    }

    pub fn sparse(&self) -> Sparse {
        let rows = (0..).zip(&self.0);
        from_terms(
            rows.flat_map(|(j, row)| (0..).zip(row).filter(|(_, c)| **c != 0).map(move |(i, c)| ([i, j], c.clone()))),
        )
    }

    /// The degree in y of a non-zero polynomial.
    pub fn degree(&self) -> usize {
        self.0.len() - 1
    }

    pub fn lead(&self) -> &[Integer] {
        &self.0[self.degree()]
    }

    pub fn degree_in_x(&self) -> usize {
        self.0.iter().map(Vec::len).max().unwrap_or(0).saturating_sub(1)
    }

    pub fn total_degree(&self) -> usize {
        let rows = self.0.iter().enumerate().filter(|(_, row)| !row.is_empty());
        rows.map(|(j, row)| j + row.len() - 1).max().unwrap_or(0)
    }

    /// The primitive gcd of the rows of a non-zero polynomial, and the primitive quotient.
    pub fn split_content(&self) -> (ZPoly, Self) {
        let in_x = common_factor(&self.0);
        let in_z = Integer::from(content(self.0.iter().flatten()));
        let divisor = zpoly::scale(&in_x, &in_z);
        let rows = self.0.iter().map(|row| zpoly::divide(row, &divisor).expect("the content divides each row"));
        (in_x, Self(rows.collect()))
    }

    /// The polynomial in y at x = `point`.
    pub fn at(&self, point: &Natural) -> ZPoly {
        zpoly::trimmed(self.0.iter().map(|row| value(row, point)).collect())
    }

    /// The primitive part of the polynomial with short coefficients whose value at x = `point` is the
    /// multiple of `image` with the leading coefficient `lead(point)`.
    pub fn from_image(image: &[Integer], lead: &[Integer], point: &Natural) -> Option<Self> {
        let (scale, left) = value(lead, point).div_mod(image.last()?);
        (left == 0 && scale != 0)
            .then(|| Self(image.iter().map(|c| balanced_digits(c * &scale, point)).collect()).split_content().1)
    }
}

/// The primitive gcd of polynomials that are not all zero.
pub fn common_factor(polynomials: &[ZPoly]) -> ZPoly {
    let mut nonzero: Vec<&ZPoly> = polynomials.iter().filter(|f| !f.is_empty()).collect();
    nonzero.sort_by_key(|f| f.len());
    nonzero[1..].iter().fold(zpoly::primitive(nonzero[0].clone()), |common, f| zpoly::gcd(&common, f).common)
}

/// Horner's rule, with one power for each run of zeros.
fn value(f: &[Integer], point: &Natural) -> Integer {
    work::checkpoint();
    let (mut sum, mut reached) = (Integer::ZERO, f.len());
    for (i, c) in f.iter().enumerate().rev().filter(|(i, c)| *i == 0 || **c != 0) {
        (sum, reached) = (sum * Integer::from(point.pow((reached - i) as u64)) + c, i);
    }
    sum
}

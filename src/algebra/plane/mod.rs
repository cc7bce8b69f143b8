//! Dense polynomials in two variables over a prime field, as elements of F_p[x][y].

mod functions;
mod gcd;
mod squarefree;
#[cfg(test)]
pub mod tests;

pub use functions::Functions;
pub use gcd::{gcd, resultant};
pub use squarefree::{radical, squarefree_parts};

use super::bivariate;
use super::sparse::Sparse;
use crate::arith::numbers::*;
use crate::arith::poly::{self, Poly};
use crate::arith::ring::{Residues, Ring};
use crate::error::{Error, Result};
use crate::{limits, work};

/// Evaluates `$body` with `$field` bound to F_p. Two representations are enough for work on so few coefficients.
macro_rules! with_field {
    ($p:expr, |$field:ident| $body:expr) => {
        match $p.word() {
            Some(word) => {
                let $field = &$crate::arith::ring::Word::new(word);
                $body
            }
            None => {
                let $field = &$crate::arith::ring::Big::new($p.value().clone());
                $body
            }
        }
    };
}
pub(crate) use with_field;

/// The coefficient of each power of y, a polynomial in x, with no zero at the top.
pub type Plane<R> = Vec<Poly<R>>;

pub fn trimmed<E>(mut f: Vec<Vec<E>>) -> Vec<Vec<E>> {
    while f.last().is_some_and(Vec::is_empty) {
        f.pop();
    }
    f
}

/// The image of a polynomial in the variables 0 and 1, which are x and y.
pub fn reduce<R: Residues>(field: &R, f: &Sparse) -> Result<Plane<R>> {
    let terms = f.terms().iter().map(|(m, c)| (m[0] as usize, m[1] as usize, field.reduce_signed(c)));
    let terms: Vec<_> = terms.filter(|(.., c)| !field.is_zero(c)).collect();
    let (width, height) = terms.iter().fold((0, 0), |(w, h), (i, j, _)| (w.max(i + 1), h.max(j + 1)));
    if width as u64 * height as u64 > limits::PLANE_COEFFICIENTS {
        return Err(Error::limit(format!(
            "a curve of degrees {} and {} has more than {} coefficients mod p; lower its degree",
            width - 1,
            height - 1,
            limits::PLANE_COEFFICIENTS
        )));
    }
    let mut rows = vec![Vec::new(); height];
    // The terms ascend in x, so each one extends its row.
    for (i, j, c) in terms {
        rows[j].resize(i, field.zero());
        rows[j].push(c);
    }
    Ok(rows)
}

/// The polynomial over Z whose coefficients are the least non-negative representatives.
pub fn lift<R: Residues>(field: &R, f: &[Poly<R>]) -> Sparse {
    let term = |i, j, c| ([i, j], Integer::from(field.lift(c)));
    bivariate::from_terms((0..).zip(f).flat_map(|(j, row)| (0..).zip(row).map(move |(i, c)| term(i, j, c))))
}

pub fn is_constant<E>(f: &[Vec<E>]) -> bool {
    f.len() <= 1 && degree_in_x(f) == 0
}

pub fn degree_in_x<E>(f: &[Vec<E>]) -> usize {
    f.iter().map(Vec::len).max().unwrap_or(0).saturating_sub(1)
}

/// f(y, x).
pub fn transposed<R: Ring>(ring: &R, f: &[Poly<R>]) -> Plane<R> {
    let column = |i| poly::trimmed(ring, f.iter().map(|row| row.get(i).cloned().unwrap_or(ring.zero())).collect());
    trimmed((0..=degree_in_x(f)).map(column).collect())
}

/// x^m·f(1/x, y), where m is the degree in x.
pub fn reversed_in_x<R: Ring>(ring: &R, f: &[Poly<R>]) -> Plane<R> {
    let length = degree_in_x(f) + 1;
    let reversed = |row: &Poly<R>| {
        let padding = std::iter::repeat_n(ring.zero(), length - row.len());
        poly::trimmed(ring, padding.chain(row.iter().rev().cloned()).collect())
    };
    f.iter().map(reversed).collect()
}

/// f(a + x, y).
pub fn shifted_in_x<R: Ring>(ring: &R, f: &[Poly<R>], a: &R::Elem) -> Plane<R> {
    f.iter().map(|row| ring.taylor(row, a, row.len())).collect()
}

/// f(x, b + y).
pub fn shifted_in_y<R: Ring>(ring: &R, f: &[Poly<R>], b: &R::Elem) -> Plane<R> {
    transposed(ring, &shifted_in_x(ring, &transposed(ring, f), b))
}

/// f(a, y), a polynomial in y.
pub fn fibre<R: Ring>(ring: &R, f: &[Poly<R>], a: &R::Elem) -> Poly<R> {
    poly::trimmed(ring, f.iter().map(|row| poly::evaluate(ring, row, a)).collect())
}

pub fn derivative_in_x<R: Ring>(ring: &R, f: &[Poly<R>]) -> Plane<R> {
    trimmed(f.iter().map(|row| poly::derivative(ring, row)).collect())
}

pub fn derivative_in_y<R: Ring>(ring: &R, f: &[Poly<R>]) -> Plane<R> {
    trimmed((0..).zip(f).skip(1).map(|(j, row)| poly::scale(ring, row, &ring.small(j))).collect())
}

/// The product of two non-zero polynomials.
fn mul<R: Residues>(field: &R, a: &[Poly<R>], b: &[Poly<R>]) -> Plane<R> {
    let mut product = vec![Vec::new(); a.len() + b.len() - 1];
    for (i, row) in a.iter().enumerate() {
        for (sum, other) in product[i..].iter_mut().zip(b) {
            *sum = poly::add(field, sum, &poly::mul(field, row, other));
        }
    }
    product
}

/// f times a polynomial in x.
pub fn scale<R: Ring>(ring: &R, f: &[Poly<R>], factor: &[R::Elem]) -> Plane<R> {
    trimmed(f.iter().map(|row| poly::mul(ring, row, factor)).collect())
}

/// f over a polynomial in x that divides it.
pub fn unscale<R: Residues>(field: &R, f: &[Poly<R>], divisor: &[R::Elem]) -> Plane<R> {
    f.iter().map(|row| poly::div_rem(field, row, divisor).0).collect()
}

/// f ← f − factor·y^shift·g, where f has room for every row of that product.
pub fn subtract_multiple<R: Ring>(ring: &R, f: &mut [Poly<R>], g: &[Poly<R>], factor: &[R::Elem], shift: usize) {
    for (row, other) in f[shift..].iter_mut().zip(g).filter(|(_, other)| !other.is_empty() && !factor.is_empty()) {
        *row = poly::sub(ring, row, &poly::mul(ring, other, factor));
    }
}

/// f/g, for a non-zero g that divides f.
pub fn quotient<R: Residues>(field: &R, f: &[Poly<R>], g: &[Poly<R>]) -> Plane<R> {
    let (degree, mut rest) = (g.len() - 1, f.to_vec());
    let mut quotient = vec![Vec::new(); f.len().saturating_sub(degree)];
    for j in (0..quotient.len()).rev() {
        work::checkpoint();
        quotient[j] = poly::div_rem(field, &rest[j + degree], &g[degree]).0;
        subtract_multiple(field, &mut rest, &g[..degree], &quotient[j], j);
    }
    quotient
}

/// The monic gcd of the coefficients of a non-zero f, whose roots are its vertical lines, and f over that.
pub fn split_content<R: Residues>(field: &R, f: &[Poly<R>]) -> (Poly<R>, Plane<R>) {
    let mut content = Vec::new();
    for row in f.iter().rev() {
        content = poly::gcd(field, &content, row);
        if content.len() == 1 {
            return (content, f.to_vec());
        }
    }
    let primitive = unscale(field, f, &content);
    (content, primitive)
}

/// The multiple of f whose leading coefficient in y is monic.
pub fn normalised<R: Residues>(field: &R, f: &[Poly<R>]) -> Plane<R> {
    f.last().and_then(|row| row.last()).map_or(Vec::new(), |lead| scale(field, f, &[field.inverse(lead)]))
}

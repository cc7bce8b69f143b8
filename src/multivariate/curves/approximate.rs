//! Elements of Z_p and of Z_p[x, y] that are known to some number of digits.
//!
//! Nothing is ever concluded from a digit that is not known. Where one is needed, the whole computation
//! stops with [`Stop::Imprecise`] and starts again with more.

use crate::algebra::plane::{self, Plane};
use crate::algebra::sparse::Sparse;
use crate::arith::numbers::*;
use crate::arith::poly;
use crate::arith::prime::Prime;
use crate::arith::ring::{Big, Residues, Ring};
use crate::error::{Error, Result};
use crate::work;
use std::borrow::Borrow;

/// Why an attempt at one precision gave no value.
#[derive(Debug)]
pub enum Stop {
    Imprecise,
    Failed(Error),
}

impl From<Error> for Stop {
    fn from(error: Error) -> Self {
        Self::Failed(error)
    }
}

/// value + O(p^digits).
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Number {
    pub value: Natural,
    pub digits: u64,
}

impl Number {
    pub const ZERO: Self = Self::exact(Natural::ZERO);

    pub const fn exact(value: Natural) -> Self {
        Self { value, digits: u64::MAX }
    }

    pub fn first_digit(&self, p: &Prime) -> Result<Natural, Stop> {
        if self.digits == 0 { Err(Stop::Imprecise) } else { Ok(&self.value % p.value()) }
    }

    /// The number without its first digit, over p.
    pub fn later_digits(&self, p: &Prime) -> Self {
        if *self == Self::ZERO { Self::ZERO } else { Self { value: &self.value / p.value(), digits: self.digits - 1 } }
    }
}

/// A polynomial in x and y, up to multiples of p^digits.
#[derive(Clone, Debug)]
pub struct Polynomial {
    rows: Plane<Big>,
    digits: u64,
    ring: Big,
}

impl Polynomial {
    pub fn new(f: &Sparse, digits: u64, p: &Prime) -> Result<Self> {
        let ring = Big::new(p.power(digits));
        Ok(Self { rows: plane::reduce(&ring, f)?, digits, ring })
    }

    pub fn digits(&self) -> u64 {
        self.digits
    }

    /// The number of coefficients that it holds.
    pub fn size(&self) -> usize {
        self.rows.iter().map(Vec::len).sum()
    }

    fn with_rows(&self, rows: impl IntoIterator<Item = Vec<Natural>>) -> Self {
        let rows = plane::trimmed(rows.into_iter().map(|row| poly::trimmed(&self.ring, row)).collect());
        Self { rows, digits: self.digits, ring: self.ring.clone() }
    }

    /// The polynomial with at most so many digits.
    fn rounded(&self, digits: u64, p: &Prime) -> Self {
        let digits = digits.min(self.digits);
        let coarser = Self { rows: Vec::new(), digits, ring: Big::new(p.power(digits)) };
        coarser.with_rows(self.rows.iter().map(|row| poly::reduce(&coarser.ring, row)))
    }

    /// The polynomial mod p, with coefficients in [0, p).
    pub fn reduction(&self, p: &Prime) -> Sparse {
        self.rounded(1, p).lift()
    }

    /// The polynomial with the digits that are known.
    pub fn lift(&self) -> Sparse {
        plane::lift(&self.ring, &self.rows)
    }

    /// The value at a point, in a ring of no more digits than are known.
    pub fn value(&self, ring: &Big, point: &[Natural; 2]) -> Natural {
        value_of_rows(ring, self.rows.iter(), point)
    }

    /// The two partial derivatives.
    pub fn gradient(&self) -> [Self; 2] {
        [plane::derivative_in_x(&self.ring, &self.rows), plane::derivative_in_y(&self.ring, &self.rows)]
            .map(|rows| self.with_rows(rows))
    }

    /// f(y, x).
    pub fn transposed(&self) -> Self {
        self.with_rows(plane::transposed(&self.ring, &self.rows))
    }

    /// f(a + x, b + y).
    pub fn translated(&self, [a, b]: &[Number; 2], p: &Prime) -> Self {
        let mut f = self.rounded(a.digits.min(b.digits), p);
        let [a, b] = [a, b].map(|c| &c.value % p.power(f.digits));
        if a != 0u32 {
            f = f.with_rows(plane::shifted_in_x(&f.ring, &f.rows, &a));
        }
        if b != 0u32 {
            f = f.with_rows(plane::shifted_in_y(&f.ring, &f.rows, &b));
        }
        f
    }

    /// f(x, φ(x) + y), by Horner's rule on the rows.
    pub fn sheared(&self, graph: &[Natural]) -> Self {
        let mut rows = self.rows.clone();
        for done in (1..rows.len()).filter(|_| !graph.is_empty()) {
            work::checkpoint();
            for j in (done..rows.len()).rev() {
                rows[j - 1] = poly::add(&self.ring, &rows[j - 1], &poly::mul(&self.ring, &rows[j], graph));
            }
        }
        self.with_rows(rows)
    }

    /// f(p^a·x, p^b·y).
    pub fn scaled(&self, [a, b]: [u64; 2], p: &Prime) -> Self {
        let (step, mut row_scale) = (p.power(a), Natural::ONE);
        let scaled_row = |(j, row): (u64, &Vec<Natural>)| {
            let mut scale = row_scale.clone();
            row_scale *= p.power(b);
            let visible = (0..).zip(row).take_while(|(i, _)| a * i + b * j < self.digits);
            let coefficient = |(_, c): (u64, &Natural)| {
                let product = self.ring.mul(c, &scale);
                scale *= &step;
                product
            };
            visible.map(coefficient).collect()
        };
        self.with_rows((0..).zip(&self.rows).take_while(|(j, _)| b * j < self.digits).map(scaled_row))
    }

    /// f(x, x·y)/x^multiplicity, for an f that has that multiplicity at the origin.
    pub fn strict_transform(&self, multiplicity: usize) -> Result<Self> {
        let vanishes = |(j, row): (usize, &Vec<Natural>)| row.iter().take(multiplicity - j).all(|c| *c == 0u32);
        if !self.rows.iter().enumerate().take(multiplicity).all(vanishes) {
            return Err(Error::failure(
                "a curve contradicts its resolution; this is a fault in igusa, so please report it",
            ));
        }
        let raised = |(j, row): (usize, &Vec<Natural>)| {
            std::iter::repeat_n(Natural::ZERO, j).chain(row.iter().cloned()).skip(multiplicity).collect()
        };
        Ok(self.with_rows(self.rows.iter().enumerate().map(raised)))
    }

    /// The exponent of p in the content, and the quotient. It is `None` if every known digit is 0.
    pub fn split_content(self, p: &Prime) -> Option<(u64, Self)> {
        let content = p.least_valuation(self.rows.iter().flatten())?;
        if content == 0 {
            return Some((0, self));
        }
        let (power, digits, mut rows) = (p.power(content), self.digits - content, self.rows);
        rows.iter_mut().flatten().for_each(|c| c.div_exact_assign(&power));
        Some((content, Self { rows, digits, ring: Big::new(p.power(digits)) }))
    }
}

/// The value at a point of the polynomial whose coefficients of 1, y, y², … are the rows. They need not be reduced.
pub fn value_of_rows(
    ring: &Big,
    rows: impl DoubleEndedIterator<Item = impl AsRef<[Natural]>>,
    [x, y]: &[Natural; 2],
) -> Natural {
    horner(ring, rows.map(|row| horner(ring, row.as_ref().iter(), x)), y)
}

/// As [`poly::evaluate`], for coefficients with more digits than the ring. One division a step reduces them too.
fn horner(ring: &Big, coefficients: impl DoubleEndedIterator<Item = impl Borrow<Natural>>, x: &Natural) -> Natural {
    coefficients.rfold(Natural::ZERO, |value, c| ring.reduce(&(value * x + c.borrow())))
}

//! Quotients of polynomials in several variables. They are not in lowest terms, so they serve to test for equality.

use super::product::{checked_power, checked_product};
use super::sparse::Sparse;
use crate::arith::numbers::*;
use crate::error::Result;

#[derive(Clone, Debug)]
pub struct Ratio {
    pub above: Sparse,
    /// It is not zero.
    pub below: Sparse,
}

impl From<Sparse> for Ratio {
    fn from(above: Sparse) -> Self {
        Self { above, below: Sparse::constant(1) }
    }
}

impl Ratio {
    /// Without the monomial that divides both.
    fn new(above: Sparse, below: Sparse) -> Self {
        let common = above.split_monomial().0.zip_with(&below.split_monomial().0, u32::min);
        let [above, below] = [above, below].map(|g| g.map(|m, c| (m.zip_with(&common, |a, b| a - b), c.clone())));
        if above.is_zero() { above.into() } else { Self { above, below } }
    }

    pub fn add(&self, other: &Self) -> Result<Self> {
        if self.below == other.below {
            return Ok(Self::new(self.above.add(&other.above), self.below.clone()));
        }
        let above = checked_product(&self.above, &other.below)?.add(&checked_product(&other.above, &self.below)?);
        Ok(Self::new(above, checked_product(&self.below, &other.below)?))
    }

    pub fn negated(&self) -> Self {
        Self { above: self.above.scale(&Integer::NEGATIVE_ONE), below: self.below.clone() }
    }

    pub fn sub(&self, other: &Self) -> Result<Self> {
        self.add(&other.negated())
    }

    pub fn mul(&self, other: &Self) -> Result<Self> {
        Ok(Self::new(checked_product(&self.above, &other.above)?, checked_product(&self.below, &other.below)?))
    }

    pub fn pow(&self, exponent: u64) -> Result<Self> {
        Ok(Self { above: checked_power(&self.above, exponent)?, below: checked_power(&self.below, exponent)? })
    }

    pub fn inverse(&self) -> Option<Self> {
        (!self.above.is_zero()).then(|| Self { above: self.below.clone(), below: self.above.clone() })
    }

    /// Its value, if it is written as a number.
    pub fn constant(&self) -> Option<Rational> {
        let is_constant = self.above.is_constant() && self.below.is_constant();
        is_constant.then(|| Rational::from_integers(self.above.constant_term(), self.below.constant_term()))
    }

    /// The greatest degree in one variable.
    pub fn degree(&self) -> u64 {
        [&self.above, &self.below].iter().flat_map(|g| g.degrees().iter().copied().max()).max().unwrap_or(0).into()
    }
}

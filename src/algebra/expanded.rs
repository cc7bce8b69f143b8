//! A polynomial with its numbers worked out, as the methods take it.

use super::product::Product;
use super::sparse::Sparse;
use crate::arith::integer::brief;
use crate::arith::numbers::*;
use crate::arith::prime::Prime;
use crate::arith::zpoly::ZPoly;
use crate::error::{Error, Result};

#[derive(Clone, Debug)]
pub enum Shape {
    One(ZPoly),
    Several(Product),
}

/// An integer polynomial over a positive denominator.
#[derive(Clone, Debug)]
pub struct Expanded {
    pub variables: Vec<String>,
    pub shape: Shape,
    pub denominator: Natural,
}

impl Expanded {
    /// The coefficients, or an error that says that `what` takes one variable.
    pub fn univariate(&self, what: &str) -> Result<&[Integer]> {
        match &self.shape {
            Shape::One(f) => Ok(f),
            Shape::Several(_) => {
                Err(Error::input(format!("{what} is for one variable, and f has {}", self.variables.join(", "))))
            }
        }
    }

    /// The polynomial multiplied out, if that is within the limits.
    pub fn sparse(&self) -> Result<Sparse> {
        match &self.shape {
            Shape::One(f) => Ok(Sparse::from_dense(f.clone(), 0)),
            Shape::Several(f) => f.expand(),
        }
    }

    /// Refuses a prime that divides the denominator.
    pub fn check_prime(&self, p: &Prime) -> Result<()> {
        if self.denominator != 1u32 && (&self.denominator).divisible_by(p.value()) {
            let [denominator, p] = [&self.denominator, p.value()].map(|n| brief(n, 40));
            return Err(Error::input(format!(
                "f has the denominator {denominator}, which the prime {p} divides; multiply it out"
            )));
        }
        Ok(())
    }
}

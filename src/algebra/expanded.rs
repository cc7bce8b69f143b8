//! A polynomial with its numbers worked out, as the methods take it.

use super::sparse::Sparse;
use crate::arith::integer::brief;
use crate::arith::numbers::*;
use crate::arith::prime::Prime;
use crate::arith::zpoly::ZPoly;
use crate::error::{Error, Result};
use std::borrow::Cow;

#[derive(Clone, Debug)]
pub enum Form {
    One(ZPoly),
    Several(Sparse),
}

/// An integer polynomial over a positive denominator.
#[derive(Clone, Debug)]
pub struct Expanded {
    pub variables: Vec<String>,
    pub form: Form,
    pub denominator: Natural,
}

impl Expanded {
    /// The coefficients, or an error that says that `what` takes one variable.
    pub fn univariate(&self, what: &str) -> Result<&[Integer]> {
        match &self.form {
            Form::One(f) => Ok(f),
            Form::Several(_) => {
                Err(Error::input(format!("{what} is for one variable, and f has {}", self.variables.join(", "))))
            }
        }
    }

    pub fn sparse(&self) -> Cow<'_, Sparse> {
        match &self.form {
            Form::One(f) => Cow::Owned(Sparse::from_dense(f.clone(), 0)),
            Form::Several(f) => Cow::Borrowed(f),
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

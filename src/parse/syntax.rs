//! An expression as it was typed, with nothing worked out, for those who typeset it.

use super::program::{Arithmetic, Program};
use crate::arith::numbers::*;
use crate::error::Result;
use std::vec::Drain;

#[derive(Clone, Debug)]
pub enum Syntax {
    Number(Natural),
    /// In its canonical spelling.
    Name(String),
    Negative(Box<Self>),
    Reciprocal(Box<Self>),
    Power(Box<Self>, Box<Self>),
    Sum(Vec<Self>),
    Product(Vec<Self>),
}

impl Program {
    pub(super) fn syntax(&self) -> Result<Syntax> {
        self.run(&mut Builder(&self.names))
    }
}

struct Builder<'a>(&'a [String]);

impl Arithmetic for Builder<'_> {
    type Value = Syntax;

    fn number(&mut self, n: &Natural) -> Syntax {
        Syntax::Number(n.clone())
    }

    fn name(&mut self, index: usize) -> Result<Syntax> {
        Ok(Syntax::Name(self.0[index].clone()))
    }

    fn negate(&mut self, value: Syntax) -> Result<Syntax> {
        Ok(Syntax::Negative(value.into()))
    }

    fn invert(&mut self, value: Syntax) -> Result<Syntax> {
        Ok(Syntax::Reciprocal(value.into()))
    }

    fn power(&mut self, base: Syntax, exponent: Syntax) -> Result<Syntax> {
        Ok(Syntax::Power(base.into(), exponent.into()))
    }

    fn sum(&mut self, terms: Drain<'_, Syntax>) -> Result<Syntax> {
        Ok(Syntax::Sum(terms.collect()))
    }

    fn product(&mut self, factors: Drain<'_, Syntax>) -> Result<Syntax> {
        Ok(Syntax::Product(factors.collect()))
    }
}

//! Compiled expressions, and the stack machine that runs them.

use crate::arith::numbers::*;
use crate::error::{Error, Result};

/// A function of two integers.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Function {
    Kronecker,
    Gcd,
}

/// c·name^e, as (e, c).
pub type PlainTerm = (u32, Integer);

#[derive(Clone, Debug)]
pub enum Operation {
    Number(Natural),
    Name(usize),
    Negate,
    Invert,
    Power,
    Call(Function),
    /// Of this many operands, so that long sums and products can be balanced.
    Sum(usize),
    Product(usize),
    /// A sum of terms in one name. Most long input is one such sum, and this form is compact.
    Terms(usize, Box<[PlainTerm]>),
}

#[derive(Clone, Debug)]
pub struct Program {
    pub text: String,
    /// Operations in postfix order, each with its place in the text.
    pub operations: Vec<(Operation, usize)>,
    pub names: Vec<String>,
    /// Whether version 0.1.0 may have read the text as another expression.
    pub revised: bool,
}

/// What a program computes with.
pub trait Arithmetic {
    type Value;
    fn number(&mut self, n: &Natural) -> Self::Value;
    fn name(&mut self, index: usize) -> Result<Self::Value>;
    fn negate(&mut self, value: Self::Value) -> Result<Self::Value>;
    fn invert(&mut self, value: Self::Value) -> Result<Self::Value>;
    fn power(&mut self, base: Self::Value, exponent: Self::Value) -> Result<Self::Value>;
    fn sum(&mut self, terms: std::vec::Drain<'_, Self::Value>) -> Result<Self::Value>;
    fn product(&mut self, factors: std::vec::Drain<'_, Self::Value>) -> Result<Self::Value>;

    fn call(&mut self, _function: Function, _arguments: [Self::Value; 2]) -> Result<Self::Value> {
        Err(Error::input("only a formula can hold a function"))
    }

    fn terms(&mut self, name: usize, terms: &[PlainTerm]) -> Result<Self::Value> {
        term_by_term(self, name, terms)
    }
}

/// Σ c·name^e by the general operations.
pub fn term_by_term<A: Arithmetic + ?Sized>(with: &mut A, name: usize, terms: &[PlainTerm]) -> Result<A::Value> {
    let term = |(e, c): &PlainTerm| {
        let (base, exponent, size) = (with.name(name)?, with.number(&(*e).into()), with.number(c.unsigned_abs_ref()));
        let mut factors = vec![if *c < 0 { with.negate(size)? } else { size }, with.power(base, exponent)?];
        with.product(factors.drain(..))
    };
    let mut values: Vec<A::Value> = terms.iter().map(term).collect::<Result<_>>()?;
    with.sum(values.drain(..))
}

fn pop<V>(stack: &mut Vec<V>) -> V {
    stack.pop().expect("the grammar emits operands first")
}

impl Program {
    pub fn run<A: Arithmetic>(&self, arithmetic: &mut A) -> Result<A::Value> {
        Ok(pop(&mut self.stack_after(&self.operations, arithmetic)?))
    }

    /// The value without the [`Operation::Terms`] of the outermost sum, if their name is wanted, and those terms.
    pub fn run_without_terms<A: Arithmetic>(
        &self,
        arithmetic: &mut A,
        is_wanted: impl Fn(usize) -> bool,
    ) -> Result<(A::Value, &[PlainTerm])> {
        match &self.operations[..] {
            [others @ .., (Operation::Terms(name, terms), _), (Operation::Sum(_), place)] if is_wanted(*name) => {
                let mut values = self.stack_after(others, arithmetic)?;
                Ok((arithmetic.sum(values.drain(..)).map_err(|error| locate(error, &self.text, *place))?, terms))
            }
            _ => Ok((self.run(arithmetic)?, &[])),
        }
    }

    fn stack_after<A: Arithmetic>(
        &self,
        operations: &[(Operation, usize)],
        arithmetic: &mut A,
    ) -> Result<Vec<A::Value>> {
        let mut stack = Vec::new();
        for (operation, place) in operations {
            let value = match operation {
                Operation::Number(n) => Ok(arithmetic.number(n)),
                Operation::Name(index) => arithmetic.name(*index),
                Operation::Negate => arithmetic.negate(pop(&mut stack)),
                Operation::Invert => arithmetic.invert(pop(&mut stack)),
                Operation::Power => {
                    let exponent = pop(&mut stack);
                    arithmetic.power(pop(&mut stack), exponent)
                }
                Operation::Call(function) => {
                    let second = pop(&mut stack);
                    arithmetic.call(*function, [pop(&mut stack), second])
                }
                Operation::Sum(count) => arithmetic.sum(stack.drain(stack.len() - count..)),
                Operation::Product(count) => arithmetic.product(stack.drain(stack.len() - count..)),
                Operation::Terms(name, terms) => arithmetic.terms(*name, terms),
            };
            stack.push(value.map_err(|error| locate(error, &self.text, *place))?);
        }
        Ok(stack)
    }

    /// An error at the first use of a name.
    pub fn error_at(&self, name: usize, message: String) -> Error {
        let first = self.operations.iter().find(
            |(operation, _)| matches!(operation, Operation::Name(index) | Operation::Terms(index, _) if *index == name),
        );
        locate(Error::input(message), &self.text, first.map_or(0, |(_, place)| *place))
    }
}

/// The error with an excerpt of the text below it, and a mark under the byte at `place`.
pub fn locate(error: Error, text: &str, place: usize) -> Error {
    const CONTEXT: usize = 36;
    let (before, after) = text.split_at(place);
    let line = before.rsplit('\n').next().unwrap_or_default();
    let (row, column) = (before.matches('\n').count() + 1, line.chars().count());
    let visible = |c: char| if c.is_control() { ' ' } else { c };
    let left: String = line.chars().skip(column.saturating_sub(CONTEXT)).map(visible).collect();
    let right: String = after.chars().take_while(|&c| c != '\n').take(CONTEXT).map(visible).collect();
    let position = if text.trim_end().contains('\n') {
        format!("line {row}, column {}", column + 1)
    } else {
        format!("column {}", column + 1)
    };
    error.followed_by(format!("\n  {left}{right}\n  {:>width$} {position}", "^", width = column.min(CONTEXT) + 1))
}

//! A polynomial in the factors that it was typed in. Only a product that is a term of a sum is multiplied out.

use super::expand::{Expander, Meaning, Value, checked_monomial, exponent};
use super::program::{Arithmetic, Program};
use crate::algebra::product::Product;
use crate::algebra::sparse::{CONSTANT, Sparse};
use crate::arith::numbers::*;
use crate::error::Result;
use std::collections::BTreeMap;
use std::vec::Drain;

/// The product that a program stands for, and its positive denominator.
pub fn product(program: &Program, meanings: &[Meaning]) -> Result<(Product, Natural)> {
    let mut factoring = Factoring(Expander::new(meanings));
    let powers = program.run(&mut factoring)?.into_powers();
    let (mut constants, mut factors) = (Vec::new(), BTreeMap::<Sparse, u64>::new());
    for (base, e) in powers {
        // The contents are gathered, so that one factor's denominator may cancel against another's content.
        let (g, denominator) = base.reduced();
        let content = match g.is_constant() {
            true => g,
            false => {
                let primitive = g.primitive();
                let content = (&g.terms()[0].1).div_exact(&primitive.terms()[0].1);
                factors.entry(primitive).and_modify(|total| *total = total.saturating_add(e)).or_insert(e);
                Sparse::constant(content)
            }
        };
        constants.push((Value::Quotient(content, denominator), e));
    }
    let (constant, denominator) = factoring.multiplied(Factors::Powers(constants))?.reduced();
    let factors: Vec<(Sparse, u64)> = factors.into_iter().filter(|_| !constant.is_zero()).collect();
    let degrees: Vec<_> = factors.iter().map(|(g, e)| (g.degrees(), *e)).collect();
    checked_monomial(degrees.iter().map(|(d, _)| d.iter().len()).max().unwrap_or(0), |i| {
        degrees.iter().fold(0, |sum: u64, (d, e)| sum.saturating_add(e.saturating_mul(d[i].into())))
    })?;
    Ok((Product { constant: constant.coefficients().sum(), factors }, denominator))
}

enum Factors {
    One(Value),
    /// Not empty, and with positive exponents.
    Powers(Vec<(Value, u64)>),
}

impl Factors {
    fn into_powers(self) -> Vec<(Value, u64)> {
        match self {
            Self::One(value) => vec![(value, 1)],
            Self::Powers(powers) => powers,
        }
    }

    /// Whether multiplying by it adds no terms.
    fn is_term(&self) -> bool {
        match self {
            Self::One(Value::Term(..)) => true,
            Self::One(Value::Quotient(f, _)) => f.terms().len() <= 1,
            Self::Powers(_) => false,
        }
    }
}

struct Factoring<'a>(Expander<'a>);

fn whole(n: impl Into<Integer>) -> Value {
    Value::Term(CONSTANT, n.into())
}

impl Factoring<'_> {
    fn multiplied(&mut self, factors: Factors) -> Result<Value> {
        let powers = match factors {
            Factors::One(value) => return Ok(value),
            Factors::Powers(powers) => powers,
        };
        let raise = |(base, e)| if e == 1 { Ok(base) } else { self.0.power(base, whole(e)) };
        let mut values: Vec<Value> = powers.into_iter().map(raise).collect::<Result<_>>()?;
        if values.len() == 1 { Ok(values.remove(0)) } else { self.0.product(values.drain(..)) }
    }

    fn each_multiplied(&mut self, operands: Drain<'_, Factors>) -> Result<Vec<Value>> {
        operands.map(|operand| self.multiplied(operand)).collect()
    }
}

impl Arithmetic for Factoring<'_> {
    type Value = Factors;

    fn number(&mut self, n: &Natural) -> Factors {
        Factors::One(self.0.number(n))
    }

    fn name(&mut self, index: usize) -> Result<Factors> {
        self.0.name(index).map(Factors::One)
    }

    fn terms(&mut self, name: usize, terms: &[(u32, Integer)]) -> Result<Factors> {
        self.0.terms(name, terms).map(Factors::One)
    }

    fn negate(&mut self, value: Factors) -> Result<Factors> {
        match value {
            Factors::One(value) => self.0.negate(value).map(Factors::One),
            Factors::Powers(powers) => Ok(Factors::Powers(powers.into_iter().chain([(whole(-1), 1)]).collect())),
        }
    }

    fn invert(&mut self, value: Factors) -> Result<Factors> {
        let value = self.multiplied(value)?;
        self.0.invert(value).map(Factors::One)
    }

    fn power(&mut self, base: Factors, power: Factors) -> Result<Factors> {
        let (negative, e) = exponent(self.multiplied(power)?.constant())?;
        if e == 0 {
            return Ok(Factors::One(whole(1)));
        }
        let base = if negative { self.invert(base)? } else { base };
        if base.is_term() {
            let base = self.multiplied(base)?;
            return self.0.power(base, whole(e)).map(Factors::One);
        }
        // An exponent that saturates is refused in the end, by the limit on degrees or on exponents.
        Ok(Factors::Powers(base.into_powers().into_iter().map(|(g, times)| (g, times.saturating_mul(e))).collect()))
    }

    fn sum(&mut self, terms: Drain<'_, Factors>) -> Result<Factors> {
        let mut values = self.each_multiplied(terms)?;
        self.0.sum(values.drain(..)).map(Factors::One)
    }

    fn product(&mut self, factors: Drain<'_, Factors>) -> Result<Factors> {
        if !factors.as_slice().iter().all(Factors::is_term) {
            return Ok(Factors::Powers(factors.flat_map(Factors::into_powers).collect()));
        }
        let mut values = self.each_multiplied(factors)?;
        self.0.product(values.drain(..)).map(Factors::One)
    }
}

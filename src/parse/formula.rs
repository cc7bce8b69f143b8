//! A user's formula: Z as a rational function of p and T, or P as one of p and x.

use super::expand::exponent;
use super::grammar;
use super::lexer::canonical;
use super::program::{Arithmetic, Program};
use crate::arith::fraction::Fraction;
use crate::arith::integer::{log2, norm};
use crate::arith::numbers::*;
use crate::arith::prime::Prime;
use crate::error::{Error, Result};
use crate::limits;
use crate::questions::compare::Formula;
use std::vec::Drain;

#[derive(Clone, Debug)]
pub struct FormulaSource {
    program: Program,
    is_zeta: bool,
    /// T, x, p and the parameters.
    declared: Vec<String>,
}

impl FormulaSource {
    /// Unless `is_zeta` is given, the header or the variable tells which function is meant.
    pub fn parse(text: &str, is_zeta: Option<bool>, parameters: &[String]) -> Result<Self> {
        let declared: Vec<String> =
            ["T", "x", "p"].into_iter().chain(parameters.iter().map(String::as_str)).map(canonical).collect();
        let text = grammar::joined(text);
        let header = grammar::header(&text, |name, _| matches!(name, "Z" | "P"));
        let program = grammar::compile(text, header.as_ref(), &declared, false)?;
        let is_zeta =
            is_zeta.or(header.map(|header| header.name != "P")).unwrap_or(!program.names.contains(&declared[1]));
        let (function, variable, other) =
            if is_zeta { ("Z", "T = p^-s", &declared[1]) } else { ("P", "x", &declared[0]) };
        if let Some(i) = program.names.iter().position(|name| name == other || !declared.contains(name)) {
            return Err(program.error_at(
                i,
                format!("`{}` has no meaning here: write {function} in p and {variable}", program.names[i]),
            ));
        }
        Ok(Self { program, is_zeta, declared })
    }

    /// The text, after the name of the function that it gives.
    pub fn text(&self) -> String {
        format!("{}: {}", if self.is_zeta { "zeta" } else { "poincare" }, self.program.text.trim())
    }

    pub fn evaluate(&self, p: &Prime, parameters: &[Integer]) -> Result<Formula> {
        let value = |name: &String| match self.declared.iter().position(|known| known == name) {
            Some(2) => Fraction::integer(p.value()),
            Some(i @ 3..) => Fraction::integer(parameters[i - 3].clone()),
            _ => Fraction::term(Integer::ONE, Natural::ONE, 1),
        };
        let function =
            self.program.run(&mut Functions { values: self.program.names.iter().map(value).collect(), made: 0.0 })?;
        Ok(if self.is_zeta { Formula::Zeta(function) } else { Formula::Poincare(function) })
    }
}

struct Functions {
    values: Vec<Fraction>,
    made: f64,
}

/// The degree, and the bits of the longest coefficient that a product with it can gain.
fn size(f: &Fraction) -> (f64, f64) {
    let bits = |g: &[Integer]| log2(&norm(g));
    ((f.numerator().len().max(f.denominator().len()) - 1) as f64, bits(f.numerator()).max(bits(f.denominator())))
}

impl Functions {
    fn admit(&mut self, (degree, bits): (f64, f64)) -> Result<()> {
        self.made += (degree + 1.0) * (bits + 64.0);
        limits::check_bits(bits, limits::FORMULA_BITS, "a coefficient of the formula", "use smaller exponents")?;
        limits::check_bits(self.made, limits::EXPANDED_BITS, "the formula", "use smaller exponents")
    }

    /// Combines neighbours pairwise, so that a long sum takes quasi-linear time.
    fn fold(&mut self, operands: &[Fraction], combine: fn(&Fraction, &Fraction) -> Fraction) -> Result<Fraction> {
        if let [only] = operands {
            return Ok(only.clone());
        }
        let (left, right) = operands.split_at(operands.len() / 2);
        let (a, b) = (self.fold(left, combine)?, self.fold(right, combine)?);
        self.admit((size(&a).0 + size(&b).0, size(&a).1 + size(&b).1))?;
        Ok(combine(&a, &b))
    }
}

impl Arithmetic for Functions {
    type Value = Fraction;

    fn number(&mut self, n: &Natural) -> Fraction {
        Fraction::integer(n)
    }

    fn name(&mut self, index: usize) -> Result<Fraction> {
        Ok(self.values[index].clone())
    }

    fn negate(&mut self, value: Fraction) -> Result<Fraction> {
        Ok(value.neg())
    }

    fn invert(&mut self, value: Fraction) -> Result<Fraction> {
        if value.is_zero() { Err(Error::input("this divides by zero")) } else { Ok(value.inverse()) }
    }

    fn power(&mut self, base: Fraction, power: Fraction) -> Result<Fraction> {
        let constant = (size(&power).0 == 0.0).then(|| power.expand(1)?.pop()).flatten();
        let ((negative, e), (degree, bits)) = (exponent(constant)?, size(&base));
        self.admit((degree * e as f64, bits * e as f64))?;
        Ok(if negative { self.invert(base)? } else { base }.pow(e))
    }

    fn sum(&mut self, terms: Drain<'_, Fraction>) -> Result<Fraction> {
        self.fold(terms.as_slice(), Fraction::add)
    }

    fn product(&mut self, factors: Drain<'_, Fraction>) -> Result<Fraction> {
        self.fold(factors.as_slice(), Fraction::mul)
    }
}

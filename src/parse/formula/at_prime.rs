//! A formula at a given prime, as a rational function of one variable.

use super::{Expression, FormulaSource, Role};
use crate::arith::fraction::Fraction;
use crate::arith::integer::{log2, norm};
use crate::arith::numbers::*;
use crate::arith::prime::Prime;
use crate::error::{Error, Result, shorten};
use crate::limits;
use crate::parse::expand::exponent;
use crate::parse::program::{Arithmetic, Function, Program};
use crate::questions::compare::Formula;
use malachite_base::num::arithmetic::traits::KroneckerSymbol;
use std::vec::Drain;

pub(super) const STRAY_S: &str = "`s` can stand only in an exponent a + b*s; put that in brackets, as in p^(-1-2s)";

impl FormulaSource {
    pub fn evaluate(&self, p: &Prime, parameters: &[Integer]) -> Result<Formula> {
        if let Some(substitution) = &self.substitution
            && substitution.at(p, parameters)? != variable()
        {
            return Err(Error::input("the clause after the formula gives T another value than p^-s"));
        }
        let function = self.function.at(p, parameters)?;
        Ok(if self.is_zeta { Formula::Zeta(function) } else { Formula::Poincare(function) })
    }
}

impl Expression {
    fn at(&self, p: &Prime, parameters: &[Integer]) -> Result<Fraction> {
        let value = |role: &Role| match *role {
            Role::Prime => Fraction::integer(p.value()).into(),
            Role::T | Role::X => variable().into(),
            Role::S => Value { function: Fraction::integer(0), slope: Rational::ONE },
            Role::Parameter(i) => Fraction::integer(parameters[i].clone()).into(),
        };
        let whole =
            self.program.run(&mut Functions { p, values: self.roles.iter().map(value).collect(), made: 0.0 })?;
        whole.without_s().map_err(|_| stray_s(&self.program))
    }
}

fn stray_s(program: &Program) -> Error {
    program.error_at(program.names.iter().position(|name| name == "s").unwrap_or_default(), STRAY_S.to_owned())
}

fn variable() -> Fraction {
    Fraction::term(Integer::ONE, Natural::ONE, 1)
}

/// function + slope·s. Only an exponent may have a slope.
#[derive(Clone)]
struct Value {
    function: Fraction,
    slope: Rational,
}

impl From<Fraction> for Value {
    fn from(function: Fraction) -> Self {
        Self { function, slope: Rational::ZERO }
    }
}

impl Value {
    fn without_s(self) -> Result<Fraction> {
        if self.slope == 0u32 { Ok(self.function) } else { Err(Error::input(STRAY_S)) }
    }
}

struct Functions<'a> {
    p: &'a Prime,
    values: Vec<Value>,
    /// The bits made so far, which bounds time as well as memory.
    made: f64,
}

fn degree(f: &Fraction) -> f64 {
    (f.numerator().len().max(f.denominator().len()) - 1) as f64
}

/// The degree, and the bits of the longest coefficient that a product with it can gain.
fn size(f: &Fraction) -> (f64, f64) {
    let bits = |g: &[Integer]| log2(&norm(g));
    (degree(f), bits(f.numerator()).max(bits(f.denominator())))
}

/// A bound on the bits of a coefficient of f·g.
fn product_bits(f: &Fraction, g: &Fraction) -> f64 {
    size(f).1 + size(g).1
}

/// The same for a/b + c/d = (a·d + c·b)/(b·d), but for a carry.
fn sum_bits(f: &Fraction, g: &Fraction) -> f64 {
    let [a, b, c, d] = [f.numerator(), f.denominator(), g.numerator(), g.denominator()].map(|h| log2(&norm(h)));
    (a + d).max(c + b).max(b + d)
}

fn constant(f: &Fraction) -> Option<Rational> {
    (degree(f) == 0.0).then(|| f.expand(1)?.pop()).flatten()
}

fn inverse(f: &Fraction) -> Result<Fraction> {
    if f.is_zero() { Err(Error::input("this divides by zero")) } else { Ok(f.inverse()) }
}

/// The k for which a number is p^k.
fn logarithm(number: &Rational, p: &Prime) -> Option<i64> {
    let of_whole = |n: &Natural| Some((log2(n) / p.log2()).round() as u64).filter(|&k| p.power(k) == *n);
    (*number > 0u32)
        .then(|| Some(of_whole(number.numerator_ref())? as i64 - of_whole(number.denominator_ref())? as i64))?
}

impl Functions<'_> {
    fn admit(&mut self, (degree, bits): (f64, f64)) -> Result<()> {
        self.made += (degree + 1.0) * (bits + 64.0);
        limits::check_bits(bits, limits::FORMULA_BITS, "a coefficient of the formula", "use smaller exponents")?;
        limits::check_bits(self.made, limits::EXPANDED_BITS, "the formula", "use smaller exponents")
    }

    /// Combines neighbours pairwise, so that a long sum takes quasi-linear time.
    fn fold(
        &mut self,
        operands: &[Value],
        combine: fn(Value, Value) -> Result<Value>,
        bits: fn(&Fraction, &Fraction) -> f64,
    ) -> Result<Value> {
        if let [only] = operands {
            return Ok(only.clone());
        }
        let (left, right) = operands.split_at(operands.len() / 2);
        let (a, b) = (self.fold(left, combine, bits)?, self.fold(right, combine, bits)?);
        let degree = degree(&a.function) + degree(&b.function);
        let slope_bits = (a.slope.significant_bits() + b.slope.significant_bits()) as f64;
        self.admit((degree, bits(&a.function, &b.function) + slope_bits))?;
        combine(a, b)
    }

    fn whole_power(&mut self, base: Fraction, power: Option<Rational>) -> Result<Fraction> {
        let ((negative, e), (degree, bits)) = (exponent(power)?, size(&base));
        self.admit((degree * e as f64, bits * e as f64))?;
        Ok(if negative { inverse(&base)? } else { base }.pow(e))
    }

    /// (p^k)^(a + b·s) = p^(k·a)·T^(−k·b).
    fn power_in_s(&mut self, base: &Fraction, power: Value) -> Result<Fraction> {
        let Some(k) = constant(base).and_then(|base| logarithm(&base, self.p)).map(Rational::from) else {
            let p = shorten(&self.p.to_string(), 40);
            return Err(Error::input(format!("only a power of p can have s in its exponent, and here p = {p}")));
        };
        let of_p = self.whole_power(Fraction::integer(self.p.value()), constant(&power.function).map(|a| a * &k))?;
        let of_t = self.whole_power(variable(), Some(-power.slope * k))?;
        Ok(of_p.mul(&of_t))
    }
}

fn add(a: Value, b: Value) -> Result<Value> {
    Ok(Value { function: a.function.add(&b.function), slope: a.slope + b.slope })
}

fn multiply(a: Value, b: Value) -> Result<Value> {
    let (with_s, other) = if a.slope == 0u32 { (b, a) } else { (a, b) };
    let other = other.without_s()?;
    let slope = if with_s.slope == 0u32 {
        Rational::ZERO
    } else {
        with_s.slope * constant(&other).ok_or_else(|| Error::input(STRAY_S))?
    };
    Ok(Value { function: with_s.function.mul(&other), slope })
}

impl Arithmetic for Functions<'_> {
    type Value = Value;

    fn number(&mut self, n: &Natural) -> Value {
        Fraction::integer(n).into()
    }

    fn name(&mut self, index: usize) -> Result<Value> {
        Ok(self.values[index].clone())
    }

    fn negate(&mut self, value: Value) -> Result<Value> {
        Ok(Value { function: value.function.neg(), slope: -value.slope })
    }

    fn invert(&mut self, value: Value) -> Result<Value> {
        inverse(&value.without_s()?).map(Value::from)
    }

    fn power(&mut self, base: Value, power: Value) -> Result<Value> {
        let base = base.without_s()?;
        if power.slope == 0u32 {
            self.whole_power(base, constant(&power.function)).map(Value::from)
        } else {
            self.power_in_s(&base, power).map(Value::from)
        }
    }

    fn call(&mut self, function: Function, arguments: [Value; 2]) -> Result<Value> {
        let whole = |value: Value| {
            let number = constant(&value.without_s()?).and_then(|number| Integer::try_from(number).ok());
            number.ok_or_else(|| Error::input("the arguments of this function must be integers"))
        };
        let [a, b] = arguments.map(whole);
        let value = match function {
            Function::Kronecker => Integer::from(a?.kronecker_symbol(b?)),
            Function::Gcd => a?.unsigned_abs().gcd(b?.unsigned_abs()).into(),
        };
        Ok(Fraction::integer(value).into())
    }

    fn sum(&mut self, terms: Drain<'_, Value>) -> Result<Value> {
        self.fold(terms.as_slice(), add, sum_bits)
    }

    fn product(&mut self, factors: Drain<'_, Value>) -> Result<Value> {
        self.fold(factors.as_slice(), multiply, product_bits)
    }
}

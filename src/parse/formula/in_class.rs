//! A formula as a rational function of p and T, for the primes in one residue class.

use super::at_prime::STRAY_S;
use super::{Expression, FormulaSource, Role};
use crate::algebra::ratio::Ratio;
use crate::algebra::sparse::Sparse;
use crate::arith::numbers::*;
use crate::arith::prime::Prime;
use crate::error::{Error, Result};
use crate::limits;
use crate::parse::expand::exponent;
use crate::parse::program::{Arithmetic, Function};
use malachite_base::num::arithmetic::traits::KroneckerSymbol;
use std::vec::Drain;

const REMEDY: &str = "name the primes with -p";

/// A formula on a class of primes.
pub struct InClass {
    /// In the variables p and T.
    pub function: Ratio,
    /// A modulus that fixes the values of its Kronecker symbols and gcds, at the primes that do not divide it.
    pub period: Natural,
    /// The polynomials that it divides by.
    pub divisors: Vec<Sparse>,
}

impl FormulaSource {
    /// For the class of one prime. A Poincaré series in n variables is taken at x = T/p^n.
    pub fn in_class_of(&self, member: &Prime, variables: u64, parameters: &[Integer]) -> Result<InClass> {
        if let Some(substitution) = &self.substitution
            && !substitution.in_class_of(member, variables, parameters)?.function.sub(&t())?.above.is_zero()
        {
            return Err(Error::input("the clause after the formula gives T another value than p^-s"));
        }
        self.function.in_class_of(member, variables, parameters)
    }
}

fn p() -> Ratio {
    Sparse::variable(0).into()
}

fn t() -> Ratio {
    Sparse::variable(1).into()
}

fn number(n: impl Into<Integer>) -> Ratio {
    Sparse::constant(n).into()
}

impl Expression {
    fn in_class_of(&self, member: &Prime, variables: u64, parameters: &[Integer]) -> Result<InClass> {
        let mut class =
            Class { roles: &self.roles, member, variables, parameters, period: Natural::ONE, divisors: Vec::new() };
        let function = self.program.run(&mut class)?.without_s()?;
        Ok(InClass { function, period: class.period, divisors: class.divisors })
    }
}

/// function + slope·s. Only an exponent may have a slope.
struct Value {
    function: Ratio,
    slope: Rational,
}

impl From<Ratio> for Value {
    fn from(function: Ratio) -> Self {
        Self { function, slope: Rational::ZERO }
    }
}

impl Value {
    fn without_s(self) -> Result<Ratio> {
        if self.slope == 0u32 { Ok(self.function) } else { Err(Error::input(STRAY_S)) }
    }
}

struct Class<'a> {
    roles: &'a [Role],
    member: &'a Prime,
    variables: u64,
    parameters: &'a [Integer],
    period: Natural,
    divisors: Vec<Sparse>,
}

impl Class<'_> {
    fn inverse(&mut self, value: &Ratio) -> Result<Ratio> {
        self.divisors.push(value.above.clone());
        value.inverse().ok_or_else(|| Error::input("this divides by zero"))
    }

    fn whole_power(&mut self, base: &Ratio, power: Rational) -> Result<Ratio> {
        let (negative, e) = exponent(Some(power))?;
        let bits = (base.above.height().max(base.below.height()) - 1) as f64 * e as f64;
        limits::check_bits(bits, limits::FORMULA_BITS, "a coefficient of the formula", "use smaller exponents")?;
        checked(if negative { self.inverse(base)? } else { base.clone() }, e)?.pow(e)
    }
}

/// Refuses a function whose power would have a degree past the limit.
fn checked(function: Ratio, power: u64) -> Result<Ratio> {
    match function.degree().saturating_mul(power) <= limits::DEGREE {
        true => Ok(function),
        false => Err(Error::limit(format!("the formula has a degree past the limit of {}", limits::DEGREE))),
    }
}

impl Arithmetic for Class<'_> {
    type Value = Value;

    fn number(&mut self, n: &Natural) -> Value {
        number(n).into()
    }

    fn name(&mut self, index: usize) -> Result<Value> {
        Ok(match self.roles[index] {
            Role::Prime => p().into(),
            Role::T => t().into(),
            Role::X => Ratio { above: t().above, below: p().pow(self.variables)?.above }.into(),
            Role::S => Value { function: number(0), slope: Rational::ONE },
            Role::Parameter(place) => number(self.parameters[place].clone()).into(),
        })
    }

    fn negate(&mut self, value: Value) -> Result<Value> {
        Ok(Value { function: value.function.negated(), slope: -value.slope })
    }

    fn invert(&mut self, value: Value) -> Result<Value> {
        self.inverse(&value.without_s()?).map(Value::from)
    }

    /// (p^k)^(a + b·s) = p^(k·a)·T^(−k·b).
    fn power(&mut self, base: Value, power: Value) -> Result<Value> {
        let base = base.without_s()?;
        let a = power
            .function
            .constant()
            .ok_or_else(|| Error::input(format!("an exponent depends on p or T; {REMEDY}")))?;
        if power.slope == 0u32 {
            return self.whole_power(&base, a).map(Value::from);
        }
        let k = Rational::from(i64::from(base.above.degree_in(0)) - i64::from(base.below.degree_in(0)));
        if !self.whole_power(&p(), k.clone())?.sub(&base)?.above.is_zero() {
            return Err(Error::input("in a formula for all primes, only a power of p can have s in its exponent"));
        }
        self.whole_power(&p(), a * &k)?.mul(&self.whole_power(&t(), -power.slope * k)?).map(Value::from)
    }

    /// One argument is a number, and the other a polynomial in p.
    fn call(&mut self, function: Function, arguments: [Value; 2]) -> Result<Value> {
        let refusal = || Error::input(format!("this depends on more than the class of p modulo a number; {REMEDY}"));
        let polynomial = |value: Value| {
            let Ratio { above, below } = value.without_s()?;
            above.divide(&below).filter(|g| g.degree_in(1) == 0).ok_or_else(refusal)
        };
        let [a, b] = arguments.map(polynomial);
        let (a, b) = (a?, b?);
        let (fixed, varying) = if a.is_constant() { (a.constant_term(), &b) } else { (b.constant_term(), &a) };
        let is_periodic = match function {
            _ if varying.is_constant() => true,
            Function::Kronecker => *varying == p().above && fixed != 0,
            Function::Gcd => fixed != 0,
        };
        if !is_periodic || !(a.is_constant() || b.is_constant()) {
            return Err(refusal());
        }
        let multiple = match function {
            _ if varying.is_constant() => Natural::ONE,
            Function::Kronecker => fixed.unsigned_abs() << 2u32,
            Function::Gcd => fixed.unsigned_abs(),
        };
        self.period = (&self.period).lcm(multiple);
        let [a, b] = [a, b].map(|g| g.specialise(0, &self.member.value().into()).constant_term());
        Ok(Value::from(match function {
            Function::Kronecker => number(a.kronecker_symbol(b)),
            Function::Gcd => number(a.unsigned_abs().gcd(b.unsigned_abs())),
        }))
    }

    fn sum(&mut self, mut terms: Drain<'_, Value>) -> Result<Value> {
        terms.try_fold(Value::from(number(0)), |a, b| {
            Ok(Value { function: checked(a.function.add(&b.function)?, 1)?, slope: a.slope + b.slope })
        })
    }

    fn product(&mut self, mut factors: Drain<'_, Value>) -> Result<Value> {
        factors.try_fold(Value::from(number(1)), |a, b| {
            let (with_s, other) = if a.slope == 0u32 { (b, a) } else { (a, b) };
            let other = other.without_s()?;
            let scale = if with_s.slope == 0u32 { Some(Rational::ZERO) } else { other.constant() };
            let slope = with_s.slope * scale.ok_or_else(|| Error::input(STRAY_S))?;
            Ok(Value { function: checked(with_s.function.mul(&other)?, 1)?, slope })
        })
    }
}

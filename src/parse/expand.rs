//! Expanding an expression into a polynomial over Q. Sizes are estimated, and refused, before they are allocated.

use super::program::{Arithmetic, Program, term_by_term};
use crate::algebra::product::{REMEDY, checked_power, checked_product};
use crate::algebra::sparse::{CONSTANT, Monomial, Sparse, monomial};
use crate::arith::integer::{content, fold_balanced, log2, norm};
use crate::arith::numbers::*;
use crate::arith::zpoly::{self, ZPoly};
use crate::error::{Error, Result};
use crate::limits;
use std::vec::Drain;

/// What a name stands for.
#[derive(Clone)]
pub enum Meaning {
    Variable(usize),
    Value(Integer),
}

pub enum Value {
    /// The usual case, which needs no allocation.
    Term(Monomial, Integer),
    /// A polynomial over a denominator.
    Quotient(Sparse, Natural),
}

pub struct Expander<'a> {
    meanings: &'a [Meaning],
    /// The bits that powers and products have made so far, which bounds time as well as memory.
    made: f64,
}

impl Value {
    fn parts(self) -> (Sparse, Natural) {
        match self {
            Self::Term(m, c) => (Sparse::term(m, c), Natural::ONE),
            Self::Quotient(f, denominator) => (f, denominator),
        }
    }

    /// The numerator and denominator in lowest terms.
    pub fn reduced(self) -> (Sparse, Natural) {
        let (f, denominator) = self.parts();
        if denominator == 1u32 {
            return (f, denominator);
        }
        let common = content(f.coefficients()).gcd(&denominator);
        (f.map(|m, c| (m.clone(), c.div_exact(Integer::from(&common)))), denominator.div_exact(common))
    }

    pub fn constant(self) -> Option<Rational> {
        if let Self::Term(m, c) = self {
            return (m == CONSTANT || c == 0).then(|| c.into());
        }
        let (f, denominator) = self.parts();
        f.is_constant().then(|| Rational::from_integers(f.coefficients().sum(), denominator.into()))
    }
}

/// The sign and size of an exponent.
pub fn exponent(value: Option<Rational>) -> Result<(bool, u64)> {
    let value = value.ok_or_else(|| Error::input("an exponent cannot hold a variable"))?;
    let whole = Integer::try_from(value).map_err(|_| Error::input("an exponent must be a whole number"))?;
    let size = u64::try_from(whole.unsigned_abs_ref()).ok().filter(|&size| size <= limits::EXPONENT);
    Ok((
        whole < 0,
        size.ok_or_else(|| {
            Error::limit(format!("the exponent is past the limit of {:e}; {REMEDY}", limits::EXPONENT))
        })?,
    ))
}

pub fn checked_monomial(variables: usize, degree: impl Fn(usize) -> u64) -> Result<Monomial> {
    let checked = |i| match degree(i) {
        degree @ ..=limits::DEGREE => Ok(degree as u32),
        _ => Err(Error::limit(format!("the degree is past the limit of {}; {REMEDY}", limits::DEGREE))),
    };
    (0..variables).map(checked).collect()
}

/// The coefficients of a program in one variable, and their positive denominator, in lowest terms.
pub fn dense(program: &Program, meanings: &[Meaning]) -> Result<(ZPoly, Natural)> {
    // Most long input is a sum of plain terms, which go straight to their places.
    let is_variable = |name: usize| matches!(meanings[name], Meaning::Variable(_));
    let (others, plain) = program.run_without_terms(&mut Expander::new(meanings), is_variable)?;
    // Adding integers keeps a quotient in lowest terms.
    let (others, denominator) = others.reduced();
    let (mut f, scale) = (others.into_dense(0), Integer::from(&denominator));
    check_scaling(plain.len(), &denominator)?;
    f.resize(plain.iter().fold(f.len(), |length, (e, _)| length.max(*e as usize + 1)), Integer::ZERO);
    for (e, c) in plain {
        if scale == 1 { f[*e as usize] += c } else { f[*e as usize].add_mul_assign(c, &scale) }
    }
    check_coefficients(f.iter())?;
    Ok((zpoly::trimmed(f), denominator))
}

/// Refuses to bring so many terms to this denominator.
fn check_scaling(terms: usize, denominator: &Natural) -> Result<()> {
    let bits = terms as f64 * log2(denominator);
    limits::check_bits(bits, limits::EXPANDED_BITS, "the sum over its common denominator", "use fewer denominators")
}

fn check_coefficients<'a>(coefficients: impl Iterator<Item = &'a Integer>) -> Result<()> {
    let bits: u64 = coefficients.map(|c| c.significant_bits()).sum();
    limits::check_bits(bits as f64, limits::EXPANDED_BITS, "the expansion", REMEDY)
}

fn check_terms(terms: f64) -> Result<()> {
    match terms > limits::TERMS as f64 {
        true => Err(Error::limit(format!(
            "the expansion may have {terms:.1e} terms, past the limit of {}; {REMEDY}",
            limits::TERMS
        ))),
        false => Ok(()),
    }
}

/// The number of monomials of degree at most `degree` in some variables.
fn monomials(degree: f64, variables: usize) -> f64 {
    (1..=variables).map(|i| (degree + i as f64) / i as f64).product()
}

impl<'a> Expander<'a> {
    pub fn new(meanings: &'a [Meaning]) -> Self {
        Self { meanings, made: 0.0 }
    }

    fn charge(&mut self, terms: f64, bits: f64) -> Result<()> {
        self.made += terms * bits;
        if bits > limits::INTEGER_BITS as f64 || self.made > limits::EXPANDED_BITS as f64 {
            limits::check_bits(bits, limits::INTEGER_BITS, "a number", REMEDY)?;
            limits::check_bits(terms * bits, limits::EXPANDED_BITS, "the expansion", REMEDY)?;
            limits::check_bits(self.made, 4 * limits::EXPANDED_BITS, "the steps of the expansion", REMEDY)?;
        }
        check_terms(terms)
    }

    /// Checks the size of a product of powers.
    fn admit(&mut self, powers: &[(&(Sparse, Natural), u64)]) -> Result<()> {
        let degrees: Vec<Monomial> = powers.iter().map(|((f, _), _)| f.degrees()).collect();
        let most = checked_monomial(degrees.iter().map(|d| d.iter().len()).max().unwrap_or(0), |i| {
            degrees.iter().zip(powers).fold(0u64, |sum, (d, (_, e))| sum.saturating_add(e.saturating_mul(d[i].into())))
        })?;
        let (mut choices, mut total, mut bits) = (1.0, 0.0, 0.0);
        for &((f, denominator), e) in powers {
            choices *= monomials(e as f64, f.terms().len().saturating_sub(1));
            total += e as f64 * f.total_degree() as f64;
            bits += e as f64 * log2(&norm(f.coefficients())).max(log2(denominator));
        }
        let dense: f64 = most.iter().map(|&d| f64::from(d) + 1.0).product();
        self.charge(
            choices.min(dense).min(monomials(total, most.iter().filter(|&&d| d > 0).count())).round(),
            bits + 64.0,
        )
    }
}

impl Arithmetic for Expander<'_> {
    type Value = Value;

    fn number(&mut self, n: &Natural) -> Value {
        Value::Term(CONSTANT, n.into())
    }

    fn name(&mut self, index: usize) -> Result<Value> {
        Ok(match &self.meanings[index] {
            Meaning::Variable(i) => Value::Term(monomial(*i, 1), Integer::ONE),
            Meaning::Value(n) => {
                self.charge(1.0, n.significant_bits() as f64)?;
                Value::Term(CONSTANT, n.clone())
            }
        })
    }

    fn negate(&mut self, value: Value) -> Result<Value> {
        Ok(match value {
            Value::Term(m, c) => Value::Term(m, -c),
            Value::Quotient(f, denominator) => Value::Quotient(f.map(|m, c| (m.clone(), -c)), denominator),
        })
    }

    fn invert(&mut self, value: Value) -> Result<Value> {
        let constant = value.constant().ok_or_else(|| {
            Error::input("only a number can divide: a polynomial has no negative power of a variable")
        })?;
        if constant == 0u32 {
            return Err(Error::input("this divides by zero"));
        }
        let numerator = Integer::from_sign_and_abs(constant > 0u32, constant.to_denominator());
        Ok(Value::Quotient(Sparse::constant(numerator), constant.into_numerator()))
    }

    fn power(&mut self, base: Value, power: Value) -> Result<Value> {
        let (negative, e) = exponent(power.constant())?;
        match if negative { self.invert(base)? } else { base } {
            Value::Term(m, c) => {
                let m = checked_monomial(m.iter().len(), |i| e.saturating_mul(m[i].into()))?;
                if c == 1 {
                    return Ok(Value::Term(m, c));
                }
                self.charge(1.0, e as f64 * log2(c.unsigned_abs_ref()))?;
                Ok(Value::Term(m, c.pow(e)))
            }
            base => {
                let base = base.reduced();
                self.admit(&[(&base, e)])?;
                Ok(Value::Quotient(checked_power(&base.0, e)?, base.1.pow(e)))
            }
        }
    }

    fn sum(&mut self, values: Drain<'_, Value>) -> Result<Value> {
        let length = |value: &Value| if let Value::Quotient(f, _) = value { f.terms().len() } else { 1 };
        let (count, mut common) = (values.as_slice().iter().map(length).sum::<usize>(), Natural::ONE);
        for value in values.as_slice() {
            if let Value::Quotient(_, denominator) = value
                && !(&common).divisible_by(denominator)
            {
                common = common.lcm(denominator);
                check_scaling(count, &common)?;
            }
        }
        self.made += count as f64 * log2(&common);
        let (mut terms, scale) = (Vec::new(), Integer::from(&common));
        for value in values {
            match value {
                Value::Term(m, c) => terms.push((m, if scale == 1 { c } else { c * &scale })),
                Value::Quotient(f, denominator) if denominator == common => {
                    // The longer list is extended, and not copied.
                    let mut more = f.into_terms();
                    if more.len() > terms.len() {
                        std::mem::swap(&mut more, &mut terms);
                    }
                    terms.append(&mut more);
                }
                Value::Quotient(f, denominator) => {
                    let scale = Integer::from((&common).div_exact(denominator));
                    terms.extend(f.into_terms().into_iter().map(|(m, c)| (m, c * &scale)));
                }
            }
        }
        let sum: Sparse = terms.into_iter().collect();
        check_terms(sum.terms().len() as f64)?;
        check_coefficients(sum.coefficients())?;
        Ok(Value::Quotient(sum, common))
    }

    fn terms(&mut self, name: usize, terms: &[(u32, Integer)]) -> Result<Value> {
        let Meaning::Variable(i) = self.meanings[name] else { return term_by_term(self, name, terms) };
        Ok(Value::Quotient(terms.iter().map(|(e, c)| (monomial(i, *e), c.clone())).collect(), Natural::ONE))
    }

    fn product(&mut self, mut values: Drain<'_, Value>) -> Result<Value> {
        if let [Value::Term(_, c), Value::Term(_, d)] = values.as_slice()
            && (*c == 1 || *d == 1)
            && let (Some(Value::Term(m, c)), Some(Value::Term(n, d))) = (values.next(), values.next())
        {
            return Ok(Value::Term(
                checked_monomial(m.iter().len().max(n.iter().len()), |i| (m[i] + n[i]).into())?,
                if c == 1 { d } else { c },
            ));
        }
        let factors: Vec<(Sparse, Natural)> = values.map(Value::parts).collect();
        self.admit(&factors.iter().map(|factor| (factor, 1)).collect::<Vec<_>>())?;
        let combine = |a: Result<(Sparse, Natural)>, b: Result<(Sparse, Natural)>| {
            a.and_then(|a| b.and_then(|b| Ok((checked_product(&a.0, &b.0)?, a.1 * b.1))))
        };
        let (f, denominator) =
            fold_balanced(factors.into_iter().map(Ok).collect(), combine).expect("a product has factors")?;
        Ok(Value::Quotient(f, denominator))
    }
}

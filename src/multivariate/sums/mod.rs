//! Polynomials of degree 2, and sums of those and of powers in separate variables.
//!
//! Z depends only on how the values of f are distributed. So each summand may be replaced by a simpler one
//! with the same distribution: [`jordan`] does that for degree 2, and [`diagonal`] integrates the result.

mod diagonal;
mod jordan;
mod tables;

use super::base::Base;
use super::integral::Integral;
use super::state::{UNIT, Weight, summands};
use crate::algebra::sparse::{CONSTANT, Monomial, Sparse, monomial, total_degree};
use crate::arith::integer::numerator;
use crate::arith::numbers::*;
use crate::error::Result;
use crate::series::Terms;
use diagonal::{Diagonals, Shape, Summand};

/// The method for a power of one polynomial of degree 2.
pub fn quadric(integral: &Integral, base: &Base) -> Result<Option<Terms>> {
    match only_factor(integral) {
        Some((f, weight)) if f.total_degree() == 2 => of_sum(f, weight, integral, base),
        _ => Ok(None),
    }
}

/// The method for a power of one sum of higher degree.
pub fn integral(integral: &Integral, base: &Base) -> Result<Option<Terms>> {
    match only_factor(integral) {
        Some((f, weight)) if f.total_degree() > 2 => of_sum(f, weight, integral, base),
        _ => Ok(None),
    }
}

fn only_factor(integral: &Integral) -> Option<(&Sparse, Weight)> {
    let [(f, weight)] = &integral.factors[..] else { return None };
    integral.is_plain().then_some((f, *weight))
}

fn of_sum(f: &Sparse, weight: Weight, integral: &Integral, base: &Base) -> Result<Option<Terms>> {
    let is_mixed = |(m, _): &(Monomial, Integer)| m.variables().nth(1).is_some() && total_degree(m) > 2;
    if f.terms().iter().any(is_mixed) {
        return Ok(None);
    }
    let (quadrics, others): (Vec<_>, Vec<_>) = summands(f).into_iter().partition(|g| g.total_degree() <= 2);
    let (mut parts, mut constant) = (Vec::new(), Rational::ZERO);
    for g in others {
        let [(m, c)] = g.terms() else { return Ok(None) };
        let degree = m.iter().sum();
        let valuation = base.valuation(c).unwrap_or(0);
        let unit = base.prime().map_or(c.clone(), |p| c.div_exact(Integer::from(p.power(valuation))));
        let valuation = valuation + if integral.is_local() { u64::from(degree) } else { 0 };
        parts.push(Summand { shape: Shape::Power(degree), unit, valuation });
    }
    for g in quadrics {
        let (squares, rest) = jordan::split(&g, integral.is_local(), base);
        parts.extend(squares);
        constant += rest;
    }
    // The denominator is a unit. Times its square the constant is whole, and a square is as it was.
    let denominator = Integer::from(constant.denominator_ref());
    parts.iter_mut().filter(|part| part.shape.degree() > 2).for_each(|part| part.unit *= (&denominator).square());
    let terms = Diagonals::new(base, weight).integral(parts, &(numerator(&constant) * denominator))?;
    let mass = if integral.is_local() { Weight { degree: 0, power: integral.variables as u64 } } else { UNIT };
    Ok(Some(terms.scaled(mass)))
}

/// A diagonal polynomial with as many zeros mod an odd p as the quadric f.
pub fn diagonal_mod_p(f: &Sparse, base: &Base) -> Sparse {
    let (summands, constant) = jordan::split(f, false, base);
    let denominator = Integer::from(constant.denominator_ref());
    let leading = summands.iter().filter(|summand| summand.valuation == 0).enumerate();
    let terms = leading.map(|(i, summand)| (monomial(i, summand.shape.degree() as u32), &summand.unit * &denominator));
    terms.chain([(CONSTANT, numerator(&constant))]).collect()
}

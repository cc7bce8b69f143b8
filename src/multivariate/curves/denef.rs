//! Denef's formula: Z of a plane curve for a symbolic p, from its embedded resolution over Q̄.
//!
//! Let E_I° be the points that lie on just the components in I, along which f·dx∧dy has the data (N_i, ν_i). Where the
//! resolution has good reduction,
//!
//! Z = p^−2 · Σ_I #E_I°(F_p) · Π_{i in I} (p − 1)·T^N_i/(p^ν_i − T^N_i).
//!
//! An orbit of points has as many rational ones as the polynomial of its field has roots mod p, and a rational curve
//! has p + 1. Only the other curves are left to count. The cost is that of a few resultants.

use super::divisor::Divisor;
use super::orders::{Orders, mean};
use crate::algebra::number_field::NumberField;
use crate::algebra::sparse::Sparse;
use crate::arith::numbers::*;
use crate::arith::zpoly;
use crate::error::Result;
use crate::geometry::resolution::{Component, bad_reduction};
use crate::multivariate::base::{Base, without_squares};
use crate::multivariate::integral::Integral;
use crate::multivariate::state::over_p;
use crate::multivariate::zeros::{self, Locus};
use crate::series::{Count, Symbol, Terms};
use std::collections::BTreeMap;

impl Divisor {
    fn exclude_bad_primes(&self, base: &Base) -> Result<()> {
        let multiple = bad_reduction(&self.factors, self.local)?;
        // Its common factors with the coefficients add no prime, and may split what is too long to factor.
        let coefficients = self.factors.iter().flat_map(Sparse::coefficients);
        coefficients.for_each(|c| base.exclude(&c.unsigned_abs_ref().gcd(&multiple)));
        base.exclude(&multiple);
        Ok(())
    }

    /// The strata in one variable, where the roots only have to stay apart.
    fn strata_of_line(&self, base: &Base) -> Result<BTreeMap<Vec<Component>, Count>> {
        if self.local {
            return Ok(BTreeMap::from([(self.weights.keys().copied().collect(), Count::one())]));
        }
        let radical = zpoly::product(self.factors.iter().map(|g| g.clone().into_dense(0)).collect());
        if let ([_, .., leading], false) = (&radical[..], base.is_topological()) {
            base.exclude(leading.unsigned_abs_ref());
            base.exclude(&zpoly::discriminant(&radical)?);
        }
        let (mut strata, mut rest) = (BTreeMap::new(), Count::p());
        for (i, g) in self.factors.iter().enumerate() {
            let roots = zeros::count(&Locus::affine(vec![g.clone()], 1), base)?;
            rest = rest.sub(&roots);
            strata.insert(vec![Component::Strict(i)], roots);
        }
        strata.insert(Vec::new(), rest);
        Ok(strata)
    }

    /// #E_I°(F_p) for each I. Above the origin, these are only the points that lie over it.
    pub fn strata(&self, base: &Base) -> Result<BTreeMap<Vec<Component>, Count>> {
        let mut strata = Strata { divisor: self, base, counts: BTreeMap::new() };
        strata.count_double_points()?;
        strata.count_exceptional_curves()?;
        if !self.local {
            strata.count_the_plane()?;
        } else if strata.counts.is_empty() {
            // Nothing was blown up, and the origin is on one factor at most.
            strata.counts.insert(self.weights.keys().copied().collect(), Count::one());
        }
        Ok(strata.counts)
    }
}

/// A global or local integral in one or two variables, for a symbolic p. Its polynomials are primitive.
pub fn integral(integral: &Integral, base: &Base) -> Result<Terms> {
    let divisor = Divisor::new(integral)?;
    divisor.units.iter().for_each(|unit| base.exclude(unit.unsigned_abs_ref()));
    let strata = if integral.variables == 1 { divisor.strata_of_line(base)? } else { divisor.strata(base)? };
    if integral.variables == 2 && !base.is_topological() {
        divisor.exclude_bad_primes(base)?;
    }
    let (scale, mut sum) = (Orders::of(over_p(integral.variables), &integral.ideal), Terms::zero());
    for (components, count) in strata {
        let curves: Vec<&Orders> = components.iter().map(|component| &divisor.orders[component]).collect();
        sum.add_product(&mean(&scale, &curves, &integral.ideal, base)?, &count.into());
    }
    Ok(sum)
}

/// The Euler characteristic of a locus in the plane, from those of the complements of its curves.
pub fn euler_characteristic(locus: &Locus, base: &Base) -> Result<Integer> {
    let Some((g, others)) = locus.equations.split_last() else {
        let factors = locus.variety().nonzero.into_iter().map(|g| (g, over_p(1))).collect();
        let complement = Divisor::new(&Integral::new(factors, 2, false))?.strata(base)?.remove(&Vec::new());
        return Ok(complement
            .and_then(|count| count.evaluate(&Natural::ONE, Symbol::euler_characteristic))
            .unwrap_or_default());
    };
    let rest = Locus { equations: others.to_vec(), ..locus.clone() };
    Ok(euler_characteristic(&rest, base)? - euler_characteristic(&rest.with_nonzero(g.clone()), base)?)
}

/// The counts that are known so far.
struct Strata<'a> {
    divisor: &'a Divisor,
    base: &'a Base,
    counts: BTreeMap<Vec<Component>, Count>,
}

fn total(mut counts: impl Iterator<Item = Result<Count>>) -> Result<Count> {
    counts.try_fold(Count::zero(), |sum, count| Ok(sum.add(&count?)))
}

fn projective_line() -> Count {
    Count::p().add(&Count::one())
}

impl Strata<'_> {
    fn add(&mut self, components: &[Component], count: &Count) {
        let known = self.counts.entry(components.to_vec()).or_default();
        *known = known.add(count);
    }

    /// The rational points in the reduction of an orbit: the primes of degree 1 over p in its field.
    fn orbit(&self, field: &NumberField) -> Result<Count> {
        match field.minimal_polynomial() {
            _ if self.base.is_topological() || field.degree() == 1 => Ok(field.degree().into()),
            [c, b, a] => {
                let discriminant = b * b - ((a * c) << 2u32);
                let core =
                    Integer::from_sign_and_abs(discriminant > 0, without_squares(discriminant.unsigned_abs_ref()));
                Ok(Count::one().add(&self.base.kronecker(&core)))
            }
            m => {
                self.base.exclude(m[field.degree()].unsigned_abs_ref());
                self.base.exclude(&zpoly::discriminant(m)?);
                zeros::count(&Locus::affine(vec![Sparse::from_dense(m.to_vec(), 0)], 1), self.base)
            }
        }
    }

    /// The common zeros of some factors, less the centres among them.
    fn zeros_off_centres(&self, factors: &[usize]) -> Result<Count> {
        let equations = factors.iter().map(|&i| self.divisor.factors[i].clone()).collect();
        let centres =
            self.divisor.singular_points().filter(|centre| factors.iter().all(|&i| centre.multiplicities[i] > 0));
        let zeros = zeros::count(&Locus::affine(equations, 2), self.base)?;
        Ok(zeros.sub(&total(centres.map(|centre| self.orbit(&centre.field)))?))
    }

    /// Counts the double points, and takes each away from the two curves that it lies on.
    fn count_double_points(&mut self) -> Result<()> {
        let mut fields: BTreeMap<[Component; 2], Vec<&NumberField>> = BTreeMap::new();
        self.divisor
            .meetings
            .iter()
            .for_each(|meeting| fields.entry(meeting.components).or_default().push(&meeting.field));
        for (pair, fields) in fields {
            let has_large_field = fields.iter().any(|field| field.degree() > 2) && !self.base.is_topological();
            let count = match pair {
                // The polynomial of a large field has stray primes in its discriminant, and the two equations have none.
                [Component::Strict(i), Component::Strict(j)] if has_large_field => self.zeros_off_centres(&[i, j])?,
                _ => total(fields.iter().map(|field| self.orbit(field)))?,
            };
            self.add(&pair, &count);
            for component in pair {
                if !(self.divisor.local && matches!(component, Component::Strict(_))) {
                    self.add(&[component], &Count::zero().sub(&count));
                }
            }
        }
        Ok(())
    }

    fn count_exceptional_curves(&mut self) -> Result<()> {
        for (i, centre) in self.divisor.resolution.centres.iter().enumerate() {
            self.add(&[Component::Exceptional(i)], &self.orbit(&centre.field)?.mul(&projective_line()));
        }
        Ok(())
    }

    /// Counts the strict transforms, and what is left of the plane.
    fn count_the_plane(&mut self) -> Result<()> {
        let singular = total(self.divisor.singular_points().map(|centre| self.orbit(&centre.field)))?;
        for i in 0..self.divisor.factors.len() {
            self.add(&[Component::Strict(i)], &self.strict_transform(i)?);
        }
        let in_plane = self.counts.iter().filter(|(components, _)| matches!(components[0], Component::Strict(_)));
        let rest = in_plane.fold(Count::affine_space(2).sub(&singular), |rest, (_, count)| rest.sub(count));
        self.add(&[], &rest);
        Ok(())
    }

    /// All the points of the strict transform of a factor.
    fn strict_transform(&self, i: usize) -> Result<Count> {
        let completion = self.divisor.resolution.completion(i, &self.divisor.factors[i])?;
        let (euler, strict) = (completion.euler_characteristic, Component::Strict(i));
        let at_infinity = || total(completion.places.iter().map(|field| self.orbit(field)));
        if self.base.is_topological() {
            return Ok(Count::from(euler).sub(&at_infinity()?));
        }
        // A positive χ is that of χ/2 conjugate rational curves. The field of a point holds that of its curve.
        let rationals = NumberField::rationals();
        let of_points = completion.places.iter().chain(self.divisor.meetings_on(strict).map(|meeting| &meeting.field));
        if let Some(field) = [&rationals].into_iter().chain(of_points).find(|field| 2 * field.degree() as i64 == euler)
        {
            return Ok(self.orbit(field)?.mul(&projective_line()).sub(&at_infinity()?));
        }
        let above_centres = self
            .divisor
            .meetings_on(strict)
            .filter(|meeting| matches!(meeting.components[0], Component::Exceptional(_)));
        Ok(self.zeros_off_centres(&[i])?.add(&total(above_centres.map(|meeting| self.orbit(&meeting.field)))?))
    }
}

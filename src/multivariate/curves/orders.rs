//! How the integrand vanishes along one curve, and its mean where such curves cross normally.
//!
//! The generators of an ideal are factored like everything else. Where all their factors cross normally, each
//! generator is a monomial times a unit, and the ideal is a monomial one.

use crate::algebra::bivariate;
use crate::algebra::sparse::{Sparse, monomial};
use crate::arith::integer::content;
use crate::arith::numbers::*;
use crate::error::{Error, Result};
use crate::multivariate::base::Base;
use crate::multivariate::ideal::Ideal;
use crate::multivariate::integral::Integral;
use crate::multivariate::methods::{Proof, product_of_parts};
use crate::multivariate::state::{UNIT, Weight};
use crate::multivariate::strata;
use crate::series::{Count, Terms};

/// What one more factor of p in a curve's equation does to the integrand.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Orders {
    pub weight: Weight,
    /// The order of each generator of the ideal.
    pub generators: Vec<u64>,
}

impl Orders {
    /// Those of a weight alone, beside an ideal.
    pub fn of(weight: Weight, ideal: &Ideal) -> Self {
        Self { weight, generators: vec![0; ideal.generators.len()] }
    }

    pub fn times(mut self, other: &Self, exponent: u64) -> Self {
        self.weight = self.weight.times(other.weight, exponent);
        self.generators.iter_mut().zip(&other.generators).for_each(|(order, more)| *order += more * exponent);
        self
    }
}

/// The distinct irreducible factors over Q of an integral's polynomials, and the orders of their contents.
pub fn irreducible(integral: &Integral, base: &Base) -> Result<(Vec<(Sparse, Orders)>, Orders)> {
    let none = Orders::of(UNIT, &integral.ideal);
    let of_factors = integral.factors.iter().map(|(_, weight)| Orders { weight: *weight, ..none.clone() });
    let of_generator =
        |j| Orders { weight: UNIT, generators: (0..none.generators.len()).map(|i| u64::from(i == j)).collect() };
    let (mut curves, mut contents) = (Vec::<(Sparse, Orders)>::new(), none.clone());
    for (f, own) in integral.polynomials().zip(of_factors.chain((0..).map(of_generator))) {
        bivariate::check_size(f)?;
        contents = contents.times(&own, base.valuation(&content(f.coefficients()).into()).unwrap_or(0));
        for (g, multiplicity) in bivariate::factor(f) {
            match curves.iter_mut().find(|(known, _)| *known == g) {
                Some((_, total)) => *total = total.clone().times(&own, multiplicity),
                None => curves.push((g, none.clone().times(&own, multiplicity))),
            }
        }
    }
    Ok((curves, contents))
}

/// The mean of the integrand over a residue class on which the equations of some curves are coordinates, and `scale`
/// is the rest.
pub fn mean(scale: &Orders, curves: &[&Orders], ideal: &Ideal, base: &Base) -> Result<Terms> {
    let Some(&least) = scale.generators.iter().min() else {
        return Ok(Terms::monomial(scale.weight).crossed(curves.iter().map(|curve| curve.weight)));
    };
    if curves.iter().flat_map(|curve| &curve.generators).any(|&order| u32::try_from(order).is_err()) {
        return Err(Error::limit("an equation vanishes to an order past 2^32 on the resolution; use a lower degree"));
    }
    let generator = |(j, valuation): (usize, &u64)| {
        let orders =
            curves.iter().enumerate().map(|(i, curve)| Sparse::term(monomial(i, curve.generators[j] as u32), 1));
        let power = base.prime().map_or(Natural::ONE, |p| p.power(valuation - least));
        orders.fold(Sparse::constant(power), |product, x| product.mul(&x))
    };
    let factors = curves.iter().enumerate().map(|(i, curve)| (Sparse::variable(i), curve.weight)).collect();
    let monomials =
        Ideal { generators: scale.generators.iter().enumerate().map(generator).collect(), weight: ideal.weight };
    let by_strata =
        |part: &Integral, base: &Base| Ok(strata::integral(part, base)?.map(|terms| Proof { terms, method: "strata" }));
    let proof = product_of_parts(&Integral::new(factors, curves.len(), true).with_ideal(monomials), base, by_strata)?;
    let proof = proof.ok_or_else(|| {
        Error::limit("the equations vanish to too many different orders; use fewer, or a lower degree")
    })?;
    Ok(proof.terms.times(&Count::affine_space(curves.len())).scaled(scale.weight.times(ideal.weight, least)))
}

//! A problem with its numbers worked out, as the methods take it: the equations, a form and a region.

use super::product::Product;
use super::sparse::Sparse;
use crate::arith::integer::brief;
use crate::arith::numbers::*;
use crate::arith::prime::Prime;
use crate::arith::zpoly::ZPoly;
use crate::error::{Error, Result};

#[derive(Clone, Debug)]
pub enum Shape {
    /// One polynomial in one variable, with no conditions.
    One(ZPoly),
    /// Any other single polynomial.
    Several(Product),
    /// Two or more.
    System(Vec<Product>),
}

/// What is integrated beside |f|^s, and where. `G` is how a polynomial is held.
#[derive(Clone, Debug, serde::Serialize, serde::Deserialize)]
#[serde(default, bound(deserialize = "G: serde::Deserialize<'de>"))]
pub struct Conditions<G> {
    /// The measure is |form|·dx. It is not zero.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub form: Option<G>,
    /// Only the points at which this is a unit.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub units: Option<G>,
    /// Only the points that are not 0 mod p.
    #[serde(skip_serializing_if = "std::ops::Not::not")]
    pub primitive: bool,
}

impl<G> Default for Conditions<G> {
    fn default() -> Self {
        Self { form: None, units: None, primitive: false }
    }
}

impl<G> Conditions<G> {
    pub fn is_empty(&self) -> bool {
        self.form.is_none() && !self.narrows()
    }

    /// Whether some points are left out.
    pub fn narrows(&self) -> bool {
        self.units.is_some() || self.primitive
    }

    pub fn map<H>(&self, change: impl Fn(&G) -> H) -> Conditions<H> {
        Conditions {
            form: self.form.as_ref().map(&change),
            units: self.units.as_ref().map(&change),
            primitive: self.primitive,
        }
    }
}

/// Integer polynomials, each over a divisor of one positive denominator.
#[derive(Clone, Debug)]
pub struct Expanded {
    pub variables: Vec<String>,
    pub shape: Shape,
    pub conditions: Conditions<Product>,
    pub denominator: Natural,
}

impl Expanded {
    /// The coefficients, or an error that says that `what` takes one polynomial in one variable.
    pub fn univariate(&self, what: &str) -> Result<&[Integer]> {
        let fault = match &self.shape {
            Shape::One(f) => return Ok(f),
            _ if self.variables.len() > 1 => format!("is for one variable, and f has {}", self.variables.join(", ")),
            Shape::System(_) => "is for one polynomial, and not for a system".to_owned(),
            Shape::Several(_) => "takes no form and no condition on the points".to_owned(),
        };
        Err(Error::input(format!("{what} {fault}")))
    }

    /// The equations, each in the factors that it was typed in.
    pub fn equations(&self) -> Vec<Product> {
        match &self.shape {
            Shape::One(f) => vec![Sparse::from_dense(f.clone(), 0).into()],
            Shape::Several(f) => vec![f.clone()],
            Shape::System(equations) => equations.clone(),
        }
    }

    /// The equations multiplied out, if that is within the limits.
    pub fn multiplied_out(&self) -> Result<Vec<Sparse>> {
        match &self.shape {
            Shape::System(equations) => equations.iter().map(Product::expand).collect(),
            _ => Ok(vec![self.sparse()?]),
        }
    }

    /// The only polynomial multiplied out, if that is within the limits.
    pub fn sparse(&self) -> Result<Sparse> {
        match &self.shape {
            Shape::One(f) => Ok(Sparse::from_dense(f.clone(), 0)),
            Shape::Several(f) => f.expand(),
            Shape::System(_) => Err(Error::input("this is for one polynomial, and not for a system")),
        }
    }

    /// Refuses a prime that divides the denominator.
    pub fn check_prime(&self, p: &Prime) -> Result<()> {
        if self.denominator != 1u32 && (&self.denominator).divisible_by(p.value()) {
            let [denominator, p] = [&self.denominator, p.value()].map(|n| brief(n, 40));
            return Err(Error::input(format!(
                "f has the denominator {denominator}, which the prime {p} divides; multiply it out"
            )));
        }
        Ok(())
    }
}

//! The plane curves over which the roots in z of the factors, or of their derivatives, meet.

use super::region::Derivative;
use crate::algebra::bivariate::{self, Rows};
use crate::algebra::sparse::Sparse;
use crate::error::Result;

/// The variable that is projected away.
const Z: usize = 2;
/// A resultant with n possible terms takes about n² steps, and this many steps are a unit of work.
const STEPS_PER_UNIT: u64 = 500;

/// The resultant in z of two derivatives.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Eliminant([Derivative; 2]);

impl Eliminant {
    pub fn new(a: Derivative, b: Derivative) -> Self {
        Self([a.min(b), a.max(b)])
    }

    pub fn discriminant(factor: usize) -> Self {
        Self([0, 1].map(|order| Derivative { factor, order }))
    }

    fn derivatives(self, factors: &[Sparse]) -> [Sparse; 2] {
        self.0.map(|own| (0..own.order).fold(factors[own.factor].clone(), |g, _| g.derivative(Z)))
    }

    /// About the work that its equation takes.
    pub fn cost(self, factors: &[Sparse]) -> u64 {
        let pair = self.derivatives(factors);
        (u64::from(slots(&pair, 0)) * u64::from(slots(&pair, 1))).pow(2) / STEPS_PER_UNIT
    }

    /// Its equation, unless that is zero. A high power of x stands for y while it is computed.
    pub fn equation(self, factors: &[Sparse]) -> Result<Option<Sparse>> {
        let pair = self.derivatives(factors);
        let (radix, [a, b]) = (slots(&pair, 0), pair);
        let packed = |g: &Sparse| {
            Rows::new(&bivariate::from_terms(g.terms().iter().map(|(m, c)| ([m[0] + m[1] * radix, m[Z]], c.clone()))))
        };
        let coefficients = (0u32..).zip(bivariate::resultant(&packed(&a), &packed(&b))?);
        let found = bivariate::from_terms(coefficients.map(|(power, c)| ([power % radix, power / radix], c)));
        Ok(Some(found).filter(|found| !found.is_zero()))
    }
}

/// A number above the degree of the resultant in a variable.
fn slots([a, b]: &[Sparse; 2], variable: usize) -> u32 {
    a.degree_in(variable) * b.degree_in(Z) + b.degree_in(variable) * a.degree_in(Z) + 1
}

/// The coefficients of the powers of z.
pub fn coefficients(g: &Sparse) -> impl Iterator<Item = Sparse> {
    (0..=g.degree_in(Z)).map(|power| g.coefficient(Z, power))
}

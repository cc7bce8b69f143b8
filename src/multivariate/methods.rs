//! Which method gives Z in several variables.

use super::base::Base;
use super::integral::Integral;
use super::{curves, strata};
use crate::error::Result;
use crate::series::Terms;

/// Gives the integral, or `None` where it does not apply. It is given primitive factors that are not
/// constant, in which every variable occurs. The search tries it at every node, so it declines quickly.
type Method = fn(&Integral, &Base) -> Result<Option<Terms>>;

/// The complete methods by their names in an answer, in the order in which they are tried.
const METHODS: &[(&str, Method)] = &[("strata", strata::integral), ("curves", curves::integral)];

/// A proved integral.
pub struct Proof {
    pub terms: Terms,
    pub method: &'static str,
}

/// The integral by the complete methods alone, each part in its own variables by the first that applies.
pub fn closed_form(integral: &Integral, base: &Base) -> Result<Option<Proof>> {
    product_of_parts(integral, base, first_that_applies)
}

/// The integral from those of its parts in disjoint variables. It is named after the method of the largest.
pub fn product_of_parts(
    integral: &Integral,
    base: &Base,
    mut prove: impl FnMut(&Integral, &Base) -> Result<Option<Proof>>,
) -> Result<Option<Proof>> {
    base.attempt(|base| {
        let (terms, mut parts) = integral.separated(base);
        parts.sort_by_key(|part| part.variables);
        let mut product = Proof { terms, method: "strata" };
        for part in parts {
            let Some(Proof { terms, method }) = prove(&part, base)? else { return Ok(None) };
            product = Proof { terms: product.terms.mul(&terms).settled(base.prime()), method };
        }
        Ok(Some(product))
    })
}

/// A method that is past one of its limits leaves the others to try.
pub fn first_that_applies(integral: &Integral, base: &Base) -> Result<Option<Proof>> {
    let mut obstacle = None;
    for &(method, attempt) in METHODS {
        match base.attempt(|base| attempt(integral, base)) {
            Ok(Some(terms)) => return Ok(Some(Proof { terms, method })),
            Ok(None) => {}
            Err(error) => obstacle = obstacle.or(Some(error)),
        }
    }
    obstacle.map_or(Ok(None), Err)
}

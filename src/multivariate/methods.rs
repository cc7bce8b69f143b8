//! Which method gives Z in several variables.

use super::base::Base;
use super::integral::Integral;
use super::{arrangements, blow_ups, curves, embedding, linear, smooth, strata, sums};
use crate::error::Result;
use crate::series::Terms;

/// Gives the integral, or `None` where it does not apply. It is given a part of [`Integral::separated`].
type Method = fn(&Integral, &Base) -> Result<Option<Terms>>;

type Methods = &'static [(&'static str, Method)];

// The complete methods by their names in an answer. The search tries the first two lists at every node, so those
// decline quickly.

/// They recognise a shape.
const FAMILIES: Methods = &[
    ("strata", strata::of_monomial),
    ("linear", linear::integral),
    ("quadric", sums::quadric),
    ("sums", sums::integral),
    ("arrangement", arrangements::integral),
];

/// They test for singular zeros.
const GENERAL: Methods = &[
    ("curves", curves::by_resolution),
    ("strata", strata::integral),
    ("curves", curves::integral),
    ("smooth", smooth::integral),
];

/// They reduce an integral to the others.
const REWRITING: Methods = &[("blow-ups", blow_ups::integral)];

/// They add variables, and so come last.
const ENLARGING: Methods = &[("embedding", embedding::integral)];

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
        // The tidy form of a large linear system takes longer than its Smith form.
        if let Some(terms) = linear::integral(integral, base)? {
            return Ok(Some(Proof { terms, method: "linear" }));
        }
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

pub fn first_that_applies(integral: &Integral, base: &Base) -> Result<Option<Proof>> {
    match blow_ups::comes_first(integral, base) {
        true => first_of(&[FAMILIES, REWRITING, GENERAL, ENLARGING], integral, base),
        false => first_of(&[FAMILIES, GENERAL, REWRITING, ENLARGING], integral, base),
    }
}

pub fn first_family(integral: &Integral, base: &Base) -> Result<Option<Proof>> {
    first_of(&[FAMILIES], integral, base)
}

pub fn first_direct(integral: &Integral, base: &Base) -> Result<Option<Proof>> {
    first_of(&[FAMILIES, GENERAL], integral, base)
}

/// A method that is past one of its limits leaves the others to try.
fn first_of(lists: &[Methods], integral: &Integral, base: &Base) -> Result<Option<Proof>> {
    let mut obstacle = None;
    for &(method, attempt) in lists.iter().copied().flatten() {
        match base.attempt(|base| attempt(integral, base)) {
            Ok(Some(terms)) => return Ok(Some(Proof { terms, method })),
            Ok(None) => {}
            Err(error) => obstacle = obstacle.or(Some(error)),
        }
    }
    obstacle.map_or(Ok(None), Err)
}

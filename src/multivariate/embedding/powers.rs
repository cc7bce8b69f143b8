//! Powers of polynomials that a polynomial is a sum of, such as the g and h of an expanded g² + h³.
//!
//! A root is guessed term by term from a leading term, as in taking a square root by hand. The rest is found by
//! subtraction, so a poor guess only leaves a long rest.

use crate::algebra::sparse::{Monomial, Sparse, monomial_quotient, total_degree};
use crate::arith::integer::clear_denominators;
use crate::arith::numbers::*;
use crate::multivariate::strata::Allowance;
use crate::work;
use std::collections::BTreeSet;

/// No longer polynomial is looked at, and no longer power is multiplied out.
const MOST_TERMS: usize = 2000;
/// The same for the bits of all the coefficients.
const MOST_BITS: u64 = 1 << 24;
const MOST_EXPONENT: u32 = 12;
/// The terms that are tried for one root.
const MOST_TRIALS: usize = 30;

/// coefficient·base^exponent, for a base of several terms.
pub struct Power {
    pub coefficient: Integer,
    pub base: Sparse,
    pub exponent: u32,
}

/// The monomial order that compares the total degree first if it is graded, and then the degree in one variable.
#[derive(Clone, Copy)]
struct Order {
    is_graded: bool,
    variable: usize,
}

impl Order {
    fn rank(self, m: &Monomial) -> (u64, u32, Monomial) {
        (if self.is_graded { total_degree(m) } else { 0 }, m[self.variable], m.clone())
    }
}

/// The power that leaves g shortest, and what it leaves, if that is shorter by two terms at least.
pub fn greatest(g: &Sparse, allowance: &mut Allowance) -> Option<(Power, Sparse)> {
    let is_short = g.terms().len() <= MOST_TERMS && g.terms().len() as u64 * g.height() <= MOST_BITS;
    let variables = g.variables().into_iter().filter(|_| is_short);
    let (mut found, mut leads) = (Vec::new(), BTreeSet::new());
    for order in variables.flat_map(|variable| [true, false].map(|is_graded| Order { is_graded, variable })) {
        let lead = g.terms().iter().max_by_key(|(m, _)| order.rank(m))?;
        if leads.insert(&lead.0) {
            let exponents = (2..=MOST_EXPONENT).filter(|e| lead.0.iter().all(|degree| degree % e == 0));
            found.extend(exponents.filter_map(|exponent| with_lead(g, lead, exponent, order, allowance)));
        }
    }
    found
        .into_iter()
        .min_by_key(|(_, rest)| rest.terms().len())
        .filter(|(_, rest)| rest.terms().len() + 2 <= g.terms().len())
}

/// A power that has the leading term of g. Each further term of its base must shorten the rest.
fn with_lead(
    g: &Sparse,
    (lead, c): &(Monomial, Integer),
    exponent: u32,
    order: Order,
    allowance: &mut Allowance,
) -> Option<(Power, Sparse)> {
    // A term t of the monic root adds exponent·c·t·first^(exponent − 1), and lower terms.
    let first: Monomial = lead.iter().map(|degree| degree / exponent).collect();
    let (cofactor, slope) = (monomial_quotient(lead, &first)?, c * Integer::from(exponent));
    let (mut last, mut root) = (order.rank(lead), vec![(first, Rational::ONE)]);
    let (mut power, mut rest) = (None, g.sub(&Sparse::term(lead.clone(), c.clone())));
    for _ in 0..MOST_TRIALS {
        work::checkpoint();
        let due = rest.terms().iter().filter(|(m, _)| cofactor.divides(m) && order.rank(m) < last);
        let Some((m, d)) = due.max_by_key(|(m, _)| order.rank(m)) else { break };
        last = order.rank(m);
        root.push((monomial_quotient(m, &cofactor)?, Rational::from_integers(d.clone(), slope.clone())));
        let Some(size) = terms_of_power(root.len(), exponent) else { break };
        allowance.spend((size + g.terms().len()) as u64).then_some(())?;
        let is_short = |power: &Power| size as u64 * u64::from(exponent) * power.base.height() <= MOST_BITS;
        let trial = integral_power(c, &root, exponent).filter(is_short).map(|power| {
            let rest = g.sub(&power.base.pow(exponent.into()).scale(&power.coefficient));
            (power, rest)
        });
        match trial.filter(|(_, shorter)| shorter.terms().len() < rest.terms().len()) {
            Some((longer, shorter)) => (power, rest) = (Some(longer), shorter),
            None => _ = root.pop(),
        }
    }
    Some((power?, rest))
}

/// A bound on the terms of a power of so many terms, unless it is too great.
fn terms_of_power(terms: usize, exponent: u32) -> Option<usize> {
    (1..=exponent as usize)
        .try_fold(1, |count, k| Some(count * (terms - 1 + k) / k).filter(|&count| count <= MOST_TERMS))
}

/// c·root^exponent for a monic root, if that is a whole multiple of the power of a polynomial over Z.
fn integral_power(c: &Integer, root: &[(Monomial, Rational)], exponent: u32) -> Option<Power> {
    let (coefficients, denominator) = clear_denominators(root.iter().map(|(_, c)| c));
    let (coefficient, left) = c.div_mod(Integer::from(denominator.pow(exponent.into())));
    let base = root.iter().map(|(m, _)| m.clone()).zip(coefficients).collect();
    (left == 0).then_some(Power { coefficient, base, exponent })
}

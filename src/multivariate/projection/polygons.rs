//! The Newton polygons of the factors in z, whose points move with the valuations of u and v.
//!
//! A question about them has one answer on the whole patch, or else names a [`Cover`] that comes nearer to one.

use super::region::{Change, Cover, Term};
use crate::arith::numbers::*;

/// The terms that the first coefficients of a factor have, and `None` for one that is zero. The last of them has a
/// term, and p times it divides all that follow, once the polygon is [`within`](Self::within) its class.
#[derive(Clone, Debug)]
pub struct Polygon {
    pub factor: usize,
    pub terms: Vec<Option<Term>>,
}

impl Polygon {
    pub fn degree(&self) -> usize {
        self.terms.len() - 1
    }

    pub fn largest_exponent(&self) -> u64 {
        self.terms
            .iter()
            .flatten()
            .flat_map(|term| term.exponents.into_iter().chain([term.valuation]))
            .max()
            .unwrap_or(0)
    }

    fn map(&self, change: impl Fn(u64, Term) -> Term) -> Self {
        let terms = (0..).zip(&self.terms).map(|(power, term)| term.map(|term| change(power, term))).collect();
        Self { factor: self.factor, terms }
    }

    pub fn changed(&self, change: &Change, p: u64) -> Self {
        self.map(|_, term| term.changed(change, p))
    }

    /// The polygon after z → radius·z.
    pub fn within(&self, radius: Term) -> Self {
        self.map(|power, term| term.times(radius, power))
    }

    /// A term over which the factor is integral, and mod p a non-zero polynomial in z alone. The quotient comes with it.
    pub fn split_content(&self) -> Result<(Term, Self), Cover> {
        let least = self.terms.iter().flatten().copied().min().unwrap_or(Term::power_of_p(0));
        for term in self.terms.iter().flatten().filter(|term| term.exponents != least.exponents) {
            let [lower, higher] = [std::cmp::Ordering::Less, std::cmp::Ordering::Greater]
                .map(|order| (0..2).find(|&k| term.exponents[k].cmp(&least.exponents[k]) == order));
            match (lower, higher) {
                (Some(_), Some(_)) => return Err(Cover::BlowUp),
                (Some(variable), None) => return Err(Cover::Digits(variable)),
                (None, Some(variable)) if term.valuation == least.valuation => return Err(Cover::Digits(variable)),
                _ => {}
            }
        }
        let mut quotient = self.map(|_, term| term.over(least));
        quotient
            .terms
            .truncate(1 + quotient.terms.iter().rposition(|term| term.is_some_and(Term::is_unit)).unwrap_or(0));
        Ok((least, quotient))
    }

    /// The coefficients mod p of such a quotient.
    pub fn reduction(&self) -> Vec<u64> {
        self.terms.iter().map(|term| term.filter(|term| term.is_unit()).map_or(0, |term| term.digit)).collect()
    }

    /// The terms below the last, each with its distance from that.
    fn lower_terms(&self) -> impl Iterator<Item = (Term, u64)> {
        (0..).zip(self.terms.iter().rev()).skip(1).filter_map(|(gap, term)| Some(((*term)?, gap)))
    }
}

/// Where the roots lie, for factors whose last terms are units.
pub enum Roots {
    /// They are all 0.
    Central,
    /// They are multiples of this, and the greatest is a constant multiple in absolute value.
    Within(Term),
}

/// The valuation of the greatest root is the least slope from a lower term to the last.
pub fn roots(polygons: &[Polygon]) -> Result<Roots, Cover> {
    let lower: Vec<(Term, u64)> = polygons.iter().flat_map(Polygon::lower_terms).collect();
    let Some(valuation) = lower.iter().map(|(term, gap)| term.valuation / gap).min() else { return Ok(Roots::Central) };
    if lower.iter().any(|(term, _)| term.exponents == [0, 0]) {
        return Ok(Roots::Within(Term::power_of_p(valuation)));
    }
    let is_least = |(term, gap): &&(Term, u64)| {
        lower.iter().all(|(other, own)| (0..2).all(|k| term.exponents[k] * own <= other.exponents[k] * gap))
    };
    let (term, gap) = *lower.iter().find(is_least).ok_or(Cover::BlowUp)?;
    match (0..2).find(|&k| !term.exponents[k].divisible_by(gap)) {
        Some(variable) => Err(Cover::Roots { variable, index: gap / gap.gcd(term.exponents[variable]) }),
        None => Ok(Roots::Within(Term { valuation, exponents: term.exponents.map(|a| a / gap), digit: 1 })),
    }
}

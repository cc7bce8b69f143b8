//! Sums of geometric series c·T^b/p^a/Π(1 − T^d/p^e), for a given p and for a symbolic one.
//!
//! They are kept by denominator, so that adding them needs no gcd.

use super::count::Count;
use super::laurent::{Laurent, Power};
use super::quotient::Quotient;
use crate::arith::fraction::Fraction;
use crate::arith::numbers::*;
use crate::arith::prime::Prime;
use crate::error::Result;
use std::collections::BTreeMap;

/// 1 − T^degree/p^power, or as a weight the monomial T^degree/p^power itself.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Binomial {
    pub degree: u64,
    pub power: u64,
}

impl Binomial {
    /// The monomial 0. A factor with this weight confines an integral to the points where it is a unit.
    pub const ZERO: Self = Self { degree: 0, power: 1 << 60 };

    /// Whether it is that monomial, or a product with it.
    pub fn is_zero(self) -> bool {
        self.power >= Self::ZERO.power / 2
    }

    /// The product with a power of another monomial.
    pub fn times(self, by: Self, exponent: u64) -> Self {
        match self.is_zero() || (by.is_zero() && exponent > 0) {
            true => Self::ZERO,
            false => Self { degree: self.degree + by.degree * exponent, power: self.power + by.power * exponent },
        }
    }
}

/// coefficient·T^degree/p^power, at a given prime.
#[derive(Clone, Debug)]
pub struct Term {
    pub coefficient: Natural,
    pub degree: u64,
    pub power: u64,
}

/// Numerators by the sorted binomials that they stand over. One function has many such forms.
#[derive(Clone, Debug, Default)]
pub struct Terms(BTreeMap<Vec<Binomial>, Laurent>);

impl From<Laurent> for Terms {
    fn from(numerator: Laurent) -> Self {
        Self((!numerator.is_empty()).then_some((Vec::new(), numerator)).into_iter().collect())
    }
}

impl From<Count> for Terms {
    fn from(count: Count) -> Self {
        count.0.into()
    }
}

impl From<Term> for Terms {
    fn from(Term { coefficient, degree, power }: Term) -> Self {
        Self::term(Binomial { degree, power }, coefficient.into())
    }
}

impl From<Quotient> for Terms {
    fn from(Quotient { numerator, denominator }: Quotient) -> Self {
        let repeated = |(binomial, times): (Binomial, u64)| std::iter::repeat_n(binomial, times as usize);
        Self::from(numerator).over(denominator.into_iter().flat_map(repeated))
    }
}

impl Terms {
    pub fn zero() -> Self {
        Self::default()
    }

    pub fn one() -> Self {
        Count::one().into()
    }

    /// T^degree/p^power.
    pub fn monomial(weight: Binomial) -> Self {
        Self::term(weight, Integer::ONE)
    }

    fn term(weight: Binomial, c: Integer) -> Self {
        if weight.is_zero() { Self::zero() } else { Laurent::term(weight.into(), c).into() }
    }

    /// The mean of |y|^(N·s + ν) over pZ_p, for the weight T^N/p^ν: it is (1 − 1/p)·weight/(1 − weight/p).
    pub fn crossing(weight: Binomial) -> Self {
        Self::crossing_of(weight, 1)
    }

    /// The same mean for the greatest of some |y_i|, on (pZ_p)^codimension.
    pub fn crossing_of(weight: Binomial, codimension: usize) -> Self {
        let smaller = Binomial { power: weight.power + codimension as u64, ..weight };
        Self::monomial(weight).sub(&Self::monomial(smaller)).over([smaller])
    }

    /// The numerators, each with the binomials under it.
    pub fn parts(&self) -> impl Iterator<Item = (&[Binomial], &Laurent)> {
        self.0.iter().map(|(over, numerator)| (&over[..], numerator))
    }

    /// The number of terms in all the numerators.
    pub fn size(&self) -> usize {
        self.0.values().map(Laurent::len).sum()
    }

    fn add_with(&mut self, mut over: Vec<Binomial>, add: impl FnOnce(&mut Laurent)) {
        over.sort_unstable();
        let mut numerator = self.0.remove(&over).unwrap_or_default();
        add(&mut numerator);
        if !numerator.is_empty() {
            self.0.insert(over, numerator);
        }
    }

    /// Adds a term over some binomials.
    pub fn push(&mut self, Term { coefficient, degree, power }: Term, over: Vec<Binomial>) {
        self.add_with(over, |sum| sum.push(Power::new(degree, power as i64), coefficient.into()));
    }

    pub fn add_assign(&mut self, other: &Self) {
        for (over, numerator) in other.parts() {
            self.add_with(over.to_vec(), |sum| *sum = std::mem::take(sum).plus(numerator));
        }
    }

    /// Adds a·b.
    pub fn add_product(&mut self, a: &Self, b: &Self) {
        for (under_x, x) in a.parts() {
            for (under_y, y) in b.parts() {
                self.add_with([under_x, under_y].concat(), |sum| sum.add_product(x, y));
            }
        }
    }

    pub fn add(mut self, other: &Self) -> Self {
        self.add_assign(other);
        self
    }

    pub fn sub(mut self, other: &Self) -> Self {
        self.add_product(other, &Count::from(-1).into());
        self
    }

    pub fn mul(&self, other: &Self) -> Self {
        let mut product = Self::zero();
        product.add_product(self, other);
        product
    }

    pub fn times(&self, count: &Count) -> Self {
        self.mul(&count.clone().into())
    }

    /// The product with T^degree/p^power.
    pub fn scaled(&self, weight: Binomial) -> Self {
        self.mul(&Self::monomial(weight))
    }

    /// The product with the [`crossing`](Self::crossing) of each weight.
    pub fn crossed(self, weights: impl IntoIterator<Item = Binomial>) -> Self {
        weights.into_iter().fold(self, |product, weight| product.mul(&Self::crossing(weight)))
    }

    /// The quotient by some binomials.
    pub fn over(self, binomials: impl IntoIterator<Item = Binomial>) -> Self {
        let binomials: Vec<Binomial> = binomials.into_iter().filter(|binomial| !binomial.is_zero()).collect();
        let deeper = |(mut over, numerator): (Vec<Binomial>, Laurent)| {
            over.extend(&binomials);
            over.sort_unstable();
            (over, numerator)
        };
        Self(self.0.into_iter().map(deeper).collect())
    }

    /// The same function in fewer terms, if p is given.
    pub fn settled(self, p: Option<&Prime>) -> Self {
        let parts = self.0.into_iter().map(|(over, numerator)| (over, numerator.settled(p)));
        Self(parts.filter(|(_, numerator)| !numerator.is_empty()).collect())
    }

    /// The sum over one denominator, without the binomials that cancel.
    pub fn quotient(&self, p: Option<&Prime>) -> Result<Quotient> {
        Quotient::sum(self.parts(), p)
    }

    /// The sum at a given prime, multiplied out and in lowest terms.
    pub fn fraction(&self, p: &Prime) -> Result<Fraction> {
        self.quotient(Some(p))?.fraction(p)
    }
}

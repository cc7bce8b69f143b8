//! Monomials in any number of variables.

use smallvec::SmallVec;
use std::ops::Index;

/// The exponents that are held without an allocation.
const INLINE: usize = 10;

/// The exponent of each variable, up to the last one that occurs. The order is lexicographic.
#[derive(Clone, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Monomial(SmallVec<[u32; INLINE]>);

pub const CONSTANT: Monomial = Monomial(SmallVec::new_const());

/// x_variable^exponent.
pub fn monomial(variable: usize, exponent: u32) -> Monomial {
    CONSTANT.with(variable, exponent)
}

/// An exponent never wraps round, in any build.
pub fn monomial_product(a: &Monomial, b: &Monomial) -> Monomial {
    a.zip_with(b, |a, b| a.checked_add(b).expect("every rewriting keeps the degrees within their limit"))
}

/// a/b, if b divides a.
pub fn monomial_quotient(a: &Monomial, b: &Monomial) -> Option<Monomial> {
    b.divides(a).then(|| a.zip_with(b, |a, b| a - b))
}

pub fn total_degree(monomial: &Monomial) -> u64 {
    monomial.iter().map(|&e| u64::from(e)).sum()
}

impl Monomial {
    /// The exponents of the first variables. All later ones are 0.
    pub fn iter(&self) -> std::slice::Iter<'_, u32> {
        self.0.iter()
    }

    /// The exponents of the first n variables.
    pub fn exponents(&self, n: usize) -> impl Iterator<Item = u32> {
        (0..n).map(|i| self[i])
    }

    /// The variables that occur.
    pub fn variables(&self) -> impl Iterator<Item = usize> {
        self.iter().enumerate().filter(|(_, e)| **e > 0).map(|(i, _)| i)
    }

    pub fn is_constant(&self) -> bool {
        self.0.is_empty()
    }

    pub fn divides(&self, other: &Self) -> bool {
        self.0.len() <= other.0.len() && self.iter().zip(other.iter()).all(|(a, b)| a <= b)
    }

    /// The monomial with one exponent replaced.
    pub fn with(mut self, variable: usize, exponent: u32) -> Self {
        if variable >= self.0.len() {
            self.0.resize(variable + 1, 0);
        }
        self.0[variable] = exponent;
        self.trimmed()
    }

    /// Combines the two exponents of each variable, by a rule that takes 0 and 0 to 0.
    pub fn zip_with(&self, other: &Self, combine: impl Fn(u32, u32) -> u32) -> Self {
        (0..self.0.len().max(other.0.len())).map(|i| combine(self[i], other[i])).collect()
    }

    fn trimmed(mut self) -> Self {
        while self.0.last() == Some(&0) {
            self.0.pop();
        }
        self
    }
}

impl Index<usize> for Monomial {
    type Output = u32;

    fn index(&self, variable: usize) -> &u32 {
        self.0.get(variable).unwrap_or(&0)
    }
}

impl FromIterator<u32> for Monomial {
    fn from_iter<I: IntoIterator<Item = u32>>(exponents: I) -> Self {
        Self(exponents.into_iter().collect()).trimmed()
    }
}

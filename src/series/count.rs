//! Numbers of points mod p, as polynomials in p and in symbols for what is no polynomial.

use super::laurent::{Laurent, Power};
use crate::algebra::sparse::Sparse;
use crate::arith::numbers::*;
use std::sync::Arc;

/// The points of F_p^variables at which all the equations vanish, and nothing in `nonzero` does.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Variety {
    pub variables: usize,
    pub equations: Vec<Sparse>,
    pub nonzero: Vec<Sparse>,
}

/// A function of p that is no polynomial.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Symbol {
    /// kronecker(D, p), for a D that is no square. The formula is not used at 2 or at a prime that divides D.
    Kronecker(Integer),
    /// gcd(k, p − 1).
    Gcd(u64),
    /// The number of points mod p.
    Points(Arc<Variety>),
}

impl Symbol {
    /// Its value as p tends to 1, unless it is a number of points.
    pub fn euler_characteristic(&self) -> Option<Integer> {
        match self {
            Self::Kronecker(_) => Some(Integer::ONE),
            Self::Gcd(k) => Some((*k).into()),
            Self::Points(_) => None,
        }
    }
}

/// The product of two sorted lists of symbols. Kronecker symbols multiply to one, or to none.
pub(super) fn symbol_product(a: &[Symbol], b: &[Symbol]) -> Vec<Symbol> {
    if a.is_empty() || b.is_empty() {
        return [a, b].concat();
    }
    let (mut product, mut discriminant) = (Vec::new(), Integer::ONE);
    for symbol in a.iter().chain(b) {
        match symbol {
            Symbol::Kronecker(d) => {
                let common = discriminant.unsigned_abs_ref().gcd(d.unsigned_abs_ref());
                discriminant = (discriminant * d).div_exact(Integer::from(common.square()));
            }
            other => product.push(other.clone()),
        }
    }
    product.extend((discriminant != 1).then_some(Symbol::Kronecker(discriminant)));
    product.sort();
    product
}

/// A polynomial over Z in p and symbols. At a given prime it has no symbols.
#[derive(Clone, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Count(pub(super) Laurent);

impl Count {
    pub fn zero() -> Self {
        Self::default()
    }

    pub fn one() -> Self {
        Self::from(1)
    }

    pub fn p() -> Self {
        Self::affine_space(1)
    }

    /// p^dimension.
    pub fn affine_space(dimension: usize) -> Self {
        Self(Laurent::term(Power::new(0, -(dimension as i64)), Integer::ONE))
    }

    /// (p − 1)^dimension.
    pub fn torus(dimension: usize) -> Self {
        Self::p().sub(&Self::one()).pow(dimension as u64)
    }

    pub fn symbol(symbol: Symbol) -> Self {
        Self(Laurent::term(Power { symbols: vec![symbol], ..Power::new(0, 0) }, Integer::ONE))
    }

    /// Whether it names no number of points.
    pub fn is_explicit(&self) -> bool {
        !self.terms().flat_map(|(symbols, ..)| symbols).any(|symbol| matches!(symbol, Symbol::Points(_)))
    }

    /// Whether it is zero as a polynomial.
    pub fn is_zero(&self) -> bool {
        self.0.is_empty()
    }

    pub fn add(&self, other: &Self) -> Self {
        Self(self.0.clone().plus(&other.0))
    }

    pub fn sub(&self, other: &Self) -> Self {
        Self(other.0.negated().plus(&self.0))
    }

    pub fn mul(&self, other: &Self) -> Self {
        Self(self.0.mul(&other.0))
    }

    pub fn pow(&self, exponent: u64) -> Self {
        (0..exponent).fold(Self::one(), |power, _| power.mul(self))
    }

    /// Its terms, each as the symbols, the exponent of p and the coefficient.
    pub fn terms(&self) -> impl Iterator<Item = (&[Symbol], u64, &Integer)> {
        self.0.terms().map(|(power, c)| (&power.symbols[..], power.power.unsigned_abs(), c))
    }

    /// The value for a number p, if `symbol` gives one for each symbol.
    pub fn evaluate(&self, p: &Natural, symbol: impl Fn(&Symbol) -> Option<Integer>) -> Option<Integer> {
        let term = |(symbols, exponent, c): (&[Symbol], u64, &Integer)| {
            symbols.iter().try_fold(c * Integer::from(p.pow(exponent)), |value, s| Some(value * symbol(s)?))
        };
        self.terms().map(term).sum()
    }
}

impl<N: Into<Integer>> From<N> for Count {
    fn from(n: N) -> Self {
        Self(Laurent::term(Power::new(0, 0), n.into()))
    }
}

//! Splitting triangular ideals.

use super::algebra::{Algebra, Element};
use crate::arith::prime::Prime;

/// A monic polynomial in the variable of one digit, over the earlier variables. At each point of the earlier
/// generators it has as many roots in Z_p as its degree, and they are distinct mod p.
#[derive(Clone, Debug)]
pub struct Generator {
    pub digit: u64,
    pub polynomial: Vec<Element>,
    /// The roots are known to satisfy x^p ≡ x mod p^precision.
    pub precision: u64,
}

/// Generators by ascending digit. None has degree 1: such a digit is substituted away.
#[derive(Clone, Debug, Default)]
pub struct Ideal(pub Vec<Generator>);

impl Generator {
    /// A generator whose roots are any lifts of their residues.
    pub fn new(digit: u64, polynomial: Vec<Element>) -> Self {
        Self { digit, polynomial, precision: 1 }
    }
}

/// (Z/p^precision)[x_1, …, x_k] modulo these generators.
pub fn algebra(generators: &[Generator], p: &Prime, precision: u64) -> Algebra {
    let scalars = Algebra::new(p.power(precision));
    generators.iter().fold(scalars, |base, generator| base.extend(generator.digit, &generator.polynomial))
}

impl Ideal {
    pub fn points(&self) -> u64 {
        self.0.iter().map(|generator| generator.polynomial.len() as u64 - 1).product()
    }

    /// (Z/p^precision)[x_1, …, x_k]/I.
    pub fn algebra(&self, p: &Prime, precision: u64) -> Algebra {
        algebra(&self.0, p, precision)
    }

    /// The generators mod p, as text.
    pub fn describe(&self, p: &Prime) -> Vec<String> {
        let text = |generator: &Generator| {
            Element::new(generator.digit, generator.polynomial.clone()).map(&|n| n % p.value()).to_string()
        };
        self.0.iter().map(text).collect()
    }
}

//! A polynomial in the factors that it was typed in, and products whose size is checked first.

use super::sparse::Sparse;
use crate::arith::integer::fold_balanced;
use crate::arith::numbers::*;
use crate::error::{Error, Result};
use crate::limits;

/// Products of pairs of terms that one multiplication may take.
const MOST_PAIRS: f64 = 3e7;
pub const REMEDY: &str = "use smaller exponents";

/// constant·Π factor^exponent. The factors are not constant, and need not be irreducible or coprime.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Product {
    pub constant: Integer,
    pub factors: Vec<(Sparse, u64)>,
}

impl From<Sparse> for Product {
    fn from(f: Sparse) -> Self {
        match f.is_constant() {
            true => Self { constant: f.coefficients().sum(), factors: Vec::new() },
            false => Self { constant: Integer::ONE, factors: vec![(f, 1)] },
        }
    }
}

impl Product {
    pub fn is_zero(&self) -> bool {
        self.constant == 0
    }

    /// About the memory that it takes.
    pub fn bits(&self) -> f64 {
        let coefficients = self.factors.iter().flat_map(|(g, _)| g.coefficients()).chain([&self.constant]);
        coefficients.map(|c| c.significant_bits() as f64 + 64.0).sum()
    }

    /// The product multiplied out, if that is within the limits.
    pub fn expand(&self) -> Result<Sparse> {
        let powers = self.factors.iter().map(|(g, exponent)| checked_power(g, *exponent)).collect();
        let product = fold_balanced(powers, |a, b| checked_product(&a?, &b?));
        let product = product.transpose()?.unwrap_or_else(|| Sparse::constant(1));
        let added_bits = product.terms().len() as f64 * self.constant.significant_bits() as f64;
        limits::check_bits(added_bits, limits::EXPANDED_BITS, "the product", REMEDY)?;
        Ok(product.scale(&self.constant))
    }
}

/// About the time for a product of two terms, where one with short coefficients takes 1.
fn pair_cost(a: &Sparse, b: &Sparse) -> f64 {
    /// The time is taken to grow with both lengths until the shorter has so many words, and then with the longer alone.
    const QUADRATIC_WORDS: f64 = 200.0;
    let [a, b] = [a, b].map(|f| f.height() as f64 / 64.0);
    1.0 + a.max(b) * (a.min(b) / QUADRATIC_WORDS).min(1.0)
}

/// a·b, unless it takes too much time or memory.
pub fn checked_product(a: &Sparse, b: &Sparse) -> Result<Sparse> {
    match a.dense_slots(b) {
        Some(slots) => limits::check_bits(
            slots as f64 * (a.height() + b.height()) as f64,
            limits::EXPANDED_BITS,
            "the product",
            REMEDY,
        )?,
        None if a.terms().len() as f64 * b.terms().len() as f64 * pair_cost(a, b) > MOST_PAIRS => {
            return Err(Error::limit(format!(
                "the expansion multiplies more than {MOST_PAIRS:e} pairs of terms, or fewer with long coefficients; {REMEDY}"
            )));
        }
        None => {}
    }
    Ok(a.mul(b))
}

/// g^exponent, unless a step takes too much time or memory.
pub fn checked_power(g: &Sparse, exponent: u64) -> Result<Sparse> {
    let step = |power: Sparse, bit: u64| {
        let square = checked_product(&power, &power)?;
        if exponent.get_bit(bit) { checked_product(&square, g) } else { Ok(square) }
    };
    (0..exponent.significant_bits()).rev().try_fold(Sparse::constant(1), step)
}

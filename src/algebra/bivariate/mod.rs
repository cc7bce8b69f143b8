//! Polynomials over Z in the variables 0 and 1, called x and y: gcds, resultants and factors.

mod factor;
mod gcd;
mod resultant;
mod rows;
#[cfg(test)]
pub mod tests;

pub use factor::factor;
pub use resultant::resultant;
pub use rows::{Rows, from_terms, terms};

use super::sparse::Sparse;
use crate::error::{Error, Result};
use crate::limits::{CURVE_DEGREE, CURVE_SLOTS};

/// Refuses a polynomial too large for this module, which holds it as dense rows.
pub fn check_size(f: &Sparse) -> Result<()> {
    let degree = u64::from(f.degree_in(0).max(f.degree_in(1)));
    if degree > CURVE_DEGREE {
        return Err(Error::limit(format!("a curve of degree {degree} is past the limit of {CURVE_DEGREE}")));
    }
    // In either variable there are at most this many rows that are not empty, each of at most degree + 1 entries.
    let terms = f.terms().len() as u64;
    let slots = (degree + 1) * (degree + 1).min(terms);
    if slots > CURVE_SLOTS {
        return Err(Error::limit(format!(
            "a curve of degree {degree} with {terms} terms may fill {slots} coefficients, past the limit of {CURVE_SLOTS}"
        )));
    }
    Ok(())
}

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
    if (degree + 1) * (degree + 1).min(f.terms().len() as u64) > CURVE_SLOTS {
        let terms = f.terms().len();
        return Err(Error::limit(format!("a curve of degree {degree} with {terms} terms is too large to work with")));
    }
    Ok(())
}

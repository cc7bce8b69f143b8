//! Polynomials in several variables, and number fields.

pub mod expanded;
mod monomial;
pub mod product;
pub mod sparse;

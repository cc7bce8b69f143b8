//! Polynomials in several variables, and number fields.

pub mod expanded;
pub mod sparse;

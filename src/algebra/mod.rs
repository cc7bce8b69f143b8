//! Polynomials in several variables, and number fields.

pub mod bivariate;
pub mod expanded;
pub mod groebner;
mod monomial;
pub mod number_field;
pub mod plane;
pub mod product;
pub mod ratio;
pub mod sparse;

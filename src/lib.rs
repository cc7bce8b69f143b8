//! Exact Igusa zeta functions, Poincaré series and root counts modulo prime powers.
//!
//! For an integer polynomial f in n variables and a prime p, let N_t be the number of roots of f
//! mod p^t. The Poincaré series P(x) = Σ N_t x^t and the zeta function Z = ∫ |f|^s are rational
//! functions, of x and of T = p^-s. This crate computes them without listing the roots.
//!
//! ```
//! use igusa::{Options, Polynomial, Prime, Status};
//!
//! let f: Polynomial = "x^2".parse()?;
//! let p: Prime = "3".parse()?;
//! let series = f.series(&p, &Options::new())?;
//! assert_eq!(series.status(), Status::Proved);
//! assert_eq!(series.poincare().unwrap().to_string(), "(1 + x) / (1 - 3*x^2)");
//! assert_eq!(f.count(&p, 100, &Options::new())?, igusa::BigUint::from(3u32).pow(50));
//! # Ok::<(), igusa::Error>(())
//! ```
//!
//! Every question is a method of [`Polynomial`], and takes [`Options`]. An answer has `render`, which writes it in a
//! [`Format`] as the command does. [`Experiment`] runs a YAML file, and a [`Monitor`] follows or cancels any of them.
//!
//! Work is shared among the threads of the current [rayon](https://docs.rs/rayon) pool.

mod algebra;
mod api;
mod arith;
mod cli;
mod error;
mod experiment;
mod fit;
mod geometry;
mod limits;
mod multivariate;
mod parse;
mod questions;
mod render;
mod series;
mod univariate;
mod work;

#[cfg(feature = "unstable-internals")]
#[doc(hidden)]
pub mod internals;

pub use api::{
    AllPrimes, Check, Comparison, Component, Experiment, Format, FormulaCheck, Modulus, Monitor, Monodromy, Node,
    Options, PointCount, Pole, Polynomial, Prime, RationalFunction, ResidueClass, Resolution, Results, Roots, Row,
    Series, Topological, Tree, ZetaTerms,
};
pub use error::{Error, ErrorKind};
pub use num_bigint::{BigInt, BigUint};
pub use num_rational::BigRational;
pub use questions::answer::Status;
pub use questions::compare::Verdict;
pub use questions::problem::Method;
pub use questions::topology::Eigenvalue;
pub use render::Style;

// The entry points of the binary and of the Python package's script, which are no part of the library's interface.
#[doc(hidden)]
pub use cli::{main as command_line, run as command_line_with};

//! The public interface: a file to each question, with the type of its answer. The command line uses it too.

mod format;
mod monitor;
mod numbers;
mod options;
mod polynomial;
mod resolution;
mod series;

pub use format::Format;
pub use monitor::Monitor;
pub use numbers::{Modulus, Prime};
pub use options::Options;
pub use polynomial::{Polynomial, ResidueClass};
pub use resolution::{Component, Resolution};
pub use series::{Pole, RationalFunction, Series, ZetaTerms};

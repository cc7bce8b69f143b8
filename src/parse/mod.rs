//! Text to polynomials, numbers, ranges and formulas.
//!
//! One grammar serves them all. It compiles text, in linear time, to a postfix program, which is then
//! run for each choice of the prime and the parameters.

mod encoding;
mod expand;
mod formula;
mod grammar;
mod lexer;
pub mod numbers;
mod polynomial;
mod powers;
mod program;
#[cfg(test)]
mod tests;

#[cfg(any(test, feature = "unstable-internals"))]
pub use encoding::decode;
pub use encoding::{read_file, read_text};
pub use formula::FormulaSource;
pub use lexer::is_name;
pub use polynomial::Source;

//! Text to polynomials, numbers, ranges and formulas.
//!
//! One grammar serves them all. It compiles text, in linear time, to a postfix program, which is then
//! run for each choice of the prime and the parameters.

mod encoding;
mod expand;
mod factored;
mod formula;
mod grammar;
mod header;
mod latex;
mod layout;
mod lexer;
mod names;
pub mod numbers;
mod polynomial;
mod powers;
mod program;
mod readings;
mod syntax;
mod system;
#[cfg(test)]
mod tests;
mod trace;

#[cfg(any(test, feature = "unstable-internals"))]
pub use encoding::decode;
pub use encoding::{read_file, read_text};
pub use formula::FormulaSource;
pub use names::{entries, is_name};
pub use polynomial::Source;
pub use readings::Warning;
pub use syntax::Syntax;

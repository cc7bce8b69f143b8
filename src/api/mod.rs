//! The public interface: a file to each question, with the type of its answer. The command line uses it too.

mod compare;
mod count;
mod experiment;
mod format;
mod monitor;
mod numbers;
mod options;
mod polygon;
mod polynomial;
mod primes;
mod resolution;
mod roots;
mod series;
mod topology;
mod tree;

pub use compare::{Check, Comparison};
pub use experiment::{Experiment, Results, Row};
pub use format::Format;
pub use monitor::Monitor;
pub use numbers::{Modulus, Prime};
pub use options::Options;
pub use polynomial::Polynomial;
pub use primes::{AllPrimes, FormulaCheck, PointCount};
pub use resolution::{Component, Resolution};
pub use roots::{ResidueClass, Roots};
pub use series::{Pole, RationalFunction, Series, ZetaTerms};
pub use topology::{Monodromy, Topological};
pub use tree::{Node, Tree};

pub(crate) use series::record_of_sequence;

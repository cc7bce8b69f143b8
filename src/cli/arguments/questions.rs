//! The options of each command that asks about one polynomial.

use super::shared::*;
use crate::api::{self, Comparison, Resolution};
use crate::questions::problem::Method;
use clap::Args;
use clap::builder::{PossibleValuesParser, TypedValueParser};

fn methods(allowed: &'static [Method]) -> impl TypedValueParser<Value = Method> {
    let name = |method: &Method| if *method == Method::Auto { "auto" } else { method.name() };
    let find = move |word: String| allowed.iter().copied().find(|method| name(method) == word).unwrap_or_default();
    PossibleValuesParser::new(allowed.iter().map(name)).map(find)
}

fn formats(allowed: &'static [api::Format]) -> impl TypedValueParser<Value = api::Format> {
    PossibleValuesParser::new(allowed.iter().map(|format| format.name())).try_map(|name| name.parse::<api::Format>())
}

#[derive(Args)]
pub struct Series {
    #[command(flatten)]
    pub input: Input,
    #[command(flatten)]
    pub primes: PrimeList,
    /// How to compute
    #[arg(long, default_value = "auto", value_parser = methods(&[Method::Auto, Method::Digits, Method::Ideals, Method::Split]))]
    pub method: Method,
    /// Show N_0..N_T [default: 10]
    #[arg(long, value_name = "T")]
    pub terms: Option<String>,
    #[command(flatten)]
    pub integration: Integration,
    #[command(flatten)]
    pub output: Output,
    #[command(flatten)]
    pub typesetting: Typesetting,
}

#[derive(Args)]
pub struct Count {
    #[command(flatten)]
    pub input: Input,
    #[command(flatten)]
    pub moduli: Moduli,
    /// How to compute
    #[arg(long, default_value = "auto", value_parser = methods(&[Method::Auto, Method::Digits, Method::Ideals, Method::Split, Method::Brute]))]
    pub method: Method,
    #[command(flatten)]
    pub integration: Integration,
    #[command(flatten)]
    pub output: Output,
}

#[derive(Args)]
pub struct Fit {
    /// The polynomial, or a system "f, g": text, @FILE, or - for standard input. The letter p stands for the prime
    #[arg(value_name = "F", allow_hyphen_values = true, required_unless_present = "sequence", requires = "primes")]
    pub polynomial: Option<String>,
    #[command(flatten)]
    pub variables: Variables,
    /// A prime, a list (2,3,5), or a range (2..100) for the primes in it
    #[arg(short = 'p', long = "prime", value_name = "P", allow_negative_numbers = true)]
    pub primes: Option<String>,
    /// Fit N_0..N_T [default: as many as prove the fit]
    #[arg(long, value_name = "T")]
    pub terms: Option<String>,
    /// Which tree gives the counts
    #[arg(long, default_value = "digits", value_parser = methods(&[Method::Auto, Method::Digits, Method::Ideals]))]
    pub method: Method,
    /// Fit your own counts N_0,N_1,...: text, @FILE, or - for standard input
    #[arg(long, value_name = "COUNTS", allow_hyphen_values = true, conflicts_with_all = ["polynomial", "primes", "terms", "local", "form", "units", "primitive"])]
    pub sequence: Option<String>,
    #[command(flatten)]
    pub integration: Integration,
    #[command(flatten)]
    pub output: Output,
    #[command(flatten)]
    pub typesetting: Typesetting,
}

#[derive(Args)]
pub struct Roots {
    #[command(flatten)]
    pub input: Input,
    #[command(flatten)]
    pub moduli: Moduli,
    /// Print every root, ascending, as a stream
    #[arg(long)]
    pub list: bool,
    /// The digits of the roots in Z_p, which are given when there is no -t [default: 20]
    #[arg(long, value_name = "DIGITS", conflicts_with_all = ["exponents", "modulus", "list"])]
    pub precision: Option<String>,
    #[command(flatten)]
    pub region: Region,
    #[command(flatten)]
    pub time_limit: TimeLimit,
    #[command(flatten)]
    pub output: Output,
}

#[derive(Args)]
pub struct Tree {
    #[command(flatten)]
    pub input: Input,
    #[command(flatten)]
    pub primes: PrimeList,
    /// Show the tree that counts mod p^T, not the one that gives Z
    #[arg(short = 't', long = "exponent", value_name = "T", allow_negative_numbers = true)]
    pub exponent: Option<String>,
    /// Which tree
    #[arg(long, default_value = "digits", value_parser = methods(&[Method::Auto, Method::Digits, Method::Ideals, Method::Split]))]
    pub method: Method,
    #[command(flatten)]
    pub time_limit: TimeLimit,
    /// How to write the tree
    #[arg(long, default_value = "text", ignore_case = true, value_parser = formats(api::Tree::FORMATS))]
    pub format: api::Format,
}

#[derive(Args)]
pub struct Compare {
    #[command(flatten)]
    pub input: Input,
    /// A prime, a list (2,3,5), or a range (2..100) for the primes in it [default: the formula at all primes]
    #[arg(
        short = 'p',
        long = "prime",
        value_name = "P",
        allow_negative_numbers = true,
        required_unless_present = "formula"
    )]
    pub primes: Option<String>,
    /// Your own expression for Z in p and T, or for P in p and x, to be checked exactly
    #[arg(long, value_name = "EXPR", allow_hyphen_values = true)]
    pub formula: Option<String>,
    #[command(flatten)]
    pub integration: Integration,
    /// How to write the results
    #[arg(long, default_value = "text", ignore_case = true, value_parser = formats(Comparison::FORMATS))]
    pub format: api::Format,
}

#[derive(Args)]
pub struct Primes {
    #[command(flatten)]
    pub input: Input,
    /// Only the part at the origin
    #[arg(long)]
    pub local: bool,
    /// Integrate |f|^s |G|
    #[arg(long, value_name = "G", allow_hyphen_values = true)]
    pub form: Option<String>,
    #[command(flatten)]
    pub time_limit: TimeLimit,
    #[command(flatten)]
    pub output: Output,
}

#[derive(Args)]
pub struct AllPrimes {
    #[command(flatten)]
    pub problem: Primes,
    #[command(flatten)]
    pub typesetting: Typesetting,
}

#[derive(Args)]
pub struct Monodromy {
    #[command(flatten)]
    pub input: Input,
    #[command(flatten)]
    pub time_limit: TimeLimit,
    #[command(flatten)]
    pub output: Output,
}

#[derive(Args)]
pub struct Resolve {
    #[command(flatten)]
    pub input: Input,
    /// Only the part above the origin
    #[arg(long)]
    pub local: bool,
    /// Resolve G too, and take nu from the form G dx dy
    #[arg(long, value_name = "G", allow_hyphen_values = true)]
    pub form: Option<String>,
    #[command(flatten)]
    pub time_limit: TimeLimit,
    /// How to write it: tables, or the dual graph
    #[arg(long, default_value = "text", ignore_case = true, value_parser = formats(Resolution::FORMATS))]
    pub format: api::Format,
}

#[derive(Args)]
pub struct Polygon {
    #[command(flatten)]
    pub input: Input,
    /// A prime: the terms that it divides are drawn hollow
    #[arg(short = 'p', long = "prime", value_name = "P")]
    pub prime: Option<String>,
    #[command(flatten)]
    pub time_limit: TimeLimit,
}

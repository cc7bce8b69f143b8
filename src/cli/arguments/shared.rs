//! The groups of options that several commands take.

use crate::render::{Format, Style};
use clap::Args;

#[derive(Args)]
pub struct Input {
    /// The polynomial, or a system "f, g": text, @FILE, or - for standard input. The letter p stands for the prime
    #[arg(value_name = "F", allow_hyphen_values = true)]
    pub polynomial: String,
    #[command(flatten)]
    pub variables: Variables,
}

#[derive(Args)]
pub struct Variables {
    /// The variables, if they are words or F does not name them all
    #[arg(long = "variables", value_name = "NAMES", value_delimiter = ',')]
    pub names: Vec<String>,
}

#[derive(Args)]
pub struct TimeLimit {
    /// Seconds for the answer at each prime or modulus [default: 20 for a search in several variables, 3 for
    /// factoring, and no limit otherwise]
    #[arg(long = "time-limit", value_name = "SECONDS")]
    pub seconds: Option<String>,
}

/// The points that are left out.
#[derive(Args)]
pub struct Region {
    /// Only the points at which G is a unit
    #[arg(long, value_name = "G", allow_hyphen_values = true)]
    pub units: Option<String>,
    /// Only the points that are not 0 mod p, for each prime p of the modulus
    #[arg(long)]
    pub primitive: bool,
}

#[derive(Args)]
pub struct Integration {
    /// Integrate over (pZ_p)^n: count only the solutions that are 0 mod p
    #[arg(long)]
    pub local: bool,
    /// Integrate |f|^s |G|. There is then Z, and no P or counts
    #[arg(long, value_name = "G", allow_hyphen_values = true)]
    pub form: Option<String>,
    #[command(flatten)]
    pub region: Region,
    #[command(flatten)]
    pub time_limit: TimeLimit,
}

#[derive(Args)]
pub struct PrimeList {
    /// A prime, a list (2,3,5), or a range (2..100) for the primes in it
    #[arg(short = 'p', long = "prime", value_name = "P", allow_negative_numbers = true)]
    pub primes: String,
}

/// Either a prime power or any modulus.
#[derive(Args)]
pub struct Moduli {
    /// A prime, a list (2,3,5), or a range (2..100) for the primes in it
    #[arg(
        short = 'p',
        long = "prime",
        value_name = "P",
        required_unless_present = "modulus",
        allow_negative_numbers = true
    )]
    pub primes: Option<String>,
    /// The exponent, a list or a range
    #[arg(short = 't', long = "exponent", value_name = "T", allow_negative_numbers = true)]
    pub exponents: Option<String>,
    /// Any modulus, a list or a range. A product of powers is factored as it is typed
    #[arg(long, value_name = "N", conflicts_with_all = ["primes", "exponents"], allow_negative_numbers = true)]
    pub modulus: Option<String>,
}

#[derive(Args)]
pub struct Output {
    /// How to write the answer
    #[arg(long, value_enum, default_value = "text", ignore_case = true)]
    pub format: Format,
}

#[derive(Args)]
pub struct Typesetting {
    /// How text and LaTeX write a formula
    #[arg(long, value_enum, default_value = "factored", ignore_case = true)]
    pub style: Style,
}

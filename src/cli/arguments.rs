//! The commands and their options.

use crate::api::{self, Comparison, Resolution};
use crate::questions::problem::Method;
use crate::render::{Format, Style};
use clap::builder::{PossibleValuesParser, TypedValueParser};
use clap::{Args, Parser, Subcommand, ValueEnum, ValueHint};
use std::path::PathBuf;

/// Exact Igusa zeta functions, Poincaré series and root counts modulo prime powers
#[derive(Parser)]
#[command(name = "igusa", version, max_term_width = 100)]
#[command(after_help = "Example:\n  igusa series \"x^2 - 9\" -p 3\n\n\
    Exit status: 0 answered; 1 a check or a job failed, or an I/O error; 2 bad input or past a limit; 3 insufficient evidence.")]
pub struct Arguments {
    #[command(subcommand)]
    pub command: Command,
    /// Worker threads [default: one for each processor]
    #[arg(long, global = true, value_name = "N", value_parser = clap::value_parser!(u64).range(1..=crate::limits::THREADS))]
    pub threads: Option<u64>,
}

#[derive(Subcommand)]
pub enum Command {
    /// P(x), Z(s), the poles and the first counts
    #[command(after_help = "Example:\n  igusa series \"x^2 - y^3\" -p 5 --format latex")]
    Series(Series),
    /// The number of roots mod p^t, or modulo any N
    #[command(
        after_help = "Example:\n  igusa count \"x^2 - 9\" -p 3 -t 1..5\n  igusa count \"x^3 - x\" --modulus \"2^512*(2^255-19)^3\""
    )]
    Count(Count),
    /// Count N_1..N_T, fit P(x) to them, and show how the fit stabilised
    #[command(after_help = "Example:\n  igusa fit \"x^2 - 3^40\" -p 3\n  igusa fit --sequence 1,1,3,3,9,9,27,27")]
    Fit(Fit),
    /// The roots, as residue classes or in Z_p
    #[command(after_help = "Example:\n  igusa roots \"x^2 - 9\" -p 3 -t 5 --list")]
    Roots(Roots),
    /// The lifting tree, or the weighted tree of the split case
    #[command(after_help = "Example:\n  igusa tree \"(x^2 - 2)^2 - 7^8\" -p 7 --method ideals")]
    Tree(Tree),
    /// Every method that applies, side by side
    #[command(after_help = "Example:\n  igusa compare \"x^2\" -p 2..7 --formula \"(1 - 1/p)/(1 - T^2/p)\"")]
    Compare(Compare),
    /// Z for all primes at once
    #[command(after_help = "Example:\n  igusa primes \"y^2 - x^3\"")]
    Primes(AllPrimes),
    /// The topological zeta function, and which of its poles monodromy explains
    #[command(after_help = "Example:\n  igusa topological \"x^2 + y^3\" --local")]
    Topological(Primes),
    /// The monodromy zeta function at the origin, its eigenvalues and the Milnor number
    #[command(after_help = "Example:\n  igusa monodromy \"x^2 + y^3 + z^5\"")]
    Monodromy(Monodromy),
    /// The embedded resolution of a plane curve, and its dual graph
    #[command(after_help = "Example:\n  igusa resolve \"(y^2 - x^3)^2 - 4*x^5*y - x^7\" --local --format tikz")]
    Resolve(Resolve),
    /// The Newton polygon of a curve, as SVG
    #[command(after_help = "Example:\n  igusa polygon \"x^5 + x^2*y^2 + y^5\"")]
    Polygon(Polygon),
    /// Run the experiments of a YAML file
    #[command(after_help = "Example:\n  igusa run experiment.yaml --out results")]
    Run(Run),
    /// Join the result folders of shards
    #[command(after_help = "Example:\n  igusa merge shard-1 shard-2 --out results")]
    Merge(Merge),
    /// A LaTeX table of each experiment in a result folder. No job is run
    #[command(after_help = "Example:\n  igusa table results --experiment cusp > table.tex")]
    Table(Table),
    /// Write a starter experiment file
    #[command(after_help = "Example:\n  igusa init experiment.yaml")]
    Init {
        /// Where to write it; an existing file is left alone
        #[arg(default_value = "experiment.yaml")]
        path: PathBuf,
    },
    /// Print a completion script for a shell
    #[command(after_help = "Example:\n  igusa completions bash")]
    Completions {
        /// The shell
        shell: clap_complete::Shell,
    },
    /// Print the man page, or that of one command
    #[command(after_help = "Example:\n  igusa man series")]
    Man {
        /// A command of igusa
        command: Option<String>,
    },
}

fn methods(allowed: &'static [Method]) -> impl TypedValueParser<Value = Method> {
    let name = |method: &Method| if *method == Method::Auto { "auto" } else { method.name() };
    let find = move |word: String| allowed.iter().copied().find(|method| name(method) == word).unwrap_or_default();
    PossibleValuesParser::new(allowed.iter().map(name)).map(find)
}

fn formats(allowed: &'static [api::Format]) -> impl TypedValueParser<Value = api::Format> {
    PossibleValuesParser::new(allowed.iter().map(|format| format.name())).try_map(|name| name.parse::<api::Format>())
}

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

#[derive(Clone, Copy, PartialEq, ValueEnum)]
pub enum DataFormat {
    Text,
    Json,
    Csv,
}

#[derive(Args)]
pub struct DataOutput {
    /// How to write the results
    #[arg(long, value_enum, default_value = "text", ignore_case = true)]
    pub format: DataFormat,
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

#[derive(Args)]
pub struct Run {
    /// The experiment file
    #[arg(value_name = "CONFIG.yaml")]
    pub config: PathBuf,
    /// A folder for results.jsonl, summary.csv and report.html. A run in it resumes
    #[arg(long, value_name = "DIR", value_hint = ValueHint::DirPath)]
    pub out: Option<PathBuf>,
    /// Run only the K-th of N equal shares of the jobs, counting from 1
    #[arg(long, value_name = "K/N")]
    pub shard: Option<String>,
    /// Seconds for each job, in place of the file's time_limit
    #[arg(long, value_name = "SECONDS")]
    pub time_limit: Option<String>,
    /// Run again the stored jobs that failed or are not proved, as after an upgrade
    #[arg(long, requires = "out")]
    pub retry: bool,
    #[command(flatten)]
    pub output: DataOutput,
}

#[derive(Args)]
pub struct Merge {
    /// The folder of each shard
    #[arg(value_name = "DIR", required = true, value_hint = ValueHint::DirPath)]
    pub folders: Vec<PathBuf>,
    /// The folder for the joined results
    #[arg(long, value_name = "DIR", value_hint = ValueHint::DirPath)]
    pub out: PathBuf,
    #[command(flatten)]
    pub output: DataOutput,
}

#[derive(Args)]
pub struct Table {
    /// A folder that `run` or `merge` wrote
    #[arg(value_name = "DIR", value_hint = ValueHint::DirPath)]
    pub folder: PathBuf,
    /// Only the experiment with this name
    #[arg(long, value_name = "NAME")]
    pub experiment: Option<String>,
    #[command(flatten)]
    pub typesetting: Typesetting,
}

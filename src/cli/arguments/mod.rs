//! The list of commands. Their options are in the files beside this one.

mod experiments;
mod questions;
mod shared;

pub use experiments::*;
pub use questions::*;
pub use shared::*;

use clap::{Parser, Subcommand};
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

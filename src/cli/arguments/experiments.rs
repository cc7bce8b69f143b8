//! The options of `run`, `merge` and `table`.

use super::shared::Typesetting;
use clap::{Args, ValueEnum, ValueHint};
use std::path::PathBuf;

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

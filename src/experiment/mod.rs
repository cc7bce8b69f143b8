//! Experiments: a YAML file gives jobs, jobs give records, and records fill a result folder.

mod answer;
mod brackets;
mod config;
mod disk;
mod folder;
mod job;
mod load;
mod merge;
mod ownership;
mod run;
mod stored;
mod trial;
mod yaml;

pub use config::Config;
pub use load::load;
pub use merge::merge;
pub use run::{Observer, run};
pub use stored::Shard;
#[cfg(feature = "unstable-internals")]
pub use stored::parse_record;

/// What `igusa init` writes.
pub const STARTER: &str = include_str!("../../configs/quickstart.yaml");

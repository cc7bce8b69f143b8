//! Experiments: a YAML file gives jobs, jobs give records, and records fill a result folder.

mod config;
mod folder;
mod job;
mod merge;
mod run;
mod yaml;

pub use config::Config;
pub use folder::Shard;
#[cfg(feature = "unstable-internals")]
pub use folder::parse_record;
pub use merge::merge;
pub use run::{Observer, run};

/// What `igusa init` writes.
pub const STARTER: &str = include_str!("../../configs/quickstart.yaml");

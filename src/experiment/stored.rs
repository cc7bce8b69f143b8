//! The stored format: the names in a result folder, its manifest, and its lines of records.

use super::job::Key;
use crate::error::{Error, Result};
use crate::render::job::JobRecord;
use crate::render::{SCHEMA, check_schema};
use serde::{Deserialize, Serialize};
use std::fs;
use std::path::Path;

pub const MANIFEST: &str = "manifest.json";
pub const RESULTS: &str = "results.jsonl";
pub const SUPERSEDED: &str = "superseded.jsonl";
pub const SUMMARY: &str = "summary.csv";
pub const REPORT: &str = "report.html";

/// How a record and a manifest begin.
pub const JSON_START: &str = "{\"schema\":";

/// Without the byte-order mark that an editor may have put in front.
pub fn unmarked(bytes: &[u8]) -> &[u8] {
    bytes.strip_prefix("\u{feff}".as_bytes()).unwrap_or(bytes)
}

/// Whether a line holds nothing but white space, or the end-of-file mark of DOS.
pub fn is_blank(line: &[u8]) -> bool {
    unmarked(line).iter().all(|byte| byte.is_ascii_whitespace() || *byte == 0x1a)
}

/// Whether `bytes` begin with `start`, or are cut short within it.
pub fn begins_like(bytes: &[u8], start: &str) -> bool {
    start.bytes().zip(bytes).all(|(a, &b)| a == b)
}

/// The jobs whose numbers are `index` − 1 modulo `count`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Shard {
    pub index: u64,
    pub count: u64,
}

impl Shard {
    pub const WHOLE: Self = Self { index: 1, count: 1 };

    pub fn new(index: u64, count: u64) -> Result<Self> {
        Some(Self { index, count }).filter(|shard| shard.is_valid()).ok_or_else(Self::invalid)
    }

    pub fn parse(text: &str) -> Result<Self> {
        let number = |text: &str| text.trim().parse().map_err(|_| Self::invalid());
        let (index, count) = text.split_once('/').ok_or_else(Self::invalid)?;
        Self::new(number(index)?, number(count)?)
    }

    fn invalid() -> Error {
        Error::input(format!("a shard is K/N with 1 <= K <= N <= {}, such as 2/8", crate::limits::JOBS))
    }

    pub fn is_valid(self) -> bool {
        (1..=self.count).contains(&self.index) && self.count <= crate::limits::JOBS
    }
}

impl std::fmt::Display for Shard {
    fn fmt(&self, out: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        write!(out, "{}/{}", self.index, self.count)
    }
}

#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Manifest {
    pub schema: u32,
    pub name: String,
    /// A digest of all the file's jobs, in order.
    pub plan: String,
    /// In all the shards together.
    pub jobs: u64,
    pub shard: Shard,
    pub complete: bool,
}

/// The record on a line, or `None` if the line is damaged.
pub fn parse_record(line: &[u8], path: &Path) -> Result<Option<(Key, JobRecord)>> {
    let line = unmarked(line);
    let record = serde_json::from_slice::<JobRecord>(line).ok().filter(|job| job.record.schema == SCHEMA);
    if record.is_none() {
        check_schema(line, path.display())?;
    }
    Ok(record.and_then(|job| Some((Key::from_str_radix(&job.key, 16).ok()?, job))))
}

impl Manifest {
    pub fn jobs_in_shard(&self) -> u64 {
        self.jobs.saturating_sub(self.shard.index - 1).div_ceil(self.shard.count)
    }

    /// `None` if the folder has none that can be read.
    pub fn read(folder: &Path) -> Result<Option<Self>> {
        let path = folder.join(MANIFEST);
        let Ok(bytes) = fs::read(&path) else { return Ok(None) };
        let bytes = unmarked(&bytes);
        check_schema(bytes, path.display())?;
        Ok(serde_json::from_slice(bytes).ok().filter(|manifest: &Self| manifest.shard.is_valid()))
    }
}

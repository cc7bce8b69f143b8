//! A result folder. Whatever stops a run, the folder holds every job that had finished.
//!
//! Records are appended to `results.jsonl` as they come. At the end, each file is written in full
//! beside its old self and renamed over it. A lock keeps a second writer out.

use super::job::Key;
use crate::error::{Error, Result};
use crate::render::record::JobRecord;
use crate::render::report::Report;
use crate::render::{SCHEMA, json_line};
use serde::{Deserialize, Serialize};
use std::collections::HashMap;
use std::fs::{self, File, OpenOptions, TryLockError};
use std::io::{self, BufRead, BufReader, BufWriter, Read, Seek, SeekFrom, Write};
use std::path::{Path, PathBuf};

pub const RESULTS: &str = "results.jsonl";
const MANIFEST: &str = "manifest.json";
const SUPERSEDED: &str = "superseded.jsonl";

/// The jobs whose numbers are `index` − 1 modulo `count`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Shard {
    pub index: u64,
    pub count: u64,
}

impl Shard {
    pub const WHOLE: Self = Self { index: 1, count: 1 };

    pub fn parse(text: &str) -> Result<Self> {
        let shard = text.split_once('/').and_then(|(index, count)| {
            Some(Self { index: index.trim().parse().ok()?, count: count.trim().parse().ok()? })
        });
        shard.filter(|shard| shard.is_valid()).ok_or_else(|| {
            Error::input(format!("a shard is K/N with 1 <= K <= N <= {}, such as 2/8", crate::limits::JOBS))
        })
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

/// An I/O failure at a path.
pub fn failure(path: &Path) -> impl Fn(io::Error) -> Error + '_ {
    move |cause| Error::failure(format!("{}: {cause}", path.display()))
}

/// Refuses what a later release wrote.
fn check_schema(json: &[u8], path: &Path) -> Result<()> {
    #[derive(Deserialize)]
    struct Versioned {
        schema: u64,
    }
    match serde_json::from_slice(json) {
        Ok(Versioned { schema }) if schema > u64::from(SCHEMA) => Err(Error::input(format!(
            "{} has format version {schema}, and this program reads version {SCHEMA}; upgrade igusa",
            path.display()
        ))),
        _ => Ok(()),
    }
}

/// The record on a line, or `None` if the line is damaged.
pub fn parse_record(line: &[u8], path: &Path) -> Result<Option<(Key, JobRecord)>> {
    let record = serde_json::from_slice::<JobRecord>(line).ok().filter(|job| job.record.schema == SCHEMA);
    if record.is_none() {
        check_schema(line, path)?;
    }
    Ok(record.and_then(|job| Some((Key::from_str_radix(&job.key, 16).ok()?, job))))
}

impl Manifest {
    /// `None` if the folder has none that can be read.
    pub fn read(folder: &Path) -> Result<Option<Self>> {
        let path = folder.join(MANIFEST);
        let Ok(bytes) = fs::read(&path) else { return Ok(None) };
        check_schema(&bytes, &path)?;
        Ok(serde_json::from_slice(&bytes).ok().filter(|manifest: &Self| manifest.shard.is_valid()))
    }
}

/// A file that takes the place of another once it is whole.
struct Replacement {
    path: PathBuf,
    draft: PathBuf,
    writer: BufWriter<File>,
}

impl Replacement {
    fn new(folder: &Path, name: &str) -> Result<Self> {
        let (path, draft) = (folder.join(name), folder.join(format!(".{name}.part")));
        Ok(Self { writer: BufWriter::new(File::create(&draft).map_err(failure(&path))?), path, draft })
    }

    fn write(&mut self, text: &str) -> Result<()> {
        self.writer.write_all(text.as_bytes()).map_err(failure(&self.path))
    }

    fn commit(mut self) -> Result<()> {
        self.writer
            .flush()
            .and_then(|()| self.writer.get_ref().sync_all())
            .and_then(|()| fs::rename(&self.draft, &self.path))
            .map_err(failure(&self.path))
    }
}

impl Drop for Replacement {
    fn drop(&mut self) {
        // After a commit there is no draft, and after a failure a draft that stays does no harm.
        fs::remove_file(&self.draft).ok();
    }
}

/// A line of the results.
struct Line {
    start: u64,
    length: usize,
    time_limit: Option<f64>,
    /// Whether the finished results hold it.
    kept: bool,
}

pub struct Folder {
    path: PathBuf,
    _lock: File,
    results: File,
    lines: Vec<Line>,
    /// The latest line for each key.
    index: HashMap<Key, usize>,
    /// Set by a failed write, after which nothing may follow the torn line.
    broken: Option<Error>,
}

impl Folder {
    /// Makes or opens a folder, and cuts off a torn last line.
    pub fn open(path: &Path) -> Result<Self> {
        fs::create_dir_all(path).map_err(failure(path))?;
        let lock = OpenOptions::new().create(true).append(true).open(path.join(".lock")).map_err(failure(path))?;
        match lock.try_lock() {
            Err(TryLockError::WouldBlock) => {
                return Err(Error::failure(format!(
                    "{} is in use by another run; wait for it, or choose another --out",
                    path.display()
                )));
            }
            Err(TryLockError::Error(cause)) => {
                return Err(Error::failure(format!(
                    "{} cannot be locked ({cause}); choose a folder on another file system",
                    path.display()
                )));
            }
            Ok(()) => {}
        }
        Manifest::read(path)?;
        let file = path.join(RESULTS);
        let results = OpenOptions::new()
            .create(true)
            .truncate(false)
            .read(true)
            .write(true)
            .open(&file)
            .map_err(failure(&file))?;
        let mut folder = Self {
            path: path.to_owned(),
            _lock: lock,
            results,
            lines: Vec::new(),
            index: HashMap::new(),
            broken: None,
        };
        let (mut reader, mut line) = (BufReader::new(File::open(&file).map_err(failure(&file))?), Vec::new());
        while reader.read_until(b'\n', &mut line).map_err(failure(&file))? > 0 {
            let record = parse_record(&line, &file)?;
            if line.ends_with(b"\n") {
                folder.note(line.len(), record.as_ref().map(|(key, job)| (*key, job)));
            } else {
                // An editor may have dropped the last line break, and only a line that starts like a record is torn.
                folder.results.set_len(folder.end()).map_err(failure(&file))?;
                if record.is_some() || !b"{\"schema\"".iter().zip(&line).all(|(a, b)| a == b) {
                    line.push(b'\n');
                    folder.write_line(&line, record.as_ref().map(|(key, job)| (*key, job)))?;
                }
                break;
            }
            line.clear();
        }
        Ok(folder)
    }

    fn end(&self) -> u64 {
        self.lines.last().map_or(0, |line| line.start + line.length as u64)
    }

    fn note(&mut self, length: usize, record: Option<(Key, &JobRecord)>) {
        self.index.extend(record.map(|(key, _)| (key, self.lines.len())));
        self.lines.push(Line {
            start: self.end(),
            length,
            time_limit: record.and_then(|(_, job)| job.time_limit),
            kept: false,
        });
    }

    fn write_line(&mut self, line: &[u8], record: Option<(Key, &JobRecord)>) -> Result<()> {
        if self.broken.is_none() {
            let end = self.end();
            self.broken = self
                .results
                .seek(SeekFrom::Start(end))
                .and_then(|_| self.results.write_all(line))
                .map_err(failure(&self.path.join(RESULTS)))
                .err();
        }
        self.check().map(|()| self.note(line.len(), record))
    }

    /// Fails if a write has failed.
    pub fn check(&self) -> Result<()> {
        self.broken.clone().map_or(Ok(()), Err)
    }

    /// Whether the job is done, and would not get further with this time limit.
    pub fn has(&self, key: Key, time_limit: Option<f64>) -> bool {
        let stored = self.index.get(&key).map(|&line| self.lines[line].time_limit);
        stored.is_some_and(|stored| stored.is_none_or(|stored| time_limit.is_some_and(|limit| limit <= stored)))
    }

    /// Stores a record, given with its line of JSON.
    pub fn append(&mut self, key: Key, job: &JobRecord, line: &str) -> Result<()> {
        self.write_line(line.as_bytes(), Some((key, job)))
    }

    fn bytes(&mut self, line: usize) -> Result<Vec<u8>> {
        let mut bytes = vec![0; self.lines[line].length];
        self.results
            .seek(SeekFrom::Start(self.lines[line].start))
            .and_then(|_| self.results.read_exact(&mut bytes))
            .map_err(failure(&self.path))?;
        Ok(bytes)
    }

    pub fn write_manifest(&self, manifest: &Manifest) -> Result<()> {
        let mut file = Replacement::new(&self.path, MANIFEST)?;
        file.write(&json_line(manifest))?;
        file.commit()
    }

    /// Rewrites the results as these jobs, each with its number and experiment, and writes the summary
    /// and the report. Every other line moves to `superseded.jsonl`.
    pub fn finish<'a>(
        mut self,
        manifest: Manifest,
        jobs: impl Iterator<Item = (Key, u64, &'a str)>,
        mut each: impl FnMut(&JobRecord),
    ) -> Result<()> {
        let [results, summary, page] =
            [RESULTS, "summary.csv", "report.html"].map(|name| Replacement::new(&self.path, name));
        let (mut results, mut summary, mut page, mut report) = (results?, summary?, page?, Report::new(&manifest.name));
        summary.write(&JobRecord::csv_header())?;
        for (key, number, experiment) in jobs {
            let line = self.index.get(&key).copied();
            let stored = line
                .map(|line| self.bytes(line))
                .transpose()?
                .map(|bytes| parse_record(&bytes, &self.path))
                .transpose()?
                .flatten();
            let (Some(line), Some((_, mut job))) = (line, stored) else {
                return Err(Error::failure(format!(
                    "{} was changed during the run",
                    self.path.join(RESULTS).display()
                )));
            };
            (self.lines[line].kept, job.job, job.experiment) = (true, number, experiment.to_owned());
            results.write(&json_line(&job))?;
            summary.write(&job.csv())?;
            report.add(&job);
            each(&job);
        }
        page.write(&report.html())?;
        self.supersede()?;
        let Self { results: old, path, _lock, .. } = self;
        drop(old);
        let mut last = Replacement::new(&path, MANIFEST)?;
        last.write(&json_line(&Manifest { complete: true, ..manifest }))?;
        [results, summary, page, last].into_iter().try_for_each(Replacement::commit)
    }

    fn supersede(&mut self) -> Result<()> {
        let stale: Vec<usize> = (0..self.lines.len()).filter(|&line| !self.lines[line].kept).collect();
        if stale.is_empty() {
            return Ok(());
        }
        let (path, mut file) = (self.path.join(SUPERSEDED), Replacement::new(&self.path, SUPERSEDED)?);
        if path.exists() {
            File::open(&path).and_then(|mut old| io::copy(&mut old, &mut file.writer)).map_err(failure(&path))?;
        }
        for line in stale {
            file.writer.write_all(&self.bytes(line)?).map_err(failure(&path))?;
        }
        file.commit()
    }
}

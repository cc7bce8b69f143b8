//! A result folder. Whatever stops a run, the folder holds every job that had finished.
//!
//! Records are appended to `results.jsonl` as they come. At the end, each file is written in full
//! beside its old self and renamed over it. A lock keeps a second writer out.

use super::disk::{self, Lock, Replacement, Syncer, failure};
use super::job::Key;
use super::ownership;
use super::stored::{
    JSON_START, MANIFEST, Manifest, REPORT, RESULTS, SUMMARY, SUPERSEDED, begins_like, is_blank, parse_record,
};
use crate::error::{Error, Result};
use crate::render::job::JobRecord;
use crate::render::json_line;
use crate::render::report::Report;
use std::collections::HashMap;
use std::fs::File;
use std::io::{BufRead, BufReader, Read, Seek, SeekFrom, Write};
use std::path::{Path, PathBuf};

/// A line of the results.
struct Line {
    start: u64,
    length: usize,
    time_limit: Option<f64>,
    is_unproved: bool,
    /// Whether the finished results hold it.
    kept: bool,
}

pub struct Folder {
    path: PathBuf,
    results: File,
    syncer: Syncer,
    lines: Vec<Line>,
    /// The latest line for each key.
    index: HashMap<Key, usize>,
    /// Set by a failed write, after which nothing may follow the torn line.
    broken: Option<Error>,
    /// Last, so that it is released after the last sync.
    lock: Lock,
}

impl Folder {
    /// Makes or opens a folder. One that holds someone else's file under a name of igusa's is left untouched.
    pub fn open(path: &Path, mut warn: impl FnMut(&str)) -> Result<Self> {
        ownership::check(path)?;
        disk::create_folder(path)?;
        let lock = Lock::take(path, &mut warn)?;
        ownership::remove_drafts(path)?;
        let file = path.join(RESULTS);
        let results = disk::open_or_create(&file)?;
        let syncer = Syncer::start(&results).map_err(failure(&file))?;
        let mut folder = Self {
            path: path.to_owned(),
            results,
            syncer,
            lines: Vec::new(),
            index: HashMap::new(),
            broken: None,
            lock,
        };
        if let damaged @ [first, ..] = &folder.read_results(&file)?[..] {
            let others = if damaged.len() > 1 { format!(" (and {} more)", damaged.len() - 1) } else { String::new() };
            warn(&format!(
                "{}: line {first}{others} is not a record; it moves to {SUPERSEDED}, and any job on it is run again",
                file.display()
            ));
        }
        Ok(folder)
    }

    /// Notes where each line is, and cuts off a torn last one. It gives the numbers of other damaged lines.
    fn read_results(&mut self, file: &Path) -> Result<Vec<usize>> {
        let mut damaged = Vec::new();
        let (mut reader, mut line) = (BufReader::new(File::open(file).map_err(failure(file))?), Vec::new());
        while reader.read_until(b'\n', &mut line).map_err(failure(file))? > 0 {
            let record = parse_record(&line, file)?;
            let record = record.as_ref().map(|(key, job)| (*key, job));
            if !line.ends_with(b"\n") {
                // An editor may have dropped the last line break, and only a line that starts like a record is torn.
                if record.is_none() && begins_like(&line, JSON_START) {
                    self.results.set_len(self.end()).map_err(failure(file))?;
                    break;
                }
                self.results
                    .seek(SeekFrom::End(0))
                    .and_then(|_| self.results.write_all(b"\n"))
                    .map_err(failure(file))?;
                line.push(b'\n');
                reader.seek(SeekFrom::End(0)).map_err(failure(file))?;
            }
            self.note(line.len(), record);
            damaged.extend((record.is_none() && !is_blank(&line)).then_some(self.lines.len()));
            line.clear();
        }
        Ok(damaged)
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
            is_unproved: record.is_some_and(|(_, job)| !job.is_complete()),
            kept: false,
        });
    }

    fn changed(&self) -> Error {
        Error::failure(format!("{} was changed during the run", self.path.join(RESULTS).display()))
    }

    fn write_line(&mut self, line: &str) -> Result<()> {
        let file = self.path.join(RESULTS);
        // Where there are no locks, this is how a second writer shows.
        if self.results.seek(SeekFrom::End(0)).map_err(failure(&file))? != self.end() {
            return Err(self.changed());
        }
        self.results.write_all(line.as_bytes()).and_then(|()| self.syncer.check()).map_err(failure(&file))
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

    /// Whether the job is stored as failed, or with something that is not proved.
    pub fn is_unproved(&self, key: Key) -> bool {
        self.index.get(&key).is_some_and(|&line| self.lines[line].is_unproved)
    }

    /// Stores a record, given with its line of JSON.
    pub fn append(&mut self, key: Key, job: &JobRecord, line: &str) -> Result<()> {
        if self.broken.is_none() {
            self.broken = self.write_line(line).err();
        }
        self.check().map(|()| self.note(line.len(), Some((key, job))))
    }

    fn bytes(&mut self, line: usize) -> Result<Vec<u8>> {
        let mut bytes = vec![0; self.lines[line].length];
        self.results
            .seek(SeekFrom::Start(self.lines[line].start))
            .and_then(|_| self.results.read_exact(&mut bytes))
            .map_err(failure(&self.path))?;
        Ok(bytes)
    }

    /// A job's record, whose line is marked as kept.
    fn keep(&mut self, key: Key) -> Result<JobRecord> {
        let line = *self.index.get(&key).ok_or_else(|| self.changed())?;
        self.lines[line].kept = true;
        let stored = parse_record(&self.bytes(line)?, &self.path)?;
        stored.filter(|(found, _)| *found == key).map(|(_, job)| job).ok_or_else(|| self.changed())
    }

    pub fn write_manifest(&self, manifest: &Manifest) -> Result<()> {
        let mut file = Replacement::new(&self.path, MANIFEST)?;
        file.write(json_line(manifest))?;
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
        let [results, summary, page] = [RESULTS, SUMMARY, REPORT].map(|name| Replacement::new(&self.path, name));
        let (mut results, mut summary, mut page, mut report) = (results?, summary?, page?, Report::new(&manifest.name));
        summary.write(JobRecord::csv_header())?;
        for (key, number, experiment) in jobs {
            let job = JobRecord { job: number, experiment: experiment.to_owned(), ..self.keep(key)? };
            results.write(json_line(&job))?;
            summary.write(job.csv())?;
            report.add(&job);
            each(&job);
        }
        page.write(report.html())?;
        // A run may be long, and a file may have come since it began.
        ownership::check(&self.path)?;
        if self.results.metadata().map_err(failure(&self.path))?.len() != self.end() {
            return Err(self.changed());
        }
        self.supersede()?;
        // Windows does not replace a file that is open.
        let Self { results: old, syncer, path, lock: _lock, .. } = self;
        drop((old, syncer));
        let mut last = Replacement::new(&path, MANIFEST)?;
        last.write(json_line(&Manifest { complete: true, ..manifest }))?;
        [results, summary, page, last].into_iter().try_for_each(Replacement::commit)
    }

    fn supersede(&mut self) -> Result<()> {
        let stale: Vec<usize> = (0..self.lines.len()).filter(|&line| !self.lines[line].kept).collect();
        let mut superseded = None;
        for line in stale {
            let bytes = self.bytes(line)?;
            if is_blank(&bytes) {
                continue;
            }
            let file = match &mut superseded {
                Some(file) => file,
                None => superseded.insert(Replacement::continuing(&self.path, SUPERSEDED)?),
            };
            file.write(bytes)?;
        }
        superseded.map_or(Ok(()), Replacement::commit)
    }
}

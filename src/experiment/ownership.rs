//! Telling igusa's files from other people's, so that only its own are ever replaced.
//!
//! A whole file is known by its contents. One that an interruption may have cut short says too little, and
//! is known by how it begins together with the traces of a run beside it.

use super::disk::{LOCK, draft_name, failure};
use super::stored::{
    JSON_START, MANIFEST, Manifest, REPORT, RESULTS, SUMMARY, SUPERSEDED, begins_like, parse_record, unmarked,
};
use crate::error::{Error, Result};
use crate::render::job::JobRecord;
use std::fs::{self, File};
use std::io::{self, BufRead, BufReader, Read};
use std::path::Path;

const NAMES: [&str; 5] = [MANIFEST, RESULTS, SUPERSEDED, SUMMARY, REPORT];

/// How a report begins, and how its first paragraph does.
const REPORT_START: &str = "<!DOCTYPE html>";
const REPORT_CREDIT: &str = "<p class=\"quiet\">Made by igusa ";

/// More than the longest header of a summary.
const HEAD_BYTES: u64 = 4096;

/// Refuses a folder in which a run would replace or alter what igusa did not write, and names all such files.
pub fn check(folder: &Path) -> Result<()> {
    let has_manifest = is_plain_file(&folder.join(MANIFEST)) && Manifest::read(folder)?.is_some();
    let traces = Traces { has_manifest, has_lock: is_plain_file(&folder.join(LOCK)) };
    let mut foreign = Vec::new();
    for name in NAMES {
        for (path, is_draft) in [(folder.join(name), false), (folder.join(draft_name(name)), true)] {
            // A link, a folder or a pipe is never igusa's.
            let Ok(entry) = fs::symlink_metadata(&path) else { continue };
            if !(entry.is_file() && traces.vouch_for(name, &path, is_draft)?) {
                foreign.push(path.display().to_string());
            }
        }
    }
    let fault = match &foreign[..] {
        [] => return Ok(()),
        [one] => format!("{one} was not written by igusa, and is left as it is; move it"),
        many => format!("{} were not written by igusa, and are left as they are; move them", many.join(", ")),
    };
    Err(Error::input(format!("{fault}, or choose another --out")))
}

/// Removes the drafts that a killed run left, in a folder that has passed [`check`].
pub fn remove_drafts(folder: &Path) -> Result<()> {
    let drafts = NAMES.map(|name| folder.join(draft_name(name)));
    drafts.iter().filter(|draft| draft.exists()).try_for_each(|draft| fs::remove_file(draft).map_err(failure(draft)))
}

/// What shows that igusa has worked in a folder. A run makes the lock, the results and the manifest, in that order.
struct Traces {
    has_lock: bool,
    has_manifest: bool,
}

impl Traces {
    /// Whether igusa wrote the file that has this name, or is its draft.
    fn vouch_for(&self, name: &str, path: &Path, is_draft: bool) -> Result<bool> {
        let head = match head(path) {
            // A run that holds the lock has just renamed it.
            Err(cause) if cause.kind() == io::ErrorKind::NotFound => return Ok(true),
            head => head.map_err(failure(path))?,
        };
        // After a power cut, bytes that had not reached the disk may read as zeros.
        let written = &head[..head.iter().position(|&byte| byte == 0).unwrap_or(head.len())];
        let is_blank = head.iter().all(|&byte| byte == 0);
        let may_be_torn = |start: &str| is_blank || (!written.is_empty() && begins_like(written, start));
        let (after_run, header) = (self.has_lock || self.has_manifest, JobRecord::csv_header());
        Ok(match (name, is_draft) {
            // It takes any line that was in the results, so it may begin with anything. It is only ever added to.
            (SUPERSEDED, _) => self.has_manifest || (after_run && !is_draft) || has_record(path)?,
            (SUMMARY, true) => after_run && may_be_torn(&header),
            (REPORT, true) => after_run && may_be_torn(REPORT_START),
            (_, true) => after_run && may_be_torn(JSON_START),
            (SUMMARY, false) => String::from_utf8_lossy(&head).lines().next() == header.lines().next(),
            (REPORT, false) => head.starts_with(REPORT_START.as_bytes()) && has_credit(path)?,
            (MANIFEST, false) => self.has_manifest,
            (_, false) => {
                (after_run && head.is_empty()) || (self.has_manifest && may_be_torn(JSON_START)) || has_record(path)?
            }
        })
    }
}

fn is_plain_file(path: &Path) -> bool {
    fs::symlink_metadata(path).is_ok_and(|entry| entry.is_file())
}

fn head(path: &Path) -> io::Result<Vec<u8>> {
    let mut head = Vec::new();
    File::open(path)?.take(HEAD_BYTES).read_to_end(&mut head).map(|_| unmarked(&head).to_vec())
}

fn has_line(path: &Path, is_sought: impl Fn(&[u8]) -> Result<bool>) -> Result<bool> {
    for line in BufReader::new(File::open(path).map_err(failure(path))?).split(b'\n') {
        if is_sought(&line.map_err(failure(path))?)? {
            return Ok(true);
        }
    }
    Ok(false)
}

fn has_record(path: &Path) -> Result<bool> {
    has_line(path, |line| Ok(parse_record(line, path)?.is_some()))
}

fn has_credit(path: &Path) -> Result<bool> {
    has_line(path, |line| Ok(line.starts_with(REPORT_CREDIT.as_bytes())))
}

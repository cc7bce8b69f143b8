//! Reading a result folder without changing it.

use super::disk::failure;
use super::stored::{Manifest, RESULTS, is_blank, parse_record};
use crate::error::{Error, Result};
use crate::render::job::JobRecord;
use std::collections::BTreeMap;
use std::fs::File;
use std::io::{BufRead, BufReader};
use std::path::Path;

/// The manifest, and the latest record of each job in the order of the file.
pub fn load(folder: &Path, mut warn: impl FnMut(String)) -> Result<(Manifest, Vec<JobRecord>)> {
    let manifest = Manifest::read(folder)?.ok_or_else(|| {
        Error::input(format!("{} is not a result folder: it has no readable manifest.json", folder.display()))
    })?;
    if !manifest.complete {
        warn(format!("{} is unfinished: jobs may be missing, or be those of an earlier run", folder.display()));
    }
    let (path, mut jobs) = (folder.join(RESULTS), BTreeMap::new());
    for (row, line) in BufReader::new(File::open(&path).map_err(failure(&path))?).split(b'\n').enumerate() {
        let line = line.map_err(failure(&path))?;
        match parse_record(&line, &path)? {
            Some((key, job)) => drop(jobs.insert((job.job, key), job)),
            None if is_blank(&line) => {}
            None => warn(format!("{}: line {} is not a record, and is left out", path.display(), row + 1)),
        }
    }
    Ok((manifest, jobs.into_values().collect()))
}

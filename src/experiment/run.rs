//! Running the jobs of a file, or those of them that a folder lacks.

use super::config::Config;
use super::folder::Folder;
use super::job::{self, Job};
use super::stored::{Manifest, Shard};
use crate::error::{Error, Result};
use crate::render::job::JobRecord;
use crate::render::{SCHEMA, json_line};
use crate::{limits, work};
use sha2::{Digest, Sha256};
use std::collections::HashSet;
use std::path::Path;
use std::sync::{Mutex, PoisonError};

/// Jobs whose records are held at once when there is no folder to put them in.
const BATCH: usize = 2048;

/// What follows a run.
pub trait Observer: Send + Sync {
    /// Of `total` jobs, `pending` have to be computed.
    fn begin(&mut self, total: u64, pending: u64);
    /// One of those has finished.
    fn tick(&self);
    /// Every job's record, in order.
    fn record(&mut self, job: &JobRecord);
    /// Something is amiss, and the run goes on.
    fn warn(&mut self, warning: &str);
}

impl Config {
    /// A shard's jobs, with their numbers in the whole file.
    fn jobs(&self, shard: Shard) -> impl Iterator<Item = (u64, Job<'_>)> {
        let all = self
            .experiments
            .iter()
            .flat_map(|experiment| (0..experiment.jobs()).map(move |number| (experiment, number)));
        (0..)
            .zip(all)
            .skip(shard.index as usize - 1)
            .step_by(shard.count as usize)
            .map(|(place, (experiment, number))| (place, experiment.job(number)))
    }

    fn manifest(&self, shard: Shard) -> Manifest {
        let (mut plan, mut jobs) = (Sha256::new(), 0);
        for (_, job) in self.jobs(Shard::WHOLE) {
            plan.update(job.key().to_be_bytes());
            plan.update(&job.experiment.name);
            jobs += 1;
        }
        Manifest {
            schema: SCHEMA,
            name: self.name.clone(),
            plan: format!("{:032x}", job::finish(plan)),
            jobs,
            shard,
            complete: false,
        }
    }
}

/// Two shards of one file in one folder would each set aside the other's results.
fn refuse_sibling_shard(earlier: Option<&Manifest>, manifest: &Manifest, out: &Path) -> Result<()> {
    match earlier {
        Some(Manifest { shard, plan, .. })
            if *plan == manifest.plan && ![*shard, Shard::WHOLE].contains(&manifest.shard) =>
        {
            Err(Error::input(format!(
                "{} holds shard {shard} of this file, not {}; resume it with --shard {shard}, \
                 and give each shard a folder of its own",
                out.display(),
                manifest.shard
            )))
        }
        _ => Ok(()),
    }
}

pub(super) fn warn_of_other_shard(
    earlier: Option<&Manifest>,
    manifest: &Manifest,
    out: &Path,
    observer: &mut impl Observer,
) {
    if let Some(earlier) = earlier.filter(|earlier| earlier.shard != manifest.shard) {
        observer.warn(&format!(
            "{} held shard {} and now becomes shard {}; results that do not belong to it move to superseded.jsonl",
            out.display(),
            earlier.shard,
            manifest.shard
        ));
    }
}

fn run_unsaved(config: &Config, shard: Shard, observer: &mut impl Observer) -> Result<()> {
    let (mut jobs, observer) = (config.jobs(shard).peekable(), Mutex::new(observer));
    let observer = || observer.lock().unwrap_or_else(PoisonError::into_inner);
    let run = |(number, job): (u64, Job)| {
        let record = job.run(number);
        observer().tick();
        Ok(record)
    };
    let size = |job: &JobRecord| job.record.digits();
    while jobs.peek().is_some() {
        for job in work::try_map_within(limits::WAITING_BYTES, size, jobs.by_ref().take(BATCH), run)? {
            let job = job?;
            observer().record(&job);
        }
    }
    Ok(())
}

pub fn run(config: &Config, shard: Shard, out: Option<&Path>, observer: &mut impl Observer) -> Result<()> {
    let total = config.jobs(shard).count() as u64;
    let Some(out) = out else {
        observer.begin(total, total);
        return run_unsaved(config, shard, observer);
    };
    let folder = Folder::open(out, |warning| observer.warn(warning))?;
    let (earlier, manifest) = (Manifest::read(out)?, config.manifest(shard));
    refuse_sibling_shard(earlier.as_ref(), &manifest, out)?;
    warn_of_other_shard(earlier.as_ref(), &manifest, out, observer);
    folder.write_manifest(&manifest)?;
    let mut seen = HashSet::new();
    let is_wanted =
        |job: &Job| !folder.has(job.key(), job.time_limit()) || (config.retries && folder.is_unproved(job.key()));
    let pending: Vec<(u64, Job)> =
        config.jobs(shard).filter(|(_, job)| is_wanted(job) && seen.insert(job.key())).collect();
    observer.begin(total, pending.len() as u64);
    let folder = Mutex::new(folder);
    let locked = || folder.lock().unwrap_or_else(PoisonError::into_inner);
    let attempt = |(number, job): (u64, Job)| {
        locked().check()?;
        let record = job.run(number);
        let (key, line) = (job.key(), json_line(&record));
        observer.tick();
        locked().append(key, &record, &line)
    };
    let resumable = |error: Error| error.followed_by("; finished jobs are kept, and the same command resumes");
    work::map(true, pending, attempt).into_iter().collect::<Result<()>>().map_err(resumable)?;
    let jobs = config.jobs(shard).map(|(number, job)| (job.key(), number, job.experiment.name.as_str()));
    let folder = folder.into_inner().unwrap_or_else(PoisonError::into_inner);
    folder.finish(manifest, jobs, |job| observer.record(job)).map_err(resumable)
}

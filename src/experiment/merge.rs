//! Joining the folders of shards into the folder that one run would have made.

use super::disk::failure;
use super::folder::Folder;
use super::run::{Observer, warn_of_other_shard};
use super::stored::{Manifest, RESULTS, Shard, is_blank, parse_record};
use crate::error::{Error, Result, shorten};
use crate::render::json_line;
use std::collections::BTreeMap;
use std::fs::File;
use std::io::{BufRead, BufReader};
use std::path::{Path, PathBuf};

/// The manifest that the shards share, or an error that names every one that is missing or out of place.
fn survey(folders: &[PathBuf]) -> Result<Manifest> {
    let (mut faults, mut manifests) = (Vec::new(), Vec::new());
    for folder in folders {
        match Manifest::read(folder)? {
            Some(manifest) => manifests.push((folder.display(), manifest)),
            None => {
                faults.push(format!("{} is not a result folder: it has no readable manifest.json", folder.display()))
            }
        }
    }
    let same_run = |a: &Manifest, b: &Manifest| a.plan == b.plan && a.shard.count == b.shard.count && a.jobs == b.jobs;
    let support = |manifest: &Manifest| manifests.iter().filter(|(_, other)| same_run(manifest, other)).count();
    let majority = manifests.iter().rev().map(|(_, manifest)| manifest).max_by_key(|manifest| support(manifest));
    if let Some(majority) = majority {
        let mut present = BTreeMap::new();
        for (folder, manifest) in &manifests {
            if !same_run(manifest, majority) {
                faults.push(format!(
                    "{folder} is foreign: its shard {} is of another experiment file, or another number of shards",
                    manifest.shard
                ));
            } else if let Some(first) = present.insert(manifest.shard.index, folder) {
                faults.push(format!("shard {} is a duplicate: it is in {first} and in {folder}", manifest.shard));
            } else if !manifest.complete {
                faults.push(format!("shard {} in {folder} is unfinished; run it again to resume it", manifest.shard));
            }
        }
        let missing = (1..=majority.shard.count)
            .filter(|index| !present.contains_key(index))
            .map(|index| Shard { index, ..majority.shard }.to_string());
        let missing = missing.collect::<Vec<_>>().join(", ");
        faults.extend((!missing.is_empty()).then(|| format!("missing shards: {}", shorten(&missing, 400))));
    }
    majority
        .filter(|_| faults.is_empty())
        .cloned()
        .ok_or_else(|| Error::input(format!("the shards cannot be merged:\n  {}", faults.join("\n  "))))
}

/// Gives the name of the merged results.
pub fn merge(folders: &[PathBuf], out: &Path, observer: &mut impl Observer) -> Result<String> {
    let manifest = Manifest { shard: Shard::WHOLE, complete: false, ..survey(folders)? };
    if let Ok(out) = out.canonicalize()
        && folders.iter().any(|folder| folder.canonicalize().is_ok_and(|folder| folder == out))
    {
        return Err(Error::input("--out is one of the shards' folders; choose a new one"));
    }
    let (mut merged, mut jobs) = (Folder::open(out, |warning| observer.warn(warning))?, BTreeMap::new());
    warn_of_other_shard(Manifest::read(out)?.as_ref(), &manifest, out, observer);
    merged.write_manifest(&manifest)?;
    for path in folders.iter().map(|folder| folder.join(RESULTS)) {
        for (row, line) in BufReader::new(File::open(&path).map_err(failure(&path))?).split(b'\n').enumerate() {
            let damaged = || {
                Error::input(format!(
                    "{}: line {} is damaged; run that shard again to mend it",
                    path.display(),
                    row + 1
                ))
            };
            let line = line.map_err(failure(&path))?;
            if is_blank(&line) {
                continue;
            }
            let (key, job) = parse_record(&line, &path)?.ok_or_else(damaged)?;
            let has_been_mended = job.is_complete() && merged.is_unproved(key);
            if has_been_mended || !merged.has(key, job.time_limit) {
                merged.append(key, &job, &json_line(&job))?;
            }
            jobs.insert(job.job, (key, job.experiment));
        }
    }
    if let Some(lost) = (0..manifest.jobs).find(|number| !jobs.contains_key(number)) {
        let shard = Shard { index: lost % folders.len() as u64 + 1, count: folders.len() as u64 };
        return Err(Error::input(format!("shard {shard} lacks job {lost}; run it again to mend it")));
    }
    observer.begin(manifest.jobs, 0);
    let name = manifest.name.clone();
    merged.finish(
        manifest,
        jobs.iter().map(|(number, (key, experiment))| (*key, *number, experiment.as_str())),
        |job| observer.record(job),
    )?;
    Ok(name)
}

//! The experiment file, checked whole before any work starts.

mod entry;
mod file;

use super::job::Experiment;
use super::yaml::{self, Value};
use crate::error::{Error, Result};
use crate::{limits, parse};
use file::File;
use std::path::Path;
use std::time::Duration;

const FILE_KEYS: [&str; 3] = ["name", "version", "experiments"];
/// A name is compared with this many before it, so that a very long file does not take quadratic time.
const COMPARED_NAMES: usize = 1000;

#[derive(Clone)]
pub struct Config {
    pub name: String,
    pub experiments: Vec<Experiment>,
    /// The texts that have a second common reading, each with its line.
    pub warnings: Vec<String>,
    /// Whether to run again the stored jobs that failed or are not proved.
    pub retries: bool,
}

impl Config {
    pub fn load(path: &Path) -> Result<Self> {
        let text = parse::read_file(path, limits::CONFIG_BYTES)?;
        let mut config = Self::parse(&text, path.parent()).map_err(|error| error.within(path.display()))?;
        config.warnings.iter_mut().for_each(|warning| *warning = format!("{}: {warning}", path.display()));
        Ok(config)
    }

    /// Gives every job this limit in place of the file's.
    pub fn set_time_limit(&mut self, limit: Duration) {
        self.experiments.iter_mut().for_each(|experiment| experiment.settings.time_limit = Some(limit));
    }

    /// `@file` polynomials are looked for in `folder`, and refused if there is none.
    pub fn parse(text: &str, folder: Option<&Path>) -> Result<Self> {
        let (root, file) = (yaml::parse(text)?, File::new(text, folder));
        if matches!(root.value, Value::Empty) {
            return Err(Error::input("the file is empty; `igusa init` writes an example"));
        }
        let fields = file.fields(&root, &FILE_KEYS)?;
        if let Some(node) = fields.get("version").filter(|node| file.text(node).ok() != Some("1")) {
            return Err(file.fault(node, "this program reads experiment files of version 1; upgrade igusa"));
        }
        let list = fields
            .get("experiments")
            .ok_or_else(|| file.fault(&root, "the key `experiments` is missing; `igusa init` writes an example"))?;
        let (mut experiments, mut jobs) = (Vec::<Experiment>::new(), 0);
        for node in file.entries(list)? {
            let experiment = file.experiment(node, experiments.len(), limits::JOBS - jobs)?;
            if experiments.iter().rev().take(COMPARED_NAMES).any(|other| other.name == experiment.name) {
                return Err(file.fault(node, format!("two experiments are named `{}`; rename one", experiment.name)));
            }
            jobs += experiment.jobs();
            experiments.push(experiment);
        }
        Ok(Self {
            name: fields.get("name").map_or(Ok("igusa results"), |node| file.text(node))?.to_owned(),
            experiments,
            warnings: file.warnings(),
            retries: false,
        })
    }
}

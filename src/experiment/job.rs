//! Jobs: one polynomial with one task, and the key by which its record is recognised.

use crate::arith::numbers::*;
use crate::arith::prime::Prime;
use crate::parse::numbers::List;
use crate::parse::{FormulaSource, Source};
use crate::questions::compare::Rival;
use crate::questions::problem::{Method, SEARCH_TIME};
use crate::render::job::Question;
use serde_json::json;
use sha2::{Digest, Sha256};
use std::time::Duration;

/// Enters the key of a job whose text version 0.1.0 read otherwise, so that what it stored is not taken for this job.
const SECOND_READING: &str = "\nreading=2";

/// The default limit of a job with a search, which leaves time for its counts and its checks.
const DEFAULT_LIMIT: Duration = SEARCH_TIME.saturating_mul(3);

/// A digest of a job's inputs. How it is made is part of the stored format.
pub type Key = u128;

#[derive(Clone)]
pub struct Settings {
    /// Whether to skip the fit.
    pub closed_form: bool,
    pub method: Method,
    pub local: bool,
    pub terms: Option<u64>,
    pub compare: Vec<Rival>,
    pub time_limit: Option<Duration>,
}

#[derive(Clone)]
pub enum Task {
    At(Prime),
    Ask(Question),
}

#[derive(Clone)]
pub struct Experiment {
    pub name: String,
    pub polynomials: Vec<Source>,
    parameters: Vec<(String, Vec<Integer>)>,
    tasks: Vec<Task>,
    pub formulas: Vec<FormulaSource>,
    pub settings: Settings,
    /// The settings as records hold them.
    pub stored_settings: serde_json::Value,
    /// For each polynomial, the digest of all that its jobs share.
    digests: Vec<Sha256>,
}

pub struct Job<'a> {
    pub experiment: &'a Experiment,
    polynomial: usize,
    pub parameters: Vec<Integer>,
    pub task: &'a Task,
}

pub fn finish(digest: Sha256) -> Key {
    digest.finalize().iter().take(16).fold(0, |key, &byte| key << 8 | Key::from(byte))
}

impl Experiment {
    pub fn new(
        name: String,
        polynomials: Vec<Source>,
        parameters: Vec<(String, List)>,
        tasks: Vec<Task>,
        formulas: Vec<FormulaSource>,
        settings: Settings,
    ) -> Self {
        let stored_settings = json!({
            "mode": if settings.closed_form { "closed-form" } else { "fit" },
            "method": settings.method.name(),
            "terms": settings.terms,
            "compare": settings.compare.iter().map(|rival| rival.name()).collect::<Vec<_>>(),
            "formula": formulas.iter().map(FormulaSource::text).collect::<Vec<_>>(),
        });
        let shared = |source: &Source| {
            let inputs = json!([source.text(), source.stored_variables(), settings.local, stored_settings]);
            let is_revised = source.is_revised() || formulas.iter().any(FormulaSource::is_revised);
            // A job with no conditions has the key that version 0.1.0 gave it.
            let conditions =
                (!source.conditions().is_empty()).then(|| format!("\nconditions={}", json!(source.conditions())));
            Sha256::new_with_prefix(inputs.to_string())
                .chain_update(if is_revised { SECOND_READING } else { "" })
                .chain_update(conditions.unwrap_or_default())
        };
        let digests = polynomials.iter().map(shared).collect();
        let parameters = parameters.into_iter().map(|(name, list)| (name, list.values().collect())).collect();
        Self { name, polynomials, parameters, tasks, formulas, settings, stored_settings, digests }
    }

    pub fn tasks(&self) -> &[Task] {
        &self.tasks
    }

    pub fn jobs(&self) -> u64 {
        (self.parameters.iter().map(|(_, values)| values.len()).product::<usize>()
            * self.polynomials.len()
            * self.tasks.len()) as u64
    }

    /// Jobs run through the polynomials, then each parameter, then the tasks, the last changing fastest.
    pub fn job(&self, number: u64) -> Job<'_> {
        let mut rest = number as usize;
        let mut pick = |length: usize| {
            let digit = rest % length;
            rest /= length;
            digit
        };
        let task = &self.tasks[pick(self.tasks.len())];
        let mut parameters: Vec<Integer> =
            self.parameters.iter().rev().map(|(_, values)| values[pick(values.len())].clone()).collect();
        parameters.reverse();
        Job { experiment: self, polynomial: rest, parameters, task }
    }
}

impl Job<'_> {
    pub fn source(&self) -> &Source {
        &self.experiment.polynomials[self.polynomial]
    }

    pub fn named_parameters(&self) -> impl Iterator<Item = (String, String)> {
        self.experiment
            .parameters
            .iter()
            .zip(&self.parameters)
            .map(|((name, _), value)| (name.clone(), value.to_string()))
    }

    pub fn key(&self) -> Key {
        let task = match self.task {
            Task::At(p) => format!("\np={p}"),
            Task::Ask(question) => format!("\nquestion={}", question.name()),
        };
        let mut digest = self.experiment.digests[self.polynomial].clone().chain_update(task);
        let mut parameters: Vec<_> = self.named_parameters().collect();
        parameters.sort_unstable();
        parameters.into_iter().for_each(|(name, value)| digest.update(format!("\n{name}={value}")));
        finish(digest)
    }

    /// The limit in seconds, as a record holds it.
    pub fn time_limit(&self) -> Option<f64> {
        self.limit().map(|limit| limit.as_secs_f64())
    }

    /// Only one polynomial in one variable, at a prime, may go without a limit.
    pub fn limit(&self) -> Option<Duration> {
        let needs_limit = !self.source().is_univariate() || matches!(self.task, Task::Ask(_));
        self.experiment.settings.time_limit.or(needs_limit.then_some(DEFAULT_LIMIT))
    }
}

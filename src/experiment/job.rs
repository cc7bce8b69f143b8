//! Jobs: one polynomial at one prime, and the work that gives its record.

use crate::arith::numbers::*;
use crate::arith::prime::Prime;
use crate::error::{Error, Result};
use crate::parse::numbers::List;
use crate::parse::{FormulaSource, Source};
use crate::questions::answer::Status;
use crate::questions::compare::Rival;
use crate::questions::problem::{Method, Problem};
use crate::questions::tree::AnyTree;
use crate::render::outline::Outline;
use crate::render::record::{JobRecord, Record};
use crate::work;
use serde_json::json;
use sha2::{Digest, Sha256};
use std::time::Duration;

/// The nodes of a tree that a record keeps for the report.
const OUTLINE_NODES: usize = 24;

/// Enters the key of a job whose text version 0.1.0 read otherwise, so that what it stored is not taken for this job.
const SECOND_READING: &str = "\nreading=2";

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
pub struct Experiment {
    pub name: String,
    pub polynomials: Vec<Source>,
    parameters: Vec<(String, Vec<Integer>)>,
    primes: Vec<Prime>,
    pub formulas: Vec<FormulaSource>,
    pub settings: Settings,
    /// The settings as records hold them.
    stored_settings: serde_json::Value,
    /// For each polynomial, the digest of all that its jobs share.
    digests: Vec<Sha256>,
}

pub struct Job<'a> {
    pub experiment: &'a Experiment,
    polynomial: usize,
    pub parameters: Vec<Integer>,
    pub prime: &'a Prime,
}

pub fn finish(digest: Sha256) -> Key {
    digest.finalize().iter().take(16).fold(0, |key, &byte| key << 8 | Key::from(byte))
}

impl Experiment {
    pub fn new(
        name: String,
        polynomials: Vec<Source>,
        parameters: Vec<(String, List)>,
        primes: Vec<Prime>,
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
        Self { name, polynomials, parameters, primes, formulas, settings, stored_settings, digests }
    }

    pub fn jobs(&self) -> u64 {
        (self.parameters.iter().map(|(_, values)| values.len()).product::<usize>()
            * self.polynomials.len()
            * self.primes.len()) as u64
    }

    /// Jobs run through the polynomials, then each parameter, then the primes, the last changing fastest.
    pub fn job(&self, number: u64) -> Job<'_> {
        let mut rest = number as usize;
        let mut pick = |length: usize| {
            let digit = rest % length;
            rest /= length;
            digit
        };
        let prime = &self.primes[pick(self.primes.len())];
        let mut parameters: Vec<Integer> =
            self.parameters.iter().rev().map(|(_, values)| values[pick(values.len())].clone()).collect();
        parameters.reverse();
        Job { experiment: self, polynomial: rest, parameters, prime }
    }
}

impl Job<'_> {
    fn source(&self) -> &Source {
        &self.experiment.polynomials[self.polynomial]
    }

    fn named_parameters(&self) -> impl Iterator<Item = (String, String)> {
        self.experiment
            .parameters
            .iter()
            .zip(&self.parameters)
            .map(|((name, _), value)| (name.clone(), value.to_string()))
    }

    pub fn key(&self) -> Key {
        let mut digest = self.experiment.digests[self.polynomial].clone().chain_update(format!("\np={}", self.prime));
        let mut parameters: Vec<_> = self.named_parameters().collect();
        parameters.sort_unstable();
        parameters.into_iter().for_each(|(name, value)| digest.update(format!("\n{name}={value}")));
        finish(digest)
    }

    /// In seconds. A search in several variables always has a limit.
    pub fn time_limit(&self) -> Option<f64> {
        self.limit().map(|limit| limit.as_secs_f64())
    }

    fn limit(&self) -> Option<Duration> {
        self.experiment
            .settings
            .time_limit
            .or((!self.source().is_univariate()).then_some(3 * crate::questions::problem::SEARCH_TIME))
    }

    /// The job's record, which holds the error if it fails.
    pub fn run(&self, number: u64) -> JobRecord {
        let (experiment, settings) = (self.experiment, &self.experiment.settings);
        let blank = Record::blank(self.source().text(), self.prime.to_string(), settings.method.name());
        let blank = blank.posed_as(self.source());
        let mut job = JobRecord {
            record: Record { variables: self.source().variables().to_vec(), local: settings.local, ..blank },
            experiment: experiment.name.clone(),
            job: number,
            parameters: self.named_parameters().map(|(name, value)| (name, value.into())).collect(),
            settings: experiment.stored_settings.clone(),
            key: format!("{:032x}", self.key()),
            version: env!("CARGO_PKG_VERSION").to_owned(),
            checks: Vec::new(),
            tree: None,
            error: None,
            time_limit: None,
        };
        let late = || Err(Error::limit("the job passed its time limit; raise `time_limit`"));
        job.error = work::with_time_limit(self.limit(), || self.fill(&mut job))
            .unwrap_or_else(late)
            .err()
            .map(|error| error.to_string());
        job.time_limit = self.time_limit().filter(|_| job.error.is_some() || job.record.status != Status::Proved);
        job
    }

    fn fill(&self, job: &mut JobRecord) -> Result<()> {
        let settings = &self.experiment.settings;
        let f = self.source().expand(Some(self.prime), &self.parameters)?;
        // The search ends early enough to leave time for its counts to be recorded.
        let search_time = settings.time_limit.map(|limit| limit.mul_f64(0.8));
        let problem = Problem::new(&f, self.prime.clone(), settings.local, search_time)?;
        let answer = if settings.closed_form {
            problem.series(settings.method, settings.terms)?
        } else {
            problem.fit(settings.method, settings.terms)?
        };
        job.record = Record::new(std::mem::take(&mut job.record.polynomial), &f.variables, &problem.domain, &answer)
            .posed_as(self.source());

        // A fit that fell short of a known closed form is no reason to leave the checks undecided.
        let closed = answer
            .fit
            .as_ref()
            .and_then(|fit| fit.terms_needed)
            .map(|_| problem.series(settings.method, None))
            .transpose()?;
        let reference = closed.as_ref().unwrap_or(&answer);
        let (with_tree, split) = (!settings.closed_form && self.source().is_univariate(), Rival::Closed(Method::Split));
        for rival in (with_tree && !settings.compare.contains(&split)).then_some(split).iter().chain(&settings.compare)
        {
            job.checks.push(problem.check(*rival, reference)?);
        }
        for formula in &self.experiment.formulas {
            job.checks.push(problem.check_formula(&formula.evaluate(self.prime, &self.parameters)?, reference)?);
        }
        if with_tree && let AnyTree::Lifting(tree) = problem.tree_of(settings.method, None)? {
            job.tree = Some(Outline::of_tree(&tree, OUTLINE_NODES));
        }
        Ok(())
    }
}

//! The record of one job of an experiment.

use super::all_primes::UniformRecord;
use super::outline::Outline;
use super::record::Record;
use super::topology::{Heading, MonodromyRecord, TopologicalRecord};
use crate::error::shorten;
use crate::questions::answer::Status;
use crate::questions::compare::{Check, Verdict};
use serde::{Deserialize, Serialize};

/// A job's place quotes this many digits of its prime.
const QUOTED_DIGITS: usize = 24;

/// What a job with no prime asks for. Each is named after its command.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Question {
    Primes,
    Topological,
    Monodromy,
}

/// The `prime` of a job that asks for a formula in p.
pub const ALL_PRIMES: &str = "all";

impl Question {
    pub fn name(self) -> &'static str {
        match self {
            Self::Primes => "primes",
            Self::Topological => "topological",
            Self::Monodromy => "monodromy",
        }
    }
}

/// A line of `results.jsonl`.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct JobRecord {
    #[serde(flatten)]
    pub record: Record,
    pub experiment: String,
    /// The job's place in the file, from 0.
    pub job: u64,
    pub parameters: serde_json::Map<String, serde_json::Value>,
    /// The other keys of the experiment that bear on the result.
    pub settings: serde_json::Value,
    /// A digest of all the inputs.
    pub key: String,
    /// The version of the program that did the job.
    pub version: String,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub question: Option<Question>,
    /// The answer to it is one of these three.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub primes: Option<Box<UniformRecord>>,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub topological: Option<Box<TopologicalRecord>>,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub monodromy: Option<Box<MonodromyRecord>>,
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub checks: Vec<Check>,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub tree: Option<Outline>,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub error: Option<String>,
    /// The time limit in seconds, where a longer one might give more.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub time_limit: Option<f64>,
}

/// How a job ended, from the worst to the best.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Outcome {
    Failed,
    Disagreed,
    Insufficient,
    Conjectured,
    Proved,
}

impl Outcome {
    pub fn of(status: Status) -> Self {
        match status {
            Status::Proved => Self::Proved,
            Status::Conjectured => Self::Conjectured,
            Status::Insufficient => Self::Insufficient,
        }
    }

    pub fn name(self) -> &'static str {
        match self {
            Self::Failed => "failed",
            Self::Disagreed => "disagreed",
            Self::Insufficient => "insufficient",
            Self::Conjectured => "conjectured",
            Self::Proved => "proved",
        }
    }
}

impl JobRecord {
    pub fn outcome(&self) -> Outcome {
        match self.record.status {
            _ if self.error.is_some() => Outcome::Failed,
            _ if self.checks.iter().any(|check| check.verdict == Verdict::Differs) => Outcome::Disagreed,
            status => Outcome::of(status),
        }
    }

    pub(super) fn parameter_text(&self) -> Vec<String> {
        self.parameters.iter().map(|(name, value)| format!("{name} = {}", value.as_str().unwrap_or_default())).collect()
    }

    /// The prime, or the question, and the parameters.
    pub fn place(&self) -> String {
        let prime = match self.question {
            None => format!("at p = {}", shorten(&self.record.prime, QUOTED_DIGITS)),
            Some(Question::Primes) => "at all primes".to_owned(),
            Some(question) => format!("({})", question.name()),
        };
        std::iter::once(prime).chain(self.parameter_text()).collect::<Vec<_>>().join(", ")
    }

    /// Whether it is about Igusa's zeta function, at one prime or at all.
    pub(super) fn is_p_adic(&self) -> bool {
        matches!(self.question, None | Some(Question::Primes))
    }

    /// The name of the topological or the monodromy zeta function, and the heading of its record.
    pub(super) fn topology(&self) -> Option<(&'static str, &Heading)> {
        let topological = self.topological.as_ref().map(|record| ("Z_top(s)", &record.heading));
        topological.or(self.monodromy.as_ref().map(|record| ("zeta(t)", &record.heading)))
    }

    /// That function as an equation.
    pub(super) fn function_of_topology(&self) -> Option<String> {
        let (name, heading) = self.topology()?;
        Some(format!("{name} = {}", heading.formula.as_ref()?))
    }

    /// Whether a longer time limit could give no more.
    pub fn is_complete(&self) -> bool {
        self.error.is_none()
            && self.record.status == Status::Proved
            && self.primes.as_deref().is_none_or(UniformRecord::is_complete)
    }
}

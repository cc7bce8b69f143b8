//! The verdict on a user's formula for all primes.

use super::{UniformRecord, listed};
use crate::questions::compare::Verdict;
use crate::questions::uniform::{Judgement, Uniform};
use crate::render::{Format, Style, csv_row, json_line};
use serde::Serialize;

#[derive(Clone, Debug, Serialize)]
pub struct Decision {
    #[serde(flatten)]
    pub record: UniformRecord,
    pub agree: bool,
    pub verdict: Verdict,
    pub detail: String,
    pub modulus: u64,
    pub failing_residues: Vec<u64>,
    pub undecided_residues: Vec<u64>,
    pub fails_at: Vec<String>,
    pub holds_at: Vec<String>,
    pub undecided_at: Vec<String>,
}

/// In words, where the formula fails and where it was not decided.
pub fn detail(judgement: &Judgement, uniform: &Uniform) -> String {
    let Judgement { modulus, failing_residues, undecided_residues, fails_at, holds_at, undecided_at, .. } = judgement;
    let classes = |residues: &[u64]| match residues.len() == judgement.classes {
        true => "almost every prime".to_owned(),
        false => format!("almost every p = {} mod {modulus}", listed(residues).join(", ")),
    };
    let primes = |primes: &[_]| format!("p = {}", listed(primes).join(", "));
    let mut clauses = Vec::new();
    clauses.extend((!failing_residues.is_empty()).then(|| format!("fails at {}", classes(failing_residues))));
    clauses.extend((!fails_at.is_empty()).then(|| format!("fails at {}", primes(fails_at))));
    let is_simple = failing_residues.is_empty() && undecided_residues.is_empty();
    clauses.extend((!is_simple && !holds_at.is_empty()).then(|| format!("holds at {}", primes(holds_at))));
    clauses.extend(
        (!undecided_residues.is_empty()).then(|| {
            format!("is not decided at {}, for want of an explicit proved formula", classes(undecided_residues))
        }),
    );
    clauses.extend((!undecided_at.is_empty()).then(|| format!("is not decided at {}", primes(undecided_at))));
    clauses.extend(uniform.unfactored.iter().map(|n| format!("is not decided at the divisors of {n}")));
    if failing_residues.len() + undecided_residues.len() < judgement.classes {
        clauses.push(format!("holds at every {}prime", if clauses.is_empty() { "" } else { "other " }));
    }
    format!("the formula {}", clauses.join("; it "))
}

impl Decision {
    pub fn new(record: UniformRecord, uniform: &Uniform, judgement: Judgement) -> Self {
        let verdict = judgement.verdict(uniform);
        Self {
            record,
            agree: verdict != Verdict::Differs,
            verdict,
            detail: detail(&judgement, uniform),
            modulus: judgement.modulus,
            fails_at: listed(&judgement.fails_at),
            holds_at: listed(&judgement.holds_at),
            undecided_at: listed(&judgement.undecided_at),
            failing_residues: judgement.failing_residues,
            undecided_residues: judgement.undecided_residues,
        }
    }

    pub fn render(&self, format: Format, abridged: bool) -> String {
        match format {
            Format::Json => json_line(self),
            Format::Csv => {
                let row = [&self.record.subject.polynomial, "all", "formula", "", self.verdict.name(), &self.detail];
                csv_row(["polynomial", "prime", "method", "seconds", "verdict", "detail"]) + &csv_row(row)
            }
            _ => {
                format!("{}\n{}: {}\n", self.record.text(Style::default(), abridged), self.verdict.name(), self.detail)
            }
        }
    }
}

//! A series, and a job of an experiment, as a row of CSV.

use crate::render::csv_row;
use crate::render::job::JobRecord;
use crate::render::record::Record;

pub(super) const CSV_COLUMNS: [&str; 8] =
    ["polynomial", "prime", "status", "method", "poincare", "zeta", "poles", "counts"];
const ZETA_COLUMN: usize = 5;

impl Record {
    pub(super) fn csv_cells(&self) -> [String; 8] {
        let [poincare, zeta] =
            [self.poincare_quotient(), self.zeta_quotient()].map(|q| q.map(|q| q.plain()).unwrap_or_default());
        // The columns are fixed, so a form and a region are named beside the polynomial.
        let polynomial = [vec![self.polynomial.clone()], self.conditions_text(usize::MAX)].concat().join("; ");
        let poles = self.poles_text().unwrap_or_default();
        [
            polynomial,
            self.prime.clone(),
            self.status.to_string(),
            self.method.clone(),
            poincare,
            zeta,
            poles,
            self.counts.join(" "),
        ]
    }
}

impl JobRecord {
    const CSV_COLUMNS: [&'static str; 5] = ["experiment", "parameters", "outcome", "checks", "error"];

    pub fn csv_header() -> String {
        let [first, second, rest @ ..] = Self::CSV_COLUMNS;
        csv_row([first, second].iter().chain(&CSV_COLUMNS).chain(&rest))
    }

    pub fn csv(&self) -> String {
        let checks: Vec<String> =
            self.checks.iter().map(|check| format!("{} {}", check.method, check.verdict.name())).collect();
        let last = [self.outcome().name().to_owned(), checks.join("; "), self.error.clone().unwrap_or_default()];
        let mut cells = self.record.csv_cells();
        if let Some(function) = self.primes.as_ref().map(|all| all.cell()).or(self.function_of_topology()) {
            cells[ZETA_COLUMN] = function;
        }
        csv_row([self.experiment.clone(), self.parameter_text().join(", ")].into_iter().chain(cells).chain(last))
    }
}

//! The methods side by side.

use super::record::Record;
use super::{Format, columns, csv_row};
use crate::questions::compare::{Timed, Verdict};

const HEADINGS: [&str; 4] = ["method", "seconds", "verdict", "detail"];

/// The JSON output of `compare`.
#[derive(serde::Serialize)]
pub struct Table<'a> {
    #[serde(flatten)]
    record: &'a Record,
    pub agree: bool,
    checks: &'a [Timed],
}

impl<'a> Table<'a> {
    pub fn new(record: &'a Record, checks: &'a [Timed]) -> Self {
        Self { record, agree: checks.iter().all(|timed| timed.check.verdict != Verdict::Differs), checks }
    }

    fn rows(&self) -> impl Iterator<Item = Vec<String>> {
        self.checks.iter().map(|Timed { check, seconds }| {
            vec![check.method.clone(), format!("{seconds:.4}"), check.verdict.to_string(), check.detail.clone()]
        })
    }

    /// `first` tells whether other tables came before it.
    pub fn csv(&self, first: bool) -> String {
        let header = first.then(|| csv_row(["polynomial", "prime"].into_iter().chain(HEADINGS)));
        let line = |row: Vec<String>| csv_row([&self.record.polynomial, &self.record.prime].into_iter().chain(&row));
        header.into_iter().chain(self.rows().map(line)).collect()
    }

    pub fn text(&self, first: bool, abridged: bool) -> String {
        let rows: Vec<_> = [HEADINGS.map(String::from).to_vec()].into_iter().chain(self.rows()).collect();
        format!("{}\n{}", self.record.render(Format::Text, first, abridged), columns(&rows, false))
    }
}

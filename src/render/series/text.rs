//! A series, and a job of an experiment, as text to read.

use crate::error::shorten;
use crate::questions::answer::Status;
use crate::questions::compare::Verdict;
use crate::render::job::JobRecord;
use crate::render::math::{Math, wrapped};
use crate::render::record::{Fit, Record};
use crate::render::typeset::{CountCase, CountCases, Typeset};
use crate::render::words::Reader;
use crate::render::{Style, columns};

pub const ABRIDGED: &str = "(abridged for the terminal: redirect the output to a file or a pipe for all of it)";
/// A terminal shows this many counts.
const SHOWN_COUNTS: usize = 16;
/// A job's line quotes this many characters of its polynomial.
const QUOTED: usize = 80;

/// The lines of an answer.
struct Page<'a> {
    record: &'a Record,
    typeset: Typeset<'a>,
    style: Style,
    is_abridged: bool,
    has_gaps: bool,
    lines: Vec<String>,
}

impl<'a> Page<'a> {
    fn new(record: &'a Record, style: Style, is_abridged: bool) -> Self {
        Self { record, typeset: Typeset::new(record, style), style, is_abridged, has_gaps: false, lines: Vec::new() }
    }

    fn text(&mut self, formula: &Math) -> String {
        let shown = self.is_abridged.then(|| formula.abridged()).filter(|shown| shown != formula);
        self.has_gaps |= shown.is_some();
        shown.as_ref().unwrap_or(formula).text()
    }

    /// The expanded style keeps each formula on one line, for scripts.
    fn push(&mut self, line: String) {
        self.lines.push(if self.style == Style::Expanded { line } else { wrapped(&line) });
    }

    fn poincare(&mut self) {
        if let Some(poincare) = self.typeset.poincare() {
            let formula = self.text(&poincare.math());
            self.push(format!("P(x) = {formula}"));
        }
    }

    fn zeta(&mut self) {
        if let Some(zeta) = self.typeset.zeta() {
            let formula = self.text(&zeta.math());
            self.push(format!("Z(s) = {formula}{}", if self.typeset.is_in_s() { "" } else { ", where T = p^-s" }));
        }
    }

    fn density(&mut self) {
        if let Some(density) = self.typeset.density() {
            let values: Vec<String> = density.iter().map(|value| self.text(value)).collect();
            self.push(format!(
                "density: lim {} = {}",
                self.typeset.normalised_count().tight_text(),
                values.join(" = ")
            ));
        }
    }

    fn closed_counts(&mut self) {
        let Some(CountCases { from, cases }) = self.typeset.closed_counts() else { return };
        if let [only @ CountCase { range: None, .. }] = &cases[..] {
            return self.push(format!("N_t = {} for t >= {from}", only.value.text()));
        }
        self.lines.push(format!("N_t for t >= {from}:"));
        let rows = cases.iter().map(|case| {
            let range = case.range.map(|(first, last)| format!(", r = {first}..{last}")).unwrap_or_default();
            vec![format!("  t = {}{range}:", case.index.tight_text()), case.value.text()]
        });
        columns(&rows.collect::<Vec<_>>(), false).lines().for_each(|line| self.push(line.to_owned()));
    }

    fn counts(&mut self) {
        let all = &self.record.counts;
        let shown = if self.is_abridged { &all[..all.len().min(SHOWN_COUNTS)] } else { all };
        self.has_gaps |= shown.len() < all.len();
        let counts: Vec<String> = shown.iter().map(|count| self.text(&self.typeset.count(count))).collect();
        if !counts.is_empty() {
            self.push(format!("N_0..N_{} = {}", counts.len() - 1, counts.join(", ")));
        }
    }

    fn finish(mut self) -> Vec<String> {
        self.lines.extend(self.has_gaps.then(|| ABRIDGED.to_owned()));
        self.lines
    }
}

impl Record {
    /// Whatever falls short of a proof is said first.
    pub(super) fn text(&self, style: Style, abridged: bool) -> String {
        let (mut page, is_proved) = (Page::new(self, style, abridged), self.status == Status::Proved);
        let status = format!("status: {}", self.status_text());
        page.lines.extend(self.heading());
        page.lines.extend((!is_proved).then(|| status.clone()));
        page.lines.extend(self.advice(Reader::Command).map(|advice| format!("try: {advice}")));
        page.poincare();
        page.zeta();
        page.lines.extend(self.poles_text().map(|poles| format!("poles: {poles}")));
        page.density();
        page.closed_counts();
        page.lines.extend(self.recurrence_text().map(|recurrence| format!("recurrence: {recurrence}")));
        page.counts();
        page.lines.extend(is_proved.then_some(status));
        let table = self.fit.as_ref().map(|fit| format!("\n{}", columns(&fit.rows(), true)));
        page.finish().join("\n") + "\n" + &table.unwrap_or_default()
    }
}

impl JobRecord {
    /// The outcome, what is amiss, and P; or Z where there is a form.
    pub fn text(&self, abridged: bool) -> String {
        let (record, mut page) = (&self.record, Page::new(&self.record, Style::default(), abridged));
        let place = [vec![self.place()], record.region_text()].concat().join(", ");
        page.lines.push(format!("{} {place}: {}", shorten(&record.polynomial, QUOTED), self.outcome().name()));
        page.lines.extend(record.note.iter().chain(&self.error).cloned());
        page.lines.extend(self.advice().map(|advice| format!("try: {advice}")));
        let differing = self.checks.iter().filter(|check| check.verdict == Verdict::Differs);
        page.lines.extend(differing.map(|check| format!("{} differs: {}", check.method, check.detail)));
        let formulas = self.primes.iter().flat_map(|all| all.lines(Style::default(), abridged));
        page.lines.extend(formulas.map(|lines| lines.replace('\n', "\n  ")).chain(self.function_of_topology()));
        if record.form.is_some() {
            page.zeta()
        } else {
            page.poincare()
        }
        page.finish().join("\n  ") + "\n"
    }

    /// What to change in the experiment file, if the job ran and found no formula.
    pub(in crate::render) fn advice(&self) -> Option<String> {
        self.record.advice(Reader::ExperimentFile).filter(|_| self.error.is_none() && self.question.is_none())
    }
}

impl Fit {
    fn rows(&self) -> Vec<Vec<String>> {
        let has_tree = self.stabilisation.iter().any(|row| row.depth.is_some());
        let headings = ["T", "tree depth", "tree size", "deg numerator", "deg denominator", "held for"];
        let mut rows = vec![
            headings
                .iter()
                .filter(|heading| has_tree || !heading.starts_with("tree"))
                .map(|&heading| heading.to_owned())
                .collect(),
        ];
        for row in &self.stabilisation {
            let cells = [
                Some(row.terms),
                row.depth,
                row.size,
                Some(row.numerator_degree),
                Some(row.denominator_degree),
                Some(row.held),
            ];
            rows.push(cells.iter().flatten().map(u64::to_string).collect());
        }
        rows
    }
}

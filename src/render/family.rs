//! The jobs of an experiment as the rows of a table: for each polynomial, one row to each formula in p.
//!
//! Primes share a row only if its formula has been checked at each of them, or was found for all primes.

use super::Style;
use super::all_primes::{Class, PointCount, styled};
use super::job::{JobRecord, Outcome, Question};
use super::ratio::Ratio;
use super::record::{Pole, Record};
use crate::arith::decimal::natural;
use crate::arith::numbers::*;
use crate::arith::prime::Prime;
use crate::questions::compare::Verdict;
use crate::series::{Factored, Quotient, Spelling};
use std::collections::BTreeMap;

/// A small prime spells a formula in its own way, since its digits carry. So the first jobs wait, and are tried in
/// the formulas of the larger primes among them. Later jobs are matched by their spelling.
const WAITING_JOBS: usize = 64;

/// A polynomial with values for its parameters.
#[derive(Clone)]
pub struct Member {
    /// The problem, with no prime and no answer.
    pub problem: Record,
    pub parameters: Vec<(String, String)>,
}

/// What the jobs in a row have in common beside their formula.
#[derive(Clone, PartialEq, Eq, PartialOrd, Ord)]
pub struct Finding {
    pub outcome: Outcome,
    pub poles: Option<Vec<Pole>>,
    /// Why the outcome is not `proved`.
    pub remark: Option<String>,
    pub advice: Option<String>,
}

/// The residues of p modulo a number, which is 1 for every prime.
#[derive(Clone)]
pub struct Classes {
    pub modulus: u64,
    pub residues: Vec<u64>,
}

#[derive(Clone)]
pub struct Row {
    /// Ascending.
    pub primes: Vec<Natural>,
    /// With this, the row is for all the primes in some classes, but for those that are listed.
    pub classes: Option<Classes>,
    /// What the names in such a row's formula stand for.
    pub point_counts: Vec<PointCount>,
    pub finding: Finding,
    pub zeta: Option<Ratio>,
    /// The number of its first job.
    pub job: u64,
}

impl Classes {
    /// In words, given the way to write a congruence, and the list of exceptions.
    pub fn words(&self, congruence: impl Fn(String, u64) -> String, exceptions: &str) -> String {
        let residues = self.residues.iter().map(u64::to_string).collect::<Vec<_>>().join(", ");
        let all =
            if self.modulus > 1 { format!("all {}", congruence(residues, self.modulus)) } else { "all".to_owned() };
        if exceptions.is_empty() { all } else { format!("{all} but {exceptions}") }
    }
}

impl Row {
    /// With no primes.
    pub fn new(finding: Finding, zeta: Option<Ratio>, job: u64) -> Self {
        Self { primes: Vec::new(), classes: None, point_counts: Vec::new(), finding, zeta, job }
    }
}

impl Member {
    pub fn of(job: &JobRecord) -> Self {
        let Record { polynomial, variables, local, system, form, units, primitive, .. } = &job.record;
        let problem = Record {
            variables: variables.clone(),
            local: *local,
            system: *system,
            form: form.clone(),
            units: units.clone(),
            primitive: *primitive,
            ..Record::blank(polynomial.clone(), String::new(), "")
        };
        Self { problem, parameters: values(job).map(|(name, value)| (name.to_owned(), value.to_owned())).collect() }
    }

    pub fn has(&self, job: &JobRecord) -> bool {
        self.problem.polynomial == job.record.polynomial
            && self.parameters.iter().map(|(name, value)| (&name[..], &value[..])).eq(values(job))
    }

    pub fn parameter_names(&self) -> Vec<String> {
        self.parameters.iter().map(|(name, _)| name.clone()).collect()
    }
}

fn values(job: &JobRecord) -> impl Iterator<Item = (&str, &str)> {
    job.parameters.iter().map(|(name, value)| (&name[..], value.as_str().unwrap_or_default()))
}

impl Finding {
    pub fn of(job: &JobRecord) -> Self {
        let differing = job.checks.iter().filter(|check| check.verdict == Verdict::Differs);
        let remarks = (job.error.iter().cloned())
            .chain(differing.map(|check| format!("{} differs: {}", check.method, check.detail)))
            .chain(job.record.note.clone());
        let remark = Some(remarks.collect::<Vec<_>>().join("; ")).filter(|remark| !remark.is_empty());
        Self { outcome: job.outcome(), poles: job.record.poles.clone(), remark, advice: job.advice() }
    }
}

/// A job that waits for its row.
struct Entry {
    row: Row,
    /// Z and its prime, if Z can be written in powers of that.
    exact: Option<(Quotient, Prime)>,
}

/// The rows of one member, as its jobs come.
pub struct Rows {
    style: Style,
    variables: u64,
    /// The rows of the formula for all primes.
    general: Vec<Row>,
    waiting: Vec<Entry>,
    /// Each row with Z at its first prime.
    rows: Vec<Entry>,
    places: BTreeMap<(Finding, Option<Factored>), usize>,
}

impl Rows {
    pub fn new(member: &Member, style: Style) -> Self {
        let variables = member.problem.dimension();
        Self { style, variables, general: Vec::new(), waiting: Vec::new(), rows: Vec::new(), places: BTreeMap::new() }
    }

    pub fn add(&mut self, job: &JobRecord) {
        match job.question {
            None => self.add_prime(&job.record, Finding::of(job), job.job),
            Some(Question::Primes) => self.add_all_primes(job),
            Some(_) => {}
        }
    }

    fn add_all_primes(&mut self, job: &JobRecord) {
        let every = Classes { modulus: 1, residues: vec![0] };
        let mut whole = Row { classes: Some(every), ..Row::new(Finding::of(job), None, job.job) };
        let Some(all) = &job.primes else { return self.general.push(whole) };
        whole.primes = all.listed_primes().iter().filter_map(|p| natural(p)).collect();
        whole.zeta = all.formula.as_deref().map(|formula| styled(formula, self.style));
        whole.point_counts = all.point_counts.clone();
        let remarks = whole.finding.remark.take().into_iter().chain(all.unclaimed());
        whole.finding.remark = remarks.reduce(|a, b| format!("{a}; {b}"));
        for Class { modulus, residues, formula, poles } in all.classes.iter().filter(|class| class.modulus > 0) {
            let mut row = whole.clone();
            row.primes.retain(|p| residues.iter().any(|residue| p % Natural::from(*modulus) == *residue));
            (row.zeta, row.finding.poles) = (Some(styled(formula, self.style)), Some(poles.clone()));
            self.general.push(Row { classes: Some(Classes { modulus: *modulus, residues: residues.clone() }), ..row });
        }
        self.general.extend(all.classes.is_empty().then_some(whole));
        for record in &all.exceptional {
            let (outcome, poles) = (Outcome::of(record.status), record.poles.clone());
            self.add_prime(record, Finding { outcome, poles, remark: record.note.clone(), advice: None }, job.job);
        }
    }

    fn add_prime(&mut self, record: &Record, finding: Finding, job: u64) {
        let prime = record.exact_prime().filter(|_| self.style != Style::Expanded);
        let exact = prime.and_then(|p| Some((record.exact_zeta(&p)?, p)));
        let zeta = record.zeta_quotient().filter(|_| exact.is_none()).map(|quotient| quotient.ratio());
        let primes = vec![natural(&record.prime).unwrap_or_default()];
        let entry = Entry { row: Row { primes, ..Row::new(finding, zeta, job) }, exact };
        if !self.rows.is_empty() {
            return self.place_by_spelling(entry);
        }
        self.waiting.push(entry);
        if self.waiting.len() == WAITING_JOBS {
            self.place_waiting();
        }
    }

    fn spelled(&self, entry: &Entry, spelling: Spelling) -> Option<Factored> {
        entry.exact.as_ref().map(|(zeta, p)| Factored::new(zeta, self.variables, p, spelling))
    }

    fn join(&mut self, place: usize, Entry { row: Row { primes, job, .. }, .. }: Entry) {
        let row = &mut self.rows[place].row;
        row.primes.extend(primes);
        row.job = row.job.min(job);
    }

    fn place_by_spelling(&mut self, entry: Entry) {
        // A formula that is multiplied out holds at one prime only.
        if entry.row.zeta.is_some() {
            return self.rows.push(entry);
        }
        let key = (entry.row.finding.clone(), self.spelled(&entry, Spelling::Digits));
        match *self.places.entry(key).or_insert(self.rows.len()) {
            place if place < self.rows.len() => self.join(place, entry),
            _ => self.rows.push(entry),
        }
    }

    fn place_waiting(&mut self) {
        let mut waiting = std::mem::take(&mut self.waiting);
        waiting.sort_by(|a, b| b.row.primes.cmp(&a.row.primes));
        for entry in waiting {
            let holds = |(finding, formula): &(Finding, Option<Factored>)| {
                *finding == entry.row.finding
                    && formula
                        .as_ref()
                        .zip(entry.exact.as_ref())
                        .is_some_and(|(formula, (zeta, p))| formula.gives(zeta, p))
            };
            match self.places.iter().filter(|(key, _)| holds(key)).map(|(_, &place)| place).min() {
                Some(place) => self.join(place, entry),
                None => self.place_by_spelling(entry),
            }
        }
    }

    /// The row with the most primes comes first, and the exceptions follow.
    pub fn finish(mut self) -> Vec<Row> {
        self.place_waiting();
        let entries = std::mem::take(&mut self.rows);
        let finished = |mut entry: Entry| {
            entry.row.primes.sort_unstable();
            entry.row.primes.dedup();
            let spelling = if entry.row.primes.len() == 1 { Spelling::Shortest } else { Spelling::Digits };
            let factored = self.spelled(&entry, spelling).map(|zeta| Ratio::new(&zeta, self.style.zeta_variable()));
            Row { zeta: factored.or(entry.row.zeta), ..entry.row }
        };
        let mut rows: Vec<Row> = entries.into_iter().map(finished).collect();
        rows.sort_by(|a, b| b.primes.len().cmp(&a.primes.len()).then_with(|| a.primes.cmp(&b.primes)));
        self.general.into_iter().chain(rows).collect()
    }
}

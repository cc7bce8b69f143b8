//! `compare`.

use super::arguments::{Compare, DataFormat};
use super::console::{Console, Exit, Stop};
use super::{input, series};
use crate::error::Result;
use crate::questions::compare::{Check, Rival, Verdict};
use crate::questions::problem::{Method, Problem};
use crate::render::record::Record;
use crate::render::{self, Format};
use std::time::Instant;

#[derive(serde::Serialize)]
struct Timed {
    #[serde(flatten)]
    check: Check,
    seconds: f64,
}

#[derive(serde::Serialize)]
struct Comparison {
    #[serde(flatten)]
    record: Record,
    agree: bool,
    checks: Vec<Timed>,
}

fn timed(check: impl FnOnce() -> Result<Check>) -> Result<Timed> {
    let start = Instant::now();
    Ok(Timed { check: check()?, seconds: start.elapsed().as_secs_f64() })
}

pub fn compare(arguments: &Compare, console: &mut Console) -> Result<Exit, Stop> {
    let (family, setting) = (arguments.input.family()?, arguments.integration.setting()?);
    let (formula, mut exit) = (arguments.formula.as_deref().map(input::formula).transpose()?, Exit::Answered);
    let compare = |problem: &Problem| {
        let formula = formula
            .as_ref()
            .map(|formula| formula.evaluate(&problem.domain.prime, &[]).map_err(|error| error.within("--formula")))
            .transpose()?;
        let start = Instant::now();
        let reference = problem.series(Method::Digits, None)?;
        let mut checks = vec![Timed { check: Check::reference(&reference), seconds: start.elapsed().as_secs_f64() }];
        for rival in Rival::ALL.into_iter().filter(|rival| *rival != Rival::Closed(Method::Digits)) {
            checks.push(timed(|| problem.check(rival, &reference))?);
        }
        checks.extend(formula.map(|formula| timed(|| problem.check_formula(&formula, &reference))).transpose()?);
        let agree = checks.iter().all(|timed| timed.check.verdict != Verdict::Differs);
        Ok(Comparison { record: series::record(&family, problem, &reference), agree, checks })
    };
    for (i, p) in input::primes(&arguments.primes.primes)?.values().enumerate() {
        let comparison = setting.ask(&family, &p, compare)?;
        console.write(&comparison.render(arguments.output.format, i == 0, console.is_terminal))?;
        exit = exit.and(if comparison.agree { Exit::of(comparison.record.status) } else { Exit::Failed });
    }
    Ok(exit)
}

impl Comparison {
    fn render(&self, format: DataFormat, first: bool, abridged: bool) -> String {
        let row = |Timed { check, seconds }: &Timed| {
            vec![check.method.clone(), format!("{seconds:.4}"), check.verdict.name().to_owned(), check.detail.clone()]
        };
        let headings = ["method", "seconds", "verdict", "detail"].map(String::from).to_vec();
        match format {
            DataFormat::Json => render::json_line(self),
            DataFormat::Csv => {
                let line = |lead: [&str; 2], row: Vec<String>| {
                    render::csv_row(lead.into_iter().chain(row.iter().map(String::as_str)))
                };
                let rows =
                    self.checks.iter().map(|timed| line([&self.record.polynomial, &self.record.prime], row(timed)));
                first.then(|| line(["polynomial", "prime"], headings)).into_iter().chain(rows).collect()
            }
            DataFormat::Text => {
                let rows: Vec<_> = [headings].into_iter().chain(self.checks.iter().map(row)).collect();
                format!("{}\n{}", self.record.render(Format::Text, first, abridged), render::columns(&rows, false))
            }
        }
    }
}

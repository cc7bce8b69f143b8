//! `series`, `fit` and `primes`.

use super::arguments;
use super::console::{Console, Exit, Stop};
use super::input::{self, Family, Setting};
use crate::error::Result;
use crate::fit;
use crate::parse::numbers;
use crate::questions::answer::Answer;
use crate::questions::problem::{Method, Problem};
use crate::render::record::Record;
use crate::render::{self, Format};
use crate::univariate::all_primes;
use crate::work;

fn terms(value: Option<&str>) -> Result<Option<u64>> {
    value.map(|value| input::option("--terms", value, numbers::small)).transpose()
}

pub fn record(family: &Family, problem: &Problem, answer: &Answer) -> Record {
    Record::new(family.source.text(), &problem.f.variables, &problem.domain, answer).posed_as(&family.source)
}

/// Prints the answer at each prime, in order.
fn answer_each(
    family: &Family,
    primes: &str,
    setting: &Setting,
    format: Format,
    console: &mut Console,
    question: impl Fn(&Problem) -> Result<Answer> + Sync,
) -> Result<Exit, Stop> {
    let (primes, abridged) = (input::primes(primes)?, console.is_terminal);
    // A search in several variables has its own clock, so it must not wait on others.
    let batch = if family.source.variables().len() == 1 { 8 * rayon::current_num_threads() } else { 1 };
    let (mut primes, mut exit) = (primes.values().enumerate().peekable(), Exit::Answered);
    while primes.peek().is_some() {
        let answer = |(i, p)| {
            let record = setting.ask(family, &p, |problem| Ok(record(family, problem, &question(problem)?)));
            record.map(|record| (record.render(format, i == 0, abridged), record.status))
        };
        for (text, status) in
            work::map(true, primes.by_ref().take(batch), answer).into_iter().collect::<Result<Vec<_>>>()?
        {
            console.write(&text)?;
            exit = exit.and(Exit::of(status));
        }
    }
    Ok(exit)
}

pub fn series(arguments: &arguments::Series, console: &mut Console) -> Result<Exit, Stop> {
    let (family, terms, setting) =
        (arguments.input.family()?, terms(arguments.terms.as_deref())?, arguments.integration.setting()?);
    answer_each(&family, &arguments.primes.primes, &setting, arguments.output.format, console, |problem| {
        problem.series(arguments.method, terms)
    })
}

pub fn fit(arguments: &arguments::Fit, console: &mut Console) -> Result<Exit, Stop> {
    let format = arguments.output.format;
    if let Some(sequence) = &arguments.sequence {
        let terms = input::option("--sequence", &input::text(sequence)?, numbers::sequence)?;
        let record =
            Record::of_sequence(&terms, &fit::table(&terms, None), fit::candidate(&terms, fit::STABLE).as_ref());
        console.write(&record.render(format, true, console.is_terminal))?;
        return Ok(Exit::of(record.status));
    }
    let family = Family::new(arguments.polynomial.as_deref().unwrap_or_default(), &arguments.variables.names)?;
    let (terms, setting) = (terms(arguments.terms.as_deref())?, arguments.integration.setting()?);
    answer_each(&family, arguments.primes.as_deref().unwrap_or_default(), &setting, format, console, |problem| {
        problem.fit(arguments.method, terms)
    })
}

pub fn all_primes(arguments: &arguments::Primes, console: &mut Console) -> Result<Exit, Stop> {
    let family = arguments.input.family()?;
    let f = family.at(None)?;
    let all = all_primes::analyse(&f, arguments.time_limit.for_factoring()?)?;
    let at_prime = |p: &crate::arith::prime::Prime| {
        let problem = Problem::new(&f, p.clone(), false, None)?;
        Ok(record(&family, &problem, &problem.series(Method::Auto, None)?))
    };
    let exceptional = work::map(true, &all.exceptional, at_prime).into_iter().collect::<Result<Vec<_>>>()?;
    console.answer(&render::all_primes::render(
        &all,
        &family.source.text(),
        &exceptional,
        arguments.output.format,
        console.is_terminal,
    ))
}

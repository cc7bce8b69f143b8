//! `series` and `fit`.

use super::console::{Console, Exit, Stop};
use super::{arguments, input};
use crate::api::{self, Options, Polynomial};
use crate::error::Result;
use crate::parse::numbers;
use crate::questions::answer::Answer;
use crate::questions::problem::Problem;
use crate::render::{Format, Style};
use crate::{limits, work};

/// The primes that each thread takes before their answers are printed.
const PRIMES_PER_THREAD: usize = 8;

/// Prints the answer at each prime, in order.
fn answer_each(
    f: &Polynomial,
    primes: &str,
    options: &Options,
    (format, style): (Format, Style),
    console: &mut Console,
    question: impl Fn(&Problem) -> Result<Answer> + Sync,
) -> Result<Exit, Stop> {
    let (primes, abridged) = (input::primes(primes)?, console.is_terminal);
    // A search in several variables has its own clock, so it must not wait on others.
    let batch = if f.source().is_univariate() { PRIMES_PER_THREAD * rayon::current_num_threads() } else { 1 };
    let (mut primes, mut exit) = (primes.values().enumerate().peekable(), Exit::Answered);
    while primes.peek().is_some() {
        let answer = |(i, p)| {
            let record = f.ask(&p, options, |problem| Ok(f.record(&problem.domain, &question(problem)?)));
            record.map(|record| (record.render_in(style, format, i == 0, abridged), record.status))
        };
        let size = |(text, _): &(String, _)| text.len();
        for answer in work::try_map_within(limits::WAITING_BYTES, size, primes.by_ref().take(batch), answer)? {
            let (text, status) = answer?;
            console.write(&text)?;
            exit = exit.and(Exit::of(status));
        }
    }
    Ok(exit)
}

pub fn series(arguments: &arguments::Series, console: &mut Console) -> Result<Exit, Stop> {
    let (options, terms) = (arguments.integration.options()?, input::small("--terms", arguments.terms.as_deref())?);
    let f = arguments.input.read(&arguments.integration.conditions(), &options)?;
    let general = f.formula_for_sweep(
        input::primes(&arguments.primes.primes)?.values(),
        &options.clone().method(arguments.method),
    );
    answer_each(
        &f,
        &arguments.primes.primes,
        &options,
        (arguments.output.format, arguments.typesetting.style),
        console,
        |problem| problem.series_in_sweep(general.as_ref(), arguments.method, terms),
    )
}

pub fn fit(arguments: &arguments::Fit, console: &mut Console) -> Result<Exit, Stop> {
    let (options, format) = (arguments.integration.options()?, arguments.output.format);
    if let Some(sequence) = &arguments.sequence {
        let terms = input::option("--sequence", &input::text(sequence)?, numbers::sequence)?;
        let record = api::record_of_sequence(&terms, &options)?;
        console.write(&record.render_in(arguments.typesetting.style, format, true, console.is_terminal))?;
        return Ok(Exit::of(record.status));
    }
    let (text, conditions) = (arguments.polynomial.as_deref().unwrap_or_default(), arguments.integration.conditions());
    let f = input::polynomial(text, &arguments.variables.names, &conditions, &options)?;
    let terms = input::small("--terms", arguments.terms.as_deref())?;
    answer_each(
        &f,
        arguments.primes.as_deref().unwrap_or_default(),
        &options,
        (format, arguments.typesetting.style),
        console,
        |problem| problem.fit(arguments.method, terms),
    )
}

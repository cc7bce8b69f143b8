//! `compare`.

use super::arguments::Compare;
use super::console::{Console, Exit, Stop};
use super::input;
use crate::api::Prime;
use crate::questions::answer::Status;
use crate::questions::compare::Verdict;

pub fn compare(arguments: &Compare, console: &mut Console) -> Result<Exit, Stop> {
    let formula = arguments.formula.as_deref().map(input::formula).transpose()?;
    let (options, mut exit) = (arguments.integration.options()?, Exit::Answered);
    let f = arguments.input.read(&arguments.integration.conditions(), &options)?;
    if let (None, Some(formula)) = (&arguments.primes, &formula) {
        let check = f.check_source(formula, &options)?;
        console.write(&check.written(arguments.format, console.is_terminal)?)?;
        return Ok(match check.verdict() {
            Verdict::Agrees => Exit::Answered,
            Verdict::Differs => Exit::Failed,
            Verdict::Skipped => Exit::of(Status::Insufficient),
        });
    }
    for (i, p) in input::primes(arguments.primes.as_deref().unwrap_or_default())?.values().enumerate() {
        let comparison = f.compare_with(&Prime(p), formula.as_ref(), &options)?;
        console.write(&comparison.written(arguments.format, i == 0, console.is_terminal)?)?;
        exit = exit.and(if comparison.agrees() { Exit::of(comparison.series().status()) } else { Exit::Failed });
    }
    Ok(exit)
}

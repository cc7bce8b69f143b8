//! `compare`.

use super::arguments::Compare;
use super::console::{Console, Exit, Stop};
use super::input;
use crate::api::Prime;

pub fn compare(arguments: &Compare, console: &mut Console) -> Result<Exit, Stop> {
    let formula = arguments.formula.as_deref().map(input::formula).transpose()?;
    let (options, mut exit) = (arguments.integration.options()?, Exit::Answered);
    let f = arguments.input.read(&arguments.integration.conditions(), &options)?;
    for (i, p) in input::primes(&arguments.primes.primes)?.values().enumerate() {
        let comparison = f.compare_with(&Prime(p), formula.as_ref(), &options)?;
        console.write(&comparison.written(arguments.format, i == 0, console.is_terminal)?)?;
        exit = exit.and(if comparison.agrees() { Exit::of(comparison.series().status()) } else { Exit::Failed });
    }
    Ok(exit)
}

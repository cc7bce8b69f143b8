//! `primes`, `topological` and `monodromy`: the answers that belong to no one prime.

use super::arguments;
use super::console::{Console, Exit, Stop};
use crate::algebra::expanded::Conditions;
use crate::api::{Options, Polynomial};

pub fn primes(arguments: &arguments::AllPrimes, console: &mut Console) -> Result<Exit, Stop> {
    let (f, options) = arguments.problem.read()?;
    let all = f.primes(&options)?;
    console.write(&all.record.render(
        arguments.typesetting.style,
        arguments.problem.output.format,
        console.is_terminal,
    ))?;
    Ok(Exit::of(all.status()))
}

pub fn topological(arguments: &arguments::Primes, console: &mut Console) -> Result<Exit, Stop> {
    let (f, options) = arguments.read()?;
    let zeta = f.topological(&options)?;
    console.write(&zeta.record.render(arguments.output.format))?;
    Ok(Exit::of(zeta.status()))
}

pub fn monodromy(arguments: &arguments::Monodromy, console: &mut Console) -> Result<Exit, Stop> {
    let options = arguments.time_limit.options()?;
    let zeta = arguments.input.read(&Conditions::default(), &options)?.monodromy(&options)?;
    console.write(&zeta.record.render(arguments.output.format))?;
    Ok(Exit::of(zeta.status()))
}

impl arguments::Primes {
    fn read(&self) -> Result<(Polynomial, Options), Stop> {
        let options = self.time_limit.options()?.local(self.local);
        Ok((self.input.read(&Conditions { form: self.form.clone(), ..Conditions::default() }, &options)?, options))
    }
}

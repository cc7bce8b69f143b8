//! `tree`, `resolve` and `polygon`.

use super::console::{Console, Exit, Stop};
use super::{arguments, input};
use crate::algebra::expanded::Conditions;

pub fn tree(arguments: &arguments::Tree, console: &mut Console) -> Result<Exit, Stop> {
    let options = arguments.time_limit.options()?.method(arguments.method);
    let f = arguments.input.read(&Conditions::default(), &options)?;
    let (p, t) = (input::one_prime(&arguments.primes.primes)?, input::small("-t", arguments.exponent.as_deref())?);
    console.answer(&f.tree(&p, t, &options)?.written(arguments.format, console.is_terminal)?)
}

pub fn resolve(arguments: &arguments::Resolve, console: &mut Console) -> Result<Exit, Stop> {
    let options = arguments.time_limit.options()?.local(arguments.local);
    let f = arguments.input.read(&Conditions { form: arguments.form.clone(), ..Conditions::default() }, &options)?;
    console.answer(&f.resolve(&options)?.written(arguments.format, console.is_terminal)?)
}

pub fn polygon(arguments: &arguments::Polygon, console: &mut Console) -> Result<Exit, Stop> {
    let options = arguments.time_limit.options()?;
    let f = arguments.input.read(&Conditions::default(), &options)?;
    let p = arguments.prime.as_deref().map(input::one_prime).transpose()?;
    console.answer(&f.newton_polygon(p.as_ref(), &options)?)
}

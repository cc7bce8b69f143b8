//! `roots`.

use super::arguments;
use super::console::{Console, Exit, Stop};
use super::input;
use crate::api::{Modulus, Prime, Roots};
use crate::error::Error;
use crate::parse::numbers::{self, Exponents};
use crate::render::table::{Table, columns};
use crate::render::{self, Format};

const DEFAULT_PRECISION: u64 = 20;

pub fn roots(arguments: &arguments::Roots, console: &mut Console) -> Result<Exit, Stop> {
    let (options, format) = (arguments.time_limit.options()?, arguments.output.format);
    let f = arguments.input.read(&arguments.region.conditions(), &options)?;
    let text = f.to_string();
    let check_single =
        |several: bool| match several && (arguments.list || !matches!(format, Format::Text | Format::Json)) {
            true => Err(Error::input("--list, and formats other than text and json, take one modulus at a time")),
            false => Ok(()),
        };
    let show = |roots: Roots, console: &mut Console| match arguments.list {
        true => list(&roots, &text, format, console),
        false => console.write(&roots.written(format)),
    };
    if let Some(moduli) = &arguments.moduli.modulus {
        let moduli = input::option("--modulus", moduli, numbers::moduli)?;
        let all = || moduli.iter().flat_map(numbers::Modulus::values).map(Modulus);
        check_single(all().nth(1).is_some())?;
        all().try_for_each(|modulus| show(f.roots_modulo(&modulus, &options)?, console))?;
        return Ok(Exit::Answered);
    }
    let primes = input::primes(arguments.moduli.primes.as_deref().unwrap_or_default())?;
    let exponents =
        arguments.moduli.exponents.as_deref().map(|value| input::option("-t", value, Exponents::parse)).transpose()?;
    let precision = input::small("--precision", arguments.precision.as_deref())?.unwrap_or(DEFAULT_PRECISION);
    check_single(primes.varies() || exponents.as_ref().is_some_and(|exponents| exponents.varies))?;
    for p in primes.values().map(Prime) {
        match &exponents {
            Some(exponents) => exponents.values().try_for_each(|t| show(f.roots_at(&p, t, &options)?, console))?,
            None if arguments.list => return Err(Error::input("--list needs a modulus; give -t or --modulus").into()),
            None => {
                let roots = f.lifted_roots(&p.0, precision, &options)?;
                console.write(&render::roots::p_adic(&roots, &p.0, precision, &text, &f.variables()[0], format))?;
            }
        }
    }
    Ok(Exit::Answered)
}

fn list(roots: &Roots, polynomial: &str, format: Format, console: &mut Console) -> Result<(), Stop> {
    let (table, roots) =
        (Table::new(format, "zeros", || polynomial.to_owned(), columns(&["root"])), roots.found.list()?);
    let mut row = table.start();
    for (i, root) in roots.enumerate() {
        table.row(&mut row, i == 0, &[&root]);
        console.write(&row)?;
        row.clear();
    }
    console.write(&(row + &table.end()))
}

//! `roots`.

use super::arguments;
use super::console::{Console, Exit, Stop};
use super::input;
use crate::algebra::expanded::Expanded;
use crate::arith::prime_powers::PrimePowers;
use crate::error::Error;
use crate::parse::numbers::{self, Exponents};
use crate::questions::modulus;
use crate::render::table::{Table, columns};
use crate::render::{self, Format};
use crate::univariate::roots::{self, Roots};

const DEFAULT_PRECISION: u64 = 20;

pub fn roots(arguments: &arguments::Roots, console: &mut Console) -> Result<Exit, Stop> {
    let (family, format) = (arguments.input.family()?, arguments.output.format);
    let (text, variable) = (family.source.text(), &family.source.variables()[0]);
    let check_single =
        |several: bool| match several && (arguments.list || !matches!(format, Format::Text | Format::Json)) {
            true => Err(Error::input("--list, and formats other than text and json, take one modulus at a time")),
            false => Ok(()),
        };
    let show = |f: &Expanded, modulus: &PrimePowers, console: &mut Console| {
        let roots = Roots::new(f, modulus)?;
        if arguments.list {
            list(&roots, &text, format, console)
        } else {
            console.write(&render::roots::classes(&roots, &text, variable, format))
        }
    };
    if let Some(moduli) = &arguments.moduli.modulus {
        let (moduli, f, limit) = (
            input::option("--modulus", moduli, numbers::moduli)?,
            family.at(None)?,
            arguments.time_limit.for_factoring()?,
        );
        let all = || moduli.iter().flat_map(numbers::Modulus::values);
        check_single(all().nth(1).is_some())?;
        return all()
            .try_for_each(|powers| show(&f, &modulus::prime_powers(&powers, limit)?, console))
            .map(|()| Exit::Answered);
    }
    let primes = input::primes(arguments.moduli.primes.as_deref().unwrap_or_default())?;
    let exponents =
        arguments.moduli.exponents.as_deref().map(|value| input::option("-t", value, Exponents::parse)).transpose()?;
    let precision = arguments
        .precision
        .as_deref()
        .map_or(Ok(DEFAULT_PRECISION), |value| input::option("--precision", value, numbers::small))?;
    check_single(primes.varies() || exponents.as_ref().is_some_and(|exponents| exponents.varies))?;
    for p in primes.values() {
        let f = family.at(Some(&p))?;
        match &exponents {
            Some(exponents) => exponents.values().try_for_each(|t| show(&f, &vec![(p.clone(), t)], console))?,
            None if arguments.list => return Err(Error::input("--list needs a modulus; give -t or --modulus").into()),
            None => console.write(&render::roots::p_adic(
                &roots::p_adic(&f, &p, precision)?,
                &p,
                precision,
                &text,
                variable,
                format,
            ))?,
        }
    }
    Ok(Exit::Answered)
}

fn list(roots: &Roots, polynomial: &str, format: Format, console: &mut Console) -> Result<(), Stop> {
    let (table, roots) = (Table::new(format, "zeros", || polynomial.to_owned(), columns(&["root"])), roots.list()?);
    let mut row = table.start();
    for (i, root) in roots.enumerate() {
        table.row(&mut row, i == 0, &[&root]);
        console.write(&row)?;
        row.clear();
    }
    console.write(&(row + &table.end()))
}

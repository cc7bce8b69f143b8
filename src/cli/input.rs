//! From arguments to polynomials and options.

use super::arguments::{Input, Integration, Region, TimeLimit};
use crate::algebra::expanded::Conditions;
use crate::api::{Format, Options, Polynomial, Prime};
use crate::error::{Error, Result};
use crate::limits;
use crate::parse::numbers::{self, Primes};
use crate::parse::{self, FormulaSource};
use std::borrow::Cow;
use std::fmt::Display;
use std::io::Write;

/// The argument itself, or the text of `@file` or of standard input.
pub fn text(argument: &str) -> Result<Cow<'_, str>> {
    Ok(match argument.strip_prefix('@') {
        Some(path) => parse::read_file(path.as_ref(), limits::TEXT_BYTES)?.into(),
        None if argument == "-" => parse::read_text(std::io::stdin(), limits::TEXT_BYTES)
            .map_err(|error| error.within("standard input"))?
            .into(),
        None => argument.into(),
    })
}

/// Writes warnings to standard error. If that is closed, the answer is still given.
pub fn warn(warnings: impl IntoIterator<Item = impl Display>) {
    warnings.into_iter().try_for_each(|warning| writeln!(std::io::stderr(), "warning: {warning}")).ok();
}

/// The value of `--formula`.
pub fn formula(value: &str) -> Result<FormulaSource> {
    let formula = option("--formula", &text(value)?, |text| FormulaSource::parse(text, None, &[]))?;
    warn(formula.warnings().iter().map(|warning| format!("--formula: {warning}")));
    Ok(formula)
}

/// Parses an option's value, and names the option in any error.
pub fn option<T>(name: &str, value: &str, parse: impl FnOnce(&str) -> Result<T>) -> Result<T> {
    parse(value).map_err(|error| error.within(name))
}

pub fn primes(value: &str) -> Result<Primes> {
    option("-p", value, Primes::parse)
}

pub fn one_prime(value: &str) -> Result<Prime> {
    let primes = primes(value)?;
    let only = primes.values().next().filter(|_| !primes.varies());
    only.map(Prime).ok_or_else(|| Error::input("-p: a picture is of one prime, not of a list or a range"))
}

/// The value of an option that is one count or exponent.
pub fn small(name: &str, value: Option<&str>) -> Result<Option<u64>> {
    value.map(|value| option(name, value, numbers::small)).transpose()
}

/// The text of a form or of a unit condition.
fn condition(flag: &str, value: Option<&String>, variables: &[String]) -> Result<Option<String>> {
    let Some(value) = value else { return Ok(None) };
    // The letters of `json` would be read as a product.
    if flag == "--form" && variables.is_empty() && value.parse::<Format>().is_ok() {
        return Err(Error::input(format!("--form takes a polynomial; did you mean --format {value}?")));
    }
    option(flag, value, |value| Ok(Some(text(value)?.into_owned())))
}

/// Reads F with its conditions, and expands it if it does not depend on the prime.
pub fn polynomial(
    argument: &str,
    variables: &[String],
    flags: &Conditions<String>,
    options: &Options,
) -> Result<Polynomial> {
    let conditions = Conditions {
        form: condition("--form", flags.form.as_ref(), variables)?,
        units: condition("--units", flags.units.as_ref(), variables)?,
        primitive: flags.primitive,
    };
    let parsed = Polynomial::new(text(argument)?.into_owned(), conditions, variables.to_vec()).and_then(|f| {
        warn(f.warnings());
        if !f.source().uses_prime() {
            f.at(None, options)?;
        }
        Ok(f)
    });
    let is_alone = flags.form.is_none() && flags.units.is_none();
    parsed.map_err(|error| match argument.strip_prefix('@') {
        Some(path) if is_alone => error.within(path),
        _ => error,
    })
}

impl Input {
    pub fn read(&self, conditions: &Conditions<String>, options: &Options) -> Result<Polynomial> {
        polynomial(&self.polynomial, &self.variables.names, conditions, options)
    }
}

impl TimeLimit {
    pub fn options(&self) -> Result<Options> {
        let limit = self.seconds.as_deref().map(|seconds| option("--time-limit", seconds, numbers::seconds));
        Ok(limit.transpose()?.into_iter().fold(Options::new(), Options::time_limit))
    }
}

impl Region {
    pub fn conditions(&self) -> Conditions<String> {
        Conditions { form: None, units: self.units.clone(), primitive: self.primitive }
    }
}

impl Integration {
    pub fn options(&self) -> Result<Options> {
        Ok(self.time_limit.options()?.local(self.local))
    }

    pub fn conditions(&self) -> Conditions<String> {
        Conditions { form: self.form.clone(), ..self.region.conditions() }
    }
}

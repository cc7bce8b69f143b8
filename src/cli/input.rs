//! From arguments to polynomials and problems.

use super::arguments::{Input, Integration, TimeLimit};
use crate::algebra::expanded::{Conditions, Expanded};
use crate::api::{Format, Options, Polynomial};
use crate::arith::prime::Prime;
use crate::error::{Error, Result};
use crate::limits;
use crate::parse::numbers::{self, Primes};
use crate::parse::{self, FormulaSource, Source};
use crate::questions::problem::Problem;
use std::borrow::Cow;
use std::fmt::Display;
use std::io::Write;
use std::time::Duration;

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
    only.ok_or_else(|| Error::input("-p: a picture is of one prime, not of a list or a range"))
}

/// A polynomial, expanded once if it does not depend on the prime.
pub struct Family {
    pub source: Source,
    pub fixed: Option<Expanded>,
}

impl Family {
    pub fn new(argument: &str, variables: &[String]) -> Result<Self> {
        let parsed = Source::parse(text(argument)?, variables, &[]).and_then(|source| {
            warn(source.warnings());
            let fixed = (!source.uses_prime()).then(|| source.expand(None, &[])).transpose()?;
            Ok(Self { source, fixed })
        });
        parsed.map_err(|error| match argument.strip_prefix('@') {
            Some(path) if !error.to_string().starts_with(path) => error.within(path),
            _ => error,
        })
    }

    /// The polynomial at a prime, or where there is none.
    pub fn at(&self, p: Option<&Prime>) -> Result<Cow<'_, Expanded>> {
        self.fixed.as_ref().map_or_else(|| self.source.expand(p, &[]).map(Cow::Owned), |f| Ok(Cow::Borrowed(f)))
    }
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

    pub fn family(&self) -> Result<Family> {
        Family::new(&self.polynomial, &self.variables.names)
    }
}

impl TimeLimit {
    fn given(&self) -> Result<Option<Duration>> {
        self.seconds.as_deref().map(|seconds| option("--time-limit", seconds, numbers::seconds)).transpose()
    }

    pub fn options(&self) -> Result<Options> {
        Ok(self.given()?.into_iter().fold(Options::new(), Options::time_limit))
    }

    pub fn for_factoring(&self) -> Result<Duration> {
        Ok(self.given()?.unwrap_or(crate::questions::modulus::FACTORING_TIME))
    }
}

/// What all the problems of one command share.
pub struct Setting {
    pub local: bool,
    pub limit: Option<Duration>,
}

impl Integration {
    pub fn setting(&self) -> Result<Setting> {
        Ok(Setting { local: self.local, limit: self.time_limit.given()? })
    }
}

impl Setting {
    /// Puts a question to the family's problem at a prime.
    pub fn ask<T>(&self, family: &Family, p: &Prime, question: impl FnOnce(&Problem) -> Result<T>) -> Result<T> {
        question(&Problem::new(&*family.at(Some(p))?, p.clone(), self.local, self.limit)?)
    }
}

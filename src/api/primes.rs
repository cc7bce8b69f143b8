//! Z at all primes at once.

use super::{Format, Options, Polynomial, Prime, Series};
use crate::arith::integer::to_biguint;
use crate::error::{Error, Result};
use crate::questions::answer::Status;
use crate::questions::primes::{Uniform, primes};
use crate::render;
use crate::univariate::all_primes;
use num_bigint::BigUint;

/// One formula for Z at the good primes, and the series at each of the others.
#[derive(Clone, Debug)]
pub struct AllPrimes {
    polynomial: String,
    general: all_primes::AllPrimes,
    formula: String,
    exceptional: Vec<Series>,
}

impl Polynomial {
    /// Z as a formula in p.
    ///
    /// ```
    /// let all = "x^2 + 1".parse::<igusa::Polynomial>()?.primes(&igusa::Options::new())?;
    /// assert!(all.formula().unwrap().contains("kronecker(-4, p)"));
    /// assert_eq!(all.exceptional()[0].prime(), Some(&2u32.into()));
    /// # Ok::<(), igusa::Error>(())
    /// ```
    ///
    /// # Errors
    /// If no method takes the polynomial, its text uses `p`, or the work is past a limit.
    pub fn primes(&self, options: &Options) -> Result<AllPrimes, Error> {
        let Uniform { general, exceptional } = options.watched(|| primes(&*self.at(None, options)?, &options.setting))?;
        Ok(AllPrimes {
            polynomial: self.to_string(),
            formula: render::all_primes::formula(&general, render::Format::Text),
            exceptional: exceptional.iter().map(|(domain, answer)| self.series_of(domain, answer)).collect::<Result<_>>()?,
            general,
        })
    }
}

impl AllPrimes {
    /// The status of the formula. Each exceptional series has its own.
    pub fn status(&self) -> Status {
        Status::Proved
    }

    /// Z in p and T = p^-s, as the field `formula` of the JSON has it; `None` if the status is
    /// [`Status::Insufficient`]. It holds at every prime that is not exceptional or undefined, and divides nothing
    /// that is unfactored.
    pub fn formula(&self) -> Option<&str> {
        Some(&self.formula)
    }

    /// The series at the primes for which the formula is not claimed, by ascending prime.
    pub fn exceptional(&self) -> &[Series] {
        &self.exceptional
    }

    /// The primes that divide a denominator of f.
    pub fn undefined(&self) -> Vec<Prime> {
        self.general.undefined.iter().cloned().map(Prime).collect()
    }

    /// Numbers that were not factored in time. Nothing is claimed at their primes.
    pub fn unfactored(&self) -> Vec<BigUint> {
        self.general.unfactored.iter().map(to_biguint).collect()
    }

    /// The answer as `igusa primes` writes it.
    ///
    /// # Errors
    /// For the formats of pictures.
    pub fn render(&self, format: Format) -> Result<String, Error> {
        Ok(self.written(format.of_formulas("a formula in p")?, false))
    }

    pub(crate) fn written(&self, format: render::Format, abridged: bool) -> String {
        let records: Vec<_> = self.exceptional.iter().map(|series| series.record.clone()).collect();
        render::all_primes::render(&self.general, &self.polynomial, &records, format, abridged)
    }
}

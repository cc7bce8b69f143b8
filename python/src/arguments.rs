//! The primes, moduli and options that Python passes, and the library's values for them.

use crate::errors::InputError;
use igusa::{BigUint, Error, Method, Modulus, Monitor, Options, Prime, Style};
use pyo3::prelude::*;
use pyo3::types::{PyInt, PyString};
use std::time::Duration;

/// A prime that has not been tested yet. That may take long, so it is part of the work.
pub enum GivenPrime {
    Number(BigUint),
    Text(String),
}

impl FromPyObject<'_, '_> for GivenPrime {
    type Error = PyErr;

    fn extract(value: Borrowed<'_, '_, PyAny>) -> PyResult<Self> {
        if value.is_instance_of::<PyString>() {
            value.extract().map(Self::Text)
        } else {
            value.extract().map(Self::Number)
        }
    }
}

impl GivenPrime {
    pub fn tested(self) -> Result<Prime, Error> {
        match self {
            Self::Number(n) => Prime::new(n),
            Self::Text(text) => text.parse(),
        }
    }
}

pub enum GivenModulus {
    Powers(Vec<(BigUint, u64)>),
    Text(String),
}

impl FromPyObject<'_, '_> for GivenModulus {
    type Error = PyErr;

    fn extract(value: Borrowed<'_, '_, PyAny>) -> PyResult<Self> {
        if value.is_instance_of::<PyString>() {
            value.extract().map(Self::Text)
        } else if value.is_instance_of::<PyInt>() {
            Ok(Self::Powers(vec![(value.extract()?, 1)]))
        } else {
            value.extract().map(Self::Powers)
        }
    }
}

impl GivenModulus {
    pub fn read(self) -> Result<Modulus, Error> {
        match self {
            Self::Powers(powers) => Ok(Modulus::from_powers(powers)),
            Self::Text(text) => text.parse(),
        }
    }
}

/// Options with no monitor yet, from the tuple (method, local, terms, seconds).
pub struct Choices(Options);

impl FromPyObject<'_, '_> for Choices {
    type Error = PyErr;

    fn extract(value: Borrowed<'_, '_, PyAny>) -> PyResult<Self> {
        let (name, local, terms, seconds): (String, bool, Option<u64>, Option<f64>) = value.extract()?;
        let mut options = Options::new().method(method(&name)?).local(local);
        if let Some(terms) = terms {
            options = options.terms(terms);
        }
        if let Some(seconds) = seconds {
            options = options.time_limit(duration(seconds));
        }
        Ok(Self(options))
    }
}

impl Choices {
    pub fn under(self, monitor: &Monitor) -> Options {
        self.0.monitor(monitor)
    }
}

/// The seconds are positive, and may be infinite.
pub fn duration(seconds: f64) -> Duration {
    Duration::try_from_secs_f64(seconds).unwrap_or(Duration::MAX)
}

fn method(name: &str) -> PyResult<Method> {
    const METHODS: [(&str, Method); 5] = [
        ("auto", Method::Auto),
        ("digits", Method::Digits),
        ("ideals", Method::Ideals),
        ("split", Method::Split),
        ("brute", Method::Brute),
    ];
    named("method", name, &METHODS)
}

pub fn style(name: &str) -> PyResult<Style> {
    named("style", name, &[("factored", Style::Factored), ("s", Style::S), ("expanded", Style::Expanded)])
}

fn named<T: Copy>(what: &str, name: &str, known: &[(&str, T)]) -> PyResult<T> {
    known.iter().find(|(known, _)| *known == name).map(|&(_, value)| value).ok_or_else(|| {
        let names: Vec<&str> = known.iter().map(|&(name, _)| name).collect();
        InputError::new_err(format!("there is no {what} `{name:.40}`; use one of {}", names.join(", ")))
    })
}

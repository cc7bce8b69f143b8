//! Integers on their way to Python. They go as words or as bytes, since Python limits the digits that it converts.

use crate::errors::FailureError;
use crate::threads::compute;
use igusa::{BigInt, BigRational, BigUint, Polynomial, Prime};
use pyo3::prelude::*;
use pyo3::types::PyInt;
use std::sync::{Arc, Mutex};

pub type Int<'py> = Bound<'py, PyInt>;

pub fn natural<'py>(py: Python<'py>, n: &BigUint) -> PyResult<Int<'py>> {
    u64::try_from(n).map_or_else(|_| n.into_pyobject(py), |word| Ok(PyInt::new(py, word)))
}

pub fn naturals<'py>(py: Python<'py>, all: &[BigUint]) -> PyResult<Vec<Int<'py>>> {
    all.iter().map(|n| natural(py, n)).collect()
}

fn integer<'py>(py: Python<'py>, n: &BigInt) -> PyResult<Int<'py>> {
    i64::try_from(n).map_or_else(|_| n.into_pyobject(py), |word| Ok(PyInt::new(py, word)))
}

/// The numerator and the denominator, in lowest terms.
pub fn ratio<'py>(py: Python<'py>, r: &BigRational) -> PyResult<(Int<'py>, Int<'py>)> {
    Ok((integer(py, r.numer())?, integer(py, r.denom())?))
}

pub fn ratios<'py>(py: Python<'py>, all: &[BigRational]) -> PyResult<Vec<(Int<'py>, Int<'py>)>> {
    all.iter().map(|r| ratio(py, r)).collect()
}

/// The digits of an integer of any length. As a constant polynomial it gets the library's fast conversion.
#[pyfunction]
pub fn decimal(py: Python<'_>, n: BigInt) -> PyResult<String> {
    compute(py, |_| Ok(Polynomial::from_coefficients([n])?.to_string()))
}

/// A sequence that is computed as it is read.
#[pyclass(frozen, module = "igusa._native")]
pub struct Integers(Arc<Mutex<dyn Iterator<Item = BigUint> + Send>>);

impl Integers {
    pub fn new(values: impl Iterator<Item = BigUint> + Send + 'static) -> Self {
        Self(Arc::new(Mutex::new(values)))
    }
}

#[pymethods]
impl Integers {
    /// The next few, or none at the end.
    fn take<'py>(&self, py: Python<'py>, most: usize) -> PyResult<Vec<Int<'py>>> {
        let values = self.0.clone();
        let batch = compute(py, move |monitor| {
            let Ok(mut values) = values.lock() else { return Ok(None) };
            Ok(Some((&mut *values).take(most).take_while(|_| !monitor.is_cancelled()).collect::<Vec<_>>()))
        })?;
        naturals(py, &batch.ok_or_else(|| FailureError::new_err("the sequence broke off at an earlier error"))?)
    }
}

#[pyfunction]
pub fn primes_between(py: Python<'_>, first: BigUint, last: BigUint) -> PyResult<Integers> {
    compute(py, |_| Ok(Integers::new(Prime::between(first, last)?.map(|p| p.value()))))
}

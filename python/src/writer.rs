//! An answer that is kept on the Rust side, to be written as the command writes it.

use crate::arguments;
use crate::errors::InputError;
use crate::threads::compute;
use igusa::{AllPrimes, Error, Format, Series, Style};
use pyo3::prelude::*;
use std::sync::Arc;

type Write = dyn Fn(Format, Style) -> Result<String, Error> + Send + Sync;

const SERIES: &str = "series";
const ALL_PRIMES: &str = "primes";

#[pyclass(frozen, module = "igusa._native")]
pub struct Writer {
    write: Arc<Write>,
    /// What `writer_from_json` calls this kind of answer, if it can read it.
    #[pyo3(get)]
    json_kind: Option<&'static str>,
}

impl Writer {
    /// For an answer that has no styles.
    pub fn new(write: impl Fn(Format) -> Result<String, Error> + Send + Sync + 'static) -> Self {
        Self { write: Arc::new(move |format, _| write(format)), json_kind: None }
    }

    pub fn of_series(series: Series) -> Self {
        Self { write: Arc::new(move |format, style| series.render_in(style, format)), json_kind: Some(SERIES) }
    }

    pub fn of_all_primes(all: AllPrimes) -> Self {
        Self { write: Arc::new(move |format, style| all.render_in(style, format)), json_kind: Some(ALL_PRIMES) }
    }
}

#[pymethods]
impl Writer {
    fn render(&self, py: Python<'_>, format: String, style: &str) -> PyResult<String> {
        let (write, style) = (self.write.clone(), arguments::style(style)?);
        compute(py, move |_| write(format.parse()?, style))
    }
}

#[pyfunction]
pub fn writer_from_json(py: Python<'_>, kind: &str, json: String) -> PyResult<Writer> {
    match kind {
        SERIES => compute(py, move |_| Series::from_json(&json).map(Writer::of_series)),
        ALL_PRIMES => compute(py, move |_| AllPrimes::from_json(&json).map(Writer::of_all_primes)),
        _ => Err(InputError::new_err(format!("an answer of the kind `{kind:.40}` needs a later release of igusa"))),
    }
}

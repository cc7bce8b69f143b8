//! Running an experiment, and reading its results.

use crate::answers;
use crate::arguments::{self, duration};
use crate::threads::{compute, compute_watched};
use igusa::{Error, Experiment, Monitor, Row};
use pyo3::prelude::*;
use pyo3::types::PyDict;
use std::path::PathBuf;
use std::sync::Arc;

#[pyclass(frozen, module = "igusa._native")]
pub struct Results(Arc<igusa::Results>);

impl From<igusa::Results> for Results {
    fn from(results: igusa::Results) -> Self {
        Self(Arc::new(results))
    }
}

impl Results {
    fn read<T: Send + 'static>(
        &self,
        py: Python<'_>,
        reading: impl FnOnce(&igusa::Results) -> Result<T, Error> + Send + 'static,
    ) -> PyResult<T> {
        let results = self.0.clone();
        compute(py, move |_| reading(&results))
    }
}

#[pymethods]
impl Results {
    #[getter]
    fn name(&self) -> &str {
        self.0.name()
    }

    #[getter]
    fn computed(&self) -> u64 {
        self.0.computed()
    }

    #[getter]
    fn is_complete(&self) -> bool {
        self.0.is_complete()
    }

    #[getter]
    fn warnings(&self) -> &[String] {
        self.0.warnings()
    }

    fn __len__(&self) -> usize {
        self.0.rows().len()
    }

    /// The first jobs, and no more than `most`.
    fn jobs<'py>(&self, py: Python<'py>, most: usize) -> PyResult<Vec<Bound<'py, PyDict>>> {
        let rows: Vec<Row> = self.read(py, move |results| results.rows().take(most).collect())?;
        rows.into_iter().map(|row| py.check_signals().and_then(|()| answers::job(py, row))).collect()
    }

    fn render(&self, py: Python<'_>, format: String) -> PyResult<String> {
        self.read(py, move |results| results.render(format.parse()?))
    }

    fn table(&self, py: Python<'_>, experiment: Option<String>, style: &str) -> PyResult<String> {
        let style = arguments::style(style)?;
        self.read(py, move |results| results.latex_table(experiment.as_deref(), style))
    }

    fn report(&self, py: Python<'_>) -> PyResult<String> {
        self.read(py, |results| Ok(results.report()))
    }
}

/// The file of an experiment: its path, or else its text.
#[derive(FromPyObject)]
pub struct File(Option<PathBuf>, String);

/// `warn` hears the warnings of the file before any job starts, and `progress` the jobs that are done and all of them.
#[pyfunction]
pub fn run(
    file: File,
    out: Option<PathBuf>,
    shard: (u64, u64),
    seconds: Option<f64>,
    retry: bool,
    warn: Bound<'_, PyAny>,
    progress: Option<Bound<'_, PyAny>>,
) -> PyResult<Results> {
    let (py, File(path, text), (index, shards)) = (warn.py(), file, shard);
    let experiment = compute(py, move |_| {
        let experiment = path.map_or_else(|| text.parse(), Experiment::load)?.shard(index, shards)?.retry(retry);
        Ok(seconds.map(duration).into_iter().fold(experiment, Experiment::time_limit))
    })?;
    warn.call1((experiment.warnings(),))?;
    let work = move |monitor: &Monitor| {
        let experiment = experiment.monitor(monitor);
        out.map_or_else(|| experiment.run(), |out| experiment.run_in(out)).map(Results::from)
    };
    compute_watched(py, work, |monitor| match progress.as_ref().zip(monitor.jobs()) {
        Some((progress, jobs)) => progress.call1(jobs).map(drop),
        None => Ok(()),
    })
}

#[pyfunction]
pub fn load(py: Python<'_>, folder: PathBuf) -> PyResult<Results> {
    compute(py, |_| igusa::Results::load(folder).map(Results::from))
}

#[pyfunction]
pub fn merge(py: Python<'_>, folders: Vec<PathBuf>, out: PathBuf) -> PyResult<Results> {
    compute(py, |_| igusa::Results::merge(folders, out).map(Results::from))
}

#[pyfunction]
pub fn results_from_json(py: Python<'_>, name: String, lines: String) -> PyResult<Results> {
    compute(py, move |_| igusa::Results::from_json(&name, &lines).map(Results::from))
}

#[pyfunction]
pub fn starter() -> &'static str {
    Experiment::STARTER
}

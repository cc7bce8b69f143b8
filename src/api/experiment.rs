//! Running an experiment file, and reading its results.

use super::format::read_json;
use super::numbers::integer;
use super::options::LONGEST_LIMIT;
use super::{AllPrimes, Check, Format, Monitor, Monodromy, Series, Topological};
use crate::error::{Error, Result, shorten};
use crate::experiment::{self, Config, Observer, Shard};
use crate::render::job::JobRecord;
use crate::render::report::Report;
use crate::render::{Style, json_line, latex_table};
use num_bigint::BigInt;
use std::fmt;
use std::path::{Path, PathBuf};
use std::str::FromStr;
use std::sync::Arc;
use std::time::Duration;

/// An experiment file that has been checked whole.
///
/// ```
/// let file: igusa::Experiment = "experiments: {polynomial: x^k, parameters: {k: 1..3}, primes: 2..5}".parse()?;
/// let rows = file.run()?.rows().collect::<Result<Vec<_>, _>>()?;
/// assert_eq!(rows.len(), 9);
/// assert_eq!(rows[8].series.poles()[0].real_part.to_string(), "-1/3");
/// # Ok::<(), igusa::Error>(())
/// ```
#[derive(Clone)]
pub struct Experiment {
    config: Arc<Config>,
    shard: Shard,
    monitor: Monitor,
}

/// The records of a run, in the order of its file.
#[derive(Clone, Debug)]
pub struct Results {
    name: String,
    jobs: Vec<JobRecord>,
    computed: u64,
    is_complete: bool,
    warnings: Vec<String>,
}

/// One job: a polynomial at a prime, or a question about it that has no prime.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Row {
    /// The name of its experiment.
    pub experiment: String,
    /// Its place in the file, from 0.
    pub job: u64,
    /// As the file has it, with the names of the parameters.
    pub polynomial: String,
    /// Each name with its value.
    pub parameters: Vec<(String, BigInt)>,
    /// The answer, with the prime. If the job failed before it had one, it claims nothing. For a job with no prime
    /// it has only the status, the note and the poles.
    pub series: Series,
    /// The answer to `primes: all`.
    pub all_primes: Option<AllPrimes>,
    /// The answer to `topological: true`.
    pub topological: Option<Topological>,
    /// The answer to `monodromy: true`.
    pub monodromy: Option<Monodromy>,
    /// The comparisons with other methods and with formulas.
    pub checks: Vec<Check>,
    /// Why the job failed.
    pub error: Option<String>,
}

impl Experiment {
    /// The file that `igusa init` writes.
    pub const STARTER: &str = experiment::STARTER;

    fn new(config: Config) -> Self {
        Self { config: Arc::new(config), shard: Shard::WHOLE, monitor: Monitor::new() }
    }

    /// Reads a file. A polynomial `@name` is read from beside it.
    ///
    /// # Errors
    /// If it cannot be read or has a fault, which is given with its line.
    pub fn load(path: impl AsRef<Path>) -> Result<Self, Error> {
        Config::load(path.as_ref()).map(Self::new)
    }

    /// Only the `index`-th of `count` equal shares of the jobs, counting from 1.
    ///
    /// # Errors
    /// Unless 1 ≤ `index` ≤ `count` ≤ 2,000,000.
    pub fn shard(self, index: u64, count: u64) -> Result<Self, Error> {
        Ok(Self { shard: Shard::new(index, count)?, ..self })
    }

    /// The time for each job, in place of the file's `time_limit`.
    #[must_use]
    pub fn time_limit(mut self, limit: Duration) -> Self {
        Arc::make_mut(&mut self.config).set_time_limit(limit.min(LONGEST_LIMIT));
        self
    }

    /// Whether to run again the jobs that a folder holds as failed or not proved.
    #[must_use]
    pub fn retry(mut self, retry: bool) -> Self {
        Arc::make_mut(&mut self.config).retries = retry;
        self
    }

    /// A handle that follows the run, and may cancel it.
    #[must_use]
    pub fn monitor(self, monitor: &Monitor) -> Self {
        Self { monitor: monitor.clone(), ..self }
    }

    /// For texts in the file with a second common reading, messages that show both.
    pub fn warnings(&self) -> &[String] {
        &self.config.warnings
    }

    /// Runs every job, and saves nothing. A job that fails has a row with its error.
    ///
    /// # Errors
    /// If it is cancelled.
    pub fn run(&self) -> Result<Results, Error> {
        self.collected(None)
    }

    /// Runs the jobs that a result folder lacks, as `igusa run --out` does. Whatever stops it, the finished jobs
    /// are kept.
    ///
    /// # Errors
    /// If it is cancelled; or if the folder is in use, cannot be written, or has a foreign file under one of
    /// igusa's names.
    pub fn run_in(&self, folder: impl AsRef<Path>) -> Result<Results, Error> {
        self.collected(Some(folder.as_ref()))
    }

    fn collected(&self, out: Option<&Path>) -> Result<Results> {
        let mut collector = Collector::new(&self.config.name, &self.monitor);
        self.monitor.watch(|| experiment::run(&self.config, self.shard, out, &mut collector))?;
        Ok(collector.results)
    }
}

/// Reads the text of a file. It has no folder, so a polynomial cannot be `@name`.
impl FromStr for Experiment {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self, Error> {
        Config::parse(text, None).map(Self::new)
    }
}

impl fmt::Debug for Experiment {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.debug_struct("Experiment")
            .field("name", &self.config.name)
            .field("shard", &self.shard)
            .finish_non_exhaustive()
    }
}

struct Collector<'a> {
    results: Results,
    monitor: &'a Monitor,
}

impl<'a> Collector<'a> {
    fn new(name: &str, monitor: &'a Monitor) -> Self {
        let results =
            Results { name: name.to_owned(), jobs: Vec::new(), computed: 0, is_complete: true, warnings: Vec::new() };
        Self { results, monitor }
    }
}

impl Observer for Collector<'_> {
    fn begin(&mut self, _total: u64, pending: u64) {
        self.results.computed = pending;
        self.monitor.begin_jobs(pending);
    }

    fn tick(&self) {
        self.monitor.finish_job();
    }

    fn record(&mut self, job: &JobRecord) {
        self.results.jobs.push(job.clone());
    }

    fn warn(&mut self, warning: &str) {
        self.results.warnings.push(warning.to_owned());
    }
}

impl Results {
    /// Reads a result folder, and changes nothing in it. Its run need not have ended.
    ///
    /// # Errors
    /// If it is no result folder, cannot be read, or is of a later format.
    pub fn load(folder: impl AsRef<Path>) -> Result<Self, Error> {
        let mut warnings = Vec::new();
        let (manifest, jobs) = experiment::load(folder.as_ref(), |warning| warnings.push(warning))?;
        let is_complete = manifest.complete && jobs.len() as u64 == manifest.jobs_in_shard();
        Ok(Self { name: manifest.name, jobs, computed: 0, is_complete, warnings })
    }

    /// Reads back the lines that [`render`](Self::render) or the command wrote as JSON. They do not hold the name,
    /// and they count as complete.
    ///
    /// # Errors
    /// If a line is not the object of a job, or is of a later format.
    pub fn from_json(name: &str, lines: &str) -> Result<Self, Error> {
        let jobs = lines.lines().map(|line| read_json(line, "a job")).collect::<Result<_>>()?;
        Ok(Self { name: name.to_owned(), jobs, computed: 0, is_complete: true, warnings: Vec::new() })
    }

    /// Joins the folders of all the shards into the folder that one run would have made.
    ///
    /// # Errors
    /// If shards are missing, duplicate, unfinished or of another file; and as for [`Experiment::run_in`].
    pub fn merge<P: AsRef<Path>>(folders: impl IntoIterator<Item = P>, out: impl AsRef<Path>) -> Result<Self, Error> {
        let folders: Vec<PathBuf> = folders.into_iter().map(|folder| folder.as_ref().to_owned()).collect();
        if folders.is_empty() {
            return Err(Error::input("there are no folders to merge"));
        }
        let unwatched = Monitor::new();
        let mut collector = Collector::new("", &unwatched);
        let name = experiment::merge(&folders, out.as_ref(), &mut collector)?;
        Ok(Self { name, ..collector.results })
    }

    /// The name of the file's experiments together.
    pub fn name(&self) -> &str {
        &self.name
    }

    /// A row for each job. One whose stored numbers have been damaged is an error.
    pub fn rows(&self) -> impl ExactSizeIterator<Item = Result<Row, Error>> {
        self.jobs.iter().map(|job| Row::new(job).map_err(|error| error.within(format_args!("job {}", job.job))))
    }

    /// The jobs that this call computed. The others were in the folder.
    pub fn computed(&self) -> u64 {
        self.computed
    }

    /// Whether every job of the run has its row.
    pub fn is_complete(&self) -> bool {
        self.is_complete
    }

    /// What was amiss in the folder.
    pub fn warnings(&self) -> &[String] {
        &self.warnings
    }

    /// The contents of `results.jsonl` as JSON, or of `summary.csv` as CSV.
    ///
    /// # Errors
    /// For another format.
    pub fn render(&self, format: Format) -> Result<String, Error> {
        match format {
            Format::Json => Ok(self.jobs.iter().map(json_line).collect()),
            Format::Csv => {
                Ok([JobRecord::csv_header()].into_iter().chain(self.jobs.iter().map(JobRecord::csv)).collect())
            }
            _ => Err(format.refused("a table of results", &[Format::Json, Format::Csv])),
        }
    }

    /// A LaTeX table for each experiment, or for the one with a given name, as `igusa table` writes it.
    ///
    /// # Errors
    /// If no experiment has that name.
    pub fn latex_table(&self, experiment: Option<&str>, style: Style) -> Result<String, Error> {
        const QUOTED: usize = 400;
        let Some(name) = experiment else { return Ok(latex_table::tables(&self.jobs, style)) };
        if self.jobs.iter().all(|job| job.experiment != name) {
            let experiments = self.jobs.chunk_by(|a, b| a.experiment == b.experiment);
            let names: Vec<String> = experiments.map(|jobs| format!("{:?}", jobs[0].experiment)).collect();
            let names = shorten(&names.join(", "), QUOTED);
            return Err(Error::input(format!("there is no experiment {name:?}; the results have {names}")));
        }
        Ok(latex_table::tables(self.jobs.iter().filter(|job| job.experiment == name), style))
    }

    /// The page `report.html`.
    pub fn report(&self) -> String {
        let mut report = Report::new(&self.name);
        self.jobs.iter().for_each(|job| report.add(job));
        report.html()
    }
}

impl Row {
    fn new(job: &JobRecord) -> Result<Self> {
        let parameter = |(name, value): (&String, &serde_json::Value)| {
            Ok((name.clone(), integer(value.as_str().unwrap_or_default())?))
        };
        let mut record = job.record.clone();
        if job.question.is_some() {
            record.prime.clear();
        }
        Ok(Self {
            experiment: job.experiment.clone(),
            job: job.job,
            polynomial: job.record.polynomial.clone(),
            parameters: job.parameters.iter().map(parameter).collect::<Result<_>>()?,
            series: Series::new(record)?,
            all_primes: job.primes.clone().map(|record| AllPrimes::stored(*record)).transpose()?,
            topological: job.topological.clone().map(|record| Topological::new(*record)).transpose()?,
            monodromy: job.monodromy.clone().map(|record| Monodromy { record: *record }),
            checks: job.checks.iter().map(Check::new).collect(),
            error: job.error.clone(),
        })
    }
}

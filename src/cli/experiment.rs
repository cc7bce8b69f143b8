//! `run`, `merge`, `table` and `init`.

use super::arguments::{DataFormat, Merge, Run, Table};
use super::console::{Console, Exit, Stop};
use super::input;
use crate::api::Results;
use crate::error::Error;
use crate::experiment::{self, Config, Observer, Shard};
use crate::render::job::{JobRecord, Outcome};
use crate::render::json_line;
use std::collections::BTreeMap;
use std::io::Write;
use std::path::Path;

/// A larger run prints only this many of the jobs that went wrong, and a summary.
const PRINTED_JOBS: u64 = 100;

struct Printer<'a> {
    console: &'a mut Console,
    format: DataFormat,
    total: u64,
    computed: u64,
    printed: u64,
    /// The outcomes of each experiment so far.
    tallies: Vec<(String, BTreeMap<Outcome, u64>)>,
    /// A failure to print does not stop the folder from being finished.
    stopped: Option<Stop>,
}

impl Observer for Printer<'_> {
    fn begin(&mut self, total: u64, pending: u64) {
        (self.total, self.computed) = (total, pending);
        self.console.style("{wide_bar} {pos}/{len} jobs, {eta} left");
        self.console.progress.set_length(pending);
        if self.format == DataFormat::Csv {
            self.print(&JobRecord::csv_header());
        }
    }

    fn warn(&mut self, warning: &str) {
        self.console.progress.suspend(|| writeln!(std::io::stderr(), "warning: {warning}").ok());
    }

    fn tick(&self) {
        self.console.progress.inc(1);
    }

    fn record(&mut self, job: &JobRecord) {
        if self.tallies.last().is_none_or(|(name, _)| *name != job.experiment) {
            self.tallies.push((job.experiment.clone(), BTreeMap::new()));
        }
        self.tallies.last_mut().into_iter().for_each(|(_, tally)| *tally.entry(job.outcome()).or_default() += 1);
        match self.format {
            DataFormat::Json => self.print(&json_line(job)),
            DataFormat::Csv => self.print(&job.csv()),
            DataFormat::Text
                if self.total <= PRINTED_JOBS
                    || (job.outcome() < Outcome::Insufficient && self.printed < PRINTED_JOBS) =>
            {
                self.printed += 1;
                self.print(&job.text(self.console.is_terminal));
            }
            DataFormat::Text => {}
        }
    }
}

impl<'a> Printer<'a> {
    fn new(console: &'a mut Console, format: DataFormat) -> Self {
        Self { console, format, total: 0, computed: 0, printed: 0, tallies: Vec::new(), stopped: None }
    }

    fn print(&mut self, text: &str) {
        if self.stopped.is_none() {
            self.stopped = self.console.write(text).err();
        }
    }

    fn finish(mut self, out: Option<&Path>) -> Result<Exit, Stop> {
        self.console.progress.finish_and_clear();
        if self.format == DataFormat::Text {
            let mut text = if self.printed > 0 { "\n" } else { "" }.to_owned();
            for (name, tally) in &self.tallies {
                let counts: Vec<String> =
                    tally.iter().rev().map(|(outcome, count)| format!("{count} {}", outcome.name())).collect();
                text += &format!("{}: {}\n", name.replace(char::is_control, " "), counts.join(", "));
            }
            text += &match out {
                Some(out) => format!(
                    "{} of {} jobs computed now; see {}\n",
                    self.computed,
                    self.total,
                    out.join("report.html").display()
                ),
                None => "nothing was saved; --out DIR keeps the results and makes a report\n".to_owned(),
            };
            self.print(&text);
        }
        let exit = match self.tallies.iter().flat_map(|(_, tally)| tally.keys()).min() {
            Some(Outcome::Failed | Outcome::Disagreed) => Exit::Failed,
            Some(Outcome::Insufficient) => Exit::Insufficient,
            _ => Exit::Answered,
        };
        self.stopped.map_or(Ok(exit), Err)
    }
}

pub fn run(arguments: &Run, console: &mut Console) -> Result<Exit, Stop> {
    let shard =
        arguments.shard.as_deref().map_or(Ok(Shard::WHOLE), |value| input::option("--shard", value, Shard::parse))?;
    let limit = arguments.time_limit.as_deref().map(input::seconds).transpose()?;
    let (mut config, mut printer) = (Config::load(&arguments.config)?, Printer::new(console, arguments.output.format));
    limit.into_iter().for_each(|limit| config.set_time_limit(limit));
    config.retries = arguments.retry;
    input::warn(&config.warnings);
    experiment::run(&config, shard, arguments.out.as_deref(), &mut printer)?;
    printer.finish(arguments.out.as_deref())
}

pub fn merge(arguments: &Merge, console: &mut Console) -> Result<Exit, Stop> {
    let mut printer = Printer::new(console, arguments.output.format);
    experiment::merge(&arguments.folders, &arguments.out, &mut printer)?;
    printer.finish(Some(&arguments.out))
}

pub fn table(arguments: &Table, console: &mut Console) -> Result<Exit, Stop> {
    let results = Results::load(&arguments.folder)?;
    input::warn(results.warnings());
    console.answer(&results.latex_table(arguments.experiment.as_deref(), arguments.typesetting.style)?)
}

pub fn init(path: &Path, console: &mut Console) -> Result<Exit, Stop> {
    let shown = path.display();
    match std::fs::File::create_new(path).and_then(|mut file| file.write_all(experiment::STARTER.as_bytes())) {
        Ok(()) => console.answer(&format!("wrote {shown}; try: igusa run {shown} --out results\n")),
        Err(cause) if cause.kind() == std::io::ErrorKind::AlreadyExists => {
            Err(Error::input(format!("{shown} exists already; give another name")).into())
        }
        Err(cause) => Err(Error::failure(format!("{shown}: {cause}")).into()),
    }
}

//! Standard output for results, and standard error for progress when it is a terminal.

use crate::error::Error;
use crate::questions::answer::Status;
use crate::work::{self, Watcher};
use indicatif::{ProgressBar, ProgressFinish, ProgressStyle, WeakProgressBar};
use std::io::{self, BufWriter, IsTerminal, Stdout, Write};
use std::sync::Arc;

#[derive(Clone, Copy, PartialEq)]
pub enum Exit {
    Answered = 0,
    Failed = 1,
    Refused = 2,
    Insufficient = 3,
}

impl Exit {
    /// The status of a command with several results: a failure outweighs a lack of evidence.
    pub fn and(self, other: Self) -> Self {
        if self == Self::Failed || other == Self::Answered { self } else { other }
    }

    pub fn of(status: Status) -> Self {
        if status == Status::Insufficient { Self::Insufficient } else { Self::Answered }
    }
}

/// Why a command ended early.
pub enum Stop {
    Error(Error),
    Output(io::Error),
}

impl From<Error> for Stop {
    fn from(error: Error) -> Self {
        Self::Error(error)
    }
}

pub struct Console {
    out: BufWriter<Stdout>,
    /// Whether results go to a terminal, where long ones are abridged.
    pub is_terminal: bool,
    pub progress: ProgressBar,
}

struct Reporter(WeakProgressBar);

impl Watcher for Reporter {
    fn report(&self, message: &dyn Fn() -> String) {
        // A bar with a length counts jobs or primes, and is not about any one of them.
        if let Some(bar) = self.0.upgrade().filter(|bar| bar.length().is_none()) {
            bar.set_message(format!("{} s, {}", bar.elapsed().as_secs(), message()));
        }
    }
}

impl Console {
    pub fn new() -> Self {
        let progress = if io::stderr().is_terminal() { ProgressBar::no_length() } else { ProgressBar::hidden() };
        let console = Self {
            out: BufWriter::with_capacity(1 << 16, io::stdout()),
            is_terminal: io::stdout().is_terminal(),
            progress: progress.with_finish(ProgressFinish::AndClear),
        };
        console.style("{wide_msg}");
        console
    }

    pub fn style(&self, template: &str) {
        if !self.progress.is_hidden()
            && let Ok(style) = ProgressStyle::with_template(template)
        {
            self.progress.set_style(style);
        }
    }

    /// Runs a command, and shows what it reports if standard error is a terminal.
    pub fn showing_progress<T>(&mut self, command: impl FnOnce(&mut Self) -> T) -> T {
        if self.progress.is_hidden() {
            return command(self);
        }
        work::watched(Arc::new(Reporter(self.progress.downgrade())), || command(self)).expect("nothing cancels it")
    }

    pub fn write(&mut self, text: &str) -> Result<(), Stop> {
        if !self.is_terminal {
            return self.out.write_all(text.as_bytes()).map_err(Stop::Output);
        }
        let mut write = || self.out.write_all(text.as_bytes()).and_then(|()| self.out.flush()).map_err(Stop::Output);
        if self.progress.length().is_none() && self.progress.message().is_empty() {
            return write();
        }
        self.progress.set_message("");
        self.progress.suspend(write)
    }

    /// Writes the last of an answer.
    pub fn answer(&mut self, text: &str) -> Result<Exit, Stop> {
        self.write(text).map(|()| Exit::Answered)
    }

    pub fn flush(&mut self) -> Result<(), Stop> {
        self.out.flush().map_err(Stop::Output)
    }
}

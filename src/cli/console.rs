//! Standard output for results, and standard error for progress when it is a terminal.

use crate::api::Monitor;
use crate::error::Error;
use crate::questions::answer::Status;
use indicatif::{ProgressBar, ProgressFinish, ProgressStyle};
use std::io::{self, BufWriter, IsTerminal, Stdout, Write};
use std::sync::mpsc::{self, Receiver, RecvTimeoutError};
use std::sync::{Arc, Mutex, PoisonError};
use std::time::{Duration, Instant};

/// Progress shows once nothing has been written to the terminal for this long.
const PATIENCE: Duration = Duration::from_millis(500);
const REFRESH: Duration = Duration::from_millis(100);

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
    /// `None` if no progress is shown.
    idle_since: Option<Arc<IdleSince>>,
}

/// When the terminal last got a whole line of results, or `None` in the middle of one. A writer holds the lock, so
/// that progress is drawn neither across its text nor over a pager that keeps it waiting.
type IdleSince = Mutex<Option<Instant>>;

/// Shows what the monitor hears, until the other end of `stop` is dropped.
fn draw_progress(bar: &ProgressBar, monitor: &Monitor, idle_since: &IdleSince, stop: &Receiver<()>) {
    while stop.recv_timeout(REFRESH) == Err(RecvTimeoutError::Timeout) {
        let idle_since = idle_since.lock().unwrap_or_else(PoisonError::into_inner);
        // A bar with a length counts jobs, and is not about any one of them.
        if bar.length().is_none()
            && idle_since.is_some_and(|since| since.elapsed() > PATIENCE)
            && let Some(activity) = monitor.activity()
        {
            bar.set_message(format!("{} s, {activity}", bar.elapsed().as_secs()));
        }
    }
}

impl Console {
    pub fn new() -> Self {
        let progress = if io::stderr().is_terminal() { ProgressBar::no_length() } else { ProgressBar::hidden() };
        let console = Self {
            out: BufWriter::with_capacity(1 << 16, io::stdout()),
            is_terminal: io::stdout().is_terminal(),
            idle_since: None,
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
    pub fn showing_progress(&mut self, command: impl FnOnce(&mut Self) -> Result<Exit, Stop>) -> Result<Exit, Stop> {
        if self.progress.is_hidden() {
            return command(self);
        }
        let (monitor, idle_since) = (Monitor::new(), Arc::new(Mutex::new(Some(Instant::now()))));
        self.idle_since = Some(idle_since.clone());
        let ((running, stop), bar, heard) = (mpsc::channel(), self.progress.clone(), monitor.clone());
        let outcome = std::thread::scope(|threads| {
            let _running = running;
            // Where no thread can be started, the answer comes without progress.
            std::thread::Builder::new()
                .spawn_scoped(threads, move || draw_progress(&bar, &heard, &idle_since, &stop))
                .ok();
            monitor.watch(|| Ok(command(self)))
        });
        self.progress.finish_and_clear();
        outcome?
    }

    pub fn write(&mut self, text: &str) -> Result<(), Stop> {
        let mut idle_since = self.idle_since.as_ref().map(|since| since.lock().unwrap_or_else(PoisonError::into_inner));
        if !self.is_terminal {
            // A pipe may lead to the terminal too.
            if idle_since.is_some() && self.out.buffer().len() + text.len() >= self.out.capacity() {
                self.progress.set_message("");
            }
            return self.out.write_all(text.as_bytes()).map_err(Stop::Output);
        }
        if let Some(since) = idle_since.as_deref_mut().filter(|_| !text.is_empty()) {
            *since = text.ends_with('\n').then(Instant::now);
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

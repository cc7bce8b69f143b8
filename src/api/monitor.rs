//! Watching a computation from another thread, and cancelling it.

use crate::error::{Error, Result};
use crate::work::{self, Watcher};
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

/// A handle with which any thread follows a computation, or cancels it. Its clones are the same handle.
///
/// ```
/// use igusa::{ErrorKind, Monitor, Options, Polynomial};
///
/// let monitor = Monitor::new();
/// let options = Options::new().monitor(&monitor);
/// let (f, p) = ("x^300000 + x + 1".parse::<Polynomial>()?, "2^255 - 19".parse()?);
/// let worker = std::thread::spawn(move || f.series(&p, &options));
/// while monitor.activity().is_none() {
///     std::thread::yield_now();
/// }
/// monitor.cancel();
/// assert_eq!(worker.join().unwrap().unwrap_err().kind(), ErrorKind::Cancelled);
/// # Ok::<(), igusa::Error>(())
/// ```
#[derive(Clone, Debug, Default)]
pub struct Monitor(Arc<State>);

#[derive(Debug, Default)]
struct State {
    is_cancelled: AtomicBool,
    progress: Mutex<Progress>,
}

#[derive(Debug, Default)]
struct Progress {
    activity: Option<String>,
    jobs: Option<(u64, u64)>,
}

impl State {
    fn progress(&self) -> MutexGuard<'_, Progress> {
        self.progress.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

impl Watcher for State {
    fn is_cancelled(&self) -> bool {
        self.is_cancelled.load(Ordering::Relaxed)
    }

    fn report(&self, message: &dyn Fn() -> String) {
        let activity = Some(message());
        self.progress().activity = activity;
    }
}

impl Monitor {
    /// One that has seen nothing yet.
    pub fn new() -> Self {
        Self::default()
    }

    /// Ends every computation that has this monitor, now or later, with [`ErrorKind::Cancelled`](crate::ErrorKind).
    pub fn cancel(&self) {
        self.0.is_cancelled.store(true, Ordering::Relaxed);
    }

    /// Whether [`cancel`](Self::cancel) has been called.
    pub fn is_cancelled(&self) -> bool {
        self.0.is_cancelled()
    }

    /// In words, the step that began last.
    pub fn activity(&self) -> Option<String> {
        self.0.progress().activity.clone()
    }

    /// For an experiment, the jobs that this run has finished, and all that it has to compute.
    pub fn jobs(&self) -> Option<(u64, u64)> {
        self.0.progress().jobs
    }

    pub(super) fn begin_jobs(&self, pending: u64) {
        self.0.progress().jobs = Some((0, pending));
    }

    pub(super) fn finish_job(&self) {
        self.0.progress().jobs.iter_mut().for_each(|(finished, _)| *finished += 1);
    }

    pub(crate) fn watch<T>(&self, task: impl FnOnce() -> Result<T>) -> Result<T> {
        let outcome = (!self.is_cancelled()).then(|| work::watched(self.0.clone(), task)).flatten();
        outcome.unwrap_or_else(|| Err(Error::cancelled()))
    }
}

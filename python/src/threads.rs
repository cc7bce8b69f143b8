//! Where the work runs.
//!
//! A call hands its work to a team of threads, and waits for it without the GIL.
//!
//! - The caller is free to hear Ctrl-C, even during a step that cannot be interrupted.
//! - The stack has a known size, which that of a Python thread has not.
//! - A team serves one call at a time, so a short call never waits behind a long one.
//! - Idle teams are kept, since starting threads costs more than a small call.
//! - Threads do not survive a fork. So rayon's global pool, which cannot be started again, is never used.

use crate::errors::{FailureError, LimitError, exception};
use igusa::{Error, Monitor};
use pyo3::prelude::*;
use rayon::{ThreadPool, ThreadPoolBuilder};
use std::any::Any;
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::atomic::{AtomicU64, AtomicUsize, Ordering};
use std::sync::mpsc::{self, Receiver, RecvTimeoutError};
use std::sync::{Mutex, MutexGuard, PoisonError};
use std::thread::{self, JoinHandle};
use std::time::{Duration, Instant};

/// The stack of the command's threads.
const STACK_BYTES: usize = 8 << 20;
/// The caller stays awake for the start of a call, since being woken can take longer than a small call does.
const AWAKE: Duration = Duration::from_millis(1);
/// The time between two looks at Python's signals.
const POLL: Duration = Duration::from_millis(50);
/// The time for cancelled work to end and close its files. After it, the team is left to finish its step alone.
const GRACE: Duration = Duration::from_millis(500);
/// Any further teams, which a burst of calls from many Python threads leaves, are ended.
const MOST_IDLE_TEAMS: usize = 4;

static IDLE_TEAMS: Mutex<Vec<Team>> = Mutex::new(Vec::new());
/// The threads of a team, where 0 leaves the choice to rayon.
static TEAM_SIZE: AtomicUsize = AtomicUsize::new(0);
static NANOSECONDS_COMPUTING: AtomicU64 = AtomicU64::new(0);

struct Team {
    pool: ThreadPool,
    threads: Vec<JoinHandle<()>>,
    /// The value of `TEAM_SIZE` that it was started with.
    size: usize,
    /// The process in which its threads exist.
    process: u32,
}

/// The lock is held only under the GIL, so Python never forks while it is held.
fn idle_teams(_: Python<'_>) -> MutexGuard<'static, Vec<Team>> {
    let mut teams = IDLE_TEAMS.lock().unwrap_or_else(PoisonError::into_inner);
    if teams.first().is_some_and(|team| team.process != std::process::id()) {
        // A fork from C runs none of Python's hooks. To drop these teams would be to wake threads that are not here.
        std::mem::forget(std::mem::take(&mut *teams));
    }
    teams
}

impl Team {
    fn hire(py: Python<'_>) -> PyResult<Self> {
        let idle = idle_teams(py).pop();
        idle.map_or_else(Self::start, Ok)
    }

    fn start() -> PyResult<Self> {
        let (size, mut threads) = (TEAM_SIZE.load(Ordering::Relaxed), Vec::new());
        let pool = ThreadPoolBuilder::new().num_threads(size).spawn_handler(|worker| {
            threads.push(thread::Builder::new().name("igusa".into()).stack_size(STACK_BYTES).spawn(|| worker.run())?);
            Ok(())
        });
        let pool = pool.build().map_err(|cause| {
            LimitError::new_err(format!("cannot start the threads ({cause}); ask igusa.set_threads for fewer"))
        })?;
        Ok(Self { pool, threads, size, process: std::process::id() })
    }

    /// Keeps a team whose work is done for a later call.
    fn release(self, py: Python<'_>) {
        let mut teams = idle_teams(py);
        if teams.len() < MOST_IDLE_TEAMS && self.size == TEAM_SIZE.load(Ordering::Relaxed) {
            teams.push(self);
        }
    }

    /// Returns when the threads of an idle team are gone.
    fn end(self) {
        drop(self.pool);
        self.threads.into_iter().for_each(|thread| drop(thread.join()));
    }
}

/// Runs a task on a team. An exception from a signal handler, such as `KeyboardInterrupt`, cancels its monitor.
pub fn compute<T: Send + 'static>(
    py: Python<'_>,
    task: impl FnOnce(&Monitor) -> Result<T, Error> + Send + 'static,
) -> PyResult<T> {
    compute_watched(py, task, |_| Ok(()))
}

/// As [`compute`], with a call of `watch` now and then, and one at the end. Its exception cancels the task too.
pub fn compute_watched<T: Send + 'static>(
    py: Python<'_>,
    task: impl FnOnce(&Monitor) -> Result<T, Error> + Send + 'static,
    mut watch: impl FnMut(&Monitor) -> PyResult<()>,
) -> PyResult<T> {
    let (team, monitor, (finish, mut finished)) = (Team::hire(py)?, Monitor::new(), mpsc::sync_channel(1));
    let its_monitor = monitor.clone();
    let work = move || drop(finish.send(timed(|| catch_unwind(AssertUnwindSafe(|| task(&its_monitor))))));
    team.pool.spawn(work);
    let awake_until = Instant::now() + AWAKE;
    let outcome = loop {
        match wait(py, &mut finished, awake_until, POLL) {
            Ok(outcome) => break outcome,
            Err(RecvTimeoutError::Disconnected) => return Err(FailureError::new_err("a thread ended with no answer")),
            Err(RecvTimeoutError::Timeout) => {}
        }
        if let Err(interruption) = py.check_signals().and_then(|()| watch(&monitor)) {
            monitor.cancel();
            if wait(py, &mut finished, awake_until, GRACE).is_ok() {
                team.release(py);
            }
            return Err(interruption);
        }
    };
    team.release(py);
    let value = outcome.map_err(|cause| bug(&*cause))?.map_err(exception)?;
    watch(&monitor).map(|()| value)
}

fn wait<T: Send>(
    py: Python<'_>,
    finished: &mut Receiver<T>,
    awake_until: Instant,
    limit: Duration,
) -> Result<T, RecvTimeoutError> {
    py.detach(move || {
        while Instant::now() < awake_until {
            if let Ok(outcome) = finished.try_recv() {
                return Ok(outcome);
            }
            thread::yield_now();
        }
        finished.recv_timeout(limit)
    })
}

fn timed<T>(task: impl FnOnce() -> T) -> T {
    let start = Instant::now();
    let value = task();
    NANOSECONDS_COMPUTING.fetch_add(start.elapsed().as_nanos() as u64, Ordering::Relaxed);
    value
}

/// A panic as an ordinary exception.
fn bug(cause: &(dyn Any + Send)) -> PyErr {
    let message = cause.downcast_ref::<String>().map(String::as_str).or(cause.downcast_ref::<&str>().copied());
    FailureError::new_err(format!("this is a bug in igusa: {}", message.unwrap_or("a panic with no message")))
}

/// Ends the threads that have no work, so that a fork finds none.
#[pyfunction]
pub fn end_idle_threads(py: Python<'_>) {
    let teams = std::mem::take(&mut *idle_teams(py));
    teams.into_iter().for_each(Team::end);
}

/// Sets the threads of each later call, where 0 is the default.
#[pyfunction]
pub fn set_threads(py: Python<'_>, threads: usize) {
    TEAM_SIZE.store(threads, Ordering::Relaxed);
    end_idle_threads(py);
}

/// The time that all calls so far have spent in the library. The rest of a call's time is the cost of this package.
#[pyfunction]
pub fn seconds_computing() -> f64 {
    Duration::from_nanos(NANOSECONDS_COMPUTING.load(Ordering::Relaxed)).as_secs_f64()
}

//! Parallel loops, and the one way to stop a computation and to report its progress.
//!
//! Each thread has a scope: a deadline and a watcher. [`map`] and [`join`] hand it on to the threads
//! that they use. Long loops call [`checkpoint`], which unwinds to the call that set the deadline or the
//! watcher. So nothing between the two can mistake an interrupted step for a finished one.

use crate::error::{Error, Result};
use rayon::prelude::*;
use std::cell::{Cell, RefCell};
use std::panic::{AssertUnwindSafe, catch_unwind, resume_unwind};
use std::sync::Arc;
use std::sync::atomic::{AtomicUsize, Ordering};
use std::time::{Duration, Instant};

/// Whoever waits for a computation. Any of its threads may call.
pub trait Watcher: Send + Sync {
    /// Asked at every checkpoint, so it must be quick. Once true, it stays true.
    fn is_cancelled(&self) -> bool {
        false
    }

    /// Hears what the computation is doing.
    fn report(&self, _message: &dyn Fn() -> String) {}
}

#[derive(Clone, Default)]
struct Scope {
    deadline: Option<Instant>,
    watcher: Option<Arc<dyn Watcher>>,
    threads: Threads,
}

/// A thread that waits for its helpers takes on other items of any loop around it. Under a deadline of
/// its own, an item therefore does not fork: its clock would measure its neighbours too.
#[derive(Clone, Copy, Default, PartialEq)]
enum Threads {
    #[default]
    All,
    SharedWithOtherItems,
    One,
}

thread_local! {
    static SCOPE: RefCell<Scope> = RefCell::default();
    /// Whether the scope can stop at all, which is all that most checkpoints read.
    static CAN_STOP: Cell<bool> = const { Cell::new(false) };
}

/// What a checkpoint unwinds with.
struct Stopped;

impl Scope {
    fn current() -> Self {
        SCOPE.with_borrow(Self::clone)
    }

    fn install(self) -> Self {
        CAN_STOP.set(self.deadline.is_some() || self.watcher.is_some());
        SCOPE.replace(self)
    }

    fn run<T>(self, task: impl FnOnce() -> T) -> T {
        struct Restore(Scope);
        impl Drop for Restore {
            fn drop(&mut self) {
                std::mem::take(&mut self.0).install();
            }
        }
        let _outer = Restore(self.install());
        task()
    }

    /// Gives `None` if this scope stops the task, and goes on unwinding if an outer one has stopped too.
    fn run_until_stopped<T>(self, task: impl FnOnce() -> T) -> Option<T> {
        match catch_unwind(AssertUnwindSafe(|| self.run(task))) {
            Ok(value) => Some(value),
            Err(cause) if cause.is::<Stopped>() && !must_stop() => None,
            Err(cause) => resume_unwind(cause),
        }
    }

    fn has_stopped(&self) -> bool {
        Deadline(self.deadline).has_passed() || self.watcher.as_ref().is_some_and(|watcher| watcher.is_cancelled())
    }
}

#[inline]
fn must_stop() -> bool {
    CAN_STOP.get() && SCOPE.with_borrow(Scope::has_stopped)
}

/// Leaves the computation if its time is up or it is cancelled. In a program that aborts on a panic it
/// cannot, and only [`check`] stops.
#[inline]
pub fn checkpoint() {
    if cfg!(panic = "unwind") && must_stop() {
        resume_unwind(Box::new(Stopped));
    }
}

/// A checkpoint for a function that can fail, which stops even a program that cannot unwind.
pub fn check() -> Result<()> {
    checkpoint();
    if cfg!(not(panic = "unwind")) && must_stop() { Err(late()) } else { Ok(()) }
}

/// Tells the watcher, if there is one, what is being done.
pub fn report(message: impl Fn() -> String) {
    if let Some(watcher) = SCOPE.with_borrow(|scope| scope.watcher.clone()) {
        watcher.report(&message);
    }
}

/// Runs `task` under a watcher, or gives `None` if that cancels it.
pub fn watched<T>(watcher: Arc<dyn Watcher>, task: impl FnOnce() -> T) -> Option<T> {
    Scope { watcher: Some(watcher), ..Scope::current() }.run_until_stopped(task)
}

/// Runs `task`, or gives `None` if it passes `limit`.
pub fn with_time_limit<T>(limit: Option<Duration>, task: impl FnOnce() -> T) -> Option<T> {
    Deadline::after(limit).attempt(task)
}

/// The moment at which some work must end, if there is one.
#[derive(Clone, Copy, Debug)]
pub struct Deadline(Option<Instant>);

impl Deadline {
    pub fn after(limit: Option<Duration>) -> Self {
        Self(limit.and_then(|limit| Instant::now().checked_add(limit)))
    }

    /// The one that the running computation is under.
    pub fn current() -> Self {
        Self(SCOPE.with_borrow(|scope| scope.deadline))
    }

    /// The deadline after this share of the time that is left.
    pub fn share(self, share: f64) -> Self {
        Self::after(self.0.map(|end| end.saturating_duration_since(Instant::now()).mul_f64(share)))
    }

    /// This deadline, or the one after `limit` if that is earlier.
    pub fn within(self, limit: Duration) -> Self {
        Self(self.0.into_iter().chain(Self::after(Some(limit)).0).min())
    }

    pub fn has_passed(self) -> bool {
        self.0.is_some_and(|end| Instant::now() > end)
    }

    /// Runs `task`, or gives `None` if it is late. An earlier deadline around it still holds.
    pub fn attempt<T>(self, task: impl FnOnce() -> T) -> Option<T> {
        let Some(end) = self.0 else { return Some(task()) };
        let outer = Scope::current();
        let deadline = Some(outer.deadline.map_or(end, |earlier| earlier.min(end)));
        let threads = if outer.threads == Threads::All { Threads::All } else { Threads::One };
        Scope { deadline, threads, ..outer }.run_until_stopped(task)
    }

    /// As [`attempt`](Self::attempt), with lateness as an error.
    pub fn run<T>(self, task: impl FnOnce() -> Result<T>) -> Result<T> {
        self.attempt(task).unwrap_or_else(|| Err(late()))
    }
}

fn late() -> Error {
    Error::limit("the search passed its time limit; raise --time-limit")
}

/// The scope for the items of a loop, if they may run on several threads.
fn forked() -> Option<Scope> {
    let scope = Scope::current();
    (scope.threads != Threads::One && rayon::current_num_threads() > 1)
        .then_some(Scope { threads: Threads::SharedWithOtherItems, ..scope })
}

/// A thread that waits in rayon may take on a task of the program around the library, which must not be stopped.
fn unscoped<T>(wait: impl FnOnce() -> T) -> T {
    Scope::default().run(wait)
}

/// Maps `items` in order, on several threads if the work is `heavy`.
pub fn map<T: Send, U: Send>(
    heavy: bool,
    items: impl IntoIterator<Item = T>,
    task: impl Fn(T) -> U + Sync + Send,
) -> Vec<U> {
    if !heavy {
        return items.into_iter().map(task).collect();
    }
    let items: Vec<T> = items.into_iter().collect();
    let checked = |item| {
        checkpoint();
        task(item)
    };
    match forked().filter(|_| items.len() > 1) {
        Some(scope) => {
            let grain = items.len().div_ceil(256);
            unscoped(|| {
                items.into_par_iter().with_max_len(grain).map(|item| scope.clone().run(|| checked(item))).collect()
            })
        }
        None => items.into_iter().map(checked).collect(),
    }
}

/// As [`map`], for a task that may fail. It gives the error of the first item that fails, and starts no later item
/// once it knows of one: each of those might use up a time limit of its own.
pub fn try_map<T: Send, U: Send>(
    heavy: bool,
    items: impl IntoIterator<Item = T>,
    task: impl Fn(T) -> Result<U> + Sync + Send,
) -> Result<Vec<U>> {
    let failed = AtomicUsize::new(usize::MAX);
    let attempt = |(i, item)| {
        let outcome = (i < failed.load(Ordering::Relaxed)).then(|| task(item))?;
        Some(outcome.inspect_err(|_| _ = failed.fetch_min(i, Ordering::Relaxed)))
    };
    map(heavy, items.into_iter().enumerate(), attempt).into_iter().flatten().collect()
}

/// Runs two tasks, side by side if they are `heavy`.
pub fn join<A: Send, B: Send>(heavy: bool, a: impl FnOnce() -> A + Send, b: impl FnOnce() -> B + Send) -> (A, B) {
    match heavy.then(forked).flatten() {
        Some(scope) => unscoped(|| rayon::join(|| scope.clone().run(a), || scope.clone().run(b))),
        None => (a(), b()),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn spin() {
        loop {
            checkpoint();
        }
    }

    #[test]
    fn a_deadline_stops_every_thread_and_ends_at_the_call_that_set_it() {
        let (brief, long) = (Some(Duration::from_millis(1)), Some(Duration::from_secs(1000)));
        assert_eq!(with_time_limit(brief, || map(true, 0..8, |_| spin())), None);
        assert_eq!(with_time_limit(long, || with_time_limit(brief, spin)), Some(None));
        assert_eq!(with_time_limit(brief, || with_time_limit(long, spin)), None);
        assert_eq!(map(true, [brief, brief], |limit| with_time_limit(limit, spin)), [None, None]);
        checkpoint();
    }

    #[test]
    fn a_watcher_hears_reports_and_cancels() {
        struct Impatient(AtomicUsize);
        impl Watcher for Impatient {
            fn is_cancelled(&self) -> bool {
                self.0.load(Ordering::Relaxed) >= 2
            }
            fn report(&self, message: &dyn Fn() -> String) {
                self.0.fetch_add(message().len(), Ordering::Relaxed);
            }
        }
        let task = || {
            join(true, || report(|| "a".to_owned()), || report(|| "b".to_owned()));
            with_time_limit(Some(Duration::from_secs(1000)), spin)
        };
        assert_eq!(watched(Arc::new(Impatient(0.into())), task), None);
    }
}

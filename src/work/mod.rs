//! Parallel loops, and the one way to stop a computation and to report its progress.
//!
//! Each thread has a scope: a deadline and a watcher. [`map`] and [`join`] hand it on to the threads
//! that they use. Long loops call [`checkpoint`], which unwinds to the call that set the deadline or the
//! watcher. So nothing between the two can mistake an interrupted step for a finished one.

mod deadline;
mod parallel;
#[cfg(test)]
mod tests;

pub use deadline::{Deadline, with_time_limit};
pub use parallel::{join, map, try_map, try_map_within};

use crate::error::{Error, Result};
use std::cell::{Cell, RefCell};
use std::panic::{AssertUnwindSafe, catch_unwind, resume_unwind};
use std::sync::{Arc, mpsc};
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
        self.deadline.is_some_and(|end| Instant::now() > end)
            || self.watcher.as_ref().is_some_and(|watcher| watcher.is_cancelled())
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
    if cfg!(not(panic = "unwind")) && must_stop() { Err(Error::late()) } else { Ok(()) }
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

/// Runs a step that has no checkpoints. If it is `heavy` and may have to stop, it gets a thread of its own, and a
/// computation that stops leaves that thread to finish the step.
pub fn uninterruptible<T: Send + 'static>(heavy: bool, step: impl FnOnce() -> T + Send + 'static) -> T {
    const POLL: Duration = Duration::from_millis(10);
    if !heavy || !CAN_STOP.get() {
        return step();
    }
    // The step is handed over only once the thread exists, so that it can still run here if none can be started.
    let ((give, take), (finish, outcome)) = (mpsc::channel::<Box<dyn FnOnce() -> T + Send>>(), mpsc::channel());
    let helper = move || take.recv().map(|step| drop(finish.send(catch_unwind(AssertUnwindSafe(step)))));
    if std::thread::Builder::new().spawn(helper).is_err() {
        return step();
    }
    give.send(Box::new(step)).expect("the thread waits for its step");
    loop {
        match outcome.recv_timeout(POLL) {
            Ok(outcome) => return outcome.unwrap_or_else(|cause| resume_unwind(cause)),
            Err(_) => checkpoint(),
        }
    }
}

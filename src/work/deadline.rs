//! Time limits, which nest: the earliest one holds.

use super::{SCOPE, Scope, Threads};
use crate::error::{Error, Result};
use std::time::{Duration, Instant};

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

    /// The time until it, which is zero once it has passed.
    pub fn left(self) -> Option<Duration> {
        self.0.map(|end| end.saturating_duration_since(Instant::now()))
    }

    /// The deadline after this share of the time that is left.
    pub fn share(self, share: f64) -> Self {
        Self::after(self.left().map(|left| left.mul_f64(share)))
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
        self.attempt(task).unwrap_or_else(|| Err(Error::late()))
    }
}

//! Parallel loops and time limits.
//!
//! A computation under a time limit stays on its own thread, so that its clock measures it alone.
//! Long loops call [`checkpoint`], which unwinds to [`with_time_limit`] once the time is up. Only
//! the command line sets such limits; library calls never unwind.

use rayon::prelude::*;
use std::cell::Cell;
use std::panic::{AssertUnwindSafe, catch_unwind, resume_unwind};
use std::time::{Duration, Instant};

thread_local! {
    static DEADLINE: Cell<Option<Instant>> = const { Cell::new(None) };
}

struct TimeIsUp;

/// Runs `task`, or gives `None` if it passes `limit`.
pub fn with_time_limit<T>(limit: Option<Duration>, task: impl FnOnce() -> T) -> Option<T> {
    let Some(deadline) = limit.and_then(|limit| Instant::now().checked_add(limit)) else {
        return Some(task());
    };
    let outer = DEADLINE.replace(Some(deadline));
    let outcome = catch_unwind(AssertUnwindSafe(task));
    DEADLINE.set(outer);
    match outcome {
        Ok(value) => Some(value),
        Err(cause) if cause.is::<TimeIsUp>() => None,
        Err(cause) => resume_unwind(cause),
    }
}

/// Leaves the enclosing [`with_time_limit`] if its time is up.
#[inline]
pub fn checkpoint() {
    if DEADLINE.get().is_some_and(|deadline| Instant::now() > deadline) {
        resume_unwind(Box::new(TimeIsUp));
    }
}

fn may_fork() -> bool {
    DEADLINE.get().is_none() && rayon::current_num_threads() > 1
}

/// Maps `items` in order, on several threads if the work is `heavy`.
pub fn map<T: Send, U: Send>(
    heavy: bool,
    items: impl IntoIterator<Item = T>,
    task: impl Fn(T) -> U + Sync + Send,
) -> Vec<U> {
    if heavy && may_fork() {
        let items: Vec<T> = items.into_iter().collect();
        let grain = items.len().div_ceil(256).max(1);
        return items.into_par_iter().with_max_len(grain).map(task).collect();
    }
    let checked = |item| {
        if heavy {
            checkpoint();
        }
        task(item)
    };
    items.into_iter().map(checked).collect()
}

/// Runs two tasks, side by side if they are `heavy`.
pub fn join<A: Send, B: Send>(heavy: bool, a: impl FnOnce() -> A + Send, b: impl FnOnce() -> B + Send) -> (A, B) {
    if heavy && may_fork() { rayon::join(a, b) } else { (a(), b()) }
}

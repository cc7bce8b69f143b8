//! Parallel loops, which hand the scope of their caller on to each thread.

use super::{Scope, Threads, checkpoint};
use crate::error::Result;
use rayon::prelude::*;
use std::sync::Mutex;
use std::sync::atomic::{AtomicUsize, Ordering};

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

/// A value on its way from one thread to another.
struct Handover<T>(Mutex<Option<T>>);

impl<T> Handover<T> {
    fn empty() -> Self {
        Self(Mutex::new(None))
    }

    fn of(value: T) -> Self {
        Self(Mutex::new(Some(value)))
    }

    fn put(&self, value: T) {
        *self.0.lock().expect("no task runs under the lock") = Some(value);
    }

    fn take(&self) -> T {
        self.0.lock().expect("no task runs under the lock").take().expect("a value is put once and taken once")
    }
}

/// Runs `task` on each index below `count`. It is not generic, so rayon's loop is compiled once for the whole crate.
fn run_indices(scope: &Scope, count: usize, task: &(dyn Fn(usize) + Sync)) {
    /// Items differ in cost, so a loop is cut into at least this many pieces for idle threads to take.
    const PIECES: usize = 256;
    let indices = (0..count).into_par_iter().with_max_len(count.div_ceil(PIECES));
    unscoped(|| indices.for_each(|i| scope.clone().run(|| task(i))));
}

/// Runs two tasks side by side, and is compiled once like [`run_indices`].
fn run_pair(scope: &Scope, a: &(dyn Fn() + Sync), b: &(dyn Fn() + Sync)) {
    unscoped(|| rayon::join(|| scope.clone().run(a), || scope.clone().run(b)));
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
            let slots: Vec<_> = items.into_iter().map(|item| (Handover::of(item), Handover::empty())).collect();
            run_indices(&scope, slots.len(), &|i| slots[i].1.put(checked(slots[i].0.take())));
            slots.iter().map(|(_, result)| result.take()).collect()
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

/// As [`try_map`], for results that are used in order and may be too long to hold together. Once those at hand take
/// `budget` by their `size`, each remaining item waits until the iterator reaches it.
pub fn try_map_within<T: Send, U: Send>(
    budget: usize,
    size: impl Fn(&U) -> usize + Sync,
    items: impl IntoIterator<Item = T>,
    task: impl Fn(T) -> Result<U> + Sync,
) -> Result<impl Iterator<Item = Result<U>>> {
    enum Slot<T, U> {
        Done(U),
        Waiting(T),
    }
    let held = AtomicUsize::new(0);
    let slots = try_map(true, items, |item| {
        if held.load(Ordering::Relaxed) >= budget {
            return Ok(Slot::Waiting(item));
        }
        let result = task(item)?;
        held.fetch_add(size(&result), Ordering::Relaxed);
        Ok(Slot::Done(result))
    })?;
    Ok(slots.into_iter().map(move |slot| match slot {
        Slot::Done(result) => Ok(result),
        Slot::Waiting(item) => task(item),
    }))
}

/// Runs two tasks, side by side if they are `heavy`.
pub fn join<A: Send, B: Send>(heavy: bool, a: impl FnOnce() -> A + Send, b: impl FnOnce() -> B + Send) -> (A, B) {
    match heavy.then(forked).flatten() {
        Some(scope) => {
            let (a, b) = (Handover::of(a), Handover::of(b));
            let (first, second) = (Handover::empty(), Handover::empty());
            run_pair(&scope, &|| first.put(a.take()()), &|| second.put(b.take()()));
            (first.take(), second.take())
        }
        None => (a(), b()),
    }
}

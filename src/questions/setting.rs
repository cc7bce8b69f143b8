//! What all the questions of one command or call share, and how its time limit binds them.
//!
//! The limit is for one answer: one prime, or one modulus. A search and a factorisation end at the limit and
//! tell what they have found. All other work is stopped.

use super::modulus::FACTORING_TIME;
use super::problem::{Problem, SEARCH_TIME};
use crate::algebra::expanded::{Expanded, Shape};
use crate::arith::integer::brief;
use crate::arith::prime::Prime;
use crate::error::{Error, Result};
use crate::work::{self, Deadline};
use std::time::Duration;

/// The time to write down what a search or a factorisation had found at its limit.
const GRACE: Duration = Duration::from_secs(1);
/// A longer prime is given by its size in a report of progress.
const REPORTED_DIGITS: usize = 24;

#[derive(Clone, Copy, Debug, Default)]
pub struct Setting {
    /// Whether to integrate over (pZ_p)^n.
    pub local: bool,
    /// Without one, searches and factorisations have limits of their own, and other work has none.
    pub time_limit: Option<Duration>,
}

impl Setting {
    /// Runs work that has nothing to show unless it ends.
    pub fn in_time<T>(&self, task: impl FnOnce() -> Result<T>) -> Result<T> {
        self.stopped_after(Duration::ZERO, task)
    }

    /// Runs work that holds a search or a factorisation.
    pub fn with_grace<T>(&self, task: impl FnOnce() -> Result<T>) -> Result<T> {
        self.stopped_after(GRACE, task)
    }

    fn stopped_after<T>(&self, grace: Duration, task: impl FnOnce() -> Result<T>) -> Result<T> {
        let Some(limit) = self.time_limit else { return task() };
        work::with_time_limit(Some(limit + grace), task).unwrap_or_else(|| {
            let seconds = limit.as_secs_f64();
            Err(Error::limit(format!("there was no answer within the time limit of {seconds} s; raise --time-limit")))
        })
    }

    /// Puts a question to f at a prime.
    pub fn ask<T>(&self, f: &Expanded, p: &Prime, question: impl FnOnce(&Problem) -> Result<T>) -> Result<T> {
        report_prime(p);
        let task = || question(&Problem::new(f, p.clone(), self.local, self.time_limit)?);
        if matches!(f.shape, Shape::One(_)) { self.in_time(task) } else { self.with_grace(task) }
    }

    /// The same with no more time than is left until `deadline`.
    pub fn ending_by(&self, deadline: Deadline) -> Self {
        Self { time_limit: self.time_limit.into_iter().chain(deadline.left()).min(), ..*self }
    }

    /// How long a search may take.
    pub fn search_time(&self) -> Duration {
        self.time_limit.unwrap_or(SEARCH_TIME)
    }

    /// How long a factorisation may take.
    pub fn factoring_time(&self) -> Duration {
        self.time_limit.unwrap_or(FACTORING_TIME)
    }

    /// Refuses to be local, for a question that has no such form.
    pub fn check_global(&self, what: &str) -> Result<()> {
        if self.local { Err(Error::input(format!("{what} is over all of Z_p; leave out --local"))) } else { Ok(()) }
    }
}

pub(super) fn report_prime(p: &Prime) {
    work::report(|| format!("at p = {}", brief(p.value(), REPORTED_DIGITS)));
}

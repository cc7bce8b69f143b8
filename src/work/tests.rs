//! Stopping, across threads and nested limits.

use super::*;
use std::sync::atomic::{AtomicUsize, Ordering};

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
fn a_step_without_checkpoints_is_left_behind() {
    let (brief, long) = (Some(Duration::from_millis(1)), Some(Duration::from_secs(1000)));
    let (_kept_open, never) = mpsc::channel::<()>();
    assert_eq!(with_time_limit(brief, || uninterruptible(true, move || never.recv())), None);
    assert_eq!(with_time_limit(long, || uninterruptible(true, || 7)), Some(7));
}

#[test]
fn the_first_failure_is_given_whatever_the_threads_do() {
    let task = |i: u32| if i % 100 == 37 { Err(Error::input(i.to_string())) } else { Ok(i) };
    assert_eq!(try_map(true, 0..1000, task).unwrap_err().to_string(), "37");
    assert_eq!(try_map(true, 0..37, task).unwrap(), Vec::from_iter(0..37));
}

#[test]
fn long_results_wait_their_turn() {
    let started = AtomicUsize::new(0);
    let task = |i: usize| {
        started.fetch_add(1, Ordering::Relaxed);
        Ok(i)
    };
    let results = try_map_within(10, |_| 1, 0..10_000, task).unwrap();
    assert!(started.load(Ordering::Relaxed) < 10 + rayon::current_num_threads());
    assert_eq!(results.collect::<Result<Vec<_>>>().unwrap(), Vec::from_iter(0..10_000));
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

//! The choices that every question takes.

use super::Monitor;
use crate::error::Result;
use crate::questions::problem::Method;
use crate::questions::setting::Setting;
use std::time::Duration;

/// Choices for a computation. Each has a default.
///
/// ```
/// let options = igusa::Options::new().method(igusa::Method::Ideals).terms(3);
/// let series = "x^2 - 9".parse::<igusa::Polynomial>()?.series(&"3".parse()?, &options)?;
/// assert_eq!(series.counts(), [1u32, 1, 3, 6].map(igusa::BigUint::from));
/// # Ok::<(), igusa::Error>(())
/// ```
#[derive(Clone, Debug, Default)]
pub struct Options {
    pub(crate) method: Method,
    pub(crate) terms: Option<u64>,
    pub(crate) setting: Setting,
    monitor: Option<Monitor>,
}

impl Options {
    /// The defaults.
    pub fn new() -> Self {
        Self::default()
    }

    /// How to compute. The default is [`Method::Auto`].
    #[must_use]
    pub fn method(self, method: Method) -> Self {
        Self { method, ..self }
    }

    /// Whether to integrate over (pZ_p)^n, and so count only the solutions that are 0 mod p.
    #[must_use]
    pub fn local(self, local: bool) -> Self {
        Self { setting: Setting { local, ..self.setting }, ..self }
    }

    /// The last t whose count a series lists, or a fit uses. By default a series lists N_0 to N_10,
    /// and a fit takes as many as prove it.
    #[must_use]
    pub fn terms(self, terms: u64) -> Self {
        Self { terms: Some(terms), ..self }
    }

    /// The time for one answer. A search in several variables and a factorisation end at the limit, and tell what
    /// they have found. Other work ends with [`ErrorKind::Limit`](crate::ErrorKind). By default a search has 20 s, a
    /// factorisation has 3 s, and nothing else has a limit.
    #[must_use]
    pub fn time_limit(self, limit: Duration) -> Self {
        let time_limit = Some(limit.min(Duration::from_secs(u32::MAX.into())));
        Self { setting: Setting { time_limit, ..self.setting }, ..self }
    }

    /// A handle that follows the computation, and may cancel it.
    #[must_use]
    pub fn monitor(self, monitor: &Monitor) -> Self {
        Self { monitor: Some(monitor.clone()), ..self }
    }

    /// Runs a task under the monitor, if there is one.
    pub(super) fn watched<T>(&self, task: impl FnOnce() -> Result<T>) -> Result<T> {
        match &self.monitor {
            Some(monitor) => monitor.watch(task),
            None => task(),
        }
    }
}

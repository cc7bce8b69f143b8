//! The time that a search in several variables may take, and where it reports progress.

use crate::error::{Error, Result};
use std::sync::Arc;
use std::time::{Duration, Instant};

pub type Progress = Arc<dyn Fn(String) + Send + Sync>;

#[derive(Clone)]
pub struct Budget {
    start: Instant,
    limit: Duration,
    progress: Option<Progress>,
}

impl Budget {
    pub const DEFAULT: Duration = Duration::from_secs(20);

    pub fn new(limit: Duration, progress: Option<Progress>) -> Self {
        Self { start: Instant::now(), limit, progress }
    }

    /// A budget that ends after this share of the time that is left.
    pub fn share(&self, share: f64) -> Self {
        Self::new(self.limit.saturating_sub(self.start.elapsed()).mul_f64(share), self.progress.clone())
    }

    pub fn check(&self) -> Result<()> {
        crate::work::checkpoint();
        if self.start.elapsed() > self.limit {
            return Err(Error::limit("the search passed its time limit; raise --time-limit"));
        }
        Ok(())
    }

    pub fn report(&self, message: impl FnOnce() -> String) {
        if let Some(progress) = &self.progress {
            progress(message());
        }
    }
}

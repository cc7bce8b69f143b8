//! The number of points mod p of a set given by equations and inequations, for a given p or a symbolic one.
//!
//! [`rules`] rewrite a count in terms of simpler ones, and most counts end in a formula. What is left is visited at
//! a given prime ([`walk`]), is named at a symbolic one, and becomes an Euler characteristic ([`euler`]) where p
//! tends to 1. [`regular`] tests for smoothness, and [`census`] lists the singular zeros for the search.

pub mod census;
mod diagonal;
mod euler;
pub mod images;
mod line;
mod locus;
pub mod regular;
mod rules;
#[cfg(test)]
mod tests;
pub mod torus;
pub mod walk;

pub use locus::Locus;

use super::base::Base;
use crate::error::Result;
use crate::series::{Count, Symbol};
use crate::work;
use std::collections::HashMap;
use std::sync::Arc;

/// A count may be rewritten this many times. After that, what is left is taken as it stands.
const MOST_REWRITES: usize = 50_000;

/// The number of points of one locus.
pub fn count(locus: &Locus, base: &Base) -> Result<Count> {
    Counter::new(base).count(locus)
}

/// Counts points, and remembers the counts.
pub struct Counter<'a> {
    base: &'a Base,
    known: HashMap<Locus, Count>,
    cyclotomy: HashMap<u64, diagonal::Cyclotomy>,
}

impl<'a> Counter<'a> {
    pub fn new(base: &'a Base) -> Self {
        Self { base, known: HashMap::new(), cyclotomy: HashMap::new() }
    }

    pub fn count(&mut self, locus: &Locus) -> Result<Count> {
        work::check()?;
        let Some((mut product, parts)) = locus.separated(self.base) else { return Ok(Count::zero()) };
        for part in parts {
            if !self.known.contains_key(&part) {
                let count = self.count_connected(&part)?;
                self.known.insert(part.clone(), count);
            }
            product = product.mul(&self.known[&part]);
        }
        Ok(match self.base.prime() {
            Some(p) => self.base.number(&product, p).into(),
            None => product,
        })
    }

    fn count_connected(&mut self, locus: &Locus) -> Result<Count> {
        if self.known.len() < MOST_REWRITES {
            for rule in rules::RULES {
                if let Some(count) = rule(locus, self)? {
                    return Ok(count);
                }
            }
        }
        match self.base.prime() {
            Some(p) => Ok(walk::count(locus, p)?.into()),
            None if self.base.is_topological() => Ok(euler::characteristic(locus, self.base)?.into()),
            None => Ok(Count::symbol(Symbol::Points(Arc::new(locus.variety())))),
        }
    }
}

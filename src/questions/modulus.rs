//! Counts modulo any N: the product of the counts modulo its prime powers.

use super::problem::Method;
use crate::algebra::expanded::{Expanded, Shape};
use crate::arith::factor::{factor, factor_word};
use crate::arith::integer::{brief, fold_balanced};
use crate::arith::numbers::*;
use crate::arith::prime::Prime;
use crate::arith::prime_powers::PrimePowers;
use crate::error::{Error, Result};
use crate::univariate::sweep::settled_counts;
use crate::{limits, work};
use std::collections::HashMap;
use std::time::Duration;

/// How long factoring may take, unless another limit is given.
pub const FACTORING_TIME: Duration = Duration::from_secs(3);

/// Factors a modulus that is given as a product of powers.
pub fn prime_powers(powers: &[(Natural, u64)], limit: Duration) -> Result<PrimePowers> {
    if powers.iter().any(|(base, exponent)| *base == 0u32 && *exponent > 0) {
        return Err(Error::input("the modulus must be at least 1"));
    }
    let found = factor(powers, limit);
    if let Some(hard) = found.unfactored.first() {
        return Err(Error::limit(format!(
            "the modulus has the factor {}, which was not factored within the time limit; type the modulus as a product of its prime factors, such as 2^5*(2^61-1)^2, or raise --time-limit",
            brief(hard, 200)
        )));
    }
    found.primes.into_iter().map(|(p, e)| Ok((p, super::problem::exponent(&e.into())?))).collect()
}

/// Counts the roots of one polynomial modulo many numbers, and remembers the small prime powers.
pub struct Multiplicative<'a> {
    f: &'a Expanded,
    method: Method,
    search_time: Option<Duration>,
    known: HashMap<(u64, u64), Natural>,
}

impl<'a> Multiplicative<'a> {
    /// Each prime power gets a time limit of its own.
    pub fn new(f: &'a Expanded, method: Method, search_time: Option<Duration>) -> Self {
        Self { f, method, search_time, known: HashMap::new() }
    }

    fn at_prime_power(&self, p: &Prime, t: u64) -> Result<Natural> {
        let setting = super::setting::Setting { local: false, time_limit: self.search_time };
        setting.ask(self.f, p, |problem| Ok(problem.counter(self.method, t)?.count(t)?.value(p)))
    }

    pub fn count(&self, modulus: &PrimePowers) -> Result<Natural> {
        let total = limits::Tally::new(limits::INTEGER_BITS, "the count", "use a smaller modulus");
        let counts = work::try_map(modulus.len() > 1, modulus, |(p, t)| {
            let count = self.at_prime_power(p, *t)?;
            total.add(count.significant_bits().saturating_sub(1)).map(|()| count)
        })?;
        Ok(fold_balanced(counts, |a, b| a * b).unwrap_or(Natural::ONE))
    }

    /// The counts modulo positive words.
    pub fn count_words(&mut self, moduli: &[u64]) -> Result<Vec<Natural>> {
        /// Past this many counts, those at the large primes are dropped, which seldom come again.
        const REMEMBERED: usize = 1 << 20;
        /// More moduli than this are factored in parallel.
        const MANY: usize = 100;
        /// Many blocks keep the threads evenly busy.
        const BLOCKS: usize = 64;
        const LARGEST_BLOCK: usize = 256;
        if self.known.len() > REMEMBERED {
            self.known.retain(|&(p, _), _| p < REMEMBERED as u64);
        }
        let factored: Vec<Vec<(u64, u64)>> = work::map(moduli.len() > MANY, moduli, |&n| factor_word(n).collect());
        let mut new: Vec<(u64, u64)> =
            factored.iter().flatten().filter(|key| !self.known.contains_key(key)).copied().collect();
        new.sort_unstable();
        new.dedup();
        let block = |keys: &[(u64, u64)]| {
            let primes: Vec<Prime> = keys.iter().map(|&(p, _)| Prime::known(p)).collect();
            let settled = match &self.f.shape {
                Shape::One(f) if self.method == Method::Auto && self.f.denominator == 1u32 => {
                    settled_counts(f, &primes)
                }
                _ => vec![None; keys.len()],
            };
            let count = |(i, settled): (usize, Option<u64>)| {
                settled.map_or_else(|| self.at_prime_power(&primes[i], keys[i].1), |n| Ok(n.into()))
            };
            settled.into_iter().enumerate().map(count).collect::<Result<Vec<_>>>()
        };
        let counts = work::try_map(true, new.chunks((new.len() / BLOCKS).clamp(1, LARGEST_BLOCK)), block)?;
        self.known.extend(new.into_iter().zip(counts.into_iter().flatten()));
        Ok(factored
            .iter()
            .map(|keys| keys.iter().fold(Natural::ONE, |product, key| product * &self.known[key]))
            .collect())
    }
}

//! A table of counts, with a limit on its size.
//!
//! The command prints such a table as it goes. Python gets it whole, and a process that runs out of memory ends.

use igusa::{BigUint, Error, Options, Polynomial, Prime};

/// The command's limit on one list of counts.
const MOST_BITS: u128 = 1 << 30;
/// Even the count 0 takes a word.
const LEAST_BITS: u128 = u64::BITS as u128;

pub const TOO_LARGE: &str = "the counts have more than the limit of 2^30 bits together; ask for them in parts";

type Rows = Vec<Vec<BigUint>>;

/// The row of each prime, or `None` if they pass the limit.
pub fn counts(f: &Polynomial, primes: &[Prime], exponents: &[u64], options: &Options) -> Result<Option<Rows>, Error> {
    Table { f, options, bits: 0 }.part(primes, exponents)
}

struct Table<'a> {
    f: &'a Polynomial,
    options: &'a Options,
    /// Those of the counts so far.
    bits: u128,
}

impl Table<'_> {
    /// A bound on the bits of a part, from N_t ≤ p^(n·t).
    fn bound(&self, primes: &[Prime], exponents: &[u64]) -> u128 {
        let prime_bits: u128 = primes.iter().map(|p| u128::from(p.value().bits())).sum();
        let all_exponents: u128 = exponents.iter().map(|&t| u128::from(t)).sum();
        let cells = primes.len() as u128 * exponents.len() as u128;
        (prime_bits * self.f.variables().len() as u128).saturating_mul(all_exponents).saturating_add(cells * LEAST_BITS)
    }

    /// Counts are often far below their bound. So a part that might be too large is halved, and not refused.
    fn part(&mut self, primes: &[Prime], exponents: &[u64]) -> Result<Option<Rows>, Error> {
        if self.bound(primes, exponents) <= MOST_BITS || (primes.len(), exponents.len()) == (1, 1) {
            let rows = self.f.counts(primes, exponents, self.options)?;
            self.bits += rows.iter().flatten().map(|count| LEAST_BITS.max(count.bits().into())).sum::<u128>();
            Ok((self.bits <= MOST_BITS).then_some(rows))
        } else if primes.len() > 1 {
            let (first, rest) = primes.split_at(primes.len() / 2);
            let Some(above) = self.part(first, exponents)? else { return Ok(None) };
            Ok(self.part(rest, exponents)?.map(|below| above.into_iter().chain(below).collect()))
        } else {
            let (first, rest) = exponents.split_at(exponents.len() / 2);
            let Some(left) = self.part(primes, first)? else { return Ok(None) };
            Ok(self.part(primes, rest)?.map(|right| vec![left.into_iter().chain(right).flatten().collect()]))
        }
    }
}

//! The numbers of roots.

use super::{Modulus, Options, Polynomial, Prime};
use crate::arith::integer::to_biguint;
use crate::arith::numbers::*;
use crate::arith::prime;
use crate::error::{Error, Result};
use crate::limits::{self, Tally};
use crate::questions::count::{self, ByModulus, WORDS_AT_ONCE};
use crate::questions::problem::{self, Counter};
use crate::work;
use num_bigint::BigUint;

/// The most primes that one thread takes at a time.
const LARGEST_BLOCK: usize = 256;

/// The size of a table of counts. The command prints such a table as it goes, but a caller gets it whole.
struct TableSize(Tally);

impl TableSize {
    /// Even the count 0 takes a word.
    const CELL_BITS: u64 = u64::BITS as u64;

    fn new(cells: usize) -> Result<Self> {
        let tally = Tally::new(limits::RESULT_BITS, "the counts together", "ask for them in parts");
        tally.add((cells as u64).saturating_mul(Self::CELL_BITS)).map(|()| Self(tally))
    }

    fn admit(&self, count: &Natural) -> Result<BigUint> {
        if count.significant_bits() > Self::CELL_BITS {
            self.0.add(count.significant_bits() - Self::CELL_BITS)?;
        }
        Ok(to_biguint(count))
    }
}

impl Polynomial {
    /// N_t, the number of roots mod p^t. For a system they are the common roots.
    ///
    /// # Errors
    /// If p divides a denominator, there is a form, the method does not apply, or the work is past a limit.
    pub fn count(&self, p: &Prime, t: u64, options: &Options) -> Result<BigUint, Error> {
        let t = problem::exponent(&t.into())?;
        self.with_counter(&p.0, t, options, |counter| Ok(to_biguint(&counter.count(t)?.value(&p.0))))
    }

    /// For each prime, N_t at each exponent. It is much faster than a call of [`count`](Self::count) for each.
    ///
    /// ```
    /// use igusa::{BigUint, Options, Polynomial, Prime};
    ///
    /// let primes: Vec<Prime> = Prime::between(2u32, 5u32)?.collect();
    /// let counts = "x^2 + 1".parse::<Polynomial>()?.counts(&primes, &[1, 2], &Options::new())?;
    /// assert_eq!(counts, [[1u32, 0], [0, 0], [2, 2]].map(|row| row.map(BigUint::from)));
    /// # Ok::<(), igusa::Error>(())
    /// ```
    ///
    /// # Errors
    /// As for [`count`](Self::count); and if the counts have more than 2^30 bits together, at 64 or more to each.
    pub fn counts(&self, primes: &[Prime], exponents: &[u64], options: &Options) -> Result<Vec<Vec<BigUint>>, Error> {
        let last = problem::exponent(&exponents.iter().copied().max().unwrap_or(0).into())?;
        let table = TableSize::new(primes.len().saturating_mul(exponents.len()))?;
        let row = |(p, settled): (&prime::Prime, Option<u64>)| match settled {
            Some(count) => Ok(exponents.iter().map(|&t| if t == 0 { 1 } else { count }.into()).collect()),
            None => self.with_counter(p, last, options, |counter| {
                let count = |&t: &u64| work::check().and_then(|()| table.admit(&counter.count(t)?.value(p)));
                exponents.iter().map(count).collect()
            }),
        };
        let block = |primes: &[Prime]| {
            let primes: Vec<prime::Prime> = primes.iter().map(|p| p.0.clone()).collect();
            primes.iter().zip(self.settled_counts(&primes, options)?).map(row).collect::<Result<Vec<_>>>()
        };
        let size = primes.len().div_ceil(rayon::current_num_threads()).clamp(1, LARGEST_BLOCK);
        options.watched(|| {
            // A search has its own clock, so it must not wait on others.
            let blocks = work::try_map(self.source().is_univariate(), primes.chunks(size), block)?;
            Ok(blocks.into_iter().flatten().collect())
        })
    }

    /// The number of roots modulo any positive integer.
    ///
    /// ```
    /// let f: igusa::Polynomial = "x^3 - x".parse()?;
    /// assert_eq!(f.count_modulo(&120u32.into(), &igusa::Options::new())?, 45u32.into());
    /// # Ok::<(), igusa::Error>(())
    /// ```
    ///
    /// # Errors
    /// As for [`count`](Self::count); and if the modulus is 0 or is not factored in time, the text uses
    /// `p`, or the options are local.
    pub fn count_modulo(&self, modulus: &BigUint, options: &Options) -> Result<BigUint, Error> {
        Ok(self.counts_modulo(&[modulus.clone().into()], options)?.remove(0))
    }

    /// The number of roots for each modulus. The counts at small prime powers are shared among them.
    ///
    /// # Errors
    /// As for [`count_modulo`](Self::count_modulo); and if the counts have more than 2^30 bits together.
    pub fn counts_modulo(&self, moduli: &[Modulus], options: &Options) -> Result<Vec<BigUint>, Error> {
        options.watched(|| {
            let f = self.at(None, options)?;
            let mut counter = ByModulus::new(&f, options.method, options.setting)?;
            let (table, mut counts) = (TableSize::new(moduli.len())?, Vec::new());
            for batch in moduli.chunks(WORDS_AT_ONCE) {
                let words: Vec<u64> = batch.iter().filter_map(|modulus| count::as_word(&modulus.0)).collect();
                let mut of_words = counter.count_words(&words)?.into_iter();
                for Modulus(powers) in batch {
                    let known = count::as_word(powers).and_then(|_| of_words.next());
                    counts.push(table.admit(&known.map_or_else(|| counter.count(powers), Ok)?)?);
                }
            }
            Ok(counts)
        })
    }

    /// Gives `task` what counts mod p^t for t ≤ `last`.
    pub(crate) fn with_counter<T>(
        &self,
        p: &prime::Prime,
        last: u64,
        options: &Options,
        task: impl FnOnce(Counter) -> Result<T>,
    ) -> Result<T> {
        self.ask(p, options, |problem| task(problem.counter(options.method, last)?))
    }

    /// For each prime, N_t for all t ≥ 1 where that is quickly known.
    pub(crate) fn settled_counts(&self, primes: &[prime::Prime], options: &Options) -> Result<Vec<Option<u64>>> {
        if self.source().uses_prime() {
            return Ok(vec![None; primes.len()]);
        }
        Ok(count::settled(&*self.at(None, options)?, primes, options.method, &options.setting))
    }
}

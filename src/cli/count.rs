//! `count`. Long ranges go in batches, so that rows stream out in order and in bounded memory.

use super::arguments::Count;
use super::console::{Console, Exit, Stop};
use super::input;
use crate::api::{Options, Polynomial};
use crate::arith::numbers::*;
use crate::arith::prime::Prime;
use crate::error::{Error, Result};
use crate::parse::numbers::{self, Exponents, Modulus};
use crate::questions::count::{ByModulus, WORDS_AT_ONCE, as_word, modulus_value};
use crate::render::table::{Cell, Column, Table};
use crate::work;

/// Up to this Σ t, the rows of many primes are short enough to be held together.
const SHORT_ROWS: u64 = 2000;
/// The bits of the counts that are held at once, and those that a row costs however short its count is.
const BATCH_BITS: f64 = 1e8;
const ROW_BITS: f64 = 1e4;
const COUNT: Column = Column { name: "count", varies: true };

/// Writes the table's start with its first rows, so that an early error leaves the output empty.
struct Stream<'a> {
    console: &'a mut Console,
    table: &'a Table,
    started: bool,
}

impl Stream<'_> {
    fn write(&mut self, rows: &str) -> Result<(), Stop> {
        if !std::mem::replace(&mut self.started, true) {
            self.console.write(&self.table.start())?;
        }
        self.console.write(rows)
    }
}

pub fn count(arguments: &Count, console: &mut Console) -> Result<Exit, Stop> {
    let options = arguments.integration.options()?.method(arguments.method);
    let f = arguments.input.read(&arguments.integration.conditions(), &options)?;
    let table = |columns| Table::new(arguments.output.format, "counts", || f.to_string(), columns);
    if let Some(moduli) = &arguments.moduli.modulus {
        let moduli = input::option("--modulus", moduli, numbers::moduli)?;
        let table =
            table(vec![Column { name: "modulus", varies: !matches!(moduli[..], [Modulus::Product(_)]) }, COUNT]);
        by_moduli(&f, &options, &moduli, &mut Stream { console, table: &table, started: false })?;
        return console.answer(&table.end());
    }
    let primes = input::primes(arguments.moduli.primes.as_deref().unwrap_or_default())?;
    let exponents = arguments
        .moduli
        .exponents
        .as_deref()
        .ok_or_else(|| Error::input("give the exponent with -t, or use `series` for all t at once"))?;
    let exponents = input::option("-t", exponents, Exponents::parse)?;
    let table = table(vec![
        Column { name: "prime", varies: primes.varies() },
        Column { name: "t", varies: exponents.varies },
        COUNT,
    ]);
    let sweep = Sweep { f: &f, options: &options, exponents: &exponents, table: &table };
    let mut stream = Stream { console, table: &table, started: false };
    if has_short_rows(&exponents) && primes.varies() && f.source().is_univariate() {
        sweep.many_primes(primes.values(), &mut stream)?;
    } else {
        primes.values().try_for_each(|p| sweep.one_prime(&p, &mut stream))?;
    }
    console.answer(&table.end())
}

/// It stops early, since a range of exponents may be too long to sum.
fn has_short_rows(exponents: &Exponents) -> bool {
    exponents.values().try_fold(0, |sum, t| Some(sum + t + 1).filter(|&sum| sum <= SHORT_ROWS)).is_some()
}

struct Sweep<'a> {
    f: &'a Polynomial,
    options: &'a Options,
    exponents: &'a Exponents,
    table: &'a Table,
}

impl Sweep<'_> {
    fn one_prime(&self, p: &Prime, stream: &mut Stream) -> Result<(), Stop> {
        let last = self.exponents.greatest();
        if !self.exponents.varies {
            let count = self.f.with_counter(p, last, self.options, |counter| Ok(counter.count(last)?.decimal(p)))?;
            let mut row = String::new();
            self.table.row(&mut row, !stream.started, &[p, &last, &count]);
            return stream.write(&row);
        }
        // The longest count is usually the last, and should be refused before any is printed.
        let (longest, counter) =
            self.f.with_counter(p, last, self.options, |counter| Ok((counter.count(last)?.bits(p), counter)))?;
        let decimal = |t| self.options.setting.in_time(|| Ok((t, counter.count(t)?.decimal(p))));
        let mut exponents = self.exponents.values().peekable();
        while exponents.peek().is_some() {
            let batch = exponents.by_ref().take((BATCH_BITS / (longest + ROW_BITS)) as usize + 1);
            let mut rows = String::new();
            for (i, (t, count)) in work::try_map(true, batch, decimal)?.iter().enumerate() {
                self.table.row(&mut rows, i == 0 && !stream.started, &[p, t, count]);
            }
            stream.write(&rows)?;
        }
        Ok(())
    }

    fn many_primes(&self, mut primes: impl Iterator<Item = Prime> + Send, stream: &mut Stream) -> Result<(), Stop> {
        /// A batch is cut into this many blocks, which keeps the threads evenly busy.
        const BLOCKS: usize = 64;
        /// Batches start small, so that the first rows come soon, and grow to blocks of this many word primes.
        const LARGEST_BLOCK: usize = 256;
        /// The first blocks fill the lanes of one SIMD vector.
        const FIRST_BLOCK: usize = 8;
        let mut batch: Vec<Prime> = primes.by_ref().take(BLOCKS * FIRST_BLOCK).collect();
        while !batch.is_empty() {
            let (blocks, first) = (batch.chunks(batch.len().div_ceil(BLOCKS)).enumerate(), !stream.started);
            let more =
                (4 * batch.len()).min(BLOCKS * LARGEST_BLOCK / batch[0].value().limb_count().pow(2) as usize + 1);
            // The sieve runs ahead while the batch is counted.
            let (next, texts) = work::join(
                true,
                || primes.by_ref().take(more).collect(),
                || work::try_map(true, blocks, |(i, block)| self.block(block, first && i == 0)),
            );
            texts?.iter().try_for_each(|rows| stream.write(rows))?;
            batch = next;
        }
        Ok(())
    }

    fn block(&self, primes: &[Prime], first: bool) -> Result<String> {
        let settled = self.f.settled_counts(primes, self.options)?;
        let mut rows = String::with_capacity(16 * primes.len());
        for (p, settled) in primes.iter().zip(settled) {
            let mut row = |cells: &[&dyn Cell]| {
                let first = first && rows.is_empty();
                self.table.row(&mut rows, first, cells);
            };
            if let Some((count, p)) = settled.zip(p.word()) {
                self.exponents.values().for_each(|t| row(&[&p, &t, &if t == 0 { 1 } else { count }]));
                continue;
            }
            self.f.with_counter(p, self.exponents.greatest(), self.options, |counter| {
                self.exponents.values().try_for_each(|t| counter.count(t).map(|count| row(&[p, &t, &count.decimal(p)])))
            })?;
        }
        Ok(rows)
    }
}

/// A run of moduli that are words is counted as a batch, and any other modulus on its own.
fn by_moduli(f: &Polynomial, options: &Options, moduli: &[Modulus], stream: &mut Stream) -> Result<(), Stop> {
    let f = f.at(None, options)?;
    let (mut counter, shown) = (ByModulus::new(&f, options.method, options.setting)?, stream.table.shows("modulus"));
    for entry in moduli {
        let mut rest = entry.values().peekable();
        while rest.peek().is_some() {
            let words: Vec<u64> = std::iter::from_fn(|| {
                rest.next_if(|powers| as_word(powers).is_some()).and_then(|powers| as_word(&powers))
            })
            .take(WORDS_AT_ONCE)
            .collect();
            let mut rows = String::new();
            for (i, (n, count)) in words.iter().zip(counter.count_words(&words)?).enumerate() {
                stream.table.row(&mut rows, i == 0 && !stream.started, &[n, &count]);
            }
            if let Some(powers) = rest.next_if(|_| words.is_empty()) {
                let n = if shown { modulus_value(&powers)? } else { Natural::ZERO };
                stream.table.row(&mut rows, !stream.started, &[&n, &counter.count(&powers)?]);
            }
            stream.write(&rows)?;
        }
    }
    Ok(())
}

//! Integer expressions, and lists and ranges of them.

mod towers;

use super::expand::Expander;
use super::grammar::{self, Subject};
use super::powers;
use super::program::Program;
use crate::arith::integer::{brief, log2};
use crate::arith::numbers::*;
use crate::arith::prime::{Prime, check_size};
use crate::arith::sieve::primes_between;
use crate::error::{Error, Result, shorten};
use crate::limits::{self, Tally};
use crate::questions::problem;

fn compile(text: &str) -> Result<Program> {
    if text.contains(|c: char| c.is_alphabetic() && !matches!(c, 'e' | 'E')) && !text.contains('\\') {
        return Err(not_a_number(text));
    }
    // What may end a sentence is a slip in a number.
    if text.trim_end().ends_with(['.', ':', ',']) {
        return Err(not_a_number(text));
    }
    let (program, _) = grammar::compile(text.to_owned(), 0..text.len(), &[], Subject::Number)?;
    if program.names.is_empty() { towers::check(&program).map(|()| program) } else { Err(not_a_number(text)) }
}

fn not_a_number(text: &str) -> Error {
    Error::input(format!("`{}` is not a whole number; write one such as 17, 2^61-1 or 1e6", shorten(text.trim(), 40)))
}

pub fn integer(text: &str) -> Result<Integer> {
    let value = compile(text)?.run(&mut Expander::new(&[]))?.constant();
    value.and_then(|value| Integer::try_from(value).ok()).ok_or_else(|| not_a_number(text))
}

pub fn non_negative(n: &Integer) -> Result<Natural> {
    Natural::try_from(n).map_err(|_| Error::input(format!("{} is negative", brief(n.clone(), 40))))
}

/// A single count or exponent.
pub fn small(text: &str) -> Result<u64> {
    problem::exponent(&non_negative(&integer(text)?)?)
}

/// One entry of a list.
#[derive(Clone, Debug)]
pub enum Item {
    One(Integer),
    /// With both ends.
    Range(Integer, Integer),
}

/// A list of integers and ranges, as in `2,3,10..20`.
#[derive(Clone, Debug, Default)]
pub struct List(pub Vec<Item>);

fn entries(text: &str) -> Result<Vec<&str>> {
    let text = text.trim();
    let entries: Vec<&str> =
        text.strip_prefix('[').and_then(|rest| rest.strip_suffix(']')).unwrap_or(text).split(',').collect();
    if entries[1..].iter().any(|entry| matches!(entry.as_bytes(), [b'0', b'0'..=b'9', b'0'..=b'9', ..])) {
        return Err(Error::input("a comma separates the numbers of a list; write 1000 or 1e3, not 1,000"));
    }
    Ok(entries)
}

fn list_size() -> Tally {
    Tally::new(limits::EXPANDED_BITS, "the list", "use a shorter one")
}

impl Item {
    fn parse(text: &str) -> Result<Self> {
        let Some((first, last)) = ["...", "..=", "..", "…"].into_iter().find_map(|dots| text.split_once(dots)) else {
            return integer(text).map(Self::One);
        };
        let (first, last) = (integer(first)?, integer(last)?);
        if first > last {
            return Err(Error::input(format!(
                "the range {} is empty; write its smaller end first",
                shorten(text.trim(), 60)
            )));
        }
        if &last - &first >= limits::RANGE {
            return Err(Error::limit(format!(
                "the range holds more than {:e} numbers; use a shorter one",
                limits::RANGE
            )));
        }
        Ok(Self::Range(first, last))
    }

    pub fn ends(&self) -> (&Integer, &Integer) {
        match self {
            Self::One(n) => (n, n),
            Self::Range(first, last) => (first, last),
        }
    }

    /// The bits of its longest number.
    pub fn bits(&self) -> u64 {
        self.ends().0.significant_bits().max(self.ends().1.significant_bits())
    }

    pub fn len(&self) -> u64 {
        u64::try_from(&(self.ends().1 - self.ends().0)).map_or(u64::MAX, |gap| gap + 1)
    }

    pub fn values(&self) -> impl Iterator<Item = Integer> + '_ {
        (0..self.len()).map(|offset| self.ends().0 + Integer::from(offset))
    }
}

impl List {
    pub fn parse(text: &str) -> Result<Self> {
        let size = list_size();
        let item = |entry: &str| Item::parse(entry).and_then(|item| size.add(item.bits()).map(|()| item));
        entries(text)?.into_iter().map(item).collect::<Result<_>>().map(Self)
    }

    /// Whether it is written as more than one number.
    pub fn varies(&self) -> bool {
        !matches!(self.0[..], [Item::One(_)])
    }

    pub fn len(&self) -> u64 {
        self.0.iter().fold(0, |total, item| total.saturating_add(item.len()))
    }

    pub fn values(&self) -> impl Iterator<Item = Integer> + '_ {
        self.0.iter().flat_map(Item::values)
    }
}

/// Values of t.
pub struct Exponents {
    pub varies: bool,
    ranges: Vec<std::ops::RangeInclusive<u64>>,
}

impl Exponents {
    pub fn parse(text: &str) -> Result<Self> {
        let (list, small) = (List::parse(text)?, |n: &Integer| problem::exponent(&non_negative(n)?));
        let ranges =
            list.0.iter().map(|item| Ok(small(item.ends().0)?..=small(item.ends().1)?)).collect::<Result<_>>()?;
        Ok(Self { varies: list.varies(), ranges })
    }

    pub fn values(&self) -> impl Iterator<Item = u64> + '_ {
        self.ranges.iter().cloned().flatten()
    }

    pub fn greatest(&self) -> u64 {
        self.ranges.iter().map(|range| *range.end()).max().unwrap_or(0)
    }
}

/// Single primes, which have been tested, and ranges, which stand for the primes in them.
#[derive(Clone, Debug, Default)]
pub struct Primes(Vec<Span>);

#[derive(Clone, Debug)]
enum Span {
    One(Prime),
    Range(Natural, Natural),
}

impl Primes {
    pub fn parse(text: &str) -> Result<Self> {
        let mut primes = Self::default();
        primes.extend(text)?;
        primes.checked()
    }

    pub fn extend(&mut self, text: &str) -> Result<()> {
        for item in List::parse(text)?.0 {
            let (first, last) = (non_negative(item.ends().0)?, non_negative(item.ends().1)?);
            check_size(&last)?;
            self.0.push(if let Item::One(_) = item { Span::One(Prime::new(first)?) } else { Span::Range(first, last) });
        }
        Ok(())
    }

    pub fn checked(self) -> Result<Self> {
        if self.values().next().is_none() { Err(Error::input("there is no prime in the range")) } else { Ok(self) }
    }

    pub fn varies(&self) -> bool {
        !matches!(self.0[..], [Span::One(_)])
    }

    /// A lower bound on their number, without finding them.
    pub fn at_least(&self) -> f64 {
        let count = |span: &Span| match span {
            Span::One(_) => 1.0,
            Span::Range(first, last) => log2(&(last - first)).exp2() / (log2(last) + 1.0) / 2.0,
        };
        self.0.iter().map(count).sum()
    }

    pub fn values(&self) -> impl Iterator<Item = Prime> + Send + '_ {
        self.0.iter().flat_map(|span| -> Box<dyn Iterator<Item = Prime> + Send> {
            match span {
                Span::One(p) => Box::new(std::iter::once(p.clone())),
                Span::Range(first, last) => Box::new(primes_between(first, last)),
            }
        })
    }
}

/// One entry of a list of moduli.
pub enum Modulus {
    /// A product of powers, as it was typed.
    Product(Vec<(Natural, u64)>),
    Range(Item),
}

impl Modulus {
    /// About the bits that it is held in.
    fn bits(&self) -> u64 {
        match self {
            Self::Product(powers) => powers.iter().map(|(base, _)| base.significant_bits()).sum(),
            Self::Range(range) => range.bits(),
        }
    }

    /// Each modulus, as a product of powers.
    pub fn values(&self) -> Box<dyn Iterator<Item = Vec<(Natural, u64)>> + '_> {
        match self {
            Self::Product(powers) => Box::new(std::iter::once(powers.clone())),
            Self::Range(range) => Box::new(range.values().map(|n| vec![(n.unsigned_abs(), 1)])),
        }
    }
}

pub fn moduli(text: &str) -> Result<Vec<Modulus>> {
    let size = list_size();
    let modulus = |entry: &str| {
        let modulus = match compile(entry).ok().and_then(|program| powers::typed_factors(&program)) {
            Some(powers) => Modulus::Product(powers),
            None => match Item::parse(entry)? {
                Item::One(n) => Modulus::Product(vec![(Natural::try_from(n).unwrap_or_default(), 1)]),
                range => Modulus::Range(range),
            },
        };
        size.add(modulus.bits())?;
        match &modulus {
            Modulus::Product(powers) if powers.iter().all(|(base, e)| *base > 0u32 || *e == 0) => Ok(modulus),
            Modulus::Range(range) if *range.ends().0 > 0 => Ok(modulus),
            _ => Err(Error::input("the modulus must be at least 1")),
        }
    };
    entries(text)?.into_iter().map(modulus).collect()
}

/// A time in seconds, which may have decimals or end in s, m or h.
pub fn seconds(text: &str) -> Result<std::time::Duration> {
    let units = [("s", 1.0), ("m", 60.0), ("h", 3600.0), ("", 1.0)];
    let value = units
        .into_iter()
        .find_map(|(unit, scale)| Some(text.trim().strip_suffix(unit)?.trim().parse::<f64>().ok()? * scale));
    let time = value.filter(|&value| value > 0.0 && value <= 1e9).map(std::time::Duration::from_secs_f64);
    time.ok_or_else(|| {
        Error::input(format!(
            "`{}` is not a time; write positive seconds such as 30 or 0.5, or 10m, or 2h",
            shorten(text, 40)
        ))
    })
}

/// Terms apart by commas, or else by spaces and line breaks.
pub fn sequence(text: &str) -> Result<Vec<Integer>> {
    let text = text
        .trim()
        .trim_start_matches(['[', '{'])
        .trim_end_matches([']', '}', '.', '…', ';'])
        .trim_end()
        .trim_end_matches(',');
    let words: Vec<&str> =
        if text.contains(',') { text.split(',').collect() } else { text.split_whitespace().collect() };
    if text.lines().count() > 1 && !text.contains(',') && text.lines().all(|line| line.split_whitespace().count() == 2)
    {
        return Err(Error::input("each line has two numbers, like a b-file; give the counts alone, from N_0 on"));
    }
    crate::fit::check_terms((words.len() as u64).saturating_sub(1))?;
    let size = Tally::new(limits::EXPANDED_BITS, "the sequence", "use fewer terms");
    let term = |(t, word): (usize, &&str)| {
        let term = integer(word).map_err(|error| error.within(format_args!("N_{t}")))?;
        size.add(term.significant_bits()).map(|()| term)
    };
    if words.is_empty() {
        Err(Error::input("the sequence is empty"))
    } else {
        words.iter().enumerate().map(term).collect()
    }
}

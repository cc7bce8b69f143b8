//! A tested prime, and the operations that depend on a fixed prime.

pub use super::integer::is_word_prime;
use super::integer::{brief, log2};
use super::numbers::*;
use super::primality::is_prime;
use crate::error::{Error, Result};
use crate::limits;
use malachite_base::num::factorization::traits::RemovePower;
use std::fmt;

/// A number that has passed the primality test.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Prime(Natural);

impl Prime {
    pub fn new(n: Natural) -> Result<Self> {
        check_size(&n)?;
        Self::test(n).map_err(|n| {
            Error::input(format!("{} is not prime; `count` and `roots` take any modulus with --modulus", brief(n, 80)))
        })
    }

    /// The prime, or the number back if it is not one.
    pub fn test(n: Natural) -> Result<Self, Natural> {
        if is_prime(&n) { Ok(Self(n)) } else { Err(n) }
    }

    /// For numbers that a sieve or a factorisation has shown to be prime.
    pub fn known(p: u64) -> Self {
        debug_assert!(is_word_prime(p));
        Self(p.into())
    }

    pub fn value(&self) -> &Natural {
        &self.0
    }

    pub fn word(&self) -> Option<u64> {
        u64::try_from(&self.0).ok()
    }

    pub fn log2(&self) -> f64 {
        log2(&self.0)
    }

    pub fn power(&self, exponent: u64) -> Natural {
        if self.0 == 2u32 { Natural::ONE << exponent } else { (&self.0).pow(exponent) }
    }

    /// How many p-adic digits fit in `bits` bits; at least one.
    pub fn digits_in(&self, bits: u64) -> u64 {
        ((bits as f64 / self.log2()) as u64).max(1)
    }

    /// The exponent of p in `n`; `None` for 0.
    pub fn valuation(&self, n: &Natural) -> Option<u64> {
        if self.0 == 2u32 { n.trailing_zeros() } else { (*n != 0u32).then(|| n.remove_power(&self.0).1) }
    }

    /// The exponent of p in `n`, or `most` if that is less. One division settles a long run of zero digits.
    pub fn valuation_up_to(&self, n: &Natural, most: u64) -> u64 {
        let may_reach = most > 100 && self.0 != 2u32 && log2(n) >= most as f64 * self.log2();
        if may_reach && n.divisible_by(&self.0) && n.divisible_by(self.power(most)) {
            return most;
        }
        self.valuation(n).map_or(most, |v| v.min(most))
    }

    /// The least valuation among the numbers; `None` if all are 0.
    pub fn least_valuation<'a>(&self, numbers: impl IntoIterator<Item = &'a Natural>) -> Option<u64> {
        let mut least: Option<(u64, Natural)> = None;
        for n in numbers {
            if least.as_ref().is_some_and(|(_, power)| n.divisible_by(power)) {
                continue;
            }
            match self.valuation(n) {
                Some(0) => return Some(0),
                Some(v) => least = Some((v, self.power(v))),
                None => {}
            }
        }
        least.map(|(v, _)| v)
    }
}

impl fmt::Display for Prime {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.fmt(out)
    }
}

/// Refuses a number too long to be tested.
pub fn check_size(n: &Natural) -> Result<()> {
    match n.significant_bits() {
        bits if bits > limits::PRIME_BITS => Err(Error::limit(format!(
            "the prime has {bits} bits, past the limit of {}; use a smaller one",
            limits::PRIME_BITS
        ))),
        _ => Ok(()),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn capped_valuations_are_the_least_of_both() {
        for p in [2, 7].map(Prime::known) {
            for (v, most) in [(0, 200), (150, 149), (150, 150), (150, 151), (5, 3)] {
                assert_eq!(p.valuation_up_to(&(p.power(v) * Natural::from(3u32).pow(400)), most), v.min(most));
            }
            assert_eq!(p.valuation_up_to(&Natural::ZERO, 500), 500);
        }
    }
}

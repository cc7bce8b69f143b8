//! A tested prime, and the operations that depend on a fixed prime.

pub use super::integer::is_word_prime;
use super::integer::{brief, log2};
use super::numbers::*;
use super::primality::is_prime;
use crate::error::{Error, Result};
use crate::limits;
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
        if self.0 == 2u32 || *n == 0u32 {
            return n.trailing_zeros();
        }
        Some(if n.divisible_by(&self.0) { 1 + divide_out(&mut n.div_exact(&self.0), &self.0) } else { 0 })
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

/// Removes the highest power of `divisor` from n, by repeated squaring, and gives its exponent. For n = 0 that is 0.
///
/// Malachite's `remove_power` is no substitute, and clippy.toml bars it: at p = 2^64 − 59, that of version 0.14 can give
/// too high an exponent.
pub fn divide_out(n: &mut Natural, divisor: &Natural) -> u64 {
    let divide = |n: &mut Natural| {
        let (quotient, rest) = (&*n).div_mod(divisor);
        (rest == 0u32).then(|| *n = quotient).is_some()
    };
    if *n == 0u32 || !divide(n) {
        return 0;
    }
    let may_hold_square = n.significant_bits() + 1 >= 2 * divisor.significant_bits();
    let squares = if may_hold_square { divide_out(n, &divisor.square()) } else { 0 };
    1 + 2 * squares + u64::from(divide(n))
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

    /// Units that are powers of 2^64 mod p make the carries of a division by words fall just wrong.
    #[test]
    fn valuations_are_exact_at_primes_that_fill_their_words() {
        for (bits, gap) in [(2u32, 1u32), (32, 5), (64, 59), (128, 159)] {
            let p = Prime::new((Natural::ONE << bits) - Natural::from(gap)).unwrap();
            for (v, e) in (0..20).flat_map(|v| (0..10).map(move |e| (v, e))) {
                let unit = Natural::from(gap).pow(e);
                for unit in [p.power(e + 3) - &unit, p.power(1) + &unit, unit] {
                    assert_eq!(p.valuation(&(p.power(v) * &unit)), Some(v), "{unit} times {p}^{v}");
                }
            }
        }
    }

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

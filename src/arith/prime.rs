//! Primality, and the operations that depend on a fixed prime.

use super::integer::{brief, log2};
use super::numbers::*;
use crate::error::{Error, Result};
use crate::limits;
use malachite_base::num::factorization::traits::{IsSquare, RemovePower};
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

/// Deterministic for every word.
pub fn is_word_prime(n: u64) -> bool {
    num_prime::nt_funcs::is_prime64(n)
}

/// Exact below 2^64; above, the Baillie–PSW test, which no known composite passes.
fn is_prime(n: &Natural) -> bool {
    match u64::try_from(n) {
        Ok(word) => is_word_prime(word),
        Err(_) => (2u32..100).all(|d| !n.divisible_by(Natural::from(d))) && baillie_psw(n),
    }
}

fn baillie_psw(n: &Natural) -> bool {
    strong_fermat(n) && !n.is_square() && strong_lucas(n)
}

/// The Miller–Rabin test to base 2, for odd n > 2.
fn strong_fermat(n: &Natural) -> bool {
    let minus_one = n - Natural::ONE;
    let twos = minus_one.trailing_zeros().unwrap_or(0);
    let first = Natural::from(2u32).mod_pow(&minus_one >> twos, n);
    first == 1u32
        || std::iter::successors(Some(first), |x| Some(x.square() % n)).take(twos as usize).any(|x| x == minus_one)
}

/// The strong Lucas test with Selfridge's parameters, for odd n that is not a square.
fn strong_lucas(n: &Natural) -> bool {
    let modulus = Integer::from(n);
    let mut d = 5i64;
    loop {
        match Integer::from(d).jacobi_symbol(&modulus) {
            -1 => break,
            0 => return *n == d.unsigned_abs(),
            _ => d = -(d + 2 * d.signum()),
        }
    }
    let (d, q) = (Integer::from(d), Integer::from((1 - d) / 4));
    let halve = |x: Integer| (if x.odd() { x + &modulus } else { x } >> 1u32).mod_op(&modulus);
    let double = |v: &Integer, power: &Integer| {
        ((v.square() - (power << 1u32)).mod_op(&modulus), power.square().mod_op(&modulus))
    };
    let index = n + Natural::ONE;
    let twos = index.trailing_zeros().unwrap_or(0);
    let (mut u, mut v, mut power) = (Integer::ONE, Integer::ONE, q.clone());
    for bit in (twos..index.significant_bits() - 1).rev() {
        u = (u * &v).mod_op(&modulus);
        (v, power) = double(&v, &power);
        if index.get_bit(bit) {
            (u, v) = (halve(&u + &v), halve(&d * &u + &v));
            power = (power * &q).mod_op(&modulus);
        }
    }
    u == 0
        || std::iter::successors(Some((v, power)), |(v, power)| Some(double(v, power)))
            .take(twos as usize)
            .any(|(v, _)| v == 0)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn baillie_psw_agrees_with_the_word_test() {
        for n in (3..40_000u64).step_by(2).chain((u64::MAX - 2000..=u64::MAX).step_by(2)) {
            assert_eq!(baillie_psw(&n.into()), is_word_prime(n), "{n}");
        }
    }

    #[test]
    fn each_half_catches_the_pseudoprimes_of_the_other() {
        for n in
            [2047u64, 3_215_031_751].map(Natural::from).into_iter().chain([(Natural::ONE << 128u32) + Natural::ONE])
        {
            assert!(strong_fermat(&n) && !strong_lucas(&n));
        }
        for n in [5459u64, 5777, 10877].map(Natural::from) {
            assert!(strong_lucas(&n) && !strong_fermat(&n));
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

    #[test]
    fn finds_the_mersenne_primes() {
        let exponents: Vec<u32> = (65..700).filter(|&e| is_prime(&((Natural::ONE << e) - Natural::ONE))).collect();
        assert_eq!(exponents, [89, 107, 127, 521, 607]);
    }
}

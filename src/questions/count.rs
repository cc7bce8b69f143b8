//! Counts at many primes, and modulo numbers that have still to be factored.

use super::modulus::{self, Multiplicative};
use super::problem::Method;
use super::setting::Setting;
use crate::algebra::expanded::{Expanded, Shape};
use crate::arith::integer::log2;
use crate::arith::numbers::*;
use crate::arith::prime::Prime;
use crate::error::{Error, Result};
use crate::univariate::sweep::settled_counts;
use crate::{limits, work};

/// For each prime, N_t for all t ≥ 1 where Hensel's lemma settles it. Other primes need a problem of their own.
pub fn settled(f: &Expanded, primes: &[Prime], method: Method, setting: &Setting) -> Vec<Option<u64>> {
    primes.first().into_iter().for_each(super::setting::report_prime);
    match &f.shape {
        Shape::One(g) if f.denominator == 1u32 && method == Method::Auto && !setting.local => settled_counts(g, primes),
        _ => vec![None; primes.len()],
    }
}

/// The counts of one polynomial modulo any numbers.
pub struct ByModulus<'a> {
    f: &'a Expanded,
    setting: Setting,
    counter: Multiplicative<'a>,
}

impl<'a> ByModulus<'a> {
    pub fn new(f: &'a Expanded, method: Method, setting: Setting) -> Result<Self> {
        if setting.local {
            return Err(Error::input("--local needs a prime; use -p and -t"));
        }
        if f.conditions.form.is_some() {
            return Err(Error::input("an integral with a form has Z, and no counts; use `series`"));
        }
        Ok(Self { f, setting, counter: Multiplicative::new(f, method, setting.time_limit) })
    }

    /// The count modulo a product of powers. Where there are searches, each prime power has the limit for its own.
    pub fn count(&self, powers: &[(Natural, u64)]) -> Result<Natural> {
        let task = || self.counter.count(&modulus::prime_powers(powers, self.setting.factoring_time())?);
        if matches!(self.f.shape, Shape::One(_)) { self.setting.with_grace(task) } else { task() }
    }

    /// The counts modulo positive words.
    pub fn count_words(&mut self, moduli: &[u64]) -> Result<Vec<Natural>> {
        moduli.first().into_iter().for_each(|n| work::report(|| format!("counting mod {n}")));
        self.counter.count_words(moduli)
    }
}

/// A product of powers that is one positive word.
pub fn as_word(powers: &[(Natural, u64)]) -> Option<u64> {
    if let [(n, 1)] = powers { n.try_into().ok().filter(|&n| n > 0) } else { None }
}

/// A product of powers multiplied out, if it is short enough to print.
pub fn modulus_value(powers: &[(Natural, u64)]) -> Result<Natural> {
    let factors = || powers.iter().filter(|(base, _)| *base > 1u32);
    let bits = factors().map(|(base, exponent)| *exponent as f64 * log2(base)).sum();
    limits::check_bits(bits, limits::MODULUS_BITS, "the modulus", "use a smaller one, or `count` with text output")?;
    Ok(factors().map(|(base, exponent)| base.pow(*exponent)).product())
}

//! Counts at many primes, and modulo numbers that have still to be factored.

use super::modulus::{self, Multiplicative};
use super::problem::Method;
use super::setting::Setting;
use crate::algebra::expanded::{Expanded, Shape};
use crate::algebra::product::Product;
use crate::arith::integer::log2;
use crate::arith::numbers::*;
use crate::arith::prime::Prime;
use crate::error::{Error, Result};
use crate::multivariate::linear;
use crate::univariate::sweep::settled_counts;
use crate::{limits, work};

/// A longer modulus is a product of powers, and is quicker in its factors.
const LINEAR_BITS: u64 = 1 << 15;

/// For each prime, N_t for all t ≥ 1 where Hensel's lemma settles it. Other primes need a problem of their own.
pub fn settled(f: &Expanded, primes: &[Prime], method: Method, setting: &Setting) -> Vec<Option<u64>> {
    primes.first().into_iter().for_each(super::setting::report_prime);
    match &f.shape {
        Shape::One(g) if f.denominator == 1u32 && method == Method::Auto && !setting.local => settled_counts(g, primes),
        _ => vec![None; primes.len()],
    }
}

/// The moduli that are best given to [`ByModulus::count_words`] at once.
pub const WORDS_AT_ONCE: usize = 1 << 15;

/// The counts of one polynomial modulo any numbers.
pub struct ByModulus<'a> {
    f: &'a Expanded,
    setting: Setting,
    is_automatic: bool,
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
        Ok(Self {
            f,
            setting,
            is_automatic: method == Method::Auto,
            counter: Multiplicative::new(f, method, setting.time_limit),
        })
    }

    /// The count modulo a product of powers. Where there are searches, each prime power has the limit for its own.
    pub fn count(&self, powers: &[(Natural, u64)]) -> Result<Natural> {
        if let Some(count) = self.of_linear_system(powers) {
            return Ok(count);
        }
        let task = || self.counter.count(&modulus::prime_powers(powers, self.setting.factoring_time())?);
        if matches!(self.f.shape, Shape::One(_)) { self.setting.with_grace(task) } else { task() }
    }

    /// A linear system needs no factors of the modulus.
    fn of_linear_system(&self, powers: &[(Natural, u64)]) -> Option<Natural> {
        let (f, n) = (self.f, self.f.variables.len());
        let is_linear = |g: &Product| g.factors.iter().map(|(h, times)| h.total_degree() * times).sum::<u64>() <= 1;
        // A long polynomial in one variable is turned away before it is copied into an equation.
        let may_be_linear = !matches!(&f.shape, Shape::One(g) if g.len() > 2);
        if !(self.is_automatic && f.conditions.is_empty() && may_be_linear && f.equations().iter().all(is_linear)) {
            return None;
        }
        let is_usable = |modulus: &Natural| {
            *modulus != 0u32 && modulus.significant_bits() <= LINEAR_BITS && modulus.gcd(&f.denominator) == 1u32
        };
        let modulus = modulus_value(powers)
            .ok()
            .filter(|modulus| is_usable(modulus) && powers.iter().all(|(base, _)| *base != 0u32))?;
        let count = || Ok(linear::count_modulo(&f.multiplied_out()?, n, &modulus));
        self.setting.in_time(count).ok().flatten()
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
    limits::check_bits(
        bits,
        limits::MODULUS_BITS,
        "the modulus",
        "use a smaller one, or give it alone, with text output",
    )?;
    Ok(factors().map(|(base, exponent)| base.pow(*exponent)).product())
}

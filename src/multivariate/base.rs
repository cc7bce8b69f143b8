//! The prime, given or symbolic, and every question that a method may ask about it.
//!
//! A symbolic prime answers as almost all primes do, and records the numbers that it took for units. So
//! one method gives both Z at one prime and a formula in p, which holds where no such number vanishes.

use super::state::reduced;
use crate::algebra::sparse::Sparse;
use crate::arith::factor::factor_word;
use crate::arith::integer::residue;
use crate::arith::numbers::*;
use crate::arith::prime::Prime;
use crate::series::{Count, Symbol};
use std::collections::BTreeSet;
use std::sync::{Mutex, MutexGuard, PoisonError};

#[derive(Debug)]
pub struct Base {
    prime: Option<Prime>,
    is_topological: bool,
    excluded: Mutex<BTreeSet<Natural>>,
}

impl Base {
    pub fn given(p: &Prime) -> Self {
        Self { prime: Some(p.clone()), ..Self::symbolic() }
    }

    pub fn symbolic() -> Self {
        Self { prime: None, is_topological: false, excluded: Mutex::default() }
    }

    /// A symbolic prime that is to tend to 1. A count may then be replaced by the Euler characteristic of its
    /// variety over C, and no bad prime need be found.
    pub fn topological() -> Self {
        Self { is_topological: true, ..Self::symbolic() }
    }

    pub fn is_topological(&self) -> bool {
        self.is_topological
    }

    pub fn prime(&self) -> Option<&Prime> {
        self.prime.as_ref()
    }

    fn ledger(&self) -> MutexGuard<'_, BTreeSet<Natural>> {
        self.excluded.lock().unwrap_or_else(PoisonError::into_inner)
    }

    /// The numbers whose prime factors a formula in p does not cover.
    pub fn excluded(&self) -> Vec<Natural> {
        self.ledger().iter().cloned().collect()
    }

    /// Leaves the primes that divide a non-zero n out of a formula in p.
    pub fn exclude(&self, n: &Natural) {
        assert!(*n != 0u32, "a formula must hold at some prime");
        if self.prime.is_none() && *n != 1u32 {
            self.ledger().insert(n.clone());
        }
    }

    /// The same prime, with a list of exclusions of its own.
    pub fn scratch(&self) -> Self {
        Self { prime: self.prime.clone(), excluded: Mutex::default(), ..*self }
    }

    /// Runs an attempt whose exclusions count only if it gives a value.
    pub fn attempt<T, E>(&self, task: impl FnOnce(&Self) -> Result<Option<T>, E>) -> Result<Option<T>, E> {
        let trial = self.scratch();
        let value = task(&trial)?;
        if value.is_some() {
            self.ledger().append(&mut trial.ledger());
        }
        Ok(value)
    }

    /// The exponent of p in n; `None` for 0.
    pub fn valuation(&self, n: &Integer) -> Option<u64> {
        match &self.prime {
            Some(p) => p.valuation(n.unsigned_abs_ref()),
            None => (!self.divides(n)).then_some(0),
        }
    }

    /// Whether n is zero mod p.
    pub fn divides(&self, n: &Integer) -> bool {
        match &self.prime {
            Some(p) => n.unsigned_abs_ref().divisible_by(p.value()),
            None if *n == 0 => true,
            None => {
                self.exclude(n.unsigned_abs_ref());
                false
            }
        }
    }

    /// Whether a count is zero: at a given prime as a number, and otherwise as a polynomial.
    pub fn is_zero(&self, count: &Count) -> bool {
        count.is_zero() || self.prime().is_some_and(|p| self.number(count, p) == 0u32)
    }

    /// A count at a given prime, where it has no symbols.
    pub fn number(&self, count: &Count, p: &Prime) -> Natural {
        count.evaluate(p.value(), |_| None).unwrap_or_default().unsigned_abs()
    }

    /// f mod p at a given prime, and otherwise f itself, with no prime excluded.
    pub fn image(&self, f: &Sparse) -> Sparse {
        self.prime().map_or_else(|| f.clone(), |p| reduced(f, p.value()))
    }

    /// f mod p, in which no coefficient that is left is zero mod p.
    pub fn reduce(&self, f: &Sparse) -> Sparse {
        match &self.prime {
            Some(p) => reduced(f, p.value()),
            None => {
                f.coefficients().for_each(|c| self.exclude(c.unsigned_abs_ref()));
                f.clone()
            }
        }
    }

    /// The number of roots of x² − d mod p, less 1. At an odd prime it is Legendre's symbol.
    pub fn kronecker(&self, d: &Integer) -> Count {
        if self.divides(&2.into()) || self.divides(d) {
            return Count::zero();
        }
        match &self.prime {
            Some(p) => residue(d, p.value()).jacobi_symbol(p.value()).into(),
            None => match Integer::from_sign_and_abs(*d > 0, without_squares(d.unsigned_abs_ref())) {
                core if core == 1 => Count::one(),
                core => Count::symbol(Symbol::Kronecker(core)),
            },
        }
    }

    /// gcd(k, p − 1), the number of k-th roots of unity mod p, for k > 0.
    pub fn gcd_with_p_minus_one(&self, k: u64) -> Count {
        match (&self.prime, k) {
            (Some(p), _) => (p.value() - Natural::ONE).gcd(Natural::from(k)).into(),
            (None, 1) => Count::one(),
            (None, 2) => {
                self.exclude(&2u32.into());
                2.into()
            }
            (None, _) => Count::symbol(Symbol::Gcd(k)),
        }
    }
}

/// n over the squares that are easy to find.
pub fn without_squares(n: &Natural) -> Natural {
    match u64::try_from(n) {
        Ok(word) => factor_word(word).filter(|(_, e)| e % 2 == 1).map(|(q, _)| Natural::from(q)).product(),
        Err(_) if n.floor_sqrt().square() == *n => Natural::ONE,
        Err(_) => n.clone(),
    }
}

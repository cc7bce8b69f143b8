//! A long list of primes in few words: all those of some residue classes in a range.

use crate::arith::numbers::*;
use crate::arith::prime::is_word_prime;
use std::collections::BTreeSet;

/// A list of up to so many primes is given as it is.
const SHORT_LIST: usize = 8;
const MOST_MODULUS: u64 = 120;
const MOST_RESIDUES: usize = 4;
/// So many small primes may stand outside the pattern.
const MOST_STRAYS: usize = 2;

/// The strays, and every prime from `least` to `greatest` that has one of the residues.
#[derive(Debug, PartialEq, Eq)]
pub struct Progression {
    pub strays: Vec<u64>,
    pub modulus: u64,
    pub residues: BTreeSet<u64>,
    pub least: u64,
    pub greatest: u64,
}

impl Progression {
    /// The simplest one that is exactly this ascending list, if the list is long.
    pub fn of(primes: &[Natural]) -> Option<Self> {
        let words: Vec<u64> = primes.iter().map(|p| u64::try_from(p).ok()).collect::<Option<_>>()?;
        if words.len() <= SHORT_LIST {
            return None;
        }
        (1..=MOST_MODULUS).find_map(|modulus| (0..=MOST_STRAYS).find_map(|strays| Self::with(&words, strays, modulus)))
    }

    fn with(primes: &[u64], strays: usize, modulus: u64) -> Option<Self> {
        let ((strays, rest), mut residues) = (primes.split_at(strays), BTreeSet::new());
        for p in rest {
            residues.insert(p % modulus);
            // A prime that divides the modulus is alone in its class, and so a stray.
            (residues.len() <= MOST_RESIDUES && p.gcd(modulus) == 1).then_some(())?;
        }
        let (least, greatest) = (*rest.first()?, *rest.last()?);
        let claimed = (least..=greatest).filter(|n| residues.contains(&(n % modulus)) && is_word_prime(*n));
        claimed.eq(rest.iter().copied()).then(|| Self { strays: strays.to_vec(), modulus, residues, least, greatest })
    }

    pub fn residue_list(&self) -> String {
        self.residues.iter().map(u64::to_string).collect::<Vec<_>>().join(", ")
    }
}

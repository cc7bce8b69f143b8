//! The rational function of least total degree that matches a sequence.
//!
//! A Poincaré series has a long numerator and a short denominator, so Berlekamp–Massey runs backwards
//! from the last term: if a recurrence of order L holds on the last m terms, m − 2L terms are spare.
//! The search is modulo word primes, in O(M²) for M terms, and the result is verified over Z.

use crate::arith::fraction::Fraction;
use crate::arith::integer::{clear_denominators, reconstruct, residue};
use crate::arith::numbers::*;
use crate::arith::ring::{Residues, Ring, Word};
use crate::arith::zpoly::{self, Chinese};
use crate::work;

/// A recurrence on the last `window` terms of a sequence mod a prime.
#[derive(Clone, Debug)]
pub struct Recurrence {
    pub window: usize,
    /// The denominator, starting with 1.
    pub denominator: Vec<u64>,
}

impl Recurrence {
    pub fn order(&self) -> usize {
        self.denominator.len() - 1
    }

    /// The terms that it predicts without having been fitted to them.
    pub fn spare(&self) -> usize {
        self.window - 2 * self.order()
    }

    /// The recurrence with the most spare terms; of those, the shortest.
    pub fn best(field: &Word, terms: &[u64]) -> Self {
        let mut best = Self { window: 0, denominator: vec![field.one()] };
        let mut search = Search::new(field);
        for window in 1..=terms.len() {
            search.absorb(&terms[terms.len() - window..]);
            let order = search.current.len() - 1;
            if terms.len() <= 2 * order + best.spare() {
                break;
            }
            if window > 2 * order + best.spare()
                && let Some(denominator) = search.denominator()
            {
                best = Self { window, denominator };
            }
        }
        best
    }
}

/// The state of Berlekamp–Massey on a sequence read from its end.
struct Search<'a> {
    field: &'a Word,
    /// Σ current[i]·N_(t+i) = 0 throughout the window. Its length is the order plus one.
    current: Vec<u64>,
    /// The relation before the order last rose, over the error that it then made.
    previous: Vec<u64>,
    gap: usize,
}

impl<'a> Search<'a> {
    fn new(field: &'a Word) -> Self {
        Self { field, current: vec![field.one()], previous: vec![field.one()], gap: 1 }
    }

    /// Takes in the first term of `window`, the others being known.
    fn absorb(&mut self, window: &[u64]) {
        let (field, order) = (self.field, self.current.len() - 1);
        let error = field.dot(self.current.iter().zip(window));
        if error != 0 {
            work::checkpoint();
            let replaced = (2 * order < window.len()).then(|| {
                let inverse = field.inverse(&error);
                let scaled = self.current.iter().map(|c| field.mul(c, &inverse)).collect();
                self.current.resize(window.len() - order + 1, 0);
                scaled
            });
            self.current[self.gap..]
                .iter_mut()
                .zip(&self.previous)
                .for_each(|(c, d)| *c = field.sub(c, &field.mul(&error, d)));
            if let Some(previous) = replaced {
                (self.previous, self.gap) = (previous, 0);
            }
        }
        self.gap += 1;
    }

    /// The relation as a denominator, if it determines each term from the earlier ones.
    fn denominator(&self) -> Option<Vec<u64>> {
        let inverse = self.field.inverse(self.current.last().filter(|c| **c != 0)?);
        Some(self.current.iter().rev().map(|c| self.field.mul(c, &inverse)).collect())
    }
}

pub fn reduce(field: &Word, terms: &[Integer]) -> Vec<u64> {
    terms.iter().map(|n| field.reduce_signed(n)).collect()
}

/// The exact function behind the best recurrence and its spare terms, if there are `least_spare` of them.
pub fn fit(terms: &[Integer], least_spare: usize) -> Option<(Fraction, usize)> {
    let mut fields = zpoly::word_fields();
    // An unlucky prime can only show relations that do not hold over Q. The next prime exposes them.
    'search: loop {
        let mut field = fields.next()?;
        let found = Recurrence::best(&field, &reduce(&field, terms));
        if found.spare() < least_spare {
            return None;
        }
        let (window, order) = (&terms[terms.len() - found.window..], found.order());
        let (mut known, mut image, mut next_attempt) = (Chinese::new(order + 1), found.denominator.clone(), 1);
        loop {
            known.absorb(&field, &image);
            if known.modulus.limb_count() >= next_attempt {
                next_attempt += next_attempt.div_ceil(2);
                if let Some(function) = verified(&known, terms, terms.len() - found.window + order) {
                    return Some((function, found.spare()));
                }
            }
            field = fields.next()?;
            let (reduced, mut search) = (reduce(&field, window), Search::new(&field));
            (0..reduced.len()).rev().for_each(|start| search.absorb(&reduced[start..]));
            match search.denominator().filter(|denominator| denominator.len() == order + 1) {
                Some(denominator) => image = denominator,
                None => continue 'search,
            }
        }
    }
}

/// The function with the reconstructed denominator, if its numerator has at most `length` coefficients.
fn verified(known: &Chinese, terms: &[Integer], length: usize) -> Option<Fraction> {
    let fractions: Option<Vec<Rational>> =
        known.values.iter().map(|c| reconstruct(&residue(c, &known.modulus), &known.modulus)).collect();
    let denominator = zpoly::trimmed(clear_denominators(fractions?.iter()).0);
    let coefficient = |t: usize| {
        let mut sum = Integer::ZERO;
        denominator.iter().zip(terms[..=t].iter().rev()).for_each(|(c, n)| sum.add_mul_assign(c, n));
        sum
    };
    let holds = (length..terms.len()).rev().all(|t| coefficient(t) == 0);
    holds.then(|| Fraction::new(zpoly::trimmed((0..length).map(coefficient).collect()), denominator.clone()))
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::arith::random::Random;
    use crate::arith::zpoly::ZPoly;

    #[test]
    fn planted_functions_are_recovered() {
        let mut random = Random::new(13);
        let unlucky = Integer::from(zpoly::word_fields().next().unwrap().size());
        for round in 0..60 {
            let mut polynomial = |length: u64| {
                (0..length).map(|_| Integer::from(random.word() >> (round % 64)) + Integer::ONE).collect::<ZPoly>()
            };
            let (numerator, mut denominator) = (polynomial(1 + round % 23), polynomial(1 + round % 5));
            denominator[0] = Integer::ONE;
            let planted =
                Fraction::new(if round % 7 == 0 { zpoly::scale(&numerator, &unlucky) } else { numerator }, denominator);
            let terms =
                planted.expand(40).unwrap().into_iter().map(|n| Integer::try_from(n).unwrap()).collect::<Vec<_>>();
            let spare = 41 - planted.numerator().len() - planted.denominator().len();
            let (found, confirmed) = fit(&terms, 4).unwrap();
            assert_eq!(found, planted);
            assert_eq!(confirmed, spare.min(40 - 2 * (planted.denominator().len() - 1)));
        }
    }

    #[test]
    fn primes_have_no_recurrence() {
        assert!(fit(&[2, 3, 5, 7, 11, 13, 17, 19, 23, 29, 31, 37].map(Integer::from), 4).is_none());
    }
}

//! A number as an author writes it at a given prime: (p − 1)·p^-3 for 100/1030301 at p = 101.
//!
//! A number of points is often a polynomial in p with small coefficients. Those are then its balanced digits.

use crate::arith::integer::{balanced, residue};
use crate::arith::numbers::*;
use crate::arith::prime::{Prime, divide_out};

/// What a term costs the reader apart from its coefficient, in bits. With less, the digits of a random number
/// would seem short at p = 2.
const TERM_BITS: u64 = 3;
/// Digits are preferred if they cost no more than this much extra: 4 is p − 1 at p = 5, and 2 stays 2 at p = 3.
const DIGITS_ALLOWANCE: u64 = 2;
/// The search for digits stops once they have cost this many bits more than they have accounted for.
const HOPELESS_BITS: u64 = 64;
const MOST_DIGITS: usize = 64;
/// A fraction is extended by factors up to this, to undo a cancellation such as that of 2/(p + 1).
const MOST_EXTENSION: u32 = 12;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Spelling {
    /// The digits or the plain number, whichever is easier to read.
    Shortest,
    /// The digits wherever they are few, so that a polynomial in p is spelled alike at all large primes.
    Digits,
}

/// unit·p^valuation, where p does not divide the unit.
#[derive(Clone, Debug)]
pub struct Scaled {
    pub unit: Integer,
    pub valuation: i64,
}

/// (Σ c·p^e)·p^valuation.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Spelled {
    /// Each term as (c, e). The exponents descend to 0.
    pub digits: Vec<(Integer, u64)>,
    pub valuation: i64,
}

/// A fraction whose denominator is positive and prime to p.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct SpelledFraction {
    pub above: Spelled,
    pub below: Spelled,
}

fn cost(c: &Integer) -> u64 {
    TERM_BITS + c.significant_bits()
}

impl Scaled {
    /// c·p^exponent, unless c is zero.
    pub fn new(c: &Integer, exponent: i64, p: &Prime) -> Option<Self> {
        let mut size = (*c != 0).then(|| c.unsigned_abs())?;
        let valuation = divide_out(&mut size, p.value());
        Some(Self { unit: Integer::from_sign_and_abs(*c > 0, size), valuation: exponent + valuation as i64 })
    }

    /// The unit's non-zero digits of least size, descending, unless they are too many.
    fn digits(&self, p: &Prime, spelling: Spelling) -> Option<Vec<(Integer, u64)>> {
        // At p = 2 the digit ±1 is chosen so that a 0 follows it.
        let modulus = if *p.value() == 2u32 { &Natural::from(4u32) } else { p.value() };
        let (mut digits, mut spent) = (Vec::new(), 0);
        let mut rest = Some(Self { unit: self.unit.clone(), valuation: 0 });
        while let Some(Self { unit, valuation }) = rest {
            let accounted = self.unit.significant_bits().saturating_sub(unit.significant_bits());
            if digits.len() == MOST_DIGITS || (spelling == Spelling::Shortest && spent > accounted + HOPELESS_BITS) {
                return None;
            }
            let digit = balanced(residue(&unit, modulus), modulus);
            (rest, spent) = (Self::new(&(unit - &digit), valuation, p), spent + cost(&digit));
            digits.push((digit, valuation as u64));
        }
        digits.reverse();
        Some(digits)
    }

    pub fn spelled(&self, p: &Prime, spelling: Spelling) -> Spelled {
        let spelled = self.digits(p, spelling).map(|digits| Spelled { digits, valuation: self.valuation });
        spelled
            .filter(|spelled| spelling == Spelling::Digits || spelled.cost() <= cost(&self.unit) + DIGITS_ALLOWANCE)
            .unwrap_or_else(|| Spelled { digits: vec![(self.unit.clone(), 0)], valuation: self.valuation })
    }
}

impl Spelled {
    pub fn one() -> Self {
        Self { digits: vec![(Integer::ONE, 0)], valuation: 0 }
    }

    /// The effort of reading it, in bits.
    pub fn cost(&self) -> u64 {
        self.digits.iter().map(|(c, _)| cost(c)).sum()
    }

    pub fn is_negative(&self) -> bool {
        self.digits[0].0 < 0
    }

    /// Its terms c·p^e as (c, e), descending.
    pub fn terms(&self) -> impl Iterator<Item = (&Integer, i64)> {
        self.digits.iter().map(|(c, e)| (c, *e as i64 + self.valuation))
    }
}

impl SpelledFraction {
    /// The easiest spelling of a number, unless it is zero.
    pub fn new(number: &Rational, p: &Prime) -> Option<Self> {
        let below = Scaled::new(&number.denominator_ref().into(), 0, p)?;
        let above = Scaled::new(&crate::arith::integer::numerator(number), -below.valuation, p)?;
        let extended = |factor: u32| {
            let spell = |unit: &Integer, valuation| {
                Scaled { unit: unit * Integer::from(factor), valuation }.spelled(p, Spelling::Shortest)
            };
            Self { above: spell(&above.unit, above.valuation), below: spell(&below.unit, 0) }
        };
        let most = if below.unit == 1 { 1 } else { MOST_EXTENSION };
        let factors = (1..=most).filter(|&factor| !Natural::from(factor).divisible_by(p.value()));
        factors.map(extended).min_by_key(|fraction| fraction.above.cost() + fraction.below.cost())
    }
}

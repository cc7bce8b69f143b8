//! Towers of powers, refused from their sizes alone.
//!
//! In 6^6^36^5 the exponent has 47 million digits. It is within the limit on an integer, so the expander would compute
//! it, only to refuse it as an exponent.

use crate::arith::numbers::*;
use crate::error::Result;
use crate::parse::expand::exponent;
use crate::parse::program::{Arithmetic, Program};
use std::vec::Drain;

/// A number of this many bits is past the limit on an exponent, and is twice any sum of words that a text can hold.
const HUGE_BITS: f64 = 128.0;

/// Refuses an expression with an exponent that is certain to be past the limit.
pub fn check(program: &Program) -> Result<()> {
    program.run(&mut Sizes).map(drop)
}

/// What is known of a value without long arithmetic.
#[derive(Clone, Copy)]
enum Size {
    Word(i64),
    /// An integer n with log₂|n| at least this.
    AtLeast(f64),
    Unknown,
}

impl Size {
    fn word(self) -> Option<i64> {
        if let Self::Word(n) = self { Some(n) } else { None }
    }

    /// A lower bound on log₂|n|, if n is known to be an integer other than 0.
    fn bits(self) -> Option<f64> {
        match self {
            Self::Word(0) | Self::Unknown => None,
            Self::Word(n) => Some((n as f64).abs().log2()),
            Self::AtLeast(bits) => Some(bits),
        }
    }

    fn best(word: Option<i64>, bits: Option<f64>) -> Self {
        word.map(Self::Word).or(bits.map(Self::AtLeast)).unwrap_or(Self::Unknown)
    }
}

struct Sizes;

impl Arithmetic for Sizes {
    type Value = Size;

    fn number(&mut self, n: &Natural) -> Size {
        Size::best(n.try_into().ok(), Some(n.significant_bits() as f64 - 1.0))
    }

    fn name(&mut self, _: usize) -> Result<Size> {
        Ok(Size::Unknown)
    }

    fn negate(&mut self, value: Size) -> Result<Size> {
        Ok(Size::best(value.word().and_then(i64::checked_neg), value.bits()))
    }

    fn invert(&mut self, _: Size) -> Result<Size> {
        Ok(Size::Unknown)
    }

    fn power(&mut self, base: Size, power: Size) -> Result<Size> {
        if power.bits().is_some_and(|bits| bits > HUGE_BITS) {
            // The expander's own refusal.
            exponent(Some(u64::MAX.into()))?;
        }
        let Some(e) = power.word().filter(|&e| e >= 0) else { return Ok(Size::Unknown) };
        let word = base.word().zip(u32::try_from(e).ok()).and_then(|(base, e)| base.checked_pow(e));
        Ok(Size::best(word, base.bits().map(|bits| bits * e as f64)))
    }

    fn sum(&mut self, terms: Drain<'_, Size>) -> Result<Size> {
        let terms = terms.as_slice();
        let word = terms.iter().try_fold(0i64, |sum, term| sum.checked_add(term.word()?));
        // Two long terms may cancel. Words take less than half from one.
        let bits = match terms.iter().filter(|term| term.word().is_none()).collect::<Vec<_>>()[..] {
            [only] => only.bits().filter(|&bits| bits > HUGE_BITS).map(|bits| bits - 1.0),
            _ => None,
        };
        Ok(Size::best(word, bits))
    }

    fn product(&mut self, factors: Drain<'_, Size>) -> Result<Size> {
        let factors = factors.as_slice();
        let word = factors.iter().try_fold(1i64, |product, factor| product.checked_mul(factor.word()?));
        Ok(Size::best(word, factors.iter().map(|factor| factor.bits()).sum()))
    }
}

#[cfg(test)]
mod tests {
    use super::super::{compile, integer};

    #[test]
    fn only_an_exponent_that_is_surely_too_long_is_refused_unevaluated() {
        for text in ["3-6^6^36^5", "2^(1 - 3*7^(5*10^7))", "1^1e50"] {
            assert!(compile(text).unwrap_err().to_string().contains("the exponent is past"), "{text}");
        }
        for text in ["2^(3^999 - 3^999 + 1)", "2^(0*3^999 + 1)", "2^(3^999/3^999)", "2^(3^999)^0", "2^(-1)^(10^18)"] {
            assert_eq!(integer(text).unwrap(), 2, "{text}");
        }
    }
}

//! Decimal digits to a number, by halves, in O(M(n) log n).
//!
//! A polynomial has many long coefficients, so the powers that join the halves are kept between them.

use crate::arith::numbers::*;
use malachite_base::num::conversion::traits::FromStringBase;
use std::sync::OnceLock;

/// The digits in a word.
const WORD: usize = 19;
/// Up to this many digits, Horner's rule is fastest.
const SHORT: usize = 32 * WORD;
/// The powers kept. A longer number does not gain from them.
const LEVELS: usize = 10;

/// The value of ASCII digits.
pub fn read(digits: &str) -> Natural {
    /// 5^(SHORT·2^level); the matching power of 2 is a shift.
    static POWERS: [OnceLock<Natural>; LEVELS] = [const { OnceLock::new() }; LEVELS];
    if digits.len() <= SHORT {
        return horner(digits.as_bytes());
    }
    let level = (digits.len() * 2 / 3 / SHORT).max(1).ilog2() as usize;
    let Some(power) = POWERS.get(level) else { return Natural::from_string_base(10, digits).unwrap_or_default() };
    let (high, low) = digits.split_at(digits.len() - (SHORT << level));
    ((read(high) * power.get_or_init(|| Natural::from(5u32).pow(low.len() as u64))) << low.len()) + read(low)
}

fn horner(digits: &[u8]) -> Natural {
    let (first, words) = digits.as_rchunks::<WORD>();
    if words.is_empty() {
        return word(first).into();
    }
    let mut limbs = Vec::with_capacity(words.len() + 1);
    limbs.push(word(first));
    for digits in words {
        let mut carry = word(digits);
        for limb in &mut limbs {
            let total = u128::from(*limb) * 10u128.pow(WORD as u32) + u128::from(carry);
            (*limb, carry) = (total as u64, (total >> 64) as u64);
        }
        limbs.push(carry);
    }
    Natural::from_owned_limbs_asc(limbs)
}

#[inline(always)]
fn word(digits: &[u8]) -> u64 {
    let (first, eights) = digits.as_rchunks::<8>();
    let start = first.iter().fold(0, |value, digit| value * 10 + u64::from(digit - b'0'));
    eights.iter().fold(start, |value, eight| {
        // Neighbours are joined in pairs, then in fours, then all eight.
        let ones = u64::from_le_bytes(*eight) & 0x0f0f_0f0f_0f0f_0f0f;
        let pairs = (ones * 10 + (ones >> 8)) & 0x00ff_00ff_00ff_00ff;
        let fours = (pairs * 100 + (pairs >> 16)) & 0x0000_ffff_0000_ffff;
        value * 100_000_000 + ((fours & 0xffff) * 10_000 + (fours >> 32))
    })
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::arith::random::Random;

    #[test]
    fn digits_read_back_at_every_length() {
        let mut random = Random::new(11);
        for length in (1..60).chain([SHORT, SHORT + 1, 3 * SHORT - 1, 3 * SHORT, 20_000, SHORT << (LEVELS + 1)]) {
            let top = Natural::from(10u32).pow(length as u64);
            for n in [random.natural_below(&top), top - Natural::ONE, Natural::ZERO] {
                let digits = n.to_string();
                assert_eq!(read(&("0".repeat(length - digits.len()) + &digits)), n, "{length} digits");
            }
        }
    }
}

//! Decimal digits to a number: by Horner's rule, by a table in SIMD lanes, and by halves in O(M(n) log n).
//!
//! A polynomial has many long coefficients, so the table and the powers that join the halves are kept between them.

use crate::arith::numbers::*;
use crate::arith::radix::{self, Conversion};
use crate::arith::simd::{Block, FusedLevel, LANES};
use malachite_base::num::conversion::traits::FromStringBase;
use std::cell::RefCell;
use std::sync::OnceLock;

/// The digits in a word.
const WORD: usize = 19;
/// Up to this many digits, Horner's rule is fastest.
const SHORT: usize = 24 * WORD;
/// The powers kept. A longer number does not gain from them.
const LEVELS: usize = 10;
/// The table takes numbers of up to this many digits,
const TABLED: usize = 16 * SHORT;
/// and is made only once a thread has read this many in long numbers, which then repay it.
const DIGITS_BEFORE_TABLE: usize = 30_000;
/// It goes from base 10^LANE_DIGITS to base 2^LANE_BITS.
const LANE_DIGITS: usize = 12;
const LANE_BITS: u32 = 48;

/// The value of ASCII digits.
pub fn read(digits: &str) -> Natural {
    /// 5^(SHORT·2^level); the matching power of 2 is a shift.
    static POWERS: [OnceLock<Natural>; LEVELS] = [const { OnceLock::new() }; LEVELS];
    if digits.len() <= SHORT {
        return horner(digits.as_bytes());
    }
    if let Some(number) = (digits.len() <= TABLED).then(|| by_kept_table(digits.as_bytes())).flatten() {
        return number;
    }
    let level = ((digits.len() - 1) / SHORT).ilog2() as usize;
    let Some(power) = POWERS.get(level) else { return Natural::from_string_base(10, digits).unwrap_or_default() };
    let (high, low) = digits.split_at(digits.len() - (SHORT << level));
    ((read(high) * power.get_or_init(|| Natural::from(5u32).pow(low.len() as u64))) << low.len()) + read(low)
}

fn horner(digits: &[u8]) -> Natural {
    let (first, words) = digits.as_rchunks::<WORD>();
    if words.is_empty() {
        return word(first).into();
    }
    radix::value(words.iter().rev().map(|digits| word(digits)).chain([word(first)]).collect(), 10u64.pow(WORD as u32))
}

fn by_kept_table(digits: &[u8]) -> Option<Natural> {
    thread_local! {
        static KEPT: RefCell<(usize, Option<Table>)> = const { RefCell::new((0, None)) };
    }
    KEPT.with_borrow_mut(|(seen, table)| {
        *seen = seen.saturating_add(digits.len());
        let level = FusedLevel::best().filter(|_| *seen > DIGITS_BEFORE_TABLE)?;
        Some(table.get_or_insert_with(|| Table::new(level)).read(digits))
    })
}

/// The conversion, with room for what enters and leaves it.
struct Table {
    conversion: Conversion,
    pieces: Vec<f64>,
    blocks: Vec<Block>,
}

impl Table {
    fn new(level: FusedLevel) -> Self {
        let conversion = Conversion::new(10u64.pow(LANE_DIGITS as u32), 1 << LANE_BITS, usize::MAX, level);
        Self { conversion, pieces: Vec::new(), blocks: Vec::new() }
    }

    fn read(&mut self, digits: &[u8]) -> Natural {
        let (first, pieces) = digits.as_rchunks::<LANE_DIGITS>();
        self.pieces.clear();
        self.pieces.extend(pieces.iter().rev().map(|piece| word(piece) as i64 as f64));
        self.pieces.push(word(first) as f64);
        self.conversion.convert(&self.pieces, &mut self.blocks);
        let (mut limbs, mut borrow) = (Vec::with_capacity(self.blocks.len() * LANES * 3 / 4), 0);
        for block in &self.blocks {
            let [a, b, c, d, e, f, g, h] = radix::plain_digits(block, 1 << LANE_BITS, &mut borrow);
            limbs.extend([a | b << 48, b >> 16 | c << 32, c >> 32 | d << 16]);
            limbs.extend([e | f << 48, f >> 16 | g << 32, g >> 32 | h << 16]);
        }
        Natural::from_owned_limbs_asc(limbs)
    }
}

#[inline(always)]
fn word(digits: &[u8]) -> u64 {
    let (first, eights) = digits.as_rchunks::<8>();
    let start = match digits.first_chunk() {
        Some(head) if !first.is_empty() => eight(u64::from_le_bytes(*head) << (64 - 8 * first.len())),
        _ => first.iter().fold(0, |value, digit| value * 10 + u64::from(digit - b'0')),
    };
    eights.iter().fold(start, |value, digits| value * 100_000_000 + eight(u64::from_le_bytes(*digits)))
}

/// Eight digits, the first in the lowest byte. Neighbours are joined in pairs, then in fours, then all eight.
#[inline(always)]
fn eight(digits: u64) -> u64 {
    let pairs = (digits & 0x0f0f_0f0f_0f0f_0f0f).wrapping_mul(10 << 8 | 1) >> 8;
    let fours = (pairs & 0x00ff_00ff_00ff_00ff).wrapping_mul(100 << 16 | 1) >> 16;
    (fours & 0x0000_ffff_0000_ffff).wrapping_mul(10_000 << 32 | 1) >> 32
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::arith::random::Random;

    #[test]
    fn digits_read_back_at_every_length() {
        let mut random = Random::new(11);
        let mut tables: Vec<Table> = FusedLevel::available().into_iter().map(Table::new).collect();
        for length in (1..SHORT + 9).chain([3 * SHORT, TABLED, TABLED + 1, 1000, 20_000, SHORT << (LEVELS + 1)]) {
            let top = Natural::from(10u32).pow(length as u64);
            for n in [random.natural_below(&top), top - Natural::ONE, Natural::ZERO] {
                let digits = n.to_string();
                let digits = "0".repeat(length - digits.len()) + &digits;
                assert_eq!(read(&digits), n, "{length} digits");
                for table in tables.iter_mut().filter(|_| length <= TABLED) {
                    assert_eq!(table.read(digits.as_bytes()), n, "{length} digits");
                }
            }
        }
    }
}

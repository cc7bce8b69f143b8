//! The Taylor coefficients at small centres, modulo powers of a small prime, by Horner's rule on digits in base p^k.
//!
//! In that base a reduction only drops digits, so each coefficient is carried to no more precision than it needs.
//! A step adds two rows, one of them times the centre. Digits have room for several steps, and then take one round of carries.

use super::{BASES, Carries, Conversion, PIECE_BITS, pieces, plain_digits};
use crate::arith::numbers::*;
use crate::arith::simd::{Block, FusedLevel, Kernel, LANES, LaneModulus, Lanes};
use crate::work;

/// The steps between two rounds of carries. Their values stay in registers.
const STEPS: usize = 5;
/// Transforms are faster once both the degree and the coefficients wanted at all centres are past this.
const MOST_COEFFICIENTS: usize = 4000;
/// The changes of base are repaid from so many coefficients at a centre, and from one for so many bits of precision.
const LEAST_LENGTH: usize = 16;
const BITS_TO_A_COEFFICIENT: u64 = 100;
/// The table of a change of base grows with the square of the precision.
const MOST_BITS: u64 = 20_000;
/// Every coefficient of f is held to the full precision, even a zero.
const MOST_HELD_BITS: u64 = 1 << 30;
/// Above this many blocks of f times coefficients wanted, the centres are shared among threads.
const PARALLEL_WORK: usize = 100_000;

/// A way to find each coefficient c_j of f(a + y) modulo p^(precision − j·slope).
pub struct Shift {
    p: u64,
    /// The base is p^width.
    width: u64,
    precision: u64,
    slope: u64,
    length: usize,
    centres: Vec<u64>,
    level: FusedLevel,
}

impl Shift {
    /// For the `length` that [`head_length`](super::head_length) gives, if the digits have room for these centres.
    pub fn new(
        p: &Natural,
        centres: &[&Natural],
        length: usize,
        [precision, slope]: [u64; 2],
        level: FusedLevel,
    ) -> Option<Self> {
        let centres: Vec<u64> = centres.iter().map(|&a| u64::try_from(a).ok()).collect::<Option<_>>()?;
        let (p, growth) = (u64::try_from(p).ok()?, centres.iter().max()?.checked_add(1)?.checked_pow(STEPS as u32)?);
        // Digits stay exact as they grow, and a carry is below a quarter of the base.
        let width = (*BASES.end()).min((1 << 53) / growth).checked_ilog(p)?;
        let has_room = BASES.contains(&p.pow(width)) && p.pow(width) / 4 >= growth;
        has_room.then_some(Self { p, width: width.into(), precision, slope, length, centres, level })
    }

    /// Whether it beats the arithmetic of a ring.
    pub fn is_fast(&self, coefficients: usize) -> bool {
        let bits = self.precision.saturating_mul(self.p.significant_bits());
        self.centres != [0]
            && self.length >= LEAST_LENGTH
            && bits <= MOST_BITS.min(self.length as u64 * BITS_TO_A_COEFFICIENT)
            && coefficients as u64 * bits <= MOST_HELD_BITS
            && coefficients.min(self.centres.len() * self.length) <= MOST_COEFFICIENTS
    }

    fn base(&self) -> u64 {
        self.p.pow(self.width as u32)
    }

    /// The c_j at each centre. The coefficients of f ascend, each as its size and whether it is negative.
    pub fn heads<'a>(&self, f: impl ExactSizeIterator<Item = (&'a Natural, bool)>) -> Vec<Vec<Natural>> {
        let (blocks, modulus) =
            (self.precision.div_ceil(self.width * LANES as u64) as usize, Natural::from(self.p).pow(self.precision));
        // A table repays itself only for numbers that are not far longer than the modulus.
        let longest =
            (16 * modulus.significant_bits()).max(MOST_BITS).min(Conversion::MOST_DIGITS as u64 * PIECE_BITS / 2);
        let mut conversion = Conversion::new(1 << PIECE_BITS, self.base(), blocks, self.level);
        let mut digits = vec![Block::default(); f.len().next_multiple_of(STEPS) * blocks];
        let (mut cut, mut converted) = (Vec::new(), Vec::new());
        for ((size, is_negative), digits) in f.zip(digits.chunks_exact_mut(blocks)) {
            let shortened = (self.p == 2).then(|| size.mod_power_of_2(self.precision));
            let shortened = shortened.or_else(|| (size.significant_bits() > longest).then(|| size % &modulus));
            cut.clear();
            cut.extend(pieces(shortened.as_ref().unwrap_or(size).as_limbs_asc()));
            conversion.convert(cut.as_flattened(), &mut converted);
            for (digits, block) in digits.iter_mut().zip(&converted) {
                *digits = if is_negative { Block(block.0.map(|digit| -digit)) } else { *block };
            }
        }
        work::map(digits.len() * self.length > PARALLEL_WORK, &self.centres, |&centre| {
            let columns = self.level.run(Horner { shift: self, centre, digits: &digits, blocks });
            (0..self.length).map(|j| self.coefficient(&columns, j)).collect()
        })
    }

    fn coefficient(&self, columns: &[Vec<Block>], j: usize) -> Natural {
        let (base, precision) = (self.base(), self.precision - j as u64 * self.slope);
        let (mut digits, mut borrow) = (Vec::with_capacity(columns.len() * LANES), 0);
        for block in columns.iter().map_while(|column| column.get(j)) {
            digits.extend(plain_digits(block, base, &mut borrow));
        }
        digits.truncate(precision.div_ceil(self.width) as usize);
        if let Some(top) = digits.get_mut((precision / self.width) as usize) {
            *top %= self.p.pow((precision % self.width) as u32);
        }
        super::value(digits, base)
    }
}

struct Horner<'a> {
    shift: &'a Shift,
    centre: u64,
    /// The blocks of each coefficient of f.
    digits: &'a [Block],
    blocks: usize,
}

impl Kernel for Horner<'_> {
    /// For each block, its digits in all the c_j that need it.
    type Output = Vec<Vec<Block>>;
    #[inline(always)]
    fn run<V: Lanes>(self) -> Vec<Vec<Block>> {
        let Shift { width, precision, slope, length, .. } = *self.shift;
        let (base, centre) = (LaneModulus::<V>::splat(self.shift.base()), V::splat(self.centre as f64));
        let rows = |block: usize| length.min((precision - (block * LANES) as u64 * width).div_ceil(slope) as usize);
        let mut columns: Vec<Vec<Block>> = (0..self.blocks).map(|block| vec![Block::default(); rows(block)]).collect();
        let (mut carried, zero) = (vec![V::splat(0.0); length], V::splat(0.0));
        // At the origin a step only moves the rows up.
        let used = if self.centre == 0 { length.next_multiple_of(STEPS) * self.blocks } else { self.digits.len() };
        for (pass, entering) in self.digits[..used].rchunks_exact(STEPS * self.blocks).enumerate() {
            work::checkpoint();
            let reached = length.min((pass + 1) * STEPS);
            carried[..reached].fill(zero);
            for (block, column) in columns.iter_mut().enumerate() {
                // For each step, the row below as the last step left it. Below the first row is a coefficient of f.
                let mut below = [zero; STEPS];
                for (step, below) in below.iter_mut().enumerate() {
                    *below = V::load(&entering[(STEPS - 1 - step) * self.blocks + block]);
                }
                for (row, waiting) in column.iter_mut().zip(&mut carried[..reached]) {
                    let mut value = V::load(row);
                    for below in &mut below {
                        value = centre.mul_add(value, std::mem::replace(below, value));
                    }
                    let mut carries = Carries { base, waiting: *waiting };
                    (*row, *waiting) = (carries.carry(value).store(), carries.waiting);
                }
            }
        }
        columns
    }
}

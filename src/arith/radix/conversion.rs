//! From digits in one base to digits in another, as the product with a table of the powers of the first.
//!
//! It takes O(n²) steps of a cycle each for every four digits, and the table serves many numbers.

use super::{BASES, Carries, PIECE_BITS};
use crate::arith::simd::lazy_sum::{self, LazySum};
use crate::arith::simd::{Block, FusedLevel, Kernel, LaneModulus, Lanes};

pub struct Conversion {
    from: u64,
    to: u64,
    /// Later blocks of a result are cut off.
    most_blocks: usize,
    /// Each block of the powers so far.
    columns: Vec<Column>,
    powers: usize,
    next_power: Vec<Block>,
    level: FusedLevel,
}

/// One block of each power from the `first` on. It is zero in all the others.
struct Column {
    first: usize,
    blocks: Vec<Block>,
}

impl Conversion {
    /// With more digits than this, the sum of their carries might not be exact.
    pub const MOST_DIGITS: usize = 4096;

    pub fn new(from: u64, to: u64, most_blocks: usize, level: FusedLevel) -> Self {
        assert!(from <= 1 << PIECE_BITS && BASES.contains(&to) && most_blocks > 0);
        let mut one = Block::default();
        one.0[0] = 1.0;
        Self { from, to, most_blocks, columns: Vec::new(), powers: 0, next_power: vec![one], level }
    }

    /// Overwrites `blocks` with the number that has these ascending `digits`. Its last blocks may be zero.
    pub fn convert(&mut self, digits: &[f64], blocks: &mut Vec<Block>) {
        assert!(digits.len() <= Self::MOST_DIGITS);
        self.level.run(Convert { conversion: self, digits, blocks });
    }

    #[inline(always)]
    fn add_power<V: Lanes>(&mut self, base: LaneModulus<V>) {
        let (power, zero) = (self.powers, Block::default());
        self.columns.resize_with(self.next_power.len(), || Column { first: power, blocks: Vec::new() });
        if self.next_power.len() < self.most_blocks {
            self.next_power.push(zero);
        }
        let mut carries = Rounds::new(base);
        for (place, block) in self.next_power.iter_mut().enumerate() {
            if *block != zero {
                let column = &mut self.columns[place];
                column.blocks.resize(power - column.first, zero);
                column.blocks.push(*block);
            }
            let product = LazySum::new(V::splat(0.0)).plus(V::load(block), V::splat(self.from as f64));
            *block = carries.settle(product.div_rem(base));
        }
        if self.next_power.len() > self.columns.len() && self.next_power.last() == Some(&zero) {
            self.next_power.pop();
        }
        self.powers += 1;
    }
}

/// Three rounds of carries, which bring quotients of up to 2^53 down to 2^13.
struct Rounds<V>([Carries<V>; 3]);

impl<V: Lanes> Rounds<V> {
    #[inline(always)]
    fn new(base: LaneModulus<V>) -> Self {
        Self([Carries::new(base), Carries::new(base), Carries::new(base)])
    }

    #[inline(always)]
    fn settle(&mut self, divided: (V, V)) -> Block {
        let [first, second, third] = &mut self.0;
        third.carry(second.carry(first.join(divided))).store()
    }
}

struct Convert<'a> {
    conversion: &'a mut Conversion,
    digits: &'a [f64],
    blocks: &'a mut Vec<Block>,
}

impl Kernel for Convert<'_> {
    type Output = ();
    #[inline(always)]
    fn run<V: Lanes>(self) {
        const RUN: usize = 2 * lazy_sum::MOST_TERMS;
        let (base, zero) = (LaneModulus::<V>::splat(self.conversion.to), V::splat(0.0));
        while self.conversion.powers < self.digits.len() {
            self.conversion.add_power(base);
        }
        let mut carries = Rounds::new(base);
        self.blocks.clear();
        for column in self.conversion.columns.iter().take_while(|column| column.first < self.digits.len()) {
            let (mut quotients, mut rests) = (zero, zero);
            for (digits, powers) in self.digits[column.first..].chunks(RUN).zip(column.blocks.chunks(RUN)) {
                let [even, odd] = lazy_sum::interleaved::<V>(digits, powers);
                let (even, odd) = (even.div_rem(base), odd.div_rem(base));
                let (more, rest) = base.div_rem(rests.add(even.1).add(odd.1));
                (quotients, rests) = (quotients.add(more).add(even.0.add(odd.0)), rest);
            }
            self.blocks.push(carries.settle((quotients, rests)));
        }
        if self.blocks.len() < self.conversion.most_blocks {
            self.blocks.push(carries.settle((zero, zero)));
        }
    }
}

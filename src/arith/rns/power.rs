//! x^e mod f.
//!
//! A bit takes a square, and Barrett's division by f: one product gives the quotient, and a shorter one the remainder.
//! With degree d and k primes, it costs O(dk·(k + log d)).

use super::cyclic::{self, Cyclic};
use super::montgomery::Montgomery;
use crate::arith::lane_primes;
use crate::arith::numbers::*;
use crate::arith::simd::{Block, FusedLevel, Kernel, Lanes};
use crate::work;

/// From this many blocks in a polynomial, a step is shared among threads.
const PARALLEL_BLOCKS: usize = 2000;

/// The d coefficients of x^exponent mod a monic f of degree d > 0, given the quotient of x^(2d − 1) by f.
/// It is `None` for the few moduli that [`Montgomery`] does not take.
pub fn x_power(
    modulus: &Natural,
    f: &[Natural],
    reciprocal: &[Natural],
    exponent: &Natural,
    level: FusedLevel,
) -> Option<Vec<Natural>> {
    let degree = f.len() - 1;
    let (leaf, size) = cyclic::shape(degree);
    // A coefficient of the remainder has up to d terms from the square, and d from the quotient.
    let system = Montgomery::new(modulus, 2 * degree, (2 * size / leaf) as u64, level)?;
    let blocks = system.blocks();
    let heavy = degree * blocks >= PARALLEL_BLOCKS;

    let mut divisor = vec![Natural::ZERO; size];
    (0..).zip(f).for_each(|(i, c)| divisor[i % size] += modulus - c);
    let (reciprocal, divisor) = (system.encode(reciprocal), system.encode(&divisor));
    let tables: Vec<Tables> = work::map(heavy, 0..blocks, |block| {
        level.run(Prepare { column: Column { block, blocks }, leaf, size, reciprocal: &reciprocal, divisor: &divisor })
    });

    let steps = exponent.significant_bits().saturating_sub(degree.ilog2().into());
    let mut start = vec![Natural::ZERO; degree];
    start[usize::try_from(&(exponent >> steps)).ok()?] = Natural::ONE;
    let mut numbers = system.encode(&start);
    let [mut squares, mut products] = [0; 2].map(|_| vec![Block::default(); blocks * 2 * size]);
    for bit in (0..steps).rev() {
        work::checkpoint();
        if heavy {
            work::report(|| format!("finding roots mod p in degree {degree}: step {} of {steps}", steps - bit));
        }
        let multiply = |step: Step, numbers: &[Block], rows: &mut [Block]| {
            work::map(heavy, rows.chunks_exact_mut(2 * size).zip(&tables), |(row, tables)| {
                level.run(Product { tables, step, numbers, row });
            });
        };
        multiply(Step::Square { times_x: exponent.get_bit(bit) }, &numbers, &mut squares);
        system.reduce(&squares, degree, &mut numbers, heavy);
        multiply(Step::Quotient, &numbers, &mut products);
        system.reduce(&products, degree - 1, &mut numbers, heavy);
        multiply(Step::Remainder { squares: &squares }, &numbers, &mut products);
        system.reduce(&products, 0, &mut numbers, heavy);
    }
    Some(system.decode(&numbers))
}

/// One of the blocks of each number.
#[derive(Clone, Copy)]
struct Column {
    block: usize,
    blocks: usize,
}

impl Column {
    /// Copies it into a row, with zeros after it.
    #[inline(always)]
    fn gather(self, numbers: &[Block], row: &mut [Block]) {
        let (used, rest) = row.split_at_mut(numbers.len() / self.blocks);
        for (place, number) in used.iter_mut().zip(numbers.chunks_exact(self.blocks)) {
            *place = number[self.block];
        }
        rest.fill(Block::default());
    }
}

/// For one block of primes, the transforms of the reciprocal and of −f.
struct Tables {
    column: Column,
    cyclic: Cyclic,
    reciprocal: Vec<Block>,
    divisor: Vec<Block>,
}

struct Prepare<'a> {
    column: Column,
    leaf: usize,
    size: usize,
    reciprocal: &'a [Block],
    divisor: &'a [Block],
}

impl Kernel for Prepare<'_> {
    type Output = Tables;
    #[inline(always)]
    fn run<V: Lanes>(self) -> Tables {
        let cyclic = Cyclic::new::<V>(lane_primes::primes(self.column.block), self.leaf, 2 * self.size);
        let m = cyclic.primes.modulus::<V>();
        let mut rows = [vec![Block::default(); 2 * self.size], vec![Block::default(); self.size]];
        // The shorter transform has half the leaves, so its table is doubled to give the same excess.
        for (row, (numbers, factor)) in rows.iter_mut().zip([(self.reciprocal, 1.0), (self.divisor, 2.0)]) {
            self.column.gather(numbers, row);
            cyclic.forward(m, row);
            for value in row {
                *value = m.reduce(V::load(value).mul(V::splat(factor))).store();
            }
        }
        let [reciprocal, divisor] = rows;
        Tables { column: self.column, cyclic, reciprocal, divisor }
    }
}

#[derive(Clone, Copy)]
enum Step<'a> {
    Square {
        times_x: bool,
    },
    /// From the upper half of the square.
    Quotient,
    /// The square less the quotient times f. Its degree is known, so both may wrap around.
    Remainder {
        squares: &'a [Block],
    },
}

/// One step, modulo one block of primes.
struct Product<'a> {
    tables: &'a Tables,
    step: Step<'a>,
    numbers: &'a [Block],
    row: &'a mut [Block],
}

impl Kernel for Product<'_> {
    type Output = ();
    #[inline(always)]
    fn run<V: Lanes>(self) {
        let Tables { column, cyclic, reciprocal, divisor } = self.tables;
        let (m, size) = (cyclic.primes.modulus::<V>(), divisor.len());
        let (row, other) = match self.step {
            Step::Square { .. } => (self.row, None),
            Step::Quotient => (self.row, Some(&reciprocal[..])),
            Step::Remainder { .. } => (&mut self.row[..size], Some(&divisor[..])),
        };
        column.gather(self.numbers, row);
        cyclic.forward(m, row);
        cyclic.multiply(m, row, other);
        cyclic.backward(m, row);
        match self.step {
            Step::Square { times_x: true } => row.rotate_right(1),
            Step::Remainder { squares } => {
                let (low, high) = squares[column.block * 2 * size..][..2 * size].split_at(size);
                for ((value, low), high) in row.iter_mut().zip(low).zip(high) {
                    *value = V::load(value).add(V::load(low)).add(V::load(high)).store();
                }
            }
            _ => {}
        }
    }
}

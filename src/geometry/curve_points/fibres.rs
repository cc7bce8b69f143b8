//! The zeros of a polynomial in the torus of F_p², one vertical line at a time.
//!
//! A fibre g of degree n has deg gcd(g, y^p − y) roots, which takes O(n² log p). Fibres of moderate degree go eight
//! at a time through SIMD lanes.

use super::singular::root_count;
use crate::algebra::sparse::Sparse;
use crate::arith::numbers::*;
use crate::arith::poly;
use crate::arith::ring::{Residues, Ring, Word};
use crate::arith::root_lanes::{self, MOST_DEGREE, PRIME_BOUND};
use crate::arith::simd::{Block, LANES, Level};
use crate::work;
use std::ops::Range;

/// Fibres between two checkpoints.
const RUN: u64 = 1024;
/// Runs that are shared among the threads at once.
const WAVE: u64 = 256;

/// About the nanoseconds that [`count`] takes.
pub fn cost(f: &Sparse, p: f64) -> f64 {
    let n = f64::from(f.degree_in(1));
    // Measured, for one squaring modulo a fibre.
    let squaring = if n <= MOST_DEGREE as f64 { 2.0 + n * n / 5.0 } else { 20.0 * n * n.log2() };
    p * (2.0 * f.terms().len() as f64 + squaring * (p.log2() + 4.0))
}

/// For a polynomial in the variables 0 and 1.
pub fn count(f: &Sparse, p: u64) -> Natural {
    let field = Word::new(p);
    let mut rows = vec![Vec::new(); f.degree_in(1) as usize + 1];
    f.terms().iter().rev().for_each(|(m, c)| rows[m[1] as usize].push((m[0], field.reduce_signed(c))));
    let (fibres, mut total) = (Fibres { field, rows }, Natural::ZERO);
    for wave in (1..p).step_by((RUN * WAVE) as usize) {
        let runs = (wave..p.min(wave + RUN * WAVE)).step_by(RUN as usize);
        total += work::map(p > RUN, runs, |x| fibres.count(x..p.min(x + RUN)))
            .into_iter()
            .map(Natural::from)
            .sum::<Natural>();
    }
    total
}

struct Fibres {
    field: Word,
    /// For each power of y, the exponents of x, descending, and their coefficients.
    rows: Vec<Vec<(u32, u64)>>,
}

impl Fibres {
    /// The values of one row at eight abscissas, by Horner's rule across its gaps.
    fn values(&self, row: &[(u32, u64)], abscissas: &[u64; LANES]) -> [u64; LANES] {
        let (field, mut values) = (&self.field, [0; LANES]);
        for (k, (exponent, c)) in row.iter().enumerate() {
            let gap = exponent - row.get(k + 1).map_or(0, |(next, _)| *next);
            for (value, x) in values.iter_mut().zip(abscissas) {
                let sum = field.add(value, c);
                *value = if gap == 0 { sum } else { field.mul(&sum, &field.power(*x, gap)) };
            }
        }
        values
    }

    fn count(&self, range: Range<u64>) -> u64 {
        let (field, p, length) = (&self.field, self.field.size(), self.rows.len());
        let mut coefficients = Vec::new();
        for first in range.clone().step_by(LANES) {
            let abscissas = std::array::from_fn(|lane| field.small(first + lane as u64));
            coefficients.extend(self.rows.iter().map(|row| self.values(row, &abscissas)));
        }
        let in_lanes = (3..PRIME_BOUND).contains(&p) && (2..=MOST_DEGREE).contains(&(length - 1));
        let known = in_lanes.then(|| {
            let blocks: Vec<Block> = coefficients.iter().map(|values| Block(values.map(|c| field.lane(c)))).collect();
            root_lanes::count_roots_of_each(&blocks, length - 1, p, Level::best())
        });
        let fibre = |i: usize| {
            let (group, lane) = (&coefficients[i / LANES * length..][..length], i % LANES);
            let roots = known.as_ref().and_then(|known| known[i]).unwrap_or_else(|| {
                work::checkpoint();
                let g = poly::trimmed(field, group.iter().map(|values| values[lane]).collect());
                if g.is_empty() { p } else { root_count(field, &g) }
            });
            roots - u64::from(group[0][lane] == 0)
        };
        (0..range.count()).map(fibre).sum()
    }
}

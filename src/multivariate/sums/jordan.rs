//! A polynomial of degree 2 as a diagonal sum, by a Jordan splitting over Z_p.
//!
//! Write f = x·B·x/2 + L·x + c. An entry of B of least valuation m is a pivot. If p^m divides L, completing
//! the square splits off the pivot's variable. At p = 2 a pivot off the diagonal takes two variables, and
//! splits off 2^m·xy or 2^m·(x² + xy + y²). If p^m does not divide L, the gradient has the same valuation
//! everywhere, so by Hensel's lemma the values of f are spread evenly over a ball, like those of a linear form.
//!
//! The elimination is Bareiss's, exact over Z, in n³/6 steps. For a symbolic p the pivots together form one
//! block, so only 2 and the block's determinant are excluded, and not the pivots on the way.

use super::diagonal::{Shape, Summand};
use crate::algebra::sparse::Sparse;
use crate::arith::integer::{content, residue};
use crate::arith::numbers::*;
use crate::multivariate::base::Base;
use crate::work;

/// Summands and a constant whose sum takes each value as often as f does, on Z_p^n or on (pZ_p)^n.
pub fn split(f: &Sparse, local: bool, base: &Base) -> (Vec<Summand>, Rational) {
    let mut gram = Gram::new(f, local, base);
    let mut summands = Vec::new();
    let mut least = 0;
    while let Some((valuation, i, j)) = gram.pivot(least) {
        if gram.linear_valuation().is_some_and(|linear| linear < valuation) {
            break;
        }
        least = valuation;
        let before = gram.minor.clone();
        let summand = match (gram.is_at_two(), i == j) {
            (true, false) => {
                gram.eliminate_plane(i, j);
                // The block's determinant over 4^m is 4ac − b², and a unit's square is 1 mod 8.
                let splits = gram.square_class(&before * &gram.minor) == 7;
                Summand { shape: if splits { Shape::Product } else { Shape::Norm }, unit: Integer::ONE, valuation }
            }
            (is_at_two, _) => {
                gram.eliminate(i, j);
                let unit = gram.square_class(&before * &gram.minor * Integer::from(2));
                Summand { shape: Shape::Power(2), unit, valuation: valuation - u64::from(is_at_two) }
            }
        };
        summands.push(summand);
    }
    if base.prime().is_none()
        && let Some((last, others)) = summands.split_last_mut()
    {
        // At an odd prime a unimodular form is x_1² + … + d·x_r², where d is its determinant.
        others.iter_mut().for_each(|square| square.unit = Integer::ONE);
        last.unit = &gram.minor << ((others.len() + 1) % 2);
        base.exclude(&(gram.minor.unsigned_abs_ref() << 1u32));
    }
    summands.extend(gram.linear_summand());
    (summands, Rational::from_integers(gram.rows[0][0].clone(), &gram.minor << 1u32))
}

/// The Gram matrix of what is left of 2f, made homogeneous by a variable number 0.
struct Gram<'a> {
    base: &'a Base,
    /// The lower triangle, times `minor`.
    rows: Vec<Vec<Integer>>,
    /// The determinant of the part that has been split off.
    minor: Integer,
    /// The power of p that scales each variable: 1 on (pZ_p)^n.
    scale: u64,
}

impl<'a> Gram<'a> {
    fn new(f: &Sparse, local: bool, base: &'a Base) -> Self {
        let variables = f.variables();
        let mut rows: Vec<Vec<Integer>> = (0..=variables.len()).map(|i| vec![Integer::ZERO; i + 1]).collect();
        for (m, c) in f.terms() {
            let place = |variable: usize| variables.partition_point(|&i| i <= variable);
            let mut places = m.variables().flat_map(|i| std::iter::repeat_n(place(i), m[i] as usize));
            let (j, i) = (places.next().unwrap_or(0), places.next().unwrap_or(0));
            rows[i.max(j)][i.min(j)] = c << u32::from(i == j);
        }
        Self { base, rows, minor: Integer::ONE, scale: local.into() }
    }

    fn is_at_two(&self) -> bool {
        self.base.prime().is_some_and(|p| *p.value() == 2u32)
    }

    fn entry(&self, i: usize, j: usize) -> &Integer {
        &self.rows[i.max(j)][i.min(j)]
    }

    /// The valuation of a true entry, on the scaled variables. It excludes no prime.
    fn valuation(&self, i: usize, j: usize) -> Option<u64> {
        let of = |n: &Integer| match self.base.prime() {
            Some(p) => p.valuation(n.unsigned_abs_ref()),
            None => (*n != 0).then_some(0),
        };
        Some(of(self.entry(i, j))? + self.scale * (u64::from(i > 0) + u64::from(j > 0)) - of(&self.minor)?)
    }

    fn linear_valuation(&self) -> Option<u64> {
        (1..self.rows.len()).filter_map(|i| self.valuation(i, 0)).min()
    }

    /// The least valuation in B and its place, on the diagonal if possible. No valuation is below `least`.
    fn pivot(&self, least: u64) -> Option<(u64, usize, usize)> {
        let variables = (1..self.rows.len()).rev();
        let places = variables.clone().map(|i| (i, i)).chain(variables.flat_map(|i| (1..i).map(move |j| (i, j))));
        let mut best: Option<(u64, usize, usize)> = None;
        for (i, j) in places {
            match self.valuation(i, j) {
                Some(v) if v == least => return Some((v, i, j)),
                Some(v) if best.is_none_or(|(known, ..)| v < known) => best = Some((v, i, j)),
                _ => {}
            }
        }
        best
    }

    /// n without its power of p, as a short number in the same class modulo the squares of units.
    fn square_class(&self, n: Integer) -> Integer {
        let Some(p) = self.base.prime() else { return n };
        let power = p.power(p.valuation(n.unsigned_abs_ref()).unwrap_or(0));
        residue(&n.div_exact(Integer::from(power)), &p.power(if self.is_at_two() { 3 } else { 1 })).into()
    }

    /// Splits off the vector e_i, or e_i + e_j if j is another variable, and removes variable i.
    fn eliminate(&mut self, i: usize, j: usize) {
        let mut column: Vec<Integer> = (0..self.rows.len()).map(|k| self.entry(i, k).clone()).collect();
        if i != j {
            column.iter_mut().enumerate().for_each(|(k, c)| *c += self.entry(j, k));
            column[i] = &column[i] + &column[j];
        }
        let pivot = column.remove(i);
        self.rows.remove(i);
        self.rows[i..].iter_mut().for_each(|row| drop(row.remove(i)));
        for (row, a) in self.rows.iter_mut().zip(&column) {
            work::checkpoint();
            for (entry, b) in row.iter_mut().zip(&column) {
                *entry *= &pivot;
                entry.sub_mul_assign(a, b);
                entry.div_exact_assign(&self.minor);
            }
        }
        self.minor = pivot;
    }

    /// Splits off the plane of two variables j < i, by two steps over Q whose result is integral.
    fn eliminate_plane(&mut self, i: usize, j: usize) {
        if *self.entry(i, i) == 0 && *self.entry(j, j) != 0 {
            self.eliminate(j, j);
            self.eliminate(i - 1, i - 1);
        } else {
            self.eliminate(i, if *self.entry(i, i) == 0 { j } else { i });
            self.eliminate(j, j);
        }
    }

    /// The linear summand that stands for what is left, where L has a lower valuation than B.
    fn linear_summand(&self) -> Option<Summand> {
        let (valuation, variables) = (self.linear_valuation()?, 1..self.rows.len());
        self.base.exclude(&content(variables.clone().map(|i| self.entry(i, 0))));
        // As x² ≡ x mod 2, the squares may cancel the linear terms to one more digit.
        let cancels = |i| (self.valuation(i, 0) == Some(valuation)) == (self.valuation(i, i) == Some(valuation + 1));
        let extra = self.is_at_two() && variables.into_iter().all(cancels);
        Some(Summand { shape: Shape::Power(1), unit: Integer::ONE, valuation: valuation + u64::from(extra) })
    }
}

//! The gcd over a prime field: Euclid in O(n²), and the half-gcd in O(M(n) log n).
//!
//! Remainders are kept only up to a scalar, which spares an inversion at almost every step.

use super::mul::Cyclic;
use super::{Poly, add, div_rem, monic, mul, sub, trimmed};
use crate::arith::ntt::{Products, Spectrum};
use crate::arith::ring::{Residues, Ring};
use crate::work;

/// From this degree, the products of one step are shared among threads.
const PARALLEL_DEGREE: usize = 500;

type Pair<R> = [Poly<R>; 2];
/// Two columns. The matrix takes a pair of remainders to a later pair.
type Matrix<R> = [Pair<R>; 2];

/// The monic gcd; empty if both are zero.
pub fn gcd<R: Residues>(field: &R, a: &[R::Elem], b: &[R::Elem]) -> Poly<R> {
    gcd_with_cutoff(field, a, b, R::SCHOOLBOOK.next_power_of_two())
}

/// Runs of fewer than `cutoff` steps are taken one step at a time.
pub(super) fn gcd_with_cutoff<R: Residues>(field: &R, a: &[R::Elem], b: &[R::Elem], cutoff: usize) -> Poly<R> {
    let mut pair: Pair<R> = if a.len() >= b.len() { [a.to_vec(), b.to_vec()] } else { [b.to_vec(), a.to_vec()] };
    while pair[1].len() > 1 {
        work::checkpoint();
        step(field, &mut pair, &mut []);
        if pair[1].len() > cutoff.saturating_mul(4) {
            let matrix =
                half_gcd(field, &pair[0], &pair[1], (pair[0].len() * 2 / 3).next_power_of_two() / 2 - 1, cutoff);
            pair = advance(field, &matrix, &pair[0], &pair[1]);
        }
    }
    if pair[1].is_empty() { monic(field, &pair[0]) } else { vec![field.one()] }
}

/// One step of Euclid on `pair`, and the same row operation on each of the `columns`.
fn step<R: Residues>(field: &R, pair: &mut Pair<R>, columns: &mut [Pair<R>]) {
    if let ([.., a0, a1], [.., b0, b1]) = (&pair[0][..], &pair[1][..])
        && pair[0].len() == pair[1].len() + 1
    {
        // The usual case: b1²·a + (constant + linear·x)·b loses its top two coefficients.
        let (scale, linear) = (field.mul(b1, b1), field.neg(&field.mul(a1, b1)));
        let constant = field.sub(&field.mul(a1, b0), &field.mul(a0, b1));
        for [a, b] in columns.iter_mut().chain([pair]) {
            combine(field, a, b, [&scale, &constant, &linear]);
            std::mem::swap(a, b);
        }
        return;
    }
    let (quotient, rest) = div_rem(field, &pair[0], &pair[1]);
    *pair = [std::mem::take(&mut pair[1]), rest];
    for [a, b] in columns {
        *a = sub(field, a, &mul(field, &quotient, b));
        std::mem::swap(a, b);
    }
}

/// a ← scale·a + (constant + linear·x)·b.
fn combine<R: Ring>(ring: &R, a: &mut Poly<R>, b: &[R::Elem], [scale, constant, linear]: [&R::Elem; 3]) {
    let zero = ring.zero();
    a.resize(a.len().max(b.len() + 1), zero.clone());
    a[0] = ring.dot([(&a[0], scale), (b.first().unwrap_or(&zero), constant)]);
    if let [_, later @ ..] = b {
        ring.combine(&mut a[1..b.len()], later, &b[..later.len()], [scale, constant, linear]);
    }
    for (i, a) in a.iter_mut().enumerate().skip(b.len().max(1)) {
        *a = ring.dot([(&*a, scale), (b.get(i - 1).unwrap_or(&zero), linear)]);
    }
    *a = trimmed(ring, std::mem::take(a));
}

/// The steps of Euclid on a and b, with deg a > deg b, whose quotients total at most `drop` in degree.
fn half_gcd<R: Residues>(field: &R, a: &[R::Elem], b: &[R::Elem], drop: usize, cutoff: usize) -> Matrix<R> {
    let mut matrix = [[vec![field.one()], Vec::new()], [Vec::new(), vec![field.one()]]];
    // Those quotients depend only on the top 2·drop + 1 coefficients.
    let ignored = a.len().saturating_sub(2 * drop + 1);
    let (a, b) = (&a[ignored..], &b[ignored.min(b.len())..]);
    let has_step = |b: &[R::Elem]| !b.is_empty() && a.len() - b.len() <= drop;
    if !has_step(b) {
        return matrix;
    }
    if drop < cutoff {
        let mut pair = [a.to_vec(), b.to_vec()];
        while has_step(&pair[1]) {
            step(field, &mut pair, &mut matrix);
        }
        return matrix;
    }
    work::checkpoint();
    // A first half of 2^k − 1 lets every product fill its transform.
    matrix = half_gcd(field, a, b, (drop + 1).next_power_of_two() / 2 - 1, cutoff);
    let mut pair = advance(field, &matrix, a, b);
    if !has_step(&pair[1]) {
        return matrix;
    }
    step(field, &mut pair, &mut matrix);
    let second = half_gcd(field, &pair[0], &pair[1], drop - (a.len() - pair[0].len()), cutoff);
    let length = second[1][1].len() + matrix[1][1].len() - 1;
    let [left, right] = &matrix;
    apply(field, &second, [[&left[0], &left[1]], [&right[0], &right[1]]], length)
}

/// The pair of remainders that `matrix` leads to. Their degree is known, so products may wrap.
fn advance<R: Ring>(ring: &R, matrix: &Matrix<R>, a: &[R::Elem], b: &[R::Elem]) -> Pair<R> {
    let [pair] = apply(ring, matrix, [[a, b]], a.len() + 1 - matrix[1][1].len());
    pair
}

/// The matrix times each column, where no result has more than `length` coefficients.
fn apply<R: Ring, const N: usize>(
    ring: &R,
    matrix: &Matrix<R>,
    columns: [[&[R::Elem]; 2]; N],
    length: usize,
) -> [Pair<R>; N] {
    let Some(cyclic) = Cyclic::new(ring, length).filter(|_| matrix[1][1].len() > 4) else {
        return columns
            .map(|[a, b]| [0, 1].map(|row| add(ring, &mul(ring, &matrix[0][row], a), &mul(ring, &matrix[1][row], b))));
    };
    let heavy = length >= PARALLEL_DEGREE;
    let inputs = matrix.iter().flatten().map(|f| &f[..]).chain(columns.into_iter().flatten());
    let spectra: Vec<Spectrum> = work::map(heavy, inputs, |f| cyclic.forward(f));
    let mut entries = work::map(heavy, 0..2 * N, |i| {
        let (row, column) = (i % 2, &spectra[4 + i / 2 * 2..]);
        trimmed(
            ring,
            cyclic.backward(Products::Sum([&spectra[row], &column[0], &spectra[2 + row], &column[1]]), 0..length),
        )
    });
    std::array::from_fn(|column| [0, 1].map(|row| std::mem::take(&mut entries[2 * column + row])))
}

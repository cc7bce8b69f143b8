//! Linear systems, by the Smith form.
//!
//! Over Z_p the ideal is (p^e_1·u_1, …, p^e_r·u_r, p^end) in suitable coordinates, so its zeros mod p^t have the
//! measure Π min(1, p^(e_i − t)) up to t = end, and then none. The elimination is Bareiss's, exact over Z.

use super::base::Base;
use super::integral::Integral;
use super::state::{UNIT, over_p};
use crate::algebra::sparse::Sparse;
use crate::arith::integer::{content, residue};
use crate::arith::numbers::*;
use crate::error::Result;
use crate::series::Terms;
use crate::work;
use malachite_base::num::arithmetic::traits::ExtendedGcd;

/// The coefficients of each equation, with the constant last; `None` if one is not linear.
fn matrix(equations: &[Sparse], variables: usize) -> Option<Vec<Vec<Integer>>> {
    let row = |g: &Sparse| {
        let mut row = vec![Integer::ZERO; variables + 1];
        g.terms().iter().for_each(|(m, c)| row[m.variables().next().unwrap_or(variables)] = c.clone());
        row
    };
    equations.iter().all(|g| g.total_degree() <= 1).then(|| equations.iter().map(row).collect())
}

/// The method for a linear ideal with no other factor. Its generators need not be tidy.
pub fn integral(integral: &Integral, base: &Base) -> Result<Option<Terms>> {
    let applies = integral.factors.is_empty() && !integral.ideal.is_absent() && integral.is_global_or_local();
    let Some(rows) = applies.then(|| matrix(&integral.ideal.generators, integral.variables)).flatten() else {
        return Ok(None);
    };
    let (exponents, end) = smith_form(rows, integral.is_local(), base);
    let weight = integral.ideal.weight;
    // Σ W^(t−1)·(the measure at t), which is geometric from one exponent to the next.
    let (mut sum, mut mass, mut level) = (Terms::zero(), UNIT, 0);
    for rank in 0..=exponents.len() {
        let ratio = weight.times(over_p(rank), 1);
        let next = exponents.get(rank).copied().or(end);
        let first = Terms::monomial(mass.times(over_p(rank), 1));
        let beyond = next.map_or_else(Terms::zero, |next| Terms::monomial(UNIT.times(ratio, next - level)));
        sum.add_assign(&first.mul(&Terms::one().sub(&beyond)).over([ratio]));
        if let Some(next) = next {
            (mass, level) = (mass.times(ratio, next - level), next);
        }
    }
    let whole = Terms::one().sub(&sum.mul(&Terms::one().sub(&Terms::monomial(weight))));
    Ok(Some(whole.scaled(over_p(integral.small.len()))))
}

/// The exponents e_i that are at most `end`, ascending, and `end`, if the system has no solution over Z_p.
fn smith_form(mut rows: Vec<Vec<Integer>>, is_local: bool, base: &Base) -> (Vec<u64>, Option<u64>) {
    let valuation = |c: &Integer| base.prime().map_or((*c != 0).then_some(0), |p| p.valuation(c.unsigned_abs_ref()));
    let (mut exponents, mut minor, mut minors, mut least) = (Vec::new(), Integer::ONE, Natural::ONE, 0);
    loop {
        let offset = valuation(&minor).unwrap_or(0);
        let constants = content(rows.iter().filter_map(|row| row.last()));
        let end = valuation(&(&constants).into()).map(|v| v - offset);
        let entries = || {
            rows.iter()
                .enumerate()
                .flat_map(|(i, row)| row[..row.len() - 1].iter().enumerate().map(move |(j, c)| (i, j, c)))
        };
        let valued = || entries().filter_map(|(i, j, c)| Some((valuation(c)? - offset, i, j)));
        let pivot = valued().find(|(v, ..)| *v == least).or_else(|| valued().min());
        let Some((v, i, j)) = pivot.filter(|(v, ..)| end.is_none_or(|end| v + u64::from(is_local) <= end)) else {
            // The rank stays as it is at a prime that does not divide all of these minors.
            base.exclude(if end.is_some() { &constants } else { &minors });
            return (exponents, end);
        };
        if base.prime().is_none() {
            minors = content(entries().map(|(.., c)| c));
        }
        least = v;
        exponents.push(v + u64::from(is_local));
        let mut pivot_row = rows.swap_remove(i);
        let pivot = pivot_row.remove(j);
        for row in &mut rows {
            work::checkpoint();
            let multiplier = row.remove(j);
            for (entry, above) in row.iter_mut().zip(&pivot_row) {
                *entry *= &pivot;
                entry.sub_mul_assign(&multiplier, above);
                entry.div_exact_assign(&minor);
            }
        }
        minor = pivot;
    }
}

/// The solutions of a linear system modulo any N > 0, which is not factored. It is `None` if the system is not linear.
///
/// Each equation in turn is brought to the form d·x + c by unimodular changes of the variables. Its solutions are
/// x = x_0 + (N/g)·y with g = gcd(d, N), and each is reached by N/g values of y.
pub fn count_modulo(equations: &[Sparse], variables: usize, modulus: &Natural) -> Option<Natural> {
    let signed = Integer::from(modulus);
    let reduce = |c: Integer| Integer::from(residue(&c, modulus));
    let mut rows = matrix(equations, variables)?;
    let mut repetition = Natural::ONE;
    while let Some(row) = rows.pop() {
        work::checkpoint();
        let mut leading = reduce(row[0].clone());
        for j in (1..variables).filter(|&j| !(&row[j]).divisible_by(&signed)) {
            let (gcd, u, v) = (&leading).extended_gcd(&row[j]);
            let gcd = Integer::from(gcd);
            let (a, b) = ((&leading).div_exact(&gcd), (&row[j]).div_exact(&gcd));
            for other in &mut rows {
                (other[0], other[j]) =
                    (reduce(&u * &other[0] + &v * &other[j]), reduce(&a * &other[j] - &b * &other[0]));
            }
            leading = gcd;
        }
        let (gcd, inverse, _) = leading.extended_gcd(&signed);
        if !row[variables].unsigned_abs_ref().divisible_by(&gcd) {
            return Some(Natural::ZERO);
        }
        let (root, step) = (-inverse * (&row[variables]).div_exact(Integer::from(&gcd)), modulus / gcd);
        for other in &mut rows {
            other[variables] = reduce(&other[variables] + &other[0] * &root);
            other[0] = reduce(&other[0] * Integer::from(&step));
        }
        repetition *= step;
    }
    Some(modulus.pow(variables as u64) / repetition)
}

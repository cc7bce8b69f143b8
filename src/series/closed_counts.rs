//! A closed formula for N_t, by the class of t modulo a period.
//!
//! Let L be the least common multiple of the degrees of P's binomials. Once t exceeds the degree of P as a rational
//! function, N_(Lk + r) is a sum of terms c·k^j·p^(ek): a line of poles Re s = −a/b of order m gives e = L(n − a/b)
//! and every j < m. For each r, as many counts as there are terms determine the c.

use super::spelled::SpelledFraction;
use super::{Binomial, Quotient};
use crate::arith::numbers::*;
use crate::arith::prime::Prime;
use malachite_base::num::arithmetic::traits::CheckedLcm;

/// Past these sizes no formula is short enough to read.
const LONGEST_PERIOD: u64 = 360;
const MOST_TERMS: u64 = 6;
const MOST_CASES: usize = 12;
/// The bits of all the counts that are worked out to find it.
const MOST_BITS: f64 = 1e8;
/// So many classes in a row, or more, are written as one with a letter for r.
const SHORTEST_RUN: usize = 3;

/// coefficient·k^degree·p^(growth·k + step·r).
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct CountTerm {
    pub coefficient: SpelledFraction,
    pub degree: u64,
    pub growth: u64,
    pub step: i64,
}

/// N_t for t = period·k + r, with r from `first` to `last`.
#[derive(Clone, Debug)]
pub struct Case {
    pub first: u64,
    pub last: u64,
    /// The largest first.
    pub terms: Vec<CountTerm>,
}

#[derive(Clone, Debug)]
pub struct ClosedCounts {
    pub period: u64,
    /// The least t from which on it holds.
    pub from: u64,
    pub cases: Vec<Case>,
}

impl ClosedCounts {
    /// The formula that belongs to P(T/p^n), if it is short.
    pub fn new(poincare: &Quotient, variables: u64, p: &Prime) -> Option<Self> {
        let short_lcm =
            |period: u64, b: &Binomial| period.checked_lcm(b.degree).filter(|l| (1..=LONGEST_PERIOD).contains(l));
        let period = poincare.denominator.keys().try_fold(1, short_lcm)?;
        let below: u64 = poincare.denominator.iter().map(|(binomial, exponent)| binomial.degree * exponent).sum();
        let from = (poincare.numerator.degree() + 1).saturating_sub(below);
        let shapes = shapes(poincare, period, variables, p)?;

        let start = from.div_ceil(period);
        let counts = counts(poincare, variables, period * (start + shapes.len() as u64), p)?;
        let samples = start..start + shapes.len() as u64;
        let equation = |k: u64| {
            let shape =
                |&(growth, degree): &(u64, u64)| Integer::from(p.power(growth * k) * Natural::from(k).pow(degree));
            let values = (0..period).map(|r| counts[(period * k + r) as usize].clone());
            shapes.iter().map(shape).chain(values).map(Rational::from).collect()
        };
        let solutions = solve(samples.map(equation).collect())?;
        let class = |r: u64| {
            let term = |(&(growth, degree), solution): (&(u64, u64), &Vec<Rational>)| {
                Some(CountTerm {
                    coefficient: SpelledFraction::new(&solution[r as usize], p)?,
                    degree,
                    growth,
                    step: 0,
                })
            };
            shapes.iter().zip(&solutions).filter_map(term).collect()
        };
        let cases = runs(&(0..period).map(class).collect::<Vec<_>>());
        (cases.len() <= MOST_CASES).then_some(Self { period, from, cases })
    }
}

/// Each k^j·p^(ek) that can occur, as (e, j), the largest first.
fn shapes(poincare: &Quotient, period: u64, variables: u64, p: &Prime) -> Option<Vec<(u64, u64)>> {
    let poles = poincare.poles(Some(p));
    if poles.iter().map(|pole| pole.order).sum::<u64>() > MOST_TERMS {
        return None;
    }
    let mut shapes = Vec::new();
    for pole in poles {
        let growth = u64::try_from(&((pole.real_part + Rational::from(variables)) * Rational::from(period))).ok()?;
        shapes.extend((0..pole.order).rev().map(|degree| (growth, degree)));
    }
    Some(shapes)
}

/// The first coefficients of P(x), unless they are too long.
fn counts(poincare: &Quotient, variables: u64, length: u64, p: &Prime) -> Option<Vec<Integer>> {
    if (length as f64).powi(2) * variables as f64 * p.log2() > MOST_BITS {
        return None;
    }
    // T^degree/p^power is p^(n·degree − power)·x^degree.
    let in_x = |c: Integer, degree: u64, power: i64| {
        let exponent = (variables * degree) as i64 - power;
        let scale = (exponent.unsigned_abs() <= variables * length + c.significant_bits())
            .then(|| Integer::from(p.power(exponent.unsigned_abs())))?;
        if exponent >= 0 { Some(c * scale) } else { (&c).divisible_by(&scale).then(|| c.div_exact(scale)) }
    };
    let mut counts = vec![Integer::ZERO; length as usize];
    for (m, c) in poincare.numerator.terms().take_while(|(m, _)| m.degree < length) {
        counts[m.degree as usize] += in_x(c.clone(), m.degree, m.power)?;
    }
    for (binomial, &exponent) in poincare.denominator.iter().filter(|(binomial, _)| binomial.degree < length) {
        let (ratio, lag) = (in_x(Integer::ONE, binomial.degree, binomial.power as i64)?, binomial.degree as usize);
        for t in (0..exponent).flat_map(|_| lag..length as usize) {
            let (earlier, later) = counts.split_at_mut(t);
            later[0].add_mul_assign(&ratio, &earlier[t - lag]);
        }
    }
    Some(counts)
}

/// Gauss–Jordan elimination on the rows (A | B) with A square. It gives the rows of A⁻¹·B.
fn solve(mut rows: Vec<Vec<Rational>>) -> Option<Vec<Vec<Rational>>> {
    let size = rows.len();
    for column in 0..size {
        let place = (column..size).find(|&i| rows[i][column] != 0u32)?;
        rows.swap(column, place);
        let pivot: Vec<Rational> = rows[column].iter().map(|entry| entry / &rows[column][column]).collect();
        for row in &mut rows {
            let multiple = row[column].clone();
            row.iter_mut().zip(&pivot).for_each(|(entry, above)| *entry -= &multiple * above);
        }
        rows[column] = pivot;
    }
    Some(rows.into_iter().map(|mut row| row.split_off(size)).collect())
}

/// The power of p by which each term grows from one class to the next, if nothing else changes.
fn steps(this: &[CountTerm], next: &[CountTerm]) -> Option<Vec<i64>> {
    let step = |(a, b): (&CountTerm, &CountTerm)| {
        let (x, y) = (&a.coefficient, &b.coefficient);
        let is_alike =
            (a.degree, a.growth, &x.above.digits, &x.below) == (b.degree, b.growth, &y.above.digits, &y.below);
        is_alike.then_some(y.above.valuation - x.above.valuation)
    };
    this.iter().zip(next).map(step).collect::<Option<_>>().filter(|_| this.len() == next.len())
}

/// The classes r = 0, 1, …, with each run in which the steps stay the same as one case.
fn runs(classes: &[Vec<CountTerm>]) -> Vec<Case> {
    let links: Vec<Option<Vec<i64>>> = classes.windows(2).map(|pair| steps(&pair[0], &pair[1])).collect();
    let (mut cases, mut first) = (Vec::new(), 0);
    while first < classes.len() {
        let (mut terms, mut last) = (classes[first].clone(), first);
        let length = 1 + links[first..].iter().take_while(|link| link.is_some() && **link == links[first]).count();
        if let Some(Some(steps)) = links.get(first).filter(|_| length >= SHORTEST_RUN) {
            for (term, &step) in terms.iter_mut().zip(steps) {
                term.step = step;
                term.coefficient.above.valuation -= step * first as i64;
            }
            last = first + length - 1;
        }
        cases.push(Case { first: first as u64, last: last as u64, terms });
        first = last + 1;
    }
    cases
}

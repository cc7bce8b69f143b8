//! The integrals over regions that are closed, and their sum.
//!
//! The mean Q of |W|^s over Z_p, for a monic quadratic W, depends only on the discriminant δ. Let δ be p^(2k) times
//! a fundamental one. Each of k steps of stationary phase leaves one class, so Q = C + ρ^k·(Q_0 − C). Here ρ = T²/p,
//! C is the mean of |z²|^s, and Q_0 depends on whether the fundamental discriminant is split, inert or ramified.

use super::region::{Measure, Term};
use crate::arith::numbers::*;
use crate::arith::prime::Prime;
use crate::error::Result;
use crate::multivariate::state::{UNIT, Weight, over_p};
use crate::series::{Count, Terms};
use crate::work;
use std::collections::BTreeMap;

/// What the square root of a number generates over Q_p.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Splitting {
    Split,
    Inert,
    Ramified,
}

/// An integrand on Z_p³.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Integrand {
    /// z with a weight.
    Power(Weight),
    /// A monic quadratic in z with a weight, on the class of its double root mod p. The splitting is that of the unit
    /// part of the discriminant. It is `None` where that is spread evenly over the units modulo squares.
    Quadratic { weight: Weight, discriminant: Term, unit: Option<Splitting> },
}

/// Integrals, by all that they have apart from their scale, with the number of times that each scale occurs.
#[derive(Default)]
pub struct Pieces(BTreeMap<(Measure, Integrand), BTreeMap<Weight, i64>>);

impl Pieces {
    pub fn add(&mut self, measure: Measure, integrand: Integrand, times: i64) {
        if !measure.scale.is_zero() {
            let scales = self.0.entry((Measure { scale: UNIT, ..measure }, integrand)).or_default();
            *scales.entry(measure.scale).or_default() += times;
        }
    }

    pub fn append(&mut self, other: Self) {
        for (kind, scales) in other.0 {
            let own = self.0.entry(kind).or_default();
            scales.into_iter().for_each(|(scale, times)| *own.entry(scale).or_default() += times);
        }
    }

    pub fn sum(&self, p: &Prime, side: u64) -> Result<Terms> {
        let mut sum = Terms::zero();
        for ((measure, integrand), scales) in &self.0 {
            work::check()?;
            let mut multiple = Terms::zero();
            for (scale, times) in scales {
                multiple.add_assign(&Terms::monomial(*scale).times(&Integer::from(*times).into()));
            }
            let value = match *integrand {
                Integrand::Power(weight) => mean(weight).mul(&mass(measure.axes)),
                Integrand::Quadratic { weight, discriminant, unit } => {
                    quadratic(measure.axes, weight, discriminant, unit, side)
                }
            };
            sum.add_product(&multiple.settled(Some(p)), &value.mul(&reciprocal(measure.sheets, side)).settled(Some(p)));
        }
        // Most of the denominators cancel.
        Ok(sum.quotient(Some(p))?.into())
    }
}

/// count/p^power.
fn share(count: u64, power: usize) -> Terms {
    Terms::monomial(over_p(power)).times(&Natural::from(count).into())
}

/// 1 − 1/p.
fn units() -> Terms {
    Terms::monomial(over_p(1)).times(&Count::torus(1))
}

/// The mean over Z_p of a variable with a weight.
fn mean(weight: Weight) -> Terms {
    if weight == UNIT { Terms::one() } else { units().over([weight.times(over_p(1), 1)]) }
}

fn mass([u, v]: [Weight; 2]) -> Terms {
    mean(u).mul(&mean(v))
}

/// 1/n, for a product n of numbers of roots of unity in Q_p. Those divide p − 1, or are 2.
fn reciprocal(mut n: u64, p: u64) -> Terms {
    if p == 2 {
        return share(1, n.ilog2() as usize);
    }
    let mut product = Terms::one();
    while n.gcd(p - 1) > 1 {
        let divisor = n.gcd(p - 1);
        (n, product) = (n / divisor, product.mul(&share((p - 1) / divisor, 1)).over([over_p(1)]));
    }
    product
}

/// The integral of Q − (1 − 1/p), which leaves out the classes on which W is a unit.
fn quadratic(axes: [Weight; 2], weight: Weight, discriminant: Term, unit: Option<Splitting>, p: u64) -> Terms {
    let (square, exponents) = (UNIT.times(weight, 2), discriminant.exponents);
    let (limit, ratio) = (mean(square), square.times(over_p(1), 1));
    // The valuation of a variable is taken modulo a period, which adds an even number to that of δ.
    let shells = |k: usize| -> Vec<(u64, Terms)> {
        let (period, step) = (1 + exponents[k] % 2, axes[k].times(over_p(1), 1));
        let turn = UNIT.times(step, period).times(ratio, exponents[k] * period / 2);
        let shell = |r: u64| (exponents[k] * r, units().scaled(UNIT.times(step, r)).over([turn]));
        if exponents[k] == 0 { vec![(0, mean(axes[k]))] } else { (0..period).map(shell).collect() }
    };
    let mut sum = limit.clone().sub(&units()).mul(&mass(axes));
    for (first, in_u) in shells(0) {
        for (second, in_v) in shells(1) {
            let valuation = discriminant.valuation + first + second;
            for (splitting, part) in splittings(valuation, unit, p) {
                // At 2, a ramified fundamental discriminant has the valuation 2 or 3.
                let conductor = (valuation / 2).saturating_sub(u64::from(p == 2 && splitting == Splitting::Ramified));
                let excess = fundamental(splitting, weight, p).sub(&limit).scaled(UNIT.times(ratio, conductor));
                let part = part.map_or_else(|| in_u.clone(), |part| part.mul(&in_u));
                sum.add_product(&excess, &part.mul(&in_v));
            }
        }
    }
    sum
}

/// The splittings of numbers of one valuation, each with its share unless it is the only one.
fn splittings(valuation: u64, unit: Option<Splitting>, p: u64) -> Vec<(Splitting, Option<Terms>)> {
    let with = |splitting, n| (splitting, Some(reciprocal(n, p)));
    match unit {
        _ if valuation.odd() => vec![(Splitting::Ramified, None)],
        Some(splitting) => vec![(splitting, None)],
        None if p == 2 => vec![with(Splitting::Split, 4), with(Splitting::Inert, 4), with(Splitting::Ramified, 2)],
        None => vec![with(Splitting::Split, 2), with(Splitting::Inert, 2)],
    }
}

/// Q_0: mod p the quadratic has two roots, or none, or is that of an Eisenstein polynomial.
fn fundamental(splitting: Splitting, weight: Weight, p: u64) -> Terms {
    match splitting {
        Splitting::Split => share(p - 2, 1).add(&share(2, 1).crossed([weight])),
        Splitting::Inert => Terms::one(),
        Splitting::Ramified => units().add(&share(1, 1).scaled(weight)),
    }
}

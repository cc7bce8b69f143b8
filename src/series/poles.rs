//! Poles and factored denominators.
//!
//! By Igusa's theorem each root of Z's denominator is p^(a/b) times a root of unity. Its p-adic
//! valuation a/b, a slope of the Newton polygon, therefore gives the real part −a/b of the poles.

use super::Zeta;
use crate::arith::hull::lower_hull;
use crate::arith::numbers::*;
use crate::arith::prime::Prime;
use crate::arith::zpoly::{self, ZPoly};
use std::collections::BTreeMap;

/// The poles on one vertical line, and the greatest order among them.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Pole {
    pub real_part: Rational,
    pub order: u64,
}

/// A factor of Z's denominator, up to a constant.
#[derive(Clone, Debug)]
pub struct Factor {
    pub polynomial: ZPoly,
    pub exponent: u64,
}

impl Zeta {
    /// The poles after cancellation, from the right.
    pub fn poles(&self) -> Vec<Pole> {
        let mut orders = BTreeMap::new();
        for part in zpoly::squarefree(self.function.denominator()) {
            for (slope, _) in slopes(&part.polynomial, &self.domain.prime) {
                orders.insert(slope, part.multiplicity);
            }
        }
        orders.into_iter().map(|(slope, order)| Pole { real_part: -slope, order }).collect()
    }

    /// The denominator as binomials p^a − T^b, by degree, and whatever cancellation has left of others.
    pub fn denominator_factors(&self) -> Vec<Factor> {
        let mut rest = self.function.denominator().to_vec();
        let mut factors = Vec::new();
        for (slope, length) in slopes(&rest, &self.domain.prime) {
            let (Ok(a), Ok(b)) = (u64::try_from(slope.numerator_ref()), u64::try_from(slope.denominator_ref())) else {
                continue;
            };
            let mut left = length;
            for multiple in (1..=length / b).rev() {
                let binomial = || {
                    zpoly::add(
                        zpoly::monomial((-1).into(), (b * multiple) as usize),
                        &[self.domain.prime.power(a * multiple).into()],
                    )
                };
                let mut exponent = 0;
                while let Some(quotient) = (b * multiple <= left).then(|| zpoly::divide(&rest, &binomial())).flatten() {
                    (rest, left, exponent) = (quotient, left - b * multiple, exponent + 1);
                }
                if exponent > 0 {
                    factors.push(Factor { polynomial: binomial(), exponent });
                }
            }
        }
        factors.sort_by_key(|factor| (factor.polynomial.len(), factor.polynomial[0].clone()));
        let others = zpoly::squarefree(&rest).into_iter();
        factors.extend(others.map(|part| Factor { polynomial: part.polynomial, exponent: part.multiplicity }));
        factors
    }

    /// Whether the denominator divides a product of binomials p^a − T^b with a > 0, as it must.
    /// Only roots of unity of small order are recognised.
    pub fn has_binomial_denominator(&self) -> bool {
        const LARGEST_ORDER: u64 = 12;
        let mut rest = self.function.denominator().to_vec();
        for (slope, _) in slopes(&rest, &self.domain.prime).into_iter().filter(|(slope, _)| *slope > 0u32) {
            let (Ok(a), Ok(b)) = (u64::try_from(slope.numerator_ref()), usize::try_from(slope.denominator_ref()))
            else {
                return false;
            };
            for order in 1..=LARGEST_ORDER {
                let constant = Integer::from(self.domain.prime.power(a * order));
                let binomial = zpoly::add(zpoly::monomial((-1).into(), b * order as usize), &[constant]);
                loop {
                    let [smaller, _] = zpoly::gcd(&rest, &binomial).cofactors;
                    if smaller.len() == rest.len() {
                        break;
                    }
                    rest = smaller;
                }
            }
        }
        rest.len() == 1
    }
}

/// The valuations of the non-zero roots, each with the number of roots that have it.
pub(super) fn slopes(f: &[Integer], p: &Prime) -> Vec<(Rational, u64)> {
    let points = (0i128..).zip(f).filter_map(|(i, c)| Some((i, i128::from(p.valuation(c.unsigned_abs_ref())?))));
    let edge = |ends: &[(i128, i128)]| {
        let width = ends[1].0 - ends[0].0;
        (Rational::from_signeds(ends[0].1 - ends[1].1, width), width as u64)
    };
    lower_hull(points).windows(2).map(edge).collect()
}

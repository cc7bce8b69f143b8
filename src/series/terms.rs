//! Sums of geometric series, kept by denominator so that no gcd is needed while adding.

use super::check_size;
use crate::arith::fraction::Fraction;
use crate::arith::integer::fold_balanced;
use crate::arith::numbers::*;
use crate::arith::prime::Prime;
use crate::arith::zpoly::{self, ZPoly};
use crate::error::Result;
use std::collections::BTreeMap;

/// 1 − T^degree/p^power.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Binomial {
    pub degree: u64,
    pub power: u64,
}

/// coefficient·T^degree/p^power.
#[derive(Clone, Debug)]
pub struct Term {
    pub coefficient: Natural,
    pub degree: u64,
    pub power: u64,
}

/// A sum of terms, each over a product of binomials.
#[derive(Clone, Debug, Default)]
pub struct Terms(BTreeMap<Vec<Binomial>, Coefficients>);

/// By degree and power.
type Coefficients = BTreeMap<(u64, u64), Natural>;

type Exponents = BTreeMap<Binomial, u64>;

impl Terms {
    pub fn add(&mut self, term: Term, mut over: Vec<Binomial>) {
        if term.coefficient == 0u32 {
            return;
        }
        over.sort_unstable();
        *self.0.entry(over).or_default().entry((term.degree, term.power)).or_default() += term.coefficient;
    }

    /// Adds `term` over some binomials, times ∫ Π |y_i|^(N_i·s + ν_i) over the y_i in pZ_p, scaled to mass 1. Each weight
    /// is given as T^N/p^ν, and contributes (1 − 1/p)·weight/(1 − weight/p).
    pub fn add_crossing(
        &mut self,
        p: &Prime,
        mut term: Term,
        weights: impl IntoIterator<Item = Binomial>,
        mut over: Vec<Binomial>,
    ) {
        for Binomial { degree, power } in weights {
            term.coefficient *= p.value() - Natural::ONE;
            (term.degree, term.power) = (term.degree + degree, term.power + power + 1);
            over.push(Binomial { degree, power: power + 1 });
        }
        self.add(term, over);
    }

    /// The sum in lowest terms.
    pub fn fraction(&self, p: &Prime) -> Result<Fraction> {
        self.sum(p).map(|(numerator, denominator)| Fraction::new(numerator, denominator))
    }

    /// A numerator and a denominator, which may share factors.
    pub fn sum(&self, p: &Prime) -> Result<(ZPoly, ZPoly)> {
        let (degree, power) = self
            .0
            .values()
            .flat_map(BTreeMap::keys)
            .fold((0, 0), |most, term| (term.0.max(most.0), term.1.max(most.1)));
        let common = self.0.keys().map(|over| exponents(over)).fold(Exponents::new(), |a, b| lcm(&a, &b));
        let total = |part: fn(&Binomial) -> u64| common.iter().map(|(b, e)| part(b) as f64 * *e as f64).sum::<f64>();
        let bits = (power as f64 + total(|b| b.power)) * p.log2();
        check_size((degree as f64 + total(|b| b.degree) + 1.0) * (bits / 2.0 + 256.0))?;

        let missing = |wanted: &Exponents, present: &Exponents| {
            let factor = |(b, e): (&Binomial, &u64)| {
                let binomial = zpoly::add(zpoly::monomial((-1).into(), b.degree as usize), &[p.power(b.power).into()]);
                std::iter::repeat_n(binomial, (e - present.get(b).unwrap_or(&0)) as usize)
            };
            zpoly::product(wanted.iter().flat_map(factor).collect())
        };
        let group = |(over, terms): (&Vec<Binomial>, &Coefficients)| {
            let scale = power + over.iter().map(|b| b.power).sum::<u64>();
            let mut numerator = vec![Integer::ZERO; terms.keys().next_back().map_or(0, |last| last.0 as usize + 1)];
            for (&(degree, power), coefficient) in terms {
                numerator[degree as usize] += Integer::from(coefficient * p.power(scale - power));
            }
            (numerator, exponents(over))
        };
        let merge = |(a, under_a): (ZPoly, Exponents), (b, under_b): (ZPoly, Exponents)| {
            let under = lcm(&under_a, &under_b);
            (zpoly::add(zpoly::mul(&a, &missing(&under, &under_a)), &zpoly::mul(&b, &missing(&under, &under_b))), under)
        };
        let (numerator, _) = fold_balanced(self.0.iter().map(group).collect(), merge).unwrap_or_default();
        Ok((numerator, zpoly::scale(&missing(&common, &Exponents::new()), &p.power(power).into())))
    }
}

fn exponents(binomials: &[Binomial]) -> Exponents {
    binomials.chunk_by(|a, b| a == b).map(|run| (run[0], run.len() as u64)).collect()
}

fn lcm(a: &Exponents, b: &Exponents) -> Exponents {
    let mut most = a.clone();
    for (binomial, &e) in b {
        most.entry(*binomial).and_modify(|known| *known = e.max(*known)).or_insert(e);
    }
    most
}

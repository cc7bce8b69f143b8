//! The monodromy zeta function, as one more reading of the local formula in p.
//!
//! For a fixed T, Denef's formula gives Z/(p − 1) → Σ χ(E_i°)·T^N_i/(1 − T^N_i) as p → 1, since a point on several
//! components has several factors p − 1. The same numbers make up A'Campo's product Π (1 − t^N_i)^(−χ(E_i°)).

use super::count::Symbol;
use super::quotient::divisors;
use super::{Binomial, Terms};
use crate::arith::numbers::*;
use crate::error::{Error, Result};
use crate::{limits, work};
use malachite_base::num::arithmetic::traits::Factorial;
use std::collections::BTreeMap;

/// Π (1 − t^m)^e, as the exponents by m. None is 0.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Monodromy(pub BTreeMap<u64, Integer>);

impl Monodromy {
    /// That of the Milnor fibre.
    pub fn euler_characteristic(&self) -> Integer {
        -self.0.iter().map(|(m, e)| Integer::from(*m) * e).sum::<Integer>()
    }

    /// The exponent of each cyclotomic polynomial, by its order. None is 0.
    pub fn cyclotomic_exponents(&self) -> BTreeMap<u64, Integer> {
        let mut exponents = BTreeMap::<u64, Integer>::new();
        for (&m, e) in &self.0 {
            divisors(m).into_iter().for_each(|d| *exponents.entry(d).or_default() += e);
        }
        exponents.retain(|_, e| *e != 0);
        exponents
    }
}

impl Terms {
    /// From the local Z of a polynomial that vanishes at the origin; `None` if an Euler characteristic is missing.
    pub fn monodromy(&self) -> Result<Option<Monodromy>> {
        let quotient = self.quotient(None)?;
        let binomials = quotient.denominator.iter().flat_map(|(b, &times)| std::iter::repeat_n(b, times as usize));
        let (constants, series): (Vec<&Binomial>, Vec<&Binomial>) =
            binomials.partition(|binomial| binomial.degree == 0);
        // Every N_i that is left in the product divides one of these degrees.
        let last = series.iter().map(|binomial| binomial.degree).max().unwrap_or(0);
        if last > limits::DEGREE {
            return Err(Error::limit(format!("the monodromy may have an order past the limit of {}", limits::DEGREE)));
        }
        // With p = e^h, a binomial without T is a·h. So the numerator is needed to the order k in h, and vanishes below it.
        let k = constants.len() + 1;
        let mut moments = vec![BTreeMap::<u64, Integer>::new(); k + 1];
        for (m, c) in quotient.numerator.terms() {
            let symbols: Option<Integer> = m.symbols.iter().map(Symbol::euler_characteristic).product();
            let Some(mut term) = symbols.map(|value| value * c) else { return Ok(None) };
            for sums in &mut moments {
                *sums.entry(m.degree).or_default() += &term;
                term *= Integer::from(-m.power);
            }
        }
        if moments[..k].iter().flat_map(BTreeMap::values).any(|sum| *sum != 0) {
            return Ok(None);
        }
        let mut limit: Vec<Integer> = (0..=last).map(|j| moments[k].get(&j).cloned().unwrap_or_default()).collect();
        for step in series.iter().map(|binomial| binomial.degree as usize) {
            work::check()?;
            (step..limit.len()).for_each(|j| limit[j] = &limit[j] + &limit[j - step]);
        }
        let scale = Integer::from(
            constants.iter().fold(Natural::factorial(k as u64), |scale, b| scale * Natural::from(b.power)),
        );
        let mut exponents = BTreeMap::new();
        for m in 1..limit.len() {
            let own = std::mem::take(&mut limit[m]);
            if own != 0 {
                limit.iter_mut().step_by(m).skip(2).for_each(|multiple| *multiple -= &own);
                exponents.insert(m as u64, -own.div_exact(&scale));
            }
        }
        Ok(Some(Monodromy(exponents)))
    }
}

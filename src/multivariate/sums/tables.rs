//! How often a diagonal sum takes each value mod p^e, by convolution.
//!
//! Scaling the variables by units multiplies the sum by any D-th power of a unit, where D is the lcm of the
//! degrees. So a table is constant on the orbits of those powers, and one value stands for each orbit. A summand
//! costs the number of orbits times the number of its own values.

use super::diagonal::{Shape, Summand};
use crate::arith::integer::residue;
use crate::arith::numbers::*;
use crate::arith::prime::Prime;
use crate::error::{Error, Result};
use crate::multivariate::state::Weight;
use crate::series::{Count, Terms};
use crate::{limits, work};
use std::collections::{BTreeMap, HashMap};

/// The residues that are taken, and how often.
type Values = Vec<(u64, u64)>;

/// What the tables at one prime share.
#[derive(Default)]
pub struct Tables {
    /// By the modulus and the exponent D.
    orbits: HashMap<(u64, u64), Orbits>,
    /// By the modulus.
    values: HashMap<(u64, Shape), Values>,
}

struct Orbits {
    representatives: Vec<u64>,
    /// The number of each residue's orbit.
    numbers: Vec<u32>,
}

impl Orbits {
    fn new(p: u64, modulus: u64, exponent: u64) -> Self {
        let mut powers: Vec<u64> = (1..modulus).filter(|u| u % p != 0).map(|u| u.mod_pow(exponent, modulus)).collect();
        powers.sort_unstable();
        powers.dedup();
        let mut orbits = Self { representatives: Vec::new(), numbers: vec![u32::MAX; modulus as usize] };
        for residue in 0..modulus {
            if orbits.numbers[residue as usize] == u32::MAX {
                work::checkpoint();
                let number = orbits.representatives.len() as u32;
                powers.iter().for_each(|power| orbits.numbers[(residue * power % modulus) as usize] = number);
                orbits.representatives.push(residue);
            }
        }
        orbits
    }

    fn look_up<'a>(&self, table: &'a [Natural], residue: u64) -> &'a Natural {
        &table[self.numbers[residue as usize] as usize]
    }
}

fn tallied(values: impl Iterator<Item = (u64, u64)>) -> Values {
    let mut tally = BTreeMap::new();
    for (value, times) in values {
        work::checkpoint();
        *tally.entry(value).or_default() += times;
    }
    tally.into_iter().collect()
}

fn values_of(shape: Shape, modulus: u64) -> Values {
    let pairs = (0..modulus).flat_map(|x| (0..modulus).map(move |y| (x, y)));
    match shape {
        Shape::Power(degree) => tallied((0..modulus).map(|x| (x.mod_pow(degree.into(), modulus), 1))),
        Shape::Product => tallied(pairs.map(|(x, y)| (x * y % modulus, 1))),
        Shape::Norm => tallied(pairs.map(|(x, y)| ((x * x + x * y + y * y) % modulus, 1))),
    }
}

fn too_large(p: &Prime, e: u64) -> Error {
    Error::limit(format!("the sum's table of values mod {p}^{e} takes more than {} steps, the limit", limits::FIBRES))
}

impl Tables {
    /// The measures of the zeros of constant + Σ summands mod p, …, p^e.
    pub fn zero_measures(&mut self, summands: &[Summand], constant: &Integer, p: &Prime, e: u64) -> Result<Vec<Terms>> {
        let summands: Vec<&Summand> = summands.iter().filter(|summand| summand.valuation < e).collect();
        let widest = summands.iter().map(|summand| summand.shape.variables()).max().unwrap_or(1);
        if p.power(e * widest) > limits::FIBRES {
            return Err(too_large(p, e));
        }
        let prime = p.word().expect("the modulus is small");
        let modulus = prime.pow(e as u32);
        let word = |n: &Integer| u64::try_from(&residue(n, &modulus.into())).expect("the modulus is small");

        let mut parts: Vec<Values> = Vec::new();
        for Summand { valuation, shape, unit } in &summands {
            let coefficient = word(unit) * prime.pow(*valuation as u32) % modulus;
            let values = self.values.entry((modulus, *shape)).or_insert_with(|| values_of(*shape, modulus));
            parts.push(tallied(values.iter().map(|&(value, times)| (value * coefficient % modulus, times))));
        }
        let units = modulus - modulus / prime;
        let exponent = summands.iter().fold(1, |lcm: u64, summand| lcm.lcm(summand.shape.degree().gcd(units)));
        let orbits = self.orbits.entry((modulus, exponent)).or_insert_with(|| Orbits::new(prime, modulus, exponent));

        // The summand with the most values is the first table, and needs no convolution.
        parts.sort_by_key(Vec::len);
        let first: HashMap<u64, u64> = parts.pop().unwrap_or(vec![(0, 1)]).into_iter().collect();
        if (orbits.representatives.len() * parts.iter().map(Vec::len).sum::<usize>()) as u64 > limits::FIBRES {
            return Err(too_large(p, e));
        }
        let mut table: Vec<Natural> =
            orbits.representatives.iter().map(|residue| first.get(residue).copied().unwrap_or(0).into()).collect();
        for values in parts {
            let ways = |residue: &u64| {
                work::checkpoint();
                let rest = |value: u64| orbits.look_up(&table, (residue + modulus - value) % modulus);
                values.iter().map(|&(value, times)| rest(value) * Natural::from(times)).sum()
            };
            table = orbits.representatives.iter().map(ways).collect();
        }

        let (target, digits) = (word(&-constant), e * summands.iter().map(|s| s.shape.variables()).sum::<u64>());
        let measure = |j: u64| {
            let step = prime.pow(j as u32);
            let zeros: Natural = (0..modulus / step).map(|i| orbits.look_up(&table, target % step + i * step)).sum();
            Terms::monomial(Weight { degree: 0, power: digits }).times(&Count::from(zeros))
        };
        Ok((1..=e).map(measure).collect())
    }
}

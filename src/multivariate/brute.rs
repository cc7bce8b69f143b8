//! Counting by evaluating f at every point: O(p^(nt)) evaluations, for checks on small moduli.

use crate::algebra::expanded::Expanded;
use crate::algebra::product::Product;
use crate::algebra::sparse::{Monomial, Sparse};
use crate::arith::integer::residue;
use crate::arith::numbers::*;
use crate::error::{Error, Result, USE_DIGITS};
use crate::series::Domain;
use crate::{limits, work};

/// About the terms that counting mod p^t evaluates.
pub fn cost(terms: usize, domain: &Domain, t: u64) -> f64 {
    (t as f64 * domain.variables as f64 * domain.prime.log2()).exp2() * terms.max(1) as f64
}

/// The equations and the conditions, multiplied out.
pub struct Brute {
    equations: Vec<Sparse>,
    units: Option<Sparse>,
    is_primitive: bool,
    domain: Domain,
}

/// A polynomial modulo a number below 2^32.
struct Image<'a> {
    terms: Vec<(&'a Monomial, u64)>,
    modulus: u64,
}

impl<'a> Image<'a> {
    fn new(f: &'a Sparse, modulus: u64) -> Self {
        Self {
            terms: f.terms().iter().map(|(m, c)| (m, u64::exact_from(&residue(c, &modulus.into())))).collect(),
            modulus,
        }
    }

    fn vanishes(&self, point: impl Iterator<Item = u64> + Clone) -> bool {
        let modulus = self.modulus;
        let power = |x: u64, e: u32| {
            let bits = (0..u32::BITS - e.leading_zeros()).rev();
            bits.fold(1, |y, bit| y * y % modulus * if e >> bit & 1 == 1 { x } else { 1 } % modulus)
        };
        let value = |(m, c): &(&Monomial, u64)| {
            m.iter().zip(point.clone()).fold(*c, |value, (&e, x)| value * power(x, e) % modulus)
        };
        self.terms.iter().map(value).sum::<u64>() % modulus == 0
    }
}

impl Brute {
    pub fn new(f: &Expanded, domain: &Domain) -> Result<Self> {
        domain.check_counts()?;
        let units = f.conditions.units.as_ref().map(Product::expand).transpose()?;
        Ok(Self { equations: f.multiplied_out()?, units, is_primitive: f.conditions.primitive, domain: domain.clone() })
    }

    /// The terms that are evaluated at each point.
    pub fn terms(&self) -> usize {
        self.equations.iter().chain(&self.units).map(|g| g.terms().len()).sum()
    }

    pub fn count(&self, t: u64) -> Result<Natural> {
        let domain = &self.domain;
        if t == 0 {
            return Ok(Natural::ONE);
        }
        if cost(self.terms(), domain, t) > limits::BRUTE_TERMS as f64 {
            return Err(Error::limit(format!(
                "brute force mod {}^{t} would evaluate more than {:e} terms{USE_DIGITS}",
                domain.prime,
                limits::BRUTE_TERMS
            )));
        }
        let [p, modulus] = [1, t].map(|exponent| u64::exact_from(&domain.prime.power(exponent)));
        let stride = if domain.local { p } else { 1 };
        let (side, n) = (modulus / stride, domain.variables as usize);
        let equations: Vec<Image> = self.equations.iter().map(|f| Image::new(f, modulus)).collect();
        let units = self.units.as_ref().map(|g| Image::new(g, p));
        let is_root = |&index: &u64| {
            let point =
                std::iter::successors(Some(index), |rest| Some(rest / side)).map(|rest| rest % side * stride).take(n);
            equations.iter().all(|f| f.vanishes(point.clone()))
                && !units.as_ref().is_some_and(|g| g.vanishes(point.clone()))
                && (!self.is_primitive || point.clone().any(|x| x % p != 0))
        };
        let (points, block) = (side.pow(n as u32), 1 << 12);
        let counts = work::map(points > block, (0..points).step_by(block as usize), |start| {
            (start..points.min(start + block)).filter(is_root).count()
        });
        Ok(counts.into_iter().sum::<usize>().into())
    }
}

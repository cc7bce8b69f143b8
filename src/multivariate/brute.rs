//! Counting by evaluating f at every point: O(p^(nt)) evaluations, for checks on small moduli.

use crate::algebra::sparse::{Monomial, Sparse};
use crate::arith::integer::residue;
use crate::arith::numbers::*;
use crate::error::{Error, Result};
use crate::series::Domain;
use crate::{limits, work};

/// About the terms that counting mod p^t evaluates.
pub fn cost(terms: usize, domain: &Domain, t: u64) -> f64 {
    (t as f64 * domain.variables as f64 * domain.prime.log2()).exp2() * terms.max(1) as f64
}

pub fn count(f: &Sparse, domain: &Domain, t: u64) -> Result<Natural> {
    if t == 0 {
        return Ok(Natural::ONE);
    }
    if cost(f.terms().len(), domain, t) > limits::BRUTE_TERMS as f64 {
        return Err(Error::limit(format!(
            "brute force mod {}^{t} would evaluate more than {:e} terms; use --method digits",
            domain.prime,
            limits::BRUTE_TERMS
        )));
    }
    let word = |n: Natural| u64::try_from(&n).unwrap_or(0);
    let modulus = word(domain.prime.power(t));
    let stride = if domain.local { word(domain.prime.power(1)) } else { 1 };
    let (side, n) = (modulus / stride, domain.variables as usize);
    let terms: Vec<(&Monomial, u64)> = f.terms().iter().map(|(m, c)| (m, word(residue(c, &modulus.into())))).collect();
    let power = |x: u64, e: u32| {
        (0..u32::BITS - e.leading_zeros())
            .rev()
            .fold(1, |y, bit| y * y % modulus * if e >> bit & 1 == 1 { x } else { 1 } % modulus)
    };
    let is_root = |&index: &u64| {
        let point = || std::iter::successors(Some(index), |rest| Some(rest / side)).map(|rest| rest % side * stride);
        let value =
            |(m, c): &(&Monomial, u64)| m.iter().zip(point()).fold(*c, |value, (&e, x)| value * power(x, e) % modulus);
        terms.iter().map(value).sum::<u64>() % modulus == 0
    };
    let (points, block) = (side.pow(n as u32), 1 << 12);
    let counts = work::map(points > block, (0..points).step_by(block as usize), |start| {
        (start..points.min(start + block)).filter(is_root).count()
    });
    Ok(counts.into_iter().sum::<usize>().into())
}

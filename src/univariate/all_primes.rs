//! Z at every prime at once.
//!
//! Write f = c·Π f_e^e. If p divides neither c nor the discriminant of Π f_e, and f_e has n_e roots
//! mod p, then Z = 1 − Σ n_e/p + Σ n_e·(1 − 1/p)·(T^e/p)/(1 − T^e/p). Leading coefficients join the
//! exceptional number too, so that n is 1 for a linear factor and 1 + (D/p) for a quadratic one.

use crate::algebra::expanded::Expanded;
use crate::arith::factor::factor;
use crate::arith::integer::content;
use crate::arith::numbers::*;
use crate::arith::prime::Prime;
use crate::arith::zpoly::{self, ZPoly};
use crate::error::Result;
use crate::work;
use std::time::Duration;

/// The factors of one multiplicity. Their roots mod a good p number `linear` plus those of `rest`.
#[derive(Clone, Debug)]
pub struct Part {
    pub multiplicity: u64,
    pub linear: u64,
    /// With no rational root; 1 if nothing is left.
    pub rest: ZPoly,
}

impl Part {
    /// D, if the rest is quadratic.
    pub fn discriminant(&self) -> Option<Integer> {
        let [c, b, a] = &self.rest[..] else { return None };
        Some(b * b - ((a * c) << 2u32))
    }
}

#[derive(Clone, Debug, Default)]
pub struct AllPrimes {
    /// Whether f, and so Z, is zero.
    pub is_zero: bool,
    pub parts: Vec<Part>,
    /// The primes at which the formula is not claimed, and Z is defined.
    pub exceptional: Vec<Prime>,
    /// The primes that divide f's denominator.
    pub undefined: Vec<Prime>,
    /// Numbers whose prime factors are exceptional too, but were not found in time.
    pub unfactored: Vec<Natural>,
}

/// `factoring_time` is asked when the exceptional number is known.
pub fn analyse(f: &Expanded, factoring_time: impl FnOnce() -> Duration) -> Result<AllPrimes> {
    let coefficients = f.univariate("`primes`")?;
    if coefficients.is_empty() {
        return Ok(AllPrimes { is_zero: true, ..AllPrimes::default() });
    }
    work::report(|| "finding the repeated and the linear factors".to_owned());
    // The discriminant is a product of resultants of the factors, which are easier to factor one by one.
    let (mut parts, mut roots, mut rests) = (Vec::new(), Vec::new(), Vec::new());
    for part in zpoly::squarefree(coefficients) {
        let (found, rest) = zpoly::rational_roots(&part.polynomial);
        parts.push(Part { multiplicity: part.multiplicity, linear: found.len() as u64, rest: rest.clone() });
        roots.extend(found);
        rests.extend((rest.len() > 1).then_some(rest));
    }
    let mut numbers = vec![content(coefficients), f.denominator.clone()];
    work::report(|| "computing the discriminant".to_owned());
    for (i, root) in roots.iter().enumerate() {
        work::checkpoint();
        numbers.push(root.to_denominator());
        numbers.extend(roots[..i].iter().map(|other| (root - other).into_numerator()));
        numbers.extend(rests.iter().map(|g| {
            g.iter().rev().fold(Rational::ZERO, |value, c| value * root + Rational::from(c)).into_numerator()
        }));
    }
    for g in &rests {
        numbers.extend([g[g.len() - 1].unsigned_abs_ref().clone(), zpoly::discriminant(g)?]);
    }
    if rests.len() > 1 {
        numbers.push(zpoly::discriminant(&zpoly::product(rests))?);
    }
    numbers.sort_unstable();
    numbers.dedup();
    let found = factor(&numbers.into_iter().map(|n| (n, 1)).collect::<Vec<_>>(), factoring_time());
    let (exceptional, undefined) = found.primes.into_keys().partition(|p| f.check_prime(p).is_ok());
    Ok(AllPrimes { is_zero: false, parts, exceptional, undefined, unfactored: found.unfactored })
}

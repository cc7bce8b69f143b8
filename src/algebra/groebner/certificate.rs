//! The primes at which a system with no complex zero has a zero over the algebraic closure of F_p.
//!
//! By the Nullstellensatz the ideal holds a non-zero integer, and those primes divide it. The one that
//! Buchberger's algorithm finds has many stray factors. They are removed without factoring: by a second run
//! with the variables in reverse, and then by a run modulo what is left, which splits at each zero divisor.

use super::{Basis, Budget, Stop};
use crate::algebra::sparse::Sparse;
use crate::arith::numbers::*;

/// A first run modulo each of these primes shows cheaply that there are complex zeros.
const PROBES: [u64; 2] = [(1 << 61) - 1, (1 << 31) - 1];

/// Numbers whose prime factors include every prime at which there is a zero. They have no others unless the
/// budget runs out. `None` if there is a complex zero, or if the budget is too small to show that there is none.
pub fn solvable_primes(equations: &[Sparse], units: &[bool], budget: &mut Budget) -> Option<Vec<Natural>> {
    let is_trivial_mod = |modulus: &Natural, budget: &mut Budget| {
        Basis::new(equations, units, Some(modulus), budget).map(|basis| basis.is_trivial())
    };
    // One probe may be among the primes sought, so the search is given up only if both have a zero.
    if !is_trivial_mod(&PROBES[0].into(), budget).ok()? && !is_trivial_mod(&PROBES[1].into(), budget).ok()? {
        return None;
    }
    let mut multiple = certificate(equations, units, budget)?;
    if multiple.significant_bits() > 64 {
        let reversed = |g: &Sparse| g.map(|m, c| ((0..units.len()).rev().map(|i| m[i]).collect(), c.clone()));
        let equations: Vec<Sparse> = equations.iter().rev().map(reversed).collect();
        let units: Vec<bool> = units.iter().rev().copied().collect();
        if let Some(second) = certificate(&equations, &units, budget) {
            multiple = multiple.gcd(second);
        }
    }
    let (mut pending, mut solvable) = (vec![multiple], Vec::new());
    while let Some(modulus) = pending.pop() {
        match if modulus == 1u32 { Ok(true) } else { is_trivial_mod(&modulus, budget) } {
            Ok(true) => {}
            Ok(false) | Err(Stop::Spent) => solvable.push(modulus),
            Err(Stop::Divisor(divisor)) => pending.extend([coprime_part(modulus, &divisor), divisor]),
        }
    }
    Some(solvable)
}

/// A number with the prime factors of an integer in the ideal.
fn certificate(equations: &[Sparse], units: &[bool], budget: &mut Budget) -> Option<Natural> {
    let basis = Basis::new(equations, units, None, budget).ok().filter(Basis::is_trivial)?;
    Some(basis.contents.into_iter().fold(Natural::ONE, |known, content| coprime_part(content, &known) * known))
}

/// The greatest divisor of n that is prime to `other`.
fn coprime_part(mut n: Natural, other: &Natural) -> Natural {
    let mut common = (&n).gcd(other);
    while common != 1u32 {
        n.div_exact_assign(&common);
        common = common.square().gcd(&n);
    }
    n
}

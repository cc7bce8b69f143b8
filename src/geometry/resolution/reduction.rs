//! A number that every prime of bad reduction divides, by Zariski's discriminant criterion.
//!
//! Project the curve to the x-line, and add to it the lines y = 0 and y = ∞. Let S(x) vanish where two of its points
//! on a vertical line come together, and where that line is a component. Suppose that p divides neither the leading
//! coefficient of S nor the discriminant of its radical. Then the roots θ of S stay finite and distinct mod p, and
//! away from them the curve is étale over the x-line. Around θ, or ∞, it splits over O[[t]] with t^n = x − θ, by
//! Abhyankar's lemma. The product of its Puiseux series and of their differences is a unit times a power of t, and so
//! is each of them, since O[[t]] is factorial. So mod p the curve has the same branches with the same contacts: every
//! centre keeps its multiplicities, no two come together, and no new one appears. The same holds at infinity.
//!
//! Above the origin only θ = 0 matters, and the condition is that the lowest coefficient of S is a unit.
//!
//! Each projection gives such a number, with stray primes of its own. The gcd of several is rid of those.

use crate::algebra::bivariate::{Rows, from_terms, resultant, terms};
use crate::algebra::sparse::Sparse;
use crate::arith::numbers::*;
use crate::arith::prime::divide_out;
use crate::arith::zpoly::{self, ZPoly};
use crate::error::Result;

/// Stray primes below this cost less to compute on their own than another projection does.
const HARMLESS_PRIMES: u32 = 50;
/// The search ends when so many projections in a row remove no prime.
const FRUITLESS_PROJECTIONS: usize = 2;

/// For distinct primitive irreducible factors. If `origin_only`, all of them pass through the origin.
pub fn bad_reduction(factors: &[Sparse], origin_only: bool) -> Result<Natural> {
    let projected = |k: u32| certificate(&factors.iter().map(|f| moved(f, k)).collect::<Vec<_>>(), origin_only);
    let (mut multiple, mut fruitless) = (projected(0).or_else(|_| projected(1))?, 0);
    for k in 1.. {
        if fruitless == FRUITLESS_PROJECTIONS || is_harmless(multiple.clone()) {
            break;
        }
        // A projection that is past a limit leaves more primes to compute, and does no other harm.
        let Ok(other) = projected(k) else { break };
        let common = (&multiple).gcd(other);
        fruitless = if has_same_primes(multiple, &common) { fruitless + 1 } else { 0 };
        multiple = common;
    }
    Ok(multiple)
}

/// f after the k-th of some automorphisms of Z², none of which moves the origin off the line x = 0.
fn moved(f: &Sparse, k: u32) -> Sparse {
    let (x, y) = (Sparse::variable(0), Sparse::variable(1));
    match k {
        0 => f.clone(),
        1 => from_terms(terms(f).map(|([i, j], c)| ([j, i], c.clone()))),
        _ => {
            let sheared = f.substitute(0, &x.add(&y.scale(&k.into())), &Integer::ONE);
            sheared.substitute(1, &y.add(&Sparse::constant(k)), &Integer::ONE)
        }
    }
}

fn certificate(factors: &[Sparse], origin_only: bool) -> Result<Natural> {
    let special = zpoly::product(special_abscissas(factors)?);
    let mut coefficients = special.iter().filter(|c| **c != 0).map(UnsignedAbs::unsigned_abs);
    if origin_only {
        return Ok(coefficients.next().unwrap_or_default());
    }
    let radical = zpoly::product(zpoly::squarefree(&special).into_iter().map(|part| part.polynomial).collect());
    let discriminant = if radical.len() > 2 { zpoly::discriminant(&radical)? } else { Natural::ONE };
    Ok(coefficients.next_back().unwrap_or_default() * discriminant)
}

/// The factors of S. The resultant of f and f_y holds the leading coefficient of f, which stands for y = ∞.
fn special_abscissas(factors: &[Sparse]) -> Result<Vec<ZPoly>> {
    let (mut special, mut earlier) = (Vec::new(), Vec::new());
    for f in factors {
        let rows = Rows::new(f);
        special.extend(Some(rows.0[0].clone()).filter(|on_axis| !on_axis.is_empty()));
        if rows.degree() > 0 {
            special.push(resultant(&rows, &Rows::new(&f.derivative(1)))?);
            for other in &earlier {
                special.push(resultant(&rows, other)?);
            }
            earlier.push(rows);
        }
    }
    Ok(special)
}

fn is_harmless(mut n: Natural) -> bool {
    (2..HARMLESS_PRIMES).for_each(|q| _ = divide_out(&mut n, &Natural::from(q)));
    n == 1u32
}

/// Whether every prime of n divides a given divisor of it.
fn has_same_primes(mut n: Natural, divisor: &Natural) -> bool {
    let mut common = divisor.clone();
    while common != 1u32 {
        n.div_exact_assign(&common);
        common = (&n).gcd(common.square());
    }
    n == 1u32
}

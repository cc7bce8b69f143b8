//! A partial factorisation over Z: repeated factors, factors in fewer variables, and linear factors.
//!
//! Divisors are guessed and then confirmed by division, so a miss costs time and never a wrong answer.

use crate::algebra::sparse::{CONSTANT, Sparse, monomial, monomial_product};
use crate::arith::integer::{balanced_digits, clear_denominators, content};
use crate::arith::numbers::*;
use crate::arith::random::Random;
use crate::arith::zpoly;

/// The longest integer that a gcd may pack its arguments into.
const PACKED_BITS: f64 = 2e6;
/// The integer is longer than the coefficients by this many bits, which leaves room for a stray common factor of the
/// values. A second try adds more.
const SPARE_BITS: u64 = 12;
const RETRY_BITS: u64 = 40;
/// A linear divisor is not sought above this degree, where the values on a line are long.
const MOST_DEGREE: u64 = 200;
/// The line has one of this many values in each fixed coordinate, so that it seldom meets a singular point.
const COORDINATES: u64 = 1 << 20;

/// Factors with their multiplicities, whose product is the non-zero f.
pub fn factorise(f: &Sparse) -> Vec<(Sparse, u64)> {
    let (common, rest) = f.split_monomial();
    let primitive = rest.primitive();
    let constant = f.terms()[0].1.clone().div_exact(&primitive.terms()[0].1);
    let (mut done, mut pending) = (Vec::<(Sparse, u64)>::new(), vec![(primitive, 1)]);
    while let Some((mut g, multiplicity)) = pending.pop() {
        for (known, count) in &mut done {
            while let Some(quotient) = g.divide(known) {
                (g, *count) = (quotient, *count + multiplicity);
            }
        }
        if g.is_constant() {
            continue;
        }
        let shared =
            done.iter().enumerate().find_map(|(i, (known, _))| Some((i, gcd(known, &g).filter(|d| !d.is_constant())?)));
        let (divisor, whole) = match shared {
            Some((i, divisor)) => {
                pending.push((g, multiplicity));
                (Some(divisor), done.swap_remove(i))
            }
            None => (proper_divisor(&g), (g, multiplicity)),
        };
        match divisor.and_then(|divisor| Some([whole.0.divide(&divisor)?, divisor])) {
            Some(mut halves) => {
                halves.sort_by_key(|half| std::cmp::Reverse(half.total_degree()));
                pending.extend(halves.map(|half| (half, whole.1)));
            }
            None => done.push(whole),
        }
    }
    done.push((Sparse::term(common, constant), 1));
    done
}

fn proper_divisor(g: &Sparse) -> Option<Sparse> {
    if g.total_degree() < 2 {
        return None;
    }
    let repeated = |&i: &usize| gcd(g, &g.derivative(i).primitive()).filter(|d| !d.is_constant());
    g.variables().iter().find_map(repeated).or_else(|| linear_divisor(g))
}

/// A common divisor that is nearly always the greatest, from the gcd of values at a large integer.
pub fn gcd(a: &Sparse, b: &Sparse) -> Option<Sparse> {
    let common = Integer::from(content(a.coefficients().chain(b.coefficients())));
    if a.is_constant() || b.is_constant() {
        return Some(Sparse::constant(common));
    }
    let (a, b) = (a.primitive(), b.primitive());
    let degrees = a.degrees().zip_with(&b.degrees(), u32::max);
    let bits = a.height().max(b.height()) + SPARE_BITS;
    let slots: f64 = degrees.iter().map(|&d| f64::from(d + 1)).product();
    let variable = degrees.variables().last().filter(|_| slots * bits as f64 <= PACKED_BITS)?;
    [bits, bits + RETRY_BITS].into_iter().find_map(|bits| {
        let base = (Natural::ONE << bits) + Natural::from(bits * 37 + 1);
        let point = Integer::from(&base);
        let mut terms = Vec::new();
        for (m, c) in gcd(&a.specialise(variable, &point), &b.specialise(variable, &point))?.into_terms() {
            let digits = (0..).zip(balanced_digits(c, &base));
            terms.extend(digits.map(|(e, digit)| (monomial_product(&m, &monomial(variable, e)), digit)));
        }
        let guess = Sparse::from_iter(terms).primitive();
        (a.divide(&guess).is_some() && b.divide(&guess).is_some()).then(|| guess.scale(&common))
    })
}

/// A linear divisor: the tangent hyperplane at a rational point where a line meets g = 0.
fn linear_divisor(g: &Sparse) -> Option<Sparse> {
    let (variables, mut random) = (g.variables(), Random::new(0));
    let (&along, others) = variables.split_first().filter(|_| g.total_degree() <= MOST_DEGREE)?;
    let values: Vec<Integer> = others.iter().map(|_| (random.below(COORDINATES) + 2).into()).collect();
    let on_line = |h: &Sparse| {
        others.iter().zip(&values).fold(h.clone(), |h, (&i, value)| h.specialise(i, value)).into_dense(along)
    };
    let restriction = Some(on_line(g)).filter(|h| !h.is_empty())?;
    let simple = zpoly::squarefree(&restriction).into_iter().find(|part| part.multiplicity == 1)?;
    let gradient: Vec<_> = variables.iter().map(|&i| on_line(&g.derivative(i))).collect();
    zpoly::rational_roots(&simple.polynomial).0.into_iter().find_map(|root| {
        let at_root =
            |h: &Vec<Integer>| h.iter().rev().fold(Rational::ZERO, |value, c| value * &root + Rational::from(c));
        let mut coefficients: Vec<Rational> = gradient.iter().map(at_root).collect();
        let point = std::iter::once(root.clone()).chain(values.iter().map(Rational::from));
        coefficients.push(-coefficients.iter().zip(point).map(|(c, x)| c * x).sum::<Rational>());
        let monomials = variables.iter().map(|&i| monomial(i, 1)).chain([CONSTANT]);
        let plane = monomials.zip(clear_denominators(coefficients.iter()).0).collect::<Sparse>().primitive();
        g.divide(&plane).map(|_| plane)
    })
}

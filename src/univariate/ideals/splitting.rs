//! Polynomials over F_p[x_1, …, x_k]/I, computed as if that ring were a field.
//!
//! It is a product of copies of F_p, so a non-zero element is a unit or a zero divisor. Inverting a
//! zero divisor fails with a factor of a generator, and the caller starts again on each half.

use super::algebra::{Algebra, Element, ONE, ZERO, plain};
use crate::arith::poly;
use crate::arith::ring::{Residues, Ring, with_ring};
use crate::work;

/// Two monic factors of the generator for a digit.
pub struct Split {
    pub digit: u64,
    pub factors: [Vec<Element>; 2],
}

/// The inverse of a non-zero element, by the extended Euclidean algorithm.
pub fn inverse(field: &Algebra, a: &Element) -> Result<Element, Split> {
    let (Element::Polynomial(..), Some(top)) = (a, &field.top) else {
        return Ok(a.map(&|n| field.scalars.inverse(n)));
    };
    let base = &*top.base;
    let (mut above, mut rest) = (top.modulus.polynomial().to_vec(), a.coefficients(top.digit).to_vec());
    let (mut previous, mut cofactor) = (Vec::new(), vec![ONE]);
    while let Some(lead) = rest.last() {
        work::checkpoint();
        let scale = inverse(base, lead)?;
        (rest, cofactor) = (poly::scale(base, &rest, &scale), poly::scale(base, &cofactor, &scale));
        if rest.len() == 1 {
            return Ok(Element::new(top.digit, cofactor));
        }
        let (quotient, next) = poly::div_rem_monic(base, &above, &rest);
        let next_cofactor = poly::sub(base, &previous, &poly::mul(base, &quotient, &cofactor));
        (above, rest, previous, cofactor) = (rest, next, cofactor, next_cofactor);
    }
    Err(Split { digit: top.digit, factors: [poly::div_rem_monic(base, top.modulus.polynomial(), &above).0, above] })
}

pub fn monic(field: &Algebra, g: &[Element]) -> Result<Vec<Element>, Split> {
    Ok(match g.last() {
        Some(lead) if *lead != ONE => poly::scale(field, g, &inverse(field, lead)?),
        _ => g.to_vec(),
    })
}

fn elements<R: Residues>(field: &R, g: &[R::Elem]) -> Vec<Element> {
    g.iter().map(|c| Element::Scalar(field.lift(c))).collect()
}

/// The monic gcd, for a monic a.
fn gcd(field: &Algebra, a: &[Element], b: &[Element]) -> Result<Vec<Element>, Split> {
    if let (Some(a), Some(b)) = (plain(a), plain(b)) {
        return Ok(with_ring!(&field.scalars.modulus(), |f| elements(
            f,
            &poly::gcd(f, &poly::reduce(f, &a), &poly::reduce(f, &b))
        )));
    }
    let (mut a, mut b) = (a.to_vec(), poly::div_rem_monic(field, b, a).1);
    while !b.is_empty() {
        let divisor = monic(field, &b)?;
        b = poly::div_rem_monic(field, &a, &divisor).1;
        a = divisor;
    }
    Ok(a)
}

/// gcd(g, y^p − y) for a monic g: the radical of the rational part of the ideal (I, g).
pub fn rational_part(field: &Algebra, g: &[Element]) -> Result<Vec<Element>, Split> {
    let p = field.scalars.modulus();
    if g.len() <= 2 {
        return Ok(g.to_vec());
    }
    if let Some(g) = plain(g) {
        return Ok(with_ring!(&p, |f| elements(f, &poly::split_part(f, &poly::reduce(f, &g)))));
    }
    let frobenius = poly::x_power_over_any_ring(field, g, &p);
    gcd(field, g, &poly::sub(field, &frobenius, &[ZERO, ONE]))
}

/// Factors `roots`, a product of distinct linear factors, by their multiplicity in g. This gives the
/// f_i of g = f_1·f_2²·…, by division alone, so multiplicities of p or more are no exception.
pub fn by_multiplicity(
    field: &Algebra,
    mut roots: Vec<Element>,
    g: &[Element],
) -> Result<Vec<(Vec<Element>, u64)>, Split> {
    let (mut rest, mut multiplicity, mut factors) = (g.to_vec(), 0, Vec::new());
    while roots.len() > 1 {
        multiplicity += divide_out(field, &mut rest, &roots);
        let deeper = gcd(field, &roots, &rest)?;
        factors.push((poly::div_rem_monic(field, &roots, &deeper).0, multiplicity));
        roots = deeper;
    }
    Ok(factors)
}

/// Removes the highest power of `divisor` from g, by repeated squaring, and gives its exponent.
fn divide_out(field: &Algebra, g: &mut Vec<Element>, divisor: &[Element]) -> u64 {
    let divide = |g: &mut Vec<Element>| {
        let (quotient, rest) = poly::div_rem_monic(field, g, divisor);
        rest.is_empty().then(|| *g = quotient).is_some()
    };
    if !divide(g) {
        return 0;
    }
    let squares =
        if g.len() >= 2 * divisor.len() - 1 { divide_out(field, g, &poly::mul(field, divisor, divisor)) } else { 0 };
    1 + 2 * squares + u64::from(divide(g))
}

/// The inverse in `ring` of an element that is a unit mod p, by Newton's iteration.
pub fn lifted_inverse(ring: &Algebra, field: &Algebra, a: &Element) -> Result<Element, Split> {
    let mut guess = inverse(field, &field.import(a))?;
    while let Some(closer) = closer_inverse(ring, a, &guess) {
        guess = closer;
    }
    Ok(guess)
}

/// Newton's step, which doubles the precision of a guess at 1/a. `None` if the guess is right.
pub fn closer_inverse(ring: &Algebra, a: &Element, guess: &Element) -> Option<Element> {
    let error = ring.sub(&ONE, &ring.mul(a, guess));
    (error != ZERO).then(|| ring.add(guess, &ring.mul(guess, &error)))
}

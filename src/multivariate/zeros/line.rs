//! The common roots of polynomials in one variable.

use super::{Counter, Locus};
use crate::algebra::sparse::Sparse;
use crate::arith::factor::factor_word;
use crate::arith::numbers::*;
use crate::arith::poly;
use crate::arith::ring::with_ring;
use crate::arith::zpoly::{self, ZPoly};
use crate::error::Result;
use crate::geometry::curve_points::root_count;
use crate::multivariate::base::Base;
use crate::multivariate::zeros::regular;
use crate::series::{Count, Symbol};
use std::sync::Arc;

/// An order of a root of unity is at most this many times the degree of its polynomial, up to degrees past 10^5.
const ORDER_PER_DEGREE: usize = 6;

pub fn count(locus: &Locus, counter: &mut Counter) -> Result<Option<Count>> {
    if locus.variables() != 1 {
        return Ok(None);
    }
    let dense: Vec<ZPoly> = locus.equations.iter().map(|g| g.clone().into_dense(0)).collect();
    let base = counter.base;
    let roots = match base.prime() {
        Some(p) => with_ring!(p.value(), |field| {
            let images = dense.iter().map(|f| poly::reduce_signed(field, f));
            images.reduce(|f, g| poly::gcd(field, &f, &g)).map_or(0, |f| root_count(field, &f)).into()
        }),
        None => match common_divisor(&dense, base) {
            Some(f) => roots(&f, base)?,
            None => return Ok(None),
        },
    };
    let has_root_zero = locus.units[0] && locus.equations.iter().all(|g| base.divides(&g.constant_term()));
    Ok(Some(roots.sub(&u8::from(has_root_zero).into())))
}

/// The gcd over Q. It is the gcd mod p, where the cofactors have no common root.
fn common_divisor(polynomials: &[ZPoly], base: &Base) -> Option<ZPoly> {
    let gcd = polynomials.iter().cloned().reduce(|f, g| zpoly::gcd(&f, &g).common)?;
    let cofactors = polynomials.iter().map(|f| Some(Sparse::from_dense(zpoly::divide(f, &gcd)?, 0)));
    regular::has_no_complex_point(&Locus::affine(cofactors.collect::<Option<_>>()?, 1), base).then_some(gcd)
}

/// The number of roots mod a symbolic p.
fn roots(f: &[Integer], base: &Base) -> Result<Count> {
    if base.is_topological() {
        return Ok(zpoly::squarefree(f).iter().map(|part| part.polynomial.len() - 1).sum::<usize>().into());
    }
    let factors: Vec<ZPoly> = zpoly::factor(f).into_iter().map(|(g, _)| g).filter(|g| g.len() > 1).collect();
    let radical = zpoly::product(factors.clone());
    if let [_, .., leading] = &radical[..] {
        base.exclude(leading.unsigned_abs_ref());
        base.exclude(&zpoly::discriminant(&radical)?);
    }
    Ok(factors.into_iter().fold(Count::zero(), |sum, g| sum.add(&roots_of_irreducible(g, base))))
}

/// For a prime that divides neither the leading coefficient nor the discriminant.
fn roots_of_irreducible(g: ZPoly, base: &Base) -> Count {
    match &g[..] {
        [_, _] => Count::one(),
        [c, b, a] => Count::one().add(&base.kronecker(&(b * b - ((a * c) << 2u32)))),
        _ => match cyclotomic_order(&g) {
            Some(order) => primitive_roots_of_unity(order, base),
            None => Count::symbol(Symbol::Points(Arc::new(Locus::affine(vec![Sparse::from_dense(g, 0)], 1).variety()))),
        },
    }
}

/// The order of the roots of an irreducible g, if they are roots of unity.
fn cyclotomic_order(g: &[Integer]) -> Option<u64> {
    let degree = g.len() - 1;
    let totient = |k: u64| factor_word(k).map(|(q, e)| (q - 1) * q.pow(e as u32 - 1)).product::<u64>();
    let is_order = |&k: &u64| {
        let binomial = || zpoly::add(zpoly::monomial(Integer::ONE, k as usize), &[Integer::NEGATIVE_ONE]);
        totient(k) == degree as u64 && zpoly::divide(&binomial(), g).is_some()
    };
    (1..=(ORDER_PER_DEGREE * degree) as u64).filter(|_| g[0] == 1 && g[degree] == 1).find(is_order)
}

/// By Möbius's inversion, from the gcd(d, p − 1) roots of x^d − 1.
fn primitive_roots_of_unity(order: u64, base: &Base) -> Count {
    base.exclude(&order.into());
    let mut divisors = vec![(order, 1)];
    for (q, _) in factor_word(order) {
        divisors.extend(divisors.clone().into_iter().map(|(d, sign): (u64, i8)| (d / q, -sign)));
    }
    divisors.into_iter().fold(Count::zero(), |sum, (d, sign)| sum.add(&base.gcd_with_p_minus_one(d).mul(&sign.into())))
}

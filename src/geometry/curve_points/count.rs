//! The number of zeros in F_p² of any polynomial in two variables: the choice of a method.
//!
//! The axes are counted apart, and the rest is given its least degree n in y by a monomial change. For n ≤ 2 the count
//! is a sum of Legendre symbols. Otherwise the smooth model gives it if every component has genus 0 or 1. Fibres
//! serve where they are cheaper, and where all that fails.

use super::elliptic::{MESTRE_BOUND, character, trace_of_quartic};
use super::singular::{root_count, roots};
use super::{fibres, model, width};
use crate::algebra::bivariate;
use crate::algebra::plane::{self, with_field};
use crate::algebra::sparse::Sparse;
use crate::arith::integer::residue;
use crate::arith::numbers::*;
use crate::arith::poly::{self, Poly};
use crate::arith::prime::Prime;
use crate::arith::ring::Residues;
use crate::error::{Error, ErrorKind, Result};
use crate::limits;

/// About the nanoseconds that the smooth model takes, for each unit of n⁴·m at degrees m in x and n in y.
const MODEL_COST: f64 = 100.0;

/// The zeros of f in F_p².
pub fn count(f: &Sparse, p: &Prime) -> Result<Natural> {
    let (on_y_axis, on_x_axis) = (f.coefficient(0, 0), f.coefficient(1, 0));
    let at_origin = residue(&on_x_axis.coefficient(0, 0).coefficients().sum(), p.value()) == 0u32;
    // A zero on an axis stands for p − 1 zeros in the torus of the polynomial in one variable.
    let on_axes = (count_in_torus(&on_x_axis, p)? + count_in_torus(&on_y_axis, p)?) / (p.value() - Natural::ONE);
    Ok(count_in_torus(f, p)? + on_axes + Natural::from(at_origin))
}

/// The zeros of f with no zero coordinate.
pub fn count_in_torus(f: &Sparse, p: &Prime) -> Result<Natural> {
    let units = p.value() - Natural::ONE;
    let period = u32::try_from(&units).unwrap_or(u32::MAX);
    let f = bivariate::from_terms(bivariate::terms(f).map(|(point, c)| (point.map(|e| e % period), c.clone())));
    let f = width::narrowest(&f.map(|m, c| (m.to_owned(), residue(c, p.value()).into())));
    if f.is_zero() {
        return Ok(units.square());
    }
    let (m, n) = (f64::from(f.degree_in(0)), f64::from(f.degree_in(1)));
    if n == 0.0 {
        return with_field!(p, |field| {
            Ok(units * Natural::from(root_count(field, &poly::reduce_signed(field, &f.into_dense(0)))))
        });
    }
    let walk = fibres::cost(&f, p.log2().exp2());
    let walkable = p.word().filter(|_| walk <= limits::CURVE_FIBRE_SECONDS * 1e9);
    // The model needs tame ramification, a fibre without any, and a smooth rational point on a curve of genus 1.
    let is_large = *p.value() > MESTRE_BOUND && (n <= 2.0 || p.log2() > (16.0 * m * n * n).log2());
    let mut obstacle = format!("its degrees are {m} and {n}");
    if is_large && (walkable.is_none() || walk > MODEL_COST * n.powi(4) * m) {
        match with_field!(p, |field| without_walking(field, &f)) {
            Err(error) if error.kind() == ErrorKind::Limit => obstacle = error.to_string(),
            outcome => return outcome,
        }
    }
    walkable.map(|p| fibres::count(&f, p)).ok_or_else(|| {
        Error::limit(format!(
            "counting the points of a curve mod p by its fibres would pass the limit of {} s of one core, and {obstacle}; use a smaller prime", limits::CURVE_FIBRE_SECONDS
        ))
    })
}

/// The zeros in the torus of a polynomial with no monomial factor, or a limit that says what stands in the way.
pub(super) fn without_walking<R: Residues>(field: &R, f: &Sparse) -> Result<Natural> {
    let whole = plane::reduce(field, f)?;
    let (lines, curve) = plane::split_content(field, &whole);
    let curve = if curve.len() > 3 { plane::radical(field, &curve) } else { curve };
    let (p, m, n) = (Integer::from(field.modulus()), plane::degree_in_x(&curve) as u64, curve.len() as u64 - 1);
    let mut count = match &curve[..] {
        [_] => Integer::ZERO,
        [_, lead] => &p - Integer::from(root_count(field, lead)),
        // A fibre has 1 + χ(discriminant) points, or one fewer where the leading coefficient vanishes.
        [_, _, lead] => {
            &p + character_sum(field, &model::discriminant(field, &curve))? - Integer::from(root_count(field, lead))
        }
        _ if n.saturating_pow(4).saturating_mul(m) > limits::CURVE_MODEL_SIZE => {
            return Err(Error::limit(format!(
                "its degrees m = {m} and n = {n} are past the limit of {:e} on n^4*m for a smooth model",
                limits::CURVE_MODEL_SIZE
            )));
        }
        _ => model::count(field, &curve)?,
    };
    for x in roots(field, &lines) {
        count += &p - Integer::from(root_count(field, &plane::fibre(field, &curve, &x)));
    }
    let on_y_axis = plane::fibre(field, &whole, &field.zero());
    let on_axes =
        root_count(field, &whole[0]) + root_count(field, &on_y_axis) - u64::from(field.is_zero(&on_y_axis[0]));
    Ok((count - Integer::from(on_axes)).unsigned_abs())
}

/// The sum of the Legendre symbols χ(g(x)) over F_p. Square factors of g matter only at their roots.
fn character_sum<R: Residues>(field: &R, g: &Poly<R>) -> Result<Integer> {
    let Some(lead) = g.last() else { return Ok(Integer::ZERO) };
    let (mut odd, mut even) = (vec![lead.clone()], vec![field.one()]);
    for (part, multiplicity) in poly::squarefree_parts(field, g) {
        let product = if multiplicity % 2 == 1 { &mut odd } else { &mut even };
        *product = poly::mul(field, product, &part);
    }
    let sign = Integer::from(character(field, lead));
    let sum = match odd.len() - 1 {
        0 => sign * Integer::from(field.modulus()),
        1 => Integer::ZERO,
        2 => -sign,
        3 => -trace_of_quartic(field, &odd)?,
        4 => -trace_of_quartic(field, &odd)? - sign,
        degree => return Err(Error::limit(format!("a component has genus {}", (degree - 1) / 2))),
    };
    let lost: i64 =
        roots(field, &even).iter().map(|x| i64::from(character(field, &poly::evaluate(field, &odd, x)))).sum();
    Ok(sum - Integer::from(lost))
}

//! The valuation-strata formula of Denef and Hoornaert, with the coefficients' valuations taken in.
//!
//! On the stratum where v(x) = k, each factor g is p^m(k) times its face polynomial mod p. If the face
//! polynomials have only regular zeros on the torus over F_p, the stratum's integral is known. The
//! points (k, 1, m(k)) lie on the lower faces of a cone ([`fan`]), and the sum over each open simplicial
//! cone in those faces is geometric.
//!
//! An ideal of weight W is 1 − (1 − W)·Σ W^(t−1), summed over the t ≥ 1 up to its valuation. So t is one more
//! coordinate. A generator with m(k) < t must vanish mod p^(t − m(k)), and at a regular zero of its face
//! polynomial each further digit has the chance 1/p.

mod fan;

use super::base::Base;
use super::ideal::Ideal;
use super::integral::Integral;
use super::state::{Weight, over_p};
use super::zeros::{Counter, Locus};
use crate::algebra::sparse::Sparse;
use crate::error::Result;
use crate::series::{Count, Terms};
use crate::work;
use fan::{Faces, Fan};
use std::collections::BTreeMap;

/// With more polynomials than this, apart from monomials, the cone is large and seldom regular.
const MOST_POLYNOMIALS: usize = 5;

/// The method for a power of one variable.
pub fn of_monomial(integral: &Integral, _: &Base) -> Result<Option<Terms>> {
    let ([(g, weight)], true) = (&integral.factors[..], integral.ideal.is_absent()) else { return Ok(None) };
    let units = if integral.is_local() { Terms::zero() } else { Count::torus(1).into() };
    Ok((g.terms().len() == 1).then(|| units.add(&Terms::crossing(*weight)).scaled(over_p(1))))
}

/// The integral, or `None` where the formula does not apply. It reads the valuation and the first digit of each
/// coefficient, and nothing else. A factor with one term must be a variable.
pub fn integral(integral: &Integral, base: &Base) -> Result<Option<Terms>> {
    if integral.polynomials().filter(|g| g.terms().len() > 1).count() > MOST_POLYNOMIALS {
        return Ok(None);
    }
    let mut zeros = Counter::new(base);
    let Some(sum) = sum_over_strata(integral, &mut zeros, base)? else { return Ok(None) };
    if integral.ideal.is_absent() {
        return Ok(Some(sum));
    }
    let step = Terms::one().sub(&Terms::monomial(integral.ideal.weight));
    let alone = sum_over_strata(&integral.with_ideal(Ideal::default()), &mut zeros, base)?;
    Ok(alone.map(|alone| alone.sub(&sum.mul(&step))))
}

/// With an ideal, it is Σ W^(t−1) times the integral of the factors where the ideal vanishes mod p^t.
fn sum_over_strata(integral: &Integral, zeros: &mut Counter, base: &Base) -> Result<Option<Terms>> {
    let n = integral.variables;
    let Some(fan) = Fan::new(integral, base) else { return Ok(None) };
    // The face at k = 0 is often the singular one, and is known before the cones are.
    if integral.small.is_empty() && integral.ideal.is_absent() && !is_regular(&fan.unit_faces(), n, zeros, base)? {
        return Ok(None);
    }
    let Some(cones) = fan.cones() else { return Ok(None) };
    let mut by_faces: BTreeMap<_, Vec<_>> = BTreeMap::new();
    cones.iter().for_each(|cone| by_faces.entry(fan.kind(cone)).or_default().push(cone));
    // Small faces are cheap to test, so a failure is usually found early.
    let mut kinds: Vec<(Faces, Vec<_>)> = by_faces.into_iter().map(|(kind, cones)| (fan.faces(kind), cones)).collect();
    kinds.retain(|(faces, _)| faces.equations.iter().all(|g| g.terms().len() > 1));
    kinds.sort_by_key(|(faces, _)| faces.terms());
    for (faces, _) in &kinds {
        if !is_regular(faces, n, zeros, base)? {
            return Ok(None);
        }
    }
    let mut terms = Terms::zero();
    for (faces, cones) in kinds {
        let (on_torus, mut lattice) = (mean_on_torus(&faces, n, zeros)?, Terms::zero());
        for cone in cones.into_iter().filter(|_| on_torus.size() > 0) {
            work::check()?;
            let Some(series) = fan.lattice_sum(cone)? else { return Ok(None) };
            lattice.add_assign(&series);
        }
        terms.add_product(&lattice, &on_torus);
    }
    Ok(Some(terms.settled(base.prime())))
}

fn is_regular(faces: &Faces, n: usize, zeros: &mut Counter, base: &Base) -> Result<bool> {
    // It does not matter how a factor of weight 0 vanishes.
    let vanishing = faces.factors.iter().filter(|(g, weight)| g.terms().len() > 1 && !weight.is_zero());
    let others: Vec<Sparse> = vanishing.map(|(g, _)| base.image(g)).collect();
    zeros.are_regular_on_torus(&faces.equations, &others, n)
}

/// The integral over the units, of regular face polynomials. Each equation multiplies the measure of its zeros by p.
fn mean_on_torus(faces: &Faces, n: usize, zeros: &mut Counter) -> Result<Terms> {
    let blocks: Vec<_> = faces.factors.iter().map(|(g, weight)| (std::slice::from_ref(g), *weight)).collect();
    let sum = crossings(&blocks, &Locus::in_torus(faces.equations.clone(), n), zeros)?;
    Ok(sum.times(&Count::affine_space(faces.equations.len())).scaled(over_p(n)))
}

/// The sum over the points of a locus of the means over their residue classes, for blocks of polynomials that cross
/// normally. A block's mean is 1, plus a correction where it vanishes.
pub fn crossings(blocks: &[(&[Sparse], Weight)], locus: &Locus, zeros: &mut Counter) -> Result<Terms> {
    let Some(((polynomials, weight), others)) = blocks.split_first() else { return Ok(zeros.count(locus)?.into()) };
    let on_block = polynomials.iter().cloned().fold(locus.clone(), Locus::with_equation);
    let correction = Terms::crossing_of(*weight, polynomials.len()).sub(&Terms::one());
    Ok(crossings(others, locus, zeros)?.add(&crossings(others, &on_block, zeros)?.mul(&correction)))
}

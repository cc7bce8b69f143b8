//! The valuation-strata formula of Denef and Hoornaert, with the coefficients' valuations taken in.
//!
//! On the stratum where v(x) = k, each factor g is p^m(k) times its face polynomial mod p. If the face
//! polynomials have only regular zeros on the torus over F_p, the stratum's integral is known. The
//! points (k, 1, m(k)) lie on the lower faces of a cone ([`fan`]), and the sum over each open simplicial
//! cone in those faces is geometric.
//!
//! An ideal of weight W is 1 − (1 − W)·Σ W^(t−1), summed over the t ≥ 1 up to its valuation. So t is one more
//! coordinate. A generator with m(k) < t must vanish mod p^(t − m(k)), and at a regular zero of its face
//! polynomial each further digit has the chance 1/p. The same holds to every digit for an equation of a variety.

mod fan;
mod rough;
mod singular;

pub use rough::Allowance;
pub use singular::MOST_DIGITS;

use super::base::Base;
use super::ideal::Ideal;
use super::integral::Integral;
use super::state::{Weight, over_p};
use super::zeros::{Counter, Locus};
use crate::algebra::sparse::Sparse;
use crate::arith::prime::Prime;
use crate::error::Result;
use crate::series::{Count, Terms};
use crate::work;
use fan::{Faces, Fan, Kind};

/// With more polynomials than this, apart from monomials, the cone is large and seldom regular.
const MOST_POLYNOMIALS: usize = 5;
/// With more variables than this, the cones and the residues are too many to follow to any depth.
const MOST_VARIABLES: usize = 10;
/// The work that is counted for testing the faces of one kind. At a large prime that takes more, within limits of its own.
const KIND_COST: u64 = 30;
/// The same for finding a cone, and for finding that the cones are too many.
const CONE_COST: u64 = 2;
const FAILED_FAN_COST: u64 = 100_000;

pub fn has_few_polynomials(integral: &Integral, equations: &[Sparse]) -> bool {
    integral.polynomials().chain(equations).filter(|g| g.terms().len() > 1).count() <= MOST_POLYNOMIALS
}

/// The method for a power of one variable.
pub fn of_monomial(integral: &Integral, _: &Base) -> Result<Option<Terms>> {
    let ([(g, weight)], true) = (&integral.factors[..], integral.ideal.is_absent()) else { return Ok(None) };
    let units = if integral.is_local() { Terms::zero() } else { Count::torus(1).into() };
    Ok((g.terms().len() == 1).then(|| units.add(&Terms::crossing(*weight)).scaled(over_p(1))))
}

/// The integral, or `None` where the formula does not apply. It reads the valuation and the first digit of each
/// coefficient, and nothing else. A factor with one term must be a variable.
pub fn integral(integral: &Integral, base: &Base) -> Result<Option<Terms>> {
    on_variety(integral, &[], base)
}

/// The same over a variety, whose measure is δ(equations)·dx. No coordinate may vanish on a part of it that has any
/// measure.
pub fn on_variety(integral: &Integral, equations: &[Sparse], base: &Base) -> Result<Option<Terms>> {
    if !has_few_polynomials(integral, equations) {
        return Ok(None);
    }
    let mut zeros = Counter::new(base);
    let Some(sum) = sum_over_strata(integral, equations, &mut zeros, base)? else { return Ok(None) };
    if integral.ideal.is_absent() {
        return Ok(Some(sum));
    }
    let step = Terms::one().sub(&Terms::monomial(integral.ideal.weight));
    let alone = sum_over_strata(&integral.with_ideal(Ideal::default()), equations, &mut zeros, base)?;
    Ok(alone.map(|alone| alone.sub(&sum.mul(&step))))
}

/// As [`on_variety`] with a given prime and no ideal, where faces may be [`singular`] mod p. It gives up once the
/// allowance is spent. It reads the valuation and the first [`MOST_DIGITS`] digits of each coefficient, and no more.
pub fn to_any_depth(
    integral: &Integral,
    equations: &[Sparse],
    p: &Prime,
    allowance: &mut Allowance,
) -> Result<Option<Terms>> {
    let (n, base) = (integral.variables, &Base::given(p));
    if n > MOST_VARIABLES || !integral.ideal.is_absent() || !has_few_polynomials(integral, equations) {
        return Ok(None);
    }
    let Some(fan) = Fan::new(integral, equations, base) else { return Ok(None) };
    let Some(kinds) = paid_kinds(&fan, allowance) else { return Ok(None) };
    let (mut zeros, mut regular, mut terms) = (Counter::new(base), Vec::new(), Terms::zero());
    let mut singular = singular::Strata::new(&fan, n, p);
    for kind in kinds {
        if !allowance.spend(KIND_COST) {
            return Ok(None);
        }
        if is_regular(&kind.faces, n, &mut zeros, base)? {
            regular.push(kind);
        } else {
            let Some(sum) = singular.sum(&kind, allowance)? else { return Ok(None) };
            terms.add_assign(&sum);
        }
    }
    Ok(sum_over_regular(&fan, &regular, n, &mut zeros)?.map(|sum| sum.add(&terms).settled(Some(p))))
}

/// For each kind of stratum, the faces over Q that must be regular there.
pub fn rational_faces(
    integral: &Integral,
    equations: &[Sparse],
    allowance: &mut Allowance,
) -> Option<Vec<Vec<Sparse>>> {
    let kinds = paid_kinds(&Fan::new(integral, equations, &Base::symbolic())?, allowance)?;
    Some(kinds.iter().map(|kind| vanishing(&kind.faces).chain(&kind.faces.equations).cloned().collect()).collect())
}

/// The kinds of a fan, if the allowance covers the work of finding them.
fn paid_kinds(fan: &Fan, allowance: &mut Allowance) -> Option<Vec<Kind>> {
    let kinds = (allowance.0 > 0).then(|| fan.kinds())?;
    let cost = |kinds: &Vec<Kind>| CONE_COST * kinds.iter().map(|kind| kind.cones.len() as u64).sum::<u64>();
    allowance.spend(kinds.as_ref().map_or(FAILED_FAN_COST, cost)).then_some(kinds)?
}

/// With an ideal, it is Σ W^(t−1) times the integral of the factors where the ideal vanishes mod p^t.
fn sum_over_strata(
    integral: &Integral,
    equations: &[Sparse],
    zeros: &mut Counter,
    base: &Base,
) -> Result<Option<Terms>> {
    let n = integral.variables;
    let Some(fan) = Fan::new(integral, equations, base) else { return Ok(None) };
    // The face at k = 0 is often the singular one, and is known before the cones are.
    let is_plain = integral.small.is_empty() && integral.ideal.is_absent() && equations.is_empty();
    if is_plain && !is_regular(&fan.unit_faces(), n, zeros, base)? {
        return Ok(None);
    }
    let Some(kinds) = fan.kinds() else { return Ok(None) };
    // Small faces are cheap to test, so a failure is usually found early.
    for kind in &kinds {
        if !is_regular(&kind.faces, n, zeros, base)? {
            return Ok(None);
        }
    }
    Ok(sum_over_regular(&fan, &kinds, n, zeros)?.map(|sum| sum.settled(base.prime())))
}

fn sum_over_regular(fan: &Fan, kinds: &[Kind], n: usize, zeros: &mut Counter) -> Result<Option<Terms>> {
    let mut terms = Terms::zero();
    for Kind { faces, cones } in kinds {
        let (on_torus, mut strata) = (mean_on_torus(faces, n, zeros)?, Terms::zero());
        for cone in cones.iter().filter(|_| on_torus.size() > 0) {
            work::check()?;
            let Some(lattice) = fan.lattice(cone) else { return Ok(None) };
            strata.add_assign(&fan.sum(&lattice)?);
        }
        terms.add_product(&strata, &on_torus);
    }
    Ok(Some(terms))
}

/// The faces of factors that may vanish on the torus. It does not matter how a factor of weight 0 does.
fn vanishing(faces: &Faces) -> impl Iterator<Item = &Sparse> {
    faces.factors.iter().filter(|(g, weight)| g.terms().len() > 1 && !weight.is_zero()).map(|(g, _)| g)
}

fn is_regular(faces: &Faces, n: usize, zeros: &mut Counter, base: &Base) -> Result<bool> {
    let others: Vec<Sparse> = vanishing(faces).map(|g| base.image(g)).collect();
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

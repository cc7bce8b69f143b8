//! Singular points whose coordinates are irrational, but lie in Z_p and are algebraic over Q.
//!
//! The strata formula reads only the valuation and the first digits of each coefficient. At an algebraic
//! centre those are known exactly from an approximation, by Liouville's argument: a non-zero algebraic
//! integer of degree at most D, with no conjugate above H, has a valuation of at most D·log_p H.

use crate::algebra::groebner::{self, Budget};
use crate::algebra::sparse::Sparse;
use crate::arith::integer::{balanced_digits, fraction_residue, log2, norm, numerator, residue};
use crate::arith::numbers::*;
use crate::arith::poly;
use crate::arith::prime::Prime;
use crate::arith::random::Random;
use crate::arith::ring::with_ring;
use crate::arith::zpoly::{self, ZPoly};
use crate::error::Result;
use crate::multivariate::base::Base;
use crate::multivariate::state::{Factors, Scaled, State, UNIT, compressed, reduced, terms_when_moved};
use crate::multivariate::strata::{self, Allowance};
use crate::series::Terms;
use std::collections::BTreeSet;

/// The longest approximation, and the longest packed discriminant, that are worth computing.
const MOST_BITS: u64 = 1 << 17;
const MOST_DEGREE: u64 = 24;
/// The terms that a factor may have at its new centre.
const MOST_TERMS: f64 = 20_000.0;
/// A unit of work pays for this much of the budget of a Gröbner basis.
const OPERATIONS_PER_UNIT: u64 = 50;

/// A state whose coefficients have the valuations and first digits of another's, and may differ beyond.
/// Its own integral is of no use, so the state is private, and is never searched or remembered.
pub struct StandIn(Scaled);

impl StandIn {
    /// The integral of the state that it stands for, if the strata formula applies.
    pub fn integral(&self, p: &Prime) -> Result<Option<Terms>> {
        Ok(strata::integral(&(&self.0.state).into(), &Base::given(p))?.map(|terms| terms.scaled(self.0.scale)))
    }

    /// The same where faces may be singular mod p.
    pub fn to_any_depth(&self, p: &Prime, allowance: &mut Allowance) -> Result<Option<Terms>> {
        Ok(strata::to_any_depth(&(&self.0.state).into(), &[], p, allowance)?.map(|terms| terms.scaled(self.0.scale)))
    }
}

/// A stand-in for the state on the box around `near`, centred at a singular point.
pub fn stand_in(state: &State, near: &[(usize, Rational)], p: &Prime) -> Option<StandIn> {
    if state.factors.iter().any(|(g, _)| g.total_degree() > MOST_DEGREE) {
        return None;
    }
    let vanishes = |g: &&Sparse| reduced(&fixed(g, near), p.value()).is_zero();
    let through: Vec<&Sparse> = state.factors.iter().map(|(g, _)| g).filter(vanishes).collect();
    // Hyperplanes meet in rational points.
    let degree: u64 = through.iter().map(|g| g.total_degree()).sum();
    if degree > MOST_DEGREE || degree == through.len() as u64 {
        return None;
    }
    let surface = through.into_iter().fold(Sparse::constant(1), |product, g| product.mul(g));
    // Any equation gives a valid centre. A poor one only makes the formula fail.
    let equation = |(k, (_, x)): (usize, &(usize, Rational))| {
        let found = projection(&surface, near, k).and_then(|h| simple_factor(&h, x, p));
        found.unwrap_or_else(|| linear(x))
    };
    let equations: Vec<ZPoly> = near.iter().enumerate().map(equation).collect();
    let origin: Vec<(usize, Rational)> = near.iter().map(|(i, _)| (*i, Rational::ZERO)).collect();
    translated(state, near, &equations, p)?.restricted(&origin, p).ok().map(StandIn)
}

/// A stand-in for the whole state, centred where its longest factor seems to have its only singular point in Z_p^n,
/// unless that is the origin. Any centre is valid.
pub fn at_lone_singular_point(state: &State, p: &Prime, allowance: &mut Allowance) -> Option<StandIn> {
    let is_small = state.factors.iter().all(|(g, _)| g.total_degree() <= MOST_DEGREE);
    let (f, _) = state.factors.iter().max_by_key(|(g, _)| g.terms().len()).filter(|_| is_small)?;
    let used = f.variables();
    let f = compressed(f, &used);
    let singular: Vec<Sparse> = (0..used.len()).map(|i| f.derivative(i)).chain([f.clone()]).collect();
    // The strata need the other half.
    let share = allowance.0 / 2;
    let mut budget = Budget(share.saturating_mul(OPERATIONS_PER_UNIT));
    let eliminants = groebner::likely_eliminants(&singular, used.len(), &mut budget);
    // A basis that is cut short leaves nothing, which tells the search that more work may help.
    allowance.spend(if budget.0 == 0 { u64::MAX } else { share - budget.0 / OPERATIONS_PER_UNIT });
    let (mut near, mut equations) = (Vec::new(), Vec::new());
    for (i, h) in used.into_iter().zip(eliminants?) {
        let digit = lone_root(&h, p)?;
        equations.push(simple_factor(&h, &digit, p)?);
        near.push((i, digit));
    }
    equations.iter().any(|h| h[0] != 0).then_some(())?;
    Some(StandIn(Scaled::new(translated(state, &near, &equations, p)?.factors, UNIT, p)))
}

/// The root of a primitive polynomial mod p, if it has just one.
fn lone_root(h: &[Integer], p: &Prime) -> Option<Rational> {
    let roots = with_ring!(p.value(), |field| poly::distinct_roots(field, &poly::reduce_signed(field, h)));
    <[Natural; 1]>::try_from(roots).ok().map(|[root]| root.into())
}

/// The state with its origin moved to the simple roots of the equations that are `near` mod p. The coefficients are
/// right in their valuations and in as many digits as the strata read.
fn translated(state: &State, near: &[(usize, Rational)], equations: &[ZPoly], p: &Prime) -> Option<State> {
    let degree: f64 = equations.iter().map(|h| h.len() as f64 - 1.0).product();
    let conjugate_bits = |(g, _): &(Sparse, _)| {
        let growth = near.iter().zip(equations).map(|((i, _), h)| u64::from(g.degree_in(*i)) * (zpoly::height(h) + 2));
        log2(&norm(g.coefficients())) + growth.sum::<u64>() as f64
    };
    let bits = degree * state.factors.iter().map(conjugate_bits).fold(0.0, f64::max);
    let moved: Vec<usize> = near.iter().zip(equations).filter(|(_, h)| h[0] != 0).map(|((i, _), _)| *i).collect();
    if bits > MOST_BITS as f64 || state.polynomials().any(|g| terms_when_moved(g, &moved) > MOST_TERMS) {
        return None;
    }
    let precision = (bits / p.log2()) as u64 + 1 + strata::MOST_DIGITS;
    let (modulus, mut factors): (_, Factors) = (p.power(precision), state.factors.clone());
    for ((i, x), h) in near.iter().zip(equations) {
        let h: Vec<Natural> = h.iter().map(|c| residue(c, &modulus)).collect();
        let root = poly::lift_root(&h, fraction_residue(x, p.value()), p, precision);
        let image = Sparse::variable(*i).add(&Sparse::constant(root));
        factors.iter_mut().for_each(|(g, _)| *g = reduced(&g.substitute(*i, &image, &Integer::ONE), &modulus));
    }
    // Approximations that happen to be equal must not be merged as one factor.
    let cores: Vec<Sparse> = factors.iter().map(|(g, _)| g.primitive().split_monomial().1).collect();
    let cores: Vec<&Sparse> = cores.iter().filter(|core| !core.is_constant()).collect();
    let are_distinct = cores.iter().collect::<BTreeSet<_>>().len() == cores.len();
    are_distinct.then(|| State { factors, ..state.without_ideal() })
}

fn linear(x: &Rational) -> ZPoly {
    vec![-numerator(x), x.denominator_ref().into()]
}

/// g with some variables set to p-integral fractions, up to a unit.
fn fixed<'a>(g: &Sparse, values: impl IntoIterator<Item = &'a (usize, Rational)>) -> Sparse {
    values
        .into_iter()
        .fold(g.clone(), |g, (i, x)| g.substitute(*i, &Sparse::constant(numerator(x)), &x.denominator_ref().into()))
}

/// A polynomial that vanishes at the k-th coordinate of the singular points of a plane section.
fn projection(surface: &Sparse, near: &[(usize, Rational)], k: usize) -> Option<ZPoly> {
    let (kept, other, mut random) = (near[k].0, near[(k + 1) % near.len()].0, Random::new(0));
    let section = fixed(surface, near.iter().filter(|(i, _)| ![kept, other].contains(i)));
    let free = section.variables().into_iter().filter(|i| ![kept, other].contains(i));
    let curve = free.fold(section.clone(), |g, i| g.specialise(i, &(random.below(100) + 2).into()));
    let degree = u64::from(curve.degree_in(other));
    if kept == other || degree == 0 {
        return Some(curve.into_dense(kept)).filter(|h| !h.is_empty());
    }
    // The resultant with the derivative, from its value at an integer above twice its coefficients.
    let bits = 2 * degree * (norm(curve.coefficients()) * Natural::from(degree)).significant_bits() + 2;
    if 2 * degree * bits * u64::from(curve.degree_in(kept)) > MOST_BITS {
        return None;
    }
    let base = Natural::ONE << bits;
    let packed = curve.specialise(kept, &Integer::from(&base)).into_dense(other);
    let resultant = Integer::from(zpoly::discriminant(&packed).ok()?) * packed.last()?;
    Some(balanced_digits(resultant, &base)).filter(|h| !h.is_empty())
}

/// The factor of h, of the greatest multiplicity, that has a root which is x mod p, if that root is simple mod p.
fn simple_factor(h: &[Integer], x: &Rational, p: &Prime) -> Option<ZPoly> {
    let digit = Integer::from(fraction_residue(x, p.value()));
    let vanishes = |h: &[Integer]| {
        h.iter().rev().fold(Natural::ZERO, |value, c| residue(&(&digit * Integer::from(value) + c), p.value())) == 0u32
    };
    let part = zpoly::squarefree(h).into_iter().rfind(|part| vanishes(&part.polynomial))?;
    let (roots, rest) = zpoly::rational_roots(&part.polynomial);
    roots.iter().map(linear).chain([rest]).find(|h| vanishes(h) && !vanishes(&zpoly::derivative(h)))
}

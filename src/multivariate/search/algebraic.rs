//! Singular points whose coordinates are irrational, but lie in Z_p and are algebraic over Q.
//!
//! The strata formula reads only the valuation and the first digit of each coefficient. At an algebraic
//! centre those are known exactly from an approximation, by Liouville's argument: a non-zero algebraic
//! integer of degree at most D, with no conjugate above H, has a valuation of at most D·log_p H.

use crate::algebra::sparse::Sparse;
use crate::arith::integer::{balanced_digits, fraction_residue, log2, norm, numerator, residue};
use crate::arith::numbers::*;
use crate::arith::poly;
use crate::arith::prime::Prime;
use crate::arith::random::Random;
use crate::arith::zpoly::{self, ZPoly};
use crate::error::Result;
use crate::multivariate::base::Base;
use crate::multivariate::state::{Factors, Scaled, State, reduced};
use crate::multivariate::strata;
use crate::series::Terms;
use std::collections::BTreeSet;

/// The longest approximation, and the longest packed discriminant, that are worth computing.
const MOST_BITS: u64 = 1 << 17;
const MOST_DEGREE: u64 = 24;

/// A state whose coefficients have the valuations and first digits of another's, and may differ beyond.
/// Its own integral is of no use, so the state is private, and is never searched or remembered.
pub struct StandIn(Scaled);

impl StandIn {
    /// The integral of the state that it stands for, if the strata formula applies.
    pub fn integral(&self, p: &Prime) -> Result<Option<Terms>> {
        Ok(strata::integral(&(&self.0.state).into(), &Base::given(p))?.map(|terms| terms.scaled(self.0.scale)))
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

    let degree: f64 = equations.iter().map(|h| h.len() as f64 - 1.0).product();
    let conjugate_bits = |(g, _): &(Sparse, _)| {
        let growth = near.iter().zip(&equations).map(|((i, _), h)| u64::from(g.degree_in(*i)) * (zpoly::height(h) + 2));
        log2(&norm(g.coefficients())) + growth.sum::<u64>() as f64
    };
    let bits = degree * state.factors.iter().map(conjugate_bits).fold(0.0, f64::max);
    if bits > MOST_BITS as f64 {
        return None;
    }
    let precision = (bits / p.log2()) as u64 + 2;
    let (modulus, mut factors): (_, Factors) = (p.power(precision), state.factors.clone());
    for ((i, x), h) in near.iter().zip(&equations) {
        let h: Vec<Natural> = h.iter().map(|c| residue(c, &modulus)).collect();
        let root = poly::lift_root(&h, fraction_residue(x, p.value()), p, precision);
        let image = Sparse::variable(*i).add(&Sparse::constant(root));
        factors.iter_mut().for_each(|(g, _)| *g = reduced(&g.substitute(*i, &image, &Integer::ONE), &modulus));
    }
    // Approximations that happen to be equal must not be merged as one factor.
    let cores: Vec<Sparse> = factors.iter().map(|(g, _)| g.primitive().split_monomial().1).collect();
    let cores: Vec<&Sparse> = cores.iter().filter(|core| !core.is_constant()).collect();
    let origin: Vec<(usize, Rational)> = near.iter().map(|(i, _)| (*i, Rational::ZERO)).collect();
    let are_distinct = cores.iter().collect::<BTreeSet<_>>().len() == cores.len();
    are_distinct.then(|| State { factors, ..state.without_ideal() }.restricted(&origin, p).ok().map(StandIn))?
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

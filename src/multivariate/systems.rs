//! One step of the stationary phase formula for a state with an ideal.
//!
//! The ideal's factor is 1 away from its zeros mod p. So the integral is that of the other factors alone, corrected on
//! the residue classes of those zeros. A zero at which the Jacobian has full rank closes at once.

use super::base::Base;
use super::phase::{Cell, merged};
use super::state::{Identity, Scaled, State, UNIT, compressed, over_p, reduced, variables_of};
use super::zeros::census::check_singular;
use super::zeros::images::{Jet, are_independent, evaluate};
use super::zeros::{Locus, walk};
use crate::algebra::sparse::Sparse;
use crate::arith::numbers::*;
use crate::arith::poly;
use crate::arith::prime::Prime;
use crate::arith::ring::Word;
use crate::error::Result;
use crate::series::{Count, Terms};
use crate::work;

/// The identity that solving one equation for a variable gives, if one can be solved throughout Z_p^n.
pub fn solved(state: &State, p: &Prime) -> Option<Identity> {
    let is_free = |i: usize| state.factors.iter().all(|(g, _)| g.degree_in(i) == 0);
    let solved = state.ideal.solved(is_free, &[], &Base::given(p))?;
    let factors = || state.factors.iter().cloned();
    let (alone, with_rest) = (Scaled::new(factors(), UNIT, p), Scaled::with_ideal(factors(), &solved.rest, UNIT, p));
    Some((Terms::zero(), vec![(solved.alone, alone), (solved.with_rest, with_rest)]))
}

/// The zeros mod p of a state's ideal.
pub struct Zeros {
    /// The measure of those at which the ideal is smooth and no factor vanishes.
    regular: Terms,
    /// A partition of the others.
    pub cells: Vec<Cell>,
}

impl Zeros {
    pub fn new(state: &State, p: &Prime) -> Result<Self> {
        let reductions: Vec<Sparse> = state.polynomials().map(|g| reduced(g, p.value())).collect();
        let used = variables_of(&reductions);
        let reductions: Vec<Sparse> = reductions.iter().map(|g| compressed(g, &used)).collect();
        let (factors, generators) = reductions.split_at(state.factors.len());
        let units = factors.iter().zip(&state.factors).filter(|(_, (_, weight))| weight.is_zero());
        let mut locus = Locus::affine(generators.iter().filter(|g| !g.is_zero()).cloned().collect(), used.len());
        locus.nonzero = units.map(|(g, _)| g.clone()).collect();

        let (mut regular, mut singular, mut jets) = (0u64, Vec::<Cell>::new(), None);
        walk::visit(&locus, p, &mut |field: &Word, point| {
            let jets: &Vec<Jet> =
                jets.get_or_insert_with(|| reductions.iter().map(|g| Jet::new(field, g, used.len())).collect());
            let (factors, generators) = jets.split_at(factors.len());
            if generators.len() <= point.len()
                && factors.iter().all(|jet| evaluate(field, &jet.value, point) != 0)
                && are_independent(field, generators.iter().map(|jet| jet.gradient_at(field, point)).collect())
            {
                regular += 1;
            } else {
                singular.push(used.iter().copied().zip(poly::lift(field, point)).collect());
            }
            check_singular(singular.len())
        })?;
        Ok(Self { regular: Terms::monomial(over_p(used.len())).times(&regular.into()), cells: merged(singular, p) })
    }

    /// The state's identity, with a choice of the centres of each cell.
    pub fn identity(
        &self,
        state: &State,
        centres: impl Fn(&Cell) -> Vec<(usize, Rational)>,
        p: &Prime,
    ) -> Result<Identity> {
        let correction = Terms::crossing_of(state.ideal.weight, state.ideal.generators.len()).sub(&Terms::one());
        let alone = state.without_ideal();
        let mut children = vec![(Terms::one(), Scaled::new(alone.factors.iter().cloned(), UNIT, p))];
        for cell in &self.cells {
            work::check()?;
            let centres = centres(cell);
            children.push((Terms::one(), state.restricted(&centres, p)?));
            children.push((Count::from(-1).into(), alone.restricted(&centres, p)?));
        }
        Ok((self.regular.mul(&correction), children))
    }
}

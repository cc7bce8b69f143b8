//! Surfaces, by projection to a plane: the method of Jung, with the centres of Cohen's cell decomposition.
//!
//! The factors are polynomials in z over Z[x, y]. Their coefficients, and some resultants in z of their derivatives,
//! are plane curves. An [`Atlas`] of those cuts the plane into charts with coordinates u and v, in which each of them
//! is c·u^a·v^b·(1 + p·h), for an h in the Tate algebra Z_p⟨u, v⟩: it *has a term*.
//!
//! Q_p⟨u, v⟩ has unique factorisation, and its units are the c·(1 + p·h). So whatever divides a function that has a
//! term has one too, and three values of it tell which. This is the only way in which anything about a whole chart is
//! learned from a point. It applies to the coefficients, and to two more kinds of function:
//!
//! - B(φ), where φ is an analytic root of a derivative A, and B is another derivative. It divides Res(A, B).
//! - The discriminant of a monic quadratic factor of f. It divides a monomial times Res(f, ∂f/∂z)².
//!
//! So the Newton polygons in z are known all over a chart, at 0 and at each such φ, and [`fibres`] integrates over z
//! as if u and v were constants. No power series is computed. A resultant joins the atlas when it is first needed. If
//! it is zero, this direction of projection fails.
//!
//! Work is counted, in units of a few microseconds, and never timed.

mod direction;
mod eliminants;
mod fibres;
mod halt;
mod pieces;
mod polygons;
mod region;
mod sample;
#[cfg(test)]
mod tests;

use super::curves::CLASS_COST;
use super::state::State;
use crate::arith::prime::Prime;
use crate::error::{Error, Result};
use crate::series::Terms;
use crate::work;
use direction::Direction;
use halt::Halt;

/// A cell has p² charts, so a larger prime is past any allowance.
const LARGEST_PRIME: u64 = 500;
/// The greatest degree of a factor.
const MOST_DEGREE: u64 = 40;
/// The work that each direction is allowed in its first turn, and the growth from one turn to the next.
const FIRST_ALLOWANCE: u64 = 10_000;
const GROWTH: u64 = 3;

fn contradiction() -> Error {
    Error::failure("a surface contradicts its discriminant; this is a fault in igusa, so please report it")
}

/// The projections of a surface along its three axes. They take turns, since one is often far quicker than the others.
pub struct Projections<'a> {
    hopeful: Vec<Direction>,
    /// That of the next turn.
    allowance: u64,
    p: &'a Prime,
    /// p as a word.
    side: u64,
}

impl<'a> Projections<'a> {
    /// For a state in three variables with no ideal, if it and the prime are small enough.
    pub fn new(state: &State, p: &'a Prime) -> Option<Self> {
        let is_small = state.polynomials().all(|g| g.total_degree() <= MOST_DEGREE);
        let applies = state.variables == 3 && state.ideal.is_absent() && is_small;
        let side = p.word().filter(|&side| applies && side <= LARGEST_PRIME)?;
        let mut orders = [[0, 1, 2], [0, 2, 1], [1, 2, 0]];
        orders.sort_by_key(|[.., z]| state.polynomials().map(|g| g.degree_in(*z)).sum::<u32>());
        let hopeful = orders.map(|order| Direction::new(state, order, p)).into();
        Some(Self { hopeful, allowance: FIRST_ALLOWANCE.max(CLASS_COST * side * side), p, side })
    }

    /// Whether more work may yet give the integral.
    pub fn is_hopeful(&self) -> bool {
        !self.hopeful.is_empty()
    }

    /// The integral, if it is found in the turns that a budget pays for. Each takes its allowance from the budget.
    pub fn advance(&mut self, budget: &mut u64) -> Result<Option<Terms>> {
        while self.is_hopeful() && self.allowance <= *budget {
            for mut direction in std::mem::take(&mut self.hopeful) {
                let pieces = direction.advance(self.allowance, self.p, self.side);
                match pieces.and_then(|pieces| Ok(pieces.sum(self.p, self.side)?)) {
                    Ok(integral) => return Ok(Some(integral)),
                    Err(Halt::Spent) => self.hopeful.push(direction),
                    Err(Halt::Failed(error)) => return Err(error),
                    Err(_) => work::check()?,
                }
            }
            *budget -= self.allowance;
            self.allowance *= GROWTH;
        }
        Ok(None)
    }
}

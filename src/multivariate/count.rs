//! N_0, …, N_t for any polynomial, by stationary phase.
//!
//! States wait in order of s, with their coefficients reduced to the digits that still matter, so
//! that equal ones merge and are expanded once.

use super::ideal::Ideal;
use super::phase::{Steps, plain_centres};
use super::state::{Scaled, State, Weight, reduced};
use super::systems;
use crate::algebra::sparse::Sparse;
use crate::arith::prime::Prime;
use crate::error::{Error, Result};
use crate::limits;
use crate::series::Terms;
use crate::work;
use std::cmp::Reverse;
use std::collections::BTreeMap;

/// The power of T that a state comes with. At one power, a state comes before those with fewer variables.
type Place = (u64, Reverse<usize>);

struct Frontier<'a> {
    p: &'a Prime,
    t: u64,
    /// The multiple of each state that is still to be integrated.
    waiting: BTreeMap<(Place, State), Terms>,
    size: usize,
    /// The rest. It agrees with Z below T^t once nothing waits.
    closed: Terms,
}

impl Frontier<'_> {
    /// A polynomial to the digits that still show, where T^s is already spent.
    fn truncated(&self, g: &Sparse, weight: Weight, s: u64) -> Sparse {
        let digits = if weight.is_zero() { 1 } else { (self.t - s).div_ceil(weight.degree) };
        if self.p.digits_in(g.height() + 2) < digits { g.clone() } else { reduced(g, &self.p.power(digits)) }
    }

    /// Adds `mass` times a state, where T^from divides the mass.
    fn push(&mut self, from: u64, mass: &Terms, Scaled { scale, state }: Scaled) -> Result<()> {
        let (p, s) = (self.p, from + scale.degree);
        if s >= self.t || scale.is_zero() {
            return Ok(());
        }
        let factor = |(g, weight): &(Sparse, Weight)| {
            (self.truncated(g, *weight, s), Weight { degree: weight.degree.min(self.t - s), ..*weight })
        };
        let ideal: Ideal = state.ideal.map(|g| self.truncated(g, state.ideal.weight, s));
        let short = Scaled::with_ideal(state.factors.iter().map(factor), &ideal, scale, p);
        let (mass, state) = (mass.scaled(short.scale), short.state);
        if state.variables == 0 {
            self.closed.add_assign(&mass);
            return Ok(());
        }
        let size = state.size();
        let total = self.waiting.entry(((s, Reverse(state.variables)), state)).or_insert_with(|| {
            self.size += size;
            Terms::zero()
        });
        total.add_assign(&mass);
        if self.size > limits::SEARCH_TERMS {
            return Err(Error::limit(format!(
                "counting mod p^{} holds more than {:e} terms at once; use a smaller t",
                self.t,
                limits::SEARCH_TERMS
            )));
        }
        Ok(())
    }
}

/// An integral with no form, up to a multiple of T^t.
pub fn below(start: &Scaled, t: u64, p: &Prime, steps: &mut Steps) -> Result<Terms> {
    let mut frontier = Frontier { p, t, waiting: BTreeMap::new(), size: 0, closed: Terms::zero() };
    frontier.push(0, &Terms::one(), start.clone())?;
    while let Some((((s, _), state), mass)) = frontier.waiting.pop_first() {
        work::check()?;
        work::report(|| format!("counting mod p^{t}: at p^{s}, {} states waiting", frontier.waiting.len()));
        frontier.size -= state.size();
        let mass = mass.settled(Some(p));
        if state.ideal.is_absent() {
            let step = steps.get(&state, p)?;
            frontier.closed.add_product(&mass, &step.closed(&state));
            for cell in &step.cells {
                work::check()?;
                frontier.push(s, &mass, state.restricted(&plain_centres(cell, p), p)?)?;
            }
            continue;
        }
        let (closed, children) = match systems::solved(&state, p) {
            Some(identity) => identity,
            None => systems::Zeros::new(&state, p)?.identity(&state, |cell| plain_centres(cell, p), p)?,
        };
        frontier.closed.add_product(&mass, &closed);
        for (multiplier, child) in children {
            frontier.push(s, &mass.mul(&multiplier), child)?;
        }
    }
    Ok(frontier.closed.settled(Some(p)))
}

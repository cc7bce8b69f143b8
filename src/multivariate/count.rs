//! N_0, …, N_t for any polynomial, by stationary phase.
//!
//! States wait in order of s, with their coefficients reduced to the digits that still matter, so
//! that equal ones merge and are expanded once.

use super::phase::{Steps, plain_centres};
use super::state::{Scaled, State, UNIT, Weight, reduced};
use crate::algebra::sparse::Sparse;
use crate::arith::numbers::*;
use crate::arith::prime::Prime;
use crate::error::{Error, Result};
use crate::limits;
use crate::series::{Domain, Term, Terms, Zeta};
use crate::work;
use std::collections::BTreeMap;

struct Frontier<'a> {
    p: &'a Prime,
    t: u64,
    /// The mass that has reached each state.
    waiting: BTreeMap<(u64, State), Term>,
    size: usize,
}

impl Frontier<'_> {
    fn push(&mut self, from: &Term, Scaled { scale, state }: Scaled) -> Result<()> {
        let (p, s) = (self.p, from.degree + scale.degree);
        if s >= self.t {
            return Ok(());
        }
        let truncate = |(g, weight): &(Sparse, Weight)| {
            let digits = (self.t - s).div_ceil(weight.degree);
            let g = if p.digits_in(g.height() + 2) < digits { g.clone() } else { reduced(g, &p.power(digits)) };
            (g, Weight { degree: weight.degree.min(self.t - s), power: 0 })
        };
        let state = Scaled::new(state.factors.iter().map(truncate), UNIT, p).state;
        let (size, power) = (state.size(), from.power + scale.power);
        let mass = self.waiting.entry((s, state)).or_insert_with(|| {
            self.size += size;
            Term { coefficient: Natural::ZERO, degree: s, power }
        });
        let common = power.max(mass.power);
        mass.coefficient =
            &mass.coefficient * p.power(common - mass.power) + &from.coefficient * p.power(common - power);
        mass.power = common;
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

pub fn counts(start: &Scaled, domain: &Domain, t: u64, steps: &mut Steps) -> Result<Vec<Natural>> {
    let p = &domain.prime;
    let mut frontier = Frontier { p, t, waiting: BTreeMap::new(), size: 0 };
    frontier.push(&Term { coefficient: Natural::ONE, degree: 0, power: 0 }, start.clone())?;
    let mut closed = Terms::default();
    while let Some(((s, state), mass)) = frontier.waiting.pop_first() {
        work::check()?;
        work::report(|| format!("counting mod p^{t}: at p^{s}, {} states waiting", frontier.waiting.len()));
        frontier.size -= state.size();
        let step = steps.get(&state, p)?;
        step.close(&state, &mass, &mut closed);
        for cell in &step.cells {
            work::check()?;
            frontier.push(&mass, State::restricted(&state.factors, &plain_centres(cell, p), p)?)?;
        }
    }
    // The sum agrees with Z below T^t.
    Zeta::new(domain, &closed)?.counts(t)
}

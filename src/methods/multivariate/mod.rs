//! Several variables: counts by stationary phase, and closed forms where a proof is found.

mod cones;
mod coordinates;
mod count;
mod factors;
mod phase;
mod prove;
mod state;
mod strata;
mod zeros;

use super::budget::Budget;
use crate::arith::fraction::Fraction;
use crate::arith::numbers::*;
use crate::arith::sparse::Sparse;
use crate::error::Result;
use crate::limits;
use crate::series::{Domain, Zeta};
use phase::Steps;
use prove::Prover;
use state::{Scaled, State, Weight};
use std::cell::OnceCell;

/// How hard to look for a proof.
#[derive(Clone, Copy, PartialEq)]
pub enum Effort {
    Brief,
    Full,
}

/// One polynomial on one domain, with what its counts and its proof share.
pub struct Solver<'a> {
    f: &'a Sparse,
    domain: &'a Domain,
    factors: OnceCell<Vec<(Sparse, u64)>>,
    steps: Steps,
}

impl<'a> Solver<'a> {
    pub fn new(f: &'a Sparse, domain: &'a Domain) -> Self {
        Self { f, domain, factors: OnceCell::new(), steps: Steps::default() }
    }

    fn start(&self, factors: &[(Sparse, u64)]) -> Result<Scaled> {
        let weighted: Vec<_> =
            factors.iter().map(|(g, multiplicity)| (g.clone(), Weight { degree: *multiplicity, power: 0 })).collect();
        let centres: Vec<_> =
            (0..self.domain.variables as usize).filter(|_| self.domain.local).map(|i| (i, Rational::ZERO)).collect();
        State::restricted(&weighted, &centres, &self.domain.prime)
    }

    fn factored(&self) -> Result<Scaled> {
        self.start(self.factors.get_or_init(|| factors::factorise(self.f)))
    }

    /// Z and the name of the method that proved it, if one did.
    pub fn prove(&mut self, effort: Effort, budget: &Budget) -> Result<Option<(Zeta, &'static str)>> {
        let found = |function: Fraction, method| (Zeta { domain: self.domain.clone(), function }, method);
        if self.f.is_zero() {
            return Ok(Some(found(Fraction::integer(0), "strata")));
        }
        let whole = self.start(&[(self.f.clone(), 1)])?;
        // The whole polynomial may be past a limit that its factors are not.
        if let Ok(Some(function)) =
            Prover::new(&self.domain.prime, &mut self.steps, &budget.share(0.5)).by_strata(&whole)
        {
            return Ok(Some(found(function, "strata")));
        }
        let (start, rounds) = (self.factored()?, if effort == Effort::Brief { 1 } else { usize::MAX });
        let function = Prover::new(&self.domain.prime, &mut self.steps, budget).by_search(&start, rounds)?;
        Ok(function.map(|function| found(function, "stationary-phase")))
    }

    /// N_0, …, N_t.
    pub fn counts(&mut self, t: u64, budget: &Budget) -> Result<Vec<Natural>> {
        let bits = t as f64 * t as f64 * self.domain.variables as f64 * self.domain.prime.log2() / 2.0;
        limits::check_bits(bits, limits::RESULT_BITS, "the counts up to t", "use a smaller t")?;
        if self.f.is_zero() {
            let count =
                |t: u64| if t == 0 { Natural::ONE } else { self.domain.residues().pow(t) / self.domain.index() };
            return Ok((0..=t).map(count).collect());
        }
        count::counts(&self.factored()?, self.domain, t, &mut self.steps, budget)
    }
}

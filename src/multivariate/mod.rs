//! Several variables: counts by stationary phase, and closed forms where a proof is found.

mod algebraic;
pub mod brute;
pub mod budget;
mod coordinates;
mod count;
mod factors;
mod phase;
mod prove;
mod squares;
mod state;
mod strata;
mod zeros;

use crate::algebra::sparse::Sparse;
use crate::arith::fraction::Fraction;
use crate::arith::numbers::*;
use crate::error::Result;
use crate::limits;
use crate::series::{Domain, Zeta};
use budget::Budget;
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
        if self.f.is_zero() {
            return Ok(Some((self.zeta(Fraction::integer(0)), "strata")));
        }
        // Several factors nearly always meet on the torus, and finding the place takes long at a large prime.
        let is_product = self.domain.variables > 2 && {
            let State { factors, variables } = self.factored()?.state;
            variables > 2 && factors.iter().filter(|(g, _)| g.terms().len() > 1).count() > 2
        };
        if !is_product && let Some(proved) = self.prove_whole(&budget.share(0.5)) {
            return Ok(Some(proved));
        }
        let (start, rounds) = (self.factored()?, if effort == Effort::Brief { 1 } else { usize::MAX });
        Ok(match Prover::new(&self.domain.prime, &mut self.steps, budget).by_search(&start, rounds)? {
            Some(function) => Some((self.zeta(function), "stationary-phase")),
            None => is_product.then(|| self.prove_whole(budget)).flatten(),
        })
    }

    /// By the strata formula on f as it stands. It may be past a limit that its factors are not, so that is no error.
    fn prove_whole(&mut self, budget: &Budget) -> Option<(Zeta, &'static str)> {
        let whole = self.start(&[(self.f.clone(), 1)]).ok()?;
        let function = Prover::new(&self.domain.prime, &mut self.steps, budget).by_strata(&whole).ok()??;
        Some((self.zeta(function), "strata"))
    }

    fn zeta(&self, function: Fraction) -> Zeta {
        Zeta { domain: self.domain.clone(), function }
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

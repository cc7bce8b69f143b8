//! Several variables. [`methods`] lists the complete methods; the search and the counter take what is left.

pub mod base;
pub mod brute;
mod count;
pub mod curves;
mod factors;
pub mod integral;
pub mod methods;
mod phase;
mod search;
mod state;
mod strata;
mod zeros;

pub use integral::Integral;
pub use search::Effort;
pub use state::Weight;

use crate::algebra::product::Product;
use crate::arith::numbers::*;
use crate::error::Result;
use crate::limits;
use crate::series::{Domain, Terms, Zeta};
use base::Base;
use methods::Proof;
use phase::Steps;

/// One polynomial on one domain, with what its counts and its proof share.
pub struct Solver<'a> {
    f: &'a Product,
    domain: &'a Domain,
    steps: Steps,
}

impl<'a> Solver<'a> {
    pub fn new(f: &'a Product, domain: &'a Domain) -> Self {
        Self { f, domain, steps: Steps::default() }
    }

    fn integral(&self) -> Integral {
        Integral::of(self.f, self.domain.variables as usize, self.domain.local)
    }

    /// Z and the name of the method that proved it, if one did.
    pub fn prove(&mut self, effort: Effort) -> Result<Option<(Zeta, &'static str)>> {
        let (p, integral) = (&self.domain.prime, self.integral());
        let by_any_means = |part: &Integral, base: &Base| {
            // A part may be past a limit that its factors are not, so that is no error.
            if let Ok(Some(proof)) = methods::first_that_applies(part, base) {
                return Ok(Some(proof));
            }
            let terms = search::integral(&part.factored().state(p)?, p, &mut self.steps, effort)?;
            Ok(terms.map(|terms| Proof { terms, method: "stationary-phase" }))
        };
        let proof = match self.f.is_zero() {
            true => Some(Proof { terms: Terms::zero(), method: "strata" }),
            false => methods::product_of_parts(&integral, &Base::given(p), by_any_means)?,
        };
        proof.map(|proof| Ok((Zeta::new(self.domain, &proof.terms)?, proof.method))).transpose()
    }

    /// For a plane curve, a function that has the counts of Z up to N_t.
    pub fn curve_up_to(&self, t: u64) -> Result<Option<Zeta>> {
        if self.domain.variables != 2 || self.f.is_zero() {
            return Ok(None);
        }
        let by_descent = |part: &Integral, _: &Base| {
            Ok(Some(Proof { terms: curves::below(part, t, &self.domain.prime)?, method: "curves" }))
        };
        let proof = methods::product_of_parts(&self.integral(), &Base::given(&self.domain.prime), by_descent)?;
        proof.map(|proof| Zeta::new(self.domain, &proof.terms)).transpose()
    }

    /// N_0, …, N_t by plain stationary phase.
    pub fn counts(&mut self, t: u64) -> Result<Vec<Natural>> {
        let bits = t as f64 * t as f64 * self.domain.variables as f64 * self.domain.prime.log2() / 2.0;
        limits::check_bits(bits, limits::RESULT_BITS, "the counts up to t", "use a smaller t")?;
        if self.f.is_zero() {
            let count =
                |t: u64| if t == 0 { Natural::ONE } else { self.domain.residues().pow(t) / self.domain.index() };
            return Ok((0..=t).map(count).collect());
        }
        count::counts(&self.integral().factored().state(&self.domain.prime)?, self.domain, t, &mut self.steps)
    }
}

//! Several variables. [`methods`] lists the complete methods; the search and the counter take what is left.

mod arrangements;
pub mod base;
mod blow_ups;
pub mod brute;
mod count;
pub mod curves;
mod embedding;
mod factors;
mod ideal;
pub mod integral;
pub mod linear;
pub mod methods;
mod phase;
mod posed;
mod projection;
mod search;
mod shifts;
mod smooth;
mod state;
mod strata;
mod sums;
mod systems;
pub mod zeros;

pub use integral::Integral;
pub use search::Effort;
pub use state::Weight;

pub use posed::Posed;

use crate::arith::integer::log2;
use crate::arith::numbers::*;
use crate::error::{Error, Result};
use crate::limits;
use crate::series::{Domain, Zeta};
use base::Base;
use methods::Proof;
use phase::Steps;

/// One problem at one prime, with what its counts and its proof share.
pub struct Solver<'a> {
    posed: &'a Posed,
    domain: &'a Domain,
    steps: Steps,
}

impl<'a> Solver<'a> {
    pub fn new(posed: &'a Posed, domain: &'a Domain) -> Self {
        Self { posed, domain, steps: Steps::default() }
    }

    /// Z and the name of the method that proved it, if one did.
    pub fn prove(&mut self, effort: Effort) -> Result<Option<(Zeta, &'static str)>> {
        let p = &self.domain.prime;
        let mut by_any_means = |part: &Integral, base: &Base| {
            // A part may be past a limit that its factors are not, so that is no error.
            let obstacle = match methods::first_that_applies(part, base) {
                Ok(Some(proof)) => return Ok(Some(proof)),
                failure => failure.err(),
            };
            let terms = search::integral(&part.factored().state(p)?, p, &mut self.steps, effort);
            Ok(terms
                .map_err(|error| obstacle.unwrap_or(error))?
                .map(|terms| Proof { terms, method: "stationary-phase" }))
        };
        let proof =
            self.posed.evaluate(|integral| methods::product_of_parts(integral, &Base::given(p), &mut by_any_means))?;
        proof.map(|proof| Ok((Zeta::new(self.domain, &proof.terms)?, proof.method))).transpose()
    }

    /// For a plane curve, a function that has the counts of Z up to N_t.
    pub fn curve_up_to(&self, t: u64) -> Result<Option<Zeta>> {
        if self.domain.variables != 2 || !self.posed.integral.ideal.is_absent() {
            return Ok(None);
        }
        let p = &self.domain.prime;
        let by_descent =
            |part: &Integral, _: &Base| Ok(Some(Proof { terms: curves::below(part, t, p)?, method: "curves" }));
        let proof = self.posed.evaluate(|integral| methods::product_of_parts(integral, &Base::given(p), by_descent))?;
        proof.map(|proof| Zeta::new(self.domain, &proof.terms)).transpose()
    }

    /// N_0, …, N_t by plain stationary phase.
    pub fn counts(&mut self, t: u64) -> Result<Vec<Natural>> {
        self.domain.check_counts()?;
        self.check_growth(t)?;
        self.counts_unchecked(t)
    }

    /// Refuses a t up to which the counts would be too long together, if they grew on as the first ones do.
    fn check_growth(&mut self, t: u64) -> Result<()> {
        /// The growth is measured at this depth, and then at each such multiple of it.
        const FIRST_SAMPLE: u64 = 32;
        const SAMPLE_RATIO: u64 = 8;
        let total_bits = |bits_per_step: f64| bits_per_step * t as f64 * t as f64 / 2.0;
        if total_bits(self.domain.variables as f64 * self.domain.prime.log2()) <= limits::RESULT_BITS as f64 {
            return Ok(());
        }
        if t > limits::TERMS {
            return Err(Error::limit(format!(
                "counting digit by digit would hold {t} counts, past the limit of {}; use a smaller t",
                limits::TERMS
            )));
        }
        let mut depth = FIRST_SAMPLE;
        while depth < t {
            let counts = self.counts_unchecked(depth)?;
            let [middle, last] = [depth / 2, depth].map(|j| log2(&counts[j as usize]));
            let bits = total_bits((last - middle) / (depth / 2) as f64);
            limits::check_bits(bits, limits::RESULT_BITS, "the counts up to t together", "use a smaller t")?;
            depth *= SAMPLE_RATIO;
        }
        Ok(())
    }

    fn counts_unchecked(&mut self, t: u64) -> Result<Vec<Natural>> {
        let p = &self.domain.prime;
        let sum = self.posed.evaluate(|integral| {
            let terms = count::below(&integral.factored().state(p)?, t, p, &mut self.steps)?;
            Ok(Some(Proof { terms, method: "stationary-phase" }))
        })?;
        Zeta::new(self.domain, &sum.map(|sum| sum.terms).unwrap_or_default())?.counts(t)
    }
}

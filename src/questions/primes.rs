//! Z at every prime: one formula for the good primes, and an answer for each of the others.

use super::answer::Answer;
use super::problem::Method;
use super::setting::Setting;
use crate::algebra::expanded::Expanded;
use crate::arith::prime::Prime;
use crate::error::Result;
use crate::series::Domain;
use crate::univariate::all_primes::{self, AllPrimes};
use crate::work;
use std::time::Instant;

pub struct Uniform {
    pub general: AllPrimes,
    pub exceptional: Vec<(Domain, Answer)>,
}

pub fn primes(f: &Expanded, setting: &Setting) -> Result<Uniform> {
    setting.check_global("`primes`")?;
    let start = Instant::now();
    let factoring_time = || setting.time_limit.map_or(setting.factoring_time(), |limit| limit.saturating_sub(start.elapsed()));
    setting.with_grace(|| {
        let general = all_primes::analyse(f, factoring_time)?;
        let at_prime = |p: &Prime| setting.ask(f, p, |problem| Ok((problem.domain.clone(), problem.series(Method::Auto, None)?)));
        let exceptional = work::try_map(true, &general.exceptional, at_prime)?;
        Ok(Uniform { general, exceptional })
    })
}

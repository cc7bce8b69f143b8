//! Z at every prime at once: one formula in p, and the exceptional primes with their own answers.

mod check;
mod fit;

pub use check::Judgement;

use super::answer::{Answer, Status};
use super::problem::{Method, Problem};
use super::setting::Setting;
use crate::algebra::expanded::{Expanded, Shape};
use crate::arith::factor::factor;
use crate::arith::numbers::*;
use crate::arith::prime::Prime;
use crate::error::{Error, ErrorKind, Result};
use crate::multivariate::base::Base;
use crate::multivariate::{Posed, zeros};
use crate::series::{Count, Domain, Formula, Variety, Zeta};
use crate::univariate::all_primes::{self, Part};
use crate::work::{self, Deadline};
use std::time::{Duration, Instant};

/// Why the complete methods give no formula in p.
pub const NO_METHOD: &str = "f is degenerate over the algebraic numbers, is in no known family, and does not come apart under blow-ups of coordinate subspaces";
/// The share of the time that the proof of a formula may take. The rest is for a fit.
const PROOF_SHARE: f64 = 0.5;
/// From this many primes on, a sweep first looks for a formula, with this share of the time for one prime.
pub const SWEEP_PRIMES: usize = 20;
const SWEEP_SHARE: f64 = 0.1;
/// In one variable, a part of lower degree is factored, to see whether a formula counts its roots.
const EXPLICIT_DEGREE: usize = 100;
/// However many the exceptional primes are, each may take this long while there is time left.
const LEAST_TIME: Duration = Duration::from_secs(1);

/// A formula in p, which holds at the primes that divide none of some numbers.
pub struct General {
    pub formula: Formula,
    pub method: &'static str,
    excluded: Vec<Natural>,
    /// The factors of one polynomial in one variable, by multiplicity.
    pub parts: Option<Vec<Part>>,
}

/// The answer at one prime.
pub struct Exception {
    pub domain: Domain,
    pub answer: Answer,
}

pub struct Uniform {
    pub status: Status,
    /// Absent just when the status is `Insufficient`.
    pub general: Option<General>,
    /// In ascending order. Without a formula they are the primes that were tried.
    pub exceptional: Vec<Exception>,
    /// The primes that divide the denominator of f.
    pub undefined: Vec<Prime>,
    /// Numbers whose prime factors are exceptional too, but were not found in time.
    pub unfactored: Vec<Natural>,
    /// Why there is no proof.
    pub note: Option<String>,
}

impl General {
    /// By the complete methods, if one applies.
    pub fn prove(f: &Expanded, local: bool) -> Result<Option<Self>> {
        if let (Shape::One(f), false) = (&f.shape, local) {
            let (mut parts, mut excluded) = all_primes::analyse(f)?;
            for part in parts.iter_mut().filter(|part| part.rest.len() <= EXPLICIT_DEGREE) {
                let (base, Some(variety)) = (Base::symbolic(), part.variety()) else { continue };
                part.explicit = Some(zeros::count(&(&variety).into(), &base)?).filter(Count::is_explicit);
                excluded.extend(base.excluded().into_iter().filter(|_| part.explicit.is_some()));
            }
            let formula = all_primes::formula(&parts, f.is_empty());
            return Ok(Some(Self { formula, method: Method::Digits.name(), excluded, parts: Some(parts) }));
        }
        let base = Base::symbolic();
        let Some(proof) = Posed::new(f, local)?.closed_form(&base)? else { return Ok(None) };
        Ok(Some(Self {
            formula: Formula::new(&proof.terms)?,
            method: proof.method,
            excluded: base.excluded(),
            parts: None,
        }))
    }

    /// The formula, if it is worth finding for a sweep over so many primes and is found quickly.
    pub fn for_sweep(f: &Expanded, primes: usize, setting: &Setting) -> Option<Self> {
        let is_worthwhile = primes >= SWEEP_PRIMES && !matches!(f.shape, Shape::One(_)) && !f.conditions.narrows();
        let deadline = Deadline::after(Some(setting.search_time())).share(SWEEP_SHARE);
        is_worthwhile.then(|| deadline.run(|| Self::prove(f, setting.local)).ok().flatten()).flatten()
    }

    /// Its value at a prime, whether or not it holds there.
    fn value(&self, domain: &Domain) -> Result<Zeta> {
        let base = Base::given(&domain.prime);
        let count = |variety: &Variety| Ok(base.number(&zeros::count(&variety.into(), &base)?, &domain.prime).into());
        self.formula.at(domain, count)
    }

    /// Whether it is known to give the proved Z of an answer.
    fn gives(&self, answer: &Answer) -> bool {
        let proved = answer.functions.as_ref().filter(|_| answer.status == Status::Proved);
        let difference = |zeta: &Zeta| self.value(&zeta.domain)?.first_difference(zeta);
        proved.is_some_and(|functions| matches!(difference(&functions.zeta), Ok(None)))
    }

    /// Z at one prime of a sweep, if the formula is proved to hold there.
    fn zeta(&self, problem: &Problem) -> Option<Zeta> {
        let holds = !self.excluded.iter().any(|n| n.divisible_by(problem.domain.prime.value()));
        holds.then(|| problem.deadline.run(|| self.value(&problem.domain)).ok()).flatten()
    }
}

impl Problem<'_> {
    /// The series, from the formula of a sweep where there is one that holds.
    pub fn series_in_sweep(&self, general: Option<&General>, method: Method, terms: Option<u64>) -> Result<Answer> {
        match general.and_then(|general| Some((general.zeta(self)?, general.method))) {
            Some((zeta, method)) => Answer::proved(zeta, method, terms),
            None => self.series(method, terms),
        }
    }
}

/// A prime that is past a limit has an answer that says so.
fn at_prime(f: &Expanded, p: &Prime, setting: &Setting) -> Result<Exception> {
    let mut domain = Domain::new(p.clone(), f.variables.len() as u64, setting.local);
    domain.has_form = f.conditions.form.is_some();
    if setting.time_limit == Some(Duration::ZERO) {
        let note = "the time limit had passed before this prime was reached; raise --time-limit".to_owned();
        return Ok(Exception { domain, answer: Answer::insufficient("none", note) });
    }
    let answer = match setting.ask(f, p, |problem| problem.series(Method::Auto, None)) {
        Err(error) if error.kind() == ErrorKind::Limit => Answer::insufficient("none", error.to_string()),
        other => other?,
    };
    Ok(Exception { domain, answer })
}

pub fn primes(f: &Expanded, setting: &Setting) -> Result<Uniform> {
    if f.conditions.narrows() {
        return Err(Error::input("`primes` takes no condition on the points; use `series` at each prime"));
    }
    let start = Instant::now();
    let deadline = Deadline::after(Some(setting.search_time()));
    let general = match f.shape {
        Shape::One(_) => setting.in_time(|| General::prove(f, setting.local))?.ok_or_else(|| NO_METHOD.to_owned()),
        _ => match deadline.share(PROOF_SHARE).run(|| General::prove(f, setting.local)) {
            Err(error) if error.kind() == ErrorKind::Limit => Err(error.to_string()),
            other => other?.ok_or_else(|| NO_METHOD.to_owned()),
        },
    };
    let excluded = general.iter().flat_map(|general| &general.excluded).chain([&f.denominator]);
    let factoring_time =
        setting.time_limit.map_or(setting.factoring_time(), |limit| limit.saturating_sub(start.elapsed()));
    let found = factor(&excluded.map(|n| (n.clone(), 1)).collect::<Vec<_>>(), factoring_time);
    let (suspects, undefined): (Vec<Prime>, _) = found.primes.into_keys().partition(|p| f.check_prime(p).is_ok());
    let uniform = match general {
        Ok(general) => with_exceptions(f, general, &suspects, setting)?,
        Err(reason) => fit::in_p(f, setting.local, deadline, &reason)?,
    };
    Ok(Uniform { undefined, unfactored: found.unfactored, ..uniform })
}

/// Computes Z at each suspect prime, and keeps those at which the formula is not seen to give it. A limit that
/// was given binds all of them together.
fn with_exceptions(f: &Expanded, general: General, suspects: &[Prime], setting: &Setting) -> Result<Uniform> {
    let each = (setting.search_time() / suspects.len().max(1) as u32).max(LEAST_TIME);
    let time_limit = if matches!(f.shape, Shape::One(_)) { setting.time_limit } else { Some(each) };
    let (share, deadline) = (Setting { time_limit, ..*setting }, Deadline::after(setting.time_limit));
    let exception = |p: &Prime| {
        let own = at_prime(f, p, &share.ending_by(deadline))?;
        let holds = work::with_time_limit(share.ending_by(deadline).time_limit, || general.gives(&own.answer));
        Ok((holds != Some(true)).then_some(own))
    };
    let exceptional = work::map(suspects.len() > 1, suspects, exception).into_iter().filter_map(Result::transpose);
    Ok(Uniform::new(Status::Proved, exceptional.collect::<Result<_>>()?, Some(general), None))
}

impl Uniform {
    fn new(status: Status, exceptional: Vec<Exception>, general: Option<General>, note: Option<String>) -> Self {
        Self { status, general, exceptional, undefined: Vec::new(), unfactored: Vec::new(), note }
    }

    /// Whether the formula is claimed at a prime.
    pub fn covers(&self, p: &Natural) -> bool {
        let listed = self.exceptional.iter().map(|exception| &exception.domain.prime).chain(&self.undefined);
        self.general.is_some() && !listed.map(Prime::value).chain(&self.unfactored).any(|n| n.divisible_by(p))
    }
}

//! One polynomial at one prime, and the choice of a method to count its roots.

use crate::algebra::expanded::{Expanded, Shape};
use crate::arith::decimal::PowerSum;
use crate::arith::integer::brief;
use crate::arith::numbers::*;
use crate::arith::prime::Prime;
use crate::error::{Error, Result};
use crate::limits;
use crate::multivariate::brute::Brute;
use crate::multivariate::{Effort, Posed, Solver};
use crate::series::{Domain, Zeta};
use crate::univariate::ideals::Lift;
use crate::univariate::tree::{Plan, Tree};
use crate::univariate::{digits, ideals, split};
use crate::work::Deadline;
use std::time::Duration;

/// How long a search in several variables may take, unless another limit is given.
pub const SEARCH_TIME: Duration = Duration::from_secs(20);

/// A way to compute. Every method that applies gives the same answer.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Method {
    /// The fastest one that applies.
    #[default]
    Auto,
    /// The tree of p-adic digits; in several variables, stationary phase.
    Digits,
    /// The deterministic tree of ideals of Cheng, Gao, Rojas and Wan, for one variable.
    Ideals,
    /// Zúñiga-Galindo's formula, for a polynomial in one variable that splits over Q.
    Split,
    /// Evaluation at every point. It gives counts for small moduli, and no series.
    Brute,
}

impl Method {
    pub(crate) fn name(self) -> &'static str {
        match self {
            Self::Auto | Self::Digits => "digits",
            Self::Ideals => "ideals",
            Self::Split => "split",
            Self::Brute => "brute",
        }
    }
}

pub struct Problem<'a> {
    pub f: &'a Expanded,
    pub domain: Domain,
    /// When a search in several variables gives up.
    pub deadline: Deadline,
    /// Absent for one polynomial in one variable with no conditions, which has methods of its own.
    posed: Option<Posed>,
}

/// What gives N_t for each t up to some bound.
pub enum Counter {
    Tree(Tree),
    Series(Zeta),
    Table(Vec<Natural>),
    Brute(Brute),
}

impl<'a> Problem<'a> {
    pub fn new(f: &'a Expanded, prime: Prime, local: bool, search_time: Option<Duration>) -> Result<Self> {
        f.check_prime(&prime)?;
        let deadline = Deadline::after(Some(search_time.unwrap_or(SEARCH_TIME)));
        let mut domain = Domain::new(prime, f.variables.len() as u64, local);
        let posed = (!matches!(f.shape, Shape::One(_))).then(|| Posed::new(f, local)).transpose()?;
        domain.has_form = f.conditions.form.is_some();
        if let Some(posed) = posed.as_ref().filter(|_| f.conditions.narrows()) {
            domain.classes = Some(deadline.run(|| posed.classes(&domain.prime))?);
        }
        Ok(Self { f, domain, deadline, posed })
    }

    /// A tree to count with, whose labels are not shown.
    pub fn tree(&self, method: Method, plan: Plan) -> Result<Tree> {
        self.lifted_tree(method, plan, Lift::Hensel)
    }

    /// The tree, with this lift if its nodes are ideals.
    pub fn lifted_tree(&self, method: Method, plan: Plan, lift: Lift) -> Result<Tree> {
        let f = self.f.univariate(&format!("the method `{}`", method.name()))?;
        match method {
            Method::Auto | Method::Digits => Ok(digits::tree(f, &self.domain, plan)),
            Method::Ideals => Ok(ideals::tree(f, &self.domain, plan, lift)),
            Method::Split | Method::Brute => Err(Error::input(format!(
                "the method `{}` builds no lifting tree; use digits or ideals",
                method.name()
            ))),
        }
    }

    /// The solver, if f has several variables and the method takes them.
    pub fn solver(&self, method: Method) -> Option<Solver<'_>> {
        let posed = self.posed.as_ref().filter(|_| matches!(method, Method::Auto | Method::Digits));
        posed.map(|posed| Solver::new(posed, &self.domain))
    }

    /// Prepares to count mod p^t for t ≤ `last`.
    pub fn counter(&self, method: Method, last: u64) -> Result<Counter> {
        self.domain.check_counts()?;
        match (method, self.solver(method)) {
            (Method::Brute, _) => Brute::new(self.f, &self.domain).map(Counter::Brute),
            (Method::Split, _) => self.weighted_tree()?.zeta().map(Counter::Series),
            (_, None) => self.tree(method, Plan::counting(&self.domain, last)).map(Counter::Tree),
            (Method::Digits, Some(mut solver)) => self.deadline.run(|| solver.counts(last)).map(Counter::Table),
            (_, Some(solver)) => {
                let mut obstacles = Vec::new();
                self.quickest_counter(solver, last, &mut obstacles).map_err(|error| error.after(obstacles))
            }
        }
    }

    /// In several variables, each way has a share of the time that is left. Those that fail add to `obstacles`.
    fn quickest_counter(&self, mut solver: Solver, last: u64, obstacles: &mut Vec<Error>) -> Result<Counter> {
        /// Up to this many bits in the number of points mod p^t, counting directly is usually faster than proving a
        /// closed form first.
        const DIRECT_BITS: f64 = 20.0;
        /// From this t on, the whole search is worth its time.
        const DEEP: u64 = 50;
        /// The share for a way that nearly always answers where it applies, and for a search, which may well not.
        const LIKELY_SHARE: f64 = 0.6;
        const SEARCH_SHARE: f64 = 0.3;
        match self.deadline.share(LIKELY_SHARE).run(|| solver.curve_up_to(last)) {
            Ok(Some(zeta)) => return Ok(Counter::Series(zeta)),
            outcome => obstacles.extend(outcome.err()),
        }
        let p = &self.domain.prime;
        if last as f64 * self.domain.variables as f64 * p.log2() <= DIRECT_BITS {
            return self.deadline.run(|| solver.counts(last)).map(Counter::Table);
        }
        let mut attempt = |effort| {
            let proof = self.deadline.share(SEARCH_SHARE).run(|| solver.prove(effort));
            proof.map_err(|error| obstacles.push(error)).ok().flatten()
        };
        if last == 1
            && let Some(posed) = &self.posed
            && posed.integral.factors.len() <= 2
        {
            match self.deadline.share(LIKELY_SHARE).run(|| posed.zeros(p)) {
                Ok(zeros) => return Ok(Counter::Table(vec![Natural::ONE, zeros])),
                Err(error) => return attempt(Effort::Brief).map(|(zeta, _)| Counter::Series(zeta)).ok_or(error),
            }
        }
        match attempt(if last > DEEP { Effort::Full } else { Effort::Brief }) {
            Some((zeta, _)) => Ok(Counter::Series(zeta)),
            None => self.deadline.run(|| solver.counts(last)).map(Counter::Table),
        }
    }

    pub fn weighted_tree(&self) -> Result<split::WeightedTree> {
        split::tree(self.f.univariate("the method `split`")?, &self.f.variables[0], &self.domain)
    }
}

impl Counter {
    /// N_0, …, N_last.
    pub fn counts(self, last: u64) -> Result<Vec<Natural>> {
        match self {
            Self::Series(zeta) => zeta.counts(last),
            Self::Table(counts) => Ok(counts),
            Self::Tree(tree) => crate::fit::counts(&tree),
            Self::Brute(brute) => (0..=last).map(|t| brute.count(t)).collect(),
        }
    }

    /// N_t, if it is not too long to hold.
    pub fn count(&self, t: u64) -> Result<PowerSum> {
        let remedy = "use a smaller t, or `series` for the formula";
        match self {
            Self::Tree(tree) => {
                let count = tree.count(t);
                limits::check_bits(count.bits(&tree.domain.prime), limits::INTEGER_BITS, "the count", remedy)
                    .map(|()| count)
            }
            Self::Series(zeta) => zeta.count(t).map(PowerSum::from),
            Self::Table(counts) => Ok(counts[t as usize].clone().into()),
            Self::Brute(brute) => brute.count(t).map(PowerSum::from),
        }
    }
}

/// Refuses an exponent past the limit.
pub fn exponent(t: &Natural) -> Result<u64> {
    let small = u64::try_from(t).ok().filter(|&t| t <= limits::EXPONENT);
    small.ok_or_else(|| {
        Error::limit(format!(
            "the exponent {} is past the limit of {:e}; use a smaller one",
            brief(t, 40),
            limits::EXPONENT
        ))
    })
}

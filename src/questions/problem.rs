//! One polynomial at one prime, and the choice of a method to count its roots.

use crate::algebra::expanded::{Expanded, Shape};
use crate::algebra::sparse::Sparse;
use crate::arith::decimal::PowerSum;
use crate::arith::integer::brief;
use crate::arith::numbers::*;
use crate::arith::prime::Prime;
use crate::error::{Error, Result};
use crate::limits;
use crate::multivariate::brute;
use crate::multivariate::{Effort, Solver};
use crate::series::{Domain, Zeta};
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
}

/// What gives N_t for each t up to some bound.
pub enum Counter {
    Tree(Tree),
    Series(Zeta),
    Table(Vec<Natural>),
    Brute(Sparse, Domain),
}

impl<'a> Problem<'a> {
    pub fn new(f: &'a Expanded, prime: Prime, local: bool, search_time: Option<Duration>) -> Result<Self> {
        f.check_prime(&prime)?;
        let deadline = Deadline::after(Some(search_time.unwrap_or(SEARCH_TIME)));
        Ok(Self { f, domain: Domain { prime, variables: f.variables.len() as u64, local }, deadline })
    }

    pub fn tree(&self, method: Method, plan: Plan) -> Result<Tree> {
        let f = self.f.univariate(&format!("the method `{}`", method.name()))?;
        match method {
            Method::Auto | Method::Digits => Ok(digits::tree(f, &self.domain, plan)),
            Method::Ideals => Ok(ideals::tree(f, &self.domain, plan)),
            Method::Split | Method::Brute => Err(Error::input(format!(
                "the method `{}` builds no lifting tree; use digits or ideals",
                method.name()
            ))),
        }
    }

    /// The solver, if f has several variables and the method takes them.
    pub fn solver(&self, method: Method) -> Option<Solver<'_>> {
        match &self.f.shape {
            Shape::Several(f) if matches!(method, Method::Auto | Method::Digits) => Some(Solver::new(f, &self.domain)),
            _ => None,
        }
    }

    /// Prepares to count mod p^t for t ≤ `last`.
    pub fn counter(&self, method: Method, last: u64) -> Result<Counter> {
        /// Up to this t, counting directly is usually faster than proving a closed form first.
        const DIRECT: u64 = 3;
        match (method, self.solver(method)) {
            (Method::Brute, _) => Ok(Counter::Brute(self.f.sparse()?, self.domain.clone())),
            (Method::Split, _) => self.weighted_tree()?.zeta().map(Counter::Series),
            (_, None) => self.tree(method, Plan::counting(&self.domain, last)).map(Counter::Tree),
            (Method::Digits, Some(mut solver)) => self.deadline.run(|| solver.counts(last)).map(Counter::Table),
            (_, Some(mut solver)) => {
                if let Ok(Some(zeta)) = self.deadline.share(0.6).run(|| solver.curve_up_to(last)) {
                    return Ok(Counter::Series(zeta));
                }
                let mut attempt =
                    |effort, share| self.deadline.share(share).run(|| solver.prove(effort)).ok().flatten();
                let direct = last <= DIRECT && self.domain.prime.log2() < 7.0;
                match (!direct).then(|| attempt(if last > 50 { Effort::Full } else { Effort::Brief }, 0.3)).flatten() {
                    Some((zeta, _)) => Ok(Counter::Series(zeta)),
                    None => self.deadline.run(|| solver.counts(last)).map(Counter::Table),
                }
            }
        }
    }

    pub fn weighted_tree(&self) -> Result<split::WeightedTree> {
        split::tree(self.f.univariate("the method `split`")?, &self.f.variables[0], &self.domain)
    }
}

impl Counter {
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
            Self::Brute(f, domain) => brute::count(f, domain, t).map(PowerSum::from),
        }
    }
}

/// Refuses an exponent past the limit.
pub fn exponent(t: &Natural) -> Result<u64> {
    let small = u64::try_from(t).ok().filter(|&t| t <= limits::EXPONENT);
    small.ok_or_else(|| {
        Error::limit(format!("the exponent {} is past the limit of {:e}", brief(t, 40), limits::EXPONENT))
    })
}

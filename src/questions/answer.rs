//! Series with their status: by a closed form, or by a fit that is checked against one.

use super::problem::{Method, Problem};
use crate::algebra::sparse::Sparse;
use crate::arith::fraction::Fraction;
use crate::arith::numbers::*;
use crate::error::{Error, Result};
use crate::fit::{self, Row};
use crate::multivariate::{Effort, Solver};
use crate::series::{Dense, Zeta};
use crate::univariate::tree::Plan;

/// The counts that a series comes with, unless more or fewer are asked for.
pub const DEFAULT_TERMS: u64 = 10;
/// With no proof, a fit in several variables is offered only with this many spare terms.
const CONVINCING: usize = 12;
/// A conjecture that needs more counts than this is not pursued, unless they are asked for.
const DEEPEST: u64 = 2000;
/// The share of a series' time for a proof. The rest is for the counts of a conjecture.
const PROOF_SHARE: f64 = 0.6;
/// A fit needs a proof and then counts, and each has this share of the time that is left.
const FIT_SHARE: f64 = 0.5;

/// How much is known about a series.
#[derive(Clone, Copy, Debug, PartialEq, Eq, serde::Serialize, serde::Deserialize)]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum Status {
    /// Exact, by a finished argument.
    Proved,
    /// A fit that held on terms that it did not use. No proof is at hand.
    Conjectured,
    /// No stable fit, or one that is known to be wrong. Only counts are given.
    Insufficient,
}

impl std::fmt::Display for Status {
    fn fmt(&self, out: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        out.write_str(match self {
            Self::Proved => "proved",
            Self::Conjectured => "conjectured",
            Self::Insufficient => "insufficient",
        })
    }
}

/// Z in terms, and Z and P multiplied out.
#[derive(Clone, Debug)]
pub struct Functions {
    pub zeta: Zeta,
    /// Absent if they are past the limit.
    pub dense: Option<Dense>,
}

impl Functions {
    pub fn new(zeta: Zeta) -> Self {
        Self { dense: zeta.dense().ok(), zeta }
    }

    /// P(x) multiplied out, or the reason why it cannot be.
    pub fn poincare(&self) -> Result<Fraction> {
        self.zeta.domain.check_counts()?;
        let dense = self.dense.clone().map_or_else(|| self.zeta.dense(), Ok)?;
        Ok(dense.poincare.expect("an integral that has counts has their series"))
    }
}

#[derive(Clone, Debug)]
pub struct Answer {
    pub status: Status,
    pub method: &'static str,
    /// Absent just when the status is `Insufficient`.
    pub functions: Option<Functions>,
    /// N_0, N_1, …
    pub counts: Vec<Natural>,
    pub fit: Option<Fit>,
    /// Why there is no proof.
    pub note: Option<String>,
}

impl Answer {
    /// A closed form, with its first counts if it has any.
    pub fn proved(zeta: Zeta, method: &'static str, terms: Option<u64>) -> Result<Self> {
        fit::check_terms(terms.unwrap_or(0))?;
        let counts = if zeta.domain.has_counts() { zeta.counts(terms.unwrap_or(DEFAULT_TERMS))? } else { Vec::new() };
        Ok(Self {
            status: Status::Proved,
            method,
            functions: Some(Functions::new(zeta)),
            counts,
            fit: None,
            note: None,
        })
    }

    /// An answer that claims nothing.
    pub fn insufficient(method: &'static str, note: String) -> Self {
        Self { status: Status::Insufficient, method, functions: None, counts: Vec::new(), fit: None, note: Some(note) }
    }
}

/// How a fit went.
#[derive(Clone, Debug)]
pub struct Fit {
    pub table: Vec<Row>,
    /// The T that a fit needs, where it fell short of a known closed form.
    pub terms_needed: Option<u64>,
}

/// Why a search gave no proof.
fn reason(obstacle: Option<Error>) -> String {
    obstacle.map_or_else(|| "its states do not repeat".to_owned(), |error| error.to_string())
}

fn unproved_form(obstacle: Option<Error>) -> Answer {
    let note = format!("no proof was found ({}), and an integral with a form has no counts to fit", reason(obstacle));
    Answer::insufficient("stationary-phase", note)
}

fn signed(counts: &[Natural]) -> Vec<Integer> {
    counts.iter().map(Integer::from).collect()
}

impl Problem<'_> {
    /// The proved Z of a polynomial in one variable.
    pub fn closed_form(&self, method: Method) -> Result<Zeta> {
        match method {
            Method::Split => self.weighted_tree()?.zeta(),
            Method::Brute => Err(Error::input("brute force gives counts and no series; use the method digits")),
            _ => self.tree(method, Plan::CLOSED)?.zeta(),
        }
    }

    /// The closed form, or in several variables the best that the time allows.
    pub fn series(&self, method: Method, terms: Option<u64>) -> Result<Answer> {
        fit::check_terms(terms.unwrap_or(0))?;
        let (zeta, method) = match self.solver(method) {
            None => (self.closed_form(method)?, method.name()),
            Some(mut solver) => match self.deadline.share(PROOF_SHARE).run(|| solver.prove(Effort::Full)) {
                Ok(Some(proved)) => proved,
                failure if !self.domain.has_counts() => return Ok(unproved_form(failure.err())),
                failure => return self.conjecture(&mut solver, terms, failure.err()),
            },
        };
        Answer::proved(zeta, method, terms)
    }

    /// Counts N_1, …, N_T and fits them. With no T given, it is the least that proves the fit.
    pub fn fit(&self, method: Method, terms: Option<u64>) -> Result<Answer> {
        /// Past this precision the tree carries the squarefree parts, so that a repeated root is not followed digit by digit.
        const PLAIN_BITS: u64 = 1 << 18;
        fit::check_terms(terms.unwrap_or(0))?;
        self.domain.check_counts()?;
        let mut solver = self.solver(method);
        let closed = Functions::new(match &mut solver {
            None => self.tree(method, Plan::CLOSED)?.zeta()?,
            Some(solver) => match self.deadline.share(FIT_SHARE).run(|| solver.prove(Effort::Full)) {
                Ok(Some((zeta, _))) => zeta,
                failure => return self.conjecture(solver, terms, failure.err()),
            },
        });
        let poincare = closed.poincare()?;
        let last = terms.unwrap_or_else(|| fit::terms_needed(&poincare, DEFAULT_TERMS));
        fit::check_terms(last).map_err(|error| error.followed_by(", or `series` for the closed form"))?;
        let (counts, tree) = match &mut solver {
            Some(solver) => match self.deadline.share(FIT_SHARE).run(|| solver.counts(last)) {
                Ok(counts) => (counts, None),
                Err(_) => (self.counter(Method::Auto, last)?.counts(last)?, None),
            },
            None => {
                let tree =
                    self.tree(method, Plan { reach: last, decompose: last > self.domain.prime.digits_in(PLAIN_BITS) })?;
                (fit::counts(&tree)?, Some(tree))
            }
        };
        let sequence = signed(&counts);
        let table = fit::table(&sequence, tree.as_ref());
        // A fit of other degrees cannot be the closed form, and is not worth reconstructing.
        let degree = poincare.denominator().len() as u64 - 1;
        let candidate =
            table.last().filter(|row| row.denominator_degree == degree).and_then(|_| fit::candidate(&sequence, 0));
        let spare = table.last().map_or(0, |row| row.held);
        let stable = table.last().is_some_and(Row::looks_stable);
        let (method, mut fit) = (method.name(), Fit { table, terms_needed: None });
        if candidate.as_ref() == Some(&poincare) {
            return Ok(Answer {
                status: Status::Proved,
                method,
                functions: Some(closed),
                counts,
                fit: Some(fit),
                note: None,
            });
        }
        if closed.zeta.counts(last)? != counts {
            return Err(Error::failure(
                "the counts contradict the closed form; this is a fault in igusa, so please report it",
            ));
        }
        let needed = fit::terms_needed(&poincare, last + 1);
        fit.terms_needed = Some(needed);
        let note = match stable {
            true => format!(
                "the fit looks stable (it has held for {spare} terms) but is wrong: it differs from the closed form; {needed} terms are needed"
            ),
            false => format!("the fit has not stabilised; {needed} terms are needed"),
        };
        Ok(Answer { status: Status::Insufficient, method, functions: None, counts, fit: Some(fit), note: Some(note) })
    }

    /// Counts ever deeper, up to `terms` if that is given, until a fit convinces or the time is up.
    fn conjecture(&self, solver: &mut Solver, terms: Option<u64>, obstacle: Option<Error>) -> Result<Answer> {
        let least = self.least_evidence();
        let terms = terms.or((least > DEEPEST).then_some(DEFAULT_TERMS));
        let (mut counts, mut found, mut t) = (vec![Natural::ONE], None, 1);
        while t <= terms.unwrap_or(2 * DEEPEST) {
            match self.deadline.run(|| solver.counts(t)) {
                Ok(deeper) => counts = deeper,
                Err(error) if t == 1 && !self.deadline.has_passed() => return Err(error.after(obstacle)),
                Err(_) => break,
            }
            let candidate = (t >= least).then(|| fit::candidate(&signed(&counts), CONVINCING.max(counts.len() / 3)));
            found = candidate.flatten().and_then(|fit| Zeta::from_poincare(&self.domain, &fit)).map(Functions::new);
            if terms.map_or(found.is_some(), |terms| t == terms) {
                break;
            }
            t = (t + 1 + t / 4).min(terms.unwrap_or(u64::MAX));
        }
        let table = fit::table(&signed(&counts), None);
        let spare = table.last().map_or(0, |row| row.held);
        let obstacle = reason(obstacle);
        let (status, evidence) = match found {
            Some(_) => (Status::Conjectured, format!("the fit held on {spare} terms that it did not use")),
            None => (Status::Insufficient, format!("the counts up to t = {} give no convincing fit", counts.len() - 1)),
        };
        let (fit, note) = (Fit { table, terms_needed: None }, format!("no proof was found ({obstacle}); {evidence}"));
        Ok(Answer { status, method: "fit", functions: found, counts, fit: Some(fit), note: Some(note) })
    }

    /// The t below which part of f may not have shown in the counts. A coefficient's v-th p-adic digit first
    /// shows in N_v, and the counts of x^a + y^b follow a false pattern until t passes ab.
    fn least_evidence(&self) -> u64 {
        let Ok(equations) = self.f.multiplied_out() else { return u64::MAX };
        // Only the sizes of the terms matter, and these do not cancel.
        let sizes = equations.iter().flat_map(Sparse::terms).map(|(m, c)| (m.clone(), c.unsigned_abs().into()));
        let f: Sparse = sizes.collect();
        let period = f.degrees().iter().fold(1u64, |product, &d| product.saturating_mul(d.max(1).into()));
        period.saturating_add(2 * (self.domain.prime.digits_in(f.height()) + f.total_degree()))
    }
}

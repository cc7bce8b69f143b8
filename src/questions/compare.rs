//! Independent methods side by side, and users' formulas against them.

use super::answer::{Answer, Status};
use super::problem::{Method, Problem};
use crate::algebra::expanded::Shape;
use crate::arith::fraction::Fraction;
use crate::arith::numbers::*;
use crate::arith::zpoly;
use crate::error::{Error, ErrorKind, Result, USE_DIGITS, shorten};
use crate::multivariate::brute;
use crate::series::Zeta;
use crate::work::{self, Deadline};
use std::time::{Duration, Instant};

/// The terms that brute force evaluates in a comparison.
const CHEAP: f64 = 1e6;
/// Plain stationary phase counts to each of these t in turn, for as long as the time below allows.
const DEPTHS: [u64; 7] = [1, 2, 3, 5, 10, 20, 40];
const COUNTING_TIME: Duration = Duration::from_secs(2);
/// Under a time limit a rival has this share of what is left, so that a slow one leaves time for the others.
const RIVAL_SHARE: f64 = 0.5;

pub const FORMULA: &str = "formula";
const SAME_FUNCTION: &str = "the same rational function";
const NO_POWER_SERIES: &str = "it has a pole at 0, so it is no power series";

/// A conjectured closed form at one prime.
pub enum Formula {
    Zeta(Fraction),
    Poincare(Fraction),
}

/// How a method or a formula stands to the reference.
#[derive(Clone, Copy, Debug, PartialEq, Eq, serde::Serialize, serde::Deserialize)]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum Verdict {
    /// It gives the same function, or the same counts as far as it goes.
    Agrees,
    /// It gives something else.
    Differs,
    /// The method does not apply, or decides nothing here.
    Skipped,
}

impl Verdict {
    pub(crate) fn name(self) -> &'static str {
        match self {
            Self::Agrees => "agrees",
            Self::Differs => "differs",
            Self::Skipped => "skipped",
        }
    }
}

impl std::fmt::Display for Verdict {
    fn fmt(&self, out: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        out.write_str(self.name())
    }
}

#[derive(Clone, Debug, serde::Serialize, serde::Deserialize)]
pub struct Check {
    pub method: String,
    pub verdict: Verdict,
    pub detail: String,
    /// The first t at which N_t differs.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub first_difference: Option<String>,
}

/// A check with the time that it took.
#[derive(Clone, Debug, serde::Serialize)]
pub struct Timed {
    #[serde(flatten)]
    pub check: Check,
    pub seconds: f64,
}

/// A second opinion.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Rival {
    Closed(Method),
    Fit,
    Brute,
    /// Counts by plain stationary phase, which uses none of the complete methods in several variables.
    Counts,
}

impl Rival {
    pub const ALL: [Self; 6] = [
        Self::Closed(Method::Digits),
        Self::Closed(Method::Ideals),
        Self::Fit,
        Self::Closed(Method::Split),
        Self::Brute,
        Self::Counts,
    ];

    pub fn name(self) -> &'static str {
        match self {
            Self::Closed(method) => method.name(),
            Self::Fit => "fit",
            Self::Brute => "brute",
            Self::Counts => "counts",
        }
    }
}

/// What one side of a comparison says.
enum Claim {
    /// A method's closed form.
    Closed(Zeta),
    /// P(x) from a formula, which may be any rational function.
    Series(Fraction),
    Counts(Vec<Natural>),
}

impl Check {
    pub fn new(method: &str, verdict: Verdict, detail: impl Into<String>) -> Self {
        Self { method: method.to_owned(), verdict, detail: detail.into(), first_difference: None }
    }

    /// The row of the answer that the others are compared with.
    fn reference(answer: &Answer) -> Self {
        Self::new(answer.method, Verdict::Agrees, format!("the reference ({})", answer.status))
    }

    fn difference(method: &str, t: usize, theirs: &impl ToString, ours: &impl ToString) -> Self {
        let detail = format!(
            "first at t = {t}: it gives N_{t} = {}, not {}",
            shorten(&theirs.to_string(), 60),
            shorten(&ours.to_string(), 60)
        );
        Self { first_difference: Some(t.to_string()), ..Self::new(method, Verdict::Differs, detail) }
    }
}

fn timed(check: impl FnOnce() -> Result<Check>) -> Result<Timed> {
    let start = Instant::now();
    Ok(Timed { check: check()?, seconds: start.elapsed().as_secs_f64() })
}

impl Problem<'_> {
    /// The answer, and its own row followed by those of every rival and of the formula.
    pub fn compare(&self, formula: Option<&Formula>) -> Result<(Answer, Vec<Timed>)> {
        let start = Instant::now();
        let reference = self.series(Method::Digits, None)?;
        let mut checks = vec![Timed { check: Check::reference(&reference), seconds: start.elapsed().as_secs_f64() }];
        // The formula is checked before the rivals can use up the time.
        let of_formula = formula.map(|formula| timed(|| self.check_formula(formula, &reference))).transpose()?;
        let is_shown = |rival: &Rival| match rival {
            Rival::Closed(Method::Digits) => false,
            Rival::Counts => !matches!(self.f.shape, Shape::One(_)),
            _ => true,
        };
        for rival in Rival::ALL.into_iter().filter(is_shown) {
            let late = || Ok(Check::new(rival.name(), Verdict::Skipped, "it passed its share of the time limit"));
            let deadline = Deadline::current().share(RIVAL_SHARE);
            checks.push(timed(|| deadline.attempt(|| self.check(rival, &reference)).unwrap_or_else(late))?);
        }
        checks.extend(of_formula);
        Ok((reference, checks))
    }

    /// Runs a rival method and compares it with `reference`.
    pub fn check(&self, rival: Rival, reference: &Answer) -> Result<Check> {
        work::report(|| format!("checking by the method {}", rival.name()));
        match self.claim(rival, reference) {
            Ok(Ok(claim)) => judge(rival.name(), &claim, reference),
            Ok(Err(reason)) => Ok(Check::new(rival.name(), Verdict::Skipped, reason)),
            Err(error) if error.kind() == ErrorKind::Failure => {
                Ok(Check::new(rival.name(), Verdict::Differs, error.to_string()))
            }
            Err(error) => Ok(Check::new(rival.name(), Verdict::Skipped, error.to_string().replace(USE_DIGITS, ""))),
        }
    }

    /// The rival's claim, or the reason why it makes none.
    fn claim(&self, rival: Rival, reference: &Answer) -> Result<Result<Claim, String>> {
        let is_unproved = !matches!(self.f.shape, Shape::One(_)) && reference.status != Status::Proved;
        let answer = match rival {
            Rival::Fit | Rival::Brute | Rival::Counts if !self.domain.has_counts() => {
                return Ok(Err("it needs counts, and a form has none".to_owned()));
            }
            Rival::Fit | Rival::Counts if is_unproved => {
                return Ok(Err("there is no closed form to prove it against".to_owned()));
            }
            Rival::Brute => return self.counts_by_brute_force(),
            Rival::Counts => return self.counts_by_stationary_phase(),
            Rival::Fit => self.fit(Method::Digits, None)?,
            Rival::Closed(method) => self.series(method, Some(0))?,
        };
        Ok(answer
            .functions
            .map(|functions| Claim::Closed(functions.zeta))
            .ok_or_else(|| answer.note.unwrap_or_default()))
    }

    fn counts_by_brute_force(&self) -> Result<Result<Claim, String>> {
        let f = brute::Brute::new(self.f, &self.domain)?;
        let last = (1..).take_while(|&t| brute::cost(f.terms(), &self.domain, t) <= CHEAP).last();
        let Some(last) = last else { return Ok(Err("even t = 1 has too many points".to_owned())) };
        Ok(Ok(Claim::Counts((0..=last).map(|t| f.count(t)).collect::<Result<_>>()?)))
    }

    fn counts_by_stationary_phase(&self) -> Result<Result<Claim, String>> {
        let Some(mut solver) = self.solver(Method::Digits) else {
            return Ok(Err("it is for several variables".to_owned()));
        };
        let (deadline, mut deepest) = (Deadline::current().share(RIVAL_SHARE).within(COUNTING_TIME), None);
        for t in DEPTHS {
            match deadline.attempt(|| solver.counts(t)) {
                Some(Ok(counts)) => deepest = Some(Claim::Counts(counts)),
                Some(Err(error)) if deepest.is_none() || error.kind() == ErrorKind::Failure => return Err(error),
                _ => break,
            }
        }
        Ok(deepest.ok_or_else(|| "even t = 1 takes too long".to_owned()))
    }

    /// Compares a formula with `reference`, exactly.
    pub fn check_formula(&self, formula: &Formula, reference: &Answer) -> Result<Check> {
        let poincare = match (formula, self.domain.has_counts()) {
            (Formula::Poincare(function), true) => function.clone(),
            (Formula::Zeta(function), true) => self.domain.formal_poincare(function),
            (Formula::Zeta(function), false) => return judge_zeta(function, reference),
            (Formula::Poincare(_), false) => {
                return Err(Error::input("an integral with a form has no P; give the formula for Z, in p and T"));
            }
        };
        judge(FORMULA, &Claim::Series(poincare), reference)
    }
}

/// Compares a formula with a Z that stands for no counts, as power series in T.
fn judge_zeta(theirs: &Fraction, reference: &Answer) -> Result<Check> {
    let Some(ours) = reference.functions.as_ref().filter(|_| reference.status == Status::Proved) else {
        return Ok(Check::new(FORMULA, Verdict::Skipped, "no proved series decides it"));
    };
    if theirs.denominator()[0] == 0 {
        return Ok(Check::new(FORMULA, Verdict::Differs, NO_POWER_SERIES));
    }
    Ok(match first_excess(theirs, &ours.zeta.quotient.fraction(&ours.zeta.domain.prime)?) {
        None => Check::new(FORMULA, Verdict::Agrees, SAME_FUNCTION),
        Some((k, excess)) => {
            let excess = shorten(&excess.to_string(), 60);
            Check::new(FORMULA, Verdict::Differs, format!("first at T^{k}: its coefficient there is off by {excess}"))
        }
    })
}

fn judge(method: &str, claim: &Claim, reference: &Answer) -> Result<Check> {
    let proved = reference.functions.as_ref().filter(|_| reference.status == Status::Proved);
    let same = || Check::new(method, Verdict::Agrees, SAME_FUNCTION);
    let length = match (claim, proved) {
        (Claim::Series(theirs), _) if theirs.denominator()[0] == 0 => {
            return Ok(Check::new(method, Verdict::Differs, NO_POWER_SERIES));
        }
        (Claim::Closed(theirs), Some(ours)) => {
            let Some(t) = theirs.first_difference(&ours.zeta)? else { return Ok(same()) };
            return Ok(Check::difference(method, t as usize, &theirs.count(t)?, &ours.zeta.count(t)?));
        }
        (Claim::Series(theirs), Some(ours)) => {
            let Some((t, excess)) = first_excess(theirs, &ours.poincare()?) else { return Ok(same()) };
            let right = Rational::from(ours.zeta.count(t as u64)?);
            return Ok(Check::difference(method, t, &(&right + excess), &right));
        }
        (Claim::Counts(theirs), Some(_)) => theirs.len(),
        (Claim::Counts(theirs), None) => theirs.len().min(reference.counts.len()),
        (_, None) => reference.counts.len(),
    };
    let last = length as u64 - 1;
    let ours = proved.map_or_else(|| Ok(reference.counts.clone()), |ours| ours.zeta.counts(last))?;
    let theirs: Vec<Rational> = match claim {
        Claim::Closed(zeta) => zeta.counts(last)?.into_iter().map(Rational::from).collect(),
        Claim::Series(function) => function.expand(length).unwrap_or_default(),
        Claim::Counts(counts) => counts.iter().map(Rational::from).collect(),
    };
    Ok(match ((0..length).find(|&t| theirs[t] != ours[t]), claim) {
        (Some(t), _) => Check::difference(method, t, &theirs[t], &ours[t]),
        (None, Claim::Counts(_)) => Check::new(method, Verdict::Agrees, format!("the same counts up to t = {last}")),
        (None, _) => Check::new(
            method,
            Verdict::Skipped,
            format!("it matches the counts up to t = {last}, but no proved series decides it"),
        ),
    })
}

/// The first term of the power series a − b, as its degree and coefficient.
fn first_excess(a: &Fraction, b: &Fraction) -> Option<(usize, Rational)> {
    let cross = |a: &Fraction, b: &Fraction| zpoly::mul(a.numerator(), b.denominator());
    let gap = zpoly::add(cross(a, b), &zpoly::scale(&cross(b, a), &(-1).into()));
    let t = gap.iter().position(|c| *c != 0)?;
    Some((t, Rational::from_integers(gap[t].clone(), &a.denominator()[0] * &b.denominator()[0])))
}

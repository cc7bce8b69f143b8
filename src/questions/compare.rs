//! Independent methods side by side, and users' formulas against them.

use super::answer::{Answer, Status};
use super::problem::{Method, Problem};
use crate::algebra::expanded::Shape;
use crate::arith::fraction::Fraction;
use crate::arith::numbers::*;
use crate::arith::zpoly;
use crate::error::{ErrorKind, Result, shorten};
use crate::multivariate::brute;
use crate::series::Zeta;

/// The terms that brute force evaluates in a comparison.
const CHEAP: f64 = 1e6;

/// A conjectured closed form at one prime.
pub enum Formula {
    Zeta(Fraction),
    Poincare(Fraction),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, serde::Serialize, serde::Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Verdict {
    Agrees,
    Differs,
    /// The method does not apply, or decides nothing here.
    Skipped,
}

impl Verdict {
    pub fn name(self) -> &'static str {
        match self {
            Self::Agrees => "agrees",
            Self::Differs => "differs",
            Self::Skipped => "skipped",
        }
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

/// A second opinion.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Rival {
    Closed(Method),
    Fit,
    Brute,
}

impl Rival {
    pub const ALL: [Self; 5] = [
        Self::Closed(Method::Digits),
        Self::Closed(Method::Ideals),
        Self::Fit,
        Self::Closed(Method::Split),
        Self::Brute,
    ];

    pub fn name(self) -> &'static str {
        match self {
            Self::Closed(method) => method.name(),
            Self::Fit => "fit",
            Self::Brute => "brute",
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
    fn new(method: &str, verdict: Verdict, detail: impl Into<String>) -> Self {
        Self { method: method.to_owned(), verdict, detail: detail.into(), first_difference: None }
    }

    /// The row of the answer that the others are compared with.
    pub fn reference(answer: &Answer) -> Self {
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

impl Problem<'_> {
    /// Runs a rival method and compares it with `reference`.
    pub fn check(&self, rival: Rival, reference: &Answer) -> Result<Check> {
        match self.claim(rival, reference) {
            Ok(Ok(claim)) => judge(rival.name(), &claim, reference),
            Ok(Err(reason)) => Ok(Check::new(rival.name(), Verdict::Skipped, reason)),
            Err(error) if error.kind() == ErrorKind::Failure => {
                Ok(Check::new(rival.name(), Verdict::Differs, error.to_string()))
            }
            Err(error) => {
                Ok(Check::new(rival.name(), Verdict::Skipped, error.to_string().replace("; use --method digits", "")))
            }
        }
    }

    /// The rival's claim, or the reason why it makes none.
    fn claim(&self, rival: Rival, reference: &Answer) -> Result<Result<Claim, String>> {
        let answer = match rival {
            Rival::Brute => {
                let f = brute::Brute::new(self.f, &self.domain)?;
                let last = (1..).take_while(|&t| brute::cost(f.terms(), &self.domain, t) <= CHEAP).last();
                let Some(last) = last else { return Ok(Err("even t = 1 has too many points".to_owned())) };
                return (0..=last).map(|t| f.count(t)).collect::<Result<_>>().map(|counts| Ok(Claim::Counts(counts)));
            }
            _ if !matches!(self.f.shape, Shape::One(_))
                && reference.status != Status::Proved
                && rival == Rival::Fit =>
            {
                return Ok(Err("there is no closed form to prove it against".to_owned()));
            }
            Rival::Fit => self.fit(Method::Digits, None)?,
            Rival::Closed(method) => self.series(method, Some(0))?,
        };
        Ok(answer
            .functions
            .map(|functions| Claim::Closed(functions.zeta))
            .ok_or_else(|| answer.note.unwrap_or_default()))
    }

    /// Compares a formula with `reference`, exactly.
    pub fn check_formula(&self, formula: &Formula, reference: &Answer) -> Result<Check> {
        let poincare = match formula {
            Formula::Poincare(function) => function.clone(),
            Formula::Zeta(function) => self.domain.formal_poincare(function),
        };
        judge("formula", &Claim::Series(poincare), reference)
    }
}

fn judge(method: &str, claim: &Claim, reference: &Answer) -> Result<Check> {
    let proved = reference.functions.as_ref().filter(|_| reference.status == Status::Proved);
    let same = || Check::new(method, Verdict::Agrees, "the same rational function");
    let length = match (claim, proved) {
        (Claim::Series(theirs), _) if theirs.denominator()[0] == 0 => {
            return Ok(Check::new(method, Verdict::Differs, "it has a pole at 0, so it is no power series"));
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

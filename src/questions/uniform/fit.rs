//! A formula in p that is guessed from the proved Z at several primes. It is never more than conjectured.
//!
//! Over a common denominator each coefficient of Z is a number c/p^k. If it is a polynomial in 1/p with small
//! coefficients, those are its digits in base p. So one prime suggests a formula, and the others test it. The formula
//! may have one Kronecker symbol, and then each sign takes a prime.

use super::{Exception, General, Uniform};
use crate::algebra::expanded::Expanded;
use crate::arith::integer::balanced_digits;
use crate::arith::numbers::*;
use crate::arith::prime::{Prime, is_word_prime};
use crate::error::Result;
use crate::multivariate::Effort;
use crate::questions::answer::{Answer, Status};
use crate::questions::problem::{Method, Problem};
use crate::series::{Binomial, Count, Formula, Laurent, Power, Symbol, Terms, Zeta};
use crate::work::Deadline;
use std::collections::BTreeMap;

/// The primes up to this one are tried.
const LAST_PRIME: u64 = 100;
/// The primes from this one on must all agree with a formula. The smaller ones are often exceptional.
const FIRST_SAMPLE: u32 = 7;
/// A formula must hold at this many primes that did not suggest it, for each sign of its symbol.
const CONFIRMATIONS: usize = 4;
/// The share of the time left that one prime may take.
const PRIME_SHARE: f64 = 0.25;
/// The search for a formula ends once more samples than this have no proof.
const MOST_FAILURES: usize = 1;
/// The d of the symbols kronecker(d, p) that are tried. The first stands for a formula with no symbol.
const DISCRIMINANTS: [i64; 8] = [1, -1, -3, 2, -2, 3, 5, -7];

pub fn in_p(f: &Expanded, local: bool, deadline: Deadline, reason: &str) -> Result<Uniform> {
    let (mut tried, mut failures) = (Vec::<Exception>::new(), 0);
    for p in (2..=LAST_PRIME).filter(|&p| is_word_prime(p)).map(Prime::known).filter(|p| f.check_prime(p).is_ok()) {
        let problem = Problem::new(f, p, local, None)?;
        let prove = || problem.solver(Method::Auto).map_or(Ok(None), |mut solver| solver.prove(Effort::Full));
        let answer = match deadline.share(PRIME_SHARE).run(prove) {
            Ok(Some((zeta, method))) => Answer::proved(zeta, method, None)?,
            _ => Answer::insufficient("stationary-phase", "no proof was found in its share of the time".to_owned()),
        };
        failures += usize::from(answer.functions.is_none() && *problem.domain.prime.value() >= FIRST_SAMPLE);
        tried.push(Exception { domain: problem.domain.clone(), answer });
        let samples: Vec<&Zeta> = tried.iter().filter_map(|one| Some(&one.answer.functions.as_ref()?.zeta)).collect();
        let samples: Vec<&Zeta> =
            samples.into_iter().filter(|zeta| *zeta.domain.prime.value() >= FIRST_SAMPLE).collect();
        if let Some(general) = DISCRIMINANTS.iter().find_map(|&d| confirmed(&samples, d)) {
            let (agreeing, exceptional): (Vec<_>, Vec<_>) =
                tried.into_iter().partition(|one| general.gives(&one.answer));
            let primes: Vec<String> = agreeing.iter().map(|one| one.domain.prime.to_string()).collect();
            let note = format!(
                "no proof was found ({reason}); the formula is a fit to the proved Z at p = {}, and a larger prime may be exceptional",
                primes.join(", ")
            );
            return Ok(Uniform::new(Status::Conjectured, exceptional, Some(general), Some(note)));
        }
        if failures > MOST_FAILURES {
            break;
        }
    }
    tried.retain(|one| one.answer.functions.is_some() && *one.domain.prime.value() <= FIRST_SAMPLE);
    let evidence = if failures > MOST_FAILURES {
        "too few primes were proved in time for a fit"
    } else {
        "the proved Z at small primes fit no formula"
    };
    let note =
        format!("no proof was found ({reason}), and {evidence}; use `series` at each prime, or raise --time-limit");
    Ok(Uniform::new(Status::Insufficient, tried, None, Some(note)))
}

/// The formula A + B·kronecker(d, p) that the largest primes suggest, if it gives all the samples and they are enough.
fn confirmed(samples: &[&Zeta], d: i64) -> Option<General> {
    let symbol = Symbol::Kronecker(d.into());
    let suggested = |sign: i8| {
        let own: Vec<_> =
            samples.iter().filter(|zeta| symbol.at(zeta.domain.prime.value()) == Some(sign.into())).collect();
        own.last().filter(|_| own.len() > CONFIRMATIONS).copied().copied()
    };
    let (plus, minus) = (suggested(1)?, suggested(if d == 1 { 1 } else { -1 })?);
    let mut denominator = BTreeMap::<Binomial, u64>::new();
    for (binomial, &times) in samples.iter().flat_map(|zeta| &zeta.quotient.denominator) {
        denominator.entry(*binomial).and_modify(|most| *most = times.max(*most)).or_insert(times);
    }
    let (plus, minus) = (digits(plus, &denominator)?, digits(minus, &denominator)?);
    let half = |sum: Laurent| {
        let halves = sum.terms().map(|(m, c)| c.even().then(|| (m.clone(), c >> 1u32)));
        halves.collect::<Option<Laurent>>().map(Terms::from)
    };
    let varying = half(minus.negated().plus(&plus))?.times(&Count::symbol(symbol));
    let binomials = denominator.into_iter().flat_map(|(binomial, times)| std::iter::repeat_n(binomial, times as usize));
    let formula = Formula::new(&half(plus.plus(&minus))?.add(&varying).over(binomials)).ok()?;
    let general = General { formula, method: "fit", excluded: Vec::new(), parts: None };
    let gives =
        |zeta: &&Zeta| matches!(general.value(&zeta.domain).and_then(|value| value.first_difference(zeta)), Ok(None));
    samples.iter().all(gives).then_some(general)
}

/// The numerator of Z over a denominator, with each coefficient written in base p.
fn digits(zeta: &Zeta, denominator: &BTreeMap<Binomial, u64>) -> Option<Laurent> {
    let p = &zeta.domain.prime;
    let numerator = zeta.quotient.clone().numerator_over(denominator, Some(p)).ok()?.settled(Some(p));
    let spread = |(m, c): (&Power, &Integer)| {
        let (degree, power) = (m.degree, m.power);
        (0..).zip(balanced_digits(c.clone(), p.value())).map(move |(k, digit)| (Power::new(degree, power - k), digit))
    };
    Some(numerator.terms().flat_map(spread).collect())
}

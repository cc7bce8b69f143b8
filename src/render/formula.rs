//! A formula in p, T and counts as the text that a record stores.

use super::expression;
use crate::arith::numbers::*;
use crate::series::{Binomial, Count, Formula, Laurent, Summand, Symbol, Variety};

/// The name of each number of points.
pub type Names<'a> = &'a dyn Fn(&Variety) -> String;

fn raised(base: &str, exponent: u64) -> Option<String> {
    (exponent > 0).then(|| expression::raised(base.to_owned(), exponent))
}

/// A sum of products, each given by its coefficient and its other factors.
fn sum(terms: impl IntoIterator<Item = (Integer, Vec<String>)>) -> String {
    let mut text = String::new();
    for (c, mut factors) in terms {
        text += expression::sign(c < 0, text.len());
        if *c.unsigned_abs_ref() != 1u32 || factors.is_empty() {
            factors.insert(0, c.unsigned_abs().to_string());
        }
        text += &factors.join("*");
    }
    if text.is_empty() { "0".to_owned() } else { text }
}

fn count_terms(count: &Count, names: Names) -> Vec<(Integer, Vec<String>)> {
    let symbol = |run: &[Symbol]| {
        let name = match &run[0] {
            Symbol::Kronecker(d) => format!("kronecker({d}, p)"),
            Symbol::Gcd(k) => format!("gcd({k}, p - 1)"),
            Symbol::Points(variety) => names(variety),
        };
        raised(&name, run.len() as u64)
    };
    let term = |(symbols, exponent, c): (&[Symbol], u64, &Integer)| {
        (
            c.clone(),
            raised("p", exponent).into_iter().chain(symbols.chunk_by(|a, b| a == b).filter_map(symbol)).collect(),
        )
    };
    count.terms().map(term).collect()
}

pub fn count_text(count: &Count, names: Names) -> String {
    sum(count_terms(count, names))
}

/// (p^a − T^b)^exponent.
fn binomial_power((binomial, exponent): (&Binomial, &u64)) -> Option<String> {
    let [left, right] =
        [("p", binomial.power), ("T", binomial.degree)].map(|(x, e)| raised(x, e).unwrap_or("1".to_owned()));
    raised(&format!("({left} - {right})"), *exponent)
}

/// The polynomial p^power·f/T^degree, which neither p nor T divides, with that power and that degree.
fn cleared(f: &Laurent) -> (String, i64, u64) {
    let power = f.terms().map(|(m, _)| m.power).max().unwrap_or(0);
    let degree = f.terms().next().map_or(0, |(m, _)| m.degree);
    let monomial = |a: i64, b: u64| raised("p", power.abs_diff(a)).into_iter().chain(raised("T", b - degree)).collect();
    (sum(f.terms().map(|(m, c)| (c.clone(), monomial(m.power, m.degree)))), power, degree)
}

/// A summand as a coefficient and factors, the last of which carries the denominator.
fn summand_term(Summand { count, function }: &Summand, names: Names) -> (Integer, Vec<String>) {
    let (mut coefficient, mut factors) = match &count_terms(count, names)[..] {
        [only] => only.clone(),
        terms => {
            let sign = Integer::from(if terms.first().is_some_and(|(c, _)| *c < 0) { -1 } else { 1 });
            (sign.clone(), vec![format!("({})", count_text(&count.mul(&sign.into()), names))])
        }
    };
    let (binomials, rest) = function.factored_numerator();
    let (polynomial, cleared_power, degree) = cleared(&rest);
    let weight = |(binomial, exponent): (&Binomial, &u64)| (binomial.power * exponent) as i64;
    let power = function.denominator.iter().map(weight).sum::<i64>()
        - binomials.iter().map(weight).sum::<i64>()
        - cleared_power;
    factors.extend(raised("p", power.max(0) as u64).into_iter().chain(raised("T", degree)));
    factors.extend(binomials.iter().filter_map(binomial_power));
    match rest.terms().collect::<Vec<_>>()[..] {
        [(_, c)] => coefficient *= c,
        _ => factors.push(format!("({polynomial})")),
    }
    let below: Vec<String> = raised("p", power.min(0).unsigned_abs())
        .into_iter()
        .chain(function.denominator.iter().filter_map(binomial_power))
        .collect();
    if !below.is_empty() {
        let last = factors.pop().unwrap_or_else(|| {
            let size = coefficient.unsigned_abs_ref().to_string();
            coefficient = Integer::from_sign_and_abs(coefficient > 0, Natural::ONE);
            size
        });
        factors.push(if below.len() == 1 {
            format!("{last}/{}", below[0])
        } else {
            format!("{last}/({})", below.join("*"))
        });
    }
    (coefficient, factors)
}

/// With polynomials in p and T above and below each bar, and their evident factors pulled out.
pub fn formula_text(formula: &Formula, names: Names) -> String {
    sum(formula.summands.iter().map(|summand| summand_term(summand, names)))
}

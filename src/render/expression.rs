//! Polynomials and quotients as they are typed into an algebra system, from decimal coefficients.

use super::Format;
use super::record::{Binomial, Term};

/// The parsers of GP and Python run out of stack on much longer sums.
pub const SUMMED_TERMS: usize = 200;

/// The size of the bracketed groups in which a longer sum is written.
pub fn group_size(terms: usize) -> usize {
    terms.div_ceil(SUMMED_TERMS).max(SUMMED_TERMS)
}

pub fn raised(base: String, exponent: u64) -> String {
    if exponent == 1 { base } else { format!("{base}^{exponent}") }
}

/// What stands before the term with a given place in a sum.
pub fn sign(is_negative: bool, place: usize) -> &'static str {
    [["", "-"], [" + ", " - "]][usize::from(place > 0)][usize::from(is_negative)]
}

/// A product of powers of sums, bracketed as the denominator of a fraction must be.
pub fn product(factors: impl Iterator<Item = (String, u64)>) -> String {
    let powers: Vec<String> = factors.map(|(factor, exponent)| raised(format!("({factor})"), exponent)).collect();
    if powers.len() > 1 { format!("({})", powers.join("*")) } else { powers.concat() }
}

/// A sum over a product, which may be empty.
pub fn quotient(above: String, below: &str) -> String {
    match below {
        "" => above,
        _ if above.contains([' ', '/']) => format!("({above}) / {below}"),
        _ => format!("{above} / {below}"),
    }
}

/// A way to write polynomials in one variable.
#[derive(Clone, Copy)]
pub struct Writer<'a> {
    pub format: Format,
    pub variable: &'a str,
}

impl Writer<'_> {
    /// A positive integer or fraction, times a power of p and a power of the variable.
    fn term(&self, size: &str, (p, power): (&str, i64), degree: u64) -> String {
        let (above, below) = size.split_once('/').map_or((size, None), |(above, below)| (above, Some(below)));
        let prime = || raised(p.to_owned(), power.unsigned_abs());
        let factors = [
            (above != "1").then(|| above.to_owned()),
            (power > 0).then(prime),
            (degree > 0).then(|| raised(self.variable.to_owned(), degree)),
        ];
        let factors: Vec<String> = factors.into_iter().flatten().collect();
        let above = if factors.is_empty() { "1".to_owned() } else { factors.join("*") };
        below.map(str::to_owned).into_iter().chain((power < 0).then(prime)).fold(above, |text, d| text + "/" + &d)
    }

    fn signed_term(&self, place: usize, coefficient: &str, power: (&str, i64), degree: u64) -> String {
        let size = coefficient.trim_start_matches('-');
        sign(size != coefficient, place).to_owned() + &self.term(size, power, degree)
    }

    pub fn polynomial(&self, coefficients: &[String]) -> String {
        let terms = (0..).zip(coefficients).filter(|(_, c)| *c != "0");
        match (terms.clone().count(), self.format) {
            (0, _) => "0".to_owned(),
            (count, Format::Gp) if count > SUMMED_TERMS => {
                format!("Polrev([{}], {})", coefficients.join(", "), self.variable)
            }
            (count, Format::Sage) if count > SUMMED_TERMS => {
                format!("{}.parent()([{}])", self.variable, coefficients.join(", "))
            }
            _ => terms.enumerate().map(|(place, (degree, c))| self.signed_term(place, c, ("", 0), degree)).collect(),
        }
    }

    /// A sum in which the powers of p are not multiplied out.
    pub fn term_sum(&self, terms: &[Term], p: &str) -> String {
        let written =
            |(place, term): (usize, &Term)| self.signed_term(place, &term.coefficient, (p, term.power), term.degree);
        match terms.len() {
            0 => "0".to_owned(),
            1..=SUMMED_TERMS => terms.iter().enumerate().map(written).collect(),
            count => {
                let groups = terms.chunks(group_size(count)).map(|group| format!("({})", self.term_sum(group, p)));
                groups.collect::<Vec<_>>().join(" + ")
            }
        }
    }

    pub fn binomials(&self, binomials: &[Binomial], p: &str) -> String {
        product(binomials.iter().map(|b| (format!("1 - {}", self.term("1", (p, b.power), b.degree)), b.exponent)))
    }
}

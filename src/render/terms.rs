//! Z and P as typed into an algebra system, where they are too long to multiply out.

use super::expression::{Notation, Writer};
use super::record::{Binomial, Term, TermForm};

/// On a terminal a numerator is cut to this many terms.
const SHOWN_TERMS: usize = 16;
/// The parsers of GP and Python run out of stack on much longer sums, so terms are bracketed in such groups.
const GROUPED_TERMS: usize = 200;

impl TermForm {
    /// Whether abridging would leave something out.
    pub fn is_long(&self) -> bool {
        self.numerator.len() > SHOWN_TERMS
    }
}

impl Writer<'_> {
    /// size·p^power·variable^degree.
    fn power_term(&self, size: &str, p: &str, power: i64, degree: u64) -> String {
        let is_linear = matches!(self.notation, Notation::Linear(_));
        let prime = self.raised(self.number(p), power.unsigned_abs());
        let variable = (degree > 0).then(|| self.term("1", degree));
        let factors = [(size != "1").then(|| self.number(size)), (power > 0).then(|| prime.clone())];
        let mut factors: Vec<String> = factors.into_iter().flatten().collect();
        let times = match self.notation {
            Notation::Linear(_) => "*",
            Notation::Latex => " \\cdot ",
            Notation::MathMl => "<mo>·</mo>",
        };
        factors.extend(variable);
        let above = if factors.is_empty() { self.number("1") } else { factors.join(times) };
        match (power < 0, is_linear) {
            (false, _) => above,
            (true, true) => format!("{above}/{prime}"),
            (true, false) => self.fraction(&above, &prime),
        }
    }

    pub fn term_sum(&self, terms: &[Term], p: &str) -> String {
        if terms.is_empty() {
            return self.number("0");
        }
        if self.abridged && terms.len() > SHOWN_TERMS {
            let gap = self.gap(terms.len() - SHOWN_TERMS);
            return self.term_sum(&terms[..SHOWN_TERMS], p) + &self.operator("+") + &gap;
        }
        if matches!(self.notation, Notation::Linear(_)) && terms.len() > GROUPED_TERMS {
            let groups = terms.chunks(terms.len().div_ceil(GROUPED_TERMS).max(GROUPED_TERMS));
            return groups.map(|group| self.bracketed(&self.term_sum(group, p))).collect::<Vec<_>>().join(" + ");
        }
        let signed = |(i, term): (usize, &Term)| {
            let size = term.coefficient.trim_start_matches('-');
            self.sign(size != term.coefficient, i) + &self.power_term(size, p, term.power, term.degree)
        };
        terms.iter().enumerate().map(signed).collect()
    }

    /// The binomials' product, bracketed as the denominator of a fraction must be.
    pub fn binomials(&self, binomials: &[Binomial], p: &str) -> String {
        let factor = |b: &Binomial| {
            (self.number("1") + &self.operator("-") + &self.power_term("1", p, b.power, b.degree), b.exponent)
        };
        self.product(binomials.iter().map(factor).collect())
    }
}

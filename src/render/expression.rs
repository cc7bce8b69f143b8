//! Polynomials and quotients in each notation, from decimal coefficients.

use super::{Format, escape};
use crate::error::shorten;

#[derive(Clone, Copy, PartialEq)]
pub enum Notation {
    /// As typed into the algebra system of this format.
    Linear(Format),
    Latex,
    MathMl,
}

/// A way to write polynomials in one variable.
#[derive(Clone, Copy)]
pub struct Writer<'a> {
    pub notation: Notation,
    pub variable: &'a str,
    /// Whether to cut long sums and numbers short.
    pub abridged: bool,
}

const SHOWN_TERMS: usize = 12;
const SHOWN_DIGITS: usize = 40;
/// The parsers of GP and Python run out of stack on much longer sums.
const SUMMED_TERMS: usize = 200;

pub fn term_count(coefficients: &[String]) -> usize {
    coefficients.iter().filter(|c| *c != "0").count()
}

/// Whether abridging would leave something out.
pub fn is_long(coefficients: &[String]) -> bool {
    term_count(coefficients) > SHOWN_TERMS + 4
        || coefficients.iter().flat_map(|c| c.split('/')).any(|n| n.len() > 2 * SHOWN_DIGITS)
}

pub fn abridged_number(digits: &str) -> String {
    if digits.len() > 2 * SHOWN_DIGITS {
        format!("{}[{} digits]", shorten(digits, SHOWN_DIGITS / 2), digits.len())
    } else {
        digits.to_owned()
    }
}

impl Writer<'_> {
    pub fn number(&self, digits: &str) -> String {
        let digits = if self.abridged { abridged_number(digits) } else { digits.to_owned() };
        if self.notation == Notation::MathMl { format!("<mn>{}</mn>", escape(&digits)) } else { digits }
    }

    pub fn operator(&self, symbol: &str) -> String {
        match self.notation {
            Notation::MathMl => format!("<mo>{}</mo>", symbol.replace('-', "−")),
            _ => format!(" {symbol} "),
        }
    }

    pub fn raised(&self, base: String, exponent: u64) -> String {
        match self.notation {
            _ if exponent == 1 => base,
            Notation::Linear(_) => format!("{base}^{exponent}"),
            Notation::Latex => format!("{base}^{{{exponent}}}"),
            Notation::MathMl => format!("<msup>{base}<mn>{exponent}</mn></msup>"),
        }
    }

    pub fn bracketed(&self, inner: &str) -> String {
        match self.notation {
            Notation::Linear(_) => format!("({inner})"),
            Notation::Latex => format!("\\left({inner}\\right)"),
            Notation::MathMl => format!("<mrow><mo>(</mo>{inner}<mo>)</mo></mrow>"),
        }
    }

    pub fn fraction(&self, above: &str, below: &str) -> String {
        match self.notation {
            Notation::Linear(_) => format!("{above} / {below}"),
            Notation::Latex => format!("\\frac{{{above}}}{{{below}}}"),
            Notation::MathMl => format!("<mfrac><mrow>{above}</mrow><mrow>{below}</mrow></mfrac>"),
        }
    }

    /// A positive integer or fraction times a power of the variable.
    pub fn term(&self, size: &str, degree: u64) -> String {
        let (above, below) =
            size.split_once('/').map_or((size, None), |(above, below)| (above, Some(self.number(below))));
        let variable = if self.notation == Notation::MathMl {
            format!("<mi>{}</mi>", self.variable)
        } else {
            self.variable.to_owned()
        };
        let power = if degree == 0 { String::new() } else { self.raised(variable, degree) };
        let times = if degree > 0 && matches!(self.notation, Notation::Linear(_)) { "*" } else { "" };
        let whole =
            || if above == "1" && degree > 0 { power.clone() } else { format!("{}{times}{power}", self.number(above)) };
        match (below, self.notation) {
            (None, _) => whole(),
            (Some(below), Notation::Linear(_)) => format!("{}/{below}", whole()),
            (Some(below), _) => self.fraction(&self.number(above), &below) + &power,
        }
    }

    pub fn polynomial(&self, coefficients: &[String]) -> String {
        let count = term_count(coefficients);
        match self.notation {
            _ if count == 0 => return self.number("0"),
            Notation::Linear(Format::Gp) if count > SUMMED_TERMS => {
                return format!("Polrev([{}], {})", coefficients.join(", "), self.variable);
            }
            Notation::Linear(Format::Sage) if count > SUMMED_TERMS => {
                return format!("{}.parent()([{}])", self.variable, coefficients.join(", "));
            }
            _ => {}
        }
        let hidden = if self.abridged && count > SHOWN_TERMS + 4 { SHOWN_TERMS - 3..count - 3 } else { 0..0 };
        let mut text = String::new();
        for (i, (degree, c)) in (0..).zip(coefficients).filter(|(_, c)| *c != "0").enumerate() {
            if hidden.contains(&i) {
                if i == hidden.start {
                    text += &(self.operator("+") + &self.gap(hidden.len()));
                }
                continue;
            }
            text += &self.sign(c.starts_with('-'), i);
            text += &self.term(c.trim_start_matches('-'), degree);
        }
        text
    }

    /// What stands before the term with a given place in a sum.
    pub fn sign(&self, negative: bool, place: usize) -> String {
        let sign = match (negative, place) {
            (false, 0) => String::new(),
            (true, 0) => self.operator("-").trim().to_owned(),
            _ => self.operator(if negative { "-" } else { "+" }),
        };
        // TeX reads a line at a time, into a buffer of fixed size.
        if self.notation == Notation::Latex && place % 8 == 7 { sign + "\n" } else { sign }
    }

    /// What stands for the terms that are left out.
    pub fn gap(&self, terms: usize) -> String {
        let gap = format!("… [{terms} terms] …");
        if self.notation == Notation::MathMl { format!("<mtext>{gap}</mtext>") } else { gap }
    }

    /// A product of powers of sums, bracketed as the denominator of a fraction must be.
    pub fn product(&self, factors: Vec<(String, u64)>) -> String {
        let linear = matches!(self.notation, Notation::Linear(_));
        if let ([(only, 1)], false) = (&factors[..], linear) {
            return only.clone();
        }
        let powers: Vec<String> =
            factors.iter().map(|(factor, exponent)| self.raised(self.bracketed(factor), *exponent)).collect();
        if linear && powers.len() > 1 { self.bracketed(&powers.join("*")) } else { powers.concat() }
    }

    /// A sum over a product, which may be empty.
    pub fn quotient(&self, above: String, below: &str) -> String {
        if below.is_empty() {
            return above;
        }
        let needs_brackets = matches!(self.notation, Notation::Linear(_)) && above.contains([' ', '/']);
        self.fraction(&if needs_brackets { self.bracketed(&above) } else { above }, below)
    }
}

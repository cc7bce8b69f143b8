//! A formula in p, T and counts as text, and that text in every other notation.
//!
//! The text is what a record stores. It has integers, names, `+ - * / ^`, round brackets and calls.

use super::expression::{Notation, Writer};
use super::{Format, escape};
use crate::arith::numbers::*;
use crate::series::{Binomial, Count, Formula, Laurent, Summand, Symbol, Variety};

/// The parsers of GP and Python run out of stack on much longer sums, so terms are bracketed in such groups.
const GROUPED_TERMS: usize = 200;
/// No formula of ours has brackets this deep. A stored one that does is shown as text.
const DEEPEST: usize = 32;

/// The name of each number of points.
pub type Names<'a> = &'a dyn Fn(&Variety) -> String;

fn raised(base: &str, exponent: u64) -> Option<String> {
    (exponent > 0).then(|| if exponent == 1 { base.to_owned() } else { format!("{base}^{exponent}") })
}

/// A sum of products, each given by its coefficient and its other factors.
fn sum(terms: impl IntoIterator<Item = (Integer, Vec<String>)>) -> String {
    let mut text = String::new();
    for (c, mut factors) in terms {
        text += [["", "-"], [" + ", " - "]][usize::from(!text.is_empty())][usize::from(c < 0)];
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

/// Such a text, or a list or an equation of them, in another notation.
pub fn typeset(text: &str, notation: Notation) -> String {
    Reader::new(text, notation, false).whole()
}

/// LaTeX with slashes and plain brackets, which TeX can break across lines.
pub fn breakable_latex(text: &str) -> String {
    Reader::new(text, Notation::Latex, true).whole()
}

/// Writes a text out again as it reads it.
struct Reader<'a> {
    text: &'a str,
    rest: &'a str,
    writer: Writer<'static>,
    is_breakable: bool,
    depth: usize,
}

/// A factor as it is written, and without its brackets if it has any.
struct Factor {
    written: String,
    bare: Option<String>,
}

impl<'a> Reader<'a> {
    fn new(text: &'a str, notation: Notation, is_breakable: bool) -> Self {
        Self { text, rest: text, writer: Writer { notation, variable: "", abridged: false }, is_breakable, depth: 0 }
    }

    fn whole(mut self) -> String {
        match self.list().filter(|_| self.rest.is_empty()) {
            Some(written) => written,
            None if self.writer.notation == Notation::MathMl => format!("<mtext>{}</mtext>", escape(self.text)),
            None => self.text.chars().filter(|c| c.is_ascii_alphanumeric() || " +-*/(),".contains(*c)).collect(),
        }
    }

    fn take(&mut self, symbols: &[char]) -> Option<char> {
        let symbol = self.rest.chars().next().filter(|c| symbols.contains(c))?;
        self.rest = self.rest[1..].trim_start();
        Some(symbol)
    }

    fn word(&mut self) -> Option<&'a str> {
        let (word, rest) = self
            .rest
            .split_at(self.rest.find(|c: char| !c.is_ascii_alphanumeric() && c != '_').unwrap_or(self.rest.len()));
        self.rest = rest.trim_start();
        (!word.is_empty()).then_some(word)
    }

    fn list(&mut self) -> Option<String> {
        let mut written = self.sum()?;
        while let Some(symbol) = self.take(&[',', '=']) {
            written += &match (symbol, self.writer.notation) {
                (',', Notation::Latex) => ",\\, ".to_owned(),
                (',', Notation::Linear(_)) => ", ".to_owned(),
                _ => self.writer.operator(&symbol.to_string()),
            };
            written += &self.sum()?;
        }
        Some(written)
    }

    fn sum(&mut self) -> Option<String> {
        let mut terms = vec![(self.take(&['-']).is_some(), self.product()?)];
        while let Some(sign) = self.take(&['+', '-']) {
            terms.push((sign == '-', self.product()?));
        }
        let joined = |terms: &[(bool, String)]| -> String {
            terms
                .iter()
                .enumerate()
                .map(|(place, (negative, term))| self.writer.sign(*negative, place) + term)
                .collect()
        };
        if terms.len() <= GROUPED_TERMS || !matches!(self.writer.notation, Notation::Linear(_)) {
            return Some(joined(&terms));
        }
        let groups = terms.chunks(terms.len().div_ceil(GROUPED_TERMS).max(GROUPED_TERMS));
        Some(groups.map(|group| format!("({})", joined(group))).collect::<Vec<_>>().join(" + "))
    }

    fn product(&mut self) -> Option<String> {
        let (mut above, mut below) = (vec![self.power()?], None);
        while below.is_none()
            && let Some(symbol) = self.take(&['*', '/'])
        {
            if symbol == '*' { above.push(self.power()?) } else { below = Some(self.power()?) }
        }
        let times = match self.writer.notation {
            Notation::Linear(_) => "*",
            Notation::Latex if self.is_breakable => "\\allowbreak ",
            Notation::Latex => " ",
            Notation::MathMl => "<mo>&#x2062;</mo>",
        };
        let joined = above.iter().map(|factor| &factor.written[..]).collect::<Vec<_>>().join(times);
        Some(match (below, self.writer.notation) {
            (None, _) => joined,
            (Some(below), Notation::Linear(_)) => format!("{joined}/{}", below.written),
            (Some(below), _) if self.is_breakable => format!("{joined} \\big/ \\allowbreak {}", below.written),
            (Some(below), _) => {
                let bare = above.pop().filter(|_| above.is_empty()).and_then(|only| only.bare);
                self.writer.fraction(&bare.unwrap_or(joined), &below.bare.unwrap_or(below.written))
            }
        })
    }

    fn power(&mut self) -> Option<Factor> {
        let base = self.atom()?;
        if self.take(&['^']).is_none() {
            return Some(base);
        }
        let exponent = self.word()?.parse().ok()?;
        Some(Factor { written: self.writer.raised(base.written, exponent), bare: None })
    }

    /// What stands between brackets, of which the first has been read.
    fn inside<T>(&mut self, read: impl FnOnce(&mut Self) -> Option<T>) -> Option<T> {
        self.depth += 1;
        let inner = (self.depth < DEEPEST).then(|| read(self)).flatten();
        self.depth -= 1;
        self.take(&[')']).and(inner)
    }

    fn atom(&mut self) -> Option<Factor> {
        if self.take(&['(']).is_some() {
            let inner = self.inside(Self::list)?;
            let is_plain = self.writer.notation == Notation::Latex && !inner.contains("\\frac");
            let written =
                if is_plain || self.is_breakable { format!("({inner})") } else { self.writer.bracketed(&inner) };
            return Some(Factor { written, bare: Some(inner) });
        }
        let word = self.word()?;
        let written = if self.take(&['(']).is_some() {
            let (a, b) =
                self.inside(|reader| Some((reader.sum()?, reader.take(&[',']).and_then(|_| reader.sum())?)))?;
            self.call(word == "gcd", &a, &b)
        } else if word.starts_with(|c: char| c.is_ascii_digit()) {
            self.writer.number(word)
        } else {
            self.name(word)
        };
        Some(Factor { written, bare: None })
    }

    /// A gcd, or else a Kronecker symbol.
    fn call(&self, is_gcd: bool, a: &str, b: &str) -> String {
        match (self.writer.notation, is_gcd) {
            (Notation::Linear(Format::Magma), true) => format!("Gcd({a}, {b})"),
            (Notation::Linear(Format::Magma), false) => format!("KroneckerSymbol({a}, {b})"),
            (Notation::Linear(Format::Mathematica), true) => format!("GCD[{a}, {b}]"),
            (Notation::Linear(Format::Mathematica), false) => format!("KroneckerSymbol[{a}, {b}]"),
            (Notation::Linear(_), true) => format!("gcd({a}, {b})"),
            (Notation::Linear(_), false) => format!("kronecker({a}, {b})"),
            (Notation::Latex, true) => format!("\\gcd({a}, {b})"),
            (Notation::MathMl, true) => {
                format!("<mrow><mi>gcd</mi>{}</mrow>", self.writer.bracketed(&format!("{a}<mo>,</mo>{b}")))
            }
            (_, false) => self.writer.bracketed(&self.writer.fraction(a, b)),
        }
    }

    /// The digits at the end of a name are its index.
    fn name(&self, word: &str) -> String {
        let (letters, index) = word.split_at(word.trim_end_matches(|c: char| c.is_ascii_digit()).len());
        let letters = letters.replace('_', "");
        match (self.writer.notation, index) {
            (Notation::Linear(Format::Mathematica), _) | (Notation::Latex, "") => letters + index,
            (Notation::Linear(_), _) => word.to_owned(),
            (Notation::Latex, _) => format!("{letters}_{{{index}}}"),
            (Notation::MathMl, "") => format!("<mi>{letters}</mi>"),
            (Notation::MathMl, _) => format!("<msub><mi>{letters}</mi><mn>{index}</mn></msub>"),
        }
    }
}

//! A formula as a tree, from which text, LaTeX and MathML are written, each broken into lines in its own way.

mod latex;
mod mathml;
mod names;
mod powers;
mod stored;
mod text;
mod typed;
mod width;

pub use names::greek_command;
pub use text::wrapped;

use crate::error::shorten;

/// A sum of more terms than this is abridged to its first and last few.
const LONG_SUM: usize = 40;
const FIRST_TERMS: usize = 30;
const LAST_TERMS: usize = 3;
/// A number of more digits than this is abridged to its ends.
const LONG_NUMBER: usize = 80;
const SHOWN_DIGITS: usize = 20;

#[derive(Clone, Debug, PartialEq)]
pub enum Math {
    /// Decimal digits.
    Number(String),
    /// Letters, and perhaps an index, as in `x1` and `a_1_2`.
    Name(String),
    /// A function of one letter, such as B(T).
    Applied(char, char),
    /// A letter with a letter as its index, such as N_t.
    Indexed(char, char),
    /// A negative number is a sum of one term.
    Sum(Vec<Signed>),
    Product(Vec<Math>),
    Power(Box<Math>, Box<Math>),
    Fraction(Box<Math>, Box<Math>),
    Gcd(Box<Math>, Box<Math>),
    /// Kronecker's symbol.
    Kronecker(Box<Math>, Box<Math>),
    /// A part that a page highlights.
    Marked(Box<Math>),
    /// So many terms that are left out.
    Gap(usize),
}

#[derive(Clone, Debug, PartialEq)]
pub struct Signed {
    pub is_negative: bool,
    pub size: Math,
}

impl Math {
    pub fn number(n: impl ToString) -> Self {
        Self::Number(n.to_string())
    }

    pub fn name(name: &str) -> Self {
        Self::Name(name.to_owned())
    }

    pub fn one() -> Self {
        Self::number(1)
    }

    /// An integer or a fraction in decimal, as a record holds it.
    pub fn rational(text: &str) -> Self {
        Self::sum([Self::decimal_term(text, Self::one())])
    }

    /// Such a number times a monomial.
    pub fn decimal_term(text: &str, monomial: Self) -> Signed {
        let digits = |text: &str| Self::Number(text.chars().filter(char::is_ascii_digit).collect());
        let (above, below) = text.split_once('/').unwrap_or((text, "1"));
        Self::product([digits(above), monomial]).over(digits(below)).signed(text.starts_with('-'))
    }

    pub fn is_one(&self) -> bool {
        matches!(self, Self::Number(digits) if digits == "1")
    }

    pub fn signed(self, is_negative: bool) -> Signed {
        Signed { is_negative, size: self }
    }

    pub fn sum(terms: impl IntoIterator<Item = Signed>) -> Self {
        let mut terms: Vec<Signed> = terms.into_iter().collect();
        match &terms[..] {
            [] => Self::number(0),
            [Signed { is_negative: false, .. }] => terms.remove(0).size,
            _ => Self::Sum(terms),
        }
    }

    /// Σ c·name over the non-zero c, where the empty name stands for 1.
    pub fn linear(terms: &[(i64, &str)]) -> Self {
        let term = |&(c, name): &(i64, &str)| {
            let letter = (!name.is_empty()).then(|| Self::name(name));
            Self::product([Self::number(c.unsigned_abs())].into_iter().chain(letter)).signed(c < 0)
        };
        Self::sum(terms.iter().filter(|(c, _)| *c != 0).map(term))
    }

    /// The product, without the factors 1.
    pub fn product(factors: impl IntoIterator<Item = Self>) -> Self {
        let mut kept = Vec::new();
        for factor in factors.into_iter().filter(|factor| !factor.is_one()) {
            match factor {
                Self::Product(inner) => kept.extend(inner),
                other => kept.push(other),
            }
        }
        if kept.len() > 1 { Self::Product(kept) } else { kept.pop().unwrap_or_else(Self::one) }
    }

    pub fn raised_to(self, exponent: Self) -> Self {
        match &exponent {
            Self::Number(digits) if digits == "0" => Self::one(),
            _ if exponent.is_one() => self,
            _ => Self::Power(self.into(), exponent.into()),
        }
    }

    pub fn raised(self, exponent: i64) -> Self {
        self.raised_to(Self::linear(&[(exponent, "")]))
    }

    /// (1 − monomial)^exponent.
    pub fn one_minus(monomial: Self, exponent: u64) -> Self {
        Self::Sum(vec![Self::one().signed(false), monomial.signed(true)]).raised_to(Self::number(exponent))
    }

    pub fn over(self, below: Self) -> Self {
        if below.is_one() { self } else { Self::Fraction(self.into(), below.into()) }
    }

    /// The formula with its long sums and numbers cut short.
    pub fn abridged(&self) -> Self {
        let term = |term: &Signed| term.size.abridged().signed(term.is_negative);
        match self {
            Self::Number(digits) if digits.len() > LONG_NUMBER => {
                Self::Number(format!("{}[{} digits]", shorten(digits, SHOWN_DIGITS), digits.len()))
            }
            Self::Sum(terms) if terms.len() > LONG_SUM => {
                let (first, last) = (&terms[..FIRST_TERMS], &terms[terms.len() - LAST_TERMS..]);
                let gap = Self::Gap(terms.len() - FIRST_TERMS - LAST_TERMS).signed(false);
                Self::Sum(first.iter().map(term).chain([gap]).chain(last.iter().map(term)).collect())
            }
            _ => self.with_parts(&Self::abridged),
        }
    }

    /// The same formula, with a change to each of its parts but the exponents.
    pub fn with_parts(&self, change: &dyn Fn(&Self) -> Self) -> Self {
        let changed = |part: &Self| Box::new(change(part));
        match self {
            Self::Sum(terms) => {
                Self::Sum(terms.iter().map(|term| change(&term.size).signed(term.is_negative)).collect())
            }
            Self::Product(factors) => Self::Product(factors.iter().map(change).collect()),
            Self::Power(base, exponent) => Self::Power(changed(base), exponent.clone()),
            Self::Fraction(above, below) => Self::Fraction(changed(above), changed(below)),
            Self::Gcd(a, b) => Self::Gcd(changed(a), changed(b)),
            Self::Kronecker(a, b) => Self::Kronecker(changed(a), changed(b)),
            Self::Marked(inner) => Self::Marked(changed(inner)),
            Self::Number(_) | Self::Name(_) | Self::Applied(..) | Self::Indexed(..) | Self::Gap(_) => self.clone(),
        }
    }

    /// Those of a sum. Anything else is one term.
    pub fn terms(self) -> Vec<Signed> {
        if let Self::Sum(terms) = self { terms } else { vec![self.signed(false)] }
    }

    /// Those of a product. Anything else is one factor.
    pub fn factors(self) -> Vec<Self> {
        if let Self::Product(factors) = self { factors } else { vec![self] }
    }

    fn unmarked(&self) -> &Self {
        if let Self::Marked(inner) = self { inner } else { self }
    }

    /// Whether it needs brackets as a factor or a term.
    fn is_sum(&self) -> bool {
        matches!(self.unmarked(), Self::Sum(_))
    }

    /// Whether it needs no brackets under an exponent.
    fn is_atom(&self) -> bool {
        !self.is_compound() && !matches!(self.unmarked(), Self::Power(..) | Self::Gap(_))
    }

    /// Whether it needs brackets after a slash.
    fn is_compound(&self) -> bool {
        matches!(self.unmarked(), Self::Sum(_) | Self::Product(_) | Self::Fraction(..))
    }

    /// Whether a sign of multiplication must come before it.
    fn starts_with_digit(&self) -> bool {
        match self.unmarked() {
            Self::Number(_) | Self::Fraction(..) => true,
            Self::Power(base, _) => matches!(**base, Self::Number(_)),
            _ => false,
        }
    }
}

//! A user's polynomial, typeset as the parser read it. None of the user's text passes through unread.

use super::{Math, Signed};
use crate::parse::{Source, Syntax};

/// A longer text is quoted in part, and not typeset.
const LONGEST_TEXT: usize = 600;

impl Math {
    /// Each equation of a text, if it is short and can be read.
    pub fn typed(text: &str, variables: &[String], parameters: &[String]) -> Option<Vec<Self>> {
        let source = (text.len() <= LONGEST_TEXT).then(|| Source::parse(text, variables, parameters))?.ok()?;
        Some(source.syntax().ok()?.iter().map(whole).collect())
    }
}

fn whole(syntax: &Syntax) -> Math {
    Math::sum([signed(syntax)])
}

/// An expression with the signs of its factors gathered in front.
fn signed(syntax: &Syntax) -> Signed {
    match syntax {
        Syntax::Number(n) => Math::number(n).signed(false),
        Syntax::Name(name) => Math::name(name).signed(false),
        Syntax::Negative(inner) => {
            let Signed { is_negative, size } = signed(inner);
            size.signed(!is_negative)
        }
        Syntax::Reciprocal(_) => product(std::slice::from_ref(syntax)),
        Syntax::Product(factors) => product(factors),
        Syntax::Power(base, exponent) => whole(base).raised_to(whole(exponent)).signed(false),
        Syntax::Sum(terms) => {
            let opened = |term: Signed| match term {
                Signed { is_negative: false, size: Math::Sum(inner) } => inner,
                other => vec![other],
            };
            let is_zero = |term: &Signed| term.size == Math::number(0);
            Math::sum(terms.iter().map(signed).flat_map(opened).filter(|term| !is_zero(term))).signed(false)
        }
    }
}

fn product(factors: &[Syntax]) -> Signed {
    let (mut above, mut below, mut is_negative) = (Vec::new(), Vec::new(), false);
    for factor in factors {
        let (side, factor) = match factor {
            Syntax::Reciprocal(inner) => (&mut below, signed(inner)),
            other => (&mut above, signed(other)),
        };
        is_negative ^= factor.is_negative;
        side.push(factor.size);
    }
    Math::product(above).over(Math::product(below)).signed(is_negative)
}

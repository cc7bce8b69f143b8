//! How wide TeX sets a formula, in ems of Computer Modern. The estimates err on the wide side.

use super::Math;
use super::latex::{DIGIT_GROUP, WIDEST_PIECE, WIDEST_PRODUCT};
use super::names::Name;

/// The widths of glyphs at one size. A sign includes the space around it.
struct Glyphs {
    digit: f64,
    letter: f64,
    capital: f64,
    sign: f64,
    bracket: f64,
}

const TEXT: Glyphs = Glyphs { digit: 0.5, letter: 0.56, capital: 0.78, sign: 1.23, bracket: 0.39 };
const SCRIPT: Glyphs = Glyphs { digit: 0.41, letter: 0.47, capital: 0.62, sign: 0.65, bracket: 0.32 };
/// The space on both sides of a fraction, and that after an exponent.
const FRACTION_SPACE: f64 = 0.6;
const SCRIPT_SPACE: f64 = 0.06;

impl Math {
    /// In a display.
    pub fn width(&self) -> f64 {
        self.width_in(&TEXT, false)
    }

    /// In a paragraph, where a fraction has a slash.
    pub fn running_width(&self) -> f64 {
        self.width_in(&TEXT, true)
    }

    /// The narrowest column into which TeX can break it, with the sign and the brackets around a piece.
    pub fn least_width(&self) -> f64 {
        self.widest_piece() + TEXT.sign + 2.0 * TEXT.bracket
    }

    fn widest_piece(&self) -> f64 {
        match self {
            Self::Sum(terms) => terms.iter().map(|term| term.size.widest_piece()).fold(0.0, f64::max),
            Self::Marked(inner) => inner.widest_piece(),
            Self::Gcd(a, _) | Self::Kronecker(a, _) if a.width() > WIDEST_PIECE => a.widest_piece() + WIDEST_PIECE,
            Self::Power(base, exponent) => base.widest_piece() + exponent.width_in(&SCRIPT, true),
            _ if self.width() <= WIDEST_PIECE => self.running_width(),
            Self::Number(_) => DIGIT_GROUP as f64 * TEXT.digit,
            Self::Product(_) if self.width() <= WIDEST_PRODUCT => self.running_width(),
            Self::Product(factors) => factors.iter().map(Self::widest_piece).fold(0.0, f64::max),
            Self::Fraction(above, below) => above.widest_piece().max(below.widest_piece()),
            _ => self.width(),
        }
    }

    fn width_in(&self, glyphs: &Glyphs, has_slashes: bool) -> f64 {
        let part = |part: &Self, is_bracketed: bool| {
            part.width_in(glyphs, has_slashes) + if is_bracketed { 2.0 * glyphs.bracket } else { 0.0 }
        };
        match self {
            Self::Number(digits) => digits.len() as f64 * glyphs.digit,
            Self::Name(name) => {
                let Name { letters, index } = Name::new(name);
                let letter =
                    |c: char| if c.is_uppercase() || "mw".contains(c) { glyphs.capital } else { glyphs.letter };
                letters.chars().map(letter).sum::<f64>() + index.len() as f64 * SCRIPT.letter
            }
            Self::Indexed(..) => glyphs.capital + SCRIPT.letter,
            Self::Applied(..) => 2.0 * (glyphs.capital + glyphs.bracket),
            Self::Gcd(a, b) => 4.0 * glyphs.letter + part(a, true) + part(b, false),
            Self::Kronecker(a, b) => part(a, true).max(part(b, true)) + 2.0 * FRACTION_SPACE,
            Self::Marked(inner) => part(inner, false),
            Self::Gap(_) => 8.0 * glyphs.letter,
            Self::Sum(terms) => {
                let signs = terms.len() - usize::from(!terms[0].is_negative);
                terms.iter().map(|term| part(&term.size, term.size.is_sum())).sum::<f64>() + signs as f64 * glyphs.sign
            }
            Self::Product(factors) => {
                let dots = factors[1..].iter().filter(|factor| factor.starts_with_digit()).count();
                factors.iter().map(|factor| part(factor, factor.is_sum())).sum::<f64>() + dots as f64 * glyphs.sign
            }
            Self::Power(base, exponent) => {
                part(base, !base.is_atom()) + exponent.width_in(&SCRIPT, true) + SCRIPT_SPACE
            }
            Self::Fraction(above, below) if has_slashes => {
                part(above, above.is_sum()) + glyphs.digit + part(below, below.is_compound())
            }
            Self::Fraction(above, below) => part(above, false).max(part(below, false)) + FRACTION_SPACE,
        }
    }
}

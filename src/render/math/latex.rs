//! A formula in LaTeX that needs no package.

use super::names::Name;
use super::{Math, Signed};

/// In running text a number or a fraction of more ems than this may be broken, and a product of more than this.
pub(super) const WIDEST_PIECE: f64 = 6.0;
pub(super) const WIDEST_PRODUCT: f64 = 11.0;
/// There a number may be broken after so many digits.
pub(super) const DIGIT_GROUP: usize = 8;
/// A line of the source ends at the first chance past this length, for editors and for TeX's buffer.
const SOURCE_LINE: usize = 80;

/// Where a formula stands.
#[derive(Clone, Copy, PartialEq)]
enum Setting {
    Display,
    /// In a paragraph, where TeX breaks after the signs of a sum, and wherever else it is allowed to.
    Running,
    /// In one piece on one level, as in a list of cases.
    Slashed,
    Exponent,
}

#[derive(Default)]
struct Source {
    text: String,
    line_start: usize,
}

impl Math {
    /// In one piece, for a display.
    pub fn latex(&self) -> String {
        Source::of(self, Setting::Display)
    }

    /// For a paragraph.
    pub fn running_latex(&self) -> String {
        Source::of(self, Setting::Running)
    }

    /// In one piece, with slashes for its fractions.
    pub fn slashed_latex(&self) -> String {
        Source::of(self, Setting::Slashed)
    }

    fn has_fraction(&self) -> bool {
        match self {
            Self::Fraction(..) | Self::Kronecker(..) => true,
            Self::Sum(terms) => terms.iter().any(|term| term.size.has_fraction()),
            Self::Product(factors) => factors.iter().any(Self::has_fraction),
            Self::Power(inner, _) | Self::Marked(inner) => inner.has_fraction(),
            _ => false,
        }
    }
}

impl Source {
    fn of(formula: &Math, setting: Setting) -> String {
        let mut source = Self::default();
        source.write(formula, setting);
        source.text
    }

    fn push(&mut self, text: &str) {
        self.text += text;
    }

    fn space(&mut self) {
        if self.text.len() - self.line_start > SOURCE_LINE {
            self.line_start = self.text.len();
            self.push("\n  ");
        } else {
            self.push(" ");
        }
    }

    fn allow_break(&mut self) {
        self.push("\\allowbreak");
        self.space();
    }

    fn part(&mut self, part: &Math, is_bracketed: bool, setting: Setting) {
        let [open, close] = match is_bracketed {
            false => ["", ""],
            true if setting == Setting::Display && part.has_fraction() => ["\\left(", "\\right)"],
            true => ["(", ")"],
        };
        self.push(open);
        self.write(part, setting);
        self.push(close);
    }

    fn group(&mut self, part: &Math, setting: Setting) {
        self.push("{");
        self.write(part, setting);
        self.push("}");
    }

    fn write(&mut self, formula: &Math, setting: Setting) {
        let may_break = || setting == Setting::Running && formula.width() > WIDEST_PIECE;
        match formula {
            Math::Number(digits) if may_break() => {
                for (place, digit) in digits.chars().enumerate() {
                    if place > 0 && place % DIGIT_GROUP == 0 {
                        self.allow_break();
                    }
                    self.text.push(digit);
                }
            }
            Math::Number(digits) => self.push(digits),
            Math::Name(name) => self.push(&Name::new(name).latex()),
            Math::Applied(..) | Math::Indexed(..) => self.push(&formula.text()),
            Math::Kronecker(a, b) if setting == Setting::Display || a.width() <= WIDEST_PIECE => {
                self.part(&Math::Fraction(a.clone(), b.clone()), true, Setting::Display);
            }
            Math::Gcd(a, b) | Math::Kronecker(a, b) => {
                self.push(if matches!(formula, Math::Gcd(..)) { "\\gcd(" } else { "\\mathrm{kronecker}(" });
                self.write(a, setting);
                self.push(", ");
                self.write(b, setting);
                self.push(")");
            }
            Math::Marked(inner) => self.write(inner, setting),
            Math::Gap(_) => self.push("\\cdots"),
            Math::Sum(terms) => self.sum(terms, setting),
            Math::Product(factors) => self.product(factors, may_break() && formula.width() > WIDEST_PRODUCT, setting),
            Math::Power(base, exponent) => {
                self.part(base, !base.is_atom(), setting);
                self.push("^");
                self.group(exponent, Setting::Exponent);
            }
            Math::Fraction(above, below) if setting == Setting::Display => {
                self.push("\\frac");
                self.group(above, setting);
                self.group(below, setting);
            }
            Math::Fraction(above, below) => {
                self.part(above, above.is_sum(), setting);
                self.push("/");
                if may_break() {
                    self.allow_break();
                }
                self.part(below, below.is_compound(), setting);
            }
        }
    }

    fn sum(&mut self, terms: &[Signed], setting: Setting) {
        for (place, Signed { is_negative, size }) in terms.iter().enumerate() {
            let is_spaced = place > 0 && setting != Setting::Exponent;
            if is_spaced {
                self.space();
            }
            self.push([["", "-"], ["+", "-"]][usize::from(place > 0)][usize::from(*is_negative)]);
            self.push(if is_spaced { " " } else { "" });
            self.part(size, size.is_sum(), setting);
        }
    }

    fn product(&mut self, factors: &[Math], may_break: bool, setting: Setting) {
        self.part(&factors[0], factors[0].is_sum(), setting);
        for (before, factor) in factors.iter().zip(&factors[1..]) {
            if factor.starts_with_digit() || matches!(before, Math::Fraction(..)) {
                self.push(" \\cdot ");
            } else if may_break {
                self.allow_break();
            } else if !matches!(before, Math::Number(_)) && !factor.is_sum() {
                self.push(" ");
            }
            self.part(factor, factor.is_sum(), setting);
        }
    }
}

//! A formula in a page. Browsers do not break MathML, so a wide formula is a row of narrow pieces that wraps like text.

use super::names::Name;
use super::{Math, Signed};
use crate::render::escape;

/// A piece of so many ems fits a phone.
const WIDEST_PIECE: f64 = 13.0;
const OPEN: &str = "<mo stretchy=\"false\">(</mo>";
const CLOSE: &str = "<mo stretchy=\"false\">)</mo>";

fn sign(place: usize, is_negative: bool) -> &'static str {
    [["", "<mo>−</mo>"], ["<mo>+</mo>", "<mo>−</mo>"]][usize::from(place > 0)][usize::from(is_negative)]
}

fn times(place: usize, factor: &Math) -> &'static str {
    if place > 0 && factor.starts_with_digit() { "<mo>·</mo>" } else { "" }
}

impl Math {
    pub fn html(&self) -> String {
        let mut flow = Flow::default();
        flow.write(self);
        flow.cut();
        flow.html
    }

    /// One element.
    fn mathml(&self) -> String {
        match self {
            Self::Number(digits) => format!("<mn>{}</mn>", escape(digits)),
            Self::Name(name) => Name::new(name).mathml(),
            Self::Applied(function, argument) => {
                format!("<mrow><mi>{function}</mi>{OPEN}<mi>{argument}</mi>{CLOSE}</mrow>")
            }
            Self::Indexed(letter, index) => format!("<msub><mi>{letter}</mi><mi>{index}</mi></msub>"),
            Self::Gcd(a, b) => format!("<mrow><mi>gcd</mi>{OPEN}{}<mo>,</mo>{}{CLOSE}</mrow>", a.mathml(), b.mathml()),
            Self::Kronecker(a, b) => {
                format!("<mrow><mo>(</mo><mfrac>{}{}</mfrac><mo>)</mo></mrow>", a.mathml(), b.mathml())
            }
            Self::Marked(inner) => format!("<mrow class=\"new\">{}</mrow>", inner.mathml()),
            Self::Gap(_) => format!("<mtext>{}</mtext>", self.text()),
            Self::Sum(terms) => {
                let term = |(place, Signed { is_negative, size }): (usize, &Signed)| {
                    sign(place, *is_negative).to_owned() + &size.bracketed_mathml(size.is_sum())
                };
                format!("<mrow>{}</mrow>", terms.iter().enumerate().map(term).collect::<String>())
            }
            Self::Product(factors) => {
                let factor = |(place, factor): (usize, &Self)| {
                    times(place, factor).to_owned() + &factor.bracketed_mathml(factor.is_sum())
                };
                format!("<mrow>{}</mrow>", factors.iter().enumerate().map(factor).collect::<String>())
            }
            Self::Power(base, exponent) => {
                if let Self::Name(name) = &**base {
                    return Name::new(name).raised_mathml(&exponent.mathml());
                }
                format!("<msup>{}{}</msup>", base.bracketed_mathml(!base.is_atom()), exponent.mathml())
            }
            Self::Fraction(above, below) => format!("<mfrac>{}{}</mfrac>", above.mathml(), below.mathml()),
        }
    }

    fn bracketed_mathml(&self, is_bracketed: bool) -> String {
        if is_bracketed { format!("<mrow>{OPEN}{}{CLOSE}</mrow>", self.mathml()) } else { self.mathml() }
    }
}

#[derive(Default)]
struct Flow {
    html: String,
    /// The MathML since the last place at which a line may break.
    piece: String,
}

impl Flow {
    fn cut(&mut self) {
        if !self.piece.is_empty() {
            self.html += &format!("<math>{}</math>", std::mem::take(&mut self.piece));
        }
    }

    fn part(&mut self, part: &Math, is_bracketed: bool) {
        self.piece += if is_bracketed { OPEN } else { "" };
        self.write(part);
        self.piece += if is_bracketed { CLOSE } else { "" };
    }

    fn element(&mut self, class: &str, content: &str) {
        self.cut();
        self.html += &format!("<span class=\"{class}\">{content}</span>");
    }

    fn write(&mut self, formula: &Math) {
        match formula {
            _ if formula.width() <= WIDEST_PIECE => self.piece += &formula.mathml(),
            Math::Number(digits) => self.element("digits", &escape(digits)),
            Math::Marked(inner) => self.element("new", &inner.html()),
            Math::Fraction(above, below) => {
                self.element("fraction", &format!("<span>{}</span><span>{}</span>", above.html(), below.html()));
            }
            Math::Sum(terms) => {
                for (place, Signed { is_negative, size }) in terms.iter().enumerate() {
                    if place > 0 {
                        self.cut();
                        // With something before it, a sign is spaced as a binary one.
                        self.piece += "<mrow/>";
                    }
                    self.piece += sign(place, *is_negative);
                    self.part(size, size.is_sum());
                }
            }
            Math::Product(factors) => {
                for (place, factor) in factors.iter().enumerate() {
                    if place > 0 {
                        self.cut();
                    }
                    self.piece += times(place, factor);
                    self.part(factor, factor.is_sum());
                }
            }
            Math::Power(base, exponent) if !base.is_atom() => {
                self.piece += OPEN;
                self.write(base);
                self.piece += &format!("<msup>{CLOSE}{}</msup>", exponent.mathml());
            }
            _ => self.piece += &formula.mathml(),
        }
    }
}

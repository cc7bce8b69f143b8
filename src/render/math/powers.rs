//! A formula with polynomials in p and T, rewritten as papers have it: p^5 − T^6 becomes p^5·(1 − p^−5·T^6).

use super::{Math, Signed};
use crate::render::ratio::Variable;

/// A product, with its powers of p and T set apart.
#[derive(Default)]
struct Split {
    others: Vec<Math>,
    power: i64,
    degree: u64,
}

impl Math {
    pub fn in_falling_powers(self, variable: Variable) -> Self {
        let summand = |Signed { is_negative, size }| {
            let (above, below) = match size {
                Self::Fraction(above, below) => (*above, *below),
                whole => (whole, Self::one()),
            };
            let [above, mut below] = [above, below].map(|product| Split::normalised(product, variable));
            let power = above.power - std::mem::take(&mut below.power);
            Split { power, ..above }.written(variable).over(below.written(variable)).signed(is_negative)
        };
        Self::sum(self.terms().into_iter().map(summand))
    }

    /// Its base and its exponent. One past a word is part of the base.
    fn as_power(&self) -> (&Self, u32) {
        match self {
            Self::Power(base, exponent) => exponent.text().parse().map_or((self, 1), |exponent| (base, exponent)),
            _ => (self, 1),
        }
    }
}

impl Split {
    fn new(product: Math) -> Self {
        let mut split = Self::default();
        for factor in product.factors() {
            match factor.as_power() {
                (Math::Name(name), exponent) if name == "p" => split.power += i64::from(exponent),
                (Math::Name(name), exponent) if name == "T" => split.degree += u64::from(exponent),
                _ => split.others.push(factor),
            }
        }
        split
    }

    /// The same, after each bracket has given up its highest power of p.
    fn normalised(product: Math, variable: Variable) -> Self {
        let mut split = Self::new(product);
        for factor in &mut split.others {
            let (Math::Sum(terms), exponent) = factor.as_power() else { continue };
            let terms: Vec<_> = terms.iter().map(|term| (Self::new(term.size.clone()), term.is_negative)).collect();
            let highest = terms.iter().map(|(term, _)| term.power).max().unwrap_or(0);
            let lowered = |(term, is_negative): (Self, bool)| {
                Self { power: term.power - highest, ..term }.written(variable).signed(is_negative)
            };
            *factor = Math::sum(terms.into_iter().map(lowered)).raised(exponent.into());
            split.power = split.power.saturating_add(highest.saturating_mul(exponent.into()));
        }
        split
    }

    /// Numbers and counts come first, and brackets last.
    fn written(self, variable: Variable) -> Math {
        let (brackets, plain): (Vec<Math>, _) = self.others.into_iter().partition(|other| other.as_power().0.is_sum());
        Math::product([plain, vec![variable.monomial(self.power, self.degree)], brackets].concat())
    }
}

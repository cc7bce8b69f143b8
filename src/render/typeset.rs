//! Each part of a record as a formula in one style. Text, LaTeX and the report lay these out.

use super::Style;
use super::math::{Math, Signed};
use super::ratio::{Ratio, Variable};
use super::record::Record;
use crate::arith::decimal::{integer, natural, rational};
use crate::arith::numbers::*;
use crate::arith::prime::Prime;
use crate::series::{Case, ClosedCounts, CountTerm, Factored, Quotient, Scaled, SpelledFraction, Spelling};
use std::cell::OnceCell;

/// A number of up to so many digits is read at a glance.
const SHORT_DIGITS: usize = 8;
/// A formula for N_t is left out if one of its cases takes more ems than this, which is two lines of a page.
const LONGEST_CASE: f64 = 64.0;

pub struct Typeset<'a> {
    record: &'a Record,
    style: Style,
    /// Absent for a user's own sequence.
    prime: Option<Prime>,
    zeta: OnceCell<Option<Quotient>>,
    poincare: OnceCell<Option<Quotient>>,
}

/// A formula for N_t that holds from some t on.
pub struct CountCases {
    pub from: u64,
    pub cases: Vec<CountCase>,
}

/// N_t has this value at t = index, for every k, and for r in the range if there is one.
pub struct CountCase {
    pub index: Math,
    pub range: Option<(u64, u64)>,
    pub value: Math,
}

impl Style {
    pub(super) fn zeta_variable(self) -> Variable {
        if self == Self::S { Variable::S } else { Variable::T }
    }
}

impl<'a> Typeset<'a> {
    pub fn new(record: &'a Record, style: Style) -> Self {
        Self { record, style, prime: record.exact_prime(), zeta: OnceCell::new(), poincare: OnceCell::new() }
    }

    /// The prime, unless its powers are to be multiplied out.
    fn base(&self) -> Option<&Prime> {
        self.prime.as_ref().filter(|_| self.style != Style::Expanded)
    }

    fn exact_zeta(&self) -> Option<&Quotient> {
        self.zeta.get_or_init(|| self.record.exact_zeta(self.base()?)).as_ref()
    }

    fn exact_poincare(&self) -> Option<&Quotient> {
        self.poincare
            .get_or_init(|| self.base().and_then(|p| Some(self.record.exact_poincare(p)?.telescoped(p))))
            .as_ref()
    }

    fn factored(&self, function: Option<&Quotient>, variable: Variable) -> Option<Ratio> {
        let factored = Factored::new(function?, self.record.dimension(), self.base()?, Spelling::Shortest);
        Some(Ratio::new(&factored, variable))
    }

    /// Whether Z is written in s, and not in T.
    pub fn is_in_s(&self) -> bool {
        self.style == Style::S && self.exact_zeta().is_some()
    }

    pub fn zeta(&self) -> Option<Ratio> {
        let factored = self.factored(self.exact_zeta(), self.style.zeta_variable());
        factored.or_else(|| Some(self.record.zeta_quotient()?.ratio()))
    }

    pub fn poincare(&self) -> Option<Ratio> {
        let factored = self.factored(self.exact_poincare(), Variable::X(self.record.dimension()));
        factored.or_else(|| Some(self.record.poincare_quotient()?.ratio()))
    }

    /// A long count is a multiple of a power of p.
    pub fn count(&self, digits: &str) -> Math {
        let as_multiple = || {
            let p = self.base().filter(|_| digits.len() > SHORT_DIGITS)?;
            let count = Scaled::new(&integer(digits)?, 0, p)?.spelled(p, Spelling::Shortest);
            Some(Math::product([count.unit(), Math::name("p").raised(count.valuation)]))
        };
        as_multiple().unwrap_or_else(|| Math::rational(digits))
    }

    /// N_t/p^((n−1)t).
    pub fn normalised_count(&self) -> Math {
        let growth = Math::linear(&[(self.record.dimension() as i64 - 1, "t")]);
        Math::Indexed('N', 't').over(Math::name("p").raised_to(growth))
    }

    /// The density in p, and as a fraction if that is short or all that there is.
    pub fn density(&self) -> Option<Vec<Math>> {
        let text = self.record.density.as_ref()?;
        let in_p = || {
            let SpelledFraction { above, below } = SpelledFraction::new(&rational(text)?, self.base()?)?;
            let is_plain = above.digits.len() == 1 && above.valuation == 0 && below.digits.len() == 1;
            (!is_plain && text.len() > 1).then(|| Math::sum(above.opened()).over(below.unit()))
        };
        let (in_p, is_short) = (in_p(), text.split('/').all(|digits| digits.len() <= SHORT_DIGITS));
        let plain = (is_short || in_p.is_none()).then(|| Math::rational(text));
        Some(in_p.into_iter().chain(plain).collect())
    }

    /// The formula for N_t, if it is short enough to read.
    pub fn closed_counts(&self) -> Option<CountCases> {
        let ClosedCounts { period, from, cases } =
            ClosedCounts::new(self.exact_poincare()?, self.record.dimension(), self.base()?)?;
        let cases: Vec<CountCase> = cases.iter().map(|case| count_case(case, period)).collect();
        cases.iter().all(|case| case.value.running_width() <= LONGEST_CASE).then_some(CountCases { from, cases })
    }
}

fn count_case(Case { first, last, terms }: &Case, period: u64) -> CountCase {
    let (letter, range) = (if period == 1 { "t" } else { "k" }, (first < last).then_some((*first, *last)));
    let residue = if range.is_some() { (1, "r") } else { (*first as i64, "") };
    let term =
        |CountTerm { coefficient: SpelledFraction { above, below }, degree, growth, step }: &CountTerm| -> Signed {
            let exponent = Math::linear(&[(*growth as i64, letter), (*step, "r"), (above.valuation, "")]);
            let factors =
                [above.unit(), Math::name(letter).raised(*degree as i64), Math::name("p").raised_to(exponent)];
            Math::product(factors).over(below.unit()).signed(above.is_negative())
        };
    CountCase {
        index: Math::linear(&[(period as i64, letter), residue]),
        range,
        value: Math::sum(terms.iter().map(term)),
    }
}

/// A prime by its digits, or as 2^255 − 19 if it is long and near a few powers of 2.
pub fn prime(digits: &str) -> Math {
    const MOST_POWERS: usize = 4;
    let near_powers = || {
        let (mut rest, mut terms) =
            (Integer::from(natural(digits).filter(|_| digits.len() > SHORT_DIGITS)?), Vec::new());
        let whole_bits = rest.significant_bits();
        while rest.significant_bits() > whole_bits.min(64) / 4 {
            let top = rest.significant_bits() - 1;
            let nearest = top + u64::from(rest.unsigned_abs_ref().get_bit(top - 1));
            terms.push(Math::number(2).raised(nearest as i64).signed(rest < 0));
            rest -= Integer::from_sign_and_abs(rest > 0, Natural::ONE << nearest);
            (terms.len() <= MOST_POWERS).then_some(())?;
        }
        terms.extend((rest != 0).then(|| Math::number(rest.unsigned_abs_ref()).signed(rest < 0)));
        Some(Math::sum(terms)).filter(|sum| sum.tight_text().len() < digits.len())
    };
    near_powers().unwrap_or_else(|| Math::rational(digits))
}

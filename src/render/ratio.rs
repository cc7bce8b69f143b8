//! The shape in which P and Z are written: factors times a sum of terms, over factors.

use super::math::{Math, Signed};
use crate::arith::integer::content;
use crate::arith::numbers::*;
use crate::series::{Factored, Spelled};

#[derive(Clone, Debug, PartialEq)]
pub struct Ratio {
    pub front: Vec<Math>,
    pub terms: Vec<Signed>,
    pub below: Vec<Math>,
}

/// How T^b is written.
#[derive(Clone, Copy)]
pub enum Variable {
    T,
    /// As p^(−bs).
    S,
    /// As p^(nb)·x^b, for n variables.
    X(u64),
}

impl Variable {
    /// p^power·T^degree.
    pub(super) fn monomial(self, power: i64, degree: u64) -> Math {
        let (p, degree) = (Math::name("p"), degree as i64);
        match self {
            Self::T => Math::product([p.raised(power), Math::name("T").raised(degree)]),
            Self::S => p.raised_to(Math::linear(&[(power, ""), (-degree, "s")])),
            Self::X(n) => Math::product([p.raised(power + n as i64 * degree), Math::name("x").raised(degree)]),
        }
    }
}

/// c·p^power.
fn power_term(c: &Integer, power: i64) -> Signed {
    Math::product([Math::number(c.unsigned_abs_ref()), Math::name("p").raised(power)]).signed(*c < 0)
}

impl Spelled {
    /// The size of the part that is prime to p, as a number times a polynomial in p.
    pub(super) fn unit(&self) -> Math {
        let content = Integer::from_sign_and_abs(!self.is_negative(), content(self.digits.iter().map(|(c, _)| c)));
        let terms = self.digits.iter().map(|(c, power)| power_term(&c.div_exact(&content), *power as i64));
        Math::product([Math::number(content.unsigned_abs_ref()), Math::sum(terms)])
    }

    /// As a sum of terms c·p^a.
    pub(super) fn opened(&self) -> impl Iterator<Item = Signed> {
        self.terms().map(|(c, power)| power_term(c, power))
    }
}

impl Ratio {
    pub fn new(function: &Factored, variable: Variable) -> Self {
        let unit = |(&k, &exponent): (&u64, &u64)| Math::one_minus(Math::name("p").raised(-(k as i64)), exponent);
        let mut front: Vec<Math> =
            [function.content.unit()].into_iter().chain(function.units.iter().map(unit)).collect();
        front.push(variable.monomial(function.power, function.degree));
        let mut terms = Vec::new();
        for (degree, c) in &function.terms {
            match degree {
                0 => terms.extend(c.opened()),
                _ => terms
                    .push(Math::product([c.unit(), variable.monomial(c.valuation, *degree)]).signed(c.is_negative())),
            }
        }
        let below = function.denominator.iter().map(|(binomial, &exponent)| {
            Math::one_minus(variable.monomial(-(binomial.power as i64), binomial.degree), exponent)
        });
        front.retain(|factor| !factor.is_one());
        // A lone term with a coefficient stands first, as in 2p^-1(1 − p^-1).
        if let ([Signed { is_negative: false, size }], false) = (&terms[..], front.is_empty()) {
            front.splice(..0, Some(size.clone()).filter(|size| !size.is_one()));
            terms = vec![Math::one().signed(false)];
        }
        Self { front, terms, below: below.collect() }
    }

    /// A formula as it stands. Only a quotient has a denominator.
    pub fn of(formula: Math) -> Self {
        let (above, below) = match formula {
            Math::Fraction(above, below) => (*above, below.factors()),
            whole => (whole, Vec::new()),
        };
        let mut front = above.factors();
        let is_long = |factor: &Math| matches!(factor, Math::Sum(terms) if terms.len() > 2);
        let sum = match front.len() {
            1 => front.pop(),
            _ => front.iter().rposition(is_long).map(|place| front.remove(place)),
        };
        Self { front, terms: sum.unwrap_or_else(Math::one).terms(), below }
    }

    pub fn is_sum_of_fractions(&self) -> bool {
        let is_function =
            |term: &Signed| matches!(&term.size, Math::Fraction(_, below) if !matches!(**below, Math::Number(_)));
        self.below.is_empty() && self.front.is_empty() && self.terms.iter().any(is_function)
    }

    fn numerator(&self, sum: Math) -> Math {
        Math::product(self.front.iter().cloned().chain([sum]))
    }

    fn sum(&self) -> Math {
        Math::sum(self.terms.iter().cloned())
    }

    fn denominator(&self) -> Math {
        Math::product(self.below.iter().cloned())
    }

    pub fn math(&self) -> Math {
        self.numerator(self.sum()).over(self.denominator())
    }

    /// The formula in at most so many ems, if need be with names for its numerator and its denominator. With it
    /// come those names and their values.
    pub fn fitted(&self, width: f64, [above_name, below_name]: [Math; 2]) -> (Math, Vec<(Math, Math)>) {
        let (mut above, mut below, mut named) = (self.numerator(self.sum()), self.denominator(), Vec::new());
        let fits = |part: &Math| Math::Fraction(part.clone().into(), Math::one().into()).width() <= width;
        if !fits(&above) {
            let short = self.numerator(above_name.clone());
            let (shown, value) = if fits(&short) { (short, self.sum()) } else { (above_name.clone(), above) };
            above = shown;
            named.push((above_name, value));
        }
        if !fits(&below) {
            named.push((below_name.clone(), std::mem::replace(&mut below, below_name)));
        }
        (above.over(below), named)
    }

    /// The formula with a mark on each factor and term that another lacks.
    pub fn marked_against(&self, other: &Self) -> Self {
        if self.is_sum_of_fractions() || other.is_sum_of_fractions() {
            return self.clone();
        }
        let mark = |part: &Math, is_shared: bool| {
            if is_shared || part.is_one() { part.clone() } else { Math::Marked(part.clone().into()) }
        };
        let factors =
            |ours: &[Math], theirs: &[Math]| ours.iter().map(|factor| mark(factor, theirs.contains(factor))).collect();
        let term = |term: &Signed| mark(&term.size, other.terms.contains(term)).signed(term.is_negative);
        Self {
            front: factors(&self.front, &other.front),
            terms: self.terms.iter().map(term).collect(),
            below: factors(&self.below, &other.below),
        }
    }
}

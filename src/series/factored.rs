//! A function at a given prime as an author writes it: common factors in front of a sum of terms c·p^a·T^b,
//! over a product of binomials.

use super::spelled::{Scaled, Spelled, Spelling};
use super::{Binomial, Laurent, Power, Quotient, Terms};
use crate::arith::fraction::Fraction;
use crate::arith::integer::{clear_denominators, content};
use crate::arith::numbers::*;
use crate::arith::prime::Prime;
use std::collections::BTreeMap;

/// What cancellation has left of a binomial is completed again, if its roots of unity have at most this order.
const COMPLETED_ORDER: u64 = 256;
/// A numerator of so many terms is left in lowest terms.
const SHORT_NUMERATOR: usize = 10;

/// Π (1 − p^-k)^e · content · p^power·T^degree · Σ terms / Π binomial^exponent.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Factored {
    /// The exponent e for each k.
    pub units: BTreeMap<u64, u64>,
    pub content: Spelled,
    pub power: i64,
    pub degree: u64,
    /// Coefficients by ascending degree. There are none if the function is zero.
    pub terms: Vec<(u64, Spelled)>,
    pub denominator: BTreeMap<Binomial, u64>,
}

/// A numerator from which factors are being pulled.
struct Rest<'a> {
    terms: Vec<(u64, Scaled)>,
    p: &'a Prime,
    spelling: Spelling,
}

impl Rest<'_> {
    fn spelled(&self) -> impl Iterator<Item = (u64, Spelled)> {
        self.terms.iter().map(|(degree, c)| (*degree, c.spelled(self.p, self.spelling)))
    }

    fn cost(&self) -> u64 {
        self.spelled().map(|(_, c)| c.cost()).sum()
    }

    fn content(&self) -> Natural {
        content(self.terms.iter().map(|(_, c)| &c.unit))
    }

    /// Divides by divisor/p^power, if that is exact and saves the reader at least so many bits.
    fn pull(&mut self, divisor: &Natural, power: u64, saving: u64) -> bool {
        if *divisor <= 1u32 || !self.terms.iter().all(|(_, c)| c.unit.unsigned_abs_ref().divisible_by(divisor)) {
            return false;
        }
        let divide = |(degree, c): &(u64, Scaled)| {
            let unit = (&c.unit).div_exact(Integer::from(divisor));
            (*degree, Scaled { unit, valuation: c.valuation + power as i64 })
        };
        let divided = Self { terms: self.terms.iter().map(divide).collect(), ..*self };
        let is_easier = divided.cost() + saving <= self.cost();
        if is_easier {
            *self = divided;
        }
        is_easier
    }

    /// Pulls out factors 1 − p^-k. They are the volumes of tori and linear groups, so n variables give at most n of
    /// them, each with k ≤ n.
    fn pull_units(&mut self, variables: u64) -> BTreeMap<u64, u64> {
        let (mut units, mut room) = (BTreeMap::new(), variables);
        for k in (1..=variables.min(self.p.digits_in(self.content().significant_bits() + 1))).rev() {
            while room > 0 && !self.terms.is_empty() && self.pull(&(self.p.power(k) - Natural::ONE), k, 0) {
                *units.entry(k).or_default() += 1;
                room -= 1;
            }
        }
        units
    }

    fn pull_content(&mut self) -> Spelled {
        if self.terms.len() < 2 {
            return Spelled::one();
        }
        let content = self.content();
        let spelled = Scaled { unit: (&content).into(), valuation: 0 }.spelled(self.p, self.spelling);
        if self.pull(&content, 0, spelled.cost()) { spelled } else { Spelled::one() }
    }
}

impl Factored {
    pub fn new(function: &Quotient, variables: u64, p: &Prime, spelling: Spelling) -> Self {
        let scaled = |(m, c): (&Power, &Integer)| Some((m.degree, Scaled::new(c, -m.power, p)?));
        let mut rest = Rest { terms: function.numerator.terms().filter_map(scaled).collect(), p, spelling };
        let (units, content) = (rest.pull_units(variables), rest.pull_content());
        let mut terms: Vec<(u64, Spelled)> = rest.spelled().collect();
        // The sum is made to start with 1, if its first term is a monomial or T divides it.
        let (degree, power) = terms.first().map_or((0, 0), |(degree, first)| {
            let leading = first.terms().next().filter(|(c, _)| *degree > 0 || **c == 1);
            (*degree, leading.map_or(0, |(_, power)| power))
        });
        for (own_degree, c) in &mut terms {
            (*own_degree, c.valuation) = (*own_degree - degree, c.valuation - power);
        }
        Self { units, content, power, degree, terms, denominator: function.denominator.clone() }
    }

    /// Whether this formula, read at the prime p, is that function with the same denominator.
    pub fn gives(&self, function: &Quotient, p: &Prime) -> bool {
        if self.denominator != function.denominator {
            return false;
        }
        let polynomial = |degree: u64, c: &Spelled| -> Laurent {
            c.terms().map(|(c, power)| (Power::new(degree, -power), c.clone())).collect()
        };
        let sum = self.terms.iter().fold(Laurent::default(), |sum, (degree, c)| sum.plus(&polynomial(*degree, c)));
        let front = polynomial(self.degree, &Spelled { valuation: self.power, ..self.content.clone() });
        let units = self.units.iter().flat_map(|(&power, &e)| (0..e).map(move |_| Binomial { degree: 0, power }));
        let numerator = units.fold(sum.mul(&front), |product, unit| product.times_binomial(unit, -1));
        numerator.plus(&function.numerator.negated()).settled(Some(p)).is_empty()
    }
}

/// A polynomial in T/p^shift, by its ascending coefficients.
#[derive(Clone, Copy)]
pub struct Coefficients<'a> {
    pub values: &'a [Rational],
    pub shift: u64,
}

impl Coefficients<'_> {
    /// The polynomial times the least number prime to p that leaves only powers of p to divide by, and that number.
    fn cleared(self, p: &Prime) -> (Laurent, Integer) {
        let denominator = |c: &Rational| Scaled::new(&c.denominator_ref().into(), 0, p);
        let denominators: Vec<Scaled> = self.values.iter().filter_map(denominator).collect();
        let common = denominators.iter().fold(Natural::ONE, |common, d| common.lcm(d.unit.unsigned_abs_ref()));
        let common = Integer::from(common);
        let term = |(degree, (c, d)): (u64, (&Rational, &Scaled))| {
            let c = crate::arith::integer::numerator(c) * (&common).div_exact(&d.unit);
            let c = Scaled::new(&c, -d.valuation - (degree * self.shift) as i64, p)?;
            Some((Power::new(degree, -c.valuation), c.unit))
        };
        ((0..).zip(self.values.iter().zip(&denominators)).filter_map(term).collect(), common)
    }

    fn as_binomial(self, p: &Prime) -> Option<Binomial> {
        let (polynomial, common) = self.cleared(p);
        let [(first, one), (last, minus_one)] = polynomial.terms().collect::<Vec<_>>()[..] else { return None };
        let is_binomial = common == 1 && *first == Power::new(0, 0) && *one == 1 && *minus_one == -1;
        Some(Binomial { degree: last.degree, power: last.power.try_into().ok().filter(|_| is_binomial)? })
    }

    /// Its reciprocal over binomials, if it divides a product of them.
    fn reciprocal(self, p: &Prime) -> Option<Terms> {
        if let Some(binomial) = self.as_binomial(p) {
            return Some(Terms::one().over([binomial]));
        }
        let (whole, common) = clear_denominators(self.values.iter());
        whole.first().zip(whole.last()).filter(|(first, last)| **first != 0 && **last != 0)?;
        let reciprocal = Fraction::coprime(vec![common.into()], whole);
        let reciprocal = reciprocal.scale_variable(&Natural::ONE, &p.power(self.shift));
        Quotient::from_fraction(&reciprocal, p, COMPLETED_ORDER).map(Terms::from)
    }
}

impl Quotient {
    /// The same function with 1 − T above and below, if that sums a long geometric series in the numerator. In
    /// P(T/p^n) such a series stands for each stretch of t on which no solution fails to lift.
    pub fn telescoped(mut self, p: &Prime) -> Self {
        let step = Binomial { degree: 1, power: 0 };
        if self.numerator.len() > SHORT_NUMERATOR {
            let differences = self.numerator.times_binomial(step, -1).settled(Some(p));
            if 2 * differences.len() < self.numerator.len() {
                self.numerator = differences;
                *self.denominator.entry(step).or_default() += 1;
            }
        }
        self
    }

    /// A polynomial over powers of others, as terms over binomials, if it can be written so.
    pub fn from_coefficients(above: Coefficients, below: &[(Coefficients, u64)], p: &Prime) -> Option<Self> {
        let (numerator, common) = above.cleared(p);
        let binomials: Option<BTreeMap<Binomial, u64>> =
            below.iter().map(|(factor, exponent)| Some((factor.as_binomial(p)?, *exponent))).collect();
        if let Some(denominator) = binomials.filter(|binomials| common == 1 && binomials.len() == below.len()) {
            return Some(Self { numerator, denominator });
        }
        let mut product = Coefficients { values: &[common.into()], shift: 0 }.reciprocal(p)?.mul(&numerator.into());
        for (factor, exponent) in below {
            let reciprocal = factor.reciprocal(p)?;
            product = (0..*exponent).fold(product, |product, _| product.mul(&reciprocal).settled(Some(p)));
        }
        product.quotient(Some(p)).ok()
    }
}

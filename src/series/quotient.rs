//! A sum of terms over one product of binomials: its poles, and the way to and from dense fractions.

use super::dense::slopes;
use super::laurent::{Laurent, Power};
use super::{Binomial, check_size, check_terms};
use crate::arith::factor::factor_word;
use crate::arith::fraction::Fraction;
use crate::arith::integer::fold_balanced;
use crate::arith::numbers::*;
use crate::arith::prime::Prime;
use crate::arith::zpoly::{self, ZPoly};
use crate::error::Result;
use std::collections::BTreeMap;

/// A binomial is cancelled unless the numerator would grow by more terms than this.
const CANCELLING_GROWTH: usize = 1000;
/// The bits that a dense coefficient takes up apart from its digits.
const COEFFICIENT_OVERHEAD: f64 = 256.0;

/// The poles on one vertical line, and the greatest order among them.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Pole {
    pub real_part: Rational,
    pub order: u64,
}

/// numerator/Π binomial^exponent. Parts of a binomial may still divide the numerator.
#[derive(Clone, Debug, Default)]
pub struct Quotient {
    pub numerator: Laurent,
    pub denominator: BTreeMap<Binomial, u64>,
}

impl Binomial {
    /// p^power − T^degree.
    pub(super) fn dense(self, p: &Prime) -> ZPoly {
        zpoly::add(zpoly::monomial((-1).into(), self.degree as usize), &[p.power(self.power).into()])
    }
}

impl Quotient {
    pub(super) fn sum<'a>(
        parts: impl Iterator<Item = (&'a [Binomial], &'a Laurent)>,
        p: Option<&Prime>,
    ) -> Result<Self> {
        let part = |(over, numerator): (&[Binomial], &Laurent)| {
            let denominator = over.chunk_by(|a, b| a == b).map(|run| (run[0], run.len() as u64)).collect();
            Ok(Self { numerator: numerator.clone().settled(p), denominator })
        };
        let sum = fold_balanced(parts.map(part).collect(), |a, b| Self::add(a?, b?, p));
        Ok(sum.transpose()?.unwrap_or_default().cancelled(p))
    }

    fn add(self, other: Self, p: Option<&Prime>) -> Result<Self> {
        let mut denominator = self.denominator.clone();
        for (binomial, &exponent) in &other.denominator {
            denominator.entry(*binomial).and_modify(|most| *most = exponent.max(*most)).or_insert(exponent);
        }
        let numerator = self.numerator_over(&denominator, p)?.plus(&other.numerator_over(&denominator, p)?).settled(p);
        Ok(Self { numerator, denominator })
    }

    /// The numerator over a multiple of the denominator.
    pub fn numerator_over(self, multiple: &BTreeMap<Binomial, u64>, p: Option<&Prime>) -> Result<Laurent> {
        let mut numerator = self.numerator;
        for (binomial, &exponent) in multiple {
            for _ in self.denominator.get(binomial).copied().unwrap_or(0)..exponent {
                numerator = numerator.times_binomial(*binomial, -1).settled(p);
                check_terms(numerator.len() as u64)?;
            }
        }
        Ok(numerator)
    }

    fn cancelled(mut self, p: Option<&Prime>) -> Self {
        for (binomial, exponent) in self.denominator.iter_mut().rev() {
            while *exponent > 0
                && let Some(quotient) = self.numerator.divided(*binomial, self.numerator.len() + CANCELLING_GROWTH, p)
            {
                (self.numerator, *exponent) = (quotient, *exponent - 1);
            }
        }
        self.denominator.retain(|_, exponent| *exponent > 0);
        self
    }

    /// The poles after cancellation, from the right. With p symbolic, symbols count as independent.
    ///
    /// The binomials with one real part are 1 − u^m for one monomial u, so they are products of cyclotomic
    /// polynomials in u. The order on that line is the most that any of these exceeds the numerator by.
    pub fn poles(&self, p: Option<&Prime>) -> Vec<Pole> {
        let mut lines: BTreeMap<Binomial, BTreeMap<u64, u64>> = BTreeMap::new();
        for (binomial, exponent) in self.denominator.iter().filter(|(binomial, _)| binomial.degree > 0) {
            let m = binomial.degree.gcd(binomial.power);
            let line = lines.entry(Binomial { degree: binomial.degree / m, power: binomial.power / m }).or_default();
            divisors(m).into_iter().for_each(|order| *line.entry(order).or_default() += exponent);
        }
        let pole = |(u, cyclotomic): (Binomial, BTreeMap<u64, u64>)| {
            let excess = |most: u64, (order, exponent): (u64, u64)| {
                let room = exponent.saturating_sub(most);
                most + room - self.numerator.multiplicity(u, order, room, p)
            };
            let order = cyclotomic.into_iter().fold(0, excess);
            (order > 0).then(|| Pole { real_part: -Rational::from_unsigneds(u.power, u.degree), order })
        };
        let mut poles: Vec<Pole> = lines.into_iter().filter_map(pole).collect();
        poles.sort_by(|a, b| b.real_part.cmp(&a.real_part));
        poles
    }

    /// The function at a given prime, multiplied out and in lowest terms, unless that is too large.
    pub fn fraction(&self, p: &Prime) -> Result<Fraction> {
        let total = |part: fn(&Binomial) -> u64| self.denominator.iter().map(|(b, e)| part(b) * e).sum::<u64>();
        let (degree, below) = (total(|b| b.degree).max(self.numerator.degree()), total(|b| b.power) as i64);
        let scale = self.numerator.terms().map(|(power, _)| power.power).fold(below, i64::max);
        check_size((degree as f64 + 1.0) * (scale as f64 * p.log2() / 2.0 + COEFFICIENT_OVERHEAD))?;

        let mut numerator = vec![Integer::ZERO; self.numerator.degree() as usize + 1];
        for (power, c) in self.numerator.terms() {
            numerator[power.degree as usize].add_mul_assign(c, Integer::from(p.power(scale.abs_diff(power.power))));
        }
        let repeated = |(binomial, &e): (&Binomial, &u64)| std::iter::repeat_n(binomial.dense(p), e as usize);
        let denominator = zpoly::product(self.denominator.iter().flat_map(repeated).collect());
        Ok(Fraction::new(zpoly::trimmed(numerator), zpoly::scale(&denominator, &p.power(scale.abs_diff(below)).into())))
    }

    /// A fraction as terms, if its denominator divides a product of binomials p^a − T^b with a > 0, as that
    /// of a zeta function must. Roots of unity are recognised up to the order `most`.
    pub fn from_fraction(function: &Fraction, p: &Prime, most: u64) -> Option<Self> {
        let (mut numerator, mut rest) = (function.numerator().to_vec(), function.denominator().to_vec());
        let (mut denominator, mut scale) = (BTreeMap::new(), 0);
        for (slope, mut roots) in slopes(&rest, p).into_iter().filter(|(slope, _)| *slope > 0u32) {
            let (a, b) = (u64::try_from(slope.numerator_ref()).ok()?, u64::try_from(slope.denominator_ref()).ok()?);
            let mut order = 1;
            while roots > 0 {
                let binomial = (order <= most).then_some(Binomial { degree: b * order, power: a * order })?;
                let [smaller, cofactor] = zpoly::gcd(&rest, &binomial.dense(p)).cofactors;
                if smaller.len() == rest.len() {
                    order += 1;
                    continue;
                }
                (roots, scale) = (roots - (rest.len() - smaller.len()) as u64, scale + binomial.power);
                (numerator, rest) = (zpoly::mul(&numerator, &cofactor), smaller);
                *denominator.entry(binomial).or_default() += 1;
            }
        }
        let [constant] = &rest[..] else { return None };
        let valuation = p.valuation(constant.unsigned_abs_ref())?;
        let mut unit = constant.div_exact(Integer::from(p.power(valuation)));
        // Only a form gives a constant denominator that is no power of p.
        for power in 1..=most {
            while let Some(cofactor) = remove_common_factor(&mut unit, p.power(power) - Natural::ONE) {
                (numerator, scale) = (zpoly::scale(&numerator, &cofactor), scale + power);
                *denominator.entry(Binomial { degree: 0, power }).or_default() += 1;
            }
        }
        let term = |(degree, c): (u64, Integer)| (Power::new(degree, (scale + valuation) as i64), c * &unit);
        let numerator = (0..).zip(numerator).map(term).collect();
        (*unit.unsigned_abs_ref() == 1u32).then(|| Self { numerator, denominator }.cancelled(Some(p)))
    }
}

/// Divides n by its gcd with m and gives the rest of m, unless the two are coprime.
fn remove_common_factor(n: &mut Integer, m: Natural) -> Option<Integer> {
    let common = n.unsigned_abs_ref().gcd(&m);
    (common != 1u32).then(|| {
        n.div_exact_assign(Integer::from(&common));
        m.div_exact(common).into()
    })
}

pub(super) fn divisors(n: u64) -> Vec<u64> {
    let extend = |known: Vec<u64>, (q, e): (u64, u64)| {
        known.into_iter().flat_map(|divisor| (0..=e).map(move |i| divisor * q.pow(i as u32))).collect()
    };
    factor_word(n).fold(vec![1], extend)
}

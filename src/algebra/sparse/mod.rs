//! Sparse polynomials over Z in several variables.

mod multiply;

use crate::arith::integer::content;
use crate::arith::numbers::*;
use crate::arith::zpoly::{self, ZPoly};
use crate::work;
use std::collections::BTreeMap;

pub use super::monomial::{CONSTANT, Monomial, monomial, monomial_product, monomial_quotient, total_degree};

/// Non-zero terms, in ascending lexicographic order of their monomials.
#[derive(Clone, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Sparse(Vec<(Monomial, Integer)>);

impl FromIterator<(Monomial, Integer)> for Sparse {
    fn from_iter<I: IntoIterator<Item = (Monomial, Integer)>>(terms: I) -> Self {
        let mut terms: Vec<_> = terms.into_iter().collect();
        // The stable sort is linear on a few sorted runs, which is the usual case.
        terms.sort_by(|(m, _), (n, _)| m.cmp(n));
        terms.dedup_by(|next, kept| {
            let same = next.0 == kept.0;
            if same {
                kept.1 += &next.1;
            }
            same
        });
        terms.retain(|(_, c)| *c != 0);
        Self(terms)
    }
}

impl Sparse {
    pub fn term(monomial: Monomial, c: impl Into<Integer>) -> Self {
        Self::from_iter([(monomial, c.into())])
    }

    pub fn constant(c: impl Into<Integer>) -> Self {
        Self::term(CONSTANT, c)
    }

    pub fn variable(variable: usize) -> Self {
        Self::term(monomial(variable, 1), 1)
    }

    pub fn from_dense(f: ZPoly, variable: usize) -> Self {
        Self((0..).zip(f).filter(|(_, c)| *c != 0).map(|(e, c)| (monomial(variable, e), c)).collect())
    }

    /// The coefficients by powers of `variable`, with every other variable set to 1.
    pub fn into_dense(self, variable: usize) -> ZPoly {
        let mut f = vec![Integer::ZERO; self.degree_in(variable) as usize + 1];
        self.0.into_iter().for_each(|(m, c)| f[m[variable] as usize] += c);
        zpoly::trimmed(f)
    }

    pub fn terms(&self) -> &[(Monomial, Integer)] {
        &self.0
    }

    pub fn into_terms(self) -> Vec<(Monomial, Integer)> {
        self.0
    }

    pub fn coefficients(&self) -> impl Iterator<Item = &Integer> + Clone {
        self.0.iter().map(|(_, c)| c)
    }

    pub fn is_zero(&self) -> bool {
        self.0.is_empty()
    }

    pub fn is_constant(&self) -> bool {
        self.0.iter().all(|(m, _)| m.is_constant())
    }

    /// The value at the origin.
    pub fn constant_term(&self) -> Integer {
        self.0.first().filter(|(m, _)| m.is_constant()).map_or(Integer::ZERO, |(_, c)| c.clone())
    }

    /// The least degree in some of the variables: the multiplicity along the subspace where they vanish.
    pub fn order_in(&self, variables: &[usize]) -> u64 {
        self.0.iter().map(|(m, _)| variables.iter().map(|&i| u64::from(m[i])).sum()).min().unwrap_or(0)
    }

    /// Whether all terms have the same degree in some of the variables.
    pub fn is_homogeneous_in(&self, variables: &[usize]) -> bool {
        let order = self.order_in(variables);
        self.0.iter().all(|(m, _)| variables.iter().map(|&i| u64::from(m[i])).sum::<u64>() == order)
    }

    /// The bits of the longest coefficient.
    pub fn height(&self) -> u64 {
        self.coefficients().map(|c| c.significant_bits()).max().unwrap_or(0)
    }

    pub fn degree_in(&self, variable: usize) -> u32 {
        self.0.iter().map(|(m, _)| m[variable]).max().unwrap_or(0)
    }

    /// The degree in each variable.
    pub fn degrees(&self) -> Monomial {
        self.0.iter().fold(CONSTANT, |most, (m, _)| if m.divides(&most) { most } else { most.zip_with(m, u32::max) })
    }

    pub fn total_degree(&self) -> u64 {
        self.0.iter().map(|(m, _)| total_degree(m)).max().unwrap_or(0)
    }

    /// The variables that occur.
    pub fn variables(&self) -> Vec<usize> {
        self.degrees().variables().collect()
    }

    pub fn map(&self, change: impl Fn(&Monomial, &Integer) -> (Monomial, Integer)) -> Self {
        self.0.iter().map(|(m, c)| change(m, c)).collect()
    }

    pub fn add(&self, other: &Self) -> Self {
        self.0.iter().chain(&other.0).cloned().collect()
    }

    pub fn sub(&self, other: &Self) -> Self {
        self.add(&other.scale(&Integer::NEGATIVE_ONE))
    }

    pub fn scale(&self, factor: &Integer) -> Self {
        self.map(|m, c| (m.clone(), c * factor))
    }

    pub fn pow(&self, exponent: u64) -> Self {
        (0..exponent.significant_bits()).rev().fold(Self::constant(1), |power, bit| {
            let square = power.mul(&power);
            if exponent.get_bit(bit) { square.mul(self) } else { square }
        })
    }

    pub fn derivative(&self, variable: usize) -> Self {
        let lower = |(m, c): &(Monomial, Integer)| {
            Some((monomial_quotient(m, &monomial(variable, 1))?, c * Integer::from(m[variable])))
        };
        self.0.iter().filter_map(lower).collect()
    }

    /// The coefficient of x_variable^exponent, a polynomial in the other variables.
    pub fn coefficient(&self, variable: usize, exponent: u32) -> Self {
        let power = monomial(variable, exponent);
        self.0
            .iter()
            .filter(|(m, _)| m[variable] == exponent)
            .filter_map(|(m, c)| Some((monomial_quotient(m, &power)?, c.clone())))
            .collect()
    }

    /// denominator^degree·f with x_variable replaced by image/denominator.
    pub fn substitute(&self, variable: usize, image: &Self, denominator: &Integer) -> Self {
        let mut exponents: Vec<u32> = self.0.iter().map(|(m, _)| m[variable]).collect();
        exponents.sort_unstable();
        exponents.dedup();
        let (degree, mut terms) = (self.degree_in(variable), Vec::new());
        let (mut power, mut reached) = (Self::constant(1), 0);
        for e in exponents {
            (power, reached) = (power.mul(&image.pow((e - reached).into())), e);
            terms.extend(self.coefficient(variable, e).scale(&denominator.pow((degree - e).into())).mul(&power).0);
        }
        terms.into_iter().collect()
    }

    /// below^degree·f with x_variable replaced by above/below.
    pub fn substitute_quotient(&self, variable: usize, above: &Self, below: &Self) -> Self {
        let degree = self.degree_in(variable);
        let (mut value, mut power) = (self.coefficient(variable, degree), Self::constant(1));
        for e in (0..degree).rev() {
            power = power.mul(below);
            value = value.mul(above).add(&self.coefficient(variable, e).mul(&power));
        }
        value
    }

    /// Whether every exponent stays within the limit on degrees, when a variable is replaced by `image`, or by a
    /// quotient of two parts of it.
    pub fn has_room_for(&self, variable: usize, image: &Self) -> bool {
        let (own, added) = (self.degrees(), image.degrees());
        let degree = |i: usize| u64::from(own[i]) + u64::from(own[variable]) * u64::from(added[i]);
        added.variables().all(|i| i == variable || degree(i) <= crate::limits::DEGREE)
    }

    /// f with x_variable set to an integer.
    pub fn specialise(&self, variable: usize, value: &Integer) -> Self {
        self.map(|m, c| (m.clone().with(variable, 0), c * value.pow(m[variable].into())))
    }

    /// f over its content, with a positive last term.
    pub fn primitive(&self) -> Self {
        let divisor =
            Integer::from_sign_and_abs(self.0.last().is_none_or(|(_, c)| *c > 0), content(self.coefficients()));
        Self(self.0.iter().map(|(m, c)| (m.clone(), c.div_exact(&divisor))).collect())
    }

    /// The greatest monomial that divides f, and the quotient.
    pub fn split_monomial(&self) -> (Monomial, Self) {
        let common =
            self.0.iter().map(|(m, _)| m.clone()).reduce(|least, m| least.zip_with(&m, u32::min)).unwrap_or(CONSTANT);
        let rest = Self(self.0.iter().map(|(m, c)| (m.zip_with(&common, |a, b| a - b), c.clone())).collect());
        (common, rest)
    }

    /// f as it would be typed, highest term first.
    pub fn text(&self, names: &[impl AsRef<str>]) -> String {
        let mut text = String::new();
        for (m, c) in self.0.iter().rev() {
            text += match (text.is_empty(), *c < 0) {
                (true, false) => "",
                (true, true) => "-",
                (false, false) => " + ",
                (false, true) => " - ",
            };
            let power = |(name, &e): (&str, &u32)| if e == 1 { name.to_owned() } else { format!("{name}^{e}") };
            let powers = names.iter().map(AsRef::as_ref).zip(m.iter()).filter(|(_, e)| **e > 0).map(power);
            let size = (*c.unsigned_abs_ref() != 1u32 || m.is_constant()).then(|| c.unsigned_abs_ref().to_string());
            text += &size.into_iter().chain(powers).collect::<Vec<_>>().join("*");
        }
        if text.is_empty() { "0".to_owned() } else { text }
    }

    /// f/divisor for a non-zero f, if the division is exact over Z.
    pub fn divide(&self, divisor: &Self) -> Option<Self> {
        self.short_quotient(divisor, usize::MAX)
    }

    /// That quotient, if it has at most so many terms. A division that fails may make very many before it does.
    pub fn short_quotient(&self, divisor: &Self, most_terms: usize) -> Option<Self> {
        let ((lead, lead_coefficient), lower) = divisor.0.split_last()?;
        let room = monomial_quotient(&self.degrees(), &divisor.degrees())?;
        let mut rest: BTreeMap<Monomial, Integer> = self.0.iter().cloned().collect();
        let mut quotient = Vec::new();
        while let Some((m, c)) = rest.pop_last() {
            if c == 0 {
                continue;
            }
            work::checkpoint();
            let (m, (c, left)) = (monomial_quotient(&m, lead)?, c.div_mod(lead_coefficient));
            monomial_quotient(&room, &m).filter(|_| left == 0 && quotient.len() < most_terms)?;
            lower.iter().for_each(|(n, d)| rest.entry(monomial_product(&m, n)).or_default().sub_mul_assign(&c, d));
            quotient.push((m, c));
        }
        Some(quotient.into_iter().collect())
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::arith::random::Random;

    #[test]
    fn products_respect_values_and_divide_back() {
        let mut random = Random::new(9);
        for terms in [3, 60] {
            let mut term =
                || ((0..3).map(|_| random.below(4) as u32).collect(), Integer::from(random.below(19) as i64 - 9));
            let [a, b]: [Sparse; 2] = [0; 2].map(|_| (0..terms).map(|_| term()).collect());
            assert_eq!(a.dense_slots(&b).is_some(), terms == 60);
            let at = |f: &Sparse| f.specialise(0, &3.into()).specialise(1, &(-5).into()).specialise(2, &7.into());
            assert_eq!(at(&a.mul(&b)), at(&a).mul(&at(&b)));
            assert_eq!(a.mul(&b).divide(&b).as_ref(), Some(&a));
            assert_eq!(a.mul(&b).short_quotient(&b, a.terms().len()).as_ref(), Some(&a));
            assert_eq!(a.mul(&b).short_quotient(&b, a.terms().len() - 1), None);
            assert_eq!(a.mul(&b).add(&Sparse::constant(1)).divide(&b), None);
            assert_eq!(a.substitute(1, &Sparse::constant(-5), &Integer::ONE), a.specialise(1, &(-5).into()));
        }
    }
}

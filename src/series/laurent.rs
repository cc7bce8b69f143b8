//! Sparse polynomials in T, p and 1/p. A power of p is an exponent here, even when p is given.

use super::Binomial;
use super::count::{Symbol, symbol_product};
use crate::arith::factor::factor_word;
use crate::arith::numbers::*;
use crate::arith::prime::Prime;
use crate::work;
use std::collections::BTreeMap;
use std::collections::btree_map::Entry;

/// Two terms of one degree become one if that lengthens the coefficients by no more bits than this.
const SETTLED_GAP_BITS: f64 = 256.0;

/// Π symbols·T^degree/p^power.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Power {
    pub degree: u64,
    pub symbols: Vec<Symbol>,
    pub power: i64,
}

impl Power {
    pub fn new(degree: u64, power: i64) -> Self {
        Self { degree, symbols: Vec::new(), power }
    }

    fn mul(&self, other: &Self) -> Self {
        let symbols = symbol_product(&self.symbols, &other.symbols);
        Self { degree: self.degree + other.degree, symbols, power: self.power + other.power }
    }
}

impl From<Binomial> for Power {
    fn from(Binomial { degree, power }: Binomial) -> Self {
        Self::new(degree, power as i64)
    }
}

/// The non-zero coefficients, by ascending degree.
#[derive(Clone, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Laurent(BTreeMap<Power, Integer>);

impl FromIterator<(Power, Integer)> for Laurent {
    fn from_iter<I: IntoIterator<Item = (Power, Integer)>>(terms: I) -> Self {
        let mut sum = Self::default();
        terms.into_iter().for_each(|(power, c)| sum.push(power, c));
        sum
    }
}

impl Laurent {
    pub fn term(power: Power, c: Integer) -> Self {
        Self::from_iter([(power, c)])
    }

    pub fn terms(&self) -> impl DoubleEndedIterator<Item = (&Power, &Integer)> + Clone {
        self.0.iter()
    }

    pub fn len(&self) -> usize {
        self.0.len()
    }

    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    pub fn degree(&self) -> u64 {
        self.0.last_key_value().map_or(0, |(power, _)| power.degree)
    }

    /// Adds one term.
    pub fn push(&mut self, power: Power, c: Integer) {
        match self.0.entry(power) {
            _ if c == 0 => {}
            Entry::Vacant(place) => drop(place.insert(c)),
            Entry::Occupied(mut sum) => {
                *sum.get_mut() += c;
                if *sum.get() == 0 {
                    sum.remove();
                }
            }
        }
    }

    pub fn plus(mut self, other: &Self) -> Self {
        other.terms().for_each(|(power, c)| self.push(power.clone(), c.clone()));
        self
    }

    pub fn negated(&self) -> Self {
        Self(self.terms().map(|(power, c)| (power.clone(), -c)).collect())
    }

    /// Adds a·b.
    pub fn add_product(&mut self, a: &Self, b: &Self) {
        let (short, long) = if a.len() < b.len() { (a, b) } else { (b, a) };
        for (m, c) in short.terms() {
            work::checkpoint();
            long.terms().for_each(|(n, d)| self.push(m.mul(n), c * d));
        }
    }

    pub fn mul(&self, other: &Self) -> Self {
        let mut product = Self::default();
        product.add_product(self, other);
        product
    }

    /// The product with 1 + sign·T^degree/p^power.
    pub fn times_binomial(&self, binomial: Binomial, sign: i8) -> Self {
        let mut product = self.clone();
        product.add_product(self, &Self::term(binomial.into(), sign.into()));
        product
    }

    /// The same function of T at a given prime, with nearby powers of p carried into the coefficients.
    /// A coefficient of T^j that is zero at p leaves no term.
    pub fn settled(self, p: Option<&Prime>) -> Self {
        let Some(p) = p else { return self };
        let (mut terms, digit_bits) = (Vec::<(Power, Integer)>::with_capacity(self.len()), p.log2());
        for (power, mut c) in self.0 {
            // A term that is left on its own outweighs this one, so the two cannot cancel.
            while let Some((higher, d)) = terms.last()
                && higher.degree == power.degree
                && (power.power - higher.power) as f64 * digit_bits <= c.significant_bits() as f64 + SETTLED_GAP_BITS
            {
                c.add_mul_assign(d, Integer::from(p.power(power.power.abs_diff(higher.power))));
                terms.pop();
            }
            if c != 0 {
                terms.push((power, c));
            }
        }
        Self(terms.into_iter().collect())
    }

    /// How often Φ_order(u) divides, up to `most`. Here u is T^b/p^a, with b > 0 and prime to a.
    pub fn multiplicity(&self, u: Binomial, order: u64, most: u64, p: Option<&Prime>) -> u64 {
        let period = u.degree * order;
        let vanishes = |derivative: &u64| {
            // (T·d/dT)^derivative modulo u^order − 1, where T^j is T^(j mod period) times a power of p.
            let reduced = |(power, c): (&Power, &Integer)| {
                let lowered = i128::from(power.degree / period) * i128::from(u.power * order);
                let image = Power {
                    degree: power.degree % period,
                    symbols: power.symbols.clone(),
                    power: (i128::from(power.power) - lowered) as i64,
                };
                (image, c * Integer::from(power.degree).pow(*derivative))
            };
            let mut image: Self = self.terms().map(reduced).collect();
            // The factors 1 − u^(order/q) hold every other cyclotomic factor of u^order − 1, and not this one.
            for (q, _) in factor_word(order) {
                let step = Binomial { degree: u.degree * (order / q), power: u.power * (order / q) };
                let wrapped = |(mut power, c): (Power, Integer)| {
                    if power.degree >= period {
                        (power.degree, power.power) = (power.degree - period, power.power - (u.power * order) as i64);
                    }
                    (power, c)
                };
                image = image.times_binomial(step, -1).0.into_iter().map(wrapped).collect();
            }
            image.settled(p).is_empty()
        };
        (0..most).take_while(vanishes).count() as u64
    }

    /// The quotient by 1 − T^degree/p^power, if the division is exact and leaves at most `most` terms.
    pub fn divided(&self, binomial: Binomial, most: usize, p: Option<&Prime>) -> Option<Self> {
        if let (0, Some(p)) = (binomial.degree, p) {
            let divisor = Integer::from(p.power(binomial.power)) - Integer::ONE;
            let divide = |(power, c): (&Power, &Integer)| {
                let power = Power::new(power.degree, power.power - binomial.power as i64);
                c.divisible_by(&divisor).then(|| (power, c.div_exact(&divisor)))
            };
            return self.terms().map(divide).collect();
        }
        if !self.remainder(binomial).settled(p).is_empty() {
            return None;
        }
        let (mut rest, mut quotient) = (self.clone(), Self::default());
        while let Some((first, c)) = rest.0.pop_first() {
            let mut lowest = Self::term(first.clone(), c);
            while let Some(next) = rest.0.first_entry().filter(|next| p.is_some() && next.key().degree == first.degree)
            {
                lowest.0.extend([next.remove_entry()]);
            }
            for (power, c) in lowest.settled(p).0 {
                rest.push(power.mul(&binomial.into()), c.clone());
                quotient.push(power, c);
            }
            if quotient.len() > most {
                return None;
            }
        }
        Some(quotient)
    }

    /// The polynomial with T^degree/p^power set to 1.
    fn remainder(&self, binomial: Binomial) -> Self {
        let lowered = |(power, c): (&Power, &Integer)| {
            let steps = match binomial.degree {
                0 => power.power.div_euclid(binomial.power as i64),
                degree => (power.degree / degree) as i64,
            };
            let degree = power.degree - steps.max(0) as u64 * binomial.degree;
            (
                Power { degree, symbols: power.symbols.clone(), power: power.power - steps * binomial.power as i64 },
                c.clone(),
            )
        };
        self.terms().map(lowered).collect()
    }
}

//! Z as one function of p and T: a sum of counts, each times a rational function.

use super::count::{Count, Symbol, Variety};
use super::laurent::{Laurent, Power};
use super::{Binomial, Domain, Pole, Quotient, Terms, Zeta};
use crate::algebra::ratio::Ratio;
use crate::algebra::sparse::Sparse;
use crate::arith::factor::factor_word;
use crate::arith::integer::content;
use crate::arith::numbers::*;
use crate::arith::prime::is_word_prime;
use crate::error::Result;
use malachite_base::num::arithmetic::traits::KroneckerSymbol;
use std::collections::{BTreeMap, BTreeSet};
use std::sync::Arc;

/// A formula is shown class by class up to this modulus, and up to so many different classes.
const SHOWN_MODULUS: u64 = 60;
const SHOWN_CLASSES: usize = 8;

/// count·function.
#[derive(Clone, Debug)]
pub struct Summand {
    pub count: Count,
    /// It has no symbols.
    pub function: Quotient,
}

/// The summands' poles do not cancel, if the symbols count as independent.
#[derive(Clone, Debug)]
pub struct Formula {
    pub summands: Vec<Summand>,
    /// Whether the summands have no pole in common, so that they stay apart whatever their counts are.
    pub is_in_partial_fractions: bool,
}

/// The primes in some residue classes, and the formula there.
#[derive(Clone, Debug)]
pub struct Class {
    pub modulus: u64,
    pub residues: Vec<u64>,
    pub formula: Formula,
}

impl Symbol {
    /// A modulus that decides it, unless it is a number of points.
    fn period(&self) -> Option<Natural> {
        match self {
            Self::Kronecker(d) if d.mod_op(Integer::from(4)) <= 1 => Some(d.unsigned_abs()),
            Self::Kronecker(d) => Some(d.unsigned_abs() << 2u32),
            Self::Gcd(k) => Some((*k).into()),
            Self::Points(_) => None,
        }
    }

    /// Its value at a prime, unless it is a number of points.
    pub fn at(&self, p: &Natural) -> Option<Integer> {
        match self {
            Self::Kronecker(d) => Some(d.kronecker_symbol(Integer::from(p)).into()),
            Self::Gcd(k) => Some((p - Natural::ONE).gcd(Natural::from(*k)).into()),
            Self::Points(_) => None,
        }
    }
}

impl Count {
    /// The count in which some symbols have values.
    fn with_values(&self, value: &impl Fn(&Symbol) -> Option<Integer>) -> Self {
        let factor = |symbol: &Symbol| value(symbol).map_or_else(|| Self::symbol(symbol.clone()), Self::from);
        let term = |(symbols, exponent, c): (&[Symbol], u64, &Integer)| {
            let plain = Self::affine_space(exponent as usize).mul(&c.clone().into());
            symbols.iter().fold(plain, |product, symbol| product.mul(&factor(symbol)))
        };
        self.terms().fold(Self::zero(), |sum, one| sum.add(&term(one)))
    }
}

impl Formula {
    /// The terms, gathered by their symbols. Symbols whose functions are proportional share a summand.
    pub fn new(terms: &Terms) -> Result<Self> {
        let mut by_symbols: BTreeMap<&[Symbol], Terms> = BTreeMap::new();
        for (over, numerator) in terms.parts() {
            let mut parts: BTreeMap<&[Symbol], Laurent> = BTreeMap::new();
            for (m, c) in numerator.terms() {
                parts.entry(&m.symbols).or_default().push(Power::new(m.degree, m.power), c.clone());
            }
            for (symbols, part) in parts {
                by_symbols.entry(symbols).or_default().add_assign(&Terms::from(part).over(over.iter().copied()));
            }
        }
        let mut summands: Vec<Summand> = Vec::new();
        for (symbols, terms) in by_symbols {
            let mut function = terms.quotient(None)?.lowered();
            let Some((_, first)) = function.numerator.terms().next() else { continue };
            let scale = Integer::from_sign_and_abs(*first > 0, content(function.numerator.terms().map(|(_, c)| c)));
            function.numerator = function.numerator.terms().map(|(m, c)| (m.clone(), c.div_exact(&scale))).collect();
            let count =
                symbols.iter().fold(Count::from(scale), |count, symbol| count.mul(&Count::symbol(symbol.clone())));
            let is_same =
                |other: &Quotient| other.numerator == function.numerator && other.denominator == function.denominator;
            match summands.iter_mut().find(|known| is_same(&known.function)) {
                Some(known) => known.count = known.count.add(&count),
                None => summands.push(Summand { count, function }),
            }
        }
        Ok(Self { summands, is_in_partial_fractions: false })
    }

    pub fn terms(&self) -> Terms {
        let term = |summand: &Summand| Terms::from(summand.function.clone()).times(&summand.count);
        self.summands.iter().fold(Terms::zero(), |sum, summand| sum.add(&term(summand)))
    }

    pub fn symbols(&self) -> BTreeSet<&Symbol> {
        self.summands.iter().flat_map(|summand| summand.count.terms()).flat_map(|(symbols, ..)| symbols).collect()
    }

    /// Those whose numbers of points it names, in the order of their first use.
    pub fn varieties(&self) -> Vec<Arc<Variety>> {
        let mut varieties = Vec::new();
        for symbol in self.summands.iter().flat_map(|summand| summand.count.terms()).flat_map(|(symbols, ..)| symbols) {
            if let Symbol::Points(variety) = symbol
                && !varieties.contains(variety)
            {
                varieties.push(variety.clone());
            }
        }
        varieties
    }

    /// Every pole that it can have, with the greatest order, from the right.
    pub fn poles(&self) -> Vec<Pole> {
        highest_orders(self.summands.iter().flat_map(|summand| summand.function.poles(None)))
    }

    /// The same summands, in which some symbols have values.
    fn with_values(&self, value: impl Fn(&Symbol) -> Option<Integer>) -> Self {
        let summand = |Summand { count, function }: &Summand| {
            let count = count.with_values(&value);
            (!count.is_zero()).then(|| Summand { count, function: function.clone() })
        };
        Self { summands: self.summands.iter().filter_map(summand).collect(), ..*self }
    }

    /// The formula at the primes congruent to this one, where only numbers of points are left.
    pub fn in_class_of(&self, p: &Natural) -> Result<Self> {
        let formula = self.with_values(|symbol| symbol.at(p));
        if self.is_in_partial_fractions { Ok(formula) } else { Self::new(&formula.terms()) }
    }

    /// Its value at one prime, given a way to count points there.
    pub fn at(&self, domain: &Domain, count: impl Fn(&Variety) -> Result<Integer>) -> Result<Zeta> {
        let counted = |variety: Arc<Variety>| Ok((Symbol::Points(variety.clone()), count(&variety)?));
        let points: BTreeMap<Symbol, Integer> = self.varieties().into_iter().map(counted).collect::<Result<_>>()?;
        let value = |symbol: &Symbol| symbol.at(domain.prime.value()).or_else(|| points.get(symbol).cloned());
        Zeta::new(domain, &self.with_values(value).terms())
    }

    /// The least common period of its Kronecker symbols and gcds.
    pub fn modulus(&self) -> Natural {
        self.symbols().into_iter().filter_map(Symbol::period).fold(Natural::ONE, Lcm::lcm)
    }

    /// One class for each way in which those symbols can fall, if the modulus is at most `most`. A prime that divides
    /// the modulus is alone in its residue class, and is left out unless it `is_covered`.
    pub fn classes(&self, most: u64, is_covered: impl Fn(u64) -> bool) -> Result<Option<Vec<Class>>> {
        let Some(modulus) = u64::try_from(&self.modulus()).ok().filter(|&modulus| modulus <= most) else {
            return Ok(None);
        };
        let odd_prime = |residue: u64| (residue..).step_by(modulus as usize).find(|&q| q > 2 && is_word_prime(q));
        let units = (1..=modulus).filter(|residue| residue.gcd(modulus) == 1).filter_map(odd_prime);
        let mut classes: Vec<(Vec<Count>, Class)> = Vec::new();
        for p in units.chain(factor_word(modulus).map(|(q, _)| q).filter(|&q| is_covered(q))) {
            let value = |symbol: &Symbol| symbol.at(&p.into());
            let counts: Vec<Count> = self.summands.iter().map(|summand| summand.count.with_values(&value)).collect();
            match classes.iter_mut().find(|(known, _)| *known == counts) {
                Some((_, class)) => class.residues.push(p % modulus),
                None => classes.push((
                    counts,
                    Class { modulus, residues: vec![p % modulus], formula: self.in_class_of(&p.into())? },
                )),
            }
        }
        classes.iter_mut().for_each(|(_, class)| class.residues.sort_unstable());
        Ok(Some(classes.into_iter().map(|(_, class)| class).collect()))
    }

    /// The classes, if there are several and they are few enough to read.
    pub fn shown_classes(&self, is_covered: impl Fn(u64) -> bool) -> Result<Vec<Class>> {
        if self.modulus() == 1u32 {
            return Ok(Vec::new());
        }
        Ok(self
            .classes(SHOWN_MODULUS, is_covered)?
            .filter(|classes| classes.len() <= SHOWN_CLASSES)
            .unwrap_or_default())
    }
}

/// Each real part once, with its greatest order, from the right.
fn highest_orders(poles: impl IntoIterator<Item = Pole>) -> Vec<Pole> {
    let mut orders: BTreeMap<Rational, u64> = BTreeMap::new();
    for Pole { real_part, order } in poles {
        orders.entry(real_part).and_modify(|most| *most = order.max(*most)).or_insert(order);
    }
    orders.into_iter().rev().map(|(real_part, order)| Pole { real_part, order }).collect()
}

impl Quotient {
    /// The same function of a symbolic p, with 1 − u in place of 1 − u^k wherever that shortens the numerator.
    fn lowered(mut self) -> Self {
        let mut pending: Vec<Binomial> = self.denominator.keys().copied().collect();
        while let Some(binomial) = pending.pop() {
            let lower = |(k, _): (u64, u64)| {
                let root = Binomial { degree: binomial.degree / k, power: binomial.power / k };
                Some((root, self.numerator.times_binomial(root, -1).divided(binomial, self.numerator.len(), None)?))
            };
            let is_there = self.denominator.get(&binomial).is_some_and(|&times| times > 0);
            if let Some((root, numerator)) =
                factor_word(binomial.degree.gcd(binomial.power)).filter(|_| is_there).find_map(lower)
            {
                self.numerator = numerator;
                self.denominator.entry(binomial).and_modify(|times| *times -= 1);
                *self.denominator.entry(root).or_default() += 1;
                pending.extend([binomial, root]);
            }
        }
        self.denominator.retain(|_, times| *times > 0);
        self
    }

    /// A function with no symbols, in the variables p and T.
    pub fn ratio(&self) -> Result<Ratio> {
        let shift = self.numerator.terms().map(|(m, _)| m.power).fold(0, i64::max);
        let term = |power: u64, degree: u64, c: Integer| {
            super::check_terms(power.max(degree))?;
            Ok(Sparse::term([power as u32, degree as u32].into_iter().collect(), c))
        };
        let terms =
            self.numerator.terms().map(|(m, c)| Ok(term(shift.abs_diff(m.power), m.degree, c.clone())?.into_terms()));
        let above = terms.collect::<Result<Vec<_>>>()?.into_iter().flatten().collect();
        let mut ratio = Ratio { above, below: term(shift as u64, 0, Integer::ONE)? };
        for (binomial, &times) in &self.denominator {
            let above = term(binomial.power, 0, Integer::ONE)?;
            ratio =
                ratio.mul(&Ratio { below: above.sub(&term(0, binomial.degree, Integer::ONE)?), above }.pow(times)?)?;
        }
        Ok(ratio)
    }

    /// The numerator of a function of p and T as binomials 1 − p^−k and 1 − T, and what is left. A binomial is taken
    /// out only if that leaves no more terms.
    pub fn factored_numerator(&self) -> (BTreeMap<Binomial, u64>, Laurent) {
        /// Such factors come from tori and from linear groups, so k is at most the number of variables.
        const MOST_POWER: i64 = 64;
        let (mut factors, mut rest) = (BTreeMap::new(), self.numerator.clone());
        let lowest = || self.numerator.terms().next().map(|(m, _)| m.degree);
        let powers: Vec<i64> =
            rest.terms().take_while(|(m, _)| Some(m.degree) == lowest()).map(|(m, _)| m.power).collect();
        let spread = powers.last().zip(powers.first()).map_or(0, |(last, first)| last - first);
        let in_p = (1..=spread.min(MOST_POWER) as u64).rev().map(|power| Binomial { degree: 0, power });
        for binomial in in_p.chain([Binomial { degree: 1, power: 0 }]) {
            // A binomial is left as it is.
            let most = |rest: &Laurent| rest.len() - usize::from(rest.len() == 2);
            while let Some(quotient) = rest.divided(binomial, most(&rest), None).filter(|quotient| !quotient.is_empty())
            {
                rest = quotient;
                *factors.entry(binomial).or_default() += 1;
            }
        }
        (factors, rest)
    }
}

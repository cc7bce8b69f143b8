//! The integrals that the search passes through, and the changes of variable between them.

use super::base::Base;
use super::ideal::Ideal;
use crate::algebra::sparse::{CONSTANT, Monomial, Sparse, monomial};
use crate::arith::integer::{balanced, numerator, residue};
use crate::arith::numbers::*;
use crate::arith::prime::Prime;
use crate::error::Result;
use crate::limits;
use crate::series::{Binomial, Terms};
use std::collections::{BTreeMap, BTreeSet};

/// T^degree/p^power. As the weight of a factor g it stands for |g|^(degree·s + power).
pub type Weight = Binomial;
pub type Factors = Vec<(Sparse, Weight)>;

/// ∫ Π |g|^(N·s + ν) over Z_p^n. Each g is primitive and is not constant mod p; it is a variable or has
/// no variable as a factor. The ideal is one more factor, and is tidy. The variables that occur are the first n.
#[derive(Clone, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct State {
    pub factors: Factors,
    pub ideal: Ideal,
    pub variables: usize,
}

/// A state's integral times T^degree/p^power.
#[derive(Clone, Debug)]
pub struct Scaled {
    pub scale: Weight,
    pub state: State,
}

/// A state's integral as a constant plus multiples of other integrals.
pub type Identity = (Terms, Vec<(Terms, Scaled)>);

pub const UNIT: Weight = Weight { degree: 0, power: 0 };

/// 1/p^power.
pub fn over_p(power: usize) -> Weight {
    Weight { degree: 0, power: power as u64 }
}

/// A term takes about as much memory as a coefficient of this many bits.
const TERM_BITS: u64 = 750;

fn raise(total: &mut Weight, by: Weight, exponent: u64) {
    *total = total.times(by, exponent);
}

/// g with its coefficients reduced to least absolute value.
pub fn reduced(g: &Sparse, modulus: &Natural) -> Sparse {
    g.map(|m, c| (m.clone(), balanced(residue(c, modulus), modulus)))
}

/// g with the listed variables renamed to the first ones.
pub fn compressed(g: &Sparse, used: &[usize]) -> Sparse {
    g.map(|m, c| (used.iter().map(|&j| m[j]).collect(), c.clone()))
}

/// A bound on the terms of g, once constants are added to some variables.
pub fn terms_when_moved(g: &Sparse, moved: &[usize]) -> f64 {
    let spread = |m: &Monomial| moved.iter().map(|&i| f64::from(m[i] + 1)).product::<f64>();
    spread(&g.degrees()).min(g.terms().iter().map(|(m, _)| spread(m)).sum()).max(g.terms().len() as f64)
}

/// The variables that occur in any of the polynomials.
pub fn variables_of<'a>(polynomials: impl IntoIterator<Item = &'a Sparse>) -> Vec<usize> {
    let mut used: Vec<usize> = polynomials.into_iter().flat_map(Sparse::variables).collect();
    used.sort_unstable();
    used.dedup();
    used
}

/// Groups items so that no two groups share a variable.
pub fn separated<T>(items: impl IntoIterator<Item = T>, variables: impl Fn(&T) -> Vec<usize>) -> Vec<Vec<T>> {
    let mut groups: Vec<(BTreeSet<usize>, Vec<T>)> = Vec::new();
    for item in items {
        let own = variables(&item);
        let mut touched = groups.extract_if(.., |(used, _)| own.iter().any(|i| used.contains(i)));
        let (mut used, mut members) = touched.next().unwrap_or_default();
        for (more_used, more_members) in touched {
            used.extend(more_used);
            members.extend(more_members);
        }
        used.extend(own);
        members.push(item);
        groups.push((used, members));
    }
    groups.into_iter().map(|(_, members)| members).collect()
}

/// g as a sum of polynomials in disjoint variables.
pub fn summands(g: &Sparse) -> Vec<Sparse> {
    let groups = separated(g.terms().iter().cloned(), |(m, _)| m.variables().collect());
    groups.into_iter().map(Sparse::from_iter).collect()
}

impl Scaled {
    /// The normal form of non-zero factors, with a scale to start from.
    pub fn new(factors: impl IntoIterator<Item = (Sparse, Weight)>, scale: Weight, p: &Prime) -> Self {
        Self::with_ideal(factors, &Ideal::default(), scale, p)
    }

    pub fn with_ideal(
        factors: impl IntoIterator<Item = (Sparse, Weight)>,
        ideal: &Ideal,
        scale: Weight,
        p: &Prime,
    ) -> Self {
        let tidy = ideal.tidied(&[], &Base::given(p));
        let mut scale = scale.times(tidy.scale, 1);
        let mut merged: BTreeMap<Sparse, Weight> = BTreeMap::new();
        for (g, weight) in factors.into_iter().chain(tidy.factor) {
            raise(&mut scale, weight, p.least_valuation(g.coefficients().map(Integer::unsigned_abs_ref)).unwrap_or(0));
            let (common, rest) = g.primitive().split_monomial();
            for i in common.variables() {
                raise(merged.entry(Sparse::variable(i)).or_insert(UNIT), weight, common[i].into());
            }
            if rest.terms().iter().any(|(m, c)| !m.is_constant() && !c.unsigned_abs_ref().divisible_by(p.value())) {
                raise(merged.entry(rest).or_insert(UNIT), weight, 1);
            }
        }
        if scale.is_zero() {
            return Self { scale, state: State::default() };
        }
        let used = variables_of(merged.keys().chain(&tidy.ideal.generators));
        let factors = merged.into_iter().map(|(g, weight)| (compressed(&g, &used), weight)).collect();
        Self { scale, state: State { factors, ideal: tidy.ideal.map(|g| compressed(g, &used)), variables: used.len() } }
    }
}

impl State {
    pub fn polynomials(&self) -> impl Iterator<Item = &Sparse> + Clone {
        self.factors.iter().map(|(g, _)| g).chain(&self.ideal.generators)
    }

    /// The state after a change of variables, whose Jacobian is `scale` times the new factor.
    pub fn changed(
        &self,
        change: impl Fn(&Sparse) -> Sparse,
        scale: Weight,
        factor: Option<(Sparse, Weight)>,
        p: &Prime,
    ) -> Scaled {
        let factors = self.factors.iter().map(|(g, weight)| (change(g), *weight)).chain(factor);
        Scaled::with_ideal(factors, &self.ideal.map(&change), scale, p)
    }

    /// The same factors with no ideal, in the same variables.
    pub fn without_ideal(&self) -> Self {
        Self { factors: self.factors.clone(), ideal: Ideal::default(), variables: self.variables }
    }

    pub fn terms(&self) -> usize {
        self.polynomials().map(|g| g.terms().len()).sum()
    }

    /// About the memory that it takes, in terms with short coefficients.
    pub fn size(&self) -> usize {
        self.polynomials().map(|g| g.terms().len() * (1 + (g.height() / TERM_BITS) as usize)).sum()
    }

    /// The factors with x_variable replaced by image/denominator, for a denominator that is a unit.
    pub fn substituted(
        factors: &[(Sparse, Weight)],
        variable: usize,
        image: &Sparse,
        denominator: &Integer,
    ) -> Factors {
        factors.iter().map(|(g, weight)| (g.substitute(variable, image, denominator), *weight)).collect()
    }

    /// The integral over the box on which the given coordinates are congruent mod p to p-integral centres.
    pub fn restricted(&self, centres: &[(usize, Rational)], p: &Prime) -> Result<Scaled> {
        let moved: Vec<usize> = centres.iter().filter(|(_, centre)| *centre != 0u32).map(|(i, _)| *i).collect();
        for g in self.polynomials() {
            let terms = terms_when_moved(g, &moved);
            let bits = g.height() as f64 + g.total_degree() as f64 * (p.log2() + 1.0) + TERM_BITS as f64;
            limits::check_bits(terms * bits, limits::EXPANDED_BITS, "f near a singular zero", "use a lower degree")?;
        }
        let move_to = |g: Sparse, (i, centre): &(usize, Rational)| {
            let image = Sparse::from_iter([(CONSTANT, numerator(centre)), (monomial(*i, 1), p.value().into())]);
            g.substitute(*i, &image, &centre.denominator_ref().into())
        };
        Ok(self.changed(|g| centres.iter().fold(g.clone(), move_to), over_p(centres.len()), None, p))
    }

    /// The charts of the blow-up along the subspace where the `centre` variables vanish. In the chart of
    /// x_j, it is the first of them with the least valuation; the others are x_j or p·x_j times a new variable.
    pub fn blown_up(&self, centre: &[usize], p: &Prime) -> Vec<Scaled> {
        let chart = |(place, &j): (usize, &usize)| {
            let pulled_back = |g: &Sparse| {
                g.map(|m, c| {
                    let image = m.clone().with(j, centre.iter().map(|&i| m[i]).sum());
                    (image, c * Integer::from(p.power(centre[..place].iter().map(|&i| u64::from(m[i])).sum())))
                })
            };
            self.changed(pulled_back, over_p(place), Some((Sparse::variable(j), over_p(centre.len() - 1))), p)
        };
        centre.iter().enumerate().map(chart).collect()
    }
}

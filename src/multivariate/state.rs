//! The integrals that the search passes through, and the changes of variable between them.

use crate::algebra::sparse::{CONSTANT, Monomial, Sparse, monomial};
use crate::arith::integer::{balanced, numerator, residue};
use crate::arith::numbers::*;
use crate::arith::prime::Prime;
use crate::error::Result;
use crate::limits;
use crate::series::Binomial;
use std::collections::{BTreeMap, BTreeSet};

/// T^degree/p^power. As the weight of a factor g it stands for |g|^(degree·s + power).
pub type Weight = Binomial;
pub type Factors = Vec<(Sparse, Weight)>;

/// ∫ Π |g|^(N·s + ν) over Z_p^n. Each g is primitive and is not constant mod p; it is a variable or has
/// no variable as a factor. The variables that occur are the first n.
#[derive(Clone, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct State {
    pub factors: Factors,
    pub variables: usize,
}

/// A state's integral times T^degree/p^power.
#[derive(Clone, Debug)]
pub struct Scaled {
    pub scale: Weight,
    pub state: State,
}

pub const UNIT: Weight = Weight { degree: 0, power: 0 };

impl Weight {
    /// The product with a power of another weight.
    pub fn times(self, by: Self, exponent: u64) -> Self {
        Self { degree: self.degree + by.degree * exponent, power: self.power + by.power * exponent }
    }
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
    pub fn new(factors: impl IntoIterator<Item = (Sparse, Weight)>, mut scale: Weight, p: &Prime) -> Self {
        let mut merged: BTreeMap<Sparse, Weight> = BTreeMap::new();
        for (g, weight) in factors {
            raise(&mut scale, weight, p.least_valuation(g.coefficients().map(Integer::unsigned_abs_ref)).unwrap_or(0));
            let (common, rest) = g.primitive().split_monomial();
            for i in common.variables() {
                raise(merged.entry(Sparse::variable(i)).or_insert(UNIT), weight, common[i].into());
            }
            if rest.terms().iter().any(|(m, c)| !m.is_constant() && !c.unsigned_abs_ref().divisible_by(p.value())) {
                raise(merged.entry(rest).or_insert(UNIT), weight, 1);
            }
        }
        let used = variables_of(merged.keys());
        let factors = merged.into_iter().map(|(g, weight)| (compressed(&g, &used), weight)).collect();
        Self { scale, state: State { factors, variables: used.len() } }
    }
}

impl State {
    pub fn terms(&self) -> usize {
        self.factors.iter().map(|(g, _)| g.terms().len()).sum()
    }

    /// About the memory that it takes, in terms with short coefficients.
    pub fn size(&self) -> usize {
        self.factors.iter().map(|(g, _)| g.terms().len() * (1 + (g.height() / TERM_BITS) as usize)).sum()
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
    pub fn restricted(factors: &[(Sparse, Weight)], centres: &[(usize, Rational)], p: &Prime) -> Result<Scaled> {
        let moved: Vec<usize> = centres.iter().filter(|(_, centre)| *centre != 0u32).map(|(i, _)| *i).collect();
        for (g, _) in factors {
            let spread = |m: &Monomial| moved.iter().map(|&i| f64::from(m[i] + 1)).product::<f64>();
            let terms =
                spread(&g.degrees()).min(g.terms().iter().map(|(m, _)| spread(m)).sum()).max(g.terms().len() as f64);
            let bits = g.height() as f64 + g.total_degree() as f64 * (p.log2() + 1.0) + TERM_BITS as f64;
            limits::check_bits(terms * bits, limits::EXPANDED_BITS, "f near a singular zero", "use a lower degree")?;
        }
        let mut factors = factors.to_vec();
        for (i, centre) in centres {
            let image = Sparse::from_iter([(CONSTANT, numerator(centre)), (monomial(*i, 1), p.value().into())]);
            factors = Self::substituted(&factors, *i, &image, &centre.denominator_ref().into());
        }
        Ok(Scaled::new(factors, Weight { degree: 0, power: centres.len() as u64 }, p))
    }

    /// The charts of the blow-up along the subspace where the `centre` variables vanish. In the chart of
    /// x_j, it is the first of them with the least valuation; the others are x_j or p·x_j times a new variable.
    pub fn blown_up(&self, centre: &[usize], p: &Prime) -> Vec<Scaled> {
        let chart = |(place, &j): (usize, &usize)| {
            let pulled_back = |(g, weight): &(Sparse, Weight)| {
                let g = g.map(|m, c| {
                    let image = m.clone().with(j, centre.iter().map(|&i| m[i]).sum());
                    (image, c * Integer::from(p.power(centre[..place].iter().map(|&i| u64::from(m[i])).sum())))
                });
                (g, *weight)
            };
            let jacobian = (Sparse::variable(j), Weight { degree: 0, power: centre.len() as u64 - 1 });
            Scaled::new(
                self.factors.iter().map(pulled_back).chain([jacobian]),
                Weight { degree: 0, power: place as u64 },
                p,
            )
        };
        centre.iter().enumerate().map(chart).collect()
    }
}

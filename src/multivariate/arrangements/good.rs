//! An arrangement at a prime that keeps its lattice of flats.
//!
//! A flat X has rank r(X), and the hyperplanes through it have the total weight w(X). Let U(X) be the
//! integral of those hyperplanes alone over the points that lie on X mod p, and g(X) = v/(1 − v) with
//! v = w(X)/p^r(X). Sorting the points by the hyperplanes that they lie on mod p, and inverting over the
//! lattice, gives numbers D with D = 1 for the whole space, and with sums over the flats Y < X:
//!
//! ```text
//! U(X) = g(X)·Σ (1 − p^(r(Y) − r(X)))·D(Y),    D(X) = U(X) − Σ p^(r(Y) − r(X))·D(Y),    Z = Σ D(X).
//! ```
//!
//! No Möbius function is left. D of a reducible flat is the product over its components, so only the
//! irreducible flats give poles. D(X) depends only on v and on how many flats of each kind lie below X, and
//! flats that agree in those share it. That includes all isomorphic localisations.

use crate::geometry::flats::{Lattice, Set};
use crate::multivariate::base::Base;
use crate::multivariate::state::{UNIT, Weight};
use crate::series::{Count, Terms};
use crate::work;
use std::collections::{BTreeMap, HashMap};

/// What determines D. Other kinds are named by their numbers.
#[derive(Clone, PartialEq, Eq, Hash)]
enum Kind {
    /// The sorted kinds of the components, which are not just one.
    Product(Vec<usize>),
    Irreducible {
        rank: usize,
        weight: Weight,
        below: BTreeMap<usize, u64>,
    },
}

/// The kinds of flats that have been met, in any arrangement.
pub struct Kinds<'a> {
    base: &'a Base,
    numbers: HashMap<Kind, usize>,
    /// The rank and D of each.
    values: Vec<(usize, Terms)>,
}

impl<'a> Kinds<'a> {
    pub fn new(base: &'a Base) -> Self {
        Self { base, numbers: HashMap::new(), values: Vec::new() }
    }

    /// Z, from the lattice and the weight of each hyperplane.
    pub fn integral(&mut self, lattice: &Lattice, weights: &[Weight]) -> Terms {
        let mut kinds = vec![0; lattice.orbits.len()];
        let mut components: Vec<Vec<(Set, usize)>> = vec![Vec::new(); lattice.orbits.len()];
        let mut census = BTreeMap::new();
        for number in lattice.ascending() {
            work::checkpoint();
            let orbit = &lattice.orbits[number];
            if let Some(parent) = orbit.parent {
                components[number] = components_of(lattice, number, &components[parent]);
            }
            kinds[number] = if components[number].len() == 1 {
                let mut below = BTreeMap::new();
                lattice.orbits_below(&orbit.flat).into_iter().for_each(|i| *below.entry(kinds[i]).or_default() += 1);
                let weight = orbit.flat.iter().fold(UNIT, |total, i| total.times(weights[i], 1));
                self.number(Kind::Irreducible { rank: orbit.rank, weight, below })
            } else {
                let mut parts: Vec<usize> = components[number].iter().map(|(_, orbit)| kinds[*orbit]).collect();
                parts.sort_unstable();
                self.product(&parts)
            };
            *census.entry(kinds[number]).or_default() += orbit.size;
        }
        self.sum(&census, |_| UNIT).settled(self.base.prime())
    }

    fn product(&mut self, parts: &[usize]) -> usize {
        if let [only] = parts { *only } else { self.number(Kind::Product(parts.to_vec())) }
    }

    fn number(&mut self, kind: Kind) -> usize {
        if let Some(&known) = self.numbers.get(&kind) {
            return known;
        }
        let (rank, value) = match &kind {
            Kind::Product(parts) => match parts.split_last() {
                None => (0, Terms::one()),
                Some((&last, others)) => {
                    let others = self.product(others);
                    let [(r, a), (s, b)] = [&self.values[others], &self.values[last]];
                    (r + s, a.mul(b))
                }
            },
            Kind::Irreducible { rank, weight, below } => {
                let lowered = self.sum(below, |lower| Weight { degree: 0, power: (rank - lower) as u64 });
                let v = Weight { power: weight.power + *rank as u64, ..*weight };
                let tube = self.sum(below, |_| UNIT).sub(&lowered).scaled(v).over([v]);
                (*rank, tube.sub(&lowered))
            }
        };
        self.values.push((rank, value.settled(self.base.prime())));
        self.numbers.insert(kind, self.values.len() - 1);
        self.values.len() - 1
    }

    /// The sum of D over so many flats of each kind, each scaled according to its rank.
    fn sum(&self, census: &BTreeMap<usize, u64>, scale: impl Fn(usize) -> Weight) -> Terms {
        let mut sum = Terms::zero();
        for (&kind, &flats) in census {
            let (rank, value) = &self.values[kind];
            sum.add_product(value, &Terms::monomial(scale(*rank)).times(&Count::from(flats)));
        }
        sum
    }
}

/// The irreducible components of an orbit's flat with their orbits, from those of the flat that it covers.
///
/// The new hyperplanes lie in one component. An old component stays apart from it if the other hyperplanes
/// are a flat of the complementary rank.
fn components_of(lattice: &Lattice, number: usize, covered: &[(Set, usize)]) -> Vec<(Set, usize)> {
    let (mut rest, mut components) = ((lattice.orbits[number].flat.clone(), number), Vec::new());
    let rank = |orbit: usize| lattice.orbits[orbit].rank;
    for (component, orbit) in covered {
        let others = rest.0.without(component);
        if let Some(smaller) = lattice.orbit_of(&others).filter(|&i| rank(i) + rank(*orbit) == rank(rest.1)) {
            components.push((component.clone(), *orbit));
            rest = (others, smaller);
        }
    }
    components.push(rest);
    components
}

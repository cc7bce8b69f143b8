//! The cone whose lower faces carry the strata.
//!
//! Its coordinates are the valuations k of the variables, a height h that is 1 on the strata, with an ideal the level
//! t, and one m for each polynomial that is no monomial. Each term c·x^a gives the inequality m ≤ v(c)·h + a·k. A
//! generator of the ideal also has m ≤ t, and one that is a monomial bounds t itself. An equation of a variety has an m
//! too, and multiplies the measure by p^m.

use crate::algebra::sparse::{Monomial, Sparse};
use crate::arith::numbers::*;
use crate::error::{Error, Result};
use crate::geometry::cones::{self, Ray, Tight, Vector};
use crate::limits;
use crate::multivariate::base::Base;
use crate::multivariate::integral::Integral;
use crate::multivariate::state::{Factors, UNIT, Weight};
use crate::series::Terms;
use std::collections::BTreeMap;

/// A term p^valuation·unit·x^exponents.
struct Support {
    exponents: Monomial,
    valuation: u64,
    unit: Integer,
}

/// The exponent of p in a coefficient. Unlike [`Base::valuation`], it excludes no prime.
fn valuation(c: &Integer, base: &Base) -> u64 {
    base.prime().and_then(|p| p.valuation(c.unsigned_abs_ref())).unwrap_or(0)
}

impl Support {
    fn new(m: &Monomial, c: &Integer, valuation: u64, base: &Base) -> Self {
        let unit = base.prime().map_or_else(|| c.clone(), |p| c.div_exact(Integer::from(p.power(valuation))));
        Self { exponents: m.clone(), valuation, unit }
    }
}

#[derive(Clone, Copy, PartialEq)]
enum Role {
    Factor(Weight),
    Generator,
    Equation,
}

/// A polynomial with a coordinate m. Its inequalities are numbered from `first`, with m ≤ t last.
struct Graph<'a> {
    polynomial: &'a Sparse,
    role: Role,
    support: Vec<Support>,
    first: usize,
}

impl Graph<'_> {
    fn inequalities(&self) -> usize {
        self.support.len() + usize::from(self.role == Role::Generator)
    }

    fn mask(&self) -> Tight {
        ((1 << self.inequalities()) - 1) << self.first
    }
}

/// The face polynomials on one stratum.
#[derive(Default)]
pub struct Faces {
    pub factors: Factors,
    /// Those of the variety, and of the generators with m < t.
    pub equations: Vec<Sparse>,
}

impl Faces {
    pub fn terms(&self) -> usize {
        self.factors.iter().map(|(g, _)| g).chain(&self.equations).map(|g| g.terms().len()).sum()
    }
}

/// A relatively open simplicial cone.
pub struct Cone {
    rays: Vec<Vector>,
    tight: Tight,
}

/// The strata on which the face polynomials are the same.
pub struct Kind {
    pub faces: Faces,
    pub cones: Vec<Cone>,
}

/// The strata start + Σ n_j·ray_j, for each of the starts and all n_j ≥ 0.
pub struct Lattice {
    pub starts: Vec<Vector>,
    pub rays: Vec<Vector>,
}

/// A term of a polynomial over p^m. On the stratum at a point it is p^(gap·point)·unit·u^exponents, for units u.
pub struct Scaling {
    pub gap: Vector,
    pub unit: Integer,
    pub exponents: Monomial,
}

pub struct Fan<'a> {
    integral: &'a Integral,
    /// The number of coordinates before the m. Inequality i below it is the sign of coordinate i.
    signs: usize,
    graphs: Vec<Graph<'a>>,
    monomials: Vec<Support>,
    /// What a unit step in each coordinate multiplies the integrand by, as the exponents of T and 1/p.
    steps: Vec<[i128; 2]>,
}

/// The terms that can reach the least valuation on some stratum; `None` if they are too many.
fn support(g: &Sparse, small: &[usize], base: &Base) -> Option<Vec<Support>> {
    let mut support: Vec<Support> = Vec::new();
    // Terms ascend, so a term's divisors come before it.
    for (m, c) in g.terms() {
        let valuation = valuation(c, base);
        let hides = |term: &Support| {
            let gain = || small.iter().map(|&i| u64::from(m[i] - term.exponents[i])).sum::<u64>();
            term.exponents.divides(m) && term.valuation < valuation + gain()
        };
        if !support.iter().any(hides) {
            base.exclude(c.unsigned_abs_ref());
            support.push(Support::new(m, c, valuation, base));
        }
        if support.len() >= Tight::BITS as usize {
            return None;
        }
    }
    Some(support)
}

impl<'a> Fan<'a> {
    pub fn new(integral: &'a Integral, equations: &'a [Sparse], base: &Base) -> Option<Self> {
        let (n, ideal) = (integral.variables, &integral.ideal);
        let signs = n + 1 + usize::from(!ideal.is_absent());
        let mut fan = Self { integral, signs, graphs: Vec::new(), monomials: Vec::new(), steps: vec![[0, 1]; n] };
        let exponents = |weight: Weight| [i128::from(weight.degree), i128::from(weight.power)];
        fan.steps.extend([UNIT, ideal.weight].map(exponents).into_iter().take(signs - n));
        let mut first = signs;
        let factors = integral.factors.iter().map(|(g, weight)| (g, Role::Factor(*weight)));
        let generators = ideal.generators.iter().map(|g| (g, Role::Generator));
        for (g, role) in factors.chain(generators).chain(equations.iter().map(|g| (g, Role::Equation))) {
            let support = support(g, &integral.small, base)?;
            match (g.terms(), role) {
                ([(m, _)], Role::Factor(weight)) => {
                    let step = &mut fan.steps[m.variables().next()?];
                    *step = [0, 1].map(|i| step[i] + exponents(weight)[i]);
                }
                ([_], Role::Generator) => fan.monomials.extend(support),
                _ => {
                    // A generator costs p^−(t − m).
                    fan.steps.push(if let Role::Factor(weight) = role { exponents(weight) } else { [0, -1] });
                    fan.steps[signs - 1][1] += i128::from(role == Role::Generator);
                    fan.graphs.push(Graph { polynomial: g, role, support, first });
                    first += fan.graphs.last()?.inequalities();
                }
            }
        }
        (first + fan.monomials.len() < Tight::BITS as usize).then_some(fan)
    }

    /// The normal of the inequality "coordinate ≤ the valuation of the term", or with no term "coordinate ≤ t".
    fn normal(&self, coordinate: usize, term: Option<&Support>) -> Vector {
        let (n, mut normal) = (self.integral.variables, vec![0; self.steps.len()]);
        match term {
            Some(term) => {
                term.exponents.variables().for_each(|i| normal[i] = term.exponents[i].into());
                normal[n] = term.valuation as i64;
            }
            None => normal[n + 1] = 1,
        }
        normal[coordinate] = -1;
        normal
    }

    fn rays(&self) -> Option<Vec<Ray>> {
        // The signs and the first inequality of each m cut out a simplicial cone.
        let numbers: Vec<usize> = (0..self.signs).chain(self.graphs.iter().map(|graph| graph.first)).collect();
        let all = numbers.iter().fold(0, |all: Tight, number| all | 1 << number);
        let first_ray = |(axis, number): (usize, &usize)| {
            let mut vector = vec![0; numbers.len()];
            vector[axis] = if axis < self.signs { 1 } else { -1 };
            for (m, graph) in (self.signs..).zip(&self.graphs).filter(|_| axis < self.signs) {
                vector[m] = self.normal(m, graph.support.first())[axis];
            }
            Ray { vector, tight: all ^ 1 << number }
        };
        let mut rays: Vec<Ray> = numbers.iter().enumerate().map(first_ray).collect();
        for (m, graph) in (self.signs..).zip(&self.graphs) {
            for j in 1..graph.inequalities() {
                rays = cones::cut(&rays, &self.normal(m, graph.support.get(j)), graph.first + j)?;
            }
        }
        let next = self.signs + self.graphs.iter().map(Graph::inequalities).sum::<usize>();
        (next..)
            .zip(&self.monomials)
            .try_fold(rays, |rays, (number, term)| cones::cut(&rays, &self.normal(self.signs - 1, Some(term)), number))
    }

    /// The cones on which each m is as large as it can be, and h, t and the k of the small variables are positive.
    fn cones(&self) -> Option<Vec<Cone>> {
        let rays = self.rays()?;
        let masks: Vec<Tight> = self.graphs.iter().map(Graph::mask).collect();
        let positive = self.integral.small.iter().copied().chain(self.integral.variables..self.signs);
        let positive = positive.fold(0, |mask: Tight, i| mask | 1 << i);
        let cones = cones::open_cones(&rays, |tight| masks.iter().all(|mask| tight & mask != 0))?;
        let cone = |(members, tight): (Vec<usize>, Tight)| Cone {
            rays: members.iter().map(|&i| rays[i].vector.clone()).collect(),
            tight,
        };
        Some(cones.into_iter().filter(|(_, tight)| tight & positive == 0).map(cone).collect())
    }

    /// The cones by their faces, from the fewest terms up. Those on which an equation has one term hold no point.
    pub fn kinds(&self) -> Option<Vec<Kind>> {
        let mut by_faces: BTreeMap<Tight, Vec<Cone>> = BTreeMap::new();
        self.cones()?.into_iter().for_each(|cone| by_faces.entry(self.kind(&cone)).or_default().push(cone));
        let mut kinds: Vec<Kind> =
            by_faces.into_iter().map(|(kind, cones)| Kind { faces: self.faces(kind), cones }).collect();
        kinds.retain(|kind| kind.faces.equations.iter().all(|g| g.terms().len() > 1));
        kinds.sort_by_key(|kind| kind.faces.terms());
        Some(kinds)
    }

    /// The terms that make up the faces of a cone.
    fn kind(&self, cone: &Cone) -> Tight {
        let own = |graph: &Graph| match graph.role {
            Role::Generator if cone.tight >> (graph.first + graph.support.len()) & 1 == 1 => 0,
            _ => cone.tight & graph.mask(),
        };
        self.graphs.iter().map(own).fold(0, |kind, bits| kind | bits)
    }

    fn faces(&self, kind: Tight) -> Faces {
        let mut faces = Faces::default();
        for graph in self.graphs.iter().filter(|graph| kind & graph.mask() != 0) {
            let reaching = (graph.first..).zip(&graph.support).filter(|(number, _)| kind >> number & 1 == 1);
            let face = reaching.map(|(_, term)| (term.exponents.clone(), term.unit.clone())).collect();
            match graph.role {
                Role::Factor(weight) => faces.factors.push((face, weight)),
                _ => faces.equations.push(face),
            }
        }
        faces
    }

    /// The faces at k = 0, of primitive factors with no ideal.
    pub fn unit_faces(&self) -> Faces {
        let terms = self.graphs.iter().flat_map(|graph| (graph.first..).zip(&graph.support));
        self.faces(terms.filter(|(_, term)| term.valuation == 0).fold(0, |kind, (number, _)| kind | 1 << number))
    }

    /// All the terms of each polynomial that has an m, with its weight if it is a factor.
    pub fn scalings(&self, base: &Base) -> Vec<(Vec<Scaling>, Option<Weight>)> {
        let of_graph = |(m, graph): (usize, &Graph)| {
            let scaling = |(exponents, c): &(Monomial, Integer)| {
                let term = Support::new(exponents, c, valuation(c, base), base);
                Scaling { gap: self.normal(m, Some(&term)), unit: term.unit, exponents: term.exponents }
            };
            let weight = if let Role::Factor(weight) = graph.role { Some(weight) } else { None };
            (graph.polynomial.terms().iter().map(scaling).collect(), weight)
        };
        (self.signs..).zip(&self.graphs).map(of_graph).collect()
    }

    /// The exponent of T, or of 1/p, in the product of the steps to a point.
    fn exponent(&self, point: &Vector, part: usize) -> i128 {
        point.iter().zip(&self.steps).map(|(&x, step)| i128::from(x) * step[part]).sum()
    }

    /// The product of the steps to a point, over a monomial that divides it.
    fn weigh(&self, point: &Vector, divisor: Weight) -> Result<Weight> {
        let zero = i128::from(Weight::ZERO.power / 2);
        if point.iter().zip(&self.steps).any(|(&x, [_, power])| x > 0 && *power >= zero) {
            return Ok(Weight::ZERO);
        }
        let total = |part: usize, less: u64| {
            let total = u64::try_from(self.exponent(point, part) - i128::from(less)).ok();
            total.filter(|&total| total <= limits::TERM_EXPONENT).ok_or_else(|| {
                Error::limit(format!(
                    "an exponent of the series is past the limit of 2^{}; use a lower degree",
                    limits::TERM_EXPONENT.ilog2()
                ))
            })
        };
        Ok(Weight { degree: total(0, divisor.degree)?, power: total(1, divisor.power)? })
    }

    /// The points of a cone with h = 1; `None` if they are too many, or if equations keep the measure from falling.
    pub fn lattice(&self, cone: &Cone) -> Option<Lattice> {
        let height = self.integral.variables;
        let falls = |ray: &Vector| self.exponent(ray, 1) >= i128::from(ray[height] == 0);
        if self.graphs.iter().any(|graph| graph.role == Role::Equation) && !cone.rays.iter().all(falls) {
            return None;
        }
        let mut starts = cones::parallelepiped(&cone.rays.iter().collect::<Vec<_>>())?;
        starts.retain(|point| point[height] == 1);
        Some(Lattice { starts, rays: cone.rays.iter().filter(|ray| ray[height] == 0).cloned().collect() })
    }

    /// The sum of the products of steps over some strata, in which the ideal has the exponent t − 1.
    pub fn sum(&self, lattice: &Lattice) -> Result<Terms> {
        let mut sum = Terms::zero();
        for start in &lattice.starts {
            sum.add_assign(&Terms::monomial(self.weigh(start, self.integral.ideal.weight)?));
        }
        Ok(sum.over(lattice.rays.iter().map(|ray| self.weigh(ray, UNIT)).collect::<Result<Vec<_>>>()?))
    }
}

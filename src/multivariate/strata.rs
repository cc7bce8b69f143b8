//! The valuation-strata formula of Denef and Hoornaert, with the coefficients' valuations taken in.
//!
//! On the stratum where v(x) = k, each factor g is p^m(k) times its face polynomial mod p. If the face
//! polynomials have only regular zeros on the torus over F_p, the stratum's integral is known. The
//! points (k, 1, m(k)) lie on the lower faces of the cone k ≥ 0, h ≥ 0, m ≤ v(c)·h + a·k, and the sum
//! over each open simplicial cone in those faces is geometric.

use super::base::Base;
use super::integral::Integral;
use super::state::{State, UNIT, Weight, compressed, reduced, variables_of};
use super::zeros::{self, Region};
use crate::algebra::sparse::{Monomial, Sparse, monomial_quotient};
use crate::arith::numbers::*;
use crate::arith::prime::Prime;
use crate::error::{Error, Result};
use crate::geometry::cones::{self, Ray, Tight, Vector};
use crate::limits;
use crate::series::{Term, Terms};
use crate::work;
use std::collections::{BTreeMap, HashMap};

/// With more factors than this, apart from variables, the cone is large and seldom regular.
const MOST_FACTORS: usize = 4;

/// The regular points on the torus by the polynomials that vanish; `None` if some zero is not regular.
type Zeros = Option<BTreeMap<Vec<usize>, Natural>>;

/// Zeros by face polynomials.
#[derive(Default)]
struct Faces(HashMap<Vec<Sparse>, Zeros>);

/// A term p^valuation·unit·x^exponents of one factor.
struct Support {
    factor: usize,
    exponents: Monomial,
    valuation: u64,
    unit: Integer,
}

/// The terms that can reach the least valuation on some stratum.
fn support(factors: &[&(Sparse, Weight)], p: &Prime) -> Vec<Support> {
    let mut support: Vec<Support> = Vec::new();
    for (factor, (g, _)) in factors.iter().enumerate() {
        // Terms ascend, so a term's divisors come before it.
        for (m, c) in g.terms() {
            let valuation = p.valuation(c.unsigned_abs_ref()).unwrap_or(0);
            let hidden = |term: &Support| {
                term.factor == factor && term.valuation < valuation && monomial_quotient(m, &term.exponents).is_some()
            };
            if support.len() <= Tight::BITS as usize && !support.iter().any(hidden) {
                support.push(Support {
                    factor,
                    exponents: m.clone(),
                    valuation,
                    unit: c.div_exact(Integer::from(p.power(valuation))),
                });
            }
        }
    }
    support
}

/// The rays in coordinates (k, h, m). Inequality i ≤ n is a coordinate's sign, and n + 1 + j is term j's.
fn lower_rays(support: &[Support], n: usize, factors: usize) -> Option<Vec<Ray>> {
    let normal = |term: &Support| -> Vector {
        let heights = (0..factors).map(|i| -i64::from(i == term.factor));
        term.exponents.exponents(n).map(i64::from).chain([term.valuation as i64]).chain(heights).collect()
    };
    let firsts: Vec<usize> =
        (0..support.len()).filter(|&j| j == 0 || support[j - 1].factor != support[j].factor).collect();
    let numbers: Vec<usize> = (0..=n).chain(firsts.iter().map(|j| n + 1 + j)).collect();
    let all = numbers.iter().fold(0, |all: Tight, number| all | 1 << number);
    let first_ray = |(axis, number): (usize, &usize)| {
        let mut vector = vec![0; numbers.len()];
        vector[axis] = if axis <= n { 1 } else { -1 };
        for (i, &j) in firsts.iter().enumerate().filter(|_| axis <= n) {
            vector[n + 1 + i] = normal(&support[j])[axis];
        }
        Ray { vector, tight: all ^ 1 << number }
    };
    let rays: Vec<Ray> = numbers.iter().enumerate().map(first_ray).collect();
    (0..support.len())
        .filter(|j| !firsts.contains(j))
        .try_fold(rays, |rays, j| cones::cut(&rays, &normal(&support[j]), n + 1 + j))
}

/// The integral, or `None` where the formula does not apply.
pub fn integral(integral: &Integral, base: &Base) -> Result<Option<Terms>> {
    let Some(p) = base.prime() else { return Ok(None) };
    let start = integral.state(p)?;
    Ok(by_first_digits(&start.state, p)?.map(|terms| terms.scaled(start.scale)))
}

/// A state's integral from the valuation and the first digit of each coefficient, and from nothing else.
pub fn by_first_digits(state: &State, p: &Prime) -> Result<Option<Terms>> {
    let mut faces = Faces::default();
    let n = state.variables;
    let (axes, factors): (Vec<_>, Vec<_>) = state.factors.iter().partition(|(g, _)| g.terms().len() == 1);
    let support = support(&factors, p);
    if factors.len() > MOST_FACTORS || n + 1 + support.len() >= Tight::BITS as usize {
        return Ok(None);
    }
    let reaching = |tight: Tight, factor: usize| {
        support.iter().enumerate().filter(move |(j, term)| term.factor == factor && tight >> (n + 1 + j) & 1 == 1)
    };
    let masks: Vec<Tight> =
        (0..factors.len()).map(|i| reaching(Tight::MAX, i).fold(0, |mask, (j, _)| mask | 1 << (n + 1 + j))).collect();
    let Some(rays) = lower_rays(&support, n, factors.len()) else { return Ok(None) };
    let Some(mut cones) = cones::open_cones(&rays, |tight| masks.iter().all(|mask| tight & mask != 0)) else {
        return Ok(None);
    };
    cones.retain(|(_, tight)| tight >> n & 1 == 0);

    // Small faces are cheap to test, so a failure is usually found early.
    let mut kinds: Vec<Tight> = cones.iter().map(|(_, tight)| tight >> (n + 1)).collect();
    kinds.sort_unstable_by_key(|kind| (kind.count_ones(), *kind));
    kinds.dedup();
    let mut zeros = HashMap::new();
    for kind in kinds {
        let face = |i: usize| {
            reaching(kind << (n + 1), i)
                .map(|(_, term)| (term.exponents.clone(), term.unit.clone()))
                .collect::<Sparse>()
        };
        let polynomials: Vec<Sparse> = (0..factors.len()).map(|i| reduced(&face(i), p.value())).collect();
        let Some(regular) = faces.zeros(&polynomials, n, p)? else { return Ok(None) };
        zeros.insert(kind, regular);
    }

    // The weight of a point: p^−|k| and each factor's own weight to the power of its valuation.
    let mut weights = vec![Weight { degree: 0, power: 1 }; n];
    for (g, weight) in axes {
        weights[g.variables()[0]] = Weight { degree: weight.degree, power: weight.power + 1 };
    }
    weights.extend([UNIT].into_iter().chain(factors.iter().map(|(_, weight)| *weight)));
    let weigh = |point: &Vector| {
        let total = |part: fn(&Weight) -> u64| {
            point
                .iter()
                .zip(&weights)
                .try_fold(0u64, |sum, (&x, w)| sum.checked_add((x as u64).checked_mul(part(w))?))
                .filter(|&total| total <= limits::TERM_EXPONENT)
                .ok_or_else(|| Error::limit("the exponents of the series are too large; use a lower degree"))
        };
        Ok(Weight { degree: total(|w| w.degree)?, power: total(|w| w.power)? })
    };
    let mut terms = Terms::default();
    for (members, tight) in &cones {
        work::check()?;
        let vectors: Vec<&Vector> = members.iter().map(|&i| &rays[i].vector).collect();
        let Some(points) = cones::parallelepiped(&vectors) else { return Ok(None) };
        let unbounded: Vec<Weight> = vectors.iter().filter(|v| v[n] == 0).map(|v| weigh(v)).collect::<Result<_>>()?;
        let (mut lattice, mut torus) = (Terms::zero(), Terms::zero());
        for point in points.iter().filter(|point| point[n] == 1) {
            lattice.add_assign(&Terms::monomial(weigh(point)?));
        }
        for (vanishing, count) in &zeros[&(tight >> (n + 1))] {
            let term = Term { coefficient: Natural::clone(count), degree: 0, power: n as u64 };
            torus.add_assign(&Terms::from(term).crossed(vanishing.iter().map(|&i| factors[i].1)));
        }
        terms.add_product(&lattice.over(unbounded), &torus);
    }
    Ok(Some(terms))
}

impl Faces {
    fn zeros(&mut self, face: &[Sparse], n: usize, p: &Prime) -> Result<Zeros> {
        let face: Vec<Sparse> = face.iter().map(|g| g.split_monomial().1).collect();
        let region = |polynomials: &[Sparse]| Region { p, variables: variables_of(polynomials).len(), torus: true };
        let used = variables_of(&face);
        let plain: Vec<Sparse> = face.iter().map(|g| compressed(g, &used)).collect();
        let cheaper =
            essential(&face, n).filter(|fewer| zeros::cost(fewer, region(fewer)) < zeros::cost(&plain, region(&plain)));
        let polynomials = cheaper.unwrap_or(plain);
        let region = region(&polynomials);
        let known = match self.0.get(&polynomials) {
            Some(known) => known.clone(),
            None => {
                let census = zeros::census(&polynomials, region)?;
                if self.0.len() * Tight::BITS as usize > limits::SEARCH_TERMS {
                    self.0.clear();
                }
                self.0.entry(polynomials).or_insert(census.singular.is_empty().then_some(census.regular)).clone()
            }
        };
        let free = (p.value() - Natural::ONE).pow((n - region.variables) as u64);
        Ok(known.map(|regular| regular.into_iter().map(|(vanishing, count)| (vanishing, count * &free)).collect()))
    }
}

/// The polynomials after an automorphism of the torus that leaves as few variables as possible.
fn essential(face: &[Sparse], n: usize) -> Option<Vec<Sparse>> {
    // Row i holds x_i's exponent in each term, less that in the polynomial's first term.
    let row = |i: usize| {
        face.iter()
            .flat_map(|g| g.terms().iter().map(move |(m, _)| i64::from(m[i]) - i64::from(g.terms()[0].0[i])))
            .collect()
    };
    let mut rows = cones::echelon((0..n).map(row).collect())?;
    let dot = |a: &Vector, b: &Vector| a.iter().zip(b).map(|(&a, &b)| i128::from(a) * i128::from(b)).sum::<i128>();
    // Shorter rows mean lower degrees.
    let pairs: Vec<(usize, usize)> =
        (0..rows.len()).flat_map(|i| (0..rows.len()).map(move |j| (i, j))).filter(|(i, j)| i != j).collect();
    while let Some(&(i, j)) = pairs.iter().find(|&&(i, j)| 2 * dot(&rows[i], &rows[j]).abs() > dot(&rows[j], &rows[j]))
    {
        let length = dot(&rows[j], &rows[j]);
        rows[i] =
            cones::less_multiple(&rows[i], &rows[j], (2 * dot(&rows[i], &rows[j]) + length).div_euclid(2 * length))?;
    }
    let mut start = 0;
    let rebuild = |g: &Sparse| {
        let columns = start..start + g.terms().len();
        start = columns.end;
        let term = |(column, c): (usize, &Integer)| {
            let exponent = |row: &Vector| {
                let above_least = row[column] - row[columns.clone()].iter().min()?;
                u32::try_from(above_least).ok().filter(|&e| u64::from(e) <= limits::DEGREE)
            };
            Some((rows.iter().map(exponent).collect::<Option<Monomial>>()?, c.clone()))
        };
        columns.clone().zip(g.coefficients()).map(term).collect()
    };
    face.iter().map(rebuild).collect()
}

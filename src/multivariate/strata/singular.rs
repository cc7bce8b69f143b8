//! The strata whose faces are singular mod p, as they are where p divides an exponent or a discriminant.
//!
//! On a stratum each term lies some digits above the least of its polynomial: its *gap*. Along a ray of a cone a gap
//! stays or grows. The terms whose gaps grow are unknown digits, and the others make a [rough](super::rough) polynomial
//! that serves all the strata at once. If its digits do not suffice, the first stratum along a ray is split off.
//!
//! The gaps range over a compact set, whose limit points are faces. So finitely many digits suffice if the faces over
//! Q, the polynomials among them, are regular over Q_p: at each zero of the equations with no coordinate 0, those and the
//! factors that vanish have independent gradients.

use super::fan::{Fan, Kind, Lattice, Scaling};
use super::rough::{Allowance, Descent, Halt, Rough};
use crate::algebra::sparse::Sparse;
use crate::arith::numbers::*;
use crate::arith::prime::Prime;
use crate::error::Result;
use crate::geometry::cones::Vector;
use crate::multivariate::base::Base;
use crate::multivariate::state::{Weight, reduced};
use crate::series::Terms;
use std::collections::btree_map::{BTreeMap, Entry};

/// One digit is the face, which is singular.
const FIRST_DIGITS: u64 = 2;
/// A zero that is still singular at this depth is taken to be so over Z_p.
pub const MOST_DIGITS: u64 = 12;
/// The work of writing down the polynomials of a patch.
const PATCH_COST: u64 = 4;

/// The strata start + Σ n_j·ray_j for all n_j ≥ 0, with the digits that are read on them.
#[derive(Clone)]
struct Patch {
    start: Vector,
    rays: Vec<Vector>,
    digits: u64,
}

fn gap(term: &Scaling, point: &Vector) -> u64 {
    let gap: i128 = term.gap.iter().zip(point).map(|(&a, &b)| i128::from(a) * i128::from(b)).sum();
    u64::try_from(gap.min(MOST_DIGITS as i128 + 1)).expect("no term is below the least")
}

impl Patch {
    /// The least gap of a term whose gap grows, if that is among the digits read, and a ray along which it grows.
    fn first_unknown(&self, terms: &[Scaling]) -> Option<(u64, usize)> {
        let growing =
            |term: &Scaling| Some((gap(term, &self.start), self.rays.iter().position(|ray| gap(term, ray) > 0)?));
        terms.iter().filter_map(growing).min().filter(|(gap, _)| *gap <= self.digits)
    }

    /// The strata with n = 0 for one ray, and those with n > 0.
    fn split(self, ray: usize) -> [Self; 2] {
        let (mut first, mut later) = (self.clone(), self);
        later.start.iter_mut().zip(first.rays.remove(ray)).for_each(|(x, step)| *x += step);
        [first, later]
    }
}

pub struct Strata<'a> {
    fan: &'a Fan<'a>,
    polynomials: Vec<(Vec<Scaling>, Option<Weight>)>,
    variables: usize,
    p: &'a Prime,
    descent: Descent<'a>,
}

impl<'a> Strata<'a> {
    /// For the fan of an integral with no ideal.
    pub fn new(fan: &'a Fan, variables: usize, p: &'a Prime) -> Self {
        Self { fan, polynomials: fan.scalings(&Base::given(p)), variables, p, descent: Descent::new(p) }
    }

    /// The integral over the strata of one kind; `None` if the allowance or the digits run out.
    pub fn sum(&mut self, kind: &Kind, allowance: &mut Allowance) -> Result<Option<Terms>> {
        match self.sum_over_patches(kind, allowance) {
            Ok(sum) => Ok(sum),
            Err(Halt::Failed(error)) => Err(error),
            Err(_) => Ok(None),
        }
    }

    fn sum_over_patches(&mut self, kind: &Kind, allowance: &mut Allowance) -> Result<Option<Terms>, Halt> {
        // For each rough system, its integral over the units and the sum over the strata that it serves.
        let mut systems: BTreeMap<Vec<Rough>, Result<(Terms, Terms), usize>> = BTreeMap::new();
        for cone in &kind.cones {
            let Some(Lattice { starts, rays }) = self.fan.lattice(cone) else { return Ok(None) };
            let patch = |start| Patch { start, rays: rays.clone(), digits: FIRST_DIGITS };
            let mut waiting: Vec<Patch> = starts.into_iter().map(patch).collect();
            while let Some(patch) = waiting.pop() {
                allowance.pay(PATCH_COST)?;
                let outcome = match systems.entry(self.system(&patch)) {
                    Entry::Occupied(known) => known.into_mut(),
                    Entry::Vacant(new) => match self.descent.on_torus(new.key(), self.variables, allowance) {
                        Ok(mean) => new.insert(Ok((mean, Terms::zero()))),
                        Err(Halt::Imprecise(number)) => new.insert(Err(number)),
                        Err(halt) => return Err(halt),
                    },
                };
                match outcome {
                    Ok((mean, _)) if mean.size() == 0 => {}
                    Ok((_, strata)) => {
                        strata.add_assign(&self.fan.sum(&Lattice { starts: vec![patch.start], rays: patch.rays })?)
                    }
                    Err(number) => match patch.first_unknown(&self.polynomials[*number].0) {
                        Some((_, ray)) => waiting.extend(patch.split(ray)),
                        None if patch.digits < MOST_DIGITS => waiting.push(Patch { digits: patch.digits + 1, ..patch }),
                        None => return Ok(None),
                    },
                }
            }
        }
        let mut sum = Terms::zero();
        systems.values().flatten().for_each(|(mean, strata)| sum.add_product(strata, mean));
        Ok(Some(sum.settled(Some(self.p))))
    }

    /// The digits that the polynomials have in common on all the strata of a patch.
    fn system(&self, patch: &Patch) -> Vec<Rough> {
        let rough = |(number, (terms, weight)): (usize, &(Vec<Scaling>, Option<Weight>))| {
            let digits = patch.first_unknown(terms).map_or(patch.digits, |(gap, _)| gap);
            let scaled = |term: &Scaling| {
                let gap = gap(term, &patch.start);
                (gap < digits).then(|| (term.exponents.clone(), &term.unit * Integer::from(self.p.power(gap))))
            };
            let g: Sparse = terms.iter().filter_map(scaled).collect();
            Rough { g: reduced(&g, &self.p.power(digits)), digits, weight: *weight, number }
        };
        self.polynomials.iter().enumerate().map(rough).collect()
    }
}

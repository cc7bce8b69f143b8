//! The zeros mod p of several polynomials at once.
//!
//! A zero is regular if the polynomials that vanish there have independent gradients. Regular zeros
//! are counted: by p^(n−1) fibres, or by convolving tables of values where the variables separate.

use super::images::{Jet, are_independent, evaluate, restricted};
use crate::algebra::sparse::Sparse;
use crate::arith::numbers::*;
use crate::arith::poly;
use crate::arith::prime::Prime;
use crate::arith::ring::{Residues, Ring, Word, with_ring};
use crate::arith::zpoly;
use crate::error::{Error, Result};
use crate::multivariate::state::{compressed, summands, variables_of};
use crate::univariate::residues::Survey;
use crate::{limits, work};
use std::collections::BTreeMap;
use std::sync::atomic::{AtomicUsize, Ordering};

/// A fibre takes about as long as evaluating at this many points.
const FIBRE_COST: f64 = 30.0;
/// An entry of a table takes about as long to convolve as this many.
const ENTRY_COST: f64 = 10.0;
/// A table has p entries, so it is made only for a prime of fewer bits than this.
const TABLE_BITS: f64 = 22.0;
/// A line with fewer points than this for each unit of degree is visited point by point.
const POINTS_PER_DEGREE: u64 = 8;
/// The fibres that one thread takes at once, and those whose results are held together.
const BLOCK: u64 = 256;
const WAVE: u64 = 64 * BLOCK;

#[derive(Default)]
pub struct Census {
    /// The number of regular points by the list of polynomials that vanish there, the empty list included.
    pub regular: BTreeMap<Vec<usize>, Natural>,
    /// The other points.
    pub singular: Vec<Vec<Natural>>,
}

/// F_p^n.
#[derive(Clone, Copy)]
pub struct Region<'a> {
    pub p: &'a Prime,
    pub variables: usize,
}

/// About the evaluations that a census of these non-zero polynomials takes.
pub fn cost(polynomials: &[Sparse], region: Region) -> f64 {
    let fibres =
        if region.variables < 2 { 1.0 } else { (region.p.log2() * (region.variables - 1) as f64).exp2() * FIBRE_COST };
    fibres.min(convolution_cost(polynomials, region))
}

/// Whether a census would convolve tables, and not visit fibres.
pub fn is_convolved(polynomials: &[Sparse], region: Region) -> bool {
    cost(polynomials, region) == convolution_cost(polynomials, region)
}

fn convolution_cost(polynomials: &[Sparse], region: Region) -> f64 {
    match polynomials {
        [g] if region.variables > 1 && variables_of([g]).len() == region.variables && region.p.log2() < TABLE_BITS => {
            let entries = |h: &Sparse| {
                (region.p.log2() * h.variables().len() as f64).exp2() + region.p.log2().exp2() * ENTRY_COST
            };
            let summands = summands(g);
            if summands.iter().filter(|h| !h.is_constant()).count() > 1 {
                summands.iter().map(entries).sum()
            } else {
                f64::INFINITY
            }
        }
        _ => f64::INFINITY,
    }
}

pub fn census(polynomials: &[Sparse], region: Region) -> Result<Census> {
    let estimate = cost(polynomials, region);
    if estimate > limits::FIBRES as f64 * FIBRE_COST {
        return Err(out_of_reach(region.variables));
    }
    let mut census = Census::default();
    match region.p.word().filter(|_| region.variables > 1) {
        None => with_ring!(region.p.value(), |field| {
            let dense = |g: &Sparse| poly::reduce_signed(field, &g.clone().into_dense(0));
            let multiple = census.add_line(field, polynomials.iter().map(dense).collect());
            census.singular = multiple.into_iter().map(|root| vec![root]).collect();
        }),
        Some(p) => {
            let space = Space { field: Word::new(p), singular: AtomicUsize::new(0) };
            let convolved =
                is_convolved(polynomials, region).then(|| space.convolve(&polynomials[0], region.variables));
            census = match convolved.transpose()?.flatten() {
                Some(census) => census,
                None => space.fibres(polynomials, region.variables)?,
            };
        }
    }
    let points = region.p.power(region.variables as u64);
    let zeros = census.regular.values().sum::<Natural>() + Natural::from(census.singular.len());
    census.regular.insert(Vec::new(), points - zeros);
    Ok(census)
}

impl Census {
    fn add(&mut self, vanishing: Vec<usize>, count: impl Into<Natural>) {
        *self.regular.entry(vanishing).or_default() += count.into();
    }

    /// Counts the simple roots of the product of non-zero polynomials on a line, and gives the others.
    fn add_line<R: Residues>(&mut self, field: &R, restrictions: Vec<poly::Poly<R>>) -> Vec<Natural> {
        let survey = Survey::new(field, &restrictions);
        survey
            .simple_counts()
            .into_iter()
            .enumerate()
            .filter(|(_, count)| *count > 0)
            .for_each(|(i, count)| self.add(vec![i], count));
        survey.multiple_roots(field)
    }
}

struct Space {
    field: Word,
    /// The singular zeros that the fibres have given so far, on all threads together.
    singular: AtomicUsize,
}

impl Space {
    fn side(&self) -> u64 {
        self.field.size()
    }

    /// Writes the point with a given number.
    fn place(&self, mut number: u64, point: &mut [u64]) {
        for x in point {
            (*x, number) = (self.field.small(number % self.side()), number / self.side());
        }
    }

    fn fibres(&self, polynomials: &[Sparse], n: usize) -> Result<Census> {
        let degree = |i: usize| polynomials.iter().map(|g| u64::from(g.degree_in(i))).sum::<u64>();
        let along = (0..n).min_by_key(|&i| degree(i)).unwrap_or(0);
        let jets: Vec<Jet> = polynomials.iter().map(|g| Jet::new(&self.field, g, n)).collect();
        let by_points = self.side() < POINTS_PER_DEGREE * degree(along).max(2);
        let (count, mut total) = (self.side().saturating_pow(n as u32 - 1), Census::default());
        for wave in (0..count).step_by(WAVE as usize) {
            let blocks = (wave..count.min(wave + WAVE)).step_by(BLOCK as usize);
            let block = |start: u64| {
                let (mut census, mut point) = (Census::default(), vec![0; n]);
                for number in start..count.min(start + BLOCK) {
                    work::check()?;
                    self.place(number, &mut point[1..]);
                    point[..=along].rotate_left(1);
                    self.fibre(&jets, &mut point, along, by_points, &mut census)?;
                }
                Ok(census)
            };
            for census in work::map(count > BLOCK, blocks, block) {
                let census: Census = census?;
                census.regular.into_iter().for_each(|(vanishing, count)| total.add(vanishing, count));
                total.singular.extend(census.singular);
            }
        }
        Ok(total)
    }

    /// The line through `point` in one direction.
    fn fibre(&self, jets: &[Jet], point: &mut [u64], along: usize, by_points: bool, census: &mut Census) -> Result<()> {
        point[along] = self.field.one();
        let restrict = |jet: &Jet| restricted(&self.field, &jet.value, along, point);
        let restrictions = (!by_points)
            .then(|| jets.iter().map(restrict).collect::<Vec<_>>())
            .filter(|all| !all.iter().any(Vec::is_empty));
        let (special, whole) = match restrictions {
            Some(restrictions) => (census.add_line(&self.field, restrictions), 0..0),
            None => (Vec::new(), 0..self.side()),
        };
        for x in special.iter().map(|x| self.field.reduce(x)).chain(whole.map(|x| self.field.small(x))) {
            point[along] = x;
            let vanishing: Vec<usize> =
                (0..jets.len()).filter(|&i| evaluate(&self.field, &jets[i].value, point) == 0).collect();
            if vanishing.is_empty() {
                continue;
            }
            let gradient = |&i: &usize| jets[i].gradient_at(&self.field, point);
            if vanishing.len() <= point.len() && are_independent(&self.field, vanishing.iter().map(gradient).collect())
            {
                census.add(vanishing, 1u32);
            } else {
                census.singular.push(poly::lift(&self.field, point));
                check_singular(self.singular.fetch_add(1, Ordering::Relaxed) + 1)?;
            }
        }
        Ok(())
    }

    /// For a sum of polynomials in disjoint variables. A singular zero is a critical point of each
    /// summand; `None` if there are too many combinations of those to try.
    fn convolve(&self, g: &Sparse, n: usize) -> Result<Option<Census>> {
        let (field, p) = (&self.field, self.field.size() as usize);
        let (mut total, mut critical) = (vec![Integer::ONE], vec![(0, vec![0; n])]);
        for summand in summands(g) {
            let used = summand.variables();
            let jet = Jet::new(&self.field, &compressed(&summand, &used), used.len());
            let (mut table, mut extended, mut point) = (vec![0u64; p], Vec::new(), vec![0; used.len()]);
            for number in 0..self.side().pow(used.len() as u32) {
                if number % 4096 == 0 {
                    work::check()?;
                }
                self.place(number, &mut point);
                let value = evaluate(&self.field, &jet.value, &point);
                table[field.word(value) as usize] += 1;
                if !critical.is_empty() && jet.gradient.iter().all(|h| evaluate(&self.field, h, &point) == 0) {
                    for (sum, mut whole) in critical.iter().cloned() {
                        used.iter().zip(&point).for_each(|(&i, x)| whole[i] = *x);
                        extended.push((field.add(&sum, &value), whole));
                    }
                    if extended.len() > limits::SINGULAR_POINTS {
                        return Ok(None);
                    }
                }
            }
            critical = extended;
            total = zpoly::mul(&total, &table.into_iter().map(Integer::from).collect::<Vec<_>>());
            let wrapped = total.split_off(p.min(total.len()));
            total = zpoly::add(total, &wrapped);
        }
        let singular: Vec<_> =
            critical.iter().filter(|(sum, _)| *sum == 0).map(|(_, point)| poly::lift(field, point)).collect();
        let zeros = total.into_iter().next().unwrap_or_default().unsigned_abs();
        Ok(Some(Census { regular: BTreeMap::from([(vec![0], zeros - Natural::from(singular.len()))]), singular }))
    }
}

pub fn check_singular(count: usize) -> Result<()> {
    if count > limits::SINGULAR_POINTS {
        return Err(Error::limit(format!(
            "there are more singular zeros mod p than the limit of {:e}; use a smaller prime",
            limits::SINGULAR_POINTS
        )));
    }
    Ok(())
}

pub fn out_of_reach(variables: usize) -> Error {
    Error::limit(format!(
        "counting zeros mod p in {variables} variables takes more than {:e} fibres at this prime; use a smaller one",
        limits::FIBRES
    ))
}

//! Visiting the points of a locus at a given prime, one coordinate after another.
//!
//! A polynomial is tested as soon as its variables have values, and the values of its last variable are its
//! roots. So one equation costs p^(n−1) fibres, and a system often far fewer.

use super::Locus;
use super::census::{self, Region, out_of_reach};
use super::images::{Image, evaluate, image, restricted};
use crate::algebra::sparse::Sparse;
use crate::arith::numbers::*;
use crate::arith::prime::Prime;
use crate::arith::ring::{Ring, Word};
use crate::error::Result;
use crate::geometry::curve_points::roots;
use crate::multivariate::state::compressed;
use crate::{limits, work};

/// Below this prime, trying every value is quicker than finding roots.
const SMALL_PRIME: u64 = 32;

pub fn count(locus: &Locus, p: &Prime) -> Result<Natural> {
    let region = Region { p, variables: locus.variables() };
    if let ([_], [], false) = (&locus.equations[..], &locus.nonzero[..], locus.units.contains(&true))
        && census::is_convolved(&locus.equations, region)
        && let Ok(census) = census::census(&locus.equations, region)
    {
        return Ok(&census.regular[&vec![0]] + Natural::from(census.singular.len()));
    }
    let mut points = 0u64;
    visit(locus, p, &mut |_, _| {
        points += 1;
        Ok(())
    })?;
    Ok(points.into())
}

/// Calls the visitor at each point, whose coordinates are elements of a field that it is given too.
pub fn visit(locus: &Locus, p: &Prime, visitor: &mut impl FnMut(&Word, &[u64]) -> Result<()>) -> Result<()> {
    let n = locus.variables();
    let order = variable_order(locus);
    let last_variable = |g: &Sparse| order.iter().rposition(|&i| g.degree_in(i) > 0).unwrap_or(0);
    let unconstrained = (0..n).filter(|&k| locus.equations.iter().all(|g| last_variable(g) != k)).count();
    let is_affordable = p.log2() * unconstrained as f64 <= (limits::FIBRES as f64).log2();
    let field = Word::new(p.word().filter(|_| is_affordable).ok_or_else(|| out_of_reach(n))?);
    let level = |k: usize| {
        let images = |all: &[Sparse]| {
            all.iter().filter(|g| last_variable(g) == k).map(|g| image(&field, &compressed(g, &order))).collect()
        };
        Level { is_unit: locus.units[order[k]], equations: images(&locus.equations), nonzero: images(&locus.nonzero) }
    };
    let levels: Vec<Level> = (0..n).map(level).collect();
    let mut point = vec![0; n];
    let mut in_order = |values: &[u64]| {
        order.iter().zip(values).for_each(|(&i, x)| point[i] = *x);
        visitor(&field, &point)
    };
    Walk { field: &field, levels: &levels, values: vec![0; n], fibres: 0, visitor: &mut in_order }.descend(0)
}

/// Each next equation is the one that needs the fewest new variables.
fn variable_order(locus: &Locus) -> Vec<usize> {
    let (mut order, mut waiting) = (Vec::new(), locus.equations.iter().map(Sparse::variables).collect::<Vec<_>>());
    while let Some(next) = waiting.iter().filter(|new| !new.is_empty()).min_by_key(|new| new.len()).cloned() {
        waiting.iter_mut().for_each(|new| new.retain(|i| !next.contains(i)));
        order.extend(next);
    }
    let free: Vec<usize> = (0..locus.variables()).filter(|i| !order.contains(i)).collect();
    [order, free].concat()
}

/// The conditions whose last variable is one coordinate.
struct Level {
    is_unit: bool,
    equations: Vec<Image>,
    nonzero: Vec<Image>,
}

struct Walk<'a> {
    field: &'a Word,
    levels: &'a [Level],
    values: Vec<u64>,
    fibres: u64,
    visitor: &'a mut dyn FnMut(&[u64]) -> Result<()>,
}

impl Walk<'_> {
    fn descend(&mut self, k: usize) -> Result<()> {
        let (field, Some(level)) = (self.field, self.levels.get(k)) else { return (self.visitor)(&self.values) };
        self.fibres += 1;
        if self.fibres > limits::FIBRES {
            return Err(out_of_reach(self.levels.len()));
        }
        work::checkpoint();
        let restrictions = level
            .equations
            .iter()
            .filter(|_| field.size() >= SMALL_PRIME)
            .map(|g| restricted(field, g, k, &self.values[..k]));
        let (roots, whole) = match restrictions.into_iter().find(|g| !g.is_empty()) {
            Some(g) => (roots(field, &g), 0..0),
            None if field.size() > limits::FIBRES => return Err(out_of_reach(self.levels.len())),
            None => (Vec::new(), 0..field.size()),
        };
        for x in roots.into_iter().chain(whole.map(|x| field.small(x))).filter(|&x| x != 0 || !level.is_unit) {
            self.values[k] = x;
            let vanishes = |g: &Image| evaluate(field, g, &self.values) == 0;
            if level.equations.iter().all(vanishes) && !level.nonzero.iter().any(vanishes) {
                self.descend(k + 1)?;
            }
        }
        Ok(())
    }
}

//! The integral of c + Σ p^v_i·h_i, where the h_i are homogeneous, in separate variables, and singular
//! only at the origin.
//!
//! Divide by p until some summands lead, with v_i = 0. Where a variable of a leading summand is a unit,
//! Hensel's lemma spreads the values of f evenly within each class mod p^e. Here e = 1, unless p divides a
//! leading degree d: then e = v(d) + 1, or v(d) + 2 at p = 2. So the zeros mod p, …, p^e close that region.
//! On the rest all leading variables are multiples of p, which raises each leading v_i by its degree.
//!
//! This ends when the constant alone leads. With c = 0 the valuations return after the lcm of the degrees, and
//! the steps form a geometric series. Each distinct step costs one count mod p, or two convolutions mod p^e.

use super::tables::Tables;
use crate::algebra::sparse::{CONSTANT, Sparse, monomial};
use crate::arith::integer::residue;
use crate::arith::numbers::*;
use crate::error::{Error, Result};
use crate::multivariate::base::Base;
use crate::multivariate::state::{UNIT, Weight};
use crate::multivariate::zeros::{Counter, Locus};
use crate::series::{Count, Terms};
use crate::{limits, work};
use std::collections::HashMap;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Shape {
    /// x^degree.
    Power(u32),
    /// xy, at p = 2.
    Product,
    /// x² + xy + y², at p = 2.
    Norm,
}

impl Shape {
    pub fn degree(self) -> u64 {
        if let Self::Power(degree) = self { degree.into() } else { 2 }
    }

    pub fn variables(self) -> u64 {
        if let Self::Power(_) = self { 1 } else { 2 }
    }
}

/// unit·p^valuation·shape, in variables of its own.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Summand {
    pub valuation: u64,
    pub shape: Shape,
    pub unit: Integer,
}

/// Integrates diagonal sums with one weight, and keeps the steps that they share.
pub struct Diagonals<'a> {
    base: &'a Base,
    weight: Weight,
    tables: Tables,
    zeros: Counter<'a>,
    /// By the summands and the constant mod p^e.
    regions: HashMap<(Vec<Summand>, Integer), Terms>,
}

fn over_p(power: u64) -> Weight {
    Weight { degree: 0, power }
}

impl<'a> Diagonals<'a> {
    pub fn new(base: &'a Base, weight: Weight) -> Self {
        Self { base, weight, tables: Tables::default(), zeros: Counter::new(base), regions: HashMap::new() }
    }

    /// The integral over Z_p^n. There is at least one summand.
    pub fn integral(&mut self, mut summands: Vec<Summand>, constant: &Integer) -> Result<Terms> {
        let end = self.base.valuation(constant);
        // A constant or a linear summand ends the steps.
        let repeats = end.is_none() && summands.iter().all(|summand| summand.shape != Shape::Power(1));
        let period = if repeats { period(&summands)? } else { 0 };
        let (mut head, mut cycle, mut mass) = (Terms::zero(), Terms::zero(), UNIT);
        // The level from which the steps repeat: no summand is still waiting for its first turn.
        let start = summands.iter().map(|s| (s.valuation + 1).saturating_sub(s.shape.degree())).max().unwrap_or(0);
        loop {
            work::checkpoint();
            let level = summands.iter().map(|summand| summand.valuation).min().unwrap_or(0);
            if let Some(end) = end.filter(|&end| end < level) {
                return Ok(head.add(&Terms::monomial(mass.times(self.weight, end))));
            }
            let scale = mass.times(self.weight, level);
            if summands.iter().any(|summand| (summand.valuation, summand.shape) == (level, Shape::Power(1))) {
                return Ok(head.add(&self.evenly_spread().scaled(scale)));
            }
            if repeats && level >= start + period {
                let scalings = summands.iter().map(|s| period / s.shape.degree() * s.shape.variables()).sum();
                return Ok(head.add(&cycle.over([over_p(scalings).times(self.weight, period)])));
            }
            let region = self.region(&summands, constant, level, end)?;
            let sum = if repeats && level >= start { &mut cycle } else { &mut head };
            sum.add_product(region, &Terms::monomial(scale));
            for summand in summands.iter_mut().filter(|summand| summand.valuation == level) {
                summand.valuation += summand.shape.degree();
                mass.power += summand.shape.variables();
            }
        }
    }

    /// The integral of a variable over Z_p.
    fn evenly_spread(&self) -> Terms {
        Terms::one().sub(&Terms::monomial(over_p(1))).over([over_p(1).times(self.weight, 1)])
    }

    /// The e of Hensel's lemma, for the units of one summand.
    fn precision(&self, shape: Shape) -> u64 {
        let Shape::Power(degree) = shape else { return 1 };
        match self.base.valuation(&degree.into()).unwrap_or(0) {
            0 => 1,
            v => v + 1 + u64::from(self.base.divides(&2.into())),
        }
    }

    /// The integral of f/p^level where some leading variable is a unit. The constant has the valuation `end`.
    fn region(&mut self, summands: &[Summand], constant: &Integer, level: u64, end: Option<u64>) -> Result<&Terms> {
        let leading = || summands.iter().filter(|summand| summand.valuation == level);
        let e = leading().map(|summand| self.precision(summand.shape)).max().unwrap_or(1);
        let visible = summands.iter().filter(|summand| summand.valuation < level + e);
        let visible: Vec<Summand> = visible.map(|s| Summand { valuation: s.valuation - level, ..s.clone() }).collect();
        let constant = match self.base.prime() {
            _ if end.is_none_or(|end| end >= level + e) => Integer::ZERO,
            Some(p) => residue(&constant.div_exact(Integer::from(p.power(level))), &p.power(e)).into(),
            None => constant.clone(),
        };
        let key = (visible, constant);
        if !self.regions.contains_key(&key) {
            let variables = leading().map(|summand| summand.shape.variables()).sum();
            // measures[j] is that of the points of the region at which p^j divides f.
            let mut measures = vec![Terms::one().sub(&Terms::monomial(over_p(variables)))];
            measures.extend(self.zero_measures(&key.0, &key.1, e, variables)?);
            let mut sum = measures[e as usize].mul(&self.evenly_spread()).scaled(UNIT.times(self.weight, e));
            for (j, pair) in (0..).zip(measures.windows(2)) {
                sum.add_product(&pair[0].clone().sub(&pair[1]), &Terms::monomial(UNIT.times(self.weight, j)));
            }
            self.regions.insert(key.clone(), sum.settled(self.base.prime()));
        }
        Ok(&self.regions[&key])
    }

    /// The measures of the zeros mod p, …, p^e at which not all the `leading` variables are multiples of p.
    fn zero_measures(&mut self, summands: &[Summand], constant: &Integer, e: u64, leading: u64) -> Result<Vec<Terms>> {
        let Some(p) = self.base.prime().filter(|p| e > 1 || *p.value() == 2u32) else {
            let term = |(i, s): (usize, &Summand)| (monomial(i, s.shape.degree() as u32), s.unit.clone());
            let f: Sparse = summands.iter().enumerate().map(term).chain([(CONSTANT, constant.clone())]).collect();
            let zeros =
                self.zeros.count(&Locus::affine(vec![f], summands.len()))?.sub(&Count::from(u8::from(*constant == 0)));
            return Ok(vec![Terms::monomial(over_p(leading)).times(&zeros)]);
        };
        let raised = |s: &Summand| Summand {
            valuation: if s.valuation == 0 { s.shape.degree() } else { s.valuation },
            ..s.clone()
        };
        let all = self.tables.zero_measures(summands, constant, p, e)?;
        let inner = self.tables.zero_measures(&summands.iter().map(raised).collect::<Vec<_>>(), constant, p, e)?;
        Ok(all.into_iter().zip(inner).map(|(all, inner)| all.sub(&inner.scaled(over_p(leading)))).collect())
    }
}

/// The lcm of the degrees.
fn period(summands: &[Summand]) -> Result<u64> {
    let most = limits::DEGREE;
    let lcm = summands.iter().try_fold(1, |lcm: u64, s| Some(lcm.lcm(s.shape.degree())).filter(|&lcm| lcm <= most));
    lcm.ok_or_else(|| {
        Error::limit(format!(
            "the degrees of the summands have a least common multiple past the limit of {most}; use lower degrees"
        ))
    })
}

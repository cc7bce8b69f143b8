//! The terms that functions have on a region, read from samples over three of its points.

use super::{Fibres, Surface};
use crate::arith::numbers::*;
use crate::multivariate::curves::Stop;
use crate::multivariate::projection::contradiction;
use crate::multivariate::projection::halt::Halt;
use crate::multivariate::projection::polygons::Polygon;
use crate::multivariate::projection::region::{Derivative, Region, Term};
use crate::multivariate::projection::sample::{self, Leading, Samples};

/// A region takes one unit of work. A sample takes this many, and one more for each so many bits.
const SAMPLE_COST: u64 = 16;
const BITS_PER_UNIT: f64 = 16.0;

impl<'a> Fibres<'a> {
    /// Reads something from the factors over a point, with as many digits as that takes.
    pub(super) fn sampled<T>(
        &mut self,
        (region, wanted): (&Region, &[usize]),
        at: [u64; 2],
        read: impl Fn(&Samples<'a>) -> Result<T, Stop>,
    ) -> Result<T, Halt> {
        let Surface { factors, p, .. } = self.surface;
        loop {
            self.spend(SAMPLE_COST + (self.digits as f64 * p.log2() / BITS_PER_UNIT) as u64, region)?;
            let samples =
                sample::take((self.chart, &region.path), (factors, wanted), at.map(Natural::from), self.digits, p);
            match samples.and_then(|samples| read(&samples)) {
                Err(Stop::Imprecise) if self.digits < self.chart.digits() => {
                    self.digits = (2 * self.digits).clamp(1, self.chart.digits());
                }
                outcome => return Ok(outcome?),
            }
        }
    }

    /// The terms of some functions, from their values at (1, 1), (p, 1) and (1, p). Each function must divide a monomial
    /// times a product of the curves of the atlas; see [`require`](Self::require).
    pub(super) fn terms(
        &mut self,
        (region, wanted): (&Region, &[usize]),
        values: impl Fn(&Samples<'a>) -> Result<Vec<Leading>, Stop>,
    ) -> Result<Vec<Term>, Halt> {
        let constant = |value: Leading| Term { digit: value.unit, ..Term::power_of_p(value.valuation) };
        let mut terms: Vec<Term> = self.sampled((region, wanted), [1, 1], &values)?.into_iter().map(constant).collect();
        for k in (0..2).filter(|&k| region.has_axis[k]) {
            let at = [0, 1].map(|i| if i == k { self.surface.side } else { 1 });
            for (term, value) in terms.iter_mut().zip(self.sampled((region, wanted), at, &values)?) {
                let exponent = value.valuation.checked_sub(term.valuation).filter(|_| value.unit == term.digit);
                term.exponents[k] = exponent.ok_or_else(contradiction)?;
            }
        }
        Ok(terms)
    }

    /// The polygons of some factors, from the coefficients that are not zero. Each of those must have a term.
    pub(super) fn measured(&mut self, region: &Region, coefficients: &[Derivative]) -> Result<Vec<Polygon>, Halt> {
        let by_factor = || coefficients.chunk_by(|a, b| a.factor == b.factor);
        let wanted: Vec<usize> = by_factor().map(|own| own[0].factor).collect();
        let values = |samples: &Samples| coefficients.iter().map(|c| samples[&c.factor].leading(c.order, 1)).collect();
        let mut found = self.terms((region, &wanted), values)?.into_iter();
        let polygon = |own: &[Derivative]| {
            let mut terms = Vec::new();
            for coefficient in own {
                terms.resize(coefficient.order, None);
                terms.push(found.next());
            }
            Polygon { factor: own[0].factor, terms }
        };
        Ok(by_factor().map(polygon).collect())
    }
}

//! The integral over one chart times Z_p, by following the roots in z of the factors.
//!
//! On each region the factors, over their contents, are polynomials in z alone mod p. A residue class of z is closed
//! if it holds at most one root, or two of one factor. Otherwise the roots in it are a *cluster*. It gets a centre, at
//! which the Newton polygons are known, and those show the ball in which the roots part.
//!
//! This file follows the polygons, [`classes`] takes the residue classes, and [`reading`] finds terms from samples.

mod classes;
mod reading;

use super::eliminants::Eliminant;
use super::halt::Halt;
use super::pieces::{Integrand, Pieces};
use super::polygons::{self, Polygon, Roots};
use super::region::{Cover, Derivative, Measure, Region, Step, Term};
use super::sample::Factor;
use crate::arith::prime::Prime;
use crate::multivariate::curves::Chart;
use crate::multivariate::state::{UNIT, Weight};
use crate::work;
use classes::{Reduction, is_cluster, members};
use std::collections::BTreeSet;

/// Samples have this many bits at first.
const FIRST_BITS: u64 = 60;
/// A region is not pursued past this many steps, which bounds the stack.
const LONGEST_PATH: usize = 300;
/// Nor if a weight, a term or the number of sheets passes this, so that no exponent overflows.
const LARGEST_EXPONENT: u64 = 1 << 24;

/// What the charts of one atlas share.
#[derive(Clone, Copy)]
pub struct Surface<'a> {
    pub factors: &'a [Factor],
    /// Those that are among the curves of the atlas. So are the coefficients of the factors.
    pub eliminants: &'a BTreeSet<Eliminant>,
    pub p: &'a Prime,
    /// p as a word, whose cube is one too.
    pub side: u64,
}

struct Fibres<'a> {
    surface: Surface<'a>,
    chart: &'a Chart,
    /// Those that samples are taken with.
    digits: u64,
    allowance: u64,
    pieces: Pieces,
}

/// The integral over a chart, and the part of the allowance that it took.
pub fn integral(surface: Surface, chart: &Chart, allowance: u64) -> (Result<Pieces, Halt>, u64) {
    let digits = surface.p.digits_in(FIRST_BITS).min(chart.digits());
    let mut fibres = Fibres { surface, chart, digits, allowance, pieces: Pieces::default() };
    let outcome = fibres.whole();
    (outcome.map(|()| fibres.pieces), allowance - fibres.allowance)
}

impl Fibres<'_> {
    fn spend(&mut self, cost: u64, region: &Region) -> Result<(), Halt> {
        work::check()?;
        let Measure { scale, axes: [u, v], sheets } = region.measure;
        let is_large = |weight: &Weight| !weight.is_zero() && weight.degree.max(weight.power) > LARGEST_EXPONENT;
        if region.path.len() > LONGEST_PATH || sheets > LARGEST_EXPONENT || [scale, u, v].iter().any(is_large) {
            return Err(Halt::Hopeless);
        }
        self.allowance = self.allowance.checked_sub(cost).ok_or(Halt::Spent)?;
        Ok(())
    }

    fn weight(&self, factor: usize) -> Weight {
        self.surface.factors[factor].weight
    }

    fn whole(&mut self) -> Result<(), Halt> {
        let (region, mut coefficients) = (Region::new(self.chart), Vec::new());
        for (factor, g) in self.surface.factors.iter().enumerate() {
            let orders = (0..g.coefficients.len()).filter(|&order| !g.coefficients[order].0.is_empty());
            coefficients.extend(orders.map(|order| Derivative { factor, order }));
        }
        let polygons = self.measured(&region, &coefficients)?;
        self.by_polygons(region, &polygons)
    }

    /// Adds the integral over a region on which the polygons are known.
    fn by_polygons(&mut self, mut region: Region, polygons: &[Polygon]) -> Result<(), Halt> {
        self.spend(1, &region)?;
        if polygons.iter().any(|g| g.largest_exponent() > LARGEST_EXPONENT) {
            return Err(Halt::Hopeless);
        }
        let parts = match polygons.iter().map(Polygon::split_content).collect::<Result<Vec<_>, _>>() {
            Ok(parts) => parts,
            Err(cover) => return self.by_cover(&region, polygons, cover),
        };
        let mut primitive = Vec::new();
        for (content, quotient) in parts {
            region.measure = region.measure.times(content, self.weight(quotient.factor));
            primitive.extend((quotient.degree() > 0).then_some(quotient));
        }
        if region.measure.scale.is_zero() { Ok(()) } else { self.by_roots(&region, &primitive) }
    }

    /// The same for factors that are divided by their contents.
    fn by_roots(&mut self, region: &Region, polygons: &[Polygon]) -> Result<(), Halt> {
        let reduction = |g: &Polygon| Reduction { factor: g.factor, coefficients: g.reduction() };
        let reductions: Vec<Reduction> = polygons.iter().map(reduction).collect();
        let central = members(&reductions, 0, self.surface.side);
        let roots: usize = polygons.iter().map(Polygon::degree).sum();
        if roots == central.iter().map(|member| member.multiplicity).sum::<usize>() {
            // Outside the ball of the roots, each factor has the absolute value of its last term.
            let outer = polygons.iter().fold(UNIT, |all, g| all.times(self.weight(g.factor), g.degree() as u64));
            match polygons::roots(polygons) {
                Ok(Roots::Central) => return self.close(region.measure, Integrand::Power(outer)),
                Err(cover) if is_cluster(&central) => return self.by_cover(region, polygons, cover),
                Ok(Roots::Within(radius)) if is_cluster(&central) && !radius.is_unit() => {
                    self.pieces.add(region.measure, Integrand::Power(outer), 1);
                    self.pieces.add(region.measure.within(radius).times(radius, outer), Integrand::Power(outer), -1);
                    return self.within(region, polygons, radius);
                }
                _ => {}
            }
        }
        // A cluster at 0 has its centre already.
        if is_cluster(&central) {
            self.within(region, polygons, Term::power_of_p(1))?;
        }
        self.by_classes(region, &reductions, u64::from(is_cluster(&central)), 1)
    }

    fn by_cover(&mut self, region: &Region, polygons: &[Polygon], cover: Cover) -> Result<(), Halt> {
        let p = self.surface.side;
        cover.changes(p).into_iter().try_for_each(|change| {
            let changed: Vec<Polygon> = polygons.iter().map(|g| g.changed(&change, p)).collect();
            self.by_polygons(region.after(Step::Base(change), p), &changed)
        })
    }

    /// Adds the integral over the multiples of a radius.
    fn within(&mut self, region: &Region, polygons: &[Polygon], radius: Term) -> Result<(), Halt> {
        let scaled: Vec<Polygon> = polygons.iter().map(|g| g.within(radius)).collect();
        self.by_polygons(region.after(Step::Scale(radius), self.surface.side), &scaled)
    }

    fn close(&mut self, measure: Measure, integrand: Integrand) -> Result<(), Halt> {
        self.pieces.add(measure, integrand, 1);
        Ok(())
    }
}

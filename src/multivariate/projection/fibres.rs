//! The integral over one chart times Z_p, by following the roots in z of the factors.
//!
//! On each region the factors, over their contents, are polynomials in z alone mod p. A residue class of z is closed
//! if it holds at most one root, or two of one factor. Otherwise the roots in it are a *cluster*. It gets a centre, at
//! which the Newton polygons are known, and those show the ball in which the roots part.

use super::contradiction;
use super::eliminants::Eliminant;
use super::pieces::{Integrand, Pieces, Splitting};
use super::polygons::{self, Polygon, Roots};
use super::region::{Cover, Derivative, Measure, Region, Step, Term};
use super::sample::{self, Factor, Leading, Sample, Samples};
use crate::arith::numbers::*;
use crate::arith::prime::Prime;
use crate::error::{Error, ErrorKind};
use crate::multivariate::curves::{Chart, Stop};
use crate::multivariate::state::{UNIT, Weight};
use crate::work;
use std::collections::BTreeSet;

/// Samples have this many bits at first.
const FIRST_BITS: u64 = 60;
/// A region takes one unit of work. A sample takes this many, and one more for each so many bits.
const SAMPLE_COST: u64 = 16;
const BITS_PER_UNIT: f64 = 16.0;
/// A region is not pursued past this many steps, which bounds the stack.
const LONGEST_PATH: usize = 300;
/// Nor if a weight, a term or the number of sheets passes this, so that no exponent overflows.
const LARGEST_EXPONENT: u64 = 1 << 24;
/// A unit of Z_2 is known modulo squares from this many digits.
const DIGITS_OF_A_SQUARE: u64 = 3;

/// Why a chart gave no value.
pub enum Halt {
    /// The chart has too few digits.
    Imprecise,
    /// These must be among the curves of the atlas.
    Needs(Vec<Eliminant>),
    /// It takes more than its allowance.
    Spent,
    /// It is past what is worth pursuing.
    Hopeless,
    Failed(Error),
}

impl From<Stop> for Halt {
    fn from(stop: Stop) -> Self {
        match stop {
            Stop::Imprecise => Self::Imprecise,
            Stop::Failed(error) => error.into(),
        }
    }
}

impl From<Error> for Halt {
    fn from(error: Error) -> Self {
        if error.kind() == ErrorKind::Limit { Self::Hopeless } else { Self::Failed(error) }
    }
}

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

/// The roots of one factor in a class.
#[derive(Clone, Copy)]
struct Member {
    factor: usize,
    multiplicity: usize,
}

/// A factor over its content, mod p.
struct Reduction {
    factor: usize,
    coefficients: Vec<u64>,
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

impl<'a> Fibres<'a> {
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

    /// Reads something from the factors over a point, with as many digits as that takes.
    fn sampled<T>(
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
    fn terms(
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
    fn measured(&mut self, region: &Region, coefficients: &[Derivative]) -> Result<Vec<Polygon>, Halt> {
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

    /// Adds the integral over a class on which a factor is p^content times a coordinate, and the others are units.
    fn close_line(&mut self, region: &Region, factor: usize, content: u64) -> Result<(), Halt> {
        let (class, weight) = (region.measure.within(Term::power_of_p(1)), self.weight(factor));
        self.close(class.times(Term::power_of_p(content), weight), Integrand::Power(weight))
    }

    /// Adds the integral over the classes of z from `first` on. Over its content, each factor is a unit times a
    /// polynomial whose coefficients are constant to `steady` digits.
    fn by_classes(&mut self, region: &Region, reductions: &[Reduction], first: u64, steady: u64) -> Result<(), Halt> {
        let mut empty = 0;
        for digit in first..self.surface.side {
            match members(reductions, digit, self.surface.side)[..] {
                [] => empty += 1,
                [Member { factor, multiplicity: 1 }] => self.close_line(region, factor, 1)?,
                [Member { factor, multiplicity: 2 }] => self.double_root(region, factor, digit)?,
                ref cluster => self.cluster(region, cluster, digit, steady)?,
            }
        }
        self.pieces.add(region.measure.within(Term::power_of_p(1)), Integrand::Power(UNIT), empty);
        Ok(())
    }

    /// Goes on only if the eliminants are among the curves of the atlas, so that their divisors have terms.
    fn require(&self, eliminants: impl IntoIterator<Item = Eliminant>) -> Result<(), Halt> {
        let missing: Vec<_> = eliminants.into_iter().filter(|pair| !self.surface.eliminants.contains(pair)).collect();
        if missing.is_empty() { Ok(()) } else { Err(Halt::Needs(missing)) }
    }

    /// On the class of a double root, the factor is a unit times a monic quadratic, by Hensel's lemma. The discriminant
    /// of that divides the one of the factor, so it has a term.
    fn double_root(&mut self, region: &Region, factor: usize, digit: u64) -> Result<(), Halt> {
        self.require([Eliminant::discriminant(factor)])?;
        let value = |samples: &Samples| Ok(vec![samples[&factor].discriminant(digit)?.leading(0, 1)?]);
        let discriminant = self.terms((region, &[factor]), value)?[0];
        let p = self.surface.side;
        // With an odd valuation the unit does not matter. With an odd exponent, that root of 1 + p·h can be taken into
        // the variable, whose unit part then spreads the discriminant evenly.
        let unit = if discriminant.valuation.odd() || discriminant.exponents.iter().any(|a| a.odd()) {
            None
        } else if p == 2 {
            return self.dyadic_double_root(region, factor, digit, discriminant, 1);
        } else {
            Some(if discriminant.digit.jacobi_symbol(p) == 1 { Splitting::Split } else { Splitting::Inert })
        };
        self.close_quadratic(region, factor, discriminant, unit)
    }

    /// For a discriminant that is a square times a unit, which is constant to `steady` digits.
    fn dyadic_double_root(
        &mut self,
        region: &Region,
        factor: usize,
        digit: u64,
        discriminant: Term,
        steady: u64,
    ) -> Result<(), Halt> {
        for (square, changes) in region.squares(2) {
            let discriminant = changes.iter().fold(discriminant, |term, change| term.changed(change, 2));
            let value = |samples: &Samples| samples[&factor].discriminant(digit)?.leading(0, DIGITS_OF_A_SQUARE);
            let unit = match self.sampled((&square, &[factor]), [1, 1], value)?.unit {
                3 | 7 => Splitting::Ramified,
                _ if steady + 1 < DIGITS_OF_A_SQUARE => {
                    self.dyadic_double_root(&square, factor, digit, discriminant, steady + 1)?;
                    continue;
                }
                1 => Splitting::Split,
                _ => Splitting::Inert,
            };
            self.close_quadratic(&square, factor, discriminant, Some(unit))?;
        }
        Ok(())
    }

    fn close_quadratic(
        &mut self,
        region: &Region,
        factor: usize,
        term: Term,
        unit: Option<Splitting>,
    ) -> Result<(), Halt> {
        let (weight, discriminant) = (self.weight(factor), Term { digit: 1, ..term });
        self.close(region.measure, Integrand::Quadratic { weight, discriminant, unit })
    }

    /// A root of multiplicity m is a simple root of the derivative of order m − 1, unless p divides m. Then the
    /// patch shrinks, until that derivative shows a root or the factors show their next digits. `steady` is as in
    /// [`by_classes`](Self::by_classes).
    fn cluster(&mut self, region: &Region, members: &[Member], digit: u64, steady: u64) -> Result<(), Halt> {
        let p = self.surface.side;
        let is_wild = |member: &Member| (member.multiplicity as u64).divisible_by(p);
        let Some(guide) = members.iter().min_by_key(|member| (is_wild(member), member.multiplicity)) else {
            return Ok(());
        };
        let centre = Derivative { factor: guide.factor, order: guide.multiplicity - 1 };
        if !is_wild(guide) {
            return self.recentred(region, members, centre, digit);
        }
        let wanted: Vec<usize> = members.iter().map(|member| member.factor).collect();
        let read = |samples: &Samples<'a>| {
            let primitive = |factor: &usize| Ok::<_, Stop>(samples[factor].clone().primitive()?.1);
            let on_class = |f: Sample<'a>| f.on_class(digit).primitive();
            let factors = wanted.iter().map(|factor| on_class(primitive(factor)?)).collect::<Result<Vec<_>, _>>()?;
            Ok((factors, on_class(primitive(&centre.factor)?.derivative(centre.order))?))
        };
        let (factors, derivative) = self.sampled((region, &wanted), [1, 1], read)?;
        // On the class, the coefficient of z^i is constant to steady + i digits. So what is linear mod p here over a
        // content of at most p^steady is so all over the patch, and has one analytic root, by Hensel's lemma.
        let is_line = |(content, f): &(u64, Sample)| *content <= steady && f.is_linear_mod_p();
        let deepest = factors.iter().map(|(content, _)| *content).max().unwrap_or(0);
        if let [only] = &factors[..]
            && is_line(only)
        {
            self.close_line(region, guide.factor, deepest)
        } else if deepest < steady {
            let (mut class, mut reductions) = (region.after(Step::Class(digit), p), Vec::new());
            for (&factor, (content, f)) in wanted.iter().zip(&factors) {
                class.measure = class.measure.times(Term::power_of_p(*content), self.weight(factor));
                reductions.push(Reduction { factor, coefficients: f.reduction() });
            }
            self.by_classes(&class, &reductions, 0, steady - deepest)
        } else if is_line(&derivative) {
            self.recentred(region, members, centre, digit)
        } else {
            region.squares(p).try_for_each(|(square, _)| self.cluster(&square, members, digit, steady + 1))
        }
    }

    /// At a root of one derivative, each other one divides their resultant, and so has a term.
    fn recentred(&mut self, region: &Region, members: &[Member], centre: Derivative, digit: u64) -> Result<(), Halt> {
        let orders = |&Member { factor, multiplicity }: &Member, beyond: usize| {
            (0..multiplicity + beyond).map(move |order| Derivative { factor, order }).filter(move |own| *own != centre)
        };
        self.require(members.iter().flat_map(|member| orders(member, 0)).map(|own| Eliminant::new(centre, own)))?;
        // The derivative of the order of the multiplicity is a unit.
        let coefficients: Vec<Derivative> = members.iter().flat_map(|member| orders(member, 1)).collect();
        let centred = region.after(Step::Centre(centre, digit), self.surface.side);
        let polygons = self.measured(&centred, &coefficients)?;
        self.within(&centred, &polygons, Term::power_of_p(1))
    }
}

/// The factors that vanish at a residue.
fn members(reductions: &[Reduction], digit: u64, p: u64) -> Vec<Member> {
    let member = |Reduction { factor, coefficients }: &Reduction| {
        let mut f = coefficients.clone();
        // Each synthetic division leaves one more Taylor coefficient.
        let mut remainder = |done: usize| {
            (done + 1..f.len()).rev().for_each(|i| f[i - 1] = (f[i - 1] + f[i] * digit) % p);
            f[done]
        };
        let multiplicity = (0..coefficients.len()).take_while(|&done| remainder(done) == 0).count();
        (multiplicity > 0).then_some(Member { factor: *factor, multiplicity })
    };
    reductions.iter().filter_map(member).collect()
}

/// Whether the roots in a class are too many to close it at once.
fn is_cluster(members: &[Member]) -> bool {
    members.len() > 1 || members.iter().any(|member| member.multiplicity > 2)
}

//! The residue classes of z over a region, by the roots mod p that each holds: none, one, two, or a cluster.

use super::Fibres;
use crate::arith::numbers::*;
use crate::multivariate::curves::Stop;
use crate::multivariate::projection::eliminants::Eliminant;
use crate::multivariate::projection::halt::Halt;
use crate::multivariate::projection::pieces::{Integrand, Splitting};
use crate::multivariate::projection::region::{Derivative, Region, Step, Term};
use crate::multivariate::projection::sample::{Sample, Samples};
use crate::multivariate::state::UNIT;

/// A unit of Z_2 is known modulo squares from this many digits.
const DIGITS_OF_A_SQUARE: u64 = 3;

/// The roots of one factor in a class.
#[derive(Clone, Copy)]
pub struct Member {
    factor: usize,
    pub multiplicity: usize,
}

/// A factor over its content, mod p.
pub struct Reduction {
    pub factor: usize,
    pub coefficients: Vec<u64>,
}

impl<'a> Fibres<'a> {
    /// Adds the integral over a class on which a factor is p^content times a coordinate, and the others are units.
    fn close_line(&mut self, region: &Region, factor: usize, content: u64) -> Result<(), Halt> {
        let (class, weight) = (region.measure.within(Term::power_of_p(1)), self.weight(factor));
        self.close(class.times(Term::power_of_p(content), weight), Integrand::Power(weight))
    }

    /// Adds the integral over the classes of z from `first` on. Over its content, each factor is a unit times a
    /// polynomial whose coefficients are constant to `steady` digits.
    pub(super) fn by_classes(
        &mut self,
        region: &Region,
        reductions: &[Reduction],
        first: u64,
        steady: u64,
    ) -> Result<(), Halt> {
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
pub fn members(reductions: &[Reduction], digit: u64, p: u64) -> Vec<Member> {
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
pub fn is_cluster(members: &[Member]) -> bool {
    members.len() > 1 || members.iter().any(|member| member.multiplicity > 2)
}

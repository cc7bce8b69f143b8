//! Surfaces, by projection to a plane: the method of Jung, with the centres of Cohen's cell decomposition.
//!
//! The factors are polynomials in z over Z[x, y]. Their coefficients, and some resultants in z of their derivatives,
//! are plane curves. An [`Atlas`] of those cuts the plane into charts with coordinates u and v, in which each of them
//! is c·u^a·v^b·(1 + p·h), for an h in the Tate algebra Z_p⟨u, v⟩: it *has a term*.
//!
//! Q_p⟨u, v⟩ has unique factorisation, and its units are the c·(1 + p·h). So whatever divides a function that has a
//! term has one too, and three values of it tell which. This is the only way in which anything about a whole chart is
//! learned from a point. It applies to the coefficients, and to two more kinds of function:
//!
//! - B(φ), where φ is an analytic root of a derivative A, and B is another derivative. It divides Res(A, B).
//! - The discriminant of a monic quadratic factor of f. It divides a monomial times Res(f, ∂f/∂z)².
//!
//! So the Newton polygons in z are known all over a chart, at 0 and at each such φ, and [`fibres`] integrates over z
//! as if u and v were constants. No power series is computed. A resultant joins the atlas when it is first needed. If
//! it is zero, this direction of projection fails.

mod fibres;
mod pieces;
mod polygons;
mod region;
mod sample;

use super::curves::{Atlas, Chart};
use super::state::{State, compressed};
use crate::algebra::bivariate::{self, Rows};
use crate::algebra::sparse::Sparse;
use crate::arith::prime::Prime;
use crate::error::{Error, Result};
use crate::series::Terms;
use crate::work;
use fibres::{Halt, Surface};
use pieces::Pieces;
use region::Derivative;
use sample::Factor;
use std::collections::BTreeSet;

/// A cell has p² charts, so a larger prime is past any allowance.
const LARGEST_PRIME: u64 = 1000;
/// The greatest degree of a factor, and of a curve in an atlas.
const MOST_DEGREE: u64 = 40;
const MOST_CURVE_DEGREE: u64 = 100;
/// The charts have this many bits at first, and at most.
const FIRST_BITS: u64 = 240;
const MOST_BITS: u64 = 1 << 14;
/// A residue class of a cell takes at least this much of an allowance.
const CLASS_COST: u64 = 16;
/// The charts that are integrated side by side.
const WAVE: usize = 32;
/// No chart may take more than one part in this many of an allowance.
const SHARES: u64 = 4;

/// The resultant in z of two derivatives.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
struct Eliminant([Derivative; 2]);

impl Eliminant {
    fn new(a: Derivative, b: Derivative) -> Self {
        Self([a.min(b), a.max(b)])
    }

    fn discriminant(factor: usize) -> Self {
        Self([0, 1].map(|order| Derivative { factor, order }))
    }
}

fn contradiction() -> Error {
    Error::failure("a surface contradicts its discriminant; this is a fault in igusa, so please report it")
}

/// The work along one direction, which can be resumed.
struct Projection {
    /// In the variables x, y and z.
    polynomials: Vec<Sparse>,
    factors: Vec<Factor>,
    eliminants: BTreeSet<Eliminant>,
    /// That of the coefficients and those eliminants.
    atlas: Option<Atlas>,
    digits: u64,
    /// The charts of that atlas that are left, and the integral over the others.
    progress: Option<(Vec<Chart>, Pieces)>,
}

/// The projections of a surface along the coordinate axes that may still succeed.
pub struct Projections<'a> {
    hopeful: Vec<Projection>,
    p: &'a Prime,
    side: u64,
}

impl<'a> Projections<'a> {
    /// There are none unless the state has three variables and no ideal.
    pub fn new(state: &State, p: &'a Prime) -> Self {
        let side = p.word().filter(|&side| side <= LARGEST_PRIME);
        let is_small = state.polynomials().all(|g| g.total_degree() <= MOST_DEGREE);
        let applies = state.variables == 3 && state.ideal.is_absent() && is_small && side.is_some();
        let mut orders: Vec<[usize; 3]> = [[0, 1, 2], [0, 2, 1], [1, 2, 0]].into_iter().filter(|_| applies).collect();
        orders.sort_by_key(|[.., z]| state.polynomials().map(|g| g.degree_in(*z)).sum::<u32>());
        let hopeful = orders.iter().map(|order| Projection::new(state, order, p)).collect();
        Self { hopeful, p, side: side.unwrap_or(LARGEST_PRIME) }
    }

    /// Gives each projection an allowance of regions, and gives the integral if one of them ends.
    pub fn advance(&mut self, allowance: u64) -> Result<Option<Terms>> {
        for mut projection in std::mem::take(&mut self.hopeful) {
            let outcome = projection.advance(allowance, self.p, self.side);
            match outcome {
                Ok(pieces) => return pieces.sum(self.p, self.side).map(Some),
                Err(Halt::Spent) => self.hopeful.push(projection),
                Err(_) => work::check()?,
            }
        }
        Ok(None)
    }
}

impl Projection {
    fn new(state: &State, order: &[usize], p: &Prime) -> Self {
        let polynomials: Vec<Sparse> = state.factors.iter().map(|(g, _)| compressed(g, order)).collect();
        let factor = |(g, (_, weight)): (&Sparse, &(Sparse, _))| Factor {
            coefficients: coefficients(g).map(|c| Rows::new(&c)).collect(),
            weight: *weight,
        };
        let factors = polynomials.iter().zip(&state.factors).map(factor).collect();
        let curved = (0..polynomials.len()).filter(|&i| polynomials[i].degree_in(2) > 1);
        let eliminants = curved.map(Eliminant::discriminant).collect();
        Self { polynomials, factors, eliminants, atlas: None, digits: p.digits_in(FIRST_BITS), progress: None }
    }

    /// Starts again whenever more curves or more digits are needed.
    fn advance(&mut self, mut allowance: u64, p: &Prime, side: u64) -> Result<Pieces, Halt> {
        loop {
            match self.resume(&mut allowance, p, side) {
                Err(Halt::Needs(eliminants)) => {
                    self.eliminants.extend(eliminants);
                    self.atlas = None;
                }
                Err(Halt::Imprecise) if self.digits < p.digits_in(MOST_BITS) => self.digits *= 2,
                outcome => return outcome,
            }
            self.progress = None;
        }
    }

    fn resume(&mut self, allowance: &mut u64, p: &Prime, side: u64) -> Result<Pieces, Halt> {
        let (mut charts, mut pieces) = match self.progress.take() {
            Some(progress) => progress,
            None => (self.charts(*allowance / CLASS_COST, p, side)?, Pieces::default()),
        };
        let surface = Surface { factors: &self.factors, eliminants: &self.eliminants, p, side };
        let share = *allowance / SHARES;
        while !charts.is_empty() && *allowance > 0 {
            work::report(|| format!("projecting: {} charts left", charts.len()));
            let wave = charts.split_off(charts.len().saturating_sub(WAVE));
            let outcomes = work::map(true, &wave, |chart| fibres::integral(surface, chart, share));
            for (chart, (outcome, cost)) in wave.into_iter().zip(outcomes) {
                *allowance = allowance.saturating_sub(cost);
                match outcome {
                    Ok(own) => pieces.append(own),
                    Err(Halt::Spent) => {
                        charts.push(chart);
                        *allowance = 0;
                    }
                    Err(halt) => return Err(halt),
                }
            }
        }
        if charts.is_empty() {
            return Ok(pieces);
        }
        self.progress = Some((charts, pieces));
        Err(Halt::Spent)
    }

    fn charts(&mut self, most: u64, p: &Prime, side: u64) -> Result<Vec<Chart>, Halt> {
        if side * side > most {
            return Err(Halt::Spent);
        }
        let atlas = match self.atlas.take() {
            Some(atlas) => atlas,
            None => Atlas::new(self.curves()?, p)?,
        };
        let charts = self.atlas.insert(atlas).charts(self.digits, most, p);
        charts?.ok_or(Halt::Spent)
    }

    /// The irreducible factors of the coefficients and of the eliminants.
    fn curves(&self) -> Result<Vec<Sparse>, Halt> {
        let mut equations: Vec<Sparse> =
            self.polynomials.iter().flat_map(coefficients).filter(|c| !c.is_zero()).collect();
        for Eliminant(pair) in &self.eliminants {
            let [a, b] =
                pair.map(|own| (0..own.order).fold(self.polynomials[own.factor].clone(), |g, _| g.derivative(2)));
            equations.push(resultant(&a, &b)?);
        }
        let curves = equations.iter().flat_map(bivariate::factor).map(|(g, _)| g);
        Ok(curves.collect::<BTreeSet<_>>().into_iter().collect())
    }
}

/// The coefficients of the powers of z.
fn coefficients(g: &Sparse) -> impl Iterator<Item = Sparse> {
    (0..=g.degree_in(2)).map(|power| g.coefficient(2, power))
}

/// The resultant in z, if it is not zero and not too large. A high power of x stands for y meanwhile.
fn resultant(a: &Sparse, b: &Sparse) -> Result<Sparse, Halt> {
    let bound = |k: usize| a.degree_in(k) * b.degree_in(2) + b.degree_in(k) * a.degree_in(2);
    if u64::from(bound(0).max(bound(1))) > MOST_CURVE_DEGREE {
        return Err(Halt::Hopeless);
    }
    let radix = bound(0) + 1;
    let packed = |g: &Sparse| Rows::new(&g.map(|m, c| ([m[0] + m[1] * radix, m[2]].into_iter().collect(), c.clone())));
    let coefficients = (0u32..).zip(bivariate::resultant(&packed(a), &packed(b))?);
    let found = bivariate::from_terms(coefficients.map(|(power, c)| ([power % radix, power / radix], c)));
    if found.is_zero() { Err(Halt::Hopeless) } else { Ok(found) }
}

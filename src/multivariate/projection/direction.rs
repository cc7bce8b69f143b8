//! The projection along one axis, as work that can be put aside and resumed.
//!
//! Its course depends on the allowances alone. Charts are integrated side by side, in waves of a fixed size, and their
//! outcomes are taken in order.

use super::eliminants::{Eliminant, coefficients};
use super::fibres::{self, Surface};
use super::halt::Halt;
use super::pieces::Pieces;
use super::sample::Factor;
use crate::algebra::bivariate::{self, Rows};
use crate::algebra::sparse::Sparse;
use crate::arith::prime::Prime;
use crate::multivariate::curves::{Atlas, Chart};
use crate::multivariate::state::{State, compressed};
use crate::work;
use std::collections::BTreeSet;

/// The charts have this many bits at first, and at most.
const FIRST_BITS: u64 = 500;
const MOST_BITS: u64 = 1 << 14;
/// The charts stay in memory, so they may take no more work than this.
const MOST_ATLAS_WORK: u64 = 1 << 22;
/// A curve of degree d with n terms takes about d²·(d² + n²) steps to resolve, and this many steps are a unit of work.
const STEPS_PER_UNIT: u64 = 100;
/// The charts that are integrated side by side.
const WAVE: usize = 32;
/// No chart may take more than one part in this many of an allowance.
const SHARES: u64 = 4;

/// What is known for one set of eliminants. All but the curves and their atlas is for one number of digits too.
#[derive(Default)]
struct Progress {
    /// Kept while they wait for an allowance that covers their atlas.
    curves: Option<Vec<Sparse>>,
    atlas: Option<Atlas>,
    /// Empty until they are found.
    charts: Vec<Chart>,
    /// The numbers of the charts that are still to be integrated.
    left: Vec<usize>,
    /// The integral over the others.
    pieces: Pieces,
}

pub struct Direction {
    /// In the variables x, y and z.
    polynomials: Vec<Sparse>,
    factors: Vec<Factor>,
    eliminants: BTreeSet<Eliminant>,
    digits: u64,
    progress: Progress,
}

impl Direction {
    /// For the variables of a state that are to be x, y and z.
    pub fn new(state: &State, order: [usize; 3], p: &Prime) -> Self {
        let polynomials: Vec<Sparse> = state.factors.iter().map(|(g, _)| compressed(g, &order)).collect();
        let factor = |(g, (_, weight)): (&Sparse, &(Sparse, _))| Factor {
            coefficients: coefficients(g).map(|c| Rows::new(&c)).collect(),
            weight: *weight,
        };
        let factors: Vec<Factor> = polynomials.iter().zip(&state.factors).map(factor).collect();
        // A discriminant is nearly always needed.
        let curved = (0..factors.len()).filter(|&i| factors[i].coefficients.len() > 2);
        let eliminants = curved.map(Eliminant::discriminant).collect();
        Self { polynomials, factors, eliminants, digits: p.digits_in(FIRST_BITS), progress: Progress::default() }
    }

    /// The integral, if about one more allowance of work ends it. `side` is p.
    pub fn advance(&mut self, allowance: u64, p: &Prime, side: u64) -> Result<Pieces, Halt> {
        let mut unspent = allowance;
        loop {
            match self.find_charts(allowance, p).and_then(|()| self.integrate(&mut unspent, allowance, p, side)) {
                Err(Halt::Needs(eliminants)) => {
                    self.eliminants.extend(eliminants);
                    self.progress = Progress::default();
                }
                Err(Halt::Imprecise) if self.digits < p.digits_in(MOST_BITS) => {
                    self.digits *= 2;
                    self.progress = Progress { atlas: self.progress.atlas.take(), ..Progress::default() };
                }
                outcome => return outcome,
            }
        }
    }

    /// The irreducible factors of the coefficients and of the eliminants, if the allowance seems to cover each resultant.
    fn curves(&self, allowance: u64) -> Result<Vec<Sparse>, Halt> {
        if self.eliminants.iter().any(|eliminant| eliminant.cost(&self.polynomials) > allowance) {
            return Err(Halt::Spent);
        }
        let mut equations: Vec<Sparse> = self.polynomials.iter().flat_map(coefficients).collect();
        equations.retain(|c| !c.is_zero());
        for eliminant in &self.eliminants {
            equations.push(eliminant.equation(&self.polynomials)?.ok_or(Halt::Hopeless)?);
        }
        let curves: BTreeSet<Sparse> = equations.iter().flat_map(bivariate::factor).map(|(g, _)| g).collect();
        Ok(curves.into_iter().collect())
    }

    /// The atlas of the curves. Its work cannot be put aside, so it is begun only if the allowance seems to cover it.
    fn atlas(&mut self, allowance: u64, p: &Prime) -> Result<Atlas, Halt> {
        let curves = match self.progress.curves.take() {
            Some(curves) => curves,
            None => self.curves(allowance)?,
        };
        let steps = |g: &Sparse| g.total_degree().pow(2) * (g.total_degree().pow(2) + (g.terms().len() as u64).pow(2));
        if curves.iter().map(steps).sum::<u64>() / STEPS_PER_UNIT > allowance {
            self.progress.curves = Some(curves);
            return Err(Halt::Spent);
        }
        Ok(Atlas::new(curves, p)?)
    }

    fn find_charts(&mut self, allowance: u64, p: &Prime) -> Result<(), Halt> {
        if !self.progress.charts.is_empty() {
            return Ok(());
        }
        let atlas = match self.progress.atlas.take() {
            Some(atlas) => atlas,
            None => self.atlas(allowance, p)?,
        };
        let charts = self.progress.atlas.insert(atlas).charts(self.digits, allowance.min(MOST_ATLAS_WORK), p)?;
        self.progress.charts = charts.ok_or(if allowance < MOST_ATLAS_WORK { Halt::Spent } else { Halt::Hopeless })?;
        self.progress.left = (0..self.progress.charts.len()).collect();
        Ok(())
    }

    fn integrate(&mut self, unspent: &mut u64, allowance: u64, p: &Prime, side: u64) -> Result<Pieces, Halt> {
        let Progress { charts, left, pieces, .. } = &mut self.progress;
        let surface = Surface { factors: &self.factors, eliminants: &self.eliminants, p, side };
        while !left.is_empty() {
            if *unspent == 0 {
                return Err(Halt::Spent);
            }
            work::report(|| format!("projecting: {} of {} charts left", left.len(), charts.len()));
            let (wave, mut halts) = (left.split_off(left.len().saturating_sub(WAVE)), Vec::new());
            let outcomes = work::map(true, &wave, |&i| fibres::integral(surface, &charts[i], allowance / SHARES));
            for (i, (outcome, cost)) in wave.into_iter().zip(outcomes) {
                *unspent = unspent.saturating_sub(cost);
                match outcome {
                    Ok(own) => pieces.append(own),
                    Err(halt) => {
                        left.push(i);
                        halts.push(halt);
                    }
                }
            }
            // Any other halt says more than that the allowance is spent.
            if let Some(halt) = halts.into_iter().min_by_key(|halt| matches!(halt, Halt::Spent)) {
                return Err(halt);
            }
        }
        Ok(std::mem::take(pieces))
    }
}

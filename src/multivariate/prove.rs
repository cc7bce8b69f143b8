//! Proved closed forms: rewrite states until they repeat, and solve the linear system that results.
//!
//! Every rewriting is an identity between integrals, so a system that closes is a proof. Which identity
//! to use is a guess, and the strategies take turns with a growing allowance of states.

use super::phase::Steps;
use super::state::{Scaled, State, UNIT, Weight, separated};
use super::strata::{self, Faces};
use super::{algebraic, coordinates, squares};
use crate::algebra::sparse::Sparse;
use crate::arith::fraction::Fraction;
use crate::arith::numbers::*;
use crate::arith::prime::Prime;
use crate::error::Result;
use crate::limits;
use crate::multivariate::budget::Budget;
use crate::series::{self, Term, Terms};
use std::collections::{BTreeMap, HashMap};

const ALLOWANCES: [usize; 5] = [40, 200, 1000, 5000, 25_000];
/// A state of higher degree or with more terms than this has run away.
const RUNAWAY: usize = 20_000;
/// So has one whose coefficients have grown by more than this many changes of scale would add.
const RUNAWAY_STEPS: f64 = 40.0;

#[derive(Clone, Copy, PartialEq)]
enum Strategy {
    /// Exact centres, and blow-ups of plane curves.
    Curves,
    /// Stationary phase with the least residues as centres.
    Plain,
    /// Exact centres, and blow-ups of singular coordinate subspaces in any dimension.
    Subspaces,
    /// As `Curves`, with completed squares, finer cells and algebraic centres.
    Thorough,
}

pub struct Prover<'a> {
    p: &'a Prime,
    budget: &'a Budget,
    steps: &'a mut Steps,
    faces: Faces,
    /// The integrals that are known, and `None` where the strata formula has failed.
    known: HashMap<State, Option<Fraction>>,
    /// Whether the last attempt failed only for its allowance, so that a larger one may help.
    was_cut_short: bool,
}

/// A state's integral as a constant plus multiples of other integrals.
type Identity = (Fraction, Vec<(Fraction, State)>);

impl<'a> Prover<'a> {
    pub fn new(p: &'a Prime, steps: &'a mut Steps, budget: &'a Budget) -> Self {
        Self { p, budget, steps, faces: Faces::default(), known: HashMap::new(), was_cut_short: false }
    }

    /// By the strata formula alone.
    pub fn by_strata(&mut self, start: &Scaled) -> Result<Option<Fraction>> {
        let scale = self.monomial(start.scale)?;
        Ok(self.strata(&start.state)?.map(|value| value.mul(&scale)))
    }

    /// With every tool, and at most the first `rounds` allowances.
    pub fn by_search(&mut self, start: &Scaled, rounds: usize) -> Result<Option<Fraction>> {
        let mut hopeful = vec![Strategy::Curves, Strategy::Thorough, Strategy::Plain, Strategy::Subspaces];
        for allowance in ALLOWANCES.into_iter().take(rounds) {
            for strategy in std::mem::take(&mut hopeful) {
                if let Some(value) = self.solve(&start.state, strategy, allowance)? {
                    return Ok(Some(value.mul(&self.monomial(start.scale)?)));
                }
                hopeful.extend(std::mem::take(&mut self.was_cut_short).then_some(strategy));
            }
        }
        Ok(None)
    }

    fn monomial(&self, weight: Weight) -> Result<Fraction> {
        series::check_size(weight.degree as f64 * 256.0 + weight.power as f64 * self.p.log2())?;
        Ok(Fraction::term(Integer::ONE, self.p.power(weight.power), weight.degree as usize))
    }

    fn strata(&mut self, state: &State) -> Result<Option<Fraction>> {
        if let Some(known) = self.known.get(state) {
            return Ok(known.clone());
        }
        let value = strata::integral(state, self.p, &mut self.faces, self.budget)?;
        if self.known.len() * state.size() > limits::SEARCH_TERMS / 4 {
            self.known.clear();
        }
        self.known.insert(state.clone(), value.clone());
        Ok(value)
    }

    fn solve(&mut self, start: &State, strategy: Strategy, allowance: usize) -> Result<Option<Fraction>> {
        let (mut states, mut numbers, mut size) = (vec![start.clone()], HashMap::from([(start.clone(), 0)]), 0);
        let mut rows: Vec<(Fraction, BTreeMap<usize, Fraction>)> = Vec::new();
        while rows.len() < states.len() {
            self.budget.check()?;
            self.budget.report(|| format!("proving: {} of {} states expanded", rows.len(), states.len()));
            let Some((constant, others)) =
                self.identity(&std::mem::replace(&mut states[rows.len()], EMPTY), strategy, allowance)?
            else {
                return Ok(None);
            };
            let mut row = BTreeMap::new();
            for (coefficient, state) in others {
                size += 2 * state.size();
                if self.has_run_away(&state, start) {
                    return Ok(None);
                }
                let number = *numbers.entry(state).or_insert_with_key(|state| {
                    states.push(state.clone());
                    states.len() - 1
                });
                accumulate(&mut row, number, coefficient);
            }
            rows.push((constant, row));
            if states.len() > allowance || size > limits::SEARCH_TERMS {
                self.was_cut_short = size <= limits::SEARCH_TERMS;
                return Ok(None);
            }
        }
        let value = self.eliminate(rows)?;
        self.known.insert(start.clone(), Some(value.clone()));
        Ok(Some(value))
    }

    fn has_run_away(&self, state: &State, start: &State) -> bool {
        let first = start.factors.iter().map(|(g, _)| g.height()).max().unwrap_or(0) as f64;
        let is_large = |g: &Sparse| {
            let step = g.total_degree() as f64 * (self.p.log2() + 1.0);
            g.total_degree() > RUNAWAY as u64 || g.height() as f64 > 2.0 * first + RUNAWAY_STEPS * step
        };
        state.terms() > RUNAWAY || state.factors.iter().any(|(g, _)| is_large(g))
    }

    fn identity(&mut self, state: &State, strategy: Strategy, allowance: usize) -> Result<Option<Identity>> {
        let p = self.p;
        let mut groups = separated(state.factors.iter().cloned(), |(g, _)| g.variables());
        groups.sort_by_key(|group| group.iter().map(|(g, _)| g.terms().len()).sum::<usize>());
        if let [others @ .., _, _] = &groups[..] {
            // Disjoint variables give a product. All its factors but the largest are solved on their own.
            let (mut product, last) = (Fraction::integer(1), groups.split_off(others.len() + 1).concat());
            for group in groups {
                let Some(value) = self.solve(&Scaled::new(group, UNIT, p).state, strategy, allowance)? else {
                    return Ok(None);
                };
                product = product.mul(&value);
            }
            return Ok(Some((Fraction::integer(0), vec![(product, Scaled::new(last, UNIT, p).state)])));
        }
        if let Some(value) = self.strata(state)? {
            return Ok(Some((value, Vec::new())));
        }
        let simpler = coordinates::straightened(state, p)
            .or_else(|| (strategy == Strategy::Thorough).then(|| squares::completed(state, p)).flatten());
        let children = if let Some(simpler) = simpler {
            vec![simpler]
        } else if let Some(centre) = blow_up_centre(state, strategy) {
            state.blown_up(&centre, p)
        } else {
            return self.stationary_phase(state, strategy, allowance);
        };
        Ok(Some((Fraction::integer(0), self.weighed(children)?)))
    }

    fn weighed(&self, children: Vec<Scaled>) -> Result<Vec<(Fraction, State)>> {
        children.into_iter().map(|child| Ok((self.monomial(child.scale)?, child.state))).collect()
    }

    fn stationary_phase(&mut self, state: &State, strategy: Strategy, allowance: usize) -> Result<Option<Identity>> {
        let (p, mut terms, mut children) = (self.p, Terms::default(), Vec::new());
        let step = self.steps.get(state, p, self.budget)?;
        let fine =
            (strategy == Strategy::Thorough && step.cells.len() <= 10 * allowance).then(|| step.fine_cells(state, p));
        let cells = fine.as_ref().unwrap_or(&step.cells);
        if cells.len() > 10 * allowance {
            self.was_cut_short = true;
            return Ok(None);
        }
        step.close(state, &Term { coefficient: Natural::ONE, degree: 0, power: 0 }, p, &mut terms);
        let mut closed = terms.fraction(p)?;
        for cell in cells {
            self.budget.check()?;
            let (centres, is_exact) = match strategy {
                Strategy::Plain => (coordinates::plain_centres(cell, p), false),
                _ => coordinates::exact_centres(state, cell, p),
            };
            if strategy == Strategy::Thorough
                && !is_exact
                && let Some(stand_in) = algebraic::stand_in(state, &centres, p)
                && let Some(value) = self.by_strata(&stand_in)?
            {
                closed = closed.add(&value);
            } else {
                children.push(State::restricted(&state.factors, &centres, p)?);
            }
        }
        Ok(Some((closed, self.weighed(children)?)))
    }

    /// The first unknown, by eliminating the others from the last. No pivot vanishes, because a state
    /// returns to itself with only part of its mass.
    fn eliminate(&self, mut rows: Vec<(Fraction, BTreeMap<usize, Fraction>)>) -> Result<Fraction> {
        while let Some((mut constant, mut row)) = rows.pop() {
            self.budget.report(|| format!("solving: {} unknowns left", rows.len() + 1));
            let number = rows.len();
            if let Some(own) = row.remove(&number) {
                let scale = Fraction::integer(1).sub(&own).inverse();
                constant = constant.mul(&scale);
                row.values_mut().for_each(|c| *c = c.mul(&scale));
            }
            if number == 0 {
                return Ok(constant);
            }
            for (other_constant, other) in &mut rows {
                if let Some(weight) = other.remove(&number) {
                    self.budget.check()?;
                    *other_constant = other_constant.add(&constant.mul(&weight));
                    row.iter().for_each(|(&j, c)| accumulate(other, j, c.mul(&weight)));
                }
            }
        }
        Ok(Fraction::integer(0))
    }
}

const EMPTY: State = State { factors: Vec::new(), variables: 0 };

fn accumulate(row: &mut BTreeMap<usize, Fraction>, number: usize, coefficient: Fraction) {
    row.entry(number).and_modify(|sum| *sum = sum.add(&coefficient)).or_insert(coefficient);
}

fn blow_up_centre(state: &State, strategy: Strategy) -> Option<Vec<usize>> {
    if coordinates::is_homogeneous(state) || (strategy != Strategy::Plain && coordinates::is_singular_curve(state)) {
        return Some((0..state.variables).collect());
    }
    (strategy == Strategy::Subspaces).then(|| coordinates::singular_subspace(state)).flatten()
}

//! The search for a closed form: rewrite states until they repeat, and solve the linear system that results.
//!
//! Every rewriting is an identity between integrals, so a system that closes is a proof. Which identity
//! to use is a guess, and the strategies take turns with a growing allowance of states. A complete method
//! closes any state to which it applies, and one strategy tries the [`costly`] ones.

mod algebraic;
mod coordinates;
mod costly;
mod elimination;
mod squares;

use super::base::Base;
use super::phase::{Cell, Steps, plain_centres};
use super::state::{Identity, Scaled, State, UNIT, separated};
use super::{blow_ups, methods, systems};
use crate::algebra::sparse::Sparse;
use crate::arith::prime::Prime;
use crate::error::Result;
use crate::series::Terms;
use crate::{limits, work};
use costly::Outcome;
use elimination::Equation;
use std::collections::HashMap;

/// What each strategy may take in one round: the states that it holds, and the work on each costly method.
#[derive(Clone, Copy)]
struct Round {
    states: usize,
    work: u64,
}

const fn round(states: usize, work: u64) -> Round {
    Round { states, work }
}

const BRIEF: &[Round] = &[round(8, 40_000), round(40, 0)];
const FULL: &[Round] = &[
    round(8, 400_000),
    round(40, 1_000_000),
    round(200, 3_000_000),
    round(1000, 10_000_000),
    round(5000, 30_000_000),
    round(25_000, 100_000_000),
];
/// The waiting states that the complete methods are tried on side by side.
const BATCH: usize = 4;
/// Many cells of one step lead to the same state, so a step may have this many for each state allowed.
const CELLS_PER_STATE: usize = 10;
/// A state of higher degree or with more terms than this has run away.
const RUNAWAY: usize = 20_000;
/// So has one whose coefficients have grown by more than this many changes of scale would add.
const RUNAWAY_STEPS: f64 = 40.0;
/// The part of the limit on terms that remembered states may take.
const REMEMBERED_TERMS: usize = limits::SEARCH_TERMS / 4;

/// How hard to look for a proof.
#[derive(Clone, Copy, PartialEq)]
pub enum Effort {
    /// The first rounds alone.
    Brief,
    Full,
}

#[derive(Clone, Copy, PartialEq)]
enum Strategy {
    /// Stationary phase with exact centres.
    Centred,
    /// As `Centred`, with completed squares, finer cells and algebraic centres.
    Thorough,
    /// Stationary phase with the least residues as centres.
    Plain,
    /// Exact centres, and blow-ups of singular coordinate subspaces.
    Subspaces,
    /// As `Centred`, with the costly methods. A state in three variables is left to those.
    Costly,
}

struct Search<'a> {
    p: &'a Prime,
    steps: &'a mut Steps,
    /// The true integrals of states, and `None` where no complete method applies.
    known: HashMap<State, Option<Terms>>,
    costly: costly::Costly<'a>,
    /// Whether a state has been met that a costly method might close.
    has_met_hypersurface: bool,
    /// Whether the last attempt failed only for its allowance, so that a larger one may help.
    was_cut_short: bool,
}

/// The integral, if the search closes.
pub fn integral(start: &Scaled, p: &Prime, steps: &mut Steps, effort: Effort) -> Result<Option<Terms>> {
    use Strategy::*;
    let (known, costly) = (HashMap::new(), costly::Costly::new(p));
    let mut search = Search { p, steps, known, costly, has_met_hypersurface: false, was_cut_short: false };
    let mut hopeful = vec![Centred, Thorough, Plain, Subspaces, Costly];
    for round in if effort == Effort::Brief { BRIEF } else { FULL } {
        search.costly.allow(round.work);
        for strategy in std::mem::take(&mut hopeful) {
            if strategy == Costly && !search.has_met_hypersurface {
                hopeful.push(strategy);
                continue;
            }
            if let Some(value) = search.solve(&start.state, strategy, round.states)? {
                return Ok(Some(value.scaled(start.scale)));
            }
            hopeful.extend(std::mem::take(&mut search.was_cut_short).then_some(strategy));
        }
    }
    Ok(None)
}

/// The integral by the complete methods. One that is past its limits here leaves the state to the search, which may
/// yet simplify it.
fn by_complete_method(state: &State, p: &Prime) -> Option<Terms> {
    let proof = methods::product_of_parts(&state.into(), &Base::given(p), methods::first_direct);
    proof.ok().flatten().map(|proof| proof.terms)
}

/// Whether the complete methods are the first thing to try on a state: it is no system, and no product.
fn starts_with_closed_form(state: &State) -> bool {
    state.ideal.is_absent() && separated(&state.factors, |(g, _)| g.variables()).len() <= 1
}

impl Search<'_> {
    fn remember(&mut self, state: &State, value: Option<Terms>) {
        if self.known.len() * state.size() > REMEMBERED_TERMS {
            self.known.clear();
        }
        self.known.insert(state.clone(), value);
    }

    fn closed_form(&mut self, state: &State) -> Option<Terms> {
        if let Some(known) = self.known.get(state) {
            return known.clone();
        }
        let value = by_complete_method(state, self.p);
        self.remember(state, value.clone());
        value
    }

    /// Finds the closed forms of the next states side by side, when the first of them is due for one.
    fn look_ahead(&mut self, waiting: &[State]) {
        let is_due = |state: &&State| starts_with_closed_form(state) && !self.known.contains_key(*state);
        if waiting.first().is_some_and(|first| is_due(&first)) {
            let (batch, p): (Vec<&State>, _) = (waiting.iter().take(BATCH).filter(is_due).collect(), self.p);
            let values = work::map(true, &batch, |state| by_complete_method(state, p));
            batch.into_iter().zip(values).for_each(|(state, value)| self.remember(state, value));
        }
    }

    fn solve(&mut self, start: &State, strategy: Strategy, allowance: usize) -> Result<Option<Terms>> {
        let (mut states, mut numbers, mut size) = (vec![start.clone()], HashMap::from([(start.clone(), 0)]), 0);
        let mut equations: Vec<Equation<Terms>> = Vec::new();
        while equations.len() < states.len() {
            work::check()?;
            work::report(|| format!("proving: {} of {} states expanded", equations.len(), states.len()));
            self.look_ahead(&states[equations.len()..]);
            let state = std::mem::take(&mut states[equations.len()]);
            let Some((constant, others)) = self.identity(&state, strategy, allowance)? else { return Ok(None) };
            let mut equation = Equation::new(constant);
            for (multiplier, Scaled { scale, state }) in others.into_iter().filter(|(_, child)| !child.scale.is_zero())
            {
                // A state is held twice: in the list, and as the key of its number.
                size += 2 * state.size();
                if self.has_run_away(&state, start) {
                    return Ok(None);
                }
                let number = *numbers.entry(state).or_insert_with_key(|state| {
                    states.push(state.clone());
                    states.len() - 1
                });
                equation.add_multiple(number, multiplier.scaled(scale), self.p);
            }
            equations.push(equation);
            if states.len() > allowance || size > limits::SEARCH_TERMS {
                self.was_cut_short |= size <= limits::SEARCH_TERMS;
                return Ok(None);
            }
        }
        let value = elimination::first_unknown(equations, self.p)?;
        self.known.insert(start.clone(), Some(value.clone()));
        Ok(Some(value))
    }

    fn has_run_away(&self, state: &State, start: &State) -> bool {
        let first = start.polynomials().map(Sparse::height).max().unwrap_or(0) as f64;
        let is_large = |g: &Sparse| {
            let step = g.total_degree() as f64 * (self.p.log2() + 1.0);
            g.total_degree() > RUNAWAY as u64 || g.height() as f64 > 2.0 * first + RUNAWAY_STEPS * step
        };
        state.terms() > RUNAWAY || state.polynomials().any(is_large)
    }

    fn identity(&mut self, state: &State, strategy: Strategy, allowance: usize) -> Result<Option<Identity>> {
        let p = self.p;
        if !starts_with_closed_form(state) {
            return match state.ideal.is_absent() {
                true => self.identity_of_product(state, strategy, allowance),
                false => self.identity_of_system(state, strategy, allowance),
            };
        }
        if let Some(value) = self.closed_form(state) {
            return Ok(Some((value, Vec::new())));
        }
        self.has_met_hypersurface |= state.variables >= 3;
        if strategy == Strategy::Costly && state.variables >= 3 {
            match self.costly.integral(state)? {
                Outcome::Closed(value) => {
                    self.remember(state, Some(value.clone()));
                    return Ok(Some((value, Vec::new())));
                }
                Outcome::Spent => self.was_cut_short = true,
                Outcome::Hopeless => {}
            }
            if state.variables == 3 {
                return Ok(None);
            }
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
        Ok(Some((Terms::zero(), weighed(children))))
    }

    /// Disjoint variables give a product. All its factors but the largest are solved on their own.
    fn identity_of_product(&mut self, state: &State, strategy: Strategy, allowance: usize) -> Result<Option<Identity>> {
        let (p, mut product) = (self.p, Terms::one());
        let mut groups = separated(state.factors.iter().cloned(), |(g, _)| g.variables());
        groups.sort_by_key(|group| group.iter().map(|(g, _)| g.terms().len()).sum::<usize>());
        let largest = groups.pop().unwrap_or_default();
        for group in groups {
            let Some(value) = self.solve(&Scaled::new(group, UNIT, p).state, strategy, allowance)? else {
                return Ok(None);
            };
            product = product.mul(&value);
        }
        Ok(Some((Terms::zero(), vec![(product, Scaled::new(largest, UNIT, p))])))
    }

    fn identity_of_system(&mut self, state: &State, strategy: Strategy, allowance: usize) -> Result<Option<Identity>> {
        let p = self.p;
        if let Some(identity) = systems::solved(state, p) {
            return Ok(Some(identity));
        }
        if let Some(value) = self.closed_form(state) {
            return Ok(Some((value, Vec::new())));
        }
        let simpler = coordinates::straightened(state, p).map(|simpler| vec![simpler]);
        if let Some(children) = simpler.or_else(|| Some(state.blown_up(&blow_up_centre(state, strategy)?, p))) {
            return Ok(Some((Terms::zero(), weighed(children))));
        }
        let zeros = systems::Zeros::new(state, p)?;
        if zeros.cells.len() > CELLS_PER_STATE * allowance {
            self.was_cut_short = true;
            return Ok(None);
        }
        let centres = |cell: &_| match strategy {
            Strategy::Plain => plain_centres(cell, p),
            _ => coordinates::exact_centres(state, cell, p).0,
        };
        zeros.identity(state, centres, p).map(Some)
    }

    fn stationary_phase(&mut self, state: &State, strategy: Strategy, allowance: usize) -> Result<Option<Identity>> {
        let (p, mut children) = (self.p, Vec::new());
        let (step, most_cells) = (self.steps.get(state, p)?, CELLS_PER_STATE * allowance);
        let fine =
            (strategy == Strategy::Thorough && step.cells.len() <= most_cells).then(|| step.fine_cells(state, p));
        let cells = fine.as_ref().unwrap_or(&step.cells);
        if cells.len() > most_cells {
            self.was_cut_short = true;
            return Ok(None);
        }
        let mut closed = step.closed(state);
        for part in work::try_map(true, cells, |cell| over_cell(state, cell, strategy, p))? {
            match part {
                Part::Closed(value) => closed.add_assign(&value),
                Part::Child(child) => children.push(child),
            }
        }
        Ok(Some((closed, weighed(children))))
    }
}

/// The integral over one cell of a step.
enum Part {
    Closed(Terms),
    Child(Scaled),
}

fn over_cell(state: &State, cell: &Cell, strategy: Strategy, p: &Prime) -> Result<Part> {
    work::check()?;
    let (centres, is_exact) = match strategy {
        Strategy::Plain => (plain_centres(cell, p), false),
        _ => coordinates::exact_centres(state, cell, p),
    };
    if strategy == Strategy::Thorough
        && !is_exact
        && let Some(stand_in) = algebraic::stand_in(state, &centres, p)
        && let Some(value) = stand_in.integral(p)?
    {
        return Ok(Part::Closed(value));
    }
    state.restricted(&centres, p).map(Part::Child)
}

fn weighed(children: Vec<Scaled>) -> Vec<(Terms, Scaled)> {
    children.into_iter().map(|child| (Terms::one(), child)).collect()
}

fn blow_up_centre(state: &State, strategy: Strategy) -> Option<Vec<usize>> {
    if coordinates::is_homogeneous(state) {
        return Some((0..state.variables).collect());
    }
    (strategy == Strategy::Subspaces).then(|| blow_ups::singular_subspace(&state.into())).flatten()
}

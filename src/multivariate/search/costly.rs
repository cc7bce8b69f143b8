//! The methods that may take long on a state, and the work that a round of the search has left for each.

use super::{algebraic, coordinates};
use crate::arith::prime::Prime;
use crate::error::Result;
use crate::multivariate::embedding;
use crate::multivariate::projection::Projections;
use crate::multivariate::state::State;
use crate::multivariate::strata::Allowance;
use crate::series::Terms;
use std::collections::{HashMap, HashSet};

pub enum Outcome {
    Closed(Terms),
    /// More work may give the integral.
    Spent,
    Hopeless,
}

impl Outcome {
    fn or_else(self, next: impl FnOnce() -> Self) -> Self {
        match self {
            Self::Closed(_) => self,
            Self::Spent => match next() {
                Self::Hopeless => Self::Spent,
                outcome => outcome,
            },
            Self::Hopeless => next(),
        }
    }
}

/// The work that is left for a method that starts afresh each time, and the states that no work lets it close.
#[derive(Default)]
struct Account {
    work: u64,
    hopeless: HashSet<State>,
}

impl Account {
    /// A state gets half of what is left, since its children may be easier.
    fn attempt(&mut self, state: &State, method: impl FnOnce(&mut Allowance) -> Option<Terms>) -> Outcome {
        if self.hopeless.contains(state) {
            return Outcome::Hopeless;
        }
        let mut allowance = Allowance(self.work / 2);
        self.work -= allowance.0;
        let value = if allowance.0 > 0 { method(&mut allowance) } else { None };
        self.work += allowance.0;
        match value {
            Some(value) => Outcome::Closed(value),
            None if allowance.0 == 0 => Outcome::Spent,
            None => {
                self.hopeless.insert(state.clone());
                Outcome::Hopeless
            }
        }
    }
}

pub struct Costly<'a> {
    p: &'a Prime,
    /// The surfaces whose projections have been started, and the work that is left for those.
    projections: HashMap<State, Option<Projections<'a>>>,
    projecting: u64,
    embedding: Account,
    centring: Account,
}

impl<'a> Costly<'a> {
    pub fn new(p: &'a Prime) -> Self {
        let (projections, embedding, centring) = Default::default();
        Self { p, projections, projecting: 0, embedding, centring }
    }

    /// Gives each method so much work, in place of what it has left.
    pub fn allow(&mut self, work: u64) {
        (self.projecting, self.embedding.work, self.centring.work) = (work, work, work);
    }

    /// For a state in three or more variables, with no ideal.
    pub fn integral(&mut self, state: &State) -> Result<Outcome> {
        let (p, projected) = (self.p, self.projected(state)?);
        // A cone is better blown up, which costs nothing and leaves a variable less.
        if coordinates::is_homogeneous(state) {
            return Ok(projected);
        }
        // Like a complete method, one that is past its limits leaves the state to the search.
        let embedded = |allowance: &mut _| embedding::to_any_depth(&state.into(), p, allowance).ok()?;
        let centred = |allowance: &mut _| {
            algebraic::at_lone_singular_point(state, p, allowance)?.to_any_depth(p, allowance).ok()?
        };
        Ok(projected
            .or_else(|| self.embedding.attempt(state, embedded))
            .or_else(|| self.centring.attempt(state, centred)))
    }

    fn projected(&mut self, state: &State) -> Result<Outcome> {
        if state.variables != 3 {
            return Ok(Outcome::Hopeless);
        }
        let own = self.projections.entry(state.clone()).or_insert_with(|| Projections::new(state, self.p));
        let Some(own) = own else { return Ok(Outcome::Hopeless) };
        let Some(value) = own.advance(&mut self.projecting)? else {
            return Ok(if own.is_hopeful() { Outcome::Spent } else { Outcome::Hopeless });
        };
        self.projections.remove(state);
        Ok(Outcome::Closed(value))
    }
}

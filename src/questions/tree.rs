//! The tree behind an answer in one variable.

use super::problem::{Method, Problem};
use crate::error::{Error, Result};
use crate::univariate::ideals::Lift;
use crate::univariate::split::WeightedTree;
use crate::univariate::tree::{Plan, Tree};

/// The tree of one of the methods.
pub enum AnyTree {
    Lifting(Tree),
    Weighted(WeightedTree),
}

impl Problem<'_> {
    /// The tree whose nodes add up to N_t, or to Z if there is no t.
    pub fn tree_of(&self, method: Method, t: Option<u64>) -> Result<AnyTree> {
        let hint = if self.f.variables.len() == 2 { "; `resolve` and `polygon` draw a curve" } else { "" };
        self.f.univariate("`tree`").map_err(|error| error.followed_by(hint))?;
        match (method, t) {
            (Method::Split, Some(_)) => Err(Error::input("the weighted tree gives Z for all t at once; leave out -t")),
            (Method::Split, None) => self.weighted_tree().map(AnyTree::Weighted),
            _ => {
                let plan = t.map_or(Plan::CLOSED, |t| Plan::counting(&self.domain, t));
                self.lifted_tree(method, plan, Lift::Teichmuller).map(AnyTree::Lifting)
            }
        }
    }
}

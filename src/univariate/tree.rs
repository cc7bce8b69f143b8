//! The lifting tree that both `digits` and `ideals` build, and what is read from it.
//!
//! A node is a set of balls a + p^k Z_p on each of which f(a + p^k y) = p^s g(y) with p ∤ g. A residue
//! of y is no root of g, or holds one p-adic root of some multiplicity e, or belongs to a child.

use crate::arith::decimal::PowerSum;
use crate::arith::numbers::*;
use crate::error::Result;
use crate::series::{self, Binomial, Domain, Term, Terms, Zeta};
use std::collections::BTreeMap;

/// The value of s on a ball where f is zero, and the depth of a tree that is not cut off.
pub const INFINITE: u64 = u64::MAX;

/// What a node stands for.
#[derive(Clone, Debug)]
pub enum Label {
    /// The ball with this centre.
    Ball(Natural),
    /// The balls whose centres are the values of an expression at the points of a triangular ideal.
    Ideal { generators: Vec<String>, centre: String },
}

/// The balls just above a node that have one child each and no other root. The edge skips them.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Chain {
    pub length: u64,
    /// How much s grows at each step.
    pub slope: u64,
}

/// The residues of a node, over all its balls, that hold one p-adic root of a given multiplicity.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Isolated {
    pub multiplicity: u64,
    pub count: u64,
}

#[derive(Clone, Debug)]
pub struct Node {
    pub parent: Option<usize>,
    pub chain: Chain,
    pub depth: u64,
    /// At or past the tree's `reach`, only a lower bound.
    pub s: u64,
    /// The number of balls.
    pub points: u64,
    pub isolated: Vec<Isolated>,
    pub label: Label,
}

/// Nodes, each after its parent.
#[derive(Clone, Debug)]
pub struct Tree {
    pub domain: Domain,
    /// The tree gives N_t up to this t.
    pub reach: u64,
    pub nodes: Vec<Node>,
}

impl Node {
    /// The depth of the largest ball in the chain, or the node itself, on which p^t divides f.
    pub fn full_depth(&self, t: u64) -> Option<u64> {
        let excess = self.s.checked_sub(t)?;
        Some(self.depth - excess.checked_div(self.chain.slope).unwrap_or(0).min(self.chain.length))
    }

    /// The depth of the class of roots mod p^t around an isolated root, when s < t.
    pub fn class_depth(&self, multiplicity: u64, t: u64) -> u64 {
        self.depth + (t - self.s).div_ceil(multiplicity)
    }

    /// The roots mod p^t that the node itself adds, as pairs (e, c) for c·p^e.
    pub fn roots(&self, t: u64) -> Vec<(u64, u64)> {
        match self.full_depth(t) {
            Some(depth) => vec![(t - depth, self.points)],
            None => self.isolated.iter().map(|root| (t - self.class_depth(root.multiplicity, t), root.count)).collect(),
        }
    }
}

impl Tree {
    /// The nodes that counting mod p^t visits.
    pub fn visited(&self, t: u64) -> impl Iterator<Item = (usize, &Node)> {
        self.nodes.iter().enumerate().filter(move |(_, node)| node.parent.is_none_or(|parent| self.nodes[parent].s < t))
    }

    /// N_t, for t up to the reach.
    pub fn count(&self, t: u64) -> PowerSum {
        if t == 0 {
            return Natural::ONE.into();
        }
        let mut sum: BTreeMap<u64, u64> = BTreeMap::new();
        for (exponent, count) in self.visited(t).flat_map(|(_, node)| node.roots(t)) {
            *sum.entry(exponent).or_default() += count;
        }
        PowerSum(sum.into_iter().map(|(exponent, count)| (exponent, count.into())).collect())
    }

    /// The greatest depth and the number of balls that counting mod p^t visits, chains unfolded.
    pub fn extent(&self, t: u64) -> (u64, u64) {
        self.visited(t).fold((0, 0), |(deepest, balls), (_, node)| {
            let depth = node.full_depth(t).unwrap_or(node.depth);
            (depth.max(deepest), balls + node.points * (node.chain.length + 1 - (node.depth - depth)))
        })
    }

    /// For each node, the number of its residues that are no root of g.
    pub fn unit_residues(&self) -> Vec<Natural> {
        let mut roots: Vec<u64> =
            self.nodes.iter().map(|node| node.isolated.iter().map(|root| root.count).sum()).collect();
        for node in &self.nodes {
            node.parent.into_iter().for_each(|parent| roots[parent] += node.points);
        }
        let units =
            |(node, roots): (&Node, u64)| self.domain.prime.value() * Natural::from(node.points) - Natural::from(roots);
        self.nodes.iter().zip(roots).map(units).collect()
    }

    /// Z, from a tree that is not cut off.
    pub fn zeta(&self) -> Result<Zeta> {
        let (p, mut terms) = (&self.domain.prime, Terms::default());
        series::check_terms(self.nodes.iter().map(|node| node.chain.length).sum())?;
        for (node, units) in self.nodes.iter().zip(self.unit_residues()).filter(|(node, _)| node.s != INFINITE) {
            let term = |coefficient: Natural, up: u64| Term {
                coefficient,
                degree: node.s - up * node.chain.slope,
                power: node.depth + 1 - up,
            };
            terms.push(term(units, 0), Vec::new());
            for up in 1..=node.chain.length {
                terms.push(term((p.value() - Natural::ONE) * Natural::from(node.points), up), Vec::new());
            }
            for root in &node.isolated {
                let crossing = Terms::crossing(Binomial { degree: root.multiplicity, power: 0 });
                terms.add_product(&term(root.count.into(), 0).into(), &crossing);
            }
        }
        Zeta::new(&self.domain, &terms)
    }
}

/// What a method is asked to build.
#[derive(Clone, Copy, Debug)]
pub struct Plan {
    pub reach: u64,
    /// Whether to carry the squarefree parts of f, which ends the branch at a repeated p-adic root.
    pub decompose: bool,
}

impl Plan {
    /// The finite tree that gives the closed form.
    pub const CLOSED: Self = Self { reach: INFINITE, decompose: true };

    /// The cheapest tree that gives N_t.
    pub fn counting(domain: &Domain, t: u64) -> Self {
        // Following a repeated root takes about t²·log p bit operations for each coefficient of f.
        const DECOMPOSING: f64 = 2e5;
        Self { reach: t, decompose: (t as f64).powi(2) * domain.prime.log2() > DECOMPOSING }
    }
}

/// f as p^content·unit·Π part^multiplicity, where no part is divisible by p.
pub struct Decomposition<'a> {
    pub content: u64,
    pub parts: Vec<(std::borrow::Cow<'a, [Integer]>, u64)>,
}

impl<'a> Decomposition<'a> {
    /// f as its own only part.
    pub fn whole(f: &'a [Integer], domain: &Domain) -> Self {
        // The leading coefficient comes first, as it is most often a unit.
        let (content, part) = match domain.prime.least_valuation(f.iter().rev().map(Integer::unsigned_abs_ref)) {
            None => return Self { content: INFINITE, parts: Vec::new() },
            Some(0) => (0, f.into()),
            Some(v) => {
                let power = Integer::from(domain.prime.power(v));
                (v, f.iter().map(|c| c.div_exact(&power)).collect::<Vec<_>>().into())
            }
        };
        Self { content, parts: vec![(part, 1)] }
    }

    /// The same polynomial by its squarefree parts.
    pub fn squarefree(&self) -> Self {
        let parts = self.parts.iter().flat_map(|(f, _)| crate::arith::zpoly::squarefree(f));
        Self { content: self.content, parts: parts.map(|part| (part.polynomial.into(), part.multiplicity)).collect() }
    }
}

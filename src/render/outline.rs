//! Trees with their nodes in words. This is the JSON output of `tree`, and what its pictures are made from.

use crate::arith::numbers::*;
use crate::arith::prime::Prime;
use crate::univariate::split::{Vertex, WeightedTree};
use crate::univariate::tree::{INFINITE, Label, Node, Tree};
use serde::{Deserialize, Serialize};

#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Entry {
    pub id: usize,
    pub parent: Option<usize>,
    /// The ball, or the balls at the points of the ideal.
    pub ball: String,
    /// The generators mod p.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub ideal: Vec<String>,
    pub points: u64,
    pub depth: u64,
    /// The levels of a chain between the parent and this node.
    pub folded: u64,
    /// The valuation of f's content on the ball, or t if that is less. Absent for f = 0 with no t.
    pub s: Option<u64>,
    /// Whether p^t divides f on the whole ball.
    #[serde(default, skip_serializing_if = "std::ops::Not::not")]
    pub full: bool,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub weights: Option<Weights>,
    /// What the node and the chain above it add to N_t, or else to Z.
    pub contribution: String,
}

#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Weights {
    pub weight: u64,
    pub stalk_weight: u64,
    pub valence: u64,
}

#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Outline {
    /// Each after its parent.
    pub nodes: Vec<Entry>,
    /// The nodes that were left out for room.
    pub omitted: usize,
}

fn power(base: &impl std::fmt::Display, exponent: u64) -> String {
    if exponent == 1 { base.to_string() } else { format!("{base}^{exponent}") }
}

/// The prime's digits, or its letter if they are many.
fn symbol(p: &Prime) -> String {
    if *p.value() < 100_000u32 { p.to_string() } else { "p".to_owned() }
}

fn ball(centre: &str, depth: u64, p: &str) -> String {
    match (centre, depth) {
        (_, 0) => format!("Z_{p}"),
        ("0", _) => format!("{} Z_{p}", power(&p, depth)),
        _ => format!("{centre} + {} Z_{p}", power(&p, depth)),
    }
}

/// coefficient·T^degree/p^exponent, over 1 − T^e/p if e is given.
fn term(coefficient: &Natural, degree: u64, exponent: u64, e: Option<u64>, p: &str) -> String {
    let above = match degree {
        0 => coefficient.to_string(),
        _ if *coefficient == 1u32 => power(&"T", degree),
        _ => format!("{coefficient}*{}", power(&"T", degree)),
    };
    format!(
        "{above}/{}{}",
        power(&p, exponent),
        e.map(|e| format!("/(1 - {}/{p})", power(&"T", e))).unwrap_or_default()
    )
}

fn sum(terms: Vec<String>) -> String {
    if terms.is_empty() { "0".to_owned() } else { terms.join(" + ") }
}

fn zeta_terms(node: &Node, units: &Natural, prime: &Prime) -> Vec<String> {
    let (p, others, chain) = (&symbol(prime), prime.value() - Natural::ONE, node.chain);
    let link = |up: u64| {
        term(&(&others * Natural::from(node.points)), node.s - up * chain.slope, node.depth + 1 - up, None, p)
    };
    let mut terms: Vec<String> = if chain.length > 2 {
        vec![link(chain.length), "…".to_owned(), link(1)]
    } else {
        (1..=chain.length).rev().map(link).collect()
    };
    terms.extend((*units != 0u32).then(|| term(units, node.s, node.depth + 1, None, p)));
    let isolated = node.isolated.iter().map(|root| (&others * Natural::from(root.count), root.multiplicity));
    terms.extend(isolated.map(|(coefficient, e)| term(&coefficient, node.s + e, node.depth + 2, Some(e), p)));
    terms
}

impl Outline {
    /// The first `most` nodes of a lifting tree.
    pub fn of_tree(tree: &Tree, most: usize) -> Self {
        let (prime, t) = (&tree.domain.prime, tree.reach);
        let p = symbol(prime);
        let entry = |(id, (node, units)): (usize, (&Node, Natural))| {
            let full = node.full_depth(t).filter(|_| t != INFINITE);
            let depth = full.unwrap_or(node.depth);
            let (centre, ideal) = match &node.label {
                Label::Ball(centre) => ((centre % prime.power(depth)).to_string(), Vec::new()),
                Label::Ideal { generators, centre } => (centre.clone(), generators.clone()),
            };
            let roots = |(exponent, count): (u64, u64)| match (count, exponent) {
                (_, 0) => count.to_string(),
                (1, _) => power(&p, exponent),
                _ => format!("{count}*{}", power(&p, exponent)),
            };
            let terms = match (t, node.s) {
                (INFINITE, INFINITE) => Vec::new(),
                (INFINITE, _) => zeta_terms(node, &units, prime),
                _ => node.roots(t).into_iter().map(roots).collect(),
            };
            let (folded, s) =
                (node.chain.length - (node.depth - depth), Some(node.s.min(t)).filter(|&s| s != INFINITE));
            let (ball, contribution) = (ball(&centre, depth, &p), sum(terms));
            Entry {
                id,
                parent: node.parent,
                ball,
                ideal,
                points: node.points,
                depth,
                folded,
                s,
                full: full.is_some(),
                weights: None,
                contribution,
            }
        };
        let nodes: Vec<Entry> = tree.nodes.iter().zip(tree.unit_residues()).take(most).enumerate().map(entry).collect();
        Self { omitted: tree.nodes.len() - nodes.len(), nodes }
    }

    /// The weighted tree. If it is to be `folded`, only the ends of its long chains are kept.
    pub fn of_weighted_tree(tree: &WeightedTree, folded: bool) -> Self {
        const KEPT: u64 = 3;
        let (prime, p) = (&tree.domain.prime, symbol(&tree.domain.prime));
        let own_term = |vertex: &Vertex| {
            let (own, over) = tree.term(vertex);
            term(&own.coefficient, own.degree, own.power, over.first().map(|binomial| binomial.degree), &p)
        };
        // For each vertex: the entry at or above it, the length of its run, and the first vertex folded since that entry.
        let mut trail: Vec<(usize, u64, Option<usize>)> = Vec::new();
        let mut nodes: Vec<Entry> = Vec::new();
        for (i, vertex) in tree.vertices.iter().enumerate() {
            let above = vertex.parent.map(|parent| trail[parent]);
            let run = above.filter(|_| vertex.valence == 1).map_or(0, |(_, run, _)| run + 1);
            if let Some((entry, _, first)) = above.filter(|_| folded && run > KEPT) {
                trail.push((entry, run, first.or(Some(i))));
                continue;
            }
            trail.push((nodes.len(), run, None));
            let first = above.and_then(|(.., first)| first).map(|first| &tree.vertices[first]);
            let folded = first.map_or(0, |first| vertex.level - first.level);
            let terms =
                first.map(own_term).into_iter().chain((folded > 1).then(|| "…".to_owned())).chain([own_term(vertex)]);
            let centre = vertex.root.map_or(Natural::ZERO, |root| &tree.roots[root] % prime.power(vertex.level));
            nodes.push(Entry {
                id: nodes.len(),
                parent: above.map(|(entry, ..)| entry),
                ball: ball(&centre.to_string(), vertex.level, &p),
                ideal: Vec::new(),
                points: 1,
                depth: vertex.level,
                folded,
                s: Some(tree.content + vertex.stalk_weight),
                full: false,
                weights: Some(Weights {
                    weight: vertex.weight,
                    stalk_weight: vertex.stalk_weight,
                    valence: vertex.valence,
                }),
                contribution: sum(terms.collect()),
            });
        }
        Self { nodes, omitted: 0 }
    }

    /// Each node with its number of ancestors and whether it is a last child, in reading order.
    pub fn walk(&self) -> Vec<(usize, usize, bool)> {
        let mut children = vec![Vec::new(); self.nodes.len()];
        for (i, node) in self.nodes.iter().enumerate() {
            node.parent.filter(|&parent| parent < i).into_iter().for_each(|parent| children[parent].push(i));
        }
        let (mut order, mut stack) = (Vec::new(), Vec::from_iter((!self.nodes.is_empty()).then_some((0, 0, true))));
        while let Some((i, level, last)) = stack.pop() {
            order.push((i, level, last));
            stack.extend(children[i].iter().rev().enumerate().map(|(place, &child)| (child, level + 1, place == 0)));
        }
        order
    }
}

impl Entry {
    /// The ball, the ideal if there is one, the valuations, and the contribution.
    pub fn lines(&self) -> Vec<String> {
        let ideal =
            (!self.ideal.is_empty()).then(|| format!("I = ({}), {} points", self.ideal.join(", "), self.points));
        let facts = match (&self.weights, self.s) {
            (Some(Weights { weight, stalk_weight, valence }), _) => {
                format!("W = {weight}, B = {stalk_weight}, Val = {valence}")
            }
            (None, Some(s)) => format!("s {} {s}", if self.full { ">=" } else { "=" }),
            (None, None) => "f = 0".to_owned(),
        };
        [Some(self.ball.clone()), ideal, Some(facts), Some(format!("adds {}", self.contribution))]
            .into_iter()
            .flatten()
            .collect()
    }

    /// The caption of the edge above, if that skips levels.
    pub fn fold_text(&self) -> Option<String> {
        (self.folded > 0).then(|| format!("{} level{} folded", self.folded, if self.folded == 1 { "" } else { "s" }))
    }
}

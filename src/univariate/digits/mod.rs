//! The digit tree: a ball's children are the multiple roots of g mod p.
//!
//! The tree grows a level at a time, with no recursion and with siblings in parallel. Polynomials are
//! known to a working precision, which doubles for a ball that runs out. The time is polynomial in
//! deg f, t and log p. Root finding is randomised, but the tree does not depend on it.

mod chain;
mod local;
mod rescale;

pub use local::local_polynomial;

use super::residues::Survey;
use super::tree::{Chain, Decomposition, Isolated, Label, Node, Plan, Tree};
use crate::arith::numbers::*;
use crate::arith::poly::{self, Poly};
use crate::arith::prime::Prime;
use crate::arith::ring::{Residues, with_ring};
use crate::series::Domain;
use crate::work;
use local::{Local, expansions};
use std::collections::BTreeMap;

/// Below this cost of a level, sharing it among threads takes longer than examining it.
const PARALLEL_COST: u64 = 5000;
/// The same for the digits in all the coefficients of a part that is expanded afresh.
const PARALLEL_DIGITS: u64 = 2000;

/// The residues of a node that hold one root of a part.
pub struct IsolatedRoots {
    pub node: usize,
    pub part: usize,
    /// The valuation of the part's content on the node's ball.
    pub content: u64,
    pub residues: Vec<Natural>,
}

/// A tree with what is needed to lift its isolated roots.
pub struct Located<'a> {
    pub tree: Tree,
    pub decomposition: Decomposition<'a>,
    pub roots: Vec<IsolatedRoots>,
}

pub fn tree(f: &[Integer], domain: &Domain, plan: Plan) -> Tree {
    build(f, domain, plan, false).tree
}

/// The tree, with its isolated roots found mod p as well as counted.
pub fn locate<'a>(f: &'a [Integer], domain: &Domain, plan: Plan) -> Located<'a> {
    build(f, domain, plan, true)
}

/// A ball that is still to be examined.
#[derive(Clone)]
struct Ball {
    parent: Option<usize>,
    chain: Chain,
    centre: Natural,
    depth: u64,
    /// A lower bound on s, which is exact once every part is known.
    s: u64,
    /// The parts that may have a root in the ball.
    parts: Vec<Local>,
}

/// What examining a ball gives: a node unless the ball lies on a chain, and the next balls.
struct Outcome {
    node: Option<(Node, Vec<IsolatedRoots>)>,
    next: Vec<Ball>,
}

struct Builder<'a, R> {
    field: &'a R,
    p: &'a Prime,
    decomposition: &'a Decomposition<'a>,
    reach: u64,
    locate: bool,
}

fn build<'a>(f: &'a [Integer], domain: &Domain, plan: Plan, locate: bool) -> Located<'a> {
    let mut decomposition = Decomposition::whole(f, domain);
    let (nodes, roots) = with_ring!(domain.prime.value(), |field| {
        let reductions =
            |of: &Decomposition| of.parts.iter().map(|(g, _)| poly::reduce_signed(field, g)).collect::<Vec<_>>();
        let mut survey = (!domain.local && decomposition.content < plan.reach)
            .then(|| Survey::new(field, &reductions(&decomposition)));
        // Decomposing over Z is needless while every root mod p is simple.
        if plan.decompose && survey.as_ref().is_none_or(|survey| survey.multiple.len() > 1) {
            decomposition = decomposition.squarefree();
            let all_roots = survey.map(|whole| poly::mul(field, &whole.simple[0], &whole.multiple));
            survey = all_roots.map(|roots| Survey::within(field, &reductions(&decomposition), &roots));
        }
        Builder { field, p: &domain.prime, decomposition: &decomposition, reach: plan.reach, locate }
            .grow(domain.local, survey)
    });
    Located { tree: Tree { domain: domain.clone(), reach: plan.reach, nodes }, decomposition, roots }
}

impl<R: Residues> Builder<'_, R> {
    fn grow(&self, local: bool, survey: Option<Survey<R>>) -> (Vec<Node>, Vec<IsolatedRoots>) {
        let parts = (0..self.decomposition.parts.len()).map(|part| Local::unknown(part, self.p)).collect();
        let (centre, s) = (Natural::ZERO, self.decomposition.content);
        let top = Ball { parent: None, chain: Chain::default(), centre, depth: local.into(), s, parts };
        let mut outcomes = vec![match survey {
            Some(survey) => self.branch(top, &survey),
            None => Outcome { node: None, next: vec![top] },
        }];
        let (mut nodes, mut roots) = (Vec::new(), Vec::new());
        while !outcomes.is_empty() {
            let mut level = Vec::new();
            for Outcome { node, mut next } in outcomes {
                if let Some((node, found)) = node {
                    next.iter_mut().for_each(|child| child.parent = Some(nodes.len()));
                    roots.extend(found.into_iter().map(|found| IsolatedRoots { node: nodes.len(), ..found }));
                    nodes.push(node);
                }
                level.extend(next);
            }
            work::checkpoint();
            self.refresh(&mut level);
            let cost: u64 = level.iter().flat_map(|ball| &ball.parts).map(|local| local.cost(self.p)).sum();
            outcomes = work::map(level.len() > 1 && cost > PARALLEL_COST, level, |ball| self.examine(ball));
        }
        (nodes, roots)
    }

    fn multiplicity(&self, local: &Local) -> u64 {
        self.decomposition.parts[local.part].1
    }

    /// The digits of a part that can still matter on a ball.
    fn useful_precision(&self, ball: &Ball, local: &Local) -> u64 {
        (self.reach - ball.s).div_ceil(self.multiplicity(local))
    }

    /// Expands afresh, from the parts themselves, all that has run out of precision.
    fn refresh(&self, level: &mut [Ball]) {
        /// A part, a depth and a precision.
        type Request = (usize, u64, u64);
        let mut requests: BTreeMap<Request, Vec<(usize, usize)>> = BTreeMap::new();
        for (i, ball) in level.iter().enumerate().filter(|(_, ball)| ball.s < self.reach) {
            for (j, local) in ball.parts.iter().enumerate().filter(|(_, local)| !local.is_known()) {
                let precision = local.content + local.allowance.min(self.useful_precision(ball, local));
                requests.entry((local.part, ball.depth, precision)).or_default().push((i, j));
            }
        }
        let expand = |(&(part, depth, precision), places): (&Request, &Vec<(usize, usize)>)| {
            let centres: Vec<&Natural> = places.iter().map(|&(i, _)| &level[i].centre).collect();
            expansions(&self.decomposition.parts[part].0, &centres, depth, precision, self.p)
        };
        let heavy = requests
            .keys()
            .any(|&(part, _, precision)| self.decomposition.parts[part].0.len() as u64 * precision > PARALLEL_DIGITS);
        let expanded = work::map(heavy && requests.len() > 1, &requests, expand);
        for (((_, _, precision), places), heads) in requests.into_iter().zip(expanded) {
            for ((i, j), head) in places.into_iter().zip(heads) {
                let (depth, multiplicity) = (level[i].depth, self.multiplicity(&level[i].parts[j]));
                level[i].s += multiplicity * level[i].parts[j].refill(head, depth, precision, self.p);
            }
        }
    }

    fn examine(&self, mut ball: Ball) -> Outcome {
        if ball.s >= self.reach {
            return Outcome { node: Some((ball.into_node(Vec::new()), Vec::new())), next: Vec::new() };
        }
        if !ball.parts.iter().all(Local::is_known) {
            return Outcome { node: None, next: vec![ball] };
        }
        let mut reductions: Vec<Poly<R>> = Vec::new();
        ball.parts.retain(|local| {
            let reduction = poly::reduce(self.field, &local.g);
            let has_roots = reduction.len() > 1;
            reductions.extend(has_roots.then_some(reduction));
            has_roots
        });
        match chain::common_root(self.field, &reductions) {
            Some(root) => self.follow_chain(ball, &reductions, root),
            None => self.branch(ball, &Survey::new(self.field, &reductions)),
        }
    }

    /// Makes a node of the ball, with a child for each multiple root.
    fn branch(&self, ball: Ball, survey: &Survey<R>) -> Outcome {
        let roots = survey.multiple_roots(self.field);
        let step = self.p.power(ball.depth);
        let mut next: Vec<Ball> = (roots.iter())
            .map(|root| Ball {
                parent: None,
                chain: Chain::default(),
                centre: &ball.centre + root * &step,
                depth: ball.depth + 1,
                s: ball.s,
                parts: Vec::new(),
            })
            .collect();
        for local in &ball.parts {
            for (child, shifted) in next.iter_mut().zip(local.descend(&roots.iter().collect::<Vec<_>>(), 1, self.p)) {
                child.s += self.multiplicity(local) * (shifted.content - local.content);
                child.parts.push(shifted);
            }
        }
        let with_roots = || ball.parts.iter().zip(&survey.simple).filter(|(_, roots)| roots.len() > 1);
        let isolated = with_roots()
            .map(|(local, roots)| Isolated { multiplicity: self.multiplicity(local), count: roots.len() as u64 - 1 });
        let found = with_roots().filter(|_| self.locate).map(|(local, roots)| IsolatedRoots {
            node: 0,
            part: local.part,
            content: local.content,
            residues: poly::roots_of_split(self.field, roots),
        });
        let (isolated, found) = (isolated.collect(), found.collect());
        Outcome { node: Some((ball.into_node(isolated), found)), next }
    }

    /// Goes down from a ball on which each part is a power of y − root.
    fn follow_chain(&self, mut ball: Ball, reductions: &[Poly<R>], root: Natural) -> Outcome {
        let degrees: Vec<u64> = reductions.iter().map(|g| g.len() as u64 - 1).collect();
        // A step costs a part as many digits as its degree. With fewer, the chain's end is not visible.
        let short = (0..degrees.len())
            .find(|&i| ball.parts[i].precision < degrees[i].min(self.useful_precision(&ball, &ball.parts[i])));
        if let Some(i) = short {
            ball.parts[i].forget();
            return Outcome { node: None, next: vec![ball] };
        }
        let (offset, levels) = chain::jump(&ball.parts, &degrees, &root, self.p);
        if levels == 0 || ball.parent.is_none() {
            let multiple = vec![self.field.neg(&self.field.reduce(&root)), self.field.one()];
            return self.branch(ball, &Survey { simple: vec![vec![self.field.one()]; degrees.len()], multiple });
        }
        let slope: u64 = ball.parts.iter().zip(&degrees).map(|(local, degree)| self.multiplicity(local) * degree).sum();
        let offset = offset % self.p.power(levels);
        for (local, degree) in ball.parts.iter_mut().zip(degrees) {
            if local.precision < degree * (levels + 1) {
                // The jump has used up the precision, so a shift would show next to nothing.
                local.content += degree * levels;
                local.forget();
            } else {
                *local = local.descend(&[&offset], levels, self.p).swap_remove(0);
            }
        }
        ball.centre += offset * self.p.power(ball.depth);
        ball.chain = Chain { length: ball.chain.length + levels, slope };
        (ball.depth, ball.s) = (ball.depth + levels, ball.s + levels * slope);
        Outcome { node: None, next: vec![ball] }
    }
}

impl Ball {
    fn into_node(self, isolated: Vec<Isolated>) -> Node {
        let Self { parent, chain, depth, s, centre, .. } = self;
        Node { parent, chain, depth, s, points: 1, isolated, label: Label::Ball(centre) }
    }
}

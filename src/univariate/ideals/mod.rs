//! The tree of ideals of Cheng, Gao, Rojas and Wan.
//!
//! A node stands for all the points of a triangular ideal I, [lifted](Lift) to Z_p, at once: with c the
//! centre of its balls, f(c + p^k·y) ≡ p^s·g(y) mod I. No root mod p is ever found and nothing is
//! random; an ideal splits only when a zero divisor turns up. A level has at most deg f points, so the
//! time is polynomial in deg f, t and log p.

mod algebra;
mod ideal;
mod lift;
mod splitting;
mod taylor;
#[cfg(test)]
mod tests;

use super::tree::{Chain, Decomposition, Isolated, Label, Node, Plan, Tree};
use crate::arith::numbers::*;
use crate::arith::poly;
use crate::arith::prime::Prime;
use crate::arith::ring::{Residues, Ring};
use crate::series::Domain;
use crate::work;
use algebra::{Algebra, Element, ONE, ZERO};
use ideal::{Generator, Ideal};
pub use lift::Lift;
use splitting::Split;
use std::collections::BTreeMap;

/// The content of a part grows by at most its degree at each level, and seldom by more than this. So that many digits
/// are computed first, and then twice as many as often as need be.
const FIRST_DIGITS: u64 = 8;

pub fn tree(f: &[Integer], domain: &Domain, plan: Plan, lift: Lift) -> Tree {
    let whole = Decomposition::whole(f, domain);
    let decomposition = if plan.decompose { whole.squarefree() } else { whole };
    let builder = Builder { p: &domain.prime, decomposition: &decomposition, reach: plan.reach, lift };
    let parts = decomposition.parts.iter().enumerate().map(|(part, (g, _))| Live {
        part,
        content: 0,
        degree: g.len() as u64 - 1,
    });
    let (chain, ideal, depth) = (Chain::default(), Ideal::default(), domain.local.into());
    let mut level = vec![Balls {
        parent: None,
        chain,
        ideal,
        centre: ZERO,
        depth,
        s: decomposition.content,
        parts: parts.collect(),
    }];
    let mut nodes = Vec::new();
    while !level.is_empty() {
        for (node, mut next) in work::map(true, std::mem::take(&mut level), |balls| builder.examine(balls)) {
            if let Some(node) = node {
                next.iter_mut().for_each(|child| child.parent = Some(nodes.len()));
                nodes.push(node);
            }
            level.extend(next);
        }
    }
    Tree { domain: domain.clone(), reach: plan.reach, nodes }
}

/// The balls centre + p^depth·Z_p at the points of an ideal.
#[derive(Clone)]
struct Balls {
    parent: Option<usize>,
    chain: Chain,
    ideal: Ideal,
    centre: Element,
    depth: u64,
    /// A lower bound on s.
    s: u64,
    parts: Vec<Live>,
}

/// A part that may have roots in the balls.
#[derive(Clone)]
struct Live {
    part: usize,
    /// A lower bound on the valuation of its content.
    content: u64,
    /// An upper bound on the degree of its g mod p.
    degree: u64,
}

/// The residues that are roots of `roots`, and their multiplicity in each part.
struct Component {
    roots: Vec<Element>,
    multiplicities: Vec<u64>,
}

/// A node, unless the balls have only moved down a chain or split; and the next balls.
type Outcome = (Option<Node>, Vec<Balls>);

struct Builder<'a> {
    p: &'a Prime,
    decomposition: &'a Decomposition<'a>,
    reach: u64,
    lift: Lift,
}

impl Builder<'_> {
    fn multiplicity(&self, live: &Live) -> u64 {
        self.decomposition.parts[live.part].1
    }

    fn examine(&self, mut balls: Balls) -> Outcome {
        self.try_examine(&mut balls).unwrap_or_else(|split| {
            let halves = self.lift.halves(&balls.ideal, &split, &balls.centre, self.p, balls.depth);
            (None, halves.into_iter().map(|(ideal, centre)| Balls { ideal, centre, ..balls.clone() }).collect())
        })
    }

    fn try_examine(&self, balls: &mut Balls) -> Result<Outcome, Split> {
        if balls.s < self.reach {
            self.lift.settle(&mut balls.ideal, self.p, balls.depth + 1);
        }
        let Some(reductions) = (0..balls.parts.len()).map(|i| self.reduction(balls, i)).collect::<Option<Vec<_>>>()
        else {
            return Ok((Some(self.node(balls, Vec::new())), Vec::new()));
        };
        let field = balls.ideal.algebra(self.p, 1);
        let reductions = reductions.iter().map(|g| splitting::monic(&field, g)).collect::<Result<Vec<_>, _>>()?;
        let components = components(&field, &reductions)?;
        if let [only] = &components[..]
            && balls.parent.is_some()
            && only.multiplicities.iter().sum::<u64>() > 1
            && only.multiplicities.iter().zip(&reductions).all(|(&m, g)| m == g.len() as u64 - 1)
            && self.follow_chain(balls, &field, &only.multiplicities)?
        {
            return Ok((None, vec![balls.clone()]));
        }
        let (mut isolated, mut children) = (BTreeMap::<u64, u64>::new(), Vec::new());
        for component in components {
            let parts = balls.parts_with(&component.multiplicities);
            match &parts[..] {
                [live @ Live { degree: 1, .. }] => {
                    *isolated.entry(self.multiplicity(live)).or_default() +=
                        balls.ideal.points() * (component.roots.len() as u64 - 1);
                }
                _ => children.push(self.child(balls, &field, component.roots, parts)),
            }
        }
        let isolated = isolated.into_iter().map(|(multiplicity, count)| Isolated { multiplicity, count }).collect();
        Ok((Some(self.node(balls, isolated)), children))
    }

    /// g mod p for one part, with s raised by its content; `None` once s has reached t.
    fn reduction(&self, balls: &mut Balls, index: usize) -> Option<Vec<Element>> {
        let (k, multiplicity) = (balls.depth, self.multiplicity(&balls.parts[index]));
        let mut allowance = if k == 0 { 1 } else { balls.parts[index].degree.min(FIRST_DIGITS) + 1 };
        while balls.s < self.reach {
            let live = &mut balls.parts[index];
            let precision = live.content + allowance.min((self.reach - balls.s).div_ceil(multiplicity));
            let length = if k == 0 { live.degree + 1 } else { (live.degree + 1).min(precision.div_ceil(k)) };
            let part = &self.decomposition.parts[live.part].0;
            let head =
                taylor::coefficients(&balls.ideal.algebra(self.p, precision), part, &balls.centre, 0..length as usize);
            let valuations = (0..).zip(&head).filter_map(|(j, c)| Some(self.p.least_valuation(c.scalars())? + j * k));
            let content = valuations.fold(precision, u64::min);
            balls.s += multiplicity * (content - std::mem::replace(&mut live.content, content));
            if content < precision && balls.s < self.reach {
                let digit = |(j, c): (u64, &Element)| {
                    let divisor = self.p.power(content.checked_sub(j * k)?);
                    Some(c.map(&|n| n / &divisor % self.p.value()))
                };
                let mut g: Vec<Element> = (0..).zip(&head).map_while(digit).collect();
                g.truncate(g.iter().rposition(|c| *c != ZERO).map_or(0, |top| top + 1));
                return Some(g);
            }
            allowance *= 2;
        }
        None
    }

    /// Moves the balls down a chain on which the parts have these degrees, for as long as each jump goes
    /// as far as it tried to. It tells whether they moved.
    fn follow_chain(&self, balls: &mut Balls, field: &Algebra, degrees: &[u64]) -> Result<bool, Split> {
        let (start, mut parts) = (balls.depth, balls.parts_with(degrees));
        while let Some(lower) = self.jump(balls, field, parts)? {
            let has_doubled = lower.chain.length > 2 * balls.chain.length;
            (parts, *balls) = (lower.parts.clone(), lower);
            if !has_doubled || balls.s >= self.reach {
                break;
            }
        }
        Ok(balls.depth > start)
    }

    /// The balls up to twice as far down their chain. A Newton step on a Hasse derivative proposes their
    /// centre, and the Newton polygon there proves the distance.
    fn jump(&self, balls: &mut Balls, field: &Algebra, mut parts: Vec<Live>) -> Result<Option<Balls>, Split> {
        let (p, k) = (self.p, balls.depth);
        let slope: u64 = parts.iter().map(|live| self.multiplicity(live) * live.degree).sum();
        let mut levels = (balls.chain.length + 1).min((self.reach - balls.s).div_ceil(slope));
        self.lift.settle(&mut balls.ideal, p, k + levels);

        // With g = Σ b_j·y^j, the step is −b_(m−1)/(m·b_m).
        let Live { part, content, degree: m } = parts[0];
        let excess = p.valuation(&m.into()).unwrap_or(0);
        let spent = content - (m - 1) * k;
        let wide = balls.ideal.algebra(p, spent + excess + levels);
        let head = taylor::coefficients(
            &wide,
            &self.decomposition.parts[part].0,
            &balls.centre,
            m as usize - 1..m as usize + 1,
        );
        let ring = balls.ideal.algebra(p, levels);
        let scaled = |c: &Element, valuation: u64| {
            let divisor = p.power(valuation);
            ring.import(&c.map(&|n| n / &divisor))
        };
        let unit = ring.mul(
            &scaled(&head[1], spent - k),
            &Element::Scalar(ring.scalars.reduce(&(Natural::from(m) / p.power(excess)))),
        );
        let offset =
            ring.neg(&ring.mul(&scaled(&head[0], spent + excess), &splitting::lifted_inverse(&ring, field, &unit)?));
        let centre = self.moved(&balls.ideal, &balls.centre, &offset, k, levels);

        for live in &parts {
            let ring = balls.ideal.algebra(p, live.content + live.degree * levels);
            let head =
                taylor::coefficients(&ring, &self.decomposition.parts[live.part].0, &centre, 0..live.degree as usize);
            let radius = |(j, c): (u64, &Element)| {
                Some((p.least_valuation(c.scalars())? + j * k - live.content) / (live.degree - j))
            };
            levels = (0..).zip(&head).filter_map(radius).fold(levels, u64::min);
            if levels == 0 {
                return Ok(None);
            }
        }
        parts.iter_mut().for_each(|live| live.content += live.degree * levels);
        let (chain, modulus) = (Chain { length: balls.chain.length + levels, slope }, p.power(k + levels));
        let (centre, ideal) = (centre.map(&|n| n % &modulus), balls.ideal.clone());
        Ok(Some(Balls {
            parent: balls.parent,
            chain,
            ideal,
            centre,
            depth: k + levels,
            s: balls.s + slope * levels,
            parts,
        }))
    }

    /// centre + p^depth·offset mod p^(depth + levels).
    fn moved(&self, ideal: &Ideal, centre: &Element, offset: &Element, depth: u64, levels: u64) -> Element {
        let step = self.p.power(depth);
        ideal.algebra(self.p, depth + levels).add(centre, &offset.map(&|n| n * &step))
    }

    fn child(&self, balls: &Balls, field: &Algebra, roots: Vec<Element>, parts: Vec<Live>) -> Balls {
        let mut ideal = balls.ideal.clone();
        let digit = if let [constant, _] = &roots[..] {
            field.neg(constant)
        } else {
            ideal.0.push(Generator::new(balls.depth, roots));
            Element::new(balls.depth, vec![ZERO, ONE])
        };
        let centre = self.moved(&ideal, &balls.centre, &digit, balls.depth, 1);
        Balls { parent: None, chain: Chain::default(), ideal, centre, depth: balls.depth + 1, s: balls.s, parts }
    }

    fn node(&self, balls: &Balls, isolated: Vec<Isolated>) -> Node {
        let label = Label::Ideal { generators: balls.ideal.describe(self.p), centre: balls.centre.to_string() };
        Node {
            parent: balls.parent,
            chain: balls.chain,
            depth: balls.depth,
            s: balls.s,
            points: balls.ideal.points(),
            isolated,
            label,
        }
    }
}

impl Balls {
    /// The parts whose new degree is positive.
    fn parts_with(&self, degrees: &[u64]) -> Vec<Live> {
        self.parts
            .iter()
            .zip(degrees)
            .filter(|(_, degree)| **degree > 0)
            .map(|(live, &degree)| Live { degree, ..*live })
            .collect()
    }
}

/// The rational roots of a product of monic polynomials, grouped by their multiplicities in the factors.
fn components(field: &Algebra, factors: &[Vec<Element>]) -> Result<Vec<Component>, Split> {
    let roots = splitting::rational_part(field, &poly::product(field, factors.to_vec()))?;
    let mut components = vec![Component { roots, multiplicities: Vec::new() }];
    for g in factors {
        for Component { roots, multiplicities } in std::mem::take(&mut components) {
            for (roots, m) in splitting::by_multiplicity(field, roots, g)? {
                components.push(Component { roots, multiplicities: [&multiplicities[..], &[m]].concat() });
            }
        }
    }
    components.retain(|component| component.roots.len() > 1);
    Ok(components)
}

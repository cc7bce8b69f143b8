//! Zúñiga-Galindo's weighted tree, for f that splits over Q. It shares no lifting with the other methods.
//!
//! The vertices of level l ≤ L are the classes mod p^l of the p-integral roots, where L is the first
//! level that separates them. With W the weight of a vertex, B its stalk weight and Val its valence,
//!
//! Z = T^v(c)·[ Σ_{l < L} (p − Val)·p^(−l−1)·T^B + Σ_{l = L} (1 − 1/p)·p^(−L)·T^B/(1 − T^W/p) ].
//!
//! The tree has at most L·deg f + 1 vertices.

use crate::algebra::sparse::Sparse;
use crate::arith::integer::fraction_residue;
use crate::arith::numbers::*;
use crate::arith::prime::Prime;
use crate::arith::zpoly;
use crate::error::{Error, Result, USE_DIGITS, shorten};
use crate::series::{self, Binomial, Domain, Term, Terms, Zeta};
use malachite_base::num::conversion::traits::Digits;

#[derive(Clone, Debug)]
pub struct Vertex {
    pub parent: Option<usize>,
    pub level: u64,
    /// The index of one of the roots in the class.
    pub root: Option<usize>,
    pub weight: u64,
    pub stalk_weight: u64,
    pub valence: u64,
}

#[derive(Clone, Debug)]
pub struct WeightedTree {
    pub domain: Domain,
    /// v(c).
    pub content: u64,
    /// L.
    pub height: u64,
    /// The roots mod p^L.
    pub roots: Vec<Natural>,
    pub vertices: Vec<Vertex>,
}

/// The tree of a non-zero f. The name of its variable is for the message if it does not split.
pub fn tree(f: &[Integer], variable: &str, domain: &Domain) -> Result<WeightedTree> {
    let p = &domain.prime;
    let content = p.least_valuation(f.iter().map(Integer::unsigned_abs_ref));
    let content =
        content.ok_or_else(|| Error::input(format!("the zero polynomial has no weighted tree{USE_DIGITS}")))?;
    let mut roots = rational_roots(f, variable)?;
    roots.retain(|(root, _)| !root.denominator_ref().divisible_by(p.value()));
    roots.retain(|(root, _)| !domain.local || root.numerator_ref().divisible_by(p.value()));
    let (height, expansions) = separate(&roots, p);
    series::check_size(roots.len() as f64 * height as f64 * height as f64 * p.log2() / 4.0)?;

    let top = u64::from(domain.local);
    let weight = |class: &[(Vec<Natural>, u64)]| class.iter().map(|(_, multiplicity)| multiplicity).sum::<u64>();
    let first = top * weight(&expansions);
    let mut vertices =
        vec![Vertex { parent: None, level: top, root: None, weight: first, stalk_weight: first, valence: 0 }];
    let mut classes = vec![(0, 0..expansions.len())];
    for level in top + 1..=height {
        for (parent, members) in std::mem::take(&mut classes) {
            let mut start = members.start;
            for class in expansions[members].chunk_by(|a, b| a.0[level as usize - 1] == b.0[level as usize - 1]) {
                let (weight, above) = (weight(class), vertices[parent].stalk_weight);
                classes.push((vertices.len(), start..start + class.len()));
                vertices.push(Vertex {
                    parent: Some(parent),
                    level,
                    root: Some(start),
                    weight,
                    stalk_weight: above + weight,
                    valence: 0,
                });
                vertices[parent].valence += 1;
                start += class.len();
            }
        }
    }
    let value =
        |(digits, _): (Vec<Natural>, u64)| Natural::from_digits_asc(p.value(), digits.into_iter()).unwrap_or_default();
    Ok(WeightedTree {
        domain: domain.clone(),
        content,
        height,
        roots: expansions.into_iter().map(value).collect(),
        vertices,
    })
}

/// All the roots with their multiplicities, or an error that shows the factor that has none.
fn rational_roots(f: &[Integer], variable: &str) -> Result<Vec<(Rational, u64)>> {
    let (mut roots, mut left) = (Vec::new(), Vec::new());
    for part in zpoly::squarefree(f) {
        let (found, rest) = zpoly::rational_roots(&part.polynomial);
        roots.extend(found.into_iter().map(|root| (root, part.multiplicity)));
        if rest.len() > 1 {
            let text = shorten(&Sparse::from_dense(rest, 0).text(&[variable]), 200);
            left.push(if part.multiplicity > 1 {
                format!("({text})^{}", part.multiplicity)
            } else {
                format!("({text})")
            });
        }
    }
    if left.is_empty() {
        return Ok(roots);
    }
    Err(Error::input(format!(
        "f does not split over Q: the factor {} has no rational root{USE_DIGITS}",
        left.join("*")
    )))
}

/// L, and the first L digits of each root, in dictionary order.
fn separate(roots: &[(Rational, u64)], p: &Prime) -> (u64, Vec<(Vec<Natural>, u64)>) {
    let mut precision = 2;
    loop {
        let modulus = p.power(precision as u64);
        let expand = |(root, multiplicity): &(Rational, u64)| {
            let mut digits = fraction_residue(root, &modulus).to_digits_asc(p.value());
            digits.resize(precision, Natural::ZERO);
            (digits, *multiplicity)
        };
        let mut expansions: Vec<_> = roots.iter().map(expand).collect();
        expansions.sort_unstable();
        let shared =
            expansions.windows(2).map(|pair| pair[0].0.iter().zip(&pair[1].0).take_while(|(a, b)| a == b).count());
        let height = shared.max().unwrap_or(0) + 1;
        if height <= precision {
            expansions.iter_mut().for_each(|(digits, _)| digits.truncate(height));
            return (height as u64, expansions);
        }
        precision *= 2;
    }
}

impl WeightedTree {
    /// What a vertex adds to Z.
    pub fn term(&self, vertex: &Vertex) -> (Term, Vec<Binomial>) {
        let (p, degree, power) = (self.domain.prime.value(), self.content + vertex.stalk_weight, vertex.level + 1);
        if vertex.level < self.height || vertex.weight == 0 {
            return (Term { coefficient: p - Natural::from(vertex.valence), degree, power }, Vec::new());
        }
        (Term { coefficient: p - Natural::ONE, degree, power }, vec![Binomial { degree: vertex.weight, power: 1 }])
    }

    pub fn zeta(&self) -> Result<Zeta> {
        let mut terms = Terms::default();
        self.vertices.iter().map(|vertex| self.term(vertex)).for_each(|(term, over)| terms.push(term, over));
        Zeta::new(&self.domain, &terms)
    }
}

//! Fitting: count N_1, …, N_T, recover P(x) from them alone, and only then compare with the closed form.

mod recurrence;

use crate::arith::fraction::Fraction;
use crate::arith::numbers::*;
use crate::arith::poly;
use crate::arith::ring::{Ring, Word};
use crate::arith::zpoly;
use crate::error::{Error, Result};
use crate::univariate::tree::Tree;
use crate::{limits, work};
use recurrence::Recurrence;

/// A fit that has held on this many terms that it did not use looks stable.
pub const STABLE: usize = 4;
/// Rows of the stabilisation table.
const ROWS: usize = 24;
/// The counts whose sizes give an estimate for all.
const SAMPLES: u64 = 16;
/// Threads share the counts above this many terms times nodes, and the rows above this many terms.
const PARALLEL_VISITS: u64 = 500;
const PARALLEL_TERMS: usize = 200;

/// The fit to N_0, …, N_terms, as seen modulo a word prime.
#[derive(Clone, Debug, serde::Serialize, serde::Deserialize)]
pub struct Row {
    pub terms: u64,
    /// The depth of the tree, if the counts came from one.
    pub depth: Option<u64>,
    /// The number of its balls.
    pub size: Option<u64>,
    pub numerator_degree: u64,
    pub denominator_degree: u64,
    /// The terms beyond those that determine the fit.
    pub held: u64,
}

impl Row {
    pub fn looks_stable(&self) -> bool {
        self.held >= STABLE as u64
    }
}

pub fn check_terms(terms: u64) -> Result<()> {
    if terms > limits::FIT_TERMS {
        return Err(Error::limit(format!("{terms} terms are past the limit of {}; use fewer", limits::FIT_TERMS)));
    }
    Ok(())
}

/// N_0, …, N_reach, each from the tree on its own, in parallel.
pub fn counts(tree: &Tree) -> Result<Vec<Natural>> {
    let (p, heavy) = (&tree.domain.prime, tree.reach * tree.nodes.len() as u64 > PARALLEL_VISITS);
    let sample = (1..=SAMPLES).map(|i| tree.count(tree.reach * i / SAMPLES).bits(p)).sum::<f64>();
    limits::check_bits(
        sample / SAMPLES as f64 * tree.reach as f64,
        limits::RESULT_BITS,
        "the counts",
        "ask for fewer terms",
    )?;
    Ok(work::map(heavy, 0..=tree.reach, |t| tree.count(t).value(p)))
}

/// The least rational function that matches `terms`, if at least `least_spare` of them confirm it.
pub fn candidate(terms: &[Integer], least_spare: usize) -> Option<Fraction> {
    recurrence::fit(terms, least_spare).map(|(function, _)| function)
}

/// A prime field in which no non-zero number of the list vanishes.
fn faithful_field(numbers: &[Integer]) -> (Word, Vec<u64>) {
    let images = zpoly::word_fields().map(|field| (field, recurrence::reduce(&field, numbers)));
    let mut faithful =
        images.filter(|(_, image)| image.iter().zip(numbers).all(|(residue, n)| *residue != 0 || *n == 0));
    faithful.next().expect("there are more word primes than prime factors")
}

/// How the fit changes as T grows, at evenly spaced T.
pub fn table(terms: &[Integer], tree: Option<&Tree>) -> Vec<Row> {
    let (field, reduced) = faithful_field(terms);
    let last = terms.len() - 1;
    let mut lengths: Vec<usize> = (1..=ROWS).map(|i| (last * i).div_ceil(ROWS)).collect();
    lengths.dedup();
    work::map(last > PARALLEL_TERMS, lengths, |t| {
        let found = Recurrence::best(&field, &reduced[..=t]);
        let coefficient = |j: usize| field.dot(found.denominator.iter().zip(reduced[..=j].iter().rev()));
        let numerator_degree = (0..t + 1 - found.window + found.order()).rfind(|&j| coefficient(j) != 0).unwrap_or(0);
        let (depth, size) = tree.map(|tree| tree.extent(t as u64)).unzip();
        Row {
            terms: t as u64,
            depth,
            size,
            numerator_degree: numerator_degree as u64,
            denominator_degree: found.order() as u64,
            held: found.spare() as u64,
        }
    })
}

/// The least T, from `start` on, at which the fit to N_0, …, N_T is `poincare` and looks stable.
pub fn terms_needed(poincare: &Fraction, start: u64) -> u64 {
    let (above, below) = (poincare.numerator(), poincare.denominator());
    let order = below.len() - 1;
    let least = (above.len().max(order) + order + STABLE - 1).max(start as usize);
    if least as u64 > limits::FIT_TERMS {
        return least as u64;
    }
    // Two functions that agree on this many terms, neither with more coefficients than `least`, are equal.
    let surely = 2 * least + 2;
    let (field, image) = faithful_field(&[above, below].concat());
    let (above, below) = image.split_at(above.len());
    let mut terms: Vec<u64> = Vec::with_capacity(surely + 1);
    for t in 0..=surely {
        terms.push(field.sub(above.get(t).unwrap_or(&0), &field.dot(below[1..].iter().zip(terms.iter().rev()))));
    }
    let is_right = |&t: &usize| poly::trimmed(&field, Recurrence::best(&field, &terms[..=t]).denominator) == below;
    (least..surely).find(is_right).unwrap_or(surely) as u64
}

//! The roots themselves: as the fewest disjoint residue classes mod p^t, combined over a modulus, and in Z_p.

use super::digits::{self, IsolatedRoots, Located};
use super::tree::{Label, Plan};
use crate::arith::integer::log2;
use crate::arith::numbers::*;
use crate::arith::poly;
use crate::arith::prime::Prime;
use crate::error::{Error, Result};
use crate::series::Domain;
use crate::{limits, work};
use std::cmp::Reverse;
use std::collections::{BTreeMap, BTreeSet, BinaryHeap};

#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Class {
    pub residue: Natural,
    pub modulus: Natural,
}

/// Disjoint classes, by ascending residue, whose union is the set of roots modulo a number.
#[derive(Clone, Debug)]
pub struct Solutions {
    pub modulus: Natural,
    pub classes: Vec<Class>,
}

/// The roots modulo each prime power of a modulus.
#[derive(Clone, Debug)]
pub struct Roots(pub Vec<(Prime, u64, Solutions)>);

impl Located<'_> {
    fn centre(&self, node: usize) -> &Natural {
        match &self.tree.nodes[node].label {
            Label::Ball(centre) => centre,
            Label::Ideal { .. } => unreachable!("the digit tree holds balls"),
        }
    }

    /// The isolated roots of a node mod p^depth, which must be deeper than the node.
    fn lift(&self, roots: &IsolatedRoots, depth: u64) -> Vec<Natural> {
        let (p, k, centre) = (&self.tree.domain.prime, self.tree.nodes[roots.node].depth, self.centre(roots.node));
        let g =
            digits::local_polynomial(&self.decomposition.parts[roots.part].0, centre, k, roots.content + depth - k, p);
        work::map(roots.residues.len() > 1, &roots.residues, |residue| {
            centre + poly::lift_root(&g, residue.clone(), p, depth - k) * p.power(k)
        })
    }
}

fn check_size(count: usize, p: &Prime, t: u64) -> Result<()> {
    let (bits, remedy) = (t as f64 * p.log2(), "use a smaller t, or `count`");
    limits::check_bits(bits, limits::MODULUS_BITS, "the modulus", remedy)?;
    limits::check_bits(bits * count as f64, limits::RESULT_BITS, "the roots", remedy)
}

/// The roots in Z_p mod p^precision, ascending, each with its multiplicity.
pub fn in_p_adic_integers(coefficients: &[Integer], p: &Prime, precision: u64) -> Result<Vec<(Natural, u64)>> {
    if coefficients.is_empty() {
        return Err(Error::input(
            "every element of Z_p is a root of the zero polynomial; give -t for the roots mod p^t",
        ));
    }
    let located = digits::locate(coefficients, &Domain::new(p.clone(), 1, false), Plan::CLOSED);
    check_size(located.roots.iter().map(|roots| roots.residues.len()).sum(), p, precision)?;
    let (modulus, mut found) = (p.power(precision), Vec::new());
    for roots in &located.roots {
        let lifts = located.lift(roots, precision.max(located.tree.nodes[roots.node].depth + 1));
        found.extend(lifts.into_iter().map(|root| (root % &modulus, located.decomposition.parts[roots.part].1)));
    }
    found.sort_unstable();
    Ok(found)
}

impl Solutions {
    /// The roots of f mod p^t, in the fewest classes.
    pub fn of(f: &[Integer], p: &Prime, t: u64) -> Result<Self> {
        let domain = Domain::new(p.clone(), 1, false);
        let located = digits::locate(f, &domain, Plan::counting(&domain, t));
        check_size(located.roots.iter().map(|roots| roots.residues.len()).sum(), p, t)?;
        let mut by_depth: BTreeMap<u64, Vec<Natural>> = BTreeMap::new();
        for (i, node) in located.tree.visited(t) {
            if let Some(depth) = node.full_depth(t) {
                by_depth.entry(depth).or_default().push(located.centre(i) % p.power(depth));
            }
        }
        for roots in &located.roots {
            let depth = located.tree.nodes[roots.node].class_depth(located.decomposition.parts[roots.part].1, t);
            by_depth.entry(depth).or_default().extend(located.lift(roots, depth));
        }
        // p classes that fill their parent become one, from the deepest up.
        let mut classes = Vec::new();
        while let Some((depth, residues)) = by_depth.pop_last() {
            let (modulus, coarser) = (p.power(depth), p.power(depth.saturating_sub(1)));
            let mut families: BTreeMap<Natural, Vec<Natural>> = BTreeMap::new();
            residues.into_iter().for_each(|residue| families.entry(&residue % &coarser).or_default().push(residue));
            for (parent, family) in families {
                if *p.value() == family.len() {
                    by_depth.entry(depth - 1).or_default().push(parent);
                } else {
                    classes.extend(family.into_iter().map(|residue| Class { residue, modulus: modulus.clone() }));
                }
            }
        }
        classes.sort_unstable();
        Ok(Self { modulus: p.power(t), classes })
    }

    /// The common members, modulo one prime power. Two classes are disjoint or nested, so these are the classes of
    /// either that lie in a class of the other. They are the fewest if both were.
    pub fn intersection(&self, other: &Self) -> Self {
        let classes: BTreeSet<&Class> = self.classes_within(other).chain(other.classes_within(self)).collect();
        Self { modulus: self.modulus.clone(), classes: classes.into_iter().cloned().collect() }
    }

    fn classes_within<'a>(&'a self, other: &'a Self) -> impl Iterator<Item = &'a Class> {
        let moduli: BTreeSet<&Natural> = other.classes.iter().map(|class| &class.modulus).collect();
        self.classes.iter().filter(move |class| {
            work::checkpoint();
            let around = |&modulus: &&Natural| Class { residue: &class.residue % modulus, modulus: modulus.clone() };
            moduli.range::<&Natural, _>(..=&class.modulus).any(|m| other.classes.binary_search(&around(m)).is_ok())
        })
    }

    /// The members modulo a power of p that do not reduce to one of `zeros`, which are modulo p.
    pub fn without(mut self, zeros: &Self) -> Result<Self> {
        let p = &zeros.modulus;
        if zeros.is_everything() {
            self.classes.clear();
        } else if self.is_everything() && !zeros.classes.is_empty() {
            let residues = u64::try_from(p).ok().filter(|&p| p <= limits::UNIT_CLASSES).ok_or_else(|| {
                Error::limit(format!(
                    "the roots fill more than {:e} residue classes; use `count`",
                    limits::UNIT_CLASSES
                ))
            })?;
            self.classes = (0..residues).map(|r| Class { residue: r.into(), modulus: p.clone() }).collect();
        }
        let reduction = |class: &Class| Class { residue: &class.residue % p, modulus: p.clone() };
        self.classes.retain(|class| zeros.classes.binary_search(&reduction(class)).is_err());
        Ok(self)
    }

    fn is_everything(&self) -> bool {
        self.classes.first().is_some_and(|class| class.modulus == 1u32)
    }

    fn everything() -> Self {
        Self { modulus: Natural::ONE, classes: vec![Class { residue: Natural::ZERO, modulus: Natural::ONE }] }
    }

    pub fn count(&self) -> Natural {
        self.classes.iter().map(|class| (&self.modulus).div_exact(&class.modulus)).sum()
    }

    /// The solutions modulo the product of two coprime moduli.
    fn combine(&self, other: &Self) -> Self {
        let (weight, modulus) = (self.weight(other), &self.modulus * &other.modulus);
        let (other_weight, mut classes) = (&modulus + Natural::ONE - &weight, Vec::new());
        for (a, b) in self.classes.iter().flat_map(|a| other.classes.iter().map(move |b| (a, b))) {
            let modulus = &a.modulus * &b.modulus;
            classes.push(Class { residue: (&a.residue * &weight + &b.residue * &other_weight) % &modulus, modulus });
        }
        classes.sort_unstable();
        Self { modulus, classes }
    }

    /// The number that is 1 modulo this modulus and 0 modulo the other.
    fn weight(&self, other: &Self) -> Natural {
        if self.modulus == 1u32 {
            return Natural::ZERO;
        }
        (&other.modulus % &self.modulus).mod_inverse(&self.modulus).unwrap_or_default() * &other.modulus
    }

    pub fn contains(&self, n: &Natural) -> bool {
        self.classes.iter().any(|class| n % &class.modulus == class.residue)
    }
}

impl Roots {
    pub fn modulus(&self) -> Natural {
        self.0.iter().map(|(.., part)| &part.modulus).product()
    }

    pub fn count(&self) -> Natural {
        self.0.iter().map(|(.., part)| part.count()).product()
    }

    /// Combines as many prime powers as `most` classes allow, and gives the others too.
    fn combine_some(&self, most: u64) -> (Solutions, Vec<&Solutions>) {
        let most = most.min(limits::RESULT_BITS / 8 / (log2(&self.modulus()) as u64 + 1));
        let mut parts: Vec<&Solutions> = self.0.iter().map(|(.., part)| part).collect();
        // The sparsest sets first, since the others will be tested one candidate at a time.
        parts.sort_by_cached_key(|part| {
            (!part.classes.is_empty(), Reverse(part.modulus.significant_bits() - part.count().significant_bits()))
        });
        let (mut whole, mut left) = (Solutions::everything(), Vec::new());
        for part in parts {
            if whole.modulus == 1u32 || (whole.classes.len() * part.classes.len()) as u64 <= most {
                whole = whole.combine(part);
            } else {
                left.push(part);
            }
        }
        (whole, left)
    }

    /// The classes modulo the whole modulus, unless there are too many.
    pub fn classes(&self) -> Option<Vec<Class>> {
        let (whole, left) = self.combine_some(limits::CLASSES);
        left.is_empty().then_some(whole.classes)
    }

    /// Every root in ascending order, in memory that does not grow with their number.
    pub fn list(&self) -> Result<Box<dyn Iterator<Item = Natural> + Send>> {
        /// The classes that the heap merges. The prime powers that do not fit are tested on each candidate.
        const MOST_CLASSES: u64 = 1 << 20;
        /// log2 of the candidates that may be tested for each root.
        const MOST_TRIALS_BITS: f64 = 20.0;
        let ((whole, left), end) = (self.combine_some(MOST_CLASSES), self.modulus());
        if left.iter().map(|part| log2(&part.modulus) - log2(&part.count())).sum::<f64>() > MOST_TRIALS_BITS {
            return Err(Error::limit(
                "the roots fall into too many classes to be listed in order; without --list they are given per prime power",
            ));
        }
        let left: Vec<Solutions> = left.into_iter().cloned().collect();
        let mut heap: BinaryHeap<Reverse<Class>> = whole.classes.into_iter().map(Reverse).collect();
        let candidates = std::iter::from_fn(move || {
            let Reverse(least) = &mut *heap.peek_mut().filter(|least| least.0.residue < end)?;
            let next = &least.residue + &least.modulus;
            Some(std::mem::replace(&mut least.residue, next))
        });
        Ok(Box::new(candidates.filter(move |n| left.iter().all(|part| part.contains(n)))))
    }
}

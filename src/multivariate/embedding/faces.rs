//! Keys from the faces of the Newton polyhedra: their repeated factors, and those that two of them share.

use super::MOST_TERMS;
use crate::algebra::sparse::{Monomial, Sparse, monomial};
use crate::arith::numbers::*;
use crate::error::Result;
use crate::geometry::cones::{self, Vector};
use crate::multivariate::factors::{factorise, gcd};
use crate::multivariate::integral::Integral;
use crate::multivariate::strata::{self, Allowance};
use crate::work;
use std::collections::{BTreeMap, BTreeSet};

/// A face of higher degree is not factored.
const MOST_DEGREE: u64 = 200;
/// The work that is counted for each face that may hold a key.
const FACE_COST: u64 = 10;

/// The keys of an integral over a variety; `None` if its faces are too many.
pub fn keys(integral: &Integral, equations: &[Sparse], allowance: &mut Allowance) -> Result<Option<BTreeSet<Sparse>>> {
    let Some(kinds) = strata::rational_faces(integral, equations, allowance) else { return Ok(None) };
    let mut pairs = BTreeSet::new();
    for faces in &kinds {
        let cores: Vec<Sparse> = faces.iter().map(|g| g.split_monomial().1.primitive()).collect();
        let cores: Vec<&Sparse> = cores.iter().filter(|g| g.total_degree() <= MOST_DEGREE).collect();
        for (i, &g) in cores.iter().enumerate() {
            pairs.insert((g.clone(), None));
            pairs.extend(cores[..i].iter().map(|&h| (g.clone(), Some(h.clone()))));
        }
    }
    // Many kinds have a face in common, so each is tested only now.
    pairs.retain(|(g, other)| other.as_ref().map_or_else(|| may_repeat(g), |h| may_share(g, h)));
    if !allowance.spend(FACE_COST * (kinds.len() + pairs.len()) as u64) {
        return Ok(None);
    }
    let mut keys = BTreeSet::new();
    for (g, other) in pairs {
        work::check()?;
        match other {
            Some(h) => keys.extend(gcd(&g, &h)),
            None => keys.extend(factorise(&g).into_iter().filter(|(_, times)| *times > 1).map(|(h, _)| h)),
        }
    }
    keys.retain(|key| key.terms().len() > 1);
    Ok(Some(keys))
}

/// A basis, in echelon form, of the lattice that the differences of the exponents within each polynomial span.
fn directions(polynomials: &[&Sparse]) -> Vec<Vector> {
    let n = polynomials.iter().map(|g| g.degrees().iter().len()).max().unwrap_or(0);
    let difference = |pair: &[(Monomial, Integer)]| {
        (0..n).map(|i| i64::from(pair[1].0[i]) - i64::from(pair[0].0[i])).collect::<Vector>()
    };
    cones::echelon(polynomials.iter().flat_map(|g| g.terms().windows(2).map(difference)).collect()).unwrap_or_default()
}

/// A polynomial whose exponents are the corners of a simplex has no repeated factor.
fn may_repeat(g: &Sparse) -> bool {
    directions(&[g]).len() + 1 < g.terms().len()
}

/// A common factor lies along directions that both have.
fn may_share(g: &Sparse, h: &Sparse) -> bool {
    directions(&[g, h]).len() < directions(&[g]).len() + directions(&[h]).len()
}

/// A polynomial that is g where x_y is the key. The terms of a multiple of the key differ by its directions, so g is
/// cut into the parts that do, and each gives up the highest power of the key that divides it.
pub fn rewritten(g: &Sparse, key: &Sparse, y: usize) -> Sparse {
    let basis = directions(&[key]);
    let class = |m: &Monomial| {
        let mut exponents: Vec<i128> = m.exponents(y).map(i128::from).collect();
        for row in &basis {
            let Some(pivot) = row.iter().position(|&step| step != 0) else { continue };
            let times = exponents[pivot].div_euclid(row[pivot].into());
            exponents.iter_mut().zip(row).for_each(|(e, &step)| *e = e.wrapping_sub(times.wrapping_mul(step.into())));
        }
        exponents
    };
    let mut parts: BTreeMap<Vec<i128>, Vec<(Monomial, Integer)>> = BTreeMap::new();
    g.terms().iter().for_each(|term| parts.entry(class(&term.0)).or_default().push(term.clone()));
    let in_key = |terms: Vec<(Monomial, Integer)>| {
        let (mut part, mut exponent) = (Sparse::from_iter(terms), 0);
        while let Some(quotient) = part.short_quotient(key, MOST_TERMS) {
            (part, exponent) = (quotient, exponent + 1);
        }
        part.mul(&Sparse::term(monomial(y, exponent), 1)).into_terms()
    };
    parts.into_values().flat_map(in_key).collect()
}

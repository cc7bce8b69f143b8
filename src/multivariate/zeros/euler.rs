//! The Euler characteristic of the complex points of a locus that no rule simplifies.

use super::regular::cayley;
use super::{Counter, Locus};
use crate::algebra::sparse::Sparse;
use crate::arith::numbers::*;
use crate::error::{Error, Result};
use crate::geometry::polytope::Polytope;
use crate::multivariate::base::Base;
use crate::multivariate::curves;

/// Each subset of the equations needs a volume.
const MOST_EQUATIONS: usize = 6;

pub fn characteristic(locus: &Locus, base: &Base) -> Result<Integer> {
    let is_in_torus = !locus.units.contains(&false);
    let n = locus.variables();
    let is_essential = || super::torus::rank(&locus.equations, n) == Some(n);
    let unknown = || Error::limit("the Euler characteristic of a degenerate variety is needed, and is not known");
    let known = match locus.nonzero.is_empty() {
        // A free factor of the torus gives p − 1, which may cancel a pole, and so must not be read as 0.
        true if is_in_torus && !is_essential() => return Err(unknown()),
        true if is_in_torus => of_intersection(&locus.equations, n, base)?,
        _ => None,
    };
    match known {
        Some(characteristic) => Ok(characteristic),
        None if n == 2 && locus.nonzero.is_empty() => curves::euler_characteristic(locus, base),
        None => Err(unknown()),
    }
}

/// Cayley's trick. Over a point at which k of the g_i do not vanish, Σ y_i·g_i = 1 cuts out of the torus of the y_i
/// a set of characteristic (−1)^(r−1) if k = r, and 0 otherwise. So that hypersurface measures where all g_i ≠ 0, and
/// inclusion and exclusion over the subsets gives the common zeros.
fn of_intersection(equations: &[Sparse], n: usize, base: &Base) -> Result<Option<Integer>> {
    if let [f] = equations {
        return of_hypersurface(f, n, base);
    }
    if equations.len() > MOST_EQUATIONS {
        return Ok(None);
    }
    let mut sum = Integer::ZERO;
    for subset in 1..1usize << equations.len() {
        let chosen = equations.iter().enumerate().filter(|(i, _)| subset >> i & 1 == 1).map(|(_, g)| g.clone());
        let members: Vec<Sparse> = [Sparse::constant(-1)].into_iter().chain(chosen).collect();
        let Some(part) = of_hypersurface(&cayley(&members, n), n + members.len() - 1, base)? else { return Ok(None) };
        sum -= part;
    }
    Ok(Some(sum))
}

/// Khovanskii's formula (−1)^(n−1)·n!·volume, if every face of the Newton polytope is regular.
fn of_hypersurface(f: &Sparse, n: usize, base: &Base) -> Result<Option<Integer>> {
    let points = f.terms().iter().map(|(m, _)| m.exponents(n).map(i64::from).collect()).collect();
    let Some((faces, volume)) = Polytope::new(points).and_then(|hull| hull.faces().zip(hull.lattice_volume())) else {
        return Ok(None);
    };
    // With no volume a one-parameter group acts freely, so the characteristic is 0 whatever the faces are.
    let mut counter = Counter::new(base);
    for face in faces.iter().filter(|face| face.len() > 2 && volume != 0u32) {
        if !counter.are_regular_on_torus(&[], &[face.iter().map(|&i| f.terms()[i].clone()).collect()], n)? {
            return Ok(None);
        }
    }
    Ok(Some(Integer::from_sign_and_abs(n % 2 == 1, volume)))
}

//! Plane curves: every polynomial in two variables, at every prime. `docs/curves.md` has the argument.

mod approximate;
mod cell;
mod centres;
mod descent;
mod divisor;
mod residues;
mod whole;

pub use divisor::Divisor;

use super::base::Base;
use super::integral::Integral;
use super::state::{UNIT, Weight};
use super::strata;
use crate::algebra::bivariate;
use crate::algebra::sparse::Sparse;
use crate::arith::prime::Prime;
use crate::error::Result;
use crate::series::Terms;
use std::collections::BTreeMap;

/// The integral, in one or two variables.
pub fn integral(integral: &Integral, base: &Base) -> Result<Option<Terms>> {
    match base.prime() {
        Some(p) if integral.variables <= 2 => below(integral, u64::MAX, p).map(Some),
        _ => Ok(None),
    }
}

/// The integral of primitive factors in one or two variables, up to a multiple of T^reach.
pub fn below(integral: &Integral, reach: u64, p: &Prime) -> Result<Terms> {
    let irreducible = irreducible(integral)?;
    // The strata formula does not mind a high degree, and may apply now that the factors are apart.
    if irreducible.factors.iter().any(|(g, _)| g.total_degree() > DENSE_DEGREE)
        && let Ok(Some(terms)) = strata::integral(&irreducible, &Base::given(p))
    {
        return Ok(terms);
    }
    descent::integral(&irreducible, reach, p)
}

/// Up to this degree a curve costs little as a dense polynomial.
const DENSE_DEGREE: u64 = 12;

/// The same integral with distinct factors that are irreducible over Q.
fn irreducible(integral: &Integral) -> Result<Integral> {
    let mut weights: BTreeMap<Sparse, Weight> = BTreeMap::new();
    for (g, weight) in &integral.factors {
        bivariate::check_size(g)?;
        for (factor, multiplicity) in bivariate::factor(g) {
            let total = weights.entry(factor).or_insert(UNIT);
            *total = total.times(*weight, multiplicity);
        }
    }
    Ok(Integral { factors: weights.into_iter().collect(), ..*integral })
}

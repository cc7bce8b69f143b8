//! Factors that cross normally mod p, and systems whose Jacobian has full rank at every zero mod p.
//!
//! By Hensel's lemma the polynomials that vanish at a point are coordinates on its residue class. So Z needs only
//! the numbers of zeros mod p.

use super::base::Base;
use super::integral::Integral;
use super::state::{Weight, over_p};
use super::strata::crossings;
use super::zeros::{Counter, Locus};
use crate::algebra::sparse::{Sparse, total_degree};
use crate::error::Result;
use crate::series::Terms;

/// Each subset of the factors needs a test and a count.
const MOST_BLOCKS: usize = 5;

pub fn integral(integral: &Integral, base: &Base) -> Result<Option<Terms>> {
    let (n, ideal) = (integral.variables, &integral.ideal);
    let factors = integral.factors.iter().map(|(g, weight)| (std::slice::from_ref(g), *weight));
    let blocks: Vec<(&[Sparse], Weight)> =
        factors.chain((!ideal.is_absent()).then_some((&ideal.generators[..], ideal.weight))).collect();
    // It does not matter how a factor of weight 0 vanishes.
    let tested: Vec<&[Sparse]> =
        blocks.iter().filter(|(_, weight)| !weight.is_zero()).map(|(block, _)| *block).collect();
    let is_plainly_singular = |block: &&[Sparse]| {
        let order = |g: &Sparse| base.image(g).terms().iter().map(|(m, _)| total_degree(m)).min().unwrap_or(u64::MAX);
        block.iter().all(|g| order(g) > 0) && (block.len() > n || block.iter().any(|g| order(g) > 1))
    };
    let units = integral.unit_variables();
    if blocks.len() > MOST_BLOCKS || (units.is_empty() && tested.iter().any(is_plainly_singular)) {
        return Ok(None);
    }
    let (region, mut zeros) =
        (Locus::affine(integral.small.iter().map(|&i| Sparse::variable(i)).collect(), n), Counter::new(base));
    let region = units.into_iter().fold(region, Locus::with_unit);
    for subset in 1..1usize << tested.len() {
        let chosen = tested.iter().enumerate().filter(|(i, _)| subset >> i & 1 == 1);
        if !zeros.is_smooth(&chosen.flat_map(|(_, block)| block.iter().cloned()).collect::<Vec<_>>(), &region)? {
            return Ok(None);
        }
    }
    Ok(Some(crossings(&blocks, &region, &mut zeros)?.scaled(over_p(n))))
}

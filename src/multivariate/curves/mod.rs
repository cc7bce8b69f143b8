//! Plane curves, and systems in two variables. `docs/curves.md` shows that the method ends, and has its limits.

mod approximate;
mod atlas;
mod cell;
mod centres;
mod denef;
mod descent;
mod divisor;
mod orders;
mod residues;
mod whole;

pub use approximate::{Stop, value_of_rows};
pub use atlas::{Atlas, CLASS_COST, Chart};
pub use denef::euler_characteristic;
pub use divisor::Divisor;

use super::base::Base;
use super::integral::Integral;
use super::strata;
use crate::arith::prime::Prime;
use crate::error::Result;
use crate::series::Terms;

/// Up to this degree a curve costs little as a dense polynomial.
const DENSE_DEGREE: u64 = 12;

fn is_dense(integral: &Integral) -> bool {
    integral.polynomials().all(|g| g.total_degree() <= DENSE_DEGREE)
}

/// The method for one or two variables.
pub fn integral(whole: &Integral, base: &Base) -> Result<Option<Terms>> {
    if whole.variables > 2 {
        return Ok(None);
    }
    let of_plane = |integral: &Integral| match base.prime() {
        Some(p) => below(integral, u64::MAX, p),
        None => denef::integral(integral, base),
    };
    if whole.is_global_or_local() {
        return of_plane(whole).map(Some);
    }
    let plane = Integral { small: Vec::new(), ..whole.clone() };
    let [units, _] = plane.split_at(whole.small[0]);
    Ok(Some(of_plane(&plane)?.sub(&of_plane(&units)?)))
}

/// The same for a symbolic p, where it comes before the strata formula because it finds the rational curves.
pub fn by_resolution(whole: &Integral, base: &Base) -> Result<Option<Terms>> {
    let is_quick = base.prime().is_none() && !base.is_topological() && whole.small.is_empty() && is_dense(whole);
    if is_quick && whole.is_plain() { integral(whole, base) } else { Ok(None) }
}

/// A global or local integral in one or two variables. With no ideal, a multiple of T^reach may be left out.
pub fn below(integral: &Integral, reach: u64, p: &Prime) -> Result<Terms> {
    let base = Base::given(p);
    let (curves, contents) = orders::irreducible(integral, &base)?;
    // The strata formula does not mind a high degree, and may apply now that the factors are apart.
    if !is_dense(integral) && integral.ideal.is_absent() {
        let factors = curves.iter().map(|(g, orders)| (g.clone(), orders.weight)).collect();
        if let Ok(Some(terms)) = strata::integral(&Integral { factors, ..integral.clone() }, &base) {
            return Ok(terms.scaled(contents.weight));
        }
    }
    descent::integral(integral, curves, contents, if integral.ideal.is_absent() { reach } else { u64::MAX }, p)
}

//! The Newton polygon of a plane curve.

use crate::algebra::expanded::{Expanded, Shape};
use crate::arith::hull;
use crate::arith::numbers::*;
use crate::arith::prime::Prime;
use crate::error::{Error, Result};

/// The exponents of x and y.
type Point = (i128, i128);

pub struct Polygon {
    /// Each term, with whether the prime divides it.
    pub terms: Vec<(Point, bool)>,
    pub vertices: Vec<Point>,
}

pub fn polygon(f: &Expanded, p: Option<&Prime>) -> Result<Polygon> {
    if matches!(f.shape, Shape::System(_)) {
        return Err(Error::input("`polygon` is for one polynomial, and not for a system"));
    }
    let curve = f.sparse()?;
    if f.variables.len() != 2 || curve.is_zero() {
        let variables = f.variables.join(", ");
        return Err(Error::input(format!(
            "`polygon` is for a non-zero polynomial in two variables, and f has {variables}"
        )));
    }
    p.into_iter().try_for_each(|p| f.check_prime(p))?;
    let divisible = |c: &Integer| p.is_some_and(|p| c.unsigned_abs_ref().divisible_by(p.value()));
    let terms: Vec<_> = curve.terms().iter().map(|(m, c)| ((m[0].into(), m[1].into()), divisible(c))).collect();
    let vertices = hull::newton_polygon(&terms.iter().map(|(point, _)| *point).collect::<Vec<_>>());
    Ok(Polygon { terms, vertices })
}

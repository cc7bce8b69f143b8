//! The embedded resolution over Q̄ of a plane curve, as the tree of the centres of its blow-ups.
//!
//! The curve is given by squarefree, coprime factors in Z[x, y]. A *centre* is a Galois orbit of points,
//! infinitely near ones included, at which the total transform is not a simple normal crossing: there
//! it is neither smooth nor a transversal meeting of two smooth curves that belong to different factors
//! or different blow-ups. So a node of one factor is a centre. Each centre is blown up, and after
//! finitely many steps none is left, by the theorem of embedded resolution for curves.
//!
//! `plane` finds the centres in the plane, and `blow_up` those above each of them.

mod blow_up;
mod completion;
mod divisor;
mod germ;
mod plane;
mod reduction;
#[cfg(test)]
mod tests;

pub use divisor::{Component, Meeting};
pub use reduction::bad_reduction;

use crate::algebra::bivariate;
use crate::algebra::number_field::{Algebraic, NumberField};
use crate::algebra::sparse::Sparse;
use crate::arith::numbers::*;
use crate::error::Result;

/// Which points to resolve.
#[derive(Clone, Copy)]
pub struct Scope<'a> {
    pub origin_only: bool,
    /// Given the minimal polynomial of a proper extension, whether to keep the points over it.
    pub keep: &'a dyn Fn(&[Integer]) -> bool,
}

impl Scope<'_> {
    /// Every point over Q̄, of the plane or above the origin.
    pub fn over_closure(origin_only: bool) -> Self {
        Scope { origin_only, keep: &|_| true }
    }
}

#[derive(Clone, Debug, Default)]
pub struct Resolution {
    /// A parent comes before its children.
    pub centres: Vec<Centre>,
    pub crossings: Vec<Crossing>,
}

/// An orbit of points that is blown up, by one of its points, which is the origin of coordinates (x, y).
#[derive(Clone, Debug)]
pub struct Centre {
    /// The field of definition of the point. Its degree is the size of the orbit.
    pub field: NumberField,
    pub parent: Option<usize>,
    /// The generator of the parent's field, as an element of `field`. It is 0 without a parent.
    pub parent_generator: Algebraic,
    pub position: Position,
    /// The multiplicity here of the strict transform of each factor.
    pub multiplicities: Vec<u64>,
    /// The centres whose exceptional curves are x = 0 and y = 0 here.
    pub exceptional: [Option<usize>; 2],
    pub children: Vec<usize>,
    pub branches: Vec<Branches>,
}

/// Where a centre lies, and so what its coordinates (u, v) are in terms of the earlier ones (x, y).
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Position {
    /// In the plane: x = x₀ + u, y = y₀ + v.
    Point(Algebraic, Algebraic),
    /// At the slope c on the parent's exceptional curve: x = u, y = u·(c + v).
    Slope(Algebraic),
    /// At the infinite slope: x = u·v, y = v.
    Infinity,
}

/// The points, other than children, where a factor meets a centre's exceptional curve. It crosses normally there.
#[derive(Clone, Debug)]
pub struct Branches {
    pub factor: usize,
    /// A squarefree polynomial over the centre's field, whose roots are the finite slopes.
    pub slopes: Vec<Algebraic>,
    pub at_infinity: bool,
}

/// An orbit of points of the plane at which two factors cross normally, and no third passes.
#[derive(Clone, Debug)]
pub struct Crossing {
    pub factors: [usize; 2],
    pub field: NumberField,
}

impl Resolution {
    /// The centres in the plane.
    pub fn roots(&self) -> impl Iterator<Item = usize> {
        (0..self.centres.len()).filter(|&i| self.centres[i].parent.is_none())
    }
}

/// Resolves the union of squarefree, pairwise coprime, non-zero polynomials in the variables 0 and 1.
pub fn resolve(factors: &[Sparse], scope: Scope) -> Result<Resolution> {
    factors.iter().try_for_each(bivariate::check_size)?;
    let mut resolution = Resolution::default();
    let points = if scope.origin_only {
        vec![plane::Point::origin(factors.len())]
    } else {
        plane::special_points(factors, scope.keep, &mut resolution.crossings)?
    };
    points.iter().try_for_each(|point| resolution.add_point(factors, point, scope.keep))?;
    Ok(resolution)
}

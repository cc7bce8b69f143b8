//! The centres above one point of the plane.
//!
//! After a blow-up, the other curves meet the new exceptional curve at the roots of their tangent
//! cones, with the multiplicities of those roots. So the total transform crosses normally at a simple
//! root of the product of the cones, and at no multiple root: the multiple roots are the children.
//!
//! A jet loses its multiplicity in precision at each blow-up. When nothing of one is left, the point
//! is done again with twice the precision.

use super::germ::Germ;
use super::plane::Point;
use super::{Branches, Centre, Crossing, Position, Resolution};
use crate::algebra::number_field::{Algebraic, NumberField};
use crate::algebra::sparse::Sparse;
use crate::arith::numbers::*;
use crate::arith::poly;
use crate::arith::ring::Ring;
use crate::error::{Error, Result};
use crate::limits::CENTRES;
use crate::work;

/// Enough for a node, the commonest centre in a large field.
const FIRST_PRECISION: u32 = 3;

/// A point whose multiplicities are not yet read, with the germs of the factors that may pass through it.
struct Pending {
    centre: Centre,
    germs: Vec<(usize, Germ)>,
}

/// A factor that passes through a point.
struct Passing {
    factor: usize,
    germ: Germ,
    multiplicity: u32,
    cone: Vec<Algebraic>,
}

impl Passing {
    /// The multiplicity of the infinite slope as a root of the cone.
    fn vertical_tangents(&self) -> usize {
        self.multiplicity as usize + 1 - self.cone.len()
    }
}

/// The tangents of all the curves through a point, exceptional ones included.
struct Tangents {
    /// The monic squarefree polynomial of the finite slopes that are multiple roots.
    repeated: Vec<Algebraic>,
    repeated_at_infinity: bool,
}

impl Tangents {
    fn new(centre: &Centre, passing: &[Passing]) -> Self {
        let field = &centre.field;
        let [vertical, horizontal] = centre.exceptional.map(|curve| curve.is_some());
        let mut cones: Vec<_> = passing.iter().map(|curve| curve.cone.clone()).collect();
        cones.extend(horizontal.then(|| vec![field.zero(), field.one()]));
        let cone = poly::product(field, cones);
        Self {
            repeated: field.radical(&field.gcd(&cone, &poly::derivative(field, &cone))),
            repeated_at_infinity: usize::from(vertical) + passing.iter().map(Passing::vertical_tangents).sum::<usize>()
                > 1,
        }
    }

    fn are_distinct(&self) -> bool {
        self.repeated.len() == 1 && !self.repeated_at_infinity
    }

    fn branches(&self, field: &NumberField, curve: &Passing) -> Option<Branches> {
        let mut slopes = curve.cone.clone();
        let mut shared = field.gcd(&slopes, &self.repeated);
        while shared.len() > 1 {
            slopes = poly::div_rem_monic(field, &slopes, &shared).0;
            shared = field.gcd(&slopes, &shared);
        }
        let at_infinity = curve.vertical_tangents() == 1 && !self.repeated_at_infinity;
        (slopes.len() > 1 || at_infinity).then_some(Branches { factor: curve.factor, slopes, at_infinity })
    }
}

impl Resolution {
    /// Adds the point as a crossing or as a tree of centres, or not at all if the curve is smooth there.
    pub(super) fn add_point(
        &mut self,
        factors: &[Sparse],
        point: &Point,
        keep: &dyn Fn(&[Integer]) -> bool,
    ) -> Result<()> {
        let (known, mut precision) = (self.centres.len(), FIRST_PRECISION);
        loop {
            let germ = |&i: &usize| (i, Germ::at(&factors[i], &point.field, [&point.x, &point.y], precision));
            let position = Position::Point(point.x.clone(), point.y.clone());
            let centre = Centre {
                field: point.field.clone(),
                parent: None,
                parent_generator: point.field.zero(),
                position,
                multiplicities: vec![0; factors.len()],
                exceptional: [None, None],
                children: Vec::new(),
                branches: Vec::new(),
            };
            if self.add_tree(Pending { centre, germs: point.factors.iter().map(germ).collect() }, keep)? {
                return Ok(());
            }
            self.centres.truncate(known);
            precision *= 2;
        }
    }

    /// Whether the precision sufficed.
    fn add_tree(&mut self, root: Pending, keep: &dyn Fn(&[Integer]) -> bool) -> Result<bool> {
        let mut stack = vec![root];
        while let Some(Pending { mut centre, germs }) = stack.pop() {
            work::checkpoint();
            let Some(passing) = passing(&centre.field, germs) else { return Ok(false) };
            let tangents = Tangents::new(&centre, &passing);
            if centre.parent.is_none() && passing.iter().all(|curve| curve.multiplicity == 1) {
                match &passing[..] {
                    [] | [_] => break,
                    [a, b] if tangents.are_distinct() => {
                        self.crossings.push(Crossing { factors: [a.factor, b.factor], field: centre.field });
                        break;
                    }
                    _ => {}
                }
            }
            let index = self.centres.len();
            if index == CENTRES {
                return Err(Error::limit(format!("the resolution takes more than the limit of {CENTRES} blow-ups")));
            }
            stack.extend(children(&centre, index, &passing, &tangents, keep)?.into_iter().rev());
            passing.iter().for_each(|curve| centre.multiplicities[curve.factor] = curve.multiplicity.into());
            centre.branches = passing.iter().filter_map(|curve| tangents.branches(&centre.field, curve)).collect();
            if let Some(parent) = centre.parent {
                self.centres[parent].children.push(index);
            }
            self.centres.push(centre);
        }
        Ok(true)
    }
}

/// The germs that vanish at the point, unless one has run out of precision.
fn passing(field: &NumberField, germs: Vec<(usize, Germ)>) -> Option<Vec<Passing>> {
    let mut passing = Vec::new();
    for (factor, germ) in germs {
        let multiplicity = germ.multiplicity()?;
        if multiplicity > 0 {
            passing.push(Passing { factor, cone: germ.tangent_cone(field, multiplicity), germ, multiplicity });
        }
    }
    Some(passing)
}

/// The children of a centre that is not yet filled in, and that will have the given index.
fn children(
    parent: &Centre,
    index: usize,
    passing: &[Passing],
    tangents: &Tangents,
    keep: &dyn Fn(&[Integer]) -> bool,
) -> Result<Vec<Pending>> {
    let mut children = Vec::new();
    for slope in parent.field.roots(&tangents.repeated, keep)? {
        let germs =
            passing.iter().map(|curve| (curve.factor, curve.germ.at_slope(curve.multiplicity, &slope))).collect();
        let centre = Centre {
            exceptional: [Some(index), parent.exceptional[1].filter(|_| slope.field.is_zero(&slope.value))],
            field: slope.field,
            parent: Some(index),
            parent_generator: slope.base_generator,
            position: Position::Slope(slope.value),
            ..parent.clone()
        };
        children.push(Pending { centre, germs });
    }
    if tangents.repeated_at_infinity {
        let germs = passing.iter().map(|curve| (curve.factor, curve.germ.at_infinity(curve.multiplicity))).collect();
        let centre = Centre {
            exceptional: [parent.exceptional[0], Some(index)],
            parent: Some(index),
            parent_generator: parent.field.generator(),
            position: Position::Infinity,
            ..parent.clone()
        };
        children.push(Pending { centre, germs });
    }
    Ok(children)
}

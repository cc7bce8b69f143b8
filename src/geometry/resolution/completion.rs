//! The smooth projective model of an irreducible curve, from the resolution of its points at infinity.
//!
//! By adjunction the model of a curve of degree d has the Euler characteristic 3d − d² + Σ m·(m − 1), where m runs
//! over the multiplicities at all the centres of the projective plane.

use super::plane::{Event, Point, points_on_line};
use super::{Component, Resolution};
use crate::algebra::bivariate::{from_terms, terms};
use crate::algebra::number_field::NumberField;
use crate::algebra::sparse::Sparse;
use crate::arith::numbers::*;
use crate::error::Result;

#[derive(Clone, Debug)]
pub struct Completion {
    /// Of all the components over Q̄ together. They are conjugate, so r of genus g give r·(2 − 2g).
    pub euler_characteristic: i64,
    /// The field of each orbit of points of the model at infinity.
    pub places: Vec<NumberField>,
}

impl Resolution {
    /// The completion of f, which is the factor with this index in a resolution of the whole plane.
    pub fn completion(&self, factor: usize, f: &Sparse) -> Result<Completion> {
        let degree = f.total_degree() as u32;
        // In each chart the line at infinity is x = 0, and one of the old variables is 1.
        let chart = |kept: usize| {
            let curve = from_terms(terms(f).map(|(point, c)| ([degree - point[0] - point[1], point[kept]], c.clone())));
            [curve, Sparse::variable(0)]
        };
        let (mut infinite, first_chart) = (Self::default(), chart(1));
        let meeting = [Event::Meeting { factors: [0, 1], simple: false }];
        for point in points_on_line(&first_chart, vec![Integer::ZERO, Integer::ONE], &meeting, &|_| true)? {
            infinite.add_point(&first_chart, &point, &|_| true)?;
        }
        infinite.add_point(&chart(0), &Point::origin(2), &|_| true)?;

        let on_curve =
            infinite.meetings()?.into_iter().filter(|meeting| meeting.components.contains(&Component::Strict(0)));
        let (degree, twice_delta) = (i64::from(degree), self.twice_delta(factor) + infinite.twice_delta(0));
        Ok(Completion {
            euler_characteristic: (3 - degree) * degree + twice_delta as i64,
            places: on_curve.map(|meeting| meeting.field).collect(),
        })
    }
}

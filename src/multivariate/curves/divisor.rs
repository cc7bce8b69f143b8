//! The embedded resolution over Q̄ of an integral in two variables, with its numerical data.

use crate::algebra::bivariate;
use crate::algebra::sparse::Sparse;
use crate::arith::numbers::*;
use crate::error::Result;
use crate::geometry::resolution::{Centre, Component, Meeting, Resolution, Scope, resolve};
use crate::multivariate::integral::Integral;
use crate::multivariate::state::{UNIT, Weight};
use std::collections::BTreeMap;

/// The total transform of the curve of an integral, with the weight T^N/p^(ν − 1) of each component.
pub struct Divisor {
    /// Irreducible over Q. Above the origin, only those that pass through it.
    pub factors: Vec<Sparse>,
    pub resolution: Resolution,
    pub meetings: Vec<Meeting>,
    pub weights: BTreeMap<Component, Weight>,
    pub local: bool,
    /// The values at the origin of the factors that were left out.
    pub units: Vec<Integer>,
}

impl Divisor {
    /// For an integral in at most two variables.
    pub fn new(integral: &Integral) -> Result<Self> {
        let (mut irreducible, mut units) = (Vec::<(Sparse, Weight)>::new(), Vec::new());
        for (f, weight) in &integral.factors {
            bivariate::check_size(f)?;
            for (g, multiplicity) in bivariate::factor(f) {
                if let Some((_, value)) = g.terms().first().filter(|(m, _)| integral.local && m.is_constant()) {
                    units.push(value.clone());
                } else if let Some((_, total)) = irreducible.iter_mut().find(|(known, _)| *known == g) {
                    *total = total.times(*weight, multiplicity);
                } else {
                    irreducible.push((g, UNIT.times(*weight, multiplicity)));
                }
            }
        }
        let (factors, own): (Vec<Sparse>, Vec<Weight>) = irreducible.into_iter().unzip();
        let resolution = resolve(&factors, Scope::over_closure(integral.local))?;
        let orders = |part: fn(&Weight) -> u64| resolution.orders(&own.iter().map(part).collect::<Vec<_>>());
        let (of_f, of_form, of_jacobian) = (orders(|w| w.degree), orders(|w| w.power), resolution.jacobian_orders());
        let exceptional =
            |i| (Component::Exceptional(i), Weight { degree: of_f[i], power: of_form[i] + of_jacobian[i] });
        let strict = own.iter().enumerate().map(|(i, weight)| (Component::Strict(i), *weight));
        let weights = (0..resolution.centres.len()).map(exceptional).chain(strict).collect();
        Ok(Self { meetings: resolution.meetings()?, factors, resolution, weights, local: integral.local, units })
    }

    /// The centres in the plane.
    pub fn singular_points(&self) -> impl Iterator<Item = &Centre> {
        self.resolution.roots().map(|i| &self.resolution.centres[i])
    }

    pub fn meetings_on(&self, component: Component) -> impl Iterator<Item = &Meeting> {
        self.meetings.iter().filter(move |meeting| meeting.components.contains(&component))
    }
}

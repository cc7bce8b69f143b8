//! The embedded resolution over Q̄ of an integral in two variables, with its numerical data.

use super::orders::{Orders, irreducible};
use crate::algebra::sparse::Sparse;
use crate::arith::numbers::*;
use crate::error::Result;
use crate::geometry::resolution::{Centre, Component, Meeting, Resolution, Scope, resolve};
use crate::multivariate::base::Base;
use crate::multivariate::integral::Integral;
use crate::multivariate::state::Weight;
use std::collections::BTreeMap;

/// The total transform of the curve of an integral, with the weight T^N/p^(ν − 1) of each component.
pub struct Divisor {
    /// Irreducible over Q. Above the origin, only those that pass through it.
    pub factors: Vec<Sparse>,
    pub resolution: Resolution,
    pub meetings: Vec<Meeting>,
    pub weights: BTreeMap<Component, Weight>,
    /// The same, with the orders of the generators of an ideal.
    pub(super) orders: BTreeMap<Component, Orders>,
    pub local: bool,
    /// The values at the origin of the factors that were left out.
    pub units: Vec<Integer>,
}

impl Divisor {
    /// For an integral in at most two variables.
    pub fn new(integral: &Integral) -> Result<Self> {
        let (local, mut curves) = (integral.is_local(), irreducible(integral, &Base::symbolic())?.0);
        let units =
            curves.extract_if(.., |(g, _)| local && g.constant_term() != 0).map(|(g, _)| g.constant_term()).collect();
        let (factors, own): (Vec<Sparse>, Vec<Orders>) = curves.into_iter().unzip();
        let resolution = resolve(&factors, Scope::over_closure(local))?;
        let jacobian = |order: u64| Orders::of(Weight { degree: 0, power: order }, &integral.ideal);
        let mut exceptional: Vec<Orders> = resolution.jacobian_orders().into_iter().map(jacobian).collect();
        for (i, orders) in own.iter().enumerate() {
            let multiplicities = resolution.orders(&(0..own.len()).map(|j| u64::from(i == j)).collect::<Vec<_>>());
            exceptional =
                exceptional.into_iter().zip(multiplicities).map(|(sum, times)| sum.times(orders, times)).collect();
        }
        let orders: BTreeMap<Component, Orders> =
            (0..).map(Component::Exceptional).zip(exceptional).chain((0..).map(Component::Strict).zip(own)).collect();
        let weights = orders.iter().map(|(component, orders)| (*component, orders.weight)).collect();
        Ok(Self { meetings: resolution.meetings()?, factors, resolution, weights, orders, local, units })
    }

    /// The centres in the plane.
    pub fn singular_points(&self) -> impl Iterator<Item = &Centre> {
        self.resolution.roots().map(|i| &self.resolution.centres[i])
    }

    pub fn meetings_on(&self, component: Component) -> impl Iterator<Item = &Meeting> {
        self.meetings.iter().filter(move |meeting| meeting.components.contains(&component))
    }
}

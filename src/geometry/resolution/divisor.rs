//! The components of the total transform: the orders along them, and where they meet.

use super::Resolution;
use crate::algebra::number_field::NumberField;
use crate::error::Result;

/// A Galois orbit of irreducible components.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Component {
    /// The exceptional curves of a centre.
    Exceptional(usize),
    /// The strict transform of a factor.
    Strict(usize),
}

/// A Galois orbit of points at which two components cross.
#[derive(Clone, Debug)]
pub struct Meeting {
    /// Ascending.
    pub components: [Component; 2],
    pub field: NumberField,
}

impl Resolution {
    /// The order of Π factor^exponent along each exceptional curve.
    pub fn orders(&self, exponents: &[u64]) -> Vec<u64> {
        self.accumulated(|multiplicities| multiplicities.iter().zip(exponents).map(|(m, e)| m * e).sum())
    }

    /// The order of dx∧dy along each exceptional curve.
    pub fn jacobian_orders(&self) -> Vec<u64> {
        self.accumulated(|_| 1)
    }

    /// A new curve inherits the orders along the exceptional curves through its centre, and adds its own.
    fn accumulated(&self, own: impl Fn(&[u64]) -> u64) -> Vec<u64> {
        let mut orders = Vec::with_capacity(self.centres.len());
        for centre in &self.centres {
            let inherited: u64 = centre.exceptional.iter().flatten().map(|&earlier| orders[earlier]).sum();
            orders.push(inherited + own(&centre.multiplicities));
        }
        orders
    }

    /// The self-intersection of one curve of each orbit. It starts at −1, and each centre on the curve lowers it.
    pub fn self_intersections(&self) -> Vec<i64> {
        let mut numbers = vec![-1; self.centres.len()];
        for centre in &self.centres {
            for &earlier in centre.exceptional.iter().flatten() {
                numbers[earlier] -= (centre.field.degree() / self.centres[earlier].field.degree()) as i64;
            }
        }
        numbers
    }

    /// Every double point of the total transform.
    pub fn meetings(&self) -> Result<Vec<Meeting>> {
        let mut meetings = Vec::new();
        for (index, centre) in self.centres.iter().enumerate() {
            let this = Component::Exceptional(index);
            for &earlier in centre.exceptional.iter().flatten() {
                let is_on_both = |&child: &usize| self.centres[child].exceptional.contains(&Some(earlier));
                if !centre.children.iter().any(is_on_both) {
                    let components = [Component::Exceptional(earlier), this];
                    meetings.push(Meeting { components, field: centre.field.clone() });
                }
            }
            for branches in &centre.branches {
                let components = [this, Component::Strict(branches.factor)];
                let mut fields = centre.field.root_fields(&branches.slopes)?;
                fields.extend(branches.at_infinity.then(|| centre.field.clone()));
                meetings.extend(fields.into_iter().map(|field| Meeting { components, field }));
            }
        }
        for crossing in &self.crossings {
            meetings
                .push(Meeting { components: crossing.factors.map(Component::Strict), field: crossing.field.clone() });
        }
        Ok(meetings)
    }

    /// Twice the δ of the singular points of one factor: Σ m·(m − 1) over the centres.
    pub(super) fn twice_delta(&self, factor: usize) -> u64 {
        let pairs = |m: u64| m * m.saturating_sub(1);
        self.centres.iter().map(|centre| centre.field.degree() as u64 * pairs(centre.multiplicities[factor])).sum()
    }
}

//! A user's problem as an integral: its equations, its form and its region.

use super::base::Base;
use super::ideal::Ideal;
use super::integral::Integral;
use super::methods::{self, Proof};
use super::state::Weight;
use super::zeros::{Counter, Locus};
use crate::algebra::expanded::{Expanded, Shape};
use crate::algebra::product::Product;
use crate::algebra::sparse::Sparse;
use crate::arith::numbers::*;
use crate::arith::prime::Prime;
use crate::error::Result;

/// The weights of |f|^s and of a form.
const ZETA: Weight = Weight { degree: 1, power: 0 };
const FORM: Weight = Weight { degree: 0, power: 1 };

/// An integral, less its part at the origin mod p if only primitive points count.
pub struct Posed {
    pub integral: Integral,
    is_primitive: bool,
    /// The residue classes that the condition on units leaves.
    region: Locus,
}

/// The factors of g, its constant included.
fn factors(g: &Product) -> impl Iterator<Item = Sparse> {
    g.factors.iter().map(|(h, _)| h.clone()).chain([Sparse::constant(g.constant.clone())])
}

impl Posed {
    pub fn new(f: &Expanded, local: bool) -> Result<Self> {
        let n = f.variables.len();
        let whole = Integral::new(Vec::new(), n, local);
        let mut region = Locus::affine(whole.small.iter().map(|&i| Sparse::variable(i)).collect(), n);
        region.nonzero.extend(f.conditions.units.iter().flat_map(factors));
        let mut integral = match &f.shape {
            Shape::System(_) => whole.with_ideal(Ideal { generators: f.multiplied_out()?, weight: ZETA }),
            _ => f.equations().iter().fold(whole, |integral, g| integral.times(g, ZETA)),
        };
        for (g, weight) in [(&f.conditions.form, FORM), (&f.conditions.units, Weight::ZERO)] {
            integral = g.iter().fold(integral, |integral, g| integral.times(g, weight));
        }
        Ok(Self { integral, is_primitive: f.conditions.primitive, region })
    }

    /// The value, from a way to find that of each integral.
    pub fn evaluate(&self, mut prove: impl FnMut(&Integral) -> Result<Option<Proof>>) -> Result<Option<Proof>> {
        let Some(mut proof) = prove(&self.integral)? else { return Ok(None) };
        if self.is_primitive {
            let at_origin = Integral { small: (0..self.integral.variables).collect(), ..self.integral.clone() };
            let Some(part) = prove(&at_origin)? else { return Ok(None) };
            proof.terms = proof.terms.sub(&part.terms);
        }
        Ok(Some(proof))
    }

    /// The value by the complete methods alone.
    pub fn closed_form(&self, base: &Base) -> Result<Option<Proof>> {
        self.evaluate(|integral| methods::closed_form(integral, base))
    }

    /// The points of a locus mod p, without the origin if only primitive ones count.
    fn count(&self, locus: &Locus, p: &Prime) -> Result<Natural> {
        let base = Base::given(p);
        let (mut counter, origin) = (Counter::new(&base), locus.map(|g| Sparse::constant(g.constant_term())));
        let has_origin = self.is_primitive && origin.tidied(&base).is_some();
        Ok(base.number(&counter.count(locus)?, p) - Natural::from(has_origin))
    }

    /// The number of residue classes in the region.
    pub fn classes(&self, p: &Prime) -> Result<Natural> {
        self.count(&self.region, p)
    }

    /// N_1, by the rules for zeros mod p.
    pub fn zeros(&self, p: &Prime) -> Result<Natural> {
        let (mut locus, ideal) = (self.region.clone(), &self.integral.ideal);
        if !ideal.is_absent() {
            locus.equations.extend(ideal.generators.iter().cloned());
            return self.count(&locus, p);
        }
        // Each zero is counted with the first factor that vanishes at it.
        let mut total = Natural::ZERO;
        for (g, _) in self.integral.factors.iter().filter(|(_, weight)| weight.degree > 0) {
            total += self.count(&locus.clone().with_equation(g.clone()), p)?;
            locus.nonzero.push(g.clone());
        }
        Ok(total)
    }
}

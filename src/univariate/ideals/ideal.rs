//! Splitting triangular ideals and their Teichmüller lifts.

use super::algebra::{Algebra, Element, ONE, ZERO};
use super::splitting::Split;
use crate::arith::numbers::*;
use crate::arith::poly;
use crate::arith::prime::Prime;
use crate::arith::ring::{Residues, Ring};

/// A monic polynomial in the variable of one digit, over the earlier variables. At each point of the
/// earlier generators it has distinct roots in Z_p, which satisfy x^p ≡ x mod p^precision.
#[derive(Clone, Debug)]
pub struct Generator {
    pub digit: u64,
    pub polynomial: Vec<Element>,
    pub precision: u64,
}

/// Generators by ascending digit. None has degree 1: such a digit is substituted away.
#[derive(Clone, Debug, Default)]
pub struct Ideal(pub Vec<Generator>);

fn algebra(generators: &[Generator], modulus: Natural) -> Algebra {
    generators.iter().fold(Algebra::new(modulus), |base, generator| base.extend(generator.digit, &generator.polynomial))
}

impl Ideal {
    pub fn points(&self) -> u64 {
        self.0.iter().map(|generator| generator.polynomial.len() as u64 - 1).product()
    }

    /// (Z/p^precision)[x_1, …, x_k]/I.
    pub fn algebra(&self, p: &Prime, precision: u64) -> Algebra {
        algebra(&self.0, p.power(precision))
    }

    /// Lifts until Σ p^digit·x_digit is the Teichmüller expansion mod p^depth at every point.
    pub fn lift(&mut self, p: &Prime, depth: u64) {
        let mut most = u64::MAX;
        for i in 0..self.0.len() {
            let wanted = depth - self.0[i].digit;
            if self.0[i].precision < wanted {
                // A margin spares a lift at every level. No generator may outrun those that it rests on.
                let target = (wanted + wanted / 16 + 2).min(most);
                for halvings in (0..target.next_power_of_two().ilog2()).rev() {
                    self.newton_step(i, p, target.div_ceil(1 << halvings));
                }
            }
            most = self.0[i].precision;
        }
    }

    /// Newton's iteration on x^p − x, at all the roots of a generator m at once. Moving each root by −δ
    /// changes m by δ·m′, as δ² = 0 at up to twice the old precision.
    fn newton_step(&mut self, i: usize, p: &Prime, precision: u64) {
        if precision <= self.0[i].precision {
            return;
        }
        let ring = algebra(&self.0[..=i], p.power(precision));
        let Some(top) = &ring.top else { return };
        let (base, m, order) = (&*top.base, top.modulus.polynomial(), p.value() - Natural::ONE);
        let element = |f: &[Element]| Element::new(top.digit, top.modulus.reduce(base, f));
        // x^(p−1) is 0 or 1 at each root, so the inverse of p·x^(p−1) − 1 is linear in it.
        let idempotent = element(&base.x_power(top.modulus.polynomial(), &order));
        let ratio = Element::Scalar(ring.scalars.mul(p.value(), &ring.scalars.inverse(&order)));
        let reciprocal = ring.sub(&ring.mul(&ratio, &idempotent), &ONE);
        let shift = ring.mul(&ring.mul(&element(&[ZERO, ONE]), &ring.sub(&idempotent, &ONE)), &reciprocal);
        let change = ring.mul(&shift, &element(&poly::derivative(base, m)));
        self.0[i] =
            Generator { digit: top.digit, polynomial: poly::add(base, m, change.coefficients(top.digit)), precision };
    }

    /// The two ideals that a split leaves, each with `centre` reduced modulo it and p^depth.
    pub fn halves(&self, split: &Split, centre: &Element, p: &Prime, depth: u64) -> [(Self, Element); 2] {
        split.factors.each_ref().map(|factor| {
            let mut half = Self(self.0.iter().take_while(|generator| generator.digit < split.digit).cloned().collect());
            for old in &self.0[half.0.len()..] {
                let polynomial =
                    half.algebra(p, 1).import_all(if old.digit == split.digit { factor } else { &old.polynomial });
                half.0.push(Generator { digit: old.digit, polynomial, precision: 1 });
            }
            half.lift(p, depth);
            let centre = half.algebra(p, depth).import(centre);
            half.0.retain(|generator| generator.polynomial.len() > 2);
            (half, centre)
        })
    }

    /// The generators mod p, as text.
    pub fn describe(&self, p: &Prime) -> Vec<String> {
        let text = |generator: &Generator| {
            Element::new(generator.digit, generator.polynomial.clone()).map(&|n| n % p.value()).to_string()
        };
        self.0.iter().map(text).collect()
    }
}

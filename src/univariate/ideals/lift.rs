//! The points of Z_p^k that stand for the points of an ideal mod p, and how they are kept when it splits.
//!
//! Both lifts are Newton's iteration at all the roots of a generator at once. They differ in the equation.

use super::algebra::{Algebra, Element, Extension, ONE, ZERO};
use super::ideal::{Generator, Ideal, algebra};
use super::splitting::{self, Split};
use crate::arith::numbers::*;
use crate::arith::poly;
use crate::arith::prime::Prime;
use crate::arith::ring::{Residues, Ring};

/// Either lift gives the same balls, and so the same counts. Their centres are written differently.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Lift {
    /// The paper's: each digit is a root of x^p − x. A step takes log p products.
    Teichmuller,
    /// The digits are the roots of a generator as it was first written, and only its factors are ever lifted.
    /// A step takes a few products.
    Hensel,
}

/// A Teichmüller lift goes further than it must by this fraction, which spares a lift at every level.
const MARGIN: u64 = 16;

impl Lift {
    /// Makes sure that Σ p^digit·x_digit no longer changes mod p^depth at any point.
    pub fn settle(self, ideal: &mut Ideal, p: &Prime, depth: u64) {
        if self == Self::Hensel {
            return;
        }
        // No generator may outrun those that it rests on.
        let mut most = u64::MAX;
        for i in 0..ideal.0.len() {
            let wanted = depth - ideal.0[i].digit;
            if ideal.0[i].precision < wanted {
                for precision in doublings((wanted + wanted / MARGIN + 2).min(most)) {
                    if precision > ideal.0[i].precision {
                        ideal.0[i].polynomial = teichmuller_step(&algebra(&ideal.0[..=i], p, precision), p);
                        ideal.0[i].precision = precision;
                    }
                }
            }
            most = ideal.0[i].precision;
        }
    }

    /// Two ideals that share out the points, each with `centre` reduced modulo it and p^depth.
    pub fn halves(
        self,
        ideal: &Ideal,
        split: &Split,
        centre: &Element,
        p: &Prime,
        depth: u64,
    ) -> Vec<(Ideal, Element)> {
        let half = |factor: &Vec<Element>| {
            let mut half = self.with_factor(ideal, split.digit, factor, p, depth)?;
            let centre = half.algebra(p, depth).import(centre);
            half.0.retain(|generator| generator.polynomial.len() > 2);
            Ok((half, centre))
        };
        // A zero divisor that turns up on the way splits an earlier generator, so this ends.
        let halves: Result<_, Split> = split.factors.iter().map(half).collect();
        halves.unwrap_or_else(|earlier| self.halves(ideal, &earlier, centre, p, depth))
    }

    /// The points at which a factor mod p of one generator vanishes. Centres keep their values there mod p^depth.
    fn with_factor(self, ideal: &Ideal, digit: u64, factor: &[Element], p: &Prime, depth: u64) -> Result<Ideal, Split> {
        let mut half = Ideal(ideal.0.iter().take_while(|generator| generator.digit < digit).cloned().collect());
        for old in &ideal.0[half.0.len()..] {
            let polynomial = match (self, old.digit == digit) {
                (Self::Teichmuller, true) => half.algebra(p, 1).import_all(factor),
                (Self::Teichmuller, false) => half.algebra(p, 1).import_all(&old.polynomial),
                (Self::Hensel, true) => lifted_factor(&half, old, factor, p, depth)?,
                (Self::Hensel, false) => half.algebra(p, depth).import_all(&old.polynomial),
            };
            half.0.push(Generator::new(old.digit, polynomial));
        }
        self.settle(&mut half, p, depth);
        Ok(half)
    }
}

/// Precisions from 2 up to `last`, each at most twice the one before.
fn doublings(last: u64) -> impl Iterator<Item = u64> {
    (0..last.next_power_of_two().ilog2()).rev().map(move |halvings| last.div_ceil(1 << halvings))
}

fn last_storey(ring: &Algebra) -> &Extension {
    ring.top.as_ref().expect("a generator is being lifted")
}

/// The last generator m of `ring`, with each root moved by −δ. That adds δ·m′ to it, provided that δ² = 0.
fn with_roots_moved(ring: &Algebra, delta: &Element) -> Vec<Element> {
    let top = last_storey(ring);
    let (base, m) = (&*top.base, top.modulus.polynomial());
    let change = ring.mul(delta, &Element::new(top.digit, poly::derivative(base, m)));
    poly::add(base, m, change.coefficients(top.digit))
}

/// Newton's step on x^p − x, for a last generator whose roots solve that to half the precision of `ring`.
fn teichmuller_step(ring: &Algebra, p: &Prime) -> Vec<Element> {
    let (top, order) = (last_storey(ring), p.value() - Natural::ONE);
    let element = |f: &[Element]| Element::new(top.digit, top.modulus.reduce(&top.base, f));
    // x^(p−1) is 0 or 1 at each root, so the inverse of p·x^(p−1) − 1 is linear in it.
    let idempotent = element(&top.base.x_power(top.modulus.polynomial(), &order));
    let ratio = Element::Scalar(ring.scalars.mul(p.value(), &ring.scalars.inverse(&order)));
    let reciprocal = ring.sub(&ring.mul(&ratio, &idempotent), &ONE);
    let value = ring.mul(&element(&[ZERO, ONE]), &ring.sub(&idempotent, &ONE));
    with_roots_moved(ring, &ring.mul(&value, &reciprocal))
}

/// The factor mod p^precision of `whole`, over the ideal `below`, that is `factor` mod p.
fn lifted_factor(
    below: &Ideal,
    whole: &Generator,
    factor: &[Element],
    p: &Prime,
    precision: u64,
) -> Result<Vec<Element>, Split> {
    // The ring of a factor, and `whole` and its derivative in it.
    let at_roots = |factor: &[Element], precision: u64| {
        let base = below.algebra(p, precision);
        let value = base.import_all(&whole.polynomial);
        let slope = poly::derivative(&base, &value);
        let ring = base.extend(whole.digit, factor);
        let [value, slope] = [value, slope].map(|f| ring.import(&Element::new(whole.digit, f)));
        (ring, value, slope)
    };
    // The roots are distinct mod p, so the slope is a unit.
    let (field, _, slope) = at_roots(factor, 1);
    let (mut factor, mut reciprocal) = (factor.to_vec(), splitting::inverse(&field, &slope)?);
    for precision in doublings(precision) {
        let (ring, value, slope) = at_roots(&factor, precision);
        reciprocal = splitting::closer_inverse(&ring, &slope, &reciprocal).unwrap_or(reciprocal);
        factor = with_roots_moved(&ring, &ring.mul(&value, &reciprocal));
    }
    Ok(factor)
}

//! The tree of the digits of g, over the ring of functions on a curve g = 0 mod p that is monic in y.

use super::{Integrand, Outcome};
use crate::algebra::bivariate::Rows;
use crate::algebra::plane::{self, Functions, Plane};
use crate::algebra::sparse::Sparse;
use crate::arith::numbers::*;
use crate::arith::poly::{self, Poly};
use crate::arith::prime::Prime;
use crate::arith::ring::{Residues, Ring};
use crate::arith::zpoly;
use crate::error::Result;
use crate::geometry::curve_points::root_count;
use crate::multivariate::state::{UNIT, Weight, reduced};
use crate::series::{Count, Terms};
use crate::work;

/// Projections of a covering curve that are tried. At a large prime almost every one is birational.
const PROJECTIONS: u64 = 16;

/// Why a tree was not finished.
pub enum Stop<R: Ring> {
    /// A proper factor of the curve.
    Split(Plane<R>),
    With(Result<Outcome>),
}

type Step<T, R> = std::result::Result<T, Stop<R>>;
/// The numerator and the denominator of a multiple root.
type MultipleRoot<R> = (Plane<R>, Poly<R>);

/// A polynomial in w over the functions on the curve.
type Digits<R> = Vec<Plane<R>>;

/// A lift g of the curve, and each factor times a unit as Σ h_i·g^i with the h_i of lower degree in y than g.
struct Expansion<R: Ring> {
    g: Sparse,
    /// For each factor and each h_i that is not zero: i, its valuation, and its first digit.
    factors: Vec<Vec<(u64, u64, Plane<R>)>>,
}

pub struct Tree<'a, R: Residues> {
    pub ring: Functions<'a, R>,
    p: &'a Prime,
    integrand: Integrand<'a>,
    /// Polynomials in x, above whose roots nothing is claimed.
    pub marked: Vec<Poly<R>>,
    /// What each point of the curve adds.
    pub at_each_point: Terms,
    /// What each point of a covering curve adds.
    pub covers: Vec<(Plane<R>, Terms)>,
}

impl<'a, R: Residues> Tree<'a, R> {
    pub fn new(ring: Functions<'a, R>, integrand: Integrand<'a>, p: &'a Prime) -> Self {
        Self { ring, p, integrand, marked: Vec::new(), at_each_point: Terms::zero(), covers: Vec::new() }
    }

    pub fn grow(&mut self) -> Step<(), R> {
        let mut pending = vec![(self.lift(&self.ring.curve), 1)];
        while let Some((g, first)) = pending.pop() {
            let expansion = self.expand(g)?;
            for k in first.. {
                work::checkpoint();
                let (goes_on, child) = self.digit(&expansion, k)?;
                pending.extend(child.map(|g| (g, k + 1)));
                if !goes_on {
                    break;
                }
            }
        }
        Ok(())
    }

    fn lift(&self, f: &[Poly<R>]) -> Sparse {
        reduced(&plane::lift(self.ring.field, f), self.p.value())
    }

    fn expand(&self, g: Sparse) -> Step<Expansion<R>, R> {
        let (divisor, mut factors) = (Rows::new(&g), Vec::new());
        for (f, _) in self.integrand.factors {
            let mut terms = Vec::new();
            for (i, h) in (0..).zip(in_powers_of(&divisor, Rows::new(f))) {
                let Some(valuation) = self.p.least_valuation(h.coefficients().map(Integer::unsigned_abs_ref)) else {
                    continue;
                };
                let power = Integer::from(self.p.power(valuation));
                let digit = plane::reduce(self.ring.field, &h.map(|m, c| (m.clone(), c.div_exact(&power))));
                terms.push((i, valuation, digit.map_err(|error| Stop::With(Err(error)))?));
            }
            factors.push(terms);
        }
        Ok(Expansion { g, factors })
    }

    /// Takes a non-zero function for a unit.
    fn mark(&mut self, function: &Plane<R>) -> Step<(), R> {
        let norm = self.ring.norm(function);
        if norm.is_empty() {
            return Err(Stop::Split(plane::gcd(self.ring.field, &self.ring.curve, function)));
        }
        if norm.len() > 1 && !self.marked.contains(&norm) {
            self.marked.push(norm);
        }
        Ok(())
    }

    /// Divides f by w as often as it goes, and gives that number.
    fn strip(&mut self, f: &mut Digits<R>) -> Step<usize, R> {
        let order = f.drain(..f.iter().take_while(|c| c.is_empty()).count()).count();
        self.mark(&f[0])?;
        self.mark(&f[f.len() - 1])?;
        Ok(order)
    }

    /// Integrates over g = p^k·w. Says whether w = 0 is a multiple root, and gives the new g of another one.
    fn digit(&mut self, expansion: &Expansion<R>, k: u64) -> Step<(bool, Option<Sparse>), R> {
        // A residue of w has the measure p^−(k + 2).
        let (mut scale, mut faces) = (Weight { power: k + 2, ..UNIT }, Vec::new());
        let (mut at_zero, mut root_at_zero) = (0, UNIT);
        for (terms, (_, weight)) in expansion.factors.iter().zip(self.integrand.factors) {
            let least = terms.iter().map(|(i, valuation, _)| valuation + k * i).min().unwrap_or(0);
            if least >= self.integrand.digits {
                return Err(Stop::With(Ok(Outcome::NeedsMoreDigits)));
            }
            let mut face = Vec::new();
            for (i, _, digit) in terms.iter().filter(|(i, valuation, _)| valuation + k * i == least) {
                face.resize(*i as usize, Vec::new());
                face.push(digit.clone());
            }
            let order = self.strip(&mut face)?;
            (at_zero, root_at_zero) = (at_zero + order, root_at_zero.times(*weight, order as u64));
            scale = scale.times(*weight, least);
            faces.push(face);
        }
        if scale.degree >= self.integrand.reach {
            return Ok((false, None));
        }
        let child = self.remove_multiple_root(&mut faces)?.map(|(above, below)| {
            let shift = self.lift(&above).scale(&-Integer::from(self.p.power(k)));
            self.lift(&[below]).mul(&expansion.g).add(&shift)
        });

        // Every residue but the children counts as no root, and each simple root then makes up the difference.
        let children = u8::from(at_zero > 1) + u8::from(child.is_some());
        self.at_each_point.add_assign(&Terms::from(Count::p().sub(&children.into())).scaled(scale));
        let simple_root = |weight: Weight| Terms::crossing(weight).sub(&Terms::one()).scaled(scale);
        if at_zero == 1 {
            self.at_each_point.add_assign(&simple_root(root_at_zero));
        }
        for (face, (_, weight)) in faces.iter().zip(self.integrand.factors) {
            self.add_roots(face, simple_root(*weight))?;
        }
        Ok((at_zero > 1, child))
    }

    /// Leaves the faces squarefree and coprime, and gives the multiple root A/N that it removed, if there was one.
    /// The faces are then in the variable N·w − A.
    fn remove_multiple_root(&mut self, faces: &mut [Digits<R>]) -> Step<Option<MultipleRoot<R>>, R> {
        let repeated = self.repeated_part(faces)?;
        let [.., next, lead] = &repeated[..] else { return Ok(None) };
        // If it has only one root, that is the mean of its roots.
        let count = self.ring.small(repeated.len() as u64 - 1);
        let (above, below) = self.ring.rationalised(&self.ring.neg(next), &self.ring.mul(lead, &count));
        let denominator = vec![below.clone()];
        self.mark(&denominator)?;
        let mut multiplicity = 0;
        for face in faces.iter_mut() {
            let mut power = self.ring.one();
            for c in face.iter_mut().rev() {
                (*c, power) = (self.ring.mul(c, &power), self.ring.mul(&power, &denominator));
            }
            *face = self.ring.taylor(face, &above, face.len());
            multiplicity += self.strip(face)?;
        }
        if multiplicity < 2 || self.repeated_part(faces)?.len() > 1 {
            return Err(Stop::With(Ok(Outcome::Declined)));
        }
        Ok(Some((above, below)))
    }

    /// A multiple by a unit of the gcd of the faces' product and its derivative, by pseudo-remainders.
    fn repeated_part(&mut self, faces: &[Digits<R>]) -> Step<Digits<R>, R> {
        let mut a = poly::product(&self.ring, faces.to_vec());
        let mut b = poly::derivative(&self.ring, &a);
        while let Some(lead) = b.last() {
            self.mark(lead)?;
            while b.len() > 1 && a.len() >= b.len() {
                let raised =
                    [vec![Vec::new(); a.len() - b.len()], poly::scale(&self.ring, &b, &a[a.len() - 1])].concat();
                a = poly::sub(&self.ring, &poly::scale(&self.ring, &a, lead), &raised);
            }
            if b.len() == 1 {
                return Ok(b);
            }
            std::mem::swap(&mut a, &mut b);
        }
        Ok(a)
    }

    /// Adds the terms once for each root of a squarefree face, at each point.
    fn add_roots(&mut self, face: &Digits<R>, terms: Terms) -> Step<(), R> {
        let field = self.ring.field;
        let roots = match face.len() {
            length @ ..=2 => length as u64 - 1,
            _ if face.iter().all(|c| plane::is_constant(c)) => {
                root_count(field, &face.iter().map(|c| c.concat().pop().unwrap_or(field.zero())).collect::<Vec<_>>())
            }
            _ => {
                let cover = self.plane_cover(face)?;
                self.covers.push((cover, terms));
                return Ok(());
            }
        };
        self.at_each_point.add_assign(&terms.times(&roots.into()));
        Ok(())
    }

    /// The curve of the roots of a face, projected to x and w − c·y. Where its fibres are squarefree, the projection
    /// is a bijection on rational points.
    fn plane_cover(&mut self, face: &Digits<R>) -> Step<Plane<R>, R> {
        let field = self.ring.field;
        let y = self.ring.element(vec![Vec::new(), vec![field.one()]]);
        for c in 0..PROJECTIONS {
            let shifted = self.ring.taylor(face, &self.ring.mul(&y, &self.ring.small(c)), face.len());
            let cover = self.ring.norm_of_polynomial(&shifted);
            let slope = plane::derivative_in_y(field, &cover);
            let discriminant = if slope.is_empty() { Vec::new() } else { plane::resultant(field, &cover, &slope) };
            if !discriminant.is_empty() {
                self.marked.push(discriminant);
                return Ok(cover);
            }
        }
        Err(Stop::With(Ok(Outcome::Declined)))
    }
}

/// The h_i with lead(g)^e·f = Σ h_i·g^i, each of lower degree in y than g. Here e makes every division exact.
fn in_powers_of(g: &Rows, f: Rows) -> Vec<Sparse> {
    let n = g.degree();
    let scale = zpoly::pow(g.lead(), f.0.len().saturating_sub(n) as u64);
    let (mut rest, mut digits): (Vec<_>, _) = (f.0.iter().map(|row| zpoly::mul(row, &scale)).collect(), Vec::new());
    while !rest.is_empty() {
        // Synthetic division, which leaves the quotient above the remainder.
        for top in (n..rest.len()).rev() {
            rest[top] = zpoly::divide(&rest[top], g.lead()).expect("f was scaled by enough leading coefficients");
            let negated = zpoly::scale(&rest[top], &Integer::from(-1));
            for (row, lower) in rest[top - n..top].iter_mut().zip(&g.0) {
                *row = zpoly::add(std::mem::take(row), &zpoly::mul(lower, &negated));
            }
        }
        digits.push(Rows(rest.drain(..n.min(rest.len())).collect()).sparse());
    }
    digits
}

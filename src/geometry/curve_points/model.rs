//! The points of a curve whose components have genus 0 or 1, from its smooth projective model.
//!
//! Move a fibre of n distinct points to x = ∞, and call it H. A reduced basis w_i of the integral closure, of degrees
//! d_i, gives every Riemann–Roch space L(k·H): it is spanned by the x^j·w_i with j + d_i ≤ k (Hess). So the w_i of
//! degree 0 span the locally constant functions, which separate the components, and Σ (1 − d_i) = Σ (1 − genus) over
//! those. A component that is not defined over F_p has no rational point on the model, one of genus 0 has p + 1, and
//! one of genus 1 is mapped to a plane cubic. Last, the model differs from the affine curve only at infinity and at
//! singular points, where blow-ups count its branches.

use super::closure::{Basis, integral_basis};
use super::elliptic::trace_of_quartic;
use super::singular::{branches_at_origin, branches_on_axis, roots, singular_points};
use crate::algebra::plane::{self, Plane};
use crate::arith::numbers::*;
use crate::arith::poly::{self, Poly};
use crate::arith::random::Random;
use crate::arith::ring::{Residues, Ring};
use crate::error::{Error, Result};
use crate::work;

/// A non-zero cubic form in sections of a bundle of degree 3 has at most nine zeros.
const CUBIC_PRECISION: usize = 10;

/// The affine points of a reduced curve with no vertical line. The prime must be well above the square of the degree.
pub fn count<R: Residues>(field: &R, f: &[Poly<R>]) -> Result<Integer> {
    let mut count = Model::new(field, f).count()?;
    let reversed_in_y = plane::reversed_in_x(field, &plane::transposed(field, f));
    let corner = plane::reversed_in_x(field, &plane::transposed(field, &reversed_in_y));
    count -= Integer::from(
        branches_on_axis(field, &plane::reversed_in_x(field, f))
            + branches_on_axis(field, &reversed_in_y)
            + branches_at_origin(field, &corner),
    );
    for [x, y] in singular_points(field, f).unwrap_or_default() {
        let centred = plane::shifted_in_y(field, &plane::shifted_in_x(field, f, &x), &y);
        count += Integer::ONE - Integer::from(branches_at_origin(field, &centred));
    }
    Ok(count)
}

struct Model<'a, R: Ring> {
    field: &'a R,
    /// The equation, whose fibre at x = ∞ has n distinct finite points.
    f: Plane<R>,
    basis: Basis<R>,
}

/// Whether a fibre of f has as many distinct finite points as it can.
fn is_unramified<R: Residues>(field: &R, f: &[Poly<R>], fibre: &[R::Elem]) -> bool {
    fibre.len() == f.len() && poly::is_separable(field, fibre)
}

impl<'a, R: Residues> Model<'a, R> {
    fn new(field: &'a R, f: &[Poly<R>]) -> Self {
        let mut x = field.zero();
        while !is_unramified(field, f, &plane::fibre(field, f, &x)) {
            x = field.add(&x, &field.one());
        }
        let f = plane::reversed_in_x(field, &plane::shifted_in_x(field, f, &x));
        Self { field, basis: integral_basis(field, &f), f }
    }

    /// The numerators of the basis, each with the degree of its function.
    fn graded_basis(&self) -> impl Iterator<Item = (&Plane<R>, usize)> {
        self.basis.numerators.iter().map(|w| (w, plane::degree_in_x(w) + 1 - self.basis.denominator.len()))
    }

    /// The rational points of the model.
    fn count(&self) -> Result<Integer> {
        let constants: Vec<&Plane<R>> = self.graded_basis().filter(|(_, d)| *d == 0).map(|(w, _)| w).collect();
        if constants.len() > 1 {
            return self.rational_components(&constants).iter().map(|g| Model::new(self.field, g).count()).sum();
        }
        let line = Integer::from(self.field.modulus()) + Integer::ONE;
        match self.graded_basis().map(|(_, d)| d.saturating_sub(1)).sum::<usize>() {
            0 => Ok(line),
            1 => Ok(line - trace_of_quartic(self.field, &self.quartic())?),
            genus => Err(Error::limit(format!("a component has genus {genus}"))),
        }
    }

    /// The absolutely irreducible components that are defined over F_p. Take a locally constant function with a
    /// different value on each component: they are the ones on which its value is rational.
    fn rational_components(&self, constants: &[&Plane<R>]) -> Vec<Plane<R>> {
        let (field, denominator, mut random) = (self.field, &self.basis.denominator, Random::new(0));
        let at_infinity = |g: &[Poly<R>]| plane::transposed(field, g).pop().unwrap_or_default();
        let column = |g: Poly<R>| -> Plane<R> { g.into_iter().map(|c| poly::trimmed(field, vec![c])).collect() };
        loop {
            work::checkpoint();
            let mut numerator = vec![Vec::new(); self.f.len() - 1];
            for w in constants {
                plane::subtract_multiple(field, &mut numerator, w, &[field.small(random.word())], 0);
            }
            // Its values are the roots of Res_y(f(∞, y), function(∞, y) − x).
            let mut graph = column(at_infinity(&numerator));
            let Some(lowest) = graph.first_mut() else { continue };
            *lowest = poly::sub(field, lowest, &[field.zero(), field.one()]);
            let values = plane::radical(field, &[plane::resultant(field, &column(at_infinity(&self.f)), &graph)]);
            if plane::degree_in_x(&values) == constants.len() {
                let level_set = |value: &R::Elem| {
                    let mut difference = numerator.clone();
                    difference[0] = poly::sub(field, &difference[0], &poly::scale(field, denominator, value));
                    plane::gcd(field, &self.f, &plane::trimmed(difference))
                };
                return roots(field, &values[0]).iter().map(level_set).collect();
            }
        }
    }

    /// For an absolutely irreducible curve of genus 1, an h such that w² = h(x) is birational to it.
    ///
    /// Let L(k·H) have dimension N ≥ 3. Its three sections a, b, c of highest order at a rational point P span
    /// L(k·H − (N − 3)·P), so they embed the curve as a cubic with P at (1 : 0 : 0). The cubic is quadratic in a.
    fn quartic(&self) -> Poly<R> {
        let (field, n) = (self.field, self.f.len() - 1);
        let k = if n == 2 { 2 } else { 1 };
        let precision = k * n + CUBIC_PRECISION;
        let (x, y) = self.branch(precision);
        let mut sections = Vec::new();
        for (w, degree) in self.graded_basis().filter(|(_, degree)| *degree <= k) {
            let mut section = along_branch(field, &plane::shifted_in_x(field, w, &x), &y, precision);
            for _ in degree..=k {
                sections.push(section.clone());
                section = truncated_product(field, &section, &[field.zero(), field.one()], precision);
            }
        }
        let mut sections = echelon(field, sections);
        let top = sections.split_off(k * n - 3);
        let [a, b, c] = [0, 1, 2].map(|i| &top[i][k * n - 3..]);
        // The monomials a^i·b^j·c^(3−i−j) other than a³, each followed by a record of itself.
        let exponents: Vec<(usize, usize)> = (0..3).flat_map(|i| (0..=3 - i).map(move |j| (i, j))).collect();
        let row = |&(i, j): &(usize, usize)| {
            let factors = (0..3).map(|place| {
                if place < i {
                    a
                } else if place < i + j {
                    b
                } else {
                    c
                }
            });
            let mut row = factors.fold(vec![field.one()], |m, s| truncated_product(field, &m, s, CUBIC_PRECISION));
            row.extend(exponents.iter().map(|other| field.small(u64::from(*other == (i, j)))));
            row
        };
        let relation = echelon(field, exponents.iter().map(row).collect()).pop().unwrap_or_default();
        let mut cubic = vec![Vec::new(); 3];
        exponents.iter().zip(&relation[CUBIC_PRECISION..]).for_each(|((i, _), c)| cubic[*i].push(c.clone()));
        discriminant(field, &cubic.into_iter().map(|row| poly::trimmed(field, row)).collect::<Vec<_>>())
    }

    /// A point (x, y(0)) in an unramified fibre, and the series y(t) on the curve above x + t.
    fn branch(&self, precision: usize) -> (R::Elem, Poly<R>) {
        let (field, mut random) = (self.field, Random::new(0));
        loop {
            work::checkpoint();
            let x = field.small(random.word());
            let fibre = plane::fibre(field, &self.f, &x);
            // The denominator divides a power of the discriminant, so it is a unit here.
            let Some(start) = is_unramified(field, &self.f, &fibre).then(|| roots(field, &fibre).pop()).flatten()
            else {
                continue;
            };
            let slope = field.neg(&field.inverse(&poly::evaluate(field, &poly::derivative(field, &fibre), &start)));
            let (centred, mut y) = (plane::shifted_in_x(field, &self.f, &x), vec![start]);
            for known in 1..precision {
                y.push(field.mul(&along_branch(field, &centred, &y, known + 1)[known], &slope));
            }
            return (x, y);
        }
    }
}

/// b² − 4·a·c, for a·y² + b·y + c.
pub fn discriminant<R: Ring>(ring: &R, f: &[Poly<R>]) -> Poly<R> {
    poly::sub(ring, &poly::mul(ring, &f[1], &f[1]), &poly::scale(ring, &poly::mul(ring, &f[0], &f[2]), &ring.small(4)))
}

/// Exactly `precision` coefficients of a·b.
fn truncated_product<R: Ring>(ring: &R, a: &[R::Elem], b: &[R::Elem], precision: usize) -> Poly<R> {
    let mut product = poly::mul(ring, a, b);
    product.resize(precision, ring.zero());
    product
}

/// Exactly `precision` coefficients of g(t, y(t)).
fn along_branch<R: Ring>(ring: &R, g: &[Poly<R>], y: &[R::Elem], precision: usize) -> Poly<R> {
    g.iter().rev().fold(Vec::new(), |value, row| {
        let mut value = truncated_product(ring, &value, y, precision);
        value.iter_mut().zip(row).for_each(|(sum, c)| *sum = ring.add(sum, c));
        value
    })
}

/// A basis of the span of rows of one length, in which each starts with more zeros than the one before.
fn echelon<R: Residues>(field: &R, mut rows: Vec<Poly<R>>) -> Vec<Poly<R>> {
    let mut done = Vec::new();
    for column in 0..rows[0].len() {
        let Some(found) = rows.iter().position(|row| !field.is_zero(&row[column])) else { continue };
        let pivot = rows.swap_remove(found);
        let inverse = field.inverse(&pivot[column]);
        for row in &mut rows {
            let factor = field.mul(&row[column], &inverse);
            row.iter_mut().zip(&pivot).for_each(|(c, d)| *c = field.sub(c, &field.mul(&factor, d)));
        }
        done.push(pivot);
    }
    done
}

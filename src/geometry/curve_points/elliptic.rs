//! The trace of Frobenius t = p + 1 − #E(F_p) of an elliptic curve, by the method of Shanks and Mestre.
//!
//! Hasse's bound |t| ≤ 2√p leaves an interval, in which baby steps and giant steps find every t such that
//! p + 1 − t kills one point, in O(p^(1/4)) additions. For j = 0 and j = 1728 complex multiplication leaves at
//! most six values instead, at any p. Points of the curve and of its twist then strike out all values but one:
//! for p > 229 one of the two groups has an exponent with a single multiple in the interval. The true value is
//! never struck out, so the random points change only the time.

use super::singular::roots;
use crate::arith::numbers::*;
use crate::arith::random::Random;
use crate::arith::ring::{Residues, Ring, with_ring};
use crate::error::{Error, Result};
use crate::{limits, work};
use std::collections::HashMap;

/// Above this prime Mestre's theorem holds.
pub const MESTRE_BOUND: u64 = 229;
/// Additions that share one inversion.
const BATCH: usize = 256;

/// `None` is the point at infinity.
type Point<R> = Option<[<R as Ring>::Elem; 2]>;

/// The group law of y² = x³ + a·x + b, which does not involve b.
struct Group<'a, R: Ring> {
    field: &'a R,
    a: R::Elem,
}

/// The Legendre symbol.
pub fn character<R: Residues>(field: &R, a: &R::Elem) -> i8 {
    field.lift(a).jacobi_symbol(field.modulus())
}

/// The trace of the smooth curve w² = h(x), for a squarefree h of degree 3 or 4. The curve has as many points as
/// its Jacobian y² = x³ − 27·I·x − 27·J, where I and J are the invariants of the quartic.
pub fn trace_of_quartic<R: Residues>(field: &R, h: &[R::Elem]) -> Result<Integer> {
    let [e, d, c, b, a] = &std::array::from_fn(|i| Integer::from(h.get(i).map_or(Natural::ZERO, |c| field.lift(c))));
    let times = |k: i32, product: Integer| Integer::from(k) * product;
    let i = times(12, a * e) - times(3, b * d) + c * c;
    let j = times(72, a * c * e) + times(9, b * c * d) - times(27, a * d * d + e * b * b) - times(2, c * c * c);
    let (a, b) = (times(-27, i), times(-27, j));
    with_ring!(&field.modulus(), |field| trace(field, &field.reduce_signed(&a), &field.reduce_signed(&b)))
}

/// The trace of y² = x³ + a·x + b, for p above [`MESTRE_BOUND`].
fn trace<R: Residues>(field: &R, a: &R::Elem, b: &R::Elem) -> Result<Integer> {
    let (p, mut random) = (field.modulus(), Random::new(0));
    let mut candidates = match (field.is_zero(a), field.is_zero(b)) {
        (true, _) => Some(traces_with_multiplication(field, 3)),
        (_, true) => Some(traces_with_multiplication(field, 1)),
        _ if p.significant_bits() <= limits::ELLIPTIC_PRIME_BITS => None,
        _ => {
            return Err(Error::limit(format!(
                "baby steps and giant steps for genus 1 stop at {} bits",
                limits::ELLIPTIC_PRIME_BITS
            )));
        }
    };
    loop {
        work::checkpoint();
        // With d = x³ + a·x + b, the point (d·x, d²) lies on the twist by d, whose trace is χ(d)·t.
        let x = field.reduce(&random.natural_below(&p));
        let d = field.add(&field.mul(&field.add(&field.mul(&x, &x), a), &x), b);
        let (square, sign) = (field.mul(&d, &d), Integer::from(character(field, &d)));
        let (twist, point) = (Group { field, a: field.mul(a, &square) }, Some([field.mul(&d, &x), square]));
        if sign == 0 {
            continue;
        }
        candidates = candidates.or_else(|| Some(twist.possible_traces(&point)?.iter().map(|t| t * &sign).collect()));
        let Some(traces) = &mut candidates else { continue };
        let order = |t: &Integer| (Integer::from(&p) + Integer::ONE - t * &sign).unsigned_abs();
        traces.retain(|t| twist.multiple(&point, &order(t)).is_none());
        match &traces[..] {
            [] => return Err(Error::failure("no order fits a curve of genus 1, so the modulus is not prime")),
            [t] => return Ok(t.clone()),
            _ => {}
        }
    }
}

/// The traces of the elements of norm p in Q(√−d), for d = 1 or 3; or 0 alone if p is inert.
fn traces_with_multiplication<R: Residues>(field: &R, d: u64) -> Vec<Integer> {
    let p = field.modulus();
    let Some(root) = roots(field, &[field.small(d), field.zero(), field.one()]).pop() else {
        return vec![Integer::ZERO];
    };
    // Cornacchia's algorithm writes p as u² + d·v².
    let (mut previous, mut u, bound) = (p.clone(), field.lift(&root), (&p).floor_sqrt());
    while u > bound {
        (u, previous) = (previous % &u, u);
    }
    let v = Integer::from(((p - (&u).square()) / Natural::from(d)).floor_sqrt());
    let (u, thrice) = (Integer::from(u), Integer::from(3) * &v);
    let traces = if d == 1 { vec![u << 1u32, v << 1u32] } else { vec![&u + &thrice, &u - thrice, u << 1u32] };
    traces.into_iter().flat_map(|t| [-&t, t]).collect()
}

impl<R: Residues> Group<'_, R> {
    /// The third point of the line with this slope, reflected.
    fn chord(&self, [x, y]: &[R::Elem; 2], other_x: &R::Elem, slope: &R::Elem) -> Point<R> {
        let field = self.field;
        let third = field.sub(&field.sub(&field.mul(slope, slope), x), other_x);
        let height = field.sub(&field.mul(slope, &field.sub(x, &third)), y);
        Some([third, height])
    }

    fn add(&self, first: &Point<R>, second: &Point<R>) -> Point<R> {
        let field = self.field;
        let (Some(point @ [x, y]), Some([u, v])) = (first, second) else { return first.clone().or(second.clone()) };
        let (rise, run) = if x == u {
            (field.add(&field.mul(&field.small(3), &field.mul(x, x)), &self.a), field.add(y, v))
        } else {
            (field.sub(v, y), field.sub(u, x))
        };
        if field.is_zero(&run) { None } else { self.chord(point, u, &field.mul(&rise, &field.inverse(&run))) }
    }

    fn multiple(&self, point: &Point<R>, k: &Natural) -> Point<R> {
        (0..k.significant_bits()).rev().fold(None, |sum, bit| {
            let double = self.add(&sum, &sum);
            if k.get_bit(bit) { self.add(&double, point) } else { double }
        })
    }

    /// Adds `step` to every point, with one inversion for all the chords (Montgomery's trick).
    fn advance(&self, points: &mut [Point<R>], step: &Point<R>) {
        let (field, Some([u, v])) = (self.field, step) else { return };
        let (mut product, mut before) = (field.one(), Vec::with_capacity(points.len()));
        for point in points.iter() {
            before.push(product.clone());
            if let Some([x, _]) = point.as_ref().filter(|[x, _]| x != u) {
                product = field.mul(&product, &field.sub(u, x));
            }
        }
        let mut inverse = field.inverse(&product);
        for (point, before) in points.iter_mut().zip(before).rev() {
            *point = match &*point {
                Some(affine @ [x, y]) if x != u => {
                    let slope = field.mul(&field.sub(v, y), &field.mul(&inverse, &before));
                    inverse = field.mul(&inverse, &field.sub(u, x));
                    self.chord(affine, u, &slope)
                }
                _ => self.add(point, step),
            };
        }
    }

    /// Visits k and a hash of ±(start + k·step), for each k below `count`.
    fn walk(&self, start: Point<R>, step: &Point<R>, count: u64, mut visit: impl FnMut(u64, u64)) {
        let length = BATCH.min(count.isqrt() as usize + 1);
        let mut points: Vec<_> =
            std::iter::successors(Some(start), |sum| Some(self.add(sum, step))).take(length).collect();
        let stride = self.multiple(step, &length.into());
        let hash = |[x, _]: &[R::Elem; 2]| self.field.lift(x).limbs().next().unwrap_or(0);
        for first in (0..count).step_by(length) {
            work::checkpoint();
            (first..count).zip(&points).for_each(|(k, point)| visit(k, point.as_ref().map_or(u64::MAX, hash)));
            self.advance(&mut points, &stride);
        }
    }

    /// A short list that holds the trace of this curve; `None` if the point's order is too small to give one.
    fn possible_traces(&self, point: &Point<R>) -> Option<Vec<Integer>> {
        let p = self.field.modulus();
        let hasse = u64::try_from(&(&p << 2u32).floor_sqrt()).ok()?;
        let reach = hasse.isqrt();
        let mut babies = HashMap::with_capacity(reach as usize + 1);
        self.walk(None, point, reach + 1, |j, hash| _ = babies.insert(hash, j));
        if babies.len() as u64 <= reach {
            return None;
        }
        // The order is p + 1 − hasse + k·stride ± j, with j at most `reach`.
        let (stride, mut traces) = (2 * reach + 1, Vec::new());
        let start = self.multiple(point, &(p + Natural::ONE - Natural::from(hasse)));
        self.walk(start, &self.multiple(point, &stride.into()), 2 * hasse / stride + 2, |k, hash| {
            if let Some(&j) = babies.get(&hash) {
                let centre = hasse as i64 - (k * stride) as i64;
                traces.extend([centre - j as i64, centre + j as i64]);
            }
        });
        traces.dedup();
        Some(traces.into_iter().filter(|t| t.unsigned_abs() <= hasse).map(Integer::from).collect())
    }
}

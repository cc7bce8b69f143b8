//! One part of f on one ball, to a working precision.

use crate::arith::numbers::*;
use crate::arith::poly;
use crate::arith::prime::Prime;
use crate::arith::radix::shift::Shift;
use crate::arith::ring::{Residues, with_ring};
use crate::arith::simd::FusedLevel;

/// The first working precision: what the two-word ring holds.
const FIRST_BITS: u64 = 127;

/// part(a + p^k y) = p^content·g(y), with g known mod p^precision.
#[derive(Clone, Debug)]
pub struct Local {
    pub part: usize,
    /// Only a lower bound while g is not known.
    pub content: u64,
    /// Not divisible by p; or empty, when the precision has run out.
    pub g: Vec<Natural>,
    pub precision: u64,
    /// The precision to ask for next.
    pub allowance: u64,
}

/// For each a, as much of f(a + y) as gives f(a + p^depth·y) mod p^precision.
pub fn expansions(f: &[Integer], centres: &[&Natural], depth: u64, precision: u64, p: &Prime) -> Vec<Vec<Natural>> {
    let length = if depth == 0 { f.len() } else { precision.div_ceil(depth) as usize };
    // About the origin no more of f is needed.
    let f = if centres.iter().all(|a| **a == 0u32) { &f[..length.min(f.len())] } else { f };
    if let Some(shift) = shift_in_lanes(f.len(), centres, depth, precision, p) {
        return shift.heads(f.iter().map(|c| (c.unsigned_abs_ref(), *c < 0)));
    }
    with_ring!(&p.power(precision), |ring| heads(ring, &poly::reduce_signed(ring, f), centres, length))
}

fn shift_in_lanes(coefficients: usize, centres: &[&Natural], depth: u64, precision: u64, p: &Prime) -> Option<Shift> {
    let shift = Shift::new(p.value(), centres, coefficients, [precision, depth], FusedLevel::best()?);
    shift.filter(|shift| shift.is_fast(coefficients))
}

/// f(centre + p^depth·y) mod p^precision, over its content.
pub fn local_polynomial(f: &[Integer], centre: &Natural, depth: u64, precision: u64, p: &Prime) -> Vec<Natural> {
    rescale(expansions(f, &[centre], depth, precision, p).swap_remove(0), depth, precision, p).1
}

/// The first `length` coefficients of g(a + y) mod p^precision, for each a.
pub fn shifts(g: &[Natural], centres: &[&Natural], length: u64, precision: u64, p: &Prime) -> Vec<Vec<Natural>> {
    with_ring!(&p.power(precision), |ring| heads(ring, &poly::reduce(ring, g), centres, length as usize))
}

fn heads<R: Residues>(ring: &R, f: &[R::Elem], centres: &[&Natural], length: usize) -> Vec<Vec<Natural>> {
    let centres: Vec<R::Elem> = centres.iter().map(|a| ring.reduce(a)).collect();
    poly::taylor_heads(ring, f, &centres, length.min(f.len())).iter().map(|head| poly::lift(ring, head)).collect()
}

impl Local {
    pub fn unknown(part: usize, p: &Prime) -> Self {
        Self { part, content: 0, g: Vec::new(), precision: 0, allowance: p.digits_in(FIRST_BITS).max(4) }
    }

    pub fn is_known(&self) -> bool {
        !self.g.is_empty()
    }

    pub fn forget(&mut self) {
        (self.g, self.precision) = (Vec::new(), 0);
    }

    /// About the word operations that a shift takes.
    pub fn cost(&self, p: &Prime) -> u64 {
        let length = self.g.len() as u64;
        length * (length + p.value().significant_bits()) * (self.precision / p.digits_in(64) + 4)
    }

    /// Takes in a result of [`expansions`], and tells how much the content rose.
    pub fn refill(&mut self, head: Vec<Natural>, depth: u64, precision: u64, p: &Prime) -> u64 {
        let (content, g) = rescale(head, depth, precision, p);
        let rise = content - self.content;
        *self = Self { part: self.part, content, g, precision: precision - content, allowance: 2 * self.allowance };
        rise
    }

    /// The part on each ball y = offset + p^levels·z.
    pub fn descend(&self, offsets: &[&Natural], levels: u64, p: &Prime) -> Vec<Self> {
        if !self.is_known() || offsets.is_empty() {
            return vec![self.clone(); offsets.len()];
        }
        let child = |head| {
            let (rise, g) = rescale(head, levels, self.precision, p);
            Self { content: self.content + rise, g, precision: self.precision - rise, ..*self }
        };
        let heads = match shift_in_lanes(self.g.len(), offsets, levels, self.precision, p) {
            Some(shift) => shift.heads(self.g.iter().map(|c| (c, false))),
            None => shifts(&self.g, offsets, self.precision.div_ceil(levels), self.precision, p),
        };
        heads.into_iter().map(child).collect()
    }
}

/// Writes h(p^levels·y) mod p^precision as p^v·g(y). If it is zero, v is the precision and g is empty.
fn rescale(mut h: Vec<Natural>, levels: u64, precision: u64, p: &Prime) -> (u64, Vec<Natural>) {
    let mut least = precision;
    for (j, c) in (0..).zip(&h) {
        if j * levels >= least {
            break;
        }
        least = p.valuation_up_to(c, least - j * levels) + j * levels;
    }
    if least == precision {
        return (precision, Vec::new());
    }
    let left = precision - least;
    if *p.value() == 2u32 {
        for (j, c) in (0u64..).zip(&mut h) {
            c.mod_power_of_2_assign(precision.saturating_sub(j * levels));
            if j * levels < least { *c >>= least - j * levels } else { *c <<= j * levels - least }
        }
    } else {
        // The terms that are divided, from the last down, and then those that are multiplied.
        let (modulus, middle) =
            (p.power(left), if levels == 0 { h.len() } else { h.len().min(least.div_ceil(levels) as usize) });
        let (divided, multiplied) = h.split_at_mut(middle);
        let (mut powers, is_used) = (Powers::new(p), |(_, c): &(usize, &mut Natural)| **c != 0u32);
        for (j, c) in divided.iter_mut().enumerate().rev().filter(is_used) {
            c.div_exact_assign(powers.raised_to(least - j as u64 * levels));
            *c %= &modulus;
        }
        let mut powers = Powers::new(p);
        for (j, c) in (middle..).zip(multiplied).filter(is_used) {
            *c *= powers.raised_to(j as u64 * levels - least);
            *c %= &modulus;
        }
    }
    h.truncate(h.iter().rposition(|c| *c != 0u32).map_or(0, |top| top + 1));
    (least, h)
}

/// Ascending powers of p, each from the last.
struct Powers<'a> {
    p: &'a Prime,
    exponent: u64,
    value: Natural,
}

impl<'a> Powers<'a> {
    fn new(p: &'a Prime) -> Self {
        Self { p, exponent: 0, value: Natural::ONE }
    }

    fn raised_to(&mut self, exponent: u64) -> &Natural {
        self.value *= self.p.power(exponent - self.exponent);
        self.exponent = exponent;
        &self.value
    }
}

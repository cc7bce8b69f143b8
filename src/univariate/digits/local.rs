//! One part of f on one ball, to a working precision.

use super::rescale::rescale;
use crate::arith::numbers::*;
use crate::arith::poly;
use crate::arith::prime::Prime;
use crate::arith::radix;
use crate::arith::ring::{Residues, with_ring};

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
    let signed = f.iter().map(|c| (c.unsigned_abs_ref(), *c < 0));
    radix::taylor_heads(signed, centres, p.value(), [precision, depth]).unwrap_or_else(|| {
        with_ring!(&p.power(precision), |ring| heads(ring, &poly::reduce_signed(ring, f), centres, length))
    })
}

/// f(centre + p^depth·y) mod p^precision, over its content.
pub fn local_polynomial(f: &[Integer], centre: &Natural, depth: u64, precision: u64, p: &Prime) -> Vec<Natural> {
    rescale(expansions(f, &[centre], depth, precision, p).swap_remove(0), depth, precision, p).1
}

/// As [`expansions`], for residues and a positive depth.
fn shifts(g: &[Natural], centres: &[&Natural], depth: u64, precision: u64, p: &Prime) -> Vec<Vec<Natural>> {
    radix::taylor_heads(g.iter().map(|c| (c, false)), centres, p.value(), [precision, depth])
        .unwrap_or_else(|| shifts_in_ring(g, centres, precision.div_ceil(depth), precision, p))
}

/// The first `length` coefficients of g(a + y) mod p^precision, for each a.
pub fn shifts_in_ring(
    g: &[Natural],
    centres: &[&Natural],
    length: u64,
    precision: u64,
    p: &Prime,
) -> Vec<Vec<Natural>> {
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
        shifts(&self.g, offsets, levels, self.precision, p).into_iter().map(child).collect()
    }
}

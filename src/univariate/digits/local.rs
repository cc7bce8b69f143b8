//! One part of f on one ball, to a working precision.

use crate::arith::numbers::*;
use crate::arith::poly;
use crate::arith::prime::Prime;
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

/// The coefficients of f(a + y) mod p^precision that matter once y is scaled by p^depth, for each a.
pub fn expansions(f: &[Integer], centres: &[&Natural], depth: u64, precision: u64, p: &Prime) -> Vec<Vec<Natural>> {
    let length = if depth == 0 { f.len() } else { precision.div_ceil(depth) as usize };
    // About the origin no more of f is needed.
    let f = if centres.iter().all(|a| **a == 0u32) { &f[..length.min(f.len())] } else { f };
    with_ring!(&p.power(precision), |ring| heads(ring, &poly::reduce_signed(ring, f), centres, length))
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
        shifts(&self.g, offsets, self.precision.div_ceil(levels), self.precision, p).into_iter().map(child).collect()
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
    let (modulus, mut power, mut reached) = (p.power(left), Natural::ONE, 0);
    for (j, c) in (0u64..).zip(&mut h).filter(|(_, c)| **c != 0u32) {
        match (j * levels).checked_sub(least) {
            None => c.div_exact_assign(p.power(least - j * levels)),
            Some(exponent) if *p.value() == 2u32 => {
                c.mod_power_of_2_assign(left.saturating_sub(exponent));
                *c <<= exponent;
                continue;
            }
            Some(exponent) => {
                power *= p.power(exponent - reached);
                reached = exponent;
                *c *= &power;
            }
        }
        *c %= &modulus;
    }
    h.truncate(h.iter().rposition(|c| *c != 0u32).map_or(0, |top| top + 1));
    (least, h)
}

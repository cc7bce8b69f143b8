//! From h(y) to h(p^levels·y) over its content.

use crate::arith::numbers::*;
use crate::arith::prime::Prime;

/// Writes h(p^levels·y) mod p^precision as p^v·g(y). If it is zero, v is the precision and g is empty.
pub fn rescale(mut h: Vec<Natural>, levels: u64, precision: u64, p: &Prime) -> (u64, Vec<Natural>) {
    let content = content(&h, levels, precision, p);
    if content == precision {
        return (precision, Vec::new());
    }
    let terms = h.iter_mut().enumerate().filter(|(_, c)| **c != 0u32).map(|(j, c)| (j as u64 * levels, c));
    if *p.value() == 2u32 {
        for (scale, c) in terms {
            c.mod_power_of_2_assign(precision.saturating_sub(scale));
            if scale < content { *c >>= content - scale } else { *c <<= scale - content }
        }
    } else {
        let (divided, multiplied): (Vec<_>, Vec<_>) = terms.partition(|(scale, _)| *scale < content);
        let (modulus, mut powers) = (p.power(precision - content), Powers::new(p));
        for (scale, c) in divided.into_iter().rev() {
            c.div_exact_assign(powers.raised_to(content - scale));
            *c %= &modulus;
        }
        for (scale, c) in multiplied {
            *c *= powers.raised_to(scale - content);
            *c %= &modulus;
        }
    }
    h.truncate(h.iter().rposition(|c| *c != 0u32).map_or(0, |top| top + 1));
    (content, h)
}

/// The least valuation of a term of h(p^levels·y), or the precision if that is less.
///
/// The later coefficients have the short runs of zero digits. They come first, and then one division settles each long run.
fn content(h: &[Natural], levels: u64, precision: u64, p: &Prime) -> u64 {
    let mut powers = Powers::new(p);
    h.iter().enumerate().rev().fold(precision, |least, (j, c)| {
        let scale = j as u64 * levels;
        let may_lower = scale < least
            && *c != 0u32
            && (*p.value() == 2u32 || !c.divisible_by(p.value()) || !c.divisible_by(powers.raised_to(least - scale)));
        if may_lower { p.valuation(c).map_or(least, |v| least.min(v + scale)) } else { least }
    })
}

/// Powers of p, each from the last as long as they ascend.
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
        match exponent.checked_sub(self.exponent) {
            Some(more) => self.value *= self.p.power(more),
            None => self.value = self.p.power(exponent),
        }
        self.exponent = exponent;
        &self.value
    }
}

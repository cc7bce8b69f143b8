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
fn content(h: &[Natural], levels: u64, precision: u64, p: &Prime) -> u64 {
    // A division by one word measures each short run of zero digits.
    let short = p.digits_in(u64::BITS.into());
    let (window, mut least, mut long_runs) = (p.power(short), precision, Vec::new());
    for (scale, c) in (0..).map(|j| j * levels).zip(h) {
        if scale >= least {
            break;
        }
        match if *p.value() == 2u32 { p.valuation(c) } else { p.valuation(&(c % &window)) } {
            Some(v) => least = least.min(scale + v),
            None => long_runs.extend((*c != 0u32).then_some((scale, c))),
        }
    }
    // The later runs tend to be shorter. They come first, and then one division shows that another is long enough.
    let mut powers = Powers::new(p);
    for (scale, c) in long_runs.into_iter().rev() {
        if scale + short < least && !c.divisible_by(powers.raised_to(least - scale)) {
            least = p.valuation(c).map_or(least, |v| scale + v);
        }
    }
    least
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

#[cfg(test)]
mod tests {
    use super::*;
    use crate::arith::random::Random;

    #[test]
    fn the_content_is_the_least_valuation_of_a_term() {
        let mut random = Random::new(15);
        let long = Prime::new((Natural::ONE << 89u32) - Natural::ONE).unwrap();
        for p in [Prime::known(2), Prime::known(3), Prime::known(1_000_003), long] {
            for _ in 0..200 {
                let (levels, precision, floor) = (random.below(4), 1 + random.below(150), random.below(100));
                let mut coefficient = |_| p.power(floor + random.below(60)) * Natural::from(random.below(4));
                let h: Vec<Natural> = (0..8).map(&mut coefficient).collect();
                let valuations = (0..).zip(&h).filter_map(|(j, c)| Some(p.valuation(c)? + j * levels));
                assert_eq!(content(&h, levels, precision, &p), valuations.fold(precision, u64::min));
            }
        }
    }
}

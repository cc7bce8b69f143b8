//! A modulus in factored form.

use super::numbers::*;
use super::prime::Prime;
use crate::error::Result;
use crate::limits;

/// Prime powers, by ascending prime.
pub type PrimePowers = Vec<(Prime, u64)>;

/// The modulus itself, if it is short enough to work with.
pub fn value(modulus: &PrimePowers) -> Result<Natural> {
    let bits = modulus.iter().map(|(p, t)| *t as f64 * p.log2()).sum();
    limits::check_bits(bits, limits::MODULUS_BITS, "the modulus", "use a smaller one, or `count`")?;
    Ok(modulus.iter().map(|(p, t)| p.power(*t)).product())
}

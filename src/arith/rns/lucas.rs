//! Lucas's V_e = γ^e + γ^−e, where V_1 is given, by the ladder V_2k = V_k² − 2 and V_(2k+1) = V_k·V_(k+1) − V_1.

use super::montgomery::Montgomery;
use crate::arith::lane_primes::primes;
use crate::arith::numbers::*;
use crate::arith::simd::{Block, FusedLevel, Kernel, Lanes};

/// V_e and V_(e+1), modulo a number above 2. It is `None` for the few moduli that [`Montgomery`] does not take.
pub fn lucas_pair(modulus: &Natural, first: &Natural, e: &Natural, level: FusedLevel) -> Option<[Natural; 2]> {
    let system = Montgomery::new(modulus, 2, 1, level)?;
    let constants = system.encode(&[Natural::from(2u32), first.clone(), Natural::ONE]);
    let mut pair = constants[..2 * system.blocks()].to_vec();
    let mut rows = vec![[Block::default(); 2]; system.blocks()];
    for bit in (0..e.significant_bits()).rev() {
        level.run(Rung { pair: &pair, constants: &constants, bit: e.get_bit(bit), rows: &mut rows });
        system.reduce(rows.as_flattened(), 0, &mut pair, false);
    }
    system.decode(&pair).try_into().ok()
}

/// From the pair at k to that at 2k + bit, not reduced.
struct Rung<'a> {
    pair: &'a [Block],
    /// 2, V_1 and 1. A product with the 1 gives the others the form of a product.
    constants: &'a [Block],
    bit: bool,
    rows: &'a mut [[Block; 2]],
}

impl Kernel for Rung<'_> {
    type Output = ();
    #[inline(always)]
    fn run<V: Lanes>(self) {
        let blocks = self.rows.len();
        for (block, row) in self.rows.iter_mut().enumerate() {
            let m = primes(block).modulus::<V>();
            let (v, next) = (V::load(&self.pair[block]), V::load(&self.pair[blocks + block]));
            let (two, first) = (V::load(&self.constants[block]), V::load(&self.constants[blocks + block]));
            let (one, doubled) = (V::load(&self.constants[2 * blocks + block]), if self.bit { next } else { v });
            let even = m.mul(doubled, doubled).sub(m.mul(two, one)).store();
            let odd = m.mul(v, next).sub(m.mul(first, one)).store();
            *row = if self.bit { [odd, even] } else { [even, odd] };
        }
    }
}

//! Integers, residue rings and polynomials. Nothing here knows about zeta functions.
//!
//! Imports point down this list: `zpoly`, `poly`, `prime`, `primality`, `rns`, `lane_primes`, `ring`, `ntt` and
//! `convolution`, `radix`, `simd` and `integer`.

mod convolution;
pub mod decimal;
pub mod factor;
pub mod fraction;
pub mod hull;
pub mod integer;
mod lane_primes;
pub mod ntt;
pub mod poly;
mod primality;
pub mod prime;
pub mod prime_powers;
pub mod radix;
pub mod random;
pub mod ring;
mod rns;
pub mod root_lanes;
pub mod sieve;
pub mod simd;
pub mod zpoly;

/// Malachite's number types, and the traits that hold their methods.
pub mod numbers {
    pub use malachite_base::num::arithmetic::traits::{
        AddMulAssign, DivExact, DivExactAssign, DivMod, DivisibleBy, FloorSqrt, Gcd, JacobiSymbol, Lcm, Mod,
        ModInverse, ModPow, ModPowerOf2, ModPowerOf2Assign, Parity, Pow, Square, SubMulAssign, UnsignedAbs,
    };
    pub use malachite_base::num::basic::traits::{NegativeOne, One, Zero};
    pub use malachite_base::num::conversion::traits::ExactFrom;
    pub use malachite_base::num::logic::traits::{BitAccess, SignificantBits};
    pub use malachite_nz::{integer::Integer, natural::Natural};
    pub use malachite_q::Rational;
}

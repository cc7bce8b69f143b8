//! Long chains of products over a long modulus, in a residue number system.
//!
//! A number is held modulo many 47-bit primes, eight to a block, from the first product to the last. Products are taken
//! prime by prime. After each, Montgomery's reduction brings the numbers back to the size of the modulus.

mod cyclic;
mod lucas;
mod montgomery;
mod power;

pub use lucas::lucas_pair;
pub use power::x_power;

//! The methods in one variable. Each is complete.

pub mod all_primes;
pub mod digits;
pub mod ideals;
pub mod residues;
pub mod roots;
pub mod split;
pub mod sweep;
pub mod tree;

//! The methods, and the questions that are put to them. Nothing here reads or prints.

pub mod all_primes;
pub mod answer;
pub mod brute;
pub mod budget;
pub mod compare;
pub mod digits;
pub mod fit;
pub mod ideals;
pub mod modulus;
pub mod multivariate;
pub mod problem;
pub mod residues;
pub mod roots;
pub mod split;
pub mod sweep;
pub mod tree;

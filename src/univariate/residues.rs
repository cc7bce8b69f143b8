//! The roots mod p of a product of polynomials: simple ones are counted, multiple ones are found.

use crate::arith::numbers::*;
use crate::arith::poly::{self, Poly};
use crate::arith::ring::{Residues, Ring};
use crate::work;

/// Shorter factors are split in less time than it takes to share them among threads.
const PARALLEL_LENGTH: usize = 100;

pub struct Survey<R: Ring> {
    /// For each factor, the product of y − r over its roots that are simple in the whole product.
    pub simple: Vec<Poly<R>>,
    /// The same over the multiple roots of the whole product.
    pub multiple: Poly<R>,
}

impl<R: Residues> Survey<R> {
    /// For non-zero factors.
    pub fn new(field: &R, factors: &[Poly<R>]) -> Self {
        let heavy = factors.len() > 1 && factors.iter().any(|g| g.len() > PARALLEL_LENGTH);
        Self::from_split_parts(field, factors, work::map(heavy, factors, |g| poly::split_part(field, g)))
    }

    /// The same, given a monic product of distinct linear factors that covers every root.
    pub fn within(field: &R, factors: &[Poly<R>], roots: &[R::Elem]) -> Self {
        Self::from_split_parts(field, factors, factors.iter().map(|g| poly::gcd(field, g, roots)).collect())
    }

    fn from_split_parts(field: &R, factors: &[Poly<R>], mut simple: Vec<Poly<R>>) -> Self {
        let mut multiple = vec![field.one()];
        if simple.iter().any(|roots| roots.len() > 1) {
            let slope = poly::derivative(field, &poly::product(field, factors.to_vec()));
            for roots in &mut simple {
                let repeated = poly::gcd(field, roots, &slope);
                if repeated.len() > 1 {
                    *roots = poly::div_rem_monic(field, roots, &repeated).0;
                    let new = poly::div_rem_monic(field, &repeated, &poly::gcd(field, &repeated, &multiple)).0;
                    multiple = poly::mul(field, &multiple, &new);
                }
            }
        }
        Self { simple, multiple }
    }

    /// The number of simple roots on each factor.
    pub fn simple_counts(&self) -> Vec<u64> {
        self.simple.iter().map(|roots| roots.len() as u64 - 1).collect()
    }

    pub fn multiple_roots(&self, field: &R) -> Vec<Natural> {
        poly::roots_of_split(field, &self.multiple)
    }
}

//! Rational roots without factoring integers: roots modulo an auxiliary prime q are lifted,
//! scaled by the leading coefficient, and confirmed by exact division.

use super::gcd::look_settled;
use super::{ZPoly, divide, height, primitive};
use crate::arith::integer::{balanced, residue};
use crate::arith::numbers::*;
use crate::arith::poly;
use crate::arith::prime::{Prime, is_word_prime};
use crate::arith::ring::Word;

/// The rational roots of a squarefree f, and f without their linear factors.
pub fn rational_roots(f: &[Integer]) -> (Vec<Rational>, ZPoly) {
    let mut rest = f.to_vec();
    let Some((field, image)) = separable_image(f) else { return (Vec::new(), rest) };
    let q = Prime::known(field.size());
    let mut pending = poly::distinct_roots(&field, &image);
    let (mut roots, mut precision) = (Vec::new(), 2);
    // Short roots are taken out first, so that the long ones are lifted on a shorter polynomial.
    while !pending.is_empty() {
        let modulus = q.power(precision);
        // A root times the leading coefficient is an integer below |lead| + max |c| (Cauchy).
        let enough = modulus.significant_bits() > height(&rest) + 3;
        let reduced: Vec<Natural> = rest.iter().map(|c| residue(c, &modulus)).collect();
        let lead = rest[rest.len() - 1].clone();
        pending.retain(|start| {
            let lifted = poly::lift_root(&reduced, start.clone(), &q, precision);
            let scaled = balanced(residue(&(Integer::from(lifted) * &lead), &modulus), &modulus);
            let linear = primitive(vec![-&scaled, lead.clone()]);
            let plausible = enough || look_settled(std::slice::from_ref(&scaled), &modulus);
            let Some(quotient) =
                (plausible && rest[0].clone().divisible_by(&linear[0])).then(|| divide(&rest, &linear)).flatten()
            else {
                return !enough;
            };
            roots.push(Rational::from_integers(-&linear[0], linear[1].clone()));
            rest = quotient;
            false
        });
        precision *= 2;
    }
    (roots, rest)
}

/// A field where f keeps its degree and stays squarefree; `None` for a constant.
fn separable_image(f: &[Integer]) -> Option<(Word, Vec<u64>)> {
    let fields =
        ((1u64 << 24) + 1..).step_by(2).take_while(|_| f.len() > 1).filter(|&q| is_word_prime(q)).map(Word::new);
    fields
        .map(|field| (field, poly::reduce_signed(&field, f)))
        .find(|(field, image)| image.len() == f.len() && poly::is_separable(field, image))
}

//! The gcd and the squarefree parts in Z[x, y], from the gcd in Z[y] at one large integer x.
//!
//! Where the leading coefficients do not vanish, the gcd of the values has at least the degree of the
//! true gcd. Its coefficients, written in base x, give a candidate. A candidate of that degree which
//! divides both polynomials is the gcd, and every large enough x gives one.

use super::rows::Rows;
use crate::algebra::sparse::Sparse;
use crate::arith::numbers::*;
use crate::arith::poly;
use crate::arith::random::Random;
use crate::arith::ring::Ring;
use crate::arith::zpoly::{self, word_fields};
use crate::work;

/// Integers of growing length at which to evaluate x, from a little over `bits` bits.
pub(super) fn evaluation_points(bits: u64) -> impl Iterator<Item = Natural> {
    const SPARE_BITS: u64 = 8;
    let mut random = Random::new(bits);
    std::iter::successors(Some(bits + SPARE_BITS), |bits| Some(bits + bits / 2)).map(move |bits| {
        work::checkpoint();
        let least = Natural::ONE << bits;
        random.natural_below(&least) + least
    })
}

/// The primitive gcd of two polynomials that are not both zero.
pub fn gcd(a: &Sparse, b: &Sparse) -> Sparse {
    if a.is_zero() || b.is_zero() {
        return a.add(b).primitive();
    }
    let ((content_a, a), (content_b, b)) = (Rows::new(a).split_content(), Rows::new(b).split_content());
    let in_x = Sparse::from_dense(zpoly::gcd(&content_a, &content_b).common, 0);
    if are_plainly_coprime(&a, &b) { in_x } else { primitive_gcd(&a, &b).mul(&in_x).primitive() }
}

/// Whether the images at one point modulo one prime keep their degrees and are coprime.
fn are_plainly_coprime(a: &Rows, b: &Rows) -> bool {
    word_fields().take(1).any(|field| {
        let point = field.small(Random::new(0).word());
        let [a, b] = [a, b].map(|f| -> Vec<u64> {
            f.0.iter().map(|row| poly::evaluate(&field, &poly::reduce_signed(&field, row), &point)).collect()
        });
        [&a, &b].iter().all(|f| f.last().is_some_and(|lead| !field.is_zero(lead)))
            && poly::gcd(&field, &a, &b).len() == 1
    })
}

/// The gcd of two polynomials without a factor in x alone.
fn primitive_gcd(a: &Rows, b: &Rows) -> Sparse {
    let whole = [a.sparse(), b.sparse()];
    // The gcd's leading coefficient divides both leading coefficients, so the shorter will do.
    let lead = [a.lead(), b.lead()].into_iter().min_by_key(|lead| (lead.len(), zpoly::height(lead))).unwrap_or(&[]);
    let attempt = |point: Natural| {
        let (image_a, image_b) = (a.at(&point), b.at(&point));
        if image_a.len() < a.0.len() || image_b.len() < b.0.len() {
            return None;
        }
        let candidate = Rows::from_image(&zpoly::gcd(&image_a, &image_b).common, lead, &point)?.sparse();
        whole.iter().all(|f| f.divide(&candidate).is_some()).then_some(candidate)
    };
    let bits = whole[0].height().min(whole[1].height());
    evaluation_points(bits).find_map(attempt).expect("the points never run out")
}

/// The primitive product of the factors of each multiplicity in a non-zero f, by ascending multiplicity.
pub fn squarefree(f: &Sparse) -> Vec<(Sparse, u64)> {
    let (in_x, rest) = Rows::new(f).split_content();
    let mut parts = yun(&rest.sparse());
    for part in zpoly::squarefree(&in_x) {
        let g = Sparse::from_dense(part.polynomial, 0);
        match parts.binary_search_by_key(&part.multiplicity, |(_, e)| *e) {
            Ok(i) => parts[i].0 = parts[i].0.mul(&g),
            Err(i) => parts.insert(i, (g, part.multiplicity)),
        }
    }
    parts
}

/// Yun's algorithm in y, for a polynomial without a factor in x alone.
fn yun(f: &Sparse) -> Vec<(Sparse, u64)> {
    let quotient =
        |a: &Sparse, b: &Sparse| if a.is_zero() { a.clone() } else { a.divide(b).expect("a gcd divides exactly") };
    let slope = f.derivative(1);
    let repeated = gcd(f, &slope);
    let (mut rest, mut slope) = (quotient(f, &repeated), quotient(&slope, &repeated));
    let (mut parts, mut multiplicity) = (Vec::new(), 0);
    while !rest.is_constant() {
        multiplicity += 1;
        let excess = slope.sub(&rest.derivative(1));
        let part = gcd(&rest, &excess);
        (rest, slope) = (quotient(&rest, &part), quotient(&excess, &part));
        if !part.is_constant() {
            parts.push((part, multiplicity));
        }
    }
    parts
}

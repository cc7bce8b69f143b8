//! Dense polynomials over Z: slices of coefficients, ascending, with no zero at the top.

mod factor;
mod gcd;
mod hensel;
mod identity;
mod rational_roots;
mod resultant;
mod simple_part;
mod squarefree;
mod yun_lanes;

pub use super::convolution::{height, mul, pow, trimmed};
pub use factor::factor;
pub use gcd::{Chinese, FIELD_BITS, gcd, word_fields};
pub use rational_roots::rational_roots;
pub use resultant::{discriminant, word_resultant};
pub use squarefree::squarefree;

use super::convolution::nonzero;
use super::integer::{content, fold_balanced};
use super::numbers::*;
use crate::work;

pub type ZPoly = Vec<Integer>;

/// c·x^degree.
pub fn monomial(c: Integer, degree: usize) -> ZPoly {
    let mut f = vec![Integer::ZERO; degree];
    f.push(c);
    trimmed(f)
}

pub fn add(mut a: ZPoly, b: &[Integer]) -> ZPoly {
    a.resize(a.len().max(b.len()), Integer::ZERO);
    a.iter_mut().zip(b).for_each(|(a, b)| *a += b);
    trimmed(a)
}

pub fn scale(f: &[Integer], factor: &Integer) -> ZPoly {
    trimmed(f.iter().map(|c| c * factor).collect())
}

pub fn product(factors: Vec<ZPoly>) -> ZPoly {
    fold_balanced(factors, |a, b| mul(&a, &b)).unwrap_or_else(|| vec![Integer::ONE])
}

pub fn derivative(f: &[Integer]) -> ZPoly {
    f.iter().enumerate().skip(1).map(|(i, c)| c * Integer::from(i)).collect()
}

/// f over its content, with a positive leading coefficient.
pub fn primitive(mut f: ZPoly) -> ZPoly {
    let divisor = Integer::from_sign_and_abs(f.last().is_none_or(|lead| *lead > 0), content(&f));
    if divisor != 1 {
        f.iter_mut().for_each(|c| c.div_exact_assign(&divisor));
    }
    f
}

/// a/b, if the non-zero b divides a over Z.
pub fn divide(a: &[Integer], b: &[Integer]) -> Option<ZPoly> {
    let (lead, lower) = b.split_last()?;
    let lower: Vec<(usize, &Integer)> = nonzero(lower).collect();
    // Mignotte's bound on a true quotient stops a failing division before its numbers swell further.
    let longest = height(a) + 2 * a.len() as u64;
    let mut rest = a.to_vec();
    for i in (0..(a.len() + 1).saturating_sub(b.len())).rev() {
        work::checkpoint();
        let (low, high) = rest.split_at_mut(i + b.len() - 1);
        if high[0] != 0 {
            let (digit, left) = (&high[0]).div_mod(lead);
            if left != 0 || digit.significant_bits() > longest {
                return None;
            }
            lower.iter().for_each(|&(j, c)| low[i + j].sub_mul_assign(&digit, c));
            high[0] = digit;
        }
    }
    let quotient = rest.split_off((b.len() - 1).min(a.len()));
    rest.iter().all(|c| *c == 0).then_some(quotient)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::arith::integer::{balanced, residue};
    use crate::arith::random::Random;

    fn random_poly(degree: usize, bits: u64, random: &mut Random) -> ZPoly {
        let bound = Natural::ONE << bits;
        primitive(
            (0..=degree)
                .map(|_| Integer::from_sign_and_abs(random.below(2) == 0, random.natural_below(&bound) + Natural::ONE))
                .collect(),
        )
    }

    fn small(coefficients: &[i64]) -> ZPoly {
        coefficients.iter().map(|&c| c.into()).collect()
    }

    #[test]
    fn gcd_and_squarefree_parts_recover_planted_factors() {
        let mut random = Random::new(5);
        for bits in [20, 70, 400] {
            let [a, b, c] = [3, 1, 12].map(|degree| random_poly(degree, bits, &mut random));
            let found = gcd(&scale(&mul(&a, &b), &6.into()), &mul(&a, &c));
            assert_eq!((&found.common, found.cofactors), (&a, [scale(&b, &6.into()), c.clone()]));
            assert_eq!(divide(&mul(&a, &c), &c).as_ref(), Some(&a));
            assert_eq!(divide(&mul(&a, &c), &b), None);
            let f = product(vec![small(&[-12]), pow(&a, 2), pow(&b, 7), c.clone(), small(&[0, 0, 0, 1])]);
            let parts: Vec<_> = squarefree(&f).into_iter().map(|part| (part.polynomial, part.multiplicity)).collect();
            assert_eq!(parts, [(c, 1), (a, 2), (small(&[0, 1]), 3), (b, 7)]);
        }
    }

    #[test]
    fn lanes_recover_long_parts_past_their_unlucky_primes() {
        let mut random = Random::new(23);
        let unlucky = Integer::from(crate::arith::lane_primes::field(3).size());
        let [dense, other] = [110, 5].map(|degree| random_poly(degree, 900, &mut random));
        let sparse = add(monomial(1.into(), 17), &[Integer::from(3).pow(500), Integer::ONE]);
        let (merging, vanishing) = (vec![&unlucky + Integer::ONE, Integer::ONE], vec![Integer::ONE, unlucky]);
        for planted in [
            vec![(other.clone(), 1), (dense, 2)],
            vec![(small(&[1, 1]), 3), (sparse, 5)],
            vec![(small(&[1, 1]), 1), (merging, 2), (other.clone(), 4)],
            vec![(vanishing, 2), (other, 3)],
        ] {
            let parts = squarefree(&product(planted.iter().map(|(g, e)| pow(g, *e)).collect()));
            assert_eq!(parts.into_iter().map(|part| (part.polynomial, part.multiplicity)).collect::<Vec<_>>(), planted);
        }
    }

    #[test]
    fn short_repeated_parts_are_divided_out_of_a_long_polynomial() {
        let mut random = Random::new(26);
        // The first prime merges the two roots of this one.
        let merging = mul(&small(&[1, 1]), &[Integer::from(word_fields().next().unwrap().size() + 1), Integer::ONE]);
        for (bits, is_monic) in [(5, true), (5, false), (100, false), (300, true)] {
            let mut long = mul(&random_poly(6, 20_000, &mut random), &merging);
            long.extend(is_monic.then_some(Integer::ONE));
            let planted = [(long, 1), (random_poly(2, bits, &mut random), 2), (small(&[-7, 3]), 5)];
            let f = product(planted.iter().map(|(g, e)| pow(g, *e)).collect());
            let pairs =
                |parts: Vec<squarefree::Part>| parts.into_iter().map(|part| (part.polynomial, part.multiplicity));
            assert!(pairs(squarefree(&f)).eq(planted.clone()));

            let modulus: Natural = word_fields().take(16).map(|field| Natural::from(field.size())).product();
            let image = |(g, _): &(ZPoly, u64)| {
                let multiple = scale(g, &f.last().unwrap().div_exact(g.last().unwrap()));
                multiple.iter().map(|c| balanced(residue(c, &modulus), &modulus)).collect()
            };
            let images: Vec<ZPoly> = planted.iter().map(image).collect();
            let images: Vec<(&[Integer], u64)> = images.iter().zip(&planted).map(|(g, (_, e))| (&g[..], *e)).collect();
            assert!(pairs(simple_part::Division::new(&f).attempt(&images, &modulus).unwrap()).eq(planted));
            assert_eq!(simple_part::Division::new(&add(f, &small(&[1]))).attempt(&images, &modulus), None);
        }
    }

    #[test]
    fn a_product_is_told_from_all_that_is_near_it() {
        let mut random = Random::new(24);
        for bits in [3, 90, 4000] {
            let [a, b] = [20, 7].map(|degree| random_poly(degree, bits, &mut random));
            let (f, powers) = (mul(&a, &pow(&b, 5)), [(&a, 1), (&b, 5)]);
            assert!(identity::is_product(&f, &powers));
            // The difference vanishes at a power of 2, which for the longest f is one of two points.
            let middle = height(&f) / 2;
            for shift in middle..middle + 24 {
                let difference = [-(Integer::ONE << shift), Integer::ONE];
                assert!(!identity::is_product(&add(f.clone(), &difference), &powers));
            }
        }
    }

    #[test]
    fn unlucky_primes_do_no_harm() {
        let unlucky: Vec<Integer> = word_fields().take(3).map(|field| field.size().into()).collect();
        for gap in [unlucky[0].clone(), unlucky[1].clone(), unlucky.iter().product()] {
            let (near, x) = (vec![&gap + Integer::ONE, Integer::ONE], small(&[1, 1]));
            assert_eq!(gcd(&near, &x).common, small(&[1]));
            let parts: Vec<_> = squarefree(&mul(&pow(&near, 2), &x)).into_iter().map(|part| part.polynomial).collect();
            assert_eq!(parts, [x, near]);
        }
    }

    #[test]
    fn rational_roots_are_found_at_any_height() {
        let mut random = Random::new(6);
        for bits in [12, 400] {
            let linear: Vec<ZPoly> = (0..4).map(|_| random_poly(1, bits, &mut random)).collect();
            let mut planted: Vec<Rational> =
                linear.iter().map(|l| Rational::from_integers(-&l[0], l[1].clone())).collect();
            let left = small(&[-2, 0, 1]);
            let (mut roots, rest) = rational_roots(&mul(&product(linear), &left));
            planted.sort();
            roots.sort();
            assert_eq!((roots, rest), (planted, left));
        }
    }

    #[test]
    fn discriminants_match_their_formulas() {
        assert_eq!(discriminant(&small(&[5, 3, 2])).unwrap(), 31u32);
        assert_eq!(discriminant(&small(&[7, 2, 0, 1])).unwrap(), 4 * 8 + 27 * 49u32);
        let binomial = add(monomial(1.into(), 30), &small(&[-6]));
        assert_eq!(discriminant(&binomial).unwrap(), Natural::from(30u32).pow(30) * Natural::from(6u32).pow(29));
    }
}

//! The routines of malachite that igusa rests on, beside num-bigint or an identity.
//!
//! The numbers have long runs of equal bits that end near the edge of a word. Carries go wrong there, if anywhere.

mod common;

use common::{Random, cheap_rounds};
use igusa::BigUint;
use malachite_base::num::arithmetic::traits::{
    DivExact, DivMod, DivisibleBy, ExtendedGcd, FloorSqrt, Gcd, JacobiSymbol, ModInverse, ModPow, Pow, Square,
};
use malachite_base::num::conversion::traits::Digits;
use malachite_base::num::factorization::traits::{ExpressAsPower, IsSquare};
use malachite_base::polynomial::Polynomial;
use malachite_nz::{integer::Integer, integer_polynomial::IntegerPolynomial, natural::Natural};

/// A positive number of up to so many words.
fn striped(random: &mut Random, words: u64) -> Natural {
    let words = 1 + random.below(words);
    let mut n = (Natural::from(1u32) << (64 * words)) - Natural::from(random.pick(&[1u32, 5, 59, 159]));
    for _ in 0..random.below(4) {
        let edge = (64 * random.below(words + 1) + random.below(3)).saturating_sub(1);
        n ^= (Natural::from(1u32) << edge) - Natural::from(1u32);
    }
    n.max(1u32.into())
}

fn other(n: &Natural) -> BigUint {
    BigUint::new(n.limbs().flat_map(|word| [word as u32, (word >> 32) as u32]).collect())
}

/// Checks pairs of short numbers, and now and then of ones that are long enough for the recursive algorithms.
fn for_pairs(seed: u64, check: impl Fn(&Natural, &Natural, &mut Random)) {
    let random = &mut Random::new(seed);
    for round in 0..cheap_rounds(1000, 10_000) {
        let words = if round % 100 == 0 { 300 } else { 4 };
        check(&striped(random, words), &striped(random, words), random);
    }
}

#[test]
fn products_and_quotients_agree_with_num_bigint() {
    for_pairs(1, |a, b, random| {
        let power = b.pow(1 + random.below(3));
        for n in [a.clone(), a * &power, a * &power + striped(random, 2)] {
            let (quotient, rest) = (&n).div_mod(b);
            assert_eq!((other(&quotient), other(&rest)), (other(&n) / other(b), other(&n) % other(b)), "{n} by {b}");
            assert_eq!((&n).divisible_by(b), rest == 0u32, "{n} by {b}");
            assert_eq!(&n % b, rest, "{n} by {b}");
        }
        assert_eq!(other(&(a * b)), other(a) * other(b), "{a} times {b}");
        assert_eq!((a * &power).div_exact(&power), *a, "{a} times {power}");
    });
}

#[test]
fn gcds_and_inverses_satisfy_bezout() {
    for_pairs(2, |a, b, _| {
        let (gcd, u, v) = a.extended_gcd(b);
        assert!(a.divisible_by(&gcd) && b.divisible_by(&gcd) && a.gcd(b) == gcd, "{a} and {b}");
        assert_eq!(u * Integer::from(a) + v * Integer::from(b), gcd, "{a} and {b}");
        if a % b != 0u32 {
            let product = (a % b).mod_inverse(b).map(|inverse| inverse * a % b);
            assert_eq!(product, (gcd == 1u32).then(|| 1u32.into()), "{a} mod {b}");
        }
    });
}

#[test]
fn powers_and_roots_agree_with_num_bigint() {
    for_pairs(3, |a, b, random| {
        let exponent = striped(random, 1);
        assert_eq!(other(&(a % b).mod_pow(&exponent, b)), other(a).modpow(&other(&exponent), &other(b)), "{a} mod {b}");
        assert_eq!(other(&a.floor_sqrt()), other(a).sqrt(), "{a}");
        assert!(a.square().is_square() && !(a.square() + Natural::from(1u32)).is_square(), "{a}");
        let (base, k) = (striped(random, 3) + Natural::from(1u32), 2 + random.below(5));
        let (root, exponent) = (&base).pow(k).express_as_power().unwrap();
        assert_eq!(root.pow(exponent), base.pow(k));
    });
}

#[test]
fn jacobi_symbols_satisfy_euler_and_digits_give_their_number_back() {
    for_pairs(4, |a, _, random| {
        let (bits, gap) = random.pick(&[(32u32, 5u32), (64, 59), (128, 159), (256, 189)]);
        let p = (Natural::from(1u32) << bits) - Natural::from(gap);
        let symbol = Integer::from(a.jacobi_symbol(&p));
        let euler = Integer::from((a % &p).mod_pow(&p >> 1u32, &p));
        assert!((euler - symbol).divisible_by(Integer::from(&p)), "{a} mod {p}");
        let digits = a.to_digits_asc(&p);
        assert!(digits.iter().all(|digit| *digit < p), "{a} in base {p}");
        assert_eq!(digits.iter().rev().fold(Natural::default(), |n, digit| n * &p + digit), *a, "base {p}");
        assert_eq!(Natural::from_digits_asc(&p, digits.into_iter()).as_ref(), Some(a), "base {p}");
        assert_eq!(a.to_string(), other(a).to_string());
    });
}

#[test]
fn products_of_polynomials_agree_with_the_sums_of_products() {
    let random = &mut Random::new(5);
    for _ in 0..cheap_rounds(60, 300) {
        let (words, is_mixed) = (random.pick(&[1, 2, 20]), random.below(2) == 0);
        let [f, g]: [Vec<Integer>; 2] = [0; 2].map(|_| {
            let signed = |random: &mut Random| {
                Integer::from_sign_and_abs(is_mixed && random.below(2) == 0, striped(random, words))
            };
            (0..=random.below(80)).map(|_| signed(random)).collect()
        });
        let mut expected = vec![Integer::default(); f.len() + g.len() - 1];
        for (i, a) in f.iter().enumerate() {
            g.iter().enumerate().for_each(|(j, b)| expected[i + j] += a * b);
        }
        let [f, g] = [f, g].map(IntegerPolynomial::from_coefficients_asc);
        assert_eq!((&f * &g).into_coefficients_asc(), expected);
        assert_eq!(&f * &f * &f, f.pow(3));
    }
}

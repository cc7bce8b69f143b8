//! Small operations on integers.

use super::numbers::*;
use crate::error::shorten;
use malachite_base::num::conversion::traits::{PowerOf2Digits, SciMantissaAndExponent};
use num_bigint::{BigInt, BigUint, Sign};

/// log2 of a number, for estimates of size; 0 for 0.
pub fn log2(n: &Natural) -> f64 {
    if *n == 0u32 {
        return 0.0;
    }
    let (mantissa, exponent): (f64, u64) = n.sci_mantissa_and_exponent();
    mantissa.log2() + exponent as f64
}

/// Deterministic for every word.
pub fn is_word_prime(n: u64) -> bool {
    num_prime::nt_funcs::is_prime64(n)
}

/// A number for a message. A very long one is only described, since its digits take long to find.
pub fn brief(n: impl Into<Integer>, width: usize) -> String {
    let n: Integer = n.into();
    match n.significant_bits() {
        ..100_000 => shorten(&n.to_string(), width),
        bits => format!("[a number of {bits} bits]"),
    }
}

/// The least residue of `n` modulo `modulus`.
pub fn residue(n: &Integer, modulus: &Natural) -> Natural {
    let rest = n.unsigned_abs_ref() % modulus;
    if *n < 0 && rest != 0u32 { modulus - rest } else { rest }
}

/// The numerator of a fraction, with its sign.
pub fn numerator(x: &Rational) -> Integer {
    Integer::from_sign_and_abs_ref(*x >= 0u32, x.numerator_ref())
}

/// The least residue of a fraction whose denominator is prime to `modulus`.
pub fn fraction_residue(x: &Rational, modulus: &Natural) -> Natural {
    let inverse = (x.denominator_ref() % modulus).mod_inverse(modulus).unwrap_or_default();
    residue(&(numerator(x) * Integer::from(inverse)), modulus)
}

/// The residue of least absolute value, from the least non-negative one.
pub fn balanced(residue: Natural, modulus: &Natural) -> Integer {
    if &residue << 1u32 > *modulus { -Integer::from(modulus - residue) } else { residue.into() }
}

/// The ascending digits of `n`, each of least absolute value, in a base above 2.
pub fn balanced_digits(mut n: Integer, base: &Natural) -> Vec<Integer> {
    let mut digits = Vec::new();
    while n != 0 {
        let digit = balanced(residue(&n, base), base);
        n = (n - &digit).div_exact(Integer::from(base));
        digits.push(digit);
    }
    digits
}

/// The fraction ≡ `residue` mod `modulus` whose terms are both below √(modulus/2), if any.
pub fn reconstruct(residue: &Natural, modulus: &Natural) -> Option<Rational> {
    let bound = (modulus >> 1u32).floor_sqrt();
    let (mut above, mut rest) = (modulus.clone(), residue.clone());
    let (mut previous, mut cofactor) = (Integer::ZERO, Integer::ONE);
    while rest > bound {
        let (quotient, next) = above.div_mod(&rest);
        previous.sub_mul_assign(Integer::from(quotient), &cofactor);
        std::mem::swap(&mut previous, &mut cofactor);
        above = std::mem::replace(&mut rest, next);
    }
    (*cofactor.unsigned_abs_ref() <= bound).then(|| Rational::from_integers(rest.into(), cofactor))
}

/// The coefficients times their least common denominator, and that denominator.
pub fn clear_denominators<'a>(fractions: impl Iterator<Item = &'a Rational> + Clone) -> (Vec<Integer>, Natural) {
    let common = fractions.clone().fold(Natural::ONE, |common, c| common.lcm(c.denominator_ref()));
    let scale = |c: &Rational| {
        Integer::from_sign_and_abs(*c >= 0u32, (&common).div_exact(c.denominator_ref()) * c.numerator_ref())
    };
    (fractions.map(scale).collect(), common)
}

/// The sum of the absolute values.
pub fn norm<'a>(numbers: impl IntoIterator<Item = &'a Integer>) -> Natural {
    numbers.into_iter().map(Integer::unsigned_abs_ref).sum()
}

/// The non-negative gcd of all the numbers.
pub fn content<'a>(numbers: impl IntoIterator<Item = &'a Integer>) -> Natural {
    let mut numbers: Vec<&Natural> =
        numbers.into_iter().map(Integer::unsigned_abs_ref).filter(|n| **n != 0u32).collect();
    let Some(shortest) = (0..numbers.len()).min_by_key(|&i| numbers[i].significant_bits()) else {
        return Natural::ZERO;
    };
    let mut common = numbers.swap_remove(shortest).clone();
    for n in numbers {
        if common == 1u32 {
            break;
        }
        common = common.gcd(n);
    }
    common
}

/// Combines neighbours pairwise until one item is left, so that products stay balanced.
pub fn fold_balanced<T>(mut items: Vec<T>, combine: impl Fn(T, T) -> T) -> Option<T> {
    while items.len() > 1 {
        let mut rest = items.into_iter();
        items = std::iter::from_fn(|| {
            let first = rest.next()?;
            Some(match rest.next() {
                Some(second) => combine(first, second),
                None => first,
            })
        })
        .collect();
    }
    items.pop()
}

/// Conversion to the public type.
pub fn to_biguint(n: &Natural) -> BigUint {
    BigUint::new(n.to_power_of_2_digits_asc(32))
}

/// Conversion to the public type.
pub fn to_bigint(n: &Integer) -> BigInt {
    BigInt::from_biguint(if *n < 0 { Sign::Minus } else { Sign::Plus }, to_biguint(n.unsigned_abs_ref()))
}

/// Conversion from the public type.
pub fn from_biguint(n: &BigUint) -> Natural {
    Natural::from_owned_limbs_asc(n.to_u64_digits())
}

/// Conversion from the public type.
pub fn from_bigint(n: &BigInt) -> Integer {
    Integer::from_sign_and_abs(n.sign() != Sign::Minus, from_biguint(n.magnitude()))
}

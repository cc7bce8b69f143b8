//! Each fast path against the plain one, on both sides of its threshold, in every kind of ring.

use super::*;
use crate::arith::prime::Prime;
use crate::arith::random::Random;
use crate::arith::ring::Big;
use crate::arith::ring::{tests::primes, with_ring};
use crate::arith::simd::FusedLevel;

fn random_monic<R: Residues>(ring: &R, degree: usize, random: &mut Random) -> Poly<R> {
    (0..degree).map(|_| ring.reduce(&random.natural_below(&ring.modulus()))).chain([ring.one()]).collect()
}

fn plain_product<R: Ring>(ring: &R, a: &[R::Elem], b: &[R::Elem]) -> Poly<R> {
    trimmed(ring, mul::schoolbook(ring, a, b, 0..a.len() + b.len()))
}

macro_rules! in_every_field {
    ($check:ident) => {
        let mut random = Random::new(3);
        for p in primes() {
            with_ring!(&p, |field| $check(field, &mut random));
        }
    };
}

#[test]
fn products_and_quotients_match_the_schoolbook() {
    fn check<R: Residues>(ring: &R, random: &mut Random) {
        let edge = R::SCHOOLBOOK;
        for (m, n) in [
            (0, 5),
            (edge - 2, edge),
            (edge - 1, edge - 1),
            (63, 64),
            (64, 64),
            (4 * edge - 1, 200),
            (4 * edge, 4 * edge + 1),
        ] {
            let (a, b) = (random_monic(ring, m, random), random_monic(ring, n, random));
            assert_eq!(mul(ring, &a, &b), plain_product(ring, &a, &b));
            assert_eq!(mul(ring, &a, &a), plain_product(ring, &a, &a));
            let rest = random_monic(ring, n - 1, random);
            let dividend = add(ring, &mul(ring, &a, &b), &rest);
            assert_eq!(div_rem(ring, &dividend, &b), (a, rest));
        }
    }
    in_every_field!(check);
    for modulus in [(2u32, 40), (2, 200), (3, 100), (2, 4223), (2, 4224), (3, 2665), (3, 2666)]
        .map(|(p, k)| Natural::from(p).pow(k))
    {
        with_ring!(&modulus, |ring| check(ring, &mut Random::new(4)));
    }
}

#[test]
fn modular_powers_match_repeated_multiplication() {
    fn check<R: Residues>(ring: &R, random: &mut Random) {
        for degree in [1, 2, 3, 12, 13, R::SCHOOLBOOK - 1, R::SCHOOLBOOK, 63, 64, 129] {
            let (f, x) = (random_monic(ring, degree, random), [ring.zero(), ring.one()]);
            let mut plain = vec![ring.one()];
            for e in 0..=678usize {
                if [0, 1, degree - 1, degree, degree + 1, 511, 512, 678].contains(&e) {
                    assert_eq!(x_power(ring, &f, &e.into()), plain, "degree {degree}, exponent {e}");
                    assert_eq!(power::power_with_stride(ring, &f, &e.into(), 3), plain);
                }
                plain = div_rem(ring, &plain_product(ring, &plain, &x), &f).1;
            }
            let a = x_power(ring, &f, &339u32.into());
            assert_eq!(Modulus::new(ring, f.clone()).mul(ring, &a, &a), x_power(ring, &f, &678u32.into()));
        }
    }
    in_every_field!(check);
}

#[test]
fn the_residue_number_system_matches_the_ring() {
    let mut random = Random::new(21);
    // Sets of primes that share a block, fill whole blocks, and pass one run of a sum; and every kind of leaf.
    for (bits, degrees) in [(100u32, &[1, 2, 3, 4, 5, 7, 9, 13, 64, 65, 300][..]), (355, &[6, 40]), (2000, &[1, 11])] {
        for modulus in [(Natural::ONE << bits) - Natural::from(3u32), Natural::ONE << bits] {
            let ring = &Big::new(modulus.clone());
            for &degree in degrees {
                let largest = [vec![&modulus - Natural::ONE; degree], vec![Natural::ONE]].concat();
                for f in [random_monic(ring, degree, &mut random), largest] {
                    let exponent = Natural::from(random.below(1 << 20));
                    let plain = x_power_over_any_ring(ring, &f, &exponent);
                    for level in FusedLevel::available() {
                        let found = power::in_residue_system(ring, &f, &exponent, level);
                        assert_eq!(found.as_ref(), Some(&plain), "degree {degree} and {bits} bits at {level:?}");
                    }
                }
            }
        }
    }
    // A power of one of its own primes is left to the ring.
    let ring = &Big::new(Natural::from(crate::arith::lane_primes::field(0).size()).pow(9));
    let (f, exponent) = (random_monic(ring, 8, &mut random), Natural::from(u64::MAX));
    assert_eq!(x_power(ring, &f, &exponent), x_power_over_any_ring(ring, &f, &exponent));
}

#[test]
fn the_half_gcd_matches_euclid() {
    fn check<R: Residues>(field: &R, random: &mut Random) {
        for (common, m, n) in
            [(0, 70, 69), (7, 100, 40), (60, 30, 30), (3, 5 * R::SCHOOLBOOK + 90, 5 * R::SCHOOLBOOK + 80)]
        {
            let shared = random_monic(field, common, random);
            let [a, b] = [m, n].map(|degree| mul(field, &shared, &random_monic(field, degree, random)));
            let plain = gcd::gcd_with_cutoff(field, &a, &b, usize::MAX);
            assert!(div_rem(field, &plain, &shared).1.is_empty() && div_rem(field, &a, &plain).1.is_empty());
            assert_eq!(gcd::gcd_with_cutoff(field, &a, &b, 2), plain);
            assert_eq!(gcd(field, &a, &b), plain);
        }
        // gcd(x^m − 1, x^n − 1) = x^gcd(m, n) − 1, by a run of long quotients.
        let binomial = |n: usize| sub(field, &[vec![field.zero(); n], vec![field.one()]].concat(), &[field.one()]);
        assert_eq!(gcd::gcd_with_cutoff(field, &binomial(267), &binomial(165), 2), binomial(3));
    }
    in_every_field!(check);
}

#[test]
fn roots_are_found_with_no_others() {
    fn check<R: Residues>(field: &R, random: &mut Random) {
        for count in [1, 2, 3, 9] {
            let mut roots: Vec<Natural> = (0..count).map(|_| random.natural_below(&field.modulus())).collect();
            let linear: Vec<Poly<R>> = roots.iter().map(|r| vec![field.neg(&field.reduce(r)), field.one()]).collect();
            let rootless = std::iter::repeat_with(|| random_monic(field, 2, random))
                .find(|q| split_part(field, q).len() == 1)
                .unwrap();
            roots.sort();
            roots.dedup();
            for extra in [vec![], vec![linear[0].clone()], vec![rootless]] {
                let f = product(field, [linear.clone(), extra].concat());
                assert_eq!(roots_of_split(field, &split_part(field, &f)), roots);
            }
        }
    }
    in_every_field!(check);
}

#[test]
fn taylor_heads_match_horner() {
    fn check<R: Residues>(ring: &R, random: &mut Random) {
        for (degree, centres, length) in [(90, 9, 3), (90, 1, 70), (70, 3, 9), (5, 2, 9)] {
            let f = random_monic(ring, degree, random);
            let centres = [random_monic(ring, centres - 1, random), vec![ring.zero(), ring.small(u64::MAX)]].concat();
            let composed = |a: &R::Elem| {
                let whole = f.iter().rev().fold(Vec::new(), |g, c| {
                    add(ring, &plain_product(ring, &g, &[a.clone(), ring.one()]), std::slice::from_ref(c))
                });
                trimmed(ring, whole.into_iter().take(length).collect())
            };
            let plain: Vec<Poly<R>> = centres.iter().map(composed).collect();
            assert_eq!(taylor::heads_with_cutoff(ring, &f, &centres, length, 8), plain);
            assert_eq!(taylor_heads(ring, &f, &centres, length), plain);
        }
    }
    in_every_field!(check);
    for (p, exponent) in [(2u32, 128), (2, 129), (2, 1024), (2, 1100), (3, 700)] {
        with_ring!(&Natural::from(p).pow(exponent), |ring| check(ring, &mut Random::new(4)));
    }
}

#[test]
fn lifted_roots_are_roots() {
    let p = Prime::known(7);
    for precision in [1, 2, 3, 23, 500] {
        let modulus = p.power(precision);
        let root =
            lift_root(&[&modulus - Natural::from(2u32), Natural::ZERO, Natural::ONE], 3u32.into(), &p, precision);
        assert_eq!(root.square() % modulus, 2u32);
    }
}

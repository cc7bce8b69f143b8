//! Seeded properties in one variable.

mod common;

use common::{Random, expand, rounds};
use igusa::{BigInt, BigRational, BigUint, ErrorKind, Method, Options, Polynomial, Prime, Series, Status};
use rayon::prelude::*;

fn series(f: &str, p: &Prime, options: &Options) -> Series {
    f.parse::<Polynomial>().unwrap().series(p, options).unwrap()
}

fn by(method: Method) -> Options {
    Options::new().method(method)
}

#[test]
fn all_methods_and_brute_force_agree() {
    (0..rounds(600)).into_par_iter().for_each(|seed| {
        let random = &mut Random::new(seed);
        let (q, text, local) = (random.prime(), random.polynomial(), random.below(8) == 0);
        let (p, f, case) =
            (Prime::new(q).unwrap(), text.parse::<Polynomial>().unwrap(), format!("{text} at {q}, local {local}"));
        let by = |method| by(method).local(local).terms(70);
        let reference = f.series(&p, &by(Method::Digits)).unwrap();
        assert_eq!(f.series(&p, &by(Method::Ideals)).unwrap().zeta(), reference.zeta(), "{case}");
        match f.series(&p, &by(Method::Split)) {
            Ok(split) => assert_eq!(split.zeta(), reference.zeta(), "{case}"),
            Err(error) => assert!(error.to_string().contains("does not split"), "{case}: {error}"),
        }
        let fit = f.fit(&p, &Options::new().local(local)).unwrap();
        assert_eq!((fit.status(), fit.poincare()), (Status::Proved, reference.poincare()), "{case}");
        for t in [random.below(8), random.below(71)] {
            for method in [Method::Digits, Method::Ideals] {
                assert_eq!(
                    f.count(&p, t, &by(method)).unwrap(),
                    reference.counts()[t as usize],
                    "{case}, t = {t}, {method:?}"
                );
            }
        }
        for t in (0..12).take_while(|&t| q.saturating_pow(t) <= 1100) {
            assert_eq!(
                f.count(&p, t.into(), &by(Method::Brute)).unwrap(),
                reference.counts()[t as usize],
                "{case}, t = {t}"
            );
        }
    });
}

#[test]
fn shifts_keep_the_series_and_powers_stretch_it() {
    let random = &mut Random::new(1);
    for _ in 0..rounds(150) {
        let (p, f, k) = (Prime::new(random.prime()).unwrap(), random.polynomial(), 2 + random.below(2) as usize);
        let plain = series(&f, &p, &Options::new());
        let shifted = f.replace('x', &format!("(x + {})", random.below(1 << 40)));
        assert_eq!(series(&shifted, &p, &Options::new()).poincare(), plain.poincare(), "{f} at {p}");
        assert_eq!(expand(plain.poincare().unwrap(), 11), plain.counts());

        let spread = |c: &[BigRational]| {
            (0..(c.len() - 1) * k + 1)
                .map(|i| if i % k == 0 { c[i / k].clone() } else { BigInt::from(0).into() })
                .collect::<Vec<_>>()
        };
        let (power, zeta) = (series(&format!("({f})^{k}"), &p, &Options::new()), plain.zeta().unwrap());
        assert_eq!(power.zeta().unwrap().numerator(), spread(zeta.numerator()), "{f} at {p}");
        assert_eq!(power.zeta().unwrap().denominator(), spread(zeta.denominator()), "{f} at {p}");
    }
}

#[test]
fn classes_are_the_roots_and_cannot_be_merged() {
    let random = &mut Random::new(2);
    for _ in 0..rounds(600) {
        let (q, t) = random.pick(&[(2i64, 10), (2, 5), (3, 6), (3, 2), (5, 4), (7, 3), (31, 2)]);
        let mut factor = || {
            (
                random.below(12) as i64,
                1 + random.below(3) as u32,
                q.pow(random.below(6) as u32) * random.below(3) as i64,
            )
        };
        let (factors, modulus) = ([factor(), factor(), factor()], q.pow(t));
        let text = factors.map(|(a, e, c)| format!("((x - {a})^{e} - {c})")).join("*");
        let value = |x: i64| factors.iter().fold(1, |product, (a, e, c)| product * ((x - a).pow(*e) - c) % modulus);
        let classes = text.parse::<Polynomial>().unwrap().roots(&Prime::new(q as u64).unwrap(), t.into()).unwrap();
        let classes: Vec<[i64; 2]> =
            classes.iter().map(|class| [&class.residue, &class.modulus].map(|n| n.try_into().unwrap())).collect();
        let mut listed: Vec<i64> =
            classes.iter().flat_map(|&[residue, step]| (residue..modulus).step_by(step as usize)).collect();
        listed.sort_unstable();
        assert_eq!(listed, (0..modulus).filter(|&x| value(x) == 0).collect::<Vec<_>>(), "{text} mod {modulus}");
        for [residue, step] in classes.into_iter().filter(|[_, step]| *step > 1) {
            assert!(
                (residue % (step / q)..modulus).step_by((step / q) as usize).any(|x| value(x) != 0),
                "{text} mod {modulus}"
            );
        }
    }
}

#[test]
fn any_modulus_matches_evaluation() {
    let f = Polynomial::from_coefficients([0, -36, 0, 4, 0, 1]).unwrap();
    for n in 1..300i64 {
        let roots = (0..n).filter(|x| (x.pow(5) + 4 * x.pow(3) - 36 * x) % n == 0).count();
        assert_eq!(f.count_modulo(&(n as u64).into(), &Options::new()).unwrap(), roots.into());
    }
}

#[test]
fn deep_trees_and_huge_exponents() {
    let count =
        |f: &str, p: u32, t, method| f.parse::<Polynomial>().unwrap().count(&Prime::new(p).unwrap(), t, &by(method));
    for method in [Method::Digits, Method::Ideals] {
        assert_eq!(count("(x - 5)^2 - 3^200000", 3, 200_001, method).unwrap(), BigUint::from(3u32).pow(100_000) * 2u32);
        assert_eq!(count("(x - 1/3)^4 - 2^4001", 2, 4001, method).unwrap(), BigUint::from(2u32).pow(3000));
        assert_eq!(count("x^2 - 2", 7, 10u64.pow(18), method).unwrap(), 2u32.into());
        assert_eq!(count("x^100000", 5, 7, method).unwrap(), 15_625u32.into());
        assert_eq!(count("x^2", 3, 10u64.pow(15), method).unwrap_err().kind(), ErrorKind::Limit);
    }
}

#[test]
fn zero_and_constants() {
    let p = Prime::new(3u32).unwrap();
    for (f, poincare, zeta) in
        [("0", "1 / (1 - 3*x)", "0"), ("5", "1", "1"), ("18", "1 + 3*x + 9*x^2", "T^2"), ("3x + 1", "1", "1")]
    {
        for answer in [
            series(f, &p, &by(Method::Digits)),
            series(f, &p, &by(Method::Ideals)),
            f.parse::<Polynomial>().unwrap().fit(&p, &Options::new()).unwrap(),
        ] {
            assert_eq!(
                [answer.poincare(), answer.zeta()].map(|function| function.unwrap().to_string()),
                [poincare, zeta]
            );
            assert!(answer.poles().is_empty());
        }
    }
}

#[test]
fn a_short_fit_is_never_wrong_and_knows_what_it_needs() {
    let random = &mut Random::new(3);
    for _ in 0..rounds(150) {
        let (p, f) = (Prime::new(random.prime()).unwrap(), random.polynomial().parse::<Polynomial>().unwrap());
        let short = f.fit(&p, &Options::new().terms(random.below(30))).unwrap();
        let fit = short.terms_needed().map_or(short, |needed| f.fit(&p, &Options::new().terms(needed)).unwrap());
        assert_eq!(
            (fit.status(), fit.zeta()),
            (Status::Proved, f.series(&p, &Options::new()).unwrap().zeta()),
            "{f} at {p}"
        );
    }
}

/// The three roots agree to 8/3 digits, so the ball of depth 3 is no part of their chain. 3481 is 2^128 mod p.
#[test]
fn a_chain_ends_in_time_at_a_prime_that_fills_a_word() {
    let p = Prime::new(u64::MAX - 58).unwrap();
    let plain = series("x^3 - 2*p^8", &p, &Options::new());
    for method in [Method::Digits, Method::Ideals] {
        assert_eq!(series("(x - 4)^3 - 3481*p^8", &p, &Options::new().method(method)).zeta(), plain.zeta());
    }
}

//! Seeded properties of systems, forms and unit conditions.

mod common;

use common::{Random, patient, prime, proved, rounds, value};
use igusa::{BigInt, BigRational, BigUint, Method, Polynomial, Series, Status};
use rayon::prelude::*;
use std::time::Duration;

const NAMES: [&str; 3] = ["x", "y", "z"];

fn equation(random: &mut Random, n: usize) -> String {
    let terms = 1 + random.below(3);
    format!("({})*({})", random.pick(&["1", "1", "x", "p", "x + 1"]), random.sparse(&NAMES[..n], terms, 3))
}

fn system(equations: &[String], n: usize) -> Polynomial {
    Polynomial::with_variables(&equations.join(", "), &NAMES[..n]).unwrap()
}

fn at(series: &Series, point: &BigRational) -> BigRational {
    let zeta = series.zeta().unwrap();
    value(zeta.numerator(), point) / value(zeta.denominator(), point)
}

fn ratio(above: u64, below: u64) -> BigRational {
    BigRational::new(above.into(), below.into())
}

#[test]
fn counts_and_series_agree_with_brute_force() {
    (0..rounds(200)).into_par_iter().for_each(|seed| {
        let random = &mut Random::new(seed);
        let (n, p) = (1 + random.below(3) as usize, random.pick(&[2, 2, 3]));
        let mut f = system(&(0..1 + random.below(3)).map(|_| equation(random, n)).collect::<Vec<_>>(), n);
        f = if random.below(3) == 0 { f.with_units(&random.sparse(&NAMES[..n], 2, 2)).unwrap() } else { f };
        f = if random.below(4) == 0 { f.primitive() } else { f };
        let (options, depth) = (patient().local(random.below(6) == 0), if p == 2 { 12 } else { 7 } / n as u64);
        let count = |method, t| f.count(&prime(p), t, &options.clone().method(method)).unwrap();
        for t in [1, depth] {
            let expected = count(Method::Brute, t);
            assert_eq!([count(Method::Digits, t), count(Method::Auto, t)], [expected.clone(), expected], "{f} at {p}");
        }
        // In three variables the search may fail, and then the time limit only shortens the test.
        let options = if n == 3 { options.clone().time_limit(Duration::from_millis(300)) } else { options.clone() };
        let deep = if n == 3 { 8 } else { 20 };
        let series = f.series(&prime(p), &options.terms(deep)).unwrap();
        if n < 3 || series.status() == Status::Proved {
            assert_eq!(
                (series.status(), &series.counts()[deep as usize]),
                (Status::Proved, &count(Method::Digits, deep)),
                "{f} at {p}"
            );
        }
    });
}

#[test]
fn zeta_depends_only_on_the_ideal() {
    (0..rounds(60)).into_par_iter().for_each(|seed| {
        let random = &mut Random::new(seed + 1000);
        let (p, [f, g], h) =
            (random.pick(&[2, 3, 5, 101]), [0; 2].map(|_| equation(random, 2)), random.sparse(&NAMES[..2], 2, 1));
        let others = [format!("{f} + ({h})*{g}"), format!("(1 + p*y)*{g}"), format!("x*{f} - {g}")];
        let [before, after] = [&[f, g][..], &others].map(|equations| system(equations, 2));
        assert_eq!(proved(&before, p, &patient()).zeta(), proved(&after, p, &patient()).zeta(), "{after} at {p}");
    });
}

/// Z of Σ y_i·f_i is that of the system, times (1 − 1/p)/(1 − T/p).
#[test]
fn the_hypersurface_identity_holds() {
    let cases = ["x^2 - 1, x^3 - 1", "x^2, y^3", "y^2 - x^3, x*y", "x + y, x - y", "x*y, p*x^2", "x^2 + y^2 - 1, x*y"];
    for (text, p) in cases.into_iter().flat_map(|text| [(text, 2), (text, 3)]) {
        let ((f, g), point) = (text.split_once(',').unwrap(), ratio(2, 7));
        let [system, surface] =
            [text, &format!("u*({f}) + v*({g})")].map(|text| proved(&text.parse().unwrap(), p, &patient()));
        let line = ratio(p - 1, p) / (ratio(1, 1) - &point * ratio(1, p));
        assert_eq!(at(&surface, &point), at(&system, &point) * line, "{text} at {p}");
    }
}

#[test]
fn the_points_where_g_is_a_unit_and_the_others_make_up_the_whole() {
    (0..rounds(60)).into_par_iter().for_each(|seed| {
        let random = &mut Random::new(seed + 2000);
        let (p, t, f, g) =
            (random.pick(&[2, 3, 5]), 1 + random.below(6), equation(random, 3), random.sparse(&NAMES, 2, 2));
        let count = |f: &Polynomial| f.count(&prime(p), t, &patient()).unwrap();
        let (whole, others) =
            (system(std::slice::from_ref(&f), 3), system(&[f.clone(), format!("p^{}*({g})", t - 1)], 3));
        assert_eq!(count(&whole.with_units(&g).unwrap()) + count(&others), count(&whole), "{f} with {g} mod {p}^{t}");
    });
}

/// At s = 1 the form may change places with f.
#[test]
fn a_form_is_a_factor_with_the_exponent_one() {
    (0..rounds(40)).into_par_iter().for_each(|seed| {
        let random = &mut Random::new(seed + 3000);
        let (p, [f, g]) = (random.pick(&[2, 3, 7]), [0; 2].map(|_| equation(random, 2) + " + x^7"));
        let with_form = proved(&system(std::slice::from_ref(&f), 2).with_form(&g).unwrap(), p, &patient());
        let product = proved(&system(&[format!("({f})*({g})")], 2), p, &patient());
        assert_eq!(at(&with_form, &ratio(1, p)), at(&product, &ratio(1, p)), "{f} with {g} at {p}");
        assert!(with_form.poincare().is_none() && with_form.counts().is_empty());
    });
}

#[test]
fn linear_systems_need_no_factors_of_the_modulus() {
    let random = &mut Random::new(4000);
    let [q, r] = [521, 607].map(|bits| (BigUint::from(1u32) << bits) - 1u32);
    for _ in 0..rounds(40) {
        let row = |random: &mut Random| {
            let multiple = random.pick(&["1", "1", "6", "(2^521 - 1)"]);
            let terms = ["x", "y", "z", "0", "1"]
                .map(|x| format!("({})*{x}", (random.below(9) as i64 - 4) * random.below(3) as i64));
            format!("{multiple}*({})", terms.join(" + "))
        };
        let f = system(&(0..2 + random.below(3)).map(|_| row(random)).collect::<Vec<_>>(), 3);
        let at = |p: &BigUint, t, method| {
            f.count(&igusa::Prime::new(p.clone()).unwrap(), t, &patient().method(method)).unwrap()
        };
        let parts = at(&2u32.into(), 3, Method::Brute)
            * at(&3u32.into(), 2, Method::Brute)
            * at(&q, 2, Method::Auto)
            * at(&r, 1, Method::Auto);
        assert_eq!(f.count_modulo(&(&q * &q * &r * 72u32), &patient()).unwrap(), parts, "{f}");
    }
}

#[test]
fn classical_groups_have_their_orders() {
    let count = |f: Polynomial, n: u32| BigInt::from(f.count_modulo(&n.into(), &patient()).unwrap());
    let invertible = "0".parse::<Polynomial>().unwrap().with_units("a*d - b*c").unwrap();
    assert_eq!(count(invertible, 12), (96 * 48).into());
    // The orthogonal group of the plane mod 5 has 8 elements, and is smooth of dimension 1.
    assert_eq!(count("a^2 + b^2 - 1, c^2 + d^2 - 1, a*c + b*d".parse().unwrap(), 125), (8 * 25).into());
    assert_eq!(count("x, x + 1".parse().unwrap(), 30), 0.into());
}

#[test]
fn solving_equations_keeps_the_degrees_within_their_limit() {
    let count = |text: &str, t| text.parse::<Polynomial>().unwrap().count(&prime(3), t, &patient());
    assert_eq!(count("a - y^1048576, b - a^8, c - b^8, d - c^8, d^8 - 1", 2).unwrap(), 2u32.into());
    match count("a - y^1048576, b - a^8, c - b^8, c^9 - 1", 3) {
        Ok(count) => assert_eq!(count, 18u32.into()),
        Err(error) => assert_eq!(error.kind(), igusa::ErrorKind::Limit),
    }
}

/// Z = (1 − 1/p)/(1 − T/p^4), whose denominator belongs to no series with integer coefficients in x.
#[test]
fn a_form_may_move_a_pole_past_the_number_of_variables() {
    let f = "x".parse::<Polynomial>().unwrap().with_form("x^3").unwrap();
    let series = proved(&f, 3, &patient());
    assert_eq!(at(&series, &ratio(1, 1)), ratio(27, 40));
    assert!(!series.render(igusa::Format::Json).unwrap().contains("poincare"));
}

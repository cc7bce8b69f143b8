//! Seeded properties of quadrics, sums of powers, arrangements and determinants.

mod common;

use common::families::member;
use common::{Random, patient, prime, proved, rounds};
use igusa::{BigInt, BigRational, BigUint, Method, Polynomial};
use rayon::prelude::*;

const NAMES: [&str; 4] = ["x", "y", "z", "w"];

fn polynomial(text: &str, n: usize) -> Polynomial {
    Polynomial::with_variables(text, &NAMES[..n]).unwrap()
}

#[test]
fn each_family_has_the_counts_of_brute_force_and_of_stationary_phase() {
    (0..rounds(150)).into_par_iter().for_each(|seed| {
        let random = &mut Random::new(seed);
        let (n, p) = (2 + random.below(3) as usize, random.pick(&[2, 2, 3, 3, 5]));
        let f = polynomial(&member(random, seed, n).to_lowercase(), n);
        let (options, depth) = (patient().local(random.below(4) == 0), if p * n as u64 > 8 { 4 } else { 9 });
        let counts = proved(&f, p, &options.clone().terms(depth)).counts().to_vec();
        for (method, t) in [(Method::Brute, if p == 2 { 3 } else { 1 }), (Method::Digits, depth)] {
            assert_eq!(
                counts[t as usize],
                f.count(&prime(p), t, &options.clone().method(method)).unwrap(),
                "{f} at {p}"
            );
        }
    });
}

#[test]
fn sums_of_powers_have_the_counts_to_t_200() {
    (0..rounds(12)).into_par_iter().for_each(|seed| {
        let random = &mut Random::new(seed + 1000);
        let (f, p) =
            (polynomial(&member(random, 1, 3).to_lowercase().replace("+ 1*", "+ 0*"), 3), random.pick(&[5, 7]));
        let counted = f.count(&prime(p), 200, &patient().method(Method::Digits)).unwrap();
        assert_eq!(proved(&f, p, &patient().terms(200)).counts()[200], counted, "{f} at {p}");
    });
}

#[test]
fn quadrics_and_arrangements_keep_their_zeta_function_under_unimodular_changes() {
    (0..rounds(60)).into_par_iter().for_each(|seed| {
        let random = &mut Random::new(seed + 2000);
        let (n, p) = (3 + random.below(2) as usize, random.pick(&[2, 3, 5, 101, (1 << 61) - 1]));
        let text = member(random, 2 * (seed % 2), n);
        let [f, g] = [text.to_lowercase(), random.sheared(&text, &NAMES[..n])].map(|text| polynomial(&text, n));
        assert_eq!(proved(&f, p, &patient()).zeta(), proved(&g, p, &patient()).zeta(), "{f} and {g} at {p}");
    });
}

/// Expanded along the first row, or for a Pfaffian along the first row and column.
fn expansion(rows: &[usize], columns: &[usize]) -> String {
    let Some((i, rest)) = rows.split_first() else { return "1".to_owned() };
    let term = |(k, j): (usize, &usize)| {
        let without = |all: &[usize]| all.iter().copied().filter(|other| other != j).collect::<Vec<_>>();
        let minor =
            if columns.is_empty() { expansion(&without(rest), &[]) } else { expansion(rest, &without(columns)) };
        format!("(-1)^{k}*a[{i},{j}]*({minor})")
    };
    if columns.is_empty() { rest } else { columns }.iter().enumerate().map(term).collect::<Vec<_>>().join(" + ")
}

/// Igusa's formulas are Π (1 − p^−k)/(1 − T/p^k), over k ≤ n for a determinant, and over the odd k < n for a Pfaffian.
#[test]
fn determinants_and_pfaffians_have_igusas_formulas() {
    let determinant = (expansion(&[1, 2, 3, 4], &[1, 2, 3, 4]), vec![1, 2, 3, 4]);
    for (text, exponents) in [determinant, (expansion(&[1, 2, 3, 4, 5, 6], &[]), vec![1, 3, 5])] {
        for p in [2, 1_000_003] {
            let (one, at) = (BigRational::from(BigInt::from(1)), BigRational::new(2.into(), 7.into()));
            let factor = |k: &u32| (&one - &one / BigInt::from(p).pow(*k)) / (&one - &at / BigInt::from(p).pow(*k));
            let series = proved(&text.parse().unwrap(), p, &patient());
            let zeta = series.zeta().unwrap();
            let found = common::value(zeta.numerator(), &at) / common::value(zeta.denominator(), &at);
            assert_eq!(found, exponents.iter().map(factor).product(), "{text} at {p}");
        }
    }
}

#[test]
fn large_primes_are_not_visited() {
    let (q, count) = ((1u64 << 61) - 1, |text: &str, p: u64| {
        text.parse::<Polynomial>().unwrap().count(&prime(p), 1, &patient()).unwrap()
    });
    assert_eq!(count("2x + 3y = 1", q), q.into());
    // This curve is supersingular at a prime that is 3 mod 4.
    assert_eq!(count("y^2 = x^3 + 5x", q), q.into());
    assert_eq!(count("x*y*z*w = 7", q), BigUint::from(q - 1).pow(3));
    // Cubing is a bijection at a prime that is 2 mod 3.
    assert_eq!(count("x^3 + y^5 + z^7 + w^9 = 2", 1_000_037), BigUint::from(1_000_037u32).pow(3));
    let refused = "x^3*y + y^3*z + z^3*w + w^3*x + x^2*y^2 + z^2*w^5 + 1".parse::<Polynomial>().unwrap();
    assert!(refused.count(&prime(q), 1, &patient()).unwrap_err().to_string().contains("fibres"));
}

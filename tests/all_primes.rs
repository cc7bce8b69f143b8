//! Seeded properties of formulas in p, and of the topological and monodromy zeta functions.

mod common;

use common::formula::{assert_gives, whole};
use common::{Random, patient, prime, proved, rounds};
use igusa::{AllPrimes, BigUint, Eigenvalue, Options, Polynomial, Status, Topological, Verdict};
use rayon::prelude::*;
use std::time::Duration;

const NAMES: [&str; 3] = ["x", "y", "z"];
const PRIMES: [u64; 17] = [2, 3, 5, 7, 11, 13, 17, 19, 23, 29, 31, 37, 41, 43, 47, 53, 59];

/// A problem with bad primes planted in its coefficients, its discriminants and the gaps between its singular points.
fn planted(random: &mut Random, kind: u64) -> Polynomial {
    let [a, b, c] = [0; 3].map(|_| random.pick(&[1, -1, 2, 3, 11, -13, 17, 23, 31, -37, 43, 58, 59]));
    let text = match kind % 14 {
        0 => format!("(x^2 - ({a}))^2*(x - ({b}))*(x^4 + 1)"),
        1 => format!("y^2 - x^2*(x - ({a}))^3*(x + ({b}))"),
        2 => format!("(y - x^2)*(y + ({a})*x^2 - ({b}))*(x - ({c}))^2"),
        3 => format!("(x^2 - ({a}))^2 + ({b})*y^3"),
        4 => format!("(y^2 - ({a})*x^3)^2 - ({b})*x^5*y + ({c})*x^7"),
        5 => random.sparse(&NAMES[..2], 4, 4),
        6 => format!("x^2 + ({a})*x*y + ({b})*y^2 + y*z + ({c})*z^2 + {}", random.sparse(&NAMES, 1, 1)),
        7 => format!("({a})*x^3 + ({b})*y^{} + z^4 + {}", 2 + random.below(3), c * random.below(2) as i64),
        8 => format!("x*y*(x + y + z)^2*(x + ({a})*y - ({b})*z)*(z - ({c}))"),
        9 => format!("({a})*x*y^2 + ({b})*z^3 + ({c})*x^2*z + {}*x*y*z", random.below(2)),
        10 => format!("{}, {}", random.sparse(&NAMES[..2], 2, 3), random.sparse(&NAMES[..2], 3, 2)),
        11 => format!("x + ({a})*y + z, ({b})*x + y - z + {}, x + ({c})*z, y*{}", random.below(2), random.below(2)),
        12 => format!("(x^2 + ({a})*y^3)*(z^2 - ({b}))"),
        _ => format!("x*y - ({a})*z^2, ({b})*x*z, y^2*{}", random.pick(&["1", "z"])),
    };
    let f: Polynomial = text.parse().unwrap();
    if matches!(kind % 14, 1..=4) && random.below(3) == 0 { f.with_form("x*(y - 1)").unwrap() } else { f }
}

/// The formula, with every exception among the small primes. Z at a large exceptional prime may take minutes and is
/// not looked at, so the time limit starts short, and doubles until it is enough.
fn formula_and_small_exceptions(f: &Polynomial, options: &Options) -> AllPrimes {
    let is_settled = |all: &AllPrimes, p: u64| {
        all.exceptional().iter().all(|own| own.prime() != Some(&p.into()) || own.status() == Status::Proved)
            && all.unfactored().iter().all(|n| n % p != BigUint::ZERO)
    };
    let mut attempts = (0..10).map(|k| f.primes(&options.clone().time_limit(Duration::from_millis(500 << k))));
    let is_enough = |all: &AllPrimes| all.status() == Status::Proved && PRIMES.iter().all(|&p| is_settled(all, p));
    attempts.find_map(|all| all.ok().filter(is_enough)).unwrap_or_else(|| panic!("{f} is not proved"))
}

#[test]
fn the_formula_or_the_exception_is_the_series_at_every_prime_below_60() {
    (0..rounds(56)).into_par_iter().for_each(|seed| {
        let random = &mut Random::new(seed);
        let (f, options) = (planted(random, seed), patient().local(random.below(4) == 0));
        let all = formula_and_small_exceptions(&f, &options);
        PRIMES.into_iter().for_each(|p| assert_gives(&all, &f, p, &options));
    });
}

fn parsed(text: &str) -> Polynomial {
    text.parse().unwrap()
}

#[test]
fn a_fit_in_p_is_never_called_proved() {
    // Cayley's cubic surface has four nodes, none of them at the origin.
    let all = parsed("x*y*z + x^2 + y^2 + z^2 - 4").primes(&patient()).unwrap();
    assert_eq!(all.status(), Status::Conjectured);
    assert_gives(&all, &parsed("x*y*z + x^2 + y^2 + z^2 - 4"), 59, &patient());
}

#[test]
fn a_formula_is_decided_for_all_primes() {
    let check = |f: &str, formula: &str| parsed(f).check_formula(formula, &patient()).unwrap();
    let cusp = "(1 - 1/p)*(1 - p^(-2-s) + p^(-2-2s) - p^(-5-5s))/((1 - p^(-1-s))*(1 - p^(-5-6s)))";
    assert_eq!(check("y^2 - x^3", cusp).verdict(), Verdict::Agrees);
    assert_eq!(check("x", "1/(1 - x)").verdict(), Verdict::Agrees);
    let split = check("x^2 + y^2", "(p - 1)^2/(p - T)^2");
    assert_eq!((split.failing_classes(), split.fails_at()), ((4, &[3][..]), &[prime(2)][..]));
    // It is wrong by a multiple of p − 1009, and at 7 it divides by zero.
    let lucky = check("x", "(p - 1)/(p - T) + (p - 1009)*T/(p - 7)");
    assert_eq!(
        (lucky.verdict(), lucky.holds_at(), lucky.fails_at()),
        (Verdict::Differs, &[prime(1009)][..], &[prime(7)][..])
    );
    assert_eq!(check("x^3 - 1", "1 - gcd(3, p - 1)*(1 - T)/(p - T)").fails_at(), [prime(3)]);
    assert!(parsed("x").check_formula("(-1)^((p - 1)/2)", &patient()).unwrap_err().to_string().contains("-p"));
}

fn topological(f: &Polynomial, options: &Options) -> Topological {
    let found = f.topological(options).unwrap();
    assert_eq!(found.status(), Status::Proved, "{f}");
    found
}

#[test]
fn the_topological_function_is_one_at_zero() {
    (0..rounds(140)).into_par_iter().for_each(|seed| {
        let random = &mut Random::new(seed + 1000);
        let f = parsed(&planted(random, seed).to_string());
        let found = topological(&f, &patient().local(random.below(2) == 0));
        let is_zero = || proved(&f, 61, &patient()).zeta().unwrap().numerator().is_empty();
        assert!(found.numerator()[0] == whole(1) || is_zero(), "{f}");
    });
}

/// A germ in capital letters, with an isolated singularity.
fn germ(random: &mut Random) -> String {
    let [a, b, c] = [0; 3].map(|_| 2 + random.below(4));
    match random.below(4) {
        0 => format!("X^{a} + Y^{b}"),
        1 => format!("X*Y*(X^{a} + {}*Y^{b})", random.coefficient()),
        2 => format!("(Y^2 - X^3)^2 + X^{}*Y", 3 + c),
        _ => format!("(X^{a} - Y^2)*(X^2 - 7*Y^{b} + X*Y^{c})"),
    }
}

/// The strata formula or the sums answer before the change, and the resolution after it.
#[test]
fn local_functions_do_not_change_with_the_coordinates() {
    (0..rounds(40)).into_par_iter().for_each(|seed| {
        let random = &mut Random::new(seed + 2000);
        let (text, local) = (germ(random), patient().local(true));
        let moved = random.sheared(&text.replace('Y', "(Y + X^2)"), &NAMES[..2]);
        let [f, g] = [&text.to_lowercase(), &moved].map(|text| parsed(text));
        assert_eq!(topological(&f, &local).formula(), topological(&g, &local).formula(), "{g}");
        assert_eq!(f.monodromy(&local).unwrap().exponents(), g.monodromy(&local).unwrap().exponents(), "{g}");
        // Loeser proved the monodromy conjecture for curves.
        assert!(!topological(&g, &local).eigenvalues().unwrap().contains(&Eigenvalue::Unexplained), "{g}");
    });
}

/// The dimension modulo a prime of the polynomials over f, g and the monomials of some order. Once it stops growing
/// with the order, it is the intersection number at the origin.
fn intersection_number(f: &[Vec<u64>], g: &[Vec<u64>], order: usize) -> u64 {
    let mut pivots = std::collections::BTreeMap::<usize, Vec<u64>>::new();
    for (h, a, b) in
        [f, g].into_iter().flat_map(|h| (0..order).flat_map(move |a| (0..order - a).map(move |b| (h, a, b))))
    {
        let entry = |k: usize| {
            let (i, j) = ((k / order).checked_sub(a)?, (k % order).checked_sub(b)?);
            h.get(i)?.get(j).copied().filter(|_| k / order + k % order < order)
        };
        let mut row: Vec<u64> = (0..order * order).map(|k| entry(k).unwrap_or(0)).collect();
        while let Some(lead) = row.iter().position(|c| *c != 0) {
            let Some(pivot) = pivots.get(&lead) else {
                pivots.insert(lead, row);
                break;
            };
            row = row.iter().zip(pivot).map(|(c, d)| (c * pivot[lead] + (MODULUS - row[lead]) * d) % MODULUS).collect();
        }
    }
    (order * (order + 1) / 2 - pivots.len()) as u64
}

const MODULUS: u64 = 1_000_003;

#[test]
fn the_milnor_number_is_the_intersection_number_of_the_derivatives() {
    (0..rounds(30)).into_par_iter().for_each(|seed| {
        let random = &mut Random::new(seed + 3000);
        let mut rows = vec![vec![0; 8]; 8];
        for (i, j) in
            [(2 + random.below(6), 0), (0, 2 + random.below(6)), (1 + random.below(3), 1), (1, 1 + random.below(3))]
        {
            rows[i as usize][j as usize] += 1 + random.below(3);
        }
        let terms =
            (0..8).flat_map(|i| (0..8).map(move |j| (i, j))).map(|(i, j)| format!("{}*x^{i}*y^{j}", rows[i][j]));
        let f = parsed(&terms.collect::<Vec<_>>().join(" + "));
        let by_x: Vec<Vec<u64>> = (1..8).map(|i| rows[i].iter().map(|c| c * i as u64).collect()).collect();
        let by_y: Vec<Vec<u64>> = rows.iter().map(|row| (1..8).map(|j| row[j] * j as u64).collect()).collect();
        let [shallow, deep] = [15, 16].map(|order| intersection_number(&by_x, &by_y, order));
        assert_eq!(f.monodromy(&patient()).unwrap().milnor_number(), (shallow == deep).then_some(deep), "{f}");
    });
}

#[test]
fn surfaces_have_their_known_invariants() {
    let brieskorn = parsed("x^2 + y^3 + z^5").monodromy(&patient()).unwrap();
    assert_eq!((brieskorn.milnor_number(), brieskorn.characteristic_polynomial()), (Some(8), Some(&[(30, 1)][..])));
    assert_eq!(parsed("x*y*z + x^4 + y^5 + z^6").monodromy(&patient()).unwrap().milnor_number(), Some(4 + 5 + 6 - 1));
    assert_eq!(parsed("x^2 - y^2*z").monodromy(&patient()).unwrap().milnor_number(), None);
    assert_eq!(parsed("x + y^2*z").monodromy(&patient()).unwrap().milnor_number(), Some(0));
    assert!(parsed("x*y - 1").monodromy(&patient()).unwrap_err().to_string().contains("origin"));
    // It is non-degenerate at the origin, and not at x = 1.
    let product = topological(&parsed("x*y*(x - 1)^2"), &patient());
    assert_eq!(product.formula(), Some("-(2*s^2 - 1)/((2*s + 1)*(s + 1)^2)"));
}

#[test]
fn a_symbol_inside_another_does_not_pass_for_a_proof() {
    let f = parsed("x*y");
    for factor in ["gcd(3 + 2*kronecker(-1, p), p - 1)", "kronecker(3 + 2*kronecker(-1, p), p)^2"] {
        let check = f.check_formula(&format!("(p - 1)^2/(p - T)^2*{factor}"), &patient());
        assert!(!check.is_ok_and(|check| check.verdict() == Verdict::Agrees), "{factor}");
    }
}

/// Eliminating x would give y^(2^32 + 204). The ideal is smooth, with 2500·1717987 zeros.
#[test]
fn a_substitution_does_not_wrap_an_exponent() {
    let found = parsed("x - y^1717987, x^2500 - 1").topological(&patient()).unwrap();
    assert!([None, Some("-(4294967499*s - 2)/(s + 2)")].contains(&found.formula()), "{:?}", found.formula());
}

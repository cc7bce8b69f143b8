//! Seeded properties of plane curves that are built to be singular.

mod common;

use common::{Random, patient, rounds};
use igusa::{BigUint, Method, Options, Polynomial, Prime, Series};
use rayon::prelude::*;

const PRIMES: [u64; 5] = [2, 3, 5, 7, 13];

fn small(random: &mut Random) -> String {
    format!("({})", random.below(7) as i64 - 3)
}

/// A polynomial of that degree in X and Y.
fn dense(random: &mut Random, degree: u64) -> String {
    let monomials = (0..=degree).flat_map(|i| (0..=degree - i).map(move |j| (i, j)));
    let lead = format!("{}^{degree}", random.pick(&["X", "Y", "4*X", "4*Y"]));
    let terms: Vec<String> = monomials.map(|(i, j)| format!("{}*X^{i}*Y^{j}", small(random))).collect();
    format!("(7*{lead} + {})", terms.join(" + "))
}

/// A singular curve in X and Y, of degree at most 10. In a tube, the exponent of p is at most `closeness`.
fn singular_curve(random: &mut Random, kind: u64, closeness: u64) -> String {
    let degrees = [0; 2].map(|_| 1 + random.below(2));
    let (g, h, line, k) = (dense(random, degrees[0]), dense(random, degrees[1]), dense(random, 1), dense(random, 2));
    let unit = random.pick(&["1", "-1", "2", "3", "-7", "p", "p^2", "p^3", "17"]);
    let near = format!("p^{}", 1 + random.below(closeness));
    let cubic = random.pick(&["(X^3 - 2)", "(X^3 - X - 3)", "(X^3 + X^2 - 2*X + 8)", "(2*X^3 + X + 1)"]);
    let quadratic = random.pick(&["(X^2 + X + 2)", "(X^2 - 7)", "(X^2 + 1)", "(3*X^2 + 1)", "(X^2 - 17*p^2)"]);
    match kind % 10 {
        0 => format!("{g}^2 - {unit}*{h}^2"),
        1 => format!("{g}^3 + {unit}*{h}^3 + {}*{line}^3 - 3*{g}*{h}*{line}", small(random)),
        2 => format!("{g}^{} + {unit}*{h}^{}", 2 + random.below(2), 3 + random.below(3)),
        3 => format!("{g}*({g} + {unit}*{line}^2)^{}*{}", 1 + random.below(2), dense(random, 1)),
        4 => format!("({line}^2 - {unit}*X^3)^2 - 4*X^5*{line} - X^7"),
        5 => format!("({quadratic}^2 - {unit}*{line}^3)^1*({line}^2 - {quadratic})"),
        6 => format!("{cubic}^{} + {unit}*{h}^{}", 2 + random.below(2), 2 + random.below(3)),
        7 => format!("{g}^{} + {near}*{k}", 2 + random.below(3)),
        8 => format!("({g}^2 + {near}*{h}^3)*({g} + {unit}*{line})"),
        _ => format!("({quadratic}^2 - {unit}*{line}^2)^2 + {near}*{quadratic}^5"),
    }
}

/// The curve after a polynomial automorphism of Z_p².
fn moved(random: &mut Random, curve: &str) -> String {
    let bend = random.pick(&["x", "x^2", "p*x^2", "0"]);
    let y = format!("(y + {}*{bend} + {})", small(random), small(random));
    let x = format!("((1 + p)*x + {}*{y} + {})", if bend.len() == 1 { "p" } else { "0" }, small(random));
    let [x, y] = if random.below(2) == 0 { [x, y] } else { [y, x] };
    curve.replace('X', &x).replace('Y', &y)
}

fn plain(curve: &str) -> String {
    curve.to_lowercase()
}

fn polynomial(text: &str) -> Polynomial {
    Polynomial::with_variables(text, &["x", "y"]).unwrap()
}

fn proved(text: &str, p: u64, options: &Options) -> Series {
    common::proved(&polynomial(text), p, options)
}

fn count(text: &str, p: u64, t: u64, options: &Options) -> BigUint {
    polynomial(text).count(&Prime::new(p).unwrap(), t, options).unwrap()
}

#[test]
fn zeta_is_invariant_under_automorphisms() {
    (0..rounds(30)).into_par_iter().for_each(|seed| {
        let random = &mut Random::new(seed);
        let (curve, p) = (singular_curve(random, seed, 24), random.pick(&PRIMES));
        let (before, after) = (plain(&curve), moved(random, &curve));
        let [a, b] = [&before, &after].map(|text| proved(text, p, &patient()));
        assert_eq!(a.zeta().unwrap(), b.zeta().unwrap(), "{before} and {after} at {p}");
    });
}

/// Plain stationary phase follows every point of a tube, so the tubes here are short.
#[test]
fn the_expansion_gives_the_counts_of_plain_stationary_phase() {
    (0..rounds(30)).into_par_iter().for_each(|seed| {
        let random = &mut Random::new(seed + 1_000_000);
        let (text, p) = (plain(&singular_curve(random, seed, 4)), random.pick(&PRIMES));
        let (options, depth) = (patient().local(random.below(4) == 0), if p < 5 { 12 } else { 5 });
        let found = proved(&text, p, &options.clone().terms(depth));
        for t in [2, depth] {
            let expected = count(&text, p, t, &options.clone().method(Method::Digits));
            assert_eq!(found.counts()[t as usize], expected, "{text} at {p}, t = {t}");
            assert_eq!(count(&text, p, t, &options), expected, "{text} at {p}, t = {t}");
        }
    });
}

/// Mod p^t a curve cannot be told from one that differs by a multiple of p^t. That one is smooth, so
/// its counts come with no resolution, no number field and no blow-up.
#[test]
fn deep_counts_are_those_of_a_smooth_curve_nearby() {
    (0..rounds(20)).into_par_iter().for_each(|seed| {
        let random = &mut Random::new(seed + 2_000_000);
        let (text, p, depth) = (plain(&singular_curve(random, seed, 24)), random.pick(&PRIMES), 40 + random.below(10));
        let nearby = format!("{text} + p^{depth}*(1 + x + 3*y)");
        let found = proved(&text, p, &patient().terms(depth));
        assert_eq!(found.counts()[depth as usize], count(&nearby, p, depth, &patient()), "{text} at {p}, t = {depth}");
    });
}

#[test]
fn irrational_points_give_the_counts_to_t_200() {
    for (text, p) in [("(x^2 + x + 2)^2 + y^2", 2), ("(x^2 - 7)^2 + y^3", 3), ("(x^2 + 1)^2 - (y^2 + 1)^2*(1 + 5x)", 5)]
    {
        let found = proved(text, p, &patient().terms(200));
        assert_eq!(found.counts()[200], count(text, p, 200, &patient().method(Method::Digits)), "{text} at {p}");
    }
}

/// On the circle, x² + y² − 1 is a coordinate, so each of its classes has the counts of one variable.
#[test]
fn a_tube_has_the_counts_of_its_cross_section() {
    for (p, points) in [(3u64, 4u32), (5, 4), (13, 12)] {
        let section = Polynomial::with_variables("z^2 - p^40", &["z"]).unwrap();
        let roots = section.count(&Prime::new(p).unwrap(), 1000, &patient()).unwrap();
        let expected = roots * points * BigUint::from(p).pow(999);
        assert_eq!(count("(x^2 + y^2 - 1)^2 - p^40", p, 1000, &patient()), expected);
    }
}

#[test]
fn large_primes_are_not_walked() {
    for p in [1_000_003, (1 << 61) - 1] {
        let found = proved("(y^2 - x^3)^2 - 4*x^5*y - x^7", p, &patient().local(true));
        let poles: Vec<String> = found.poles().iter().map(|pole| pole.real_part.to_string()).collect();
        assert_eq!(poles, ["-5/12", "-11/26", "-1"]);
        // The curve is t → (t⁴, t⁶ + t⁷), and its one node has two rational branches or none.
        let points = proved("(y^2 - x^3)^2 - 4*x^5*y - x^7", p, &patient()).counts()[1].clone();
        assert!(points == BigUint::from(p - 1) || points == BigUint::from(p + 1));
    }
}

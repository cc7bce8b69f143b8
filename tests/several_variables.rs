//! Seeded properties in several variables. With IGUSA_ROUNDS set, they are the differential search.

mod common;

use common::{Random, rounds};
use igusa::{BigUint, Method, Options, Polynomial, Prime, Series, Status};
use rayon::prelude::*;
use std::time::Duration;

/// Runs a check on each seed below `total`. It tells whether it had a proof to test, as more than one in `share` must.
#[track_caller]
fn assert_more_than_one_in(share: u64, total: u64, check: impl Fn(u64) -> bool + Sync) {
    assert!((0..total).into_par_iter().filter(|&seed| check(seed)).count() as u64 > total / share);
}

fn polynomial(random: &mut Random, names: &[&str]) -> String {
    let sum = |random: &mut Random, terms: u64, degree: u64| {
        let mut term = || {
            let powers: Vec<String> =
                names.iter().map(|name| format!("{name}^{}", random.below(2) * (1 + random.below(degree)))).collect();
            format!("{}*{}", random.pick(&["1", "1", "-1", "2", "3", "-5", "p", "p^2"]), powers.join("*"))
        };
        (0..terms).map(|_| term()).collect::<Vec<_>>().join(" + ")
    };
    match random.below(4) {
        0 => format!("({})*({})^{}", sum(random, 2, 2), sum(random, 2, 1), 1 + random.below(2)),
        1 => format!("({})^2 + {}", sum(random, 2, 1), sum(random, 1, 3)),
        _ => {
            let terms = 2 + random.below(3);
            sum(random, terms, 4)
        }
    }
}

fn series(text: &str, names: &[&str], p: u64, options: &Options) -> Series {
    Polynomial::with_variables(text, names).unwrap().series(&Prime::new(p).unwrap(), options).unwrap()
}

/// A search that is cut short only proves less, so no test depends on the clock for its truth.
fn brief() -> Options {
    Options::new().time_limit(Duration::from_millis(500)).terms(6)
}

#[test]
fn counts_match_brute_force_and_proved_series_match_the_counts() {
    let check = |seed: u64| {
        let random = &mut Random::new(seed);
        let (names, q) = (&["x", "y", "z"][..2 + random.below(2) as usize], random.pick(&[2u64, 2, 3, 3, 5, 37]));
        let (text, local) = (polynomial(random, names), random.below(5) == 0);
        let (f, p, case) = (
            Polynomial::with_variables(&text, names).unwrap(),
            Prime::new(q).unwrap(),
            format!("{text} at {q}, local {local}"),
        );
        let count = |t: u64, method| {
            f.count(&p, t, &Options::new().local(local).method(method).time_limit(Duration::MAX)).unwrap()
        };
        for t in (1..).take_while(|&t| q.pow(t * names.len() as u32) <= 60_000) {
            assert_eq!(count(t.into(), Method::Digits), count(t.into(), Method::Brute), "{case}, t = {t}");
        }
        let Ok(found) = f.series(&p, &brief().local(local)) else { return false };
        for (t, value) in (0..).zip(found.counts()).take(if q < 6 { 7 } else { 3 }) {
            assert_eq!(*value, count(t, Method::Digits), "{case}, t = {t}");
        }
        found.status() == Status::Proved
    };
    assert_more_than_one_in(2, rounds(120), check);
}

#[test]
fn zeta_is_invariant_under_unimodular_changes() {
    let compare = |seed: u64| {
        let (random, names) = (&mut Random::new(seed + 1000), ["x", "y"]);
        let (text, p, [a, b, c]) =
            (polynomial(random, &names), random.pick(&[2, 3, 5]), [0; 3].map(|_| random.below(5) as i64 - 2));
        let moved = text
            .replace('x', &format!("(x + {a}*Y + {c})"))
            .replace('y', &format!("({b}*x + {}*Y)", a * b + 1))
            .replace('Y', "y");
        let [before, after] = [&text, &moved].map(|text| {
            Polynomial::with_variables(text, &names).unwrap().series(&Prime::new(p as u64).unwrap(), &brief()).ok()
        });
        let both = before
            .zip(after)
            .filter(|(before, after)| before.status() == Status::Proved && after.status() == Status::Proved);
        both.inspect(|(before, after)| assert_eq!(before.zeta(), after.zeta(), "{text} and {moved} at {p}")).is_some()
    };
    assert_more_than_one_in(3, rounds(60), compare);
}

#[test]
fn known_zeta_functions() {
    let zeta = |text, names: &[&str], p| series(text, names, p, &Options::new()).zeta().unwrap().to_string();
    // x² + y² is singular over F_2, and is the norm form of a ramified extension.
    assert_eq!(zeta("x^2 + y^2", &["x", "y"], 2), "(1/2) / (1 - T/2)");
    assert_eq!(zeta("x^2 + y^2", &["x", "y"], 3), "(8/9) / (1 - T^2/9)");
    assert_eq!(zeta("x*w - y*z", &["x", "y", "z", "w"], 2), "(3/8) / ((1 - T/2)*(1 - T/4))");
    assert_eq!(zeta("x^2", &["x", "y"], 3), zeta("x^2", &["x"], 3));
    assert_eq!(zeta("0", &["x", "y"], 3), "0");
}

#[test]
fn poles_have_their_orders_after_cancellation() {
    let poles = |text, names: &[&str], p| {
        series(text, names, p, &Options::new())
            .poles()
            .iter()
            .map(|pole| format!("{}:{}", pole.real_part, pole.order))
            .collect::<Vec<_>>()
    };
    // The cusp's resolution also offers −1 twice more, which cancels.
    assert_eq!(poles("y^2 - x^3", &["x", "y"], 5), ["-5/6:1", "-1:1"]);
    assert_eq!(poles("x*y*z^2", &["x", "y", "z"], 3), ["-1/2:1", "-1:2"]);
}

#[test]
fn six_variables_and_large_primes() {
    let names = ["x1", "x2", "x3", "x4", "x5", "x6"];
    let quadric = series("x1*x2 + x3*x4 + x5*x6", &names, 101, &Options::new());
    assert_eq!(quadric.counts()[1], BigUint::from(101u64.pow(5) + 101u64.pow(3) - 101u64.pow(2)));
    let (p, f) = ("2^127 - 1".parse::<Prime>().unwrap(), "y^2 - x^3".parse::<Polynomial>().unwrap());
    assert_eq!(f.count(&p, 2, &Options::new()).unwrap(), p.value() * (p.value() * 2u32 - 1u32));
}

/// Whether the series is proved. If it is, it must give the counts that stationary phase finds on its own.
fn is_proved_and_right(text: &str, names: &[&str], q: u64, depth: u64) -> bool {
    let (f, p) = (Polynomial::with_variables(text, names).unwrap(), Prime::new(q).unwrap());
    let found = f.series(&p, &brief().terms(depth)).ok().filter(|found| found.status() == Status::Proved);
    let counting = Options::new().method(Method::Digits).time_limit(Duration::MAX);
    let check = |found: &Series| {
        for t in [depth - 1, depth] {
            assert_eq!(found.counts()[t as usize], f.count(&p, t, &counting).unwrap(), "{text} at {q}, t = {t}");
        }
    };
    found.inspect(check).is_some()
}

#[test]
fn closed_forms_give_the_counts_to_t_200() {
    let check = |seed: u64| {
        let random = &mut Random::new(seed + 4000);
        let [a, b, c] = [0; 3].map(|_| 2 + random.below(4));
        let [u, v] = [0; 2].map(|_| random.pick(&["1", "-1", "p", "p^2", "p^150"]));
        let text = match seed % 3 {
            0 => format!("x^{a} + {u}*y^{b} + {v}*z^{c}"),
            1 => format!("x*y + {u}*z^{a} + {v}"),
            _ => format!("z^{a}*(x^2 + {u}*y^{b})"),
        };
        is_proved_and_right(&text, &["x", "y", "z"], random.pick(&[2, 3, 5]), 200)
    };
    assert_more_than_one_in(2, rounds(9), check);
}

/// The first factor has the first digits of what the others are near an irrational singular point, and
/// another integral. The two first differ mod 5^148.
#[test]
fn a_polynomial_is_not_taken_for_one_that_it_approximates() {
    let text = "(625*u^6+584561612923912184568954442287180375*u^5+85782763508375608571104246233178375*u^4\
        -50*u^3*v+180*u^3-23382464516956487382758177691487215*u^2*v-3734089683828612217123200074560796*u^2\
        -4925237894934510666493289277621479*u*v+5*v^3+v^2)*((x^3-2-y)^2+y^3)*(x^2+2)*(y^2+2)";
    let found = series(text, &["u", "v", "x", "y"], 5, &Options::new().terms(148).time_limit(Duration::MAX));
    let unit: BigUint = "669777393341064448352".parse().unwrap();
    assert_eq!((found.status(), &found.counts()[148]), (Status::Proved, &(unit * BigUint::from(5u32).pow(442))));
}

#[test]
fn series_too_long_to_multiply_out_keep_their_terms() {
    for (text, names, p, pole) in
        [("x^40000", &["x"][..], 3, "-1/40000"), ("x^150 + y^151", &["x", "y"], 7, "-301/22650")]
    {
        let found = series(text, names, p, &Options::new());
        assert_eq!((found.status(), found.poles()[0].real_part.to_string()), (Status::Proved, pole.to_owned()));
        assert!(found.poincare().is_none() && found.zeta_terms().is_some());
        let f = Polynomial::with_variables(text, names).unwrap();
        let brute = f.count(&Prime::new(p).unwrap(), 3, &Options::new().method(Method::Brute)).unwrap();
        assert_eq!(found.counts()[3], brute);
    }
}

#[test]
fn irrational_singular_points_give_the_right_counts() {
    let check = |seed: u64| {
        let random = &mut Random::new(seed + 2000);
        let (q, h) =
            random.pick(&[(2, "x^2 + x + 2"), (3, "x^2 - 7"), (3, "x^3 - x + 3"), (5, "x^2 + 1"), (7, "3x^2 + 1")]);
        let (k, [a, b, c]) = (
            random.pick(&["y", "y", "y - 1", h.replace('x', "y").as_str()]).to_owned(),
            [0; 3].map(|_| 2 + random.below(3)),
        );
        let [u, v, w] = [0; 3].map(|_| random.pick(&["1", "-1", "x", "(1 + x*y)", "p"]));
        let tail = random.pick(&["0", "0", "0", "p^9"]);
        let text = format!("({h})^{a} + {u}*({k})^{b} + {v}*({h})*({k})^{c}*{w} + {tail}");
        is_proved_and_right(&text, &["x", "y"], q, 13)
    };
    assert_more_than_one_in(3, rounds(40), check);
}

#[test]
fn squares_with_varying_coefficients_give_the_right_counts() {
    let check = |seed: u64| {
        let random = &mut Random::new(seed + 3000);
        let (lead, second) = (random.pick(&["x^2", "x*y", "p*x*y"]), random.pick(&["y^2", "z^2", "y*z", "z^3"]));
        let [u, v] = [0; 2].map(|_| random.pick(&["(1 + p*z)", "(2 + p*z^2)", "(1 + z)", "(-1 + p*z)"]));
        let [b, c] = [0; 2].map(|_| random.pick(&["z", "z^2", "p*z", "(z + z^2)", "0"]));
        let text = format!("{u}*{lead} + 2*{b}*x + {c}*y + {v}*{second}");
        is_proved_and_right(&text, &["x", "y", "z"], random.pick(&[2, 3, 3, 5]), 7)
    };
    assert_more_than_one_in(3, rounds(40), check);
}

#[test]
fn determinants_and_arrangements_are_proved() {
    // Igusa's formula for the determinant of n by n matrices is Π (1 − p^−k)/(1 − T/p^k).
    let (names, patient) = (["a", "b", "c", "d", "e", "f", "g", "h", "i"], Options::new().time_limit(Duration::MAX));
    let determinant = series("a*(e*i - f*h) - b*(d*i - f*g) + c*(d*h - e*g)", &names, 2, &patient);
    assert_eq!(determinant.zeta().unwrap().to_string(), "(21/64) / ((1 - T/2)*(1 - T/4)*(1 - T/8))");
    // The braid arrangement on five points, with the last of them at 0 or free.
    let (names, differences) = (["x", "y", "z", "w", "u"], "(x-y)*(x-z)*(x-w)*(y-z)*(y-w)*(z-w)");
    let fixed = series(&format!("x*y*z*w*{differences}"), &names[..4], 2, &patient);
    let free = series(&format!("(x-u)*(y-u)*(z-u)*(w-u)*{differences}"), &names, 2, &patient);
    assert_eq!((fixed.status(), fixed.zeta()), (Status::Proved, free.zeta()));
}

#[test]
fn a_fit_with_no_proof_is_conjectured_and_never_called_proved() {
    // Near each of its two irrational singular points this is a pair of quadrics with a face that is singular mod 2.
    let (text, patient) = ("(x^2 + x + 2)^2 + y^2, z^2", Options::new().time_limit(Duration::MAX));
    let names = ["x", "y", "z"];
    let found = series(text, &names, 2, &patient);
    assert_eq!(found.status(), Status::Conjectured);
    assert_eq!(found.zeta(), series("4x^2 + y^2, z^2", &names, 2, &patient).zeta());
    let short = series(text, &names, 2, &patient.terms(8));
    assert_eq!((short.status(), short.zeta(), short.counts().len()), (Status::Insufficient, None, 9));
    let hurried = series(text, &names, 2, &Options::new().time_limit(Duration::ZERO));
    assert_eq!(hurried.status(), Status::Insufficient);
}

/// A sum of monomials in x, y and z with total degrees in a range.
fn monomials(random: &mut Random, terms: u64, degrees: [u64; 2]) -> String {
    let mut term = || {
        let degree = degrees[0] + random.below(degrees[1] - degrees[0] + 1);
        let coefficient = random.pick(&["1", "1", "-1", "2", "-3", "5", "p"]);
        (0..degree).fold(coefficient.to_owned(), |term, _| format!("{term}*{}", random.pick(&["x", "y", "z"])))
    };
    format!("({})", (0..terms).map(|_| term()).collect::<Vec<_>>().join(" + "))
}

#[test]
fn surfaces_with_curved_singular_loci_give_the_right_counts() {
    let check = |seed: u64| {
        let random = &mut Random::new(seed + 5000);
        let g = format!("(x + {})", monomials(random, 2, [1, 2]));
        let text = match seed % 4 {
            0 => format!("{g}^3 + {}", monomials(random, 1, [3, 4])),
            1 => format!("({g}^2 + {})*{}^2", monomials(random, 1, [3, 4]), monomials(random, 2, [1, 2])),
            _ => format!("{g}^2 + {}", monomials(random, 2, [3, 5])),
        };
        let (q, depth) = random.pick(&[(2, 13), (2, 13), (3, 9), (5, 6)]);
        is_proved_and_right(&text, &["x", "y", "z"], q, depth)
    };
    assert_more_than_one_in(3, rounds(24), check);
}

/// The plain surface has a method of its own. The bent one has that Z to every depth, with any form or condition.
#[test]
fn zeta_is_invariant_under_analytic_changes() {
    let compare = |seed: u64| {
        let random = &mut Random::new(seed + 6000);
        let plain =
            random.pick(&["x^2 + y^3", "x^2 - y^2*z", "x^2 + p*y^2*z^2", "x^3 + y^2", "x*(x + y^2)^2", "x^2 + y*z"]);
        // Each is a bijection of Z_p³ that keeps the measure and the class of the origin, with no polynomial inverse.
        let (x, y) = random.pick(&[
            ("(x + p*x*z + y*z)", "y"),
            ("(x + p*x^2 + z^2)", "y"),
            ("(x + z^2)", "(y + p*y*z + z)"),
            ("(x + p*x*y + z^2)", "(y + z)"),
        ]);
        let bend = |text: &str| text.replace('y', "Y").replace('x', x).replace('Y', y);
        let (p, options) = (Prime::new(random.pick(&[2u64, 2, 3, 5])).unwrap(), brief().local(random.below(3) == 0));
        let (kind, extra) = (random.below(3), random.pick(&["x", "z", "y*z^2", "1 + y"]));
        let zeta = |text: &str, extra: &str| {
            let f = Polynomial::with_variables(text, &["x", "y", "z"]).unwrap();
            let f = match kind {
                0 => f.with_form(extra).unwrap(),
                1 => f.with_units(extra).unwrap(),
                _ => f,
            };
            f.series(&p, &options).ok().filter(|found| found.status() == Status::Proved)
        };
        let both = zeta(plain, extra).zip(zeta(&bend(plain), &bend(extra)));
        both.inspect(|(plain, bent)| assert_eq!(plain.zeta(), bent.zeta(), "seed {seed}")).is_some()
    };
    assert_more_than_one_in(3, rounds(30), compare);
}

#[test]
fn surfaces_that_need_a_projection_are_proved() {
    let quartic = "256z^3 - 128x^2*z^2 + 144x*y^2*z - 27y^4 + 16x^4*z - 4x^3*y^2";
    let cases = [
        ("(x^2 - 2)^2 + (y^2 - 2)^3 + (z^2 - 2)^5", 7, 20),
        ("(x^2 + y^2 + z^2)^2 + x^5 + y^5 + z^5", 3, 20),
        ("(x*y + y - x)^2 + x*y*z^3 + y^2*z^4", 2, 30),
        ("(x^2 + x + 2)^2 + y^2 + y*z + z^2", 2, 100),
        ("(x^2 + x + 2)^2 + y^2 + y*z + z^2 + 2^61", 2, 100),
        (quartic, 5, 8),
        (quartic, 3, 14),
        (quartic, 2, 30),
        // A system, and a cone, that come down to surfaces.
        ("w - x*y, (w + y - x)^2 + w*z^3 + y^2*z^4", 2, 18),
        ("(x*y + y*w - x*w)^2*w + x*y*z^3", 2, 18),
    ];
    cases.into_par_iter().for_each(|(text, q, t)| {
        let (f, p) = (text.parse::<Polynomial>().unwrap(), common::prime(q));
        let patient = Options::new().time_limit(Duration::MAX);
        let found = f.series(&p, &patient.clone().terms(t)).unwrap();
        assert_eq!(found.status(), Status::Proved, "{text} at {q}");
        assert_eq!(
            found.counts()[t as usize],
            f.count(&p, t, &patient.method(Method::Digits)).unwrap(),
            "{text} at {q}"
        );
    });
}

#[test]
fn a_search_has_one_output_on_any_number_of_threads() {
    let f = "(x*y + y - x)^2 + x*y*z^3 + y^2*z^4";
    let on = |threads| common::answer(&["series", f, "-p", "3", "--time-limit", "1h", "--threads", threads]);
    assert_eq!(on("1"), on("3"));
}

#[test]
fn a_count_is_limited_by_its_own_growth() {
    let count = |text: &str, q, t, method| {
        text.parse::<Polynomial>().unwrap().count(&common::prime(q), t, &common::patient().method(method))
    };
    for (text, t, method) in [
        ("x, y", 135_000_000, Method::Auto),
        ("a, b, c, d, u, v, w, x, y, z", 10u64.pow(18), Method::Auto),
        ("x, y", 40_000, Method::Digits),
    ] {
        assert_eq!(count(text, 2, t, method).unwrap(), BigUint::from(1u32), "{text} at {t}");
    }
    assert_eq!(count("x^2 + y^2", 3, 400_001, Method::Auto).unwrap(), BigUint::from(3u32).pow(400_000));
    assert_eq!(count("x*y", 2, 600_000, Method::Auto).unwrap(), BigUint::from(600_002u32) << 599_999u32);
    for (t, method) in [(300_000_000, Method::Auto), (100_000, Method::Digits), (10u64.pow(18), Method::Digits)] {
        assert_eq!(count("x*y", 2, t, method).unwrap_err().kind(), igusa::ErrorKind::Limit, "{t}");
    }
}

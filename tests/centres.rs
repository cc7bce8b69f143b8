//! Singular loci that are curved or irrational, in four variables and in systems.

mod common;

use common::formula::assert_gives;
use common::{Random, cheap_rounds, patient, prime, proved};
use igusa::{Method, Options, Polynomial, Status};
use rayon::prelude::*;
use std::time::Duration;

const NAMES: [&str; 4] = ["x", "y", "z", "w"];

fn read(text: &str) -> Polynomial {
    Polynomial::with_variables(text, &NAMES).unwrap()
}

/// A sum of monomials with total degrees in a range.
fn sum(random: &mut Random, terms: u64, [least, most]: [u64; 2]) -> String {
    let mut term = || {
        let (degree, coefficient) = (least + random.below(most - least + 1), random.coefficient());
        (0..degree).fold(coefficient, |term, _| format!("{term}*{}", random.pick(&NAMES)))
    };
    format!("({})", (0..terms).map(|_| term()).collect::<Vec<_>>().join(" + "))
}

/// A threefold or a system that is singular along the zeros of a trinomial.
fn curved(random: &mut Random, kind: u64) -> String {
    let key = sum(random, 3, [1, 2]);
    match kind % 6 {
        3 => format!("({key} + 1)^2 + ({} - 1)^3", sum(random, 2, [1, 1])),
        0 => format!("{key}^3 + {}", sum(random, 1, [3, 5])),
        1 => format!("({key}^2 + {})*{}", sum(random, 1, [3, 5]), sum(random, 2, [1, 2])),
        2 => format!("{key}^2 + {}, {}", sum(random, 1, [3, 5]), sum(random, 1, [2, 3])),
        _ => format!("{key}^2 + {}", sum(random, 2, [3, 5])),
    }
}

#[test]
fn curved_singular_loci_give_the_counts_of_stationary_phase() {
    let total = cheap_rounds(60, 500);
    let is_proved = |&seed: &u64| {
        let random = &mut Random::new(seed);
        let (f, (p, t)) = (read(&curved(random, seed)), random.pick(&[(2, 7), (3, 4), (5, 3)]));
        let local = random.below(4) == 0;
        // A search that is cut short only proves less.
        let options = Options::new().local(local).terms(t).time_limit(Duration::from_millis(500));
        let Some(found) = f.series(&prime(p), &options).ok().filter(|found| found.status() == Status::Proved) else {
            return false;
        };
        let count = f.count(&prime(p), t, &patient().local(local).method(Method::Digits)).unwrap();
        assert_eq!(found.counts()[t as usize], count, "{f} at {p}, local {local}");
        true
    };
    assert!((0..total).into_par_iter().filter(is_proved).count() as u64 > total / 3);
}

/// Each pair has one Z, because the polynomials in brackets take their values with the measure of the plain variables.
#[test]
fn irrational_centres_give_the_function_of_the_plain_singularity() {
    let cases = [
        ("(x^2 + x + 2)^2 + y^2 + y*z + z^2 + w^3", "4x^2 + y^2 + y*z + z^2 + w^3", 2),
        ("(x^2 + x + 2)^2 + (y^2 + y + 2)^3 + z^2 + w^2", "4x^2 + 8y^3 + z^2 + w^2", 2),
        ("(x^2 + x + 2)^2 + (y^2 + y + 2)^3 + z^2 + w^2 + 2^41", "4x^2 + 8y^3 + z^2 + w^2 + 2^41", 2),
        ("(x^3 - x + 3)^3 + (y^3 - y + 3)^2 + z*w", "27x^3 + 9y^2 + z*w", 3),
        ("(x^2 + x + 2)^2 + (y^2 + y + 2)^2 + (z^2 + z + 2)^3 + w^2", "4x^2 + 4y^2 + 8z^3 + w^2", 2),
        ("(x^2 + x + 2)^2, y*z*w", "4x^2, y*z*w", 2),
    ];
    cases.into_par_iter().for_each(|(bent, plain, p)| {
        let [bent, plain] = [bent, plain].map(|text| proved(&read(text), p, &patient()));
        assert_eq!(bent.zeta(), plain.zeta());
    });
}

/// x → x + p·x·(x + w) + y·z is a bijection that keeps the measure and has no polynomial inverse.
#[test]
fn a_curved_centre_gives_the_function_of_the_straight_one_with_a_form_or_a_condition() {
    for (seed, p) in (0..).zip([2, 2, 3, 3, 5, 5]) {
        let random = &mut Random::new(seed);
        let plain = random.pick(&["x^2 + y^3*w^2 + z^5", "x^2 + p^40*y^2*z + w^4", "x^3 + y^2*z^2 + w^5*y"]);
        let (extra, options) = (random.pick(&["y", "z*w^2", "x"]), patient().local(seed % 3 == 0));
        let zeta = |x: &str| {
            let (f, extra) = (read(&plain.replace('x', x)), extra.replace('x', x));
            let f = if seed % 2 == 0 { f.with_form(&extra) } else { f.with_units(&extra) };
            proved(&f.unwrap(), p, &options).zeta().cloned()
        };
        assert_eq!(zeta("(x + p*x^2 + p*x*w + y*z)"), zeta("x"), "{plain} with {extra} at {p}");
    }
}

#[test]
fn an_embedding_gives_formulas_in_p() {
    for text in ["(x*y + z^2)^2 + x^5 + y^5", "(x*y + z - 1)^2 + (x + y + z - 3)^3", "(x*y - z*w)^2 + x^5 + w^3*y^2"] {
        let f: Polynomial = text.parse().unwrap();
        let all = f.primes(&patient()).unwrap();
        assert_eq!((all.status(), all.method()), (Status::Proved, Some("embedding")));
        for (p, t) in [(2, 12), (3, 7), (7, 3), (11, 2)] {
            assert_gives(&all, &f, p, &patient());
            let count = f.count(&prime(p), t, &patient().method(Method::Digits)).unwrap();
            assert_eq!(proved(&f, p, &patient().terms(t)).counts()[t as usize], count, "{text} at {p}");
        }
        assert_gives(&all, &f, 101, &patient());
    }
}

/// Division by the key would make 10^7 terms before it failed.
#[test]
fn a_key_that_does_not_divide_is_given_up_soon() {
    let f = "(x + y + z + w + u)^2 + x^199 + y^199 + z^199 + w^199 + u^199";
    let run = common::igusa(&["topological", f, "--local", "--time-limit", "1h"]);
    assert!(run.out.contains("status: "), "{}", run.err);
}

//! Very many small inputs, each put to one method and checked by another. They are the bulk of the long search.
//!
//! Each test prints how many inputs each method answered, which `-- --nocapture` shows.

mod common;

use common::families::member;
use common::formula::{assert_gives, whole};
use common::{Random, cheap_rounds, patient, prime, proved, value};
use igusa::{ErrorKind, Method, Options, Polynomial, Prime, Status};
use rayon::prelude::*;
use std::collections::BTreeMap;
use std::time::Duration;

const NAMES: [&str; 3] = ["x", "y", "z"];
/// Brute force goes as far as this many points.
const POINTS: u128 = 600;
/// A search that is cut short only proves less.
const SEARCH_TIME: Duration = Duration::from_millis(250);

/// Runs `check` on each seed. It gives the method that it has checked, and each of `methods` must come up.
fn search(rounds: u64, methods: &[&str], check: impl Fn(&mut Random, u64) -> String + Sync) {
    let checked: Vec<String> = (0..rounds).into_par_iter().map(|seed| check(&mut Random::new(seed), seed)).collect();
    let mut tally = BTreeMap::<&str, u64>::new();
    checked.iter().for_each(|method| *tally.entry(method).or_default() += 1);
    println!("{rounds} inputs: {tally:?}");
    assert!(methods.iter().all(|method| tally.contains_key(method)), "not all of {methods:?} are in {tally:?}");
}

/// The last t that brute force reaches in n variables.
fn brute_depth(p: u128, n: usize) -> u64 {
    (1..).take_while(|t| p.saturating_pow(t * n as u32) <= POINTS).count() as u64
}

#[test]
fn in_one_variable_each_method_agrees_with_the_tree_of_digits() {
    search(cheap_rounds(400, 50_000), &["ideals", "split", "fit", "brute"], |random, seed| {
        let (q, f, local) = (random.prime(), random.polynomial().parse::<Polynomial>().unwrap(), random.below(8) == 0);
        let (p, by) = (Prime::new(q).unwrap(), |method| Options::new().method(method).local(local));
        let case = || format!("{f} at {q}, local {local}");
        let counted_alike = |name: &str, method, t| {
            let [theirs, ours] = [method, Method::Digits].map(|method| f.count(&p, t, &by(method)).unwrap());
            assert_eq!(theirs, ours, "{}, t = {t}, {name}", case());
            name.to_owned()
        };
        // A series costs several counts, so one round in four is given to one.
        let (name, series) = match seed % 12 {
            0 => ("ideals", f.series(&p, &by(Method::Ideals))),
            1 => ("fit", f.fit(&p, &by(Method::Digits))),
            2 => ("split", f.series(&p, &by(Method::Split))),
            3..8 if brute_depth(q, 1) > 0 => return counted_alike("brute", Method::Brute, brute_depth(q, 1)),
            _ => return counted_alike("ideals", Method::Ideals, random.below(70)),
        };
        if series.as_ref().is_err_and(|error| error.to_string().contains("does not split")) {
            return counted_alike("ideals", Method::Ideals, random.below(70));
        }
        assert_eq!(series.unwrap().zeta(), f.series(&p, &by(Method::Digits)).unwrap().zeta(), "{}, {name}", case());
        name.to_owned()
    });
}

/// A polynomial or a system in two or three variables. The kinds lead to different methods.
fn several(random: &mut Random, kind: u64) -> Polynomial {
    let n = match kind % 12 {
        0..6 => 2 + random.below(2) as usize,
        6..10 => 2,
        _ => 3,
    };
    let names = &NAMES[..n];
    let form = |random: &mut Random| {
        let terms: Vec<String> = names.iter().map(|x| format!("{}*{x}", random.coefficient())).collect();
        format!("{} + {}", terms.join(" + "), random.below(2) * random.below(9))
    };
    let text = match kind % 12 {
        family @ 0..3 => member(random, family, n).to_lowercase(),
        3 => format!("{}, {}", form(random), form(random)),
        4 => random.sparse(names, 3, 2),
        5 => format!("{}, {}", random.sparse(names, 2, 2), random.sparse(names, 1, 2)),
        6 => random.sparse(names, 4, 4),
        7 => format!("({})^2 + {}", random.sparse(names, 2, 2), random.sparse(names, 1, 3)),
        8 => format!("({})*({})^{}", random.sparse(names, 2, 3), form(random), 1 + random.below(2)),
        9 => format!("{}, {}", random.sparse(names, 2, 3), random.sparse(names, 2, 2)),
        10 => format!("({})^p + ({})^p + x", random.sparse(names, 2, 2), form(random)),
        _ => format!("(x*y - {})^2 + {}*z^{}", random.sparse(names, 1, 1), random.coefficient(), 2 + random.below(2)),
    };
    Polynomial::with_variables(&text, names).unwrap()
}

#[test]
fn in_several_variables_each_method_agrees_with_brute_force_and_with_plain_stationary_phase() {
    let methods =
        ["linear", "quadric", "sums", "arrangement", "strata", "curves", "smooth", "blow-ups", "stationary-phase"];
    search(cheap_rounds(600, 30_000), &methods, |random, seed| {
        // At 2 the search often fails on the last kind, and takes all its time.
        let primes: &[u64] = if seed % 12 == 11 { &[3, 5] } else { &[2, 2, 3, 3, 5, 7] };
        let (f, p, local) = (several(random, seed), random.pick(primes), random.below(6) == 0);
        let (n, units) = (f.variables().len(), random.sparse(&NAMES[..2], 2, 1));
        let (f, region) = match random.below(8) {
            0 => (f.with_units(&units).unwrap(), units.as_str()),
            1 => (f.primitive(), "the point"),
            _ => (f, "1"),
        };
        let (case, depth) = (format!("{f} at {p}, local {local}, where {region} is a unit"), if p < 5 { 7 } else { 4 });
        let series = match f.series(&prime(p), &Options::new().local(local).terms(depth).time_limit(SEARCH_TIME)) {
            Ok(series) if series.status() == Status::Proved => series,
            Err(error) if error.kind() != ErrorKind::Limit => panic!("{case}: {error}"),
            _ => return "not proved".to_owned(),
        };
        for (method, t) in [(Method::Brute, brute_depth(p.into(), n)), (Method::Digits, depth)] {
            let count = f.count(&prime(p), t, &patient().local(local).method(method)).unwrap();
            assert_eq!(series.counts()[t as usize], count, "{case}, t = {t}, {method:?}");
        }
        series.method().to_owned()
    });
}

/// At s = 1, ∫ |f|^s·|g| is the integral of |f·g|, which has no form.
#[test]
fn a_form_agrees_with_a_product() {
    search(cheap_rounds(60, 3000), &["strata", "curves"], |random, _| {
        let (p, options) = (random.pick(&[2, 3, 5, 101]), patient().local(random.below(4) == 0).terms(0));
        let [f, g] = [2, 1].map(|terms| random.sparse(&NAMES[..2], terms, 2) + " + y^3");
        let read = |text: &str| Polynomial::with_variables(text, &NAMES[..2]).unwrap();
        let [with_form, product] =
            [read(&f).with_form(&g).unwrap(), read(&format!("({f})*({g})"))].map(|h| proved(&h, p, &options));
        let [left, right] = [&with_form, &product].map(|series| {
            let (zeta, at) = (series.zeta().unwrap(), whole(1) / whole(p));
            value(zeta.numerator(), &at) / value(zeta.denominator(), &at)
        });
        assert_eq!(left, right, "{f} with {g} at {p}, {options:?}");
        with_form.method().to_owned()
    });
}

#[test]
fn a_formula_in_p_agrees_with_the_series_at_one_prime() {
    search(cheap_rounds(60, 3000), &["strata", "curves"], |random, seed| {
        let (f, options) = (random.sparse(&NAMES[..2], 2 + seed % 2, 3), patient().local(random.below(4) == 0));
        let text = if seed % 3 == 0 { format!("({f})*(x - y)") } else { f };
        let f: Polynomial = text.parse().unwrap();
        let all = f.primes(&options).unwrap();
        assert_gives(&all, &f, random.pick(&[2, 3, 5, 7, 11, 13]), &options);
        all.method().unwrap().to_owned()
    });
}

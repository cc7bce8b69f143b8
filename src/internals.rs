//! Private code, opened to `benches/` and `fuzz/` by the feature `unstable-internals`.
//! No promise of stability covers it.

use crate::arith::ntt::Transform;
use crate::arith::numbers::*;
use crate::arith::poly;
use crate::arith::prime::Prime;
use crate::arith::random::Random;
use crate::arith::ring::{Residues, Ring, with_ring};
use crate::arith::root_lanes::count_simple_roots;
use crate::arith::sieve::primes_between;
use crate::arith::simd::Level;
use crate::experiment::{Config, parse_record};
use crate::parse::{self, FormulaSource, Source, numbers};
use crate::render::report::Report;
use crate::render::{Format, Style, latex_table};
use clap::ValueEnum;
use std::hint::black_box;

/// Gives `time` each kernel with its name.
pub fn kernels(time: &mut dyn FnMut(String, &dyn Fn())) {
    let mut random = Random::new(0);
    let words: Vec<[u64; 1]> = (0..1 << 12).map(|_| [random.word()]).collect();
    let octic: Vec<Integer> = (0..9).map(|_| (random.below(99) + 1).into()).collect();
    let primes: Vec<u64> =
        primes_between(&900_000u32.into(), &1_000_000u32.into()).filter_map(|p| p.word()).take(1000).collect();
    for level in Level::available() {
        let transform = Transform::new(2 * words.len(), 64).at_level(level);
        time(format!("transform of 4096 words at length 8192, {level:?}"), &|| {
            drop(black_box(transform.forward(&words)))
        });
        time(format!("roots of an octic at 1000 primes, {level:?}"), &|| {
            drop(black_box(count_simple_roots(&octic, &primes, level)))
        });
    }
    for (bits, gap, degree) in [(61u32, 1u32, 3000), (255, 19, 300)] {
        let p = (Natural::ONE << bits) - Natural::from(gap);
        with_ring!(&p, |field| {
            let [a, b] = [0; 2].map(|_| {
                (0..degree).map(|_| field.reduce(&random.natural_below(&p))).chain([field.one()]).collect::<Vec<_>>()
            });
            let name = |operation: &str| format!("{operation}, degree {degree}, {bits}-bit prime");
            time(name("product"), &|| drop(black_box(poly::mul(field, &a, &b))));
            time(name("gcd"), &|| drop(black_box(poly::gcd(field, &a, &b))));
            time(name("x^p mod f"), &|| drop(black_box(poly::x_power(field, &a, &p))));
        });
    }
}

/// Decodes, parses and expands a polynomial. Printing it and reading it back must give it again.
pub fn polynomial(bytes: &[u8]) {
    let expand =
        |text: &str, variables: &[String]| Source::parse(text, variables, &[])?.expand(Some(&Prime::known(3)), &[]);
    if let Ok(f) = parse::decode(bytes.to_vec()).and_then(|text| expand(&text, &[]))
        && let Ok(expanded) = f.sparse()
        && expanded.terms().len() as u64 * expanded.height() < 100_000
    {
        let again = expand(&expanded.text(&f.variables), &f.variables).expect("printed polynomials can be read");
        assert_eq!(again.sparse().ok(), Some(expanded));
    }
}

/// Reads text as each kind of number, list and range.
pub fn numbers(text: &str) {
    black_box(numbers::Exponents::parse(text).map(|exponents| exponents.values().take(3).count()).ok());
    black_box(numbers::Primes::parse(text).map(|primes| primes.at_least()).ok());
    black_box(
        numbers::moduli(text).map(|moduli| moduli.iter().flat_map(numbers::Modulus::values).take(3).count()).ok(),
    );
    black_box((numbers::sequence(text).ok(), numbers::seconds(text).ok()));
}

/// Parses a formula, and evaluates it at a prime and on a class of primes.
pub fn formula(text: &str) {
    if let Ok(formula) = FormulaSource::parse(text, None, &["k".to_owned()]) {
        let (p, parameters) = (Prime::known(3), [2.into()]);
        black_box((formula.evaluate(&p, &parameters).ok(), formula.in_class_of(&p, 1, &parameters).ok()));
    }
}

/// Checks an experiment file.
pub fn experiment(bytes: &[u8]) {
    black_box(parse::decode(bytes.to_vec()).and_then(|text| Config::parse(&text, None)).ok());
}

/// Reads a stored result and writes it in every way.
pub fn stored_result(line: &[u8]) {
    if let Ok(Some((_, job))) = parse_record(line, "results.jsonl".as_ref()) {
        let mut report = Report::new("");
        report.add(&job);
        black_box((
            report.html(),
            job.csv(),
            job.text(true),
            latex_table::tables([&job], Style::S),
            job.primes.as_ref().map(|all| all.render(Style::Factored, Format::Latex, false)),
            Format::value_variants().iter().map(|&format| job.record.render(format, true, true)).collect::<Vec<_>>(),
        ));
    }
}

//! The library beside the command, and watching it.

mod common;

use common::{Random, answer, igusa_in, json_lines, rounds};
use igusa::{
    BigUint, ErrorKind, Experiment, Format, Method, Modulus, Monitor, Options, Polynomial, Prime, Results, Series,
    Status, Verdict,
};
use std::fs;

const FAMILY: &str = "name: Family\nexperiments:\n  - {polynomial: x^2/k - 9, parameters: {k: 1..2}, primes: 2..5}\n";

fn read(text: &str) -> Polynomial {
    text.parse().unwrap()
}

fn prime(p: u32) -> Prime {
    Prime::new(p).unwrap()
}

#[test]
fn every_answer_is_written_as_the_command_writes_it() {
    let (text, p, options) = ("x^2*(x - 9)", prime(3), Options::new());
    let (f, curve) = (read(text), read("y^2 - x^3"));
    let same = |words: &[&str], formats: &str, render: &dyn Fn(Format) -> Result<String, igusa::Error>| {
        for name in formats.split(' ') {
            assert_eq!(
                render(name.parse().unwrap()).unwrap(),
                answer(&[words, &["--format", name]].concat()),
                "{words:?}"
            );
        }
    };
    let all = "text json csv latex sage gp magma mathematica";
    same(&["series", text, "-p", "3"], all, &|format| f.series(&p, &options)?.render(format));
    same(&["fit", text, "-p", "3"], all, &|format| f.fit(&p, &options)?.render(format));
    same(&["primes", text], all, &|format| f.primes(&options)?.render(format));
    same(&["roots", text, "--modulus", "6^4"], all, &|format| {
        f.roots_modulo(&"6^4".parse()?, &options)?.render(format)
    });
    same(&["fit", "--sequence", "1,2,4,8,16,32,64"], all, &|format| {
        Series::from_counts((0..7).map(|t| 1u32 << t), &options)?.render(format)
    });
    same(&["tree", text, "-p", "3", "-t", "9"], "text json dot svg", &|format| {
        f.tree(&p, Some(9), &options)?.render(format)
    });
    same(&["resolve", "y^2 - x^3"], "text json dot svg tikz", &|format| curve.resolve(&options)?.render(format));
    assert_eq!(curve.newton_polygon(Some(&p), &options).unwrap(), answer(&["polygon", "y^2 - x^3", "-p", "3"]));
    assert_eq!(f.series(&p, &options).unwrap().render(Format::Svg).unwrap_err().kind(), ErrorKind::Input);
}

#[test]
fn answers_hold_their_numbers() {
    let (f, p, options) = (read("x^2*(x - 9)/7"), prime(3), Options::new());
    let comparison = f.compare(&p, Some("1/(1 - x)"), &options).unwrap();
    let verdicts: Vec<_> = comparison.checks().iter().map(|check| (check.verdict, check.first_difference)).collect();
    assert_eq!(verdicts, [&[(Verdict::Agrees, None); 5][..], &[(Verdict::Differs, Some(2))]].concat());
    assert!(!comparison.agrees() && comparison.series().method() == "digits");

    let all = f.primes(&options).unwrap();
    assert_eq!((all.status(), all.undefined(), all.unfactored()), (Status::Proved, &[prime(7)][..], &[][..]));
    assert_eq!(all.exceptional()[0].zeta(), f.series(&p, &options).unwrap().zeta());

    let weighted = f.tree(&p, None, &Options::new().method(Method::Split)).unwrap();
    assert_eq!(
        weighted.nodes().map(|node| node.parent).collect::<Vec<_>>(),
        [None, Some(0), Some(1), Some(2), Some(2)]
    );
    assert_eq!(f.p_adic_roots(&p, 5, &options).unwrap(), [(0u32.into(), 2), (9u32.into(), 1)]);
    assert_eq!(read("x2+y3").warnings().len(), 1);
}

#[test]
fn sweeps_equal_single_counts() {
    let (primes, options): (Vec<Prime>, _) = (Prime::between(0u32, 60u32).unwrap().collect(), Options::new());
    for f in [read("x^3 - 2*x + 7"), read("x^2 - p"), read("x*y, x + y").primitive()] {
        let single = |p| [0, 3, 1].map(|t| f.count(p, t, &options).unwrap()).to_vec();
        assert_eq!(f.counts(&primes, &[0, 3, 1], &options).unwrap(), primes.iter().map(single).collect::<Vec<_>>());
    }
    let moduli = [Modulus::from(8u32), Modulus::from_powers([(6u32, 100), (0, 0)]), 1u32.into(), 35u32.into()];
    assert_eq!(read("x^2 - 1").counts_modulo(&moduli, &options).unwrap(), [4u32, 8, 1, 4].map(BigUint::from));
    assert_eq!(Prime::between(9u32, 2u32).unwrap().count(), 0);
}

#[test]
fn a_table_of_counts_is_limited_as_a_whole() {
    let (options, two) = (Options::new(), prime(2));
    let long = read("0").counts(std::slice::from_ref(&two), &[1 << 26; 1000], &options).map(drop);
    let many = read("x").counts(&vec![two; 100_000], &vec![1; 100_000], &options).map(drop);
    let moduli = read("0").counts_modulo(&vec![Modulus::from_powers([(2u32, 1 << 26)]); 1000], &options).map(drop);
    for error in [long, many, moduli].map(Result::unwrap_err) {
        assert!(error.kind() == ErrorKind::Limit && error.to_string().contains("together"), "{error}");
    }
}

#[test]
fn a_later_format_is_refused_with_its_remedy() {
    assert!(Series::from_json(r#"{"schema":2}"#).unwrap_err().to_string().contains("upgrade igusa"));
}

#[test]
fn the_roots_of_a_system_are_those_found_by_trial() {
    for seed in 0..rounds(300) {
        let random = &mut Random::new(seed);
        let n = random.pick(&[1i64, 5, 16, 64, 81, 72, 360, 343]);
        // Each is c·(x − a)^e·(x − b), and they share a root more often than not.
        let [first, second, unit] = [0; 3].map(|_| [7, 3, 4, 9].map(|bound| random.below(bound) as i64));
        let text = |[c, a, e, b]: [i64; 4]| format!("{c}*(x - {a})^{e}*(x - {b})");
        let value = |[c, a, e, b]: [i64; 4], x: i64| c * (x - a).pow(e as u32) * (x - b);
        let is_unit = |v: i64| [2, 3, 5, 7].iter().all(|p| n % p != 0 || v % p != 0);
        let (has_units, is_primitive) = (random.below(2) == 0, random.below(3) == 0);
        let mut f = read(&format!("{}, {}", text(first), text(second)));
        f = if has_units { f.with_units(&text(unit)).unwrap() } else { f };
        f = if is_primitive { f.primitive() } else { f };
        let is_root = |&x: &i64| {
            [first, second].iter().all(|g| value(*g, x) % n == 0)
                && (!has_units || is_unit(value(unit, x)))
                && (!is_primitive || is_unit(x))
        };
        let expected: Vec<BigUint> = (0..n).filter(is_root).map(|x| (x as u64).into()).collect();
        let roots = f.roots_modulo(&(n as u64).into(), &Options::new()).unwrap();
        assert_eq!(roots.list().unwrap().collect::<Vec<_>>(), expected, "seed {seed}");
        assert_eq!(f.count_modulo(&roots.modulus(), &Options::new()).unwrap(), roots.count(), "seed {seed}");
        for (p, _, classes) in roots.prime_powers() {
            let siblings = |class: &igusa::ResidueClass| {
                let parent = (&class.modulus / p.value()).max(1u32.into());
                classes
                    .iter()
                    .filter(|other| {
                        other.modulus == class.modulus && &other.residue % &parent == &class.residue % &parent
                    })
                    .count()
            };
            assert!(classes.iter().all(|class| p.value() > siblings(class).into()), "seed {seed}: not the fewest");
        }
    }
}

#[test]
fn an_experiment_fills_the_folder_that_the_command_would() {
    let desk = tempfile::tempdir().unwrap();
    let place = |name: &str| desk.path().join(name);
    fs::write(place("e.yaml"), FAMILY).unwrap();
    assert_eq!(igusa_in(desk.path(), &["run", "e.yaml", "--out", "command"]).status, 1);
    let (experiment, monitor) = (Experiment::load(place("e.yaml")).unwrap(), Monitor::new());
    for index in [1, 2] {
        let shard = experiment.clone().shard(index, 2).unwrap().monitor(&monitor);
        assert_eq!(shard.run_in(place(&index.to_string())).unwrap().computed(), 3);
        assert!(monitor.jobs() == Some((3, 3)) && Results::load(place(&index.to_string())).unwrap().is_complete());
    }
    let merged = Results::merge([place("1"), place("2")], place("merged")).unwrap();
    let resumed = experiment.run_in(place("command")).unwrap();
    assert_eq!(resumed.computed(), 0);
    for results in [merged, resumed, experiment.run().unwrap(), Results::load(place("command")).unwrap()] {
        let file = |name: &str| fs::read_to_string(place("command").join(name)).unwrap();
        assert_eq!(results.render(Format::Json).unwrap(), file("results.jsonl"));
        assert_eq!(results.render(Format::Csv).unwrap(), file("summary.csv"));
        assert_eq!((results.report(), results.name()), (file("report.html"), "Family"));
        let rows: Vec<_> = results.rows().map(Result::unwrap).collect();
        assert_eq!(rows[1].series.zeta(), read("x^2 - 9").series(&prime(3), &Options::new()).unwrap().zeta());
        assert_eq!(
            (&rows[3].parameters[..], rows[3].series.prime()),
            (&[("k".into(), 2.into())][..], Some(&2u32.into()))
        );
        assert!(
            rows[3].error.as_ref().unwrap().contains("denominator") && rows[1].checks[0].verdict == Verdict::Agrees
        );
    }
    assert!(experiment.shard(3, 2).is_err() && Experiment::STARTER.parse::<Experiment>().is_ok());
}

#[test]
fn damage_in_a_folder_is_reported_and_not_read_as_a_number() {
    let desk = tempfile::tempdir().unwrap();
    assert!(Results::load(desk.path()).unwrap_err().to_string().contains("not a result folder"));
    FAMILY.parse::<Experiment>().unwrap().run_in(desk.path()).unwrap();
    let file = desk.path().join("results.jsonl");
    let damaged = fs::read_to_string(&file).unwrap().replacen("\"counts\":[\"1\"", "\"counts\":[\"one\"", 1);
    fs::write(&file, &damaged[..damaged.len() - 9]).unwrap();
    let results = Results::load(desk.path()).unwrap();
    assert!(!results.is_complete() && results.warnings()[0].contains("line 6"));
    assert_eq!(results.rows().map(|row| row.is_ok()).collect::<Vec<_>>(), [false, true, true, true, true]);
    assert_eq!(fs::read(&file).unwrap().len(), damaged.len() - 9);
}

/// Cancels a task that would run for minutes, once the monitor has seen what `is_ready` waits for.
fn cancelled<T: Send>(is_ready: fn(&Monitor) -> bool, task: impl FnOnce(&Monitor) -> Result<T, igusa::Error> + Send) {
    let monitor = Monitor::new();
    let outcome = std::thread::scope(|threads| {
        let worker = threads.spawn(|| task(&monitor));
        while !is_ready(&monitor) && !worker.is_finished() {
            std::thread::yield_now();
        }
        monitor.cancel();
        worker.join().unwrap()
    });
    assert_eq!(outcome.err().map(|error| error.kind()), Some(ErrorKind::Cancelled));
}

#[test]
fn a_monitor_follows_and_cancels() {
    let options = |monitor: &Monitor| Options::new().monitor(monitor).time_limit(std::time::Duration::MAX);
    let (f, p) = (read("x^100000 + x + 1"), "2^1279 - 1".parse().unwrap());
    cancelled(
        |monitor| monitor.activity().is_some_and(|activity| activity.contains("degree 100000")),
        |monitor| f.series(&p, &options(monitor)),
    );
    cancelled(
        |monitor| monitor.activity().is_some_and(|activity| activity.contains("factoring")),
        |monitor| read("x").roots_modulo(&"2^234 - 2^127 - 2^107 + 1".parse()?, &options(monitor)),
    );
    cancelled(Monitor::is_cancelled, |monitor| {
        monitor.cancel();
        read("x").count(&p, 1, &options(monitor))
    });
}

#[test]
fn a_cancelled_run_keeps_its_finished_jobs() {
    let desk = tempfile::tempdir().unwrap();
    let file = format!("{FAMILY}  - {{polynomial: x^100000 + x + 1, primes: 2^1279 - 1}}\n");
    cancelled(
        |monitor| monitor.jobs() == Some((6, 7)),
        |monitor| file.parse::<Experiment>()?.monitor(monitor).run_in(desk.path()),
    );
    let kept = Results::load(desk.path()).unwrap();
    assert!(!kept.is_complete() && json_lines(&kept.render(Format::Json).unwrap()).len() == 6);
    assert_eq!(FAMILY.parse::<Experiment>().unwrap().run_in(desk.path()).unwrap().computed(), 0);
}

//! The command as scripts see it.

mod common;

use common::{Random, answer, command, igusa, json_lines};
use serde_json::json;
use std::io::{BufRead, BufReader, Write};
use std::process::Stdio;

#[test]
fn json_has_the_promised_fields() {
    let expected = json!({
        "schema": 1, "polynomial": "x^2", "prime": "3", "status": "proved", "method": "digits",
        "poincare": {"numerator": ["1", "1"], "denominator": ["1", "0", "-3"]},
        "zeta": {"numerator": ["2/3"], "denominator": ["1", "0", "-1/3"]},
        "poles": [{"real_part": "-1/2", "order": 1}], "counts": ["1", "1", "3", "3", "9"],
    });
    for name in ["series", "fit"] {
        let got = &json_lines(&answer(&[name, "x^2", "-p", "3", "--terms", "4", "--format", "json"]))[0];
        expected
            .as_object()
            .unwrap()
            .iter()
            .for_each(|(field, value)| assert_eq!(&got[field], value, "{name}: {field}"));
    }
    let roots = &json_lines(&answer(&["roots", "x^2-9", "-p", "3", "-t", "3", "--format", "json"]))[0];
    assert_eq!(
        (&roots["count"], &roots["classes"]),
        (&json!("6"), &json!([{"residue": "3", "modulus": "9"}, {"residue": "6", "modulus": "9"}]))
    );
}

#[test]
fn count_prints_the_values_that_vary() {
    assert_eq!(answer(&["count", "-x^2+9", "-p", "3", "-t", "5"]), "6\n");
    assert_eq!(answer(&["count", "x^2-p^2", "-p", "2..3", "-t", "0,3"]), "2 0 1\n2 3 2\n3 0 1\n3 3 6\n");
    assert_eq!(answer(&["count", "x^2-1", "--modulus", "7..8,2^70*3"]), "7 2\n8 4\n3541774862152233910272 8\n");
    assert_eq!(answer(&["count", "x^2-1", "--modulus", "2^(10^12)*(2^255-19)^3*(2^127-1)"]), "16\n");
    assert_eq!(
        answer(&["count", "x^2", "-p", "3,5", "-t", "2", "--format", "gp"]),
        "\\\\ each entry: prime, count\ncounts = [[3, 3], [5, 5]];\n"
    );
}

#[test]
fn sweeps_match_the_other_method_at_any_thread_count() {
    for f in ["6*x^8 - 3*x^5 + 10^30*x + 77", "(x^2 - 5)^2*(x + 1)", "15x + 3"] {
        let plain = answer(&["count", f, "-p", "2..9000", "-t", "0,3", "--method", "ideals", "--threads", "1"]);
        assert_eq!(answer(&["count", f, "-p", "2..9000", "-t", "0,3", "--threads", "3"]), plain);
        assert_eq!(
            answer(&["count", f, "--modulus", "1..400"]),
            answer(&["count", f, "--modulus", "1..400", "--method", "brute"])
        );
    }
}

#[test]
fn refusals_name_the_cause_and_print_nothing() {
    let cases: &[(&[&str], &str)] = &[
        (&["count", "x", "-p", "561", "-t", "1"], "--modulus"),
        (&["count", "x", "-p", "3"], "-t"),
        (&["count", "x", "-p", "3", "-t", "-1"], "negative"),
        (&["count", "x", "-p", "3", "-t", "2^522^3"], "a number of 142236649 bits"),
        (&["count", "x", "-p", "0-2^1e8", "-t", "1"], "bits] is negative"),
        (&["count", "x/3", "-p", "2..5", "-t", "1"], "denominator"),
        (&["count", "x/3", "--modulus", "6"], "denominator"),
        (&["count", "x-p", "--modulus", "6"], "no prime is given"),
        (&["count", "x^2", "-p", "3", "-t", "1,1e15"], "past the limit"),
        (&["count", "x - 2^(2^28 + 1)", "-p", "2", "-t", "1"], "more digits than the limit"),
        (&["count", "x", "--modulus", "2^2e8+1,2^2e8+2,2^2e8..2^2e8+1"], "the list would have"),
        (&["count", "x", "-p", "2^11213-1", "-t", "1"], "bits"),
        (&["count", "x", "-p", "3", "-t", "99", "--method", "brute"], "brute force"),
        (&["count", "x^2", "--modulus", "2^234-2^127-2^107+1", "--time-limit", "0.05"], "product of its prime factors"),
        (&["count", "@missing.txt", "-p", "3", "-t", "1"], "missing.txt"),
        (&["count", "x^3+y^3+z^3+x*y*z*w+w^5+x*w^2*y", "-p", "2^61-1", "-t", "1"], "fibres"),
        (&["series", "(x-1)*(x^2+2)^3", "-p", "3", "--method", "split"], "(x^2 + 2)^3"),
        (&["series", "x^2-3^8000000", "-p", "3"], "or `count`"),
        (&["series", "x*y", "-p", "3", "--method", "ideals"], "one variable"),
        (&["fit", "x", "-p", "3", "--terms", "1e6"], "terms"),
        (&["series", "x", "-p", "2", "--terms", "100001"], "limit of 100000; use fewer"),
        (&["count", "y^2-x^5-x-1", "-p", "2^61-1", "-t", "1", "--time-limit", "1h"], "limit of 120 s"),
        (&["resolve", "x^200+y^200+x^31*y^17+x*y+1"], "limit of 2e10"),
        (&["roots", "x*y", "-p", "3", "-t", "1"], "one variable"),
        (&["roots", "x^2+1", "-p", "5", "-t", "1e9"], "modulus"),
        (&["count", "x*y", "-p", "3", "-t", "1", "--form", "x"], "no counts"),
        (&["count", "x*y", "--modulus", "1", "--form", "x"], "no counts"),
        (&["fit", "x*y", "-p", "3", "--form", "x"], "no counts"),
        (&["series", "x*y", "-p", "3", "--form", "json"], "did you mean --format json?"),
        (&["series", "x*y", "-p", "3", "--form", "0"], "the form is zero"),
        (&["series", "x*y", "-p", "3", "--units", "x +"], "the unit condition"),
        (&["series", "x,,y", "-p", "3"], "polynomial 2 of the system is empty"),
        (&["compare", "x*y", "-p", "3", "--form", "x", "--formula", "1/(1 - x)"], "has no P"),
        (&["tree", "x, x^2", "-p", "3"], "not for a system"),
        (&["polygon", "x, y"], "not for a system"),
        (&["roots", "x", "-p", "3", "-t", "1", "--units", "y"], "one variable"),
        (&["roots", "0", "-p", "2^61-1", "-t", "1", "--primitive"], "use `count`"),
        (&["compare", "x", "-p", "3", "--formula", "1/(1-p^-u)"], "T = p^-s"),
    ];
    for (arguments, cause) in cases {
        let run = igusa(arguments);
        assert!(run.status == 2 && run.out.is_empty() && run.err.contains(cause), "{arguments:?}: {}", run.err);
    }
}

#[test]
fn a_sum_in_a_formula_is_as_long_as_its_longest_summand() {
    answer(&["compare", "x", "-p", "3", "--formula", "(2^600000 + 2 - 2^600000)/(3 - T)"]);
}

#[test]
fn a_false_fit_is_called_wrong() {
    let run = igusa(&["fit", "x^2-3^40", "-p", "3", "--terms", "30", "--format", "json"]);
    let record = &json_lines(&run.out)[0];
    assert_eq!((run.status, &record["status"], &record["poincare"]), (3, &json!("insufficient"), &json!(null)));
    assert_eq!((&record["fit"]["looks_stable"], &record["fit"]["terms_needed"]), (&json!(true), &json!(46)));
}

#[test]
fn sequences_are_conjectured_in_every_format() {
    let fibonacci = "7, 1, 1, 2, 3, 5, 8, 13, 21, 34";
    assert!(answer(&["fit", "--sequence", fibonacci]).contains("N(t) = N(t-1) + N(t-2) for t >= 3"));
    for format in ["text", "json", "csv", "latex", "sage", "gp", "magma", "mathematica"] {
        assert!(answer(&["fit", "--sequence", fibonacci, "--format", format]).contains("conjectured"), "{format}");
    }
    assert_eq!(igusa(&["fit", "--sequence", "2,3,5,7,11,13"]).status, 3);
}

#[test]
fn compare_fails_on_a_wrong_formula() {
    for right in ["(1 - 1/p)/(1 - T^2/p)", "P(x) = (1 + x)/(1 - px^2)"] {
        answer(&["compare", "x^2", "-p", "2..7", "--formula", right]);
    }
    for (wrong, t) in [("(1 + x)/(1 - 3x^2)", 2), ("(1 - 1/p)/(1 - T^2/p) + T^50", 51)] {
        let run = igusa(&["compare", "x^2", "-p", "3,5", "--formula", wrong]);
        assert!(run.status == 1 && run.out.contains(&format!("first at t = {t}:")), "{}", run.out);
    }
    answer(&["compare", "x*y", "-p", "3", "--local", "--formula", "(T/p)^2*((1 - 1/p)/(1 - T/p))^2"]);
}

#[test]
fn the_formula_for_all_primes_agrees_with_series_below_500() {
    let random = &mut Random::new(4);
    for _ in 0..6 {
        let [a, b, c, d] = [0; 4].map(|_| 1 + random.below(12));
        let f = format!("{a}*({b}x - {c})^2*(x + {d})^2*({d}x^2 + x - {b})*(x^3 - {c}x + {a})^3");
        let all = &json_lines(&answer(&["primes", &f, "--format", "json"]))[0];
        for record in json_lines(&answer(&["series", &f, "-p", "2..500", "--format", "json"])) {
            if let Some(exceptional) =
                all["exceptional"].as_array().unwrap().iter().find(|other| other["prime"] == record["prime"])
            {
                assert_eq!(exceptional["zeta"], record["zeta"]);
                continue;
            }
            // Z = 1 − Σ n·(1 − T^e)/(p − T^e), compared at T = 1/2, with the n found by trying every residue.
            let (p, number) = (record["prime"].as_str().unwrap().parse::<i64>().unwrap(), |n: i64| {
                igusa::BigRational::from(igusa::BigInt::from(n))
            });
            let numbers = |list: &serde_json::Value| {
                list.as_array().unwrap().iter().map(|c| c.as_str().unwrap().to_owned()).rev().collect::<Vec<_>>()
            };
            let mut expected = number(1);
            for part in all["parts"].as_array().unwrap() {
                let rest: Vec<i64> = numbers(&part["rest"]).iter().map(|c| c.parse().unwrap()).collect();
                let roots = (0..p).filter(|x| rest.iter().fold(0, |value, c| (value * x + c) % p) == 0).count() as i64;
                let power = number(2).pow(-(part["multiplicity"].as_i64().unwrap() as i32));
                expected -= number(roots + part["linear_factors"].as_i64().unwrap()) * (number(1) - &power)
                    / (number(p) - power);
            }
            let at_half = |list| {
                numbers(list)
                    .iter()
                    .fold(number(0), |value, c| value / number(2) + c.parse::<igusa::BigRational>().unwrap())
            };
            assert_eq!(
                at_half(&record["zeta"]["numerator"]) / at_half(&record["zeta"]["denominator"]),
                expected,
                "{f} at {p}"
            );
        }
    }
    assert!(answer(&["primes", "0"]).contains("for every prime p:\n  Z(s) = 0\n"));
    let hard = answer(&["primes", "x^2 - (2^107-1)*(2^127-1)", "--time-limit", "0.05"]);
    assert!(hard.contains("nothing is claimed"), "{hard}");
}

#[test]
fn listed_roots_are_all_the_roots_in_order() {
    for n in [1i64, 8, 360, 1001, 6048] {
        let expected: String = (0..n).filter(|x| x * x * (x * x - 1) % n == 0).map(|x| format!("{x}\n")).collect();
        assert_eq!(answer(&["roots", "x^4-x^2", "--modulus", &n.to_string(), "--list"]), expected);
    }
    let many =
        &json_lines(&answer(&["roots", "x^3-x", "--modulus", "5*7*11*13*17*19*23*29*31", "--format", "json"]))[0];
    assert_eq!((&many["count"], many["prime_powers"].as_array().unwrap().len()), (&json!("19683"), 9));
    let lifted = &json_lines(&answer(&[
        "roots",
        "(x - 10)^2*(x - 37)*(2x + 1)",
        "-p",
        "3",
        "--precision",
        "4",
        "--format",
        "json",
    ]))[0];
    assert_eq!(
        lifted["roots"],
        json!([{"residue": "10", "multiplicity": 2}, {"residue": "37", "multiplicity": 1}, {"residue": "40", "multiplicity": 1}])
    );
}

#[test]
fn pipes_feed_it_and_may_close() {
    let mut child = command(".".as_ref(), &["roots", "-", "-p", "2", "-t", "400", "--list"]);
    let mut child = child.stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped()).spawn().unwrap();
    child.stdin.take().unwrap().write_all(b"\xef\xbb\xbfx^2\r\n").unwrap();
    let second = BufReader::new(child.stdout.take().unwrap()).lines().nth(1).unwrap().unwrap();
    assert_eq!(second, igusa::BigUint::from(2u32).pow(200).to_string());
    let end = child.wait_with_output().unwrap();
    assert!(end.status.success() && end.stderr.is_empty());
}

#[cfg(target_os = "linux")]
#[test]
fn a_full_disk_is_an_error() {
    let full = std::fs::OpenOptions::new().write(true).open("/dev/full").unwrap();
    let end = command(".".as_ref(), &["series", "x", "-p", "3"]).stdout(full).output().unwrap();
    assert!(end.status.code() == Some(1) && String::from_utf8_lossy(&end.stderr).contains("cannot write"));
}

#[test]
fn trees_fold_their_chains_in_every_format() {
    for method in ["digits", "ideals", "split"] {
        let tree = |format| answer(&["tree", "x^2 - 3^200", "-p", "3", "--method", method, "--format", format]);
        assert!(
            ["text", "dot", "svg"]
                .into_iter()
                .all(|format| tree(format).contains("levels folded") && tree(format).lines().count() < 60)
        );
        assert!(
            json_lines(&tree("json"))[0]["nodes"]
                .as_array()
                .unwrap()
                .iter()
                .any(|node| node["depth"] == 100 && node["s"] == 200)
        );
    }
}

#[test]
fn every_command_has_an_example_that_works() {
    let folder = tempfile::tempdir().unwrap();
    for name in "init run series count fit roots tree compare primes resolve polygon completions man".split(' ') {
        let help = answer(&[name, "--help"]);
        let examples: Vec<&str> = help
            .split("Example:")
            .nth(1)
            .unwrap()
            .lines()
            .filter_map(|line| line.trim().strip_prefix("igusa "))
            .collect();
        assert!(!examples.is_empty() && !help.contains('\u{1b}'));
        for example in examples {
            let pieces = example.split('"').enumerate();
            let words: Vec<&str> = pieces
                .flat_map(|(i, piece)| if i % 2 == 1 { vec![piece] } else { piece.split_whitespace().collect() })
                .collect();
            assert_eq!(common::igusa_in(folder.path(), &words).status, 0, "{example}");
        }
    }
}

#[test]
fn conditions_reach_every_command_that_counts() {
    let general_linear = ["0", "--units", "a*d - b*c"];
    assert_eq!(answer(&[&["count", "--modulus", "2,6,9"], &general_linear[..]].concat()), "2 6\n6 288\n9 3888\n");
    assert_eq!(answer(&["count", "x^2 + y^2 - z^2", "--primitive", "-p", "3..7", "-t", "1"]), "3 8\n5 24\n7 48\n");
    assert_eq!(answer(&["count", "x^3 - x", "--units", "-x", "-p", "2..5", "-t", "3"]), "2 4\n3 2\n5 2\n");
    assert_eq!(answer(&["count", "x, x - 1", "--modulus", "1..2"]), "1 1\n2 0\n");
    for name in ["series", "fit", "compare"] {
        let got = &json_lines(&answer(&[name, "x*y; x*z", "-p", "2", "--units", "x + y", "--format", "json"]))[0];
        assert_eq!((&got["status"], &got["counts"][1]), (&json!("proved"), &json!("3")), "{name}");
    }
}

#[test]
fn a_formula_for_a_form_is_compared_as_z() {
    let compare = |formula| igusa(&["compare", "x^2", "--form", "x^3", "-p", "2..5", "--formula", formula]);
    assert_eq!(compare("(1 - 1/p)/(1 - T^2/p^4)").status, 0);
    let wrong = compare("(1 - 1/p)/(1 - T^2/p^3)");
    assert!(wrong.status == 1 && wrong.out.contains("first at T^2"), "{}", wrong.out);
}

#[test]
fn a_curve_has_rivals_that_do_not_resolve_it() {
    let got = &json_lines(&answer(&["compare", "(y^2 - x^3)^2 - 4*x^5*y - x^7", "-p", "3", "--format", "json"]))[0];
    for method in ["brute", "counts"] {
        let check = got["checks"].as_array().unwrap().iter().find(|check| check["method"] == method).unwrap();
        assert_eq!(check["verdict"], "agrees", "{check}");
    }
}

#[test]
fn the_roots_of_a_system_in_z_p_are_those_of_the_common_factor() {
    let roots = |more: &[&str]| {
        let words = ["roots", "x^2*(x - 1)^3*(x - 28), 0, x^5*(x - 1)^2*(x + 1)", "-p", "3", "--format", "json"];
        json_lines(&answer(&[&words, more].concat()))[0]["roots"].clone()
    };
    assert_eq!(roots(&[]), json!([{"residue": "0", "multiplicity": 2}, {"residue": "1", "multiplicity": 2}]));
    assert_eq!(roots(&["--primitive"]), json!([{"residue": "1", "multiplicity": 2}]));
    assert_eq!(roots(&["--units", "x", "--precision", "0"]), json!([{"residue": "0", "multiplicity": 2}]));
}

/// The curve has genus 2, so Z takes seconds at each prime of the constant factor.
#[test]
fn exceptional_primes_share_one_time_limit() {
    let primes = igusa::Prime::between(300_000_000u32, 300_001_000).unwrap().take(30);
    let constant: Vec<String> = primes.map(|p| p.to_string()).collect();
    let f = format!("(y^2 - x^5 - x - 1)*{}", constant.join("*"));
    let all = &json_lines(&igusa(&["primes", &f, "--time-limit", "0.3", "--threads", "1", "--format", "json"]).out)[0];
    let was_reached = |one: &&serde_json::Value| !one["note"].to_string().contains("before this prime was reached");
    let exceptional = all["exceptional"].as_array().unwrap();
    assert!(exceptional.iter().filter(was_reached).count() < 30, "{all}");
}

/// Each of these would run for minutes.
#[test]
fn a_time_limit_ends_every_command_in_one_variable() {
    let (f, p) = ("x^100000 + x + 1", "2^1279 - 1");
    let commands: [&[&str]; 10] = [
        &["series", f, "-p", p],
        &["fit", f, "-p", p],
        &["compare", f, "-p", p],
        &["tree", f, "-p", p],
        &["count", f, "-p", p, "-t", "2"],
        &["count", f, "--modulus", p],
        &["roots", f, "-p", p],
        &["roots", f, "-p", p, "-t", "2"],
        &["roots", f, "--modulus", p],
        &["count", "x^2 - 1", "-p", "2", "-t", "27", "--method", "brute"],
    ];
    for words in commands {
        let run = igusa(&[words, &["--time-limit", "0.001"]].concat());
        assert!(
            run.status == 2 && run.out.is_empty() && run.err.contains("raise --time-limit"),
            "{words:?}: {}",
            run.err
        );
    }
}

#[test]
fn a_tikz_caption_typesets_a_first_coordinate_with_a_denominator() {
    let picture = answer(&["resolve", "(2*x - y^2 - 1)^2 - (y^4 - 2)^3", "--format", "tikz"]);
    assert!(picture.contains("{$((a^{2} + 1)/2,a),a^{4} - 2 =0$: 4 conjugate points}"), "{picture}");
}

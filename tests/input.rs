//! Text as other systems and papers print it: how it is read, and when it gets a warning.

mod common;

use common::{answer, igusa, igusa_in, json_lines};
use std::fs;

/// The number of points mod n at which a function of k variables vanishes.
fn zeros(n: i64, k: u32, f: impl Fn(&[i64]) -> i64) -> String {
    let point = |code: i64| (0..k).map(|i| code / n.pow(i) % n).collect::<Vec<_>>();
    format!("{}\n", (0..n.pow(k)).filter(|&code| f(&point(code)) % n == 0).count())
}

#[test]
fn every_system_prints_the_same_determinant() {
    let wanted = zeros(4, 4, |x| x[0] * x[3] - x[1] * x[2]);
    for text in [
        "x[1]*x[4]-x[2]*x[3]",
        "-x(2)*x(3)+x(1)*x(4)",
        "_[1]=-x(1)(2)*x(2)(1)+x(1)(1)*x(2)(2)",
        "poly f = ad-bc;",
        "$.1*$.4 - $.2*$.3",
        "P.1*P.4 - P.2*P.3",
        "-x_(1,2)*x_(2,1)+x_(1,1)*x_(2,2)",
        "d := a[1, 1]*a[2, 2]-a[1, 2]*a[2, 1];",
        "x__1*x__4-x__2*x__3",
        "Out[3]= -(x[[2]] x[[3]]) + x[[1]] x[[4]]",
        "Subscript[a, 1, 1] Subscript[a, 2, 2] - Subscript[a, 1, 2] Subscript[a, 2, 1]",
        "\\[Alpha] \\[Delta] - \\[Beta] \\[Gamma] == 0",
        "f[a_, b_, c_, d_] := a d - b c",
        "%7 = d*a - c*b",
        "-x1*x2 + x0*x3",
        "\\[ x_{1,1}x_{2,2}-x_{1,2}x_{2,1}. \\]",
        "\\begin{equation*} \\alpha\\delta - \\beta\\gamma = 0 \\end{equation*}",
        "x₁x₄ − x₂x₃",
        "AD-BC",
    ] {
        assert_eq!(answer(&["count", text, "--modulus", "4"]), wanted, "{text}");
    }
}

#[test]
fn an_index_is_told_from_a_factor() {
    let count = |text| answer(&["count", text, "--modulus", "9"]);
    assert_eq!(count("x(1)^2+x(2)^3"), zeros(9, 2, |x| x[0].pow(2) + x[1].pow(3)));
    assert_eq!(count("x(x+1)[y+2]"), zeros(9, 2, |x| x[0] * (x[0] + 1) * (x[1] + 2)));
    assert_eq!(count("X^2-XY+Y^2=1"), zeros(9, 2, |x| x[0] * x[0] - x[0] * x[1] + x[1] * x[1] - 1));
    assert_eq!(count("a[1,12]^2 + 3a[11,2]^2"), zeros(9, 2, |x| x[0] * x[0] + 3 * x[1] * x[1]));
    let declared = answer(&["count", "a[1,2]^2", "--modulus", "9", "--variables", "a[1,2],a_{2,1}"]);
    assert_eq!(declared, zeros(9, 2, |x| x[0] * x[0]));
}

#[test]
fn what_is_no_polynomial_is_refused_with_its_cause() {
    for (text, cause) in [
        ("sinx + 1", "`sinx` is not a variable"),
        ("x^2 - Pi", "`Pi` is not a variable"),
        ("mu*x", "--variables"),
        ("weight^2", "--variables"),
        ("Mod(1, 3)*x^2", "lift the coefficients"),
        ("1 + x + O(x^2)", "ends a series"),
        ("x^2 \\equiv 1 \\pmod{8}", "give the modulus"),
        ("x_1 + \\dots + x_5", "write every term"),
        ("x_i^2", "an index is whole numbers"),
        (" 2    3\nx  + y", "two dimensions"),
        ("gcd(4, 6)*x", "`gcd` is not a variable"),
    ] {
        let run = igusa(&["count", text, "--modulus", "9"]);
        assert!(run.status == 2 && run.out.is_empty() && run.err.contains(cause), "{text}: {}", run.err);
    }
}

#[test]
fn a_second_reading_is_shown_beside_the_first() {
    for (text, taken, other) in [
        ("x2+y3", "x_2+y_3", "x^2+y^3"),
        ("3x2y-z5", "3x_2y-z_5", "3x^2y-z^5"),
        ("h = x^2-1", "h - (x^2-1)", "x^2-1"),
        ("x^2 + y\n-x*y+1", "x^2 + y -x*y+1", "x^2 + y, -x*y+1"),
        ("(x-1)\n(y-1)", "(x-1) (y-1)", "(x-1), (y-1)"),
        ("x^2 + x(3)", "x^2 + x_3", "x^2 + x*(3)"),
        ("x[j]^2 + y", "x*[j]^2 + y", "x[j]^2 + y"),
        ("ab*c + 1", "a*b*c + 1", "ab*c + 1"),
        ("x^2 + I*y", "x^2 + I*y", "x^2 + sqrt(-1)*y"),
    ] {
        let run = igusa(&["count", text, "--modulus", "5"]);
        let shown = format!("\n  read as  {taken}\n  not as   {other}\n");
        assert!(run.err.starts_with("warning: ") && run.err.ends_with(&shown), "{text}: {}", run.err);
        assert_eq!((run.status, run.out), (0, igusa(&["count", taken, "--modulus", "5"]).out), "{text}");
    }
}

#[test]
fn plain_text_gets_no_warning() {
    for text in [
        "x1^2+x2^3",
        "x1*x2 + x3",
        "x2^2 + x3",
        "y = x^2-1",
        "f = x^2-1",
        "h := x^2-1",
        "a = 3",
        "x^2 + y +\nx*y+1",
        "x^2 + y\n  - x*y + 1",
        "x(y) + 1/2x",
        "ab+bc+ca",
    ] {
        assert_eq!(igusa(&["count", text, "--modulus", "5"]).err, "", "{text}");
    }
    assert_eq!(answer(&["count", "x2+y3", "--modulus", "5", "--variables", "x2,y3"]), "5\n");
}

fn compare(f: &str, primes: &str, formula: &str) -> common::Run {
    igusa(&["compare", f, "-p", primes, "--formula", formula])
}

#[test]
fn formulas_are_read_as_papers_print_them() {
    for formula in [
        "(1-q^-1)/(1-q^-1*t^3)",
        "(1 - 1/p)/(1 - p^(-1-3s))",
        "Z_f(s) = \\frac{1-p^{-1}}{1-p^{-1-3s}}.",
        "$$\\zeta(s) = {(p-1) p^{3s} \\over p^{3s+1} - 1}$$",
        "Z(t) = \\dfrac{q-1}{q-t^3}, \\quad \\text{where } t = q^{-s}",
        "(1−p⁻¹)/(1−p⁻¹⁻³ˢ)",
        "(p-1)/(p-(p^3)^(-s))",
    ] {
        let run = compare("x^3", "2,5", formula);
        assert_eq!((run.status, &run.err[..]), (0, ""), "{formula}");
        assert_eq!(compare("x^2", "5", formula).status, 1, "{formula}");
    }
    assert_eq!(compare("x", "3", "2/(3 - 3^(-s))").status, 0);
    for (formula, cause) in [
        ("2/(3 - 3^(-s))", "only a power of p"),
        ("1/(1 + s)", "only in an exponent"),
        ("p^(s^2)", "only in an exponent"),
        ("p^(-s/2)", "whole number"),
        ("P(t) = 1/(1 - t)", "write P in p and x"),
        ("gcd(T, p)", "must be integers"),
        ("kronecker(p)", "a second argument"),
        ("T, p", "second expression"),
    ] {
        let run = compare("x", "5", formula);
        assert!(run.status == 2 && run.err.contains(cause), "{formula}: {}", run.err);
    }
}

#[test]
fn formulas_may_depend_on_the_class_of_p() {
    assert_eq!(compare("x^2 + 3", "5..20", "1 - (1 + kronecker(-3, p))*(1 - T)/(p - T)").status, 0);
    assert_eq!(compare("x^4 - 1", "3..20", "1 - \\gcd(4, p - 1)\\frac{1 - T}{p - T}").status, 0);
    let legendre = compare("x^2 - 5", "7..20", "1 - \\left(1 + \\left(\\frac{5}{p}\\right)\\right)\\frac{1-T}{p-T}");
    assert!(legendre.status == 0 && legendre.err.contains("kronecker(5, p)"), "{}", legendre.err);
    let fraction = compare("x", "7", "1 - \\left(\\frac{1}{p}\\right)\\frac{1 - T}{1 - T/p}");
    assert_eq!((fraction.status, &fraction.err[..]), (0, ""));
}

#[test]
fn an_experiment_warns_with_the_line() {
    let folder = tempfile::tempdir().unwrap();
    fs::write(folder.path().join("e.yaml"), "experiments:\n  - primes: 3\n    polynomial: x2+y3\n").unwrap();
    let run = igusa_in(folder.path(), &["run", "e.yaml"]);
    assert!(run.status == 0 && run.err.starts_with("warning: e.yaml: line 3: digits"), "{}", run.err);
}

/// The fixture was written by version 0.1.0, which read `x[2]` as 2x, and `x(3)` as 3x.
#[test]
fn a_resume_computes_only_the_jobs_whose_reading_changed() {
    let (folder, fixture) = (tempfile::tempdir().unwrap(), std::path::Path::new("tests/fixtures/first-reading"));
    for file in ["results.jsonl", "manifest.json"] {
        fs::copy(fixture.join(file), folder.path().join(file)).unwrap();
    }
    let resume =
        || answer(&["run", "tests/fixtures/first-reading/experiment.yaml", "--out", folder.path().to_str().unwrap()]);
    assert!(resume().contains("\n2 of 5 jobs computed"));
    assert!(resume().contains("\n0 of 5 jobs computed"));
    let records = json_lines(&fs::read_to_string(folder.path().join("results.jsonl")).unwrap());
    let counts = |job: u64| records.iter().rfind(|record| record["job"] == job).unwrap()["counts"][1].clone();
    assert_eq!([counts(0), counts(1)], ["33", "1"]);
}

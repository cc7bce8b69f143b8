//! The formula for all good primes, followed by the exceptional ones.
//!
//! A root of multiplicity e changes Z = 1 by (1 − 1/p)(T^e/p)/(1 − T^e/p) − 1/p = (T^e − 1)/(p − T^e).

use super::expression::{Notation, Writer};
use super::record::Record;
use super::{Format, SCHEMA, csv_row, json_line};
use crate::algebra::sparse::Sparse;
use crate::arith::numbers::*;
use crate::error::shorten;
use crate::univariate::all_primes::{AllPrimes, Part};
use serde_json::{Value, json};

fn rest_text(part: &Part, format: Format) -> String {
    let coefficients: Vec<String> = part.rest.iter().map(Integer::to_string).collect();
    match format {
        Format::Latex => Writer { notation: Notation::Latex, variable: "x", abridged: false }.polynomial(&coefficients),
        Format::Text => Sparse::from_dense(part.rest.clone(), 0).text(&["x"]),
        _ => format.list(&coefficients),
    }
}

/// The number of a part's roots mod p.
fn root_count(part: &Part, format: Format) -> String {
    let rest = rest_text(part, format);
    let varying = match (part.discriminant(), format) {
        _ if part.rest.len() == 1 => return part.linear.to_string(),
        (Some(d), Format::Latex) => format!("\\left(\\frac{{{d}}}{{p}}\\right)"),
        (Some(d), Format::Magma) => format!("KroneckerSymbol({d}, p)"),
        (Some(d), Format::Mathematica) => format!("KroneckerSymbol[{d}, p]"),
        (Some(d), _) => format!("kronecker({d}, p)"),
        (None, Format::Sage) => format!("len(GF(p)['x']({rest}).roots())"),
        (None, Format::Gp) => format!("#polrootsmod(Polrev({rest}), p)"),
        (None, Format::Magma) => format!("#Roots(Polynomial(GF(p), {rest}))"),
        (None, Format::Mathematica) => format!("Length[Solve[FromDigits[Reverse[{rest}], x] == 0, x, Modulus -> p]]"),
        (None, _) => format!(
            "n_{}",
            if format == Format::Latex { format!("{{{}}}", part.multiplicity) } else { part.multiplicity.to_string() }
        ),
    };
    match part.linear + u64::from(part.discriminant().is_some()) {
        0 => varying,
        fixed if format == Format::Latex => format!("\\left({fixed} + {varying}\\right)"),
        fixed => format!("({fixed} + {varying})"),
    }
}

pub fn formula(all: &AllPrimes, format: Format) -> String {
    let term = |part: &Part| {
        let (latex, count) = (format == Format::Latex, root_count(part, format));
        let power = Writer {
            notation: if latex { Notation::Latex } else { Notation::Linear(format) },
            variable: "T",
            abridged: false,
        }
        .term("1", part.multiplicity);
        let count = if count == "1" { String::new() } else { count + if latex { " " } else { "*" } };
        if latex {
            format!(" - {count}\\frac{{1 - {power}}}{{p - {power}}}")
        } else {
            format!(" - {count}(1 - {power})/(p - {power})")
        }
    };
    format!("{}{}", u8::from(!all.is_zero), all.parts.iter().map(term).collect::<String>())
}

fn listed<T: ToString>(items: &[T]) -> Vec<String> {
    items.iter().map(T::to_string).collect()
}

/// The primes that the formula is claimed for, and what is not claimed.
fn scope(all: &AllPrimes) -> Vec<String> {
    let mut excluded = [&all.exceptional[..], &all.undefined].concat();
    excluded.sort_unstable();
    let mut exceptions = listed(&excluded);
    exceptions.extend(all.unfactored.iter().map(|n| format!("the divisors of {n}")));
    let mut lines = vec![if exceptions.is_empty() {
        "for every prime p".to_owned()
    } else {
        format!("for every prime p except {}", exceptions.join(", "))
    }];
    lines.extend(all.undefined.iter().map(|p| format!("f is not defined at p = {p}, which divides its denominator")));
    lines.extend(
        all.unfactored
            .iter()
            .map(|n| format!("the cofactor {n} was not factored in time, and nothing is claimed for its primes")),
    );
    lines
}

pub fn render(all: &AllPrimes, polynomial: &str, exceptional: &[Record], format: Format, abridged: bool) -> String {
    let scope = scope(all);
    let counted = || all.parts.iter().filter(|part| part.rest.len() > 3);
    let zetas = || exceptional.iter().filter_map(|record| Some((&record.prime, record.zeta_quotient()?)));
    let definitions: Vec<String> = counted()
        .map(|part| {
            format!("n_{} is the number of roots mod p of {}", part.multiplicity, rest_text(part, Format::Text))
        })
        .collect();
    let comments = || {
        [format!("f = {}; T = p^-s; status: proved", shorten(polynomial, 200))]
            .iter()
            .chain(&scope)
            .map(|line| format.comment(line))
            .collect::<String>()
    };
    match format {
        Format::Json => {
            let part = |part: &Part| json!({"multiplicity": part.multiplicity, "linear_factors": part.linear, "rest": listed(&part.rest), "roots_mod_p": root_count(part, Format::Text)});
            json_line(&json!({
                "schema": SCHEMA, "polynomial": polynomial, "status": "proved", "formula": formula(all, Format::Text),
                "parts": all.parts.iter().map(part).collect::<Value>(), "exceptional": exceptional,
                "undefined": listed(&all.undefined), "unfactored": listed(&all.unfactored),
            }))
        }
        Format::Csv => {
            let general = csv_row([
                "other".to_owned(),
                formula(all, Format::Text),
                [scope.clone(), definitions].concat().join("; "),
            ]);
            csv_row(["prime", "zeta", "note"])
                + &zetas().map(|(p, q)| csv_row([p, &q.plain(false), ""])).collect::<String>()
                + &general
        }
        Format::Text => {
            let mut lines = vec![
                format!("f = {}, T = p^-s", shorten(polynomial, 200)),
                format!("{}:", scope[0]),
                format!("  Z(s) = {}", formula(all, format)),
            ];
            lines.extend(definitions.iter().map(|line| format!("  {line}")));
            lines.extend(zetas().map(|(p, q)| format!("p = {p}:\n  Z(s) = {}", q.plain(abridged))));
            lines.extend(scope[1..].iter().cloned().chain(["status: proved".to_owned()]));
            lines.extend((abridged && zetas().any(|(_, q)| q.is_long())).then(|| super::series::ABRIDGED.to_owned()));
            lines.join("\n") + "\n"
        }
        Format::Latex => {
            let mut text = comments()
                + &format!(
                    "With $T = p^{{-s}}$, {},\n\\[ Z(s) = {} \\]\n",
                    scope[0].replace("prime p", "prime $p$"),
                    formula(all, format)
                );
            text.extend(counted().map(|part| {
                format!(
                    "Here $n_{{{}}}$ is the number of roots of ${}$ modulo $p$.\n",
                    part.multiplicity,
                    rest_text(part, format)
                )
            }));
            text.extend(
                zetas().map(|(p, q)| format!("At $p = {p}$,\n\\[ Z(s) = {} \\]\n", q.written(Notation::Latex, false))),
            );
            text
        }
        _ => {
            let cases = zetas().map(|(p, q)| (p.clone(), q.written(Notation::Linear(format), false))).collect();
            let unclaimed = all.unfactored.iter().chain(all.undefined.iter().map(|p| p.value())).product();
            comments() + &format.declare("T") + &function(format, cases, &unclaimed, &formula(all, format))
        }
    }
}

/// Z as a function of p, which refuses the primes that divide `unclaimed`.
fn function(format: Format, cases: Vec<(String, String)>, unclaimed: &Natural, general: &str) -> String {
    let [open, case, refusal, close] = match format {
        Format::Sage => [
            "def Z(p):\n",
            "    if p == @1: return @2\n",
            "    if @1 % p == 0: raise ValueError('@2')\n",
            "    return @1\n\n",
        ],
        Format::Gp => {
            ["Z(p) = {\n", "  if (p == @1, return(@2));\n", "  if (@1 % p == 0, error(\"@2\"));\n", "  @1;\n}\n"]
        }
        Format::Magma => [
            "Z := function(p)\n",
            "  if p eq @1 then return @2; end if;\n",
            "  error if @1 mod p eq 0, \"@2\";\n",
            "  return @1;\nend function;\n",
        ],
        _ => [
            "Clear[x, Z];\nZ[p_] := Which[\n",
            "  p == @1, @2,\n",
            "  Divisible[@1, p], Missing[\"@2\"],\n",
            "  True, @1];\n",
        ],
    };
    let fill = |template: &str, first: &str, second: &str| template.replace("@1", first).replace("@2", second);
    let mut text = open.to_owned();
    text.extend(cases.iter().map(|(p, value)| fill(case, p, value)));
    text.extend(
        (*unclaimed != 1u32).then(|| fill(refusal, &unclaimed.to_string(), "nothing is claimed at this prime")),
    );
    text + &fill(close, general, "")
}

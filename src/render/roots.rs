//! Sets of roots.

use super::table::{Table, columns};
use super::{Format, SCHEMA, json_line};
use crate::arith::numbers::*;
use crate::arith::prime::Prime;
use crate::univariate::roots::{Class, Roots, Solutions};
use serde_json::{Value, json};

fn class_values(classes: &[Class]) -> Value {
    classes
        .iter()
        .map(|class| json!({"residue": class.residue.to_string(), "modulus": class.modulus.to_string()}))
        .collect()
}

fn prime_power_value(p: &Prime, t: u64, part: &Solutions) -> Value {
    let (count, classes) = (part.count().to_string(), class_values(&part.classes));
    json!({"prime": p.to_string(), "exponent": t.to_string(), "count": count, "classes": classes})
}

fn counted(count: &Natural, noun: &str) -> String {
    format!("{count} {noun}{}", if *count == 1u32 { "" } else { "s" })
}

/// The classes modulo the whole modulus, or per prime power where they are too many.
pub fn classes(roots: &Roots, polynomial: &str, variable: &str, format: Format) -> String {
    let (whole, count, modulus) = (roots.classes(), roots.count(), roots.modulus());
    let lines = |classes: &[Class]| {
        classes
            .iter()
            .map(|class| format!("{variable} = {} mod {}\n", class.residue, class.modulus))
            .collect::<String>()
    };
    let table = |names: &[&'static str]| Table::new(format, "classes", String::new, columns(names));
    let mut object =
        json!({"schema": SCHEMA, "polynomial": polynomial, "modulus": modulus.to_string(), "count": count.to_string()});
    let summary = format!("{} mod {modulus}", counted(&count, "root"));
    let comment = |text: &str| if format == Format::Csv { String::new() } else { format.comment(text) };
    let Some(whole) = whole else {
        let summary = format!("{summary}, in too many classes to list: a root is in one class for each prime power");
        return match format {
            Format::Json => {
                object["prime_powers"] = roots.0.iter().map(|(p, t, part)| prime_power_value(p, *t, part)).collect();
                json_line(&object)
            }
            Format::Text => roots.0.iter().fold(summary + "\n", |text, (p, t, part)| {
                text + &format!("\n{} mod {p}^{t}\n{}", counted(&part.count(), "root"), lines(&part.classes))
            }),
            _ => {
                let rows = roots.0.iter().flat_map(|(p, _, part)| {
                    part.classes
                        .iter()
                        .map(move |class| [p.value(), &class.residue, &class.modulus].map(Natural::to_string))
                });
                comment(&summary) + &table(&["prime", "residue", "modulus"]).whole(rows)
            }
        };
    };
    match format {
        Format::Json => {
            object["classes"] = class_values(&whole);
            json_line(&object)
        }
        Format::Text => format!("{summary}\n{}", lines(&whole)),
        _ => {
            comment(&summary)
                + &table(&["residue", "modulus"])
                    .whole(whole.iter().map(|class| [&class.residue, &class.modulus].map(Natural::to_string)))
        }
    }
}

/// Roots in Z_p with their multiplicities.
pub fn p_adic(
    roots: &[(Natural, u64)],
    p: &Prime,
    precision: u64,
    polynomial: &str,
    variable: &str,
    format: Format,
) -> String {
    let summary = format!("{} in Z_{p}, each given mod {p}^{precision}", counted(&roots.len().into(), "root"));
    match format {
        Format::Json => {
            let roots: Value = roots
                .iter()
                .map(|(root, multiplicity)| json!({"residue": root.to_string(), "multiplicity": multiplicity}))
                .collect();
            let (p, precision) = (p.to_string(), precision.to_string());
            json_line(
                &json!({"schema": SCHEMA, "polynomial": polynomial, "prime": p, "precision": precision, "roots": roots}),
            )
        }
        Format::Text => roots.iter().fold(summary + "\n", |text, (root, multiplicity)| {
            text + &format!("{variable} = {root} + O({p}^{precision}), multiplicity {multiplicity}\n")
        }),
        _ => {
            let rows = roots
                .iter()
                .map(|(root, multiplicity)| [root.to_string(), precision.to_string(), multiplicity.to_string()]);
            let table = Table::new(format, "zeros", String::new, columns(&["residue", "precision", "multiplicity"]))
                .whole(rows);
            if format == Format::Csv { table } else { format.comment(&summary) + &table }
        }
    }
}

//! The topological and the monodromy zeta function: their records, which are the JSON output, and the other formats.

use super::all_primes::Subject;
use super::expression::raised;
use super::math::Math;
use super::ratio::Ratio;
use super::record::{self, Function};
use super::{Format, csv_row, json_line, latex};
use crate::algebra::sparse::Sparse;
use crate::arith::integer::content;
use crate::arith::numbers::*;
use crate::arith::zpoly;
use crate::questions::answer::Status;
use crate::questions::topology::{Eigenvalue, Finding, Singularity, Topology};
use crate::series::Topological;
use serde::{Deserialize, Serialize};
use std::collections::BTreeMap;

/// What both records begin with.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Heading {
    #[serde(flatten)]
    pub subject: Subject,
    pub status: Status,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub method: Option<String>,
    /// The function as one would type it.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub formula: Option<String>,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub note: Option<String>,
}

#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Pole {
    pub real_part: String,
    pub order: u64,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub eigenvalue: Option<Eigenvalue>,
}

#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct TopologicalRecord {
    #[serde(flatten)]
    pub heading: Heading,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub topological: Option<Function>,
    pub poles: Vec<Pole>,
}

#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct MonodromyRecord {
    #[serde(flatten)]
    pub heading: Heading,
    /// (m, e) stands for (1 − t^m)^e.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub monodromy: Option<Vec<(u64, i64)>>,
    /// The orders of the roots of unity that are known to be eigenvalues.
    pub eigenvalue_orders: Vec<u64>,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub milnor: Option<i64>,
    /// (d, e) stands for the d-th cyclotomic polynomial to the power e.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub characteristic_polynomial: Option<Vec<(u64, i64)>>,
}

fn quotient(above: &[String], below: &[String]) -> String {
    let above = if above.is_empty() { "1".to_owned() } else { above.join("*") };
    match below {
        [] => above,
        [only] => format!("{above}/{only}"),
        _ => format!("{above}/({})", below.join("*")),
    }
}

/// With integer coefficients, and the denominator in linear factors.
fn topological_text(Topological { function, poles }: &Topological) -> String {
    let in_s = |f: Vec<Integer>| Sparse::from_dense(f, 0).text(&["s"]);
    let form = |real_part: &Rational| vec![real_part.numerator_ref().into(), real_part.denominator_ref().into()];
    let (above, below) = (function.numerator(), function.denominator());
    let Some(leading) = above.last() else { return "0".to_owned() };
    let sign = (*leading > 0) == below.last().is_some_and(|c| *c > 0);
    let scale = Rational::from_sign_and_naturals(sign, content(above), content(below));
    let unless_one = |n: &Natural| (*n != 1u32).then(|| n.to_string());
    let polynomial = (above.len() > 1).then(|| format!("({})", in_s(zpoly::primitive(above.to_vec()))));
    let above: Vec<String> = unless_one(scale.numerator_ref()).into_iter().chain(polynomial).collect();
    let factors = poles.iter().map(|pole| raised(format!("({})", in_s(form(&pole.real_part))), pole.order));
    let below: Vec<String> = unless_one(scale.denominator_ref()).into_iter().chain(factors).collect();
    format!("{}{}", if sign { "" } else { "-" }, quotient(&above, &below))
}

/// Π (1 − t^m)^e.
fn binomials_text(exponents: &[(u64, i64)]) -> String {
    let side = |is_above: bool| {
        let own = exponents.iter().filter(|(_, e)| (*e > 0) == is_above);
        own.map(|(m, e)| raised(format!("(1 - {})", raised("t".to_owned(), *m)), e.unsigned_abs())).collect::<Vec<_>>()
    };
    quotient(&side(true), &side(false))
}

impl Heading {
    fn new<T>(subject: Subject, finding: &Finding<T>, formula: Option<String>) -> Self {
        let (status, method) = finding
            .as_ref()
            .map_or((Status::Insufficient, None), |(_, method)| (Status::Proved, Some((*method).to_owned())));
        Self { subject, status, method, formula, note: finding.as_ref().err().cloned() }
    }

    pub(super) fn function(&self) -> Option<Ratio> {
        self.formula.as_deref().map(|formula| Ratio::of(Math::stored(formula)))
    }

    fn text(&self, name: &str, facts: &[String]) -> String {
        let value = self.formula.iter().map(|formula| format!("{name} = {formula}")).chain(self.note.clone());
        let status = format!(
            "status: {}{}",
            self.status,
            self.method.iter().map(|method| format!(" ({method})")).collect::<String>()
        );
        let lines = [self.subject.title()].into_iter().chain(value).chain(facts.iter().cloned()).chain([status]);
        lines.map(|line| line + "\n").collect()
    }

    /// LaTeX, or input for an algebra system, with the facts as comments.
    fn source(&self, format: Format, [left, name]: [&str; 2], variable: char, facts: &[String]) -> String {
        let title = format!("{}; status: {}", self.subject.title(), self.status);
        let comments: String =
            [title].iter().chain(&self.note).chain(facts).map(|line| format.comment(line.trim())).collect();
        let Some(formula) = &self.formula else { return comments };
        if format == Format::Latex {
            let (function, names) =
                (Ratio::of(Math::stored(formula)), ['B', 'D'].map(|name| Math::Applied(name, variable)));
            return comments + &latex::paragraphs([latex::equation(left, &function, names)]);
        }
        comments + &format.declare(&variable.to_string()) + &format.assign(name, &format.typed(formula))
    }

    fn csv(&self, headings: &[&str], cells: &[String]) -> String {
        let own = [self.subject.polynomial.clone(), self.status.to_string(), self.formula.clone().unwrap_or_default()];
        csv_row(["polynomial", "status"].iter().chain(headings).chain(&["note"]))
            + &csv_row(own.iter().chain(cells).chain([&self.note.clone().unwrap_or_default()]))
    }
}

impl Pole {
    pub fn plain(&self) -> record::Pole {
        record::Pole { real_part: self.real_part.clone(), order: self.order }
    }

    fn text(&self) -> String {
        let explanation = match self.eigenvalue {
            None => "",
            Some(Eigenvalue::Origin) => ": exp(2 pi i s) is an eigenvalue of monodromy at the origin",
            Some(Eigenvalue::Branch) => ": exp(2 pi i s) is an eigenvalue of monodromy along a branch",
            Some(Eigenvalue::Unexplained) => ": not explained at the origin; the eigenvalue may be at another point",
        };
        format!("s = {}, of order {}{explanation}", self.real_part, self.order)
    }
}

impl TopologicalRecord {
    pub fn new(subject: Subject, finding: &Finding<Topology>) -> Self {
        let found = finding.as_ref().ok().map(|(topology, _)| topology);
        let poles = |Topology { zeta, eigenvalues }: &Topology| {
            let pole = |(i, pole): (usize, &crate::series::Pole)| Pole {
                real_part: pole.real_part.to_string(),
                order: pole.order,
                eigenvalue: eigenvalues.as_ref().map(|places| places[i]),
            };
            zeta.poles.iter().enumerate().map(pole).collect()
        };
        Self {
            heading: Heading::new(subject, finding, found.map(|topology| topological_text(&topology.zeta))),
            topological: found.map(|topology| Function::new(&topology.zeta.function)),
            poles: found.map(poles).unwrap_or_default(),
        }
    }

    pub fn render(&self, format: Format) -> String {
        let poles: Vec<String> = self.poles.iter().map(Pole::text).collect();
        let facts: Vec<String> = poles.iter().map(|pole| format!("pole at {pole}")).collect();
        match format {
            Format::Json => json_line(self),
            Format::Text => self.heading.text("Z_top(s)", &facts),
            Format::Csv => self.heading.csv(&["topological", "poles"], &[poles.join("; ")]),
            _ => self.heading.source(format, ["Z_{\\mathrm{top}}(s)", "Ztop"], 's', &facts),
        }
    }
}

impl MonodromyRecord {
    /// Its numbers have been checked to fit a word.
    pub fn new(subject: Subject, finding: &Finding<Singularity>) -> Self {
        let pairs = |exponents: &BTreeMap<u64, Integer>| {
            exponents.iter().map(|(m, e)| (*m, i64::exact_from(e))).collect::<Vec<_>>()
        };
        let found = finding.as_ref().ok().map(|(singularity, _)| singularity);
        let (monodromy, isolated) =
            (found.map(|found| pairs(&found.zeta.0)), found.and_then(|found| found.isolated.as_ref()));
        let orders = |found: &Singularity| {
            [1].into_iter().chain(found.zeta.cyclotomic_exponents().into_keys().filter(|&d| d > 1)).collect()
        };
        Self {
            heading: Heading::new(
                Subject { local: true, ..subject },
                finding,
                monodromy.as_deref().map(binomials_text),
            ),
            monodromy,
            eigenvalue_orders: found.map(orders).unwrap_or_default(),
            milnor: isolated.map(|isolated| i64::exact_from(&isolated.milnor)),
            characteristic_polynomial: isolated.map(|isolated| pairs(&isolated.characteristic)),
        }
    }

    pub fn render(&self, format: Format) -> String {
        let orders = self.eigenvalue_orders.iter().map(u64::to_string).collect::<Vec<_>>().join(", ");
        let cyclotomic = |(d, e): &(u64, i64)| raised(format!("Phi_{d}"), e.unsigned_abs());
        let characteristic = self
            .characteristic_polynomial
            .as_ref()
            .map(|factors| quotient(&factors.iter().map(cyclotomic).collect::<Vec<_>>(), &[]));
        let milnor = self.milnor.map(|milnor| milnor.to_string());
        let eigenvalues =
            self.monodromy.is_some().then(|| format!("eigenvalues: the primitive roots of unity of order {orders}"));
        let facts = eigenvalues.into_iter().chain(milnor.iter().map(|milnor| format!("Milnor number: {milnor}")));
        let facts: Vec<String> = facts
            .chain(characteristic.iter().map(|f| format!("characteristic polynomial, in cyclotomic factors: {f}")))
            .collect();
        match format {
            Format::Json => json_line(self),
            Format::Text => self.heading.text("zeta(t)", &facts),
            Format::Csv => {
                let headings = ["monodromy", "eigenvalue_orders", "milnor", "characteristic_polynomial"];
                self.heading.csv(&headings, &[orders, milnor.unwrap_or_default(), characteristic.unwrap_or_default()])
            }
            _ => self.heading.source(format, ["\\zeta(t)", "Zmon"], 't', &facts),
        }
    }
}

//! A series in each format.

use super::expression::{Notation, Writer, abridged_number, is_long, term_count};
use super::record::{Factor, Fit, Function, JobRecord, Record};
use super::terms::TermForm;
use super::{Format, columns, csv_row, json_line};
use crate::error::shorten;
use crate::questions::answer::Status;

const CSV_COLUMNS: [&str; 8] = ["polynomial", "prime", "status", "method", "poincare", "zeta", "poles", "counts"];
pub const ABRIDGED: &str = "(abridged for the terminal: redirect the output to a file or a pipe for all of it)";
const PLAIN: Notation = Notation::Linear(Format::Text);

/// P or Z, ready to write.
pub struct Quotient<'a> {
    pub name: &'static str,
    pub variable: &'static str,
    body: Body<'a>,
}

enum Body<'a> {
    Dense { numerator: &'a [String], factors: Vec<(&'a [String], u64)> },
    Terms { form: &'a TermForm, prime: &'a str },
}

impl Quotient<'_> {
    fn writer(&self, notation: Notation, abridged: bool) -> Writer<'static> {
        Writer { notation, variable: self.variable, abridged }
    }

    /// The numerator, and the denominator, which is empty if it is 1.
    fn parts(&self, writer: Writer) -> (String, String) {
        match &self.body {
            Body::Dense { numerator, factors } => {
                let factors = factors.iter().map(|(factor, exponent)| (writer.polynomial(factor), *exponent));
                (writer.polynomial(numerator), writer.product(factors.collect()))
            }
            Body::Terms { form, prime } => {
                (writer.term_sum(&form.numerator, prime), writer.binomials(&form.denominator, prime))
            }
        }
    }

    pub(super) fn written(&self, notation: Notation, abridged: bool) -> String {
        let writer = self.writer(notation, abridged);
        let (above, below) = self.parts(writer);
        writer.quotient(above, &below)
    }

    /// As it would be typed.
    pub fn plain(&self, abridged: bool) -> String {
        self.written(PLAIN, abridged)
    }

    fn numerator_terms(&self) -> usize {
        match &self.body {
            Body::Dense { numerator, .. } => term_count(numerator),
            Body::Terms { form, .. } => form.numerator.len(),
        }
    }

    pub fn is_long(&self) -> bool {
        match &self.body {
            Body::Dense { numerator, factors } => is_long(numerator) || factors.iter().any(|(f, _)| is_long(f)),
            Body::Terms { form, .. } => form.is_long(),
        }
    }
}

impl Record {
    fn body<'a>(
        &'a self,
        dense: &'a Option<Function>,
        terms: &'a Option<TermForm>,
        side: fn(&Factor) -> &[String],
    ) -> Option<Body<'a>> {
        let Some(function) = dense else { return terms.as_ref().map(|form| Body::Terms { form, prime: &self.prime }) };
        let mut factors: Vec<_> = self.denominator_factors.iter().map(|f| (side(f), f.exponent)).collect();
        if factors.is_empty() && function.denominator.len() > 1 {
            factors.push((&function.denominator, 1));
        }
        Some(Body::Dense { numerator: &function.numerator, factors })
    }

    pub fn poincare_quotient(&self) -> Option<Quotient<'_>> {
        let body = self.body(&self.poincare, &self.poincare_terms, |factor| &factor.poincare)?;
        Some(Quotient { name: "P", variable: "x", body })
    }

    pub fn zeta_quotient(&self) -> Option<Quotient<'_>> {
        let body = self.body(&self.zeta, &self.zeta_terms, |factor| &factor.zeta)?;
        Some(Quotient { name: "Z", variable: "T", body })
    }

    pub(super) fn quotients(&self) -> impl Iterator<Item = Quotient<'_>> {
        self.poincare_quotient().into_iter().chain(self.zeta_quotient())
    }

    pub fn poles_text(&self) -> Option<String> {
        let poles: Vec<String> =
            self.poles.as_ref()?.iter().map(|pole| format!("{} (order {})", pole.real_part, pole.order)).collect();
        Some(if poles.is_empty() { "none".to_owned() } else { format!("Re s = {}", poles.join(", ")) })
    }

    /// The polynomial and where it is integrated.
    fn heading(&self) -> Option<String> {
        let domain = if self.local { ", local at the origin" } else { "" };
        (!self.prime.is_empty())
            .then(|| format!("f = {}, p = {}{domain}", shorten(&self.polynomial, 200), shorten(&self.prime, 200)))
    }

    fn status_text(&self) -> String {
        match &self.note {
            Some(note) => format!("{}: {note}", self.status),
            None if self.fit.is_some() => {
                format!("{} (the fit equals the closed form; method: {})", self.status, self.method)
            }
            None => format!("{} (method: {})", self.status, self.method),
        }
    }

    fn recurrence_text(&self) -> Option<String> {
        let mut sum = String::new();
        for (lag, c) in (1..).zip(self.recurrence.as_ref()?).filter(|(_, c)| *c != "0") {
            let size = c.trim_start_matches('-');
            sum += &format!(
                " {} {}N(t-{lag})",
                if size == c { '+' } else { '-' },
                if size == "1" { String::new() } else { format!("{size}*") }
            );
        }
        let sum = if sum.is_empty() { " 0" } else { sum.trim_start_matches(" +") };
        Some(format!("N(t) ={sum} for t >= {}", self.recurrence_from?))
    }

    pub fn csv_cells(&self) -> [String; 8] {
        let [poincare, zeta] =
            [self.poincare_quotient(), self.zeta_quotient()].map(|q| q.map(|q| q.plain(false)).unwrap_or_default());
        let poles = self.poles_text().unwrap_or_default();
        [
            self.polynomial.clone(),
            self.prime.clone(),
            self.status.to_string(),
            self.method.clone(),
            poincare,
            zeta,
            poles,
            self.counts.join(" "),
        ]
    }

    /// The record in a format. `first` tells whether others came before it, and only text is ever `abridged`.
    pub fn render(&self, format: Format, first: bool, abridged: bool) -> String {
        let gap = if first { "" } else { "\n" }.to_owned();
        match format {
            Format::Json => json_line(self),
            Format::Csv if first => csv_row(CSV_COLUMNS) + &csv_row(self.csv_cells()),
            Format::Csv => csv_row(self.csv_cells()),
            Format::Text => gap + &self.text(abridged),
            Format::Latex => gap + &self.comments(format) + &self.latex(),
            _ => gap + &self.comments(format) + &self.program(format),
        }
    }

    fn text(&self, abridged: bool) -> String {
        const SHOWN_COUNTS: usize = 16;
        let mut lines: Vec<String> = self.heading().into_iter().collect();
        lines.extend(self.fit.as_ref().map(|fit| format!("\n{}", fit.table())));
        lines.extend(self.poincare_quotient().map(|q| format!("P(x) = {}", q.plain(abridged))));
        lines.extend(
            self.zeta_quotient()
                .map(|q| format!("Z(s) = {}, where T = {}^-s", q.plain(abridged), shorten(&self.prime, 200))),
        );
        lines.extend(self.poles_text().map(|poles| format!("poles: {poles}")));
        lines.extend(self.density.iter().map(|density| format!("density: {density}")));
        lines.extend(self.recurrence_text().map(|recurrence| format!("recurrence: {recurrence}")));
        let shown = if abridged { &self.counts[..self.counts.len().min(SHOWN_COUNTS)] } else { &self.counts };
        let counts: Vec<String> = shown.iter().map(|n| if abridged { abridged_number(n) } else { n.clone() }).collect();
        lines.push(format!("N_0..N_{} = {}", shown.len().saturating_sub(1), counts.join(", ")));
        lines.push(format!("status: {}", self.status_text()));
        if abridged && (counts != self.counts || self.quotients().any(|q| q.is_long())) {
            lines.push(ABRIDGED.to_owned());
        }
        lines.join("\n").trim_start().to_owned() + "\n"
    }

    fn comments(&self, format: Format) -> String {
        let substitution = self
            .zeta_quotient()
            .map(|_| "P is the Poincare series in x; Z is the zeta function in T = p^-s".to_owned());
        let lines =
            [self.heading(), Some(format!("status: {}", self.status_text())), substitution, self.recurrence_text()];
        lines.into_iter().flatten().map(|line| format.comment(&line)).collect()
    }

    fn latex(&self) -> String {
        const DISPLAYED_TERMS: usize = 10;
        let status =
            if self.status == Status::Proved { String::new() } else { format!(" \\quad \\mbox{{({})}}", self.status) };
        let display = |q: Quotient| {
            let (writer, is_zeta) = (q.writer(Notation::Latex, false), q.name == "Z");
            let (left, right) =
                if is_zeta { ("Z(s)", format!(", \\quad T = {}^{{-s}}", self.prime)) } else { ("P(x)", String::new()) };
            if q.numerator_terms() <= DISPLAYED_TERMS {
                return format!("\\[ {left} = {}{right}{status} \\]\n", q.written(Notation::Latex, false));
            }
            // A long numerator goes in running text, where TeX can break it.
            let name = format!("{}({})", if is_zeta { "B" } else { "A" }, q.variable);
            let (above, below) = q.parts(writer);
            format!(
                "\\[ {left} = {}{right}{status} \\]\nwhere ${name} = {above}$.\n",
                writer.quotient(name.clone(), &below)
            )
        };
        match self.status {
            Status::Insufficient => format!(
                "The evidence is insufficient for a formula. The counts begin\n${}$.\n",
                self.counts.join("$,\n$")
            ),
            _ => self.quotients().map(display).collect(),
        }
    }

    /// Assignments to P, Z and counts.
    fn program(&self, format: Format) -> String {
        let mut text: String = self
            .quotients()
            .map(|q| format.declare(q.variable) + &format.assign(q.name, &q.written(Notation::Linear(format), false)))
            .collect();
        text += &format.assign("counts", &format.list(&self.counts));
        text
    }
}

impl JobRecord {
    const CSV_COLUMNS: [&'static str; 5] = ["experiment", "parameters", "outcome", "checks", "error"];

    pub fn csv_header() -> String {
        let [first, second, rest @ ..] = Self::CSV_COLUMNS;
        csv_row([first, second].iter().chain(&CSV_COLUMNS).chain(&rest))
    }

    pub fn csv(&self) -> String {
        let checks: Vec<String> =
            self.checks.iter().map(|check| format!("{} {}", check.method, check.verdict.name())).collect();
        let last = [self.outcome().name().to_owned(), checks.join("; "), self.error.clone().unwrap_or_default()];
        csv_row(
            [self.experiment.clone(), self.parameter_text().join(", ")]
                .into_iter()
                .chain(self.record.csv_cells())
                .chain(last),
        )
    }
}

impl Format {
    /// Makes a name stand for an indeterminate over Q.
    pub(super) fn declare(self, name: &str) -> String {
        match self {
            Self::Sage => format!("{name} = polygen(QQ, '{name}')\n"),
            Self::Gp => format!("{name} = '{name};\n"),
            Self::Magma => format!("_<{name}> := RationalFunctionField(Rationals());\n"),
            _ => format!("Clear[{name}];\n"),
        }
    }

    pub(super) fn assign(self, name: &str, value: &str) -> String {
        match self {
            Self::Sage => format!("{name} = {value}\n"),
            Self::Magma => format!("{name} := {value};\n"),
            _ => format!("{name} = {value};\n"),
        }
    }

    pub(super) fn brackets(self) -> [&'static str; 2] {
        if self == Self::Mathematica { ["{", "}"] } else { ["[", "]"] }
    }

    pub(super) fn list(self, entries: &[impl std::borrow::Borrow<str>]) -> String {
        self.brackets().join(&entries.join(", "))
    }
}

impl Fit {
    pub(super) fn rows(&self) -> Vec<Vec<String>> {
        let has_tree = self.stabilisation.iter().any(|row| row.depth.is_some());
        let headings = ["T", "tree depth", "tree size", "deg numerator", "deg denominator", "held for"];
        let mut rows = vec![
            headings
                .iter()
                .filter(|heading| has_tree || !heading.starts_with("tree"))
                .map(|&heading| heading.to_owned())
                .collect(),
        ];
        for row in &self.stabilisation {
            let cells = [
                Some(row.terms),
                row.depth,
                row.size,
                Some(row.numerator_degree),
                Some(row.denominator_degree),
                Some(row.held),
            ];
            rows.push(cells.iter().flatten().map(u64::to_string).collect());
        }
        rows
    }

    fn table(&self) -> String {
        columns(&self.rows(), true)
    }
}

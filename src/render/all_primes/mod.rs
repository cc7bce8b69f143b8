//! A formula in p with its exceptional primes: the record, which is the JSON output, and the formats for people.

mod function;
pub mod judgement;

use super::expression::Notation;
use super::formula::{Names, breakable_latex, count_text, formula_text, typeset};
use super::record::{Pole, Record};
use super::{Format, SCHEMA, csv_row, json_line};
use crate::algebra::sparse::Sparse;
use crate::error::{Result, shorten};
use crate::questions::answer::Status;
use crate::questions::uniform::{General, Uniform};
use crate::series::Variety;
use serde::{Deserialize, Serialize};

/// A longer formula is set in LaTeX as a paragraph that can break.
const DISPLAYED_CHARACTERS: usize = 110;

/// The number of points of F_p^k at which all `equations` vanish and nothing in `nonzero` does.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct PointCount {
    pub name: String,
    pub variables: Vec<String>,
    pub equations: Vec<String>,
    pub nonzero: Vec<String>,
}

/// The formula for the primes in some residue classes.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Class {
    pub modulus: u64,
    pub residues: Vec<u64>,
    pub formula: String,
}

/// The factors of one multiplicity, of a polynomial in one variable.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Part {
    multiplicity: u64,
    linear_factors: u64,
    rest: Vec<String>,
    roots_mod_p: String,
}

/// What a formula or a function without a prime is about.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Subject {
    pub schema: u32,
    pub polynomial: String,
    pub variables: Vec<String>,
    #[serde(default, skip_serializing_if = "std::ops::Not::not")]
    pub local: bool,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub form: Option<String>,
}

impl Subject {
    pub fn new(polynomial: String, variables: &[String], local: bool, form: Option<String>) -> Self {
        Self { schema: SCHEMA, polynomial, variables: variables.to_vec(), local, form }
    }

    /// On one line.
    pub fn title(&self) -> String {
        let form = self.form.iter().map(|form| format!(", with the form {}", shorten(form, 100)));
        let local = self.local.then(|| ", at the origin".to_owned());
        format!("f = {}{}", shorten(&self.polynomial, 200), form.chain(local).collect::<String>())
    }
}

#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct UniformRecord {
    #[serde(flatten)]
    pub subject: Subject,
    pub status: Status,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub method: Option<String>,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub formula: Option<String>,
    pub point_counts: Vec<PointCount>,
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub classes: Vec<Class>,
    /// Every pole that the formula has at some prime, with its greatest order.
    pub poles: Vec<Pole>,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub parts: Option<Vec<Part>>,
    pub exceptional: Vec<Record>,
    pub undefined: Vec<String>,
    pub unfactored: Vec<String>,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub note: Option<String>,
}

fn listed<T: ToString>(items: &[T]) -> Vec<String> {
    items.iter().map(T::to_string).collect()
}

impl PointCount {
    fn new(name: String, variety: &Variety) -> Self {
        let variables = match ["x", "y", "z"].get(..variety.variables) {
            Some(letters) => listed(letters),
            None => (1..=variety.variables).map(|i| format!("x{i}")).collect(),
        };
        let texts = |polynomials: &[Sparse]| polynomials.iter().map(|g| g.text(&variables)).collect();
        Self { name, equations: texts(&variety.equations), nonzero: texts(&variety.nonzero), variables }
    }

    /// A sentence, in which `math` sets each formula.
    fn definition(&self, unequal: &str, math: impl Fn(&str) -> String) -> String {
        if let ([_], [g], []) = (&self.variables[..], &self.equations[..], &self.nonzero[..]) {
            return format!("{} is the number of roots mod {} of {}", math(&self.name), math("p"), math(g));
        }
        let equations = self.equations.iter().map(|g| math(&format!("{g} = 0")));
        let conditions: Vec<String> = equations.chain(self.nonzero.iter().map(|g| math(g) + unequal)).collect();
        let point = math(&format!("({})", self.variables.join(", ")));
        format!("{} is the number of {point} mod {} with {}", math(&self.name), math("p"), conditions.join(", "))
    }
}

/// In one variable a count is named after its multiplicity, and otherwise after its place.
fn name(general: &General, variety: &Variety) -> String {
    let by_part = general.parts.iter().flatten().find(|part| part.variety().as_ref() == Some(variety));
    let place = || general.formula.varieties().iter().position(|known| **known == *variety).unwrap_or(0) as u64 + 1;
    format!("n_{}", by_part.map_or_else(place, |part| part.multiplicity))
}

pub fn poles_line(poles: &[Pole]) -> String {
    let pole = |pole: &Pole| match pole.order {
        1 => pole.real_part.clone(),
        order => format!("{} (order {order})", pole.real_part),
    };
    if poles.is_empty() { "none".to_owned() } else { poles.iter().map(pole).collect::<Vec<_>>().join(", ") }
}

/// A formula as a display, or as a paragraph if it is long.
pub fn latex_equation(left: &str, text: &str) -> String {
    match text.len() <= DISPLAYED_CHARACTERS {
        true => format!("\\[ {left} = {} \\]\n", typeset(text, Notation::Latex)),
        false => format!("\\begin{{flushleft}}\n${left} = {}$\n\\end{{flushleft}}\n", breakable_latex(text)),
    }
}

impl UniformRecord {
    pub fn new(subject: Subject, uniform: &Uniform, exceptional: Vec<Record>) -> Result<Self> {
        let mut record = Self {
            subject,
            status: uniform.status,
            method: None,
            formula: None,
            point_counts: Vec::new(),
            classes: Vec::new(),
            poles: Vec::new(),
            parts: None,
            exceptional,
            undefined: listed(&uniform.undefined),
            unfactored: listed(&uniform.unfactored),
            note: uniform.note.clone(),
        };
        let Some(general) = &uniform.general else { return Ok(record) };
        let (formula, names): (_, Names) = (&general.formula, &|variety| name(general, variety));
        (record.method, record.formula) = (Some(general.method.to_owned()), Some(formula_text(formula, names)));
        record.point_counts =
            formula.varieties().iter().map(|variety| PointCount::new(names(variety), variety)).collect();
        record.poles = formula
            .poles()
            .iter()
            .map(|pole| Pole { real_part: pole.real_part.to_string(), order: pole.order })
            .collect();
        for class in formula.shown_classes(|q| uniform.covers(&q.into()))? {
            record.classes.push(Class {
                formula: formula_text(&class.formula, names),
                modulus: class.modulus,
                residues: class.residues,
            });
        }
        let part = |part: &crate::univariate::all_primes::Part| {
            let roots = count_text(&part.roots(), names);
            let roots_mod_p = if roots.contains(" + ") { format!("({roots})") } else { roots };
            Part { multiplicity: part.multiplicity, linear_factors: part.linear, rest: listed(&part.rest), roots_mod_p }
        };
        record.parts = general.parts.as_ref().map(|parts| parts.iter().map(part).collect());
        Ok(record)
    }

    /// The primes that the formula is claimed for.
    pub fn scope(&self) -> String {
        let mut exceptions: Vec<String> =
            self.exceptional.iter().map(|record| &record.prime).chain(&self.undefined).cloned().collect();
        exceptions.sort_by_key(|p| (p.len(), p.clone()));
        exceptions.extend(self.unfactored.iter().map(|n| format!("the divisors of {n}")));
        match (self.status, exceptions.is_empty()) {
            (Status::Proved, true) => "for every prime p".to_owned(),
            (Status::Proved, false) => format!("for every prime p except {}", exceptions.join(", ")),
            (_, true) => "conjecturally for almost every prime p".to_owned(),
            (_, false) => format!("conjecturally for almost every prime p other than {}", exceptions.join(", ")),
        }
    }

    /// What is not claimed, or not proved.
    fn caveats(&self) -> Vec<String> {
        let undefined =
            self.undefined.iter().map(|p| format!("f is not defined at p = {p}, which divides its denominator"));
        let unfactored = self.unfactored.iter();
        let unfactored = unfactored
            .map(|n| format!("the cofactor {n} was not factored in time, and nothing is claimed for its primes"));
        let unproved = self.exceptional.iter().filter(|record| record.status != Status::Proved);
        let unproved = unproved.map(|record| {
            format!("at p = {} the status is {}: {}", record.prime, record.status, record.note.as_deref().unwrap_or(""))
        });
        undefined.chain(unfactored).chain(unproved).collect()
    }

    fn definitions(&self) -> impl Iterator<Item = String> {
        self.point_counts.iter().map(|count| count.definition(" != 0", str::to_owned))
    }

    fn comments(&self, format: Format) -> String {
        let title = format!("{}; T = p^-s; status: {}", self.subject.title(), self.status);
        let lines = [title].into_iter().chain(self.formula.is_some().then(|| self.scope())).chain(self.note.clone());
        lines.chain(self.caveats()).map(|line| format.comment(&line)).collect()
    }

    pub fn render(&self, format: Format, abridged: bool) -> String {
        match format {
            Format::Json => json_line(self),
            Format::Csv => self.csv(),
            Format::Text => self.text(abridged),
            Format::Latex => self.latex(),
            _ => self.comments(format) + &format.declare("T") + &function::of_p(self, format),
        }
    }

    fn csv(&self) -> String {
        let row = |record: &Record| {
            let zeta = record.zeta_quotient().map(|q| q.plain(false)).unwrap_or_default();
            let note = if record.status == Status::Proved { String::new() } else { record.status.to_string() };
            csv_row([&record.prime, &zeta, &note])
        };
        let notes =
            self.formula.is_some().then(|| self.scope()).into_iter().chain(self.note.clone()).chain(self.caveats());
        let notes = notes.chain(self.definitions()).collect::<Vec<_>>().join("; ");
        csv_row(["prime", "zeta", "note"])
            + &self.exceptional.iter().map(row).collect::<String>()
            + &csv_row(["other", self.formula.as_deref().unwrap_or(""), &notes])
    }

    fn text(&self, abridged: bool) -> String {
        let mut lines = vec![format!("{}, T = p^-s", self.subject.title())];
        match &self.formula {
            Some(formula) => lines.extend([format!("{}:", self.scope()), format!("  Z(s) = {formula}")]),
            None => lines.extend(self.note.iter().map(|note| format!("no formula in p: {note}"))),
        }
        lines.extend(self.definitions().map(|line| format!("  {line}")));
        for Class { modulus, residues, formula } in &self.classes {
            lines.push(format!(
                "  that is, for p = {} mod {modulus}:\n    Z(s) = {formula}",
                listed(residues).join(", ")
            ));
        }
        lines.extend(self.formula.is_some().then(|| format!("  poles, by real part: {}", poles_line(&self.poles))));
        let zetas = || self.exceptional.iter().filter_map(|record| Some((&record.prime, record.zeta_quotient()?)));
        lines.extend(zetas().map(|(p, q)| format!("p = {p}:\n  Z(s) = {}", q.plain(abridged))));
        lines.extend(self.caveats().into_iter().chain([format!("status: {}", self.status)]));
        lines.extend(self.note.iter().filter(|_| self.formula.is_some()).map(|note| format!("note: {note}")));
        lines.extend((abridged && zetas().any(|(_, q)| q.is_long())).then(|| super::series::ABRIDGED.to_owned()));
        lines.join("\n") + "\n"
    }

    fn latex(&self) -> String {
        let mut text = self.comments(Format::Latex) + "Put $T = p^{-s}$.\n";
        if let Some(formula) = &self.formula {
            text += &format!(
                "Then, {},\n{}",
                self.scope().replace("prime p", "prime $p$"),
                latex_equation("Z(s)", formula)
            );
        }
        let math = |formula: &str| format!("${}$", typeset(formula, Notation::Latex));
        text.extend(self.point_counts.iter().map(|count| format!("Here {}.\n", count.definition("${} \\ne 0$", math))));
        for Class { modulus, residues, formula } in &self.classes {
            let residues = listed(residues).join(", ");
            text +=
                &format!("For $p \\equiv {residues} \\pmod{{{modulus}}}$ this is\n{}", latex_equation("Z(s)", formula));
        }
        for record in &self.exceptional {
            let hedge = if record.status == Status::Proved { "" } else { " conjecturally," };
            let display =
                |q: super::series::Quotient| format!("\\[ Z(s) = {} \\]\n", q.written(Notation::Latex, false));
            text.extend(record.zeta_quotient().map(|q| format!("At $p = {}$,{hedge}\n{}", record.prime, display(q))));
        }
        text
    }
}

//! A formula in p with its exceptional primes: the record, which is the JSON output.

mod function;
pub mod judgement;
mod prose;

use super::formula::{Names, count_text, formula_text};
use super::math::Math;
use super::ratio::Ratio;
use super::record::{Pole, Record};
use super::{Format, SCHEMA, Style, csv_row, json_line};
use crate::algebra::sparse::Sparse;
use crate::error::{Result, shorten};
use crate::parse::Source;
use crate::questions::answer::Status;
use crate::questions::uniform::{General, Uniform};
use crate::series::{Formula, Variety};
use serde::{Deserialize, Serialize};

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
    pub poles: Vec<Pole>,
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

    /// The problem, with no prime and no answer.
    pub(super) fn problem(&self) -> Record {
        let (variables, local, form) = (self.variables.clone(), self.local, self.form.clone());
        let system = Source::parse(&self.polynomial, &variables, &[]).is_ok_and(|source| source.is_system());
        Record { variables, local, form, system, ..Record::blank(self.polynomial.clone(), String::new(), "") }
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

    /// A sentence, in which `math` sets each formula, and `is_not_zero` follows one.
    pub(super) fn definition(&self, is_not_zero: &str, math: impl Fn(&Math) -> String) -> String {
        let math = |text: &str| math(&Math::stored(text));
        if let ([_], [g], []) = (&self.variables[..], &self.equations[..], &self.nonzero[..]) {
            return format!("{} is the number of roots mod {} of {}", math(&self.name), math("p"), math(g));
        }
        let equations = self.equations.iter().map(|g| format!("{} = {}", math(g), math("0")));
        let conditions: Vec<String> = equations.chain(self.nonzero.iter().map(|g| math(g) + is_not_zero)).collect();
        let point = self.variables.iter().map(|x| math(x)).collect::<Vec<_>>().join(", ");
        format!("{} is the number of ({point}) mod {} with {}", math(&self.name), math("p"), conditions.join(", "))
    }
}

fn poles(formula: &Formula) -> Vec<Pole> {
    formula.poles().iter().map(Pole::new).collect()
}

/// In one variable a count is named after its multiplicity, and otherwise after its place.
fn name(general: &General, variety: &Variety) -> String {
    let by_part = general.parts.iter().flatten().find(|part| part.variety().as_ref() == Some(variety));
    let place = || general.formula.varieties().iter().position(|known| **known == *variety).unwrap_or(0) as u64 + 1;
    format!("n_{}", by_part.map_or_else(place, |part| part.multiplicity))
}

/// A stored formula in p and T, as a style writes it.
pub(super) fn styled(formula: &str, style: Style) -> Ratio {
    let formula = Math::stored(formula);
    Ratio::of(if style == Style::Expanded { formula } else { formula.in_falling_powers(style.zeta_variable()) })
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
        record.poles = poles(formula);
        for class in formula.shown_classes(|q| uniform.covers(&q.into()))? {
            record.classes.push(Class {
                formula: formula_text(&class.formula, names),
                poles: poles(&class.formula),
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

    /// The primes that are listed, in ascending order.
    pub(super) fn listed_primes(&self) -> Vec<String> {
        let mut primes: Vec<String> =
            self.exceptional.iter().map(|record| &record.prime).chain(&self.undefined).cloned().collect();
        primes.sort_by_key(|p| (p.len(), p.clone()));
        primes
    }

    /// The primes that the formula is claimed for, where `math` sets each formula.
    fn scope(&self, math: impl Fn(&Math) -> String) -> String {
        let (p, number) = (math(&Math::name("p")), |digits: &String| math(&Math::rational(digits)));
        let divisors = self.unfactored.iter().map(|n| format!("the divisors of {}", number(n)));
        let exceptions = self.listed_primes().iter().map(number).chain(divisors).collect::<Vec<_>>().join(", ");
        match (self.status, exceptions.is_empty()) {
            (Status::Proved, true) => format!("for every prime {p}"),
            (Status::Proved, false) => format!("for every prime {p} except {exceptions}"),
            (_, true) => format!("conjecturally for almost every prime {p}"),
            (_, false) => format!("conjecturally for almost every prime {p} other than {exceptions}"),
        }
    }

    /// Whether a longer time limit could give no more.
    pub fn is_complete(&self) -> bool {
        let mut statuses = self.exceptional.iter().map(|record| record.status).chain([self.status]);
        self.unfactored.is_empty() && statuses.all(|status| status == Status::Proved)
    }

    /// The primes at which nothing is claimed.
    pub(super) fn unclaimed(&self) -> impl Iterator<Item = String> {
        let undefined = |p| format!("f is not defined at p = {p}, which divides its denominator");
        let unfactored =
            |n| format!("the cofactor {n} was not factored in time, and nothing is claimed for its primes");
        self.undefined.iter().map(undefined).chain(self.unfactored.iter().map(unfactored))
    }

    /// What is not claimed, or not proved.
    fn caveats(&self) -> Vec<String> {
        let unproved = self.exceptional.iter().filter(|record| record.status != Status::Proved);
        let unproved = unproved.map(|record| {
            format!("at p = {} the status is {}: {}", record.prime, record.status, record.note.as_deref().unwrap_or(""))
        });
        self.unclaimed().chain(unproved).collect()
    }

    fn definitions(&self) -> impl Iterator<Item = String> {
        self.point_counts.iter().map(|count| count.definition(" != 0", Math::text))
    }

    fn comments(&self, format: Format) -> String {
        let title = format!("{}; T = p^-s; status: {}", self.subject.title(), self.status);
        let scope = self.formula.is_some().then(|| self.scope(Math::text));
        let lines = [title].into_iter().chain(scope).chain(self.note.clone());
        lines.chain(self.caveats()).map(|line| format.comment(&line)).collect()
    }

    /// The style bears on text and LaTeX, and only text is ever `abridged`.
    pub fn render(&self, style: Style, format: Format, abridged: bool) -> String {
        match format {
            Format::Json => json_line(self),
            Format::Csv => self.csv(),
            Format::Text => self.text(style, abridged),
            Format::Latex => self.comments(format) + &self.latex(style),
            _ => self.comments(format) + &format.declare("T") + &function::of_p(self, format),
        }
    }

    /// Where the formula holds, and what its names mean.
    fn notes(&self) -> Vec<String> {
        let scope = self.formula.is_some().then(|| self.scope(Math::text));
        scope.into_iter().chain(self.note.clone()).chain(self.caveats()).chain(self.definitions()).collect()
    }

    /// All that is known, for one cell of a table.
    pub(super) fn cell(&self) -> String {
        let exception = |record: &Record| Some(format!("at p = {}: {}", record.prime, record.zeta_quotient()?.plain()));
        let parts =
            self.formula.iter().cloned().chain(self.notes()).chain(self.exceptional.iter().filter_map(exception));
        parts.collect::<Vec<_>>().join("; ")
    }

    fn csv(&self) -> String {
        let row = |record: &Record| {
            let zeta = record.zeta_quotient().map(|q| q.plain()).unwrap_or_default();
            let note = if record.status == Status::Proved { String::new() } else { record.status.to_string() };
            csv_row([&record.prime, &zeta, &note])
        };
        csv_row(["prime", "zeta", "note"])
            + &self.exceptional.iter().map(row).collect::<String>()
            + &csv_row(["other", self.formula.as_deref().unwrap_or(""), &self.notes().join("; ")])
    }
}

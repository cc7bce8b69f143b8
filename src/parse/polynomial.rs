//! A polynomial or a system as it was written, with its form and its region. It may depend on the prime and
//! on parameters.

use super::expand::{self, Meaning};
use super::grammar::{self, Subject};
use super::header::{self, Header};
use super::names::{self, canonical, is_name};
use super::program::Program;
use super::readings::{Reading, Warning};
use super::trace::Trace;
use super::{factored, layout, system};
use crate::algebra::expanded::{Conditions, Expanded, Shape};
use crate::algebra::product::Product;
use crate::arith::numbers::*;
use crate::arith::prime::Prime;
use crate::error::{Error, Result, shorten};
use crate::limits;

#[derive(Clone, Copy, Debug, PartialEq)]
enum Role {
    Variable(usize),
    Parameter(usize),
    Prime,
}

/// Where a polynomial stands, as an error names it.
#[derive(Clone, Copy, Debug, PartialEq)]
enum Place {
    Alone,
    Member(usize),
    Form,
    Units,
}

/// One of the polynomials of a problem.
#[derive(Clone, Debug)]
struct Part {
    place: Place,
    program: Program,
    /// For each name in the program.
    roles: Vec<Role>,
}

#[derive(Clone, Debug)]
pub struct Source {
    /// The equations, then the form and the units if there are any.
    parts: Vec<Part>,
    /// A system's text. That of one polynomial, which may be long, is only in its program.
    system: Option<String>,
    conditions: Conditions<String>,
    variables: Vec<String>,
    warnings: Vec<Warning>,
}

impl Place {
    fn name_in(self, error: Error) -> Error {
        match self {
            Self::Alone => error,
            Self::Member(i) => error.within(format_args!("polynomial {} of the system", i + 1)),
            Self::Form => error.within("the form"),
            Self::Units => error.within("the unit condition"),
        }
    }
}

/// The text of a part, and what names it.
struct Draft {
    place: Place,
    text: String,
    header: Option<Header>,
}

impl Draft {
    fn new(place: Place, text: String, declared: &[String]) -> Self {
        // `x(y) = 1` and `y = x^2` are equations; `p(x) =` and `f =` define.
        let is_function = |name: &str, applied: bool| {
            !declared.iter().any(|known| known == name)
                && if applied { !name.chars().all(|c| "uvwxyz".contains(c)) } else { matches!(name, "f" | "g" | "F") }
        };
        Self { place, header: header::of_polynomial(&text, is_function), text }
    }

    fn compile(self, declared: &[String]) -> Result<(Part, Trace, Option<Header>)> {
        let Self { place, text, header } = self;
        let body = header.as_ref().map_or(0, |header| header.end)..text.len();
        let compiled =
            layout::check_linear(&text).and_then(|()| grammar::compile(text, body, declared, Subject::Polynomial));
        let (program, trace) = compiled.map_err(|error| place.name_in(error))?;
        Ok((Part { place, program, roles: Vec::new() }, trace, header))
    }
}

impl Source {
    /// If `variables` is empty, they are those that the text names.
    pub fn parse(text: impl Into<String>, variables: &[String], parameters: &[String]) -> Result<Self> {
        Self::with_conditions(text, &Conditions::default(), variables, parameters)
    }

    /// If `variables` is empty, they are those that the text and the conditions name.
    pub fn with_conditions(
        text: impl Into<String>,
        conditions: &Conditions<String>,
        variables: &[String],
        parameters: &[String],
    ) -> Result<Self> {
        let mut variables = declared_variables(variables);
        let parameters: Vec<String> = parameters.iter().map(|name| canonical(name)).collect();
        let (mut texts, system) = equations(layout::joined(text))?;
        texts.extend(conditions.form.iter().map(|text| (Place::Form, layout::joined(text))));
        texts.extend(conditions.units.iter().map(|text| (Place::Units, layout::joined(text))));
        let given = [&variables[..], &parameters].concat();
        let drafts: Vec<Draft> = texts.into_iter().map(|(place, text)| Draft::new(place, text, &given)).collect();
        if variables.is_empty() {
            variables = arguments(&drafts, &parameters);
        }
        let declared = [&variables[..], &parameters].concat();
        check_declared(&declared)?;

        let compiled: Vec<_> = drafts.into_iter().map(|draft| draft.compile(&declared)).collect::<Result<_>>()?;
        if variables.is_empty() {
            variables = named_variables(compiled.iter().map(|(part, ..)| part), &parameters)?;
        }
        if variables.len() > limits::VARIABLES {
            return Err(too_many_variables());
        }
        let readings = |(part, trace, header): &(Part, Trace, Option<Header>)| {
            let is_shared = |name: &str| {
                let mut others = compiled.iter().filter(|(other, ..)| other.place != part.place);
                others.any(|(other, ..)| other.program.names.iter().any(|used| used == name))
            };
            Reading { program: &part.program, trace, declared: &declared, variables: &variables }
                .of_polynomial(header.as_ref(), &is_shared)
        };
        let warnings = compiled.iter().flat_map(readings).take(MOST_WARNINGS).collect();
        let parts = compiled.into_iter().map(|(part, ..)| part.with_roles(&variables, &parameters));
        let parts = parts.collect::<Result<_>>()?;
        Ok(Self { parts, system, conditions: conditions.map(|text| layout::one_line(text)), variables, warnings })
    }

    /// The text of the polynomial or the system, with its comments and its layout.
    pub fn written(&self) -> &str {
        self.system.as_ref().unwrap_or(&self.parts[0].program.text)
    }

    /// That text on one line.
    pub fn text(&self) -> String {
        layout::one_line(self.written())
    }

    /// Each on one line.
    pub fn conditions(&self) -> &Conditions<String> {
        &self.conditions
    }

    /// The other common readings of the text.
    pub fn warnings(&self) -> &[Warning] {
        &self.warnings
    }

    /// Whether version 0.1.0 may have read the text as another polynomial.
    pub fn is_revised(&self) -> bool {
        self.parts.iter().any(|part| part.program.revised)
    }

    /// The variables as the key of a stored job spells them.
    pub fn stored_variables(&self) -> Vec<String> {
        self.variables.iter().map(|name| names::without_last_underscore(name)).collect()
    }

    pub fn variables(&self) -> &[String] {
        &self.variables
    }

    /// Whether it is one polynomial in one variable with no conditions, for which nothing is searched.
    pub fn is_univariate(&self) -> bool {
        self.variables.len() == 1 && self.parts.len() == 1 && !self.conditions.primitive
    }

    /// Whether it has two equations or more.
    pub fn is_system(&self) -> bool {
        self.parts.iter().any(|part| part.place == Place::Member(1))
    }

    /// Each of its polynomials as it was typed.
    pub fn syntax(&self) -> Result<Vec<super::Syntax>> {
        self.parts.iter().map(|part| part.program.syntax()).collect()
    }

    pub fn uses_prime(&self) -> bool {
        self.parts.iter().any(|part| part.roles.contains(&Role::Prime))
    }

    pub fn uses_parameter(&self, index: usize) -> bool {
        self.parts.iter().any(|part| part.roles.contains(&Role::Parameter(index)))
    }

    pub fn expand(&self, prime: Option<&Prime>, parameters: &[Integer]) -> Result<Expanded> {
        let (variables, mut conditions) = (self.variables.clone(), Conditions::default());
        if self.is_univariate() {
            let meanings = self.parts[0].meanings(prime, parameters)?;
            let (f, denominator) = expand::dense(&self.parts[0].program, &meanings)?;
            return Ok(Expanded { variables, shape: Shape::One(f), conditions, denominator });
        }
        let (mut equations, mut denominator, mut bits) = (Vec::new(), Natural::ONE, 0.0);
        for part in &self.parts {
            let (f, own) = part.product(prime, parameters).map_err(|error| part.place.name_in(error))?;
            bits += f.bits() + own.significant_bits() as f64;
            limits::check_bits(bits, 2 * limits::EXPANDED_BITS, "the system", "use a smaller one")?;
            denominator = denominator.lcm(own);
            match part.place {
                Place::Form if f.is_zero() => return Err(Error::input("the form is zero; leave it out, or give 1")),
                Place::Form => conditions.form = Some(f),
                Place::Units => conditions.units = Some(f),
                Place::Alone | Place::Member(_) => equations.push(f),
            }
        }
        conditions.primitive = self.conditions.primitive;
        let shape = if equations.len() == 1 { Shape::Several(equations.remove(0)) } else { Shape::System(equations) };
        Ok(Expanded { variables, shape, conditions, denominator })
    }
}

/// More warnings than this would not be read.
const MOST_WARNINGS: usize = 10;

impl Part {
    fn with_roles(self, variables: &[String], parameters: &[String]) -> Result<Self> {
        let role = |(i, name): (usize, &String)| {
            let place = |list: &[String]| list.iter().position(|known| known == name);
            let role = place(variables)
                .map(Role::Variable)
                .or(place(parameters).map(Role::Parameter))
                .or((name == "p").then_some(Role::Prime));
            let message = || format!("`{name}` is not among the declared variables, {}", variables.join(", "));
            role.ok_or_else(|| self.place.name_in(self.program.error_at(i, message())))
        };
        let roles = self.program.names.iter().enumerate().map(role).collect::<Result<_>>()?;
        Ok(Self { roles, ..self })
    }

    fn meanings(&self, prime: Option<&Prime>, parameters: &[Integer]) -> Result<Vec<Meaning>> {
        let meaning = |(i, role): (usize, &Role)| match (*role, prime) {
            (Role::Variable(index), _) => Ok(Meaning::Variable(index)),
            (Role::Parameter(index), _) => Ok(Meaning::Value(parameters[index].clone())),
            (Role::Prime, Some(p)) => Ok(Meaning::Value(p.value().into())),
            (Role::Prime, None) => Err(self
                .program
                .error_at(i, "`p` stands for the prime, and no prime is given here; write a number".to_owned())),
        };
        self.roles.iter().enumerate().map(meaning).collect()
    }

    fn product(&self, prime: Option<&Prime>, parameters: &[Integer]) -> Result<(Product, Natural)> {
        factored::product(&self.program, &self.meanings(prime, parameters)?)
    }
}

type Equations = (Vec<(Place, String)>, Option<String>);

/// The text of each equation, and the whole text unless it is the only one.
fn equations(text: String) -> Result<Equations> {
    let members = system::members(&text)?;
    if members.len() == 1 && members[0].len() == text.len() {
        return Ok((vec![(Place::Alone, text)], None));
    }
    let members = members.into_iter().enumerate().map(|(i, member)| (Place::Member(i), member.to_owned())).collect();
    Ok((members, Some(text)))
}

fn declared_variables(list: &[String]) -> Vec<String> {
    // A list that was split at every comma has `a[1,2]` in two pieces.
    if list.is_empty() { Vec::new() } else { names::entries(&list.join(",")).map(canonical).collect() }
}

/// The variables that headers such as `f(x, y) =` declare.
fn arguments(drafts: &[Draft], parameters: &[String]) -> Vec<String> {
    let mut variables: Vec<String> = Vec::new();
    for header in drafts.iter().filter_map(|draft| draft.header.as_ref()) {
        let is_new = |name: &&String| *name != "p" && !parameters.contains(name) && !variables.contains(name);
        let new: Vec<String> = header.arguments.iter().filter(is_new).cloned().collect();
        variables.extend(new);
    }
    variables
}

fn too_many_variables() -> Error {
    Error::limit(format!("there are more than {} variables", limits::VARIABLES))
}

fn check_declared(declared: &[String]) -> Result<()> {
    match (0..declared.len()).find(|&i| !is_name(&declared[i]) || declared[..i].contains(&declared[i])) {
        Some(i) => Err(Error::input(format!(
            "`{}` is not a name, or is declared twice; write a list such as x,y",
            shorten(&declared[i], 30)
        ))),
        None => Ok(()),
    }
}

/// The names that are neither the prime nor parameters, in order; x if there is none.
fn named_variables<'a>(parts: impl Iterator<Item = &'a Part>, parameters: &[String]) -> Result<Vec<String>> {
    let mut variables: Vec<String> = Vec::new();
    for (part, (i, name)) in parts.flat_map(|part| part.program.names.iter().enumerate().map(move |name| (part, name)))
    {
        if name == "p" || parameters.contains(name) || variables.contains(name) {
            continue;
        }
        // A change of case is far more often a slip than a new variable.
        let is_twin = |known: &&str| known.eq_ignore_ascii_case(name);
        if let Some(twin) = variables.iter().chain(parameters).map(String::as_str).chain(["p"]).find(is_twin) {
            let message = format!(
                "`{name}` differs from `{twin}` only in case; write `{twin}`, or declare both with --variables"
            );
            return Err(part.place.name_in(part.program.error_at(i, message)));
        }
        if variables.len() == limits::VARIABLES {
            return Err(too_many_variables());
        }
        variables.push(name.clone());
    }
    variables.sort_by_cached_key(|name| names::order(name));
    Ok(if variables.is_empty() { vec!["x".to_owned()] } else { variables })
}

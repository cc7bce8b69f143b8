//! A polynomial as it was written, which may depend on the prime and on parameters.

use super::expand::{Expander, Meaning};
use super::grammar::{self, Subject};
use super::names::{self, canonical, is_name};
use super::program::Program;
use super::readings::{Reading, Warning};
use super::{header, layout};
use crate::algebra::expanded::{Expanded, Shape};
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

#[derive(Clone, Debug)]
pub struct Source {
    program: Program,
    variables: Vec<String>,
    /// For each name in the program.
    roles: Vec<Role>,
    warnings: Vec<Warning>,
}

impl Source {
    /// If `variables` is empty, they are those that the text names.
    pub fn parse(text: impl Into<String>, variables: &[String], parameters: &[String]) -> Result<Self> {
        // A list that was split at every comma has `a[1,2]` in two pieces.
        let mut variables: Vec<String> = if variables.is_empty() {
            Vec::new()
        } else {
            names::entries(&variables.join(",")).map(canonical).collect()
        };
        let parameters: Vec<String> = parameters.iter().map(|name| canonical(name)).collect();
        let text = layout::joined(text);
        layout::check_linear(&text)?;
        // `x(y) = 1` and `y = x^2` are equations; `p(x) =` and `f =` define.
        let is_function = |name: &str, applied: bool| {
            let declared = variables.iter().chain(&parameters).any(|known| known == name);
            !declared
                && if applied { !name.chars().all(|c| "uvwxyz".contains(c)) } else { matches!(name, "f" | "g" | "F") }
        };
        let header = header::of_polynomial(&text, is_function);
        if let Some(header) = header.as_ref().filter(|_| variables.is_empty()) {
            variables =
                header.arguments.iter().filter(|name| *name != "p" && !parameters.contains(name)).cloned().collect();
        }
        let declared = [&variables[..], &parameters].concat();
        if let Some(i) = (0..declared.len()).find(|&i| !is_name(&declared[i]) || declared[..i].contains(&declared[i])) {
            return Err(Error::input(format!(
                "`{}` is not a name, or is declared twice; write a list such as x,y",
                shorten(&declared[i], 30)
            )));
        }
        let body = header.as_ref().map_or(0, |header| header.end)..text.len();
        let (program, trace) = grammar::compile(text, body, &declared, Subject::Polynomial)?;
        if variables.is_empty() {
            variables = named_variables(&program, &parameters)?;
        }
        if variables.len() > limits::VARIABLES {
            return Err(Error::limit(format!("there are more than {} variables", limits::VARIABLES)));
        }
        let role = |(i, name): (usize, &String)| {
            let place = |list: &[String]| list.iter().position(|known| known == name);
            let role = place(&variables)
                .map(Role::Variable)
                .or(place(&parameters).map(Role::Parameter))
                .or((name == "p").then_some(Role::Prime));
            role.ok_or_else(|| {
                program.error_at(i, format!("`{name}` is not among the declared variables, {}", variables.join(", ")))
            })
        };
        let roles = program.names.iter().enumerate().map(role).collect::<Result<_>>()?;
        let reading = Reading { program: &program, trace: &trace, declared: &declared, variables: &variables };
        let warnings = reading.of_polynomial(header.as_ref());
        Ok(Self { program, variables, roles, warnings })
    }

    /// The text on one line.
    pub fn text(&self) -> String {
        layout::one_line(&self.program.text)
    }

    /// The other common readings of the text.
    pub fn warnings(&self) -> &[Warning] {
        &self.warnings
    }

    /// Whether version 0.1.0 may have read the text as another polynomial.
    pub fn is_revised(&self) -> bool {
        self.program.revised
    }

    /// The variables as the key of a stored job spells them.
    pub fn stored_variables(&self) -> Vec<String> {
        self.variables.iter().map(|name| names::without_last_underscore(name)).collect()
    }

    pub fn variables(&self) -> &[String] {
        &self.variables
    }

    pub fn uses_prime(&self) -> bool {
        self.roles.contains(&Role::Prime)
    }

    pub fn uses_parameter(&self, index: usize) -> bool {
        self.roles.contains(&Role::Parameter(index))
    }

    pub fn expand(&self, prime: Option<&Prime>, parameters: &[Integer]) -> Result<Expanded> {
        let meaning = |(i, role): (usize, &Role)| match (*role, prime) {
            (Role::Variable(index), _) => Ok(Meaning::Variable(index)),
            (Role::Parameter(index), _) => Ok(Meaning::Value(parameters[index].clone())),
            (Role::Prime, Some(p)) => Ok(Meaning::Value(p.value().into())),
            (Role::Prime, None) => Err(self
                .program
                .error_at(i, "`p` stands for the prime, and no prime is given here; write a number".to_owned())),
        };
        let meanings: Vec<Meaning> = self.roles.iter().enumerate().map(meaning).collect::<Result<_>>()?;
        let (f, denominator) = self.program.run(&mut Expander::new(&meanings))?.reduced();
        let shape = if self.variables.len() == 1 { Shape::One(f.into_dense(0)) } else { Shape::Several(f.into()) };
        Ok(Expanded { variables: self.variables.clone(), shape, denominator })
    }
}

/// The names that are neither the prime nor parameters, in order; x if there is none.
fn named_variables(program: &Program, parameters: &[String]) -> Result<Vec<String>> {
    let mut variables: Vec<String> = Vec::new();
    for (i, name) in program.names.iter().enumerate().filter(|(_, name)| *name != "p" && !parameters.contains(name)) {
        // A change of case is far more often a slip than a new variable.
        let twin = variables
            .iter()
            .chain(parameters)
            .map(String::as_str)
            .chain(["p"])
            .find(|known| known.eq_ignore_ascii_case(name));
        if let Some(twin) = twin {
            return Err(program.error_at(
                i,
                format!(
                    "`{name}` differs from `{twin}` only in case; write `{twin}`, or declare both with --variables"
                ),
            ));
        }
        variables.push(name.clone());
    }
    variables.sort_by_cached_key(|name| names::order(name));
    Ok(if variables.is_empty() { vec!["x".to_owned()] } else { variables })
}

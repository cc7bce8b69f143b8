//! A user's formula, as a paper prints it: Z in p and T = p^-s, or P in p and x.
//!
//! Parsing gives a program and the role of each name in it, and assumes nothing about p. `at_prime` runs
//! that program for a given prime, and `in_class` for a symbolic one.

mod abbreviation;
mod at_prime;
mod in_class;

use super::grammar::{self, Subject};
use super::names::canonical;
use super::program::Program;
use super::readings::{Reading, Warning};
use super::{header, latex, layout};
use crate::error::Result;

/// What a name in a formula stands for.
#[derive(Clone, Copy, Debug, PartialEq)]
enum Role {
    Prime,
    /// p^-s, the variable of Z.
    T,
    /// It may stand only in the exponent of a power of p.
    S,
    /// The variable of P.
    X,
    Parameter(usize),
}

/// The letters that have a meaning, unless a parameter has taken them.
const LETTERS: [(&str, Role); 6] =
    [("p", Role::Prime), ("q", Role::Prime), ("T", Role::T), ("t", Role::T), ("s", Role::S), ("x", Role::X)];

#[derive(Clone, Debug)]
struct Expression {
    program: Program,
    /// For each name in the program.
    roles: Vec<Role>,
}

#[derive(Clone, Debug)]
pub struct FormulaSource {
    function: Expression,
    is_zeta: bool,
    /// What a closing `, where T = 3^-s` says that T is.
    substitution: Option<Expression>,
    warnings: Vec<Warning>,
}

impl FormulaSource {
    /// Unless `is_zeta` is given, the header or the variable tells which function is meant.
    pub fn parse(text: &str, is_zeta: Option<bool>, parameters: &[String]) -> Result<Self> {
        let parameters: Vec<String> = parameters.iter().map(|name| canonical(name)).collect();
        let declared: Vec<String> =
            parameters.iter().cloned().chain(LETTERS.map(|(letter, _)| letter.to_owned())).collect();
        let text = abbreviation::written_out(latex::without_breaks(layout::joined(text)))?;
        layout::check_linear(&text)?;
        let header = header::of_formula(&text);
        let start = header.as_ref().map_or(0, |header| header.end);
        let clause = closing_clause(&text, start, &parameters);
        let compile = |body| grammar::compile(text.clone(), body, &declared, Subject::Formula);

        let (program, trace) = compile(start..clause.map_or(text.len(), |clause| clause.comma))?;
        let warnings = Reading { program: &program, trace: &trace, declared: &declared, variables: &[] }.of_formula();
        let named = header.filter(|header| !header.name.is_empty()).map(|header| header.name != "P");
        let is_zeta = is_zeta.or(named).unwrap_or(!program.names.iter().any(|name| name == "x"));
        let substitution =
            clause.map(|clause| Expression::new(compile(clause.value..text.len())?.0, is_zeta, &parameters));
        let function = Expression::new(program, is_zeta, &parameters)?;
        Ok(Self { function, is_zeta, substitution: substitution.transpose()?, warnings })
    }

    /// The text, after the name of the function that it gives.
    pub fn text(&self) -> String {
        format!("{}: {}", if self.is_zeta { "zeta" } else { "poincare" }, self.function.program.text.trim())
    }

    /// Whether it gives Z, and not P.
    pub fn is_zeta(&self) -> bool {
        self.is_zeta
    }

    /// The other common readings of the text.
    pub fn warnings(&self) -> &[Warning] {
        &self.warnings
    }

    /// Whether version 0.1.0 may have read the text as another function.
    pub fn is_revised(&self) -> bool {
        self.function.program.revised
    }
}

impl Expression {
    fn new(program: Program, is_zeta: bool, parameters: &[String]) -> Result<Self> {
        let role = |(i, name): (usize, &String)| {
            let parameter = parameters.iter().position(|known| known == name).map(Role::Parameter);
            let letter = LETTERS.iter().find(|(letter, _)| letter == name).map(|(_, role)| *role);
            let remedy = match (parameter.or(letter), is_zeta) {
                (None | Some(Role::X), true) => "write Z in p and T = p^-s",
                (None, false) => "write P in p and x",
                // Authors differ on whether the variable of P is scaled by p^-n, so no other letter is taken for x.
                (Some(Role::T | Role::S), false) => {
                    "write P in p and x, where P is the sum of N_k*x^k; in n variables, Igusa's t is p^n*x"
                }
                (Some(role), _) => return Ok(role),
            };
            Err(program.error_at(i, format!("`{name}` has no meaning here: {remedy}")))
        };
        let roles = program.names.iter().enumerate().map(role).collect::<Result<_>>()?;
        Ok(Self { program, roles })
    }
}

/// The places of the comma, and of the value, in a closing `, where T = p^-s`.
#[derive(Clone, Copy)]
struct Clause {
    comma: usize,
    value: usize,
}

fn closing_clause(text: &str, start: usize, parameters: &[String]) -> Option<Clause> {
    let sign = start + text[start..].rfind('=')?;
    let comma = start + text[start..sign].rmatch_indices(',').find(|(i, _)| !text[..start + i].ends_with('\\'))?.0;
    let line_start = text[..comma].rfind('\n').map_or(0, |place| place + 1);
    let words = latex::without_layout(&text[comma + 1..sign]).replace(['{', '}'], "");
    let words = ["\\text", "\\mbox"].iter().find_map(|command| words.strip_prefix(command)).unwrap_or(&words);
    let letter = ["where", "with"].iter().find_map(|word| words.strip_prefix(word)).unwrap_or(words);
    let is_t = matches!(letter, "T" | "t") && !parameters.iter().any(|name| name == letter);
    (is_t && !text[line_start..comma].contains('#')).then_some(Clause { comma, value: sign + 1 })
}

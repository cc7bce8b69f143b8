//! Answers with their numbers in decimal. This is the JSON output, and what every other format is made from.

use super::SCHEMA;
use crate::algebra::expanded::Conditions;
use crate::arith::decimal;
use crate::arith::fraction::Fraction;
use crate::arith::numbers::*;
use crate::arith::prime::Prime;
use crate::fit::Row;
use crate::parse::Source;
use crate::questions::answer::{Answer, Functions, Status};
use crate::series::{self, Domain};
use crate::work;
use serde::{Deserialize, Serialize};

/// More numbers than this are put into decimal in parallel.
const MANY: usize = 100;

/// Coefficients, ascending, with the denominator starting at 1.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Function {
    pub numerator: Vec<String>,
    pub denominator: Vec<String>,
}

/// coefficient·p^power·variable^degree.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Term {
    pub coefficient: String,
    pub power: i64,
    pub degree: u64,
}

/// (1 − p^power·variable^degree)^exponent.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Binomial {
    pub power: i64,
    pub degree: u64,
    pub exponent: u64,
}

/// A sum of terms over a product of binomials. It need not be in lowest terms.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct TermForm {
    pub numerator: Vec<Term>,
    pub denominator: Vec<Binomial>,
}

impl TermForm {
    /// A function of T at a given prime, in the variable T/p^shift.
    pub fn new(quotient: &series::Quotient, shift: u64) -> Self {
        let power = |degree: u64, below: i64| (degree * shift) as i64 - below;
        let terms = quotient.numerator.terms().map(|(m, c)| Term {
            coefficient: c.to_string(),
            power: power(m.degree, m.power),
            degree: m.degree,
        });
        let binomials = quotient.denominator.iter().map(|(b, &exponent)| Binomial {
            power: power(b.degree, b.power as i64),
            degree: b.degree,
            exponent,
        });
        Self { numerator: terms.collect(), denominator: binomials.collect() }
    }
}

#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
pub struct Pole {
    pub real_part: String,
    pub order: u64,
}

impl Pole {
    pub(super) fn new(pole: &series::Pole) -> Self {
        Self { real_part: pole.real_part.to_string(), order: pole.order }
    }
}

/// A factor of the denominator, in x for P and in T for Z.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Factor {
    /// Empty where there is a form, and so no P.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub poincare: Vec<String>,
    pub zeta: Vec<String>,
    pub exponent: u64,
}

#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Fit {
    pub terms: u64,
    pub spare_terms: u64,
    pub looks_stable: bool,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub terms_needed: Option<u64>,
    pub stabilisation: Vec<Row>,
}

#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Record {
    pub schema: u32,
    #[serde(default, skip_serializing_if = "String::is_empty")]
    pub polynomial: String,
    #[serde(default, skip_serializing_if = "String::is_empty")]
    pub prime: String,
    pub status: Status,
    pub method: String,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub poincare: Option<Function>,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub zeta: Option<Function>,
    /// These two stand in for the two above where those would be too long. With a form, Z may be given both ways.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub poincare_terms: Option<TermForm>,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub zeta_terms: Option<TermForm>,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub poles: Option<Vec<Pole>>,
    /// The limit of N_t/p^((n−1)t), for one polynomial.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub density: Option<String>,
    /// Empty where there is a form.
    pub counts: Vec<String>,
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub variables: Vec<String>,
    #[serde(default, skip_serializing_if = "std::ops::Not::not")]
    pub local: bool,
    /// Whether `polynomial` holds several.
    #[serde(default, skip_serializing_if = "std::ops::Not::not")]
    pub system: bool,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub form: Option<String>,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub units: Option<String>,
    #[serde(default, skip_serializing_if = "std::ops::Not::not")]
    pub primitive: bool,
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub denominator_factors: Vec<Factor>,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub fit: Option<Fit>,
    /// c_1, c_2, … with N_t = Σ c_i·N_(t−i) from `recurrence_from` on.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub recurrence: Option<Vec<String>>,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub recurrence_from: Option<u64>,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub note: Option<String>,
    /// The prime of a fresh answer, which need not be tested again.
    #[serde(skip)]
    pub tested_prime: Option<Prime>,
}

/// Each coefficient over `divisor`.
fn decimals(f: &[Integer], divisor: &Integer) -> Vec<String> {
    let in_run = |run: &[Integer]| match *divisor == 1 {
        true => decimal::progressions(run),
        false => run.iter().map(|c| Rational::from_integers_ref(c, divisor).to_string()).collect(),
    };
    match f.is_empty() {
        true => vec!["0".to_owned()],
        false => work::map(f.len() > MANY, f.chunks(MANY), in_run).into_iter().flatten().collect(),
    }
}

impl Function {
    pub(super) fn new(function: &Fraction) -> Self {
        let constant = &function.denominator()[0];
        Self {
            numerator: decimals(function.numerator(), constant),
            denominator: decimals(function.denominator(), constant),
        }
    }
}

impl Record {
    /// A record that claims nothing.
    pub fn blank(polynomial: String, prime: String, method: &str) -> Self {
        Self {
            schema: SCHEMA,
            polynomial,
            prime,
            status: Status::Insufficient,
            method: method.to_owned(),
            poincare: None,
            zeta: None,
            poincare_terms: None,
            zeta_terms: None,
            poles: None,
            density: None,
            counts: Vec::new(),
            variables: Vec::new(),
            local: false,
            system: false,
            form: None,
            units: None,
            primitive: false,
            denominator_factors: Vec::new(),
            fit: None,
            recurrence: None,
            recurrence_from: None,
            note: None,
            tested_prime: None,
        }
    }

    pub fn new(polynomial: String, variables: &[String], domain: &Domain, answer: &Answer) -> Self {
        let mut record = Self {
            status: answer.status,
            counts: work::map(answer.counts.len() > MANY, &answer.counts, Natural::to_string),
            variables: variables.to_vec(),
            local: domain.local,
            fit: answer.fit.as_ref().map(|fit| Fit::new(&fit.table, fit.terms_needed)),
            note: answer.note.clone(),
            tested_prime: Some(domain.prime.clone()),
            ..Self::blank(polynomial, domain.prime.to_string(), answer.method)
        };
        if let Some(functions) = &answer.functions {
            record.set_functions(functions);
        }
        record
    }

    /// The length of its counts and coefficients, which are nearly all of a long record.
    pub fn digits(&self) -> usize {
        let coefficients = self.poincare.iter().chain(&self.zeta).flat_map(|f| [&f.numerator, &f.denominator]);
        coefficients.flatten().chain(&self.counts).map(String::len).sum()
    }

    /// The record with the form and the region of its problem, and with whether that is a system.
    pub fn posed_as(self, source: &Source) -> Self {
        let (Conditions { form, units, primitive }, system) = (source.conditions().clone(), source.is_system());
        let density = self.density.filter(|_| !system && form.is_none());
        Self { system, form, units, primitive, density, ..self }
    }

    fn set_functions(&mut self, Functions { zeta, dense }: &Functions) {
        let poles = zeta.poles();
        self.density = zeta.density(&poles).map(|density| density.to_string());
        self.poles = Some(poles.iter().map(Pole::new).collect());
        let Some(dense) = dense else {
            self.poincare_terms = zeta.poincare().ok().map(|poincare| TermForm::new(&poincare, zeta.domain.variables));
            self.zeta_terms = Some(TermForm::new(&zeta.quotient, 0));
            return;
        };
        (self.poincare, self.zeta) = (dense.poincare.as_ref().map(Function::new), Some(Function::new(&dense.zeta)));
        // Multiplied out, the factors 1 − p^-a of a form cannot be told apart again.
        let has_constant_factor = zeta.quotient.denominator.keys().any(|binomial| binomial.degree == 0);
        self.zeta_terms = has_constant_factor.then(|| TermForm::new(&zeta.quotient, 0));
        let factor = |factor: series::Factor| Factor {
            poincare: match dense.poincare {
                Some(_) => decimals(&zeta.domain.in_x(factor.polynomial.clone()), &Integer::ONE),
                None => Vec::new(),
            },
            zeta: decimals(&factor.polynomial, &factor.polynomial[0]),
            exponent: factor.exponent,
        };
        self.denominator_factors = dense.denominator_factors(&zeta.domain.prime).into_iter().map(factor).collect();
    }

    /// For a user's own sequence, where no fit can be proved.
    pub fn of_sequence(terms: &[Integer], table: &[Row], function: Option<&Fraction>) -> Self {
        let fit = Fit::new(table, None);
        let note = match function {
            Some(_) => {
                format!("the fit held on {} terms that it did not use; counts alone prove nothing", fit.spare_terms)
            }
            None => format!(
                "no recurrence holds on {} terms beyond those that determine it; give more terms",
                crate::fit::STABLE
            ),
        };
        Self {
            status: if function.is_some() { Status::Conjectured } else { Status::Insufficient },
            poincare: function.map(Function::new),
            counts: decimals(terms, &Integer::ONE),
            fit: Some(fit),
            recurrence: function.map(|f| decimals(f.denominator(), &-&f.denominator()[0]).split_off(1)),
            recurrence_from: function.map(|f| f.numerator().len().max(f.denominator().len() - 1) as u64),
            note: Some(note),
            ..Self::blank(String::new(), String::new(), "fit")
        }
    }
}

impl Fit {
    fn new(table: &[Row], terms_needed: Option<u64>) -> Self {
        let (terms, spare_terms) = table.last().map_or((0, 0), |row| (row.terms, row.held));
        Self {
            terms,
            spare_terms,
            looks_stable: table.last().is_some_and(Row::looks_stable),
            terms_needed,
            stabilisation: table.to_vec(),
        }
    }
}

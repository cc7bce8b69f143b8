//! The public polynomial. The questions that it answers are in the files beside this one.

use super::Options;
use crate::algebra::expanded::{Conditions, Expanded};
use crate::algebra::sparse::Sparse;
use crate::arith::integer::from_bigint;
use crate::arith::prime::Prime;
use crate::arith::zpoly;
use crate::error::{Error, Result};
use crate::parse::Source;
use crate::questions::problem::Problem;
use crate::work;
use num_bigint::BigInt;
use std::borrow::Cow;
use std::fmt;
use std::str::FromStr;
use std::sync::{Arc, OnceLock};

/// A polynomial with rational coefficients in one or more variables, or a system of them. It may carry a form
/// and conditions on the points.
///
/// It is read from text as the command line reads it, and the letter `p` in that text stands for the
/// prime of each question. It is expanded when a question is asked, so that is when a division by a
/// variable or a size past the limits is reported.
#[derive(Clone, Debug)]
pub struct Polynomial(Arc<Parsed>);

#[derive(Debug)]
struct Parsed {
    /// What was given with the text, to be read again with another condition.
    conditions: Conditions<String>,
    declared: Vec<String>,
    source: Source,
    /// The expansion, once it is known, if it does not depend on the prime.
    fixed: OnceLock<Expanded>,
}

impl Polynomial {
    pub(crate) fn new(text: String, conditions: Conditions<String>, declared: Vec<String>) -> Result<Self> {
        let source = Source::with_conditions(text, &conditions, &declared, &[])?;
        Ok(Self(Arc::new(Parsed { conditions, declared, source, fixed: OnceLock::new() })))
    }

    /// Reads text in the given variables, which may be words, and need not all occur.
    ///
    /// # Errors
    /// If the text is malformed, or names another variable.
    pub fn with_variables(text: &str, variables: &[&str]) -> Result<Self, Error> {
        Self::new(text.to_owned(), Conditions::default(), variables.iter().map(|&name| name.to_owned()).collect())
    }

    /// The polynomial in x with these coefficients, from the constant term up.
    ///
    /// ```
    /// assert_eq!(igusa::Polynomial::from_coefficients([-9, 0, 1])?.to_string(), "x^2 - 9");
    /// # Ok::<(), igusa::Error>(())
    /// ```
    ///
    /// # Errors
    /// If it is past the limits of size.
    pub fn from_coefficients<C: Into<BigInt>>(coefficients: impl IntoIterator<Item = C>) -> Result<Self, Error> {
        let dense = zpoly::trimmed(coefficients.into_iter().map(|c| from_bigint(&c.into())).collect());
        Sparse::from_dense(dense, 0).text(&["x"]).parse()
    }

    fn with_conditions(&self, conditions: Conditions<String>) -> Result<Self> {
        Self::new(self.0.source.written().to_owned(), conditions, self.0.declared.clone())
    }

    /// The same with a form G, so that Z = ∫ |f|^s·|G|. There are then no counts, and no P. Unless the variables
    /// were declared, they are those that f and G name.
    ///
    /// # Errors
    /// As for [`with_variables`](Self::with_variables).
    pub fn with_form(&self, form: &str) -> Result<Self, Error> {
        self.with_conditions(Conditions { form: Some(form.to_owned()), ..self.0.conditions.clone() })
    }

    /// The same on only the points at which G is a unit. It takes the place of an earlier G.
    ///
    /// ```
    /// let matrices = "0".parse::<igusa::Polynomial>()?.with_units("a*d - b*c")?;
    /// assert_eq!(matrices.count_modulo(&6u32.into(), &igusa::Options::new())?, 288u32.into());
    /// # Ok::<(), igusa::Error>(())
    /// ```
    ///
    /// # Errors
    /// As for [`with_variables`](Self::with_variables).
    pub fn with_units(&self, units: &str) -> Result<Self, Error> {
        self.with_conditions(Conditions { units: Some(units.to_owned()), ..self.0.conditions.clone() })
    }

    /// The same on only the points that are not 0 mod p, for every prime p of the modulus.
    #[must_use]
    pub fn primitive(&self) -> Self {
        let conditions = Conditions { primitive: true, ..self.0.conditions.clone() };
        self.with_conditions(conditions).expect("the same text has been read before")
    }

    /// The names of the variables. A constant has one.
    pub fn variables(&self) -> &[String] {
        self.0.source.variables()
    }

    /// For text with a second common reading, such as `x2+y3`, messages that show both.
    pub fn warnings(&self) -> Vec<String> {
        self.0.source.warnings().iter().map(ToString::to_string).collect()
    }

    pub(crate) fn source(&self) -> &Source {
        &self.0.source
    }

    /// The expansion at a prime, or where there is none.
    pub(crate) fn at(&self, p: Option<&Prime>, options: &Options) -> Result<Cow<'_, Expanded>> {
        let Parsed { source, fixed, .. } = &*self.0;
        if let Some(f) = fixed.get() {
            return Ok(Cow::Borrowed(f));
        }
        work::report(|| "expanding f".to_owned());
        let f = options.setting.with_grace(|| source.expand(p, &[]))?;
        Ok(if source.uses_prime() { Cow::Owned(f) } else { Cow::Borrowed(fixed.get_or_init(|| f)) })
    }

    /// Puts a question to the problem at a prime.
    pub(crate) fn ask<T>(
        &self,
        p: &Prime,
        options: &Options,
        question: impl FnOnce(&Problem) -> Result<T>,
    ) -> Result<T> {
        options.watched(|| options.setting.ask(&*self.at(Some(p), options)?, p, question))
    }
}

/// Reads text in the variables that it names.
impl FromStr for Polynomial {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self, Error> {
        Self::with_variables(text, &[])
    }
}

/// The text that it was read from, on one line.
impl fmt::Display for Polynomial {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.write_str(&self.0.source.text())
    }
}

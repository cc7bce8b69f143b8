//! The public polynomial. The questions that it answers are in the files beside this one.

use super::{Options, Prime, Series};
use crate::algebra::expanded::{Conditions, Expanded};
use crate::algebra::sparse::Sparse;
use crate::arith::integer::{from_bigint, from_biguint, to_biguint};
use crate::arith::{prime, zpoly};
use crate::error::{Error, Result};
use crate::parse::Source;
use crate::questions::modulus::{self, Multiplicative};
use crate::questions::problem::{self, Problem};
use crate::univariate::roots::Roots;
use crate::work;
use num_bigint::{BigInt, BigUint};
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
    /// What was given, to be read again with another condition.
    text: String,
    conditions: Conditions<String>,
    declared: Vec<String>,
    source: Source,
    /// The expansion, once it is known, if it does not depend on the prime.
    fixed: OnceLock<Expanded>,
}

/// The integers that are congruent to `residue` modulo `modulus`.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub struct ResidueClass {
    /// The least non-negative member.
    pub residue: BigUint,
    /// The distance between members.
    pub modulus: BigUint,
}

impl Polynomial {
    pub(crate) fn new(text: String, conditions: Conditions<String>, declared: Vec<String>) -> Result<Self> {
        let source = Source::with_conditions(&text, &conditions, &declared, &[])?;
        Ok(Self(Arc::new(Parsed { text, conditions, declared, source, fixed: OnceLock::new() })))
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
        Self::new(self.0.text.clone(), conditions, self.0.declared.clone())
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
    pub(crate) fn at(&self, p: Option<&prime::Prime>, options: &Options) -> Result<Cow<'_, Expanded>> {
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
        options.watched(|| options.setting.ask(&*self.at(Some(&p.0), options)?, &p.0, question))
    }

    /// N_t, the number of roots mod p^t.
    ///
    /// # Errors
    /// If p divides a denominator, the method does not apply, or the work is past a limit.
    pub fn count(&self, p: &Prime, t: u64, options: &Options) -> Result<BigUint, Error> {
        let t = problem::exponent(&t.into())?;
        self.ask(p, options, |problem| Ok(to_biguint(&problem.counter(options.method, t)?.count(t)?.value(&p.0))))
    }

    /// The number of roots modulo any positive integer.
    ///
    /// ```
    /// let f: igusa::Polynomial = "x^3 - x".parse()?;
    /// assert_eq!(f.count_modulo(&120u32.into(), &igusa::Options::new())?, 45u32.into());
    /// # Ok::<(), igusa::Error>(())
    /// ```
    ///
    /// # Errors
    /// As for [`count`](Self::count); and if the modulus is 0 or is not factored in time, the text uses
    /// `p`, or the options are local.
    pub fn count_modulo(&self, modulus: &BigUint, options: &Options) -> Result<BigUint, Error> {
        if options.setting.local {
            return Err(Error::input("a local count needs a prime"));
        }
        let factors = modulus::prime_powers(
            &[(from_biguint(modulus), 1)],
            options.setting.time_limit.unwrap_or(modulus::FACTORING_TIME),
        )?;
        Multiplicative::new(&self.0.source.expand(None, &[])?, options.method, options.setting.time_limit)
            .count(&factors)
            .map(|count| to_biguint(&count))
    }

    /// P(x) and Z. In one variable they are always proved; in several, look at [`Series::status`].
    ///
    /// # Errors
    /// As for [`count`](Self::count).
    pub fn series(&self, p: &Prime, options: &Options) -> Result<Series, Error> {
        self.ask(p, options, |problem| Ok(Series::new(problem, &problem.series(options.method, options.terms)?)))
    }

    /// P(x) as fitted to the counts alone. It is proved only if it then equals the closed form.
    ///
    /// ```
    /// use igusa::{Options, Polynomial, Status};
    ///
    /// let (f, p) = ("x^2 - 3^40".parse::<Polynomial>()?, "3".parse()?);
    /// let short = f.fit(&p, &Options::new().terms(30))?;
    /// assert_eq!(short.status(), Status::Insufficient);
    /// let enough = Options::new().terms(short.terms_needed().unwrap());
    /// assert_eq!(f.fit(&p, &enough)?.status(), Status::Proved);
    /// # Ok::<(), igusa::Error>(())
    /// ```
    ///
    /// # Errors
    /// As for [`count`](Self::count).
    pub fn fit(&self, p: &Prime, options: &Options) -> Result<Series, Error> {
        self.ask(p, options, |problem| Ok(Series::new(problem, &problem.fit(options.method, options.terms)?)))
    }

    /// The roots mod p^t, as the fewest disjoint residue classes, by ascending residue.
    ///
    /// ```
    /// let classes = "x^2".parse::<igusa::Polynomial>()?.roots(&"2".parse()?, 400)?;
    /// assert_eq!((classes.len(), classes[0].modulus.bits()), (1, 201));
    /// # Ok::<(), igusa::Error>(())
    /// ```
    ///
    /// # Errors
    /// If there are several variables, p divides a denominator, or p^t is past the limit.
    pub fn roots(&self, p: &Prime, t: u64) -> Result<Vec<ResidueClass>, Error> {
        let classes =
            Roots::new(&self.0.source.expand(Some(&p.0), &[])?, &vec![(p.0.clone(), t)])?.classes().unwrap_or_default();
        Ok(classes
            .iter()
            .map(|class| ResidueClass { residue: to_biguint(&class.residue), modulus: to_biguint(&class.modulus) })
            .collect())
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

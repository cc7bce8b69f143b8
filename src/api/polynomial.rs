//! The public polynomial, and the questions that it answers.

use super::{Options, Prime, Series};
use crate::algebra::sparse::Sparse;
use crate::arith::integer::{from_bigint, from_biguint, to_biguint};
use crate::arith::zpoly;
use crate::error::Error;
use crate::parse::Source;
use crate::questions::modulus::{self, Multiplicative};
use crate::questions::problem::{self, Problem};
use crate::univariate::roots::Roots;
use num_bigint::{BigInt, BigUint};
use std::fmt;
use std::str::FromStr;

/// A polynomial with rational coefficients, in one or more variables.
///
/// It is read from text as the command line reads it, and the letter `p` in that text stands for the
/// prime of each question. It is expanded when a question is asked, so that is when a division by a
/// variable or a size past the limits is reported.
#[derive(Clone, Debug)]
pub struct Polynomial(Source);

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
    /// Reads text in the given variables, which may be words, and need not all occur.
    ///
    /// # Errors
    /// If the text is malformed, or names another variable.
    pub fn with_variables(text: &str, variables: &[&str]) -> Result<Self, Error> {
        Source::parse(text, &variables.iter().map(|&name| name.to_owned()).collect::<Vec<_>>(), &[]).map(Self)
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

    /// The names of the variables. A constant has one.
    pub fn variables(&self) -> &[String] {
        self.0.variables()
    }

    fn ask<T>(
        &self,
        p: &Prime,
        options: &Options,
        question: impl FnOnce(&Problem) -> Result<T, Error>,
    ) -> Result<T, Error> {
        question(&Problem::new(&self.0.expand(Some(&p.0), &[])?, p.0.clone(), options.local, options.time_limit)?)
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
        if options.local {
            return Err(Error::input("a local count needs a prime"));
        }
        let factors = modulus::prime_powers(
            &[(from_biguint(modulus), 1)],
            options.time_limit.unwrap_or(modulus::FACTORING_TIME),
        )?;
        Multiplicative::new(&self.0.expand(None, &[])?, options.method, options.time_limit)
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
            Roots::new(&self.0.expand(Some(&p.0), &[])?, &vec![(p.0.clone(), t)])?.classes().unwrap_or_default();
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
        out.write_str(&self.0.text())
    }
}

//! The topological and the monodromy zeta function.

use super::numbers::rational;
use super::{Format, Options, Pole, Polynomial};
use crate::error::{Error, Result};
use crate::questions::answer::Status;
use crate::questions::topology::{self, Eigenvalue};
use crate::render::topology::{MonodromyRecord, TopologicalRecord};
use num_rational::BigRational;

/// The topological zeta function of Denef and Loeser.
#[derive(Clone, Debug)]
pub struct Topological {
    pub(crate) record: TopologicalRecord,
    numerator: Vec<BigRational>,
    denominator: Vec<BigRational>,
    poles: Vec<Pole>,
}

/// The monodromy zeta function at the origin.
#[derive(Clone, Debug)]
pub struct Monodromy {
    pub(crate) record: MonodromyRecord,
}

impl Polynomial {
    /// Z_top(s), at the origin if the options are local.
    ///
    /// ```
    /// let cusp = "x^2 + y^3".parse::<igusa::Polynomial>()?.topological(&igusa::Options::new())?;
    /// assert_eq!(cusp.formula(), Some("(4*s + 5)/((6*s + 5)*(s + 1))"));
    /// # Ok::<(), igusa::Error>(())
    /// ```
    ///
    /// # Errors
    /// If the text uses `p`, or there is a condition on the points.
    pub fn topological(&self, options: &Options) -> Result<Topological, Error> {
        let finding = options.watched(|| topology::topological(&*self.at(None, options)?, &options.setting))?;
        Topological::new(TopologicalRecord::new(self.subject(options), &finding))
    }

    /// The monodromy at the origin.
    ///
    /// ```
    /// let cusp = "x^2 + y^3".parse::<igusa::Polynomial>()?.monodromy(&igusa::Options::new())?;
    /// assert_eq!((cusp.exponents(), cusp.milnor_number()), (Some(&[(2, -1), (3, -1), (6, 1)][..]), Some(2)));
    /// # Ok::<(), igusa::Error>(())
    /// ```
    ///
    /// # Errors
    /// If it is zero, is a system, uses `p`, has a form or a condition, or does not vanish at the origin.
    pub fn monodromy(&self, options: &Options) -> Result<Monodromy, Error> {
        let finding = options.watched(|| topology::monodromy(&*self.at(None, options)?, &options.setting))?;
        Ok(Monodromy { record: MonodromyRecord::new(self.subject(options), &finding) })
    }
}

impl Topological {
    pub(super) fn new(record: TopologicalRecord) -> Result<Self> {
        let function = record.topological.iter();
        let read = |texts: Vec<&String>| texts.into_iter().map(|text| rational(text)).collect::<Result<_>>();
        Ok(Self {
            numerator: read(function.clone().flat_map(|function| &function.numerator).collect())?,
            denominator: read(function.flat_map(|function| &function.denominator).collect())?,
            poles: record.poles.iter().map(|pole| Pole::stored(&pole.plain())).collect::<Result<_>>()?,
            record,
        })
    }

    /// [`Status::Proved`], or [`Status::Insufficient`] where no method applies.
    pub fn status(&self) -> Status {
        self.record.heading.status
    }

    /// The function of s as one would type it.
    pub fn formula(&self) -> Option<&str> {
        self.record.heading.formula.as_deref()
    }

    /// The ascending coefficients in lowest terms; none if the status is [`Status::Insufficient`].
    pub fn numerator(&self) -> &[BigRational] {
        &self.numerator
    }

    /// The same for the denominator, which starts with 1.
    pub fn denominator(&self) -> &[BigRational] {
        &self.denominator
    }

    /// The poles, from the right.
    pub fn poles(&self) -> &[Pole] {
        &self.poles
    }

    /// For each pole, where monodromy explains it. It is `None` for a system or a form, and where the monodromy at the
    /// origin is not known.
    pub fn eigenvalues(&self) -> Option<Vec<Eigenvalue>> {
        self.record.poles.iter().map(|pole| pole.eigenvalue).collect()
    }

    /// Why there is no answer.
    pub fn note(&self) -> Option<&str> {
        self.record.heading.note.as_deref()
    }

    /// The answer as `igusa topological` writes it.
    ///
    /// # Errors
    /// For the formats of pictures.
    pub fn render(&self, format: Format) -> Result<String, Error> {
        Ok(self.record.render(format.of_formulas("a topological zeta function")?))
    }
}

impl Monodromy {
    /// [`Status::Proved`], or [`Status::Insufficient`] where no method applies.
    pub fn status(&self) -> Status {
        self.record.heading.status
    }

    /// The function of t as one would type it.
    pub fn formula(&self) -> Option<&str> {
        self.record.heading.formula.as_deref()
    }

    /// The pairs (m, e) of the product Π (1 − t^m)^e, with m ascending and no e of 0.
    pub fn exponents(&self) -> Option<&[(u64, i64)]> {
        self.record.monodromy.as_deref()
    }

    /// The orders of the roots of unity that the function shows to be eigenvalues, and 1. At an isolated singularity
    /// there are no others.
    pub fn eigenvalue_orders(&self) -> &[u64] {
        &self.record.eigenvalue_orders
    }

    /// Where the singularity is known to be isolated. It is 0 at a smooth point.
    pub fn milnor_number(&self) -> Option<u64> {
        self.record.milnor.map(i64::unsigned_abs)
    }

    /// For an isolated singularity, the pairs (d, e) of the product of cyclotomic polynomials Π Φ_d^e.
    pub fn characteristic_polynomial(&self) -> Option<&[(u64, i64)]> {
        self.record.characteristic_polynomial.as_deref()
    }

    /// Why there is no answer.
    pub fn note(&self) -> Option<&str> {
        self.record.heading.note.as_deref()
    }

    /// The answer as `igusa monodromy` writes it.
    ///
    /// # Errors
    /// For the formats of pictures.
    pub fn render(&self, format: Format) -> Result<String, Error> {
        Ok(self.record.render(format.of_formulas("a monodromy zeta function")?))
    }
}

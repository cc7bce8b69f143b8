//! P(x) and Z at one prime.

use super::format::read_json;
use super::numbers::{integer, natural, rational};
use super::{Format, Options, Polynomial, Prime};
use crate::arith::integer::{from_biguint, to_bigint, to_biguint};
use crate::arith::numbers::*;
use crate::error::{Error, Result};
use crate::questions::answer::{Answer, Status};
use crate::questions::sequence;
use crate::render::Style;
use crate::render::record::{self, Function, Record, TermForm};
use crate::render::series::Quotient;
use crate::series::{self, Domain};
use crate::work;
use num_bigint::{BigInt, BigUint};
use num_rational::BigRational;
use std::fmt;

/// A rational function in lowest terms, whose denominator has the constant term 1.
///
/// It displays with its denominator factored, as in `(1 + x) / (1 - 3*x^2)`.
#[derive(Clone, Debug)]
pub struct RationalFunction {
    numerator: Vec<BigRational>,
    denominator: Vec<BigRational>,
    text: String,
}

/// Reads each of a record's numbers.
fn read_all<T: Send>(numbers: &[String], read: impl Fn(&str) -> Result<T> + Send + Sync) -> Result<Vec<T>> {
    const MANY: usize = 100;
    work::try_map(numbers.len() > MANY, numbers, |number| read(number))
}

impl RationalFunction {
    fn new((function, quotient): (&Function, Quotient)) -> Result<Self> {
        Ok(Self {
            numerator: if function.numerator == ["0"] { Vec::new() } else { read_all(&function.numerator, rational)? },
            denominator: read_all(&function.denominator, rational)?,
            text: quotient.plain(),
        })
    }

    /// The coefficients from the constant term up. There are none if the function is zero.
    pub fn numerator(&self) -> &[BigRational] {
        &self.numerator
    }

    /// The coefficients from the constant term up.
    pub fn denominator(&self) -> &[BigRational] {
        &self.denominator
    }
}

/// Equality of the coefficients.
impl PartialEq for RationalFunction {
    fn eq(&self, other: &Self) -> bool {
        self.numerator == other.numerator && self.denominator == other.denominator
    }
}

impl Eq for RationalFunction {}

impl fmt::Display for RationalFunction {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.write_str(&self.text)
    }
}

/// Z as Σ c·p^a·T^b over Π (1 − p^a·T^b)^e. It need not be in lowest terms.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct ZetaTerms {
    /// Each term as (c, a, b), by ascending b.
    pub numerator: Vec<(BigInt, i64, u64)>,
    /// Each factor as (a, b, e).
    pub denominator: Vec<(i64, u64, u64)>,
}

impl ZetaTerms {
    fn stored(form: &TermForm) -> Result<Self> {
        let terms = form.numerator.iter().map(|term| Ok((integer(&term.coefficient)?, term.power, term.degree)));
        let denominator =
            form.denominator.iter().map(|factor| (factor.power, factor.degree, factor.exponent)).collect();
        Ok(Self { numerator: terms.collect::<Result<_>>()?, denominator })
    }

    fn new(quotient: &series::Quotient) -> Self {
        Self {
            numerator: quotient.numerator.terms().map(|(m, c)| (to_bigint(c), -m.power, m.degree)).collect(),
            denominator: quotient.denominator.iter().map(|(b, &e)| (-(b.power as i64), b.degree, e)).collect(),
        }
    }
}

/// The poles of Z(s) on one vertical line.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Pole {
    /// The real part of s.
    pub real_part: BigRational,
    /// The greatest order among them, after cancellation.
    pub order: u64,
}

impl Pole {
    pub(super) fn stored(pole: &record::Pole) -> Result<Self> {
        Ok(Self { real_part: rational(&pole.real_part)?, order: pole.order })
    }
}

/// What is known of P(x) and Z for one polynomial at one prime.
#[derive(Clone, Debug)]
pub struct Series {
    pub(super) record: Record,
    prime: Option<BigUint>,
    poincare: Option<RationalFunction>,
    zeta: Option<RationalFunction>,
    zeta_terms: Option<ZetaTerms>,
    poles: Vec<Pole>,
    density: Option<BigRational>,
    counts: Vec<BigUint>,
}

impl Polynomial {
    /// P(x) and Z. In one variable they are always proved; in several, look at [`Series::status`].
    ///
    /// # Errors
    /// If p divides a denominator, the method does not apply, or the work is past a limit.
    pub fn series(&self, p: &Prime, options: &Options) -> Result<Series, Error> {
        self.ask(&p.0, options, |problem| {
            self.series_of(&problem.domain, &problem.series(options.method, options.terms)?)
        })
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
        self.ask(&p.0, options, |problem| self.series_of(&problem.domain, &problem.fit(options.method, options.terms)?))
    }

    /// An answer about this polynomial, with its numbers in decimal.
    pub(crate) fn record(&self, domain: &Domain, answer: &Answer) -> Record {
        Record::new(self.to_string(), self.variables(), domain, answer).posed_as(self.source())
    }

    pub(super) fn series_of(&self, domain: &Domain, answer: &Answer) -> Result<Series> {
        let zeta_terms = answer.functions.as_ref().map(|functions| ZetaTerms::new(&functions.zeta.quotient));
        Ok(Series { zeta_terms, ..Series::new(self.record(domain, answer))? })
    }
}

/// The fit to a user's own terms.
pub(crate) fn record_of_sequence(terms: &[Integer], options: &Options) -> Result<Record> {
    let (table, function) = options.watched(|| options.setting.in_time(|| sequence::fit(terms)))?;
    Ok(Record::of_sequence(terms, &table, function.as_ref()))
}

impl Series {
    /// It fails only for a stored record that has been damaged.
    pub(super) fn new(record: Record) -> Result<Self> {
        let whole = |digits: &str| natural(digits).map(|n| to_biguint(&n));
        Ok(Self {
            prime: (!record.prime.is_empty()).then(|| whole(&record.prime)).transpose()?,
            poincare: record
                .poincare
                .as_ref()
                .zip(record.poincare_quotient())
                .map(RationalFunction::new)
                .transpose()?,
            zeta: record.zeta.as_ref().zip(record.zeta_quotient()).map(RationalFunction::new).transpose()?,
            zeta_terms: record.zeta_terms.as_ref().map(ZetaTerms::stored).transpose()?,
            poles: record.poles.iter().flatten().map(Pole::stored).collect::<Result<_>>()?,
            density: record.density.as_deref().map(rational).transpose()?,
            counts: read_all(&record.counts, whole)?,
            record,
        })
    }

    /// P(x) as fitted to your own counts N_0, N_1, …. Counts alone prove nothing, so the status is at best
    /// [`Status::Conjectured`]. There is no prime, and so no Z.
    ///
    /// ```
    /// let series = igusa::Series::from_counts([1u32, 1, 3, 3, 9, 9, 27, 27, 81], &igusa::Options::new())?;
    /// assert_eq!(series.poincare().unwrap().to_string(), "(1 + x) / (1 - 3*x^2)");
    /// # Ok::<(), igusa::Error>(())
    /// ```
    ///
    /// # Errors
    /// If there are no counts, or the work is past a limit.
    pub fn from_counts<N: Into<BigUint>>(
        counts: impl IntoIterator<Item = N>,
        options: &Options,
    ) -> Result<Self, Error> {
        let terms: Vec<Integer> = counts.into_iter().map(|count| from_biguint(&count.into()).into()).collect();
        Self::new(record_of_sequence(&terms, options)?)
    }

    /// Reads back what [`render`](Self::render) or the command wrote as JSON. Nothing is proved again.
    ///
    /// ```
    /// use igusa::{Format, Options, Polynomial, Series};
    ///
    /// let series = "x^2".parse::<Polynomial>()?.series(&"3".parse()?, &Options::new())?;
    /// assert_eq!(Series::from_json(&series.render(Format::Json)?)?.zeta(), series.zeta());
    /// assert!(Series::from_json("{}").is_err());
    /// # Ok::<(), igusa::Error>(())
    /// ```
    ///
    /// # Errors
    /// If it is not one such object, or is of a later format.
    pub fn from_json(json: &str) -> Result<Self, Error> {
        Self::new(read_json(json, "a series")?)
    }

    /// The prime; `None` for a fit to counts alone.
    pub fn prime(&self) -> Option<&BigUint> {
        self.prime.as_ref()
    }

    /// The name of the method that gave it.
    pub fn method(&self) -> &str {
        &self.record.method
    }

    /// Whether the functions are proved, conjectured or absent.
    pub fn status(&self) -> Status {
        self.record.status
    }

    /// P(x) = Σ N_t x^t; `None` if the status is [`Status::Insufficient`], if there is a form, or if it is too
    /// long to multiply out.
    pub fn poincare(&self) -> Option<&RationalFunction> {
        self.poincare.as_ref()
    }

    /// Z as a function of T = p^-s; `None` if the status is [`Status::Insufficient`], or if it is too long to
    /// multiply out. [`zeta_terms`](Self::zeta_terms) has it then.
    pub fn zeta(&self) -> Option<&RationalFunction> {
        self.zeta.as_ref()
    }

    /// Z with the powers of p kept as powers; `None` if the status is [`Status::Insufficient`]. A [`Row`](crate::Row)
    /// of an experiment, or a series from JSON, has it only in place of [`zeta`](Self::zeta).
    pub fn zeta_terms(&self) -> Option<&ZetaTerms> {
        self.zeta_terms.as_ref()
    }

    /// The poles of [`zeta`](Self::zeta), by descending real part.
    pub fn poles(&self) -> &[Pole] {
        &self.poles
    }

    /// The local density, the limit of N_t/p^((n−1)t); `None` where there is no limit, and for a system or a form.
    pub fn density(&self) -> Option<&BigRational> {
        self.density.as_ref()
    }

    /// N_0, N_1, and so on. They are exact whatever the status. With a form there are none.
    pub fn counts(&self) -> &[BigUint] {
        &self.counts
    }

    /// For a fit that fell short of a known closed form, the number of terms that proves it.
    pub fn terms_needed(&self) -> Option<u64> {
        self.record.fit.as_ref().and_then(|fit| fit.terms_needed)
    }

    /// In words, why the status is not [`Status::Proved`].
    pub fn note(&self) -> Option<&str> {
        self.record.note.as_deref()
    }

    /// The answer as `igusa series` writes it.
    ///
    /// # Errors
    /// For the formats of pictures.
    pub fn render(&self, format: Format) -> Result<String, Error> {
        self.render_in(Style::default(), format)
    }

    /// The same in a style, which bears on text and LaTeX.
    ///
    /// # Errors
    /// For the formats of pictures.
    pub fn render_in(&self, style: Style, format: Format) -> Result<String, Error> {
        Ok(self.record.render_in(style, format.of_formulas("a series")?, true, false))
    }
}

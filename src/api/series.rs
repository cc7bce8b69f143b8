//! The public answers.

use crate::arith::fraction::Fraction;
use crate::arith::integer::{numerator, to_bigint, to_biguint};
use crate::arith::numbers::*;
use crate::questions::answer::{Answer, Status};
use crate::questions::problem::Problem;
use crate::render::record::Record;
use crate::render::series::Quotient;
use crate::series;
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

fn rational(x: &Rational) -> BigRational {
    BigRational::new_raw(to_bigint(&numerator(x)), to_biguint(x.denominator_ref()).into())
}

impl RationalFunction {
    fn new(function: &Fraction, quotient: &Quotient) -> Self {
        let scaled = |f: &[Integer]| {
            f.iter().map(|c| rational(&Rational::from_integers_ref(c, &function.denominator()[0]))).collect()
        };
        Self {
            numerator: scaled(function.numerator()),
            denominator: scaled(function.denominator()),
            text: quotient.plain(false),
        }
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

/// What is known of P(x) and Z for one polynomial at one prime.
#[derive(Clone, Debug)]
pub struct Series {
    status: Status,
    poincare: Option<RationalFunction>,
    zeta: Option<RationalFunction>,
    zeta_terms: Option<ZetaTerms>,
    poles: Vec<Pole>,
    counts: Vec<BigUint>,
    terms_needed: Option<u64>,
    note: Option<String>,
}

impl Series {
    pub(super) fn new(problem: &Problem, answer: &Answer) -> Self {
        let (record, functions) = (Record::new(String::new(), &[], &problem.domain, answer), answer.functions.as_ref());
        let poles = functions.into_iter().flat_map(|functions| functions.zeta.poles());
        let dense = functions.and_then(|functions| functions.dense.as_ref());
        let (poincare, zeta) = (record.poincare_quotient(), record.zeta_quotient());
        Self {
            status: answer.status,
            poincare: dense
                .and_then(|dense| dense.poincare.as_ref())
                .zip(poincare)
                .map(|(function, q)| RationalFunction::new(function, &q)),
            zeta: dense.zip(zeta).map(|(dense, q)| RationalFunction::new(&dense.zeta, &q)),
            zeta_terms: functions.map(|functions| ZetaTerms::new(&functions.zeta.quotient)),
            poles: poles.map(|pole| Pole { real_part: rational(&pole.real_part), order: pole.order }).collect(),
            counts: answer.counts.iter().map(to_biguint).collect(),
            terms_needed: answer.fit.as_ref().and_then(|fit| fit.terms_needed),
            note: answer.note.clone(),
        }
    }

    /// Whether the functions are proved, conjectured or absent.
    pub fn status(&self) -> Status {
        self.status
    }

    /// P(x) = Σ N_t x^t; `None` if the status is [`Status::Insufficient`], or if it is too long to multiply out.
    pub fn poincare(&self) -> Option<&RationalFunction> {
        self.poincare.as_ref()
    }

    /// Z as a function of T = p^-s; `None` if the status is [`Status::Insufficient`], or if it is too long to
    /// multiply out. [`zeta_terms`](Self::zeta_terms) has it then.
    pub fn zeta(&self) -> Option<&RationalFunction> {
        self.zeta.as_ref()
    }

    /// Z with the powers of p kept as powers; `None` if the status is [`Status::Insufficient`].
    pub fn zeta_terms(&self) -> Option<&ZetaTerms> {
        self.zeta_terms.as_ref()
    }

    /// The poles of [`zeta`](Self::zeta), by descending real part.
    pub fn poles(&self) -> &[Pole] {
        &self.poles
    }

    /// N_0, N_1, and so on. They are exact whatever the status.
    pub fn counts(&self) -> &[BigUint] {
        &self.counts
    }

    /// For a fit that fell short of a known closed form, the number of terms that proves it.
    pub fn terms_needed(&self) -> Option<u64> {
        self.terms_needed
    }

    /// In words, why the status is not [`Status::Proved`].
    pub fn note(&self) -> Option<&str> {
        self.note.as_deref()
    }
}

//! Z at all primes at once.

use super::format::read_json;
use super::numbers::natural;
use super::{Format, Options, Pole, Polynomial, Prime, Series};
use crate::arith::integer::to_biguint;
use crate::error::{Error, Result};
use crate::parse::FormulaSource;
use crate::questions::answer::Status;
use crate::questions::compare::Verdict;
use crate::questions::problem::Method;
use crate::questions::uniform::{self, Exception, General, Uniform};
use crate::render::Style;
use crate::render::all_primes::judgement::Decision;
use crate::render::all_primes::{Subject, UniformRecord};
use num_bigint::BigUint;

/// One formula for Z at the good primes, and the series at each of the others.
#[derive(Clone, Debug)]
pub struct AllPrimes {
    pub(crate) record: UniformRecord,
    point_counts: Vec<PointCount>,
    poles: Vec<Pole>,
    exceptional: Vec<Series>,
    undefined: Vec<Prime>,
    unfactored: Vec<BigUint>,
}

/// A name in a formula: the number of points mod p at which all the equations vanish and nothing in `nonzero` does.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct PointCount {
    /// Such as `n_1`.
    pub name: String,
    /// The coordinates of a point. They are not those of f.
    pub variables: Vec<String>,
    /// The polynomials that vanish.
    pub equations: Vec<String>,
    /// The polynomials that do not.
    pub nonzero: Vec<String>,
}

/// The verdict on a formula for all primes.
#[derive(Clone, Debug)]
pub struct FormulaCheck {
    pub(crate) decision: Decision,
    fails_at: Vec<Prime>,
    holds_at: Vec<Prime>,
    warnings: Vec<String>,
}

impl Polynomial {
    /// Z as a formula in p.
    ///
    /// ```
    /// let all = "x^2 + y^2".parse::<igusa::Polynomial>()?.primes(&igusa::Options::new())?;
    /// assert!(all.formula().unwrap().contains("kronecker(-1, p)"));
    /// assert_eq!(all.status(), igusa::Status::Proved);
    /// # Ok::<(), igusa::Error>(())
    /// ```
    ///
    /// # Errors
    /// If the text uses `p`, there is a condition on the points, or the work is past a limit.
    pub fn primes(&self, options: &Options) -> Result<AllPrimes, Error> {
        let uniform = options.watched(|| uniform::primes(&*self.at(None, options)?, &options.setting))?;
        let series = |Exception { domain, answer }: &Exception| self.series_of(domain, answer);
        let exceptional: Vec<Series> = uniform.exceptional.iter().map(series).collect::<Result<_>>()?;
        let records = exceptional.iter().map(|series| series.record.clone()).collect();
        AllPrimes::with_series(UniformRecord::new(self.subject(options), &uniform, records)?, exceptional)
    }

    /// Decides a formula for Z in p and T = p^-s, or for P in p and x, at all primes.
    ///
    /// ```
    /// let f: igusa::Polynomial = "x^2 - 1".parse()?;
    /// let check = f.check_formula("1 - 2*(1 - T)/(p - T)", &igusa::Options::new())?;
    /// assert_eq!(check.detail(), "the formula fails at p = 2; it holds at every other prime");
    /// # Ok::<(), igusa::Error>(())
    /// ```
    ///
    /// # Errors
    /// As for [`primes`](Self::primes); and if the formula is malformed, or depends on more than p and its class
    /// modulo a small number.
    pub fn check_formula(&self, formula: &str, options: &Options) -> Result<FormulaCheck, Error> {
        self.check_source(&FormulaSource::parse(formula, None, &[])?, options)
    }

    pub(crate) fn check_source(&self, formula: &FormulaSource, options: &Options) -> Result<FormulaCheck> {
        let (uniform, judgement): (Uniform, _) = options.watched(|| {
            let f = self.at(None, options)?;
            let uniform = uniform::primes(&f, &options.setting)?;
            let judgement = uniform.judge(&f, formula, &[], &options.setting)?;
            Ok((uniform, judgement))
        })?;
        let records = uniform.exceptional.iter().map(|one| self.record(&one.domain, &one.answer)).collect();
        let [fails_at, holds_at] =
            [&judgement.fails_at, &judgement.holds_at].map(|all| all.iter().cloned().map(Prime).collect());
        let decision =
            Decision::new(UniformRecord::new(self.subject(options), &uniform, records)?, &uniform, judgement);
        let warnings = formula.warnings().iter().map(ToString::to_string).collect();
        Ok(FormulaCheck { decision, fails_at, holds_at, warnings })
    }

    /// A formula that answers a sweep over these primes more quickly than each on its own.
    pub(crate) fn formula_for_sweep<P>(&self, primes: impl Iterator<Item = P>, options: &Options) -> Option<General> {
        let f = (options.method == Method::Auto && !self.source().uses_prime())
            .then(|| self.at(None, options).ok())
            .flatten()?;
        General::for_sweep(&f, primes.take(uniform::SWEEP_PRIMES).count(), &options.setting)
    }

    pub(super) fn subject(&self, options: &Options) -> Subject {
        Subject::new(self.to_string(), self.variables(), options.setting.local, self.source().conditions().form.clone())
    }
}

impl AllPrimes {
    pub(super) fn stored(record: UniformRecord) -> Result<Self> {
        let exceptional = record.exceptional.iter().cloned().map(Series::new).collect::<Result<_>>()?;
        Self::with_series(record, exceptional)
    }

    fn with_series(record: UniformRecord, exceptional: Vec<Series>) -> Result<Self> {
        let count = |count: &crate::render::all_primes::PointCount| {
            let count = count.clone();
            PointCount {
                name: count.name,
                variables: count.variables,
                equations: count.equations,
                nonzero: count.nonzero,
            }
        };
        Ok(Self {
            point_counts: record.point_counts.iter().map(count).collect(),
            poles: record.poles.iter().map(Pole::stored).collect::<Result<_>>()?,
            exceptional,
            undefined: record.undefined.iter().map(|p| p.parse()).collect::<Result<_>>()?,
            unfactored: record.unfactored.iter().map(|n| Ok(to_biguint(&natural(n)?))).collect::<Result<_>>()?,
            record,
        })
    }

    /// Reads back what [`render`](Self::render) or the command wrote as JSON. Nothing is proved again.
    ///
    /// # Errors
    /// If it is not one such object, or is of a later format.
    pub fn from_json(json: &str) -> Result<Self, Error> {
        Self::stored(read_json(json, "a formula in p")?)
    }

    /// The status of the formula. Each exceptional series has its own.
    pub fn status(&self) -> Status {
        self.record.status
    }

    /// Z in p and T = p^-s, as the field `formula` of the JSON has it; `None` if the status is
    /// [`Status::Insufficient`]. If it is proved, it holds at every prime that is not exceptional or undefined, and
    /// divides nothing that is unfactored.
    pub fn formula(&self) -> Option<&str> {
        self.record.formula.as_deref()
    }

    /// The name of the method that gave the formula.
    pub fn method(&self) -> Option<&str> {
        self.record.method.as_deref()
    }

    /// What the names in the formula stand for.
    pub fn point_counts(&self) -> &[PointCount] {
        &self.point_counts
    }

    /// Every pole that the formula can have, with its greatest order, from the right.
    pub fn poles(&self) -> &[Pole] {
        &self.poles
    }

    /// The series at the primes for which the formula is not claimed, by ascending prime.
    pub fn exceptional(&self) -> &[Series] {
        &self.exceptional
    }

    /// The primes that divide a denominator of f.
    pub fn undefined(&self) -> &[Prime] {
        &self.undefined
    }

    /// Numbers that were not factored in time. Nothing is claimed at their primes.
    pub fn unfactored(&self) -> &[BigUint] {
        &self.unfactored
    }

    /// Why there is no proof.
    pub fn note(&self) -> Option<&str> {
        self.record.note.as_deref()
    }

    /// The answer as `igusa primes` writes it.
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
        Ok(self.record.render(style, format.of_formulas("a formula in p")?, false))
    }
}

impl FormulaCheck {
    /// [`Verdict::Agrees`] if it is proved at every prime, [`Verdict::Differs`] if it fails at one, and otherwise
    /// [`Verdict::Skipped`].
    pub fn verdict(&self) -> Verdict {
        self.decision.verdict
    }

    /// In words, where it fails and where it holds.
    pub fn detail(&self) -> &str {
        &self.decision.detail
    }

    /// A modulus, and the classes in which it fails at every prime but those of [`holds_at`](Self::holds_at).
    pub fn failing_classes(&self) -> (u64, &[u64]) {
        (self.decision.modulus, &self.decision.failing_residues)
    }

    /// Of the primes that were tried one by one, those at which it fails.
    pub fn fails_at(&self) -> &[Prime] {
        &self.fails_at
    }

    /// Of the primes that were tried one by one, those at which it holds.
    pub fn holds_at(&self) -> &[Prime] {
        &self.holds_at
    }

    /// For a formula with a second common reading, messages that show both.
    pub fn warnings(&self) -> &[String] {
        &self.warnings
    }

    /// The verdict as `igusa compare` writes it without `-p`.
    ///
    /// # Errors
    /// For a format other than text, JSON and CSV.
    pub fn render(&self, format: Format) -> Result<String, Error> {
        self.written(format, false)
    }

    pub(crate) fn written(&self, format: Format, abridged: bool) -> Result<String> {
        if !super::Comparison::FORMATS.contains(&format) {
            return Err(format.refused("a comparison", super::Comparison::FORMATS));
        }
        Ok(self.decision.render(format.of_formulas("a comparison")?, abridged))
    }
}

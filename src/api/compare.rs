//! Independent methods side by side.

use super::{Format, Options, Polynomial, Prime, Series};
use crate::error::{Error, Result};
use crate::parse::FormulaSource;
use crate::questions::compare::{self, Timed, Verdict};
use crate::render::comparison::Table;
use crate::render::json_line;

/// A series, and what every other method says of it.
#[derive(Clone, Debug)]
pub struct Comparison {
    series: Series,
    checks: Vec<Timed>,
    warnings: Vec<String>,
}

/// What one method, or a formula, says of a series.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Check {
    /// The name of the method, or `formula`.
    pub method: String,
    /// Whether it agrees.
    pub verdict: Verdict,
    /// In words, how far it agrees, where it differs, or why it was skipped.
    pub detail: String,
    /// The first t at which N_t differs.
    pub first_difference: Option<u64>,
}

impl Check {
    pub(super) fn new(check: &compare::Check) -> Self {
        let first_difference = check.first_difference.as_ref().and_then(|t| t.parse().ok());
        Self { method: check.method.clone(), verdict: check.verdict, detail: check.detail.clone(), first_difference }
    }
}

impl Polynomial {
    /// Runs every method that applies. A formula is Z in p and T = p^-s, or P in p and x, and is checked exactly.
    ///
    /// ```
    /// let (f, p) = ("x^2".parse::<igusa::Polynomial>()?, "3".parse()?);
    /// let comparison = f.compare(&p, Some("(1 - 1/p)/(1 - T^3/p)"), &igusa::Options::new())?;
    /// assert!(!comparison.agrees());
    /// assert_eq!(comparison.checks().last().unwrap().first_difference, Some(3));
    /// # Ok::<(), igusa::Error>(())
    /// ```
    ///
    /// # Errors
    /// As for [`series`](Self::series), and if the formula is malformed. A disagreement is no error.
    pub fn compare(&self, p: &Prime, formula: Option<&str>, options: &Options) -> Result<Comparison, Error> {
        let formula =
            formula.map(|text| FormulaSource::parse(text, None, &[]).map_err(|error| error.within("the formula")));
        self.compare_with(p, formula.transpose()?.as_ref(), options)
    }

    pub(crate) fn compare_with(
        &self,
        p: &Prime,
        formula: Option<&FormulaSource>,
        options: &Options,
    ) -> Result<Comparison> {
        let warnings = formula.iter().flat_map(|formula| formula.warnings()).map(ToString::to_string).collect();
        self.ask(&p.0, options, |problem| {
            let value = formula.map(|formula| formula.evaluate(&p.0, &[]).map_err(|error| error.within("the formula")));
            let (reference, checks) = problem.compare(value.transpose()?.as_ref())?;
            Ok(Comparison { series: self.series_of(&problem.domain, &reference)?, checks, warnings })
        })
    }
}

impl Comparison {
    pub(crate) const FORMATS: &[Format] = &[Format::Text, Format::Json, Format::Csv];

    fn table(&self) -> Table<'_> {
        Table::new(&self.series.record, &self.checks)
    }

    /// The reference, which the others are compared with.
    pub fn series(&self) -> &Series {
        &self.series
    }

    /// Whether nothing differs from it. A check that was skipped does not count.
    pub fn agrees(&self) -> bool {
        self.table().agree
    }

    /// The reference's own row, then one for each other method, and last the formula's.
    pub fn checks(&self) -> Vec<Check> {
        self.checks.iter().map(|timed| Check::new(&timed.check)).collect()
    }

    /// For a formula with a second common reading, messages that show both.
    pub fn warnings(&self) -> &[String] {
        &self.warnings
    }

    /// The series and the table, with the time that each method took, as text, JSON or CSV.
    ///
    /// # Errors
    /// For another format.
    pub fn render(&self, format: Format) -> Result<String, Error> {
        self.written(format, true, false)
    }

    /// `first` tells whether other comparisons came before it.
    pub(crate) fn written(&self, format: Format, first: bool, abridged: bool) -> Result<String> {
        match format {
            Format::Text => Ok(self.table().text(first, abridged)),
            Format::Json => Ok(json_line(&self.table())),
            Format::Csv => Ok(self.table().csv(first)),
            _ => Err(format.refused("a comparison", Self::FORMATS)),
        }
    }
}

//! The ways to write an answer.

use crate::error::{Error, Result, shorten};
use crate::render;
use serde::de::DeserializeOwned;
use std::fmt;
use std::str::FromStr;

/// A way to write an answer, as the command's `--format` names it. Each `render` method says which it takes.
///
/// ```
/// assert_eq!("LaTeX".parse::<igusa::Format>()?, igusa::Format::Latex);
/// # Ok::<(), igusa::Error>(())
/// ```
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Format {
    /// For reading. The layout may change.
    #[default]
    Text,
    /// One object a line.
    Json,
    /// A header and rows.
    Csv,
    /// For the body of a document.
    Latex,
    /// Assignments for Sage.
    Sage,
    /// Assignments for PARI/GP.
    Gp,
    /// Assignments for Magma.
    Magma,
    /// Assignments for Mathematica.
    Mathematica,
    /// A graph for Graphviz.
    Dot,
    /// A picture.
    Svg,
    /// A picture that needs only the LaTeX package tikz.
    Tikz,
}

impl Format {
    /// The formats of formulas and of lists of numbers.
    const OF_FORMULAS: &[Self] =
        &[Self::Text, Self::Json, Self::Csv, Self::Latex, Self::Sage, Self::Gp, Self::Magma, Self::Mathematica];
    const OF_PICTURES: &[Self] = &[Self::Dot, Self::Svg, Self::Tikz];

    pub(crate) fn name(self) -> &'static str {
        match self {
            Self::Text => "text",
            Self::Json => "json",
            Self::Csv => "csv",
            Self::Latex => "latex",
            Self::Sage => "sage",
            Self::Gp => "gp",
            Self::Magma => "magma",
            Self::Mathematica => "mathematica",
            Self::Dot => "dot",
            Self::Svg => "svg",
            Self::Tikz => "tikz",
        }
    }

    /// The error for an answer that has only other formats.
    pub(super) fn refused(self, answer: &str, offered: &[Self]) -> Error {
        Error::input(format!("{answer} has no format `{self}`; use one of {}", names(offered)))
    }

    /// The same format as the writers of formulas know it.
    pub(super) fn of_formulas(self, answer: &str) -> Result<render::Format> {
        Ok(match self {
            Self::Text => render::Format::Text,
            Self::Json => render::Format::Json,
            Self::Csv => render::Format::Csv,
            Self::Latex => render::Format::Latex,
            Self::Sage => render::Format::Sage,
            Self::Gp => render::Format::Gp,
            Self::Magma => render::Format::Magma,
            Self::Mathematica => render::Format::Mathematica,
            Self::Dot | Self::Svg | Self::Tikz => return Err(self.refused(answer, Self::OF_FORMULAS)),
        })
    }
}

/// Reads back one object that was written as [`Format::Json`].
pub(super) fn read_json<T: DeserializeOwned>(json: &str, answer: &str) -> Result<T> {
    render::check_schema(json.as_bytes(), "this JSON")?;
    serde_json::from_str(json).map_err(|cause| Error::input(format!("this is not the JSON of {answer}: {cause}")))
}

fn names(formats: &[Format]) -> String {
    formats.iter().map(|format| format.name()).collect::<Vec<_>>().join(", ")
}

/// Reads a name in any letter case.
impl FromStr for Format {
    type Err = Error;

    fn from_str(name: &str) -> Result<Self> {
        let all = [Self::OF_FORMULAS, Self::OF_PICTURES].concat();
        let found = all.iter().copied().find(|format| format.name().eq_ignore_ascii_case(name));
        found.ok_or_else(|| {
            Error::input(format!("there is no format `{}`; use one of {}", shorten(name, 40), names(&all)))
        })
    }
}

impl fmt::Display for Format {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.write_str(self.name())
    }
}

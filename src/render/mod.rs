//! Results as text, JSON, CSV, LaTeX, input for algebra systems, pictures and a report.

pub mod all_primes;
pub mod comparison;
pub mod exact;
mod expanded;
mod expression;
mod family;
mod formula;
pub mod job;
mod latex;
pub mod latex_table;
mod math;
pub mod outline;
mod plot;
mod prime_sets;
mod ratio;
pub mod record;
pub mod report;
pub mod resolution;
pub mod roots;
pub mod series;
mod svg;
mod systems;
pub mod table;
pub mod topology;
pub mod tree;
mod typeset;
mod words;

pub use plot::newton_polygon;

use crate::error::{Error, Result};

/// The version of the JSON output and of result folders.
pub const SCHEMA: u32 = 1;

/// Refuses an object that a later release wrote. Anything else passes, even if it is no JSON.
pub fn check_schema(json: &[u8], source: impl std::fmt::Display) -> Result<()> {
    #[derive(serde::Deserialize)]
    struct Versioned {
        schema: u64,
    }
    match serde_json::from_slice(json) {
        Ok(Versioned { schema }) if schema > u64::from(SCHEMA) => Err(Error::input(format!(
            "{source} has format version {schema}, and this program reads version {SCHEMA}; upgrade igusa"
        ))),
        _ => Ok(()),
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, clap::ValueEnum)]
pub enum Format {
    Text,
    Json,
    Csv,
    Latex,
    Sage,
    Gp,
    Magma,
    Mathematica,
}

/// How text and LaTeX write a formula.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash, clap::ValueEnum)]
#[non_exhaustive]
pub enum Style {
    /// In p and T = p^-s, with common factors pulled out
    #[default]
    Factored,
    /// The same in s, with powers p^(-a-bs)
    S,
    /// With every power of p multiplied out
    Expanded,
}

impl Format {
    /// A line that the target ignores.
    fn comment(self, text: &str) -> String {
        let text = text.replace(char::is_control, " ");
        match self {
            Self::Latex => format!("% {text}\n"),
            Self::Gp => format!("\\\\ {}\n", text.replace(['{', '}', '\\'], " ")),
            Self::Magma => format!("// {}\n", text.replace('\\', " ")),
            Self::Mathematica => format!("(* {} *)\n", text.replace("(*", "( *").replace("*)", "* )")),
            _ => format!("# {text}\n"),
        }
    }
}

/// One JSON object on a line.
pub fn json_line(value: &impl serde::Serialize) -> String {
    serde_json::to_string(value).expect("records have string keys") + "\n"
}

/// One CSV row. A cell that a spreadsheet would run as a formula gets a leading apostrophe.
pub fn csv_row<S: AsRef<str>>(cells: impl IntoIterator<Item = S>) -> String {
    let inert = |cell: S| {
        let cell = cell.as_ref();
        if cell.trim_start().starts_with(['=', '+', '-', '@']) || cell.starts_with(['\t', '\r']) {
            format!("'{cell}")
        } else {
            cell.to_owned()
        }
    };
    let mut writer = csv::WriterBuilder::new().buffer_capacity(256).from_writer(Vec::new());
    writer.write_record(cells.into_iter().map(inert)).expect("a vector takes every write");
    String::from_utf8_lossy(&writer.into_inner().unwrap_or_default()).into_owned()
}

/// Text for HTML and SVG.
fn escape(text: &str) -> String {
    let text = text.replace('&', "&amp;").replace('<', "&lt;").replace('>', "&gt;").replace('"', "&quot;");
    text.replace(|c: char| c.is_control(), " ")
}

/// Rows with their columns aligned: to the right, or else to the left.
pub fn columns(rows: &[Vec<String>], right: bool) -> String {
    let width = |i: usize| rows.iter().filter_map(|row| row.get(i)).map(|cell| cell.chars().count()).max().unwrap_or(0);
    let widths: Vec<usize> = (0..rows.first().map_or(0, Vec::len)).map(width).collect();
    let pad = |(cell, &width): (&String, &usize)| {
        let gap = " ".repeat(width - cell.chars().count());
        if right { gap + cell } else { cell.clone() + &gap }
    };
    rows.iter()
        .map(|row| row.iter().zip(&widths).map(pad).collect::<Vec<_>>().join("  ").trim_end().to_owned() + "\n")
        .collect()
}

//! Streams of rows of non-negative integers.

use super::{Format, SCHEMA};
use std::fmt::{Display, Write};

pub struct Column {
    pub name: &'static str,
    /// Every format shows a column that varies. JSON and CSV show the others too.
    pub varies: bool,
}

pub struct Table {
    format: Format,
    /// What an algebra system calls the list.
    name: &'static str,
    columns: Vec<Column>,
    /// The start of each JSON object.
    opening: String,
}

impl Table {
    pub fn new(
        format: Format,
        name: &'static str,
        polynomial: impl FnOnce() -> String,
        mut columns: Vec<Column>,
    ) -> Self {
        columns.iter_mut().for_each(|column| column.varies |= matches!(format, Format::Json | Format::Csv));
        let opening = (format == Format::Json)
            .then(|| format!("{{\"schema\":{SCHEMA},\"polynomial\":{}", serde_json::Value::from(polynomial())));
        Self { format, name, columns, opening: opening.unwrap_or_default() }
    }

    fn shown(&self) -> Vec<&'static str> {
        self.columns.iter().filter(|column| column.varies).map(|column| column.name).collect()
    }

    pub fn shows(&self, name: &str) -> bool {
        self.shown().contains(&name)
    }

    pub fn start(&self) -> String {
        let names = self.shown();
        match self.format {
            Format::Text | Format::Json => String::new(),
            Format::Csv => names.join(",") + "\n",
            Format::Latex => {
                format!("\\begin{{tabular}}{{{}}}\n{} \\\\ \\hline\n", "r".repeat(names.len()), names.join(" & "))
            }
            format => {
                let assignment = format.assign(self.name, "");
                format.comment(&format!("each entry: {}", names.join(", ")))
                    + assignment.trim_end_matches([';', '\n'])
                    + format.brackets()[0]
            }
        }
    }

    /// Appends a row with a cell for every column.
    pub fn row(&self, out: &mut String, first: bool, cells: &[&dyn Display]) {
        let several = || self.columns.iter().filter(|column| column.varies).count() > 1;
        let [open, between, close] = match self.format {
            Format::Text => ["", " ", "\n"],
            Format::Csv => ["", ",", "\n"],
            Format::Latex => ["", " & ", " \\\\\n"],
            Format::Json => [&self.opening, "", "}\n"],
            format => {
                out.push_str(if first { "" } else { ", " });
                if several() { [format.brackets()[0], ", ", format.brackets()[1]] } else { [""; 3] }
            }
        };
        for (i, (column, cell)) in self.columns.iter().zip(cells).filter(|(column, _)| column.varies).enumerate() {
            out.push_str(if i == 0 { open } else { between });
            let written = if self.format == Format::Json {
                write!(out, ",\"{}\":\"{cell}\"", column.name)
            } else {
                write!(out, "{cell}")
            };
            written.expect("a string takes every write");
        }
        out.push_str(close);
    }

    pub fn end(&self) -> String {
        match self.format {
            Format::Text | Format::Json | Format::Csv => String::new(),
            Format::Latex => "\\end{tabular}\n".to_owned(),
            Format::Sage => "]\n".to_owned(),
            format => format!("{};\n", format.brackets()[1]),
        }
    }

    /// A whole table at once.
    pub fn whole<const N: usize>(&self, rows: impl IntoIterator<Item = [String; N]>) -> String {
        let mut text = self.start();
        for (i, row) in rows.into_iter().enumerate() {
            self.row(&mut text, i == 0, &row.each_ref().map(|cell| cell as &dyn Display));
        }
        text + &self.end()
    }
}

/// Columns that all vary.
pub fn columns(names: &[&'static str]) -> Vec<Column> {
    names.iter().map(|&name| Column { name, varies: true }).collect()
}

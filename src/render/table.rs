//! Streams of rows of non-negative integers.

use super::{Format, SCHEMA};
use crate::arith::numbers::*;
use crate::arith::prime::Prime;

pub struct Column {
    pub name: &'static str,
    /// Every format shows a column that varies. JSON and CSV show the others too.
    pub varies: bool,
}

/// A number in a row. Long sweeps spend much of their time on these, so words bypass `std::fmt`.
pub trait Cell {
    fn append(&self, out: &mut String);
}

impl Cell for u64 {
    fn append(&self, out: &mut String) {
        out.push_str(itoa::Buffer::new().format(*self));
    }
}

impl Cell for String {
    fn append(&self, out: &mut String) {
        out.push_str(self);
    }
}

impl Cell for Natural {
    fn append(&self, out: &mut String) {
        match u64::try_from(self) {
            Ok(word) => word.append(out),
            Err(_) => self.to_string().append(out),
        }
    }
}

impl Cell for Prime {
    fn append(&self, out: &mut String) {
        self.value().append(out);
    }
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
    #[inline]
    pub fn row(&self, out: &mut String, first: bool, cells: &[&dyn Cell]) {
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
            push(out, if i == 0 { open } else { between });
            if self.format == Format::Json {
                out.extend([",\"", column.name, "\":\""]);
                cell.append(out);
                out.push('"');
            } else {
                cell.append(out);
            }
        }
        push(out, close);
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
            self.row(&mut text, i == 0, &row.each_ref().map(|cell| cell as &dyn Cell));
        }
        text + &self.end()
    }
}

/// Most separators are one character or none, which need no call to copy them.
#[inline]
fn push(out: &mut String, text: &str) {
    match text.as_bytes() {
        [] => {}
        &[only] => out.push(only.into()),
        _ => out.push_str(text),
    }
}

/// Columns that all vary.
pub fn columns(names: &[&'static str]) -> Vec<Column> {
    names.iter().map(|&name| Column { name, varies: true }).collect()
}

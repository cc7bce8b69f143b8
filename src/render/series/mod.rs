//! A series in each format.

mod csv;
mod latex;
mod text;

pub use super::expanded::Quotient;
pub use text::ABRIDGED;

use super::record::Record;
use super::words::Reader;
use super::{Format, Style, csv_row, json_line};

impl Record {
    /// The record in a format. `first` tells whether others came before it, and only text is ever `abridged`.
    pub fn render(&self, format: Format, first: bool, abridged: bool) -> String {
        self.render_in(Style::default(), format, first, abridged)
    }

    /// The same with a choice of style, which bears on text and LaTeX.
    pub fn render_in(&self, style: Style, format: Format, first: bool, abridged: bool) -> String {
        let gap = if first { "" } else { "\n" }.to_owned();
        match format {
            Format::Json => json_line(self),
            Format::Csv if first => csv_row(csv::CSV_COLUMNS) + &csv_row(self.csv_cells()),
            Format::Csv => csv_row(self.csv_cells()),
            Format::Text => gap + &self.text(style, abridged),
            Format::Latex => gap + &self.comments(format) + &self.latex(style),
            _ => gap + &self.comments(format) + &self.program(format),
        }
    }

    fn comments(&self, format: Format) -> String {
        let legend = match (self.poincare_quotient(), self.zeta_quotient()) {
            _ if format == Format::Latex => None,
            (Some(_), Some(_)) => Some("P is the Poincare series in x; Z is the zeta function in T = p^-s"),
            (None, Some(_)) => Some("Z is the zeta function in T = p^-s"),
            (_, None) => None,
        };
        let lines = [
            self.heading(),
            Some(format!("status: {}", self.status_text())),
            self.advice(Reader::Command).map(|advice| format!("try: {advice}")),
            legend.map(str::to_owned),
            self.recurrence_text(),
        ];
        lines.into_iter().flatten().map(|line| format.comment(&line)).collect()
    }

    /// Assignments to P, Z and counts, or to Z alone where there is a form.
    fn program(&self, format: Format) -> String {
        let function = |q: Quotient| format.declare(q.variable) + &format.assign(q.name, &q.written(format));
        let counts = self.form.is_none().then(|| format.assign("counts", &format.list(&self.counts)));
        self.quotients().map(function).chain(counts).collect()
    }
}

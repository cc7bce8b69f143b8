//! The small elements that every part of the report uses.

use crate::error::shorten;
use crate::render::family::Member;
use crate::render::job::JobRecord;
use crate::render::math::Math;
use crate::render::ratio::Ratio;
use crate::render::{Format, escape, latex};

/// A polynomial that is not typeset is quoted up to this length.
const QUOTED: usize = 90;
/// A formula of more characters than this has no buttons, and is copied from summary.csv. Sage reads a sum this long.
const LONGEST_COPY: usize = 4000;

pub fn badge(word: &str) -> String {
    format!("<span class=\"badge {word}\">{word}</span>")
}

pub fn counted(count: usize, noun: &str) -> String {
    format!("{count} {noun}{}", if count == 1 { "" } else { "s" })
}

/// The first row holds the headings.
pub fn table(rows: impl IntoIterator<Item = Vec<String>>) -> String {
    let row = |(i, cells): (usize, Vec<String>)| {
        let tag = if i == 0 { "th" } else { "td" };
        format!("<tr>{}</tr>\n", cells.iter().map(|cell| format!("<{tag}>{cell}</{tag}>")).collect::<String>())
    };
    format!("<table>\n{}</table>\n", rows.into_iter().enumerate().map(row).collect::<String>())
}

fn quoted(text: &str) -> String {
    format!("<code>{}</code>", escape(&shorten(text, QUOTED)))
}

pub fn job_name(job: &JobRecord) -> String {
    format!("{} {}", quoted(&job.record.polynomial), escape(&job.place()))
}

/// left = right.
pub fn equation(left: &Math, right: &Math) -> String {
    format!("{} = {}", left.html(), right.abridged().html())
}

impl Member {
    pub(super) fn polynomial_html(&self) -> String {
        let problem = &self.problem;
        match Math::typed(&problem.polynomial, &problem.variables, &self.parameter_names()) {
            Some(equations) => equations.iter().map(Math::html).collect::<Vec<_>>().join(", "),
            None => quoted(&problem.polynomial),
        }
    }

    pub(super) fn parameters_html(&self) -> String {
        let value = |(name, value): &(String, String)| equation(&Math::name(name), &Math::rational(value));
        self.parameters.iter().map(value).collect::<Vec<_>>().join(", ")
    }
}

/// Buttons that copy Z or P, at one prime or with p as a variable.
pub fn copy_buttons(name: char, function: &Ratio, prime: Option<&str>) -> String {
    let (formula, sage) = (function.math(), Format::Sage);
    let variable = if name == 'Z' { 'T' } else { 'x' };
    let ring = match prime {
        Some(p) => sage.assign("p", p) + &sage.declare(&variable.to_string()),
        None => format!("p, {variable} = polygens(QQ, 'p,{variable}')\n"),
    };
    buttons(&latex::display(name, function, variable), &(ring + &sage.assign(&name.to_string(), &formula.text())))
}

pub fn buttons(latex: &str, sage: &str) -> String {
    if sage.len() > LONGEST_COPY {
        return "<span class=\"quiet\">in full in summary.csv</span>".to_owned();
    }
    let button = |label: &str, source: &str| {
        let lines: Vec<String> = source.lines().map(escape).collect();
        format!("<button data-copy=\"{}\">{label}</button>", lines.join("&#10;"))
    };
    format!("<span class=\"copy\">{}{}</span>", button("LaTeX", latex), button("Sage", sage))
}

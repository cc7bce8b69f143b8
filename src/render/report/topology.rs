//! The table of the topological and the monodromy zeta function, with a row for each polynomial.

use super::html::{badge, buttons, counted};
use super::results;
use crate::questions::topology::Eigenvalue;
use crate::render::family::{Finding, Member};
use crate::render::job::{JobRecord, Outcome, Question};
use crate::render::topology::{Heading, Pole};
use crate::render::{Format, escape};
use std::rc::Rc;

/// A full table still takes so many polynomials that stand out.
const NOTABLE_ROWS: usize = 24;
const LEGEND: &str = "For a pole s, exp(2πis) is an eigenvalue of monodromy at the origin, or along a branch if it has a \
    mark †. One with a mark ? is not explained there. That is no counterexample, as its eigenvalue may be at another point.";

struct Row {
    member: Rc<Member>,
    outcome: Outcome,
    /// The cells of Z_top, its poles, the monodromy and the Milnor number, where they were asked for.
    cells: [Option<String>; 4],
}

#[derive(Default)]
pub struct TopologyTable {
    rows: Vec<Row>,
    left_out: usize,
    has_eigenvalues: bool,
}

impl TopologyTable {
    pub fn add(&mut self, member: &Rc<Member>, job: &JobRecord, most_rows: usize) {
        let poles = job.topological.as_ref().map_or(&[][..], |record| &record.poles);
        if self.rows.last().is_none_or(|row| !Rc::ptr_eq(&row.member, member)) {
            let is_notable = job.outcome() != Outcome::Proved
                || poles.iter().any(|pole| pole.eigenvalue == Some(Eigenvalue::Unexplained));
            if self.rows.len() >= most_rows + if is_notable { NOTABLE_ROWS } else { 0 } {
                self.left_out += 1;
                return;
            }
            self.rows.push(Row { member: member.clone(), outcome: Outcome::Proved, cells: Default::default() });
        }
        self.has_eigenvalues |= poles.iter().any(|pole| pole.eigenvalue.is_some());
        let Some(Row { outcome, cells: [topological, real_parts, monodromy, milnor], .. }) = self.rows.last_mut()
        else {
            return;
        };
        *outcome = job.outcome().min(*outcome);
        let reason = Finding::of(job).remark.map(|remark| format!("<span class=\"reason\">{}</span>", escape(&remark)));
        if job.question == Some(Question::Topological) {
            let found = job.topological.as_ref();
            *topological = found.and_then(|found| function(&found.heading, |format| found.render(format))).or(reason);
            *real_parts = Some(poles.iter().map(pole).collect::<Vec<_>>().join(", "));
        } else {
            let found = job.monodromy.as_ref();
            *monodromy = found.and_then(|found| function(&found.heading, |format| found.render(format))).or(reason);
            *milnor = Some(
                found
                    .and_then(|found| found.milnor)
                    .map(|milnor| format!("μ&nbsp;=&nbsp;{milnor}"))
                    .unwrap_or_default(),
            );
        }
    }

    pub fn rows(&self) -> usize {
        self.rows.len()
    }

    /// Those that have an answer.
    pub fn members(&self) -> impl Iterator<Item = &Rc<Member>> {
        self.rows.iter().filter(|row| row.outcome == Outcome::Proved).map(|row| &row.member)
    }

    pub fn html(&self) -> String {
        const HEADINGS: [&str; 4] =
            ["<i>Z</i><sub>top</sub>(<i>s</i>)", "Poles", "Monodromy <i>ζ</i>(<i>t</i>)", "Milnor number"];
        if self.rows.is_empty() {
            return String::new();
        }
        let shown: Vec<usize> =
            (0..HEADINGS.len()).filter(|&i| self.rows.iter().any(|row| row.cells[i].is_some())).collect();
        let headings: String = shown.iter().map(|&i| format!("<th>{}</th>", HEADINGS[i])).collect();
        let mut html = format!(
            "<table class=\"topology\">\n<thead><tr><th>Polynomial</th>{headings}<th>Status</th></tr></thead>\n"
        );
        for Row { member, outcome, cells } in &self.rows {
            let cells: String =
                shown.iter().map(|&i| format!("<td>{}</td>", cells[i].as_deref().unwrap_or(""))).collect();
            let (polynomial, parameters, status) =
                (member.polynomial_html(), member.parameters_html(), badge(outcome.name()));
            html += &format!("<tr><td><div>{polynomial}</div>{parameters}</td>{cells}<td>{status}</td></tr>\n");
        }
        let others = (self.left_out > 0).then(|| format!("summary.csv has {} more.", counted(self.left_out, "job")));
        let notes = self.has_eigenvalues.then(|| LEGEND.to_owned()).into_iter().chain(others);
        html + "</table>\n" + &notes.map(|note| format!("<p class=\"quiet\">{note}</p>\n")).collect::<String>()
    }
}

fn function(heading: &Heading, render: impl Fn(Format) -> String) -> Option<String> {
    Some(format!(
        "{} {}",
        heading.function()?.math().abridged().html(),
        buttons(&render(Format::Latex), &render(Format::Sage))
    ))
}

fn pole(pole: &Pole) -> String {
    let text = results::poles(Some(&[pole.plain()]), None);
    match pole.eigenvalue {
        Some(Eigenvalue::Branch) => text + "†",
        Some(Eigenvalue::Unexplained) => format!("<span class=\"new\">{text}?</span>"),
        _ => text,
    }
}

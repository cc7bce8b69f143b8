//! One offline page for a run: what went wrong, and then each experiment with its results first.
//!
//! It takes jobs one at a time and keeps a bounded sample of them, so its size does not grow with their number.

mod card;
mod curve;
mod html;
mod poles;
mod results;
mod section;
mod topology;

use super::escape;
use super::family::Finding;
use super::job::{JobRecord, Outcome};
use html::{badge, counted, job_name};
use section::Section;

/// The jobs that went wrong which are shown in full, and those which are named.
const FAULTS_IN_FULL: usize = 20;
const FAULTS_NAMED: usize = 200;

/// A click on a button copies its formula. Where the browser forbids that, the formula is offered in a prompt.
const COPY_HANDLER: &str = "const b = event.target, t = b.dataset.copy; if (t) { \
    const offer = () => prompt('Copy the formula:', t); \
    navigator.clipboard ? navigator.clipboard.writeText(t).then(() => { \
    b.className = 'copied'; setTimeout(() => b.className = '', 1200) }, offer) : offer() }";

/// What the page still has room for, over all its experiments.
struct Room {
    rows: usize,
    cards: usize,
    curves: usize,
}

impl Room {
    const PAGE: Self = Self { rows: 1500, cards: 300, curves: 48 };
}

pub struct Report {
    title: String,
    room: Room,
    faults: Vec<String>,
    fault_count: usize,
    /// A link to each finished experiment, and all their HTML.
    links: Vec<String>,
    sections: String,
    current: Option<Section>,
}

impl Report {
    pub fn new(title: &str) -> Self {
        Self {
            title: title.to_owned(),
            room: Room::PAGE,
            faults: Vec::new(),
            fault_count: 0,
            links: Vec::new(),
            sections: String::new(),
            current: None,
        }
    }

    pub fn add(&mut self, job: &JobRecord) {
        if self.current.as_ref().is_some_and(|section| section.name != job.experiment) {
            self.finish_section();
        }
        self.current.get_or_insert_with(|| Section::new(&job.experiment, &self.room)).add(job);
        if job.outcome() < Outcome::Insufficient {
            self.add_fault(job);
        }
    }

    fn add_fault(&mut self, job: &JobRecord) {
        self.fault_count += 1;
        if self.faults.len() == FAULTS_NAMED {
            return;
        }
        let reason = Finding::of(job).remark.unwrap_or_default();
        let summary = format!(
            "{} {}: {}<span class=\"reason\">{}</span>",
            badge(job.outcome().name()),
            escape(&job.experiment),
            job_name(job),
            escape(&reason)
        );
        self.faults.push(match self.faults.len() < FAULTS_IN_FULL {
            true => format!("<details><summary>{summary}</summary>\n{}</details>\n", card::body(job)),
            false => format!("<p>{summary}</p>\n"),
        });
    }

    fn finish_section(&mut self) {
        let Some(section) = self.current.take() else { return };
        let (place, name) = (self.links.len(), escape(&section.name));
        self.links.push(format!("<a href=\"#e{place}\">{name}</a>"));
        self.sections +=
            &format!("<section id=\"e{place}\">\n<h2>{name}</h2>\n{}</section>\n", section.html(&mut self.room));
    }

    fn faults_html(&self) -> String {
        let unnamed = match self.fault_count - self.faults.len() {
            _ if self.faults.is_empty() => return String::new(),
            0 => String::new(),
            more => format!("<p>summary.csv lists the other {more}.</p>\n"),
        };
        let heading = format!("{} failed or disagreed", counted(self.fault_count, "job"));
        format!("<section class=\"faults\">\n<h2>{heading}</h2>\n{}{unnamed}</section>\n", self.faults.concat())
    }

    pub fn html(mut self) -> String {
        self.finish_section();
        let contents =
            if self.links.len() > 1 { format!("<nav>{}</nav>\n", self.links.join("\n")) } else { String::new() };
        // A result folder knows its report by the line that starts with the credit.
        format!(
            "<!DOCTYPE html>\n<html lang=\"en\">\n<head>\n<meta charset=\"utf-8\">\n\
             <meta name=\"viewport\" content=\"width=device-width, initial-scale=1\">\n\
             <title>{title}</title>\n<style>\n{style}</style>\n</head>\n<body onclick=\"{COPY_HANDLER}\">\n\
             <h1>{title}</h1>\n{faults}{contents}{sections}<footer>\n\
             <p class=\"quiet\">Made by igusa {version}. Z(s) = ∫ |f|<sup>s</sup>, or ∫ max |f<sub>i</sub>|<sup>s</sup> for a \
             system. N<sub>t</sub> counts the solutions mod p<sup>t</sup>, and P(x) = Σ N<sub>t</sub> x<sup>t</sup>. \
             A formula in p holds at the primes beside it; nothing is claimed for others. <em>Proved</em> means exact by a \
             finished argument; <em>conjectured</em> means a fit with no proof.</p>\n</footer>\n</body>\n</html>\n",
            title = escape(&self.title),
            style = include_str!("report.css"),
            faults = self.faults_html(),
            sections = self.sections,
            version = env!("CARGO_PKG_VERSION"),
        )
    }
}

//! One offline page for a run. It takes jobs one at a time and keeps a bounded sample of them.

use super::expression::{Notation, abridged_number};
use super::record::{JobRecord, Outcome};
use super::{escape, plot};
use crate::error::shorten;
use std::collections::BTreeMap;

/// An experiment with more jobs than this is shown by groups of like results.
const LISTED_JOBS: usize = 48;
/// For each outcome in an experiment.
const GROUPS: usize = 24;
/// For each group: the jobs that are shown in full, and those that are named.
const EXAMPLES: usize = 2;
const NAMED: usize = 60;
/// Jobs that the page shows in full, apart from those that went wrong.
const CARDS: usize = 400;

#[derive(Default)]
struct Group {
    size: usize,
    cards: Vec<String>,
    names: Vec<String>,
}

#[derive(Default)]
struct Section {
    name: String,
    outcomes: BTreeMap<Outcome, usize>,
    cards: Vec<String>,
    /// By outcome and poles.
    groups: BTreeMap<Outcome, BTreeMap<String, Group>>,
}

pub struct Report {
    title: String,
    sections: Vec<Section>,
    cards: usize,
}

fn badge(word: &str) -> String {
    format!("<span class=\"badge {word}\">{word}</span>")
}

fn table(rows: impl IntoIterator<Item = Vec<String>>) -> String {
    let row = |(i, cells): (usize, Vec<String>)| {
        let tag = if i == 0 { "th" } else { "td" };
        format!("<tr>{}</tr>\n", cells.iter().map(|cell| format!("<{tag}>{cell}</{tag}>")).collect::<String>())
    };
    format!("<table>\n{}</table>\n", rows.into_iter().enumerate().map(row).collect::<String>())
}

fn name(job: &JobRecord) -> String {
    format!("<code>{}</code> at {}", escape(&shorten(&job.record.polynomial, 90)), escape(&job.place()))
}

fn card(job: &JobRecord, open: bool) -> String {
    let record = &job.record;
    let mut html = format!(
        "<details{}><summary>{} {}</summary>\n",
        if open { " open" } else { "" },
        badge(job.outcome().name()),
        name(job)
    );
    html.extend(job.error.iter().map(|error| format!("<pre>{}</pre>\n", escape(error))));
    html.extend(record.note.iter().map(|note| format!("<p>{}: {}.</p>\n", record.status, escape(note))));
    for q in record.quotients() {
        let (argument, substitution) = match q.name {
            "Z" => (
                "s",
                "<mo>,</mo><mspace width=\"1.5em\"/><mi>T</mi><mo>=</mo><msup><mi>p</mi><mrow><mo>−</mo><mi>s</mi></mrow></msup>",
            ),
            _ => ("x", ""),
        };
        let left = format!(
            "<mi>{}</mi><mo stretchy=\"false\">(</mo><mi>{argument}</mi><mo stretchy=\"false\">)</mo><mo>=</mo>",
            q.name
        );
        html += &format!(
            "<div class=\"wide\"><math display=\"block\">{left}{}{substitution}</math></div>\n",
            q.written(Notation::MathMl, true)
        );
    }
    if record.quotients().any(|q| q.is_long()) {
        html += "<p class=\"quiet\">Abridged; results.jsonl and summary.csv hold every coefficient.</p>\n";
    }
    if job.error.is_none() {
        let counts: Vec<String> = record.counts.iter().take(12).map(|count| abridged_number(count)).collect();
        let poles = record.poles_text().map(|poles| format!("Poles: {}. ", escape(&poles))).unwrap_or_default();
        let domain = if record.local { "Local at the origin. " } else { "" };
        html += &format!(
            "<p>{domain}{poles}Method: {}.<br><code>N_t = {}, …</code></p>\n",
            escape(&record.method),
            escape(&counts.join(", "))
        );
    }
    if !job.checks.is_empty() {
        let rows = job
            .checks
            .iter()
            .map(|check| vec![escape(&check.method), badge(check.verdict.name()), escape(&check.detail)]);
        html += &table([["Compared with", "Verdict", "Detail"].map(String::from).into()].into_iter().chain(rows));
    }
    html += &format!(
        "<div class=\"plots\">{}</div>\n",
        plot::counts(record).into_iter().chain(record.fit.iter().map(plot::stabilisation)).collect::<String>()
    );
    html.extend(
        job.tree
            .iter()
            .map(|tree| format!("<div class=\"wide\">{}</div>\n", tree.svg("The tree, and what each node adds to Z"))),
    );
    html + "</details>\n"
}

impl Report {
    pub fn new(title: &str) -> Self {
        Self { title: title.to_owned(), sections: Vec::new(), cards: 0 }
    }

    pub fn add(&mut self, job: &JobRecord) {
        if self.sections.last().is_none_or(|section| section.name != job.experiment) {
            self.sections.push(Section { name: job.experiment.clone(), ..Section::default() });
        }
        let (Some(section), outcome) = (self.sections.last_mut(), job.outcome()) else { return };
        *section.outcomes.entry(outcome).or_default() += 1;
        let room = self.cards < CARDS * if outcome < Outcome::Insufficient { 2 } else { 1 };
        let mut made = |cards: &mut Vec<String>, open: bool| {
            cards.push(if room {
                card(job, open)
            } else {
                format!("<p>{} {}</p>\n", badge(outcome.name()), name(job))
            });
            self.cards += 1;
        };
        match section.size() {
            size if size <= LISTED_JOBS => made(&mut section.cards, size == 1),
            _ => section.cards.clear(),
        }
        let groups = section.groups.entry(outcome).or_default();
        let poles = job.record.poles_text().map_or_else(|| "no formula".to_owned(), |poles| format!("poles: {poles}"));
        let key =
            if groups.len() < GROUPS || groups.contains_key(&poles) { poles } else { "with other poles".to_owned() };
        let group = groups.entry(key).or_default();
        group.size += 1;
        if group.cards.len() < EXAMPLES {
            made(&mut group.cards, false);
        } else if group.names.len() < NAMED {
            group.names.push(name(job));
        }
    }

    pub fn html(&self) -> String {
        let tally = |section: &Section| {
            section
                .outcomes
                .iter()
                .map(|(outcome, count)| format!("{count} {}", badge(outcome.name())))
                .collect::<Vec<_>>()
                .join(" ")
        };
        let row = |(i, section): (usize, &Section)| {
            vec![format!("<a href=\"#e{i}\">{}</a>", escape(&section.name)), section.size().to_string(), tally(section)]
        };
        let overview = table(
            [["Experiment", "Jobs", "Outcomes"].map(String::from).into()]
                .into_iter()
                .chain(self.sections.iter().enumerate().map(row)),
        );
        let sections: String = self
            .sections
            .iter()
            .enumerate()
            .map(|(i, section)| format!("<h2 id=\"e{i}\">{}</h2>\n{}", escape(&section.name), section.html()))
            .collect();
        format!(
            "<!DOCTYPE html>\n<html lang=\"en\">\n<head>\n<meta charset=\"utf-8\">\n<meta name=\"viewport\" content=\"width=device-width, initial-scale=1\">\n\
             <title>{title}</title>\n<style>\n{}</style>\n</head>\n<body>\n<h1>{title}</h1>\n\
             <p class=\"quiet\">Made by igusa {}. N<sub>t</sub> counts the roots of f mod p<sup>t</sup>, P(x) = Σ N<sub>t</sub> x<sup>t</sup>, \
             and Z(s) = ∫ |f|<sup>s</sup>. <em>Proved</em> means exact by a finished argument; <em>conjectured</em> means a fit with no proof.</p>\n\
             {overview}{sections}</body>\n</html>\n",
            include_str!("report.css"),
            env!("CARGO_PKG_VERSION"),
            title = escape(&self.title),
        )
    }
}

impl Section {
    fn size(&self) -> usize {
        self.outcomes.values().sum()
    }

    fn html(&self) -> String {
        if self.size() <= LISTED_JOBS {
            return self.cards.concat();
        }
        let mut html = "<p class=\"quiet\">Jobs are grouped by outcome and poles, with examples. summary.csv lists them all.</p>\n".to_owned();
        for (outcome, poles, group) in self
            .groups
            .iter()
            .flat_map(|(outcome, groups)| groups.iter().map(move |(poles, group)| (outcome, poles, group)))
        {
            html += &format!(
                "<details><summary>{} {} of the jobs, {}</summary>\n{}",
                badge(outcome.name()),
                group.size,
                escape(poles),
                group.cards.concat()
            );
            let unnamed = group.size - group.cards.len() - group.names.len();
            let names = group
                .names
                .iter()
                .cloned()
                .chain((unnamed > 0).then(|| format!("and {unnamed} more")))
                .collect::<Vec<_>>();
            html += &format!("<p class=\"quiet\">{}</p>\n</details>\n", names.join("<br>\n"));
        }
        html
    }
}

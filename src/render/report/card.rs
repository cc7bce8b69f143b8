//! All that is known of one job.

use super::html::{badge, copy_buttons, equation, job_name, table};
use crate::render::job::JobRecord;
use crate::render::math::Math;
use crate::render::ratio::Ratio;
use crate::render::record::Record;
use crate::render::typeset::{CountCase, CountCases, Typeset};
use crate::render::{Style, escape, plot};

const SHOWN_COUNTS: usize = 12;

/// Folded, under an anchor that the table of results links to.
pub fn folded(job: &JobRecord) -> String {
    let summary = format!("{} {}", badge(job.outcome().name()), job_name(job));
    format!("<details><summary>{summary}</summary>\n<div id=\"j{}\">\n{}</div></details>\n", job.job, body(job))
}

pub fn body(job: &JobRecord) -> String {
    let record = &job.record;
    let mut html: String = job.error.iter().map(|error| format!("<pre>{}</pre>\n", escape(error))).collect();
    html.extend(record.note.iter().map(|note| format!("<p>{}: {}.</p>\n", record.status, escape(note))));
    html.extend(job.advice().map(|advice| format!("<p>Try {}.</p>\n", escape(&advice))));
    if job.error.is_none() && job.question.is_none() {
        html += &results(record);
    }
    if !job.checks.is_empty() {
        let rows = job
            .checks
            .iter()
            .map(|check| vec![escape(&check.method), badge(check.verdict.name()), escape(&check.detail)]);
        html += &table([["Compared with", "Verdict", "Detail"].map(String::from).into()].into_iter().chain(rows));
    }
    let plots: String = plot::counts(record).into_iter().chain(record.fit.iter().map(plot::stabilisation)).collect();
    html += &format!("<div class=\"plots\">{plots}</div>\n");
    let trees = job.tree.iter().map(|tree| tree.svg("The tree, and what each node adds to Z"));
    html + &trees.map(|tree| format!("<div class=\"wide\">{tree}</div>\n")).collect::<String>()
}

fn results(record: &Record) -> String {
    let typeset = Typeset::new(record, Style::Factored);
    let function = |name: char, argument: char, function: Ratio| {
        let buttons = copy_buttons(name, &function, Some(&record.prime));
        format!("{} {buttons}", equation(&Math::Applied(name, argument), &function.math()))
    };
    let density = typeset.density().map(|values| {
        let values: Vec<String> = values.iter().map(|value| value.abridged().html()).collect();
        format!("Local density: {}", values.join(" = "))
    });
    let counts: Vec<String> =
        record.counts.iter().take(SHOWN_COUNTS).map(|count| typeset.count(count).abridged().html()).collect();
    let paragraphs = [
        typeset.zeta().map(|zeta| function('Z', 's', zeta)),
        typeset.poincare().map(|poincare| function('P', 'x', poincare)),
        record.poles_text().map(|poles| format!("Poles: {}", escape(&poles))),
        density,
        typeset.closed_counts().as_ref().map(closed_counts),
        (!counts.is_empty())
            .then(|| format!("Counts from <math><msub><mi>N</mi><mn>0</mn></msub></math>: {}, …", counts.join(", "))),
        Some(format!("Method: {}", escape(&record.method))),
    ];
    paragraphs.into_iter().flatten().map(|paragraph| format!("<p>{paragraph}</p>\n")).collect()
}

fn closed_counts(CountCases { from, cases }: &CountCases) -> String {
    let line = |CountCase { index, range, value }: &CountCase| {
        let range = range.map(|(first, last)| format!(", {first} ≤ <i>r</i> ≤ {last}")).unwrap_or_default();
        let condition = if cases.len() > 1 || !range.is_empty() {
            format!(" if {}{range}", equation(&Math::name("t"), index))
        } else {
            String::new()
        };
        format!("<span class=\"case\">{}{condition}</span>", equation(&Math::Indexed('N', 't'), value))
    };
    format!("For <i>t</i> ≥ {from}:{}", cases.iter().map(line).collect::<String>())
}

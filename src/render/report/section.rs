//! One experiment: its table of results, its pictures, and its jobs.

use super::html::{badge, counted, table};
use super::poles::PoleChart;
use super::results::{self, Line};
use super::topology::TopologyTable;
use super::{Room, card, curve};
use crate::render::family::{Member, Rows};
use crate::render::job::{JobRecord, Outcome};
use crate::render::record::Pole;
use crate::render::{Format, Style, escape};
use std::collections::BTreeMap;
use std::rc::Rc;

/// An experiment with more rows than this shows only its first few, and one for each other kind of result.
const WHOLE_TABLE: usize = 150;
const FIRST_ROWS: usize = 20;
/// The kinds of result that are told apart.
const KINDS: usize = 24;
/// An experiment with more jobs than this shows only its first few in full.
const ALL_CARDS: usize = 48;
const FIRST_CARDS: usize = 2;
const CURVES: usize = 12;

/// An outcome with its poles.
type Kind = (Outcome, Option<Vec<Pole>>);

pub struct Section {
    pub name: String,
    outcomes: BTreeMap<Outcome, usize>,
    /// The number of jobs of each kind.
    kinds: BTreeMap<Kind, usize>,
    lines: Vec<Line>,
    most_lines: usize,
    /// Whether some jobs have no line.
    is_sampled: bool,
    /// The member whose jobs are coming, with its rows unless the table is full.
    member: Option<(Rc<Member>, Option<Rows>)>,
    /// Its formula for all primes, as a function for Sage.
    sage: Option<String>,
    topology: TopologyTable,
    chart: PoleChart,
    /// Each with the number of its job.
    cards: Vec<(u64, String)>,
    most_cards: usize,
}

impl Section {
    pub fn new(name: &str, room: &Room) -> Self {
        Self {
            name: name.to_owned(),
            outcomes: BTreeMap::new(),
            kinds: BTreeMap::new(),
            lines: Vec::new(),
            most_lines: room.rows.clamp(1, WHOLE_TABLE),
            is_sampled: false,
            member: None,
            sage: None,
            topology: TopologyTable::default(),
            chart: PoleChart::default(),
            cards: Vec::new(),
            most_cards: room.cards.min(ALL_CARDS),
        }
    }

    pub fn add(&mut self, job: &JobRecord) {
        *self.outcomes.entry(job.outcome()).or_default() += 1;
        if self.cards.len() < self.most_cards && job.question.is_none() {
            self.cards.push((job.job, card::folded(job)));
        }
        if self.member.as_ref().is_none_or(|(member, _)| !member.has(job)) {
            self.begin_member(job);
        }
        self.chart.add(job);
        if let (Some((member, _)), false) = (&self.member, job.is_p_adic()) {
            return self.topology.add(member, job, self.most_lines);
        }
        let is_new_kind = self.count_kind(job);
        let may_have_line = is_new_kind || matches!(self.member, Some((_, Some(_))));
        if may_have_line && let Some(all) = &job.primes {
            self.sage = Some(all.render(Style::default(), Format::Sage, false));
        }
        match &mut self.member {
            Some((_, Some(rows))) => rows.add(job),
            Some((member, None)) if is_new_kind => {
                let (member, mut rows) = (member.clone(), Rows::new(member, Style::Factored));
                rows.add(job);
                self.add_lines(&member, rows);
            }
            _ => {}
        }
    }

    /// Tells whether the job is the first of its kind.
    fn count_kind(&mut self, job: &JobRecord) -> bool {
        let kind = (job.outcome(), job.record.poles.clone());
        // The first job with each outcome always has a kind, so that no outcome is hidden.
        if self.kinds.len() >= KINDS && !self.kinds.contains_key(&kind) && self.outcomes[&job.outcome()] > 1 {
            return false;
        }
        *self.kinds.entry(kind).and_modify(|count| *count += 1).or_insert(1) == 1
    }

    fn begin_member(&mut self, job: &JobRecord) {
        self.finish_member();
        let member = Rc::new(Member::of(job));
        self.is_sampled |= self.lines.len() >= self.most_lines;
        self.chart.begin(&member);
        let rows = (!self.is_sampled).then(|| Rows::new(&member, Style::Factored));
        self.member = Some((member, rows));
    }

    fn finish_member(&mut self) {
        if let Some((member, Some(rows))) = self.member.take() {
            self.add_lines(&member, rows);
        }
    }

    fn add_lines(&mut self, member: &Rc<Member>, rows: Rows) {
        for row in rows.finish() {
            let kind = (row.finding.outcome, row.finding.poles.clone());
            let is_alike = |line: &Line| (line.row.finding.outcome, &line.row.finding.poles) == (kind.0, &kind.1);
            let is_first_of_kind = self.kinds.contains_key(&kind) && !self.lines.iter().any(is_alike);
            self.is_sampled |= self.lines.len() >= self.most_lines;
            if is_first_of_kind || !self.is_sampled {
                let sage = self.sage.clone().filter(|_| row.classes.is_some());
                self.lines.push(Line { member: member.clone(), row, sage, is_first_of_kind });
            }
        }
    }

    fn jobs(&self) -> usize {
        self.outcomes.values().sum()
    }

    /// Cuts the lines and the cards down to what is shown.
    fn trim(&mut self) {
        if self.is_sampled {
            let mut places = 0..;
            self.lines.retain(|line| places.next().is_some_and(|place| place < FIRST_ROWS) || line.is_first_of_kind);
        }
        if self.jobs() > ALL_CARDS {
            self.cards.truncate(FIRST_CARDS);
        }
    }

    pub fn html(mut self, room: &mut Room) -> String {
        self.finish_member();
        self.trim();
        let firsts = self.lines.chunk_by(|a, b| Rc::ptr_eq(&a.member, &b.member)).map(|lines| &lines[0]);
        let answered = firsts.filter(|line| line.row.zeta.is_some()).map(|line| (&line.member, line.row.primes.last()));
        let others = self.topology.members().filter(|_| self.lines.is_empty()).map(|member| (member, None));
        let members = answered.chain(others).take(CURVES.min(room.curves));
        let curves: Vec<String> = members.filter_map(|(member, prime)| curve::figure(member, prime)).collect();
        room.rows = room.rows.saturating_sub(self.lines.len() + self.topology.rows());
        room.cards -= self.cards.len();
        room.curves -= curves.len();

        let region = self.lines.first().map(|line| line.member.problem.region_text()).unwrap_or_default();
        let mut html = if region.is_empty() {
            String::new()
        } else {
            format!("<p>The integral is taken {}.</p>\n", escape(&region.join(", ")))
        };
        let has_card = |job| self.cards.iter().any(|(number, _)| *number == job);
        html.extend((!self.lines.is_empty()).then(|| results::table(&self.lines, has_card)));
        html += &self.topology.html();
        html += &self.tally();
        html.extend(self.chart.figure());
        html.extend((!curves.is_empty()).then(|| curve::gallery(&curves)));
        let heading = if self.cards.len() < self.jobs() { "The first jobs in full" } else { "Each job in full" };
        let cards: String = self.cards.iter().map(|(_, card)| &card[..]).collect();
        html.extend(
            (!cards.is_empty())
                .then(|| format!("<details class=\"jobs\"><summary>{heading}</summary>\n{cards}</details>\n")),
        );
        html
    }

    /// The number of jobs with each outcome, and of each kind if the table is a sample.
    fn tally(&self) -> String {
        let outcomes: Vec<String> =
            self.outcomes.iter().map(|(outcome, count)| format!("{count} {}", outcome.name())).collect();
        let mut html = format!("<p class=\"quiet\">{}: {}.", counted(self.jobs(), "job"), outcomes.join(", "));
        if !self.is_sampled {
            return html + "</p>\n";
        }
        html += " The table is a sample: its first rows, and one for each other outcome and set of poles. \
            summary.csv has every job, and <code>igusa table</code> gives every row.</p>\n";
        let kind = |((outcome, poles), count): (&Kind, &usize)| {
            vec![count.to_string(), badge(outcome.name()), results::poles(poles.as_deref(), None)]
        };
        let others = self.jobs() - self.kinds.values().sum::<usize>();
        let others = (others > 0).then(|| vec![others.to_string(), String::new(), "others".to_owned()]);
        let headings = ["Jobs", "Status", "Poles, Re s"].map(String::from).into();
        html + &table([headings].into_iter().chain(self.kinds.iter().map(kind)).chain(others))
    }
}

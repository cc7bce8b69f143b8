//! The work that gives a job's record.

use super::job::{Job, Task};
use crate::algebra::expanded::Expanded;
use crate::arith::prime::Prime;
use crate::error::{Error, Result};
use crate::questions::compare::{Check, FORMULA, Rival};
use crate::questions::problem::{Method, Problem};
use crate::questions::setting::Setting;
use crate::questions::tree::AnyTree;
use crate::questions::{topology, uniform};
use crate::render::all_primes::judgement::detail;
use crate::render::all_primes::{Subject, UniformRecord};
use crate::render::job::{ALL_PRIMES, JobRecord, Question};
use crate::render::outline::Outline;
use crate::render::record::Record;
use crate::render::topology::{Heading, MonodromyRecord, Pole, TopologicalRecord};
use crate::work;

/// The nodes of a tree that a record keeps for the report.
const OUTLINE_NODES: usize = 24;
/// The share of a job's time for a search, which leaves time for its counts to be recorded.
const SEARCH_SHARE: f64 = 0.8;
/// The share for each stage of a question with no prime, such as the formula and the exceptional primes.
const STAGE_SHARE: f64 = 0.4;

impl Job<'_> {
    /// The job's record, which holds the error if it fails.
    pub fn run(&self, number: u64) -> JobRecord {
        let (experiment, settings) = (self.experiment, &self.experiment.settings);
        let (prime, question) = match *self.task {
            Task::At(ref p) => (p.to_string(), None),
            Task::Ask(question) => {
                (if question == Question::Primes { ALL_PRIMES } else { "" }.to_owned(), Some(question))
            }
        };
        let blank = Record::blank(self.source().text(), prime, settings.method.name()).posed_as(self.source());
        let mut job = JobRecord {
            record: Record { variables: self.source().variables().to_vec(), local: settings.local, ..blank },
            experiment: experiment.name.clone(),
            job: number,
            parameters: self.named_parameters().map(|(name, value)| (name, value.into())).collect(),
            settings: experiment.stored_settings.clone(),
            key: format!("{:032x}", self.key()),
            version: env!("CARGO_PKG_VERSION").to_owned(),
            question,
            primes: None,
            topological: None,
            monodromy: None,
            checks: Vec::new(),
            tree: None,
            error: None,
            time_limit: None,
        };
        let late = || Err(Error::limit("the job passed its time limit; raise `time_limit`"));
        let fill = || match self.task {
            Task::At(p) => self.at_prime(p, &mut job),
            Task::Ask(question) => self.ask(*question, &mut job),
        };
        job.error = work::with_time_limit(self.limit(), fill).unwrap_or_else(late).err().map(|error| error.to_string());
        job.time_limit = self.time_limit().filter(|_| !job.is_complete());
        job
    }

    fn at_prime(&self, p: &Prime, job: &mut JobRecord) -> Result<()> {
        let settings = &self.experiment.settings;
        let f = self.source().expand(Some(p), &self.parameters)?;
        let search_time = settings.time_limit.map(|limit| limit.mul_f64(SEARCH_SHARE));
        let problem = Problem::new(&f, p.clone(), settings.local, search_time)?;
        let answer = if settings.closed_form {
            problem.series(settings.method, settings.terms)?
        } else {
            problem.fit(settings.method, settings.terms)?
        };
        job.record = Record::new(std::mem::take(&mut job.record.polynomial), &f.variables, &problem.domain, &answer)
            .posed_as(self.source());

        // A fit that fell short of a known closed form is no reason to leave the checks undecided.
        let closed = answer
            .fit
            .as_ref()
            .and_then(|fit| fit.terms_needed)
            .map(|_| problem.series(settings.method, None))
            .transpose()?;
        let reference = closed.as_ref().unwrap_or(&answer);
        let with_tree = !settings.closed_form && self.source().is_univariate();
        // A fit in one variable is compared with the split-case formula, even if the file does not ask for that.
        let unasked = Some(Rival::Closed(Method::Split)).filter(|split| with_tree && !settings.compare.contains(split));
        for rival in unasked.iter().chain(&settings.compare) {
            job.checks.push(problem.check(*rival, reference)?);
        }
        for formula in &self.experiment.formulas {
            job.checks.push(problem.check_formula(&formula.evaluate(p, &self.parameters)?, reference)?);
        }
        if with_tree && let AnyTree::Lifting(tree) = problem.tree_of(settings.method, None)? {
            job.tree = Some(Outline::of_tree(&tree, OUTLINE_NODES));
        }
        Ok(())
    }

    fn ask(&self, question: Question, job: &mut JobRecord) -> Result<()> {
        let (f, settings) = (self.source().expand(None, &self.parameters)?, &self.experiment.settings);
        let setting =
            Setting { local: settings.local, time_limit: settings.time_limit.map(|limit| limit.mul_f64(STAGE_SHARE)) };
        let subject = Subject::new(self.source().text(), &f.variables, settings.local, job.record.form.clone());
        match question {
            Question::Primes => self.at_all_primes(&f, subject, &setting, job)?,
            Question::Topological => {
                let found = TopologicalRecord::new(subject, &topology::topological(&f, &setting)?);
                job.record.poles = found.topological.is_some().then(|| found.poles.iter().map(Pole::plain).collect());
                summarise(&found.heading, &mut job.record);
                job.topological = Some(found.into());
            }
            Question::Monodromy => {
                let found = MonodromyRecord::new(subject, &topology::monodromy(&f, &setting)?);
                summarise(&found.heading, &mut job.record);
                job.monodromy = Some(found.into());
            }
        }
        Ok(())
    }

    fn at_all_primes(&self, f: &Expanded, subject: Subject, setting: &Setting, job: &mut JobRecord) -> Result<()> {
        let all = uniform::primes(f, setting)?;
        let record = |one: &uniform::Exception| {
            Record::new(subject.polynomial.clone(), &f.variables, &one.domain, &one.answer).posed_as(self.source())
        };
        let exceptional = all.exceptional.iter().map(record).collect();
        let found = UniformRecord::new(subject, &all, exceptional)?;
        (job.record.status, job.record.note) = (found.status, found.note.clone());
        job.record.poles = found.formula.is_some().then(|| found.poles.clone());
        job.record.method = found.method.clone().unwrap_or_default();
        job.primes = Some(found.into());
        for formula in &self.experiment.formulas {
            let judgement = all.judge(f, formula, &self.parameters, setting)?;
            job.checks.push(Check::new(FORMULA, judgement.verdict(&all), detail(&judgement, &all)));
        }
        Ok(())
    }
}

/// Copies what every job's record has.
fn summarise(heading: &Heading, record: &mut Record) {
    (record.status, record.note) = (heading.status, heading.note.clone());
    record.method = heading.method.clone().unwrap_or_default();
}

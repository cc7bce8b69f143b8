//! One entry under `experiments`: what each of its keys means.

use super::file::{Fields, File};
use crate::algebra::expanded::Conditions;
use crate::error::{Error, Result, shorten};
use crate::experiment::job::{Experiment, Settings, Task};
use crate::experiment::trial;
use crate::experiment::yaml::{Node, Value};
use crate::parse::numbers::{self, List, Primes};
use crate::parse::{self, FormulaSource, Source};
use crate::questions::compare::Rival;
use crate::questions::problem::Method;
use crate::render::job::{ALL_PRIMES, Question};
use crate::{fit, limits};
use std::borrow::Cow;

const EXPERIMENT_KEYS: [&str; 19] = [
    "name",
    "polynomial",
    "polynomials",
    "parameters",
    "primes",
    "prime",
    "topological",
    "monodromy",
    "terms",
    "compare",
    "formula",
    "mode",
    "method",
    "local",
    "form",
    "units",
    "primitive",
    "variables",
    "time_limit",
];

impl File<'_> {
    /// Some values of a parameter.
    fn values(&self, node: &Node) -> Result<List> {
        let list = self.at(node, List::parse(self.text(node)?))?;
        // A range of more numbers than there may be jobs is refused later, for that reason.
        let mut sizes = list.0.iter().map(|item| item.bits() * item.len().min(limits::JOBS));
        self.at(node, sizes.try_for_each(|bits| self.parameter_bits.add(bits))).map(|()| list)
    }

    fn parameters(&self, node: Option<&&Node>) -> Result<Vec<(String, List)>> {
        let parameter = |(name, key, values): (&str, &Node, &Node)| {
            if !parse::is_name(name) || ["p", "x", "T"].contains(&name) {
                return Err(self.fault(
                    key,
                    format!(
                        "`{}` cannot name a parameter; use a word or a letter other than p, x and T",
                        shorten(name, 40)
                    ),
                ));
            }
            let lists: Vec<List> =
                self.entries(values)?.iter().map(|entry| self.values(entry)).collect::<Result<_>>()?;
            Ok((name.to_owned(), List(lists.into_iter().flat_map(|list| list.0).collect())))
        };
        node.map_or(Ok(Vec::new()), |node| self.pairs(node))?.into_iter().map(parameter).collect()
    }

    fn settings(&self, fields: &Fields) -> Result<Settings> {
        let terms = |node: &&Node| {
            self.at(node, numbers::small(self.text(node)?).and_then(|terms| fit::check_terms(terms).map(|()| terms)))
        };
        let rival =
            |(node, word): (&Node, &str)| Ok(Rival::ALL[self.choose(node, word, &Rival::ALL.map(Rival::name))?]);
        let closed_form = self.option(fields, "mode", &["fit", "closed-form"])? == 1;
        if let Some(node) = fields.get("mode").filter(|_| fields.contains_key("form") && !closed_form) {
            return Err(self.fault(node, "an integral with a form has no counts to fit; leave out `mode`"));
        }
        Ok(Settings {
            closed_form: closed_form || fields.contains_key("form"),
            method: [Method::Digits, Method::Ideals][self.option(fields, "method", &["digits", "ideals"])?],
            local: self.flag(fields, "local")?,
            terms: fields.get("terms").map(terms).transpose()?,
            compare: self.words(fields.get("compare"))?.into_iter().map(rival).collect::<Result<_>>()?,
            time_limit: fields
                .get("time_limit")
                .map(|node| self.at(node, numbers::seconds(self.text(node)?)))
                .transpose()?,
        })
    }

    fn formulas(&self, node: Option<&&Node>, parameters: &[String]) -> Result<Vec<FormulaSource>> {
        let formula = |node: &Node, is_zeta| {
            self.at(node, FormulaSource::parse(self.text(node)?, is_zeta, parameters))
                .inspect(|formula| self.warn(node, formula.warnings()))
        };
        match node {
            None => Ok(Vec::new()),
            Some(node @ Node { value: Value::Text(_), .. }) => Ok(vec![formula(node, None)?]),
            Some(node) => self
                .fields(node, &["zeta", "poincare"])?
                .into_iter()
                .map(|(key, node)| formula(node, Some(key == "zeta")))
                .collect(),
        }
    }

    fn conditions(&self, fields: &Fields, variables: &[String], parameters: &[String]) -> Result<Conditions<String>> {
        let text = |key: &str| fields.get(key).map(|node| self.contents(node).map(Cow::into_owned)).transpose();
        let (form, units, primitive) = (text("form")?, text("units")?, self.flag(fields, "primitive")?);
        // Each is read alone first, so that a fault in it gets its own line.
        let alone = [
            ("form", Conditions { form: form.clone(), ..Conditions::default() }),
            ("units", Conditions { units: units.clone(), ..Conditions::default() }),
        ];
        for (key, condition) in alone.iter().filter(|(_, condition)| !condition.is_empty()) {
            self.at(fields[key], Source::with_conditions("0", condition, variables, parameters))?;
        }
        Ok(Conditions { form, units, primitive })
    }

    fn polynomial(
        &self,
        node: &Node,
        conditions: &Conditions<String>,
        variables: &[String],
        parameters: &[String],
    ) -> Result<Source> {
        let text = self.contents(node)?;
        let bytes = text.len() + conditions.form.iter().chain(&conditions.units).map(String::len).sum::<usize>();
        self.text_bytes.set(self.text_bytes.get() + bytes as u64);
        if self.text_bytes.get() > limits::CONFIG_TEXT_BYTES {
            let most = limits::CONFIG_TEXT_BYTES >> 20;
            let message = format!("the polynomials together are longer than the limit of {most} MiB; split the file");
            return self.at(node, Err(Error::limit(message)));
        }
        let source = Source::with_conditions(text, conditions, variables, parameters);
        self.at(node, source).inspect(|source| self.warn(node, source.warnings()))
    }

    /// The entry at `index`, if it has at most `room` jobs.
    pub fn experiment(&self, node: &Node, index: usize, room: u64) -> Result<Experiment> {
        let fields = self.fields(node, &EXPERIMENT_KEYS)?;
        let parameters = self.parameters(fields.get("parameters"))?;
        let names: Vec<String> = parameters.iter().map(|(name, _)| name.clone()).collect();
        let variables: Vec<String> =
            self.words(fields.get("variables"))?.into_iter().map(|(_, word)| word.to_owned()).collect();
        let nodes = self.entries(self.required(node, &fields, ["polynomial", "polynomials"])?)?;
        let conditions = self.conditions(&fields, &variables, &names)?;
        let polynomials: Vec<Source> =
            nodes.iter().map(|node| self.polynomial(node, &conditions, &variables, &names)).collect::<Result<_>>()?;
        if let Some(unused) = (0..names.len()).find(|&i| !polynomials.iter().any(|source| source.uses_parameter(i))) {
            return Err(self.fault(
                fields["parameters"],
                format!("no polynomial uses the parameter `{}`; check its spelling", names[unused]),
            ));
        }

        let family =
            parameters.iter().fold(polynomials.len() as u64, |size, (_, list)| size.saturating_mul(list.len()));
        let tasks = self.tasks(node, &fields, room / family)?;
        let name = fields
            .get("name")
            .map_or_else(|| Ok(format!("experiment {}", index + 1)), |node| self.text(node).map(str::to_owned))?;
        let (settings, formulas) = (self.settings(&fields)?, self.formulas(fields.get("formula"), &names)?);
        let experiment = Experiment::new(name, polynomials, parameters, tasks, formulas, settings);
        for (source, node) in experiment.polynomials.iter().zip(nodes) {
            self.at(node, trial::polynomial(&experiment, source))?;
        }
        fields.get("formula").map_or(Ok(()), |node| self.at(node, trial::formulas(&experiment)))?;
        Ok(experiment)
    }

    /// What is done with each polynomial, if that is at most so many jobs.
    fn tasks(&self, node: &Node, fields: &Fields, most: u64) -> Result<Vec<Task>> {
        let mut questions = Vec::new();
        for question in [Question::Topological, Question::Monodromy] {
            questions.extend(self.flag(fields, question.name())?.then_some(question));
        }
        let mut primes = Vec::new();
        if questions.is_empty() || fields.contains_key("primes") || fields.contains_key("prime") {
            let list = self.required(node, fields, ["primes", "prime"])?;
            let (all, numbers): (Vec<_>, Vec<_>) = self
                .entries(list)?
                .iter()
                .partition(|entry| self.text(entry).is_ok_and(|word| word.eq_ignore_ascii_case(ALL_PRIMES)));
            questions.splice(..0, all.first().map(|_| Question::Primes));
            primes = if numbers.is_empty() { primes } else { self.primes(node, list, &numbers, most)? };
        }
        let for_a_prime =
            ["terms", "compare"].into_iter().chain((!questions.contains(&Question::Primes)).then_some("formula"));
        if let Some(key) = for_a_prime.into_iter().find(|key| primes.is_empty() && fields.contains_key(key)) {
            return Err(
                self.fault(fields[key], format!("`{key}` has no use without a prime; list some under `primes`"))
            );
        }
        let tasks: Vec<Task> = questions.into_iter().map(Task::Ask).chain(primes).collect();
        if tasks.len() as u64 > most { self.at(node, Err(too_many_jobs())) } else { Ok(tasks) }
    }

    /// Up to one more than `most`.
    fn primes(&self, experiment: &Node, list: &Node, entries: &[&Node], most: u64) -> Result<Vec<Task>> {
        /// A short range may hold fewer primes than its estimate, so the estimate alone refuses only a clear excess.
        const SLACK: u64 = 50;
        let mut spans = Primes::default();
        entries.iter().try_for_each(|entry| self.at(entry, spans.extend(self.text(entry)?)))?;
        let spans = self.at(list, spans.checked())?;
        if spans.at_least() > (most + SLACK) as f64 {
            return self.at(experiment, Err(too_many_jobs()));
        }
        Ok(spans.values().take(most as usize + 1).map(Task::At).collect())
    }
}

fn too_many_jobs() -> Error {
    Error::limit(format!("the file has more jobs than the limit of {}; shorten its ranges, or split it", limits::JOBS))
}

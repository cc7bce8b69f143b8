//! The experiment file, checked whole before any work starts.

use super::job::{Experiment, Settings, Task};
use super::trial;
use super::yaml::{self, Node, Value};
use crate::algebra::expanded::Conditions;
use crate::error::{Error, Result, shorten};
use crate::fit;
use crate::limits;
use crate::parse::numbers::{self, List, Primes};
use crate::parse::{self, FormulaSource, Source, Warning};
use crate::questions::compare::Rival;
use crate::questions::problem::Method;
use crate::render::job::{ALL_PRIMES, Question};
use std::borrow::Cow;
use std::cell::RefCell;
use std::collections::BTreeMap;
use std::path::Path;
use std::time::Duration;

const FILE_KEYS: [&str; 3] = ["name", "version", "experiments"];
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

#[derive(Clone)]
pub struct Config {
    pub name: String,
    pub experiments: Vec<Experiment>,
    /// The texts that have a second common reading, each with its line.
    pub warnings: Vec<String>,
    /// Whether to run again the stored jobs that failed or are not proved.
    pub retries: bool,
}

impl Config {
    pub fn load(path: &Path) -> Result<Self> {
        let text = parse::read_file(path, limits::CONFIG_BYTES)?;
        let mut config = Self::parse(&text, path.parent()).map_err(|error| error.within(path.display()))?;
        config.warnings.iter_mut().for_each(|warning| *warning = format!("{}: {warning}", path.display()));
        Ok(config)
    }

    /// Gives every job this limit in place of the file's.
    pub fn set_time_limit(&mut self, limit: Duration) {
        self.experiments.iter_mut().for_each(|experiment| experiment.settings.time_limit = Some(limit));
    }

    /// `@file` polynomials are looked for in `folder`, and refused if there is none.
    pub fn parse(text: &str, folder: Option<&Path>) -> Result<Self> {
        let (root, file) = (yaml::parse(text)?, File { text, folder, warnings: RefCell::default() });
        if matches!(root.value, Value::Empty) {
            return Err(Error::input("the file is empty; `igusa init` writes an example"));
        }
        let fields = file.fields(&root, &FILE_KEYS)?;
        if let Some(node) = fields.get("version").filter(|node| file.text(node).ok() != Some("1")) {
            return Err(file.fault(node, "this program reads experiment files of version 1; upgrade igusa"));
        }
        let list = fields
            .get("experiments")
            .ok_or_else(|| file.fault(&root, "the key `experiments` is missing; `igusa init` writes an example"))?;
        let (mut experiments, mut jobs) = (Vec::<Experiment>::new(), 0);
        for node in file.entries(list)? {
            let experiment = file.experiment(node, experiments.len(), limits::JOBS - jobs)?;
            if experiments.iter().rev().take(1000).any(|other| other.name == experiment.name) {
                return Err(file.fault(node, format!("two experiments are named `{}`; rename one", experiment.name)));
            }
            jobs += experiment.jobs();
            experiments.push(experiment);
        }
        Ok(Self {
            name: fields.get("name").map_or(Ok("igusa results"), |node| file.text(node))?.to_owned(),
            experiments,
            warnings: file.warnings.take(),
            retries: false,
        })
    }
}

struct File<'a> {
    text: &'a str,
    folder: Option<&'a Path>,
    warnings: RefCell<Vec<String>>,
}

type Fields<'a> = BTreeMap<&'a str, &'a Node>;

fn suggestion(word: &str, known: &[&str]) -> String {
    let distance = |other: &str| strsim::damerau_levenshtein(&shorten(word, 40).to_lowercase(), other);
    match known.iter().min_by_key(|other| distance(other)).filter(|other| distance(other) <= 1 + other.len() / 3) {
        _ if word.contains('\u{a0}') => "it holds a no-break space (U+00A0); replace that with a plain one".to_owned(),
        Some(near) => format!("did you mean `{near}`?"),
        None => format!("use one of {}", known.join(", ")),
    }
}

impl File<'_> {
    fn at<T>(&self, node: &Node, result: Result<T>) -> Result<T> {
        result.map_err(|error| error.within(format_args!("line {}", yaml::line(self.text, node.number))))
    }

    fn fault(&self, node: &Node, message: impl Into<String>) -> Error {
        Error::input(message).within(format_args!("line {}", yaml::line(self.text, node.number)))
    }

    fn warn(&self, node: &Node, warnings: &[Warning]) {
        /// Finding a line reads the file again, and more warnings than this would not be read.
        const MOST: usize = 20;
        let mut kept = self.warnings.borrow_mut();
        for warning in warnings.iter().take(MOST - kept.len()) {
            kept.push(format!("line {}: {warning}", yaml::line(self.text, node.number)));
        }
    }

    fn text<'n>(&self, node: &'n Node) -> Result<&'n str> {
        match &node.value {
            Value::Text(text) => Ok(text.trim()),
            Value::Empty => Err(self.fault(node, "a value is missing")),
            _ => {
                Err(self
                    .fault(node, "a single value should stand here; put quotes around it if it starts with a bracket"))
            }
        }
    }

    /// A list's entries. One value stands for a list of one.
    fn entries<'n>(&self, node: &'n Node) -> Result<&'n [Node]> {
        match &node.value {
            Value::List(entries) if entries.is_empty() => Err(self.fault(node, "the list is empty")),
            Value::List(entries) => Ok(entries),
            _ => Ok(std::slice::from_ref(node)),
        }
    }

    /// The words of a list, or of text with commas.
    fn words<'n>(&self, node: Option<&&'n Node>) -> Result<Vec<(&'n Node, &'n str)>> {
        let mut words = Vec::new();
        if let Some(node) = node.filter(|node| !matches!(&node.value, Value::List(entries) if entries.is_empty())) {
            for entry in self.entries(node)? {
                words.extend(parse::entries(self.text(entry)?).map(|word| (entry, word)));
            }
        }
        Ok(words)
    }

    /// A map's keys with their nodes and values, after those that it merges in with `<<`.
    fn pairs<'n>(&self, node: &'n Node) -> Result<Vec<(&'n str, &'n Node, &'n Node)>> {
        let Value::Map(own) = &node.value else {
            return Err(
                self.fault(node, "lines of the form `key: value` should stand here, with a space after each colon")
            );
        };
        let (mut pairs, mut merged) = (Vec::<(&str, &Node, &Node)>::new(), Vec::new());
        for (key, value) in own {
            match self.text(key)? {
                "<<" => self
                    .entries(value)?
                    .iter()
                    .try_for_each(|entry| self.pairs(entry).map(|more| merged.extend(more)))?,
                name if pairs.len() > 64 || pairs.iter().any(|(known, ..)| *known == name) => {
                    return Err(self.fault(
                        key,
                        format!("the key `{}` is given twice, or there are too many keys", shorten(name, 40)),
                    ));
                }
                name => pairs.push((name, key, value)),
            }
        }
        for pair in merged {
            pairs.extend(pairs.iter().all(|(known, ..)| *known != pair.0).then_some(pair));
        }
        Ok(pairs)
    }

    fn fields<'n>(&self, node: &'n Node, known: &[&str]) -> Result<Fields<'n>> {
        let field = |(name, key, value): (&'n str, &Node, &'n Node)| match known.contains(&name) {
            true => Ok((name, value)),
            false => Err(self.fault(key, format!("unknown key `{}`; {}", shorten(name, 40), suggestion(name, known)))),
        };
        self.pairs(node)?.into_iter().map(field).collect()
    }

    /// The place of a word among the choices, in any letter case.
    fn choose(&self, node: &Node, word: &str, choices: &[&str]) -> Result<usize> {
        let place = choices.iter().position(|choice| choice.eq_ignore_ascii_case(word));
        place.ok_or_else(|| {
            self.fault(node, format!("unknown value `{}`; {}", shorten(word, 40), suggestion(word, choices)))
        })
    }

    fn option(&self, fields: &Fields, key: &str, choices: &[&str]) -> Result<usize> {
        fields.get(key).map_or(Ok(0), |node| self.choose(node, self.text(node)?, choices))
    }

    fn flag(&self, fields: &Fields, key: &str) -> Result<bool> {
        Ok(self.option(fields, key, &["false", "true", "no", "yes"])? % 2 == 1)
    }

    /// The value of a key that has a singular and a plural spelling.
    fn required<'n>(&self, node: &Node, fields: &Fields<'n>, [usual, other]: [&str; 2]) -> Result<&'n Node> {
        match (fields.get(usual), fields.get(other)) {
            (Some(value), None) | (None, Some(value)) => Ok(value),
            (None, None) => Err(self.fault(node, format!("the key `{usual}` is missing"))),
            (_, Some(second)) => Err(self.fault(second, format!("give `{usual}` or `{other}`, not both"))),
        }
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
            let lists = self
                .entries(values)?
                .iter()
                .map(|entry| self.at(entry, List::parse(self.text(entry)?)))
                .collect::<Result<Vec<_>>>()?;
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

    /// A value, or the text of the file that it names with `@`.
    fn contents<'n>(&self, node: &'n Node) -> Result<Cow<'n, str>> {
        let text = self.text(node)?;
        match (text.strip_prefix('@'), self.folder) {
            (Some(path), Some(folder)) => {
                self.at(node, parse::read_file(&folder.join(path), limits::TEXT_BYTES)).map(Cow::Owned)
            }
            _ => Ok(text.into()),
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
        let source = Source::with_conditions(self.contents(node)?, conditions, variables, parameters);
        self.at(node, source).inspect(|source| self.warn(node, source.warnings()))
    }

    fn experiment(&self, node: &Node, index: usize, room: u64) -> Result<Experiment> {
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
        let mut spans = Primes::default();
        entries.iter().try_for_each(|entry| self.at(entry, spans.extend(self.text(entry)?)))?;
        let spans = self.at(list, spans.checked())?;
        if spans.at_least() > (most + 50) as f64 {
            return self.at(experiment, Err(too_many_jobs()));
        }
        Ok(spans.values().take(most as usize + 1).map(Task::At).collect())
    }
}

fn too_many_jobs() -> Error {
    Error::limit(format!("the file has more jobs than the limit of {}; shorten its ranges, or split it", limits::JOBS))
}

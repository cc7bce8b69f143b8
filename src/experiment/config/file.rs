//! YAML nodes as text, lists, maps and choices, with the line of each fault.

use crate::error::{Error, Result, shorten};
use crate::experiment::yaml::{self, Node, Value};
use crate::limits::{self, Tally};
use crate::parse::{self, Warning};
use std::borrow::Cow;
use std::cell::{Cell, RefCell};
use std::collections::BTreeMap;
use std::path::Path;

/// Keys are compared in pairs, and no map of an experiment has use for more.
const MOST_KEYS: usize = 64;

/// The file that is being read.
pub struct File<'a> {
    text: &'a str,
    folder: Option<&'a Path>,
    warnings: RefCell<Vec<String>>,
    /// The sizes so far of all its parameters and polynomials, which a run holds together.
    pub parameter_bits: Tally,
    pub text_bytes: Cell<u64>,
}

pub type Fields<'a> = BTreeMap<&'a str, &'a Node>;

fn suggestion(word: &str, known: &[&str]) -> String {
    let distance = |other: &str| strsim::damerau_levenshtein(&shorten(word, 40).to_lowercase(), other);
    match known.iter().min_by_key(|other| distance(other)).filter(|other| distance(other) <= 1 + other.len() / 3) {
        _ if word.contains('\u{a0}') => "it holds a no-break space (U+00A0); replace that with a plain one".to_owned(),
        Some(near) => format!("did you mean `{near}`?"),
        None => format!("use one of {}", known.join(", ")),
    }
}

impl<'a> File<'a> {
    pub fn new(text: &'a str, folder: Option<&'a Path>) -> Self {
        let parameter_bits = Tally::new(limits::PARAMETER_BITS, "the values of the parameters", "split the file");
        Self { text, folder, warnings: RefCell::default(), parameter_bits, text_bytes: Cell::new(0) }
    }

    pub fn warnings(&self) -> Vec<String> {
        self.warnings.take()
    }

    pub fn at<T>(&self, node: &Node, result: Result<T>) -> Result<T> {
        result.map_err(|error| error.within(format_args!("line {}", yaml::line(self.text, node.number))))
    }

    pub fn fault(&self, node: &Node, message: impl Into<String>) -> Error {
        Error::input(message).within(format_args!("line {}", yaml::line(self.text, node.number)))
    }

    pub fn warn(&self, node: &Node, warnings: &[Warning]) {
        /// Finding a line reads the file again, and more warnings than this would not be read.
        const MOST: usize = 20;
        let mut kept = self.warnings.borrow_mut();
        for warning in warnings.iter().take(MOST - kept.len()) {
            kept.push(format!("line {}: {warning}", yaml::line(self.text, node.number)));
        }
    }

    pub fn text<'n>(&self, node: &'n Node) -> Result<&'n str> {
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
    pub fn entries<'n>(&self, node: &'n Node) -> Result<&'n [Node]> {
        match &node.value {
            Value::List(entries) if entries.is_empty() => Err(self.fault(node, "the list is empty")),
            Value::List(entries) => Ok(entries),
            _ => Ok(std::slice::from_ref(node)),
        }
    }

    /// The words of a list, or of text with commas.
    pub fn words<'n>(&self, node: Option<&&'n Node>) -> Result<Vec<(&'n Node, &'n str)>> {
        let mut words = Vec::new();
        if let Some(node) = node.filter(|node| !matches!(&node.value, Value::List(entries) if entries.is_empty())) {
            for entry in self.entries(node)? {
                words.extend(parse::entries(self.text(entry)?).map(|word| (entry, word)));
            }
        }
        Ok(words)
    }

    /// A map's keys with their nodes and values, after those that it merges in with `<<`.
    pub fn pairs<'n>(&self, node: &'n Node) -> Result<Vec<(&'n str, &'n Node, &'n Node)>> {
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
                name if pairs.len() > MOST_KEYS || pairs.iter().any(|(known, ..)| *known == name) => {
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

    pub fn fields<'n>(&self, node: &'n Node, known: &[&str]) -> Result<Fields<'n>> {
        let field = |(name, key, value): (&'n str, &Node, &'n Node)| match known.contains(&name) {
            true => Ok((name, value)),
            false => Err(self.fault(key, format!("unknown key `{}`; {}", shorten(name, 40), suggestion(name, known)))),
        };
        self.pairs(node)?.into_iter().map(field).collect()
    }

    /// The place of a word among the choices, in any letter case.
    pub fn choose(&self, node: &Node, word: &str, choices: &[&str]) -> Result<usize> {
        let place = choices.iter().position(|choice| choice.eq_ignore_ascii_case(word));
        place.ok_or_else(|| {
            self.fault(node, format!("unknown value `{}`; {}", shorten(word, 40), suggestion(word, choices)))
        })
    }

    /// The place of a key's value among the choices, of which the first is the default.
    pub fn option(&self, fields: &Fields, key: &str, choices: &[&str]) -> Result<usize> {
        fields.get(key).map_or(Ok(0), |node| self.choose(node, self.text(node)?, choices))
    }

    pub fn flag(&self, fields: &Fields, key: &str) -> Result<bool> {
        const WORDS: [&str; 4] = ["false", "true", "no", "yes"];
        Ok(matches!(WORDS[self.option(fields, key, &WORDS)?], "true" | "yes"))
    }

    /// The value of a key that has a singular and a plural spelling.
    pub fn required<'n>(&self, node: &Node, fields: &Fields<'n>, [usual, other]: [&str; 2]) -> Result<&'n Node> {
        match (fields.get(usual), fields.get(other)) {
            (Some(value), None) | (None, Some(value)) => Ok(value),
            (None, None) => Err(self.fault(node, format!("the key `{usual}` is missing"))),
            (_, Some(second)) => Err(self.fault(second, format!("give `{usual}` or `{other}`, not both"))),
        }
    }

    /// A value, or the text of the file that it names with `@`.
    pub fn contents<'n>(&self, node: &'n Node) -> Result<Cow<'n, str>> {
        let text = self.text(node)?;
        match (text.strip_prefix('@'), self.folder) {
            (Some(path), Some(folder)) => {
                self.at(node, parse::read_file(&folder.join(path), limits::TEXT_BYTES)).map(Cow::Owned)
            }
            _ => Ok(text.into()),
        }
    }
}

//! YAML as a tree of text, with the line of any node on demand.
//!
//! The parser turns a long integer into a float unless it is asked for a string, and it cannot be
//! asked before a node's kind is known. So a first pass finds the shape and a second the scalars.

use crate::error::{Error, Result};
use crate::limits;
use serde::de::{self, DeserializeSeed, Deserializer, MapAccess, SeqAccess, Visitor};
use std::fmt;

/// How the YAML parser's messages about its own limits end, and so the one about ours too.
const PAST_LIMIT: &str = "limit exceeded";
/// The text of all the values. Aliases may repeat it, so it may be longer than the file.
const EXPANDED_BYTES: u64 = 4 * limits::CONFIG_BYTES;

#[derive(Debug)]
pub struct Node {
    /// Its place in reading order.
    pub number: usize,
    pub value: Value,
}

#[derive(Debug)]
pub enum Value {
    Empty,
    Text(String),
    List(Vec<Node>),
    Map(Vec<(Node, Node)>),
}

pub fn parse(text: &str) -> Result<Node> {
    super::brackets::check_depth(text)?;
    let shape = read(text, None, None).map_err(|error| explain(text, &error))?;
    read(text, Some(&shape), None).map_err(|error| explain(text, &error))
}

/// The line of a node, found by reading again and failing there.
pub fn line(text: &str, number: usize) -> usize {
    read(text, None, Some(number)).err().and_then(|error| error.location()).map_or(1, |location| location.line())
}

fn read(text: &str, shape: Option<&Node>, stop_at: Option<usize>) -> Result<Node, yaml_serde::Error> {
    Reader { shape, progress: &mut Progress { nodes: 0, bytes: 0, stop_at } }
        .deserialize(yaml_serde::Deserializer::from_str(text))
}

fn explain(text: &str, error: &yaml_serde::Error) -> Error {
    let (message, line) = (error.to_string(), error.location().map_or(1, |location| location.line()));
    if message.contains(PAST_LIMIT) {
        return Error::limit(format!(
            "line {line}: with its aliases expanded, the file is past the limit of {} values, or is too long or too deeply nested; use ranges, or split it",
            limits::CONFIG_NODES
        ));
    }
    let near: Vec<&str> = text.lines().skip(line.saturating_sub(2)).take(3).collect();
    let hint = if near.iter().any(|line| line.starts_with("```")) {
        "; remove the Markdown fences (```) around it"
    } else if near.iter().any(|line| line.trim_start_matches([' ', '-']).starts_with('\t')) {
        "; YAML is indented with spaces, not tabs"
    } else if near.iter().any(|line| line.contains('\u{a0}')) {
        "; replace the no-break spaces (U+00A0) with plain ones"
    } else if message.contains("cannot start any token") {
        "; put quotes around a value that starts with a sign such as @ or %"
    } else {
        "; check the indentation, and put quotes around a value that holds brackets or a colon"
    };
    Error::input(format!("line {line}: this is not valid YAML ({}){hint}", crate::error::shorten(&message, 300)))
}

struct Progress {
    nodes: usize,
    bytes: u64,
    stop_at: Option<usize>,
}

struct Reader<'a> {
    shape: Option<&'a Node>,
    progress: &'a mut Progress,
}

impl Reader<'_> {
    fn number<E: de::Error>(&mut self, bytes: usize) -> Result<usize, E> {
        let progress = &mut *self.progress;
        (progress.nodes, progress.bytes) = (progress.nodes + 1, progress.bytes + bytes as u64);
        if progress.stop_at == Some(progress.nodes)
            || progress.nodes > limits::CONFIG_NODES
            || progress.bytes > EXPANDED_BYTES
        {
            return Err(E::custom(PAST_LIMIT));
        }
        Ok(progress.nodes)
    }

    fn leaf<E: de::Error>(mut self, text: Option<&str>) -> Result<Node, E> {
        let value = text.map_or(Value::Empty, |text| Value::Text(text.to_owned()));
        Ok(Node { number: self.number(text.map_or(0, str::len))?, value })
    }

    /// The reader of a list's entry, or of a key or value counted together.
    fn child(&mut self, index: usize) -> Reader<'_> {
        let shape = self.shape.and_then(|node| match &node.value {
            Value::List(entries) => entries.get(index),
            Value::Map(pairs) => {
                pairs.get(index / 2).map(|(key, value)| if index.is_multiple_of(2) { key } else { value })
            }
            _ => None,
        });
        Reader { shape, progress: self.progress }
    }
}

impl<'de> DeserializeSeed<'de> for Reader<'_> {
    type Value = Node;

    fn deserialize<D: Deserializer<'de>>(self, deserializer: D) -> Result<Node, D::Error> {
        match self.shape {
            Some(Node { value: Value::Text(_), .. }) => deserializer.deserialize_str(self),
            _ => deserializer.deserialize_any(self),
        }
    }
}

/// In the first pass a typed scalar only marks its place.
macro_rules! placeholders {
    ($($method:ident: $kind:ty),*) => {$(
        fn $method<E: de::Error>(self, _: $kind) -> Result<Node, E> {
            self.leaf(Some(""))
        }
    )*};
}

impl<'de> Visitor<'de> for Reader<'_> {
    type Value = Node;

    fn expecting(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.write_str("text, a list or a map, with no tag")
    }

    placeholders!(visit_bool: bool, visit_i64: i64, visit_u64: u64, visit_i128: i128, visit_u128: u128, visit_f64: f64);

    fn visit_str<E: de::Error>(self, text: &str) -> Result<Node, E> {
        self.leaf(Some(text))
    }

    fn visit_unit<E: de::Error>(self) -> Result<Node, E> {
        self.leaf(None)
    }

    fn visit_none<E: de::Error>(self) -> Result<Node, E> {
        self.leaf(None)
    }

    fn visit_seq<A: SeqAccess<'de>>(mut self, mut access: A) -> Result<Node, A::Error> {
        let (number, mut entries) = (self.number(0)?, Vec::new());
        while let Some(entry) = access.next_element_seed(self.child(entries.len()))? {
            entries.push(entry);
        }
        Ok(Node { number, value: Value::List(entries) })
    }

    fn visit_map<A: MapAccess<'de>>(mut self, mut access: A) -> Result<Node, A::Error> {
        let (number, mut pairs) = (self.number(0)?, Vec::new());
        while let Some(key) = access.next_key_seed(self.child(2 * pairs.len()))? {
            pairs.push((key, access.next_value_seed(self.child(2 * pairs.len() + 1))?));
        }
        Ok(Node { number, value: Value::Map(pairs) })
    }
}

//! A warning, which shows a text rewritten in each of two ways.

use crate::parse::layout::without_comment;
use std::fmt;
use std::ops::Range;

/// The characters shown before the first change, and in all.
const LEAD: usize = 30;
const WIDTH: usize = 72;

/// Text that was read in one way, and is often meant in another.
#[derive(Clone, Debug)]
pub struct Warning {
    cause: String,
    taken: String,
    other: String,
}

/// A piece of the text, and how to spell it so that it has only the reading taken, or only the other.
pub struct Change {
    pub span: Range<usize>,
    pub taken: String,
    pub other: String,
}

impl Change {
    pub fn new(span: Range<usize>, taken: impl Into<String>, other: impl Into<String>) -> Self {
        Self { span, taken: taken.into(), other: other.into() }
    }
}

impl Warning {
    /// `None` if there are no changes. They are in the order of the text, and do not overlap.
    pub fn new(cause: impl Into<String>, text: &str, changes: &[Change]) -> Option<Self> {
        let first = changes.first()?.span.start;
        let start = text[..first].char_indices().rev().nth(LEAD).map_or(0, |(place, _)| place);
        Some(Self {
            cause: cause.into(),
            taken: rewritten(text, start, changes.iter().map(|change| (&change.span, &change.taken))),
            other: rewritten(text, start, changes.iter().map(|change| (&change.span, &change.other))),
        })
    }
}

/// One line of the text from `start` on, with some pieces replaced.
fn rewritten<'a>(text: &str, start: usize, pieces: impl Iterator<Item = (&'a Range<usize>, &'a String)>) -> String {
    let (mut whole, mut place) = (String::new(), start);
    for (span, piece) in pieces {
        whole.extend([&text[place..span.start], piece]);
        place = span.end;
    }
    whole += &text[place..];
    let words = whole.lines().flat_map(|line| without_comment(line).split_whitespace());
    let mut characters = words.flat_map(|word| [" ", word]).flat_map(str::chars).skip(1).filter(|c| !c.is_control());
    let shown: String = characters.by_ref().take(WIDTH).collect();
    format!("{}{shown}{}", if start > 0 { "…" } else { "" }, if characters.next().is_some() { "…" } else { "" })
}

impl fmt::Display for Warning {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(out, "{}\n  read as  {}\n  not as   {}", self.cause, self.taken, self.other)
    }
}

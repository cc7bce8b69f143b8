//! A bound on the depth of brackets in YAML, which is checked first because the parser takes time quadratic in it.
//!
//! Outside brackets only the parser knows whether a `[` opens a list or is text. Inside them the rules are simple. So
//! a reading starts at every opening bracket, and of those that stand at the same place the deepest is kept.

use crate::error::{Error, Result};
use crate::limits;

/// Where a reading stands, inside brackets.
#[derive(Clone, Copy, PartialEq)]
enum Place {
    /// Before a value.
    Between,
    /// After a closing bracket, where no value may start.
    Closed,
    /// In a value without quotes.
    Plain,
    /// In an anchor or an alias.
    Anchor,
    Tag,
    /// In text that this character ends.
    Quoted(char),
    /// After a backslash in double quotes.
    Escaped,
    Comment,
}

#[derive(Clone, Copy)]
struct Reading {
    place: Place,
    /// Whether a key without quotes has ended since the last comma or bracket. A second cannot follow.
    has_key: bool,
    depth: u64,
}

impl Reading {
    fn at_entry(depth: u64) -> Self {
        Self { place: Place::Between, has_key: false, depth }
    }

    /// Whether the same text takes both to the same places.
    fn is_beside(&self, other: &Self) -> bool {
        (self.place, self.has_key) == (other.place, other.has_key)
    }
}

fn is_break(c: char) -> bool {
    matches!(c, '\n' | '\r' | '\u{85}' | '\u{2028}' | '\u{2029}')
}

fn is_blank(c: char) -> bool {
    matches!(c, ' ' | '\t') || is_break(c)
}

/// The reading after `c`; `None` if the brackets have closed, or the parser would stop here.
fn step(Reading { place, has_key, depth }: Reading, previous: char, c: char) -> Option<Reading> {
    use Place::*;
    let place = match (place, c) {
        (Comment, _) if is_break(c) => Between,
        (Quoted('"'), '\\') => Escaped,
        (Escaped, _) => Quoted('"'),
        (Quoted(end), _) if c == end => Between,
        (Comment | Quoted(_), _) => place,
        (Plain, '[' | '{') if previous != ':' => return None,
        (_, '[' | '{') => return Some(Reading::at_entry(depth + 1)),
        (_, ']' | '}') => return (depth > 1).then(|| Reading { place: Closed, ..Reading::at_entry(depth - 1) }),
        (_, ',') => return Some(Reading::at_entry(depth)),
        (Plain, '#') if is_blank(previous) => Comment,
        (Plain, _) if is_blank(c) && previous == ':' => {
            return (!has_key).then_some(Reading { place: Between, has_key: true, depth });
        }
        (Plain, _) => Plain,
        (Closed, _) if is_blank(c) => Closed,
        (Closed, _) if c.is_alphanumeric() || c == '-' => return None,
        _ if is_blank(c) => Between,
        (Tag, '<') => Quoted('>'),
        (Tag, _) => Tag,
        (Anchor, _) if c.is_ascii_alphanumeric() || matches!(c, '-' | '_') => Anchor,
        (_, ':' | '?') => Between,
        (_, '\u{feff}') if is_break(previous) => Between,
        (_, '#') => Comment,
        (_, '\'' | '"') => Quoted(c),
        (_, '&' | '*') => Anchor,
        (_, '!') => Tag,
        _ => Plain,
    };
    Some(Reading { place, has_key, depth })
}

pub fn check_depth(text: &str) -> Result<()> {
    let (mut readings, mut line, mut previous) = (Vec::<Reading>::new(), 1, '\n');
    for c in text.chars() {
        readings.retain_mut(|reading| step(*reading, previous, c).map(|next| *reading = next).is_some());
        readings.extend(matches!(c, '[' | '{').then_some(Reading::at_entry(1)));
        for i in (1..readings.len()).rev() {
            if let Some(twin) = readings[..i].iter().position(|other| other.is_beside(&readings[i])) {
                readings[twin].depth = readings.swap_remove(i).depth.max(readings[twin].depth);
            }
        }
        if readings.iter().any(|reading| reading.depth > limits::CONFIG_BRACKETS) {
            let most = limits::CONFIG_BRACKETS;
            return Err(Error::limit(format!("line {line}: brackets nest deeper than the limit of {most}")));
        }
        line += usize::from(is_break(c) && (previous, c) != ('\r', '\n'));
        previous = c;
    }
    Ok(())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn brackets_in_comments_and_text_are_no_nesting() {
        let lines = [
            "# p in [0, 1)\n",
            "- 'x' # Igusa's p in [0, 1)\r\n",
            "- \"case [a #1]\"\n",
            "- name: \"case [a #1]\"\n",
            "- p in [0, 1)\n",
            "- name: cusp, [#1]\n  polynomial: x\n  primes: [3]\n",
            "- name: case 1, [0, 1)\n  polynomials: [x^2]\n  primes: [3]\n",
            "- [\"a\", {b: 'it''s [', c: d's}] # [\n",
        ];
        for line in lines {
            assert!(check_depth(&line.repeat(300)).is_ok(), "{line}");
        }
    }

    #[test]
    fn no_spelling_hides_a_level() {
        let levels = [
            "[",
            "[\"]\", ",
            "[' ]'' #', ",
            "[\"\\\"] #\", ",
            "[ # ]\n",
            "[a # ]\n, ",
            "[a#b, ",
            "[a\"b, ",
            "[it 's, ",
            "[&a \"]\", ",
            "[!<]> a, ",
            "[!a:' b, ",
            "{*a:'}', b: ",
            "{a: ",
            "[\u{feff}\", \"]\", ",
            "[\n\u{feff}\"]\", ",
            "{\"a\":\"}\", b: ",
            "{? '}' : ",
        ];
        for level in levels {
            let nested = |depth: usize| check_depth(&format!("# it's flat\na: {}", level.repeat(depth)));
            assert!(nested(100).is_ok(), "{level}");
            assert!(nested(101).unwrap_err().to_string().contains("brackets nest deeper"), "{level}");
        }
        assert!(check_depth(&format!("a: b\r\n{}", "[".repeat(101))).unwrap_err().to_string().starts_with("line 2:"));
    }
}

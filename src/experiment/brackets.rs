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

fn is_break(c: char) -> bool {
    matches!(c, '\n' | '\r' | '\u{85}' | '\u{2028}' | '\u{2029}')
}

fn is_blank(c: char) -> bool {
    matches!(c, ' ' | '\t') || is_break(c)
}

/// The place and depth after `c`; `None` if the brackets have closed, or the parser would stop here.
fn step((place, depth): (Place, u64), previous: char, c: char) -> Option<(Place, u64)> {
    use Place::*;
    let place = match (place, c) {
        (Comment, _) if is_break(c) => Between,
        (Quoted('"'), '\\') => Escaped,
        (Escaped, _) => Quoted('"'),
        (Quoted(end), _) if c == end => Between,
        (Comment | Quoted(_), _) => place,
        (Plain, '[' | '{') if previous != ':' => return None,
        (_, '[' | '{') => return Some((Between, depth + 1)),
        (_, ']' | '}') => return (depth > 1).then_some((Between, depth - 1)),
        (_, ',') => Between,
        (Plain, '#') if is_blank(previous) => Comment,
        (Plain, _) if is_blank(c) && previous == ':' => Between,
        (Plain, _) => Plain,
        _ if is_blank(c) => Between,
        (Tag, '<') => Quoted('>'),
        (Tag, _) => Tag,
        (Anchor, _) if c.is_ascii_alphanumeric() || matches!(c, '-' | '_') => Anchor,
        (_, ':' | '?' | '\u{feff}') => Between,
        (_, '#') => Comment,
        (_, '\'' | '"') => Quoted(c),
        (_, '&' | '*') => Anchor,
        (_, '!') => Tag,
        _ => Plain,
    };
    Some((place, depth))
}

pub fn check_depth(text: &str) -> Result<()> {
    let (mut readings, mut line, mut previous) = (Vec::<(Place, u64)>::new(), 1, '\n');
    for c in text.chars() {
        readings.retain_mut(|reading| step(*reading, previous, c).map(|next| *reading = next).is_some());
        readings.extend(matches!(c, '[' | '{').then_some((Place::Between, 1)));
        for i in (1..readings.len()).rev() {
            if let Some(twin) = readings[..i].iter().position(|(place, _)| *place == readings[i].0) {
                readings[twin].1 = readings.swap_remove(i).1.max(readings[twin].1);
            }
        }
        if readings.iter().any(|(_, depth)| *depth > limits::CONFIG_BRACKETS) {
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

//! The commands of LaTeX that only lay a formula out.

use super::lexer::is_space;
use super::names::split_while;

const SIZES_AND_SPACES: &str = "left right big Big bigl bigr Bigl Bigr bigg Bigg biggl biggr Biggl Biggr quad qquad \
    displaystyle textstyle nonumber notag";
/// Environments that hold one formula. A matrix or a list of cases is not among them.
const DISPLAYS: &str = "equation displaymath align aligned eqnarray gather multline split";

/// The text after a layout command, if `text` starts with one. The backslash has been read.
pub fn after_layout(text: &str) -> Option<&str> {
    let is_among = |list: &str, word: &str| list.split(' ').any(|known| known == word);
    match split_while(text, |c| c.is_ascii_alphabetic()) {
        // The braces of \{ and \} stay, as brackets.
        ("", _) if text.starts_with(['{', '}']) => Some(text),
        ("", _) => text.strip_prefix([',', ';', '!', ':', ' ', '[', ']', '(', ')']),
        ("begin" | "end", rest) => {
            let (environment, rest) = split_while(rest.strip_prefix('{')?, |c| c.is_ascii_alphabetic());
            rest.trim_start_matches('*').strip_prefix('}').filter(|_| is_among(DISPLAYS, environment))
        }
        (word, rest) => is_among(SIZES_AND_SPACES, word).then_some(rest),
    }
}

/// The text after any spaces and layout commands that it starts with.
pub fn skip_layout(mut text: &str) -> &str {
    loop {
        text = text.trim_start_matches(is_space);
        match text.strip_prefix('\\').and_then(after_layout) {
            Some(rest) => text = rest,
            None => return text,
        }
    }
}

/// The text without spaces and layout commands.
pub fn without_layout(text: &str) -> String {
    let (mut kept, mut rest) = (String::new(), skip_layout(text).chars());
    while let Some(c) = rest.next() {
        kept.push(c);
        rest = skip_layout(rest.as_str()).chars();
    }
    kept
}

/// The text without `\allowbreak` and the space after it, which may stand between the digits of a number.
pub fn without_breaks(text: String) -> String {
    let Some((first, rest)) = text.split_once("\\allowbreak") else { return text };
    let mut joined = first.to_owned();
    for piece in rest.split("\\allowbreak") {
        joined += if joined.ends_with(|c: char| c.is_ascii_digit()) { piece.trim_start() } else { piece };
    }
    joined
}

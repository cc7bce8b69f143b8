//! Text that an algebra system has laid out over several lines.

use super::program::locate;
use crate::error::{Error, Result};
use memchr::memchr;

/// Whether text holds an ASCII character. A polynomial may take megabytes, which this passes in SIMD lanes.
pub fn holds(text: &str, character: u8) -> bool {
    memchr(character, text.as_bytes()).is_some()
}

/// The lines, each with its line break.
pub fn lines(mut text: &str) -> impl Iterator<Item = &str> {
    std::iter::from_fn(move || {
        let line;
        (line, text) = text.split_at(memchr(b'\n', text.as_bytes()).map_or(text.len(), |end| end + 1));
        (!line.is_empty()).then_some(line)
    })
}

/// Where the first line starts that is neither blank nor a comment.
pub fn after_comments(text: &str) -> usize {
    lines(text).take_while(|line| without_comment(line).trim().is_empty()).map(str::len).sum()
}

/// Joins the lines that were broken, even within a number, with a backslash. LaTeX's `\\` is no such break.
pub fn joined(text: impl Into<String>) -> String {
    let text: String = text.into();
    if !holds(&text, b'\\') {
        return text;
    }
    let mut joined = String::with_capacity(text.len());
    let mut continues = false;
    for mut line in lines(&text) {
        // Magma indents the rest of a number.
        let is_digit = |c: char| c.is_ascii_digit();
        if continues && joined.ends_with(is_digit) && line.trim_start().starts_with(is_digit) {
            line = line.trim_start();
        }
        let broken = line.strip_suffix("\\\n").or(line.strip_suffix("\\\r\n")).filter(|start| !start.ends_with('\\'));
        continues = broken.is_some();
        joined += broken.unwrap_or(line);
    }
    joined
}

/// The text on one line, without its comments.
pub fn one_line(text: &str) -> String {
    let text = text.trim();
    if text.bytes().fold(true, |plain, b| plain & (b' '..=b'~').contains(&b) & (b != b'#')) {
        return text.to_owned();
    }
    let text = text.replace("\\\r\n", "").replace("\\\n", "");
    text.lines().flat_map(|line| without_comment(line).split_whitespace()).collect::<Vec<_>>().join(" ")
}

pub fn without_comment(line: &str) -> &str {
    &line[..memchr(b'#', line.as_bytes()).unwrap_or(line.len())]
}

/// Refuses a display in two dimensions. Read along its lines, its exponents would be terms and its bars signs.
pub fn check_linear(text: &str) -> Result<()> {
    let (mut place, mut lines) = (0, lines(text).peekable());
    while let Some(line) = lines.next() {
        if lines.peek().is_some_and(|below| is_bar(line) || holds_exponents(line, below)) {
            let error = Error::input(
                "this is a display in two dimensions; print it on one line, with toString in Macaulay2, \
                 lprint in Maple or InputForm in Mathematica",
            );
            return Err(locate(error, text, place + line.len() - line.trim_start().len()));
        }
        place += line.len();
    }
    Ok(())
}

fn is_bar(line: &str) -> bool {
    line.trim().starts_with("--") && line.trim().bytes().all(|b| b == b'-')
}

/// Whether a line has only numbers: several, or one that stands above the gap after a base.
fn holds_exponents(line: &str, below: &str) -> bool {
    if !line.bytes().all(|b| b.is_ascii_digit() || b.is_ascii_whitespace()) {
        return false;
    }
    let column = line.len() - line.trim_start().len();
    let mut under = below.chars().chain([' ']).skip(column.saturating_sub(1));
    let follows_base = column > 0
        && under.next().is_some_and(|c| c.is_alphanumeric() || c == ')')
        && under.next().is_some_and(char::is_whitespace);
    match line.split_whitespace().count() {
        0 => false,
        1 => follows_base,
        _ => true,
    }
}

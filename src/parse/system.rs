//! Where the members of a system are: `f, g`, `f; g`, `[f, g]`, `ideal(f, g)`, or a line `_[1]=f` to each.

use super::layout::{self, holds};
use super::lexer::is_blank;
use super::names::{is_in_word, split_while};
use crate::error::{Error, Result};
use crate::limits;

/// The text of each member. Text that is no system is its own only member.
pub fn members(text: &str) -> Result<Vec<&str>> {
    // A system has a separator, a name with `=`, or the word `ideal`.
    if memchr::memchr3(b',', b';', b'=', text.as_bytes()).is_none() && !(holds(text, b'd') && text.contains("deal")) {
        return Ok(vec![text]);
    }
    let mut members = split(text);
    // A mark after the last member only ends the sentence.
    if members.len() > 1 && members.last().is_some_and(|last| is_blank(last)) {
        members.pop();
    }
    members[0] = without_declaration(members[0]);
    if let [only] = members[..] {
        match listed(only) {
            Some(list) => members = split(list),
            None if only.as_ptr() == text.as_ptr() => return Ok(vec![text]),
            None => {}
        }
    }
    if members.len() > limits::EQUATIONS {
        return Err(Error::limit(format!("the system has more than {} polynomials", limits::EQUATIONS)));
    }
    match members.iter().position(|member| is_blank(member)) {
        Some(i) if members.len() > 1 => {
            Err(Error::input(format!("polynomial {} of the system is empty; remove the extra `,` or `;`", i + 1)))
        }
        _ => Ok(members),
    }
}

/// The bytes outside comments and LaTeX's spaces, each with its place and the depth of brackets after it.
fn outline(text: &str) -> impl Iterator<Item = (usize, u8, i64)> {
    let (mut depth, mut in_comment, mut previous) = (0, false, b' ');
    text.bytes().enumerate().filter_map(move |(place, byte)| {
        let is_escaped = std::mem::replace(&mut previous, byte) == b'\\' && b",;()[]".contains(&byte);
        in_comment = byte == b'#' || (in_comment && byte != b'\n');
        if in_comment || is_escaped {
            return None;
        }
        depth += i64::from(b"([{".contains(&byte)) - i64::from(b")]}".contains(&byte));
        Some((place, byte, depth))
    })
}

/// The pieces between the separators that are outside brackets.
fn split(text: &str) -> Vec<&str> {
    let (mut pieces, mut start) = (Vec::new(), 0);
    for (place, byte, _) in outline(text).filter(|&(.., depth)| depth == 0) {
        let before_prompt = byte == b'\n' && text[place + 1..].starts_with("_[") && !is_blank(&text[start..place]);
        if matches!(byte, b',' | b';') || before_prompt {
            pieces.push(&text[start..place]);
            start = place + 1;
        }
    }
    pieces.push(&text[start..]);
    pieces
}

/// The text from its first line that is no comment.
fn after_comments(text: &str) -> &str {
    text[layout::after_comments(text)..].trim_start()
}

/// The text after Singular's `ideal I =`.
fn without_declaration(text: &str) -> &str {
    let value = after_comments(text).strip_prefix("ideal ").map(|rest| split_while(rest.trim_start(), is_in_word).1);
    value.and_then(|rest| rest.trim_start().strip_prefix('=')).unwrap_or(text)
}

/// What is inside the brackets, if the text is one list with at most a name in front, as in `I = [f, g]`.
fn listed(text: &str) -> Option<&str> {
    let text = after_comments(text);
    let after_name = split_while(text, is_in_word).1.trim_start();
    let value = after_name.strip_prefix(":=").or(after_name.strip_prefix('=')).map_or(text, str::trim_start);
    let call = value.strip_prefix("ideal").or(value.strip_prefix("Ideal"));
    let list = call.unwrap_or(value).trim_start();
    let close = b")]}"[b"([{".iter().position(|open| list.as_bytes().first() == Some(open))?];
    let (end, ..) = outline(list).find(|&(.., depth)| depth == 0).filter(|&(_, byte, _)| byte == close)?;
    let inner = &list[1..end];
    let is_list = call.is_some() || outline(inner).any(|(_, byte, depth)| depth == 0 && b",;=".contains(&byte));
    (is_list && is_blank(&list[end + 1..])).then_some(inner)
}

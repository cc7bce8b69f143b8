//! What stands before an expression and only names it: `f(x, y) =`, `Z_f(s) =`, or a system's prompt.

use super::latex;
use super::layout::after_comments;
use super::names::{self, canonical, is_letter, is_name, split_while};

/// The `=` of a header comes within this many bytes, which is room for the most variables.
const LONGEST: usize = 4000;

pub struct Header {
    /// Empty for a prompt.
    pub name: String,
    pub arguments: Vec<String>,
    /// Where the expression starts.
    pub end: usize,
}

/// The text before the first `=`.
struct LeftSide {
    /// Without spaces, and without the LaTeX that only lays it out.
    text: String,
    /// Whether the sign is `:=`, or Singular's `poly` comes first.
    defines: bool,
    end: usize,
}

fn left_side(text: &str) -> Option<LeftSide> {
    let start = after_comments(text);
    let sign = start + text[start..].bytes().take(LONGEST).position(|b| b == b'=')?;
    let typed = text[start..sign].trim_start().strip_prefix("poly ");
    let left = latex::without_layout(typed.unwrap_or(&text[start..sign]));
    let name = left.strip_suffix(':');
    Some(LeftSide { text: name.unwrap_or(&left).to_owned(), defines: typed.or(name).is_some(), end: sign + 1 })
}

/// `%1` in GP, `Out[1]` in Mathematica, and `_[1]` in Singular.
fn is_prompt(left: &str) -> bool {
    let (before, rest) = split_while(left, |c| !c.is_ascii_digit());
    let (number, after) = split_while(rest, |c| c.is_ascii_digit());
    !number.is_empty() && matches!((before, after), ("%", "") | ("Out[" | "_[", "]") | ("Out[", "]//InputForm"))
}

/// Reads a header whose name `is_function` accepts, given whether it has arguments.
pub fn of_polynomial(text: &str, is_function: impl Fn(&str, bool) -> bool) -> Option<Header> {
    let LeftSide { text: left, defines, end } = left_side(text)?;
    if is_prompt(&left) {
        return Some(Header { name: String::new(), arguments: Vec::new(), end });
    }
    if defines && is_name(&canonical(&left)) {
        return Some(Header { name: canonical(&left), arguments: Vec::new(), end });
    }
    let (name, rest) = split_while(&left, |c| !matches!(c, '(' | '['));
    let arguments: Vec<String> = match rest.split_at_checked(1) {
        None => Vec::new(),
        Some(("(", list)) => names::entries(list.strip_suffix(')')?).map(argument).collect(),
        // Mathematica's f[x_, y_].
        Some((_, list)) => {
            names::entries(list.strip_suffix(']')?).map(|name| argument(name.trim_end_matches('_'))).collect()
        }
    };
    let name = if is_name(name) { name.to_owned() } else { canonical(name) };
    let plausible = is_name(&name) && arguments.iter().all(|argument| is_name(argument));
    (plausible && (defines || is_function(&name, !arguments.is_empty()))).then_some(Header { name, arguments, end })
}

fn argument(text: &str) -> String {
    Some(canonical(text)).filter(|name| is_name(name)).unwrap_or_else(|| canonical(&text.replace(['{', '}'], "")))
}

/// Reads the name of a zeta function or a Poincaré series, as in `Z_{f,p}(s, \chi) =`. The name is `Z` or `P`.
pub fn of_formula(text: &str) -> Option<Header> {
    const ZETA: [&str; 7] = ["Z", "zeta", "\\zeta", "ζ", "\\mathcal{Z}", "\\mathcal{I}", "I"];
    let LeftSide { text: left, end, .. } = left_side(text)?;
    let mut spellings = ZETA.map(|spelling| (spelling, "Z")).into_iter().chain([("P", "P")]);
    spellings
        .find(|(spelling, _)| left.strip_prefix(spelling).is_some_and(only_decorates))
        .map(|(_, name)| Header { name: name.to_owned(), arguments: Vec::new(), end })
        .or_else(|| of_polynomial(text, |_, _| false))
}

/// Whether what follows a function's name leaves its value alone, as `_f(s)` does and `^2` and `(s+1)` do not.
fn only_decorates(text: &str) -> bool {
    let (scripts, arguments) = split_while(text, |c| !matches!(c, '(' | '['));
    let is_plain = |text: &str| text.chars().all(|c| c.is_alphanumeric() || "_,\\{}".contains(c));
    let (lower, upper) = scripts.split_once('^').unwrap_or((scripts, "{0}"));
    let is_tag = upper == "{0}" || upper == "0" || upper.trim_start_matches(['{', '\\']).starts_with(is_letter);
    let is_argument = |argument: &str| {
        let starts_with_number = argument.starts_with(|c: char| c.is_ascii_digit());
        is_t_in_s(argument) || (is_plain(argument) && (!starts_with_number || argument.parse::<u64>().is_ok()))
    };
    let list = arguments.get(1..).and_then(|rest| rest.strip_suffix([')', ']']));
    (lower.is_empty() || lower.starts_with('_'))
        && is_plain(lower)
        && is_plain(upper)
        && is_tag
        && (arguments.is_empty() || list.is_some_and(|list| list.split([',', ';']).all(is_argument)))
}

fn is_t_in_s(text: &str) -> bool {
    matches!(&text.replace(['{', '}', '(', ')'], "")[..], "p^-s" | "q^-s")
}

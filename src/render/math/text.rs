//! A formula as it would be typed, and such text broken into lines.

use super::{Math, Signed};
use crate::render::expression::sign;

const LINE_WIDTH: usize = 100;
const INDENT: &str = "    ";
/// No line is broken before this column, however few brackets are open there.
const SHORTEST_LINE: usize = LINE_WIDTH / 3;

impl Math {
    pub fn text(&self) -> String {
        self.typed_in(false)
    }

    /// As an exponent is typed: `6k+r-1`.
    pub fn tight_text(&self) -> String {
        self.typed_in(true)
    }

    fn typed_in(&self, is_tight: bool) -> String {
        let part = |part: &Self, is_bracketed: bool| {
            if is_bracketed { format!("({})", part.typed_in(is_tight)) } else { part.typed_in(is_tight) }
        };
        match self {
            Self::Number(text) | Self::Name(text) => text.clone(),
            Self::Applied(function, argument) => format!("{function}({argument})"),
            Self::Indexed(letter, index) => format!("{letter}_{index}"),
            Self::Gcd(a, b) => format!("gcd({}, {})", a.text(), b.text()),
            Self::Kronecker(a, b) => format!("kronecker({}, {})", a.text(), b.text()),
            Self::Marked(inner) => inner.typed_in(is_tight),
            Self::Gap(terms) => format!("… [{terms} terms] …"),
            Self::Sum(terms) => {
                let term = |(place, Signed { is_negative, size }): (usize, &Signed)| {
                    let sign = sign(*is_negative, place);
                    (if is_tight { sign.trim() } else { sign }).to_owned() + &part(size, size.is_sum())
                };
                terms.iter().enumerate().map(term).collect()
            }
            Self::Product(factors) => {
                let times = if is_tight && matches!(factors[..], [Self::Number(_), Self::Name(_)]) { "" } else { "*" };
                factors.iter().map(|factor| part(factor, factor.is_sum())).collect::<Vec<_>>().join(times)
            }
            Self::Power(base, exponent) => {
                let is_bare = match &**exponent {
                    Self::Sum(terms) => terms.len() == 1 && terms[0].size.is_atom(),
                    other => other.is_atom(),
                };
                let (base, exponent) = (part(base, !base.is_atom()), exponent.tight_text());
                if is_bare { format!("{base}^{exponent}") } else { format!("{base}^({exponent})") }
            }
            Self::Fraction(above, below) => {
                let slash = if below.is_atom() || is_tight { "/" } else { " / " };
                part(above, above.is_sum()) + slash + &part(below, below.is_compound())
            }
        }
    }
}

/// The places at which a new line may start, each with the number of brackets that are open there.
fn breaks(line: &[u8]) -> Vec<(usize, usize)> {
    let (mut breaks, mut depth) = (Vec::new(), 0usize);
    for (place, window) in line.windows(3).enumerate() {
        depth = (depth + usize::from(window[0] == b'(')).saturating_sub(usize::from(window[0] == b')'));
        match window {
            [b' ', b'+' | b'-' | b'/', b' '] | [b')', b'*', b'('] => breaks.push((place + 1, 1 + depth)),
            [b',', b' ', _] if depth == 0 => breaks.push((place + 2, depth)),
            _ => {}
        }
    }
    breaks
}

/// A line of formulas, broken where the fewest brackets are open. Only a long number passes the margin.
pub fn wrapped(line: &str) -> String {
    let (breaks, mut lines, mut start) = (breaks(line.as_bytes()), Vec::new(), 0);
    let margin = |start: usize| start + LINE_WIDTH - if start == 0 { 0 } else { INDENT.len() };
    while line.len() > margin(start) {
        let ahead = &breaks[breaks.partition_point(|&(place, _)| place <= start)..];
        let (fitting, beyond) = ahead.split_at(ahead.partition_point(|&(place, _)| place <= margin(start)));
        let best = fitting.iter().rev().min_by_key(|&&(place, depth)| (place < start + SHORTEST_LINE, depth));
        let Some(&(end, _)) = best.or(beyond.first()) else { break };
        lines.push(line[start..end].trim_end());
        start = end;
    }
    lines.push(&line[start..]);
    lines.join(&format!("\n{INDENT}"))
}

//! Second readings: text that parses, and that another system or a paper would mean otherwise.
//!
//! Each rule looks for one of them, and keeps quiet where the rest of the text settles the matter. A name
//! that was declared is never in doubt. No rule changes how the text is read.

mod warning;

use super::header::Header;
use super::latex;
use super::names::{self, is_letter, split_while};
use super::program::Program;
use super::trace::{Kind, Mark, Trace};
use crate::error::shorten;
use warning::Change;
pub use warning::Warning;

/// Alone on the left of `=`, these letters are coordinates and not labels.
const COORDINATES: &str = "stuvwxyzSTUVWXYZ";

/// A text as it was read.
pub struct Reading<'a> {
    pub program: &'a Program,
    pub trace: &'a Trace,
    pub declared: &'a [String],
    pub variables: &'a [String],
}

fn is_number(text: &str) -> bool {
    !text.is_empty() && text.bytes().all(|b| b.is_ascii_digit())
}

impl Reading<'_> {
    /// A name `is_shared` if another polynomial of the problem uses it.
    pub fn of_polynomial(&self, header: Option<&Header>, is_shared: &dyn Fn(&str) -> bool) -> Vec<Warning> {
        let warnings = [
            self.digits_as_powers(),
            header.map_or_else(|| self.label(is_shared), |header| self.header_as_variable(header)),
            self.line_to_each_polynomial(),
            self.factor_as_argument(),
            self.index_as_factor(),
            self.run_as_word(),
            self.variable_as_constant(),
            self.letters_in_numbers(),
            self.signs_as_comment(),
            self.factors_in_divisor(),
        ];
        warnings.into_iter().flatten().collect()
    }

    pub fn of_formula(&self) -> Vec<Warning> {
        [self.factors_in_divisor(), self.symbol_as_fraction()].into_iter().flatten().collect()
    }

    fn warning(&self, cause: impl Into<String>, changes: &[Change]) -> Option<Warning> {
        Warning::new(cause, &self.program.text, changes)
    }

    fn spelling(&self, mark: &Mark) -> &str {
        &self.program.text[mark.span.clone()]
    }

    fn kind_at(&self, place: usize) -> Option<Kind> {
        self.trace.marks.get(place).map(|mark| mark.kind)
    }

    fn name(&self, mark: &Mark) -> Option<&String> {
        if let Kind::Name(index) = mark.kind { Some(&self.program.names[index]) } else { None }
    }

    fn undeclared(&self, mark: &Mark) -> Option<&String> {
        self.name(mark).filter(|name| !self.declared.contains(name))
    }

    fn uses(&self, name: &str) -> bool {
        self.program.names.iter().any(|known| known == name)
    }

    /// `x2+y3`, which is x² + y³ in Singular.
    fn digits_as_powers(&self) -> Option<Warning> {
        let (marks, mut changes) = (&self.trace.marks, Vec::new());
        if self.variables.iter().any(|name| !self.uses(name) && matches!(&name[names::stem(name).len()..], "0" | "1")) {
            return None;
        }
        for (i, mark) in marks.iter().enumerate().filter(|(_, mark)| self.undeclared(mark).is_some()) {
            let (letter, digits) = split_while(self.spelling(mark), is_letter);
            if !is_number(digits) {
                continue;
            }
            // No power is printed as x0 or x1, is raised again, or has another power of its letter as a factor.
            let next_factor = marks.get(i + 1 + usize::from(self.kind_at(i + 1) == Some(Kind::Times)));
            if digits == "1"
                || digits.starts_with('0')
                || self.kind_at(i + 1) == Some(Kind::Caret)
                || next_factor.and_then(|next| self.name(next)).is_some_and(|next| names::stem(next) == letter)
            {
                return None;
            }
            changes.push(Change::new(mark.span.clone(), format!("{letter}_{digits}"), format!("{letter}^{digits}")));
        }
        self.warning("digits after a letter are an index here, and a power in Singular", &changes)
    }

    /// `h = x^2-1` and `y(x) = x^2-1`, where the left side may only name the right.
    fn label(&self, is_shared: &dyn Fn(&str) -> bool) -> Option<Warning> {
        let marks = &self.trace.marks;
        let (left, right) = marks.split_at(marks.iter().position(|mark| mark.kind == Kind::Equals)?);
        let name = self.undeclared(&left[0])?;
        let on_right = || right.iter().filter_map(|mark| self.name(mark));
        let is_label = match left {
            [_] => !COORDINATES.contains(names::stem(name)) && on_right().next().is_some(),
            [_, Mark { kind: Kind::Open, .. }, argument, Mark { kind: Kind::Close, .. }] => {
                on_right().any(|other| Some(other) == self.name(argument))
            }
            // A word, read as a run of letters.
            _ => {
                left.iter().all(|mark| self.name(mark).is_some())
                    && left.windows(2).all(|pair| pair[0].span.end == pair[1].span.start)
                    && left.len() > 2
                    && !self.spelling(&left[1]).starts_with(|c| COORDINATES.contains(c))
                    && !left.windows(2).all(|pair| self.name(&pair[0]) < self.name(&pair[1]))
            }
        };
        if !is_label || is_shared(name) || on_right().any(|other| names::stem(other) == names::stem(name)) {
            return None;
        }
        let side = &self.program.text[left[0].span.start..left[left.len() - 1].span.end];
        let cause = format!("`{}` is one side of an equation here; if it is a label, write :=", shorten(side, 30));
        let (start, end) = (left[0].span.start..right[1].span.start, right[right.len() - 1].span.end);
        self.warning(cause, &[Change::new(start, format!("{side} - ("), ""), Change::new(end..end, ")", "")])
    }

    /// `f = f^2 + x`, where the name of the polynomial is also one of its variables.
    fn header_as_variable(&self, header: &Header) -> Option<Warning> {
        let (name, end) = (&header.name, self.trace.marks.last()?.span.end);
        if !self.variables.contains(name) || self.declared.contains(name) {
            return None;
        }
        let start = 0..self.trace.marks[0].span.start;
        self.warning(
            format!("`{name}` before the `=` is a label here, though it is also a variable"),
            &[Change::new(start, "", format!("{name} - (")), Change::new(end..end, "", ")")],
        )
    }

    /// Lines that start with `-` or a bracket, and so could each be a polynomial of a system.
    fn line_to_each_polynomial(&self) -> Option<Warning> {
        let text = &self.program.text;
        if self.trace.line_starts.is_empty() {
            return None;
        }
        let indent = |place: usize| text[..place].chars().rev().take_while(|&c| c == ' ' || c == '\t').count();
        let is_wrapped = text.lines().map(str::trim).any(|line| line.starts_with('+') || line.ends_with(['+', '-']));
        let first_indent = indent(self.trace.marks[0].span.start);
        // A sign that stands apart from its term, in a sum that is laid out as one, is a subtraction.
        let continues = |start: usize| text[start..].starts_with("- ") && (is_wrapped || indent(start) > first_indent);
        let gaps = self.trace.line_starts.iter().filter(|gap| !continues(gap.end));
        let changes: Vec<Change> = gaps.map(|gap| Change::new(gap.clone(), " ", ", ")).collect();
        self.warning("the lines are one polynomial here, and not one each", &changes)
    }

    /// `h(x)`, `x[i]` and `x (1)`: brackets around one symbol are more often an argument or an index than a factor.
    fn factor_as_argument(&self) -> Option<Warning> {
        let marks = &self.trace.marks;
        let change = |(i, mark): (usize, &Mark)| {
            let (name, open) = (self.name(mark)?, marks.get(i + 1).filter(|open| open.kind == Kind::Open)?);
            let inner = i + 2 + usize::from(self.kind_at(i + 2) == Some(Kind::Minus));
            let close = marks.get(inner + 1).filter(|close| close.kind == Kind::Close)?;
            let (is_index, is_group) = (marks[inner].kind == Kind::Number, self.spelling(open) == "{");
            let is_coordinate = COORDINATES.contains(names::stem(name)) || name == "p" || self.declared.contains(name);
            let span = mark.span.end..close.span.end;
            let brackets = &self.program.text[open.span.start..span.end];
            (!is_group && (is_index || self.spelling(open) == "[" || (inner == i + 2 && !is_coordinate)))
                .then(|| Change::new(span.clone(), format!("*{brackets}"), brackets))
        };
        let changes: Vec<Change> = marks.iter().enumerate().filter_map(change).collect();
        self.warning("brackets after a name are a factor here, and not an index or an argument", &changes)
    }

    /// `x^2 + x(3)` and `p(3)`, where the letter also has a meaning without an index.
    fn index_as_factor(&self) -> Option<Warning> {
        let change = |mark: &Mark| {
            let (letter, brackets) = split_while(self.spelling(mark), is_letter);
            let number = brackets.strip_prefix('(')?.strip_suffix(')')?.trim();
            (self.undeclared(mark).is_some() && is_number(number) && (letter == "p" || self.uses(letter)))
                .then(|| Change::new(mark.span.clone(), format!("{letter}_{number}"), format!("{letter}*{brackets}")))
        };
        let changes: Vec<Change> = self.trace.marks.iter().filter_map(change).collect();
        self.warning("a number in brackets after a letter is an index here, and not a factor", &changes)
    }

    /// `ab*c` and `foo`: a run of letters in a text that writes its products with `*`, or one that repeats a letter.
    fn run_as_word(&self) -> Option<Warning> {
        let are_joined = |a: &Mark, b: &Mark| {
            let is_bare = |mark: &Mark| self.spelling(mark).chars().all(is_letter);
            self.name(a).is_some()
                && is_bare(a)
                && a.span.end == b.span.start
                && self.spelling(b).starts_with(is_letter)
        };
        let marks = &self.trace.marks;
        let multiplies_names = marks.windows(3).any(|three| {
            self.name(&three[0]).is_some() && self.spelling(&three[1]) == "*" && self.name(&three[2]).is_some()
        });
        let runs = || marks.chunk_by(are_joined);
        let alone: Vec<&String> = runs().filter(|run| run.len() == 1).filter_map(|run| self.name(&run[0])).collect();
        let change = |run: &[Mark]| {
            let is_new = |name: &String| !alone.contains(&name) && !name.starts_with(names::is_coordinate);
            let repeats = || (1..run.len()).any(|i| run[..i].iter().any(|earlier| earlier.kind == run[i].kind));
            let is_doubtful = run.len() > 1
                && run.iter().filter_map(|mark| self.undeclared(mark)).any(is_new)
                && (multiplies_names || repeats());
            is_doubtful.then(|| {
                let letters: Vec<&str> = run.iter().map(|mark| self.spelling(mark)).collect();
                Change::new(run[0].span.start..run[run.len() - 1].span.end, letters.join("*"), letters.concat())
            })
        };
        let changes: Vec<Change> = runs().filter_map(change).collect();
        self.warning("a run of letters is a product here; if it is one name, declare it with --variables", &changes)
    }

    /// `I`, `E` and the like, unless the letters beside them in the alphabet are variables too.
    fn variable_as_constant(&self) -> Option<Warning> {
        const CONSTANTS: [(&str, [&str; 2], &str); 4] = [
            ("I", ["H", "J"], "sqrt(-1)"),
            ("i", ["h", "j"], "sqrt(-1)"),
            ("E", ["D", "F"], "exp(1)"),
            ("π", ["ο", "ρ"], "3.14…"),
        ];
        let change = |mark: &Mark| {
            let name = self.undeclared(mark)?;
            let (_, neighbours, value) = CONSTANTS.iter().find(|(letter, ..)| letter == name)?;
            (!neighbours.iter().any(|letter| self.uses(letter))).then(|| Change::new(mark.span.clone(), name, *value))
        };
        let changes: Vec<Change> = self.trace.marks.iter().filter_map(change).collect();
        self.warning("a letter is a variable here, and not a constant; declare it with --variables", &changes)
    }

    /// `1e+6` and `0x1F`, which are not numbers here; and `2e3`, which is one, beside a variable e.
    fn letters_in_numbers(&self) -> Option<Warning> {
        let marks = &self.trace.marks;
        let has_e = self.variables.iter().any(|name| matches!(names::stem(name), "e" | "E"));
        let change = |(i, mark): (usize, &Mark)| {
            let (number, after) = (self.spelling(mark), &self.program.text[mark.span.end..]);
            if mark.kind != Kind::Number || !number.starts_with(|c: char| c.is_ascii_digit()) {
                return None;
            }
            if let Some(e) = number.find('e').or(number.find('E')) {
                let (digits, rest) = number.split_at(e);
                let (power, product) = (format!("{digits}*10^{}", &rest[1..]), format!("{digits}*{rest}"));
                return has_e.then(|| Change::new(mark.span.clone(), power, product));
            }
            let is_exponent = i > 0 && marks[i - 1].kind == Kind::Caret;
            let is_one_number = match after.as_bytes() {
                [b'e' | b'E', b'+' | b'-', b'0'..=b'9', ..] => !is_exponent && !self.uses("d"),
                [b'x', first, second, ..] => number == "0" && first.is_ascii_hexdigit() && second.is_ascii_hexdigit(),
                _ => false,
            };
            (is_one_number && marks.get(i + 1).is_some_and(|next| self.undeclared(next).is_some()))
                .then(|| Change::new(mark.span.end..mark.span.end, "*", ""))
        };
        let changes: Vec<Change> = marks.iter().enumerate().filter_map(change).collect();
        self.warning("a letter between digits may be a variable or a part of the number", &changes)
    }

    /// `x^2 -- cusp`, which ends in a comment in Macaulay2.
    fn signs_as_comment(&self) -> Option<Warning> {
        let text = &self.program.text;
        let mut signs = self.trace.marks.iter().filter(|mark| mark.kind == Kind::Minus).map(|mark| mark.span.start);
        let start = signs.find(|&start| {
            text[start..].strip_prefix("-- ").is_some_and(|rest| names::stem(rest.trim_start()).chars().count() > 1)
        })?;
        self.warning("`--` is two signs here, and a comment in Macaulay2", &[Change::new(start..start + 2, "+", "#")])
    }

    /// `(\frac{5}{p})`, which is Legendre's symbol here.
    fn symbol_as_fraction(&self) -> Option<Warning> {
        let change = |mark: &Mark| {
            let symbol = latex::without_layout(self.spelling(mark));
            let (above, below) = symbol.strip_prefix('(')?.split_once('{')?.1.strip_suffix("})")?.split_once("}{")?;
            Some(Change::new(mark.span.clone(), format!("kronecker({above}, {below})"), format!("({above}/{below})")))
        };
        let functions = self.trace.marks.iter().filter(|mark| mark.kind == Kind::Function);
        let changes: Vec<Change> = functions.filter_map(change).collect();
        self.warning("a fraction in brackets of its own is Legendre's symbol here", &changes)
    }

    /// `a/bc`, which papers write for a/(bc). A polynomial's variables cannot be meant to divide.
    fn factors_in_divisor(&self) -> Option<Warning> {
        let holds_variable = |span: &std::ops::Range<usize>| {
            let marks = &self.trace.marks[self.trace.marks.partition_point(|mark| mark.span.start < span.start)..];
            let inside = marks.iter().take_while(|mark| mark.span.end <= span.end);
            inside.filter_map(|mark| self.name(mark)).any(|name| self.variables.contains(name))
        };
        let division = self.trace.divisions.iter().find(|division| !holds_variable(&division.factors))?;
        let [divisor, start, end] = [division.divisor, division.factors.start, division.factors.end];
        self.warning(
            "only the first factor after `/` divides",
            &[
                Change::new(divisor..divisor, "", "("),
                Change::new(start..start, "*", ""),
                Change::new(end..end, "", ")"),
            ],
        )
    }
}

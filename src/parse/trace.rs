//! How a text was written, which its program forgets and the search for other readings needs.

use super::lexer::Token;
use std::ops::Range;

/// Entries kept of each kind. A longer text was printed by a program, and its start shows its notation.
const KEPT: usize = 10_000;

#[derive(Clone, Copy, PartialEq)]
pub enum Kind {
    Number,
    Name(usize),
    Plus,
    Minus,
    Times,
    Caret,
    Open,
    Close,
    Equals,
    Function,
    Other,
}

/// A token and its place.
pub struct Mark {
    pub kind: Kind,
    pub span: Range<usize>,
}

/// A divisor, and the factors that follow it with no sign, as in `a/bc`.
pub struct Division {
    /// Where it starts.
    pub divisor: usize,
    pub factors: Range<usize>,
}

#[derive(Default)]
pub struct Trace {
    pub marks: Vec<Mark>,
    /// The gaps between lines that could each be an expression.
    pub line_starts: Vec<Range<usize>>,
    pub divisions: Vec<Division>,
}

impl Trace {
    pub fn add_token(&mut self, token: &Token, span: Range<usize>) {
        if self.marks.len() >= KEPT {
            return;
        }
        let kind = match token {
            Token::Number(_) => Kind::Number,
            Token::Name(index) => Kind::Name(*index),
            Token::Plus => Kind::Plus,
            Token::Minus => Kind::Minus,
            Token::Times => Kind::Times,
            Token::Caret => Kind::Caret,
            Token::Open(_) => Kind::Open,
            Token::Close(_) => Kind::Close,
            Token::Equals => Kind::Equals,
            Token::Function(_) => Kind::Function,
            Token::Over | Token::Fraction | Token::Bar | Token::Comma | Token::End => Kind::Other,
        };
        self.marks.push(Mark { kind, span });
    }

    pub fn add_line_start(&mut self, gap: Range<usize>) {
        if self.line_starts.len() < KEPT {
            self.line_starts.push(gap);
        }
    }

    pub fn add_division(&mut self, division: Division) {
        if let Some(last) = self.divisions.last_mut().filter(|last| last.divisor == division.divisor) {
            last.factors.end = division.factors.end;
        } else if self.marks.len() < KEPT {
            self.divisions.push(division);
        }
    }
}

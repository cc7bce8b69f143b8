//! Tokens, from text as people type it or paste it from LaTeX and algebra systems.

mod function;
mod name;
mod term;

use super::latex;
use super::layout::without_comment;
use super::names::{is_letter, split_while};
use super::program::{Function, locate};
use crate::arith::decimal;
use crate::arith::numbers::*;
use crate::error::{Error, Result, shorten};
use crate::limits;
use std::collections::VecDeque;

const SUPERSCRIPTS: [char; 10] = ['⁰', '¹', '²', '³', '⁴', '⁵', '⁶', '⁷', '⁸', '⁹'];
/// What an exponent such as ⁻¹⁻³ˢ holds besides digits.
const RAISED_SYMBOLS: [char; 3] = ['⁺', '⁻', 'ˢ'];

/// Stands for the bracket that closes a raised exponent, which is not in the text.
pub const RAISED_END: char = '⁾';

#[derive(Clone, Debug, PartialEq)]
pub enum Token {
    Number(Natural),
    /// An index into the lexer's names.
    Name(usize),
    Plus,
    Minus,
    Times,
    Over,
    Caret,
    Fraction,
    /// TeX's `\over`, which divides all that is before it in a group by all that is after.
    Bar,
    /// With the bracket that must close it.
    Open(char),
    Close(char),
    Equals,
    Function(Function),
    /// Between the arguments of a function.
    Comma,
    End,
}

pub struct Lexer<'a> {
    text: &'a str,
    declared: &'a [String],
    in_formula: bool,
    /// The names met, in order.
    pub names: Vec<String>,
    /// Where the current token starts.
    pub start: usize,
    /// Where it ends.
    pub position: usize,
    /// The end of a run of letters that is being read one letter at a time.
    run_end: usize,
    pub after_line_break: bool,
    /// Whether the text has what version 0.1.0 read otherwise: an index in brackets, `\frac12`, or Legendre's symbol.
    pub revised: bool,
    /// The size of all the numbers so far.
    number_bits: f64,
    /// The further tokens of a piece of text that stands for several.
    pending: VecDeque<Token>,
}

/// White space, and the marks that only place a formula on the page.
pub fn is_space(c: char) -> bool {
    c.is_whitespace() || matches!(c, '$' | '&' | '~' | '\u{200b}' | '\u{feff}' | '\u{2062}')
}

/// Whether text holds only layout and comments.
pub fn is_blank(text: &str) -> bool {
    text.lines().all(|line| latex::skip_layout(without_comment(line)).is_empty())
}

fn is_raised(c: char) -> bool {
    !c.is_ascii() && (SUPERSCRIPTS.contains(&c) || RAISED_SYMBOLS.contains(&c))
}

impl<'a> Lexer<'a> {
    pub fn new(text: &'a str, from: usize, declared: &'a [String], in_formula: bool) -> Self {
        Self {
            text,
            declared,
            in_formula,
            names: Vec::new(),
            start: from,
            position: from,
            run_end: 0,
            after_line_break: false,
            revised: false,
            number_bits: 0.0,
            pending: VecDeque::new(),
        }
    }

    pub fn error(&self, message: impl Into<String>) -> Error {
        locate(Error::input(message), self.text, self.start)
    }

    pub fn limit(&self, message: String) -> Error {
        locate(Error::limit(message), self.text, self.start)
    }

    fn rest(&self) -> &'a str {
        &self.text[self.position..]
    }

    fn take_while(&mut self, wanted: impl Fn(char) -> bool) -> &'a str {
        let (taken, rest) = split_while(self.rest(), wanted);
        self.go_to(rest);
        taken
    }

    /// Moves on to a later part of the text, which runs to its end.
    fn go_to(&mut self, rest: &str) {
        self.position = self.text.len() - rest.len();
    }

    fn digits(&mut self) -> &'a str {
        let (rest, mut length) = (self.rest(), 0);
        // Long numbers are passed in blocks, which the compiler vectorises.
        while rest
            .as_bytes()
            .get(length..length + 32)
            .is_some_and(|block| block.iter().fold(true, |all, b| all & b.is_ascii_digit()))
        {
            length += 32;
        }
        length += rest.as_bytes()[length..].iter().take_while(|b| b.is_ascii_digit()).count();
        self.position += length;
        &rest[..length]
    }

    fn skip(&mut self, prefix: &str) -> bool {
        let found = self.rest().starts_with(prefix);
        self.position += if found { prefix.len() } else { 0 };
        found
    }

    pub fn next(&mut self) -> Result<Token> {
        self.after_line_break = false;
        if let Some(token) = self.pending.pop_front() {
            return Ok(token);
        }
        loop {
            self.start = self.position;
            let Some(c) = self.rest().chars().next() else { return Ok(Token::End) };
            match c {
                '0'..='9' => return self.number(),
                _ if is_letter(c) => return self.function().map_or_else(|| self.name(), Ok),
                _ if is_raised(c) => return self.raised_exponent(),
                _ => self.position += c.len_utf8(),
            }
            if let Some(token) = self.symbol(c)? {
                return Ok(token);
            }
        }
    }

    /// The token that starts with `c`; `None` for space and the like.
    fn symbol(&mut self, c: char) -> Result<Option<Token>> {
        Ok(Some(match c {
            '+' => Token::Plus,
            '-' | '−' | '–' | '‐' | '‑' => Token::Minus,
            '*' if self.skip("*") => Token::Caret,
            '*' | '·' | '×' | '⋅' | '∗' => Token::Times,
            '/' | '÷' => Token::Over,
            '^' | 'ˆ' => Token::Caret,
            '(' => self.legendre_symbol()?.unwrap_or(Token::Open(')')),
            '[' => Token::Open(']'),
            '{' => Token::Open('}'),
            ')' | ']' | '}' => Token::Close(c),
            '=' | '≡' => {
                self.skip("=");
                Token::Equals
            }
            ';' | ':' | ',' | '.' if is_blank(self.rest()) => Token::End,
            ',' if self.in_formula => Token::Comma,
            ';' | ',' => return Err(self.error(format!("`{c}` starts a second expression; give one at a time"))),
            '.' => return Err(self.error("a decimal point is not exact; write a fraction such as 5/2")),
            '_' => return Err(self.error("an index stands right after its letter, as in x_1^2")),
            '$' if self.at_generator() => self.generator("X")?,
            '\\' => return self.command(),
            '#' => {
                self.take_while(|c| c != '\n');
                return Ok(None);
            }
            _ if is_space(c) => {
                self.after_line_break |= c == '\n';
                return Ok(None);
            }
            _ => {
                return Err(self.error(format!(
                    "the character `{}` (U+{:04X}) has no meaning here",
                    c.escape_debug(),
                    c as u32
                )));
            }
        }))
    }

    /// An exponent in raised characters, as the tokens of `^(…)`.
    fn raised_exponent(&mut self) -> Result<Token> {
        let plain = |c: char| char::from_digit(SUPERSCRIPTS.iter().position(|&d| d == c)? as u32, 10);
        self.pending.push_back(Token::Open(RAISED_END));
        while self.rest().starts_with(is_raised) {
            let token = if self.skip("⁺") {
                Token::Plus
            } else if self.skip("⁻") {
                Token::Minus
            } else if self.skip("ˢ") {
                self.intern("s")?
            } else {
                let digits: String = self.take_while(|c| SUPERSCRIPTS.contains(&c)).chars().filter_map(plain).collect();
                Token::Number(decimal::read(&digits))
            };
            if self.pending.len() > limits::NESTING {
                return Err(self.limit("the raised exponent is too long; write it with ^".to_owned()));
            }
            self.pending.push_back(token);
        }
        self.pending.push_back(Token::Close(RAISED_END));
        Ok(Token::Caret)
    }

    /// What follows a backslash.
    fn command(&mut self) -> Result<Option<Token>> {
        if let Some(token) = self.mathematica_letter()? {
            return Ok(Some(token));
        }
        if let Some(rest) = latex::after_layout(self.rest()) {
            self.go_to(rest);
            return Ok(None);
        }
        if self.skip("\\") {
            self.after_line_break = true;
            return Ok(None);
        }
        Ok(Some(match self.take_while(|c| c.is_ascii_alphabetic()) {
            "cdot" | "times" => Token::Times,
            "frac" | "tfrac" | "dfrac" | "cfrac" => self.fraction(),
            "over" => Token::Bar,
            "gcd" if self.in_formula => Token::Function(Function::Gcd),
            "equiv" => Token::Equals,
            word => self.latex_name(word)?.ok_or_else(|| self.unknown_command(word))?,
        }))
    }

    fn unknown_command(&self, word: &str) -> Error {
        let remedy = match word {
            "prod" | "sum" | "dots" | "ldots" | "cdots" => "write every term and factor out",
            "pmod" | "bmod" | "mod" => "give the modulus with -p and -t, or with --modulus",
            _ => "declare a variable with --variables",
        };
        self.error(format!("`\\{}` is not part of a polynomial; {remedy}", shorten(word, 30)))
    }

    /// With no braces, each digit is one argument of `\frac`: `\frac12` is a half.
    fn fraction(&mut self) -> Token {
        if let [above @ b'0'..=b'9', below @ b'0'..=b'9', ..] = self.rest().trim_start().as_bytes() {
            self.pending.extend([above, below].map(|digit| Token::Number((digit - b'0').into())));
            self.go_to(&self.rest().trim_start()[2..]);
            self.revised = true;
        }
        Token::Fraction
    }

    /// Whether only the end of a sentence is left.
    fn at_full_stop(&self) -> bool {
        self.rest().strip_prefix('.').is_some_and(is_blank)
    }

    fn number(&mut self) -> Result<Token> {
        let whole = self.digits();
        let after = self.position;
        let decimals = if !self.at_full_stop() && self.skip(".") { self.digits() } else { "" };
        let scientific = matches!(self.rest().as_bytes(), [b'e' | b'E', b'0'..=b'9', ..]);
        let mut zeros = 0;
        if scientific {
            self.position += 1;
            zeros = self.digits().parse::<u64>().unwrap_or(u64::MAX);
        }
        let Some(zeros) = zeros.checked_sub(decimals.len() as u64).filter(|_| scientific || self.position == after)
        else {
            return Err(self.error("a decimal is not exact; write an integer, or a fraction such as 5/2"));
        };
        let bits = (zeros as f64 + whole.len() as f64) * std::f64::consts::LOG2_10;
        self.number_bits += bits;
        let fits = limits::check_bits(bits, limits::INTEGER_BITS, "the number", "use a smaller one").and_then(|()| {
            limits::check_bits(self.number_bits, limits::EXPANDED_BITS, "the numbers", "use smaller ones")
        });
        fits.map_err(|error| locate(error, self.text, self.start))?;
        Ok(Token::Number(if scientific {
            decimal::read(&[whole, decimals].concat()) * Natural::from(10u32).pow(zeros)
        } else {
            decimal::read(whole)
        }))
    }
}

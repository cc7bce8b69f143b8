//! Tokens, from text as people type it or paste it from LaTeX and algebra systems.

use super::program::locate;
use crate::arith::decimal;
use crate::arith::numbers::*;
use crate::error::{Error, Result, shorten};
use crate::limits;

/// A run of these letters is a product.
const PRODUCT_LETTERS: &str = "puvwxyz";
const SUPERSCRIPTS: [char; 10] = ['⁰', '¹', '²', '³', '⁴', '⁵', '⁶', '⁷', '⁸', '⁹'];
const SUBSCRIPTS: [char; 10] = ['₀', '₁', '₂', '₃', '₄', '₅', '₆', '₇', '₈', '₉'];

#[derive(Clone, Debug, PartialEq)]
pub enum Token {
    Number(Natural),
    /// An index into the lexer's names.
    Name(usize),
    Superscript(Natural),
    Plus,
    Minus,
    Times,
    Over,
    Caret,
    Fraction,
    /// With the bracket that must close it.
    Open(char),
    Close(char),
    Equals,
    End,
}

pub struct Lexer<'a> {
    text: &'a str,
    declared: &'a [String],
    /// The names met, in order.
    pub names: Vec<String>,
    /// Where the current token starts.
    pub start: usize,
    position: usize,
    /// The end of a run of letters that is being read one letter at a time.
    run_end: usize,
    pub after_line_break: bool,
    /// The size of all the numbers so far.
    number_bits: f64,
}

/// Whether text can be declared as a variable or a parameter.
pub fn is_name(text: &str) -> bool {
    text.starts_with(is_letter) && text.chars().all(|c| is_letter(c) || c.is_ascii_digit() || c == '_')
}

fn is_letter(c: char) -> bool {
    c.is_ascii_alphabetic() || (('Α'..='ω').contains(&c) && c.is_alphabetic())
}

/// `x_1` is the same name as `x1`.
pub fn canonical(name: &str) -> String {
    match name.rsplit_once('_') {
        Some((letters, index)) if !index.is_empty() && index.bytes().all(|b| b.is_ascii_digit()) => {
            format!("{letters}{index}")
        }
        _ => name.to_owned(),
    }
}

impl<'a> Lexer<'a> {
    pub fn new(text: &'a str, from: usize, declared: &'a [String]) -> Self {
        Self {
            text,
            declared,
            names: Vec::new(),
            start: from,
            position: from,
            run_end: 0,
            after_line_break: false,
            number_bits: 0.0,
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
        let rest = self.rest();
        let taken = &rest[..rest.find(|c| !wanted(c)).unwrap_or(rest.len())];
        self.position += taken.len();
        taken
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

    /// Raised or lowered digits, as plain ones.
    fn small_digits(&mut self, alphabet: &[char; 10]) -> String {
        let digit = |c: char| char::from_digit(alphabet.iter().position(|&d| d == c)? as u32, 10);
        self.take_while(|c| !c.is_ascii() && alphabet.contains(&c)).chars().filter_map(digit).collect()
    }

    pub fn next(&mut self) -> Result<Token> {
        self.after_line_break = false;
        loop {
            self.start = self.position;
            let Some(c) = self.rest().chars().next() else { return Ok(Token::End) };
            match c {
                '0'..='9' => return self.number(),
                _ if is_letter(c) => return self.name(),
                _ if !c.is_ascii() && SUPERSCRIPTS.contains(&c) => {
                    return Ok(Token::Superscript(decimal::read(&self.small_digits(&SUPERSCRIPTS))));
                }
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
            '(' => Token::Open(')'),
            '[' => Token::Open(']'),
            '{' => Token::Open('}'),
            ')' | ']' | '}' => Token::Close(c),
            '=' | '≡' => {
                self.skip("=");
                Token::Equals
            }
            ';' if self.rest().lines().all(|line| line.split('#').next().is_none_or(|code| code.trim().is_empty())) => {
                Token::End
            }
            ';' | ',' => return Err(self.error(format!("`{c}` starts a second expression; give one at a time"))),
            '.' => return Err(self.error("a decimal point is not exact; write a fraction such as 5/2")),
            '\\' => return self.command(),
            '#' => {
                self.take_while(|c| c != '\n');
                return Ok(None);
            }
            _ if c.is_whitespace() || matches!(c, '$' | '\u{200b}' | '\u{feff}' | '\u{2062}') => {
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

    /// What follows a backslash.
    fn command(&mut self) -> Result<Option<Token>> {
        Ok(match self.take_while(|c| c.is_ascii_alphabetic()) {
            "cdot" | "times" => Some(Token::Times),
            "frac" | "tfrac" | "dfrac" => Some(Token::Fraction),
            "equiv" => Some(Token::Equals),
            "left" | "right" | "big" | "Big" | "bigl" | "bigr" | "Bigl" | "Bigr" | "quad" => None,
            "" if [",", ";", "!", ":", " "].into_iter().any(|space| self.skip(space))
                || self.rest().starts_with(['{', '}']) =>
            {
                None
            }
            word if self.declared.iter().any(|name| name == word) => Some(self.intern(word)?),
            word => {
                return Err(self.error(format!(
                    "`\\{}` is not part of a polynomial; declare a variable with --variables",
                    shorten(word, 30)
                )));
            }
        })
    }

    fn number(&mut self) -> Result<Token> {
        let whole = self.digits();
        let after = self.position;
        let decimals = if self.skip(".") { self.digits() } else { "" };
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

    fn name(&mut self) -> Result<Token> {
        if self.position >= self.run_end {
            if let Some(longest) = self.declared.iter().map(String::len).max() {
                let in_word = |c: &char| is_letter(*c) || c.is_ascii_digit() || *c == '_';
                let word: String = self.rest().chars().take_while(in_word).take(longest + 2).collect();
                if self.declared.contains(&canonical(&word)) {
                    self.position += word.len();
                    return self.intern(&canonical(&word));
                }
            }
            let run = self.take_while(is_letter);
            let is_declared = |word: &str| self.declared.iter().any(|name| name == word);
            if run.chars().nth(1).is_some()
                && !run.chars().all(|c| PRODUCT_LETTERS.contains(c) || is_declared(c.encode_utf8(&mut [0; 4])))
            {
                let word = shorten(run, 30);
                return Err(self.error(format!(
                    "`{word}` is not a variable: write a product with *, or declare the name with --variables"
                )));
            }
            (self.run_end, self.position) = (self.position, self.start);
        }
        self.position += self.rest().chars().next().map_or(0, char::len_utf8);
        let letter = &self.text[self.start..self.position];
        let index = if self.skip("_") {
            let braced = self.skip("{");
            let index = self.digits();
            if index.is_empty() || (braced && !self.skip("}")) {
                return Err(self.error("an index is a whole number, as in x_1 or x_{12}"));
            }
            index.to_owned()
        } else {
            self.digits().to_owned() + &self.small_digits(&SUBSCRIPTS)
        };
        if index.is_empty() { self.intern(letter) } else { self.intern(&[letter, &index].concat()) }
    }

    fn intern(&mut self, name: &str) -> Result<Token> {
        if let Some(known) = self.names.iter().position(|known| known == name) {
            return Ok(Token::Name(known));
        }
        if self.names.len() > limits::VARIABLES + self.declared.len() {
            return Err(self.limit(format!("there are more than {} variables", limits::VARIABLES)));
        }
        self.names.push(name.to_owned());
        Ok(Token::Name(self.names.len() - 1))
    }
}

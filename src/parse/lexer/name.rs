//! The tokens that are names.

use super::{Lexer, Token};
use crate::error::{Error, Result, shorten};
use crate::limits;
use crate::parse::names::{self, Index, canonical, is_in_word, is_letter, split_while};

impl Lexer<'_> {
    pub(super) fn is_declared(&self, name: &str) -> bool {
        self.declared.iter().any(|known| known == name)
    }

    /// A declared word, or the next letter of a run with its index.
    pub(super) fn name(&mut self) -> Result<Token> {
        if self.position >= self.run_end {
            let (run, after) = split_while(self.rest(), is_letter);
            if let Some(token) = self.declared_word(run, after)? {
                return Ok(token);
            }
            if run == "Subscript"
                && let Some((name, rest)) = names::subscript_call(after)
            {
                self.go_to(rest);
                return self.intern(&name);
            }
            self.check_run(run, after)?;
            self.run_end = self.position + run.len();
        }
        self.position += self.rest().chars().next().map_or(0, char::len_utf8);
        let letter = &self.text[self.start..self.position];
        if self.at_generator() && letter.starts_with(char::is_uppercase) {
            return self.generator(letter);
        }
        self.indexed(letter)
    }

    /// The declared name that starts here with the letters `run`.
    fn declared_word(&mut self, run: &str, after: &str) -> Result<Option<Token>> {
        let Some(longest) = self.declared.iter().map(String::len).max() else { return Ok(None) };
        let is_declared_with = |index: Index| self.is_declared(&index.on(run));
        if is_declared_with(Index::with_brackets(after)) || is_declared_with(Index::attached(after)) {
            self.go_to(after);
            return self.indexed(run).map(Some);
        }
        // One that is no run of letters with an index, such as `rate_a`.
        let word: String = self.rest().chars().take_while(|&c| is_in_word(c)).take(longest + 2).collect();
        if !self.is_declared(&canonical(&word)) {
            return Ok(None);
        }
        self.position += word.len();
        self.intern(&canonical(&word)).map(Some)
    }

    /// Refuses a run of letters that is no product of variables.
    fn check_run(&self, run: &str, after: &str) -> Result<()> {
        if run == "O" && after.starts_with(['(', '[']) {
            return Err(self.error("`O(…)` ends a series, which is no polynomial; leave it out, or write O*(…)"));
        }
        let is_known = |c: char| names::is_coordinate(c) || self.is_declared(c.encode_utf8(&mut [0; 4]));
        if run.chars().nth(1).is_none() || run.chars().all(is_known) || names::is_product(run) {
            return Ok(());
        }
        Err(self.not_a_variable(run))
    }

    fn not_a_variable(&self, word: &str) -> Error {
        let remedy = match word {
            "Mod" => "lift the coefficients to integers, and give the modulus with -p and -t, or with --modulus",
            "mod" => "give the modulus with -p and -t, or with --modulus",
            _ => "write a product with *, or declare the name with --variables",
        };
        self.error(format!("`{}` is not a variable: {remedy}", shorten(word, 30)))
    }

    /// The name whose letters have just been read, with any index that follows.
    fn indexed(&mut self, stem: &str) -> Result<Token> {
        let mut index = Index::attached(self.rest());
        if self.rest()[index.length..].starts_with(['(', '[']) {
            let longer = Index::with_brackets(self.rest());
            // Where k is declared and k2 is not, k(2) can only be a product.
            let is_factor = self.rest()[index.length..].starts_with('(')
                && self.is_declared(&index.on(stem))
                && !self.is_declared(&longer.on(stem));
            if longer.length > index.length && !is_factor {
                (index, self.revised) = (longer, true);
            }
        }
        self.position += index.length;
        if self.rest().starts_with('_') {
            return Err(self.error("an index is whole numbers, as in x_1, x_{12} or x_{1,2}"));
        }
        if index.length == 0 { self.intern(stem) } else { self.intern(&index.on(stem)) }
    }

    /// Whether the `.1` of Magma's `P.1` or `$.1` comes next.
    pub(super) fn at_generator(&self) -> bool {
        matches!(self.rest().as_bytes(), [b'.', b'1'..=b'9', ..])
    }

    pub(super) fn generator(&mut self, ring: &str) -> Result<Token> {
        self.skip(".");
        let name = [ring, self.digits()].concat();
        self.intern(&name)
    }

    /// Whether the name of a Greek letter stands for a variable. π and ζ are more often constants.
    fn is_greek_variable(&self, word: &str) -> bool {
        self.is_declared(word) || (names::is_greek(word) && !matches!(word, "pi" | "zeta"))
    }

    /// Mathematica's `\[Alpha]`, after the backslash.
    pub(super) fn mathematica_letter(&mut self) -> Result<Option<Token>> {
        let Some(inner) = self.rest().strip_prefix('[') else { return Ok(None) };
        let (word, rest) = split_while(inner, |c| c.is_ascii_alphabetic());
        let Some(rest) = rest.strip_prefix(']') else { return Ok(None) };
        let name = word.to_ascii_lowercase();
        if !self.is_greek_variable(&name) {
            return Err(self.not_a_variable(word));
        }
        self.go_to(rest);
        self.indexed(&name).map(Some)
    }

    /// The name that a command stands for, as `\alpha` and `\mathit{x1}` do.
    pub(super) fn latex_name(&mut self, command: &str) -> Result<Option<Token>> {
        if self.is_greek_variable(command) {
            return self.indexed(command).map(Some);
        }
        if !matches!(command, "mathit" | "mathrm" | "text" | "operatorname") || !self.skip("{") {
            return Ok(None);
        }
        if let Some(function) = self.function() {
            return Ok(self.skip("}").then_some(function));
        }
        let name = canonical(self.take_while(is_in_word));
        let is_variable = self.is_declared(&name) || names::stem(&name).chars().count() == 1;
        if is_variable && self.skip("}") { self.indexed(&name).map(Some) } else { Err(self.not_a_variable(&name)) }
    }

    pub(super) fn intern(&mut self, name: &str) -> Result<Token> {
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

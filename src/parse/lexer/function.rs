//! The tokens that are functions, which only a formula may hold.

use super::{Lexer, Token};
use crate::arith::decimal;
use crate::arith::numbers::*;
use crate::error::Result;
use crate::parse::latex::skip_layout;
use crate::parse::names::split_while;
use crate::parse::program::Function;
use malachite_base::num::arithmetic::traits::CheckedSqrt;

/// The function that a word names, in igusa or in an algebra system.
fn named(word: &str) -> Option<Function> {
    match word {
        "kronecker" | "kronecker_symbol" | "KroneckerSymbol" | "legendre" | "legendre_symbol" | "LegendreSymbol"
        | "JacobiSymbol" => Some(Function::Kronecker),
        "gcd" | "GCD" | "Gcd" => Some(Function::Gcd),
        _ => None,
    }
}

/// The text after these pieces, which may have layout between them.
fn after<'a>(text: &'a str, pieces: &[&str]) -> Option<&'a str> {
    pieces.iter().try_fold(text, |rest, piece| skip_layout(rest).strip_prefix(piece))
}

/// The sign and size of D, the letter for the prime, and the rest, if the text starts with `\frac{D}{p})`.
fn symbol(text: &str) -> Option<(bool, Natural, &str, &str)> {
    let rest = ["\\frac", "\\tfrac", "\\dfrac"].iter().find_map(|fraction| after(text, &[fraction, "{"]))?;
    let unsigned = after(rest, &["-"]);
    let (digits, rest) = split_while(skip_layout(unsigned.unwrap_or(rest)), |c| c.is_ascii_digit());
    let (prime, rest) = ["p", "q"].iter().find_map(|p| Some((*p, after(rest, &["}", "{", p, "}", ")"])?)))?;
    (!digits.is_empty()).then(|| (unsigned.is_some(), decimal::read(digits), prime, rest))
}

impl Lexer<'_> {
    /// The function whose name starts here.
    pub(super) fn function(&mut self) -> Option<Token> {
        let (word, rest) = split_while(self.rest(), |c| c.is_ascii_alphabetic() || c == '_');
        let function = named(word).filter(|_| self.in_formula && !self.is_declared(word))?;
        self.go_to(rest);
        Some(Token::Function(function))
    }

    /// Legendre's symbol `(\frac{D}{p})`, after its first bracket, as the tokens of `kronecker(D, p)`.
    ///
    /// It is a fraction if D is a square, whose symbol nobody writes, or if an exponent explains the brackets.
    pub(super) fn legendre_symbol(&mut self) -> Result<Option<Token>> {
        let Some((negative, size, prime, rest)) = self.in_formula.then(|| symbol(self.rest())).flatten() else {
            return Ok(None);
        };
        if (!negative && (&size).checked_sqrt().is_some()) || skip_layout(rest).starts_with('^') {
            return Ok(None);
        }
        let prime = self.intern(prime)?;
        self.pending.push_back(Token::Open(')'));
        self.pending.extend(negative.then_some(Token::Minus));
        self.pending.extend([Token::Number(size), Token::Comma, prime, Token::Close(')')]);
        self.go_to(rest);
        self.revised = true;
        Ok(Some(Token::Function(Function::Kronecker)))
    }
}

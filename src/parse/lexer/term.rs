//! A whole term c*x^e or (-c)*x^e at once, as programs print the terms of a long polynomial.

use super::Lexer;
use crate::arith::decimal;
use crate::arith::numbers::*;
use crate::limits;

impl<'a> Lexer<'a> {
    /// Reads c and e, if just such a term in a one-letter name comes next and a sign follows it. Otherwise it reads
    /// nothing, and the tokens tell what is there or what is wrong.
    pub fn plain_term(&mut self, name: usize) -> Option<(u32, Integer)> {
        let start = self.position;
        let term = self.term_parts(name).and_then(|(is_negative, coefficient, exponent)| {
            let bits = (coefficient.len() + exponent.len()) as f64 * std::f64::consts::LOG2_10;
            let e = exponent.parse::<u32>().ok().filter(|&e| u64::from(e) <= limits::DEGREE)?;
            if bits > limits::INTEGER_BITS as f64 || self.number_bits + bits > limits::EXPANDED_BITS as f64 {
                return None;
            }
            self.number_bits += bits;
            Some((e, Integer::from_sign_and_abs(!is_negative, decimal::read(coefficient))))
        });
        if term.is_none() {
            self.position = start;
        }
        term
    }

    fn term_parts(&mut self, name: usize) -> Option<(bool, &'a str, &'a str)> {
        let &[letter] = self.names[name].as_bytes() else { return None };
        self.skip(" ");
        let is_negative = self.skip("(-");
        let coefficient = self.digits();
        if coefficient.is_empty()
            || (is_negative && !self.skip(")"))
            || !self.pending.is_empty()
            || !self.rest().as_bytes().starts_with(&[b'*', letter, b'^'])
        {
            return None;
        }
        self.position += "*x^".len();
        let exponent = self.digits();
        self.skip(" ");
        self.rest().starts_with(['+', '-']).then_some((is_negative, coefficient, exponent))
    }
}

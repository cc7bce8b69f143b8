//! The grammar, by recursive descent to a bounded depth.
//!
//! ```text
//! text    = [header] sum ["=" sum] [";"]        sum   = product {("+" | "-") product}
//! product = signed {["*" | "/"] signed}         signed = {"+" | "-"} power
//! power   = atom [superscript | "^" signed]     atom  = number | name | "(" sum ")" | "\frac" atom atom
//! ```

use super::lexer::{Lexer, Token, canonical, is_name};
use super::program::{Operation, Program};
use crate::arith::numbers::*;
use crate::error::{Error, Result};
use crate::limits;

/// The `f(x, y) =` in front of a definition.
pub struct Header {
    pub name: String,
    pub arguments: Vec<String>,
    end: usize,
}

/// Reads a header whose name `is_function` accepts, given whether it has arguments.
pub fn header(text: &str, is_function: impl Fn(&str, bool) -> bool) -> Option<Header> {
    let is_blank = |line: &&str| line.trim().is_empty() || line.trim_start().starts_with('#');
    let start: usize = text.split_inclusive('\n').take_while(is_blank).map(str::len).sum();
    let sign = start + text[start..].bytes().take(400).position(|b| b == b'=')?;
    let left = text[start..sign]
        .replace("\\left", "")
        .replace("\\right", "")
        .replace(|c: char| c.is_whitespace() || c == '$', "");
    let (left, defines) = left.strip_suffix(':').map_or((&left[..], false), |left| (left, true));
    let (name, arguments): (&str, Vec<String>) = match left.split_once('(') {
        Some((name, rest)) => (
            name,
            rest.strip_suffix(')')?.split(',').map(|argument| canonical(&argument.replace(['{', '}'], ""))).collect(),
        ),
        None => (left, Vec::new()),
    };
    let plausible = is_name(name) && arguments.iter().all(|argument| is_name(argument));
    (plausible && (defines || is_function(name, !arguments.is_empty()))).then(|| Header {
        name: name.to_owned(),
        arguments,
        end: sign + 1,
    })
}

/// Algebra systems break long lines, even within a number, with a backslash.
pub fn joined(text: impl Into<String>) -> String {
    let text: String = text.into();
    if text.contains('\\') { text.replace("\\\r\n", "").replace("\\\n", "") } else { text }
}

/// Compiles the text after its header. `declared` names may be whole words.
pub fn compile(text: String, header: Option<&Header>, declared: &[String], equations: bool) -> Result<Program> {
    if text.len() as u64 > limits::TEXT_BYTES {
        return Err(Error::limit(format!("the text is longer than the limit of {} MiB", limits::TEXT_BYTES >> 20)));
    }
    let mut lexer = Lexer::new(&text, header.map_or(0, |header| header.end), declared);
    let mut parser =
        Parser { token: lexer.next()?, lexer, operations: Vec::new(), depth: 0, atoms: 0, after_bracket: false };
    if parser.token == Token::End {
        return Err(Error::input("the expression is empty"));
    }
    parser.sum()?;
    if equations && parser.token == Token::Equals {
        let place = parser.advance()?.1;
        parser.sum()?;
        parser.operations.extend([(Operation::Negate, place), (Operation::Sum(2), place)]);
    }
    match parser.token {
        Token::End => {}
        Token::Close(bracket) => return Err(parser.lexer.error(format!("`{bracket}` closes nothing"))),
        _ => return Err(parser.lexer.error("this was not expected here")),
    }
    let (operations, names) = (parser.operations, parser.lexer.names);
    Ok(Program { text, operations, names })
}

/// Takes the exponent and coefficient out of ±c·name^e. `gathered` is the first such name, with its place,
/// and a term in another name is left alone.
fn plain_term(operations: &mut [(Operation, usize)], gathered: &mut Option<(usize, usize)>) -> Option<(u32, Integer)> {
    use Operation::{Name, Negate, Number, Power, Product};
    let [(Number(c), _), sign @ .., (Name(name), place), (Number(e), _), (Power, _), (Product(2), _)] = operations
    else {
        return None;
    };
    let e = u32::try_from(&*e).ok().filter(|&e| u64::from(e) <= limits::DEGREE)?;
    (matches!(sign, [] | [(Negate, _)]) && gathered.get_or_insert((*name, *place)).0 == *name)
        .then(|| (e, Integer::from_sign_and_abs(sign.is_empty(), std::mem::take(c))))
}

struct Parser<'a> {
    lexer: Lexer<'a>,
    token: Token,
    operations: Vec<(Operation, usize)>,
    depth: usize,
    atoms: usize,
    after_bracket: bool,
}

impl Parser<'_> {
    /// The current token and its place, moving on to the next.
    fn advance(&mut self) -> Result<(Token, usize)> {
        let place = self.lexer.start;
        self.after_bracket = matches!(self.token, Token::Close(_));
        Ok((std::mem::replace(&mut self.token, self.lexer.next()?), place))
    }

    fn sum(&mut self) -> Result<()> {
        /// Shorter sums keep a place in the text for each term.
        const LONG: usize = 16;
        let (place, mut count, mut gathered, mut terms) = (self.lexer.start, 0, None, Vec::new());
        while count == 0 || matches!(self.token, Token::Plus | Token::Minus) {
            let start = self.operations.len();
            self.product()?;
            match (count >= LONG).then(|| plain_term(&mut self.operations[start..], &mut gathered)).flatten() {
                Some(term) => {
                    terms.push(term);
                    self.operations.truncate(start);
                }
                None => count += 1,
            }
        }
        if let Some((name, place)) = gathered {
            self.operations.push((Operation::Terms(name, terms.into()), place));
            count += 1;
        }
        self.operations.extend((count > 1).then_some((Operation::Sum(count), place)));
        Ok(())
    }

    fn product(&mut self) -> Result<()> {
        let (place, mut count) = (self.lexer.start, 1);
        self.signed()?;
        loop {
            match self.token {
                Token::Times | Token::Over => {
                    let (operator, place) = self.advance()?;
                    self.signed()?;
                    self.operations.extend((operator == Token::Over).then_some((Operation::Invert, place)));
                }
                Token::Number(_) | Token::Name(_) | Token::Open(_) | Token::Fraction => {
                    self.check_juxtaposition()?;
                    self.signed()?;
                }
                _ => break,
            }
            count += 1;
        }
        self.operations.extend((count > 1).then_some((Operation::Product(count), place)));
        Ok(())
    }

    /// Refuses an unwritten product that is more likely a lost sign, or a second polynomial.
    fn check_juxtaposition(&self) -> Result<()> {
        let bracketed = self.after_bracket && matches!(self.token, Token::Open(_));
        if (self.lexer.after_line_break && !bracketed)
            || (matches!(self.token, Token::Number(_)) && !self.after_bracket)
        {
            return Err(self.lexer.error("an operator is missing before this"));
        }
        Ok(())
    }

    fn signed(&mut self) -> Result<()> {
        let (place, mut negative) = (self.lexer.start, false);
        while matches!(self.token, Token::Plus | Token::Minus) {
            negative ^= self.advance()?.0 == Token::Minus;
        }
        self.atom()?;
        if matches!(self.token, Token::Caret | Token::Superscript(_)) {
            let (token, place) = self.advance()?;
            match token {
                Token::Superscript(n) => self.operations.push((Operation::Number(n), place)),
                _ => self.nested(Self::signed)?,
            }
            self.operations.push((Operation::Power, place));
        }
        self.operations.extend(negative.then_some((Operation::Negate, place)));
        Ok(())
    }

    fn nested(&mut self, inner: fn(&mut Self) -> Result<()>) -> Result<()> {
        if self.depth >= limits::NESTING {
            return Err(self.too_deep());
        }
        self.depth += 1;
        inner(self)?;
        self.depth -= 1;
        Ok(())
    }

    #[cold]
    fn too_deep(&self) -> Error {
        self.lexer.limit(format!(
            "brackets and powers nest deeper than the limit of {}; expand the expression",
            limits::NESTING
        ))
    }

    #[cold]
    fn too_long(&self) -> Error {
        self.lexer
            .limit(format!("there are more than {} numbers, names and brackets; collect like terms", limits::ATOMS))
    }

    #[cold]
    fn expected(&self, what: &str) -> Error {
        self.lexer.error(if self.token == Token::End {
            format!("the text ends where {what} should come")
        } else {
            format!("{what} should come here")
        })
    }

    fn atom(&mut self) -> Result<()> {
        if !matches!(self.token, Token::Number(_) | Token::Name(_) | Token::Open(_) | Token::Fraction) {
            return Err(self.expected("a number, a variable or `(`"));
        }
        self.atoms += 1;
        if self.atoms > limits::ATOMS {
            return Err(self.too_long());
        }
        match self.advance()? {
            (Token::Number(n), place) => self.operations.push((Operation::Number(n), place)),
            (Token::Name(index), place) => self.operations.push((Operation::Name(index), place)),
            (Token::Open(bracket), _) => {
                self.nested(Self::sum)?;
                if self.token != Token::Close(bracket) {
                    return Err(self.expected(&format!("`{bracket}`")));
                }
                self.advance()?;
            }
            (_, place) => {
                self.nested(Self::atom)?;
                self.nested(Self::atom)?;
                self.operations.extend([(Operation::Invert, place), (Operation::Product(2), place)]);
            }
        }
        Ok(())
    }
}

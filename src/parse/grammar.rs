//! The grammar, by recursive descent to a bounded depth.
//!
//! ```text
//! text    = [header] sum ["=" sum] [";"]        sum   = product {("+" | "-") product}
//! product = signed {["*" | "/"] signed}         signed = {"+" | "-"} power
//! power   = atom ["^" signed]                   atom  = number | name | group | call | "\frac" atom atom
//! group   = "(" sum ["\over" sum] ")"           call  = function "(" sum "," sum ")"
//! ```

use super::lexer::{Lexer, RAISED_END, Token};
use super::program::{Function, Operation, Program};
use super::trace::{Division, Trace};
use crate::arith::numbers::*;
use crate::error::{Error, ErrorKind, Result};
use crate::limits;
use std::ops::Range;

/// What a text stands for.
#[derive(Clone, Copy, PartialEq)]
pub enum Subject {
    Number,
    /// It may be an equation.
    Polynomial,
    /// A product in it may run over several lines.
    Formula,
}

/// Compiles the `body` of a text. `declared` names may be whole words.
pub fn compile(text: String, body: Range<usize>, declared: &[String], subject: Subject) -> Result<(Program, Trace)> {
    if text.len() as u64 > limits::TEXT_BYTES {
        return Err(Error::limit(format!("the text is longer than the limit of {} MiB", limits::TEXT_BYTES >> 20)));
    }
    let to_depth = |most_depth| parse(&text, body.clone(), declared, subject, most_depth);
    let (program, trace) = match to_depth(SHALLOW) {
        Err(error) if error.kind() == ErrorKind::Limit => on_deep_stack(|| to_depth(limits::NESTING)),
        other => other,
    }?;
    Ok((Program { text, ..program }, trace))
}

/// Any thread's stack holds this many levels of brackets, even in a build that is not optimised.
const SHALLOW: usize = 32;
/// A stack of this size holds all that the limit allows.
const DEEP_STACK_BYTES: usize = 32 << 20;

fn on_deep_stack<T: Send>(task: impl FnOnce() -> Result<T> + Send) -> Result<T> {
    std::thread::scope(|threads| {
        let thread = std::thread::Builder::new().stack_size(DEEP_STACK_BYTES).spawn_scoped(threads, task);
        let thread =
            thread.map_err(|cause| Error::limit(format!("cannot start a thread to read deep brackets: {cause}")))?;
        thread.join().unwrap_or_else(|cause| std::panic::resume_unwind(cause))
    })
}

/// The program, but for its text.
fn parse(
    text: &str,
    body: Range<usize>,
    declared: &[String],
    subject: Subject,
    most_depth: usize,
) -> Result<(Program, Trace)> {
    let mut lexer = Lexer::new(&text[..body.end], body.start, declared, subject == Subject::Formula);
    let mut parser = Parser {
        token: lexer.next()?,
        lexer,
        subject,
        operations: Vec::new(),
        trace: Trace::default(),
        depth: 0,
        most_depth,
        atoms: 0,
        after_bracket: false,
        last_end: body.start,
    };
    if parser.token == Token::End {
        return Err(Error::input("the expression is empty"));
    }
    parser.sum()?;
    if subject == Subject::Polynomial && parser.token == Token::Equals {
        let place = parser.advance()?.1;
        parser.sum()?;
        parser.operations.extend([(Operation::Negate, place), (Operation::Sum(2), place)]);
    }
    match parser.token {
        Token::End => {}
        Token::Close(bracket) => return Err(parser.lexer.error(format!("`{bracket}` closes nothing"))),
        Token::Comma => return Err(parser.lexer.error("`,` starts a second expression; give one at a time")),
        _ => return Err(parser.lexer.error("this was not expected here")),
    }
    let Parser { operations, trace, lexer: Lexer { names, revised, .. }, .. } = parser;
    Ok((Program { text: String::new(), operations, names, revised }, trace))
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
    subject: Subject,
    operations: Vec<(Operation, usize)>,
    trace: Trace,
    depth: usize,
    most_depth: usize,
    atoms: usize,
    after_bracket: bool,
    /// Where the token before the current one ends.
    last_end: usize,
}

impl Parser<'_> {
    /// The current token and its place, moving on to the next.
    fn advance(&mut self) -> Result<(Token, usize)> {
        let place = self.lexer.start;
        self.after_bracket = matches!(self.token, Token::Close(bracket) if bracket != RAISED_END);
        self.last_end = self.lexer.position;
        self.trace.add_token(&self.token, place..self.last_end);
        Ok((std::mem::replace(&mut self.token, self.lexer.next()?), place))
    }

    fn sum(&mut self) -> Result<()> {
        /// Shorter sums keep a place in the text for each term.
        const LONG: usize = 16;
        /// After so many plain terms, the trace has seen enough of their notation.
        const PRINTED: usize = 32;
        let (place, mut count, mut gathered, mut terms) = (self.lexer.start, 0, None, Vec::new());
        while count == 0 || matches!(self.token, Token::Plus | Token::Minus) {
            if count > 0 {
                self.note_line_start();
            }
            if let Some((name, _)) = gathered.filter(|_| terms.len() >= PRINTED)
                && let Some(term) = self.whole_term(name)?
            {
                terms.push(term);
                continue;
            }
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

    /// The term c*name^e after the current sign, read without its tokens.
    fn whole_term(&mut self, name: usize) -> Result<Option<(u32, Integer)>> {
        /// c, the name and e. A negative c has a bracket too.
        const ATOMS: usize = 3;
        let Some((e, c)) = (self.atoms + ATOMS < limits::ATOMS).then(|| self.lexer.plain_term(name)).flatten() else {
            return Ok(None);
        };
        (self.atoms, self.last_end) = (self.atoms + ATOMS + usize::from(c < 0), self.lexer.position);
        let sign = std::mem::replace(&mut self.token, self.lexer.next()?);
        Ok(Some((e, if sign == Token::Plus { c } else { -c })))
    }

    fn product(&mut self) -> Result<()> {
        let (place, mut count) = (self.lexer.start, 1);
        self.signed()?;
        // Where the last divisor starts, while only unwritten products have followed it.
        let mut divisor = None;
        loop {
            match self.token {
                Token::Times | Token::Over => {
                    let (operator, place) = self.advance()?;
                    divisor = (operator == Token::Over).then_some(self.lexer.start);
                    self.signed()?;
                    self.operations.extend((operator == Token::Over).then_some((Operation::Invert, place)));
                }
                Token::Number(_) | Token::Name(_) | Token::Open(_) | Token::Fraction | Token::Function(_) => {
                    self.check_juxtaposition()?;
                    self.note_line_start();
                    let start = self.lexer.start;
                    self.signed()?;
                    if let Some(divisor) = divisor {
                        self.trace.add_division(Division { divisor, factors: start..self.last_end });
                    }
                }
                _ => break,
            }
            count += 1;
        }
        self.operations.extend((count > 1).then_some((Operation::Product(count), place)));
        Ok(())
    }

    /// Notes a token that goes on from a line which is a whole expression.
    fn note_line_start(&mut self) {
        if self.lexer.after_line_break && self.depth == 0 && self.token != Token::Plus {
            self.trace.add_line_start(self.last_end..self.lexer.start);
        }
    }

    /// Refuses an unwritten product that is more likely a lost sign, or a second polynomial.
    fn check_juxtaposition(&self) -> Result<()> {
        let bracketed = self.after_bracket && matches!(self.token, Token::Open(_));
        if self.lexer.after_line_break && !bracketed && self.subject != Subject::Formula {
            return Err(self.lexer.error("an operator is missing before this, or the `,` of a system"));
        }
        if matches!(self.token, Token::Number(_)) && !self.after_bracket {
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
        if self.token == Token::Caret {
            let place = self.advance()?.1;
            if self.token == Token::Open(RAISED_END) {
                self.atom()?;
            } else {
                self.nested(Self::signed)?;
            }
            self.operations.push((Operation::Power, place));
        }
        self.operations.extend(negative.then_some((Operation::Negate, place)));
        Ok(())
    }

    fn nested(&mut self, inner: fn(&mut Self) -> Result<()>) -> Result<()> {
        if self.depth >= self.most_depth {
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

    /// The rest of a group after `\over`.
    fn denominator(&mut self) -> Result<()> {
        let place = self.advance()?.1;
        self.nested(Self::sum)?;
        self.operations.extend([(Operation::Invert, place), (Operation::Product(2), place)]);
        Ok(())
    }

    fn close(&mut self, bracket: char) -> Result<()> {
        if self.token != Token::Close(bracket) {
            return Err(self.expected(&format!("`{bracket}`")));
        }
        self.advance().map(drop)
    }

    /// The arguments after the name of a function.
    fn call(&mut self, function: Function, place: usize) -> Result<()> {
        let Token::Open(bracket) = self.token else { return Err(self.expected("`(`")) };
        self.advance()?;
        self.nested(Self::sum)?;
        if self.token != Token::Comma {
            return Err(self.expected("`,` and a second argument"));
        }
        self.advance()?;
        self.nested(Self::sum)?;
        self.operations.push((Operation::Call(function), place));
        self.close(bracket)
    }

    fn atom(&mut self) -> Result<()> {
        if !matches!(
            self.token,
            Token::Number(_) | Token::Name(_) | Token::Open(_) | Token::Fraction | Token::Function(_)
        ) {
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
                if self.token == Token::Bar {
                    self.denominator()?;
                }
                self.close(bracket)?;
            }
            (Token::Function(function), place) => self.call(function, place)?,
            (_, place) => {
                self.nested(Self::atom)?;
                self.nested(Self::atom)?;
                self.operations.extend([(Operation::Invert, place), (Operation::Product(2), place)]);
            }
        }
        Ok(())
    }
}

//! A formula read back from the text that a record stores: integers, names, `+ - * / ^`, round brackets and calls.

use super::Math;

/// No formula of ours has brackets this deep.
const DEEPEST: usize = 32;

impl Math {
    /// A text that was damaged in storage becomes one name, of its harmless characters.
    pub fn stored(text: &str) -> Self {
        let mut reader = Reader { rest: text.trim_start(), depth: 0 };
        let is_harmless = |c: &char| c.is_ascii_alphanumeric() || " +-*/^".contains(*c);
        let damaged = || Self::Name(text.chars().filter(is_harmless).collect());
        reader.sum().filter(|_| reader.rest.is_empty()).unwrap_or_else(damaged)
    }
}

struct Reader<'a> {
    rest: &'a str,
    depth: usize,
}

impl<'a> Reader<'a> {
    fn take(&mut self, symbols: &[char]) -> Option<char> {
        let symbol = self.rest.chars().next().filter(|c| symbols.contains(c))?;
        self.rest = self.rest[1..].trim_start();
        Some(symbol)
    }

    fn word(&mut self) -> Option<&'a str> {
        let end = self.rest.find(|c: char| !c.is_ascii_alphanumeric() && c != '_').unwrap_or(self.rest.len());
        let (word, rest) = self.rest.split_at(end);
        self.rest = rest.trim_start();
        (!word.is_empty()).then_some(word)
    }

    fn sum(&mut self) -> Option<Math> {
        let is_negative = self.take(&['-']).is_some();
        let mut terms = vec![self.product()?.signed(is_negative)];
        while let Some(sign) = self.take(&['+', '-']) {
            terms.push(self.product()?.signed(sign == '-'));
        }
        Some(Math::sum(terms))
    }

    fn product(&mut self) -> Option<Math> {
        let (mut above, mut below) = (vec![self.power()?], Vec::new());
        while let Some(symbol) = self.take(&['*', '/']) {
            (if symbol == '*' { &mut above } else { &mut below }).push(self.power()?);
        }
        Some(Math::product(above).over(Math::product(below)))
    }

    fn power(&mut self) -> Option<Math> {
        let base = self.atom()?;
        if self.take(&['^']).is_none() {
            return Some(base);
        }
        Some(base.raised_to(Math::number(self.word()?.parse::<u64>().ok()?)))
    }

    /// What stands between brackets, of which the first has been read.
    fn inside<T>(&mut self, read: impl FnOnce(&mut Self) -> Option<T>) -> Option<T> {
        self.depth += 1;
        let inner = (self.depth < DEEPEST).then(|| read(self)).flatten();
        self.depth -= 1;
        self.take(&[')']).and(inner)
    }

    fn atom(&mut self) -> Option<Math> {
        if self.take(&['(']).is_some() {
            return self.inside(Self::sum);
        }
        let word = self.word()?;
        if self.take(&['(']).is_none() {
            return Some(if word.bytes().all(|b| b.is_ascii_digit()) { Math::number(word) } else { Math::name(word) });
        }
        let (a, b) = self.inside(|reader| Some((reader.sum()?, reader.take(&[',']).and_then(|_| reader.sum())?)))?;
        match word {
            "gcd" => Some(Math::Gcd(a.into(), b.into())),
            "kronecker" => Some(Math::Kronecker(a.into(), b.into())),
            _ => None,
        }
    }
}

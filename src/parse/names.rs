//! Names: how other systems spell an index, and which runs of letters are words.
//!
//! Every spelling of a name has one canonical form, an identifier that can be read back: `x1` for one
//! index, and `a_1_2` for several.

use super::lexer::is_space;

/// A run of these letters is a product, however long it is.
const COORDINATES: &str = "puvwxyz";
/// Any other run is a product up to this length, which a quartic monomial has.
const SHORT_RUN: usize = 4;
const SUBSCRIPTS: [char; 10] = ['₀', '₁', '₂', '₃', '₄', '₅', '₆', '₇', '₈', '₉'];

const GREEK: &str = "alpha beta gamma delta epsilon zeta eta theta iota kappa lambda mu nu xi omicron pi rho sigma \
    tau upsilon phi chi psi omega varepsilon vartheta varrho varphi eps lam";
/// These are often typed with no bracket, as in `sinx`.
const ELEMENTARY_FUNCTIONS: &str = "sin cos tan cot sec csc exp log ln sqrt abs mod";
const OTHER_FUNCTIONS: &str = "acos acot add arg asin atan beta cbrt ceil conj deg det diff dim disc div erf erfc eval \
    fact frac gcd im int lcm lg lift lim max min mul norm ord perm plus pol poly pow prod quo rank re rem res root \
    seq ser sgn sign sub subs sum surd tr val vec";
const CONSTANTS: &str = "ii inf nan none null oo true zoo CC PI QQ RR ZZ";
/// Words that stand beside a formula, and the usual stem of generated names.
const PROSE: &str = "all and for if in let not or over then var when with";

pub fn is_letter(c: char) -> bool {
    c.is_ascii_alphabetic() || (('Α'..='ω').contains(&c) && c.is_alphabetic())
}

pub fn is_in_word(c: char) -> bool {
    is_letter(c) || c.is_ascii_digit() || c == '_'
}

/// Whether text can be declared as a variable or a parameter.
pub fn is_name(text: &str) -> bool {
    text.starts_with(is_letter) && text.chars().all(is_in_word)
}

/// The longest start of `text` whose characters are all wanted, and the rest.
pub fn split_while(text: &str, wanted: impl Fn(char) -> bool) -> (&str, &str) {
    text.split_at(text.find(|c| !wanted(c)).unwrap_or(text.len()))
}

/// The letters that a name starts with.
pub fn stem(name: &str) -> &str {
    split_while(name, is_letter).0
}

/// Whether a list has the word, as it stands or with a capital. Longer words may be in any case.
fn lists(list: &str, word: &str) -> bool {
    let any_case = word.len() > 2 || word.ends_with(|c: char| c.is_ascii_lowercase());
    list.split(' ').any(|known| known == word || (any_case && known.eq_ignore_ascii_case(word)))
}

pub fn is_greek(word: &str) -> bool {
    lists(GREEK, word)
}

pub fn is_coordinate(letter: char) -> bool {
    COORDINATES.contains(letter)
}

/// Whether a run of letters stands for their product, as `ad` does and `sin`, `mu` and `weight` do not.
pub fn is_product(run: &str) -> bool {
    let letters = || run.chars().map(|c| c.to_ascii_lowercase());
    if run.chars().count() > SHORT_RUN {
        // A longer monomial shows itself by its form: `abcde` or `Axyzw`.
        return letters().is_sorted_by(|a, b| a < b) || letters().skip(1).all(is_coordinate);
    }
    let applies_function = ELEMENTARY_FUNCTIONS.split(' ').any(|function| {
        run.strip_prefix(function).or(run.strip_suffix(function)).is_some_and(|rest| rest.chars().all(is_coordinate))
    });
    let is_word = [GREEK, ELEMENTARY_FUNCTIONS, OTHER_FUNCTIONS, CONSTANTS, PROSE].iter().any(|list| lists(list, run));
    !is_word && !applies_function
}

/// The whole numbers after the letters of a name.
#[derive(Clone, Default)]
pub struct Index {
    numbers: Vec<String>,
    /// The bytes that it takes in the text.
    pub length: usize,
}

impl Index {
    /// The index that `text` starts with, in any spelling that cannot be a factor: `1`, `₁`, `_1`, `_1_2`,
    /// `_{1,2}`, Macaulay2's `_(1,2)` and Maple's `__1`. It may be empty.
    pub fn attached(text: &str) -> Self {
        let (digits, rest) = split_while(text, |c| c.is_ascii_digit());
        let (lowered, mut rest) = split_while(rest, |c| !c.is_ascii() && SUBSCRIPTS.contains(&c));
        let mut numbers = Vec::new();
        if rest.len() < text.len() {
            let plain = |c: char| char::from_digit(SUBSCRIPTS.iter().position(|&d| d == c)? as u32, 10);
            numbers.push(digits.chars().chain(lowered.chars().filter_map(plain)).collect());
        }
        while let Some((more, after)) = rest.strip_prefix('_').and_then(subscript) {
            numbers.extend(more);
            rest = after;
        }
        Self { numbers, length: text.len() - rest.len() }
    }

    /// The index that `text` starts with, including any `[1,2]`, Singular's `(1)(2)` and Mathematica's `[[1]]`.
    pub fn with_brackets(text: &str) -> Self {
        let mut index = Self::attached(text);
        while let Some((more, after)) = enclosed(&text[index.length..], &[("(", ")"), ("[", "]"), ("[[", "]]")]) {
            index.numbers.extend(more);
            index.length = text.len() - after.len();
        }
        index
    }

    /// The canonical name of `stem` with this index.
    pub fn on(&self, stem: &str) -> String {
        match &self.numbers[..] {
            [] => stem.to_owned(),
            [only] => format!("{stem}{only}"),
            several => format!("{stem}_{}", several.join("_")),
        }
    }
}

/// The numbers after an underscore, and the text after them.
fn subscript(text: &str) -> Option<(Vec<String>, &str)> {
    const BRACKETS: [(&str, &str); 5] = [("{", "}"), ("(", ")"), ("{{", "}}"), ("{(", ")}"), ("{\\left(", "\\right)}")];
    match split_while(text.strip_prefix('_').unwrap_or(text), |c| c.is_ascii_digit()) {
        ("", _) => enclosed(text, &BRACKETS),
        (digits, rest) => Some((vec![digits.to_owned()], rest)),
    }
}

/// The whole numbers, apart by commas, in one of these pairs of brackets; and the text after them.
fn enclosed<'a>(text: &'a str, brackets: &[(&str, &str)]) -> Option<(Vec<String>, &'a str)> {
    brackets.iter().find_map(|(open, close)| {
        let (mut rest, mut numbers) = (text.strip_prefix(open)?, Vec::new());
        loop {
            let (digits, after) = split_while(skip_space(rest), |c| c.is_ascii_digit());
            numbers.push((!digits.is_empty()).then_some(digits)?);
            match skip_space(after).strip_prefix(',') {
                Some(more) => rest = more,
                None => {
                    let after = skip_space(after).strip_prefix(close)?;
                    return Some((numbers.into_iter().map(str::to_owned).collect(), after));
                }
            }
        }
    })
}

fn skip_space(text: &str) -> &str {
    text.trim_start_matches(is_space).trim_start_matches("\\,").trim_start()
}

/// The name that Mathematica's `Subscript[a, 1, 2]` stands for, from the text after `Subscript`; and the rest.
pub fn subscript_call(text: &str) -> Option<(String, &str)> {
    let (letters, rest) = split_while(text.strip_prefix('[')?.trim_start(), is_letter);
    let (numbers, rest) = enclosed(rest.trim_start(), &[(",", "]")]).filter(|_| !letters.is_empty())?;
    Some((Index { numbers, length: 0 }.on(letters), rest))
}

/// The canonical form of a declared name: `x_1`, `x[1]` and `x(1)` are all `x1`.
pub fn canonical(name: &str) -> String {
    let name = name.strip_prefix('\\').unwrap_or(name);
    let (letters, rest) = split_while(name, is_letter);
    let index = Index::with_brackets(rest);
    if index.length == rest.len() && !rest.starts_with(|c: char| c.is_ascii_digit()) {
        index.on(letters)
    } else {
        without_last_underscore(name)
    }
}

/// A word with its final number joined to the rest: `rate_a_1` is `rate_a1`.
pub fn without_last_underscore(word: &str) -> String {
    match word.rsplit_once('_') {
        Some((start, number)) if !number.is_empty() && number.bytes().all(|b| b.is_ascii_digit()) => {
            format!("{start}{number}")
        }
        _ => word.to_owned(),
    }
}

/// The entries of a list, which are apart by the commas that are outside brackets.
pub fn entries(list: &str) -> impl Iterator<Item = &str> {
    let mut depth = 0;
    let separates = move |c: char| {
        depth += i64::from("([{".contains(c)) - i64::from(")]}".contains(c));
        c == ',' && depth == 0
    };
    list.split(separates).map(str::trim)
}

/// Orders canonical names by their letters, and then by the values of their indices.
pub fn order(name: &str) -> (String, Vec<(usize, String)>) {
    let (letters, rest) = split_while(name, is_letter);
    (letters.to_owned(), Index::attached(rest).numbers.into_iter().map(|number| (number.len(), number)).collect())
}

//! A long part of a formula that is named in it and given after it: `\frac{A(T)}{1 - T}, where A(T) = …`.

use crate::error::{Error, Result};
use crate::limits;
use crate::parse::latex::{skip_layout, without_layout};

/// The name and the value in `A(T) = …`. The name is a capital with one letter as its argument.
fn definition(text: &str) -> Option<(String, &str)> {
    let (name, value) = text.split_once('=')?;
    let name = without_layout(name);
    let is_name = matches!(name.as_bytes(), [b'A'..=b'O', b'(', b'T' | b't' | b'x' | b's', b')']);
    is_name.then(|| (name, without_punctuation(value)))
}

/// The text without the comma or full stop that ends it.
fn without_punctuation(text: &str) -> &str {
    let last = text.rfind([',', '.']).filter(|&place| !text[..place].ends_with('\\'));
    last.filter(|&place| skip_layout(&text[place + 1..]).is_empty()).map_or(text, |place| &text[..place])
}

/// The formula with each such part in its place.
pub fn written_out(text: String) -> Result<String> {
    let Some((formula, clause)) = text.rsplit_once("where") else { return Ok(text) };
    let Some(definitions) = clause.split("and").map(definition).collect::<Option<Vec<_>>>() else { return Ok(text) };
    definitions.into_iter().try_fold(without_punctuation(formula).to_owned(), |formula, (name, value)| {
        if (formula.matches(&name).count() as u64).saturating_mul(value.len() as u64) > limits::TEXT_BYTES {
            return Err(Error::limit(format!(
                "the formula is longer than the limit of {} MiB once {name} is written out",
                limits::TEXT_BYTES >> 20
            )));
        }
        Ok(formula.replace(&name, &format!("({value})")))
    })
}

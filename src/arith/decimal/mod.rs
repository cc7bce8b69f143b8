//! Long numbers to and from decimal text.

mod powers;
mod read;

pub use powers::{PowerSum, progressions};
pub use read::read;

use super::numbers::*;

/// The value of a text that may hold anything in place of digits.
pub fn natural(digits: &str) -> Option<Natural> {
    (!digits.is_empty() && digits.bytes().all(|b| b.is_ascii_digit())).then(|| read(digits))
}

pub fn integer(text: &str) -> Option<Integer> {
    let digits = text.strip_prefix('-');
    Some(Integer::from_sign_and_abs(digits.is_none(), natural(digits.unwrap_or(text))?))
}

pub fn rational(text: &str) -> Option<Rational> {
    let Some((above, below)) = text.split_once('/') else { return integer(text).map(Rational::from) };
    Some(Rational::from_integers(integer(above)?, natural(below).filter(|below| *below != 0u32)?.into()))
}

//! A fit to a user's own counts, which nothing can prove.

use crate::arith::fraction::Fraction;
use crate::arith::numbers::*;
use crate::error::{Error, Result};
use crate::fit::{self, Row};
use crate::work;

/// How the fit changes with the number of terms, and the function if it looks stable.
pub fn fit(terms: &[Integer]) -> Result<(Vec<Row>, Option<Fraction>)> {
    let last = terms.len().checked_sub(1).ok_or_else(|| Error::input("the sequence is empty"))?;
    fit::check_terms(last as u64)?;
    work::report(|| format!("fitting N_0..N_{last}"));
    Ok((fit::table(terms, None), fit::candidate(terms, fit::STABLE)))
}

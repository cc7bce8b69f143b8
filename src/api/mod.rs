//! The public interface. It converts between the public number types and the private ones.

mod polynomial;
mod series;

pub use polynomial::{Polynomial, ResidueClass};
pub use series::{Pole, RationalFunction, Series, ZetaTerms};

use crate::arith::integer::{from_biguint, to_biguint};
use crate::arith::prime;
use crate::error::Error;
use crate::parse::numbers;
use crate::questions::problem::Method;
use num_bigint::BigUint;
use std::fmt;
use std::str::FromStr;
use std::time::Duration;

/// A number that has passed a primality test: an exact one below 2^64, and Baillie–PSW above.
///
/// ```
/// let p: igusa::Prime = "2^255 - 19".parse()?;
/// assert_eq!(p.value().bits(), 255);
/// assert!(igusa::Prime::new(561u32).is_err());
/// # Ok::<(), igusa::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Prime(prime::Prime);

impl Prime {
    /// Tests a number.
    ///
    /// # Errors
    /// If it is not prime, or has more than 10,000 bits.
    pub fn new(n: impl Into<BigUint>) -> Result<Self, Error> {
        prime::Prime::new(from_biguint(&n.into())).map(Self)
    }

    /// The number.
    pub fn value(&self) -> BigUint {
        to_biguint(self.0.value())
    }
}

/// Reads an integer expression such as `2^61 - 1`.
impl FromStr for Prime {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self, Error> {
        prime::Prime::new(numbers::non_negative(&numbers::integer(text)?)?).map(Self)
    }
}

impl fmt::Display for Prime {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.fmt(out)
    }
}

/// Choices for a computation. Each has a default.
///
/// ```
/// let options = igusa::Options::new().method(igusa::Method::Ideals).terms(3);
/// let series = "x^2 - 9".parse::<igusa::Polynomial>()?.series(&"3".parse()?, &options)?;
/// assert_eq!(series.counts(), [1u32, 1, 3, 6].map(igusa::BigUint::from));
/// # Ok::<(), igusa::Error>(())
/// ```
#[derive(Clone, Debug, Default)]
pub struct Options {
    method: Method,
    local: bool,
    terms: Option<u64>,
    time_limit: Option<Duration>,
}

impl Options {
    /// The defaults.
    pub fn new() -> Self {
        Self::default()
    }

    /// How to compute. The default is [`Method::Auto`].
    #[must_use]
    pub fn method(self, method: Method) -> Self {
        Self { method, ..self }
    }

    /// Whether to integrate over (pZ_p)^n, and so count only the solutions that are 0 mod p.
    #[must_use]
    pub fn local(self, local: bool) -> Self {
        Self { local, ..self }
    }

    /// The last t whose count a series lists, or a fit uses. By default a series lists N_0 to N_10,
    /// and a fit takes as many as prove it.
    #[must_use]
    pub fn terms(self, terms: u64) -> Self {
        Self { terms: Some(terms), ..self }
    }

    /// The time for a search in several variables (20 s by default), and for factoring a modulus (3 s).
    #[must_use]
    pub fn time_limit(self, limit: Duration) -> Self {
        Self { time_limit: Some(limit.min(Duration::from_secs(u32::MAX.into()))), ..self }
    }
}

//! Primes and moduli, and the conversions from the private numbers to the public ones.

use crate::arith::integer::{from_biguint, to_bigint, to_biguint};
use crate::arith::numbers::*;
use crate::arith::{decimal, prime, sieve};
use crate::error::{Error, Result, shorten};
use crate::parse::numbers;
use num_bigint::{BigInt, BigUint};
use num_rational::BigRational;
use std::fmt;
use std::str::FromStr;

/// A number that has passed a primality test: an exact one below 2^64, and Baillie–PSW above.
///
/// ```
/// let p: igusa::Prime = "2^255 - 19".parse()?;
/// assert_eq!(p.value().bits(), 255);
/// assert!(igusa::Prime::new(561u32).is_err());
/// # Ok::<(), igusa::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Prime(pub(crate) prime::Prime);

impl Prime {
    /// Tests a number.
    ///
    /// # Errors
    /// If it is not prime, or has more than 10,000 bits.
    pub fn new(n: impl Into<BigUint>) -> Result<Self, Error> {
        prime::Prime::new(from_biguint(&n.into())).map(Self)
    }

    /// The primes from `first` to `last`, with both ends, as they are found.
    ///
    /// ```
    /// assert_eq!(igusa::Prime::between(2u32, 97u32)?.count(), 25);
    /// # Ok::<(), igusa::Error>(())
    /// ```
    ///
    /// # Errors
    /// If `last` has more than 10,000 bits.
    pub fn between<N: Into<BigUint>>(first: N, last: N) -> Result<impl Iterator<Item = Self> + Send + use<N>, Error> {
        let [first, last] = [first, last].map(|end| from_biguint(&end.into()));
        prime::check_size(&last)?;
        Ok((first <= last).then(|| sieve::primes_between(&first, &last)).into_iter().flatten().map(Self))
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

/// A modulus as a product of powers. It is factored base by base, so factors that are known cost no search.
///
/// ```
/// use igusa::{Modulus, Options, Polynomial};
///
/// let moduli: [Modulus; 2] = ["2^512*(2^107 - 1)*(2^127 - 1)".parse()?, 15u32.into()];
/// let counts = "x^2 - 1".parse::<Polynomial>()?.counts_modulo(&moduli, &Options::new())?;
/// assert_eq!(counts, [16u32.into(), 4u32.into()]);
/// # Ok::<(), igusa::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Modulus(pub(crate) Vec<(Natural, u64)>);

impl Modulus {
    /// The product of these bases, which need not be prime, to these exponents.
    pub fn from_powers<B: Into<BigUint>>(powers: impl IntoIterator<Item = (B, u64)>) -> Self {
        Self(powers.into_iter().map(|(base, exponent)| (from_biguint(&base.into()), exponent)).collect())
    }
}

impl From<BigUint> for Modulus {
    fn from(n: BigUint) -> Self {
        Self::from_powers([(n, 1)])
    }
}

impl From<u64> for Modulus {
    fn from(n: u64) -> Self {
        Self(vec![(n.into(), 1)])
    }
}

impl From<u32> for Modulus {
    fn from(n: u32) -> Self {
        u64::from(n).into()
    }
}

/// Reads an integer expression, and keeps the factors that it is typed in.
impl FromStr for Modulus {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self, Error> {
        match &numbers::moduli(text)?[..] {
            [numbers::Modulus::Product(powers)] => Ok(Self(powers.clone())),
            _ => Err(Error::input("a modulus is one number, and not a list or a range")),
        }
    }
}

fn not_a_number(text: &str) -> Error {
    Error::input(format!("`{}` stands where a number should", shorten(text, 40)))
}

/// A record's decimal digits. A stored record may hold anything in their place.
pub(super) fn natural(digits: &str) -> Result<Natural> {
    decimal::natural(digits).ok_or_else(|| not_a_number(digits))
}

pub(super) fn integer(text: &str) -> Result<BigInt> {
    decimal::integer(text).as_ref().map(to_bigint).ok_or_else(|| not_a_number(text))
}

/// A record's fraction, which is in lowest terms.
pub(super) fn rational(text: &str) -> Result<BigRational> {
    let (above, below) = text.split_once('/').unwrap_or((text, "1"));
    match natural(below)? {
        below if below == 0u32 => Err(not_a_number(text)),
        below => Ok(BigRational::new_raw(integer(above)?, to_biguint(&below).into())),
    }
}

//! The limits on the size of input and results. `docs/limits.md` tabulates them.

use crate::error::{Error, Result};
use std::f64::consts::LOG10_2;
use std::sync::atomic::{AtomicU64, Ordering};

/// Degree in any one variable.
pub const DEGREE: u64 = 2_000_000;
/// Variables in one polynomial.
pub const VARIABLES: usize = 256;
/// Polynomials in one system.
pub const EQUATIONS: usize = 100_000;
/// Depth of brackets.
pub const NESTING: usize = 1000;
/// Bytes of a polynomial's text or file.
pub const TEXT_BYTES: u64 = 1 << 27;
/// Numbers, names and brackets in one expression.
pub const ATOMS: usize = 1 << 23;
/// Terms of an expanded polynomial or of the numerator of a series, and counts that are found digit by digit.
pub const TERMS: u64 = DEGREE + 1;
/// Bits of all the coefficients of an expanded polynomial, or of all the numbers in a typed list.
pub const EXPANDED_BITS: u64 = 1 << 29;
/// Bits of one integer that is typed or printed.
pub const INTEGER_BITS: u64 = 1 << 28;
/// Bits of one coefficient of a formula.
pub const FORMULA_BITS: u64 = 1 << 20;
/// Bits of all the numbers in one series, one list of counts or one list of classes.
pub const RESULT_BITS: u64 = 1 << 30;
/// Bytes of finished answers that are held until those before them are printed. Past it, work goes on more slowly.
pub const WAITING_BYTES: usize = 1 << 29;
/// Bits of a modulus that is printed, or whose roots are.
pub const MODULUS_BITS: u64 = 1 << 24;
/// Bits of a prime.
pub const PRIME_BITS: u64 = 10_000;
/// The exponent t.
pub const EXPONENT: u64 = 1_000_000_000_000_000_000;
/// An exponent of p or T in one term of a closed form. Sums of many such still fit a word.
pub const TERM_EXPONENT: u64 = 1 << 50;
/// Integers in one range.
pub const RANGE: u64 = 10_000_000_000;
/// Terms of a fit or of a printed expansion.
pub const FIT_TERMS: u64 = 100_000;
/// Terms that brute force may evaluate: points times the terms of f.
pub const BRUTE_TERMS: u64 = 500_000_000;
/// Fibres or table entries visited to count the zeros mod p of one polynomial in several variables.
pub const FIBRES: u64 = 50_000_000;
/// Coefficients, zero or not, of a plane curve whose components or singular points mod p are computed.
pub const PLANE_COEFFICIENTS: u64 = 1 << 22;
/// Estimated seconds of one core to count the points of a plane curve fibre by fibre.
pub const CURVE_FIBRE_SECONDS: f64 = 120.0;
/// n⁴·m, for a plane curve of degrees m ≥ n whose smooth model mod p is computed.
pub const CURVE_MODEL_SIZE: u64 = 10_000_000;
/// Bits of a prime at which a curve of genus 1 is counted, unless its j-invariant is 0 or 1728.
pub const ELLIPTIC_PRIME_BITS: u64 = 90;
/// Singular zeros mod p of one polynomial in several variables.
pub const SINGULAR_POINTS: usize = 1_000_000;
/// Terms of all the polynomials that a search in several variables holds at once.
pub const SEARCH_TERMS: usize = 3_000_000;
/// Degree in either variable of a plane curve that is factored or resolved.
pub const CURVE_DEGREE: u64 = 100_000;
/// (d + 1)·min(d + 1, terms) for such a curve of degree d in either variable, which bounds its dense rows.
pub const CURVE_SLOTS: u64 = 1 << 23;
/// Word operations for one resultant of two plane curves.
pub const RESULTANT_WORK: u64 = 20_000_000_000;
/// Blow-ups in the resolution of a plane curve, conjugate ones counted once.
pub const CENTRES: usize = 100_000;
/// Bits of the cells of a plane curve that wait their turn.
pub const CELL_BITS: u64 = 1 << 33;
/// Flats of a hyperplane arrangement.
pub const FLATS: usize = 5_000_000;
/// The modulus by whose classes a formula is checked for all primes.
pub const FORMULA_MODULUS: u64 = 10_000;
/// Residue classes that are combined across the prime powers of a modulus.
pub const CLASSES: u64 = 10_000;
/// Residues mod p that are listed as roots, where all are roots but for a unit condition.
pub const UNIT_CLASSES: u64 = 1_000_000;
/// Bytes of an experiment file.
pub const CONFIG_BYTES: u64 = 1 << 24;
/// Values in an experiment file once its aliases are expanded.
pub const CONFIG_NODES: usize = 1_000_000;
/// Depth of brackets in an experiment file. The YAML parser takes time quadratic in it.
pub const CONFIG_BRACKETS: u64 = 100;
/// Bytes of the texts of all its polynomials, each with its form and its unit condition.
pub const CONFIG_TEXT_BYTES: u64 = 1 << 29;
/// Bits of the values of all its parameters, with ranges written out.
pub const PARAMETER_BITS: u64 = 1 << 32;
/// Jobs in one experiment file.
pub const JOBS: u64 = 2_000_000;
/// Worker threads.
pub const THREADS: u64 = 1024;

/// Refuses an estimated size above `limit` bits.
pub fn check_bits(bits: f64, limit: u64, what: &str, remedy: &str) -> Result<()> {
    if bits <= limit as f64 {
        return Ok(());
    }
    let digits = |bits: f64| format!("{:.1e}", bits * LOG10_2);
    let (size, most) = (digits(bits), digits(limit as f64));
    Err(Error::limit(match bits.is_finite() && size != most {
        true => format!("{what} would have about {size} digits, past the limit of {most}; {remedy}"),
        false => format!("{what} would have more digits than the limit of {most}; {remedy}"),
    }))
}

/// The size so far of numbers that are held together, each of which is within its own limit.
pub struct Tally {
    bits: AtomicU64,
    limit: u64,
    what: &'static str,
    remedy: &'static str,
}

impl Tally {
    pub fn new(limit: u64, what: &'static str, remedy: &'static str) -> Self {
        Self { bits: AtomicU64::new(0), limit, what, remedy }
    }

    /// Refuses these bits if they take the total past the limit.
    pub fn add(&self, bits: u64) -> Result<()> {
        let bits = bits.min(self.limit + 1);
        if self.bits.fetch_add(bits, Ordering::Relaxed) + bits <= self.limit {
            return Ok(());
        }
        // More may have been still to come, so the size is not known.
        check_bits(f64::INFINITY, self.limit, self.what, self.remedy)
    }
}

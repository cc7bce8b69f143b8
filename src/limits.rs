//! Every limit on the size of input and results. `docs/limits.md` tabulates them.

use crate::error::{Error, Result};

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
/// Terms of an expanded polynomial.
pub const TERMS: u64 = DEGREE + 1;
/// Bits of all the coefficients of an expanded polynomial.
pub const EXPANDED_BITS: u64 = 1 << 29;
/// Bits of one integer that is typed or printed.
pub const INTEGER_BITS: u64 = 1 << 28;
/// Bits of one coefficient of a formula.
pub const FORMULA_BITS: u64 = 1 << 20;
/// Bits of all the numbers in one series, one list of counts or one list of classes.
pub const RESULT_BITS: u64 = 1 << 30;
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
/// Coefficients, zero or not, of the rows of such a curve.
pub const CURVE_SLOTS: u64 = 1 << 23;
/// Word operations for one resultant of two plane curves.
pub const RESULTANT_WORK: u64 = 20_000_000_000;
/// Blow-ups in the resolution of a plane curve, conjugate ones counted once.
pub const CENTRES: usize = 100_000;
/// Bits of the cells of a plane curve that wait their turn.
pub const CELL_BITS: u64 = 1 << 33;
/// Flats of a hyperplane arrangement.
pub const FLATS: usize = 5_000_000;
/// Residue classes that are combined across the prime powers of a modulus.
pub const CLASSES: u64 = 10_000;
/// Residues mod p that are listed as roots, where all are roots but for a unit condition.
pub const UNIT_CLASSES: u64 = 1_000_000;
/// Bytes of an experiment file.
pub const CONFIG_BYTES: u64 = 1 << 24;
/// Values in an experiment file once its aliases are expanded.
pub const CONFIG_NODES: usize = 1_000_000;
/// Jobs in one experiment file.
pub const JOBS: u64 = 2_000_000;
/// Worker threads.
pub const THREADS: u64 = 1024;

/// Refuses an estimated size above `limit` bits.
pub fn check_bits(bits: f64, limit: u64, what: &str, remedy: &str) -> Result<()> {
    if bits <= limit as f64 {
        return Ok(());
    }
    let digits = |bits: f64| bits * std::f64::consts::LOG10_2;
    let size = if bits.is_finite() { format!("about {:.1e}", digits(bits)) } else { "too many".to_owned() };
    Err(Error::limit(format!(
        "{what} would have {size} digits, past the limit of {:.1e}; {remedy}",
        digits(limit as f64)
    )))
}

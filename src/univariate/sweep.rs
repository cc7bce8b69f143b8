//! Counts at many primes. Where every root mod p is simple, N_t = N_1 for every t ≥ 1 (Hensel), and
//! N_1 comes from the SIMD kernel, eight primes at a time.

use crate::arith::numbers::*;
use crate::arith::prime::Prime;
use crate::arith::root_lanes::{MOST_DEGREE, PRIME_BOUND, count_simple_roots, high_degree};
use crate::arith::simd::{LANES, Level};

/// With fewer primes, most of the lanes would be idle.
const LEAST_PRIMES: usize = LANES / 2;

/// For each prime, N_t for all t ≥ 1; `None` where the general method is needed.
pub fn settled_counts(f: &[Integer], primes: &[Prime]) -> Vec<Option<u64>> {
    let fits = |p: &Prime| p.word().filter(|&p| p > 2 && p < PRIME_BOUND);
    let words: Vec<u64> = primes.iter().filter_map(fits).collect();
    let mut counts = match f {
        [_, lead] => {
            words.iter().map(|&p| (!lead.unsigned_abs_ref().divisible_by(Natural::from(p))).then_some(1)).collect()
        }
        [_, ..] if high_degree::applies(f.len() - 1, &words) && words.len() >= LEAST_PRIMES => {
            high_degree::count_simple_roots(f, &words, Level::best())
        }
        _ if (3..=MOST_DEGREE + 1).contains(&f.len()) && words.len() >= LEAST_PRIMES => {
            count_simple_roots(f, &words, Level::best())
        }
        _ => Vec::new(),
    }
    .into_iter();
    primes.iter().map(|p| fits(p).and_then(|_| counts.next()?)).collect()
}

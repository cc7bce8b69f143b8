//! The test for a prime.

use super::integer::is_word_prime;
use super::numbers::*;
use super::rns;
use super::simd::FusedLevel;
use malachite_base::num::factorization::traits::IsSquare;

/// From so many bits, a ladder in the [residue number system](rns) beats one in long integers, and then a plain power.
const LADDER_BITS: u64 = 400;
const POWER_BITS: u64 = 1500;

/// Exact below 2^64; above, the Baillie–PSW test, which no known composite passes.
pub fn is_prime(n: &Natural) -> bool {
    match u64::try_from(n) {
        Ok(word) => is_word_prime(word),
        Err(_) => (2u32..100).all(|d| !n.divisible_by(Natural::from(d))) && baillie_psw(n),
    }
}

fn baillie_psw(n: &Natural) -> bool {
    strong_fermat(n) && !n.is_square() && strong_lucas(n)
}

/// The Miller–Rabin test to base 2, for odd n > 2.
fn strong_fermat(n: &Natural) -> bool {
    let minus_one = n - Natural::ONE;
    let twos = minus_one.trailing_zeros().unwrap_or(0);
    let first = power_of_two(&(&minus_one >> twos), n);
    first == 1u32
        || std::iter::successors(Some(first), |x| Some(x.square() % n)).take(twos as usize).any(|x| x == minus_one)
}

/// With γ = 2, 3·2^e = 2·V_(e+1) − V_e.
fn power_of_two(e: &Natural, n: &Natural) -> Natural {
    let is_long = e.significant_bits() >= POWER_BITS;
    let Some(third) = is_long.then(|| Natural::from(3u32).mod_inverse(n)).flatten() else {
        return Natural::from(2u32).mod_pow(e, n);
    };
    let [v, next] = lucas_pair(n, &(((n + Natural::from(5u32)) >> 1u32) % n), e);
    ((next << 1u32) + n - v) * third % n
}

/// V_e and V_(e+1) mod n > 2, where V_k = γ^k + γ^−k and V_1 is given.
fn lucas_pair(n: &Natural, first: &Natural, e: &Natural) -> [Natural; 2] {
    let level = FusedLevel::best().filter(|_| e.significant_bits() >= LADDER_BITS);
    level.and_then(|level| rns::lucas_pair(n, first, e, level)).unwrap_or_else(|| plain_lucas_pair(n, first, e))
}

fn plain_lucas_pair(n: &Natural, first: &Natural, e: &Natural) -> [Natural; 2] {
    (0..e.significant_bits()).rev().fold([Natural::from(2u32), first.clone()], |[v, next], bit| {
        let odd = (&v * &next + n - first) % n;
        if e.get_bit(bit) { [odd, doubled(&next, n)] } else { [doubled(&v, n), odd] }
    })
}

/// V_2k from V_k.
fn doubled(v: &Natural, n: &Natural) -> Natural {
    (v.square() + n - Natural::from(2u32)) % n
}

/// Selfridge's D: the first of 5, −7, 9, … whose Jacobi symbol is not 1, with that symbol.
fn selfridge(n: &Integer) -> (i64, i8) {
    let candidates = std::iter::successors(Some(5i64), |d| Some(-(d + 2 * d.signum())));
    candidates.map(|d| (d, Integer::from(d).jacobi_symbol(n))).find(|(_, symbol)| *symbol != 1).unwrap_or((0, 0))
}

/// The strong Lucas test with Selfridge's parameters, for odd n that is not a square.
///
/// Let α and β be the roots of x² − x + Q, with D = 1 − 4Q, and let n + 1 = 2^s·k with k odd. The test asks that
/// γ = α/β has γ^k = ±1, or γ^(2^r·k) = −1 for some 0 < r < s. As γ + 1/γ = 1/Q − 2, and γ − 1/γ is a unit, the first is
/// (V_k, V_(k+1)) = ±(2, V_1), and the second is V_(2^(r−1)·k) = 0.
fn strong_lucas(n: &Natural) -> bool {
    let (d, symbol) = selfridge(&n.into());
    if symbol == 0 {
        return *n == d.unsigned_abs();
    }
    let q = Integer::from((1 - d) / 4).mod_op(Integer::from(n)).unsigned_abs();
    let Some(over_q) = (q != 0u32).then(|| q.mod_inverse(n)).flatten() else { return false };
    let (two, index) = (Natural::from(2u32), n + Natural::ONE);
    let (first, twos) = ((over_q + n - &two) % n, index.trailing_zeros().unwrap_or(1));
    let [v, next] = lucas_pair(n, &first, &(index >> twos));
    (v == two && next == first)
        || (v == n - two && (next + first).divisible_by(n))
        || std::iter::successors(Some(v), |v| Some(doubled(v, n))).take(twos as usize - 1).any(|v| v == 0u32)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::arith::random::Random;

    #[test]
    fn baillie_psw_agrees_with_the_word_test() {
        for n in (3..40_000u64).step_by(2).chain((u64::MAX - 2000..=u64::MAX).step_by(2)) {
            assert_eq!(baillie_psw(&n.into()), is_word_prime(n), "{n}");
        }
    }

    #[test]
    fn each_half_catches_the_pseudoprimes_of_the_other() {
        for n in
            [2047u64, 3_215_031_751].map(Natural::from).into_iter().chain([(Natural::ONE << 128u32) + Natural::ONE])
        {
            assert!(strong_fermat(&n) && !strong_lucas(&n));
        }
        for n in [5459u64, 5777, 10877].map(Natural::from) {
            assert!(strong_lucas(&n) && !strong_fermat(&n));
        }
    }

    /// The list is A217255 of the OEIS.
    #[test]
    fn the_lucas_test_has_just_the_known_pseudoprimes() {
        let composites = (3..60_000u64).step_by(2).filter(|&n| !is_word_prime(n) && !n.is_square());
        let found: Vec<u64> = composites.filter(|&n| strong_lucas(&n.into())).collect();
        assert_eq!(found, [5459, 5777, 10877, 16109, 18971, 22499, 24569, 25199, 40309, 58519]);
    }

    #[test]
    fn ladders_agree_with_long_integers_at_every_level() {
        let mut random = Random::new(25);
        for bits in [70u32, 400, 1600, 4000] {
            let n = (Natural::ONE << bits) - Natural::from(3u32);
            let (first, e) = (random.natural_below(&n), Natural::from(random.word()));
            for level in FusedLevel::available() {
                assert_eq!(rns::lucas_pair(&n, &first, &e, level), Some(plain_lucas_pair(&n, &first, &e)));
            }
            assert_eq!(power_of_two(&n, &n), Natural::from(2u32).mod_pow(&n, &n));
        }
        // The largest primes below 2^512 and 2^2048.
        for (bits, gap) in [(512u32, 569u32), (2048, 1557)] {
            assert!(is_prime(&((Natural::ONE << bits) - Natural::from(gap))));
            assert!(!baillie_psw(&((Natural::ONE << bits) - Natural::from(gap - 2))));
        }
    }

    #[test]
    fn finds_the_mersenne_primes() {
        let exponents: Vec<u32> = (65..700).filter(|&e| is_prime(&((Natural::ONE << e) - Natural::ONE))).collect();
        assert_eq!(exponents, [89, 107, 127, 521, 607]);
    }
}

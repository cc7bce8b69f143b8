//! Integer factorisation under a time limit: trial division, then Hart's and Pollard's methods.

use super::integer::brief;
use super::numbers::*;
use super::prime::{Prime, check_size};
use super::ring::{Residues, with_ring};
use crate::work::{self, Deadline};
use malachite_base::num::arithmetic::traits::{CeilingSqrt, CheckedSqrt};
use malachite_base::num::factorization::traits::ExpressAsPower;
use num_prime::nt_funcs::{factorize64, primes};
use std::collections::BTreeMap;
use std::sync::LazyLock;
use std::time::Duration;

const TRIAL_BOUND: u64 = 1 << 16;
/// The primes below that bound, and their product.
static SMALL_PRIMES: LazyLock<(Vec<u64>, Natural)> = LazyLock::new(|| {
    let small = primes(TRIAL_BOUND);
    let all = small.iter().map(|&p| Natural::from(p)).product();
    (small, all)
});

/// Prime powers, and the numbers that resisted, which none of those primes divides.
#[derive(Debug, Default)]
pub struct Factorisation {
    pub primes: BTreeMap<Prime, u64>,
    pub unfactored: Vec<Natural>,
}

/// The prime powers of a positive word.
pub fn factor_word(n: u64) -> impl Iterator<Item = (u64, u64)> {
    factorize64(n).into_iter().map(|(p, e)| (p, e as u64))
}

/// Factors a product of powers of positive numbers, base by base.
pub fn factor(powers: &[(Natural, u64)], limit: Duration) -> Factorisation {
    let deadline = Deadline::after(Some(limit));
    let mut found = Factorisation::default();
    let mut pending: Vec<(Natural, u64)> = powers.iter().filter(|(_, e)| *e > 0).cloned().collect();
    if pending.iter().any(|(n, _)| n.significant_bits() > 64) {
        // One long division of each number shows which of the small primes occur.
        let (small, all) = &*SMALL_PRIMES;
        let present = pending.iter().fold(Natural::ONE, |product, (n, _)| product * (n % all) % all).gcd(all);
        for p in small.iter().copied().filter(|&p| (&present).divisible_by(Natural::from(p))) {
            found.divide_out(Prime::known(p), &mut pending);
        }
    }
    // The smallest first: their primes may divide the larger ones.
    while let Some(smallest) = (0..pending.len()).min_by_key(|&i| &pending[i].0) {
        work::checkpoint();
        let (n, e) = pending[smallest].clone();
        if let Ok(word) = u64::try_from(&n) {
            factor_word(word).for_each(|(p, _)| found.divide_out(Prime::known(p), &mut pending));
            pending.retain(|(n, _)| *n != 1u32);
        } else if let Some(p) = check_size(&n).ok().and_then(|()| Prime::test(n.clone()).ok()) {
            found.divide_out(p, &mut pending);
        } else if let Some((root, k)) = (n.significant_bits() < 1 << 20).then(|| n.express_as_power()).flatten() {
            pending[smallest] = (root, e.saturating_mul(k));
        } else if let Some(divisor) =
            shared_divisor(&n, &pending).or_else(|| (!limit.is_zero()).then(|| divisor(&n, deadline))?)
        {
            pending[smallest] = (n / &divisor, e);
            pending.push((divisor, e));
        } else {
            let (hard, _) = pending.swap_remove(smallest);
            if !found.unfactored.contains(&hard) {
                found.unfactored.push(hard);
            }
        }
    }
    // A prime found late may divide a number that was given up earlier.
    let left: Vec<(Natural, u64)> = found.unfactored.iter().map(|n| (n.clone(), 1)).collect();
    if left.iter().any(|(n, _)| found.primes.keys().any(|p| n.divisible_by(p.value()))) {
        return with_known_primes(powers, found.primes.into_keys());
    }
    found
}

/// Factors again without searching, when some primes are known.
fn with_known_primes(powers: &[(Natural, u64)], known: impl Iterator<Item = Prime>) -> Factorisation {
    let (mut found, mut rest) = (Factorisation::default(), powers.to_vec());
    known.for_each(|p| found.divide_out(p, &mut rest));
    let mut more = factor(&rest, Duration::ZERO);
    more.primes.extend(found.primes);
    more
}

impl Factorisation {
    fn divide_out(&mut self, p: Prime, pending: &mut [(Natural, u64)]) {
        let total = pending.iter_mut().fold(0u64, |total, (n, e)| {
            total.saturating_add(super::prime::divide_out(n, p.value()).saturating_mul(*e))
        });
        if total > 0 {
            let exponent = self.primes.entry(p).or_default();
            *exponent = exponent.saturating_add(total);
        }
    }
}

fn shared_divisor(n: &Natural, others: &[(Natural, u64)]) -> Option<Natural> {
    others.iter().map(|(other, _)| n.gcd(other)).find(|d| *d != 1u32 && d != n)
}

/// A proper divisor of an odd composite, if one is found by the deadline.
fn divisor(n: &Natural, deadline: Deadline) -> Option<Natural> {
    check_size(n).ok()?;
    work::report(|| format!("factoring {}", brief(n, 40)));
    let has_time = || {
        work::checkpoint();
        !deadline.has_passed()
    };
    by_squares(n, has_time).or_else(|| {
        let mut increments = (1..).take_while(|_| has_time());
        with_ring!(n, |ring| increments.find_map(|c| by_rho(ring, c, &has_time)))
    })
}

/// Hart's one-line method, which finds at once two factors whose ratio is near a fraction of small height.
/// If ⌈√(kn)⌉² − kn is a square, it gives a difference of squares that n divides.
fn by_squares(n: &Natural, has_time: impl Fn() -> bool) -> Option<Natural> {
    const MULTIPLIERS: u32 = 4000;
    (1..=MULTIPLIERS).take_while(|_| has_time()).find_map(|k| {
        let multiple = n * Natural::from(k);
        let above = (&multiple).ceiling_sqrt();
        let below = (&above * &above - multiple).checked_sqrt()?;
        Some((above - below).gcd(n)).filter(|d| *d != 1u32 && d != n)
    })
}

/// Pollard's rho with Brent's search for the cycle. The walk x ↦ x² + c repeats mod a prime q after about √q steps,
/// and then q divides the difference of two of its points. It fails if the walk repeats mod all primes at once.
fn by_rho<R: Residues>(ring: &R, c: u64, has_time: &dyn Fn() -> bool) -> Option<Natural> {
    /// The differences that share one gcd.
    const BATCH: u64 = 256;
    let (n, c) = (ring.modulus(), ring.small(c));
    let step = |x: &R::Elem| ring.add(&ring.mul(x, x), &c);
    let (mut fixed, mut moving, mut batches) = (ring.small(2), ring.small(2), 0u64);
    while has_time() {
        let (mut start, mut product) = (moving.clone(), ring.one());
        for _ in 0..BATCH {
            moving = step(&moving);
            product = ring.mul(&product, &ring.sub(&moving, &fixed));
        }
        if ring.lift(&product).gcd(&n) != 1u32 {
            let mut divisors = (0..BATCH).map(|_| {
                start = step(&start);
                ring.lift(&ring.sub(&start, &fixed)).gcd(&n)
            });
            return divisors.find(|d| *d != 1u32).filter(|d| *d != n);
        }
        batches += 1;
        if batches.is_power_of_two() {
            fixed = moving.clone();
        }
    }
    None
}

#[cfg(test)]
mod tests {
    use super::*;

    fn mersenne(e: u32) -> Natural {
        (Natural::ONE << e) - Natural::ONE
    }

    fn listed(found: &Factorisation) -> Vec<(Natural, u64)> {
        found.primes.iter().map(|(p, e)| (p.value().clone(), *e)).collect()
    }

    #[test]
    fn splits_powers_and_medium_factors() {
        let n = mersenne(31) * mersenne(127).pow(3) * Natural::from(12u32);
        let found = factor(&[(n, 2), (6u32.into(), 1)], Duration::from_secs(600));
        assert_eq!(listed(&found), [(2u32.into(), 5), (3u32.into(), 3), (mersenne(31), 2), (mersenne(127), 6)]);
        assert!(found.unfactored.is_empty());
    }

    #[test]
    fn an_exponent_past_a_word_does_not_wrap_round() {
        let found = factor(&[(Natural::from(65537u32).pow(32), 1 << 59)], Duration::ZERO);
        assert_eq!(listed(&found), [(65537u32.into(), u64::MAX)]);
    }

    #[test]
    fn splits_close_factors_and_many_of_one_size() {
        let close = [(Natural::ONE << 64u32) - Natural::from(59u32), (Natural::ONE << 64u32) + Natural::from(13u32)];
        let alike = [65537u32, 65539, 65543, 65551, 65557, 4_294_967_291].map(Natural::from);
        for primes in [&close[..], &alike] {
            let found = factor(&[(primes.iter().product(), 1)], Duration::from_secs(600));
            assert_eq!(listed(&found), primes.iter().map(|p| (p.clone(), 1)).collect::<Vec<_>>());
        }
    }

    #[test]
    fn names_what_it_cannot_split_and_uses_typed_factors() {
        let hard = mersenne(107) * mersenne(127);
        assert_eq!(factor(&[(hard.clone(), 1)], Duration::ZERO).unfactored, std::slice::from_ref(&hard));
        let found = factor(&[(hard, 1), (mersenne(127), 1)], Duration::ZERO);
        assert_eq!(listed(&found), [(mersenne(107), 1), (mersenne(127), 2)]);
    }
}

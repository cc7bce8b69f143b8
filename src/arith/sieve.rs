//! The primes of an interval, a segment at a time.

use super::numbers::*;
use super::prime::Prime;

/// The odd numbers that are sieved at once.
const SEGMENT: u64 = 1 << 15;
/// Survivors above the square of this bound still take the primality test.
const LARGEST_SIEVING_PRIME: u64 = 1 << 16;

/// The primes from `first` to `last`, ascending.
pub fn primes_between(first: &Natural, last: &Natural) -> impl Iterator<Item = Prime> + use<> {
    let bound = u64::try_from(&last.floor_sqrt()).map_or(LARGEST_SIEVING_PRIME, |root| root.min(LARGEST_SIEVING_PRIME));
    let sieving = num_prime::nt_funcs::primes(bound + 1);
    let two = (*first <= 2u32 && *last >= 2u32).then(|| Prime::known(2));
    let (mut start, last) = (first.clone().max(3u32.into()) | Natural::ONE, last.clone());
    let segments = std::iter::from_fn(move || {
        (start <= last).then(|| {
            let length = u64::try_from(&(&last - &start)).map_or(SEGMENT, |rest| (rest / 2).min(SEGMENT - 1) + 1);
            let (from, offsets) = (start.clone(), survivors(&start, length as usize, &sieving));
            start += Natural::from(2 * length);
            let certain = u64::try_from(&from).ok().filter(|_| start <= (bound + 1).pow(2) + 1);
            offsets.into_iter().filter_map(move |offset| match certain {
                Some(from) => Some(Prime::known(from + u64::from(offset))),
                None => Prime::test(&from + Natural::from(offset)).ok(),
            })
        })
    });
    two.into_iter().chain(segments.flatten())
}

/// Among `length` odd numbers from `start`, the offsets of those that are no proper multiple of a sieving prime.
fn survivors(start: &Natural, length: usize, sieving: &[u64]) -> Vec<u32> {
    let mut alive = vec![true; length];
    for &p in sieving.iter().filter(|&&p| p > 2) {
        let gap = match u64::try_from(start) {
            Ok(start) if start <= p * p => p * p - start,
            _ => (3 * p - u64::try_from(&(start % Natural::from(2 * p))).unwrap_or(0)) % (2 * p),
        };
        alive.iter_mut().skip(gap as usize / 2).step_by(p as usize).for_each(|flag| *flag = false);
    }
    // Writing every offset and advancing past survivors only avoids a branch that is hard to predict.
    let (mut offsets, mut found) = (vec![0; length + 1], 0);
    for (place, flag) in (0..).zip(alive) {
        offsets[found] = 2 * place;
        found += usize::from(flag);
    }
    offsets.truncate(found);
    offsets
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn sieve_agrees_with_testing_each_number() {
        for (first, length) in [
            (0u128, 140_000),
            (2, 0),
            (9, 1),
            (0, 4),
            (0, 1),
            (3, 0),
            (0, 24),
            (20, 29),
            ((1 << 32) - 500, 140_000),
            ((1 << 64) - 500, 1000),
        ] {
            let tested: Vec<Prime> = (first..=first + length).filter_map(|n| Prime::test(n.into()).ok()).collect();
            assert_eq!(primes_between(&first.into(), &(first + length).into()).collect::<Vec<_>>(), tested);
        }
    }
}

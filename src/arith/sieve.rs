//! The primes of an interval, a segment at a time.

use super::numbers::*;
use super::prime::Prime;

const SEGMENT: u64 = 1 << 16;
/// Survivors above the square of this bound still take the primality test.
const LARGEST_SIEVING_PRIME: u64 = 1 << 16;

/// The primes from `first` to `last`, ascending.
pub fn primes_between(first: &Natural, last: &Natural) -> impl Iterator<Item = Prime> + use<> {
    let bound = u64::try_from(&last.floor_sqrt()).map_or(LARGEST_SIEVING_PRIME, |root| root.min(LARGEST_SIEVING_PRIME));
    let sieving = num_prime::nt_funcs::primes(bound + 1);
    let (mut start, last) = (first.clone().max(2u32.into()), last.clone());
    let segments = std::iter::from_fn(move || {
        (start <= last).then(|| {
            let length = u64::try_from(&(&last - &start)).map_or(SEGMENT, |rest| rest.min(SEGMENT - 1) + 1);
            let (from, offsets) = (start.clone(), survivors(&start, length as usize, &sieving));
            start += Natural::from(length);
            offsets.into_iter().map(move |offset| &from + Natural::from(offset))
        })
    });
    segments.flatten().filter_map(move |n| match u64::try_from(&n) {
        Ok(word) if word < (bound + 1).pow(2) => Some(Prime::known(word)),
        _ => Prime::test(n).ok(),
    })
}

/// The offsets from `start` of the numbers that are no proper multiple of a sieving prime.
fn survivors(start: &Natural, length: usize, sieving: &[u64]) -> Vec<u32> {
    let mut alive = vec![true; length];
    for &p in sieving {
        let first = match u64::try_from(start) {
            Ok(start) if start <= p * p => p * p - start,
            _ => (p - u64::try_from(&(start % Natural::from(p))).unwrap_or(0)) % p,
        };
        alive.iter_mut().skip(first as usize).step_by(p as usize).for_each(|flag| *flag = false);
    }
    // Writing every offset and advancing past survivors only avoids a branch that is hard to predict.
    let (mut offsets, mut found) = (vec![0; length + 1], 0);
    for (offset, flag) in (0..).zip(alive) {
        offsets[found] = offset;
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
        for (first, length) in
            [(0u128, 140_000), (2, 0), (9, 1), (0, 4), ((1 << 32) - 500, 140_000), ((1 << 64) - 500, 1000)]
        {
            let tested: Vec<Prime> = (first..=first + length).filter_map(|n| Prime::test(n.into()).ok()).collect();
            assert_eq!(primes_between(&first.into(), &(first + length).into()).collect::<Vec<_>>(), tested);
        }
    }
}

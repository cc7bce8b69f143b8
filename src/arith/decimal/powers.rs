//! Sums of powers of a prime, and geometric progressions, straight as decimal text.
//!
//! Converting n binary digits to decimal costs O(M(n) log n). A power can instead be computed in
//! base 10^18 from the start, in O(M(n)), and then needs no conversion.

use crate::arith::ntt::{Reader, Transform};
use crate::arith::numbers::*;
use crate::arith::prime::Prime;
use crate::arith::simd::{Block, Lanes};
use malachite_base::num::conversion::traits::Digits;
use std::ops::Range;
use std::sync::LazyLock;

const BASE_DIGITS: usize = 18;
const BASE: u64 = 10u64.pow(BASE_DIGITS as u32);
/// Below this many bits, plain conversion is as fast.
const PLAIN_BITS: f64 = 20_000.0;
/// Each term costs a long product, so more than these are better summed in binary.
const MOST_TERMS: usize = 200;
/// A power of up to this many bits is computed in binary and converted.
const PLAIN_POWER_BITS: u64 = 2000;

/// A number of more bits than this may be found from the one before, if their ratio has at most so many.
const PROGRESSION_BITS: u64 = 512;
const RATIO_BITS: u64 = 170;

/// Σ c·p^e, held as (e, c) pairs.
#[derive(Clone, Debug, Default)]
pub struct PowerSum(pub Vec<(u64, Natural)>);

impl From<Natural> for PowerSum {
    fn from(n: Natural) -> Self {
        Self(vec![(0, n)])
    }
}

impl PowerSum {
    /// About the number of bits in the value.
    pub fn bits(&self, p: &Prime) -> f64 {
        let log = p.log2();
        self.0.iter().map(|(e, c)| *e as f64 * log + c.significant_bits() as f64).fold(0.0, f64::max)
    }

    /// Horner's rule over the gaps between the exponents.
    fn evaluate<T>(mut self, zero: T, add: impl Fn(T, Natural) -> T, raise: impl Fn(T, u64) -> T) -> T {
        self.0.sort_unstable_by_key(|(e, _)| std::cmp::Reverse(*e));
        let mut above = self.0.first().map_or(0, |(e, _)| *e);
        let mut value = zero;
        for (e, c) in self.0.into_iter().chain([(0, Natural::ZERO)]) {
            value = add(if above > e { raise(value, above - e) } else { value }, c);
            above = e;
        }
        value
    }

    pub fn value(self, p: &Prime) -> Natural {
        self.evaluate(Natural::ZERO, |sum, c| sum + c, |sum, gap| sum * p.power(gap))
    }

    pub fn decimal(self, p: &Prime) -> String {
        if self.bits(p) < PLAIN_BITS || self.0.len() > MOST_TERMS {
            return self.value(p).to_string();
        }
        text("", &self.evaluate(Vec::new(), |sum, c| add(sum, &digits(&c)), |sum, gap| mul(&sum, &power(p, gap))))
    }
}

/// Each number as text. A long one that is a short multiple of the one before takes linear time. Most coefficients of
/// a long Poincaré series are, as they come in geometric progressions.
pub fn progressions(numbers: &[Integer]) -> Vec<String> {
    let (mut before, mut in_base) = (&Natural::ZERO, Vec::new());
    let next = |n| {
        let (size, sign) = (Integer::unsigned_abs_ref(n), if *n < 0 { "-" } else { "" });
        if size.significant_bits() <= PROGRESSION_BITS {
            return n.to_string();
        }
        let is_near =
            size.significant_bits().checked_sub(before.significant_bits()).is_some_and(|gap| gap <= RATIO_BITS);
        in_base = match is_near.then(|| size.div_mod(before)) {
            Some((ratio, rest)) if rest == 0u32 => mul(&in_base, &digits(&ratio)),
            _ => digits(size),
        };
        before = size;
        text(sign, &in_base)
    };
    numbers.iter().map(next).collect()
}

fn digits(n: &Natural) -> Vec<u64> {
    n.to_digits_asc(&BASE)
}

/// The digits of each number below 1000.
static TRIPLES: LazyLock<[[u8; 3]; 1000]> =
    LazyLock::new(|| std::array::from_fn(|n| [n / 100, n / 10 % 10, n % 10].map(|d| b'0' + d as u8)));

fn text(sign: &str, number: &[u64]) -> String {
    let Some((top, rest)) = number.split_last() else { return "0".to_owned() };
    let (mut bytes, triples) = (format!("{sign}{top}").into_bytes(), &*TRIPLES);
    bytes.reserve(rest.len() * BASE_DIGITS);
    for digit in rest.iter().rev() {
        let [high, low] = [digit / 1_000_000_000, digit % 1_000_000_000].map(|n| n as u32);
        let groups =
            [high / 1_000_000, high / 1000 % 1000, high % 1000, low / 1_000_000, low / 1000 % 1000, low % 1000];
        bytes.extend_from_slice(groups.map(|n| triples[n as usize]).as_flattened());
    }
    String::from_utf8(bytes).expect("decimal digits are ASCII")
}

fn power(p: &Prime, exponent: u64) -> Vec<u64> {
    if exponent <= p.digits_in(PLAIN_POWER_BITS) {
        return digits(&p.power(exponent));
    }
    let half = power(p, exponent / 2);
    let square = mul(&half, &half);
    if exponent.odd() { mul(&square, &digits(p.value())) } else { square }
}

fn add(mut a: Vec<u64>, b: &[u64]) -> Vec<u64> {
    a.resize(a.len().max(b.len()) + 1, 0);
    let mut carry = 0;
    for (i, digit) in a.iter_mut().enumerate() {
        if i >= b.len() && carry == 0 {
            break;
        }
        let sum = *digit + b.get(i).unwrap_or(&0) + carry;
        (carry, *digit) = (sum / BASE, sum % BASE);
    }
    trimmed(a)
}

fn trimmed(mut number: Vec<u64>) -> Vec<u64> {
    number.truncate(number.iter().rposition(|&digit| digit != 0).map_or(0, |top| top + 1));
    number
}

fn mul(a: &[u64], b: &[u64]) -> Vec<u64> {
    let length = a.len() + b.len();
    let mut product = Carrier { digits: Vec::with_capacity(length + 1), carry: 0 };
    if a.len().min(b.len()) < 4 {
        for k in 0..length {
            let terms = ((k + 1).saturating_sub(b.len())..a.len().min(k + 1)).map(|i| wide(a[i], b[k - i] as i64));
            product.push(terms.sum());
        }
        return trimmed(product.digits);
    }
    let transform = Transform::new(length, BASE.significant_bits());
    let whole: Natural = transform.primes().map(Natural::from).product();
    let signed = |n: &Natural, sign: i64| {
        let digits = digits(n);
        std::array::from_fn(|i| digits.get(i).map_or(0, |&digit| sign * digit as i64))
    };
    let weights = transform.primes().map(|q| signed(&(&whole / Natural::from(q)), 1)).chain([signed(&whole, -1)]);
    let (weights, ahead) = (weights.collect(), [0; 3]);
    let product = match transform.primes().len() {
        3 => transform.convolve(a, b, 0..length, Columns::<3> { weights, ahead, product }).product,
        _ => transform.convolve(a, b, 0..length, Columns::<4> { weights, ahead, product }).product,
    };
    trimmed(product.digits)
}

#[inline(always)]
fn wide(a: u64, b: i64) -> i128 {
    i128::from(a as i64) * i128::from(b)
}

/// Makes digits from the sums of columns, which are at most 3·10^36 in size.
struct Carrier {
    digits: Vec<u64>,
    carry: i64,
}

impl Carrier {
    #[inline(always)]
    fn push(&mut self, column: i128) {
        const RECIPROCAL: i128 = (1 << 122) / BASE as i128;
        // The estimate does not wait for the carry. It is off by less than 3, so the rest fits in a word.
        let estimate = ((i128::from((column >> 60) as i64) * RECIPROCAL) >> 62) as i64;
        let rest = (column as i64).wrapping_sub(estimate.wrapping_mul(BASE as i64)) + self.carry;
        self.carry = estimate + rest.div_euclid(BASE as i64);
        self.digits.push(rest.rem_euclid(BASE as i64) as u64);
    }
}

/// The Chinese remainder sum in base 10^18: each y_i adds to one column less than there are primes, and q to as many.
struct Columns<const PRIMES: usize> {
    weights: Vec<[i64; 4]>,
    /// What the next columns have so far.
    ahead: [i128; 3],
    product: Carrier,
}

impl<const PRIMES: usize> Reader for Columns<PRIMES> {
    #[inline(always)]
    fn read<V: Lanes>(&mut self, digits: &[Block], lanes: Range<usize>) {
        let (digits, weights) = (&digits[..=PRIMES], &self.weights[..=PRIMES]);
        for lane in lanes.rev() {
            let mut sums = [self.ahead[0], self.ahead[1], self.ahead[2], 0];
            for row in 0..PRIMES + 1 {
                for i in 0..(PRIMES - 1).max(row) {
                    sums[i] += wide(digits[row].word(lane), weights[row][i]);
                }
            }
            self.product.push(sums[0]);
            self.ahead = [sums[1], sums[2], sums[3]];
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::arith::random::Random;

    #[test]
    fn the_largest_digits_carry_exactly() {
        let nines = |length: u64| Natural::from(BASE).pow(length) - Natural::ONE;
        for length in [1, 3, 4, 40, 300] {
            assert_eq!(mul(&digits(&nines(length)), &digits(&nines(90))), digits(&(nines(length) * nines(90))));
        }
    }

    #[test]
    fn progressions_and_their_breaks_match_binary_conversion() {
        let mut random = Random::new(16);
        let (mut numbers, mut term) = (Vec::new(), Integer::ONE);
        for _ in 0..300 {
            let bits = random.below(2 * RATIO_BITS);
            let ratio = Integer::from(random.natural_below(&(Natural::ONE << bits)) + Natural::ONE);
            term = match random.below(12) {
                0 => term + Integer::ONE,
                1 => (term >> 1000u32) + Integer::from(2),
                2 => -term,
                _ => term * ratio,
            };
            numbers.push(term.clone());
            numbers.extend((random.below(5) == 0).then_some(Integer::ZERO));
        }
        assert_eq!(progressions(&numbers), numbers.iter().map(Integer::to_string).collect::<Vec<_>>());
    }

    #[test]
    fn decimal_text_matches_binary_conversion() {
        let mut random = Random::new(7);
        for p in [Prime::known(2), Prime::known(5), Prime::new((Natural::ONE << 127u32) - Natural::ONE).unwrap()] {
            for bits in [100, 19_000, 21_000, 300_000] {
                let mut sum =
                    PowerSum((0..3).map(|_| (random.below(p.digits_in(bits)), random.word().into())).collect());
                sum.0.push((p.digits_in(bits), Natural::from(10u32).pow(900) - Natural::ONE));
                let plain: Natural = sum.0.iter().map(|(e, c)| c * p.power(*e)).sum();
                assert_eq!(sum.clone().value(&p), plain);
                assert_eq!(sum.decimal(&p), plain.to_string());
            }
        }
    }
}

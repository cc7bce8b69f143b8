//! Commutative rings as values, so that one algorithm serves every modulus.

mod big;
mod limbs;
mod word;
mod word_lanes;

pub use big::Big;
pub use limbs::Limbs;
pub use word::Word;

use super::ntt::{Products, Spectrum, Transform};
use super::numbers::*;
use std::fmt::Debug;
use std::ops::Range;

pub trait Ring: Sync + Sized {
    type Elem: Clone + PartialEq + Debug + Send + Sync;
    /// Polynomials with fewer coefficients than this multiply fastest by the schoolbook rule.
    const SCHOOLBOOK: usize;

    fn zero(&self) -> Self::Elem;
    fn one(&self) -> Self::Elem;
    fn small(&self, n: u64) -> Self::Elem;
    fn add(&self, a: &Self::Elem, b: &Self::Elem) -> Self::Elem;
    fn sub(&self, a: &Self::Elem, b: &Self::Elem) -> Self::Elem;
    fn mul(&self, a: &Self::Elem, b: &Self::Elem) -> Self::Elem;
    /// How long polynomials are multiplied.
    fn long_products(&self) -> LongProducts<'_, Self::Elem>;

    #[inline]
    fn is_zero(&self, a: &Self::Elem) -> bool {
        *a == self.zero()
    }

    #[inline]
    fn neg(&self, a: &Self::Elem) -> Self::Elem {
        self.sub(&self.zero(), a)
    }

    /// A sum of products. Rings override it to reduce only once.
    fn dot<'a>(&self, pairs: impl IntoIterator<Item = (&'a Self::Elem, &'a Self::Elem)>) -> Self::Elem
    where
        Self::Elem: 'a,
    {
        pairs.into_iter().fold(self.zero(), |sum, (a, b)| self.add(&sum, &self.mul(a, b)))
    }

    /// a[i] ← r·a[i] + s·b[i] + t·c[i], for slices of one length.
    fn combine(&self, a: &mut [Self::Elem], b: &[Self::Elem], c: &[Self::Elem], [r, s, t]: [&Self::Elem; 3]) {
        for ((a, b), c) in a.iter_mut().zip(b).zip(c) {
            *a = self.dot([(&*a, r), (b, s), (c, t)]);
        }
    }

    /// The first `length` coefficients of f(a + x), by repeated synthetic division.
    fn taylor(&self, f: &[Self::Elem], a: &Self::Elem, length: usize) -> Vec<Self::Elem> {
        horner(self, f, a, length)
    }
}

/// Horner's rule on truncated series: the updates of one step are independent of each other.
fn horner<R: Ring>(ring: &R, f: &[R::Elem], a: &R::Elem, length: usize) -> Vec<R::Elem> {
    let mut head = vec![ring.zero(); length.min(f.len())];
    for (done, c) in f.iter().rev().enumerate() {
        let mut below = c.clone();
        for entry in head.iter_mut().take(done + 1) {
            let next = ring.add(&ring.mul(entry, a), &below);
            below = std::mem::replace(entry, next);
        }
    }
    head
}

/// The integers modulo m.
pub trait Residues: Ring {
    fn modulus(&self) -> Natural;
    fn reduce(&self, n: &Natural) -> Self::Elem;
    /// The least non-negative representative.
    fn lift(&self, a: &Self::Elem) -> Natural;

    /// Rings override it to share work among the numbers.
    fn reduce_all<'a>(&self, numbers: impl Iterator<Item = &'a Natural>) -> Vec<Self::Elem> {
        numbers.map(|n| self.reduce(n)).collect()
    }

    fn reduce_signed(&self, n: &Integer) -> Self::Elem {
        let size = self.reduce(n.unsigned_abs_ref());
        if *n < 0 { self.neg(&size) } else { size }
    }

    /// The inverse of a unit.
    fn inverse(&self, a: &Self::Elem) -> Self::Elem {
        self.reduce(&self.lift(a).mod_inverse(self.modulus()).expect("only units are inverted"))
    }
}

pub enum LongProducts<'a, E> {
    /// By transforms, which callers may keep and reuse.
    Transformed(&'a dyn Packing<E>),
    /// By a routine of the ring's own.
    Direct(&'a dyn Multiplier<E>),
}

/// How a ring's elements enter and leave a transform.
pub trait Packing<E>: Sync {
    fn transform(&self, length: usize) -> Transform;
    fn pack(&self, transform: &Transform, f: &[E]) -> Spectrum;
    fn unpack(&self, transform: &Transform, products: Products<'_>, range: Range<usize>) -> Vec<E>;
}

pub trait Multiplier<E> {
    /// The coefficients of the product in `range`, which may go past its degree.
    fn product(&self, a: &[E], b: &[E], range: Range<usize>) -> Vec<E>;
}

/// What each digit of a convolution weighs in the ring: M/p_i for each prime, then −M.
fn digit_weights<R: Ring>(ring: &R, transform: &Transform) -> Vec<R::Elem> {
    let primes: Vec<R::Elem> = transform.primes().map(|p| ring.small(p)).collect();
    let without = |skipped: usize| {
        let others = primes.iter().enumerate().filter(|(i, _)| *i != skipped);
        others.fold(ring.one(), |product, (_, p)| ring.mul(&product, p))
    };
    (0..primes.len()).map(without).chain([ring.neg(&without(primes.len()))]).collect()
}

/// Evaluates `$body` with `$ring` bound to the fastest ring for a modulus that is odd or a power of 2.
macro_rules! with_ring {
    ($modulus:expr, |$ring:ident| $body:expr) => {{
        use $crate::arith::ring::{Big, Limbs, Word};
        let modulus: &$crate::arith::numbers::Natural = $modulus;
        match modulus.as_limbs_asc() {
            &[word] => {
                let $ring = &Word::new(word);
                $body
            }
            &[low, _] if low % 2 == 1 => {
                let $ring = &Limbs::<2>::new(modulus);
                $body
            }
            limbs @ &[low, ..] if low % 2 == 1 && limbs.len() <= 4 => {
                let $ring = &Limbs::<4>::new(modulus);
                $body
            }
            limbs @ &[low, ..] if low % 2 == 1 && limbs.len() <= 8 => {
                let $ring = &Limbs::<8>::new(modulus);
                $body
            }
            _ => {
                let $ring = &Big::new(modulus.clone());
                $body
            }
        }
    }};
}
pub(crate) use with_ring;

#[cfg(test)]
pub mod tests {
    use super::*;
    use crate::arith::random::Random;

    /// Primes on both sides of each change of representation.
    pub fn primes() -> Vec<Natural> {
        let below = |bits: u32, gap: u32| (Natural::ONE << bits) - Natural::from(gap);
        let mut primes: Vec<Natural> =
            [2u128, 3, 101, 1_000_003, (1 << 32) + 15, (1 << 64) + 13].map(Natural::from).into();
        primes.extend([
            below(32, 5),
            below(49, 81),
            below(50, 27),
            below(61, 1),
            below(62, 57),
            below(63, 25),
            below(64, 59),
            below(128, 159),
            below(130, 5),
            below(256, 189),
            below(512, 569),
            below(521, 1),
        ]);
        primes
    }

    fn check<R: Residues>(ring: &R, random: &mut Random) {
        let m = ring.modulus();
        let mut numbers: Vec<Natural> = (0..40).map(|_| random.natural_below(&(&m).pow(5))).collect();
        numbers.extend([Natural::ZERO, &m - Natural::ONE, &m - Natural::ONE, m.clone()]);
        let elements: Vec<R::Elem> = numbers.iter().map(|n| ring.reduce(n)).collect();
        for (n, e) in numbers.windows(2).zip(elements.windows(2)) {
            assert_eq!(ring.lift(&ring.mul(&e[0], &e[1])), &n[0] * &n[1] % &m);
            assert_eq!(ring.lift(&ring.add(&e[0], &e[1])), (&n[0] + &n[1]) % &m);
            assert_eq!(ring.add(&ring.sub(&e[0], &e[1]), &e[1]), e[0]);
            if (&n[0]).gcd(&m) == 1u32 {
                assert_eq!(ring.mul(&e[0], &ring.inverse(&e[0])), ring.one());
            }
        }
        numbers.push(random.natural_below(&(Natural::ONE << 3000u32)));
        assert_eq!(ring.reduce_all(numbers.iter()), numbers.iter().map(|n| ring.reduce(n)).collect::<Vec<_>>());
        numbers.pop();
        let (mut combined, scalars) = (elements[2..].to_vec(), [&elements[0], &elements[41], &elements[42]]);
        ring.combine(&mut combined, &elements[1..43], &elements[..42], scalars);
        for (value, e) in combined.iter().zip(elements.windows(3)) {
            assert_eq!(*value, ring.dot(e.iter().rev().zip(scalars)));
        }
        let squares: Natural = numbers.iter().map(|n| n * n).sum();
        assert_eq!(ring.lift(&ring.dot(elements.iter().zip(&elements))), squares % &m);
        assert_eq!(ring.lift(&ring.small(u64::MAX)), Natural::from(u64::MAX) % &m);
    }

    #[test]
    fn every_ring_agrees_with_long_integers() {
        let mut random = Random::new(2);
        for p in primes() {
            for exponent in [1, 2, 63, 64] {
                with_ring!(&(&p).pow(exponent), |ring| check(ring, &mut random));
            }
        }
    }
}

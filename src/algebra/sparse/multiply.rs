//! Products of sparse polynomials: as dense ones in a single variable, or pair of terms by pair.

use super::{CONSTANT, Monomial, Sparse, monomial_product};
use crate::arith::numbers::*;
use crate::arith::zpoly;
use crate::work;
use std::collections::{BTreeMap, HashMap};

/// With so few terms in one factor, numbering the monomials costs more than it saves.
const FEW_TERMS: usize = 8;

/// Numbers the monomials of a product by reading their exponents in mixed radix. That keeps their order, and
/// turns their products into sums.
struct Slots {
    radices: Vec<u128>,
}

impl Slots {
    /// `None` if the numbers would not fit.
    fn new(a: &Sparse, b: &Sparse) -> Option<Self> {
        let degrees = monomial_product(&a.degrees(), &b.degrees());
        let radices: Vec<u128> = degrees.iter().map(|&d| u128::from(d) + 1).collect();
        radices.iter().try_fold(1u128, |slots, &radix| slots.checked_mul(radix))?;
        Some(Self { radices })
    }

    fn numbered<'a>(&self, f: &'a Sparse) -> Vec<(u128, &'a Integer)> {
        let slot = |m: &Monomial| {
            m.exponents(self.radices.len()).zip(&self.radices).fold(0, |slot, (e, radix)| slot * radix + u128::from(e))
        };
        f.0.iter().map(|(m, c)| (slot(m), c)).collect()
    }

    fn monomial(&self, mut slot: u128) -> Monomial {
        let mut m = CONSTANT;
        for (i, radix) in self.radices.iter().enumerate().rev() {
            (slot, m) = (slot / radix, m.with(i, (slot % radix) as u32));
        }
        m
    }

    /// The polynomial with these coefficients in ascending slots.
    fn polynomial(&self, terms: impl IntoIterator<Item = (u128, Integer)>) -> Sparse {
        Sparse(terms.into_iter().filter(|(_, c)| *c != 0).map(|(slot, c)| (self.monomial(slot), c)).collect())
    }

    /// Kronecker's substitution.
    fn dense_product(&self, a: &Sparse, b: &Sparse) -> Sparse {
        let packed = |f: &Sparse| {
            let mut dense = Vec::new();
            for (slot, c) in self.numbered(f) {
                dense.resize(slot as usize, Integer::ZERO);
                dense.push(c.clone());
            }
            dense
        };
        self.polynomial((0..).zip(zpoly::mul(&packed(a), &packed(b))))
    }

    fn product_by_pairs(&self, a: &Sparse, b: &Sparse) -> Sparse {
        let (left, right, is_square) = (self.numbered(a), self.numbered(b), std::ptr::eq(a, b));
        let mut sums: HashMap<u128, Integer> = HashMap::new();
        let mut add_row = |slot: u128, c: &Integer, others: &[(u128, &Integer)]| {
            others.iter().for_each(|&(other, d)| sums.entry(slot + other).or_default().add_mul_assign(c, d));
        };
        for (i, &(slot, c)) in left.iter().enumerate() {
            work::checkpoint();
            if is_square {
                add_row(slot, &(c << 1u32), &right[..i]);
                add_row(slot, c, &right[i..=i]);
            } else {
                add_row(slot, c, &right);
            }
        }
        let mut terms: Vec<(u128, Integer)> = sums.into_iter().collect();
        terms.sort_unstable_by_key(|(slot, _)| *slot);
        self.polynomial(terms)
    }
}

impl Sparse {
    /// The number of slots that a dense product needs, if that beats multiplying term by term.
    pub fn dense_slots(&self, other: &Self) -> Option<u64> {
        /// Every slot takes memory, even for a zero.
        const MOST_SLOTS: u64 = 1 << 23;
        let degrees = monomial_product(&self.degrees(), &other.degrees());
        let slots = degrees.iter().try_fold(1u64, |slots, &d| slots.checked_mul(u64::from(d) + 1))?;
        (self.0.len().min(other.0.len()) > FEW_TERMS
            && slots <= MOST_SLOTS
            && slots < self.0.len() as u64 * other.0.len() as u64 / 2)
            .then_some(slots)
    }

    pub fn mul(&self, other: &Self) -> Self {
        match (self.0.len().min(other.0.len()) > FEW_TERMS).then(|| Slots::new(self, other)).flatten() {
            Some(slots) if self.dense_slots(other).is_some() => slots.dense_product(self, other),
            Some(slots) => slots.product_by_pairs(self, other),
            None => self.product_by_monomials(other),
        }
    }

    fn product_by_monomials(&self, other: &Self) -> Self {
        let mut product: BTreeMap<Monomial, Integer> = BTreeMap::new();
        for (m, c) in &self.0 {
            work::checkpoint();
            other.0.iter().for_each(|(n, d)| product.entry(monomial_product(m, n)).or_default().add_mul_assign(c, d));
        }
        Self(product.into_iter().filter(|(_, c)| *c != 0).collect())
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::arith::random::Random;

    #[test]
    fn every_way_gives_the_product_of_the_monomials() {
        let mut random = Random::new(27);
        // Variables, a bound on the exponents, terms, and whether the slots fit and are dense.
        for (n, most, terms, way) in [
            (2, 6, 120, Some(true)),
            (7, 3, 20, Some(false)),
            (6, 1_000_000, 30, Some(false)),
            (9, 1_000_000, 30, None),
        ] {
            for _ in 0..10 {
                let mut term = || {
                    let m: Monomial = (0..n).map(|_| random.below(most) as u32).collect();
                    (m, Integer::from(random.below(5) as i64 - 2) << random.below(100))
                };
                let [a, b]: [Sparse; 2] = [0; 2].map(|_| (0..terms).map(|_| term()).collect());
                assert_eq!(Slots::new(&a, &b).map(|_| a.dense_slots(&b).is_some()), way);
                for (a, b) in [(&a, &b), (&a, &a), (&a.add(&b), &a.sub(&b))] {
                    assert_eq!(a.mul(b), a.product_by_monomials(b));
                }
            }
        }
    }
}

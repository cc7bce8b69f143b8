//! Residues modulo a number of any length.

use super::{LongProducts, Multiplier, Residues, Ring};
use crate::arith::numbers::*;
use crate::arith::zpoly;
use crate::work::checkpoint;
use malachite_base::num::arithmetic::traits::IsPowerOf2;

/// Z/m on least non-negative representatives.
#[derive(Clone, Debug)]
pub struct Big {
    m: Natural,
    /// k if m = 2^k, where reduction is a mask.
    twos: Option<u64>,
}

impl Big {
    pub fn new(m: Natural) -> Self {
        Self { twos: m.is_power_of_2().then(|| m.significant_bits() - 1), m }
    }

    fn shrink(&self, n: &mut Natural) {
        match self.twos {
            Some(k) => n.mod_power_of_2_assign(k),
            None => *n %= &self.m,
        }
    }

    fn shrunk(&self, mut n: Natural) -> Natural {
        self.shrink(&mut n);
        n
    }
}

impl Ring for Big {
    type Elem = Natural;
    const SCHOOLBOOK: usize = 12;

    fn zero(&self) -> Natural {
        Natural::ZERO
    }
    fn one(&self) -> Natural {
        Natural::ONE
    }
    fn small(&self, n: u64) -> Natural {
        self.shrunk(n.into())
    }
    fn add(&self, a: &Natural, b: &Natural) -> Natural {
        let sum = a + b;
        if sum >= self.m { sum - &self.m } else { sum }
    }
    fn sub(&self, a: &Natural, b: &Natural) -> Natural {
        if a >= b { a - b } else { &self.m - b + a }
    }
    fn mul(&self, a: &Natural, b: &Natural) -> Natural {
        self.shrunk(a * b)
    }
    fn dot<'a>(&self, pairs: impl IntoIterator<Item = (&'a Natural, &'a Natural)>) -> Natural {
        let mut sum = Natural::ZERO;
        pairs.into_iter().for_each(|(a, b)| sum.add_mul_assign(a, b));
        self.shrunk(sum)
    }
    fn long_products(&self) -> LongProducts<'_, Natural> {
        LongProducts::Direct(self)
    }

    /// In place, reducing only when a value has outgrown the modulus: `a` is usually short.
    fn taylor(&self, f: &[Natural], a: &Natural, length: usize) -> Vec<Natural> {
        let roomy = self.m.limb_count() * 5 / 4 + 4;
        let mut f = f.to_vec();
        for done in 0..length.min(f.len()) {
            checkpoint();
            for i in (done + 1..f.len()).rev() {
                let (low, high) = f.split_at_mut(i);
                low[i - 1].add_mul_assign(&high[0], a);
                if low[i - 1].limb_count() > roomy {
                    self.shrink(&mut low[i - 1]);
                }
            }
            self.shrink(&mut f[done]);
        }
        f.truncate(length);
        f
    }
}

impl Residues for Big {
    fn modulus(&self) -> Natural {
        self.m.clone()
    }
    fn reduce(&self, n: &Natural) -> Natural {
        self.twos.map_or_else(|| n % &self.m, |k| n.mod_power_of_2(k))
    }
    fn lift(&self, a: &Natural) -> Natural {
        a.clone()
    }
}

impl Multiplier<Natural> for Big {
    fn product(&self, a: &[Natural], b: &[Natural]) -> Vec<Natural> {
        let signed = |f: &[Natural]| f.iter().map(Integer::from).collect::<Vec<_>>();
        let mut product =
            if std::ptr::eq(a, b) { zpoly::pow(&signed(a), 2) } else { zpoly::mul(&signed(a), &signed(b)) };
        product.resize(a.len() + b.len() - 1, Integer::ZERO);
        crate::work::map(product.len() as u64 * self.m.limb_count() > 4000, product, |c| self.shrunk(c.unsigned_abs()))
    }
}

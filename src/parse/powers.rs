//! Numbers kept as the products of powers that they were typed as, so that they need no factoring.

use super::expand::{Expander, Value, exponent};
use super::program::{Arithmetic, Program};
use crate::algebra::sparse::CONSTANT;
use crate::arith::numbers::*;
use crate::error::{Error, Result};
use std::vec::Drain;

/// The bases and exponents of a non-negative integer; `None` if it has a division or a fault.
pub fn typed_factors(program: &Program) -> Option<Vec<(Natural, u64)>> {
    let powers = program.run(&mut Powers(Expander::new(&[]))).ok()?;
    let negative = powers.iter().filter(|(base, e)| *base < 0 && e.odd()).count() % 2 == 1;
    (!negative).then(|| powers.into_iter().map(|(base, e)| (base.unsigned_abs(), e)).collect())
}

type Product = Vec<(Integer, u64)>;

/// Sums are left to the general expander.
struct Powers<'a>(Expander<'a>);

fn unsupported() -> Error {
    Error::input("this is no product of powers")
}

impl Powers<'_> {
    fn value(&mut self, product: Product) -> Result<Value> {
        let number = |n: Integer| Value::Term(CONSTANT, n);
        let mut factors: Vec<Value> =
            product.into_iter().map(|(base, e)| self.0.power(number(base), number(e.into()))).collect::<Result<_>>()?;
        self.0.product(factors.drain(..))
    }
}

impl Arithmetic for Powers<'_> {
    type Value = Product;

    fn number(&mut self, n: &Natural) -> Product {
        vec![(n.into(), 1)]
    }

    fn name(&mut self, _: usize) -> Result<Product> {
        Err(unsupported())
    }

    fn negate(&mut self, mut value: Product) -> Result<Product> {
        value.push((-Integer::ONE, 1));
        Ok(value)
    }

    fn invert(&mut self, _: Product) -> Result<Product> {
        Err(unsupported())
    }

    fn power(&mut self, base: Product, power: Product) -> Result<Product> {
        let (negative, times) = exponent(self.value(power)?.constant())?;
        let raised: Option<Product> = base.into_iter().map(|(base, e)| Some((base, e.checked_mul(times)?))).collect();
        raised.filter(|_| !negative).ok_or_else(unsupported)
    }

    fn sum(&mut self, terms: Drain<'_, Product>) -> Result<Product> {
        let mut values: Vec<Value> = terms.map(|term| self.value(term)).collect::<Result<_>>()?;
        let total = self.0.sum(values.drain(..))?.constant().and_then(|total| Integer::try_from(total).ok());
        Ok(vec![(total.ok_or_else(unsupported)?, 1)])
    }

    fn product(&mut self, factors: Drain<'_, Product>) -> Result<Product> {
        Ok(factors.flatten().collect())
    }
}

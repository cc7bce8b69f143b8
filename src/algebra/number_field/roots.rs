//! Factoring over a number field K = Q(θ), by Trager's algorithm.
//!
//! For a squarefree f and all but finitely many integers k, the numbers c + kθ are distinct as c runs
//! over the roots of the conjugates of f. The norm of f(z − kθ) is then squarefree, and its factors over
//! Q are the minimal polynomials of generators of K(c), one for each irreducible factor of f.

use super::{Algebraic, NumberField};
use crate::algebra::bivariate::{Rows, resultant};
use crate::arith::numbers::*;
use crate::arith::poly;
use crate::arith::ring::Ring;
use crate::arith::zpoly::{self, ZPoly};
use crate::error::Result;

/// A root of a polynomial over a number field K, in the field that it generates over K.
#[derive(Clone, Debug)]
pub struct Root {
    /// K itself, if the root lies in K.
    pub field: NumberField,
    /// The generator of K, as an element of `field`.
    pub base_generator: Algebraic,
    pub value: Algebraic,
}

impl NumberField {
    /// One root of each irreducible factor of a monic squarefree f. A root outside this field is left
    /// out unless `keep` accepts the minimal polynomial of its own field.
    pub fn roots(&self, f: &[Algebraic], keep: &dyn Fn(&[Integer]) -> bool) -> Result<Vec<Root>> {
        match f {
            [] | [_] => return Ok(Vec::new()),
            [constant, _] => return Ok(vec![self.own_root(self.neg(constant))]),
            _ => {}
        }
        let (shift, norm) = self.squarefree_norm(f)?;
        let factors = zpoly::factor(&norm).into_iter().map(|(m, _)| m);
        Ok(factors.filter(|m| m.len() - 1 == self.degree() || keep(m)).map(|m| self.root(f, shift, m)).collect())
    }

    /// The fields that `roots` would give, without the work of embedding anything in them.
    pub fn root_fields(&self, f: &[Algebraic]) -> Result<Vec<Self>> {
        if f.len() <= 2 {
            return Ok(vec![self.clone(); f.len().saturating_sub(1)]);
        }
        let field = |m: ZPoly| if m.len() - 1 == self.degree() { self.clone() } else { Self::with_root(m).0 };
        Ok(zpoly::factor(&self.squarefree_norm(f)?.1).into_iter().map(|(m, _)| field(m)).collect())
    }

    fn own_root(&self, value: Algebraic) -> Root {
        Root { field: self.clone(), base_generator: self.generator(), value }
    }

    /// The least k ≥ 0 for which the norm of f(z − kθ) is squarefree, and a multiple of that norm.
    fn squarefree_norm(&self, f: &[Algebraic]) -> Result<(u64, ZPoly)> {
        let m = Rows(self.minimal_polynomial().iter().map(|c| zpoly::monomial(c.clone(), 0)).collect());
        let mut shift = 0;
        loop {
            let offset = self.neg(&self.mul(&self.small(shift), &self.generator()));
            let shifted = if shift == 0 { f.to_vec() } else { self.taylor(f, &offset, f.len()) };
            let norm = resultant(&m, &by_powers_of_theta(&shifted))?;
            if zpoly::gcd(&norm, &zpoly::derivative(&norm)).common.len() == 1 {
                return Ok((shift, norm));
            }
            shift += 1;
        }
    }

    /// The root c of f for which c + shift·θ has the minimal polynomial m.
    fn root(&self, f: &[Algebraic], shift: u64, m: ZPoly) -> Root {
        if self.degree() == 1 {
            let (field, value) = Self::with_root(m);
            return Root { base_generator: field.zero(), field, value };
        }
        let lifted = |field: &Self, g: &[Integer]| g.iter().map(|c| field.integer(c.clone())).collect::<Vec<_>>();
        if m.len() - 1 == self.degree() {
            let shifted = self.taylor(&lifted(self, &m), &self.mul(&self.small(shift), &self.generator()), m.len());
            return self.own_root(self.neg(&self.gcd(f, &shifted)[0]));
        }
        // θ is the one common root t of its minimal polynomial and of f(z − shift·t), with t for θ in f.
        let (field, z) = Self::with_root(m);
        let line = poly::trimmed(&field, vec![z.clone(), field.neg(&field.small(shift))]);
        let in_t = integral_coefficients(f)
            .iter()
            .rev()
            .fold(Vec::new(), |sum, c| poly::add(&field, &poly::mul(&field, &sum, &line), &lifted(&field, c)));
        let base_generator = field.neg(&field.gcd(&lifted(&field, self.minimal_polynomial()), &in_t)[0]);
        let value = poly::evaluate(&field, &line, &base_generator);
        Root { field, base_generator, value }
    }
}

/// The numerators of the coefficients, over one denominator.
fn integral_coefficients(f: &[Algebraic]) -> Vec<ZPoly> {
    let common = f.iter().fold(Natural::ONE, |common, c| common.lcm(&c.denominator));
    f.iter().map(|c| c.numerator_over(&common)).collect()
}

/// A multiple of f, as a polynomial in θ over Z[z].
fn by_powers_of_theta(f: &[Algebraic]) -> Rows {
    let columns = integral_coefficients(f);
    let row = |j: usize| zpoly::trimmed(columns.iter().map(|c| c.get(j).cloned().unwrap_or_default()).collect());
    Rows((0..columns.iter().map(Vec::len).max().unwrap_or(0)).map(row).collect())
}

//! Z at every prime at once.
//!
//! Write f = c·Π f_e^e. If p divides neither c nor the discriminant of Π f_e, and f_e has n_e roots
//! mod p, then Z = 1 − Σ n_e/p + Σ n_e·(1 − 1/p)·(T^e/p)/(1 − T^e/p). Leading coefficients join the
//! exceptional number too, so that n is 1 for a linear factor and 1 + (D/p) for a quadratic one.

use crate::algebra::sparse::Sparse;
use crate::arith::integer::content;
use crate::arith::numbers::*;
use crate::arith::zpoly::{self, ZPoly};
use crate::error::Result;
use crate::series::{Binomial, Count, Formula, Laurent, Power, Quotient, Summand, Symbol, Variety};
use crate::work;
use std::sync::Arc;

/// The factors of one multiplicity. Their roots mod a good p number `linear` plus those of `rest`.
pub struct Part {
    pub multiplicity: u64,
    pub linear: u64,
    /// With no rational root; 1 if nothing is left.
    pub rest: ZPoly,
    /// The number of roots of a rest of higher degree, where a formula gives it.
    pub explicit: Option<Count>,
}

impl Part {
    /// D, if the rest is quadratic.
    pub fn discriminant(&self) -> Option<Integer> {
        let [c, b, a] = &self.rest[..] else { return None };
        Some(b * b - ((a * c) << 2u32))
    }

    /// The roots of the rest, if no formula counts them.
    pub fn variety(&self) -> Option<Variety> {
        let equations = || vec![Sparse::from_dense(self.rest.clone(), 0)];
        (self.rest.len() > 3 && self.explicit.is_none()).then(|| Variety {
            variables: 1,
            equations: equations(),
            nonzero: Vec::new(),
        })
    }

    /// The number of its roots mod p.
    pub fn roots(&self) -> Count {
        let of_quadratic = self.discriminant().map(|d| Count::one().add(&Count::symbol(Symbol::Kronecker(d))));
        let of_others = self.variety().map(|variety| Count::symbol(Symbol::Points(Arc::new(variety))));
        of_quadratic.or(of_others).or(self.explicit.clone()).unwrap_or_default().add(&self.linear.into())
    }
}

/// Z at the good primes. A root of multiplicity e changes Z = 1 by −(1 − T^e)/(p − T^e).
pub fn formula(parts: &[Part], is_zero: bool) -> Formula {
    let summand = |part: &Part| {
        let degree = part.multiplicity;
        let numerator = [(Power::new(0, 1), Integer::ONE), (Power::new(degree, 1), Integer::NEGATIVE_ONE)];
        let function = Quotient {
            numerator: numerator.into_iter().collect(),
            denominator: [(Binomial { degree, power: 1 }, 1)].into(),
        };
        Summand { count: Count::zero().sub(&part.roots()), function }
    };
    let one = Quotient { numerator: Laurent::term(Power::new(0, 0), Integer::ONE), ..Quotient::default() };
    let constant = (!is_zero).then(|| Summand { count: Count::one(), function: one });
    Formula { summands: constant.into_iter().chain(parts.iter().map(summand)).collect(), is_in_partial_fractions: true }
}

/// The parts of f, and numbers that every prime divides at which the formula may fail.
pub fn analyse(coefficients: &[Integer]) -> Result<(Vec<Part>, Vec<Natural>)> {
    if coefficients.is_empty() {
        return Ok(Default::default());
    }
    work::report(|| "finding the repeated and the linear factors".to_owned());
    // The discriminant is a product of resultants of the factors, which are easier to factor one by one.
    let (mut parts, mut roots, mut rests) = (Vec::new(), Vec::new(), Vec::new());
    for part in zpoly::squarefree(coefficients) {
        let (found, rest) = zpoly::rational_roots(&part.polynomial);
        parts.push(Part {
            multiplicity: part.multiplicity,
            linear: found.len() as u64,
            rest: rest.clone(),
            explicit: None,
        });
        roots.extend(found);
        rests.extend((rest.len() > 1).then_some(rest));
    }
    work::report(|| "computing the discriminant".to_owned());
    let mut numbers = vec![content(coefficients)];
    for (i, root) in roots.iter().enumerate() {
        work::checkpoint();
        numbers.push(root.to_denominator());
        numbers.extend(roots[..i].iter().map(|other| (root - other).into_numerator()));
        numbers.extend(rests.iter().map(|g| {
            g.iter().rev().fold(Rational::ZERO, |value, c| value * root + Rational::from(c)).into_numerator()
        }));
    }
    for g in &rests {
        numbers.extend([g[g.len() - 1].unsigned_abs_ref().clone(), zpoly::discriminant(g)?]);
    }
    if rests.len() > 1 {
        numbers.push(zpoly::discriminant(&zpoly::product(rests))?);
    }
    numbers.sort_unstable();
    numbers.dedup();
    Ok((parts, numbers))
}

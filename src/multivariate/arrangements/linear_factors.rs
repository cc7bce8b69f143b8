//! Recognising a product of affine forms over Q, when it comes multiplied out.
//!
//! On a line parallel to an axis, each factor with that variable has a rational root. At a root of
//! multiplicity e, the gradient of the (e − 1)-th derivative along the line is a multiple of the factor's.
//! Each factor is confirmed by division, so an unlucky line could only make the method decline.

use crate::algebra::sparse::{CONSTANT, Monomial, Sparse, monomial, total_degree};
use crate::arith::integer::clear_denominators;
use crate::arith::numbers::*;
use crate::arith::random::Random;
use crate::arith::zpoly::{self, ZPoly};
use crate::work;

/// The line's coordinates are below this, so that it all but never meets two hyperplanes at once.
const COORDINATES: u64 = 1 << 40;
/// A polynomial of higher degree is not tried: its values on the line would be too long.
const MOST_DEGREE: u64 = 1000;

/// The factors of degree 1 with their multiplicities, if a primitive g is their product up to sign.
pub fn linear_factors(g: &Sparse) -> Option<Vec<(Sparse, u64)>> {
    if g.total_degree() == 1 {
        return Some(vec![(g.clone(), 1)]);
    }
    let (axes, mut rest) = g.split_monomial();
    let mut factors: Vec<_> = axes.variables().map(|i| (Sparse::variable(i), u64::from(axes[i]))).collect();
    if !has_the_terms_of_a_product(&rest) {
        return None;
    }
    while let Some(&along) = rest.variables().first() {
        for (factor, multiplicity) in Line::new(&rest, along).factors()? {
            for _ in 0..multiplicity {
                work::checkpoint();
                rest = rest.divide(&factor)?;
            }
            factors.push((factor, multiplicity));
        }
    }
    Some(factors)
}

/// Two quick tests. Each variable reaches its degree among the terms of highest total degree. And by
/// Descartes' rule, d real roots that are not zero take more than d/2 terms.
fn has_the_terms_of_a_product(g: &Sparse) -> bool {
    let degree = g.total_degree();
    let highest = g.terms().iter().filter(|(m, _)| total_degree(m) == degree);
    degree <= MOST_DEGREE
        && degree < 2 * g.terms().len() as u64
        && highest.fold(CONSTANT, |most, (m, _)| most.zip_with(m, u32::max)) == g.degrees()
}

/// A polynomial on a line that is parallel to the axis of x_along.
struct Line<'a> {
    g: &'a Sparse,
    along: usize,
    /// The other variables, with their values.
    fixed: Vec<(usize, Integer)>,
    /// The value of each term of g at x_along = 1.
    terms: Vec<Integer>,
}

impl<'a> Line<'a> {
    fn new(g: &'a Sparse, along: usize) -> Self {
        let mut random = Random::new(0);
        let others = g.variables().into_iter().filter(|&i| i != along);
        let fixed: Vec<(usize, Integer)> = others.map(|i| (i, (1 + random.below(COORDINATES)).into())).collect();
        let value = |(m, c): &(Monomial, Integer)| {
            fixed.iter().filter(|(i, _)| m[*i] > 0).fold(c.clone(), |value, (i, x)| value * x.pow(m[*i].into()))
        };
        Self { g, along, terms: g.terms().iter().map(value).collect(), fixed }
    }

    /// The restriction of g, or of x_i·∂g/∂x_i.
    fn restriction(&self, derivative: Option<usize>) -> ZPoly {
        let mut h = vec![Integer::ZERO; self.g.degree_in(self.along) as usize + 1];
        for ((m, _), value) in self.g.terms().iter().zip(&self.terms) {
            h[m[self.along] as usize].add_mul_assign(value, Integer::from(derivative.map_or(1, |i| m[i])));
        }
        zpoly::trimmed(h)
    }

    /// The candidates for the factors with x_along, if all roots on the line are rational.
    fn factors(&self) -> Option<Vec<(Sparse, u64)>> {
        let h = Some(self.restriction(None)).filter(|h| h.len() > 1)?;
        let mut roots = Vec::new();
        for part in zpoly::squarefree(&h) {
            let rational = zpoly::rational_roots(&part.polynomial).0;
            if rational.len() + 1 < part.polynomial.len() {
                return None;
            }
            roots.extend(rational.into_iter().map(|root| (root, part.multiplicity)));
        }
        let partials: Vec<ZPoly> = self.fixed.iter().map(|(i, _)| self.restriction(Some(*i))).collect();
        let factor = |(root, multiplicity): (Rational, u64)| {
            let slope = derivative_at(&h, multiplicity, &root);
            let (mut terms, mut constant) = (vec![(monomial(self.along, 1), Rational::ONE)], -&root);
            for ((i, x), partial) in self.fixed.iter().zip(&partials) {
                let product = derivative_at(partial, multiplicity - 1, &root) / &slope;
                terms.push((monomial(*i, 1), &product / Rational::from(x)));
                constant -= product;
            }
            terms.push((CONSTANT, constant));
            let coefficients = clear_denominators(terms.iter().map(|(_, c)| c)).0;
            (terms.into_iter().map(|(m, _)| m).zip(coefficients).collect::<Sparse>().primitive(), multiplicity)
        };
        Some(roots.into_iter().map(factor).collect())
    }
}

fn derivative_at(h: &[Integer], order: u64, x: &Rational) -> Rational {
    let derivative = (0..order).fold(h.to_vec(), |h, _| zpoly::derivative(&h));
    derivative.iter().rev().fold(Rational::ZERO, |value, c| value * x + Rational::from(c))
}

//! Jets of a curve at a point, and their strict transforms.

use crate::algebra::bivariate;
use crate::algebra::number_field::{Algebraic, NumberField, Root};
use crate::algebra::sparse::Sparse;
use crate::arith::ring::Ring;
use std::collections::BTreeMap;

/// A power series in x and y over a number field, known up to the terms of degree `precision`.
#[derive(Clone, Debug)]
pub struct Germ {
    /// The non-zero terms of lower degree than `precision`, by their exponents.
    terms: Vec<([u32; 2], Algebraic)>,
    precision: u32,
}

impl Germ {
    /// f(x₀ + x, y₀ + y).
    pub fn at(f: &Sparse, field: &NumberField, [x, y]: [&Algebraic; 2], precision: u32) -> Self {
        let terms = bivariate::terms(f).map(|(exponents, c)| (exponents, field.integer(c.clone()))).collect();
        let terms = shifted(field, terms, 0, x, |_| precision);
        Self { terms: shifted(field, terms, 1, y, |i| precision.saturating_sub(i)), precision }
    }

    /// The least degree of a term, unless the precision is too low to tell.
    pub fn multiplicity(&self) -> Option<u32> {
        self.terms.iter().map(|([i, j], _)| i + j).min()
    }

    /// The terms of degree `multiplicity` at x = 1: a polynomial in the slope y/x.
    pub fn tangent_cone(&self, field: &NumberField, multiplicity: u32) -> Vec<Algebraic> {
        dense(field, self.terms.iter().filter(|([i, j], _)| i + j == multiplicity).map(|([_, j], c)| (*j, c.clone())))
    }

    /// f(x, x·(slope + y))/x^multiplicity, over the slope's field.
    pub fn at_slope(&self, multiplicity: u32, slope: &Root) -> Self {
        let (field, precision) = (&slope.field, self.precision - multiplicity);
        let embedded = |c| field.substitute(c, &slope.base_generator);
        let terms = self.terms.iter().map(|([i, j], c)| ([i + j - multiplicity, *j], embedded(c))).collect();
        Self { terms: shifted(field, terms, 1, &slope.value, |i| precision.saturating_sub(i)), precision }
    }

    /// f(x·y, y)/y^multiplicity.
    pub fn at_infinity(&self, multiplicity: u32) -> Self {
        let precision = self.precision - multiplicity;
        let terms = self.terms.iter().map(|([i, j], c)| ([*i, i + j - multiplicity], c.clone()));
        Self { terms: terms.filter(|([i, j], _)| i + j < precision).collect(), precision }
    }
}

fn dense(field: &NumberField, terms: impl IntoIterator<Item = (u32, Algebraic)>) -> Vec<Algebraic> {
    let mut f = Vec::new();
    for (exponent, c) in terms {
        f.resize(f.len().max(exponent as usize + 1), field.zero());
        f[exponent as usize] = c;
    }
    f
}

/// Adds `offset` to one variable, and keeps its exponents below `bound` of the other variable's exponent.
fn shifted(
    field: &NumberField,
    mut terms: Vec<([u32; 2], Algebraic)>,
    variable: usize,
    offset: &Algebraic,
    bound: impl Fn(u32) -> u32,
) -> Vec<([u32; 2], Algebraic)> {
    if field.is_zero(offset) {
        terms.retain(|(exponents, _)| exponents[variable] < bound(exponents[1 - variable]));
        return terms;
    }
    let mut rows: BTreeMap<u32, Vec<(u32, Algebraic)>> = BTreeMap::new();
    for (exponents, c) in terms {
        rows.entry(exponents[1 - variable]).or_default().push((exponents[variable], c));
    }
    let mut moved = Vec::new();
    for (other, row) in rows {
        let head = (0..).zip(field.taylor(&dense(field, row), offset, bound(other) as usize));
        let place = |exponent| if variable == 0 { [exponent, other] } else { [other, exponent] };
        moved.extend(head.filter(|(_, c)| !field.is_zero(c)).map(|(exponent, c)| (place(exponent), c)));
    }
    moved
}

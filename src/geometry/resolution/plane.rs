//! The points of the plane at which a factor is singular or two factors meet.
//!
//! Resultants give a polynomial that vanishes at the x of every such point. Over the field of each of
//! its irreducible factors, gcds give the y. A simple root of the resultant of two factors lies under
//! one transversal crossing, which is recorded with no arithmetic in its field.

use super::Crossing;
use crate::algebra::bivariate::{Rows, resultant, terms};
use crate::algebra::number_field::{Algebraic, NumberField};
use crate::algebra::sparse::Sparse;
use crate::arith::numbers::*;
use crate::arith::poly;
use crate::arith::ring::Ring;
use crate::arith::zpoly::{self, ZPoly};
use crate::error::Result;
use crate::work;
use std::collections::BTreeMap;

/// One point of a Galois orbit. Its coordinates generate the field.
pub struct Point {
    pub field: NumberField,
    pub x: Algebraic,
    pub y: Algebraic,
    /// Ascending. No other factor passes through the point.
    pub factors: Vec<usize>,
}

impl Point {
    pub fn origin(factors: usize) -> Self {
        let field = NumberField::rationals();
        Self { x: field.zero(), y: field.zero(), field, factors: (0..factors).collect() }
    }
}

/// What may happen on a vertical line.
#[derive(Clone, Copy)]
pub enum Event {
    Singular(usize),
    /// `simple` says that the two factors meet exactly once on the line, and transversally.
    Meeting {
        factors: [usize; 2],
        simple: bool,
    },
}

/// Every point where a factor is singular or two meet, but for some that are put among the `crossings`.
pub fn special_points(
    factors: &[Sparse],
    keep: &dyn Fn(&[Integer]) -> bool,
    crossings: &mut Vec<Crossing>,
) -> Result<Vec<Point>> {
    let rows: Vec<Rows> = factors.iter().map(Rows::new).collect();
    let mut lines: BTreeMap<(usize, ZPoly), Vec<Event>> = BTreeMap::new();
    let mut note = |m: ZPoly, event| lines.entry((m.len(), m)).or_default().push(event);
    for (j, f) in factors.iter().enumerate() {
        zpoly::factor(&singular_abscissas(f)?).into_iter().for_each(|(m, _)| note(m, Event::Singular(j)));
        for i in 0..j {
            work::checkpoint();
            for (m, multiplicity) in zpoly::factor(&resultant(&rows[i], &rows[j])?) {
                // The resultant also counts the meetings at y = ∞.
                let finite = [i, j].iter().any(|&k| zpoly::divide(rows[k].lead(), &m).is_none());
                note(m, Event::Meeting { factors: [i, j], simple: multiplicity == 1 && finite });
            }
        }
    }
    let mut points = Vec::new();
    for ((_, m), events) in lines.into_iter().filter(|((length, m), _)| *length == 2 || keep(m)) {
        if let [Event::Meeting { factors, simple: true }] = events[..] {
            crossings.push(Crossing { factors, field: NumberField::with_root(m).0 });
        } else {
            points.extend(points_on_line(factors, m, &events, keep)?);
        }
    }
    Ok(points)
}

/// The points at which the events take place, on the vertical line at a root of the irreducible m.
pub fn points_on_line(
    factors: &[Sparse],
    m: ZPoly,
    events: &[Event],
    keep: &dyn Fn(&[Integer]) -> bool,
) -> Result<Vec<Point>> {
    let (field, x) = NumberField::with_root(m);
    let on_line =
        |f: &Sparse| poly::trimmed(&field, Rows::new(f).0.iter().map(|row| field.evaluate(row, &x)).collect());
    let (mut ordinates, mut involved) = (vec![field.one()], Vec::new());
    for event in events {
        let equations = match *event {
            Event::Singular(i) => {
                involved.push(i);
                vec![on_line(&factors[i].derivative(1)), on_line(&factors[i].derivative(0)), on_line(&factors[i])]
            }
            Event::Meeting { factors: pair, .. } => {
                involved.extend(pair);
                pair.map(|i| on_line(&factors[i])).into()
            }
        };
        let found = field.radical(&common_factor(&field, equations));
        let new = poly::div_rem_monic(&field, &found, &field.gcd(&found, &ordinates)).0;
        ordinates = poly::mul(&field, &ordinates, &new);
    }
    involved.sort_unstable();
    involved.dedup();
    let points = field.roots(&ordinates, keep)?.into_iter().map(|root| Point {
        x: root.field.substitute(&x, &root.base_generator),
        y: root.value,
        field: root.field,
        factors: involved.clone(),
    });
    Ok(points.collect())
}

/// The monic gcd of polynomials that are not all zero.
fn common_factor(field: &NumberField, mut polynomials: Vec<Vec<Algebraic>>) -> Vec<Algebraic> {
    polynomials.retain(|f| !f.is_empty());
    let first = if polynomials.len() > 1 { polynomials.remove(0) } else { Vec::new() };
    polynomials.iter().fold(first, |common, f| field.gcd(&common, f))
}

/// A non-zero polynomial that vanishes at the x of each singular point of a squarefree f.
fn singular_abscissas(f: &Sparse) -> Result<ZPoly> {
    if f.total_degree() <= 1 {
        return Ok(vec![Integer::ONE]);
    }
    let on_axis = |variable: usize| {
        let equations = [f.clone(), f.derivative(0), f.derivative(1)];
        equations
            .iter()
            .fold(Vec::new(), |common, g| gcd(&common, &g.coefficient(1 - variable, 0).into_dense(variable)))
    };
    let on_y_axis = zpoly::monomial(Integer::ONE, usize::from(on_axis(1).len() > 1));
    Ok(zpoly::product(vec![on_y_axis, on_axis(0), abscissas_off_axes(&f.split_monomial().1)?]))
}

/// The same for the singular points with x·y ≠ 0, where monomial factors do not matter.
fn abscissas_off_axes(f: &Sparse) -> Result<ZPoly> {
    if f.degree_in(0) == 0 || f.degree_in(1) == 0 || has_a_monomial_among_its_derivatives(f) {
        return Ok(vec![Integer::ONE]);
    }
    let against = |variable| resultant(&Rows::new(f), &Rows::new(&f.derivative(variable).split_monomial().1));
    // At a singular point f meets any curve at least twice, so x is a multiple root of the resultant. The
    // exception is a vertical line in an f of degree 1 in y, since that resultant is just the leading coefficient.
    let least = u64::from(f.degree_in(1).min(2));
    let parts = zpoly::squarefree(&against(1)?).into_iter().filter(|part| part.multiplicity >= least);
    let mut repeated = zpoly::product(parts.map(|part| part.polynomial).collect());
    if repeated[0] == 0 {
        repeated.remove(0);
    }
    Ok(if repeated.len() == 1 { repeated } else { gcd(&repeated, &against(0)?) })
}

/// Whether all the exponents but one lie on a line. A combination of f, x·f_x and y·f_y is then one
/// term, or f is a squarefree polynomial in one monomial, so that they have no common zero off the axes. This spares
/// sparse curves a long resultant.
fn has_a_monomial_among_its_derivatives(f: &Sparse) -> bool {
    let points: Vec<[i64; 2]> = terms(f).map(|(exponents, _)| exponents.map(i64::from)).collect();
    let off_line = |a: [i64; 2], b: [i64; 2]| {
        points.iter().filter(|c| (b[0] - a[0]) * (c[1] - a[1]) != (b[1] - a[1]) * (c[0] - a[0])).count()
    };
    match points[..] {
        [a, b, c, ..] => [off_line(a, b), off_line(a, c), off_line(b, c)].iter().any(|&off| off <= 1),
        _ => true,
    }
}

/// The gcd of two polynomials that may be zero.
fn gcd(a: &[Integer], b: &[Integer]) -> ZPoly {
    if a.is_empty() || b.is_empty() { [a, b].concat() } else { zpoly::gcd(a, b).common }
}
